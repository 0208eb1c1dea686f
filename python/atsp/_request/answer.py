"""What the native module returns, as a `Solution`."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable
from contextlib import suppress
from typing import Any

from atsp._model.instance import Instance
from atsp._model.native import Answer
from atsp._model.notices import give_notice
from atsp._model.results import Origin, PlotData, TourDetails
from atsp._model.routes import visits_of
from atsp._native import why_skipped
from atsp._request.account import loads_in, parts_in, timetable_in
from atsp._request.formulation import Formulation
from atsp._request.prepare import Request
from atsp._request.problem import Problem, problem_of
from atsp._solution import Solution

# A larger matrix is only referred to, as a copy would double the memory that a solve takes.
_MOST_NODES_COPIED = 3000


def solution_of(
    request: Request, answer: Answer, has_reasons: bool = True, has_costs: bool = True
) -> Solution:
    """Without ``has_costs``, it keeps the matrix only if its reasons need that."""
    (matrix, missing, labels, coords, is_geographic, instance), settings, formulation, _ = request
    tour, cost, bound = answer.tour, answer.cost, answer.bound
    details = nodes = None
    more: dict[str, Any] = {}
    if formulation is None:
        names = None if labels is None else labels.at(tour)
        more["_legs"] = answer.legs
    else:
        details = _details(request, formulation, tour, answer.skipped)
        if (account := answer.account) is not None:
            more = {
                "_timetable": timetable_in(account, formulation, tour),
                "_parts": parts_in(account, formulation),
                "_loads": loads_in(account, formulation),
                "_reasons": Reasons(request, why_skipped, tour)
                if answer.skipped and has_reasons
                else None,
            }
        names = formulation.stops.labels_of(tour)
        tour, nodes = formulation.stops.indices(tour), formulation.stops.nodes
        is_sum = formulation.rules is None or not formulation.rules.has_prices
        if (
            formulation.network is not None
            and details.walk
            and isinstance(cost, float)
            and is_sum
            and math.isfinite(cost)
        ):
            terms = [*formulation.network.costs_along(details.walk), *details.penalties]
            cost, bound = _summed_once(terms, cost, bound)
    if formulation is not None or instance is not None:
        more["_origin"] = _origin(instance, formulation, tour, names or tour)
    if coords is None and has_costs:
        plot_data = PlotData(None, False, matrix, missing, settings.maximize, nodes)
    else:
        plot_data = PlotData(coords, is_geographic)
    if answer.ran_out_of_memory:
        aim = "plan" if formulation is not None and formulation.demands.fleet else "tour"
        give_notice(f"memory ran out, so the search ended early, with the best {aim} so far")
    return Solution._of(
        {
            "_tour": tour,
            "_labels": names,
            "cost": cost,
            "bound": bound,
            "gap": answer.gap,
            "status": answer.status,
            "_stats": answer.stats,
            "_is_closed": settings.is_closed,
            "_plot_data": plot_data,
            "_details": details,
            **more,
        }
    )


def _origin(
    instance: Instance | None,
    formulation: Formulation | None,
    tour: tuple[int, ...],
    names: tuple[Hashable, ...],
) -> Origin:
    objective = "cost" if formulation is None else formulation.demands.objective
    if instance is None:
        return Origin(objective)
    ids = instance.ids
    return Origin(
        objective,
        tuple(map(str, instance.notes)),
        None if ids is None else tuple(task for node in tour for task in ids[node]),
        tuple(map(instance._own_cells, names)) if instance._columns else None,
    )


def _details(
    request: Request, formulation: Formulation, tour: tuple[int, ...], skipped: tuple[int, ...]
) -> TourDetails:
    """The tour and the skipped stops are given by place."""
    (matrix, missing, labels, *_), settings, *_ = request
    visits = visits_of(tour, settings.is_closed)
    penalties = {} if formulation.rules is None else dict(formulation.rules.optional)
    sign, number = -1 if settings.maximize else 1, float if matrix.dtype.kind == "f" else int
    left_out = formulation.stops.indices(skipped)
    network, walk = formulation.network, None
    # A tour of the caller's own may have a leg without any way.
    if network is not None and (missing is None or not missing[visits[:-1], visits[1:]].any()):
        walk = tuple(network.walk(formulation.stops.indices(visits)))
    return TourDetails(
        legs=tuple(map(matrix.item, visits[:-1], visits[1:])),
        skipped=left_out,
        skipped_labels=formulation.stops.labels_of(skipped),
        penalties=tuple(number(sign * penalties.get(stop, 0)) for stop in skipped),
        walk=walk,
        walk_labels=None if labels is None or walk is None else labels.at(walk),
    )


class Reasons:
    """Why stops are left out, for whoever asks. The caller may change the costs until then."""

    def __init__(
        self, request: Request, ask: Callable[[Problem, Any], dict[int, str]], route: Any
    ) -> None:
        """``ask`` is the native function that takes this tour, or these routes."""
        matrix, missing = request.costs.matrix, request.costs.missing
        if request.stops.nodes is None and len(matrix) <= _MOST_NODES_COPIED:
            matrix, missing = matrix.copy(), None if missing is None else missing.copy()
        self._request = request._replace(
            costs=request.costs._replace(matrix=matrix, missing=missing)
        )
        self._ask, self._route = ask, route

    def __call__(self) -> dict[Hashable, str]:
        request = self._request
        reasons = self._ask(problem_of(request), self._route)
        sentences = map(request.worded, reasons.values())
        return dict(zip(request.stops.names(reasons), sentences, strict=True))


def _summed_once(terms: list[float], cost: float, bound: float) -> tuple[float, float]:
    """Each leg was rounded by itself, so their sum may miss that of the arcs in the last digit."""
    with suppress(OverflowError):
        total = math.fsum(terms)
        return total, total if bound == cost else min(bound, total)
    return cost, bound
