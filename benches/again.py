"""A `Solver` after a change, and after pauses, each beside a fresh solve."""

import argparse
from collections.abc import Callable, Iterator
from statistics import geometric_mean
from typing import Any

import numpy as np
from compare.cases import road_source
from driver import parse, parser_for, report, table
from matrices import sample
from timing import timed

from atsp import Rules, Solution, Solver, solve_atsp

STOPS, MATRICES, CALLS = 200, 20, 10
QUICK_STOPS, QUICK_SECONDS = 20, 0.01
STEERING: dict[str, Any] = {"threads": 1, "progress": False}


def traffic(larger: Any, random: np.random.Generator) -> Any:
    costs = larger[:-1, :-1].copy()
    rows = random.choice(len(costs), len(costs) // 20, replace=False)
    costs[rows] = costs[rows] * random.uniform(1.1, 1.5, (len(rows), 1))
    return costs


def few_arcs(larger: Any, random: np.random.Generator) -> Any:
    costs = larger[:-1, :-1].copy()
    rows = random.choice(len(costs), 3, replace=False)
    nearest = np.argsort(costs[rows], axis=1)[:, 2]
    costs[rows, nearest] = costs[rows, nearest] * random.uniform(0.7, 1.3, 3)
    return costs


# Each takes the matrix with one stop more.
CHANGES: dict[str, Callable[[Any, np.random.Generator], Any]] = {
    "Traffic": traffic,
    "One stop more": lambda larger, _: larger,
    "One stop fewer": lambda larger, _: larger[:-2, :-2],
    "Three short arcs change by up to 30%": few_arcs,
}


def speed_up(larger: Any, changed: Any) -> float:
    solver = Solver(larger[:-1, :-1])
    solver.solve(**STEERING)

    def again() -> Solution:
        solver.update(changed)
        return solver.solve(**STEERING)

    warm_seconds, warm = timed(again)
    fresh_seconds, fresh = timed(lambda: solve_atsp(changed, **STEERING))
    assert (warm.cost, warm.status) == (fresh.cost, "optimal")
    return fresh_seconds / warm_seconds


def change_rows(roads: Any, stops: int, count: int) -> Iterator[list[str]]:
    for name, change in CHANGES.items():
        randoms = map(np.random.default_rng, range(count))
        drawn = ((sample(roads, stops + 1, random), random) for random in randoms)
        ratios = [speed_up(larger, change(larger, random)) for larger, random in drawn]
        yield [name, f"{geometric_mean(ratios):.1f}", f"{min(ratios):.1f} to {max(ratios):.0f}"]


def pause_rows(roads: Any, options: argparse.Namespace) -> Iterator[list[str]]:
    seconds, random = QUICK_SECONDS if options.quick else 1, np.random.default_rng(0)
    ordered = Rules(before=[(at, at + 1) for at in range(1, 19, 2)])
    for stops, rules in [(600, None), (850, None), (400, ordered)]:
        costs = sample(roads, QUICK_STOPS if options.quick else min(stops, len(roads)), random)
        solver = Solver(costs, rules=rules)
        *_, paused = [solver.solve(time_limit=seconds, **STEERING) for _ in range(CALLS)]
        whole = solve_atsp(costs, rules=rules, time_limit=CALLS * seconds, **STEERING)
        assert max(paused.bound, whole.bound) <= min(paused.cost, whole.cost)
        name = f"{len(costs)} road stops" + (", nine pairs in order" if rules else "")
        yield [name, *(f"{best.cost:,}, {best.bound:,}" for best in (paused, whole))]


if __name__ == "__main__":
    options = parse(parser_for(__doc__))
    roads = road_source(options).costs
    stops, count = (QUICK_STOPS, 2) if options.quick else (STOPS, MATRICES)
    header = [f"A change to {stops} road stops", "Times as fast", f"Range, of {count}"]
    report(options, table(header, change_rows(roads, stops, count)))
    header = ["Problem", "Cost and bound after ten calls", "After one"]
    report(options, table(header, pause_rows(roads, options)), mark="benches/again.py pauses")
