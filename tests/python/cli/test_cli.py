"""The command line."""

import contextlib
import csv
import dataclasses
import io
import json
import os
import subprocess
import sys
import types

import numpy as np
import pytest
from support.cases import BEST, SHARED, A, instance, needs_shared, tour_cost
from support.files import LABELLED, NAMES, ROWS, TSPLIB, text_of

from atsp import Instance, Interrupted, Status, __version__, read, solve_atsp
from atsp._cli import command, main
from atsp._cli.saved_plans import SavedPlan
from atsp._writers.table import as_text

COMMAND = [sys.executable, "-m", "atsp", "solve"]


def test_it_prints_the_stops_by_name_with_each_leg(atsp):
    assert atsp("towns.csv") == (
        0,
        "Stop       Leg  Total\n"
        "Depot               0\n"
        "Inn          8      8\n"
        "Quay         1      9\n"
        "Pärnu        9     18\n"
        "Mill Lane    9     27\n"
        "Depot        6     33\n"
        "\n"
        "Cost: 33\n"
        "Status: optimal. It is proved that no tour is better.\n",
        "",
    )


@pytest.mark.parametrize(
    "arguments",
    [
        ["towns.csv"],
        ["towns.csv", "--path"],
        ["--start", "Quay", "--no-arc", "-1e9", "towns.csv"],
        ["--sheet", "solve", "towns.csv"],
        ["absent.csv"],
        ["--path"],
    ],
)
def test_the_word_solve_may_be_left_out(atsp, capsys, arguments):
    assert (main(arguments), *capsys.readouterr()) == atsp(*arguments)


def test_a_dash_alone_reads_standard_input(monkeypatch, capsys):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(TSPLIB.encode())))
    assert (main(["-"]), "Cost: 33" in capsys.readouterr().out) == (0, True)


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [([], 2, "--time-limit"), (["--help"], 0, "--time-limit"), (["--version"], 0, __version__)],
)
def test_help_and_the_version(arguments, code, words, capsys):
    with pytest.raises(SystemExit) as caught:
        main(arguments)
    assert (caught.value.code, words in capsys.readouterr().out) == (code, True)


def test_distances_are_rounded_in_the_table_alone(atsp, tmp_path):
    (tmp_path / "a.csv").write_text("name,x,y\nInn,0,0\nQuay,12.35,0\nMill,0,7\n")
    output = atsp("a.csv", "--end", "Mill", "--start", "Inn", "--output", "b.csv")[1]
    assert "Quay   12.35   12.35\nMill  14.196  26.546\n\nCost: 26.546\n" in output
    assert "Mill,14.1958620731536,26.5458620731536" in (tmp_path / "b.csv").read_text("utf-8")


@pytest.mark.parametrize(
    ("leg", "cost"),
    [
        (0.123456789, "0.246913578"),
        (1234567890.125, "2469135780.25"),
        (1e6 / 3, "666666.67"),
        (1e-20 / 3, "6.6667e-21"),
        (1e300 / 3, "6.66666666666667e+299"),
    ],
)
def test_only_endless_decimals_are_rounded(atsp, leg, cost):
    np.save("a.npy", np.full((2, 2), leg))
    assert f"Cost: {cost}\n" in atsp("a.npy")[1]


@pytest.mark.parametrize(("bound", "shown"), [(0.123459, "0.12345"), (0.987651, "0.98766")])
def test_a_rounded_bound_still_holds(bound, shown):
    problem = Instance(np.full((2, 2), 1 / 3))
    stopped = dataclasses.replace(solve_atsp(problem), bound=bound, status=Status.STOPPED)
    assert f"better than {shown}," in as_text(problem, stopped)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_it_solves_a_tsplib_file_on_standard_input(encoding):
    done = subprocess.run(
        [*COMMAND, "-", "--json"], input=TSPLIB.encode(encoding), capture_output=True
    )
    result = json.loads(done.stdout)
    assert (result["tour"], result["labels"], result["legs"]) == (BEST, None, [8, 1, 9, 9, 6])


