"""OR-Tools' data model, and VROOM's problems."""

import numpy as np
import pytest
from support.cases import A
from support.files import ROWS, read_content

from atsp import Vehicle, solve_fleet
from readers.fleet.samples import MODEL, VROOM, cost_of, fleet_in

LOADED = {"matrix": ROWS, "demands": MODEL["demands"]}
FIRST, SECOND = VROOM["vehicles"]


def vroom(first=(), second=(), job=(), **changes):
    """With more keys for each vehicle, and for the first job."""
    jobs = [VROOM["jobs"][0] | dict(job), *VROOM["jobs"][1:]]
    return (
        VROOM | {"vehicles": [FIRST | dict(first), SECOND | dict(second)], "jobs": jobs} | changes
    )


@pytest.mark.parametrize(
    ("model", "cost"),
    [
        ({"data": MODEL}, 42),
        (LOADED | {"num_vehicles": 2, "vehicle_capacity": 4}, 42),
        (LOADED | {"capacity": 3, "trucks": 4}, 88),
        (LOADED | {"vehicles": {"count": 2, "capacity": 4}}, 42),
        (LOADED | {"vehicles": [{"id": "a", "capacity": 4}, {"id": "b", "capacity": 4}]}, 42),
        (LOADED | {"vehicle_capacities": [8, 4, 4], "vehicle_fixed_costs": [30, 2, 2]}, 46),
    ],
)
def test_data_models(model, cost):
    assert (cost_of(model), fleet_in(model)._unapplied) == (cost, ())


def test_a_capacity_alone_is_one_vehicle():
    assert read_content(LOADED | {"capacity": 3}).vehicles == (Vehicle(capacity=3),)


def test_a_data_model_may_be_pasted_as_code():
    lines = "".join(f"    data[{key!r}] = {value}\n" for key, value in MODEL.items())
    code = f"def create_data_model():\n    data = {{}}\n{lines}    return data\n"
    assert (cost_of(code), fleet_in(code)._unapplied) == (42, ())


def test_ends_pairs_and_windows():
    fleet = fleet_in(
        {
            "time_matrix": ROWS,
            "time_windows": [[0, 50], [0, 5], [0, 60], [0, 70], [0, 80]],
            "pickups_deliveries": [[0.0, "3"]],
            "demands": [3, 0, 0, -3, 0],
            "num_vehicles": 2,
            "starts": [1, 2],
            "ends": [4, 2],
        }
    )
    assert fleet.vehicles == (Vehicle(start=1, end=4), Vehicle(start=2, end=2))
    assert (fleet.rules.shipments, fleet.rules.deliveries) == (((0, 3, 3),), {})
    assert fleet.rules.windows == {0: (0, 50), 1: (0, None), 2: (0, None), 3: (0, 70), 4: (0, 80)}


def test_what_a_data_model_asks_in_vain_is_named():
    fleet = fleet_in(MODEL | {"depot_capacity": 2, "vehicle_speed": 9})
    assert set(fleet._unapplied) == {"depot_capacity", "vehicle_speed"}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (MODEL | {"num_vehicles": 3}, "2 in vehicle_capacities and 3 in num_vehicles"),
        (MODEL | {"starts": [0, 7]}, "starts has 7, but there are 5 stops"),
        (MODEL | {"demands": [0, 1]}, "demands has 2 entries for 5 stops"),
        (vroom(second={"profile": "bike"}), "nothing for the vehicle's profile, 'bike'"),
        (vroom(second={"start_index": None, "end_index": None}), "vehicle 2 of the list needs"),
        (vroom(second={"costs": {"per_km": 5}}), "need distances"),
        (vroom(second={"time_window": [9, 1]}), "'vehicle 2': the shift ends before"),
        (vroom(job={"priority": 101}), "from 0 to 100"),
    ],
)
def test_faults_are_named(content, message):
    with pytest.raises(ValueError, match=message):
        solve_fleet(read_content(content))


def test_profiles_speeds_and_prices():
    matrices = {
        "car": {"durations": ROWS},
        "bike": {"durations": (4 * A).tolist(), "distances": (1000 * A).tolist()},
    }
    bike = {"profile": "bike", "speed_factor": 2, "costs": {"per_hour": 7200, "per_km": 3}}
    fleet = fleet_in(vroom({"costs": {"fixed": 5}}, bike, matrices=matrices))
    van, bike = fleet.vehicles
    assert (van.costs, van.fixed_cost, fleet._unapplied) == (None, 5, ())
    assert (np.asarray(bike.costs).tolist(), np.asarray(bike.times).tolist()) == (
        (7 * A).tolist(),
        (2 * A).tolist(),
    )


