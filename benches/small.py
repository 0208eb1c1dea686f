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
        draws = (np.random.default_rng(seed).permutation(len(source))[:size] for seed in range(500))
        matrices = [source[np.ix_(stops, stops)] for stops in draws]
        times, found = [], []
        for costs in matrices:
            started = time.perf_counter()
            found.append(solve_atsp(costs).cost)
            times.append(time.perf_counter() - started)
        assert found == [solve_atsp(costs, method="cuts", seed=1).cost for costs in matrices]
        print(f"{size} stops: {1e6 * statistics.median(times):,.0f} µs")
