"""The median time of a whole call on a few stops: python benches/small.py [FILE]

The stops are drawn from FILE's matrix if one is given, and else generated.
"""

import statistics
import sys
import time

import numpy as np
from matrices import road_like

from atsp import read, solve_atsp

if __name__ == "__main__":
    source = read(sys.argv[1]).costs if sys.argv[1:] else road_like(1000, 0)
    for size in (10, 20, 30):
        times = []
        for seed in range(500):
            stops = np.random.default_rng(seed).choice(len(source), size, replace=False)
            costs = source[np.ix_(stops, stops)]
            started = time.perf_counter()
            solution = solve_atsp(costs)
            times.append(time.perf_counter() - started)
            assert solution.cost == solve_atsp(costs, method="cuts", seed=1).cost
        print(f"{size} stops: {1e6 * statistics.median(times):,.0f} µs")
