"""Li and Lim's pickups and deliveries.

The first row has the number of vehicles, their capacity and their speed. Each other row has a
stop's number, x, y, load, window and service time, and the numbers of its pickup and its delivery.
"""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from atsp._model.instance import Instance
from atsp._model.messages import message_of, option
from atsp._readers.options import with_options
from atsp._rules.rules import Rules
from atsp._rules.vehicle import Vehicle
from atsp._tables.cells.labels import check_distinct, label_text
from atsp._tables.cells.numbers import decimal_mark, is_number
from atsp._tables.cells.rows import MOST_TITLE_ROWS, Row
from atsp._tables.cells.surroundings import note_skipped
from atsp._tables.containers.json import whole_number
from atsp._tables.places.distances import from_points
from atsp._tables.reading import Reading, check_size, counted, quoted
from atsp._tables.stops.times import measure_in

_FLEET_WIDTH = 3
_FARTHEST = 1e15


class _Stop(NamedTuple):
    number: float
    x: float
    y: float
    load: float
    earliest: float
    latest: float
    service: float
    pickup: float
    delivery: float


def is_li_lim(rows: Sequence[Row]) -> bool:
    return _fleet_row(rows) is not None


def _fleet_row(rows: Sequence[Row]) -> Row | None:
    """The first row of numbers, if the depot's row follows it."""
    top = (row for row in rows[:MOST_TITLE_ROWS] if row.width and is_number(row[0]))
    fleet, depot = next(top, None), next(top, None)
    if not fleet or not depot or (fleet.width, depot.width) != (_FLEET_WIDTH, len(_Stop._fields)):
        return None
    is_depot = all(label_text(depot[at]) == "0" for at in (0, 3, 7, 8))
    return fleet if is_depot and all(map(is_number, fleet.cells())) else None


def read_li_lim(rows: Sequence[Row], own: Reading, reading: Reading) -> Instance:
    if reading.speed is not None:
        raise ValueError("the file has its own times, so " + option("speed") + " does not apply")
    first = _fleet_row(rows)
    rows = [row for row in rows if row.width]
    at = next(at for at, row in enumerate(rows) if row is first)
    fleet, body = rows[at], rows[at + 1 :]
    check_size(len(body))
    note_skipped(rows[:at], own)
    decimal = decimal_mark((cell for row in body for cell in row.cells()), own)
    count, capacity, speed = _numbers(fleet, _FLEET_WIDTH, decimal)
    stops = [_Stop(*_numbers(row, len(_Stop._fields), decimal)) for row in body]
    labels: list[Hashable] = [whole_number(stop.number, "a stop's number") for stop in stops]
    check_distinct(map(str, labels), "stop")
    # Some of the published files have a speed of 0, and mean 1.
    own.usage.account("value", {"speed": speed not in (0, 1) or None}, bool)
    instance = from_points(np.array([(s.x, s.y) for s in stops], np.float64), labels, False, own)
    own.note("read Li and Lim's format; the aim is the least distance, not the fewest vehicles")
    reading.adopt(own)
    by_label = dict(zip(labels, stops, strict=True))
    rules = Rules(
        windows={label: (stop.earliest, stop.latest) for label, stop in by_label.items()},
        service={label: stop.service for label, stop in by_label.items() if stop.service},
        shipments=_shipments(by_label, body),
    )
    vehicle = Vehicle(capacity=capacity, count=whole_number(count, "the number of vehicles"))
    return with_options(replace(instance, rules=rules, vehicles=(vehicle,), _start=0), reading)


def _numbers(row: Row, width: int, decimal: str) -> list[float]:
    if row.width != width:
        raise ValueError(
            f"{row.name} has {counted(row.width, 'value')}, but Li and Lim's format has {width}"
        )
    numbers = []
    for at, cell in enumerate(row.cells()):
        try:
            numbers.append(measure_in(cell, decimal)[0])
            if abs(numbers[-1]) > _FARTHEST:
                raise ValueError("too large")
        except ValueError as error:
            raise ValueError(f"{row.place(at)} is {quoted(cell)}: " + message_of(error)) from None
    return numbers


def _shipments(stops: dict[Hashable, _Stop], rows: Sequence[Row]) -> list[tuple[int, int, float]]:
    for stop, row in list(zip(stops.values(), rows, strict=True))[1:]:
        other = stops.get(stop.pickup or stop.delivery)
        is_paired = other and (other.pickup, other.delivery, other.load) == (
            stop.delivery and stop.number,
            stop.pickup and stop.number,
            -stop.load,
        )
        if not is_paired or bool(stop.pickup) == bool(stop.delivery):
            raise ValueError(
                f"{row.name}: stop {stop.number} must be one end of a shipment, whose other end "
                "names it and has the opposite load; is the file cut short?"
            )
    return [(int(s.number), int(s.delivery), s.load) for s in stops.values() if s.delivery]
