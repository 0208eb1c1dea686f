"""A solution as a GeoJSON FeatureCollection (RFC 7946)."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

from atsp._model.instance import Instance
from atsp._results.facts import is_working_day, reasons
from atsp._results.times import breaks_of, return_of
from atsp._writers.itinerary import Entry, itinerary, loads_by_kind

if TYPE_CHECKING:
    from atsp._solution import Solution

# Longitude and latitude.
Position: TypeAlias = tuple[float, float]

# A route takes the first version that holds it.
_WITH_TIMETABLE, _WITH_WORKING_DAY = 2, 3
# The simplestyle colour of a skipped stop, for the tools that follow it.
_SKIPPED_COLOUR = "#bbbbbb"


def check_mappable(instance: Instance) -> None:
    if instance.coords is None or not instance._is_geographic:
        has = "no coordinates" if instance.coords is None else "coordinates on a plane"
        raise ValueError(f"GeoJSON needs latitudes and longitudes, and the input has {has}")


def as_features(instance: Instance, solution: Solution) -> dict[str, Any]:
    assert instance.coords is not None
    entries = [entry for entry in itinerary(instance, solution) if entry.kind != "break"]
    is_day = is_working_day(solution)
    why = reasons(solution) if is_day else {}
    positions = [
        (_wrapped(longitude), latitude)
        for longitude, latitude in instance.coords[[entry.node for entry in entries]].tolist()
    ]
    placed = list(zip(entries, positions, strict=True))
    line = [position for entry, position in placed if entry.kind != "skip"]
    features = [_route(line, solution, is_day)] if len(line) > 1 else []
    features += [
        _feature("Point", position, _properties(instance, entry, why))
        for entry, position in placed
        # The return to the start is no second point.
        if entry.kind != "pass" and (entry.order or 0) <= len(solution._tour)
    ]
    version = _WITH_WORKING_DAY if is_day else _WITH_TIMETABLE if solution._timetable else 1
    return {"type": "FeatureCollection", "atsp_version": version, "features": features}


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


def _route(line: Sequence[Position], solution: Solution, is_day: bool) -> dict[str, Any]:
    properties: dict[str, Any] = {
        "name": "route",
        "cost": solution.cost,
        "bound": solution.bound,
        "status": solution.status.value,
    }
    if solution._timetable is not None:
        properties["return"] = return_of(solution)
    if is_day:
        breaks = [
            {"after": at + 1, "begin": begin, "end": end} for at, begin, end in breaks_of(solution)
        ]
        properties |= {**solution.parts, "breaks": breaks}
    pieces = cut_at_antimeridian(line)
    if len(pieces) == 1:
        return _feature("LineString", pieces[0], properties)
    return _feature("MultiLineString", pieces, properties)


def _properties(instance: Instance, entry: Entry, why: dict[Hashable, str]) -> dict[str, Any]:
    is_skipped = entry.kind == "skip"
    ours: dict[str, Any] = {"name": str(entry.name), "order": entry.order, "skipped": is_skipped}
    if is_skipped:
        ours |= {"penalty": entry.cost, "marker-color": _SKIPPED_COLOUR}
        ours |= {"why": why[entry.name]} if why else {}
    ours |= {} if entry.times is None else entry.times._asdict()
    ours |= {} if entry.late is None else {"late": entry.late}
    ours |= {f"load {kind}".strip(): load for kind, load in loads_by_kind(entry).items()}
    own = instance._own_cells(entry.name).items()
    return ours | {f"your {name}" if name in ours else name: cell for name, cell in own}


def _feature(kind: str, coordinates: Any, properties: dict[str, Any]) -> dict[str, Any]:
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}
