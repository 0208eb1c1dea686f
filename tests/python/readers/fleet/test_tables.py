"""Tables with a row a vehicle."""

import io
import json
from dataclasses import replace
from datetime import timedelta

import numpy as np
import pandas as pd
import pytest
from support.files import LABELLED, ROWS, read_content, text_of, workbook_of

from atsp import Vehicle, read_rules, solve_fleet
from atsp._readers.fleet.fitting import fitted
from atsp._readers.sheet import read_sheet
from atsp._tables.reading import Reading
from readers.fleet.samples import PLACES, STOPS, VEHICLES, with_table

MINUTES = timedelta(minutes=1)
GLOBE = "name,lat,lon\nDepot,52.5,13.4\nMill,52.4,13.3\nQuay,52.6,13.5\n"
SPELLINGS = {
    "Vehicle ID,Capacity (kg)|A,900": {"capacity": 900},
    "truck,max_load|A,12.5": {"capacity": 12.5},
    "VEHICLE,PAYLOAD|A,450 kg": {"capacity": 450},
    "id,WEIGHT(KG),Volume m³|A,900,8": {"capacity": {"kg": 900, "m3": 8}},
    "Fahrzeug;Kapazität;Fixkosten|A;1,5;20": {"capacity": 1.5, "fixed_cost": 20},
    "véhicule\tcapacité\tcoût fixe|A\t3\t$20": {"capacity": 3, "fixed_cost": 20},
    "vehicle capacity count|A 3 2": {"capacity": 3, "count": 2},
    "type,number of vehicles|A,unlimited": {"count": None},
    "vehicle,available|A,no": {"count": 0},
    "vehicle,available|A,3": {"count": 3},
    "vehicle,capacity|A,unlimited": {},
    "vehicle,depot,end location|A,mill lane,QUAY": {"start": "Mill Lane", "end": "Quay"},
    "vehicle,start,end|A,Inn,Quay": {"start": "Inn", "end": "Quay"},
    "vehicle,start,end|A,8 am,5 pm": {"shift": ("08:00", "17:00")},
    "vehicle,shift_start,shift_end|A,0800,1700": {"shift": ("08:00", "17:00")},
    "vehicle,Working hours|A,8:00 - 17:00": {"shift": ("08:00", "17:00")},
    "Fahrzeug,Schichtbeginn,Schichtende|A,8h30,16:00": {"shift": ("08:30", "16:00")},
    "vehicle,tw_early,tw_late|A,30,": {"shift": (30, None)},
    "vehicle,return to depot|A,no": {"path": True},
    "vehicle,max hours|A,8": {"max_duration": 480 * MINUTES},
    "vehicle,max duration (min)|A,90": {"max_duration": 90 * MINUTES},
    "vehicle,max_duration|A,1h30": {"max_duration": 90 * MINUTES},
    "vehicle,max driving time (h)|A,2": {"max_cost": 120},
    "vehicle,min stops,maxStops|A,1,3": {"min_stops": 1, "max_stops": 3},
    "vehicle,cost per hour|A,30": {"time_cost": 0.5},
    "vehicle,cost ($/h)|A,6": {"time_cost": 0.1},
    "vehicle,capacity,cost|,kg,$|A,5,2": {"capacity": 5, "fixed_cost": 2},
    "vehicle,skills|A,lift; cold": {"skills": ["lift", "cold"]},
    "vehicle,capacity,max duration|,kg,h|A,5,2": {"capacity": 5, "max_duration": 120 * MINUTES},
    "vehicle,break start,break end|A,12:00,12:45": {"breaks": [("12:00", "12:00", 45 * MINUTES)]},
    "vehicle,lunch,lunch duration|A,12:00-13:00,30": {"breaks": [("12:00", "13:00", 30)]},
    "vehicle,break start,break end,break (min)|A,12:00,14:00,30": {
        "breaks": [("12:00", "13:30", 30 * MINUTES)]
    },
    "vehicle,break 1 start,break 1 duration,break 2 start,break 2 duration|A,10,5,40,6": {
        "breaks": [(10, 10, 5), (40, 40, 6)]
    },
}
FAULTS = {
    "a,b|1,2": "found no header",
    "vehicle,capacity": "no vehicle follows the header",
    "vehicle,capacity|A,large": r"line 2, column 2 \(capacity\) is 'large': not a number",
    "vehicle,capacity|A,-4": "from 0 up",
    "vehicle,capacity|A,4 kg|B,4 t": "use one unit",
    "vehicle,capacity|A,1,5": "that column has no name",
    "vehicle,count|A,1.5": "not a whole number",
    "vehicle,start|A,Quai": "did you mean 'Quay'",
    "vehicle,shift|A,8:00-12:00 & 14:00-17:00": "makes one trip",
    "vehicle,shift start,shift end|A,17:00,8:00": "ends before it begins",
    "vehicle,break start|A,12:00": "line 2: the break needs",
    "vehicle,break start,break end,break duration|A,12:00,12:15,30": "does not fit",
    "vehicle,speed factor|A,0": "above 0",
}


