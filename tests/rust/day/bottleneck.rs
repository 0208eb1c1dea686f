//! The least dearest arc, and then the least cost.

use std::time::Duration;

use atsp::{Costs, Error, Method, Objective, Options, Status, evaluate, solve, why_skipped};
use fastrand::Rng;

use super::case::Day;
use crate::common::{road_like, seeds};

/// Less is better: the stops that are not served, the dearest arc, and the cost.
fn rank(day: &Day, route: &[usize]) -> Option<(usize, i64, i64)> {
    day.worth(route).map(|worth| (worth.unserved, day.dearest_arc(route), worth.value))
}

#[test]
fn both_aims_agree_with_enumeration_under_any_rules() {
    let mut solved = 0;
    for seed in seeds(1500) {
        let random = &mut Rng::with_seed(seed);
        let size = random.usize(1..=6);
        let day = Day { objective: Objective::Cost, maximize: false, ..Day::random(random, size) };
        let mut routes = Vec::new();
        day.for_each_route(&mut day.start.into_iter().collect(), &mut |route| {
            routes.extend(rank(&day, route).map(|rank| (rank, route.to_vec())));
        });
        let costs = Costs::new(&day.costs, size).unwrap().without(&day.missing).unwrap();
        let method = [Method::Auto, Method::Cuts][seed as usize % 2];
        let options =
            day.options(|whole| whole as f64).objective(Objective::Bottleneck).method(method);
        let Some(&(best, _)) = routes.iter().min() else {
            let outcome = solve(&costs, &options);
            assert!(
                matches!(outcome, Err(Error::Infeasible(_) | Error::Conflict(_))),
                "seed {seed}"
            );
            continue;
        };
        let found = solve(&costs, &options).unwrap();
        assert_eq!(rank(&day, &found.tour), Some(best), "seed {seed}: {day:?}");
        let proved = (Status::Optimal, best.1.into(), best.1.into());
        assert_eq!((found.status, found.cost, found.bound), proved, "seed {seed}");
        assert_eq!(found.parts.travel, i128::from(day.travel(&found.tour)));
        assert_eq!(why_skipped(&costs, &found.tour, &options).unwrap().len(), found.skipped.len());

        let (own, route) = routes.swap_remove(random.usize(..routes.len()));
        assert_eq!(evaluate(&costs, &route, &options).unwrap().cost, Some(own.1.into()));
        let hurried =
            solve(&costs, &options.initial_tour(route).time_limit(Duration::ZERO)).unwrap();
        assert!(rank(&day, &hurried.tour).unwrap() <= own, "seed {seed}");
        assert!(hurried.bound <= best.1.into(), "seed {seed}");
        solved += 1;
    }
    assert!(solved > seeds(700).end);
}

#[test]
fn without_rules_it_agrees_with_a_scan_over_masked_matrices() {
    for seed in seeds(60) {
        let random = &mut Rng::with_seed(seed);
        let size = random.usize(2..30);
        let lowered = |cost: i64| (cost - 300) as f64 / 8.0;
        let entries: Vec<f64> = road_like(random, size, 30).into_iter().map(lowered).collect();
        let options = Options::new().path(random.bool()).threads(1);
        let costs = || Costs::new(&entries, size).unwrap();
        let found = solve(&costs(), &options.clone().objective(Objective::Bottleneck)).unwrap();
        let without = |is_missing: &dyn Fn(f64) -> bool| {
            let missing: Vec<bool> = entries.iter().map(|&cost| is_missing(cost)).collect();
            solve(&costs().without(&missing).unwrap(), &options).map(|best| best.cost)
        };
        assert_eq!((found.status, found.bound), (Status::Optimal, found.cost));
        assert_eq!(without(&|cost| cost > found.cost), Ok(found.parts.travel), "seed {seed}");
        assert!(matches!(without(&|cost| cost >= found.cost), Err(Error::Infeasible(_))));
    }
}
