//! A paused search's best tour, as a solution.

use std::ops::ControlFlow;
use std::time::Duration;

use super::attempt::{Attempt, Outcome};
use super::floor::Floor;
use super::running::Standing;
use crate::error::{Fault, Stop};
use crate::model::Value;
use crate::portfolio::{Options, solve_source};
use crate::search::{Counts, Progress, Solution, Stats, Status};

pub fn solution_at<V: Value>(
    Standing { progress, tour, counts }: Standing<V::Total>,
    stop: Stop,
    mut history: Vec<Progress<V::Total>>,
    earlier: Option<&Solution<V::Total>>,
    attempt: &Attempt<V>,
) -> Outcome<V::Total> {
    let status = if stop == Stop::TimeLimit { Status::TimeLimit } else { Status::Stopped };
    let Counts { engine, nodes, augmentations, pivots } = counts;
    history.push(progress);
    let stats = Stats { engine, nodes, augmentations, pivots, seconds: 0.0, history };
    let is_plain = attempt.options.beyond_costs().is_none();
    let mut solution = match (tour, progress.cost.zip(progress.bound), earlier) {
        (Some(tour), Some((cost, bound)), _) if is_plain => {
            return Ok(Solution::new(tour, (cost, bound, progress.gap), status, stats));
        }
        (None, _, Some(earlier)) => earlier.clone(),
        (None, _, None) if stop != Stop::TimeLimit => return Err(Fault::NoTourFound),
        (tour, ..) => without_search(tour, attempt)?,
    };
    if solution.status != Status::Optimal {
        solution.status = status;
    }
    solution.stats = stats;
    let maximize = attempt.options.maximize;
    Floor { bound: progress.bound.unwrap_or(solution.bound), optimum: None, maximize }
        .apply(&mut solution);
    Ok(solution)
}

/// What a tour comes to. Without one, what a solve gives that has no time at all.
fn without_search<V: Value>(tour: Option<Vec<usize>>, attempt: &Attempt<V>) -> Outcome<V::Total> {
    let options = match tour {
        Some(tour) => {
            Options { cut_short: Some(Stop::Requested), ..attempt.options.starting_from(&tour) }
        }
        None => attempt.options.clone(),
    };
    let options = Options { time_limit: Some(Duration::ZERO), warm_start: None, ..options };
    solve_source(&*attempt.costs, &options, None, None, &mut |_| ControlFlow::Continue(()))
}
