"""Memory that runs out gives the best tour so far or a MemoryError, and never ends Python."""

import os
import subprocess
import sys

import pytest

SOAK = int(os.environ.get("ATSP_SOAK", "1"))

# Each cap is tried in a fork of its own, which prints how its solve ended.
CAPPED = """
import os, resource, sys, warnings
from concurrent.futures import ThreadPoolExecutor
import numpy as np
from atsp import NoTourFoundError, Rules, solve_atsp, solve_many

random = np.random.default_rng(1)

def places(size):
    x, y = (random.random((2, size)) * 10000).astype(np.float32)
    return np.hypot(x[:, None] - x, y[:, None] - y).astype(np.int32)

def roads(size):
    return places(size) + random.integers(0, 300, (size, size))

def wide_windows(minutes):
    order = [0]
    while len(order) < len(minutes):
        left = set(range(len(minutes))) - set(order)
        order.append(min(left, key=lambda to: minutes[order[-1], to] + 40 * random.random()))
    arrivals = np.cumsum(minutes[order[:-1], order[1:]]).tolist()
    slack = lambda: int(random.integers(400))
    return Rules(windows={s: (at - slack(), at + slack()) for s, at in zip(order[1:], arrivals)})

def busy_pool():
    pool = ThreadPoolExecutor(1)
    pool.submit(int).result()
    return pool

def outcome(solve):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            best = solve()
        except (MemoryError, NoTourFoundError) as error:
            best = error
    if isinstance(best, Exception):
        return "MemoryError" if isinstance(best, MemoryError) else "NoTourFoundError"
    assert best.bound <= best.cost and len(set(best.tour)) == len(best.tour)
    return "warned" if any("memory ran out" in str(w.message) for w in caught) else best.status

exec(sys.argv[1])
for megabytes in map(float, sys.argv[2:]):
    if child := os.fork():
        assert os.waitpid(child, 0)[1] == 0, f"with {megabytes} MB"
        continue
    pool = busy_pool() if "pool" in sys.argv[1] else None
    used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_AS, (used + int(megabytes * 2**20), resource.RLIM_INFINITY))
    ending = outcome(solve)
    resource.setrlimit(resource.RLIMIT_AS, (resource.RLIM_INFINITY,) * 2)
    assert solve_atsp([[0, 1], [2, 0]]).status == "optimal"
    os.write(1, f"{ending} ".encode())
    os._exit(0)
"""

# The costs, the call, and the least and the most megabytes to spare.
KINDS = {
    "cuts": ("roads(400)", "solve_atsp(costs, threads=1, time_limit=0.3)", 6, 14),
    "threads": ("roads(400)", "solve_atsp(costs, threads=3, time_limit=0.3)", 6, 24),
    "paper": ("roads(300)", "solve_atsp(costs, method='paper', time_limit=0.2)", 6, 12),
    "large floats": ("roads(1500) / 7", "solve_atsp(costs, time_limit=0.2)", 6, 60),
    "rules' set-up": (
        "places(3000); rules = Rules(windows={1: (0, 9000)})",
        "solve_atsp(costs, rules=rules, threads=1, time_limit=0.5)",
        20,
        180,
    ),
    "ways": ("roads(500)", "solve_atsp(costs, revisit=True, time_limit=0.2)", 2, 40),
    "certificate": ("roads(300)", "solve_atsp(costs, certificate='proof', time_limit=0.2)", 6, 18),
    "many": ("roads(300)", "solve_many([costs] * 3, threads=3, time_limit=0.1)[0]", 9, 40),
    "executor": ("roads(100)", "solve_atsp(costs, executor=pool, time_limit=0.3)", 6, 14),
}

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on address space")


def endings(costs, call, caps, folder):
    command = [sys.executable, "-c", CAPPED, f"costs = {costs}; solve = lambda: {call}"]
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
    child = subprocess.run(
        [*command, *map(str, caps)], cwd=folder, env=environment, capture_output=True, text=True
    )
    assert child.returncode == 0, child.stderr
    return child.stdout.split()


@pytest.mark.parametrize("kind", KINDS)
def test_no_cap_ends_the_interpreter(kind, tmp_path):
    costs, call, least, most = KINDS[kind]
    caps = [least + (most - least) * step / (4 * SOAK) for step in range(4 * SOAK + 1)]
    found = endings(costs, call, caps, tmp_path)
    assert len(found) == len(caps)
    assert found[0] in ("MemoryError", "warned")


def test_a_search_that_outgrows_the_memory_keeps_its_tour(tmp_path):
    costs = "places(100) // 100; rules = wide_windows(costs)"
    call = "solve_atsp(costs, rules=rules, threads=1)"
    assert endings(costs, call, [16, 20], tmp_path) == ["warned"] * 2
