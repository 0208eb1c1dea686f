//! Random mixes of all rules and options, against enumeration and among the engines.

use std::time::Duration;

use atsp::{Costs, Error, Method, Options, Solution, Status, solve};
use fastrand::Rng;

use super::case::Case;
use crate::common::{params, seeds};

/// Each engine alone, the two together, the tree shared among threads, and the other preset.
fn engines(options: &Options) -> [Options; 5] {
    let alone = || options.clone().threads(1);
    [
        alone().method(Method::Cuts),
        alone().params(&params::BEAM_FIRST),
        alone().params(&params::FINER),
        options.clone().threads(3).params(&params::FINEST),
        alone().method(Method::Cuts).params(&params::PLAIN_PRESET),
    ]
}

/// The tour's total by the case's own judge, once all else that is said of it has been checked.
fn judged<C>(case: &Case, found: &Solution<C>, divisor: f64) -> i128 {
    let (total, begins) =
        case.judge(&found.tour).unwrap_or_else(|| panic!("{:?} {case:?}", found.tour));
    let mut stops = [&found.tour[..], &found.skipped].concat();
    stops.sort_unstable();
    assert!(stops.into_iter().eq(0..case.size));
    assert_eq!(found.schedule.len(), if case.service.is_empty() { 0 } else { found.tour.len() });
    for (visit, begin) in found.schedule.iter().zip(begins) {
        let leave = begin + case.service[visit.stop];
        assert_eq!([visit.begin, visit.leave], [begin, leave].map(|time| time as f64 / divisor));
    }
    total
}

fn total_or_none<C>(
    case: &Case,
    result: &Result<Solution<C>, Error>,
    divisor: f64,
) -> Option<i128> {
    match result {
        Ok(found) if found.status == Status::Optimal => Some(judged(case, found, divisor)),
        Err(Error::Infeasible(_) | Error::Conflict(_)) => None,
        other => panic!("{:?} for {case:?}", other.as_ref().map(|found| found.status)),
    }
}

fn agree_with_enumeration(count: u64, draw: impl Fn(&mut Rng, usize) -> Case) {
    let mut with_tours = 0;
    for seed in seeds(count) {
        let mut random = Rng::with_seed(seed);
        let size = if seed.is_multiple_of(25) { 8 } else { random.usize(2..=6) };
        let case = draw(&mut random, size);
        let (size, optimum) = (case.size, case.enumerate(&mut Vec::new()));
        let costs = Costs::new(&case.costs, size).unwrap().without(&case.missing).unwrap();
        with_tours += u64::from(optimum.is_some());
        for options in engines(&case.options(None)).iter().take(if seed % 5 == 0 { 5 } else { 3 }) {
            let result = solve(&costs, options);
            assert_eq!(
                total_or_none(&case, &result, 1.0),
                optimum,
                "seed {seed}: {options:?} {case:?}"
            );
            assert!(
                result.iter().all(|found| [Some(found.cost), Some(found.bound)] == [optimum; 2])
            );
        }
        if case.costs.iter().all(|&cost| cost < 1 << 40) {
            let tenths: Vec<f64> = case.costs.iter().map(|&cost| cost as f64 / 10.0).collect();
            let costs = Costs::new(&tenths, size).unwrap().without(&case.missing).unwrap();
            let result = solve(&costs, &case.options(Some(10.0)));
            assert_eq!(total_or_none(&case, &result, 10.0), optimum, "seed {seed}: {case:?}");
        }
        // Sevenths are no decimals, and many a deadline or limit is met exactly.
        let has_limit = !case.service.is_empty() || case.max_cost.is_some();
        if has_limit && case.costs.iter().all(|&cost| cost < 1 << 20) {
            let sevenths: Vec<f64> = case.costs.iter().map(|&cost| cost as f64 / 7.0).collect();
            let costs = Costs::new(&sevenths, size).unwrap().without(&case.missing).unwrap();
            let total = match solve(&costs, &case.options(Some(7.0))) {
                Err(Error::Infeasible(_) | Error::Conflict(_)) => None,
                found => Some(case.judge(&found.unwrap().tour).expect("it is on time").0),
            };
            assert_eq!(total, optimum, "seed {seed}: {case:?}");
        }
    }
    assert!(with_tours > seeds(count * 3 / 10).end, "only {with_tours} had a tour");
}

#[test]
fn mixes_without_time_agree_with_enumeration() {
    agree_with_enumeration(10_000, |random, size| Case::random(random, size, false));
}

