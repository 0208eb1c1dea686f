"""When the command plans for a fleet, and what its flags then mean."""

import csv
from pathlib import Path

import pytest
from support.cases import SHARED, needs_shared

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
        ("towns.vrp --maximize", "--maximize does not go with a fleet; add --one-tour"),
        ("towns.vrp --certificate a.proof", "--certificate does not go with a fleet"),
        ("towns.vrp --method paper", "--method paper does not go with a fleet; use auto, cuts"),
        ("towns.vrp --objective bottleneck", "--objective bottleneck does not go with a fleet"),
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


def test_a_damaged_fleet_leaves_the_one_tour(atsp, planned):
    Path("damaged.vrp").write_text(
        Path("towns.vrp").read_text().replace("CAPACITY: 4", "CAPACITY: much")
    )
    code, _, said = atsp("damaged.vrp")
    assert (code, "--one-tour" in said) == (2, True)
    assert planned("damaged.vrp --one-tour")["cost"] == 33


def test_too_few_vehicles_leave_the_old_result(atsp):
    Path("plan.csv").write_text("yesterday's")
    code, output, said = atsp("towns.vrp", "--capacity", 3, "--output", "plan.csv")
    assert (code, output, Path("plan.csv").read_text()) == (1, "", "yesterday's")
    assert "no plan exists" in said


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
