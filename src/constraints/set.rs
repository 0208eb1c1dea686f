//! The constraints of one solve, and the domain that presolve has left.

use serde::{Deserialize, Serialize};

use super::constraint::{Form, Separator};
use super::ends::Ends;
use super::forms::Forms;
use super::given::Given;
use super::optional::left_out;
use super::presolve::{Domain, Presence, Structure};
use super::propagation::propagate;
use super::registry::{AnyConstraint, set_rates_among, working_day_among};
use super::rule::Setting;
use super::schedule::{Rates, WorkingDay};
use super::tour::{Findings, Tour};
use crate::basics::bits::{contains, set_bits};
use crate::error::{Fault, Message, message};
use crate::model::{AnySource, Closing, Interrupt, Route, distinct_nodes};

#[derive(Serialize, Deserialize)]
pub struct Constraints {
    all: Vec<AnyConstraint>,
    pub domain: Domain,
    /// The caller's nodes. There may be one more.
    stops: u32,
    /// Where a closed tour is listed from, if it goes there.
    first: u32,
    /// Without a root, the best tour of one stop. It is a cycle with the extra node.
    lone_stop: Option<u32>,
}

impl Constraints {
    /// There must be a stop, and the rules must be valid. `has_start` says whether a closed tour's
    /// first stop was chosen. Once it `is_late`, it deduces no more.
    pub fn new(
        given: &Given,
        costs: AnySource,
        (route, has_start): (Route, bool),
        is_late: &dyn Fn() -> bool,
        interrupt: Interrupt,
    ) -> Result<Self, Fault> {
        let stops = costs.size();
        let mut structure = given.structure(stops);
        let ends = Ends::stated(route, has_start, &mut structure);
        let first = if let Route::Tour(first) = route { first } else { stops } as u32;
        if structure.may_skip[first as usize]
            && let Some(reason) = given.needs_start()
        {
            return Err(Fault::Invalid(message!(
                "the rules need a start: {}, and the first stop, {node}, may be left out";
                first; reason
            )));
        }
        let mut presence = Presence::new(&structure);
        presence.settle(&structure)?;
        let root = Some(first).filter(|&first| presence.is_certain(first));
        let root = root.or(set_bits(presence.certain()).next());
        let lone_stop = root.map_or_else(|| best_lone_stop(given, &structure), |_| None);
        if lone_stop.is_some() {
            structure.may_skip.push(true);
            presence = Presence::new(&structure);
        }
        let setting =
            Setting { costs, route, structure: &structure, first, is_for_evaluation: false };
        let mut all = vec![AnyConstraint::Ends(ends)];
        given.pose(&setting, &mut all, interrupt)?;
        let mut domain = Domain::new(&structure, presence, root)?;
        propagate(&mut all, &mut domain, &structure, is_late, interrupt)?;
        Ok(Self { all, domain, stops: stops as u32, first, lone_stop })
    }

    /// The number of the caller's nodes.
    pub fn stops(&self) -> usize {
        self.stops as usize
    }

