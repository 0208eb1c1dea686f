//! The best tour and the bound, in the caller's own terms.

use std::time::Duration;

use super::reporter::{Observer, Reporter};
use super::{Counts, Keeper, Monitor, Problem, Solution, Status, Stop};
use crate::basics::Stopwatch;
use crate::constraints::Constraints;
use crate::error::Fault;
use crate::model::{Amount, Closed, Scale, Total, Value, gap};
use crate::solver_log::Log;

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
    reporter: Reporter<'a, V::Total>,
    problem: Option<&'a Problem>,
    constraints: Option<&'a Constraints>,
    scale: Option<V::Scale>,
    best: Option<Best<V::Total>>,
    bound: Option<V::Total>,
    /// Whether the best tour is proved the best exactly.
    is_settled: bool,
    /// What shows that the solver is at fault, if anything does.
    contradiction: Option<String>,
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
            reporter: Reporter::new(observer, started, time_limit),
            problem: None,
            constraints: None,
            scale: None,
            best: None,
            bound: None,
            is_settled: false,
            contradiction: None,
        }
    }

    pub fn logging(mut self, log: Option<&'a Log<'a>>) -> Self {
        self.reporter.log = log;
        self
    }

    pub fn kept_by(mut self, keeper: Option<&'a dyn Keeper>) -> Self {
        self.reporter.keeper = keeper;
        self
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
        self.reporter.counts
    }

    pub fn take_counts(&mut self, counts: Counts) {
        self.reporter.counts = counts;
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

    fn record(&mut self) {
        let objective = self.best.as_ref().map(|best| best.objective);
        if let Some((objective, bound)) =
            objective.zip(self.bound).filter(|(cost, bound)| bound > cost)
        {
            self.contradiction = Some(format!("a bound of {bound:?}, and a tour of {objective:?}"));
        }
        // A float's zero is left alone, so that it never reads "-0.0".
        let signed = |total: V::Total| match self.closed.maximizes() {
            _ if total == V::Total::ZERO => V::Total::ZERO,
            true => -total,
            false => total,
        };
        self.reporter.record(objective.map(signed), self.bound.map(signed), self.gap());
    }

    /// Calls the observer if it is due. Returns whether it has asked to stop.
    pub fn is_stop_requested(&mut self) -> bool {
        self.reporter.is_stop_requested()
    }

    /// Tells the observer the final state, and returns it, if there is a tour.
    pub fn finish(mut self, status: Status) -> Option<Solution<V::Total>> {
        self.record();
        let (last, stats) = self.reporter.finish()?;
        Some(Solution::new(self.best?.order, (last.cost?, last.bound?, last.gap), status, stats))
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
            if let Some(keeper) = self.reporter.keeper {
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
        self.reporter.poll(counts, self.contradiction.is_some())
    }
}

#[cfg(test)]
mod tests {
    use std::ops::ControlFlow;

    use super::*;
    use crate::Costs;
    use crate::basics::threads::Threads;
    use crate::model::Route;
    use crate::search::Progress;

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
