"""Chooses the columns that are applied, by their headers and what they hold."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import chain
from typing import NamedTuple

from atsp._model.messages import message_of
from atsp._tables.cells.labels import label_text
from atsp._tables.cells.numbers import decimal_mark, is_number
from atsp._tables.cells.rows import Cell, Row
from atsp._tables.reading import Reading, quoted
from atsp._tables.stops.names import Names
from atsp._tables.stops.times import is_blank, is_clock, is_date, is_duration, is_moment, spans_in
from atsp._tables.vocabulary.rules import WINDOW_ROLES, Heading, Role, constraint_of, heading_of

# A stop may have several columns of these, and one of any other.
_REPEATABLE = (Role.AFTER, Role.BEFORE, Role.ADJACENT)
_AS_TIME = {Role.AFTER: Role.EARLIEST, Role.BEFORE: Role.LATEST}
NO_RULES = (Role.STOP, Role.DEPOT)
_ENDS = (Role.EARLIEST, Role.LATEST)
_BLANK_NAMES = ("", "-", "--", "\u2013", "\u2014", "n/a", "none", "null", "nan", "[]")


class Column(NamedTuple):
    at: int
    name: str
    heading: Heading

    def filled(self, stops: Mapping[Hashable, Row]) -> list[tuple[Hashable, Row]]:
        """A mark such as "x" or "NA" is no time, but it may name a stop or a group."""
        if self.heading.role in (Role.STOP, Role.GROUP, Role.THEN, Role.NAMING, *_REPEATABLE):
            return [pair for pair in stops.items() if not is_blank_name(pair[1][self.at])]
        return [pair for pair in stops.items() if not is_blank(pair[1][self.at])]

    def decimal_mark(self, stops: Mapping[Hashable, Row], reading: Reading) -> str:
        return decimal_mark((row[self.at] for row in stops.values()), reading)

    def as_role(self, role: Role) -> Column:
        return self._replace(heading=self.heading._replace(role=role))


Chosen = dict[Role, list[Column]]


def is_blank_name(cell: Cell) -> bool:
    return str(cell).lower() in _BLANK_NAMES


@contextmanager
def blaming(row: Row, column: Column) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        place = f"{row.place(column.at)} ({column.name})"
        raise ValueError(f"{place} is {quoted(row[column.at])}: " + message_of(error)) from None


def headed_columns(header: Row) -> list[Column]:
    headings = ((at, cell, heading_of(cell)) for at, cell in enumerate(header.cells()))
    return [Column(at, label_text(cell), heading) for at, cell, heading in headings if heading]


def choose_columns(
    headed: Sequence[Column], stops: Mapping[Hashable, Row], names: Names, is_wary: bool = False
) -> tuple[Chosen, list[Column]]:
    """Those to apply, and those to pass over. If `is_wary`, every header counts as vague."""
    chosen: Chosen = {}
    passed = []
    for column in sorted(headed, key=lambda column: column.heading.is_vague):
        cells = [row[column.at] for _, row in column.filled(stops)]
        if column.heading.role in NO_RULES or not cells:
            continue
        column = column.as_role(_role_by_content(column, cells, names))
        role = column.heading.role
        is_doubtful = is_wary or column.heading.is_vague
        firsts = {c.heading.role for c in chain(*chosen.values()) if not c.heading.is_second}
        rivals = {role, *(_ENDS if role is Role.WINDOW else [Role.WINDOW] * (role in _ENDS))}
        # A second window may repeat the headers of the first, which pandas then numbers.
        is_twin = any(column.name.removesuffix(".1") == c.name for c in chosen.get(role, ()))
        is_second = column.heading.is_second or (is_twin and role in WINDOW_ROLES)
        is_taken = firsts & rivals and role not in _REPEATABLE and not is_second
        fits = _test_of(role, names)
        if fits is None or is_taken or (is_doubtful and not any(map(fits, cells))):
            passed.append(column)
        else:
            chosen.setdefault(role, []).append(column)
    return chosen, sorted(passed, key=lambda column: column.at)


def _role_by_content(column: Column, cells: Sequence[Cell], names: Names) -> Role:
    """A header such as "before" may stand over times, and "open" over whole windows."""
    role = column.heading.role
    # "van" is a vehicle, or Dutch for "from".
    if constraint_of(column.name) == "vehicles" and not any(map(is_clock, cells)):
        return Role.UNAPPLIED
    if role in _AS_TIME and all(is_clock(cell) and not names.knows(cell) for cell in cells):
        return _AS_TIME[role]
    if role in _ENDS and not any(map(is_moment, cells)) and any(map(spans_in, cells)):
        return Role.WINDOW
    return role


def _test_of(role: Role, names: Names) -> Callable[[Cell], object] | None:
    """Whether a cell is of the kind that the role needs."""

    def names_a_stop(cell: Cell) -> bool:
        return not names.are_all or any(map(names.knows, names.split(cell)))

    tests: dict[Role, Callable[[Cell], object]] = {
        **dict.fromkeys(_ENDS, lambda cell: is_moment(cell) and not is_date(cell)),
        Role.WINDOW: spans_in,
        Role.SERVICE: is_duration,
        **dict.fromkeys((Role.THEN, *_REPEATABLE), names_a_stop),
        Role.PENALTY: is_number,
        Role.GROUP: lambda _: True,
    }
    return tests.get(role)
