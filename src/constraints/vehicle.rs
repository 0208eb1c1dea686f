//! The limits of whoever serves the stops, as the caller states them.

use std::sync::Arc;

use super::loads::Capacity;
use super::max_cost::MaxCost;
use super::max_stops::MaxStops;
use super::min_stops::MinStops;
use super::needs::Skills;
use super::numbers::Number;
use super::posting::{Ends, Posting};
use super::prices::Prices;
use super::rule::amount_of;
use super::rule_set::rule_set;
use super::schedule::{Hours, Time, Times};
use crate::error::Error;
use crate::model::{AnyMatrix, Costs, Element, Value};

rule_set! {
    /// The limits of whoever serves the stops. [`Rules`](crate::Rules) speak of the stops.
    ///
    /// ```
    /// # fn main() -> Result<(), atsp::Error> {
    /// use atsp::{Costs, Options, Rules, Vehicle};
    ///
    /// let minutes: [u32; 9] = [
    ///     0, 1, 5,
    ///     2, 0, 1,
    ///     1, 5, 0,
    /// ];
    /// let rules = Rules::new().optional(1, 10).optional(2, 10);
    /// let options = Options::new().rules(rules).vehicle(Vehicle::new().max_stops(1));
    /// let best = atsp::solve(&Costs::new(&minutes, 3)?, &options)?;
    /// assert_eq!((best.tour, best.cost), (vec![0, 1], 13));
    /// # Ok(()) }
    /// ```
    Vehicle {
        max_stops: MaxStops,
        min_stops: MinStops,
        max_cost: MaxCost,
        capacity: Capacity,
        hours: Hours,
        skills: Skills,
        prices: Prices,
        required_visits: MinStops,
        posting: Posting,
    }
}

impl Vehicle {
    /// No limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// It begins at this node, whatever [`Options::start`](crate::Options::start) says.
    pub fn start(mut self, node: usize) -> Self {
        self.posting.start = Some(node);
        self
    }

    /// It ends at this node, whatever [`Options::end`](crate::Options::end) says.
    pub fn end(mut self, node: usize) -> Self {
        self.posting.end = Some(node);
        self
    }

    /// Whether it does not return to its start, whatever the options say.
    pub fn path(mut self, path: bool) -> Self {
        self.posting.path = Some(path);
        self
    }

    /// A [fleet](crate::Options::vehicles) has so many that are alike, or with `None` as many as
    /// help. The default is one.
    pub fn count(mut self, count: impl Into<Option<usize>>) -> Self {
        self.posting.count = count.into();
        self
    }

    /// What messages call it. The name counts as a skill, so a stop that needs it is locked to it.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        let name = name.into();
        self.posting.name = Some(name.clone());
        self.skill(name)
    }

    /// In a fleet, its own costs. They are copied, which fails only for lack of memory.
    pub fn costs<T: Element>(self, costs: &Costs<T>) -> Result<Self, Error> {
        Ok(self.costs_of(Arc::new(AnyMatrix::copy_of(T::Wide::any(costs))?)))
    }

    /// In a fleet, its own travel times, laid out as the costs are. By default they are those of
    /// the [rules](crate::Rules::times), or else its costs.
    pub fn times(self, times: Vec<f64>) -> Self {
        self.times_of(Arc::new(Times { values: times, remainders: Vec::new(), is_single: false }))
    }

    /// It visits at most this many stops. The start of a closed tour does not count, nor do the
    /// ends of a path that are given.
    pub fn max_stops(mut self, stops: usize) -> Self {
        self.max_stops = MaxStops(Some(stops));
        self
    }

    /// It visits at least this many, counted in the same way.
    pub fn min_stops(mut self, stops: usize) -> Self {
        self.min_stops.least = stops;
        self
    }

    /// No load is above this, on leaving or after any stop. It has a number for each kind of load.
    /// A kind that it lacks, or that is infinite, is unlimited.
    pub fn capacity(self, most: impl IntoIterator<Item = f64>) -> Self {
        self.capacity_of(Number::floats(most), Vec::new())
    }

    /// It leaves no sooner, and its route ends no later. An infinite end is open.
    pub fn shift(self, earliest: f64, latest: f64) -> Self {
        self.shift_of(Time::Float(earliest), Time::Float(latest))
    }

    /// The most time from leaving to the end of the route.
    pub fn max_duration(self, duration: f64) -> Self {
        self.max_duration_of(Time::Float(duration))
    }

    /// It takes a break that begins within this window: before leaving, on the way, while waiting
    /// or after the end, but never during service. Breaks are added in order, and each must be over
    /// before the next one's window opens.
    pub fn break_within(self, earliest: f64, latest: f64, duration: f64) -> Self {
        self.break_of([earliest, latest, duration].map(Time::Float))
    }

    /// It can serve the stops that [need](crate::Rules::needs) this.
    pub fn skill(mut self, skill: impl Into<String>) -> Self {
        self.skills.0.push(skill.into());
        self
    }

    /// This is paid if it serves a stop.
    pub fn fixed_cost<T: Element>(mut self, cost: T) -> Self {
        self.prices.fixed = Some(amount_of(cost));
        self
    }

    /// This is paid for each unit of its route's duration.
    pub fn time_cost(mut self, rate: f64) -> Self {
        self.prices.time = Some(rate);
        self
    }

    pub(crate) fn costs_of(mut self, costs: Arc<AnyMatrix>) -> Self {
        self.posting.costs = Some(costs);
        self
    }

    pub(crate) fn times_of(mut self, times: Arc<Times>) -> Self {
        self.posting.times = Some(times);
        self
    }

    /// Its start and its end, and whether it is a path, if it has any of its own.
    pub(crate) fn ends_beside(&self, ends: Ends) -> Option<Ends> {
        self.posting.has_ends().then(|| self.posting.ends_beside(ends))
    }

    pub(crate) fn first_for_a_fleet(&self) -> Option<&'static str> {
        self.posting.first_for_a_fleet()
    }

    /// The same, as one vehicle that has the call's ends and matrices.
    pub(crate) fn unposted(&self) -> Self {
        Self { posting: Posting::default(), ..self.clone() }
    }

    pub(crate) fn capacity_of(self, most: Vec<Number>, names: Vec<String>) -> Self {
        Self { capacity: Capacity { most, names }, ..self }
    }

    pub(crate) fn shift_of(mut self, earliest: Time, latest: Time) -> Self {
        self.hours.shift = Some((earliest, latest));
        self
    }

    pub(crate) fn max_duration_of(mut self, duration: Time) -> Self {
        self.hours.max_duration = Some(duration);
        self
    }

    pub(crate) fn break_of(mut self, times: [Time; 3]) -> Self {
        self.hours.breaks.push(times);
        self
    }

    /// The costs of its arcs add up to at most this. Penalties do not count. Integers and decimals
    /// are exact, and other floats get the benefit of their rounding errors.
    pub fn max_cost<T: Element>(mut self, cost: T) -> Self {
        self.max_cost = MaxCost(Some(amount_of(cost)));
        self
    }
}
