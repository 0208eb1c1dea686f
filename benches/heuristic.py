"""`method="heuristic"` on one thread, given the time that one default run of LKH takes.

python benches/heuristic.py FOLDER [SHUFFLE_SEED], with the folder and `LKH` as for `make bench`.
"""

import math
import sys
from pathlib import Path
from statistics import mean

import numpy as np
from compare.cases import from_folder, known_optima, shuffled
from compare.running import checked_cost
from compare.solvers import Matrix, lkh

from atsp import solve_atsp


def excesses(name: str, costs: Matrix, optimum: float) -> list[float]:
    """Over the best known: LKH's, ours in its time, and ours in a tenth of it."""
    seconds, theirs = lkh(costs, math.inf)
    options = {"method": "heuristic", "threads": 1, "progress": False}
    ours = [solve_atsp(costs, time_limit=seconds * share, **options).tour for share in (1, 0.1)]
    found = [
        checked_cost("LKH", costs, theirs),
        *(checked_cost("atsp", costs, tour) for tour in ours),
    ]
    print(f"{name}: {seconds:.2f} s", *found, flush=True)
    return [cost / min(optimum, *found) - 1 for cost in found]


if __name__ == "__main__":
    folder, seed = Path(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else None
    optima = known_optima(folder)
    rows = [
        excesses(name, shuffled(costs, seed), optima.get(name, math.inf))
        for _, name, costs in from_folder(folder)
        if not np.array_equal(costs, costs.T)
    ]
    print(f"as good as LKH on {sum(ours <= theirs for theirs, ours, _ in rows)} of {len(rows)}")
    print(f"at worst {max((1 + ours) / (1 + theirs) - 1 for theirs, ours, _ in rows):.3%} dearer")
    for column, who in enumerate(["LKH", "ours", "ours in a tenth of the time"]):
        print(f"mean excess, {who}: {mean(row[column] for row in rows):.4%}")
