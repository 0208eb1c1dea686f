"""A file with a fleet has two readings: one tour by cost alone, and the fleet with its rules."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from atsp._model.instance import BY_COST_ALONE, Instance
from atsp._model.messages import message_of
from atsp._readers.fleet.fitting import with_depots
from atsp._readers.fleet.formats import Tour, fleet_reader
from atsp._readers.fleet.given import with_vehicles
from atsp._tables.meaning import finished
from atsp._tables.reading import Reading, TooLargeError
from atsp._tables.stops.day import LOADS_ARE_IDLE

ReadTour = Callable[[Any, Reading], Instance]

_ONE_TOUR = "the vehicles and the rules are not applied" + BY_COST_ALONE


def read_for_vehicles(content: Any, given: Any, reading: Reading, read_tour: ReadTour) -> Instance:
    found = fleet_reader(content, None)
    instance = (found and found.read(reading)) or read_tour(content, reading)
    if reading.is_whole_problem:
        instance = instance._for_fleet()
        reading.notes, reading.own_columns = [*instance.notes], instance._columns or {}
        reading.usage.unapplied |= dict.fromkeys(instance._unapplied)
        reading.usage.account("key", {})
    return _finished(with_vehicles(instance, given, reading), reading)


def read_both_ways(content: Any, reading: Reading, read_tour: ReadTour) -> Instance:
    unread, again = _unread(content), reading.copy(plans_fleet=True)
    try:
        tour = read_tour(content, reading)
    except TooLargeError:
        raise
    except ValueError:
        found = fleet_reader(unread, None)
        fleet = found.read(again) if found and found.has_several else None
        if fleet is None or fleet.vehicles is None:
            raise
        return _as_tour_too(_finished(fleet, again))
    if reading.is_whole_problem:
        return tour
    found = fleet_reader(unread, Tour(tour, reading.copy()))
    tour = finished(tour, reading)
    if found is None:
        return tour
    try:
        fleet = _finished(found.read(again) or read_tour(unread, again), again)
    except ValueError as error:
        # One tour can still be had, so the fault waits for whoever asks for the fleet.
        return tour._beside_fleet(message_of(error)) if found.has_several else tour
    return _joined(tour, fleet)


def _unread(content: Any) -> Any:
    """Each table has a reading of its own, which the first reader will add to."""
    if not isinstance(content, list):
        return content
    return [table._replace(reading=table.reading.copy(plans_fleet=True)) for table in content]


def _finished(fleet: Instance, reading: Reading) -> Instance:
    if any(vehicle.capacity is not None for vehicle in fleet.vehicles or ()):
        reading.notes = [note for note in reading.notes if not note.endswith(LOADS_ARE_IDLE)]
    return finished(with_depots(fleet, reading), reading)


def _as_tour_too(fleet: Instance) -> Instance:
    """Of a file that only its fleet's reader can read. A lone vehicle keeps the rules."""
    first, *others = fleet.vehicles or ()
    if not others and first.count == 1 and first.costs is None and first.times is None:
        return replace(fleet, vehicle=first)
    bare = replace(fleet, notes=[_ONE_TOUR], rules=None, objective=None, _unapplied=("vehicles",))
    return bare._beside_fleet(fleet)


def _joined(tour: Instance, fleet: Instance) -> Instance:
    if fleet.costs is not tour.costs and _are_same(fleet.costs, tour.costs):
        fleet = replace(fleet, costs=tour.costs)
    return tour._beside_fleet(fleet)


def _are_same(costs: Any, others: Any) -> bool:
    are_whole = not np.ma.is_masked(costs) and not np.ma.is_masked(others)
    return are_whole and costs.dtype == others.dtype and np.array_equal(costs, others)
