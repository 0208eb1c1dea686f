"""A result as a tour of TSPLIB, or as a solution of VRPLIB."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, repeat
from typing import TYPE_CHECKING

from atsp._model.instance import Instance
from atsp._model.messages import keyword
from atsp._writers.digits import in_full
from atsp._writers.result import Result, is_plan, whole_of
from atsp._writers.table import verdict

if TYPE_CHECKING:
    from atsp._plan import Plan
    from atsp._rules.vehicle import Vehicle


def as_tour_file(instance: Instance, result: Result) -> bytes:
    """A plan's tour runs through its routes in turn, and a comment tells of each."""
    tour, routes = whole_of(result).tour, result.routes if is_plan(result) else []
    lines = [
        "NAME: tour",
        f"COMMENT: cost {in_full(result.cost)}, {verdict(result)}",
        *(
            f"COMMENT: route {number} has {len(route.tour)} nodes and vehicle {route.vehicle}"
            for number, route in enumerate(routes, 1)
        ),
        "TYPE: TOUR",
        f"DIMENSION: {len(tour)}",
        "TOUR_SECTION",
        *(str(node + 1) for node in tour),
        "-1",
        "EOF\n",
    ]
    return "\n".join(lines).encode()


def vehicles_in_turn(vehicles: Sequence[Vehicle]) -> Iterator[int]:
    """The vehicle of each route of a .sol file, without end. One that has no count comes last."""
    counted = [(at, one.count) for at, one in enumerate(vehicles) if one.count is not None]
    endless = (at for at, one in enumerate(vehicles) if one.count is None)
    last = next(endless, len(vehicles) - 1)
    return chain(*(repeat(at, count) for at, count in counted), repeat(last))


def check_numbered(instance: Instance) -> None:
    if instance.vehicles is None:
        raise ValueError("a .sol file holds a fleet's routes, so it needs " + keyword("vehicles"))
    if instance.rules is not None and instance.rules.at is not None:
        raise ValueError("a .sol file names nodes, and the stops are jobs; use .csv or .json")
    if sum(vehicle.count is None for vehicle in instance.vehicles) > 1:
        raise ValueError(
            "a .sol file tells vehicles apart by their numbers, so only one may be without a count"
        )


def as_solution_file(instance: Instance, result: Result) -> bytes:
    """The nodes count from 0, and a route is without its depots."""
    assert is_plan(result)
    routes = _numbered(instance, result)
    lines = [
        " ".join([f"Route #{number}:", *map(str, stops)]) for number, stops in enumerate(routes, 1)
    ]
    return "\n".join([*lines, f"Cost {in_full(result.cost)}\n"]).encode()


def _numbered(instance: Instance, plan: Plan) -> list[list[int]]:
    """A route's number tells its vehicle, so one that stays at home may leave an empty route."""
    waiting: dict[int, list[list[int]]] = {}
    for route in plan.routes:
        stops = route.tour[1 : len(route.tour) - route._has_end]
        waiting.setdefault(route.vehicle, []).append(stops)
    turns, routes = vehicles_in_turn(instance.vehicles or ()), []
    while any(waiting.values()):
        own = waiting.get(next(turns))
        routes.append(own.pop(0) if own else [])
    return routes
