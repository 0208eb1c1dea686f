//! A duty's plainest resources: numbers that only rise along a route, each within a window at each
//! node. Pricing can follow those from both ends of a route (Righini and Salani, 2006).

use super::duty::{Limits, Sum};
use crate::constraints::schedule::Clock;

/// Every route that is accepted keeps it.
#[derive(Clone, Copy)]
pub struct Gauge<'a> {
    limits: &'a Limits<'a>,
    reading: Reading<'a>,
    /// It is no higher at any node.
    pub most: i64,
}

#[derive(Clone, Copy)]
enum Reading<'a> {
    Time(&'a Clock),
    /// Travel and service, without the waiting.
    Work(&'a Clock),
    Sum(&'a Sum),
    Spending,
    Stops,
}

impl<'a> Limits<'a> {
    pub fn gauges(&'a self) -> Vec<Gauge<'a>> {
        let gauge = |reading, most| Gauge { limits: self, reading, most };
        let mut gauges: Vec<_> =
            self.duty.sums.iter().map(|sum| gauge(Reading::Sum(sum), sum.most)).collect();
        if let Some(day) = self.duty.working_day() {
            let (clock, root) = (day.clock(), self.duty.opening[0]);
            let last = clock.latest(root).min(day.last_time());
            gauges.extend(self.clock.map(|clock| gauge(Reading::Time(clock), last)));
            let most = day.most_work();
            gauges.extend((most < last).then(|| gauge(Reading::Work(clock), most)));
        }
        let spending = self.spending.filter(|(_, spending)| !spending.has_gains);
        gauges.extend(spending.map(|(_, spending)| gauge(Reading::Spending, spending.most)));
        gauges
    }

    /// It counts the stops, of which there are at most so many.
    pub fn counter(&'a self, most: usize) -> Gauge<'a> {
        Gauge { limits: self, reading: Reading::Stops, most: most as i64 }
    }

    /// The time, on a route that is over by this tick. There must be a working day.
    pub fn timer(&'a self, deadline: i64) -> Gauge<'a> {
        let day = self.duty.working_day().expect("the objective counts time");
        let most = day.clock().latest(self.duty.opening[0]).min(day.last_time()).min(deadline);
        Gauge { limits: self, reading: Reading::Time(day.clock()), most }
    }

    /// Whether the gauges would miss what a route costs, or much of what it may do.
    pub fn need_states(&self) -> bool {
        self.day.is_some() || self.have_classes()
    }

    /// Whether states differ in their class.
    pub fn have_classes(&self) -> bool {
        !self.links.pairs.is_empty()
    }

    /// Whether a route that keeps the gauges is accepted, and has no surcharge. Stops that must be
    /// beside each other are left aside.
    pub fn are_only_gauges(&self) -> bool {
        self.duty.is_followed()
            && self.day.is_none()
            && !self.has_peaks
            && self.min_stops <= 1
            && self.links.pairs.is_empty()
    }
}

impl Gauge<'_> {
    pub fn is_time(&self) -> bool {
        matches!(self.reading, Reading::Time(_))
    }

    /// Whether a route and its reverse use as much of it at each stop, from either end.
    pub fn is_by_stop(&self) -> bool {
        matches!(self.reading, Reading::Sum(_) | Reading::Stops)
    }

    /// What an arc adds. The last arc of a route has all that comes after it.
    #[inline]
    pub fn rise(&self, from: u32, to: u32) -> i64 {
        let duty = self.limits.duty;
        match self.reading {
            Reading::Time(clock) | Reading::Work(clock) => {
                clock.takes(from, to) + self.rest_after(to, clock)
            }
            Reading::Sum(sum) => sum.weights[to as usize],
            Reading::Spending => self.limits.spent(from, to),
            Reading::Stops => (to != duty.end()).into(),
        }
    }

    /// The service at the end of a path.
    fn rest_after(&self, node: u32, clock: &Clock) -> i64 {
        match self.limits.duty.closing[..] {
            [end, root] if end == node => clock.takes(end, root),
            _ => 0,
        }
    }

    /// What it is raised to on coming to a node, and the most that it may be then. It begins at 0.
    #[inline]
    pub fn window(&self, node: u32) -> (i64, i64) {
        match self.reading {
            Reading::Time(clock) => {
                let rest = self.rest_after(node, clock);
                (clock.earliest(node) + rest, (clock.latest(node) + rest).min(self.most))
            }
            _ => (0, self.most),
        }
    }
}
