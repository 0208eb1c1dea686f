"""Gives an instance the vehicles of a table."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from atsp._model.fleet_file import VehicleTable
from atsp._model.instance import Instance
from atsp._model.messages import message_of
from atsp._readers.fleet.fitting import fitted
from atsp._readers.fleet.matrices import OwnMatrices
from atsp._readers.sheet import names_of
from atsp._rules.rules import Rules
from atsp._rules.vehicle import Vehicle
from atsp._tables.cells.matrix import scaled
from atsp._tables.cells.rows import Row
from atsp._tables.reading import GREAT_CIRCLES, Reading, need_speed
from atsp._tables.vehicles.prices import Measures
from atsp._tables.vehicles.table import VehicleRow, read_vehicle_table


def with_table(
    instance: Instance, rows: Sequence[Row], own: Reading, reading: Reading, source: str = ""
) -> Instance:
    """`own` is the table's reading, and its notes and errors begin with `source`."""
    measures = _measures(instance, reading)
    try:
        found = read_vehicle_table(rows, names_of(instance), measures, own)
        matrices = OwnMatrices(len(instance.costs))
        vehicles = tuple(_vehicle(row, instance, measures, matrices) for row in found)
        if measures.length and any(vehicle._hours for vehicle in vehicles):
            raise need_speed("shifts, breaks and durations", is_geographic=True)
    except ValueError as error:
        raise ValueError(source + message_of(error)) from None
    reading.include(own, source)
    table = VehicleTable(tuple(row.columns for row in found), tuple(r.capacities for r in found))
    instance = replace(instance, vehicles=vehicles, _vehicle_table=table)
    return fitted(instance, reading.load_kind, reading)


def _measures(instance: Instance, reading: Reading) -> Measures:
    rules, unit = instance.rules or Rules(), instance._unit or reading.unit
    are_times = unit is not None or reading.has_times_as_costs
    length = "km" if GREAT_CIRCLES in reading.notes else None
    return Measures(are_times, unit or rules.unit, length, reading.speed)


def _vehicle(row: VehicleRow, instance: Instance, costs: Measures, own: OwnMatrices) -> Vehicle:
    keywords: dict[str, Any] = dict(row.keywords)
    usual_times = None if instance.rules is None else instance.rules.times
    rate = row.pace if costs.are_times else row.rate
    if rate != 1:
        keywords["costs"] = own.get("costs", rate, partial(scaled, instance.costs, rate))
    # Its own costs would otherwise be taken for its times.
    if (row.pace != rate) if usual_times is None else (row.pace != 1):
        usual = instance.costs if usual_times is None else np.asarray(usual_times)
        keywords["times"] = own.get("times", row.pace, partial(scaled, usual, row.pace))
    try:
        return Vehicle(**keywords)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{row.place}: " + message_of(error)) from None
