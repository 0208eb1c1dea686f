//! Too many stops to enumerate, so that cuts and branches are needed. The engines must agree.

use std::f64::consts::SQRT_2;

use atsp::{Costs, Method, Objective, Options, Rules, Status, Vehicle};
use fastrand::Rng;

use super::mixes::{solved_within, tours_of};
use super::tunings::*;
use crate::common::{mirrored, road_like, seeds};

/// The costs and the options, and whether branch and cut is any good at it.
fn problem(seed: u64) -> (Vec<i64>, usize, Options, bool) {
    let mut random = Rng::with_seed(seed);
    let sort = seed % 7;
    // Routes that nothing limits make labelling slow until there is a good plan.
    let size = random.usize(if sort == 4 { 9..12 } else { 12..18 });
    let costs = road_like(&mut random, size, 30);
    let costs = if random.bool() { mirrored(&costs) } else { costs };
    let leg = costs.iter().sum::<i64>() as f64 / costs.len() as f64;
    let mut rules = (1..size)
        .fold(Rules::new(), |rules, stop| rules.delivery(stop, [random.u32(1..10).into()]));
    let van = Vehicle::new().capacity([random.u32(18..32).into()]).count(None);
    let (mut vehicles, mut objective) = (vec![van.clone()], Objective::Cost);
    match sort {
        1 => {
            for stop in 1..size {
                let opens = (3.0 * leg * random.f64()).round();
                rules = rules
                    .window(stop, opens, opens + (3.0 * leg).round())
                    .service(stop, (leg / 5.0).round());
            }
        }
        2 => vehicles.push(Vehicle::new().capacity([45.0]).fixed_cost(leg as i64)),
        3 => {
            rules = (1..size)
                .step_by(2)
                .fold(rules, |rules, stop| rules.optional(stop, random.i64(0..leg as i64)))
        }
        4 => (vehicles, objective) = (vec![Vehicle::new().count(3)], Objective::Finish),
        5 => {
            rules = (1..size / 3).fold(rules, |rules, stop| {
                rules.shipment(stop, size - stop, [3.0]).pickup(stop + size / 3, [4.0])
            })
        }
        // Most stops of a route wait for their windows.
        6 => {
            for stop in 1..size {
                let opens = ((4.0 + 20.0 * random.f64()) * leg).round();
                rules = rules.window(stop, opens, opens + (leg * random.f64()).round());
            }
            rules = rules.window(0, 0.0, (30.0 * leg).round());
        }
        _ => {}
    }
    (
        costs,
        size,
        Options::new().rules(rules).vehicles(vehicles).objective(objective).threads(1),
        sort == 0,
    )
}

#[test]
fn every_way_to_a_proof_ends_at_the_same_cost() {
    let mut stopped = 0;
    for seed in seeds(28) {
        let (entries, size, options, is_cut_well) = problem(seed);
        let (costs, pricing) =
            (Costs::new(&entries, size).unwrap(), options.clone().method(Method::Pricing));
        let best = atsp::solve_fleet(&costs, &options).unwrap();
        let check = atsp::evaluate_plan(&costs, &tours_of(&best), &options).unwrap();
        assert!(check.violations.is_empty() && check.cost == Some(best.cost), "seed {seed}");
        let tunings =
            [&FROM_A_PLAN, &WITHOUT_POOL, [&BARE_TREE, &LATE_POOL][seed as usize / 7 % 2]];
        let others = tunings.map(|params| pricing.clone().params(params)).into_iter();
        let cuts = is_cut_well.then(|| options.clone().method(Method::Cuts).params(&UNAIDED));
        for (number, options) in others.chain(cuts).enumerate() {
            // Without its cuts and its pool, the tree is now and then huge.
            let most_nodes = if number == 2 { 2000 } else { u64::MAX };
            let found = solved_within(&costs, &options, most_nodes).unwrap();
            assert!((found.bound..=found.cost).contains(&best.cost), "seed {seed}, way {number}");
            stopped += u64::from(found.status != Status::Optimal);
        }
    }
    assert!(20 * stopped <= seeds(28).end, "{stopped} were stopped");
}

#[test]
fn threads_share_a_tree_and_repeat_their_result() {
    for seed in seeds(4) {
        let (entries, size, options, _) = problem(7 * seed + seed % 3);
        let costs = Costs::new(&entries, size).unwrap();
        let shared = options.clone().method(Method::Pricing).params(&SHARED).threads(3);
        let [first, second] = [(); 2].map(|()| atsp::solve_fleet(&costs, &shared).unwrap());
        assert_eq!(
            (first.cost, first.status),
            (atsp::solve_fleet(&costs, &options).unwrap().cost, Status::Optimal)
        );
        assert_eq!((tours_of(&first), first.stats.nodes), (tours_of(&second), second.stats.nodes));
    }
}

#[test]
fn the_scale_of_the_numbers_does_not_stop_a_proof() {
    for seed in seeds(8) {
        let (entries, size, by_finish, _) = problem(7 * seed + 4);
        let costs = Costs::new(&entries, size).unwrap();
        let best = atsp::solve_fleet(&costs, &by_finish).unwrap().cost as f64;
        let floats: Vec<f64> = entries.iter().map(|&cost| cost as f64 * SQRT_2).collect();
        let found = atsp::solve_fleet(&Costs::new(&floats, size).unwrap(), &by_finish).unwrap();
        assert!(
            found.status == Status::Optimal && (found.cost / SQRT_2 - best).abs() < 1e-6 * best,
            "seed {seed}"
        );

        let (entries, size, options, _) = problem(7 * seed);
        let travel_at = |fixed: i64| {
            let vans = Vehicle::new().capacity([25.0]).count(None).fixed_cost(fixed);
            let options = options.clone().vehicles([vans]).method(Method::Pricing);
            let plan = atsp::solve_fleet(&Costs::new(&entries, size).unwrap(), &options).unwrap();
            (plan.status, plan.routes.len(), plan.parts.travel)
        };
        assert_eq!(travel_at(1 << 34), travel_at(1 << 18), "seed {seed}");
    }
}
