"""The public files of time windows, orienteering and tardiness, and their published optima."""

import csv
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from rules.problem import from_file

from atsp import read
from day.problem import Day

# Each set by its name in the table of optima: its folder, and our seconds for each file.
SETS = {
    "makespan": ("windows", 30),
    "duration": ("windows", 30),
    "orienteering": ("orienteering", 60),
    "tardiness": ("tardiness", 30),
}


class Listed(NamedTuple):
    name: str
    day: Day
    # Its optimum, how far that may have been rounded, and what an excess over it is a share of.
    optimum: float
    rounding: float
    size: float


def listed_rows(folder: Path, group: str) -> list[dict[str, str]]:
    table = csv.DictReader((folder / "fleet_optima.tsv").read_text().splitlines(), delimiter="\t")
    return [row for row in table if row["group"] == group]


def listed_days(folder: Path, group: str) -> Iterator[Listed]:
    for row in listed_rows(folder, group):
        path, optimum = folder / SETS[group][0] / row["name"], float(row["cost"])
        if group == "orienteering":
            day, prizes = _orienteering(path)
            yield Listed(path.name, day, prizes - optimum, 0, optimum)
        elif group == "tardiness":
            yield Listed(path.name, _tardiness(path), optimum, 0, optimum)
        else:
            problem = from_file(path)
            windows = {stop: [window] for stop, window in problem.windows.items()}
            day = Day(problem.costs, "finish" if group == "makespan" else group, windows=windows)
            optimum *= problem.scale
            yield Listed(path.name, day, optimum, problem.scale // 100, optimum)


def numbers_after(title: str, text: str) -> np.ndarray:
    return np.array(re.search(rf"{title}[:\s]*([-\d\s]+)", text)[1].split(), np.int64)


def _orienteering(path: Path) -> tuple[Day, int]:
    """With the sum of all prizes, the depot's too."""
    text, costs = path.read_text(), np.array(read(path).costs, np.int64)
    np.fill_diagonal(costs, 0)
    assert numbers_after("DEPOT_SECTION", text)[0] == 1
    prizes = numbers_after("NODE_SCORE_SECTION", text)[1::2].tolist()
    optional, limit = dict(enumerate(prizes[1:], 1)), int(numbers_after("COST_LIMIT", text)[0])
    return Day(costs, "penalties", optional=optional, max_cost=limit), sum(prizes)


def _tardiness(path: Path) -> Day:
    """Node 0 is the idle machine, which the file calls -1."""
    text = path.read_text()
    takes, dues, weights = (
        dict(enumerate(numbers_after(title, text).tolist(), 1))
        for title in ("Process Times", "Duedates", "Weights")
    )
    setups = np.zeros((len(takes) + 1,) * 2, np.int64)
    for before, after, setup in numbers_after("Setup Times", text).reshape(-1, 3):
        setups[before + 1, after + 1] = setup
    windows = {job: [(0, due)] for job, due in dues.items()}
    return Day(setups, "penalties", True, windows, takes, finish_in_window=True, late_cost=weights)
