//! A solve under rules, which may take several searches.
//!
//! `posed` is one search, and `priced` reads its answer back from a tariff's units. `best_effort`
//! makes two, `bottleneck` many, `tie_break` looks for less travel, and `explanation` says why
//! there is no tour.

mod best_effort;
mod bottleneck;
mod explanation;
mod posed;
mod priced;
mod shift;
mod tie_break;

use super::options::Method;
use super::proof::{Call, heeding_once};
use crate::constraints::{Given, JobCosts};
use crate::error::Fault;
use crate::model::{Objective, Source, Value};
use crate::search::{Observer, Solution};

pub use best_effort::{best_from, serve_most};
pub use priced::{Reading, in_fitting_unit};

pub fn solve<V: Value>(
    source: &dyn Source<V>,
    call: Call,
    observer: Observer<V::Total>,
) -> Result<Solution<V::Total>, Fault> {
    let options = call.options;
    if matches!(options.method, Method::Paper | Method::Assignment) {
        let (name, refused) = (options.method.name(), options.beyond_costs().unwrap_or_default());
        let refused = if refused == "vehicle" { "limits of a vehicle" } else { refused };
        return Err(Fault::invalid(format!(
            "method {name:?} takes no {refused}; use auto, cuts or heuristic"
        )));
    }
    let observer: Observer<V::Total> = &mut heeding_once(observer);
    match options.given.among_jobs(source.size())? {
        Some((nodes, given)) => solve_stops(&JobCosts::new(source, &nodes), &given, call, observer),
        None => solve_stops(source, &options.given, call, observer),
    }
}

fn solve_stops<V: Value>(
    source: &dyn Source<V>,
    given: &Given,
    call: Call,
    observer: Observer<V::Total>,
) -> Result<Solution<V::Total>, Fault> {
    match call.options.best_effort && source.size() > 1 {
        true => best_effort::solve(source, given, call, observer),
        false => {
            let outcome = best_route(source, given, call, observer);
            let found = outcome
                .map_err(|fault| explanation::explain(source, given, fault, call, observer))?;
            Ok(tie_break::with_less_travel(source, given, found, call, observer))
        }
    }
}

fn best_route<V: Value>(
    source: &dyn Source<V>,
    given: &Given,
    call: Call,
    observer: Observer<V::Total>,
) -> Result<Solution<V::Total>, Fault> {
    match given.objective {
        Objective::Bottleneck => bottleneck::solve(source, given, call, observer),
        _ => posed::solve(source, given, call, observer),
    }
}
