"""A whole problem as JSON. ``problem.schema.json`` has the form; `_readers.problem` reads it."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Set
from typing import TYPE_CHECKING, Any

import numpy as np

from atsp._model.json.times import time_of
from atsp._model.json.values import mapping_of, name_of, number_of, strict
from atsp._model.routes import filled_ends
from atsp._model.time.travel import TravelTimes
from atsp._model.time.values import Time

if TYPE_CHECKING:
    from atsp._model.instance import Instance
    from atsp._rules.rules import Rules
    from atsp._rules.vehicle import Vehicle

# Version 2 added fleets. A problem takes the first that holds it.
FORMAT, VERSION = "atsp-problem", 2
ANY_COUNT = "any"
FLAGS = ("path", "maximize", "best_effort", "revisit")


def problem_fields(
    instance: Instance,
    ends: tuple[Hashable | None, Hashable | None],
    flags: dict[str, Any],
    stops: Iterable[Hashable] | None,
) -> dict[str, Any]:
    for name, value in flags.items():
        if not isinstance(value, (bool, np.bool_)):
            raise TypeError(f"{name} must be True or False; got {value!r}")
    stops = stops if stops is None or not isinstance(stops, Iterator) else list(stops)
    fields = _fields(instance, ends, flags, stops)
    if instance._fleet is None or instance.vehicles is None:
        return fields
    # The file reads otherwise for its fleet, perhaps with other labels.
    fleet = instance._for_fleet()
    lacks_start = any(vehicle.start is None for vehicle in fleet.vehicles or ())
    whole = _fields(fleet, ends if lacks_start else (None, None), flags, stops)
    keys = (key for key in fields | whole if key != "vehicles")
    return whole | {"one_tour": {k: fields.get(k) for k in keys if fields.get(k) != whole.get(k)}}


def _fields(
    instance: Instance,
    ends: tuple[Hashable | None, Hashable | None],
    flags: dict[str, Any],
    stops: Iterable[Hashable] | None,
) -> dict[str, Any]:
    posing = {**(instance._posing or {}), **{name: True for name in FLAGS if flags[name]}}
    instance = instance._for_maximum() if "maximize" in posing else instance
    rules, labels, coords = instance.rules, instance.labels, instance.coords
    costs, unit = _rows(instance.costs, -math.inf if "maximize" in posing else math.inf)
    start, end = _ends(instance, ends)
    given = dict(zip(("start", "end", "path"), (*ends, flags["path"] or None), strict=True))
    own, fleet = instance.vehicle, instance.vehicles
    has_more = own is not None and (own.count is None or own.costs or own.times)
    fields = {
        "format": FORMAT,
        "version": VERSION if fleet is not None or has_more else 1,
        "costs": costs,
        "labels": None if labels is None else _names(labels),
        "unit": instance._unit or unit,
        "coords": None if coords is None else strict(np.asarray(coords, float)[:, :2].tolist()),
        "geographic": instance._is_geographic or None,
        "start": None if start is None else name_of(start),
        "end": None if end is None else name_of(end),
        **{name: posing.get(name) for name in FLAGS},
        "stops": _stops(posing.get("stops") if stops is None else stops),
        "objective": instance.objective,
        "rules": None if rules is None else _rules(rules),
        "vehicle": None if own is None else _vehicle(own, given),
        "vehicles": None if fleet is None else [_of_fleet(one, ends[1]) for one in fleet],
        "ids": None if instance.ids is None else _names(instance.ids),
        "aliases": instance._aliases and dict(instance._aliases),
        "columns": strict(instance._columns),
        "notes": strict(instance.notes) or None,
        "unapplied": strict(
            [*(rules._unapplied if rules is not None else ()), *instance._unapplied]
        )
        or None,
    }
    return {key: value for key, value in fields.items() if value is not None}


def _rows(costs: Any, no_arc: float) -> tuple[list[list[Any]], str | None]:
    """With None for no arc, and their unit if they are durations."""
    values, unit = np.ma.getdata(costs), None
    missing = np.ma.getmaskarray(costs).copy()
    if values.ndim != 2 or len(values) != values.shape[1]:
        raise ValueError(f"costs must be a square matrix, n by n; got the shape {values.shape}")
    if values.dtype.kind == "m":
        values, unit = (
            np.where(np.isnat(values), no_arc, values / np.timedelta64(1, "s")),
            "seconds",
        )
    elif values.dtype.kind == "O":
        missing |= np.equal(values, np.array(None))
        values = np.array(np.where(missing, 0, values).tolist())
    if values.dtype.kind not in "biuf":
        raise TypeError(f"costs must hold real numbers; got the dtype {values.dtype}")
    missing |= values == no_arc
    np.fill_diagonal(missing, False)
    values = np.where(missing | np.eye(len(values), dtype=bool), 0, values)
    for row, column in np.argwhere(~np.isfinite(values))[:1]:
        raise ValueError(
            f"the cost at row {row}, column {column} is {values[row, column]}; give a finite "
            "number, or mark a missing arc with inf (-inf with maximize=True)"
        )
    if unit is not None and not (values % 1).any():
        values = values.astype(np.int64)
    rows: list[list[Any]] = values.tolist()
    for row, column in np.argwhere(missing).tolist():
        rows[row][column] = None
    return rows, unit


def _ends(
    instance: Instance, ends: tuple[Hashable | None, Hashable | None]
) -> tuple[Hashable | None, Hashable | None]:
    """Those that are given, or else that its sheet marks, or else its own."""
    own_start, own_end = (
        at if at is None or instance.labels is None else instance.labels[at]
        for at in (instance._start, instance._end)
    )
    marked = ends if instance.rules is None else filled_ends(*instance.rules._ends, *ends)
    return filled_ends(own_start, own_end, *marked)


def _names(names: Iterable[Any]) -> list[Any]:
    return list(map(name_of, names))


def _stops(stops: Iterable[Hashable] | None) -> list[Any] | None:
    if isinstance(stops, (str, bytes, Mapping, Set)):
        raise TypeError(f"stops must be a list of nodes, in order; got {type(stops).__name__}")
    return None if stops is None else _names(stops)


def _times(times: Iterable[Time | None]) -> list[Any]:
    return list(map(time_of, times))


def _amount(amount: Any) -> Any:
    return mapping_of(amount, number_of) if isinstance(amount, Mapping) else number_of(amount)


def _one_or_each(given: Any, value_of: Callable[[Any], Any]) -> Any:
    return mapping_of(given, value_of) if isinstance(given, Mapping) else value_of(given)


def _travel_times(times: TravelTimes) -> Any:
    legs = times.legs_among(range(times.size))
    number = int if times.is_whole else float
    rows = [
        [None if time == math.inf else number(time) for time in row] for row in legs.values.tolist()
    ]
    for origin, destination in () if legs.remainders is None else np.argwhere(legs.remainders):
        rows[origin][destination] = legs.between(origin, destination)
    own = {"labels": None if times.labels is None else _names(times.labels), "unit": times.unit}
    own = {key: value for key, value in own.items() if value is not None}
    return {"matrix": rows, **own} if own else rows


_RULES: dict[str, Callable[[Any], Any]] = {
    "before": _names,
    "then": _names,
    "adjacent": _names,
    "optional": lambda penalties: mapping_of(penalties, number_of),
    "one_of": _names,
    "windows": lambda windows: mapping_of(
        windows, lambda own: _times(own[0]) if len(own) == 1 else list(map(_times, own))
    ),
    "service": lambda service: _one_or_each(service, time_of),
    "times": _travel_times,
    "unit": str,
    "finish_in_window": bool,
    "late_cost": lambda rates: _one_or_each(rates, number_of),
    "deliveries": lambda loads: mapping_of(loads, _amount),
    "pickups": lambda loads: mapping_of(loads, _amount),
    "shipments": lambda all_: [[*_names(one[:2]), *map(_amount, one[2:])] for one in all_],
    "needs": lambda needs: mapping_of(needs, _names),
    "at": lambda jobs: mapping_of(jobs, name_of),
}
_VEHICLE: dict[str, Callable[[Any], Any]] = {
    "capacity": _amount,
    "shift": _times,
    "max_duration": time_of,
    "max_cost": number_of,
    "breaks": lambda breaks: list(map(_times, breaks)),
    "path": bool,
    "costs": _travel_times,
    "times": _travel_times,
}


def _rules(rules: Rules) -> dict[str, Any]:
    return {name: _RULES[name](getattr(rules, f"_{name}")) for name in rules._keywords()}


def _vehicle(vehicle: Vehicle, given: dict[str, Any]) -> dict[str, Any]:
    """The ends that are ``given`` hold, as in a solve."""
    keywords, hours = vehicle._keywords(), vehicle._hours._asdict()
    fields = {
        name: _VEHICLE.get(name, name_of)(hours.get(name, value))
        for name, value in keywords.items()
        if given.get(name) is None and value is not None
    }
    fields |= {"count": ANY_COUNT} if vehicle.count is None else {}
    return {name: value for name, value in fields.items() if value is not None}


def _of_fleet(vehicle: Vehicle, end: Hashable | None) -> dict[str, Any]:
    """A problem's own end is not for a vehicle with a start, as one that a solve is given is."""
    takes_end = end is not None and vehicle.start is not None and vehicle.end is None
    return _vehicle(vehicle, {}) | ({"end": name_of(end)} if takes_end else {})
