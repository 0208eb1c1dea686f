"""A plan of the caller's own: to start from, or to be priced."""

from __future__ import annotations

import reprlib
from collections.abc import Hashable, Iterable, Mapping, Set
from typing import Any

from atsp._fleet.formulation import FleetRequest
from atsp._options import Settings
from atsp._options.checks import check_order
from atsp._plan import Plan, Route
from atsp._request.initial_tour import (
    check_some_known,
    lacking_stops,
    note_changes,
    split_by_nodes,
    split_by_stops,
)
from atsp._support.arguments import whole_number

_NAME = "initial_plan"


def routes_of(name: str, plan: Any) -> list[tuple[int, list[Hashable]]]:
    """Each one's vehicle and its stops, as the caller names them."""
    demand = f"{name} must be a Plan, or a list of pairs of a vehicle's index and its tour"
    plan = plan.routes if isinstance(plan, Plan) else plan
    if isinstance(plan, (str, bytes, Mapping, Set)) or not isinstance(plan, Iterable):
        raise TypeError(f"{demand}; got {type(plan).__name__}")
    routes = []
    for route in plan:
        route = (route.vehicle, route._stops()) if isinstance(route, Route) else route
        if not (isinstance(route, (list, tuple)) and len(route) == 2):
            raise TypeError(f"{demand}; one entry is {reprlib.repr(route)}")
        check_order(f"each tour in {name}", route[1])
        routes.append((whole_number(f"each vehicle in {name}", route[0], 0), list(route[1])))
    return routes


def starting_from(plan: Any, request: FleetRequest, settings: Settings) -> Settings:
    """With the plan by place, and a warning if it is out of date."""
    if plan is None:
        return settings
    stops, formulation = request.whole.stops, request.whole.formulation
    assert formulation is not None
    given = routes_of(_NAME, plan)
    split = [split_by_nodes(_NAME, tour, stops.size, stops.labels) for _, tour in given]
    unknown = [node for _, nodes in split for node in nodes]
    check_some_known(_NAME, any(known for known, _ in split), unknown, stops.size, stops.labels)
    placed = [split_by_stops(known, others, stops) for known, others in split]
    routes = [(vehicle, tour) for (vehicle, _), (tour, _) in zip(given, placed, strict=True)]
    dropped = [node for _, nodes in placed for node in nodes]
    visited = {*request.depots, *(stop for _, tour in routes for stop in tour)}
    lacking = lacking_stops(visited, settings, stops, formulation.rules)
    if lacking or dropped:
        note_changes(_NAME, stops.names(lacking), dropped)
    return settings._replace(initial_tour=routes, is_tour_dated=bool(lacking or dropped))