@pytest.mark.parametrize(
    ("options", "cost"),
    [
        (["--path"], 14),
        (["--maximize"], 95),
        (["--path", "--start", "pärnu"], 24),
        (["--start", "Depot", "--end", "Quay"], 31),
        (["--transpose", "--end", "Depot", "--no-progress"], 27),
    ],
)
def test_the_flags_reach_the_solver(atsp, options, cost):
    assert json.loads(atsp("towns.csv", "--json", *options)[1])["cost"] == cost


def test_json_holds_the_documented_stats(atsp):
    stats = json.loads(atsp("towns.csv", "--json")[1])["stats"]
    assert list(stats) == ["engine", "nodes", "augmentations", "pivots", "seconds", "history"]
    assert list(stats["history"][-1]) == ["cost", "bound", "gap", "nodes", "seconds"]
    assert stats["history"][-1]["bound"] == 33


def test_json_is_strict_and_notes_are_one_line(atsp, tmp_path):
    (tmp_path / "a.csv").write_text("Title\n0,1,-\n-,0,2\n3,-,0\n")
    _, output, errors = atsp("a.csv", "--json")
    assert json.loads(output, parse_constant=pytest.fail)["status"] == "optimal"
    assert errors == "note: skipped line 1 ('Title'); no arc for 3 pairs\n"


@pytest.mark.parametrize(
    ("text", "options", "code", "words"),
    [
        ("TYPE: HCP", [], 2, "HCP"),
        (TSPLIB, ["--start", "9"], 2, "--start: the file has no names"),
        (text_of(LABELLED), ["--end", "Quai"], 2, "did you mean 'Quay'?"),
        ("0\t1,234\n850\t0", [], 2, "--decimal"),
        ("DIMENSION: 2\nEDGE_WEIGHT_SECTION\n0 inf 1 0", [], 1, "no way out"),
        ("DIMENSION: 1000000000\n", [], 2, "past the limit"),
        (TSPLIB, ["--time-limit", "soon"], 2, "--help"),
        (TSPLIB, ["--method", "best"], 2, "method"),
        (TSPLIB, ["--initial-tour", "absent.tour"], 2, "absent.tour"),
        ("unread", ["--output", "absent/a.csv"], 2, "--output"),
        ("unread", ["--output", "a.doc"], 2, ".tour"),
        ("unread", ["--output", "./a.csv"], 2, "input file"),
        ("unread", ["--plot", "a.txt"], 2, ".png"),
    ],
)
def test_an_error_is_one_line_and_loses_nothing(atsp, tmp_path, text, options, code, words):
    (tmp_path / "a.csv").write_text(text, encoding="utf-8")
    (tmp_path / "old.json").write_text("kept")
    exit_code, output, errors = atsp("a.csv", "--output", "old.json", *options)
    assert (exit_code, output, errors.count("\n")) == (code, "", 1)
    assert words in errors
    assert (tmp_path / "old.json").read_text() == "kept"
    assert sorted(os.listdir()) == ["a.csv", "old.json", "towns.csv"]


