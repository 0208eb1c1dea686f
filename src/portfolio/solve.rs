//! Where a solve begins.

use std::ops::ControlFlow;

use super::fleet;
use super::options::Options;
use super::proof::Call;
use super::report;
use super::tour::solve_tour;
use crate::basics::Stopwatch;
use crate::basics::spare::Spare;
use crate::error::{Error, Fault};
use crate::model::{Costs, Element, Source, Value};
use crate::search::{Keeper, Observer, Progress, Remote, Solution};
use crate::solver_log::{Log, Sink};

/// Finds the best tour, or the best that the options leave time for.
///
/// ```
/// # fn main() -> Result<(), atsp::Error> {
/// use atsp::{Costs, Options};
///
/// let km = [0.0, 2.5, 9.0, 7.0, 0.0, 1.5, f64::INFINITY, 4.0, 0.0];
/// let path = atsp::solve(&Costs::new(&km, 3)?, &Options::new().path(true))?;
/// assert_eq!((path.tour, path.cost), (vec![0, 1, 2], 4.0));
/// # Ok(()) }
/// ```
pub fn solve<T: Element>(costs: &Costs<T>, options: &Options) -> Result<Solution<T::Total>, Error> {
    solve_with(costs, options, |_| ControlFlow::Continue(()))
}

/// As [`solve`], but calls `observer` some 25 times a second and once at the end. It runs on the
/// calling thread, and stops the search by returning `ControlFlow::Break`.
///
/// ```
/// # fn main() -> Result<(), atsp::Error> {
/// use std::ops::ControlFlow;
///
/// let costs = atsp::Costs::new(&[0, 3, 4, 0], 2)?;
/// let mut last_gap = f64::INFINITY;
/// atsp::solve_with(&costs, &atsp::Options::new(), |progress| {
///     last_gap = progress.gap;
///     ControlFlow::Continue(())
/// })?;
/// assert_eq!(last_gap, 0.0);
/// # Ok(()) }
/// ```
pub fn solve_with<T: Element>(
    costs: &Costs<T>,
    options: &Options,
    mut observer: impl FnMut(&Progress<T::Total>) -> ControlFlow<()>,
) -> Result<Solution<T::Total>, Error> {
    Ok(solve_source(costs, &*options.for_a_tour()?, None, sink_for(options), &mut observer)?)
}

/// Where a Rust program's log goes, if it has asked for one.
pub fn sink_for(options: &Options) -> Option<Sink<'static>> {
    options.log.then_some(&|line| log::info!(target: "atsp", "{line}"))
}

pub fn solve_source<V: Value>(
    source: &dyn Source<V>,
    options: &Options,
    remote: Option<&dyn Remote>,
    sink: Option<Sink>,
    observer: Observer<V::Total>,
) -> Result<Solution<V::Total>, Fault> {
    solve_kept(source, options, remote, sink, (None, Stopwatch::start()), observer)
}

/// The same, for a keeper that may pause the search within the observer.
pub fn solve_kept<V: Value>(
    source: &dyn Source<V>,
    options: &Options,
    remote: Option<&dyn Remote>,
    sink: Option<Sink>,
    (keeper, started): (Option<&dyn Keeper>, Stopwatch),
    observer: Observer<V::Total>,
) -> Result<Solution<V::Total>, Fault> {
    let log = sink.map(|sink| Log::new(sink, started));
    let call = Call { options, remote, problem: None, log: log.as_ref(), keeper, started };
    call.log.inspect(|log| report::problem(log, V::any(source), options, remote));
    let outcome = solve_call(source, call, observer);
    call.log.inspect(|log| report::ending(log, options, &outcome));
    outcome
}

fn solve_call<V: Value>(
    source: &dyn Source<V>,
    call: Call,
    observer: Observer<V::Total>,
) -> Result<Solution<V::Total>, Fault> {
    let _spare = Spare::for_nodes(source.size())?;
    match call.options.vehicles {
        Some(_) => fleet::solve(source, call, observer),
        None => solve_tour(source, call, observer),
    }
}
