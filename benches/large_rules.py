"""Larger problems with rules, on one thread. No peer proves these."""

import argparse
from collections.abc import Iterator
from functools import partial

from compare.cases import road_source
from driver import parse, parser_for, report, table
from large import QUICK_SECONDS, outcome
from rules.drawn import everyday
from rules.machines import JOBS
from rules.problem import Problem, checked_cost
from timing import with_peak_memory

from atsp import Rules, Solution, solve_atsp

SECONDS = 10
QUICK_SIZE = 12
STOPS = {"few_windows": 100, "mixed": 100, "pairs": 101, "few_before": 200, "optional": 300}


def groups(options: argparse.Namespace) -> Iterator[tuple[str, list[Problem]]]:
    roads = road_source(options).costs
    for kind, stops in STOPS.items():
        size, seeds = (QUICK_SIZE, 1) if options.quick else (stops, 5)
        yield kind, [everyday(kind, roads, size, seed) for seed in range(seeds)]
    for job, (count, make) in JOBS.items():
        size, seeds = (QUICK_SIZE, 1) if options.quick else (count, 3)
        yield f"{size} {job}", [make(size, seed) for seed in range(seeds)]


def solve(problem: Problem, limit: float) -> Solution:
    names = ("before", "adjacent", "optional", "one_of", "windows", "service")
    rules = Rules(**{name: getattr(problem, name) or None for name in names})
    best = solve_atsp(
        problem.costs, start=0, rules=rules, time_limit=limit, threads=1, progress=False
    )
    assert best.bound <= best.cost == checked_cost(problem, best.tour)
    return best


if __name__ == "__main__":
    options, rows = parse(parser_for(__doc__)), []
    limit = 10 * QUICK_SECONDS if options.quick else SECONDS
    for name, problems in groups(options):
        solved = partial(list, map(partial(solve, limit=limit), problems))
        results, memory = with_peak_memory(solved)
        cells = ", ".join(outcome(best, limit) for best in results)
        rows.append([name, len(problems[0].costs), cells, memory])
        print(*rows[-1], sep=" | ", flush=True)
    header = ["Problems", "Stops", f"Time of the proof, or gap after {SECONDS} s", "Peak memory"]
    report(options, table(header, rows))
