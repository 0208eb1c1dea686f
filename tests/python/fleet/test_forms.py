"""Labels, times, jobs, streets and the vehicles' own matrices, in the forms that people have."""

from datetime import datetime, timedelta

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from support.cases import A

from atsp import Instance, Rules, Vehicle, evaluate, solve_fleet

from .problems import NAMED_LOADS, NAMES, TOWN, TWO_EACH, VANS, tours

BIKE = np.where(np.eye(5), 0, 3)
BACKWARDS = pd.DataFrame(A.T, NAMES, NAMES).iloc[::-1, ::-1]


def test_labels_name_the_stops_and_the_ends():
    fleet = [Vehicle(name="van", end="mill"), Vehicle(start="mill", name="bike", max_stops=1)]
    plan = solve_fleet(TOWN, rules=Rules(needs={"quay": "bike"}), vehicles=fleet)
    assert tours(plan) == [(0, ["depot", "inn", "farm", "mill"]), (1, ["mill", "quay"])]
    assert [(route.name, route.tour) for route in plan.routes] == [
        ("van", [0, 4, 3, 1]),
        ("bike", [1, 2]),
    ]


def test_stops_are_chosen_and_the_first_is_the_start():
    plan = solve_fleet(TOWN, stops=["quay", "inn", "mill"], vehicles=Vehicle(count=2, max_stops=1))
    assert sorted(route.tour for route in plan.routes) == [[2, 1], [2, 4]]


def test_jobs_at_one_node_may_go_on_different_routes():
    at = {"sacks": "mill", "stones": "mill", "nets": "quay"}
    rules = Rules(at=at, deliveries={"sacks": 3, "stones": 3, "nets": 1})
    plan = solve_fleet(
        TOWN, rules=rules, vehicles=[Vehicle(capacity=4), Vehicle(start="quay", capacity=3)]
    )
    assert [route.tour for route in plan.routes] == [[0, 2, 1], [2, 1]]
    assert (plan.routes[0].labels[:2], plan.cost) == (["depot", "nets"], 23)


def test_a_job_may_have_the_name_of_the_start():
    problem = {"rules": Rules(at={0: 3, 1: 4}), "vehicles": Vehicle(count=2, max_stops=1)}
    plan = solve_fleet(A, **problem)
    assert tours(plan) == [(0, [0, 0]), (0, [0, 1])]
    assert evaluate(A, plan, **problem).cost == plan.cost == 54


def test_each_route_walks_the_streets():
    star = nx.Graph([("hub", end, {"weight": 1.5}) for end in ("depot", "mill", "quay")])
    fleet = Vehicle(count=2, max_stops=1)
    plan = solve_fleet(star, stops=["depot", "mill", "quay"], revisit=True, vehicles=fleet)
    assert [route.walk for route in plan.routes] == [
        ["depot", "hub", end, "hub", "depot"] for end in ("mill", "quay")
    ]
    assert (plan.cost, plan.to_dict()["walk"]) == (12, plan.routes[0].walk + plan.routes[1].walk)


def test_kinds_of_load_come_from_all_the_vehicles():
    rules = Rules(deliveries={stop: {"kg": 2} for stop in range(1, 5)})
    fleet = [Vehicle(capacity={"kg": 4}), Vehicle(capacity={"m3": 1, "kg": 4})]
    plan = solve_fleet(A, rules=rules, vehicles=fleet)
    assert [route.loads[0] for route in plan.routes] == [{"kg": 4, "m3": 0}] * 2


@pytest.mark.parametrize(
    "at",
    [
        lambda hour: f"{hour:02}:00",
        lambda hour: datetime(2027, 3, 1, hour),
        lambda hour: timedelta(hours=hour),
        lambda hour: 60 * hour,
    ],
    ids=["text", "datetime", "timedelta", "number"],
)
def test_all_shifts_go_by_one_clock(at):
    rules = Rules(windows={"farm": (at(14), at(15))}, service="10 min", unit="minutes")
    fleet = [Vehicle(shift=(at(13), at(16)), max_stops=1), Vehicle(shift=(at(8), at(12)))]
    plan = solve_fleet(TOWN, rules=rules, vehicles=fleet, objective="finish")
    late, early = plan.routes
    assert [visit.begin for visit in late.schedule] == [at(13), at(14)]
    assert (early.schedule[0].begin, plan.cost) == (at(8), 6 * 60 + 25)


