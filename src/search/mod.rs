//! What every engine shares: the best tour, the bound, and the question "must I stop?".
//!
//! May use: `error`, `basics`, `params`, `model`, `cuts`, `constraints`, `objective`, `fleet`,
//! `solver_log`.
//!
//! Engines report their work to [`Search::spend`], in units of about a nanosecond. Choices are
//! made by counted work, so that runs repeat. The clock can only end a search.

mod coverage;
mod incumbent;
mod interleaved;
mod keeper;
mod logging;
mod open_nodes;
mod parallelism;
mod problem;
mod reformulation;
mod reporter;
mod sharing;
mod solution;
mod task;
mod timer;
mod workers;

pub use coverage::{Coverage, Honours};
pub use incumbent::Incumbent;
pub use interleaved::{Duals, Interleaved, InterleavedEngine};
pub use keeper::Keeper;
pub use open_nodes::{OpenNodes, Subproblem};
pub use parallelism::Parallelism;
pub use problem::Problem;
pub use reporter::{Observer, REPORT_INTERVAL, Reporter};
pub use sharing::{Coordinator, SharedTree};
pub use solution::{Progress, Solution, Stats, Status};
pub use task::Task;
#[cfg(feature = "python")]
pub use task::Worker;
pub use timer::{Throttle, Timer};

pub use crate::solver_log::Activity;

pub use crate::error::{Halt, Stop};
#[cfg(feature = "python")]
pub use workers::encode;
pub use workers::{Engine, Remote, encode_root};

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::basics::tour::is_tour;
use crate::basics::{Entry, Table, lower_minima, reserve, spare};
use crate::error::Fault;
use crate::objective::{Granularity, Valuation};
use crate::params::{Params, SearchParams};
use crate::solver_log::Log;

/// The cost of no tour, and the bound that proves there is none.
pub const UNREACHABLE: i128 = i128::MAX / 4;

/// What the engines have done.
#[derive(Clone, Copy, Debug, Default)]
pub struct Counts {
    pub engine: &'static str,
    pub nodes: u64,
    pub augmentations: u64,
    pub pivots: u64,
}

/// Hears of a search's progress, in the matrix's units, and may stop it.
pub trait Monitor {
    fn on_tour(&mut self, _next: &[u32], _cost: i128) {}

    fn on_bound(&mut self, _bound: i128) {}

    fn poll(&mut self, counts: &Counts) -> Option<Stop>;
}

/// How far above the bound a tour may be for the search to end.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Tolerance {
    /// A share of the tour's cost, below 1.
    pub share: f64,
    /// What to add to a sum of entries to get that cost.
    pub offset: f64,
}

/// The state of one search of one matrix.
pub struct Search<'a> {
    params: &'static Params,
    counts: Counts,
    parallelism: Parallelism<'a>,
    /// `None` for the plain problem.
    problem: Option<Arc<Problem>>,
    /// Of the engine that is running.
    coverage: Coverage,
    log: Option<&'a Log<'a>>,
    /// Tasks that have been given out.
    tasks: u64,
    monitor: &'a mut dyn Monitor,
    tolerance: Tolerance,
    granularity: Granularity,
    best: Option<Vec<u32>>,
    /// The best tour's value, and the sum of its arcs.
    cost: i128,
    arc_sum: i128,
    cutoff: i128,
    bound: i128,
    work: u64,
    next_poll: u64,
    /// The work at which the engine that is running must give way.
    budget_end: u64,
    stop: Option<Stop>,
}

impl<'a> Search<'a> {
    pub fn new(monitor: &'a mut dyn Monitor, tolerance: Tolerance) -> Self {
        Self {
            params: Default::default(),
            counts: Counts::default(),
            parallelism: Parallelism::NONE,
            problem: None,
            coverage: Coverage::RELAXATION,
            log: None,
            tasks: 0,
            monitor,
            tolerance,
            granularity: Granularity::NONE,
            best: None,
            cost: UNREACHABLE,
            arc_sum: UNREACHABLE,
            cutoff: UNREACHABLE,
            bound: 0,
            work: 0,
            next_poll: 0,
            budget_end: u64::MAX,
            stop: None,
        }
    }

    /// Goes on from what earlier searches have counted, and may share its work.
    pub fn resuming(self, counts: Counts, parallelism: Parallelism<'a>) -> Self {
        Self { counts, parallelism, ..self }
    }

