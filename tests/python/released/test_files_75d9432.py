"""The files that 75d9432 wrote open whole: results with rules, maps, certificates and pickles."""

import csv
import io
import json
import math
import pickle
import shutil
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest
from support.cases import instance, needs_shared, tour_cost

from atsp import (
    Instance,
    Rules,
    Solution,
    Status,
    Verdict,
    Visit,
    read,
    read_rules,
    solve_atsp,
    verify,
)
from atsp._cli import main

FOLDER = Path(__file__).with_name("75d9432")
TOWNS = ["Depot", "Mill", "Quay", "Färm"]
COSTS = [[0, 4.5, 9, 7], [6, 0, 3, 8], [9, 5, 0, 2], [5, 8, None, 0]]
PLACES = {
    "Depot": [24.94, 60.17],
    "Mill": [24.9, 60.21],
    "Quay": [25.02, 60.15],
    "Färm": [25.05, 60.26],
    "Kiosk": [25.4, 60.4],
}
# By the stem of a result's name: the command that wrote it, and the stops that it visits.
COMMANDS = {
    "day-result": "places.csv --speed 30 --rules day.csv",
    "round": "places.csv",
    "walk": "towns.csv --stops Quay Färm --revisit",
}
VISITS = {
    "day-result": ["Depot", "Mill", "Färm", "Quay"],
    "round": ["Depot", "Quay", "Kiosk", "Färm", "Mill"],
    "walk": ["Quay", "Färm"],
}
RESULTS = [
    *(f"day-result.{suffix}" for suffix in ("csv", "json", "geojson", "tour")),
    *("round.geojson", "walk.csv", "walk.json"),
]
needs_newer_numpy = pytest.mark.skipif(
    np.lib.NumpyVersion(np.__version__) < "1.26.1",
    reason="NumPy 2 pickled these arrays, which NumPy itself reads only from 1.26.1",
)


@pytest.fixture(autouse=True)
def _in_a_copy(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(FOLDER, tmp_path / "copy"))


def unpickled(name):
    return pickle.loads(Path(name).read_bytes())


def assert_the_timed_rules(rules):
    assert type(rules) is Rules
    assert (rules.before, rules.then, rules.one_of) == ((("Mill", "Quay"),), (), ())
    assert rules.windows == {"Depot": ("8:00", "17:00"), "Quay": ("9:00", "11:30")}
    assert (rules.optional, rules.service, rules.unit) == ({"Färm": 1}, 10, "minutes")
    minutes = [[math.inf if cost is None else cost for cost in row] for row in COSTS]
    assert (np.asarray(rules.times).tolist(), list(rules.times.labels)) == (minutes, TOWNS)


def test_rules_of_version_1_have_all_their_fields():
    rules = unpickled("untimed-rules.pickle")
    assert (rules.before, rules.then) == ((("Mill", "Quay"),), (("Depot", "Mill"),))
    assert (rules.optional, rules.one_of) == ({"Kiosk": 2.5}, (("Färm", "Inn"),))
    assert (rules.windows, rules.service, rules.times, rules.unit) == ({}, {}, None, None)


@needs_newer_numpy
def test_rules_of_version_2_have_all_their_fields():
    rules = unpickled("rules.pickle")
    assert_the_timed_rules(rules)
    assert pickle.loads(pickle.dumps(rules)) == rules
    best = solve_atsp(read("towns.csv"), rules=rules)
    assert (best.labels, best.schedule) == (TOWNS, unpickled("solution.pickle").schedule)


@needs_newer_numpy
def test_an_instance_has_its_rules():
    towns = unpickled("instance.pickle")
    assert (type(towns), repr(towns)) == (Instance, "Instance(4 nodes, labels, rules)")
    assert (towns.costs.tolist(), towns.labels, towns.coords, towns.notes) == (
        COSTS,
        TOWNS,
        None,
        [],
    )
    assert_the_timed_rules(towns.rules)
    best, stored = solve_atsp(towns), unpickled("solution.pickle")
    assert (list(best), best.schedule) == (list(stored), stored.schedule)


def test_a_solution_has_its_schedule():
    best = unpickled("solution.pickle")
    assert (type(best), best.status is Status.OPTIMAL) == (Solution, True)
    assert (list(best), best.labels, best.bound, best.gap) == ([[0, 1, 2, 3], 14.5], TOWNS, 14.5, 0)
    assert (best.skipped, best.walk) == ([], None)
    assert best.schedule == [
        Visit("Depot", "08:00:00", "08:00:00", "08:00:00"),
        Visit("Mill", "08:04:30", "08:04:30", "08:14:30"),
        Visit("Quay", "08:17:30", "09:00:00", "09:10:00"),
        Visit("Färm", "09:12:00", "09:12:00", "09:22:00"),
    ]
    assert (best.stats.engine, best.stats.seconds) == ("beam", 0.000296322)
    assert [point.cost for point in best.stats.history] == [None, 17.5, 17.5, 14.5, 14.5]
    assert pickle.loads(pickle.dumps(best)) == best


