"""Damaged files of fleets give vehicles or a one-line ValueError. ATSP_SOAK runs more."""

import io
import json
import random

import pytest
from support.damage import ROUNDS, is_read_or_refused, mutated, mutated_document
from support.files import ROWS

from readers.fleet.samples import DEMANDS, LI_LIM, MODEL, PLACES, SOLOMON, VROOM, vrplib

TABLE = (
    "vehicle,count,kg,start,shift,break start,break end,break (min),tags,cost per km,range,speed\n"
    "Red,2,4.5,Depot,10-90,20,40,5,lift,1.5,100,30\n"
    "Blue,1,8,Quay,0-50,,,,,2,,20\n"
)
TEXTS = {
    "Solomon": SOLOMON,
    "code": "".join(f"data[{key!r}] = {value}\n" for key, value in MODEL.items()),
    "Li and Lim": LI_LIM,
    "VRPLIB": vrplib(
        "TYPE: VRPB\nVEHICLES: 2\nDISTANCE: 90\nSERVICE_TIME: 1",
        DEMANDS + "DEPOT_SECTION\n1\n-1\nBACKHAUL_SECTION\n3 -1\nCAPACITY_SECTION\n1 4\n2 6\n"
        "VEHICLES_ALLOWED_CLIENTS_SECTION\n1 2 3\n2 3 4 5\nVEHICLES_DEPOT_SECTION\n1 1\n2 1\n",
    ),
    "pairs": vrplib(
        "TYPE: PDPTW",
        "PICKUP_AND_DELIVERY_SECTION\n1 0 0 99 0 0 0\n2 5 0 50 3 0 4\n3 6 0 50 3 0 5\n"
        "4 -5 0 50 3 2 0\n5 -6 0 50 3 3 0\n",
    ),
}
BICYCLE = {
    "id": 3,
    "profile": "bike",
    "end_index": 1,
    "speed_factor": 0.5,
    "costs": {"fixed": 1, "per_hour": 10, "per_km": 2},
    "breaks": [{"id": 1, "time_windows": [[1, 2]], "service": 3}],
    "max_travel_time": 9,
}
STEP = {"id": 1, "location_index": 1, "setup": 1, "time_windows": [[0, 9]]}
DOCUMENTS = {
    "data model": MODEL | {"starts": [0, 1], "pickups_deliveries": [[2, 3]]},
    "listed": {"matrix": ROWS, "vehicles": [{"id": 1, "capacity": 2}, {"id": 2, "start": 1}]},
    "VROOM": {
        "vehicles": [*VROOM["vehicles"], BICYCLE],
        "jobs": VROOM["jobs"],
        "shipments": [{"pickup": STEP, "delivery": STEP, "amount": [1], "priority": 2}],
        "matrices": {"car": {"durations": ROWS}, "bike": {"durations": ROWS, "distances": ROWS}},
    },
    "locations": {
        "vehicles": [{"id": 1, "start": [13, 52]}, {"id": 2, "end": [13.1, 52]}],
        "jobs": [{"id": 1, "location": [13.2, 52.1]}],
    },
}


@pytest.mark.parametrize("kind", TEXTS)
def test_mutated_texts(kind):
    dice = random.Random(kind)
    for _ in range(ROUNDS):
        content = mutated(TEXTS[kind].encode(), dice)
        assert is_read_or_refused(content, dice, vehicles=dice.choice([None, 2])), content


@pytest.mark.parametrize("kind", DOCUMENTS)
def test_mutated_json(kind):
    dice = random.Random(kind)
    for _ in range(ROUNDS):
        document = mutated_document(DOCUMENTS[kind], dice)
        vehicles = dice.choice([None, 2])
        assert is_read_or_refused(json.dumps(document), dice, vehicles=vehicles), document


def test_mutated_tables_of_vehicles():
    dice = random.Random(0)
    for _ in range(2 * ROUNDS):
        table = mutated(TABLE.encode(), dice)
        options = {"vehicles": io.BytesIO(table), "speed": dice.choice([None, 30])}
        assert is_read_or_refused(PLACES.format("kg", 0, 1, 2), dice, **options), table
