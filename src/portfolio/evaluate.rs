//! Where the judging of a given tour begins.

use super::options::Options;
use crate::constraints::{Given, JobCosts, Leniency};
use crate::error::{Error, Fault, Message};
use crate::evaluation::{Evaluation, Judge, stood_in_by};
use crate::model::{Costs, Element, Interrupt, Route, Source, Value, distinct_stops};

/// Prices a tour of your own, and lists the rules that it breaks. That is no error.
///
/// Of the options, only those count that pose the problem. A closed tour may begin anywhere, and a
/// start or an end that the tour lacks is added.
///
/// ```
/// # fn main() -> Result<(), atsp::Error> {
/// use atsp::{Costs, Options, Rules};
///
/// let minutes: [u32; 9] = [0, 1, 5, 5, 0, 1, 1, 5, 0];
/// let options = Options::new().rules(Rules::new().window(1, 0.0, 4.0));
/// let mine = atsp::evaluate(&Costs::new(&minutes, 3)?, &[0, 2, 1], &options)?;
/// assert_eq!(mine.cost, Some(15));
/// assert_eq!((mine.violations[0].rule, mine.violations[0].amount), ("windows", 6.0));
/// # Ok(()) }
/// ```
pub fn evaluate<T: Element>(
    costs: &Costs<T>,
    tour: &[usize],
    options: &Options,
) -> Result<Evaluation<T::Total>, Error> {
    Ok(evaluate_source(costs, tour, &*options.for_a_tour()?, &mut || Ok(()))?)
}

/// For each stop that a solution's tour leaves out, a sentence that is true of that tour: it cannot
/// be served even alone, it fits nowhere, or it would add so much.
pub fn why_skipped<T: Element>(
    costs: &Costs<T>,
    tour: &[usize],
    options: &Options,
) -> Result<Vec<(usize, String)>, Error> {
    let reasons = why_skipped_in(costs, tour, &*options.for_a_tour()?, &mut || Ok(()))?;
    Ok(reasons.into_iter().map(|(stop, reason)| (stop, reason.to_string())).collect())
}

pub fn evaluate_source<V: Value>(
    source: &dyn Source<V>,
    tour: &[usize],
    options: &Options,
    interrupt: Interrupt,
) -> Result<Evaluation<V::Total>, Fault> {
    with_tour(source, tour, options, |Posed { costs, given, route, tour, skipped }| {
        let given = &if options.best_effort {
            Leniency::new(given, costs.size(), route).visiting(0)
        } else {
            given.clone()
        };
        let judge = Judge::new((given, options.maximize), costs, route, interrupt)?;
        let account = judge.has_arcs_of(&tour).then(|| judge.account(&tour)).transpose()?;
        let (cost, parts) = account.as_ref().map(|account| (account.cost, account.parts)).unzip();
        let (loads, timetable) =
            account.map(|account| (account.loads, account.timetable)).unwrap_or_default();
        let times = |table: &_| given.visits_and_breaks(table, &tour);
        let (schedule, breaks) = timetable.as_ref().map(times).unwrap_or_default();
        let violations = judge.violations(&tour).into_iter().map(Into::into).collect();
        Ok(Evaluation {
            tour,
            skipped,
            cost,
            parts,
            schedule,
            breaks,
            loads,
            violations,
            timetable,
        })
    })
}

pub fn why_skipped_in<V: Value>(
    source: &dyn Source<V>,
    tour: &[usize],
    options: &Options,
    interrupt: Interrupt,
) -> Result<Vec<(usize, Message)>, Fault> {
    with_tour(source, tour, options, |Posed { costs, given, route, tour, skipped }| {
        let lenient =
            options.best_effort.then(|| Leniency::new(given, costs.size(), route).visiting(0));
        let judge = Judge::new(
            (lenient.as_ref().unwrap_or(given), options.maximize),
            costs,
            route,
            interrupt,
        )?;
        if !judge.accepts(&tour) {
            return Err(Fault::invalid("the tour breaks a rule; evaluate says which"));
        }
        let reason = |stop: usize| {
            interrupt()?;
            let reason = match given.stands_in_for(stop, &tour) {
                Some(other) => stood_in_by(other),
                None => judge.reason(&tour, stop, &|stop| given.penalty_of(stop))?,
            };
            Ok((stop, reason))
        };
        skipped.into_iter().map(reason).collect()
    })
}

struct Posed<'a, V> {
    costs: &'a dyn Source<V>,
    given: &'a Given,
    route: Route,
    tour: Vec<usize>,
    skipped: Vec<usize>,
}

/// Checks the problem and the tour, and gives the tour its ends.
fn with_tour<V: Value, T>(
    source: &dyn Source<V>,
    tour: &[usize],
    options: &Options,
    judge: impl FnOnce(Posed<V>) -> Result<T, Fault>,
) -> Result<T, Fault> {
    let jobs = options.given.among_jobs(source.size())?;
    let between_jobs = jobs.as_ref().map(|jobs| JobCosts::new(source, &jobs.0));
    let costs = between_jobs.as_ref().map_or(source, |costs| costs);
    let (given, stops) = (jobs.as_ref().map_or(&options.given, |jobs| &jobs.1), costs.size());
    let mut route = options.route(stops)?;
    given.validate(stops, route, options.maximize)?;
    let mut tour = route.with_ends(distinct_stops("the tour", tour, stops, !route.is_path())?);
    if let Route::Tour(start) = route {
        let is_free =
            options.start.is_none() && !options.best_effort && given.may_lack_start(stops);
        match tour.iter().position(|&stop| stop == start) {
            Some(at) => tour.rotate_left(at),
            None if is_free && !tour.is_empty() => route = Route::Tour(tour[0]),
            None => tour.insert(0, start),
        }
    }
    if tour.is_empty() || stops == 0 {
        return Err(Fault::invalid("the tour has no stop"));
    }
    let mut is_visited = vec![false; stops];
    tour.iter().for_each(|&stop| is_visited[stop] = true);
    let skipped = (0..stops).filter(|&stop| !is_visited[stop]).collect();
    judge(Posed { costs, given, route, tour, skipped })
}
