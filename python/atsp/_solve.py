"""`solve_atsp`."""

from __future__ import annotations

import math
import time
from collections.abc import Hashable
from typing import Any

import numpy as np

from atsp import _native
from atsp._arrays import as_array
from atsp._errors import Interrupted
from atsp._options import Settings, flag, node_index, non_negative, text
from atsp._solution import Progress, Solution, Stats, Status


def solve_atsp(
    costs: Any,
    *,
    start: Hashable | None = None,
    end: Hashable | None = None,
    path: bool = False,
    maximize: bool = False,
    time_limit: float | None = None,
    gap: float = 0.0,
    method: str = "auto",
) -> Solution:
    """Find the best tour, and prove it.

    Parameters
    ----------
    costs
        A square matrix, where ``costs[i, j]`` is the cost from i to j: an array of any real dtype
        and layout, a masked array or nested lists. The diagonal is ignored. ``inf``, ``None`` and
        masked entries mean "no arc". It is never modified.
    start
        Where the tour begins. A closed tour begins at the first node by default.
    end
        Where it ends. Implies `path`, unless it equals `start`.
    path
        Do not return to the start. An end that is not given is chosen freely.
    maximize
        Find the dearest tour. ``-inf`` is then the missing arc.
    time_limit
        Seconds, counted from the call, after which the best tour so far is returned.
    gap
        Stop once the tour is proved within this fraction of the best.
    method
        ``"auto"``, ``"assignment"`` or ``"paper"``.

    Returns
    -------
    Solution
        Unpacks as ``tour, cost``.

    Raises
    ------
    ValueError, TypeError
        If the input is bad, or has more than 25,000 nodes.
    InfeasibleError
        If it is proved that no tour exists.
    NoTourFoundError
        If the search was stopped before it had any tour.
    Interrupted
        On Ctrl-C. Its ``solution`` holds the best tour so far.

    Examples
    --------
    >>> solve_atsp([[0, 1, 9], [9, 0, 1], [1, 9, 0]], start=1, path=True)
    Solution(cost=2, status='optimal', tour=[1, 2, 0])
    """
    called = time.perf_counter()
    maximize = flag("maximize", maximize)
    matrix, missing = as_array(costs, -math.inf if maximize else math.inf)
    if time_limit is not None:
        time_limit = non_negative("time_limit", time_limit, "a number of seconds")
        time_limit = max(0.0, time_limit - (time.perf_counter() - called))
    settings = Settings(
        start=None if start is None else node_index("start", start, len(matrix)),
        end=None if end is None else node_index("end", end, len(matrix)),
        path=flag("path", path),
        maximize=maximize,
        time_limit=time_limit,
        gap=non_negative("gap", gap, "a fraction such as 0.01"),
        method=text("method", method),
    )
    flags = None if missing is None else missing.view(np.uint8)
    fields, raised = _native.solve(matrix, flags, settings)
    solution = None if fields is None else _solution(*fields)
    if isinstance(raised, KeyboardInterrupt):
        raise Interrupted(solution) from None
    if raised is not None:
        raise raised
    assert solution is not None
    return solution


def _solution(
    tour: list[int],
    cost: float,
    bound: float,
    gap: float,
    status: str,
    counts: tuple[str, int, int, int, float],
    history: list[Any],
) -> Solution:
    stats = Stats(*counts, tuple(Progress(*point) for point in history))
    return Solution(tuple(tour), None, cost, bound, gap, Status(status), stats)
