"""A result as a GeoJSON FeatureCollection (RFC 7946)."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

from atsp._model.instance import Instance
from atsp._model.route_titles import route_titles
from atsp._plots.colours import route_colour
from atsp._results.facts import is_working_day, reasons
from atsp._results.times import breaks_of, return_of
from atsp._writers.itinerary import Entry, itinerary, loads_by_kind
from atsp._writers.result import Result, is_plan, routes_of, vehicle_cells, vehicle_names, whole_of

if TYPE_CHECKING:
    from atsp._plan import Plan
    from atsp._solution import Solution

# Longitude and latitude.
Position: TypeAlias = tuple[float, float]

# A result takes the first version that holds it.
_WITH_TIMETABLE, _WITH_WORKING_DAY, WITH_FLEET = 2, 3, 4
# The simplestyle colour of a skipped stop, for the tools that follow it.
_SKIPPED_COLOUR = "#bbbbbb"


def check_mappable(instance: Instance) -> None:
    if instance.coords is None or not instance._is_geographic:
        has = "no coordinates" if instance.coords is None else "coordinates on a plane"
        raise ValueError(f"GeoJSON needs latitudes and longitudes, and the input has {has}")


def as_features(instance: Instance, result: Result) -> dict[str, Any]:
    assert instance.coords is not None
    entries = [entry for entry in itinerary(instance, result) if entry.kind != "break"]
    routes, version = routes_of(result), _version(result)
    is_day = version >= _WITH_WORKING_DAY
    why = reasons(whole_of(result)) if is_day else {}
    positions = [
        (_wrapped(longitude), latitude)
        for longitude, latitude in instance.coords[[entry.node for entry in entries]].tolist()
    ]
    lines: list[list[Position]] = [[] for _ in routes]
    marks = _marks(instance, result) if is_plan(result) else [{}]
    points = []
    for entry, position in zip(entries, positions, strict=True):
        if entry.route is not None:
            lines[entry.route].append(position)
        # The return to the start is no second point.
        if entry.kind != "pass" and not entry.is_return:
            mark = {} if entry.route is None else marks[entry.route]
            points.append(_feature("Point", position, _properties(instance, entry, why, mark)))
    about = [_about(route, result, is_day) for route in routes]
    if is_plan(result):
        about = _about_fleet(instance, result, about)
    drawn = [_line(*route) for route in zip(lines, about, strict=True) if len(route[0]) > 1]
    return {"type": "FeatureCollection", "atsp_version": version, "features": drawn + points}


def _version(result: Result) -> int:
    if is_plan(result):
        return WITH_FLEET
    if is_working_day(whole_of(result)):
        return _WITH_WORKING_DAY
    return _WITH_TIMETABLE if whole_of(result)._timetable else 1


def cut_at_antimeridian(line: Sequence[Position]) -> list[list[Position]]:
    """Pieces of two positions or more. Each step goes the short way round."""
    pieces = [[line[0]]]
    for longitude, latitude in line[1:]:
        last_longitude, last_latitude = pieces[-1][-1]
        if abs(longitude - last_longitude) > 180:
            edge = math.copysign(180, last_longitude)
            if longitude == -edge:
                longitude = edge
            else:
                share = (edge - last_longitude) / (longitude + 2 * edge - last_longitude)
                crossing = last_latitude + share * (latitude - last_latitude)
                if share:
                    pieces[-1].append((edge, crossing))
                pieces.append([(-edge, crossing)])
        pieces[-1].append((longitude, latitude))
    return [piece for piece in pieces if len(piece) > 1]


def _wrapped(longitude: float) -> float:
    """From -180 to 180. Some files count from 0 to 360."""
    return longitude if abs(longitude) <= 180 else math.remainder(longitude, 360)


def _about(route: Solution, result: Result, is_day: bool) -> dict[str, Any]:
    properties: dict[str, Any] = {
        "name": "route",
        "cost": result.cost,
        "bound": result.bound,
        "status": result.status.value,
    }
    if route._timetable is not None:
        properties["return"] = return_of(route)
    if is_day:
        breaks = [
            {"after": at + 1, "begin": begin, "end": end} for at, begin, end in breaks_of(route)
        ]
        properties |= {**route.parts, "breaks": breaks}
    return properties


def _marks(instance: Instance, plan: Plan) -> list[dict[str, Any]]:
    """What tells the Points of each route from the others'."""
    names = vehicle_names(instance)
    return [
        {"route": at + 1, "vehicle": names[route.vehicle], "marker-color": route_colour(at)}
        for at, route in enumerate(plan.routes)
    ]


def _about_fleet(
    instance: Instance, plan: Plan, about: list[dict[str, Any]]
) -> list[dict[str, Any]]:
    titles, marks, added = route_titles(plan.routes), _marks(instance, plan), []
    for route, title, mark, ours in zip(plan.routes, titles, marks, about, strict=True):
        mark["stroke"] = mark.pop("marker-color")
        added.append(_with_own(ours | {"name": title} | mark, vehicle_cells(instance, route)))
    return added


def _line(line: Sequence[Position], properties: dict[str, Any]) -> dict[str, Any]:
    pieces = cut_at_antimeridian(line)
    if len(pieces) == 1:
        return _feature("LineString", pieces[0], properties)
    return _feature("MultiLineString", pieces, properties)


def _properties(
    instance: Instance, entry: Entry, why: dict[Hashable, str], mark: dict[str, Any]
) -> dict[str, Any]:
    is_skipped = entry.kind == "skip"
    ours: dict[str, Any] = {"name": str(entry.name), "order": entry.order, "skipped": is_skipped}
    if is_skipped:
        ours |= {"penalty": entry.cost, "marker-color": _SKIPPED_COLOUR}
        ours |= {"why": why[entry.name]} if why else {}
    ours |= {} if entry.times is None else entry.times._asdict()
    ours |= {} if entry.late is None else {"late": entry.late}
    ours |= {f"load {kind}".strip(): load for kind, load in loads_by_kind(entry).items()}
    return _with_own(ours | mark, instance._own_cells(entry.name))


def _with_own(ours: dict[str, Any], own: dict[str, str]) -> dict[str, Any]:
    return ours | {f"your {name}" if name in ours else name: cell for name, cell in own.items()}


def _feature(kind: str, coordinates: Any, properties: dict[str, Any]) -> dict[str, Any]:
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}
