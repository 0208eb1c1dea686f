"""The columns of shifts and breaks. They are read as the windows of stops are."""

from collections.abc import Hashable, Mapping
from datetime import datetime, timedelta
from typing import Any

from atsp._tables.reading import quoted
from atsp._tables.stops.columns import Chosen
from atsp._tables.stops.times import clock_in, duration_in, number_in
from atsp._tables.stops.windows import as_clock_text, read_windows
from atsp._tables.vehicles.layout import Sheet, VehicleColumn
from atsp._tables.vocabulary.rules import Role
from atsp._tables.vocabulary.vehicles import Trait

_OF_A_SHIFT = {
    Role.EARLIEST: Trait.SHIFT_START,
    Role.LATEST: Trait.SHIFT_END,
    Role.WINDOW: Trait.SHIFT,
}
_Window = tuple[Any, Any]


def shifts_in(sheet: Sheet, unit: str | None) -> dict[Hashable, _Window]:
    return _windows(sheet, {role: sheet.find(trait) for role, trait in _OF_A_SHIFT.items()}, unit)


def durations_in(sheet: Sheet, one: VehicleColumn | None) -> dict[Hashable, float | timedelta]:
    own_unit = one.heading.unit or None if one else None
    return sheet.read(one, lambda cell, decimal: duration_in(cell, decimal, own_unit))


def breaks_in(sheet: Sheet, unit: str | None) -> dict[Hashable, list[tuple[Any, Any, Any]]]:
    """A duration alone is a break by hours worked, which is left for the notes."""
    breaks: dict[Hashable, list[tuple[Any, Any, Any]]] = {}
    for turn in sorted({one.heading.turn for one in sheet.columns}):
        end, latest = sheet.find(Trait.BREAK_END, turn), sheet.find(Trait.BREAK_LATEST, turn)
        earliest = sheet.find(Trait.BREAK_EARLIEST, turn) or sheet.find(Trait.BREAK_START, turn)
        columns = {Role.EARLIEST: earliest, Role.LATEST: latest or end}
        windows = _windows(sheet, columns | {Role.WINDOW: sheet.find(Trait.BREAK, turn)}, unit)
        if not windows:
            continue
        lengths = durations_in(sheet, sheet.find(Trait.BREAK_DURATION, turn))
        if lone := [name for name in lengths if lengths[name] and name not in windows]:
            raise ValueError(f"{sheet.rows[lone[0]].name}: the break has a duration, but no time")
        for name, window in windows.items():
            try:
                pause = _break(window, lengths.get(name), end is not None and not latest, unit)
            except ValueError as error:
                raise ValueError(f"{sheet.rows[name].name}: the break {error}") from None
            breaks.setdefault(name, []).append(pause)
    return breaks


def _windows(
    sheet: Sheet, columns: Mapping[Role, VehicleColumn | None], unit: str | None
) -> dict[Hashable, _Window]:
    chosen: Chosen = {role: [one.column] for role, one in columns.items() if one}
    sheet.used.update(column.at for (column,) in chosen.values())
    windows = read_windows(chosen, sheet.rows, unit, sheet.reading)
    if split := [name for name, some in windows.items() if len(some) > 1]:
        raise ValueError(
            f"{sheet.rows[split[0]].name} has several spans of time where one is wanted; a vehicle "
            "makes one trip, so give each shift a row, and each break its own columns"
        )
    return {name: some[0] for name, some in windows.items()}


def _break(window: _Window, length: Any, ends_within: bool, unit: str | None) -> tuple[Any, ...]:
    """An error's message continues a sentence about the break."""
    first, last = window
    if first is None or (last is None and length is None):
        raise ValueError("needs a start, and an end or a duration")
    if last is None:
        return first, first, length
    if length is None:
        return first, first, _moment(last) - _moment(first)
    if not ends_within:
        return first, last, length
    latest = _moment(last) - _in_the_form_of(_moment(last), length, unit)
    if latest < _moment(first):
        raise ValueError(f"takes {length}, which does not fit between {first} and {last}")
    return first, as_clock_text(latest) if isinstance(last, str) else latest, length


def _moment(time: Any) -> Any:
    return clock_in(time) if isinstance(time, str) else time


def _in_the_form_of(moment: Any, length: float | timedelta, unit: str | None) -> Any:
    if isinstance(moment, (timedelta, datetime)) == isinstance(length, timedelta):
        return length
    if unit is None:
        raise ValueError(f"takes {quoted(length)}, but in another form than its start and end")
    if isinstance(length, timedelta):
        return number_in(length.total_seconds(), ".", "seconds", unit)
    return duration_in(length, ".", unit)
