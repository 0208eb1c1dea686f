//! The constraints without presolve, for judging tours that may break them.

use super::ends::Ends;
use super::given::{Given, successors_of};
use super::loads::LoadLimit;
use super::max_cost::CostLimit;
use super::presolve::components;
use super::registry::{AnyConstraint, set_rates_among, working_day_among};
use super::rule::Setting;
use super::schedule::{Rates, WorkingDay};
use super::tour::{Findings, Tour, Violation};
use crate::error::Fault;
use crate::model::{AnySource, Interrupt, Route};

#[derive(serde::Serialize, serde::Deserialize)]
pub struct Inspection {
    all: Vec<AnyConstraint>,
    route: Route,
    stops: usize,
    /// For each stop, the others that a route must have if it has that one.
    needed: Vec<Vec<usize>>,
}

impl Inspection {
    /// The rules must be valid. A closed tour is read from the route's start, which it must have.
    pub fn new(
        given: &Given,
        costs: AnySource,
        route: Route,
        interrupt: Interrupt,
    ) -> Result<Self, Fault> {
        let (stops, mut structure) = (costs.size(), given.structure(costs.size()));
        let mut needed = vec![Vec::new(); stops];
        for bundle in components(stops, structure.companions.iter().copied()) {
            let next = bundle.iter().cycle().skip(1);
            bundle.iter().zip(next).for_each(|(&a, &b)| needed[a as usize].push(b as usize));
        }
        structure.forced_arcs.iter().for_each(|&(a, b)| needed[a as usize].push(b as usize));
        let mut all = vec![AnyConstraint::Ends(Ends::stated(route, true, &mut structure))];
        let first = if let Route::Tour(first) = route { first } else { stops } as u32;
        let setting =
            Setting { costs, route, structure: &structure, first, is_for_evaluation: true };
        given.pose(&setting, &mut all, interrupt)?;
        Ok(Self { all, route, stops, needed })
    }

    pub fn working_day(&self) -> Option<&WorkingDay> {
        working_day_among(&self.all)
    }

    pub(super) fn working_day_mut(&mut self) -> Option<&mut WorkingDay> {
        self.all
            .iter_mut()
            .find_map(|any| if let AnyConstraint::WorkingDay(day) = any { Some(day) } else { None })
    }

    pub(super) fn load_limit(&self) -> Option<&LoadLimit> {
        self.all.iter().find_map(|any| {
            if let AnyConstraint::LoadLimit(limit) = any { Some(limit) } else { None }
        })
    }

    pub(super) fn cost_limit(&self) -> Option<&CostLimit> {
        self.all.iter().find_map(|any| {
            if let AnyConstraint::CostLimit(limit) = any { Some(limit) } else { None }
        })
    }

    pub fn set_rates(&mut self, rates: Rates) {
        set_rates_among(&mut self.all, rates);
    }

    /// The stop, and all that a route must have with it.
    pub fn party_of(&self, stop: usize) -> Vec<usize> {
        let (mut party, mut at) = (vec![stop], 0);
        while let Some(&member) = party.get(at) {
            for other in &self.needed[member] {
                party.extend((!party.contains(other)).then_some(other));
            }
            at += 1;
        }
        party
    }

    fn read<T>(&self, stops: &[usize], reader: impl FnOnce(&Tour) -> T) -> T {
        let (next, root) = successors_of(stops, self.route, self.stops);
        reader(&Tour::new(&next, Some(root)).expect("distinct stops make one cycle"))
    }

    /// Those of the working day count only if it `is_timed`.
    pub fn violations(&self, tour: &[usize], is_timed: bool) -> Vec<Violation> {
        let rules = || {
            self.all.iter().filter(|rule| is_timed || !matches!(rule, AnyConstraint::WorkingDay(_)))
        };
        self.read(tour, |tour| {
            Findings::listed(|findings| {
                rules().try_for_each(|rule| rule.get().check(tour, findings))
            })
        })
    }

    pub fn accepts(&self, tour: &[usize]) -> bool {
        self.read(tour, |tour| {
            self.all.iter().all(|rule| rule.get().check(tour, &mut Findings::Unwanted).is_ok())
        })
    }
}
