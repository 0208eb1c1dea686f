"""`solve_fleet`."""

from __future__ import annotations

import time
from collections.abc import Callable, Hashable, Iterable
from datetime import timedelta
from typing import Any

from atsp._model.choices import FleetMethod, Objective
from atsp._model.errors import Interrupted
from atsp._model.messages import keyword
from atsp._model.results import Progress
from atsp._native import solve
from atsp._options import Settings
from atsp._plan import Plan
from atsp._request.prepare import time_left
from atsp._request.problem import problem_of
from atsp._request.steering import steered
from atsp._rules.rules import Rules
from atsp._solving.ending import Ending, log_writer, on_executor, result_of
from atsp._solving.keywords import Event, GivenPlan, Vehicles
from atsp._solving.progress import Reporter


def solve_fleet(
    costs: Any,
    *,
    vehicles: Vehicles | None = None,
    start: Hashable | None = None,
    end: Hashable | None = None,
    path: bool = False,
    rules: Rules | None = None,
    objective: Objective | None = None,
    best_effort: bool = False,
    stops: Iterable[Hashable] | None = None,
    revisit: bool = False,
    weight: Hashable | Callable[[Any, Any, Any], Any] = "weight",
    time_limit: float | timedelta | None = None,
    gap: float = 0.0,
    initial_plan: GivenPlan | None = None,
    method: FleetMethod = "auto",
    threads: int | None = None,
    seed: int = 0,
    progress: bool | Callable[[Progress], object] | None = None,
    cancel: Event | None = None,
    log: bool = False,
    executor: Any = None,
    maximize: bool = False,
    certificate: None = None,
) -> Plan:
    """Share the stops among several vehicles in the best way, and prove it.

    The stops are the nodes that are no vehicle's start or end. Each vehicle makes one trip. One
    that serves no stop stays where it is, and costs nothing.

    Parameters
    ----------
    costs
        As for `solve_atsp`.
    vehicles
        A `Vehicle`, a list of them, or a number of plain ones. By default, those of an `Instance`.
        If that has one kind of vehicle, these add to it. If it has several, these take their place.
    start, end, path
        For each vehicle that has none of its own. The start is the first node by default, on a
        path too.
    rules
        As for `solve_atsp`, but without ``before``: ``shipments`` puts two stops on one route, in
        order. ``then`` and ``adjacent`` speak of one route, and a single ``service`` or
        ``late_cost`` skips every start.
    objective
        What to minimize: ``"cost"`` or ``"duration"``, summed over the routes; ``"finish"``, when
        the last route ends, which takes no ``late_cost``; or ``"penalties"``, nothing more.
        Penalties and the prices of lateness, of time and of the vehicles are added to each.
    initial_plan
        A `Plan`, or a list of pairs of a vehicle's index and its tour. The result is never worse.
        If it is out of date, missing stops are inserted and unknown ones dropped, with a warning.
    method
        ``"auto"``; ``"cuts"``, for long routes; ``"pricing"``, for short routes, windows and mixed
        fleets; or ``"heuristic"``, which seeks no proof and stops by itself or at `time_limit`.
    best_effort, stops, revisit, weight, time_limit, gap, threads, seed
        As for `solve_atsp`. ``revisit`` cannot go with a vehicle's own matrices.
    progress, cancel, log, executor
        As for `solve_atsp`.
    maximize, certificate
        They are for one tour, and are refused.

    Returns
    -------
    Plan

    Raises
    ------
    ValueError, TypeError
        If the input is bad, or has more than 10,000 stops.
    InfeasibleError
        If it is proved that no plan exists, as with too few vehicles.
    NoTourFoundError, MemoryError, Interrupted
        As for `solve_atsp`. The ``solution`` of the last is the best plan so far.

    Examples
    --------
    >>> minutes = [[0, 1, 5, 2], [5, 0, 1, 9], [1, 5, 0, 9], [2, 9, 9, 0]]
    >>> rules = Rules(deliveries={1: 1, 2: 1, 3: 1})
    >>> plan = solve_fleet(minutes, rules=rules, vehicles=Vehicle(capacity=2, count=2))
    >>> plan
    Plan(cost=7, status='optimal', 2 routes)
    >>> [route.tour for route in plan.routes]
    [[0, 1, 2], [0, 3]]
    """
    # Imported here so that `import atsp` does not pay for them.
    from atsp._fleet.answer import plan_of
    from atsp._fleet.formulation import speaking_of_plans
    from atsp._fleet.prepare import UNSTEERED, prepare_fleet
    from atsp._fleet.routes import starting_from

    called = time.perf_counter()
    steering = steered(UNSTEERED, called, time_limit, gap, method, threads, seed)
    if certificate is not None:
        raise ValueError(keyword("certificate") + " is for one tour without rules, not for a fleet")
    write = None if log is False else log_writer(log)
    reporter = Reporter(progress, cancel, write is not None)
    with reporter as report, speaking_of_plans():
        try:
            request = prepare_fleet(
                costs, steering, report, vehicles=vehicles, start=start, end=end, path=path,
                maximize=maximize, rules=rules, objective=objective, best_effort=best_effort,
                stops=stops, revisit=revisit, weight=weight,
            )  # fmt: skip
        except KeyboardInterrupt:
            raise Interrupted(None) from None
        settings = starting_from(initial_plan, request, request.whole.settings)
        if steering.time_limit is not None:
            settings = settings._replace(time_limit=time_left(steering.time_limit, called))
        quiet = reporter.begin_search(settings.time_limit)

        def run(settings: Settings, dispatcher: Any) -> Ending[Plan]:
            problem = problem_of(request.whole._replace(settings=settings))
            with request.explaining():
                outcome = solve(problem, report, dispatcher, write, quiet)
            plan = None if outcome.answer is None else plan_of(request, outcome.answer)
            return plan, outcome.raised

        return result_of(
            run(settings, None) if executor is None else on_executor(executor, settings, run)
        )