def test_a_solution_has_its_walk():
    best = unpickled("walk-solution.pickle")
    assert (list(best), best.labels, best.bound) == ([[2, 3], 13], VISITS["walk"], 13)
    assert (best.walk, best.skipped, best.schedule) == (["Quay", "Färm", "Mill", "Quay"], [], None)


def test_a_solution_plots_with_its_timetable():
    plt.switch_backend("agg")
    figure = unpickled("solution.pickle").plot()
    figure.savefig(io.BytesIO(), format="png", dpi=30)
    plt.close(figure)
    assert figure.texts[0].get_text() == "Tour of 4 stops: cost 14.5, proved optimal"
    assert [text.get_text() for text in figure.axes[-1].get_yticklabels()][:4] == TOWNS


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_the_inputs_are_read_as_they_were():
    towns, places, day = read("towns.csv"), read("places.csv"), read_rules("day.csv")
    assert (towns.costs.tolist(), towns.labels) == (COSTS, TOWNS)
    assert dict(zip(places.labels, places.coords.tolist(), strict=True)) == PLACES
    assert day == Rules(
        before=[("Mill", "Quay")],
        optional={"Kiosk": 25},
        windows={"Depot": ("8:00", "17:00"), "Quay": ("9:00", "11:30")},
        service={"Mill": 10, "Quay": 10, "Kiosk": 5},
    )


@pytest.mark.parametrize(("name", "options"), [("round", {}), ("day-result", {"speed": 30})])
def test_a_map_is_read_as_places(name, options):
    places = read(f"{name}.geojson", **options)
    assert dict(zip(places.labels, places.coords.tolist(), strict=True)) == PLACES
    assert places.labels[:4] == VISITS[name][:4]


def test_a_certificate_proves_what_it_did(capsys):
    expected = Verdict(14.5, 14.5, True, False, False, None, None, [0, 1, 2, 3])
    assert verify(read("towns.csv"), "towns.proof") == expected
    assert main(["verify", "towns.csv", "towns.proof"]) == 0
    assert "The tour costs 14.5, and no tour costs less" in capsys.readouterr().out


@needs_shared
def test_a_certificate_with_a_tree_proves_what_it_did():
    costs, best = instance("ftv70")
    verdict = verify(costs, "ftv70.proof")
    assert (verdict.cost, verdict.bound, verdict.is_optimal) == (best, 1950, True)
    assert (verdict.tour[:4], tour_cost(costs, verdict.tour)) == ([0, 28, 25, 27], 1950)


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_is_taken_as_the_initial_tour(name, monkeypatch):
    def spy(costs, **options):
        given.append(options["initial_tour"])
        return solve_atsp(costs, **options)

    given, stem = [], Path(name).stem
    monkeypatch.setattr("atsp._cli.command.solve_atsp", spy)
    assert main([*COMMANDS[stem].split(), "--initial-tour", name]) == 0
    assert given == [VISITS[stem]]


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_is_taken_as_the_stops(name, capsys):
    assert main(["places.csv", "--stops", name, "--json"]) == 0
    labels = json.loads(capsys.readouterr().out)["labels"]
    assert sorted(labels) == sorted(VISITS[Path(name).stem])


def assert_holds_all_of(new, old):
    """Keys may be added, and a computed float may differ in its last digits."""
    if isinstance(old, dict):
        for key in old:
            assert_holds_all_of(new[key], old[key])
    elif isinstance(old, list):
        for pair in zip(new, old, strict=True):
            assert_holds_all_of(*pair)
    else:
        assert new == (pytest.approx(old, rel=1e-9, abs=1e-9) if isinstance(old, float) else old)


def content_of(name):
    def typed(cell):
        return float(cell) if cell.replace(".", "").isdigit() else cell

    text = Path(name).read_text(encoding="utf-8")
    if name.endswith("json"):
        return json.loads(text)
    rows = csv.reader(text.splitlines(), delimiter="," if name.endswith(".csv") else " ")
    return [[typed(cell.rstrip(",")) for cell in row] for row in rows]


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_is_written_as_it_was(name):
    # Of the two directions of a round trip, the initial tour settles which is written.
    words = [*COMMANDS[Path(name).stem].split(), "--initial-tour", name]
    assert main([*words, "--output", f"new-{name}"]) == 0
    new, old = content_of(f"new-{name}"), content_of(name)
    if name.endswith(".json"):
        new_stats, old_stats = new.pop("stats"), old.pop("stats")
        assert new_stats.keys() >= old_stats.keys()
        assert new_stats["history"][-1].keys() >= old_stats["history"][-1].keys()
        assert len(new.pop("notes")) >= len(old.pop("notes"))
    assert_holds_all_of(new, old)
