"""The `vehicles` of `read`: a number, or a table of its own."""

import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from numbers import Integral
from typing import Any

import numpy as np

from atsp._model.arrays import is_frame
from atsp._model.instance import Instance
from atsp._model.messages import message_of, option
from atsp._readers.fleet.table import with_table
from atsp._readers.sheet import rows_of_json
from atsp._rules.vehicle import Vehicle
from atsp._tables.cells.rows import Row
from atsp._tables.cells.table import Table
from atsp._tables.containers.delimited import split_rows
from atsp._tables.containers.json import is_json, parse_json
from atsp._tables.containers.source import opened
from atsp._tables.reading import Reading, counted, listed
from atsp._tables.vehicles.layout import header_score, lists_vehicles

_SOURCE = "in the table of vehicles, "


def with_vehicles(instance: Instance, given: Any, reading: Reading) -> Instance:
    if isinstance(given, Integral) and not isinstance(given, bool):
        return _with_count(instance, int(given), reading)
    if not (isinstance(given, (str, os.PathLike)) or is_frame(given) or hasattr(given, "read")):
        raise TypeError(
            "vehicles must be a number, a path, an open file or a DataFrame; "
            f"got {type(given).__name__} (a Vehicle goes to solve_fleet)"
        )
    if instance._vroom is not None:
        raise ValueError(
            "a VROOM problem has its own vehicles, so "
            + option("vehicles")
            + " can only count them"
        )
    if instance.vehicles or instance.vehicle:
        reading.note("took the table of vehicles in place of the file's own")
    try:
        # One encoding is likely to serve both files, if it is needed for one.
        table = _table_in(given, Reading(encoding=reading.encoding, is_rule_sheet=True))
    except ValueError as error:
        raise ValueError(_SOURCE + message_of(error)) from None
    return with_table(instance, table.rows, table.reading, reading, _SOURCE)


def _with_count(instance: Instance, count: int, reading: Reading) -> Instance:
    """Of the file's one kind of vehicle, or else the first so many of those that it lists."""
    if count < 1:
        raise ValueError(option("vehicles") + f" must be 1 or more; got {count}")
    own = instance.vehicles or (instance.vehicle or Vehicle(),)
    if len(own) == 1 and instance._vroom is None:
        return replace(instance, vehicles=(replace(own[0], count=count),))
    if any(vehicle.count is None for vehicle in own):
        raise ValueError(
            "the file has several kinds of vehicle, and no count for each, so "
            + option("vehicles")
            + " must be a table of them"
        )
    vehicles, left = [], count
    for vehicle in own:
        vehicles.append(replace(vehicle, count=(taken := min(left, vehicle.count or 0))))
        left -= taken
    if left:
        listed_ones = counted(count - left, "vehicle")
        raise ValueError(option("vehicles") + f" is {count}, but the file lists {listed_ones}")
    if vehicles != list(own):
        reading.note(f"took the first {counted(count, 'vehicle')} that the file lists")
    return replace(instance, vehicles=tuple(vehicles))


def _table_in(source: Any, reading: Reading) -> Table:
    content = opened(source, reading, _rows_in)
    if isinstance(content, np.ndarray):
        raise ValueError("there is an array where a header and a row for each are wanted")
    if isinstance(content, str):
        return Table(_rows_in(content, reading), reading)
    found = [*filter(lists_vehicles, content)] or [t for t in content if header_score(t.rows)]
    if len(found) > 1:
        names = listed(table.name for table in found)
        raise ValueError(f"any of the sheets {names} could be meant; name one 'vehicles'")
    return (found or content)[0]


def _rows_in(text: str, reading: Reading) -> Sequence[Row]:
    """The table may hold no number to tell its separator by, but its header does."""
    if is_json(text):
        rows = rows_of_json(value := parse_json(text, reading), reading, "vehicle")
        reading.usage.account("key", value)
        return rows
    scores = {}
    for separator in ",;\t| ":
        with suppress(ValueError):
            rows = split_rows(text, Reading(separator=separator))
            # One header of several words, such as "capacity in kg", is not several columns.
            is_mark = separator != " "
            if is_mark or all(row.width > 1 for row in rows[-1:]):
                scores[separator] = header_score(rows), is_mark, text.count(separator)
    reading.separator = max(scores, key=scores.__getitem__, default=",")
    return split_rows(text, reading)
