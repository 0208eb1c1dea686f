"""Two threads, two Dask processes and `solve_many`, each beside one thread.

python benches/parallel.py [FILE[=METHOD] ...] adds these files to the generated instances.
"""

import sys
import time
from pathlib import Path
from statistics import geometric_mean
from typing import Any

from distributed import Client, LocalCluster
from matrices import road_like

from atsp import read, solve_atsp, solve_many

# An instance counts if one thread takes a time between these.
LEAST_SECONDS, MOST_SECONDS = 5, 30
# Each number of workers searches another tree, so a few instances say little.
SEEDS = range(20)


def speed_ups(client: Client, name: str, costs: Any, method: str) -> list[float] | None:
    options: dict[str, Any] = {"method": method, "progress": False}
    alone = solve_atsp(costs, threads=1, time_limit=MOST_SECONDS, **options)
    if alone.stats.seconds < LEAST_SECONDS or alone.status != "optimal":
        return None
    shared = [solve_atsp(costs, **way, **options) for way in ({"threads": 2}, {"executor": client})]
    assert all((best.status, best.cost) == ("optimal", alone.cost) for best in shared)
    times = (f"{best.stats.seconds:.1f} s, {best.stats.nodes} nodes" for best in (alone, *shared))
    print(f"{name}:", *times, sep="  ", flush=True)
    return [alone.stats.seconds / best.stats.seconds for best in shared]


def many() -> float:
    matrices = [road_like(20, seed) for seed in range(10_000)]
    started = time.perf_counter()
    looped = [solve_atsp(costs) for costs in matrices]
    middle = time.perf_counter()
    together = solve_many(matrices, threads=2, progress=False)
    ratio = (middle - started) / (time.perf_counter() - middle)
    assert together == looped
    return ratio


if __name__ == "__main__":
    print(f"solve_many: {many():.2f} times as fast as a loop")
    cluster = LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )
    with cluster, Client(cluster) as client:
        cases = [(f"road-like 340, seed {seed}", road_like(340, seed), "auto") for seed in SEEDS]
        for argument in sys.argv[1:]:
            path, _, method = argument.partition("=")
            cases.append((Path(path).stem, read(path), method or "auto"))
        found = filter(None, (speed_ups(client, *case) for case in cases))
        threads, processes = map(geometric_mean, zip(*found, strict=True))
        print(f"two threads {threads:.2f}, two Dask processes {processes:.2f}")
