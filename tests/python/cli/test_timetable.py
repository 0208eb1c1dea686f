"""Sheets of rules on the command line, and the timetable in each form."""

import json
from pathlib import Path

import pytest

from atsp import Instance, NoTourFoundError, Rules, read, solve_atsp
from atsp._cli import command
from atsp._cli.rules import combined
from atsp._writers.formats import WRITERS
from atsp._writers.table import as_text

MINUTES = """\
,Depot,Mill,Quay,Kiosk
Depot,0,20,35,40
Mill,25,0,15,45
Quay,30,20,0,50
Kiosk,40,45,50,0
"""
SHEET = """\
stop,earliest,latest,service,after,penalty
Depot,8:00,17:00,,,
Mill,,,10,,
Quay,9:00,11:30,10,Mill,
Kiosk,,,5,,25
"""
TABLE = """\
Stop         Leg  Total  Arrive  Begin  Leave  Window
Depot                 0          08:00  08:00  08:00 to 17:00
Mill          20     20   08:20  08:20  08:30
Quay          15     35   08:45  09:00  09:10  09:00 to 11:30
Depot         30     65   09:40                by 17:00

Skipped  Penalty  Total
Kiosk         25     90

Cost: 90
"""
PLACES = "name,lat,lon,earliest,latest\nDepot,50,8,8:00,\nMill,50,8.1,9:00,10:00\nQuay,50.1,8,,\n"
DAY = ("minutes.csv", "--rules", "day.csv", "--unit", "minutes")


@pytest.fixture(autouse=True)
def files(atsp):
    Path("minutes.csv").write_text(MINUTES)
    Path("day.csv").write_text(SHEET)
    Path("places.csv").write_text(PLACES)


def result(atsp, *arguments):
    code, output, errors = atsp(*arguments, "--json")
    assert code == 0, errors
    return json.loads(output)


def test_the_table_and_csv(atsp):
    code, output, _ = atsp(*DAY, "--output", "a.csv")
    assert (code, output[: len(TABLE)]) == (0, TABLE)
    assert Path("a.csv").read_text("utf-8-sig").split() == [
        "order,stop,leg,total,kind,penalty,arrive,begin,leave,earliest,latest",
        "1,Depot,,0,visit,,08:00,08:00,08:00,08:00,17:00",
        "2,Mill,20,20,visit,,08:20,08:20,08:30,,",
        "3,Quay,15,35,visit,,08:45,09:00,09:10,09:00,11:30",
        "4,Depot,30,65,visit,,09:40,,,,17:00",
        ",Kiosk,,90,skip,25,,,,,",
    ]


def test_json_keeps_numbers_as_numbers_and_a_path_has_no_return(atsp):
    Path("day.csv").write_text("stop,earliest,service\nQuay,60,2.5\n")
    arguments = ["minutes.csv", "--rules", "day.csv", "--start", "Depot", "--stops", "Quay"]
    best = result(atsp, *arguments)
    times = {"arrive": 35, "begin": 60, "leave": 62.5, "earliest": 60, "latest": None}
    assert best["schedule"][1:] == [{"stop": "Quay", **times}]
    assert (best["version"], best["return"]) == (3, 92.5)
    assert result(atsp, *arguments, "--path")["return"] is None


def test_a_sheet_without_times_gives_no_timetable(atsp):
    Path("day.csv").write_text("stop,after\nMill,Quay\n")
    ordered = atsp("minutes.csv", "--before", "Quay", "Mill")
    assert atsp(*DAY) == ordered
    assert "Arrive" not in ordered[1]


@pytest.mark.parametrize(
    ("opens", "lines"),
    [
        ("2025-03-14 23:55", ["23:50  23:55  23:55  from 23:55", "Date: 2025-03-14"]),
        ("2025-03-15 00:30", ["2025-03-14 23:50  2025-03-15 00:30"]),
    ],
)
def test_a_date_is_said_once_if_there_is_only_one(opens, lines):
    minutes = read("minutes.csv")
    windows = {"Depot": ("2025-03-14 23:30", None), "Mill": (opens, None)}
    rules = Rules(windows=windows, unit="minutes")
    best = solve_atsp(minutes, rules=rules, stops=["Mill"], start="Depot", path=True)
    assert [line for line in lines if line not in as_text(minutes, best)] == []