def test_own_costs_leave_the_times_to_the_durations():
    matrices = {"car": {"durations": ROWS, "costs": (100 * A).tolist()}}
    shift = {"time_window": [0, 40]}
    assert cost_of(vroom(shift, shift, matrices=matrices)) == 4200


def test_limits():
    pause = {"id": 9, "time_windows": [[10, 20]], "service": 5}
    limits = {"max_tasks": 3, "max_travel_time": 50, "skills": [1], "breaks": [pause]}
    fleet = fleet_in(vroom(limits | {"description": "Van", "end_index": None}))
    keywords = {"max_stops": 3, "max_cost": 50, "skills": [1], "breaks": [(10, 20, 5)]}
    assert fleet.vehicles[0] == Vehicle(
        name="Van", start="depot", path=True, capacity={0: 4}, **keywords
    )
    assert fleet._vroom.vehicles[0][:3] == (1, "Van", (9,))


def test_an_id_is_no_skill():
    plan = solve_fleet(
        read_content(vroom({"costs": {"fixed": 1}}, {"skills": [1]}, {"skills": [1]}))
    )
    assert [route.vehicle for route in plan.routes if "job 11" in route.labels] == [1]


def test_a_vehicle_without_a_start_begins_anywhere():
    free = {"start_index": None, "capacity": [8]}
    # The cheapest path through all stops that ends at node 0.
    assert cost_of(vroom(free, free | {"max_tasks": 0})) == min(
        A[a, b] + A[b, c] + A[c, d] + A[d, 0]
        for a in range(1, 5)
        for b in {1, 2, 3, 4} - {a}
        for c in {1, 2, 3, 4} - {a, b}
        for d in {1, 2, 3, 4} - {a, b, c}
    )


def test_shipments_and_jobs_at_one_place_are_stops_of_their_own():
    steps = {"pickup": {"id": 1, "location_index": 1}, "delivery": {"id": 1, "location_index": 0}}
    fleet = fleet_in(vroom(shipments=[steps | {"amount": [1]}]))
    assert fleet.rules.shipments == (("pickup 1", "delivery 1", {0: 1}),)
    assert [step.kind for step in fleet._vroom.steps[-3:]] == ["job", "pickup", "delivery"]
    assert fleet.costs[1, 5] == fleet.costs[6, 0] == 0


@pytest.mark.parametrize("favoured", range(4))
def test_priorities_choose_what_fits(favoured):
    jobs = [job | {"priority": int(at == favoured)} for at, job in enumerate(VROOM["jobs"])]
    plan = solve_fleet(read_content(vroom({"capacity": [2]}, {"capacity": [0]}, jobs=jobs)))
    assert [route.labels for route in plan.routes] == [["depot", f"job {11 + favoured}"]]


@pytest.mark.parametrize(
    ("problem", "name"),
    [
        (vroom({"steps": [{"type": "job", "id": 11}]}), "steps"),
        (vroom({"max_distance": 9}), "max_distance"),
        (vroom({"breaks": [{"id": 1, "time_windows": [[1, 2], [5, 6]]}]}), "breaks"),
        (vroom({"type": "a"}, job={"service_per_type": {"a": 3}}), "service_per_type"),
        (vroom(job={"location_index": 2, "setup": 3}), "setup"),
        (vroom({"costs": {"per_task_hour": 9}}), "per_task_hour"),
        (vroom({"breaks": [{"id": 1, "time_windows": [[1, 2]], "max_load": [1]}]}), "max_load"),
    ],
)
def test_what_vroom_asks_in_vain_is_named(problem, name):
    assert name in fleet_in(problem)._unapplied


def test_locations_without_a_matrix():
    problem = {
        "vehicles": [{"id": n, "start": [13 + n, 52], "time_window": [0, 9000]} for n in (0, 1)],
        "jobs": [{"id": n, "location": [13 + n, 52.1]} for n in (0, 1)],
    }
    with pytest.raises(ValueError, match="speed"):
        fleet_in(problem)
    assert cost_of(problem, speed=60) == pytest.approx(2 * 11.1195, abs=1e-3)


def test_a_number_takes_the_first_vehicles():
    assert [one.count for one in read_content(VROOM, vehicles=1).vehicles] == [1, 0]
    with pytest.raises(ValueError, match="is 3, but the file lists 2 vehicles"):
        read_content(VROOM, vehicles=3)
