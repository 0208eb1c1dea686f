//! One search, which ends as soon as a tour meets what was proved before it.

use std::ops::ControlFlow;

use super::floor::Floor;
use super::posed::SharedCosts;
use crate::basics::Stopwatch;
use crate::error::Fault;
use crate::model::Value;
use crate::portfolio::{Options, solve_kept};
use crate::search::{Keeper, Observer, Progress, Remote, Solution};
use crate::solver_log::Sink;

pub type Outcome<C> = Result<Solution<C>, Fault>;

#[derive(Clone)]
pub struct Attempt<V: Value> {
    pub costs: SharedCosts<V>,
    pub options: Options,
    pub floor: Option<Floor<V::Total>>,
}

impl<V: Value> Attempt<V> {
    pub fn run(
        &self,
        remote: Option<&dyn Remote>,
        sink: Option<Sink>,
        keeping: (Option<&dyn Keeper>, Stopwatch),
        observer: Observer<V::Total>,
    ) -> Outcome<V::Total> {
        let search = |observer: Observer<V::Total>| {
            solve_kept(&*self.costs, &self.options, remote, sink, keeping, observer)
        };
        let Some(floor) = self.floor else { return search(observer) };
        let mut is_met = false;
        let mut found = search(&mut |now: &Progress<V::Total>| {
            observer(&floor.raise(*now))?;
            is_met = now.cost.is_some_and(|cost| floor.proves(cost));
            if is_met { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        // A tariff may have understated the cost.
        if is_met && !floor.proves(found.cost) {
            found = search(&mut |now| observer(&floor.raise(*now)))?;
        }
        floor.apply(&mut found);
        Ok(found)
    }
}