#[test]
fn mixes_with_time_agree_with_enumeration() {
    agree_with_enumeration(10_000, |random, size| Case::random(random, size, true));
}

#[test]
fn mixes_with_a_vehicle_agree_with_enumeration() {
    agree_with_enumeration(5000, |random, size| {
        let is_timed = random.u8(..3) == 0;
        Case::random(random, size, is_timed).with_vehicle(random)
    });
}

#[test]
fn mixes_with_adjacent_stops_agree_with_enumeration() {
    agree_with_enumeration(5000, |random, size| {
        let is_timed = random.u8(..3) == 0;
        Case::random(random, size, is_timed).with_adjacent_stops(random)
    });
}

#[test]
fn symmetric_mixes_agree_with_enumeration() {
    agree_with_enumeration(3000, |random, size| {
        let case = Case::random(random, size.max(5), false);
        (if random.bool() { case.with_adjacent_stops(random) } else { case }).made_symmetric()
    });
}

/// Some windows are very hard for one engine or the other, so each may stop at a bound.
#[test]
fn the_engines_agree_on_larger_mixes() {
    let mut proofs = 0;
    for seed in seeds(400) {
        let mut random = Rng::with_seed(seed);
        let size = random.usize(10..=18);
        let case = Case::random(&mut random, size, seed % 2 == 0);
        let case = if seed % 3 == 0 { case.with_vehicle(&mut random) } else { case };
        let case = if seed % 7 == 0 { case.with_adjacent_stops(&mut random) } else { case };
        let case = if seed % 5 == 0 { case.made_symmetric() } else { case };
        let costs = Costs::new(&case.costs, size).unwrap().without(&case.missing).unwrap();
        let sign = if case.goal.maximize { -1 } else { 1 };
        let (mut cost, mut bound) = (i128::MAX, i128::MIN);
        for options in engines(&case.options(None).most_work(10_000_000)) {
            match solve(&costs, &options) {
                Ok(found) => {
                    (cost, bound) = (
                        cost.min(sign * judged(&case, &found, 1.0)),
                        bound.max(sign * found.bound),
                    );
                    proofs += u64::from(found.status == Status::Optimal);
                }
                Err(Error::Infeasible(_) | Error::Conflict(_)) => bound = i128::MAX,
                Err(error) => assert_eq!(error, Error::NoTourFound),
            }
        }
        assert!(bound <= cost, "seed {seed}: {case:?}");
    }
    assert!(proofs > seeds(400).end);
}

#[test]
fn limits_warm_starts_and_the_heuristic_are_honest() {
    let (mut compared, mut misses) = (0, 0);
    for seed in 0..200 {
        let mut random = Rng::with_seed(seed);
        let size = random.usize(2..=12);
        let case = Case::random(&mut random, size, seed % 2 == 0);
        let case = if seed % 3 == 0 { case.with_vehicle(&mut random) } else { case };
        let case = if seed % 7 == 0 { case.with_adjacent_stops(&mut random) } else { case };
        let costs = Costs::new(&case.costs, size).unwrap().without(&case.missing).unwrap();
        let options = case.options(None).threads(1);
        let best = match solve(&costs, &options) {
            Err(Error::Infeasible(_) | Error::Conflict(_)) => continue,
            outcome => outcome.unwrap(),
        };
        let sign = if case.goal.maximize { -1 } else { 1 };
        let guess = solve(&costs, &options.clone().method(Method::Heuristic));
        assert!(matches!(guess, Ok(_) | Err(Error::NoTourFound)), "seed {seed}: {guess:?}");
        (compared, misses) = (
            compared + 1,
            misses + usize::from(!guess.as_ref().is_ok_and(|found| found.cost == best.cost)),
        );
        let near = solve(&costs, &options.clone().gap(0.25)).unwrap();
        assert!(4 * (near.cost - best.cost).abs() <= best.cost.abs(), "seed {seed}");
        let warm =
            solve(&costs, &options.initial_tour(best.tour.clone()).time_limit(Duration::ZERO))
                .unwrap();
        assert_eq!(warm.cost, best.cost, "seed {seed}");
        for found in guess.into_iter().chain([near, warm]) {
            assert_eq!(judged(&case, &found, 1.0), found.cost);
            assert!(sign * found.bound <= sign * best.cost, "seed {seed}");
        }
    }
    assert!(compared > 70 && misses <= 2, "{misses} of {compared} tours were not optimal");
}
