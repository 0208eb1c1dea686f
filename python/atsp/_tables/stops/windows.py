"""The columns of times to windows. All of a table's cells together settle how each is read."""

import re
from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from atsp._model.time.stated import PAST_MIDNIGHT
from atsp._model.time.text import parse_duration
from atsp._tables.cells.numbers import decimal_mark, is_number
from atsp._tables.cells.rows import Cell, Row
from atsp._tables.reading import Reading, quoted
from atsp._tables.stops.columns import Chosen, Column, blaming
from atsp._tables.stops.numerals import respelled
from atsp._tables.stops.times import as_duration, clock_in, is_clock, is_date, measure_in, spans_in
from atsp._tables.vocabulary.rules import WINDOW_ROLES, Role

_FAR_OFF = re.compile(
    r"^(?P<future>9999[-/.]12[-/.]3[01]|(31[-/.]12|12[-/.]31)[-/.]9999|2262-04-11)"
    r"|^(?P<past>0001-01-01|1677-09-2[12]|1753-01-01)"
)
_DAY_AND_MONTH = re.compile(r"(\d\d?)[-/](\d\d?)[-/]\d")


class _End(NamedTuple):
    stop: Hashable
    # 0 for the earliest time, and 1 for the latest.
    side: int
    cell: Cell
    row: Row
    column: Column
    # Which of the stop's windows.
    turn: object


def read_windows(
    columns: Chosen, stops: Mapping[Hashable, Row], unit: str | None, reading: Reading
) -> dict[Hashable, list[tuple[Any, Any]]]:
    ends = _ends(columns, stops)
    bare = [end for end in ends if not end.column.heading.unit and not is_clock(end.cell)]
    bare = [end for end in bare if not _is_far_off(end.cell)]
    openings = [end.cell for end in bare if not end.side]
    texts = respelled([end.cell for end in bare], openings, len(bare) == len(ends), unit, reading)
    cells = [end.cell if end.column.heading.unit else texts.get(end.cell, end.cell) for end in ends]
    day_first, decimal = _is_day_first(cells), decimal_mark(cells, reading)
    turns: dict[Hashable, dict[object, list[Any]]] = defaultdict(dict)
    kinds: dict[str, _End] = {}
    for end, cell in zip(ends, cells, strict=True):
        window = turns[end.stop].setdefault(end.turn, [None, None])
        if cell == "" or _is_far_off(cell) == ("past", "future")[end.side]:
            continue
        with blaming(end.row, end.column):
            kind, value = _value(cell, end.column.heading.unit, unit, decimal, day_first)
            if kind not in kinds and kinds:
                ((other_kind, other),) = kinds.items()
                raise ValueError(
                    f"{kind}, but {other.row.name} has {other_kind}, {quoted(other.cell)}; "
                    "write all the times in one form"
                )
            kinds.setdefault(kind, end)
            window[end.side] = value
            if None not in window and window[1] < window[0]:
                advice = f"; {PAST_MIDNIGHT}" if kind == "a time of day" else ""
                raise ValueError(f"the window of {quoted(end.stop)} ends before it begins{advice}")
    spell = as_clock_text if "a time of day" in kinds else lambda value: value
    spelled = {
        stop: [(spell(first), spell(last)) for first, last in some.values()]
        for stop, some in turns.items()
    }
    return {stop: some for stop, some in spelled.items() if (None, None) not in some}


def _ends(columns: Chosen, stops: Mapping[Hashable, Row]) -> list[_End]:
    ends = []
    for side, role in enumerate(WINDOW_ROLES):
        ordered = sorted(columns.get(role, ()), key=lambda one: (one.heading.is_second, one.at))
        for turn, column in enumerate(ordered):
            for stop, row in column.filled(stops):
                if role is not Role.WINDOW:
                    ends.append(_End(stop, side, row[column.at], row, column, turn))
                    continue
                with blaming(row, column):
                    if not (spans := spans_in(row[column.at])):
                        raise ValueError("not a window such as 9:00 - 12:00, from 9:00 or by 12:00")
                for count, span in enumerate(spans):
                    given = ((at, cell) for at, cell in enumerate(span) if cell != "")
                    ends += [_End(stop, *end, row, column, (turn, count)) for end in given]
    return ends


def _is_far_off(cell: Cell) -> str | None:
    """Databases write the first or last date there is for an open end, in whatever form."""
    found = _FAR_OFF.search(cell) if isinstance(cell, str) else None
    return found and found.lastgroup


def _is_day_first(cells: Sequence[Cell]) -> bool | None:
    """Any day past the 12th tells."""
    dates = [date for cell in cells if (date := _DAY_AND_MONTH.match(str(cell)))]
    firsts, seconds = ([date.string for date in dates if int(date[at]) > 12] for at in (1, 2))
    if firsts and seconds:
        raise ValueError(
            f"{quoted(firsts[0])} has the day first, but {quoted(seconds[0])} the month; "
            "write dates as 2025-03-14"
        )
    return bool(firsts) if firsts or seconds else None


def _value(
    cell: Cell, own_unit: str | None, unit: str | None, decimal: str, day_first: bool | None
) -> tuple[str, Any]:
    """Its kind, and what compares with others of that kind."""
    clock = clock_in(cell, day_first)
    if isinstance(clock, datetime):
        return "a date and time" + " with a zone" * (clock.tzinfo is not None), clock
    if clock is not None:
        return "a time of day", clock
    if is_date(cell):
        raise ValueError("a date with no time of day")
    if isinstance(cell, str) and (duration := parse_duration(cell)) is not None:
        return "a duration", duration
    if not (is_number(cell) or str(cell).startswith("=")) or measure_in(cell, decimal)[1]:
        raise ValueError("not a time such as 9:30, 9 AM, 2025-03-14 09:30 or a number")
    amount, _ = measure_in(cell, decimal)
    if own_unit is None or own_unit == unit:
        return "a plain number", amount
    return "a duration", as_duration(amount, own_unit)


def as_clock_text(since_midnight: timedelta | None) -> str | None:
    """Text can run on past midnight, which a `time` cannot."""
    if since_midnight is None:
        return None
    hours, rest = divmod(since_midnight, timedelta(hours=1))
    return f"{hours:02}{str(rest)[1 : None if rest % timedelta(minutes=1) else 4]}"
