//! Seeded mixes of all the rules, under each engine, against enumeration.

use std::ops::ControlFlow;

use atsp::{Costs, Element, Error, Method, Options, Plan, Status};
use fastrand::Rng;

use super::case::Fleet;
use super::tunings::*;
use crate::common::seeds;

/// Where arcs say next to nothing of a plan's value, branch and cut tries the plans one by one. So
/// it is stopped after so many nodes.
const MOST_CUT_NODES: u64 = 300;

/// So many in every run, and a hundred times as many in `make soak`.
fn many(count: u64) -> std::ops::Range<u64> {
    0..count.max(seeds(count).end * seeds(count).end / count)
}

fn fleet_of(seed: u64) -> Fleet {
    let mut random = Rng::with_seed(seed);
    let size = [3, 4, 5, 6, 6, 7, 7][random.usize(..7)];
    Fleet::random(&mut random, size)
}

pub fn tours_of<C>(plan: &Plan<C>) -> Vec<(usize, Vec<usize>)> {
    plan.routes.iter().map(|route| (route.vehicle, route.tour.clone())).collect()
}

fn solved<T: Element>(
    fleet: &Fleet,
    entries: &[T],
    options: &Options,
    most_nodes: u64,
) -> Result<Plan<T::Total>, Error> {
    let costs = Costs::new(entries, fleet.common.size)?.without(&fleet.common.missing)?;
    solved_within(&costs, options, most_nodes)
}

/// It is stopped some time after so many nodes.
pub fn solved_within<T: Element>(
    costs: &Costs<T>,
    options: &Options,
    most_nodes: u64,
) -> Result<Plan<T::Total>, Error> {
    atsp::solve_fleet_with(costs, options, |now| match now.nodes > most_nodes {
        true => ControlFlow::Break(()),
        false => ControlFlow::Continue(()),
    })
}

/// Returns whether it was stopped. Its plan and its bound must then still be true.
fn check<C: Copy + std::fmt::Debug>(
    (fleet, best): (&Fleet, Option<(usize, i64)>),
    outcome: Result<Plan<C>, Error>,
    in_units: impl Fn(C) -> f64,
    name: &str,
) -> bool {
    let plan = match outcome {
        Err(Error::Infeasible(_) | Error::Conflict(_)) if best.is_none() => return false,
        Err(Error::NoTourFound) => return true,
        outcome => outcome.unwrap_or_else(|error| {
            panic!("{name}: {error}, but the best is {best:?} in {fleet:?}")
        }),
    };
    let (worth, is_stopped) = (fleet.worth(&tours_of(&plan)), plan.status == Status::Stopped);
    let is_right = worth.zip(best).is_some_and(|(worth, best)| {
        let above_best = in_units(plan.bound) - best.1 as f64;
        // Rounding leaves a gap at a cost of 0, however small it is.
        let is_proved = plan.status == Status::Optimal || best.1 == 0;
        (in_units(plan.cost) - worth.1 as f64).abs() < 1e-6
            && match is_stopped {
                true => above_best < 1e-6 || worth.0 > best.0,
                false => is_proved && worth == best && above_best.abs() < 1e-6,
            }
    });
    let found = (tours_of(&plan), worth, plan.cost, plan.bound, plan.status);
    assert!(is_right, "{name}: {found:?}, but the best is {best:?} in {fleet:?}");
    is_stopped
}

#[test]
fn each_engine_agrees_with_enumeration() {
    let (mut feasible, mut stopped) = (0, 0);
    for seed in many(500) {
        let fleet = fleet_of(seed);
        let (best, options) =
            (fleet.best(), fleet.options(|number| number as f64, true).seed(seed));
        let pricing = || options.clone().method(Method::Pricing);
        let tunings = [&WITHOUT_POOL, &BARE_TREE, &LATE_POOL, &FROM_A_PLAN];
        let retuned = match seed % 5 {
            4 => ("pricing, and then cuts", pricing().params(&LITTLE_ROOM), MOST_CUT_NODES),
            at => ("retuned pricing", pricing().params(tunings[at as usize]), u64::MAX),
        };
        let engines = [
            ("auto", options.clone(), u64::MAX),
            (
                "cuts",
                options
                    .clone()
                    .method(Method::Cuts)
                    .params([&UNAIDED, &FROM_A_PLAN][seed as usize % 2]),
                MOST_CUT_NODES,
            ),
            ("pricing", pricing().params(&UNAIDED), u64::MAX),
            retuned,
        ];
        for (name, options, most_nodes) in engines {
            let outcome = solved(&fleet, &fleet.common.costs, &options, most_nodes);
            let is_stopped =
                check((&fleet, best), outcome, |cost| cost as f64, &format!("seed {seed}, {name}"));
            assert!(!is_stopped || most_nodes < u64::MAX, "seed {seed}, {name}");
            stopped += u64::from(is_stopped);
        }
        feasible += u64::from(best.is_some());
    }
    let count = many(500).count() as u64;
    assert!(3 * feasible > count && 8 * stopped < count, "{feasible} feasible, {stopped} stopped");
}

