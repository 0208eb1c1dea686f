//! The rules as the caller states them.

use std::sync::Arc;

use super::adjacency::Adjacency;
use super::groups::Groups;
use super::jobs::Jobs;
use super::loads::{Loads, Shipments};
use super::needs::Needs;
use super::numbers::Number;
use super::optional::OptionalStops;
use super::precedence::Precedence;
use super::ranked::RankedTours;
use super::rule::amount_of;
use super::rule_set::rule_set;
#[cfg(feature = "python")]
use super::schedule::Units;
use super::schedule::{Time, TimeRules, Times};
use super::succession::Succession;
use crate::model::Element;

rule_set! {
    /// What a route must keep to. Stops are indices into the matrix.
    ///
    /// ```
    /// # fn main() -> Result<(), atsp::Error> {
    /// use atsp::{Costs, Options, Rules};
    ///
    /// let minutes: [u32; 16] = [
    ///     0, 1, 5, 9,
    ///     5, 0, 1, 9,
    ///     1, 5, 0, 9,
    ///     9, 9, 9, 0,
    /// ];
    /// let rules = Rules::new().before(2, 1).optional(3, 2);
    /// let best = atsp::solve(&Costs::new(&minutes, 4)?, &Options::new().rules(rules))?;
    /// assert_eq!((best.tour, best.skipped, best.cost), (vec![0, 2, 1], vec![3], 17));
    /// # Ok(()) }
    /// ```
    Rules {
        before: Precedence,
        then: Succession,
        adjacent: Adjacency,
        groups: Groups,
        optional: OptionalStops,
        time: TimeRules,
        shipments: Shipments,
        loads: Loads,
        needs: Needs,
        jobs: Jobs,
        ranked: RankedTours,
        #[cfg(test)]
        check_only: super::check_only::CheckOnly,
    }
}

impl Rules {
    /// No rules.
    pub fn new() -> Self {
        Self::default()
    }

    /// If both stops are visited, `earlier` comes first.
    pub fn before(mut self, earlier: usize, later: usize) -> Self {
        self.before.0.push((earlier, later));
        self
    }

    /// If `stop` is visited, the next stop is `next`.
    pub fn then(mut self, stop: usize, next: usize) -> Self {
        self.then.0.push((stop, next));
        self
    }

    /// If either stop is visited, the other comes just before or just after it.
    pub fn adjacent(mut self, stop: usize, other: usize) -> Self {
        self.adjacent.0.push((stop, other));
        self
    }

    /// The stop may be left out. The penalty is then added to the cost, or taken off it when
    /// maximizing. With integer costs it must be a whole number.
    pub fn optional<T: Element>(mut self, stop: usize, penalty: T) -> Self {
        self.optional.0.push((stop, amount_of(penalty)));
        self
    }

    /// Exactly one of these stops is visited.
    pub fn one_of(mut self, stops: impl IntoIterator<Item = usize>) -> Self {
        self.groups.sets.push(stops.into_iter().collect());
        self
    }

    /// Service at the stop begins within this window, ends included. An infinite end is open.
    ///
    /// The clock starts at the first stop's earliest time, or at 0. Waiting is free. On a closed
    /// tour, the start's latest time bounds the return. Integers and decimals are exact, and other
    /// floats get the benefit of their rounding errors, so a deadline that is just met counts.
    ///
    /// A stop other than the start may have several. Service begins in the first that it can, and
    /// windows that overlap are merged.
    pub fn window(self, stop: usize, earliest: f64, latest: f64) -> Self {
        self.window_of(stop, Time::Float(earliest), Time::Float(latest))
    }

    /// Service must also end by its window's latest time.
    pub fn finish_in_window(mut self, must_finish: bool) -> Self {
        self.time.finish_in_window = must_finish;
        self
    }

    /// The stop's last window may be missed, at this price for each unit of time. On the start of a
    /// closed tour, it prices a late return.
    pub fn late_cost(mut self, stop: usize, rate: f64) -> Self {
        self.time.late_costs.push((stop, rate));
        self
    }

    /// This is loaded at the start, and left at the stop. It has a number for each kind of load, in
    /// the order of the [capacity](crate::Vehicle::capacity).
    pub fn delivery(self, stop: usize, amount: impl IntoIterator<Item = f64>) -> Self {
        self.delivery_of(stop, Number::floats(amount))
    }

    /// This is taken on at the stop, after any unloading, and carried to the end.
    pub fn pickup(self, stop: usize, amount: impl IntoIterator<Item = f64>) -> Self {
        self.pickup_of(stop, Number::floats(amount))
    }

    /// Both stops are served, the origin first, or neither is. The amount may be empty.
    pub fn shipment(
        self,
        origin: usize,
        destination: usize,
        amount: impl IntoIterator<Item = f64>,
    ) -> Self {
        self.shipment_of(origin, destination, Number::floats(amount))
    }

    /// Only a vehicle with this [skill](crate::Vehicle::skill) serves the stop.
    pub fn needs(mut self, stop: usize, skill: impl Into<String>) -> Self {
        self.needs.0.push((stop, skill.into()));
        self
    }

    /// The stops are jobs, and these are their nodes. Several may be at one node, with nothing to
    /// pay between them. All other rules, the options and the solution then name jobs, by their
    /// places in this list, and the start needs one too.
    pub fn at(mut self, nodes: impl IntoIterator<Item = usize>) -> Self {
        self.jobs.0 = Some(nodes.into_iter().collect());
        self
    }

    /// The time that is spent at the stop.
    pub fn service(self, stop: usize, duration: f64) -> Self {
        self.service_of(stop, Time::Float(duration))
    }

    /// The travel times, laid out as the costs are. By default the costs are the times.
    pub fn times(self, times: Vec<f64>) -> Self {
        self.times_of(Times { values: times, remainders: Vec::new(), is_single: false })
    }

    pub(crate) fn delivery_of(mut self, stop: usize, amount: Vec<Number>) -> Self {
        self.loads.deliveries.push((stop, amount));
        self
    }

    pub(crate) fn pickup_of(mut self, stop: usize, amount: Vec<Number>) -> Self {
        self.loads.pickups.push((stop, amount));
        self
    }

    pub(crate) fn shipment_of(
        mut self,
        origin: usize,
        destination: usize,
        amount: Vec<Number>,
    ) -> Self {
        self.shipments.0.push((origin, destination));
        self.loads.shipped.push((origin, destination, amount));
        self
    }

    pub(crate) fn window_of(mut self, stop: usize, earliest: Time, latest: Time) -> Self {
        self.time.windows.push((stop, earliest, latest));
        self
    }

    pub(crate) fn service_of(mut self, stop: usize, duration: Time) -> Self {
        self.time.service.push((stop, duration));
        self
    }

    pub(crate) fn times_of(mut self, times: Times) -> Self {
        self.time.times = Some(Arc::new(times));
        self
    }

    #[cfg(feature = "python")]
    pub(crate) fn units(mut self, units: Units) -> Self {
        self.time.units = units;
        self
    }

    /// Only tours whose nodes, in order from the root, pass this test.
    #[cfg(test)]
    pub(crate) fn passing(self, test: impl Fn(&[u32]) -> bool + Send + Sync + 'static) -> Self {
        Self { check_only: super::check_only::CheckOnly(Some(Arc::new(test))), ..self }
    }
}
