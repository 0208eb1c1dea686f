"""A file with a fleet is one tour for `solve_atsp`, and a fleet for `solve_fleet`."""

import pickle
from dataclasses import replace

import pytest
from support.files import LABELLED, read_content, workbook_of

from atsp import Rules, Vehicle, read, solve_atsp, solve_fleet
from readers.fleet.samples import LI_LIM, MODEL, STOPS, VEHICLES, VROOM, vrplib

FILES = {
    "VRPLIB": vrplib(),
    "a data model": MODEL,
    "VROOM": VROOM,
    "a workbook": workbook_of(costs=LABELLED, stops=STOPS, vehicles=VEHICLES),
}
COPIES = {
    "as read": lambda instance: instance,
    "pickled": lambda instance: pickle.loads(pickle.dumps(instance)),
    "as JSON": lambda instance: read(instance.to_dict()),
}


@pytest.mark.parametrize("copy", COPIES)
@pytest.mark.parametrize("kind", FILES)
def test_each_solve_gets_its_own_answer_and_notes(kind, copy):
    instance = COPIES[copy](read_content(FILES[kind]))
    tour, plan = solve_atsp(instance), solve_fleet(instance)
    assert (tour.cost, plan.cost, instance.rules) == (33, 42, None)
    assert "this is one tour, by cost alone" in "".join(tour.to_dict()["notes"])
    assert "not applied" not in "".join(plan.to_dict()["notes"])


@pytest.mark.parametrize("kind", FILES)
def test_a_pickle_names_no_private_class(kind):
    assert b"atsp._" not in pickle.dumps(read_content(FILES[kind]))


def test_what_a_caller_replaces_holds_for_the_fleet():
    instance = read_content(MODEL)
    assert solve_fleet(replace(instance, costs=2 * instance.costs)).cost == 84
    assert solve_fleet(replace(instance, rules=Rules())).cost == 33
    assert solve_fleet(replace(instance, vehicles=(Vehicle(capacity=3, count=4),))).cost == 88


def test_a_fleet_is_never_told_that_it_is_one_tour():
    instance = read_content({"matrix": MODEL["distance_matrix"], "priorities": [1]})
    notes = solve_fleet(instance, vehicles=2).to_dict()["notes"]
    assert notes == ["rules are not applied ('priorities')"]


def test_a_format_for_fleets_alone_is_a_tour_with_a_note():
    instance = read_content(LI_LIM)
    assert (solve_atsp(instance).cost, instance.rules) == (40, None)
    assert "one tour" in instance.notes[0]


def test_a_lone_vehicle_keeps_its_rules():
    instance = read_content(LI_LIM.replace("3", "1", 1).replace("\t20\t", "\t90\t"))
    assert (instance.vehicle, len(instance.rules.shipments)) == (Vehicle(capacity=10), 2)
    alone = VROOM | {"vehicles": [VROOM["vehicles"][0] | {"capacity": [8]}]}
    assert (read_content(alone).vehicles, solve_fleet(read_content(alone)).cost) == (None, 33)
