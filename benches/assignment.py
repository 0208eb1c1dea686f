"""`solve_assignment` and `Assignment` beside scipy: python benches/assignment.py"""

from functools import partial
from typing import Any

import numpy as np
from matrices import road_like, uniform
from scipy.optimize import linear_sum_assignment
from timing import timed

from atsp import Assignment, solve_assignment

CHANGES = 50


def make(kind: str, size: int, seed: int) -> Any:
    costs = road_like(size, seed) if kind == "road" else uniform(size, 10**6, seed)
    np.fill_diagonal(costs, 10**7)
    return costs


def from_scratch(costs: Any) -> float:
    ours, pairs = min(
        (timed(partial(solve_assignment, costs)) for _ in range(3)), key=lambda r: r[0]
    )
    theirs, best = min(
        (timed(partial(linear_sum_assignment, costs)) for _ in range(3)), key=lambda r: r[0]
    )
    assert costs[pairs].sum() == costs[best].sum()
    return theirs / ours


def changed_rows(costs: Any, other: Any) -> float:
    plan = Assignment(costs)
    plan.solve()
    ours = theirs = 0.0
    for row in range(CHANGES):
        costs[row] = other[row]
        ours += timed(partial(plan.set_row, row, costs[row]))[0] + timed(plan.solve)[0]
        seconds, best = timed(partial(linear_sum_assignment, costs))
        theirs += seconds
        assert plan.cost == costs[best].sum()
    return theirs / ours


if __name__ == "__main__":
    for kind in ("uniform", "road"):
        for size in (500, 1000, 2000, 4000):
            print(f"{kind} {size}: {from_scratch(make(kind, size, 0)):.1f} times as fast as scipy")
        ratio = changed_rows(make(kind, 1000, 0), make(kind, 1000, 1))
        print(f"{kind} 1000, a changed row: {ratio:.0f} times as fast")
