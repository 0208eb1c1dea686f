"""`solve_atsp`."""

from __future__ import annotations

import os
from collections.abc import Callable, Hashable, Iterable
from datetime import timedelta
from functools import partial
from typing import Any

from atsp._model.choices import Method, Objective
from atsp._model.errors import Interrupted
from atsp._model.results import Progress
from atsp._native import solve
from atsp._options import Settings
from atsp._request.answer import solution_of
from atsp._request.prepare import Request, prepare
from atsp._request.problem import problem_of
from atsp._rules.rules import Rules
from atsp._rules.vehicle import Vehicle
from atsp._solution import Solution
from atsp._solving.ending import Ending, Write, log_writer, on_executor, result_of
from atsp._solving.keywords import Event
from atsp._solving.progress import Reporter
from atsp._streets.search import Report


def solve_atsp(
    costs: Any,
    *,
    start: Hashable | None = None,
    end: Hashable | None = None,
    path: bool = False,
    maximize: bool = False,
    rules: Rules | None = None,
    vehicle: Vehicle | None = None,
    objective: Objective | None = None,
    best_effort: bool = False,
    stops: Iterable[Hashable] | None = None,
    revisit: bool = False,
    weight: Hashable | Callable[[Any, Any, Any], Any] = "weight",
    time_limit: float | timedelta | None = None,
    gap: float = 0.0,
    initial_tour: Iterable[Hashable] | None = None,
    method: Method = "auto",
    threads: int | None = None,
    seed: int = 0,
    progress: bool | Callable[[Progress], object] | None = None,
    cancel: Event | None = None,
    log: bool = False,
    executor: Any = None,
    certificate: str | os.PathLike[str] | None = None,
) -> Solution:
    """Find the best tour, and prove it.

    Parameters
    ----------
    costs
        A square matrix, where ``costs[i, j]`` is the cost from i to j: an array of any real dtype
        and layout, a masked array, nested lists, a frame of any library or an xarray DataArray
        (aligned by label), a frame of arcs, a dict of dicts, a scipy sparse matrix, a networkx
        graph, or what `read` returns. The diagonal is ignored, and timedeltas count as seconds.
        ``inf``, ``None``, NaT, null, masked and absent entries mean "no arc". It is never modified.
    start
        Where the tour begins: a label if `costs` has labels, else an index. A closed tour
        begins at the first node by default.
    end
        Where it ends. Implies `path`, unless it equals `start`.
    path
        Do not return to the start. An end that is not given is chosen freely.
    maximize
        Find the dearest tour. ``-inf`` is then the missing arc.
    rules
        What the route must keep to: order, optional stops, groups, times and loads. By default,
        those of an `Instance`.
    vehicle
        The limits and the prices of whoever serves the stops. It adds to that of an `Instance`.
    objective
        What to minimize: ``"cost"``, the sum of the arcs' costs; ``"duration"``, the time from
        leaving to the end; ``"finish"``, when the route ends; or ``"penalties"``, nothing more.
        Penalties and the prices of lateness, of time and of the vehicle are added to each. Or
        ``"bottleneck"``, the dearest arc's cost, with ties broken as by ``"cost"``. The
        default is ``"cost"``, unless an `Instance` has its own.
    best_effort
        If not all required stops can be served, leave out as few as can be, and find the best
        among such routes. The bound holds among the routes that leave out no more.
    stops
        Visit only these nodes, and `start` and `end`. The first is the default start. A graph, a
        sparse matrix or a list of arcs may then have any number of nodes.
    revisit
        Go from stop to stop by the cheapest way, through any nodes, and list them all in the
        solution's ``walk``. Passing through is not a visit. No cost may be negative.
    weight
        The edge attribute that holds a networkx graph's costs, or a function of an edge, as in
        networkx. With None, each edge costs 1.
    time_limit
        Seconds, counted from the call, after which the best tour so far is returned.
    gap
        Stop once the tour is proved within this fraction of the best.
    initial_tour
        A tour to start from, by label if `costs` has labels. The result is never worse. If it is
        out of date, missing stops are inserted and unknown ones dropped, with a warning.
    method
        ``"auto"``, ``"assignment"``, ``"cuts"``, ``"paper"``, or ``"heuristic"``, which seeks no
        proof and stops by itself or at `time_limit`.
    threads
        By default, one for each core. Short solves start none. With an `executor`, the number of
        its workers to use.
    seed
        The same input, options, seed and number of threads give the same tour, unless a time
        limit cuts in.
    progress
        ``None`` shows a bar after 2 s, on a terminal or in a notebook. ``True`` always shows it,
        and ``False`` never. A callable gets a `Progress` some 25 times a second and at the end,
        and stops the search by returning any true value.
    cancel
        A `threading.Event`. Once it is set, the search stops within a tenth of a second, and gives
        the best tour so far.
    log
        Show what the solver does, in place of the bar. The lines go to the logger ``"atsp"`` at
        the level INFO, or to standard error if `logging` has no handlers.
    executor
        A `concurrent.futures.Executor` or a Dask ``Client`` to spread the search tree over. If it
        fails or shuts down, its error is raised, with the best tour so far as ``solution``.
    certificate
        A file to write the tour and a proof of the bound to, for `verify`. The solution then claims
        only what the file proves. It cannot go with `rules`, `vehicle`, `objective`,
        `best_effort`, `stops` or `revisit`.

    Returns
    -------
    Solution
        Unpacks as ``tour, cost``.

    Raises
    ------
    ValueError, TypeError
        If the input is bad, or has more than 25,000 stops.
    InfeasibleError
        If it is proved that no tour exists.
    NoTourFoundError
        If the search was stopped before it had any tour, though one may exist.
    MemoryError
        If memory ran out before there was a tour. After that, the best so far comes with a warning.
    Interrupted
        On Ctrl-C. Its ``solution`` holds the best tour so far.

    Examples
    --------
    >>> solve_atsp([[0, 1, 9], [9, 0, 1], [1, 9, 0]], start=1, path=True)
    Solution(cost=2, status='optimal', tour=[1, 2, 0])
    >>> solve_atsp({"inn": {"mill": 2}, "mill": {"inn": 1, "quay": 3}, "quay": {"inn": 4}}).labels
    ['inn', 'mill', 'quay']
    >>> solve_atsp([[0, 1, 9], [9, 0, 1], [1, 9, 0]], rules=Rules(before=[(2, 1)]))
    Solution(cost=27, status='optimal', tour=[0, 2, 1])
    """
    write = None if log is False else log_writer(log)
    reporter = Reporter(progress, cancel, write is not None)
    with reporter as report:
        try:
            # By position: so many keywords would go through a dict, which slows a small solve.
            request = prepare(
                costs,
                report,
                start,
                end,
                path,
                maximize,
                rules,
                vehicle,
                stops,
                revisit,
                weight,
                time_limit,
                gap,
                initial_tour,
                method,
                threads,
                seed,
                objective,
                best_effort,
            )
        except KeyboardInterrupt:
            # Finding the ways between the stops can take a while.
            raise Interrupted(None) from None
        quiet = reporter.begin_search(request.settings.time_limit)
        if certificate is None:
            return _solution(request, executor, write, report, quiet)
        from atsp._solving.certified import certificate_file, solve_certified

        file = certificate_file(
            certificate,
            vehicle=vehicle,
            objective=objective not in (None, "cost"),
            best_effort=best_effort,
            stops=stops is not None or request.stops.chosen is not None,
            revisit=request.formulation is not None and request.formulation.network is not None,
        )
        best = solve_certified(request, report, file, partial(_solution, request, executor, write))
        if write:
            write(f"Proof:    a second search wrote a certificate of the bound {best.bound}")
        return best


def _solution(
    request: Request,
    executor: Any,
    write: Write | None,
    report: Report | None,
    quiet_seconds: float = 0.0,
) -> Solution:
    if executor is None:
        return result_of(_run(request, report, write, request.settings, None, quiet_seconds))
    return result_of(on_executor(executor, request.settings, partial(_run, request, report, write)))


def _run(
    request: Request,
    report: Report | None,
    write: Write | None,
    settings: Settings,
    dispatcher: Any,
    quiet_seconds: float = 0.0,
) -> Ending[Solution]:
    problem = problem_of(request)
    problem.settings = settings
    try:
        outcome = solve(problem, report, dispatcher, write, quiet_seconds)
    except ValueError as error:
        raise request.explained(error) from None
    return None if outcome.answer is None else solution_of(request, outcome.answer), outcome.raised
