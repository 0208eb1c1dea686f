//! The best tour, the bound and the clock, in the caller's own terms.

use std::ops::ControlFlow;
use std::time::Duration;

use super::{Counts, Keeper, Monitor, Problem, Progress, Solution, Stats, Status, Stop};
use crate::basics::{Stopwatch, spare};
use crate::constraints::Constraints;
use crate::error::Fault;
use crate::model::{Amount, Closed, Scale, Total, Value, gap};
use crate::params::SearchParams;
use crate::solver_log::{Log, Standing};

/// Time between calls to the observer. It bounds how long Ctrl-C waits.
pub const REPORT_INTERVAL: Duration = Duration::from_millis(40);

/// The caller's progress callback.
pub type Observer<'a, C> = &'a mut dyn FnMut(&Progress<C>) -> ControlFlow<()>;

struct Best<C> {
    next: Vec<u32>,
    order: Vec<usize>,
    objective: C,
    /// What that has beside its arcs.
    surcharge: i128,
}

/// Outlives each matrix that is built for a problem. Totals are negated when maximizing.
pub struct Incumbent<'a, V: Value> {
    closed: &'a Closed<'a, V>,
    observer: Observer<'a, V::Total>,
    problem: Option<&'a Problem>,
    log: Option<&'a Log<'a>>,
    keeper: Option<&'a dyn Keeper>,
    constraints: Option<&'a Constraints>,
    started: Stopwatch<'a>,
    time_limit: Duration,
    next_report: Duration,
    stop_requested: bool,
    scale: Option<V::Scale>,
    best: Option<Best<V::Total>>,
    bound: Option<V::Total>,
    /// Whether the best tour is proved the best exactly.
    is_settled: bool,
    /// What shows that the solver is at fault, if anything does.
    contradiction: Option<String>,
    history: Vec<Progress<V::Total>>,
    counts: Counts,
}

impl<'a, V: Value> Incumbent<'a, V> {
    pub fn new(
        closed: &'a Closed<'a, V>,
        observer: Observer<'a, V::Total>,
        started: Stopwatch<'a>,
        time_limit: Duration,
    ) -> Self {
        Self {
            closed,
            observer,
            problem: None,
            log: None,
            keeper: None,
            constraints: None,
            started,
            time_limit,
            next_report: REPORT_INTERVAL,
            stop_requested: false,
            scale: None,
            best: None,
            bound: None,
            is_settled: false,
            contradiction: None,
            history: Vec::new(),
            counts: Counts::default(),
        }
    }

    pub fn logging(self, log: Option<&'a Log<'a>>) -> Self {
        Self { log, ..self }
    }

    pub fn kept_by(self, keeper: Option<&'a dyn Keeper>) -> Self {
        Self { keeper, ..self }
    }

    /// If it has a surcharge, the costs must be integers.
    pub fn of_problem(self, problem: Option<&'a Problem>) -> Self {
        let constraints = problem.map(|problem| &problem.constraints);
        let problem = problem.filter(|problem| !problem.valuation.is_arc_sum());
        Self { problem, constraints, ..self }
    }

    /// Takes bounds in this scale from now on. Returns whether it differs from the last.
    pub fn rescale(&mut self, scale: V::Scale) -> bool {
        let is_new = self.scale.as_ref() != Some(&scale);
        self.scale = Some(scale);
        self.on_bound(0);
        is_new
    }

    pub fn counts(&self) -> Counts {
        self.counts
    }

    pub fn take_counts(&mut self, counts: Counts) {
        self.counts = counts;
    }

    /// The successor of each node on the best tour.
    pub fn best(&self) -> Option<&[u32]> {
        self.best.as_ref().map(|best| best.next.as_slice())
    }

    /// Records that the best tour's entries sum to `units`, and that no tour's sum to less than
    /// `bound`. If the two meet, and the matrix states its cost exactly, that is a proof.
    pub fn settle(&mut self, units: i128, bound: i128) {
        let value = units + self.best.as_ref().map_or(0, |best| best.surcharge);
        if bound > value {
            self.contradiction = Some(format!("a bound of {bound} units, and a tour of {value}"));
        } else if let (Some(best), Some(scale)) = (&self.best, &self.scale)
            && bound == value
            && scale.is_exact(self.closed, &best.next, units)
        {
            (self.bound, self.is_settled) = (Some(best.objective), true);
        }
    }

    /// The status that the bound proves, if any.
    pub fn proof(&self, wanted_gap: f64) -> Result<Option<Status>, Fault> {
        if let Some(figures) = &self.contradiction {
            return Err(Fault::Internal(format!("a tour is better than its bound ({figures})")));
        }
        let (gap, precision) = (self.gap(), self.scale.as_ref().and_then(Scale::precision));
        if self.is_settled || precision.is_some_and(|precision| gap <= precision) {
            return Ok(Some(Status::Optimal));
        }
        Ok(gap::is_within(gap, wanted_gap).then_some(Status::WithinGap))
    }

    fn gap(&self) -> f64 {
        let (Some(best), Some(bound)) = (&self.best, self.bound) else {
            return f64::INFINITY;
        };
        if self.is_settled { 0.0 } else { gap::between(best.objective, bound) }
    }

