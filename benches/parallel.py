"""Two threads, two Dask processes and `solve_many`, each beside one thread."""

import argparse
from collections.abc import Iterator
from itertools import islice
from statistics import geometric_mean
from typing import Any

import numpy as np
from compare.cases import from_file, road_source
from distributed import Client, LocalCluster
from driver import parse, parser_for, public_files, report, table
from matrices import road_like, sample
from timing import timed

from atsp import solve_atsp, solve_many

# An instance counts if one thread takes a time between these.
LEAST_SECONDS, MOST_SECONDS = 3, 20
# Each number of workers searches another tree, so fewer instances would say little.
INSTANCES, MOST_TRIES = 6, 20
ENGINES = {"cuts": "Branch and cut", "assignment": "The assignment search"}


def candidates(method: str, options: argparse.Namespace) -> Iterator[Any]:
    if options.quick:
        yield road_like(20, 0)
        return
    name, size = ("ortec401", 340) if method == "cuts" else ("estonia47", 50)
    for case in map(from_file, public_files(options, f"road/{name}.atsp")):
        yield from (case.shuffled(seed).costs for seed in range(2))
    yield from (road_like(size, seed) for seed in range(MOST_TRIES))


def speed_ups(client: Client, costs: Any, method: str, least: float) -> list[float] | None:
    options: dict[str, Any] = {"method": method, "progress": False}
    alone = solve_atsp(costs, threads=1, time_limit=MOST_SECONDS, **options)
    if alone.stats.seconds < least or alone.status != "optimal":
        return None
    shared = [solve_atsp(costs, **way, **options) for way in ({"threads": 2}, {"executor": client})]
    assert all((best.status, best.cost) == ("optimal", alone.cost) for best in shared)
    times = (f"{best.stats.seconds:.1f} s, {best.stats.nodes} nodes" for best in (alone, *shared))
    print(f"{method}, {len(costs)} stops:", *times, sep="  ", flush=True)
    return [alone.stats.seconds / best.stats.seconds for best in shared]


def cells_of(found: list[list[float]]) -> list[str]:
    return [
        f"{geometric_mean(column):.2f} ({min(column):.1f} to {max(column):.1f})"
        for column in zip(*found, strict=True)
    ] or ["", ""]


def engine_row(client: Client, method: str, options: argparse.Namespace) -> list[str]:
    least = 0 if options.quick else LEAST_SECONDS
    tried = (speed_ups(client, costs, method, least) for costs in candidates(method, options))
    found = list(islice(filter(None, tried), INSTANCES))
    name = f"{ENGINES[method]}, on {len(found)} matrices that take {least} to {MOST_SECONDS} s"
    return [name, *cells_of(found)]


def roads_row(client: Client, options: argparse.Namespace) -> list[str]:
    roads, sizes = road_source(options).costs, [20] if options.quick else range(350, 451, 5)
    matrices = (sample(roads, size, np.random.default_rng(size)) for size in sizes)
    found = list(filter(None, (speed_ups(client, costs, "auto", 0) for costs in matrices)))
    return [f"{len(found)} road matrices of {sizes[0]} to {sizes[-1]} stops", *cells_of(found)]


def batch_row(count: int) -> list[str]:
    matrices = [road_like(20, seed) for seed in range(count)]
    looping, looped = timed(lambda: [solve_atsp(costs, threads=1) for costs in matrices])
    sharing, together = timed(lambda: solve_many(matrices, threads=2, progress=False))
    assert together == looped
    name = f"`solve_many` on {count:,} matrices of 20 stops, beside a loop"
    return [name, f"{looping / sharing:.2f}", ""]


if __name__ == "__main__":
    options = parse(parser_for(__doc__))
    batch = batch_row(10 if options.quick else 10_000)
    cluster = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        # Processes take seconds to start.
        processes=not options.quick,
        protocol="tcp://",
        host="127.0.0.1",
        dashboard_address=None,
    )
    with cluster, Client(cluster) as client:
        rows = [roads_row(client, options)]
        rows += [engine_row(client, method, options) for method in ENGINES]
    header = ["Times as fast as one thread", "Two threads", "Two Dask processes"]
    report(options, table(header, [*rows, batch]))
