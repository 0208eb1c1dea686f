"""`evaluate`."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from atsp._evaluation import Evaluation, Violation
from atsp._inputs.costs import posing_of
from atsp._model.choices import Objective
from atsp._model.native import NO_SEARCH, Answer, Evaluated
from atsp._model.results import Status
from atsp._native import evaluate as evaluate_natively
from atsp._native import evaluate_plan
from atsp._options.checks import check_order
from atsp._plan import Plan, Route
from atsp._request.answer import solution_of
from atsp._request.prepare import Request, prepare
from atsp._request.problem import Problem, problem_of
from atsp._rules.rules import Rules
from atsp._rules.vehicle import Vehicle
from atsp._solving.keywords import GivenPlan, PosingKeywords, Vehicles
from atsp._support.arguments import flag


def evaluate(
    costs: Any,
    tour: Iterable[Hashable] | GivenPlan,
    *,
    start: Hashable | None = None,
    end: Hashable | None = None,
    path: bool = False,
    maximize: bool = False,
    rules: Rules | None = None,
    vehicle: Vehicle | None = None,
    vehicles: Vehicles | None = None,
    objective: Objective | None = None,
    best_effort: bool = False,
    stops: Iterable[Hashable] | None = None,
    revisit: bool = False,
    weight: Hashable | Callable[[Any, Any, Any], Any] = "weight",
) -> Evaluation:
    """Price a tour or a plan of your own, and list the rules that it breaks. That is no error.

    Parameters
    ----------
    costs
        As for `solve_atsp`.
    tour
        The stops in order, by label if `costs` has labels. A closed tour may begin anywhere. A
        start or an end that the tour lacks is added. For a fleet, a `Plan`, or a list of pairs of
        a vehicle's index and its tour.
    vehicles
        They pose a fleet, as for `solve_fleet`.
    start, end, path, maximize, rules, vehicle, objective, stops, revisit, weight
        They pose the problem, as for `solve_atsp`.
    best_effort
        Leaving out a required stop is then no violation.

    Returns
    -------
    Evaluation

    Examples
    --------
    >>> minutes, rules = [[0, 1, 5], [5, 0, 1], [1, 5, 0]], Rules(windows={1: (0, 4)})
    >>> evaluate(minutes, [0, 2, 1], rules=rules)
    Evaluation(cost=15, violations=[Violation(stop=1, rule='windows', amount=6)])
    """
    # With best effort, no stop is refused for being out of reach.
    posing = PosingKeywords(
        start=start, end=end, path=path, maximize=maximize, rules=rules, vehicle=vehicle,
        objective=objective, best_effort=True, stops=stops, revisit=revisit, weight=weight,
    )  # fmt: skip
    is_lenient = flag("best_effort", best_effort) or "best_effort" in (posing_of(costs) or ())
    if vehicles is not None or _is_plan(tour):
        return _of_plan(costs, tour, vehicles, posing, is_lenient)
    check_order("tour", tour)
    return _of_tour(prepare(costs, **posing), tour, is_lenient)


def _is_plan(order: Any) -> bool:
    """Whether it can be no tour, as no label is a route, or has a list in it."""
    if not isinstance(order, (list, tuple)) or not order:
        return isinstance(order, Plan)
    first = order[0]
    is_pair = isinstance(first, (list, tuple)) and len(first) == 2
    return isinstance(first, Route) or (is_pair and isinstance(first[1], (list, np.ndarray)))


def _of_tour(request: Request, tour: Any, is_lenient: bool) -> Evaluation:
    with request.explaining():
        places = request.stops.places_along("tour", tour)
        return _evaluation(request, evaluate_natively(_problem(request, is_lenient), places))


def _of_plan(
    costs: Any, plan: Any, vehicles: Vehicles | None, posing: PosingKeywords, is_lenient: bool
) -> Evaluation:
    # Imported here so that `import atsp` does not pay for them.
    from atsp._fleet.answer import joined, routes_in
    from atsp._fleet.prepare import prepare_fleet
    from atsp._fleet.routes import routes_of

    given, request = routes_of("the plan", plan), prepare_fleet(costs, vehicles=vehicles, **posing)
    whole = request.whole
    tours = [(vehicle, whole.stops.places_along("the plan", tour)) for vehicle, tour in given]
    with request.explaining():
        found = evaluate_plan(_problem(whole, is_lenient), tours)
    summary, routes = _evaluation(whole, found), routes_in(request, found.routes)
    return replace(summary, _route=joined(summary._route, routes), _routes=routes)


def _problem(request: Request, is_lenient: bool) -> Problem:
    problem = problem_of(request)
    assert problem.rules is not None
    problem.rules = problem.rules._replace(best_effort=is_lenient)
    return problem


def _evaluation(request: Request, found: Evaluated) -> Evaluation:
    worst = -math.inf if request.settings.maximize else math.inf
    cost = worst if found.cost is None else found.cost
    answer = Answer(
        found.tour,
        cost,
        -worst,
        math.inf,
        Status.UNPROVEN,
        NO_SEARCH,
        found.skipped,
        False,
        found.account,
    )
    violations = [
        Violation(
            None if breach.stop is None else request.stops.names([breach.stop])[0],
            breach.rule,
            int(breach.amount) if breach.amount.is_integer() else breach.amount,
            request.worded(breach.message),
            route=breach.route,
        )
        for breach in found.violations
    ]
    return Evaluation(cost, violations, solution_of(request, answer, has_reasons=False))
