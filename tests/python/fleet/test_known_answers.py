"""Small fleets whose answers were found by enumeration."""

import pytest
from support.cases import A

from atsp import InfeasibleError, Rules, Vehicle, evaluate, solve_atsp, solve_fleet

from .problems import TWO_EACH, VANS, tours

LARGE_AND_SMALL = [Vehicle(capacity=8, fixed_cost=30), Vehicle(capacity=4, fixed_cost=2, count=2)]
FLEETS = [
    ({"vehicles": 2}, 33),
    ({"vehicles": Vehicle(count=2, min_stops=1)}, 37),
    ({"vehicles": Vehicle(count=2, path=True)}, 16),
    ({"vehicles": 2, "path": True}, 16),
    ({"vehicles": VANS, "rules": TWO_EACH}, 42),
    ({"vehicles": Vehicle(count=None, capacity=3), "rules": TWO_EACH}, 88),
    ({"vehicles": LARGE_AND_SMALL, "rules": TWO_EACH}, 46),
    ({"vehicles": 2, "rules": Rules(service=10), "objective": "finish"}, 44),
    (
        {
            "vehicles": [Vehicle(), Vehicle(start=1, skills="lift")],
            "rules": Rules(needs={2: "lift"}),
        },
        35,
    ),
]


@pytest.mark.parametrize("method", ["auto", "cuts", "pricing", "heuristic"])
@pytest.mark.parametrize(("problem", "cost"), FLEETS)
def test_the_best_plan(problem, cost, method):
    plan = solve_fleet(A, method=method, **problem)
    assert (plan.cost, type(plan.cost)) == (cost, int)
    assert method == "heuristic" or (plan.status, plan.bound, plan.gap) == ("optimal", cost, 0)
    assert plan.parts.travel == sum(route.cost for route in plan.routes)
    again = evaluate(A, tours(plan), **problem)
    assert (again.cost, again.violations, again.parts) == (cost, [], plan.parts)
    assert again.routes == plan.routes


def test_too_few_vehicles():
    with pytest.raises(InfeasibleError, match="come to 8, and the vehicles hold 6") as caught:
        solve_fleet(A, rules=TWO_EACH, vehicles=Vehicle(count=2, capacity=3))
    assert str(caught.value).startswith("no plan exists: ")
    assert set(caught.value.rules) == {"deliveries", "capacity"}


def test_a_route_has_all_that_a_tour_would():
    rules = Rules(deliveries={1: 4}, pickups={4: 3}, windows={4: (30, 40)})
    van = Vehicle(capacity=5, breaks=[(10, 15, 5)], name="van")
    best = solve_atsp(A, rules=rules, vehicle=van)
    (route,) = solve_fleet(A, rules=rules, vehicles=van).routes
    assert (route.vehicle, route.name, route.duration) == (0, "van", best.parts.duration)
    for name in ("tour", "labels", "cost", "schedule", "breaks", "loads", "walk"):
        assert getattr(route, name) == getattr(best, name)


def test_a_vehicle_that_serves_no_stop_costs_nothing():
    plan = solve_fleet(A, vehicles=[Vehicle(end=1, fixed_cost=100), Vehicle()])
    assert (tours(plan), plan.cost, plan.skipped) == ([(1, [0, 4, 2, 3])], 33, [])
    nobody = solve_fleet(A, vehicles=2, rules=Rules(optional=dict.fromkeys(range(1, 5), 1)))
    assert (nobody.routes, nobody.cost, nobody.skipped) == ([], 4, [1, 2, 3, 4])
    assert solve_fleet([[0]], vehicles=3).routes == []


def test_a_count_of_0_keeps_its_start_from_being_a_stop():
    plan = solve_fleet(A, vehicles=[Vehicle(start=1, count=0, min_stops=1), Vehicle()])
    assert tours(plan) == [(1, [0, 4, 2, 3])]


def test_one_service_time_and_one_late_cost_skip_every_start():
    rules = Rules(service=10, windows={1: (0, 40), 2: (0, 0)}, late_cost=1)
    plan = solve_fleet(
        A, rules=rules, vehicles=[Vehicle(min_stops=1), Vehicle(start=1, min_stops=1)]
    )
    for route in plan.routes:
        first, *stops = (visit.leave - visit.begin for visit in route.schedule)
        assert (first, set(stops)) == (0, {10})
    assert plan.routes[1].duration <= 40