def test_a_missing_extra_is_reported_before_the_file_is_read(atsp, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    code, _, errors = atsp("absent.csv", "--plot", "a.png")
    assert (code, "pip install" in errors) == (2, True)


@pytest.mark.parametrize(
    ("name", "mark"), [("a.png", b"PNG"), ("a.svg", b"<svg"), ("a.PDF", b"%PDF")]
)
def test_it_plots(atsp, tmp_path, name, mark):
    assert atsp("towns.csv", "--plot", name)[::2] == (0, "")
    assert mark in (tmp_path / name).read_bytes()[:400]


@pytest.mark.parametrize("name", ["best.csv", "best.json", "best.tour", "list.txt"])
def test_a_saved_tour_can_start_the_next_search(atsp, tmp_path, name):
    best = [NAMES[node] for node in BEST]
    if name == "list.txt":
        (tmp_path / name).write_text("\n".join(best), encoding="utf-8")
    else:
        atsp("towns.csv", "--output", name)
    assert SavedPlan(name).tour_for(read("towns.csv"), True) == best
    output = atsp("towns.csv", "--initial-tour", name, "--time-limit", 0, "--json")[1]
    assert json.loads(output)["cost"] == 33


def test_names_stay_text_in_a_terminal_and_a_spreadsheet(atsp, tmp_path):
    names = ["=1+1", "\x1b[2J", "@a", "b;=2", "-c"]
    (tmp_path / "a.json").write_text(json.dumps({"labels": names, "costs": ROWS}))
    output = atsp("a.json", "--output", "a.csv")[1]
    assert "\x1b" not in output
    with open("a.csv", encoding="utf-8-sig") as file:
        stops = [row["stop"] for row in csv.DictReader(file)]
    assert stops == ["'=1+1", "'-c", "'@a", "b;'=2", "\\x1b[2J", "'=1+1"]
    assert SavedPlan("a.csv").tour_for(read("a.json"), True) == [names[node] for node in BEST]


def test_ctrl_c_prints_and_writes_the_best_tour(atsp, tmp_path, monkeypatch):
    def interrupted(costs, **options):
        raise Interrupted(solve_atsp(costs))

    monkeypatch.setattr(command, "solve_atsp", interrupted)
    code, output, _ = atsp("towns.csv", "--output", "a.json")
    assert (code, "Cost: 33" in output) == (130, True)
    assert json.loads((tmp_path / "a.json").read_text())["tour"] == BEST


def test_a_failed_write_keeps_the_old_file_and_prints_the_tour(atsp, tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "a.csv").write_text("kept")
    monkeypatch.setattr(os, "fsync", full_disk)
    code, output, errors = atsp("towns.csv", "--output", "a.csv")
    assert (code, "Cost: 33" in output) == (2, True)
    assert errors == "atsp: --output a.csv: No space left on device\n"
    assert ((tmp_path / "a.csv").read_text(), len(os.listdir())) == ("kept", 2)


def test_a_closed_pipe_is_one_line_and_the_file_is_still_written(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    arguments = [*COMMAND, "-", "--output", tmp_path / "a.tour"]
    done = subprocess.run(arguments, input=TSPLIB, stdout=writer, stderr=subprocess.PIPE, text=True)
    os.close(writer)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "TOUR_SECTION\n1\n5\n3\n4\n2\n-1\n" in (tmp_path / "a.tour").read_text()


@needs_shared
@pytest.mark.parametrize(
    ("arguments", "cost"),
    [
        (["estonia-towns.csv"], "122516.31"),
        (["india-stations.csv"], "227096"),
        (["india-stations.xlsx"], "227096"),
        (["openrouteservice-reply.json"], "6277.21"),
        (["openrouteservice-reply.json", "--metric", "distance"], "46787.7"),
        (["changeovers.csv"], "434"),
        (["triangle-decimal-comma.csv"], "18.14"),
        (["pandas-to-json.json"], "64.315939"),
    ],
)
def test_files_as_people_saved_them(atsp, arguments, cost):
    assert (
        f"Cost: {cost}\nStatus: optimal" in atsp(SHARED / "files" / arguments[0], *arguments[1:])[1]
    )


@needs_shared
@pytest.mark.parametrize(
    "name", ["att48", "bayg29", "bays29", "berlin52", "gr24", "gr202", "kroA100", "ulysses22"]
)
def test_published_tours_cost_their_optima(name):
    problem = read(SHARED / f"instances/symmetric/{name}.tsp")
    tour = SavedPlan(SHARED / f"instances/symmetric/{name}.opt.tour").tour_for(problem, True)
    assert tour_cost(problem.costs, tour) == instance(name)[1]
    assert problem._is_geographic == (name in ("gr202", "ulysses22"))


def test_a_cluster_that_fails_does_not_lose_the_tour(monkeypatch, tmp_path, capsys):
    def fail(costs, **_):
        error = ConnectionError("the scheduler is gone")
        error.solution = solve_atsp(costs)
        raise error

    cluster = types.SimpleNamespace(Client=lambda *_, **__: contextlib.nullcontext())
    monkeypatch.setitem(sys.modules, "distributed", cluster)
    monkeypatch.setattr("atsp._cli.command.solve_atsp", fail)
    np.save(tmp_path / "costs.npy", A)
    assert main(["solve", str(tmp_path / "costs.npy"), "--json", "--scheduler", "mock"]) == 1
    printed = capsys.readouterr()
    assert json.loads(printed.out)["cost"] == 33
    assert "the cluster failed" in printed.err
