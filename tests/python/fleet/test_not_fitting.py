"""Too much work, plans of the caller's own, and plans that are out of date."""

import math

import numpy as np
import pytest
from support.cases import A, changed

from atsp import InfeasibleError, Instance, NoTourFoundError, Rules, Vehicle, evaluate, solve_fleet

from .problems import NAMED_LOADS, TOWN, TWO_EACH, VANS, deliveries, tours

SMALL = Vehicle(count=2, capacity=3)


def test_a_stop_that_nobody_can_serve_is_named():
    fleet = [Vehicle(skills="ramp"), Vehicle()]
    with pytest.raises(InfeasibleError, match="'quay' needs the skill 'lift', which no") as caught:
        solve_fleet(TOWN, rules=Rules(needs={"quay": "lift"}), vehicles=fleet)
    assert (caught.value.stops, caught.value.rules) == (["quay"], ["needs"])


def test_too_few_hours_say_how_many_stops_fit():
    fleet = [Vehicle(max_stops=1), Vehicle(shift=("8:00", "8:20"))]
    rules = Rules(windows={"depot": ("8:00", None)}, unit="minutes", service="1 min")
    with pytest.raises(InfeasibleError, match="all of the 4 required stops: at most 3") as caught:
        solve_fleet(TOWN, rules=rules, vehicles=fleet)
    assert {"max_stops", "shift"} <= set(caught.value.rules)


def test_nothing_is_proved_if_a_rule_of_the_file_is_not_applied():
    with pytest.raises(NoTourFoundError, match=r"no plan was found \(the deliveries .* 'reloads'"):
        solve_fleet(Instance(A, rules=TWO_EACH, _unapplied=("reloads",)), vehicles=SMALL)


def test_best_effort_serves_the_most_and_says_why():
    plan = solve_fleet(TOWN, rules=NAMED_LOADS, vehicles=SMALL, best_effort=True)
    assert (plan.status, plan.cost, plan.skipped) == ("optimal", 34, ["farm", "inn"])
    assert list(plan.why) == plan.skipped
    assert all("capacity" in reason for reason in plan.why.values())
    lenient = evaluate(TOWN, plan, rules=NAMED_LOADS, vehicles=SMALL, best_effort=True)
    assert (lenient.violations, lenient.skipped) == ([], plan.skipped)


def test_the_reasons_are_of_the_costs_that_were_solved():
    costs = A.copy()
    plan = solve_fleet(costs, rules=Rules(optional={3: 2}), vehicles=2)
    costs[:] = 0
    assert plan.why == {3: "it would add 14, against a penalty of 2"}


def test_each_violation_has_its_route():
    own = [(0, ["depot"]), (0, ["mill"]), (0, ["depot", "quay", "farm", "depot"])]
    found = evaluate(TOWN, own, rules=NAMED_LOADS, vehicles=Vehicle(capacity=3))
    assert [(it.rule, it.route, it.amount) for it in found.violations] == [
        ("capacity", 1, 1),
        ("required", None, 1),
        ("count", None, 1),
    ]
    assert (found.violations[1].stop, found.skipped, found.cost) == ("inn", ["inn"], 43)
    assert [route.loads for route in found.routes] == [[2, 0], [4, 2, 0]]
    assert [entry["route"] for entry in found.to_dict()["violations"]] == [1, None, None]


def test_a_route_that_lacks_an_arc_has_no_cost():
    found = evaluate(changed(np.inf), [(0, [4, 2]), (0, [3, 1])], vehicles=2)
    assert (found.cost, found.parts, found.violations[0].route) == (math.inf, None, 0)
    assert [route.cost for route in found.routes] == [math.inf, 18]
    assert [route["cost"] for route in found.to_dict()["routes"]] == [None, 18]


def test_a_leg_without_any_way_has_no_walk():
    streets = {"depot": {"mill": 1}, "mill": {"depot": 1}, "quay": {"depot": 1}}
    found = evaluate(streets, [(0, ["mill"]), (0, ["quay"])], vehicles=2, revisit=True)
    assert [route.walk for route in found.routes] == [["depot", "mill", "depot"], None]
    assert evaluate(streets, list(streets), revisit=True).cost == found.cost == math.inf


def test_the_result_is_never_worse_than_the_initial_plan():
    costs, problem = deliveries(14, 20)
    best = solve_fleet(costs, **problem)
    for given in (best, best.routes, tours(best)):
        assert solve_fleet(costs, initial_plan=given, time_limit=0, **problem).cost == best.cost


def test_a_plan_that_is_out_of_date_is_mended():
    old = [(0, ["depot", "farm", "forge"]), (0, ["inn", "quay"])]
    words = "initial_plan is out of date: inserted 'mill', which it lacks, and dropped 'forge'"
    with pytest.warns(UserWarning, match=words):
        assert solve_fleet(TOWN, rules=NAMED_LOADS, vehicles=VANS, initial_plan=old).cost == 42


def test_other_breaches_stay_errors():
    with pytest.raises(
        ValueError, match="initial_plan breaks a rule: route 1 leaves node 0 with 6"
    ):
        solve_fleet(A, rules=TWO_EACH, vehicles=VANS, initial_plan=[(0, [1, 2, 3]), (0, [4])])
    with pytest.raises(ValueError, match="initial_plan breaks a rule: route 1 costs 83"):
        solve_fleet(A, vehicles=Vehicle(max_cost=40), initial_plan=[(0, [1, 2, 3, 4])])
    with pytest.raises(ValueError, match="each entry of initial_plan must be a label"):
        solve_fleet(TOWN, vehicles=2, initial_plan=[(0, [1, 2, 3, 4])])
