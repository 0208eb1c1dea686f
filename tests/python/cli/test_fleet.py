"""When the command plans for a fleet, and what its flags then mean."""

import csv
import json
from pathlib import Path

import pytest
from support.cases import SHARED, needs_shared
from support.files import NAMES

from atsp import Interrupted, read, solve_atsp, solve_fleet

WILD = SHARED / "files/wild/fleet"
pytestmark = pytest.mark.usefixtures("fleet_files")


@pytest.mark.parametrize(
    ("flags", "cost", "routes"),
    [
        ("--vehicles 2", 33, 1),
        ("--vehicles 2 --min-stops 1", 37, 2),
        ("--vehicles 2 --path", 16, 2),
        ("--vehicles 2 --rules loads.csv --capacity 4", 42, 2),
        ("--vehicles 9 --rules loads.csv --capacity 3", 88, 4),
        ("--vehicles vans.csv --rules loads.csv", 46, 2),
        ("--vehicles vans.csv --rules loads.csv --fixed-cost 0", 33, 1),
        ("--vehicles 1 --rules loads.csv --capacity 8", 33, 1),
        *(
            (f"--vehicles 2 --min-stops 1 --method {method}", 37, 2)
            for method in ("cuts", "pricing", "heuristic")
        ),
    ],
)
def test_known_answers(planned, flags, cost, routes):
    plan = planned(f"towns.csv {flags}")
    assert (plan["cost"], len(plan["routes"])) == (cost, routes)


def test_a_file_with_a_fleet_keeps_every_key_of_its_one_tour(planned):
    plan, tour = planned("towns.vrp"), planned("towns.vrp --one-tour")
    assert (plan["cost"], plan["version"], plan["notes"]) == (42, 6, [])
    assert plan.keys() >= tour.keys()
    assert plan["tour"] == [node for route in plan["routes"] for node in route["tour"]]
    alone = solve_atsp(read("towns.vrp")).to_dict()
    assert tour | {"stats": None} == alone | {"stats": None}
    assert "CAPACITY" in tour["notes"][0]


def test_the_flags_have_the_last_word_over_the_files_vehicles(planned):
    assert planned("towns.vrp --capacity 8")["cost"] == 33
    assert planned("towns.vrp --vehicles 4 --capacity 2")["cost"] == 88


def test_a_start_that_the_vehicles_overrule_is_noted(planned):
    Path("based.csv").write_text("name,start\nA,Depot\nB,Quay\n")
    notes = planned("towns.csv --vehicles based.csv --start Inn")["notes"]
    assert notes == ["--start is not applied to 2 vehicles for which the file says otherwise"]


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("towns.vrp --maximize --output a.sol", "does not go with a fleet; add --one-tour"),
        ("towns.vrp --vehicles 2 --certificate a.proof", "--certificate does not go with a fleet"),
        (
            "towns.vrp --vehicles 2 --method paper",
            "--method paper does not go with a fleet; use auto, cuts",
        ),
        (
            "towns.vrp --vehicles 2 --objective bottleneck",
            "--objective bottleneck does not go with a fleet",
        ),
        ("towns.csv --vehicles 2 --before Inn Quay", "a shipment, or leave out --vehicles"),
        ("towns.csv --vehicles 2 --one-tour", "--one-tour: not allowed with argument --vehicles"),
        ("towns.csv --vehicles 0", "--vehicles 0: give a whole number from 1 up, or a"),
        ("towns.csv --vehicles 2.5", "--vehicles 2.5: give a whole number"),
        ("towns.csv --vehicles absent.csv", "--vehicles absent.csv: give"),
        ("towns.csv --method pricing", "pricing"),
        ("towns.csv --vehicles 2 --vroom", "--vroom answers only a VROOM problem"),
        ("vroom.json --vroom --one-tour", "--vroom does not go with --one-tour"),
        ("vroom.json --vroom --break 1 2 3", "--vroom does not go with --break"),
        ("towns.csv --output a.sol", "holds a fleet's routes, so it needs --vehicles"),
        ("towns.csv --vehicles vans.csv --output vans.csv", "that is the input file"),
        ("towns.csv --vehicles 2 --output a.npz", "--vehicles does not go with a batch"),
    ],
)
def test_what_does_not_go_with_it_is_refused_by_name(atsp, command, words):
    before = {path: path.read_bytes() for path in Path().iterdir()}
    code, output, said = atsp(*command.split())
    assert (code, output) == (2, "")
    assert words in said
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


