//! A `Solver` pauses a fleet's search, and takes changes.

use std::ops::ControlFlow;

use atsp::{Costs, Error, Objective, Options, Plan, Progress, Rules, Solver, Status, Vehicle};
use fastrand::Rng;

use super::mixes::tours_of;
use crate::common::{road_like, seeds};

fn loaded(size: usize, random: &mut Rng) -> Rules {
    (1..size).fold(Rules::new(), |rules, stop| rules.delivery(stop, [random.u32(1..10).into()]))
}

fn van(capacity: f64, count: impl Into<Option<usize>>) -> Vehicle {
    Vehicle::new().capacity([capacity]).count(count)
}

fn assert_priced(costs: &Costs<i64>, plan: &Plan<i128>, posing: &Options) {
    let priced = atsp::evaluate_plan(costs, &tours_of(plan), posing).unwrap();
    assert_eq!((priced.cost, priced.violations.len()), (Some(plan.cost), 0));
}

#[test]
fn a_search_that_is_paused_at_every_report_ends_at_the_same_cost() {
    let mut random = Rng::with_seed(3);
    let entries = road_like(&mut random, 16, 30);
    let (costs, loads) = (Costs::new(&entries, 16).unwrap(), loaded(16, &mut random));
    let problems = [
        Options::new().rules(loads.clone()).vehicles([van(25.0, None)]),
        Options::new().rules(loads.clone()).vehicles([van(15.0, 2)]).best_effort(true),
        Options::new().rules(loads).vehicles([van(200.0, 1)]),
        Options::new().vehicles([Vehicle::new().count(3)]).objective(Objective::Finish),
    ];
    let (steering, pause) =
        (Options::new().threads(1), |_: &Progress<i128>| ControlFlow::Break(()));
    for posing in problems {
        let whole = atsp::solve_fleet(&costs, &posing).unwrap();
        let mut solver = Solver::new(&costs, &posing).unwrap();
        let last = loop {
            match solver.solve_fleet_with(&steering, pause) {
                Err(error) => assert_eq!(error, Error::NoTourFound),
                Ok(plan) if plan.status == Status::Optimal => break plan,
                Ok(plan) => assert_priced(&costs, &plan, &posing),
            }
        };
        assert_priced(&costs, &last, &posing);
        assert_eq!(last.cost, whole.cost);
    }
}

#[test]
fn each_change_gives_what_a_fresh_solve_would() {
    for seed in seeds(6) {
        let mut random = Rng::with_seed(seed);
        let mut solver = Solver::new(&Costs::new(&[0], 1).unwrap(), &Options::new()).unwrap();
        let mut before = 1;
        for _ in 0..6 {
            let size = random.usize(4..9);
            let entries = road_like(&mut random, size, 30);
            let mut former: Vec<_> = (0..size).map(|was| (was < before).then_some(was)).collect();
            random.shuffle(&mut former);
            let mut vehicles = vec![van(random.u32(9..30).into(), None)];
            vehicles.extend(random.bool().then(|| van(40.0, 1).fixed_cost(5).path(true)));
            random.shuffle(&mut vehicles);
            let posing = Options::new().rules(loaded(size, &mut random)).vehicles(vehicles);
            let costs = Costs::new(&entries, size).unwrap();
            solver.update(&costs, &posing, Some(&former)).unwrap();
            let plan = solver.solve_fleet(&Options::new()).unwrap();
            let fresh = atsp::solve_fleet(&costs, &posing).unwrap();
            assert_eq!((plan.cost, plan.status), (fresh.cost, Status::Optimal), "seed {seed}");
            assert_priced(&costs, &plan, &posing);
            before = size;
        }
    }
}

#[test]
fn a_fleet_and_a_tour_each_take_their_own_calls() {
    let (costs, none) = (Costs::<i64>::new(&[0, 3, 4, 0], 2).unwrap(), Options::new());
    let mut solver = Solver::new(&costs, &Options::new().vehicles([van(1.0, 2)])).unwrap();
    let words = |error: Error| error.to_string();
    assert!(words(solver.solve(&none).unwrap_err()).starts_with("vehicles is for a fleet"));
    assert!(words(solver.best(2, &none).unwrap_err()).contains("takes no vehicles"));
    assert_eq!(solver.solve_fleet(&none).unwrap().cost, 7);
    solver.update(&costs, &Options::new().vehicle(Vehicle::new().start(1)), None).unwrap();
    assert_eq!(words(solver.solve_fleet(&none).unwrap_err()), "a plan needs vehicles");
    assert_eq!(solver.solve(&none).unwrap().tour, [1, 0]);
    let refusal = Solver::new(&costs, &Options::new().vehicle(van(1.0, 2))).unwrap_err();
    assert!(words(refusal).starts_with("count is for a fleet"));
}
