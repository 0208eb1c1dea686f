"""A tour and a plan alike: a tour is the one route of its result."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, TypeAlias, TypeGuard, cast

from atsp._model.instance import Instance

if TYPE_CHECKING:
    from atsp._plan import Plan, Route
    from atsp._solution import Solution

Result: TypeAlias = "Solution | Plan"


def is_plan(result: Result) -> TypeGuard[Plan]:
    return hasattr(result, "routes")


def whole_of(result: Result) -> Solution:
    """Its tour runs through the routes in turn."""
    return result._whole if is_plan(result) else cast("Solution", result)


def routes_of(result: Result) -> list[Solution]:
    if is_plan(result):
        return [route._solution for route in result.routes]
    return [whole_of(result)]


def skips_of(result: Result) -> list[tuple[int, Hashable, float]]:
    """The node, the name and the penalty of each stop that is left out."""
    if (details := whole_of(result)._details) is None:
        return []
    return list(zip(details.skipped, result.skipped, details.penalties, strict=True))


def vehicle_cells(instance: Instance, route: Route) -> dict[str, str]:
    """What the user's own columns say of its vehicle."""
    table = instance._vehicle_table
    return {} if table is None else dict(table.columns[route.vehicle])


def vehicle_names(instance: Instance) -> list[str]:
    """What a file calls each vehicle: its name, or its index unless that would confuse two."""
    given = [vehicle.name for vehicle in instance.vehicles or ()]
    names = [str(at if name is None else name) for at, name in enumerate(given)]
    return names if len({*names}) == len(names) else [str(at) for at in range(len(names))]
