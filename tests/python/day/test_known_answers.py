"""Small days whose answers were found by enumeration."""

import pytest
from support.cases import A

from atsp import InfeasibleError, Rules, Vehicle, evaluate, solve_atsp

PRIZES = {"optional": {1: 5, 2: 5, 3: 9, 4: 5}}
LUNCH = {"breaks": [(10, 15, 5)]}
# The keywords of the rules and of the vehicle, the objective, the cost, and the departure.
DAYS = [
    ({"windows": {1: [(0, 11), (40, 60)]}}, {}, "cost", 33, 0),
    ({"windows": {1: [(0, 5), (20, 24)]}}, {}, "cost", 46, 0),
    ({"windows": {4: (30, 40)}}, {}, "cost", 33, 0),
    ({"windows": {4: (30, 40)}}, {}, "duration", 33, 22),
    ({"windows": {4: (30, 40)}}, {}, "finish", 42, 0),
    ({"windows": {1: (0, 11)}, "late_cost": {1: 1}}, {}, "cost", 49, 0),
    ({"windows": {1: (0, 11)}, "late_cost": {1: 2}}, {}, "cost", 51, 0),
    ({"windows": {1: (0, 30)}, "service": {1: 5}}, {}, "cost", 33, 0),
    ({"windows": {1: (0, 30)}, "service": {1: 5}, "finish_in_window": True}, {}, "cost", 46, 0),
    ({}, LUNCH, "finish", 38, 0),
    ({}, LUNCH, "duration", 33, 15),
    ({}, {"breaks": [(10, 33, 5)]}, "finish", 33, 0),
    ({"deliveries": {1: 4}, "pickups": {4: 3}}, {"capacity": 5}, "cost", 52, None),
    ({"shipments": [(4, 1, 3), (2, 3, 3)]}, {"capacity": 5}, "cost", 60, None),
    (PRIZES, {"max_cost": 20}, "penalties", 9, None),
    (PRIZES, {"max_cost": 17}, "penalties", 14, None),
]


@pytest.mark.parametrize("method", ["auto", "cuts", "heuristic"])
@pytest.mark.parametrize(("rules", "vehicle", "objective", "cost", "departure"), DAYS)
def test_the_best_day(rules, vehicle, objective, cost, departure, method):
    problem = {"start": 0, "rules": Rules(**rules), "vehicle": Vehicle(**vehicle)}
    best = solve_atsp(A, objective=objective, method=method, **problem)
    assert (best.cost, type(best.cost)) == (cost, int)
    assert method == "heuristic" or (best.status, best.bound) == ("optimal", cost)
    assert departure is None or best.schedule[0].begin == departure
    again = evaluate(A, best.tour, objective=objective, **problem)
    assert (again.cost, again.violations, again.parts) == (cost, [], best.parts)
    assert (again.schedule, again.breaks, again.loads) == (best.schedule, best.breaks, best.loads)


def test_a_day_that_is_too_short():
    with pytest.raises(InfeasibleError, match="takes at least 33, and max_duration is 32"):
        solve_atsp(A, vehicle=Vehicle(max_duration=32))


def test_the_parts_add_up():
    rules = Rules(windows={1: (0, 11)}, late_cost={1: 1}, optional={3: 2})
    best = solve_atsp(A, rules=rules, vehicle=Vehicle(fixed_cost=100, time_cost=2))
    parts = {"travel": 19, "duration": 19, "penalties": 2, "lateness": 2, "time": 38, "fixed": 100}
    assert (best.tour, best.cost, dict(best.parts)) == ([0, 4, 2, 1], 161, parts)


def test_a_plain_tour_has_parts_too():
    assert (solve_atsp(A).parts.travel, solve_atsp(A).parts.penalties) == (33, 0)


def test_a_window_at_the_start_pins_the_departure():
    rules = Rules(windows={0: (0, 0)})
    best = solve_atsp(
        A, path=True, start=0, rules=rules, vehicle=Vehicle(**LUNCH), objective="duration"
    )
    assert (best.schedule[0].begin, [pause[1:] for pause in best.breaks]) == (0, [(10, 15)])


def test_a_stop_alone_ends_with_its_service():
    rules = Rules(windows={0: (1, 3)}, service={0: 8})
    assert solve_atsp([[0]], path=True, rules=rules, objective="duration").cost == 8
    with pytest.raises(InfeasibleError):
        solve_atsp([[0]], rules=rules)


@pytest.mark.parametrize("method", ["auto", "cuts"])
def test_a_break_on_the_way_back_costs_no_stop(method):
    rules = Rules(windows={0: (3, 21), 1: (4, 5)}, optional={1: 100})
    van = Vehicle(breaks=[(2, 5, 4)])
    best = solve_atsp([[0, 2], [2, 0]], start=0, rules=rules, vehicle=van, method=method)
    assert (best.tour, best.cost, best.status) == ([0, 1], 4, "optimal")
