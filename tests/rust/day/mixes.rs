//! Seeded mixes of all rules, objectives and methods.

use std::f64::consts::FRAC_PI_3;

use atsp::{
    Costs, Error, Method, Objective, Options, Solution, Status, evaluate, solve, why_skipped,
};
use fastrand::Rng;

use super::case::Day;
use super::enumeration::Worth;
use crate::common::params::{BEAM_FIRST, FINEST};
use crate::common::{AMPLE_WORK, seeds};

/// The scales at which a day is posed: in integers, in decimals, and in computed floats.
const SCALES: [fn(i64) -> f64; 3] =
    [|whole| whole as f64, |whole| whole as f64 / 10.0, |whole| whole as f64 * FRAC_PI_3];

/// Their days are of rare kinds: an arc that outlasts the walks' grid, a break on the way back, and
/// shipments that the search for clashing rules drops.
const RARE_SEEDS: [u64; 7] = [3846, 3999, 6812, 14_865, 21_096, 56_671, 64_778];

/// 1,000 mixes, or 100,000 under `make soak`.
fn mixes() -> impl Iterator<Item = (u64, Day)> {
    let count = if seeds(4).end == 1 { 1000 } else { seeds(10_000).end };
    (0..count).chain(RARE_SEEDS.into_iter().filter(move |&seed| seed >= count)).map(|seed| {
        let mut random = Rng::with_seed(seed);
        let size = random.usize(1..=7).max(random.usize(1..=5));
        (seed, Day::random(&mut random, size))
    })
}

/// What matters of a solution, in the day's whole numbers.
#[derive(Debug)]
struct Found {
    tour: Vec<usize>,
    status: Status,
    /// Negated when maximizing.
    cost: f64,
    bound: f64,
    departure: Option<f64>,
    loads: Vec<Vec<f64>>,
    /// Computed floats may break a tie between departures, and may not prove a cost of 0.
    is_computed: bool,
}

fn found(day: &Day, scale: usize, tune: impl Fn(Options) -> Options) -> Result<Found, Error> {
    let (unit, options) =
        (SCALES[scale](1), tune(day.options(SCALES[scale]).most_work(AMPLE_WORK)));
    fn read<C>(solution: Solution<C>, cost: impl Fn(C) -> f64, unit: f64) -> Found {
        Found {
            is_computed: unit == FRAC_PI_3,
            departure: solution.schedule.first().map(|visit| visit.begin / unit),
            loads: solution
                .loads
                .iter()
                .map(|row| row.iter().map(|load| load / unit).collect())
                .collect(),
            tour: solution.tour,
            status: solution.status,
            cost: cost(solution.cost) / unit,
            bound: cost(solution.bound) / unit,
        }
    }
    let sign = if day.maximize { -1.0 } else { 1.0 };
    if scale == 0 {
        let costs = Costs::new(&day.costs, day.size)?.without(&day.missing)?;
        return Ok(read(solve(&costs, &options)?, |cost| sign * cost as f64, unit));
    }
    let entries: Vec<f64> = day.costs.iter().copied().map(SCALES[scale]).collect();
    let costs = Costs::new(&entries, day.size)?.without(&day.missing)?;
    Ok(read(solve(&costs, &options)?, |cost| sign * cost, unit))
}

fn is_about(float: f64, whole: i64) -> bool {
    (float - whole as f64).abs() < 1e-6
}

/// The tour must keep the rules, and be as the solution says.
fn judged(day: &Day, found: &Found, seed: u64) -> Worth {
    let worth = day.worth(&found.tour).unwrap_or_else(|| panic!("seed {seed}: {found:?} {day:?}"));
    let loads = found
        .loads
        .iter()
        .zip(&day.loads(&found.tour)[1..])
        .all(|(a, b)| is_about(a[0], b[0]) && is_about(a[1], b[1]));
    assert!(
        is_about(found.cost, worth.value)
            && loads
            && found
                .departure
                .is_none_or(|time| found.is_computed || is_about(time, worth.departure)),
        "seed {seed}: {found:?} {worth:?} {day:?}"
    );
    worth
}

#[test]
fn every_exact_method_agrees_with_enumeration() {
    let (mut solved, mut infeasible) = (0, 0);
    for (seed, day) in mixes() {
        let tunings: [fn(Options) -> Options; 4] = [
            |options| options,
            |options| options.params(&BEAM_FIRST),
            |options| options.method(Method::Cuts),
            |options| options.params(&FINEST).threads(2),
        ];
        let best = day.best();
        for (at, tune) in tunings.into_iter().enumerate() {
            match (found(&day, (seed as usize + at) % 3, tune), best) {
                (Ok(found), Some(best)) => {
                    let worth = judged(&day, &found, seed);
                    let is_best = (worth.unserved, worth.value) == (best.unserved, best.value);
                    let is_excused = found.is_computed && best.value == 0;
                    let is_proved = (found.status == Status::Optimal || is_excused)
                        && is_about(found.bound, best.value);
                    assert!(
                        is_best && is_proved,
                        "seed {seed}, tuning {at}: {found:?} {best:?} {day:?}"
                    );
                    solved += 1;
                }
                (Err(Error::Infeasible(_) | Error::Conflict(_)), None) => infeasible += 1,
                (outcome, _) => panic!("seed {seed}, tuning {at}: {outcome:?} {best:?} {day:?}"),
            }
        }
    }
    assert!(solved > infeasible && 10 * infeasible > solved, "{solved} and {infeasible}");
}

