"""`solve_atsp`."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from typing import Any

import numpy as np

from atsp import _native
from atsp._errors import Interrupted
from atsp._labels import put_labels_in
from atsp._progress import Reporter
from atsp._request import Request, prepare, solution_of
from atsp._solution import Progress, Solution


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
        and layout, a masked array, nested lists, a DataFrame (aligned by label), a dict of dicts,
        a scipy sparse matrix, a networkx graph, or what `read` returns. The diagonal is ignored.
        ``inf``, ``None``, masked and absent entries mean "no arc". It is never modified.
    start
        Where the tour begins: a label if `costs` has labels, else an index. A closed tour
        begins at the first node by default.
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
        A tour to start from, by label if `costs` has labels. The result is never worse.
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
    >>> solve_atsp({"inn": {"mill": 2}, "mill": {"inn": 1, "quay": 3}, "quay": {"inn": 4}}).labels
    ['inn', 'mill', 'quay']
    """
    request = prepare(
        costs,
        start=start,
        end=end,
        path=path,
        maximize=maximize,
        time_limit=time_limit,
        gap=gap,
        initial_tour=initial_tour,
        method=method,
        seed=seed,
    )
    return run(request, progress)


def run(request: Request, progress: Any) -> Solution:
    """Solve in this process."""
    costs, settings = request
    flags = None if costs.missing is None else costs.missing.view(np.uint8)
    with Reporter(progress, settings.time_limit) as report:
        try:
            fields, raised = _native.solve(costs.matrix, flags, settings, report)
        except ValueError as error:
            put_labels_in(error, costs.labels)
            raise
    solution = None if fields is None else solution_of(request, fields)
    if isinstance(raised, KeyboardInterrupt):
        raise Interrupted(solution) from None
    if raised is not None:
        raise raised
    assert solution is not None
    return solution
