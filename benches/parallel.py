"""Two threads, two Dask processes and `solve_many`, each beside one thread."""

import time
from statistics import geometric_mean
from typing import Any

from distributed import Client, LocalCluster
from matrices import road_like

from atsp import solve_atsp, solve_many

# Instances count if one thread takes at least this long, and finishes within the limit.
LEAST_SECONDS, LIMIT = 5, 30
WANTED = 4
SIZES = {"cuts": 330, "assignment": 76}


def speed_ups(client: Client, method: str) -> list[list[float]]:
    found: list[list[float]] = []
    seed = 0
    while len(found) < WANTED:
        seed += 1
        costs = road_like(SIZES[method], seed)
        options: dict[str, Any] = {"method": method, "progress": False}
        alone = solve_atsp(costs, threads=1, time_limit=LIMIT, **options)
        if alone.status != "optimal" or alone.stats.seconds < LEAST_SECONDS:
            continue
        shared = [
            solve_atsp(costs, **way, **options) for way in ({"threads": 2}, {"executor": client})
        ]
        assert all((best.status, best.cost) == ("optimal", alone.cost) for best in shared)
        found.append([alone.stats.seconds / best.stats.seconds for best in shared])
        times = (
            f"{best.stats.seconds:.1f} s, {best.stats.nodes} nodes" for best in (alone, *shared)
        )
        print(f"{method}, seed {seed}:", *times, sep="  ", flush=True)
    return found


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
        for method in SIZES:
            threads, processes = map(geometric_mean, zip(*speed_ups(client, method), strict=True))
            print(f"{method}: two threads {threads:.2f}, two Dask processes {processes:.2f}")
