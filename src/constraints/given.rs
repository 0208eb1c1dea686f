//! All that the caller asks of a route, rule by rule.

use std::collections::HashSet;

use super::loads::{LoadLimit, loads_along};
use super::numbers::Number;
use super::presolve::Structure;
use super::ranked::RankedTours;
use super::registry::AnyConstraint;
use super::rule::{Rule, Setting};
use super::rules::Rules;
use super::schedule::{
    Break, DaySetting, Schedule, Shift, Timetable, Visit, WorkingDay, timetable,
};
use super::tour::Tour;
use super::vehicle::Vehicle;
use crate::basics::tour::successors_among;
use crate::error::{Fault, Message, message};
use crate::model::{Amount, Closing, Interrupt, Objective, Route, Source, Value};

#[derive(Clone, Debug, Default)]
pub struct Given {
    pub rules: Rules,
    pub vehicle: Vehicle,
    pub objective: Objective,
}

impl Given {
    /// The node of each job, and the rules among those alone. `None` if the stops are the nodes.
    pub fn among_jobs(&self, nodes: usize) -> Result<Option<(Vec<usize>, Self)>, Fault> {
        let mut jobs = self.rules.jobs.clone();
        let Some(at) = jobs.take(nodes)? else { return Ok(None) };
        let mut given = self.clone();
        given.rules.jobs = jobs;
        given.rules.time.lay_out_times(nodes, &at)?;
        Ok(Some((at, given)))
    }

    pub(super) fn each(&self) -> Vec<&dyn Rule> {
        [self.rules.each(), self.vehicle.each()].concat()
    }

    fn each_mut(&mut self) -> Vec<&mut dyn Rule> {
        self.rules.each_mut().into_iter().chain(self.vehicle.each_mut()).collect()
    }

    /// Whether the value of a route depends on its times.
    pub fn prices_time(&self) -> bool {
        self.rates().next().is_some()
    }

    /// Whether that value is more than the costs of its arcs and its penalties.
    pub fn has_prices(&self) -> bool {
        self.objective != Objective::Cost
            || self.prices_time()
            || self.vehicle.prices.fixed.is_some()
    }

    pub fn has_working_day(&self, stops: usize) -> bool {
        self.prices_time()
            || self.vehicle.prices.time.is_some()
            || !self.vehicle.hours.is_empty()
            || self.rules.time.is_timed() && !self.rules.time.is_simple(stops)
    }

    pub fn excludes_tours(&self) -> bool {
        !self.rules.ranked.is_empty()
    }

    pub fn excluding(&self, ranked: RankedTours) -> Self {
        let mut given = self.clone();
        given.rules.ranked = ranked;
        given
    }

    pub fn late_costs(&self) -> &[(usize, f64)] {
        &self.rules.time.late_costs
    }

    pub fn time_cost(&self) -> f64 {
        self.vehicle.prices.time.unwrap_or(0.0)
    }

    /// The price of a unit of the route's duration, with the objective's own.
    pub fn time_rate(&self) -> f64 {
        self.time_cost() + f64::from(u8::from(self.objective.is_time()))
    }

    /// All prices of a unit of time.
    pub fn rates(&self) -> impl Iterator<Item = f64> {
        self.late_costs()
            .iter()
            .map(|rule| rule.1)
            .chain([self.time_rate()])
            .filter(|&rate| rate > 0.0)
    }

    /// What all prices of time would come to over the whole of a route's day.
    pub fn price_of_day(&self, timetable: Option<&Timetable>) -> f64 {
        let day = timetable.map_or(0.0, |table| table.finish.amount(self.time_factor()).to_f64());
        self.rates().sum::<f64>() * day
    }

    pub fn fixed_cost(&self) -> Amount {
        self.vehicle.prices.fixed.unwrap_or(Amount::Whole(0))
    }

    /// The clock's units in one of the travel times'.
    pub fn time_factor(&self) -> u32 {
        self.rules.time.units.factor
    }

