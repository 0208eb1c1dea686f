"""`solve_atsp`."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Hashable, Iterable
from typing import Any

import numpy as np

from atsp import _native
from atsp._arrays import as_array
from atsp._errors import Interrupted
from atsp._options import Settings, flag, node_index, node_indices, non_negative, text, whole_number
from atsp._progress import Reporter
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
    initial_tour: Iterable[Hashable] | None = None,
    method: str = "auto",
    seed: int = 0,
    progress: bool | Callable[[Progress], bool | None] | None = None,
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
    initial_tour
        A tour to start from. The result is never worse.
    method
        ``"auto"``, ``"assignment"``, ``"cuts"``, ``"paper"``, or ``"heuristic"``, which seeks no
        proof and stops by itself or at `time_limit`.
    seed
        The same input, options and seed give the same tour, unless a time limit cuts in.
    progress
        ``None`` shows a bar after 2 s, on a terminal or in a notebook. ``True`` always shows it,
        and ``False`` never. A callable gets a `Progress` some 25 times a second and at the end,
        and stops the search by returning True.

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
        initial_tour=None
        if initial_tour is None
        else node_indices("initial_tour", initial_tour, len(matrix)),
        seed=whole_number("seed", seed, 0),
    )
    flags = None if missing is None else missing.view(np.uint8)
    with Reporter(progress, time_limit) as report:
        fields, raised = _native.solve(matrix, flags, settings, report)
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
