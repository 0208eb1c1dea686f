"""Fits a table's vehicles to the stops: their capacities, their skills and their depots."""

import re
from dataclasses import replace
from typing import Any

from atsp._model.instance import Instance
from atsp._readers.sheet import column_of_vehicles
from atsp._rules.fitting import fitted_to, shared_kind
from atsp._rules.rules import Rules
from atsp._tables.cells.labels import label_key
from atsp._tables.reading import Reading, listed, quoted

_BETWEEN_NAMES = re.compile(r"[,;|\n]")


def fitted(instance: Instance, load_kind: str, reading: Reading) -> Instance:
    """After each table of stops or of vehicles. `load_kind` is that of plain numbers as loads."""
    instance = (
        with_depots(_with_locks(instance, reading), reading) if reading.plans_fleet else instance
    )
    if instance._vehicle_table is not None:
        load_kind = shared_kind(instance._vehicle_table.load_kind, load_kind)
    return fitted_to(instance, instance.rules or Rules(), load_kind, reading.note)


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
