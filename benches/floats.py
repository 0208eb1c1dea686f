"""Computed floats, beside the same costs as integers."""

from functools import partial
from statistics import geometric_mean
from typing import Any

import numpy as np
from compare.cases import road_source
from driver import parse, parser_for, report, table
from matrices import sample, uniform
from timing import timed

from atsp import solve_atsp

# No decimals are left once the costs are multiplied by either, and the second makes them large.
FACTORS = (np.pi / 1000, np.pi * 1000)
REPEATS = 3


def ratios(costs: Any) -> list[float]:
    forms = [costs, *(factor * costs for factor in FACTORS)]
    runs = [[timed(partial(solve_atsp, form, threads=1)) for form in forms] for _ in range(REPEATS)]
    for factor, (_, best) in zip((1, *FACTORS), runs[0], strict=True):
        assert best.status == "optimal"
        assert np.isclose(best.cost, factor * runs[0][0][1].cost, 1e-9, 0)
    whole, *computed = np.min([[seconds for seconds, _ in run] for run in runs], axis=0)
    return [seconds / whole for seconds in computed]


if __name__ == "__main__":
    options, rows = parse(parser_for(__doc__)), []
    roads = road_source(options).costs
    makers = {
        "Roads": lambda size, seed: sample(roads, size, np.random.default_rng(seed)),
        "Uniform": lambda size, seed: uniform(size, 10**6, seed),
    }
    for kind, size in [("Roads", 20), ("Roads", 100), ("Uniform", 300), ("Uniform", 1000)]:
        stops, seeds = (16, 2) if options.quick else (size, 30)
        found = [ratios(makers[kind](stops, seed)) for seed in range(seeds)]
        rows.append(
            [kind, stops, *(f"{geometric_mean(own):.2f}" for own in zip(*found, strict=True))]
        )
    report(
        options, table(["Times as slow as integers", "Stops", "Small floats", "Large floats"], rows)
    )