@pytest.mark.parametrize(("table", "keywords"), SPELLINGS.items())
def test_spellings(table, keywords):
    instance = with_table(table.replace("|", "\n"))
    assert instance.vehicles == (Vehicle(name="A", **keywords),)
    assert not instance._unapplied


@pytest.mark.parametrize(("table", "message"), FAULTS.items())
def test_faults_are_named(table, message):
    with pytest.raises(ValueError, match="in the table of vehicles.*" + message):
        with_table(table.replace("|", "\n"))


@pytest.mark.parametrize(
    "heading",
    [
        "reload time",
        "max trips",
        "break after (h)",
        "break duration",
        "max ride time",
        "traffic factor",
        "start lat",
        "max distance",
        "cost per km",
        "cost (per stop)",
        "battery capacity",
    ],
)
def test_what_is_not_applied_is_named(heading):
    instance = with_table(f"vehicle,{heading}\nA,4")
    assert (instance.vehicles, instance._unapplied) == ((Vehicle(name="A"),), (heading,))
    assert f"not applied ({heading!r})" in instance.notes[-1]


FRAME = pd.DataFrame(VEHICLES[1:], columns=VEHICLES[0])
CONTAINERS = {
    "a frame": lambda: FRAME,
    "a workbook": lambda: io.BytesIO(workbook_of(stops=STOPS, fleet=VEHICLES)),
    "records": lambda: io.StringIO(FRAME.to_json(orient="records")),
    "by name": lambda: io.StringIO(json.dumps({"Red": {"capacity": 4}, "Blue": {"capacity": 4}})),
    "UTF-16": lambda: io.BytesIO(text_of(VEHICLES, "\t").encode("utf-16")),
    "remarks": lambda: io.StringIO(f"Vehicles\n\n{text_of(VEHICLES)},\nTotal,8\nAs of March\n"),
}


@pytest.mark.parametrize("kind", CONTAINERS)
def test_any_container(kind):
    instance = read_content(text_of(LABELLED), vehicles=CONTAINERS[kind]())
    assert instance.vehicles == (Vehicle(name="Red", capacity=4), Vehicle(name="Blue", capacity=4))
    assert not instance._unapplied


def test_rules_may_come_later():
    instance = with_table(text_of(VEHICLES))
    assert solve_fleet(instance, rules=read_rules(io.StringIO(text_of(STOPS)))).cost == 42


def test_a_blank_capacity_is_noted():
    assert with_table("id,kg\nA,4\nB,").notes[0].endswith("'kg' sets no limit on line 3")


def test_unknown_columns_are_kept():
    instance = with_table("id,type,phone\n1,van,555\n2,van,")
    assert [vehicle.name for vehicle in instance.vehicles] == [1, 2]
    assert instance._vehicle_table.columns == ({"type": "van", "phone": "555"}, {"type": "van"})
    assert instance.notes == ["skipped the column 'type', 'phone'"]


@pytest.mark.parametrize(
    ("loads", "capacities", "capacity", "note"),
    [
        ("kg", "capacity (t)|1.5", 1500, ""),
        ("demand", "capacity (kg)|7", 7, ""),
        ("weight (kg)", "max weight,max volume|7,9", 7, "'volume' limits nothing"),
        ("kg,volume (l)", "capacity (m3)|2", {"l": 2000}, "'kg' are not limited"),
    ],
)
def test_capacities_take_the_unit_of_the_loads(loads, capacities, capacity, note):
    amounts = ",".join("1" for _ in loads.split(","))
    places = PLACES.format(loads, "", amounts, amounts)
    instance = with_table(capacities.replace("|", "\n"), places)
    assert instance.vehicles == (Vehicle(capacity=capacity),)
    assert note in "".join(instance.notes)
    assert "only if the vehicle has" not in "".join(instance.notes)