    fn progress(&self) -> Progress<V::Total> {
        let objective = self.best.as_ref().map(|best| best.objective);
        // A float's zero is left alone, so that it never reads "-0.0".
        let signed = |total: V::Total| match self.closed.maximizes() {
            _ if total == V::Total::ZERO => V::Total::ZERO,
            true => -total,
            false => total,
        };
        Progress {
            cost: objective.map(signed),
            bound: self.bound.map(signed),
            gap: self.gap(),
            nodes: self.counts.nodes,
            seconds: self.started.elapsed().as_secs_f64(),
        }
    }

    fn record(&mut self) {
        if let (Some(Best { objective, .. }), Some(bound)) = (&self.best, self.bound)
            && bound > *objective
        {
            self.contradiction = Some(format!("a bound of {bound:?}, and a tour of {objective:?}"));
        }
        let now = self.progress();
        if let Some(log) = self.log {
            let Progress { seconds, nodes, gap, .. } = now;
            let [cost, bound] = [now.cost, now.bound]
                .map(|total| Some(shown(total?.amount(), log.scale()).brief()));
            log.note_standing(Standing { seconds, nodes, cost, bound, gap });
        }
        if let [.., kept, _] = self.history[..]
            && now.seconds < kept.seconds * SearchParams::HISTORY_SPACING
        {
            self.history.pop();
        }
        self.history.push(now);
    }

    /// Calls the observer if it is due. Returns whether it has asked to stop.
    pub fn is_stop_requested(&mut self) -> bool {
        let is_wanted = self.keeper.is_some_and(|keeper| keeper.wants_report(self.counts));
        if !self.stop_requested && (is_wanted || self.started.elapsed() >= self.next_report) {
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
        let stats = Stats { engine, nodes, augmentations, pivots, seconds, history };
        Some(Solution::new(self.best?.order, (last.cost?, last.bound?, last.gap), status, stats))
    }
}

/// In the caller's unit, of which `scale` make one.
fn shown(amount: Amount, scale: f64) -> Amount {
    match scale {
        1.0 => amount,
        -1.0 => -amount,
        _ => Amount::Float(amount.to_f64() / scale),
    }
}

impl<V: Value> Monitor for Incumbent<'_, V> {
    fn on_tour(&mut self, next: &[u32], _: i128) {
        let surcharge = self.problem.map_or(0, |problem| problem.surcharge(next));
        let objective = || match self.closed.objective(next) {
            arcs if surcharge == 0 => arcs,
            arcs => Total::of_amount(Amount::Whole(i128::of_amount(arcs.amount()) + surcharge)),
        };
        let is_gain = |(best, scale): (&Best<_>, &V::Scale)| match self.problem {
            None => scale.is_gain(self.closed.changes(&best.next, next)),
            Some(_) => objective() < best.objective,
        };
        if self.best.as_ref().zip(self.scale.as_ref()).is_none_or(is_gain) {
            let (order, objective) = (self.closed.order(next), objective());
            if let Some(keeper) = self.keeper {
                let stops = self.constraints.map(|known| known.tour_and_skipped(&order).0);
                keeper.note_tour(stops.unwrap_or_else(|| order.clone()));
            }
            self.best = Some(Best { next: next.to_vec(), order, objective, surcharge });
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
        self.log.inspect(|log| log.catch_up());
        if spare::check().is_err() {
            return Some(Stop::OutOfMemory);
        }
        if self.contradiction.is_some() {
            return Some(Stop::Contradiction);
        }
        if self.is_stop_requested() {
            return Some(Stop::Requested);
        }
        (self.started.elapsed() >= self.time_limit).then_some(Stop::TimeLimit)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Costs;
    use crate::basics::threads::Threads;
    use crate::model::Route;

    /// The proof that follows from what a faulty engine reports.
    fn proof_after(report: impl Fn(&mut Incumbent<i64>)) -> Result<Option<Status>, Fault> {
        let costs = Costs::new(&[0i64, 1, 5, 5, 0, 1, 1, 5, 0], 3).unwrap();
        let closed = Closed::new(&costs, Route::Tour(0), false).unwrap();
        let mut observer = |_: &Progress<i128>| ControlFlow::Continue(());
        let mut incumbent =
            Incumbent::new(&closed, &mut observer, Stopwatch::start(), Duration::MAX);
        incumbent.rescale(i64::to_matrix(&closed, None, Threads::ONE, &mut || Ok(())).unwrap().1);
        incumbent.on_tour(&[2, 0, 1], 12);
        report(&mut incumbent);
        incumbent.proof(0.0)
    }

    #[test]
    fn a_bound_above_the_best_tour_is_an_error() {
        assert_eq!(proof_after(|incumbent| incumbent.on_bound(11)), Ok(None));
        assert_eq!(proof_after(|incumbent| incumbent.on_bound(12)), Ok(Some(Status::Optimal)));
        assert!(matches!(proof_after(|incumbent| incumbent.on_bound(13)), Err(Fault::Internal(_))));
        assert!(matches!(
            proof_after(|incumbent| incumbent.settle(12, 13)),
            Err(Fault::Internal(_))
        ));
        let better_tour_later = |incumbent: &mut Incumbent<i64>| {
            incumbent.on_bound(12);
            incumbent.on_tour(&[1, 2, 0], 0);
        };
        assert!(matches!(proof_after(better_tour_later), Err(Fault::Internal(_))));
    }
}
