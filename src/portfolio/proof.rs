//! Costs to a matrix, the engines, and a verdict; again with a finer matrix if that is no proof.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

use super::engines::search_matrix;
use super::options::Options;
use super::report;
use crate::basics::tour::successors;
use crate::basics::{Entry, Matrix, Stopwatch, Table, spare, with_table};
use crate::constraints::Constraints;
use crate::engines::local_search::insert_missing;
use crate::error::{Fault, Obstacle, message};
use crate::model::{Closed, Interrupt, Scale, Source, Total, Value, find_obstacle, gap};
use crate::search::{
    Incumbent, Keeper, Observer, Parallelism, Problem, Progress, Remote, Search, Solution, Status,
    Stop, Timer, Tolerance,
};
use crate::solver_log::{Activity, Log};

/// A tour that is out of date is mended for this long, even past the time limit.
const GRACE: Duration = Duration::from_millis(200);

/// All of a solve but its costs.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub options: &'a Options,
    pub remote: Option<&'a dyn Remote>,
    pub problem: Option<&'a Arc<Problem>>,
    pub log: Option<&'a Log<'a>>,
    pub keeper: Option<&'a dyn Keeper>,
    pub started: Stopwatch<'a>,
}

impl<'a> Call<'a> {
    fn constraints(self) -> Option<&'a Constraints> {
        self.problem.map(|problem| &problem.constraints)
    }
}

/// Once the observer has asked to stop, it is not asked again, and every later search stops.
pub fn heeding_once<C>(observer: Observer<C>) -> impl FnMut(&Progress<C>) -> ControlFlow<()> {
    let mut verdict = ControlFlow::Continue(());
    move |progress| {
        verdict?;
        verdict = observer(progress);
        verdict
    }
}

/// The best route, whatever rules and objective the options have.
pub fn prove_plain<V: Value>(
    source: &dyn Source<V>,
    call: Call,
    observer: Observer<V::Total>,
) -> Result<Solution<V::Total>, Fault> {
    let options = call.options;
    let route = options.route(source.size())?;
    let closed = Closed::new(source, route, options.maximize)?;
    let cycle_of = |order: Vec<usize>| closed.cycle_of(&order, options.is_tour_dated);
    let initial = options.initial_order(route).map(cycle_of).transpose()?;
    if closed.nodes() < 2 {
        return Ok(Solution::without_arcs(closed.nodes(), V::Total::ZERO, observer));
    }
    prove(&closed, initial, call, observer)
}

/// `initial` is the cycle of a tour to start from.
pub fn prove<V: Value>(
    closed: &Closed<V>,
    initial: Option<Vec<u32>>,
    call: Call,
    observer: Observer<V::Total>,
) -> Result<Solution<V::Total>, Fault> {
    let time_limit = call.options.time_limit.unwrap_or(Duration::MAX);
    let mut incumbent = Incumbent::new(closed, observer, call.started, time_limit)
        .of_problem(call.problem.map(Arc::as_ref))
        .kept_by(call.keeper)
        .logging(call.log);
    let (status, shortage) = match search_until_proved(closed, initial, call, &mut incumbent) {
        Err(Fault::Stopped(_) | Fault::NoTourFound) => (Status::Stopped, None),
        Err(shortage @ Fault::OutOfMemory(_)) => (Status::Unproven, Some(shortage)),
        outcome => (outcome?, None),
    };
    let ran_out_of_memory = shortage.is_some();
    let solution = incumbent.finish(status).ok_or(shortage.unwrap_or(Fault::NoTourFound))?;
    Ok(Solution { ran_out_of_memory, ..solution })
}