def test_a_tour_of_one_stop():
    alone = Instance(read("minutes.csv").costs[:1, :1])
    best = solve_atsp(alone, rules=Rules(windows={0: (5, 9)}))
    assert as_text(alone, best).splitlines()[1].split() == ["0", "0", "5", "5", "5", "to", "9"]


def test_places_with_windows_on_a_map(atsp):
    best = result(atsp, "places.csv", "--speed", 30, "--output", "a.geojson")
    collection = json.loads(Path("a.geojson").read_text())
    route, *stops = (feature["properties"] for feature in collection["features"])
    assert (collection["atsp_version"], route["return"]) == (2, best["return"])
    assert [stop["begin"] for stop in stops] == [visit["begin"] for visit in best["schedule"]]


@pytest.mark.parametrize("suffix", WRITERS)
def test_every_output_is_an_initial_tour(atsp, suffix):
    arguments = ["places.csv", "--speed", 30, "--rules", "day.csv"]
    Path("day.csv").write_text("stop,after,service\nMill,Quay,5\n")
    best = result(atsp, *arguments, "--output", f"a{suffix}")
    assert result(atsp, *arguments, "--initial-tour", f"a{suffix}")["schedule"] == best["schedule"]


def test_all_rules_hold_together_and_notes_are_given(atsp):
    Path("day.csv").write_text("stop,earliest,latest,priority\nMill,9:30,12:00,1\n")
    arguments = ["places.csv", "--speed", 30, "--rules", "day.csv", "--before", "Mill", "Quay"]
    best, errors = result(atsp, *arguments), atsp(*arguments)[2]
    assert best["labels"] == ["Depot", "Mill", "Quay"]
    assert [visit["begin"][:5] for visit in best["schedule"][:2]] == ["08:00", "09:30"]
    for notes in (errors, "; ".join(best["notes"])):
        assert "day.csv: replaced the file's own window of 'Mill'" in notes
        assert "priority" in notes


def test_a_group_that_is_in_both_counts_once():
    rules, notes = combined(Rules(one_of=[[1, 2]]), Rules(one_of=[[2, 1], [3, 4]]))
    assert (rules, notes) == (Rules(one_of=[[1, 2], [3, 4]]), [])


def test_rules_of_other_nodes_are_dropped_with_stops(atsp):
    assert result(atsp, *DAY, "--stops", "Depot", "Quay")["return"] == "09:40"


@pytest.mark.parametrize(
    ("edit", "arguments", "code", "message"),
    [
        (("Quay", "Quai"), DAY, 2, "did you mean 'Quay'"),
        (("9:00,11:30", "8:05,8:10"), DAY, 1, "Quay"),
        (("8:00,17:00", ","), DAY, 2, "when does the tour leave?"),
        ((), DAY[:3], 2, "give --unit seconds, minutes or hours"),
        ((), (*DAY, "--path"), 2, "name a --start"),
        ((), (*DAY[:2], "none.csv"), 2, "none.csv: No such file"),
        ((), (*DAY, "--stops", "Depot,Mill", "--before", "Mill", "Quay"), 2, "not in --stops"),
        ((), (*DAY, "--output", "day.csv"), 2, "that is the input file"),
        (("Kiosk,,,5,,25", ""), ("places.csv", *DAY[1:3]), 2, "--speed"),
        ((), ("places.csv", "--speed", 30, "--unit", "hours"), 2, "--unit"),
    ],
)
def test_errors_name_the_cause(atsp, edit, arguments, code, message):
    sheet = SHEET.replace(*edit) if edit else SHEET
    Path("day.csv").write_text(sheet)
    outcome = atsp(*arguments)
    assert outcome[:2] == (code, "")
    assert message in outcome[2]
    assert Path("day.csv").read_text() == sheet


def test_a_limit_before_any_tour_is_not_called_infeasible(atsp, monkeypatch):
    def run_out(*_, **__):
        raise NoTourFoundError

    monkeypatch.setattr(command, "solve_atsp", run_out)
    code, _, errors = atsp(*DAY, "--time-limit", 2)
    assert code == 1
    assert "no tour was found within --time-limit 2; one may still exist" in errors
