//! Small fleets whose answers were worked out apart from the solver.

use atsp::{Costs, Error, Method, Objective, Options, Plan, Rules, Vehicle};

const A: [i64; 25] =
    [0, 11, 2, 3, 8, 6, 0, 7, 19, 25, 15, 4, 0, 9, 12, 15, 9, 25, 0, 28, 28, 21, 1, 7, 0];

fn plan(options: &Options) -> Result<Plan<i128>, Error> {
    atsp::solve_fleet(&Costs::new(&A, 5)?, options)
}

fn loaded() -> Options {
    Options::new().rules((1..5).fold(Rules::new(), |rules, stop| rules.delivery(stop, [2.0])))
}

fn van(count: impl Into<Option<usize>>, capacity: f64) -> Vehicle {
    Vehicle::new().count(count).capacity([capacity])
}

#[test]
fn each_engine_gives_the_known_costs() {
    let two = || Vehicle::new().count(2);
    let served = (1..5).fold(Rules::new(), |rules, stop| rules.service(stop, 10.0));
    let cases = [
        (Options::new().vehicles([two()]), 33),
        (Options::new().vehicles([two().min_stops(1)]), 37),
        (Options::new().vehicles([two().path(true)]), 16),
        (loaded().vehicles([van(2, 4.0)]), 42),
        (loaded().vehicles([van(None, 3.0)]), 88),
        (loaded().vehicles([van(1, 8.0).fixed_cost(30), van(2, 4.0).fixed_cost(2)]), 46),
        (Options::new().rules(served).vehicles([two()]).objective(Objective::Finish), 44),
        (
            Options::new()
                .rules(Rules::new().needs(2, "lift"))
                .vehicles([Vehicle::new(), Vehicle::new().start(1).skill("lift")]),
            35,
        ),
        (Options::new().vehicles([Vehicle::new()]), 33),
    ];
    for (options, cost) in cases {
        for method in [Method::Auto, Method::Cuts, Method::Pricing, Method::Heuristic] {
            assert_eq!(plan(&options.clone().method(method)).unwrap().cost, cost, "{options:?}");
        }
    }
}

#[test]
fn what_does_not_fit_is_refused_with_the_figures() {
    let cases = [
        (loaded().vehicles([van(2, 3.0)]), "the deliveries come to 8, and the vehicles hold 6"),
        (
            loaded().vehicles([van(3, 3.0)]),
            "3 vehicles cannot serve all of the 4 required stops: at most 3",
        ),
        (
            loaded().vehicles([van(9, 1.0)]),
            "node 1 alone takes 2, and no vehicle holds more than 1",
        ),
        (
            Options::new().rules(Rules::new().needs(2, "lift")).vehicles([van(2, 1.0)]),
            "node 2 needs the skill lift, which no vehicle has",
        ),
        (
            Options::new().rules(Rules::new().window(4, 0.0, 5.0)).vehicles([van(2, 1.0)]),
            "no vehicle can serve node 4 even alone, for windows",
        ),
        (
            Options::new().vehicles([van(3, 1.0).max_stops(1)]),
            "4 stops must be served, and max_stops allows 3 in all",
        ),
        (
            Options::new().vehicles([van(3, 1.0).min_stops(2)]),
            "min_stops asks for 6 stops in all, and at most 4 can be served",
        ),
    ];
    for (options, words) in cases {
        let error = plan(&options).unwrap_err();
        assert!(
            matches!(error, Error::Conflict(_)) && error.to_string().contains(words),
            "{error}"
        );
    }
}

#[test]
fn what_a_fleet_does_not_take_is_refused_by_name() {
    let two = || Options::new().vehicles([Vehicle::new().count(2)]);
    let cases = [
        (two().rules(Rules::new().before(1, 2)), "shipments"),
        (two().maximize(true), "maximize"),
        (two().rules(Rules::new().late_cost(1, 1.0)).objective(Objective::Finish), "late_cost"),
        (two().objective(Objective::Bottleneck), "bottleneck"),
        (two().method(Method::Paper), "paper"),
        (two().initial_tour(vec![0, 1, 2, 3, 4]), "initial_plan"),
        (two().initial_plan(&[(0, vec![1, 2])]), "leaves out node 3"),
        (two().initial_plan(&[(1, vec![1, 2, 3, 4])]), "names vehicle 1"),
        (loaded().vehicles([van(1, 9.0), van(1, 9.0).start(2)]), "node 2, which is the start"),
        (Options::new().vehicles([]), "vehicles is empty"),
        (Options::new(), "needs vehicles"),
    ];
    for (options, words) in cases {
        let error = plan(&options).unwrap_err();
        assert!(matches!(error, Error::Invalid(_)) && error.to_string().contains(words), "{error}");
    }
    let costs = Costs::new(&A, 5).unwrap();
    for options in
        [two(), Options::new().vehicle(van(2, 1.0)), Options::new().method(Method::Pricing)]
    {
        assert!(atsp::solve(&costs, &options).unwrap_err().to_string().contains("is for a fleet"));
    }
}

#[test]
fn one_vehicle_keeps_its_own_ends() {
    let options = Options::new().start(1).vehicle(Vehicle::new().start(3).path(true));
    assert_eq!(atsp::solve(&Costs::new(&A, 5).unwrap(), &options).unwrap().cost, 24);
}

#[test]
fn vehicles_with_no_way_back_have_no_plan() {
    let missing: Vec<bool> = (0..25).map(|at| at % 5 == 0).collect();
    let costs = Costs::new(&A, 5).unwrap().without(&missing).unwrap();
    for method in [Method::Auto, Method::Cuts, Method::Pricing] {
        let options = Options::new().vehicles([Vehicle::new().count(2)]).method(method);
        let outcome = atsp::solve_fleet(&costs, &options);
        assert!(matches!(outcome, Err(Error::Infeasible(_) | Error::Conflict(_))), "{outcome:?}");
    }
}
