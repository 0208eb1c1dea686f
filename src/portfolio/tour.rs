//! A solve for one vehicle.

use super::constrained;
use super::options::Method;
use super::proof::{Call, prove_plain};
use crate::error::Fault;
use crate::model::{Source, Value};
use crate::search::{Observer, Solution};

pub fn solve_tour<V: Value>(
    source: &dyn Source<V>,
    call: Call,
    observer: Observer<V::Total>,
) -> Result<Solution<V::Total>, Fault> {
    let options = call.options;
    if options.method == Method::Pricing {
        return Err(Fault::invalid(
            "method \"pricing\" is for a fleet; use auto, cuts or heuristic",
        ));
    }
    if options.beyond_costs().is_some() {
        return constrained::solve(source, call, observer);
    }
    prove_plain(source, call, observer)
}