def test_capacities_of_another_kind_are_refused():
    with pytest.raises(ValueError, match="loads are in 'kg', but the capacities in 'm3'"):
        with_table("capacity m3\n4", PLACES.format("kg", 0, 1, 1))


def test_a_price_by_distance_scales_the_costs_and_the_range():
    instance = with_table("id,cost per mile,range (mi)\nA,1.609344,100\nB,3.218688,100", GLOBE)
    cheap, dear = instance.vehicles
    assert (cheap.costs, cheap.max_cost, dear.max_cost) == (None, 160.9344, 321.8688)
    np.testing.assert_allclose(dear.costs, 2 * instance.costs)
    np.testing.assert_allclose(dear.times, instance.costs)


def test_a_range_may_have_its_unit_in_the_cell():
    assert with_table("id,range\nA,10 mi", GLOBE).vehicles[0].max_cost == 16.09344


def test_a_speed_scales_the_minutes():
    instance = with_table("id,speed (km/h)\nvan,30\nbicycle,15", GLOBE, speed=30)
    assert instance.vehicles[0].costs is None
    np.testing.assert_allclose(instance.vehicles[1].costs, 2 * instance.costs)


def test_shifts_need_travel_times():
    with pytest.raises(ValueError, match=r"shifts.*need travel times.*speed"):
        with_table("id,shift\nA,8:00-12:00", GLOBE)


def test_skills_match_needs_in_any_letter_case():
    instance = with_table("id,skills,cost\nA,,0\nB,LIFT,9", PLACES.format("needs", "", "Lift", ""))
    assert [route.name for route in solve_fleet(instance).routes] == ["B"]


@pytest.mark.parametrize("locks", [("a", "B"), ("van", "bike"), ("A; C", "B")])
def test_a_stop_may_name_its_vehicle(locks):
    table = "id,type,fixed cost\nA,van,0\nB,bike,0\nC,van,1"
    instance = with_table(table, PLACES.format("vehicle", "", *locks))
    routes = {route.name: route.labels[1:] for route in solve_fleet(instance).routes}
    assert (routes, instance._unapplied) == ({"A": ["Mill"], "B": ["Quay"]}, ())


def test_a_later_sheet_may_name_the_vehicles_too():
    instance, reading = with_table("id,kg\nA,4\nB,4"), Reading()
    sheet = io.StringIO("stop,order id,load (t),truck\nQuay,o1,1,B\nInn,o2,2,A")
    rules = read_sheet(sheet, instance, None, reading)
    locked = fitted(replace(instance, rules=rules), reading.load_kind, reading)
    assert locked.vehicles[1] == Vehicle(name="B", capacity=0.004, skills=["truck B"])
    assert (locked.rules.needs["Quay"], rules._unapplied) == (("truck B",), ())
    assert reading.own_columns["order id"] == {"Quay": "o1", "Inn": "o2"}


def test_rules_alone_say_that_they_name_no_vehicle():
    with pytest.warns(UserWarning, match="vehicles are not applied"):
        read_rules(io.StringIO("stop,kg,truck\nQuay,1,B"), labels=with_table("id\nA\nB"))


def test_a_stop_cannot_name_an_unknown_vehicle():
    with pytest.raises(ValueError, match="'Z', which is none of the vehicles"):
        with_table("id\nA\nB", PLACES.format("vehicle", "", "A", "Z"))


def test_several_depots():
    places = PLACES.format("depot", "yes", "no", "yes")
    assert not with_table("id,depot\nA,Depot\nB,Quay", places)._unapplied
    assert "no vehicle starts at the depot 'Quay'" in read_content(places, vehicles=2).notes[-1]


def test_a_number_of_vehicles():
    assert read_content(ROWS, vehicles=3).vehicles == (Vehicle(count=3),)
    problem = read_content(ROWS).to_dict(start=2)
    assert solve_fleet(read_content(problem, vehicles=2)).routes[0].tour[0] == 2
    with pytest.raises(ValueError, match="must be 1 or more"):
        read_content(ROWS, vehicles=0)
    for wrong in (True, 2.5, [Vehicle()]):
        with pytest.raises(TypeError, match="vehicles must be a number, a path"):
            read_content(ROWS, vehicles=wrong)