/// One matrix nearly always suffices. If its caps or its rounding spoil the proof, the next is
/// fitted to the tour that was found.
fn search_until_proved<V: Value>(
    closed: &Closed<V>,
    mut initial: Option<Vec<u32>>,
    call: Call,
    incumbent: &mut Incumbent<V>,
) -> Result<Status, Fault> {
    let (options, constraints) = (call.options, call.constraints());
    let mut gap = options.gap;
    loop {
        call.log.inspect(|log| _ = log.switch_to(Activity::Presolve));
        let known = incumbent.best().map(<[u32]>::to_vec);
        let mut interrupt = || {
            if incumbent.is_stop_requested() {
                Err(Fault::Stopped(Stop::Requested))
            } else {
                spare::check()
            }
        };
        let (mut matrix, scale) =
            V::to_matrix(closed, known.as_deref(), options.threads, &mut interrupt)?;
        let first_tour =
            |cycle| with_table!(&matrix, table => first_tour(table, cycle, call, &mut interrupt));
        let first_tour = initial.take().map(first_tour).transpose()?.flatten();
        call.log.inspect(|log| report::matrix(log, &matrix, known.is_some()));
        let stops = constraints.map_or(closed.nodes(), Constraints::stops);
        if !constraints.is_some_and(|constraints| constraints.domain.has_choices())
            && let Some(obstacle) =
                with_table!(&matrix, table => find_obstacle(table, stops, &mut interrupt))?
        {
            return Err(Fault::Infeasible(obstacle));
        }
        let [loose, strict] = [gap, 0.0].map(|gap| tolerance(&scale, gap));
        let tolerance = match incumbent.rescale(scale) {
            true => loose,
            // A gap in the matrix need not be one in the caller's costs. An optimum is.
            false if std::mem::take(&mut gap) > 0.0 => strict,
            false => return Ok(Status::Unproven),
        };
        let known = known.or(first_tour);
        let (stop, is_settled) = search_once(&mut matrix, known, tolerance, call, incumbent);
        call.log.zip(stop).inspect(|(log, stop)| log.note_stop(*stop));
        match (incumbent.proof(options.gap)?, stop) {
            (Some(status), _) => return Ok(status),
            (None, Some(Stop::TimeLimit)) => return Ok(Status::TimeLimit),
            (None, Some(Stop::OutOfMemory)) => return Err(shortage()),
            (None, Some(_)) => return Ok(Status::Stopped),
            // A thread may have noticed it first.
            (None, None) if !is_settled && spare::check().is_err() => return Err(shortage()),
            (None, None) if !is_settled && incumbent.best().is_none() => {
                return Err(Fault::NoTourFound);
            }
            (None, None) if !is_settled => return Ok(Status::Unproven),
            (None, None) if incumbent.best().is_none() => {
                return Err(Fault::Infeasible(Obstacle::Exhausted));
            }
            (None, None) => {}
        }
    }
}

fn shortage() -> Fault {
    spare::check().err().unwrap_or(Fault::OutOfMemory(0))
}

/// Leaves room for rounding, so that the incumbent confirms the result.
fn tolerance<V: Value>(scale: &impl Scale<V>, gap: f64) -> Tolerance {
    let rounding = scale.precision().unwrap_or(0.0) / 2.0;
    let wanted = gap::allowed_share(gap);
    Tolerance { share: (wanted - rounding).max(scale.slack()), offset: scale.offset() }
}

/// Returns what cut the search short, if anything, and whether it left nothing to prove.
fn search_once<V: Value>(
    matrix: &mut Matrix,
    known: Option<Vec<u32>>,
    tolerance: Tolerance,
    call: Call,
    incumbent: &mut Incumbent<V>,
) -> (Option<Stop>, bool) {
    let Call { options, remote, problem, .. } = call;
    let (counts, parallelism) =
        (incumbent.counts(), Parallelism { threads: options.threads, remote });
    let mut search = Search::new(incumbent, tolerance)
        .with_params(options.params)
        .resuming(counts, parallelism)
        .of_problem(problem.cloned())
        .logging(call.log);
    match (options.cut_short, &known) {
        (Some(_), Some(next)) => with_table!(&*matrix, table => search.offer_tour(table, next)),
        _ => search_matrix(matrix, known.as_deref(), options, &mut search),
    }
    let (counts, bound) = (search.counts(), search.bound());
    let ending = (options.cut_short.or(search.stop()), search.is_settled());
    incumbent.take_counts(counts);
    if let Some(units) =
        incumbent.best().and_then(|next| with_table!(&*matrix, table => table.total(next)))
    {
        incumbent.settle(units, bound);
    }
    ending
}

/// The successors on the caller's tour. Unless that is out of date, a missing arc is an error.
fn first_tour<E: Entry>(
    table: &Table<E>,
    cycle: Vec<u32>,
    call: Call,
    interrupt: Interrupt,
) -> Result<Option<Vec<u32>>, Fault> {
    let constraints = call.constraints();
    if call.options.is_tour_dated {
        let (began, limit) = (Stopwatch::start(), call.options.time_limit);
        let is_late = || Timer::is_late(call.started, limit) && Timer::is_late(began, Some(GRACE));
        let mut hurry =
            || if is_late() { Err(Fault::Stopped(Stop::TimeLimit)) } else { interrupt() };
        return insert_missing(table, constraints, cycle, &mut hurry).map(Some).or_else(|_| {
            interrupt()?;
            Ok(None)
        });
    }
    let next =
        constraints.map_or_else(|| successors(&cycle), |known| known.domain.successors(&cycle));
    match next.iter().enumerate().find(|&(from, &to)| table.row(from)[to as usize] == E::MISSING) {
        None => Ok(Some(next)),
        Some((from, &to)) => Err(Fault::Invalid(message!(
            "initial_tour goes from {node} to {node}, where there is no arc"; from, to
        ))),
    }
}
