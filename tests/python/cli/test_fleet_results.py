"""A plan in each form that the command gives, and back again."""

import csv
import json
from pathlib import Path

import pytest

from atsp._cli import main

pytestmark = pytest.mark.usefixtures("fleet_files")

VANS = "towns.csv --rules loads.csv --vehicles vans.csv"
PLACES = "name,lat,lon,delivery,penalty\nD,52,0,,\nN,52.1,0,2,\nS,51.9,0,2,\nFar,55,0,1,3\n"


@pytest.fixture
def priced(capsys):
    def run(problem, plan, *flags):
        file, *posing = problem.split()
        code = main(["evaluate", file, plan, *posing, *flags])
        output, said = capsys.readouterr()
        return said if code else json.loads(output) if "--json" in flags else output

    return run


def rows_of(name):
    with open(name, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_the_table_has_a_part_for_each_vehicle(atsp):
    Path("vans.csv").write_text("name,capacity,skills,phone\nA\x1b[2J,4,,1\nB,4,ice,2\n")
    Path("ice.csv").write_text("stop,needs\nInn,ice\n")
    _, output, _ = atsp(*VANS.split(), "--rules", "ice.csv")
    first, second, summary = (part.splitlines() for part in output.split("\n\n"))
    assert (first[0], second[0]) == (r"A\x1b[2J, phone: 1", "B, phone: 2")
    assert first[1] == second[1]
    assert [part[2].split() for part in (first, second)] == [["Depot", "0", "4"]] * 2
    assert sum(int(part[-1].split()[2]) for part in (first, second)) == 42
    assert summary[:2] == ["Routes: 2", "Cost: 42"]


def test_the_csv_keeps_its_columns_and_carries_the_users_own_as_text(planned):
    planned(f"{VANS} --output plan.csv")
    rows = rows_of("plan.csv")
    assert [*rows[0]] == [
        *("order", "stop", "leg", "total", "route", "vehicle", "load", "phone", "vehicle's phone")
    ]
    assert [row["order"] for row in rows] == list("12345678")
    assert [row["route"] for row in rows] == list("11112222")
    assert rows[-1]["total"] == "42"
    assert {(row["vehicle"], row["vehicle's phone"]) for row in rows} == {("'=Van", "'@home")}
    assert [row["phone"] for row in rows if row["stop"] == "Quay"] == ["'=1+1"]


def test_the_map_has_a_line_for_each_route(planned):
    Path("places.csv").write_text(PLACES)
    plan = planned("places.csv --vehicles 3 --capacity 2 --output a.geojson")
    collection = json.loads(Path("a.geojson").read_text())
    assert collection["atsp_version"] == 4
    kinds = [feature["geometry"]["type"] for feature in collection["features"]]
    assert kinds == ["LineString"] * 2 + ["Point"] * 5
    *lines, _, first, _, second, far = (one["properties"] for one in collection["features"])
    assert [(line["name"], line["cost"]) for line in lines] == [
        (f"Route {number}", plan["cost"]) for number in (1, 2)
    ]
    assert sum(line["travel"] for line in lines) + far["penalty"] == pytest.approx(plan["cost"])
    assert [first["marker-color"], second["marker-color"]] == [line["stroke"] for line in lines]
    assert (first["route"], second["route"], far["skipped"]) == (1, 2, True)


def test_a_routes_number_in_a_sol_file_tells_its_vehicle(planned):
    plan = planned(f"{VANS} --output a.sol")
    first, second = (" ".join(map(str, route["tour"][1:])) for route in plan["routes"])
    lines = ["Route #1:", f"Route #2: {first}", f"Route #3: {second}", "Cost 46"]
    assert Path("a.sol").read_text().splitlines() == lines


def test_a_tour_file_runs_through_the_routes(planned):
    plan = planned("towns.vrp --output a.tour")
    head, _, section = Path("a.tour").read_text().partition("TOUR_SECTION\n")
    assert section.split() == [*(str(node + 1) for node in plan["tour"]), "-1", "EOF"]
    assert "DIMENSION: 6\n" in head


@pytest.mark.parametrize("suffix", ["csv", "json", "tour", "sol", "geojson"])
@pytest.mark.parametrize(
    "problem", [VANS, "vroom.json", "places.csv --vehicles vans.csv", "places.csv --vehicles 2"]
)
def test_each_output_is_priced_alike_and_starts_a_search(planned, priced, problem, suffix):
    if suffix == "geojson" and "places" not in problem:
        problem = "places.csv --vehicles 2 --capacity 2" + " --path" * (problem == VANS)
    Path("places.csv").write_text(PLACES)
    plan = planned(f"{problem} --output a.{suffix}")
    found = priced(problem, f"a.{suffix}", "--json")
    assert (found["cost"], found["violations"], found["version"]) == (plan["cost"], [], 2)
    assert found["routes"] == plan["routes"]
    again = planned(f"{problem} --initial-plan a.{suffix}")
    assert (again["cost"], again["notes"]) == (pytest.approx(plan["cost"]), plan["notes"])


@pytest.mark.parametrize("suffix", ["csv", "json", "tour", "sol", "geojson", "svg"])
def test_a_plan_in_which_no_vehicle_goes(atsp, suffix):
    Path("places.csv").write_text("name,lat,lon,penalty\nD,52,0,\nFar,55,0,3\n")
    flag = "--plot" if suffix == "svg" else "--output"
    code, output, _ = atsp("places.csv", "--vehicles", 2, flag, f"a.{suffix}")
    assert (code, output.splitlines()[0]) == (0, "No vehicle goes.")
    assert "3" in Path(f"a.{suffix}").read_text(encoding="utf-8")


def test_a_table_of_ones_own_is_priced_and_its_breaches_are_listed(priced):
    Path("own.csv").write_text("Vehicle;Stop\n=van;Quay\n=van;Inn\n=van;Mill Lane\n", "utf-8")
    *_, first, second = priced(VANS, "own.csv").splitlines()
    assert sorted(line.partition(":")[0] for line in (first, second)) == [
        "Broken",
        "Broken by =Van",
    ]


def test_a_list_begins_a_route_wherever_its_first_stop_comes_again(priced):
    Path("own.txt").write_text("0 3 1 0 4 2 0")
    found = priced("towns.vrp", "own.txt", "--json")
    assert [route["tour"] for route in found["routes"]] == [[0, 3, 1], [0, 4, 2]]


def test_the_one_tour_of_an_earlier_run_is_passed_over_if_it_does_not_fit(planned):
    planned("towns.vrp --one-tour --output old.tour")
    plan = planned("towns.vrp --initial-tour old.tour")
    assert plan["cost"] == 42
    assert plan["notes"] == ["did not start from old.tour, as its one tour does not fit the fleet"]
    assert planned("towns.vrp --capacity 8 --initial-tour old.tour")["notes"] == []


@pytest.mark.parametrize(
    ("problem", "text", "words"),
    [
        (VANS, "vehicle,stop\nBus,Inn\n", "no vehicle is named 'Bus'; there are 'Lorry', '=Van'"),
        (VANS, "vehicle,stop\n,Inn\n", "line 2 gives 'Inn' no route and no vehicle"),
        (VANS, "vehicle,stop\nLorry,Im\n", "no stop is named 'Im'"),
        (VANS, "Route #1: 1 5\n", "'5' must be nodes from 0 to 4"),
        (VANS, '{"routes": 3}', "routes must be a list"),
        (VANS, '{"routes": [{"labels": ["Inn"]}]}', "each route's vehicle must be an index"),
        (VANS, '{"routes": [{"vehicle": 7, "labels": ["Inn"]}]}', "names vehicle 7"),
        (VANS, '{"routes": [{"vehicle": 1, "steps": []}]}', "an answer of VROOM's"),
        ("vroom.json", '{"routes": [{"vehicle": 1, "steps": []}]}', "no vehicle has the id 1"),
        ("vroom.json", '{"routes": [{"vehicle": 10, "steps": 1}]}', "steps must be a list"),
        ("towns.csv", "route,stop\n1,Inn\n2,Quay\n", "a plan of 2 routes, and the problem has one"),
        ("towns.csv", "Route #1: 1 2 3 4\n", "so it needs --vehicles"),
    ],
)
def test_a_plan_that_cannot_be_read_is_refused(priced, problem, text, words):
    Path("own").write_text(text)
    assert words in priced(problem, "own")


def test_vrooms_answer(atsp, priced):
    _, output, _ = atsp("vroom.json", "--vroom", "--output", "answer.json")
    assert Path("answer.json").read_text() == output
    answer = json.loads(output)
    assert (answer["code"], answer["unassigned"]) == (0, [])
    assert answer["summary"] == {
        **{"cost": 54, "routes": 2, "unassigned": 0, "priority": 0, "violations": []},
        **{"setup": 1, "service": 26, "duration": 49, "waiting_time": 69},
        **{"delivery": [6], "pickup": [1]},
    }
    van, other = answer["routes"]
    assert (van["vehicle"], van["description"], van["cost"], other["cost"]) == (10, "Van", 17, 37)
    keys = ("type", "id", "arrival", "duration", "waiting_time", "service", "load")
    assert [tuple(map(step.get, keys)) for step in van["steps"]] == [
        ("start", None, 100, 0, 0, 0, [2]),
        ("break", 7, 105, 5, 0, 20, [2]),
        ("job", 1, 131, 11, 69, 3, [0]),
        ("end", None, 210, 17, 0, 0, [0]),
    ]
    assert [step["type"] for step in other["steps"]] == ["start", "pickup", "delivery", "job"]
    assert priced("vroom.json", "answer.json").endswith("Cost: 54\nIt keeps every rule.\n")


def test_vrooms_answer_for_one_vehicle_without_a_start_or_a_clock(planned):
    jobs = [{"id": at, "location_index": at, "priority": 5 * at} for at in (1, 2)]
    problem = {
        "vehicles": [{"id": 1, "end_index": 0, "max_tasks": 1}],
        "jobs": jobs,
        "matrices": {"car": {"durations": [[0, 1, 1], [3, 0, 1], [4, 1, 0]]}},
    }
    Path("one.json").write_text(json.dumps(problem))
    answer = planned("one.json --vroom")
    assert (answer["summary"]["cost"], answer["summary"]["priority"]) == (4, 10)
    assert answer["unassigned"] == [{"type": "job", "id": 1, "location_index": 1}]
    steps = answer["routes"][0]["steps"]
    assert [(step["type"], step["arrival"]) for step in steps] == [("job", 0), ("end", 4)]