@pytest.mark.parametrize(
    ("command", "reason"),
    [
        ("towns.vrp --maximize", "--maximize"),
        ("towns.vrp --certificate a.proof", "--certificate"),
        ("towns.vrp --before 3 1", "--before"),
        ("towns.vrp --objective bottleneck", "bottleneck"),
        ("towns.vrp --method paper", "paper"),
        ("towns.vrp --method assignment", "assignment"),
        ("towns.vrp --start 2", "a load"),
        ("towns.vrp --end 2", "a load"),
        ("towns.vrp --rules order.csv", "before"),
        ("damaged.vrp", "CAPACITY"),
    ],
)
def test_a_command_that_suits_only_one_tour_gets_it_with_a_note(atsp, planned, command, reason):
    Path("order.csv").write_text("stop,after\n1,3\n")
    Path("damaged.vrp").write_text(
        Path("towns.vrp").read_text().replace("CAPACITY: 4", "CAPACITY: much")
    )
    found, tour = planned(command), planned(f"{command} --one-tour")
    note = found["notes"].pop(0)
    assert note.startswith("the file's fleet is not planned")
    assert reason in note
    assert found | {"stats": None} == tour | {"stats": None}
    assert atsp(*command.split(), "--vehicles", 2)[:2] == (2, "")


def test_a_saved_problem_keeps_its_lone_vehicle(planned):
    Path("one.csv").write_text("name,fixed cost\nRed,7\n")
    Path("saved.json").write_text(json.dumps(read("towns.csv", vehicles="one.csv").to_dict()))
    assert planned("saved.json")["cost"] == 40


@pytest.mark.parametrize("flags", ["", "--speed 30"])
def test_a_delivery_slot_rules_out_no_tour(planned, flags):
    Path("slots.csv").write_text(
        "name,lat,lon,delivery_start,delivery_end\nD,50,8,,\nA,51,8,9:00,9:01\nB,50,9,9:00,9:01\n"
    )
    notes = planned(f"slots.csv {flags}")["notes"]
    assert "the windows in 'delivery_start', 'delivery_end' are not applied" in notes[-1]


@pytest.mark.parametrize("flags", ["", "--vehicles 2"])
def test_the_other_names_in_a_sheet_are_carried_through(planned, flags):
    Path("orders.csv").write_text("stop,order_id,customer_name,service\nInn,O-1,Ann,5\n")
    planned(f"towns.csv --rules orders.csv --output a.csv {flags}")
    with open("a.csv", encoding="utf-8-sig") as file:
        (row,) = (row for row in csv.DictReader(file) if row["stop"] == "Inn")
    assert (row["order_id"], row["customer_name"]) == ("O-1", "Ann")


def test_a_later_sheet_keeps_the_unit_of_the_loads(atsp, planned):
    Path("trucks.csv").write_text("name,count,payload (t)\nRed,2,0.004\n")
    Path("kg.csv").write_text("stop,delivery (kg)\n" + "".join(f"{n},2\n" for n in NAMES[1:]))
    Path("stays.csv").write_text("stop,service\nInn,5\n")
    Path("t.csv").write_text("stop,pickup (t)\nInn,1\n")
    command = "towns.csv --vehicles trucks.csv --rules kg.csv --rules"
    assert planned(f"{command} stays.csv")["cost"] == 42
    code, _, said = atsp(*command.split(), "t.csv")
    assert (code, "in 'kg' in one table, and in 't' in another" in said) == (2, True)


def test_too_few_vehicles_leave_the_old_result(atsp):
    Path("plan.csv").write_text("yesterday's")
    code, output, said = atsp("towns.vrp", "--capacity", 3, "--output", "plan.csv")
    assert (code, output, Path("plan.csv").read_text()) == (1, "", "yesterday's")
    assert "no plan exists" in said
    assert "--one-tour" in said


def test_ctrl_c_gives_the_best_plan_so_far(atsp, monkeypatch):
    def interrupted(*arguments, **keywords):
        raise Interrupted(solve_fleet(*arguments, **keywords))

    monkeypatch.setattr("atsp._cli.command.solve_fleet", interrupted)
    code, output, said = atsp("towns.vrp", "--output", "a.sol")
    assert (code, said, "Routes: 2\nCost: 42\n" in output) == (130, "atsp: interrupted\n", True)
    assert Path("a.sol").read_text().endswith("Cost 42\n")


def wild_problems():
    if not WILD.is_dir():
        return [None]
    with open(WILD / "expected.tsv", encoding="utf-8") as table:
        return [pytest.param(row, id=row["file"]) for row in csv.DictReader(table, delimiter="\t")]


@needs_shared
@pytest.mark.parametrize("row", wild_problems())
def test_files_as_people_save_them(planned, monkeypatch, row):
    monkeypatch.chdir(WILD)
    plan = planned(f"{row['file']} {row['arguments']}")
    assert (plan["cost"], plan["status"]) == (pytest.approx(float(row["cost"])), "optimal")
