//! The best tour, the bound and the clock, in the caller's own terms.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use super::{Counts, Progress, Solution, Stats, Status, Stop, Watcher};
use crate::problem::{Closed, Scale, Total, Value};

/// Time between calls to the observer. It bounds how long Ctrl-C waits.
const REPORT_INTERVAL: Duration = Duration::from_millis(40);
/// A point of the history is kept once the next is this much later. It bounds the memory.
const HISTORY_SPACING: f64 = 1.01;

/// The caller's progress callback.
pub type Observer<'a, C> = &'a mut dyn FnMut(&Progress<C>) -> ControlFlow<()>;

struct Best<C> {
    next: Vec<u32>,
    order: Vec<usize>,
    objective: C,
}

/// Outlives each matrix that is built for a problem. Totals are negated when maximizing.
pub struct Ledger<'a, V: Value> {
    closed: &'a Closed<'a, V>,
    observer: Observer<'a, V::Total>,
    started: Instant,
    time_limit: Duration,
    next_report: Duration,
    stop_requested: bool,
    scale: Option<V::Scale>,
    best: Option<Best<V::Total>>,
    bound: Option<V::Total>,
    history: Vec<Progress<V::Total>>,
    pub counts: Counts,
}

impl<'a, V: Value> Ledger<'a, V> {
    pub fn new(
        closed: &'a Closed<'a, V>,
        observer: Observer<'a, V::Total>,
        started: Instant,
        time_limit: Duration,
    ) -> Self {
        Self {
            closed,
            observer,
            started,
            time_limit,
            next_report: REPORT_INTERVAL,
            stop_requested: false,
            scale: None,
            best: None,
            bound: None,
            history: Vec::new(),
            counts: Counts::default(),
        }
    }

    /// Takes bounds in this scale from now on. Returns whether it differs from the last.
    pub fn rescale(&mut self, scale: V::Scale) -> bool {
        let is_new = self.scale.as_ref() != Some(&scale);
        self.scale = Some(scale);
        self.on_bound(0);
        is_new
    }

    /// The successor of each node on the best tour.
    pub fn best(&self) -> Option<&[u32]> {
        self.best.as_ref().map(|best| best.next.as_slice())
    }

    /// Records that no tour's entries sum to less than `units`, and that the best one's do not
    /// sum to more. That is a proof if the matrix states its cost exactly.
    pub fn settle_if_exact(&mut self, units: i128) {
        if let (Some(best), Some(scale)) = (&self.best, &self.scale)
            && scale.is_exact(self.closed, &best.next, units)
        {
            self.bound = Some(best.objective);
        }
    }

    /// The status that the bound proves, if any.
    pub fn proof(&self, wanted_gap: f64) -> Option<Status> {
        let gap = self.gap();
        if gap <= self.scale.as_ref()?.precision() {
            Some(Status::Optimal)
        } else {
            (gap < 1.0 && gap <= wanted_gap / (1.0 + wanted_gap)).then_some(Status::WithinGap)
        }
    }

    fn gap(&self) -> f64 {
        let (Some(best), Some(bound)) = (&self.best, self.bound) else {
            return f64::INFINITY;
        };
        match best.objective.excess_over(bound) {
            excess if excess <= 0.0 => 0.0,
            f64::INFINITY => f64::INFINITY,
            excess => excess / best.objective.to_f64().abs(),
        }
    }

    fn progress(&self) -> Progress<V::Total> {
        let objective = self.best.as_ref().map(|best| best.objective);
        let bound = match (self.bound, objective) {
            (Some(bound), Some(objective)) if bound > objective => Some(objective),
            _ => self.bound,
        };
        // A float's zero is left alone, so that it never reads "-0.0".
        let signed = |total: V::Total| match self.closed.maximizes() {
            _ if total == V::Total::ZERO => V::Total::ZERO,
            true => -total,
            false => total,
        };
        Progress {
            cost: objective.map(signed),
            bound: bound.map(signed),
            gap: self.gap(),
            nodes: self.counts.nodes,
            seconds: self.started.elapsed().as_secs_f64(),
        }
    }

    fn record(&mut self) {
        let now = self.progress();
        if let [.., kept, _] = self.history[..]
            && now.seconds < kept.seconds * HISTORY_SPACING
        {
            self.history.pop();
        }
        self.history.push(now);
    }

    /// Calls the observer if it is due. Returns whether it has asked to stop.
    pub fn is_stop_requested(&mut self) -> bool {
        if !self.stop_requested && self.started.elapsed() >= self.next_report {
            let progress = self.progress();
            self.stop_requested = (self.observer)(&progress).is_break();
            self.next_report = self.started.elapsed() + REPORT_INTERVAL;
        }
        self.stop_requested
    }

    /// Tells the observer the final state, and returns it, if there is a tour.
    pub fn finish(mut self, status: Status) -> Option<Solution<V::Total>> {
        self.record();
        let last = *self.history.last()?;
        if !self.stop_requested {
            let _too_late_to_stop = (self.observer)(&last);
        }
        let Counts { engine, nodes, augmentations, pivots } = self.counts;
        let (seconds, history) = (last.seconds, self.history);
        Some(Solution {
            tour: self.best?.order,
            cost: last.cost?,
            bound: last.bound?,
            gap: last.gap,
            status,
            stats: Stats { engine, nodes, augmentations, pivots, seconds, history },
        })
    }
}

impl<V: Value> Watcher for Ledger<'_, V> {
    fn on_tour(&mut self, next: &[u32]) {
        let order = self.closed.order(next);
        let objective = self.closed.objective(&order);
        if self.best.as_ref().is_none_or(|best| objective < best.objective) {
            self.best = Some(Best { next: next.to_vec(), order, objective });
            self.record();
        }
    }

    fn on_bound(&mut self, units: i128) {
        let bound = self.scale.as_ref().map(|scale| scale.bound(units));
        if bound > self.bound {
            self.bound = bound;
            self.record();
        }
    }

    fn poll(&mut self, counts: &Counts) -> Option<Stop> {
        self.counts = *counts;
        if self.is_stop_requested() {
            return Some(Stop::Requested);
        }
        (self.started.elapsed() >= self.time_limit).then_some(Stop::TimeLimit)
    }
}