#[test]
fn the_heuristic_and_a_first_tour_are_honest() {
    let (mut compared, mut misses) = (0, 0);
    for (seed, day) in mixes().step_by(4) {
        let Some(best) = day.best() else { continue };
        let scale = seed as usize / 4 % 3;
        let guess =
            found(&day, scale, |options| options.method(Method::Heuristic).most_work(2_000_000));
        compared += 1;
        let Ok(guess) = guess else {
            assert_eq!(guess.unwrap_err(), Error::NoTourFound, "seed {seed}");
            misses += 1;
            continue;
        };
        let worth = judged(&day, &guess, seed);
        let is_best = (worth.unserved, worth.value) == (best.unserved, best.value);
        assert!(is_best || guess.status != Status::Optimal, "seed {seed}");
        assert!(
            guess.bound < best.value as f64 + 1e-6 || worth.unserved > best.unserved,
            "seed {seed}"
        );
        misses += usize::from(!is_best);
        let again =
            found(&day, scale, |options| options.initial_tour(guess.tour.clone()).most_work(1))
                .unwrap();
        let again = judged(&day, &again, seed);
        assert!(
            (again.unserved, again.value) <= (worth.unserved, worth.value),
            "seed {seed}: {again:?} {guess:?}"
        );
    }
    assert!(30 * misses <= compared, "{misses} of {compared} tours were not optimal");
}

#[test]
fn evaluate_agrees_with_enumeration_on_any_route() {
    let (mut kept, mut broken) = (0, 0);
    for (seed, day) in mixes().step_by(2) {
        let (costs, options) = (
            Costs::new(&day.costs, day.size).unwrap().without(&day.missing).unwrap(),
            day.options(SCALES[0]),
        );
        let (mut random, mut routes) = (Rng::with_seed(seed), Vec::new());
        day.for_each_route(&mut day.start.into_iter().collect(), &mut |route| {
            routes.push(route.to_vec())
        });
        for route in random.choose_multiple(routes, 8) {
            let found = evaluate(&costs, &route, &options).unwrap();
            let worth = day.worth(&route);
            assert_eq!(
                found.violations.is_empty(),
                worth.is_some(),
                "seed {seed}: {found:?} {day:?}"
            );
            assert!(
                found.violations.iter().all(|breach| breach.amount > 0.0),
                "seed {seed}: {found:?}"
            );
            if let Some(Worth { value, .. }) = worth {
                assert_eq!(
                    found.cost,
                    Some(i128::from(if day.maximize { -value } else { value })),
                    "seed {seed}"
                );
            }
            *(if worth.is_some() { &mut kept } else { &mut broken }) += 1;
        }
    }
    assert!(10 * kept > broken && broken > kept / 10, "{kept} and {broken}");
}

#[test]
fn each_reason_is_true_of_its_plan() {
    let mut counts = [0; 3];
    for (seed, day) in mixes().filter(|(_, day)| {
        day.shipments.is_empty() && day.then.is_empty() && day.adjacent.is_empty()
    }) {
        let (costs, options) = (
            Costs::new(&day.costs, day.size).unwrap().without(&day.missing).unwrap(),
            day.options(SCALES[0]),
        );
        let Ok(best) = solve(&costs, &options) else { continue };
        let reasons = why_skipped(&costs, &best.tour, &options).unwrap();
        assert!(reasons.iter().map(|reason| reason.0).eq(best.skipped.iter().copied()));
        let lenient = Day { best_effort: true, min_stops: 0, ..day.clone() };
        let cheapest = |tour: &[usize], stop: usize| {
            let places = day.start.iter().len()..=tour.len() - day.end.iter().len();
            places
                .filter_map(|at| lenient.worth(&[&tour[..at], &[stop], &tour[at..]].concat()))
                .map(|worth| worth.value)
                .min()
        };
        for (stop, reason) in reasons.into_iter().filter(|reason| !reason.1.contains("one_of")) {
            let ends: Vec<usize> = day.start.into_iter().chain(day.end).collect();
            let penalty = day.penalties[stop].unwrap_or(0);
            let (kind, words) = match cheapest(&best.tour, stop) {
                Some(value) => {
                    let added = value + penalty - lenient.worth(&best.tour).unwrap().value;
                    (
                        0,
                        format!(
                            " {added}{}, against a penalty of {penalty}",
                            if day.maximize { " off" } else { "" }
                        ),
                    )
                }
                None if cheapest(&ends, stop).is_none() => {
                    (1, "cannot be served even alone".into())
                }
                None => (2, "fits nowhere, for ".into()),
            };
            assert!(reason.contains(&words), "seed {seed}: {reason:?} lacks {words:?}");
            counts[kind] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 20), "{counts:?}");
}

#[test]
fn of_equal_routes_with_the_same_stops_it_takes_little_travel() {
    let mut compared = 0;
    for (seed, day) in mixes().filter(|(_, day)| {
        day.objective != Objective::Cost && day.late_costs.iter().all(Option::is_none)
    }) {
        let Ok(best) = found(&day, 0, |options| options) else { continue };
        day.for_each_route(&mut day.start.into_iter().collect(), &mut |route| {
            let has_same_stops =
                route.len() == best.tour.len() && route.iter().all(|stop| best.tour.contains(stop));
            if has_same_stops
                && day.worth(route).is_some_and(|worth| is_about(best.cost, worth.value))
            {
                assert!(
                    day.travel(route) >= day.travel(&best.tour),
                    "seed {seed}: {route:?} {best:?}"
                );
                compared += usize::from(route != best.tour);
            }
        });
    }
    assert!(compared > 100);
}
