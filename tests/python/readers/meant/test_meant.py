"""Files are read as their formats mean them. Names and numbers are invented.

The costs come from trying every order of the stops.
"""

import io
import json
import re
from pathlib import Path

import pandas as pd
import pytest

from atsp import read, read_rules, solve_atsp
from atsp._cli import main

FILES = Path(__file__).parent / "files"
SHEET = "minutes.csv --unit minutes --rules"


@pytest.fixture
def solve(monkeypatch, capsys):
    """Gives the result, or None, and all notes and errors."""
    monkeypatch.chdir(FILES)

    def run(command):
        code = main(["solve", *command.split(), "--json"])
        output, said = capsys.readouterr()
        return json.loads(output) if code == 0 else None, said

    return run


@pytest.mark.parametrize(
    ("command", "cost", "start"),
    [
        ("vroom-extra-key.json", 99.085, None),
        ("vroom-no-end.json --path", 3406, None),
        ("vroom-speed-factor.json", 2005, None),
        ("vroom-service-per-type.json", 4520, None),
        (f"{SHEET} pandas-stops.json", 158, None),
        ("scale.tsp", 425, None),
        ("geographic-crs.geojson", 210.635, None),
        ("van-times.csv --speed 40", 81.677, None),
        ("van-yes-no.csv --speed 40", 63.514, None),
        ("outlets-depot-flag.csv", 54.61, "Main Store"),
        ("locations-warehouse-last.csv --speed 30", 107.716, "North Shed"),
        ("node-minutes.csv --rules node-windows.csv", 147, 5),
        ("data-model-one-van.json", 146, 2),
        ("street-edges.csv --revisit", 477, None),
        ("ways-seconds.csv --metric cost_s", 230, None),
        ("tasting-tour.json", 37.346, None),
        ("summits.gpx", 47.942, None),
        ("day-out.kml", 45.255, None),
        ("stores.csv --rules stores-order.csv", 57.084, None),
        ("store-seconds.csv --stops monday.csv --start WH", 1428, "WH"),
        ("paint-changeovers.csv --rules paint-tasks.csv", 139, None),
        ("paint-changeovers.csv --rules paint-plan.csv", 139, None),
    ],
)
def test_the_answer(solve, command, cost, start):
    result, said = solve(command)
    assert result, said
    assert (result["status"], result["cost"]) == ("optimal", pytest.approx(cost, abs=1e-3))
    assert start in (None, (result["labels"] or result["tour"])[0])


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("vroom-singular-key.json", "not applied .*'time_window'"),
        ("arcgis-unlocated.json", "Dairy"),
        ("salesmen.tsp --one-tour", "not applied .*'SALESMEN'"),
        ("addresses.csv", "coordinates"),
    ],
)
def test_what_cannot_be_applied_is_named(solve, command, words):
    said = solve(command)[1]
    assert re.search(words, said)
    assert "no tour exists" not in said


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("vroom-skill-zero.json", "'Clinic' needs the skill 0, which the vehicle lacks"),
        ("vroom-after-shift.json --path", "'Forge' ends within the vehicle's hours"),
    ],
)
def test_what_the_vehicle_cannot_serve_is_named(solve, command, words):
    assert words in solve(command)[1]
    assert len(solve(f"{command} --best-effort")[0]["skipped"]) == 1


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("ways-seconds.csv", ";-", ";\u2212"),
        ("street-edges.csv", r"\Z", "Total,35,46,436,476\n"),
        ("arcs-u-v.csv", "length\n", "length\n-,-,-\n"),
        ("data-model-one-van.json", r"\d+", r"\g<0>.0"),
        ("data-model-one-van.json", r"\d+", r'"\g<0>"'),
        ("vroom-speed-factor.json", r"(?<= )[\d.]+(?=,?\n)", r'"\g<0>"'),
    ],
)
def test_another_spelling_changes_nothing(name, old, new):
    text, metric = (FILES / name).read_text("utf-8"), "cost_s" if "ways" in name else None
    first, second = (read(io.StringIO(at), metric=metric) for at in (text, re.sub(old, new, text)))
    assert re.search(old, text)
    assert (first.costs.tolist(), first.rules) == (second.costs.tolist(), second.rules)
    assert (first._start, first._unapplied) == (second._start, second._unapplied)


def test_arcs_that_lost_their_costs_are_not_places():
    text = re.sub(r",\d+\n", ",\n", (FILES / "arcs-u-v.csv").read_text())
    with pytest.raises(ValueError, match="found no rows of from, to and cost"):
        read(io.StringIO(text))


def test_a_damaged_start_is_not_left_out():
    problem = json.loads((FILES / "vroom-extra-key.json").read_text())
    problem["vehicles"][0]["start"][0] = None
    with pytest.raises(ValueError, match="the vehicle's start"):
        read(io.StringIO(json.dumps(problem)))


def test_a_round_trip_leaves_from_the_vehicles_start(solve):
    assert solve("vroom-start.json")[0]["legs"] == [711, 357, 371, 836, 736, 280]


def test_the_result_lists_the_ids_of_jobs(solve):
    ids = solve("vroom-ids.json")[0]["ids"]
    assert [each for each in ids if each is not None] == [4107, 4118, 4152, 4190, 4133]


@pytest.mark.parametrize(
    ("name", "stop"), [("summits.gpx", "Crag & Tarn"), ("day-out.kml", "Fern Library")]
)
def test_waypoints_keep_their_names(name, stop):
    assert stop in read(FILES / name).labels


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("name", "cost"),
    [
        ("arcs-triangle.csv", 83),
        ("arcs-repeated.csv", 118),
        ("arcs-u-v.csv", 1819),
        ("places.csv", 63.719),
    ],
)
def test_a_frame_agrees_with_its_file(name, cost):
    for source in (read, pd.read_csv):
        assert solve_atsp(source(FILES / name)).cost == pytest.approx(cost, abs=1e-3)


@pytest.mark.parametrize("as_text", [False, True])
def test_a_named_zone_outlasts_a_change_of_the_clocks(as_text):
    stops = pd.read_csv(FILES / "clock-change.csv")
    for column in ("earliest", "latest"):
        times = pd.to_datetime(stops[column])
        stops[column] = (
            times.dt.strftime("%Y-%m-%d %H:%M Europe/Lisbon")
            if as_text
            else times.dt.tz_localize("Europe/Lisbon")
        )
    rules = read_rules(io.StringIO(stops.to_csv(index=False)) if as_text else stops, "minutes")
    best = solve_atsp(read(FILES / "minutes.csv"), rules=rules)
    assert best.schedule[-1].arrive.isoformat() == "2026-03-29T03:04:00+01:00"