#[test]
fn decimals_and_computed_floats_give_the_same_plans() {
    for seed in many(120) {
        let (fleet, unit) =
            (fleet_of(seed + (1 << 32)), [0.1, std::f64::consts::SQRT_2 / 3.0][seed as usize % 2]);
        let scaled =
            |number: i64| if unit == 0.1 { number as f64 / 10.0 } else { number as f64 * unit };
        let entries: Vec<f64> = fleet.common.costs.iter().copied().map(scaled).collect();
        let method = [Method::Auto, Method::Cuts, Method::Pricing][seed as usize % 3];
        let options = fleet.options(scaled, false).method(method);
        let options = if method == Method::Auto { options } else { options.params(&UNAIDED) };
        let outcome = solved(
            &fleet,
            &entries,
            &options,
            if method == Method::Cuts { MOST_CUT_NODES } else { u64::MAX },
        );
        let is_stopped =
            check((&fleet, fleet.best()), outcome, |cost| cost / unit, &format!("seed {seed}"));
        assert!(!is_stopped || method == Method::Cuts, "seed {seed}");
    }
}

#[test]
fn the_heuristic_keeps_the_rules_and_nearly_always_finds_the_best() {
    let (mut tried, mut missed) = (0, 0);
    for seed in seeds(100) {
        let fleet = fleet_of(seed + (2 << 32));
        let options = fleet.options(|number| number as f64, true).method(Method::Heuristic);
        match (fleet.best(), solved(&fleet, &fleet.common.costs, &options, u64::MAX)) {
            (Some(best), Ok(plan)) => {
                let worth = fleet.worth(&tours_of(&plan)).expect("it keeps the rules");
                assert!(
                    plan.cost == i128::from(worth.1)
                        && (worth.0 > best.0 || plan.bound <= i128::from(best.1)),
                    "seed {seed}"
                );
                (tried, missed) = (tried + 1, missed + usize::from(worth != best));
            }
            (Some(_), Err(Error::NoTourFound)) => (tried, missed) = (tried + 1, missed + 1),
            (None, Err(Error::NoTourFound | Error::Infeasible(_) | Error::Conflict(_))) => {}
            (best, outcome) => panic!("seed {seed}: {outcome:?}, but the best is {best:?}"),
        }
    }
    assert!(40 * missed <= tried, "{missed} of {tried}");
}

#[test]
fn evaluation_agrees_with_the_plain_judge() {
    for seed in seeds(400) {
        let (fleet, mut random) = (fleet_of(seed + (3 << 32)), Rng::with_seed(seed));
        let mut stops: Vec<usize> = (0..fleet.common.size)
            .filter(|&node| fleet.is_stop(node) && random.u8(..8) > 0)
            .collect();
        random.shuffle(&mut stops);
        let route = |stops: &[usize]| {
            let vehicle = (stops[0] + seed as usize) % fleet.crews.len();
            let day = &fleet.crews[vehicle].day;
            (vehicle, day.start.iter().chain(stops).chain(&day.end).copied().collect())
        };
        let plan: Vec<(usize, Vec<usize>)> = stops.chunks(random.usize(1..4)).map(route).collect();
        let costs = Costs::new(&fleet.common.costs, fleet.common.size)
            .unwrap()
            .without(&fleet.common.missing)
            .unwrap();
        let options = fleet.options(|number| number as f64, true);
        let found = atsp::evaluate_plan(&costs, &plan, &options).unwrap();
        assert_eq!(
            found.cost.filter(|_| found.violations.is_empty()),
            fleet.worth(&plan).map(|worth| worth.1.into()),
            "seed {seed}: {:?}",
            found.violations
        );
        if found.violations.is_empty() {
            let reasons = atsp::why_unserved(&costs, &plan, &options).unwrap();
            assert_eq!(reasons.iter().map(|reason| reason.0).collect::<Vec<_>>(), found.skipped);
            let again = atsp::solve_fleet(
                &costs,
                &options.initial_plan(&plan).time_limit(std::time::Duration::ZERO),
            )
            .unwrap();
            assert!(
                fleet.worth(&tours_of(&again)).unwrap() <= fleet.worth(&plan).unwrap(),
                "seed {seed}"
            );
        }
    }
}
