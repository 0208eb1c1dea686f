//! `best_effort`: one search for how many required stops can be served, and one for the best route.

use std::ops::ControlFlow;

use super::explanation::explain;
use super::tie_break::with_less_travel;
use super::{best_route, posed};
use crate::constraints::{Given, Leniency};
use crate::error::{Fault, Stop, counted};
use crate::model::{Source, Total, Value};
use crate::portfolio::options::Options;
use crate::portfolio::proof::Call;
use crate::search::{Observer, Progress, Solution, Status};

pub fn solve<V: Value>(
    source: &dyn Source<V>,
    given: &Given,
    call: Call,
    observer: Observer<V::Total>,
) -> Result<Solution<V::Total>, Fault> {
    let (options, stops) = (call.options, source.size());
    let route = options.route(stops)?;
    given.validate(stops, route, options.maximize)?;
    let leniency = Leniency::new(given, stops, route);
    let counting = leniency.counting();
    let fullest = serve_most(call, observer, |call, observer| {
        posed::solve(source, &counting, call, observer)
    });
    let fullest = fullest.map_err(|fault| {
        let options = &Options { maximize: false, gap: 0.0, ..options.clone() };
        explain(source, &counting, fault, Call { options, ..call }, observer)
    })?;
    let served = leniency.visits(&fullest.tour);
    let lenient = (served < leniency.all).then(|| leniency.visiting(served));
    let given = lenient.as_ref().unwrap_or(given);
    let left_out = counted(leniency.all - served, "required stop");
    call.log.inspect(|log| log.begin_stage(&format!("the best route that leaves out {left_out}")));
    let is_as_full =
        options.initial_tour.as_ref().is_some_and(|own| leniency.visits(own) >= served);
    let search =
        |call: Call, observer: Observer<V::Total>| best_route(source, given, call, observer);
    let found = best_from(fullest, is_as_full, call, observer, search, |tour| {
        leniency.visits(tour) == leniency.all
    })?;
    Ok(with_less_travel(source, given, found, call, observer))
}

/// The first search. Once it has a tour, it takes only its share of a time limit. The observer hears
/// of no cost.
pub fn serve_most<C: Total>(
    call: Call,
    observer: Observer<C>,
    search: impl FnOnce(Call, Observer<C>) -> Result<Solution<C>, Fault>,
) -> Result<Solution<C>, Fault> {
    call.log.inspect(|log| log.begin_stage("the fewest required stops left out"));
    let options = &Options { maximize: false, gap: 0.0, ..call.options.clone() };
    let share = options.params.portfolio.counting_share;
    let limit = options.time_limit.or(options.time_to_pause);
    let (end, mut is_over) =
        (limit.map_or(f64::INFINITY, |limit| share * limit.as_secs_f64()), false);
    let mut fullest = search(Call { options, ..call }, &mut |now| {
        observer(&Progress { nodes: now.nodes, ..Progress::NOTHING.at(now.seconds) })?;
        is_over = now.cost.is_some() && now.seconds > end;
        if is_over { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })?;
    if is_over && fullest.status == Status::Stopped {
        fullest.status = Status::TimeLimit;
    }
    Ok(fullest)
}

/// The second search. It starts from the caller's own tour if that `is_as_full`, which so keeps its
/// promise.
pub fn best_from<C: Total>(
    fullest: Solution<C>,
    is_as_full: bool,
    call: Call,
    observer: Observer<C>,
    search: impl Fn(Call, Observer<C>) -> Result<Solution<C>, Fault>,
    serves_all: impl Fn(&[usize]) -> bool,
) -> Result<Solution<C>, Fault> {
    let own =
        call.options.initial_tour.as_ref().filter(|_| is_as_full && !call.options.is_tour_dated);
    let options = &call.options.starting_from(own.unwrap_or(&fullest.tour));
    let mut found = match search(Call { options, ..call }, observer) {
        Err(Fault::Stopped(_) | Fault::NoTourFound) => {
            let options = &Options { cut_short: Some(Stop::Requested), ..options.clone() };
            search(Call { options, ..call }, &mut |_| ControlFlow::Continue(()))?
        }
        outcome => outcome?,
    };
    let is_fullest = fullest.status == Status::Optimal || serves_all(&found.tour);
    if !is_fullest && matches!(found.status, Status::Optimal | Status::WithinGap) {
        found.status = fullest.status;
    }
    found.stats.add_work(&fullest.stats);
    Ok(found)
}
