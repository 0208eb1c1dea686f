//! Planning for a fleet, as a user of the crate has it.

use std::ops::ControlFlow;

use super::fleet::Setting;
use super::options::Options;
use super::solve::{sink_for, solve_source};
use crate::error::{Error, Fault, Message};
use crate::evaluation::PlanEvaluation;
use crate::model::{Costs, Element, Interrupt, Source, Value};
use crate::objective::{Parts, Route};

use crate::search::{Progress, Solution, Stats, Status};

/// A route for each vehicle that goes, and what is proved about them. Its fields are as those of a
/// [`Solution`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plan<C> {
    /// In the order of their vehicles. One that serves no stop has none.
    pub routes: Vec<Route<C>>,
    /// The stops that the rules let it leave out, and that it does.
    pub skipped: Vec<usize>,
    /// The objective's value.
    pub cost: C,
    /// What that is made of, summed over the routes.
    pub parts: Parts<C>,
    /// No plan is better than this.
    pub bound: C,
    /// The distance from `cost` to `bound`, as a fraction of `cost`.
    pub gap: f64,
    /// Why the search ended.
    pub status: Status,
    /// What the search did.
    pub stats: Stats<C>,
}

impl<C> Plan<C> {
    pub(crate) fn of(
        Solution { routes, skipped, cost, parts, bound, gap, status, stats, .. }: Solution<C>,
    ) -> Self {
        Self { routes, skipped, cost, parts, bound, gap, status, stats }
    }
}

/// Finds the best plan for the [vehicles](Options::vehicles) of the options, or the best that they
/// leave time for. The stops are the nodes that are no vehicle's start or end.
///
/// ```
/// # fn main() -> Result<(), atsp::Error> {
/// use atsp::{Costs, Options, Rules, Vehicle};
///
/// let minutes: [u32; 16] = [
///     0, 1, 5, 2,
///     5, 0, 1, 9,
///     1, 5, 0, 9,
///     2, 9, 9, 0,
/// ];
/// let rules = (1..4).fold(Rules::new(), |rules, stop| rules.delivery(stop, [1.0]));
/// let vans = Vehicle::new().capacity([2.0]).count(2);
/// let plan = atsp::solve_fleet(&Costs::new(&minutes, 4)?, &Options::new().rules(rules).vehicles([vans]))?;
/// assert_eq!((&plan.routes[0].tour, &plan.routes[1].tour, plan.cost), (&vec![0, 1, 2], &vec![0, 3], 7));
/// # Ok(()) }
/// ```
pub fn solve_fleet<T: Element>(
    costs: &Costs<T>,
    options: &Options,
) -> Result<Plan<T::Total>, Error> {
    solve_fleet_with(costs, options, |_| ControlFlow::Continue(()))
}

/// As [`solve_fleet`], with an observer as for [`solve_with`](crate::solve_with()).
pub fn solve_fleet_with<T: Element>(
    costs: &Costs<T>,
    options: &Options,
    mut observer: impl FnMut(&Progress<T::Total>) -> ControlFlow<()>,
) -> Result<Plan<T::Total>, Error> {
    options.for_a_fleet()?;
    Ok(Plan::of(solve_source(costs, options, None, sink_for(options), &mut observer)?))
}

/// Prices a plan of your own, and lists the rules that it breaks. That is no error.
///
/// Each route is the place of its vehicle among the options' and its tour, with or without its
/// ends. Of the options, only those count that pose the problem.
pub fn evaluate_plan<T: Element>(
    costs: &Costs<T>,
    routes: &[(usize, Vec<usize>)],
    options: &Options,
) -> Result<PlanEvaluation<T::Total>, Error> {
    Ok(evaluate_plan_in(costs, routes, options, &mut || Ok(()))?)
}

/// As [`why_skipped`](crate::why_skipped), for each stop that a plan's routes leave out.
pub fn why_unserved<T: Element>(
    costs: &Costs<T>,
    routes: &[(usize, Vec<usize>)],
    options: &Options,
) -> Result<Vec<(usize, String)>, Error> {
    let reasons = why_unserved_in(costs, routes, options, &mut || Ok(()))?;
    Ok(reasons.into_iter().map(|(stop, reason)| (stop, reason.to_string())).collect())
}

pub fn evaluate_plan_in<V: Value>(
    source: &dyn Source<V>,
    routes: &[(usize, Vec<usize>)],
    options: &Options,
    interrupt: Interrupt,
) -> Result<PlanEvaluation<V::Total>, Fault> {
    Setting::with(source, options, |setting| {
        let judge = setting.judge(options.best_effort);
        judge.evaluate(&judge.completed("the plan", routes)?, interrupt)
    })
}

pub fn why_unserved_in<V: Value>(
    source: &dyn Source<V>,
    routes: &[(usize, Vec<usize>)],
    options: &Options,
    interrupt: Interrupt,
) -> Result<Vec<(usize, Message)>, Fault> {
    Setting::with(source, options, |setting| {
        let judge = setting.judge(options.best_effort);
        judge.reasons(&judge.completed("the plan", routes)?, interrupt)
    })
}
