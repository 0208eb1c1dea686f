"""`Solver`, for a fleet."""

import pytest
from support.cases import A

from atsp import InfeasibleError, Rules, Solver, Vehicle, evaluate, solve_fleet

from .problems import NAMED_LOADS, NAMES, TOWN, TWO_EACH, VANS, deliveries


def test_each_change_gives_what_a_fresh_solve_would():
    problem = {"costs": TOWN, "rules": NAMED_LOADS, "vehicles": VANS}
    solver = Solver(**problem)
    changes = [
        {},
        {"costs": TOWN.T.iloc[::-1, ::-1], "start": "depot"},
        {"vehicles": [Vehicle(capacity=2, count=None), Vehicle(costs=TOWN // 2, capacity=4)]},
        {"rules": None, "stops": NAMES[:4], "vehicles": Vehicle(count=2, min_stops=1)},
        {"start": "quay", "stops": None, "objective": "finish"},
        {"vehicles": 1},
        {"vehicles": 3, "rules": Rules(at={"nets": "inn", "rope": "inn", "hay": "farm"})},
    ]
    for change in changes:
        solver.update(**change)
        problem |= change
        plan = solver.solve()
        assert (plan.cost, plan.status) == (solve_fleet(**problem).cost, "optimal")
        assert evaluate(tour=plan, **problem).violations == []


def test_a_change_begins_from_the_last_plan():
    costs, problem = deliveries(14, 20)
    solver = Solver(costs, **problem)
    best = solver.solve()
    solver.update(2 * costs)
    assert solver.solve(time_limit=0).cost == 2 * best.cost


def test_a_search_that_is_stopped_goes_on():
    costs, problem = deliveries(200, 60)
    solver = Solver(costs, **problem)
    first = solver.solve(progress=lambda now: now.cost)
    second = solver.solve(progress=lambda now: now.cost < first.cost)
    assert (first.status, second.status) == ("stopped", "stopped")
    assert first.bound <= second.bound < second.cost < first.cost
    assert evaluate(costs, second, **problem).cost == second.cost


def test_it_starts_from_a_plan():
    solver = Solver(A, rules=TWO_EACH, vehicles=iter([VANS]))
    assert solver.solve(initial_plan=[(0, [3, 1]), (0, [4, 2])], time_limit=0).cost == 42
    solver.update(vehicles=Vehicle(count=2, capacity=3))
    with pytest.raises(InfeasibleError, match="no plan exists"):
        solver.solve()


def test_what_is_for_a_tour_is_refused():
    fleet, tour = Solver(A, vehicles=2), Solver(A)
    for call, message in [
        (lambda: fleet.best(2), "best ranks the tours of one vehicle"),
        (lambda: fleet.solve(initial_tour=range(5)), "takes initial_plan, not initial_tour"),
        (lambda: fleet.update(vehicles=None), "cannot change between a tour and a fleet"),
        (lambda: fleet.update(rules=Rules(before=[(1, 2)])), "takes no before"),
        (lambda: tour.update(vehicles=2), "cannot change between a tour and a fleet"),
        (lambda: tour.solve(initial_plan=[]), "initial_plan is for a fleet"),
    ]:
        with pytest.raises(ValueError, match=message):
            call()
    assert fleet.solve().cost == tour.solve().cost == 33
