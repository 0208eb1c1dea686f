//! A solve for several vehicles.
//!
//! `posed` is one search, with its `engines` and its `incumbent`. `best_effort` makes two, `alone`
//! hands a fleet of one to the engines for a tour, and `explanation` says why there is no plan.
//! The answer travels as a `Solution` whose tour is a `listing` of the routes, so that all which
//! reports on a search or pauses it serves both.

mod alone;
mod annealing;
mod best_effort;
mod engines;
mod explanation;
mod incumbent;
mod initial_plan;
mod posed;

mod setting;
mod watch;

use super::options::Method;
use super::proof::{Call, heeding_once};
use crate::error::Fault;
use crate::model::{Source, Value};
use crate::search::{Observer, Solution};

pub use setting::{Setting, given_fleet};

pub fn solve<V: Value>(
    source: &dyn Source<V>,
    call: Call,
    observer: Observer<V::Total>,
) -> Result<Solution<V::Total>, Fault> {
    let options = call.options;
    if matches!(options.method, Method::Paper | Method::Assignment) {
        let name = options.method.name();
        return Err(Fault::invalid(format!(
            "method {name:?} takes no fleet; use auto, cuts, pricing or heuristic"
        )));
    }
    let observer: Observer<V::Total> = &mut heeding_once(observer);
    Setting::with(source, options, |setting| {
        call.log.inspect(|log| log.say("Fleet", &setting.given.summary()));
        if let Some(found) = alone::solve(setting, call, observer).transpose() {
            return found;
        }
        let outcome = match options.best_effort {
            true => best_effort::solve(setting, call, observer),
            false => posed::solve(setting, 0, call, observer),
        };
        outcome.map_err(|fault| explanation::explain(setting, fault, call, observer))
    })
}
