"""Fits a table's vehicles to the stops: their capacities, their skills and their depots."""

import re
from collections.abc import Collection, Hashable
from dataclasses import replace
from fractions import Fraction
from typing import Any

from atsp._model.instance import Instance
from atsp._readers.sheet import column_of_vehicles
from atsp._rules.loads import kinds_of, named_amounts
from atsp._rules.rules import Rules
from atsp._rules.vehicle import Vehicle
from atsp._tables.cells.labels import label_key
from atsp._tables.cells.units import plain_number
from atsp._tables.reading import Reading, listed, quoted

_POUND = Fraction("0.45359237")
# The size of each unit. A bare word for the measure suits any of its units.
_MEASURES: tuple[dict[str, Fraction | int | None], ...] = (
    {"weight": None, "mass": None, "kg": 1, "t": 1000, "tonnes": 1000, "lb": _POUND, "lbs": _POUND},
    {"volume": None, "l": 1, "litres": 1, "liters": 1, "m3": 1000, "cbm": 1000},
)
_UNNAMED = ("", "load")
_BETWEEN_NAMES = re.compile(r"[,;|\n]")


def fitted(instance: Instance, load_kind: str, reading: Reading) -> Instance:
    """After each table of stops or of vehicles. `load_kind` is that of plain numbers as loads."""
    instance = (
        with_depots(_with_locks(instance, reading), reading) if reading.plans_fleet else instance
    )
    return _respelled(instance, load_kind, reading)


def _respelled(instance: Instance, load_kind: str, reading: Reading) -> Instance:
    """With capacities in the form and unit of the loads, and skills spelled as the needs are."""
    if instance._vehicle_table is None or instance.vehicles is None:
        return instance
    rules = instance.rules or Rules()
    capacities = _capacities(instance._vehicle_table.capacities, rules, load_kind, reading)
    spellings = {label_key(str(need)): need for some in rules.needs.values() for need in some}

    def respelled(vehicle: Vehicle) -> list[Hashable] | None:
        known = (spellings.get(label_key(str(skill)), skill) for skill in vehicle.skills or ())
        return None if vehicle.skills is None else [*known]

    vehicles = tuple(
        replace(vehicle, capacity=capacity, skills=respelled(vehicle))
        for vehicle, capacity in zip(instance.vehicles, capacities, strict=True)
    )
    return replace(instance, vehicles=vehicles)


def _capacities(
    given: tuple[dict[str, float], ...], rules: Rules, load_kind: str, reading: Reading
) -> list[float | dict[Hashable, float] | None]:
    offered = list(dict.fromkeys(kind for some in given for kind in some))
    amounts = named_amounts(rules._deliveries, rules._pickups, rules._shipments)
    if not amounts or not offered:
        is_plain = len(offered) == 1
        return [some.get(offered[0]) if is_plain else dict(some.items()) or None for some in given]
    keyed = kinds_of(amounts)
    kinds = keyed or [load_kind]
    matches = {kind: found for kind in kinds if (found := _match(kind, kinds, offered))}
    if not matches:
        raise ValueError(
            f"the loads are in {_shown(kinds)}, but the capacities in {_shown(offered)}; "
            "head both with the same unit, as in 'delivery (kg)' and 'capacity (kg)'"
        )
    if idle := [kind for kind in offered if kind not in {own for own, _ in matches.values()}]:
        reading.note(f"the capacity in {_shown(idle)} limits nothing, as no load is of that kind")
    if free := [kind for kind in kinds if kind not in matches]:
        reading.note(f"the loads in {_shown(free)} are not limited, as no capacity is of that kind")
    converted = [
        {
            kind: plain_number(Fraction(repr(some[own])) * ratio)
            for kind, (own, ratio) in matches.items()
            if own in some
        }
        for some in given
    ]
    return [some or None if keyed else some.get(load_kind) for some in converted]


def _shown(kinds: Collection[Hashable]) -> str:
    return listed(kind or "no unit" for kind in kinds)


def _match(
    kind: Hashable, kinds: list[Hashable], offered: list[str]
) -> tuple[str, Fraction] | None:
    """The capacity for this kind of load, and how much of the load one unit of it holds."""
    if kind in offered:
        return str(kind), Fraction(1)
    for sizes in (sizes for sizes in _MEASURES if kind in sizes):
        for own in (own for own in offered if own in sizes and own not in kinds):
            size, load_size = sizes[own], sizes[str(kind)]
            return own, Fraction(size, load_size) if size and load_size else Fraction(1)
    is_only_pair = len(kinds) == len(offered) == 1 and (kind in _UNNAMED or offered[0] in _UNNAMED)
    if is_only_pair or (kind in _UNNAMED and "" in offered):
        return offered[0] if is_only_pair else "", Fraction(1)
    return None


def _with_locks(instance: Instance, reading: Reading) -> Instance:
    """A stop's column "vehicle" names those that may serve it, by any of their words."""
    if instance._vehicle_table is None or instance.vehicles is None:
        return instance
    if (heading := column_of_vehicles(reading)) is None:
        return instance
    rules, vehicles = instance.rules or Rules(), list(instance.vehicles)
    stops = {str(stop): stop for stop in rules.at or instance.labels or range(len(instance.costs))}
    locks = {stop: text for stop, text in reading.own_columns[heading].items() if stop in stops}
    names = [{label_key(str(vehicle.name))} for vehicle in vehicles]
    words = [set(map(label_key, own.values())) for own in instance._vehicle_table.columns]
    for text in dict.fromkeys(locks.values()):
        keys = {label_key(part) for part in (text, *_BETWEEN_NAMES.split(text))}
        allowed = [at for at, own in enumerate(names) if own & keys]
        if not (allowed := allowed or [at for at, own in enumerate(words) if own & keys]):
            raise ValueError(f"{quoted(heading)} has {quoted(text)}, which is none of the vehicles")
        for at in allowed:
            skills = [*(vehicles[at].skills or ()), f"{heading} {text}"]
            vehicles[at] = replace(vehicles[at], skills=skills)
    needs = dict(rules.needs)
    for stop, text in locks.items():
        needs[stops[stop]] = (*needs.get(stops[stop], ()), f"{heading} {text}")
    reading.note(f"each stop is served by the vehicle that {quoted(heading)} names")
    keywords: dict[str, Any] = rules._keywords() | {"needs": needs}
    locked = Rules(**keywords)._from_sheet(rules._ends, rules._unapplied)
    return replace(instance, rules=locked, vehicles=tuple(vehicles))


def with_depots(instance: Instance, reading: Reading) -> Instance:
    """Of several that are marked, the first is where a vehicle starts unless it says otherwise."""
    if not reading.depots:
        return instance
    first, labels = reading.depots[0], instance.labels or range(len(instance.costs))
    ends = {end for v in instance.vehicles or () for end in (v.start, v.end)}
    starts = {first if v.start is None else v.start for v in instance.vehicles or ()}
    if instance.vehicles is None:
        reading.note(f"{listed(reading.depots)} are marked as depots, so give each vehicle a start")
    elif unused := [depot for depot in reading.depots if depot not in starts | ends]:
        reading.leave_out(
            "several depots",
            f"no vehicle starts at the depot {listed(unused)}, so it is a stop like any other; "
            "a table of vehicles can give each its 'start'",
        )
    return replace(instance, _start=list(labels).index(first) if first in labels else None)
