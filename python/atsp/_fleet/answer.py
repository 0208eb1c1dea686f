"""What the native module returns for a fleet, as a `Plan`."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

from atsp._fleet.formulation import FleetRequest
from atsp._model.native import NO_SEARCH, Answer, PlanAnswer, RouteAnswer
from atsp._model.results import Status
from atsp._native import why_unserved
from atsp._plan import Plan, Route
from atsp._request.answer import Reasons, solution_of
from atsp._solution import Solution


def plan_of(request: FleetRequest, answer: Answer) -> Plan:
    assert isinstance(answer, PlanAnswer)
    routes = routes_in(request, answer.routes)
    whole = joined(solution_of(request.whole, answer, has_reasons=False), routes)
    if answer.skipped:
        tours = [(route.vehicle, route.tour) for route in answer.routes]
        whole = replace(whole, _reasons=Reasons(request.whole, why_unserved, tours))
    return Plan(routes, whole)


def routes_in(request: FleetRequest, found: Iterable[RouteAnswer]) -> tuple[Route, ...]:
    return tuple(_route(request, route) for route in found)


def _route(request: FleetRequest, found: RouteAnswer) -> Route:
    own, account = request.by_vehicle[found.vehicle], found.account
    assert own.formulation is not None
    cost = math.inf if account is None else account.travel
    answer = Answer(found.tour, cost, cost, 0.0, Status.UNPROVEN, NO_SEARCH, account=account)
    name = own.formulation.demands.fleet[found.vehicle].name
    solution = solution_of(own, answer, has_costs=False)
    return Route(found.vehicle, name, solution, found.tour[-1] in request.depots)


def joined(summary: Solution, routes: Sequence[Route]) -> Solution:
    """The ``summary`` has no tour yet. It gets one that runs through the routes in turn."""
    each = [route._solution for route in routes]

    def in_turn(own: Any, of_routes: Iterable[Any]) -> Any:
        return None if own is None else tuple(chain.from_iterable(part or () for part in of_routes))

    details, origin = summary._details, summary._origin
    assert details is not None
    of_details = [solution._details for solution in each if solution._details is not None]
    return replace(
        summary,
        _tour=in_turn((), (solution._tour for solution in each)),
        _labels=in_turn(summary._labels, (solution._labels for solution in each)),
        _loads=in_turn((), (solution._loads for solution in each)) or None,
        _details=details._replace(
            legs=in_turn((), (own.legs for own in of_details)),
            walk=in_turn(details.walk, (own.walk for own in of_details)),
            walk_labels=in_turn(details.walk_labels, (own.walk_labels for own in of_details)),
        ),
        _origin=origin._replace(
            ids=in_turn(origin.ids, (solution._origin.ids for solution in each)),
            columns=in_turn(origin.columns, (solution._origin.columns for solution in each)),
        ),
    )
