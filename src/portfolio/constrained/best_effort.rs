//! `best_effort`: one search for how many required stops can be served, and one for the best route.

use std::ops::ControlFlow;

use super::explanation::explain;
use super::tie_break::with_less_travel;
use super::{best_route, posed};
use crate::constraints::{Given, Leniency};
use crate::error::{Fault, Stop, counted};
use crate::model::{Source, Value};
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
    let fullest = serve_most(source, &leniency.counting(), call, observer)?;
    let served = leniency.visits(&fullest.tour);
    let lenient = (served < leniency.all).then(|| leniency.visiting(served));
    let given = lenient.as_ref().unwrap_or(given);
    let left_out = counted(leniency.all - served, "required stop");
    call.log.inspect(|log| log.begin_stage(&format!("the best route that leaves out {left_out}")));
    // The caller's own tour keeps its promise if it serves as many.
    let own = options
        .initial_tour
        .as_ref()
        .filter(|tour| !options.is_tour_dated && leniency.visits(tour) >= served);
    let options = &options.starting_from(own.unwrap_or(&fullest.tour));
    let call = Call { options, ..call };
    let mut found = match best_route(source, given, call, observer) {
        Err(Fault::Stopped(_) | Fault::NoTourFound) => {
            let options = &Options { cut_short: Some(Stop::Requested), ..options.clone() };
            best_route(source, given, Call { options, ..call }, &mut |_| ControlFlow::Continue(()))?
        }
        outcome => outcome?,
    };
    let is_fullest =
        fullest.status == Status::Optimal || leniency.visits(&found.tour) == leniency.all;
    if !is_fullest && matches!(found.status, Status::Optimal | Status::WithinGap) {
        found.status = fullest.status;
    }
    found.stats.add_work(&fullest.stats);
    Ok(with_less_travel(source, given, found, call, observer))
}

/// Once it has a tour, it takes only its share of a time limit. The observer hears of no cost.
fn serve_most<V: Value>(
    source: &dyn Source<V>,
    counting: &Given,
    call: Call,
    observer: Observer<V::Total>,
) -> Result<Solution<V::Total>, Fault> {
    call.log.inspect(|log| log.begin_stage("the fewest required stops left out"));
    let options = &Options { maximize: false, gap: 0.0, ..call.options.clone() };
    let share = options.params.portfolio.counting_share;
    let limit = options.time_limit.or(options.time_to_pause);
    let end = limit.map_or(f64::INFINITY, |limit| share * limit.as_secs_f64());
    let (call, mut is_over) = (Call { options, ..call }, false);
    let outcome = posed::solve(source, counting, call, &mut |now| {
        observer(&Progress { nodes: now.nodes, ..Progress::NOTHING.at(now.seconds) })?;
        is_over = now.cost.is_some() && now.seconds > end;
        if is_over { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    let mut fullest = outcome.map_err(|fault| explain(source, counting, fault, call, observer))?;
    if is_over && fullest.status == Status::Stopped {
        fullest.status = Status::TimeLimit;
    }
    Ok(fullest)
}
