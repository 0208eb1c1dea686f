"""Large and awkward matrices, on one thread."""

import argparse
from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from compare.cases import from_file, known_optima
from compare.running import checked_cost
from driver import parse, parser_for, public_files, report, table
from matrices import AWKWARD, road_like
from streets import driving_times, networks
from timing import with_peak_memory

from atsp import Solution, solve_atsp

QUICK_STOPS, QUICK_SECONDS = 32, 0.05


class Group(NamedTuple):
    name: str
    matrices: list[Any]
    # The seconds at which the gap is read. The last is the limit.
    seconds: tuple[float, ...]


def groups(options: argparse.Namespace) -> Iterator[Group]:
    def size(stops: int) -> int:
        return QUICK_STOPS if options.quick else stops

    def seeds(first: int, count: int) -> range:
        return range(first, first + (1 if options.quick else count))

    roads = public_files(options, "road/ortec[458]??.atsp")
    for case in map(from_file, roads):
        yield Group(case.name, [case.shuffled(1).costs], (60,))
    for stops in () if roads else (400, 500, 900):
        yield Group("Road-like", [road_like(size(stops), 0)], (60,))
    for name, stops, make in AWKWARD:
        yield Group(name, [make(size(stops), seed) for seed in seeds(0, 3)], (5,))
    for stops, count, seconds in [(600, 4, (30,)), (3000, 1, (20,)), (10_000, 1, (15, 60))]:
        for town, links in networks(public_files(options, "streets/*.tsv"), size(stops)).items():
            matrices = [driving_times(links, size(stops), seed) for seed in seeds(1, count)]
            yield Group(f"Streets of {town}", matrices, seconds)


def solve(costs: Any, limit: float, optimum: int | None) -> Solution:
    best = solve_atsp(costs, time_limit=limit, threads=1, progress=False)
    assert np.isclose(checked_cost("atsp", costs, best.tour), best.cost, 1e-12, 0)
    assert best.bound <= (optimum or best.cost) <= best.cost
    return best


def outcome(best: Solution, seconds: float) -> str:
    if best.status == "optimal" and best.stats.seconds <= seconds:
        return f"{best.stats.seconds:.2f} s"
    gaps = [now.gap for now in best.stats.history if now.seconds <= seconds]
    return f"{100 * min(gaps, default=np.inf):.2g}%"


if __name__ == "__main__":
    options = parse(parser_for(__doc__))
    optima, rows = known_optima(options.instances), []
    for name, matrices, seconds in groups(options):
        dues = (QUICK_SECONDS,) if options.quick else seconds
        solve_one = partial(solve, limit=dues[-1], optimum=optima.get(name))
        results, memory = with_peak_memory(partial(list, map(solve_one, matrices)))
        for due in dues:
            cells = ", ".join(outcome(best, due) for best in results)
            rows.append(
                [name, f"{len(matrices[0]):,}", f"{due:g} s", cells, memory * (due == dues[-1])]
            )
            print(*rows[-1], sep=" | ", flush=True)
        del matrices, results
    header = ["Matrices", "Stops", "Limit", "Time of the proof, or gap", "Peak memory"]
    report(options, table(header, rows))
