"""A solution as text for a terminal."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR
from itertools import zip_longest
from typing import TYPE_CHECKING, NamedTuple

from atsp._model.instance import Instance
from atsp._model.results import Status
from atsp._model.wording import REASONS, percentage
from atsp._results.facts import is_sum_of_legs, legs
from atsp._results.times import Moment, Times
from atsp._support.text import printable
from atsp._writers.digits import decimals_for, in_full, rounded
from atsp._writers.itinerary import Entry, itinerary, loads_by_kind, reasons_shown

if TYPE_CHECKING:
    from atsp._solution import Solution

_DATE = re.compile(r"\d{4}-\d\d-\d\d")
# A cell of the user's own is cut off at so many letters.
_LONGEST_OWN_CELL = 30


class _Column(NamedTuple):
    heading: str
    cells: Sequence[str]
    is_to_the_left: bool = False


def as_text(instance: Instance, solution: Solution) -> str:
    decimals = decimals_for(legs(solution))
    return f"{route_as_text(instance, solution)}Status: {verdict(solution, decimals)}\n"


def route_as_text(instance: Instance, solution: Solution) -> str:
    """All but what is proved."""
    decimals, entries = decimals_for(legs(solution)), list(itinerary(instance, solution))
    skips = [entry for entry in entries if entry.kind == "skip"]
    calls = [entry for entry in entries if entry.kind in ("visit", "break")]
    date = _only_date([entry.times for entry in calls if entry.times is not None])
    more = [*_timetable(calls, date), *_loads(calls)]
    more += _own_columns(instance, calls) if more else []
    rows: list[tuple[str, ...]] = [("Stop", "Leg", "Total", *(column.heading for column in more))]
    rows += [
        (*_cells(entry, decimals), *(column.cells[at] for column in more))
        for at, entry in enumerate(calls)
    ]
    has_penalties = any(entry.cost for entry in skips)
    if has_penalties:
        rows += [("", "", ""), ("Skipped", "Penalty", "Total" * (skips[0].total is not None))]
        rows += [_cells(entry, decimals) for entry in skips]
    lines = [*_aligned(rows, [True, False, False, *(column.is_to_the_left for column in more)]), ""]
    if date is not None:
        lines.append(f"Date: {date}")
    if skips and not has_penalties:
        lines.append("Skipped: " + ", ".join(printable(str(entry.name)) for entry in skips))
    lines += [
        printable(f"Why not {stop}: {why}")
        for stop, why in reasons_shown(instance, solution).items()
    ]
    if ids := solution._origin.ids:
        lines.append("Ids: " + ", ".join(printable(str(task)) for task in ids))
    if (walk := solution.walk) is not None:
        lines.append("Walk: " + " > ".join(printable(str(node)) for node in walk))
    if not is_sum_of_legs(solution):
        parts = (
            f"{name} {rounded(part, decimals)}" for name, part in solution.parts.items() if part
        )
        lines += [
            f"Objective: {instance.objective or 'cost'}",
            f"Parts: {', '.join(parts) or 'none'}",
        ]
    return "\n".join([*lines, f"Cost: {rounded(solution.cost, decimals)}\n"])


def verdict(solution: Solution, decimals: int | None = None) -> str:
    shape = "tour" if solution._is_closed else "path"
    if solution.status is Status.OPTIMAL:
        return f"optimal. It is proved that no {shape} is better."
    reason = REASONS[solution.status]
    if not math.isfinite(solution.bound):
        return f"{reason}."
    gap = f", a gap of {percentage(solution.gap)}" if math.isfinite(solution.gap) else ""
    # Away from the cost, so that the claim stays true.
    way = ROUND_FLOOR if solution.bound < solution.cost else ROUND_CEILING
    return f"{reason}. No {shape} is better than {rounded(solution.bound, decimals, way)}{gap}."


def _cells(entry: Entry, decimals: int | None) -> tuple[str, str, str]:
    cost, total = (
        "" if value is None else rounded(value, decimals) for value in (entry.cost, entry.total)
    )
    return "(break)" if entry.kind == "break" else printable(str(entry.name)), cost, total


def _only_date(times: Sequence[Times]) -> str | None:
    """If all are on one day, it is said once."""
    days = [_DATE.match(str(moment)) for row in times for moment in row if moment is not None]
    dates = {day[0] if day else None for day in days}
    return dates.pop() if len(dates) == 1 else None


def _timetable(calls: Sequence[Entry], date: str | None) -> list[_Column]:
    times = [entry.times for entry in calls if entry.times is not None]
    if not times:
        return []
    numbers = [moment for row in times for moment in row if isinstance(moment, (int, float))]
    decimals = decimals_for(numbers)

    def text(moment: Moment) -> str:
        if isinstance(moment, str):
            return moment[len(date) + 1 :] if date and moment.startswith(date) else moment
        return "" if moment is None else rounded(moment, decimals)

    def windows(entry: Entry, row: Times) -> str:
        spans = [(row.earliest, row.latest), *entry.other_windows]
        return ", or ".join(_window(text(earliest), text(latest)) for earliest, latest in spans)

    lateness = [entry.late or 0 for entry in calls]
    places = decimals_for(lateness)
    optional = [
        _Column("Late", [rounded(late, places) if late else "" for late in lateness]),
        _Column("Window", list(map(windows, calls, times)), is_to_the_left=True),
    ]
    return [
        # No leg leads to the start.
        _Column("Arrive", ["", *(text(row.arrive) for row in times[1:])]),
        _Column("Begin", [text(row.begin) for row in times]),
        _Column("Leave", [text(row.leave) for row in times]),
        *(column for column in optional if any(column.cells)),
    ]


def _loads(calls: Sequence[Entry]) -> list[_Column]:
    by_kind = [loads_by_kind(entry) for entry in calls]
    return [
        _Column(
            printable(f"Load {kind}".strip()),
            [in_full(loads[kind]) if loads else "" for loads in by_kind],
        )
        for kind in (by_kind[0] if calls else ())
    ]


def _own_columns(instance: Instance, calls: Sequence[Entry]) -> list[_Column]:
    def cell(text: str) -> str:
        return printable(
            text if len(text) <= _LONGEST_OWN_CELL else f"{text[: _LONGEST_OWN_CELL - 3]}..."
        )

    rows = [instance._own_cells(entry.name) for entry in calls]
    return [
        _Column(cell(heading), [cell(row.get(heading, "")) for row in rows], is_to_the_left=True)
        for heading in instance._columns or ()
    ]


def _window(earliest: str, latest: str) -> str:
    if earliest and latest:
        return f"{earliest} to {latest}"
    return f"from {earliest}" if earliest else latest and f"by {latest}"


def _aligned(rows: Sequence[Sequence[str]], are_to_the_left: Sequence[bool]) -> list[str]:
    widths = [max(map(_columns_taken, column)) for column in zip_longest(*rows, fillvalue="")]

    def padded(cell: str, column: int) -> str:
        space = " " * (widths[column] - _columns_taken(cell))
        return cell + space if are_to_the_left[column] else space + cell

    return ["  ".join(map(padded, row, range(len(row)))).rstrip() for row in rows]


def _columns_taken(text: str) -> int:
    wide = sum(unicodedata.east_asian_width(char) in "WF" for char in text)
    return len(text) + wide - sum(unicodedata.combining(char) > 0 for char in text)