    pub(super) fn needs_start(&self) -> Option<&'static str> {
        let by_rule = self.each().iter().find_map(|rule| rule.needs_start());
        let is_of_arcs = matches!(self.objective, Objective::Cost | Objective::Bottleneck);
        by_rule.or((!is_of_arcs).then_some("the objective counts from it"))
    }

    pub fn summary(&self) -> String {
        let given = self.each().into_iter().filter(|rule| !rule.is_empty());
        given.map(|rule| rule.summary()).collect::<Vec<_>>().join(", ")
    }

    /// Fails if a rule makes no sense, whatever the costs are.
    pub fn validate(&self, stops: usize, route: Route, maximize: bool) -> Result<(), Fault> {
        let objective = self.objective.name();
        if maximize && self.objective != Objective::Cost {
            return Err(Fault::invalid(format!(
                "maximize cannot go with the objective {objective:?}"
            )));
        } else if self.objective == Objective::Finish && self.vehicle.prices.time.is_some() {
            return Err(Fault::invalid(format!(
                "time_cost cannot go with the objective {objective:?}; use \"duration\""
            )));
        }
        let Rules { optional, groups, .. } = &self.rules;
        (self.each().iter().try_for_each(|rule| rule.validate(stops)))
            .and_then(|()| {
                optional.validate_beside(groups.stops().filter(|_| !groups.may_go_unserved), stops)
            })
            .map_err(|cause| Fault::Invalid(message!("the rules {}";; cause)))?;
        self.each().iter().try_for_each(|rule| rule.check_ends(route))
    }

    /// What they say of so many stops, whatever the route's ends are.
    pub(super) fn structure(&self, stops: usize) -> Structure {
        let mut structure = Structure::new(stops);
        self.each().iter().for_each(|rule| rule.state(&mut structure));
        self.rules.needs.bar(&self.vehicle.skills, &mut structure);
        structure
    }

    pub(super) fn pose(
        &self,
        setting: &Setting,
        all: &mut Vec<AnyConstraint>,
        interrupt: Interrupt,
    ) -> Result<(), Fault> {
        let Self { rules, vehicle, objective } = self;
        rules.pose(setting, all, interrupt)?;
        let day = DaySetting {
            setting,
            time: &rules.time,
            hours: &vehicle.hours,
            is_working_day: self.has_working_day(setting.costs.size()),
            prices_time: self.prices_time(),
            minimizes_time: objective.is_time(),
        };
        all.extend(Schedule::new(&day, interrupt)?.map(Into::into));
        all.extend(
            LoadLimit::new(&rules.loads, &vehicle.capacity, setting, interrupt)?.map(Into::into),
        );
        all.extend(rules.needs.beside(&vehicle.skills).map(Into::into));
        vehicle.pose(setting, all, interrupt)
    }

    /// `None` unless a deadline bounds the route.
    pub fn shift<'a, V: Value>(
        &'a self,
        costs: &'a dyn Source<V>,
        route: Route,
        maximize: bool,
    ) -> Option<Shift<'a, V>> {
        let penalties =
            (!maximize && !self.has_prices()).then(|| self.rules.optional.most_penalties());
        Shift::of(&self.rules.time, costs, route, || self.structure(costs.size()), penalties)
    }

    /// `None` unless time matters. The working day must be given, if there is one.
    pub fn timetable<V: Value>(
        &self,
        costs: &dyn Source<V>,
        (tour, route): (&[usize], Route),
        day: Option<&WorkingDay>,
    ) -> Option<Timetable> {
        (day.is_some() || self.rules.time.is_timed()).then_some(())?;
        let plan = day.map(|day| {
            let (next, root) = successors_of(tour, route, costs.size());
            day.plan(&Tour::new(&next, Some(root)).expect("it is one cycle"))
        });
        let terms = (&self.rules.time, &self.vehicle.hours);
        Some(timetable(terms, costs, (tour, !route.is_path()), plan.as_ref()))
    }

    /// Fails if the tour has a leg that the working day has taken for a stand-in, and cut short.
    pub fn check_legs<V: Value>(
        &self,
        costs: &dyn Source<V>,
        (tour, route): (&[usize], Route),
        day: Option<&WorkingDay>,
    ) -> Result<(), Fault> {
        let Some(day) = day else { return Ok(()) };
        let mut legs =
            route.legs(tour).map(|(from, to)| (from, to, self.rules.time.between(costs, from, to)));
        legs.find(|leg| leg.2 > day.longest_leg).map_or(Ok(()), |(from, to, time)| {
            Err(Fault::Invalid(message!(
                "the route needs the arc from {node} to {node}, whose travel time of {} is too far \
                 beside the others; mark it as missing, or make it smaller";
                from, to; format!("{time:e}")
            )))
        })
    }

    /// Flags the arcs from a stop that take for ever.
    pub fn mark_endless(&self, from: usize, missing: &mut [bool]) {
        self.rules.time.mark_endless(from, missing);
    }

    /// For each stop of a tour, the load of each kind on leaving it.
    pub fn loads_along(&self, stops: usize, tour: &[usize]) -> Vec<Vec<Number>> {
        loads_along(&self.rules.loads, &self.vehicle.capacity, stops, tour)
    }

    pub fn visits_and_breaks(&self, table: &Timetable, tour: &[usize]) -> (Vec<Visit>, Vec<Break>) {
        (table.visits(tour, self.time_factor()), table.breaks_along(tour, self.time_factor()))
    }

    /// Whether a closed tour may do without the first of so many stops, unless that is its start.
    pub fn may_lack_start(&self, stops: usize) -> bool {
        self.needs_start().is_none() && self.structure(stops).may_skip.first() == Some(&true)
    }

    /// The stop of the same group that the tour visits.
    pub fn stands_in_for(&self, stop: usize, tour: &[usize]) -> Option<usize> {
        let group = self.rules.groups.sets.iter().find(|group| group.contains(&stop))?;
        group.iter().copied().find(|other| tour.contains(other))
    }

    pub fn penalty_of(&self, stop: usize) -> Option<Amount> {
        self.rules.optional.0.iter().find(|rule| rule.0 == stop).map(|rule| rule.1)
    }

    /// What leaving out each of so many stops costs.
    pub fn penalties<V: Value>(&self, stops: usize) -> Result<Vec<V>, Fault> {
        self.rules.optional.loop_costs(stops, false)
    }

    /// How many clauses there are of the kinds that can clash.
    pub fn clauses(&self) -> usize {
        self.each().iter().map(|rule| rule.clauses()).sum()
    }

    /// Keeps those of them whose flag is set.
    pub fn only(&self, mut flags: &[bool]) -> Self {
        let mut fewer = self.clone();
        for rule in fewer.each_mut() {
            let (own, rest) = flags.split_at(rule.clauses());
            rule.retain(own);
            flags = rest;
        }
        // An amount that is shipped means nothing without the order of its ends.
        let kept: HashSet<_> = fewer.rules.shipments.0.iter().copied().collect();
        fewer
            .rules
            .loads
            .shipped
            .retain(|&(origin, destination, _)| kept.contains(&(origin, destination)));
        fewer
    }

    /// The clauses that limit what an objective measures, each by its number and with that
    /// objective.
    pub fn limits(&self) -> Vec<(usize, Objective)> {
        let clauses = self.each_clause().enumerate();
        clauses.filter_map(|(number, (rule, at))| Some((number, rule.measure(at)?))).collect()
    }

    /// The figures, if no route whose measure is `least` or more keeps such a clause.
    pub fn shortfall(&self, clause: usize, least: Amount) -> Option<Message> {
        self.each_clause()
            .nth(clause)
            .and_then(|(rule, at)| rule.shortfall(at, least, self.time_factor()))
    }

    /// The same rules, with nothing to pay but what this objective counts.
    pub fn valued_by(&self, objective: Objective) -> Self {
        let mut given = Self { objective, ..self.clone() };
        given.vehicle.prices = Default::default();
        given.rules.time.late_costs.iter_mut().for_each(|rule| rule.1 = 0.0);
        given.rules.optional.0.iter_mut().for_each(|rule| rule.1 = Amount::Whole(0));
        given
    }

    fn each_clause(&self) -> impl Iterator<Item = (&dyn Rule, usize)> {
        self.each()
            .into_iter()
            .flat_map(|rule| (0..rule.clauses()).map(move |clause| (rule, clause)))
    }

    /// The clauses whose flag is set, in words.
    pub fn described(&self, flags: &[bool]) -> impl Iterator<Item = Message> {
        self.each_clause()
            .zip(flags)
            .filter(|clause| *clause.1)
            .map(|((rule, at), _)| rule.describe(at))
    }
}

/// Each node's successor on the route with these stops, and its root.
pub fn successors_of(tour: &[usize], route: Route, stops: usize) -> (Vec<u32>, u32) {
    let closing = Closing::through_extra_node(route, stops);
    let cycle = closing.close(tour.iter().map(|&stop| stop as u32).collect());
    (
        successors_among(closing.size(), &cycle),
        if route.is_path() { stops as u32 } else { cycle[0] },
    )
}
