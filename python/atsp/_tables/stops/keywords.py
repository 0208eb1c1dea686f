"""The cells of the chosen columns to the arguments of `Rules`."""

from collections import defaultdict
from collections.abc import Hashable
from datetime import datetime, timedelta
from typing import Any

from atsp._tables.cells.labels import label_key, label_text
from atsp._tables.cells.numbers import is_infinite
from atsp._tables.cells.rows import Row
from atsp._tables.reading import Reading, listed, quoted
from atsp._tables.stops.columns import Chosen, blaming
from atsp._tables.stops.names import Names
from atsp._tables.stops.times import as_duration, duration_in, number_in
from atsp._tables.stops.windows import read_windows
from atsp._tables.vocabulary.rules import Role

# Each stop's row.
Stops = dict[Hashable, Row]

_LONG_SERVICE = timedelta(hours=5)


def rule_keywords(
    columns: Chosen, stops: Stops, names: Names, unit: str | None, reading: Reading
) -> dict[str, Any]:
    keywords: dict[str, Any] = {
        "before": [
            *((other, stop) for stop, other in _named(columns, Role.AFTER, stops, names)),
            *_named(columns, Role.BEFORE, stops, names),
        ],
        "then": _named(columns, Role.THEN, stops, names),
        "adjacent": _named(columns, Role.ADJACENT, stops, names),
        "optional": _penalties(columns, stops, unit, reading),
        "one_of": _groups(columns, stops, reading),
        "windows": read_windows(columns, stops, unit, reading),
        "service": _service(columns, stops, reading),
    }
    ends = (end for some in keywords["windows"].values() for window in some for end in window)
    has_clock = any(isinstance(end, (str, datetime)) for end in ends)
    if reading.has_epoch_milliseconds:
        keywords["service"] = _from_milliseconds(keywords["service"], reading)
    elif has_clock and unit != "hours":
        keywords["service"] = _from_days(keywords["service"], reading)
    _note_doubtful_service(keywords["service"], has_clock, unit, reading)
    return {name: value for name, value in keywords.items() if value}


def _named(
    columns: Chosen, role: Role, stops: Stops, names: Names
) -> list[tuple[Hashable, Hashable]]:
    """Each stop, with each that its cells name."""
    pairs = []
    for column in columns.get(role, ()):
        for stop, row in column.filled(stops):
            with blaming(row, column):
                others = [names.find(name) for name in names.split(row[column.at])]
                if stop in others:
                    raise ValueError("that is the row's own stop")
                if role is Role.THEN and len(others) > 1:
                    raise ValueError("only one stop can come next")
            pairs += [(stop, other) for other in others]
    return pairs


def _penalties(
    columns: Chosen, stops: Stops, unit: str | None, reading: Reading
) -> dict[Hashable, float]:
    penalties = {}
    for column in columns.get(Role.PENALTY, ()):
        decimal = column.decimal_mark(stops, reading)
        for stop, row in column.filled(stops):
            with blaming(row, column):
                penalties[stop] = number_in(row[column.at], decimal, column.heading.unit, unit)
        if free := [stop for stop, penalty in penalties.items() if penalty == 0]:
            reading.note(
                f"{listed(free)} may be left out at no cost "
                f"(for a stop that must be visited, leave {quoted(column.name)} blank)"
            )
    return penalties


def _groups(columns: Chosen, stops: Stops, reading: Reading) -> list[list[Hashable]]:
    groups: dict[str, list[Hashable]] = defaultdict(list)
    for column in columns.get(Role.GROUP, ()):
        for stop, row in column.filled(stops):
            groups[label_key(row[column.at])].append(stop)
        if column.heading.is_vague:
            given = dict.fromkeys(label_text(row[column.at]) for _, row in column.filled(stops))
            reading.note(f"only one stop of each group is visited ({listed(given)})")
    return list(groups.values())


def _service(columns: Chosen, stops: Stops, reading: Reading) -> dict[Hashable, float | timedelta]:
    service = {}
    for column in columns.get(Role.SERVICE, ()):
        decimal = column.decimal_mark(stops, reading)
        for stop, row in column.filled(stops):
            with blaming(row, column):
                service[stop] = duration_in(row[column.at], decimal, column.heading.unit)
        for stop, row in stops.items():
            if is_infinite(row[column.at]):
                place = row.place(column.at)
                raise ValueError(f"{place}: the service at {quoted(stop)} never ends")
    return {stop: time for stop, time in service.items() if time}


def _from_days(service: dict[Hashable, Any], reading: Reading) -> dict[Hashable, Any]:
    """A workbook's durations, if they lost their format: whole minutes, as fractions of a day."""
    minutes = {stop: time * 24 * 60 for stop, time in service.items() if type(time) is float}
    are_whole = all(abs(count - round(count)) < 1e-3 for count in minutes.values())
    is_long = any(round(time, 3) != time for time in service.values() if type(time) is float)
    if len(minutes) < len(service) or not are_whole or not is_long or max(service.values()) > 0.25:
        return service
    reading.note("read the service times as fractions of a day")
    return {stop: timedelta(minutes=round(count)) for stop, count in minutes.items()}


def _from_milliseconds(service: dict[Hashable, Any], reading: Reading) -> dict[Hashable, Any]:
    """pandas writes its durations in the same unit as its dates."""
    if not service or any(isinstance(time, timedelta) or time % 1000 for time in service.values()):
        return service
    reading.note("read the service times as milliseconds")
    return {stop: as_duration(time / 1000, "seconds") for stop, time in service.items()}


def _note_doubtful_service(
    service: dict[Hashable, Any], has_clock: bool, unit: str | None, reading: Reading
) -> None:
    """People who type clock times mean minutes by 10, and some mean as much by 10:00."""
    for stop, time in service.items():
        if isinstance(time, timedelta) and time >= _LONG_SERVICE:
            hours = time / timedelta(hours=1)
            reading.note(
                f"{quoted(stop)} takes {hours:g} hours (for minutes, write 10 min or 0:10)"
            )
            return
        if not isinstance(time, timedelta) and has_clock and (unit != "minutes" or time < 1):
            reading.note(
                f"a service time such as {time:g} is in {unit or 'the unit of the travel times'} "
                "(for another unit, write 10 min, or head the column 'service (min)')"
            )
            return
