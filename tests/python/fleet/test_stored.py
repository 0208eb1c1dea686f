"""Pickles, and the JSON of a plan and of its problem."""

import json
import pickle
from importlib.resources import files

import pytest
from jsonschema import Draft202012Validator
from support.cases import A

from atsp import Instance, Plan, Rules, Vehicle, evaluate, read, solve_atsp, solve_fleet

from .problems import NAMED_LOADS, NAMES, TOWN, VANS

VALIDATOR = Draft202012Validator(
    json.loads(files("atsp").joinpath("problem.schema.json").read_text())
)
DAY = Rules(
    deliveries=NAMED_LOADS.deliveries,
    optional={"farm": 1},
    windows={"depot": ("8:00", None), "inn": (None, "8:05")},
    late_cost=1,
    unit="minutes",
)
FLEET = (
    Vehicle(capacity=4, breaks=[("8:02", "8:04", "5 min")], name="van", max_stops=2),
    Vehicle(capacity=2, costs=TOWN * 2, times=TOWN / 2, count=None, path=True),
)


def test_a_pickle_keeps_all_and_names_no_private_class():
    plan = solve_fleet(TOWN, rules=DAY, vehicles=FLEET)
    found = evaluate(TOWN, [(0, NAMES)], rules=DAY, vehicles=FLEET)
    for result in (plan, found, FLEET):
        assert b"atsp._" not in (stored := pickle.dumps(result))
        assert pickle.loads(stored) == result
    for result in (plan, found, solve_fleet(A, vehicles=2)):
        assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()
    assert pickle.loads(pickle.dumps(plan)).why == plan.why != {}


def test_each_takes_the_first_format_that_holds_it():
    stored = (VANS, FLEET[1], evaluate(A, range(5)), evaluate(A, [], vehicles=1))
    assert [value.__getstate__()["version"] for value in stored] == [2, 3, 1, 2]
    assert [Instance(A, **own).to_dict()["version"] for own in ({}, {"vehicles": [VANS]})] == [1, 2]
    with pytest.raises(pickle.UnpicklingError, match="this Plan was pickled by a newer atsp"):
        object.__new__(Plan).__setstate__({"version": 2})


def test_the_json_has_every_key_of_a_tour_running_through_the_routes():
    plan = solve_fleet(TOWN, rules=DAY, vehicles=FLEET)
    fields = json.loads(json.dumps(plan.to_dict(), allow_nan=False))
    routes, of_tour = fields["routes"], solve_atsp(TOWN, rules=DAY).to_dict()
    assert (set(fields) - set(of_tour), set(of_tour) - set(fields)) == ({"routes"}, set())
    assert (fields["version"], fields["skipped"], len(routes) > 1) == (6, ["farm"], True)
    for key in ("tour", "labels", "legs", "loads", "schedule", "breaks"):
        assert fields[key] == [entry for route in routes for entry in route[key]]
    for route, own in zip(plan.routes, routes, strict=True):
        for key in ("vehicle", "name", "tour", "labels", "cost", "duration"):
            assert own[key] == getattr(route, key)
        assert sum(own["legs"]) == route.cost


def test_the_lateness_is_of_each_visit_in_turn():
    rules = Rules(windows={3: (0, 1), 4: (0, 1)}, late_cost=1)
    found = evaluate(A, [(0, [3, 1]), (0, [4, 2])], rules=rules, vehicles=2)
    assert found.to_dict()["lateness"] == [0, 2, 0, 0, 7, 0, 0]


def test_a_plan_without_routes_has_json_too():
    fields = solve_fleet([[0]], vehicles=2).to_dict()
    assert (fields["tour"], fields["legs"], fields["routes"], fields["cost"]) == ([], [], [], 0)


@pytest.mark.parametrize("ends", [{}, {"start": "depot", "end": "depot"}], ids=str)
def test_a_problem_comes_back_whole(ends):
    instance = Instance(A, NAMES, rules=DAY, vehicles=FLEET[:1] + FLEET[1:] * (not ends))
    VALIDATOR.validate(written := instance.to_dict(best_effort=True, **ends))
    back = read(json.dumps(written, allow_nan=False).encode())
    assert (back.vehicles, back.to_dict()) == (instance.vehicles, written)
    assert solve_fleet(back) == solve_fleet(instance, best_effort=True, **ends)


def test_a_given_end_is_also_for_a_vehicle_with_its_own_start():
    instance = Instance(A, vehicles=(Vehicle(start=1, min_stops=1), Vehicle()))
    assert solve_fleet(read(instance.to_dict(end=2))) == solve_fleet(instance, end=2)


def test_both_readings_of_a_file_come_back():
    fleet = Instance(A, NAMES, rules=NAMED_LOADS, vehicles=(VANS,))
    instance = Instance(A[:3, :3], notes=["one tour"])._beside_fleet(fleet)
    VALIDATOR.validate(written := instance.to_dict())
    back = read(written)
    assert (solve_atsp(back), solve_fleet(back)) == (solve_atsp(instance), solve_fleet(fleet))
    assert (back.notes, back.to_dict()) == (["one tour"], written)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"vehicles": {"count": 2}}, "vehicles must be a list"),
        (
            {"vehicles": [{"count": "many"}]},
            r"vehicles\[0\]\.count must be a whole number, or 'any'",
        ),
        ({"vehicles": [{}, {"capacity": -1}]}, r"in vehicles\[1\], capacity must be 0 or more"),
        ({"vehicles": [{"costs": [[0, 1]]}]}, r"vehicles\[0\]\.costs\[0\] must be a list of 1"),
        ({"one_tour": []}, "one_tour must be an object"),
        ({"one_tour": {"lables": []}}, "in one_tour, .* unknown key 'lables'"),
    ],
)
def test_a_fault_in_a_problem_is_named(change, message):
    with pytest.raises(ValueError, match=message):
        read(Instance(A, vehicles=(VANS,)).to_dict() | change)
