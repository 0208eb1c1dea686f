"""`evaluate`."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable
from typing import Any

from atsp._evaluation import Evaluation, Violation
from atsp._inputs.costs import posing_of
from atsp._model.choices import Objective
from atsp._model.native import Answer, Evaluated
from atsp._model.results import Stats, Status
from atsp._native import evaluate as evaluate_natively
from atsp._options.checks import check_order
from atsp._options.stops import Stops
from atsp._request.answer import solution_of
from atsp._request.prepare import Request, prepare
from atsp._request.problem import problem_of
from atsp._rules.rules import Rules
from atsp._rules.vehicle import Vehicle
from atsp._support.arguments import flag


def evaluate(
    costs: Any,
    tour: Iterable[Hashable],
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
) -> Evaluation:
    """Price a tour of your own, and list the rules that it breaks. A broken rule is no error.

    Parameters
    ----------
    costs
        As for `solve_atsp`.
    tour
        The stops in order, by label if `costs` has labels. A closed tour may begin anywhere. A
        start or an end that the tour lacks is added.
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
    check_order("tour", tour)
    # With best effort, no stop is refused for being out of reach.
    request = prepare(
        costs, None, start, end, path, maximize, rules, vehicle, stops, revisit, weight,
        objective=objective, best_effort=True,
    )  # fmt: skip
    problem, formulation = problem_of(request), request.formulation
    assert formulation is not None
    assert problem.rules is not None
    is_lenient = flag("best_effort", best_effort) or "best_effort" in (posing_of(costs) or ())
    problem.rules = problem.rules._replace(best_effort=is_lenient)
    with request.explaining():
        found = evaluate_natively(problem, formulation.stops.places_along("tour", tour))
    return _evaluation(request, formulation.stops, found)


def _evaluation(request: Request, stops: Stops, found: Evaluated) -> Evaluation:
    worst = -math.inf if request.settings.maximize else math.inf
    cost, stats = worst if found.cost is None else found.cost, Stats("none", 0, 0, 0, 0.0, ())
    answer = Answer(
        found.tour,
        cost,
        -worst,
        math.inf,
        Status.UNPROVEN,
        stats,
        found.skipped,
        False,
        found.account,
    )
    violations = [
        Violation(
            None if breach.stop is None else stops.names([breach.stop])[0],
            breach.rule,
            int(breach.amount) if breach.amount.is_integer() else breach.amount,
            request.worded(breach.message),
        )
        for breach in found.violations
    ]
    return Evaluation(cost, violations, solution_of(request, answer, has_reasons=False))
