//! Vehicles that are alike: their rules, and what their routes cost.

use serde::{Deserialize, Serialize};

use crate::basics::Shared;
use crate::constraints::Duty;

/// The cost of an arc that is missing.
pub const NO_ARC: i64 = i64::MAX;

/// Its matrices have one more node than the caller's, where a path ends. No entry is negative.
#[derive(Serialize, Deserialize)]
pub struct Kind {
    pub duty: Duty,
    pub(super) width: usize,
    /// All that an arc is sure to add to the objective, but for the time of `"finish"`.
    pub(super) costs: Shared<i64>,
    /// The caller's own costs, which break ties. Empty if the objective counts them.
    pub(super) travel: Shared<f32>,
    /// What each route pays beside its arcs.
    pub fixed: i64,
    /// How many of them must go, and how many can.
    pub fewest: usize,
    pub most: usize,
    pub finish: Option<Finish>,
}

/// What the end of a route counts, if the last of them is the objective.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Finish {
    /// For each tick.
    pub rate: i64,
    /// For the time from the fleet's earliest opening to its own.
    pub opening: i64,
    /// For the service at the end of a path.
    pub last_service: i64,
}

impl Kind {
    #[inline]
    pub fn cost(&self, from: u32, to: u32) -> i64 {
        self.costs[from as usize * self.width + to as usize]
    }

    /// What an arc is sure to add to the end of its route, if that counts.
    #[inline]
    pub fn span(&self, from: u32, to: u32) -> i64 {
        let Some((finish, day)) = self.finish.zip(self.duty.working_day()) else { return 0 };
        // A closed route's clock has no node where paths end.
        let is_known = (from.max(to) as usize) < day.clock().size();
        if is_known { finish.rate * day.clock().takes(from, to) } else { 0 }
    }

    /// The same of the route itself.
    pub fn fixed_span(&self) -> i64 {
        self.finish.map_or(0, |finish| finish.opening + finish.last_service)
    }

    /// What the end of a route counts at the least, if it is under way at this tick.
    pub fn finish_at(&self, time: i64) -> i128 {
        self.finish.map_or(0, |finish| {
            i128::from(finish.opening) + i128::from(finish.rate) * i128::from(time)
        })
    }

    /// `None` if the objective counts it anyway.
    #[inline]
    pub fn travel(&self, from: u32, to: u32) -> Option<f32> {
        self.travel.get(from as usize * self.width + to as usize).copied()
    }

    /// Whether the two have one matrix of each sort.
    pub fn has_matrices_of(&self, other: &Self) -> bool {
        let takes = |kind: &Self| {
            let finish = kind.finish.zip(kind.duty.working_day());
            finish.map(|(finish, day)| (finish.rate, day.clock().identity()))
        };
        (self.costs.as_ptr(), self.travel.as_ptr()) == (other.costs.as_ptr(), other.travel.as_ptr())
            && takes(self) == takes(other)
    }

    /// From the start through these stops to the end.
    pub fn arcs(&self, stops: &[u32]) -> impl Iterator<Item = (u32, u32)> {
        let tails = [self.duty.start()].into_iter().chain(stops.iter().copied());
        tails.zip(stops.iter().copied().chain([self.duty.end()]))
    }

    /// What a route adds to the objective and what its end counts, if it has all its arcs, and its
    /// waiting, breaks and lateness come to `surcharge`.
    pub fn worth(&self, stops: &[u32], surcharge: i64) -> Option<(i128, i128)> {
        let arc =
            |(from, to)| Some(self.cost(from, to)).filter(|&cost| cost != NO_ARC).map(i128::from);
        let cost = i128::from(self.fixed) + self.arcs(stops).map(arc).sum::<Option<i128>>()?;
        if self.finish.is_none() {
            return Some((cost + i128::from(surcharge), 0));
        }
        let spans = self.arcs(stops).map(|(from, to)| self.span(from, to));
        Some((cost, spans.chain([self.fixed_span(), surcharge]).map(i128::from).sum()))
    }

    /// The same by the exact check, which the route must pass. No stop may come twice.
    pub fn judge(&self, stops: &[u32]) -> Option<(i128, i128)> {
        (!stops.is_empty() && self.duty.accepts(stops)).then_some(())?;
        self.worth(stops, self.duty.surcharge(stops)?)
    }
}
