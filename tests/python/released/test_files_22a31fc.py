"""The files that 22a31fc wrote open whole."""

import io
import json
import math
import pickle
from pathlib import Path

import matplotlib.pyplot as plt
import pytest

from atsp import Instance, Progress, Solution, Status, read, solve_atsp
from atsp._cli import main

FOLDER = Path(__file__).with_name("22a31fc")
NAMES = ["Depot", "Mill", "Quay", "Färm"]
COSTS = [[0, 4.5, 9, 7], [6, 0, 3, 8], [9, 5, 0, 2], [5, 8, None, 0]]


def unpickled(name):
    with open(FOLDER / name, "rb") as file:
        return pickle.load(file)


@pytest.mark.parametrize("name", ["towns.csv", "instance.pickle"])
def test_an_instance_has_all_its_fields(name):
    towns = unpickled(name) if name.endswith(".pickle") else read(FOLDER / name)
    assert type(towns) is Instance
    assert (towns.costs.tolist(), towns.labels, towns.coords) == (COSTS, NAMES, None)
    assert (towns.notes, repr(towns)) == (["no arc for 1 pair"], "Instance(4 nodes, labels)")
    assert solve_atsp(towns) == unpickled("solution.pickle")


def test_a_solution_has_all_its_fields():
    best = unpickled("solution.pickle")
    assert (type(best), best.status is Status.OPTIMAL) == (Solution, True)
    assert (list(best), best.labels, best.bound, best.gap) == ([[0, 1, 2, 3], 14.5], NAMES, 14.5, 0)
    stats = best.stats
    assert (stats.engine, stats.nodes, stats.augmentations, stats.pivots) == ("subsets", 0, 0, 0)
    first, _, last = stats.history
    assert first == Progress(None, 14.499999999999993, math.inf, 0, 0.000108914)
    assert (last, stats.seconds) == (Progress(14.5, 14.5, 0, 0, 0.000134332), 0.000134332)
    assert pickle.loads(pickle.dumps(best)) == best


def test_a_solution_plots():
    plt.switch_backend("agg")
    figure = unpickled("solution.pickle").plot()
    figure.savefig(io.BytesIO(), format="png", dpi=30)
    plt.close(figure)
    assert figure.texts[0].get_text() == "Tour of 4 stops: cost 14.5, proved optimal"
    assert {text.get_text() for text in figure.axes[0].texts} == set(NAMES)


@pytest.mark.parametrize("name", ["result.csv", "result.json", "result.tour"])
def test_a_result_is_taken_as_the_initial_tour(name, monkeypatch, capsys):
    def spy(costs, **options):
        given.append(options["initial_tour"])
        return solve_atsp(costs, **options)

    given = []
    monkeypatch.setattr("atsp._cli.command.solve_atsp", spy)
    assert main(["solve", str(FOLDER / "towns.csv"), "--initial-tour", str(FOLDER / name)]) == 0
    assert (given, "Cost: 14.5" in capsys.readouterr().out) == ([NAMES], True)


def written(name, folder):
    assert main(["solve", str(FOLDER / "towns.csv"), "--output", str(folder / name)]) == 0
    return [(place / name).read_text(encoding="utf-8") for place in (folder, FOLDER)]


@pytest.mark.parametrize("name", ["result.csv", "result.tour"])
def test_a_result_is_written_as_it_was(name, tmp_path):
    new, old = written(name, tmp_path)
    assert new == old


def test_json_keeps_its_keys(tmp_path):
    new, old = map(json.loads, written("result.json", tmp_path))
    new_stats, old_stats = new.pop("stats"), old.pop("stats")
    assert {key: new[key] for key in old} == old
    assert new_stats.keys() >= old_stats.keys()
    assert new_stats["history"][-1].keys() >= old_stats["history"][-1].keys()
