"""Places with the number of vehicles and their capacity above them, as in Solomon's files."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from atsp._model.instance import Instance
from atsp._readers.options import with_options
from atsp._rules.vehicle import Vehicle
from atsp._tables.cells.numbers import decimal_mark, is_number
from atsp._tables.cells.rows import MOST_TITLE_ROWS, Row
from atsp._tables.cells.surroundings import SAMPLE_CELLS
from atsp._tables.containers.json import unquoted, whole_number
from atsp._tables.meaning import read_rows
from atsp._tables.reading import Reading
from atsp._tables.stops.times import measure_in
from atsp._tables.vocabulary.axes import axis_of
from atsp._tables.vocabulary.vehicles import is_title_of_vehicles, says_capacity

_BETWEEN_WORDS = re.compile(r"[\s:=_]+")
_COUNTING = {"number", "num", "no", "no.", "count"}
_FILLERS = {"of", "max", "size", "customer", "customers"}


class FleetAbove(NamedTuple):
    # As they are written.
    number: object
    capacity: str | None
    other_rows: list[Row]


def fleet_above(rows: Sequence[Row]) -> FleetAbove | None:
    """Each number stands beside its name, or below it."""
    awaited: list[str] = []
    numbers: dict[str, str] = {}
    taken = set()
    for row in rows[:MOST_TITLE_ROWS]:
        cells = row.cells(SAMPLE_CELLS)
        if sum(bool(axis_of(cell)[0]) for cell in cells) > 1:
            others = [row for row in rows if row not in taken] if numbers else []
            count = unquoted(numbers.get("count"))
            return FleetAbove(count, numbers.get("capacity"), others) if numbers else None
        words = [word for c in cells for word in _BETWEEN_WORDS.split(str(c).lower()) if word]
        names, figures = _names_in(words), [word for word in words if is_number(word)]
        if names is None or len(figures) > len(names or awaited):
            continue
        awaited = names or awaited
        numbers |= dict(zip(awaited, figures, strict=False))
        awaited = awaited[len(figures) :]
        taken.add(row)
    return None


def _names_in(words: list[str]) -> list[str] | None:
    """None if the row speaks of anything else."""
    names = []
    for word, following in zip(words, [*words[1:], ""], strict=False):
        if says_capacity(word):
            names.append("capacity")
        elif word in _COUNTING or is_title_of_vehicles(word):
            names += ["count"] * (
                word in _COUNTING or word.endswith("s") or not says_capacity(following)
            )
        elif word not in _FILLERS and not is_number(word):
            return None
    is_of_stops = "count" in names and any(word.startswith("customer") for word in words)
    return None if is_of_stops else list(dict.fromkeys(names))


def read_solomon(above: FleetAbove, own: Reading, reading: Reading) -> Instance:
    instance = read_rows(above.other_rows, own)
    reading.adopt(own)
    count = 1 if above.number is None else whole_number(above.number, "the number of vehicles")
    capacity = None
    if above.capacity is not None:
        capacity, _ = measure_in(above.capacity, decimal_mark([above.capacity], own))
    vehicles = (Vehicle(count=count, capacity=capacity),)
    return with_options(replace(instance, vehicles=vehicles), reading)
