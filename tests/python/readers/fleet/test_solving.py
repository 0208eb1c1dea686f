"""An instance that was read for a fleet, beside the arguments of a solve."""

import io
import pickle
from dataclasses import replace

import pytest
from support.files import LABELLED, NAMES, text_of

from atsp import (
    NoTourFoundError,
    Rules,
    Solver,
    Vehicle,
    evaluate,
    read,
    read_rules,
    solve_atsp,
    solve_fleet,
)

STOPS = NAMES[1:]
TWO_DEPOTS = """TYPE: CVRP
DIMENSION: 3
EDGE_WEIGHT_TYPE: EUC_2D
{}
NODE_COORD_SECTION
1 0 0
2 10 0
3 9 0
DEPOT_SECTION
1
2
-1
"""


def towns(table="name,count,payload (t)\nRed,2,0.004\n"):
    return read(io.StringIO(text_of(LABELLED)), vehicles=io.StringIO(table))


def sheet(unit, amount):
    rows = "".join(f"{stop},{amount}\n" for stop in STOPS)
    return read_rules(io.StringIO(f"stop,delivery ({unit})\n{rows}"))


@pytest.mark.parametrize(
    "rules",
    [
        sheet("kg", 2),
        sheet("t", 0.002),
        pickle.loads(pickle.dumps(sheet("kg", 2))),
        Rules(deliveries={stop: {"kg": 2} for stop in STOPS}),
        Rules(deliveries=dict.fromkeys(STOPS, 0.002)),
    ],
)
def test_later_loads_meet_the_capacities_in_one_unit(rules):
    instance = pickle.loads(pickle.dumps(towns()))
    plan = solve_fleet(instance, rules=rules)
    assert plan.cost == 42
    assert evaluate(instance, plan, rules=rules, vehicles=instance.vehicles).violations == []
    assert Solver(instance, rules=rules, vehicles=instance.vehicles).solve().cost == 42


def test_light_loads_in_a_large_unit_still_fill_a_vehicle():
    instance = towns("name,count,payload (kg)\nRed,2,4\n")
    assert solve_fleet(instance, rules=sheet("t", 0.002)).cost == 42


def test_loads_of_another_measure_are_refused():
    with pytest.raises(ValueError, match="the loads are in 'm3', but the capacities in 't'"):
        solve_fleet(towns(), rules=sheet("m3", 2))


def test_the_callers_own_capacity_is_not_converted():
    vans = (Vehicle(capacity=8, count=2),)
    assert solve_fleet(replace(towns(), vehicles=vans), rules=sheet("kg", 2)).cost == 33
    assert solve_fleet(towns(), vehicles=vans, rules=sheet("kg", 2)).cost == 33


@pytest.mark.parametrize(
    "solve", [solve_atsp, lambda own: Solver(own).solve(), lambda own: evaluate(own, NAMES)]
)
def test_one_tour_warns_of_the_vehicles_that_it_leaves_out(solve):
    for instance in (towns(), read(towns().to_dict())):
        with pytest.warns(UserWarning, match="the vehicles are not applied"):
            solve(instance)


def test_one_tour_proves_nothing_of_a_fleet():
    rules = Rules(windows=dict.fromkeys(STOPS, (0, 1)))
    with pytest.warns(UserWarning, match="vehicles"), pytest.raises(NoTourFoundError):
        solve_atsp(towns(), rules=rules)


@pytest.mark.parametrize(("count", "cost"), [("VEHICLES: 1", 18), ("", 2)])
def test_counted_vehicles_are_at_the_first_depot(count, cost):
    assert solve_fleet(read(io.StringIO(TWO_DEPOTS.format(count)))).cost == cost
