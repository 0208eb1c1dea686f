//! The lines of the log that open and close a solve.

use super::options::Options;
use crate::basics::Matrix;
use crate::constraints::Constraints;
use crate::error::{Fault, Stop, counted};
use crate::model::{AnySource, Objective, Route, Total};
use crate::search::{Remote, Solution, Status};
use crate::solver_log::Log;

pub fn problem(log: &Log, costs: AnySource, options: &Options, remote: Option<&dyn Remote>) {
    // Options that are not valid are about to be refused.
    let Ok(route) = options.route(costs.size()) else { return };
    let mut threads = options.threads;
    let workers = match remote {
        Some(remote) => counted(remote.workers(), "remote worker"),
        None => counted(threads.count(), "thread"),
    };
    let mut settings = vec![format!("method {}", options.method.name()), workers];
    settings
        .extend(options.time_limit.map(|limit| format!("time limit {:.3} s", limit.as_secs_f64())));
    settings.extend((options.gap > 0.0).then(|| format!("gap {}", options.gap)));
    let version = env!("CARGO_PKG_VERSION");
    log.say("Solver", &format!("atsp {version}, {}, seed {}", settings.join(", "), options.seed));
    let route = match route {
        _ if options.vehicles.is_some() => "plan",
        Route::Tour(_) | Route::Cycle => "closed tour",
        Route::From(_) => "path from a given start",
        Route::To(_) => "path to a given end",
        Route::Between(..) => "path between given ends",
        Route::Free => "path with free ends",
    };
    let best = if options.maximize { "dearest" } else { "cheapest" };
    let numbers = if matches!(costs, AnySource::Whole(_)) { "integer" } else { "float" };
    let stops = counted(costs.size(), if options.vehicles.is_some() { "node" } else { "stop" });
    log.say("Problem", &format!("the {best} {route}, {stops}, {numbers} costs"));
    let summary = options.given.summary();
    if !summary.is_empty() {
        log.say("Rules", &summary);
    }
    if options.given.objective != Objective::Cost || options.best_effort {
        let effort = if options.best_effort { ", with best effort" } else { "" };
        log.say("Aim", &format!("the least {}{effort}", options.given.objective.name()));
    }
}

pub fn presolve(log: &Log, constraints: &Constraints) {
    let (domain, stops) = (&constraints.domain, constraints.stops() as u32);
    let count = |test: &dyn Fn(u32) -> bool| (0..stops).filter(|&stop| test(stop)).count();
    let required = count(&|stop| domain.presence.is_certain(stop));
    let excluded = count(&|stop| domain.presence.is_excluded(stop));
    let arcs: usize = (0..stops).map(|from| count(&|to| domain.usable.has(from, to))).sum();
    log.say(
        "Presolve",
        &format!(
            "{} required and {excluded} ruled out, {} in a known order, {arcs} of {} arcs left",
            counted(required, "stop"),
            counted(domain.order.pairs(), "pair"),
            stops * (stops - 1),
        ),
    );
}

/// `is_refitted` says that an earlier matrix was too coarse to prove its tour.
pub fn matrix(log: &Log, matrix: &Matrix, is_refitted: bool) {
    let bits = match matrix {
        Matrix::Narrow(_) => 32,
        Matrix::Wide(_) => 64,
        Matrix::Huge(_) => 128,
    };
    let again = if is_refitted { " again, to fit the best tour" } else { "" };
    log.say("Presolve", &format!("costs reduced and stored as {bits}-bit integers{again}"));
}

pub fn ending<C: Total>(log: &Log, options: &Options, outcome: &Result<Solution<C>, Fault>) {
    if !matches!(outcome, Err(Fault::Invalid(_) | Fault::BadCost { .. })) {
        log.show_totals();
        verdict(log, options, outcome);
    }
}

pub fn verdict<C: Total>(log: &Log, options: &Options, outcome: &Result<Solution<C>, Fault>) {
    let aim = if options.vehicles.is_some() { "plan" } else { "tour" };
    let stop = log.stop().map(|stop| match stop {
        Stop::TimeLimit => "the time limit was reached",
        Stop::Requested | Stop::NoLongerNeeded => "the caller asked for it",
        Stop::OutOfMemory => "memory ran out",
        Stop::WorkerFailed => "a remote worker failed",
        Stop::Contradiction => "the solver caught a fault of its own",
    });
    let reason = match outcome {
        Err(Fault::Infeasible(_) | Fault::Conflict(_)) => {
            &format!("it is proved that no {aim} exists")
        }
        Err(Fault::OutOfMemory(_)) | Ok(Solution { ran_out_of_memory: true, .. }) => {
            "memory ran out"
        }
        Err(Fault::Internal(_)) => "the solver caught a fault of its own",
        Ok(Solution { status: Status::Optimal, .. }) => &format!("the {aim} is proved optimal"),
        Ok(Solution { status: Status::WithinGap, .. }) => {
            &format!("the {aim} is proved within the gap")
        }
        Ok(Solution { status: Status::Stopped, .. }) | Err(Fault::Stopped(_)) => {
            stop.unwrap_or("the caller asked for it")
        }
        _ => stop.unwrap_or("the search ended without a proof"),
    };
    match outcome {
        Ok(Solution { cost, bound, gap, stats, .. }) => {
            let (nodes, paths, pivots) = (stats.nodes, stats.augmentations, stats.pivots);
            log.say("Work", &format!("{nodes} nodes, {paths} augmenting paths, {pivots} pivots"));
            let [cost, bound] = [cost, bound].map(|total| total.amount().brief());
            log.say("Result", &format!("cost {cost}, bound {bound}, gap {:.2}%", 100.0 * gap));
        }
        Err(_) => log.say("Result", &format!("no {aim}")),
    }
    log.say("Stopped", reason);
}