    pub fn with_params(self, params: &'static Params) -> Self {
        Self { params, ..self }
    }

    #[inline]
    pub fn params(&self) -> &'static Params {
        self.params
    }

    /// Takes no tour that breaks the problem's constraints, and values tours by its objective.
    pub fn of_problem(self, problem: Option<Arc<Problem>>) -> Self {
        Self { problem, ..self }
    }

    pub fn problem(&self) -> Option<Arc<Problem>> {
        self.problem.clone()
    }

    pub fn counts(&self) -> Counts {
        self.counts
    }

    /// The last engine that is named is the one that the caller hears of.
    pub fn name_engine(&mut self, name: &'static str) {
        self.counts.engine = name;
    }

    #[inline]
    pub fn count_node(&mut self) {
        self.counts.nodes += 1;
    }

    #[inline]
    pub fn count_augmentation(&mut self) {
        self.counts.augmentations += 1;
    }

    #[inline]
    pub fn count_pivot(&mut self) {
        self.counts.pivots += 1;
    }

    /// The successor of each node on the best tour.
    pub fn best(&self) -> Option<&[u32]> {
        self.best.as_deref()
    }

    /// The best tour with the sum of its arcs, for another thread.
    pub fn copy_of_best(&self) -> Option<(Vec<u32>, i128)> {
        self.best.clone().map(|next| (next, self.arc_sum))
    }

    /// The best tour's cost, or `UNREACHABLE`.
    pub fn cost(&self) -> i128 {
        self.cost
    }

    /// Only tours cheaper than this are worth looking for.
    #[inline]
    pub fn cutoff(&self) -> i128 {
        self.cutoff
    }

    pub fn bound(&self) -> i128 {
        self.bound
    }

    /// Whether nothing is left to prove.
    pub fn is_settled(&self) -> bool {
        self.bound >= self.cutoff
    }

    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }

    /// Keeps the tour if it keeps the constraints, and is the best so far.
    pub fn offer(&mut self, next: &[u32], arc_sum: i128) {
        debug_assert!(self.problem.is_some() || is_tour(next));
        if arc_sum >= self.cost {
            return;
        }
        let value =
            self.problem.as_ref().map_or(Some(arc_sum), |problem| problem.value(next, arc_sum));
        if value != Some(arc_sum) {
            self.coverage.note_misjudged(arc_sum);
        }
        let Some(cost) = value.filter(|&value| value < self.cost) else { return };
        debug_assert!(cost >= self.bound, "a tour of {cost} is below the bound {}", self.bound);
        let best = self.best.get_or_insert_default();
        best.clear();
        best.extend_from_slice(next);
        let Tolerance { share, offset } = self.tolerance;
        // The two may cancel, and the allowance must not come from their rounding.
        let rounding = 4.0 * f64::EPSILON * (cost as f64).abs();
        let allowance = ((cost as f64 + offset).abs() - rounding).max(0.0) * share;
        (self.cost, self.arc_sum) = (cost, arc_sum);
        self.lower_cutoff(cost - (allowance as i128).min(cost));
        self.monitor.on_tour(next, cost);
    }

    fn lower_cutoff(&mut self, cutoff: i128) {
        self.cutoff = self.cutoff.min(self.granularity.tighten(cutoff));
    }

    /// From now on, skips the costs that no tour of this table can have.
    pub fn learn_granularity<E: Entry>(&mut self, table: &Table<E>) -> Result<(), Halt> {
        let problem = self.problem();
        self.granularity =
            valuation_of(&problem).granularity(table, &mut |work| self.spend(work))?;
        if self.best.is_some() {
            self.lower_cutoff(self.cutoff);
            self.raise_bound(self.bound);
        }
        Ok(())
    }

    /// No tour that is still of interest has a higher value.
    pub fn highest_value<E: Entry>(&mut self, table: &Table<E>) -> Result<i128, Halt> {
        let problem = self.problem();
        match (&self.best, problem.as_ref().and_then(|problem| problem.fleet.as_ref())) {
            (Some(_), _) => Ok(self.cost),
            (None, Some(tour)) => Ok(tour.fleet.ceiling),
            (None, None) => valuation_of(&problem).ceiling(table, &mut |work| self.spend(work)),
        }
    }

    /// Offers a tour, unless it uses a missing arc.
    pub fn offer_tour<E: Entry>(&mut self, table: &Table<E>, next: &[u32]) {
        if let Some(cost) = table.total(next) {
            self.offer(next, cost);
        }
    }

    /// Records that no tour is cheaper than `bound`, leaving aside those past the cutoff. The
    /// running engine's [`Coverage`] says how far it is believed.
    pub fn raise_bound(&mut self, bound: i128) {
        let bound = self.coverage.trusted(bound).min(self.cutoff);
        let bound = self.granularity.round_up(bound).min(UNREACHABLE);
        if bound > self.bound {
            self.bound = bound;
            if bound < UNREACHABLE {
                self.monitor.on_bound(bound);
            }
        }
    }

    /// Counts work, and says whether to go on.
    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<(), Halt> {
        self.work += work as u64;
        if self.work < self.next_poll { Ok(()) } else { self.poll() }
    }

    #[cold]
    fn poll(&mut self) -> Result<(), Halt> {
        self.check_in()?;
        if self.work >= self.budget_end {
            return Err(Halt::OutOfWork);
        }
        self.next_poll = self.budget_end.min(self.work + SearchParams::WORK_PER_POLL);
        Ok(())
    }

    /// Says whether to go on, while other threads do the work.
    pub fn check_in(&mut self) -> Result<(), Halt> {
        if self.stop.is_none() {
            self.stop = self.monitor.poll(&self.counts);
        }
        self.stop.map_or(Ok(()), |_| {
            self.next_poll = 0;
            Err(Halt::Stopped)
        })
    }

    /// Ends the search if this large allocation has failed.
    pub fn afford<T>(&mut self, allocated: Result<T, Fault>) -> Result<T, Halt> {
        allocated.map_err(|shortage| self.give_up(shortage))
    }

    /// A copy of a table with only some of its arcs.
    pub fn restricted<E: Entry>(
        &mut self,
        table: &Table<E>,
        keeps: impl Fn(u32, u32) -> bool,
    ) -> Result<Table<E>, Halt> {
        let size = table.size();
        let (mut entries, mut minima) =
            (self.afford(reserve(size * size))?, vec![E::MISSING; size]);
        for from in 0..size {
            if (from + 1) * size > SearchParams::WORK_PER_POLL as usize {
                self.check_in()?;
            }
            let kept = |(to, &entry)| if keeps(from as u32, to) { entry } else { E::MISSING };
            entries.extend((0..).zip(table.row(from)).map(kept));
            lower_minima(&entries[from * size..], &mut minima);
        }
        Ok(Table::new(size, entries, minima))
    }

    pub fn give_up(&mut self, shortage: Fault) -> Halt {
        spare::spend(if let Fault::OutOfMemory(bytes) = shortage { bytes } else { 0 });
        (self.stop, self.next_poll) = (Some(Stop::OutOfMemory), 0);
        Halt::Stopped
    }

    /// Ends the search unless so many bytes can be had, for a step that takes them bit by bit.
    pub fn make_room(&mut self, bytes: usize) -> Result<(), Halt> {
        self.afford(spare::has_room(bytes).then_some(()).ok_or(Fault::OutOfMemory(bytes)))
    }

    /// The work counted so far.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// Runs `engine`, halting it after `work`. Returns `None` if that happened.
    pub fn within<T>(
        &mut self,
        work: u64,
        engine: impl FnOnce(&mut Self) -> Result<T, Halt>,
    ) -> Result<Option<T>, Halt> {
        let outer = self.budget_end;
        self.budget_end = outer.min(self.work.saturating_add(work));
        self.next_poll = self.next_poll.min(self.budget_end);
        let outcome = engine(self);
        self.budget_end = outer;
        match outcome {
            Err(Halt::OutOfWork) if self.work < outer => Ok(None),
            outcome => outcome.map(Some),
        }
    }
}

fn valuation_of(problem: &Option<Arc<Problem>>) -> &Valuation {
    problem.as_ref().map_or(&Valuation::ArcSum, |problem| &problem.valuation)
}

/// Lets a search run to its end.
pub struct Unmonitored;

impl Monitor for Unmonitored {
    fn poll(&mut self, _: &Counts) -> Option<Stop> {
        None
    }
}