@pytest.mark.parametrize(
    "own",
    [
        A.T,
        A.T.tolist(),
        A.T.astype(np.uint8),
        A.T.astype(np.float32),
        A.T.astype("timedelta64[s]"),
        sparse.csr_array(A.T),
        BACKWARDS,
        BACKWARDS.to_dict("index"),
        Instance(BACKWARDS.to_numpy(), NAMES[::-1]),
    ],
    ids=lambda own: type(own).__name__,
)
def test_own_matrices_take_every_form_of_costs(own):
    by_cost = solve_fleet(TOWN, vehicles=Vehicle(costs=own, count=2))
    by_time = solve_fleet(TOWN, vehicles=Vehicle(times=own, count=2), objective="duration")
    for plan in (by_cost, by_time):
        assert (plan.cost, plan.routes[0].tour) == (33, [0, 1, 3, 2, 4])
    assert by_cost.to_dict()["legs"] == [6, 9, 9, 1, 8]


@pytest.mark.parametrize(("common", "own", "kind"), [(1, 1, int), (1, 1.0, float), (1.0, 1, float)])
def test_integers_go_beside_floats(common, own, kind):
    fleet = [Vehicle(), Vehicle(costs=BIKE * own, max_stops=1)]
    plan = solve_fleet(A * common, vehicles=fleet)
    assert (plan.cost, [route.cost for route in plan.routes]) == (25, [19, 6])
    assert {type(result.cost) for result in (plan, *plan.routes)} == {kind}


@pytest.mark.parametrize("cost", [-(2**55) - 1, 2**55 + 1])
def test_own_costs_are_exact_and_may_be_negative(cost):
    own = np.array([[0, cost], [1, 0]])
    assert solve_fleet(np.ones((2, 2), int), vehicles=Vehicle(costs=own)).cost == cost + 1


def test_an_arc_without_a_cost_or_a_time_is_missing_for_that_vehicle_alone():
    only_farm = {0: {3: 1}, 3: {0: 1}, 1: {}, 2: {}, 4: {}}
    for name, cost in (("costs", 2), ("times", 18)):
        plan = solve_fleet(A, vehicles=[Vehicle(), Vehicle(min_stops=1, **{name: only_farm})])
        assert [(route.tour, route.cost) for route in plan.routes] == [
            ([0, 4, 2, 1], 19),
            ([0, 3], cost),
        ]
    plan = solve_fleet(A, rules=Rules(times=only_farm), vehicles=[Vehicle(), Vehicle(times=A)])
    assert tours(plan) == [(1, [0, 4, 2, 3, 1])]


def test_own_times_may_know_their_unit():
    bike = Vehicle(times=BIKE.astype("timedelta64[m]"), shift=("9:00", "10:00"))
    assert solve_fleet(A, vehicles=bike).routes[0].schedule[1].arrive == "09:03"


def test_own_matrices_are_copied_and_compared():
    own = BIKE.copy()
    bike = Vehicle(costs=own)
    own[:] = 7
    assert solve_fleet(A, vehicles=bike).cost == 15
    assert len({bike, Vehicle(costs=BIKE), Vehicle(costs=own), Vehicle(times=BIKE)}) == 3


def test_an_instance_has_the_default_vehicles_and_others_add_to_its_one_kind():
    instance = Instance(A, rules=TWO_EACH, vehicles=(VANS,))
    assert solve_fleet(instance).cost == solve_fleet(instance, vehicles=4).cost == 42
    assert solve_fleet(instance, vehicles=Vehicle(capacity=2, count=None)).cost == 88
    assert solve_fleet(Instance(A, rules=TWO_EACH, vehicle=VANS)).cost == 42
    mixed = Instance(A, NAMES, rules=NAMED_LOADS, vehicles=(VANS, Vehicle(capacity=1)))
    assert (solve_fleet(mixed).cost, solve_fleet(mixed, vehicles=2).cost) == (42, 33)
    assert evaluate(mixed, [(1, NAMES)]).violations[0].rule == "capacity"
