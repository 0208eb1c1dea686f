"""The peak memory of long searches on one thread, each in a process of its own. Needs Linux."""

import argparse
import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from typing import Any

from driver import parse, parser_for, public_files, report, table
from matrices import road_like
from rules.drawn import with_wide_windows
from streets import driving_times, networks
from timing import peak_memory

from atsp import Instance, Rules, read, solve_atsp

QUICK_STOPS, QUICK_SECONDS = 30, 0.05


def large_tree(options: argparse.Namespace) -> tuple[str, Any]:
    for path in public_files(options, "dimacs/stilt316.10.atsp"):
        return path.stem, read(path)
    size = QUICK_STOPS if options.quick else 800
    return f"{size} road-like stops", road_like(size, 0)


def large_matrix(options: argparse.Namespace) -> tuple[str, Any]:
    size = QUICK_STOPS if options.quick else 10_000
    ((town, links),) = networks(public_files(options, "streets/berlin.tsv"), size).items()
    costs = driving_times(links, size, 1)
    return f"{size:,} stops in {town}, with your own matrix of {costs.nbytes / 1e6:.0f} MB", costs


def wide_windows(options: argparse.Namespace) -> tuple[str, Any]:
    for path in public_files(options, "windows/n150w160.001.txt"):
        return f"{path.stem}, with time windows", read(path)
    size = QUICK_STOPS if options.quick else 150
    problem = with_wide_windows(size, 0)
    rules = Rules(windows=problem.windows)
    return f"{size} stops with wide time windows", Instance(problem.costs, rules=rules)


def row(make: Any, seconds: float, options: argparse.Namespace) -> list[str]:
    name, costs = make(options)
    limit = QUICK_SECONDS if options.quick else seconds
    best = solve_atsp(costs, time_limit=limit, threads=1, progress=False)
    assert best.bound <= best.cost
    return [name, f"{best.stats.seconds:.0f} s", peak_memory()]


if __name__ == "__main__":
    options, rows = parse(parser_for(__doc__)), []
    for make, seconds in [(large_tree, 60), (large_matrix, 60), (wide_windows, 600)]:
        with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as process:
            rows.append(process.submit(row, make, seconds, options).result())
        print(*rows[-1], sep=" | ", flush=True)
    report(options, table(["Problem", "Search", "Peak memory of the process"], rows))
