"""The columns of a table for a terminal."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from atsp._model.instance import Instance
from atsp._results.times import Moment, Times
from atsp._support.text import printable
from atsp._writers.digits import decimals_for, in_full, rounded
from atsp._writers.itinerary import Entry, loads_by_kind

_DATE = re.compile(r"\d{4}-\d\d-\d\d")
# A cell of the user's own is cut off at so many letters.
_LONGEST_OWN_CELL = 30


class Column(NamedTuple):
    heading: str
    cells: Sequence[str]
    is_to_the_left: bool = False


def further_columns(instance: Instance, calls: Sequence[Entry], date: str | None) -> list[Column]:
    """Beyond the stop and its costs."""
    columns = [*_timetable(calls, date), *_loads(calls)]
    return columns and [*columns, *_own_columns(instance, calls)]


def own_cell(text: str) -> str:
    is_short = len(text) <= _LONGEST_OWN_CELL
    return printable(text if is_short else f"{text[: _LONGEST_OWN_CELL - 3]}...")


def only_date(times: Sequence[Times]) -> str | None:
    """If all are on one day, it is said once."""
    days = [_DATE.match(str(moment)) for row in times for moment in row if moment is not None]
    dates = {day[0] if day else None for day in days}
    return dates.pop() if len(dates) == 1 else None


def _timetable(calls: Sequence[Entry], date: str | None) -> list[Column]:
    if all(entry.times is None for entry in calls):
        return []
    times = [entry.times or Times(None, None, None, None, None) for entry in calls]
    numbers = [moment for row in times for moment in row if isinstance(moment, (int, float))]
    decimals = decimals_for(numbers)

    def text(moment: Moment) -> str:
        if isinstance(moment, str):
            return moment[len(date) + 1 :] if date and moment.startswith(date) else moment
        return "" if moment is None else rounded(moment, decimals)

    def windows(entry: Entry, row: Times) -> str:
        spans = [(row.earliest, row.latest), *entry.other_windows]
        return ", or ".join(_window(text(earliest), text(latest)) for earliest, latest in spans)

    def arrival(entry: Entry, row: Times) -> str:
        # No leg leads to a start.
        return "" if entry.cost is None else text(row.arrive)

    lateness = [entry.late or 0 for entry in calls]
    places = decimals_for(lateness)
    optional = [
        Column("Late", [rounded(late, places) if late else "" for late in lateness]),
        Column("Window", list(map(windows, calls, times)), is_to_the_left=True),
    ]
    return [
        Column("Arrive", list(map(arrival, calls, times))),
        Column("Begin", [text(row.begin) for row in times]),
        Column("Leave", [text(row.leave) for row in times]),
        *(column for column in optional if any(column.cells)),
    ]


def _loads(calls: Sequence[Entry]) -> list[Column]:
    by_kind = [loads_by_kind(entry) for entry in calls]
    return [
        Column(
            printable(f"Load {kind}".strip()),
            [in_full(loads[kind]) if loads else "" for loads in by_kind],
        )
        for kind in (by_kind[0] if calls else ())
    ]


def _own_columns(instance: Instance, calls: Sequence[Entry]) -> list[Column]:
    rows = [instance._own_cells(entry.name) for entry in calls]
    return [
        Column(
            own_cell(heading), [own_cell(row.get(heading, "")) for row in rows], is_to_the_left=True
        )
        for heading in instance._columns or ()
    ]


def _window(earliest: str, latest: str) -> str:
    if earliest and latest:
        return f"{earliest} to {latest}"
    return f"from {earliest}" if earliest else latest and f"by {latest}"


def aligned(rows: Sequence[Sequence[str]], are_to_the_left: Sequence[bool]) -> list[str]:
    widths = [max(map(_columns_taken, column)) for column in zip_longest(*rows, fillvalue="")]

    def padded(cell: str, column: int) -> str:
        space = " " * (widths[column] - _columns_taken(cell))
        return cell + space if are_to_the_left[column] else space + cell

    return ["  ".join(map(padded, row, range(len(row)))).rstrip() for row in rows]


def _columns_taken(text: str) -> int:
    wide = sum(unicodedata.east_asian_width(char) in "WF" for char in text)
    return len(text) + wide - sum(unicodedata.combining(char) > 0 for char in text)