    pub fn forms(&self) -> Forms<'_> {
        Forms::of(&self.all)
    }

    /// Whether the tours that keep them are those of all nodes, over the joinable arcs, that use
    /// the forced edges, of which there are some.
    pub fn are_only_edges(&self) -> bool {
        let is_plain =
            |rule: &AnyConstraint| matches!(rule.get().form(), Form::Structure | Form::Edges);
        self.domain.has_partners()
            && !self.domain.has_choices()
            && self.ignore_direction()
            && self.all.iter().all(is_plain)
    }

    /// Whether a tour over joinable arcs keeps them just when its reverse does, and has so many
    /// nodes.
    pub fn are_reversible(&self, fewest_nodes: usize) -> bool {
        let presence = &self.domain.presence;
        self.ignore_direction()
            && presence.certain_count() + presence.choices().len() >= fewest_nodes
    }

    fn ignore_direction(&self) -> bool {
        self.all.iter().all(|rule| rule.get().is_reversible())
            && self.domain.order.links().is_empty()
    }

    pub fn working_day(&self) -> Option<&WorkingDay> {
        working_day_among(&self.all)
    }

    /// What the working day adds to the arcs of a tour that is accepted.
    pub fn surcharge(&self, next: &[u32]) -> Option<i64> {
        self.working_day()?.surcharge(&self.tour(next)?)
    }

    pub fn set_rates(&mut self, rates: Rates) {
        set_rates_among(&mut self.all, rates);
    }

    pub fn separators(&self) -> impl Iterator<Item = &dyn Separator> {
        self.all.iter().flat_map(|constraint| constraint.get().separators())
    }

    /// The one test that every tour passes. `next` must be a permutation.
    pub fn accepts(&self, next: &[u32]) -> bool {
        self.tour(next).is_some_and(|tour| {
            self.all.iter().all(|rule| rule.get().check(&tour, &mut Findings::Unwanted).is_ok())
        })
    }

    fn tour<'a>(&self, next: &'a [u32]) -> Option<Tour<'a>> {
        let has_stop = |tour: &Tour| tour.first != self.stops || next[self.stops()] != self.stops;
        Tour::new(next, self.domain.root).filter(has_stop)
    }

    /// Flags the arcs from a node, and its loop, that are not there at all.
    pub(super) fn mark_unjoinable(&self, from: u32, missing: &mut [bool]) {
        let is_plain = |to: u32| from != to && from.max(to) != self.stops;
        let ends = (0..).zip(missing).filter(|arc| !*arc.1);
        let joinable = self.domain.joinable.row(from);
        for (to, flag) in ends {
            *flag = !if is_plain(to) { contains(joinable, to) } else { self.can_join(from, to) };
            debug_assert_ne!(*flag, self.can_join(from, to));
        }
    }

    /// Whether the arc or the loop is there at all, before order and resources are thought of.
    fn can_join(&self, from: u32, to: u32) -> bool {
        let (presence, extra) = (&self.domain.presence, self.stops);
        match self.lone_stop {
            _ if from == to && Some(from) == self.domain.root => {
                from != extra && presence.choices().is_empty() && presence.certain_count() == 1
            }
            _ if from == to => !presence.is_certain(from),
            Some(lone) if from.max(to) == extra => from.min(to) == lone,
            _ => self.domain.joinable.has(from, to),
        }
    }

    /// The tour of one stop that stands for them all, if there is no root to be that stop.
    pub fn lone_tour(&self) -> Option<Vec<u32>> {
        Some(self.domain.successors(&[self.lone_stop?, self.stops]))
    }

    /// The caller's stops along a cycle, which is empty if the root is alone, and those left out.
    pub fn tour_and_skipped(&self, cycle: &[usize]) -> (Vec<usize>, Vec<usize>) {
        let stops = self.stops();
        let cycle: Vec<u32> = cycle.iter().map(|&node| node as u32).collect();
        let first = cycle.iter().copied().min_by_key(|&node| (node != self.first, node));
        let route = match first.or(self.domain.root).unwrap_or(self.first) {
            _ if self.first == self.stops => Route::Free,
            first => Route::Tour(first as usize),
        };
        let cycle = Closing::through_extra_node(route, stops).open(&self.domain.successors(&cycle));
        let mut is_visited = vec![false; stops];
        cycle.iter().for_each(|&stop| is_visited[stop] = true);
        (cycle, (0..stops).filter(|&stop| !is_visited[stop]).collect())
    }

    /// The cycle of the caller's `initial_tour`, once it has been checked. One that is out of date
    /// need only keep what no further stop could mend.
    pub fn initial_cycle(&self, tour: &[usize], is_dated: bool) -> Result<Vec<u32>, Fault> {
        let invalid = |cause: Message| Fault::Invalid(message!("initial_tour {}";; cause));
        let (stops, is_path) = (self.stops, self.first == self.stops);
        let mut cycle = distinct_nodes(tour, stops as usize, !is_path)?;
        if let Some(root) = self.domain.root.filter(|root| !is_path && !cycle.contains(root)) {
            if !is_dated {
                return Err(invalid(left_out(root).message));
            }
            cycle.push(root);
        }
        let lone_stop = self.lone_stop.filter(|_| cycle.len() == 1 && !is_dated);
        cycle.extend((is_path || lone_stop.is_some()).then_some(stops));
        let next = self.domain.successors(&cycle);
        if !is_dated || cycle.len() > 1 {
            let tour = self.tour(&next).ok_or_else(|| invalid("is not one tour".into()))?;
            for rule in self.all.iter().map(AnyConstraint::get) {
                let found = Findings::listed(|findings| match is_dated {
                    true => rule.check_part(&tour, findings),
                    false => rule.check(&tour, findings),
                });
                found.into_iter().next().map_or(Ok(()), |first| Err(invalid(first.message)))?;
            }
        }
        Ok(lone_stop.map_or(cycle, |stop| vec![stop, stops]))
    }
}

/// Of the stops that could be a tour alone, the one with the largest penalty.
fn best_lone_stop(given: &Given, structure: &Structure) -> Option<u32> {
    let candidates = match &structure.choices[..] {
        [] => given.rules.optional.dearest_first(),
        [choice] => choice.clone(),
        _ => return None,
    };
    candidates.into_iter().find(|&stop| {
        structure.forced_arcs.iter().all(|arc| arc.0 != stop)
            && structure.forced_edges.iter().all(|&(a, b)| a != stop && b != stop)
            && !given.rules.ranked.contains(&[stop as usize], false)
    })
}
