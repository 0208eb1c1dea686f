//! What a fleet asks of each vehicle's working day.

use super::whole::WorkingDay;
use crate::basics::Shared;
use crate::constraints::resources::ExcessRate;
use crate::constraints::schedule::clock::Clock;
use crate::error::Fault;
use crate::model::Interrupt;

impl WorkingDay {
    /// Keeps one copy of travel times that are `known` already. The quickest ways take long to find.
    pub fn share_times(
        &mut self,
        known: &mut Vec<Shared<i64>>,
        finds_ways: bool,
        interrupt: Interrupt,
    ) -> Result<(), Fault> {
        self.clock.takes.share_among(known);
        if finds_ways && self.clock.has_deadlines() {
            self.clock.find_quickest_ways(interrupt)
        } else {
            Ok(())
        }
    }

    pub fn clock(&self) -> &Clock {
        &self.clock
    }

    /// Whether its start is open at any time of its shift.
    pub fn can_leave(&self) -> bool {
        self.terms.last_departure >= 0
    }

    pub fn warp_rate(&self) -> ExcessRate {
        self.warp_rate
    }

    /// Whether each route that keeps the clock's windows can be run, and has no surcharge.
    pub fn is_only_its_clock(&self) -> bool {
        let (terms, rates) = (&self.terms, &self.rates);
        let never_waits = terms.stops.iter().all(|stop| stop.last_window.opens <= 0);
        terms.breaks.is_empty()
            && terms.stops.iter().all(|stop| stop.early_windows.is_empty())
            && rates.lateness.iter().all(|&rate| rate == 0)
            && (terms.max_duration.is_none() || terms.last_departure == 0)
            && (rates.time == 0 || never_waits)
    }

    /// No route that leaves as early as it can is under way at a later tick.
    pub fn last_time(&self) -> i64 {
        self.span as i64 + 1
    }

    /// The most travel and service that a route has time for.
    pub fn most_work(&self) -> i64 {
        self.terms.most_work(self.clock.latest(self.terms.root))
    }

    /// As `surcharge`, of the route with these nodes from the root to the root.
    pub fn surcharge_along(&self, nodes: &[u32]) -> Option<i64> {
        self.as_given().least_price(nodes.windows(2).map(|arc| (arc[0], arc[1])))
    }
}
