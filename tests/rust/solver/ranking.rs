//! The best tours, beside every route in its order.

use std::collections::HashSet;

use atsp::{Costs, Error, Method, Objective, Options, Rules, Solver, Status, solve};
use fastrand::Rng;

use crate::common::{mirrored, road_like, seeds};
use crate::day::case::Day;

/// The same for a route and for its reverse, if each leg costs the same both ways.
fn identity(day: &Day, route: &[usize]) -> Vec<usize> {
    let mut reverse = route.to_vec();
    reverse[usize::from(!day.is_path)..].reverse();
    let back = (!day.is_path).then_some(route[0]);
    let mut legs = route.iter().copied().zip(route[1..].iter().copied().chain(back));
    let is_alike = legs.all(|(a, b)| day.costs[a * day.size + b] == day.costs[b * day.size + a]);
    if is_alike { reverse.min(route.to_vec()) } else { route.to_vec() }
}

fn plain(day: Day) -> Day {
    let Day { size, costs, missing, start, end, is_path, maximize, .. } = day;
    let (windows, service) = (vec![Vec::new(); size], vec![0; size]);
    let (penalties, late_costs) = (vec![None; size], vec![None; size]);
    let ends = Day { size, costs, missing, start, end, is_path, maximize, ..Day::default() };
    Day { windows, service, penalties, late_costs, ..ends }
}

#[test]
fn they_agree_with_enumeration_under_any_rules() {
    let mut ranked = 0;
    for seed in seeds(1200) {
        let random = &mut Rng::with_seed(seed);
        let size = random.usize(1..=6);
        let mut day = Day::random(random, size);
        day = if seed % 3 == 0 { plain(day) } else { day };
        if random.u8(..3) == 0 {
            (day.costs, day.missing) = (mirrored(&day.costs), mirrored(&day.missing));
        }
        let is_bottleneck =
            day.objective == Objective::Cost && !day.maximize && random.u8(..3) == 0;
        let rank = |route: &[usize]| {
            let dearest = if is_bottleneck { day.dearest_arc(route) } else { 0 };
            day.worth(route).map(|worth| (worth.unserved, dearest, worth.value))
        };
        let (mut routes, mut seen) = (Vec::new(), HashSet::new());
        day.for_each_route(&mut day.start.into_iter().collect(), &mut |route| {
            routes.extend(rank(route).map(|rank| (rank, identity(&day, route))));
        });
        routes.sort();
        let count = random.usize(1..9);
        routes.retain(|route| seen.insert(route.1.clone()));
        routes.truncate(count);

        let costs = Costs::new(&day.costs, size).unwrap().without(&day.missing).unwrap();
        let options = day.posing(|whole| whole as f64);
        let options =
            if is_bottleneck { options.objective(Objective::Bottleneck) } else { options };
        let found = match Solver::new(&costs, &options).unwrap().best(count, &Options::new()) {
            Err(Error::Infeasible(_) | Error::Conflict(_)) => Vec::new(),
            outcome => outcome.unwrap_or_else(|error| panic!("seed {seed}: {error}")),
        };
        let ranks: Vec<_> = found.iter().map(|found| rank(&found.tour)).collect();
        let wanted: Vec<_> = routes.iter().map(|route| Some(route.0)).collect();
        assert_eq!(ranks, wanted, "seed {seed}: {day:?}");
        let distinct: HashSet<_> = found.iter().map(|found| identity(&day, &found.tour)).collect();
        assert_eq!(distinct.len(), found.len(), "seed {seed}");
        assert!(found.iter().all(|it| (it.status, it.bound) == (Status::Optimal, it.cost)));
        ranked += found.len() as u64;
    }
    assert!(ranked > seeds(1200).end);
}

#[test]
fn without_a_stop_that_is_certain_each_lone_stop_is_a_tour() {
    let rules = Rules::new().optional(0, 10).optional(1, 20).optional(2, 40);
    let costs = Costs::new(&[0i64, 100, 100, 101, 0, 100, 102, 103, 0], 3).unwrap();
    let mut solver = Solver::new(&costs, &Options::new().rules(rules)).unwrap();
    let found = solver.best(20, &Options::new()).unwrap();
    let costs: Vec<_> = found.iter().map(|found| found.cost).collect();
    assert_eq!(costs, [30, 50, 60, 213, 222, 241, 302, 304]);
}

/// The second best avoids one of the best's legs, so it is the best of so many fresh solves.
#[test]
fn the_second_best_of_a_larger_problem_is_the_best_without_one_of_the_legs() {
    for seed in seeds(40) {
        let (random, size, is_symmetric) = (&mut Rng::with_seed(seed), 24, seed % 2 == 1);
        let entries = road_like(random, size, 100);
        let entries = if is_symmetric { mirrored(&entries) } else { entries };
        let costs = Costs::new(&entries, size).unwrap();
        let found = Solver::new(&costs, &Options::new()).unwrap().best(2, &Options::new()).unwrap();
        let without = |at: usize| {
            let (from, to) = (found[0].tour[at], found[0].tour[(at + 1) % size]);
            let mut missing = vec![false; size * size];
            (missing[from * size + to], missing[to * size + from]) = (true, is_symmetric);
            solve(&costs.without(&missing).unwrap(), &Options::new().method(Method::Cuts))
                .unwrap()
                .cost
        };
        assert_eq!(Some(found[1].cost), (0..size).map(without).min(), "seed {seed}");
    }
}
