"""Finds the header of a table of vehicles, its rows and its columns."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple, TypeVar

from atsp._tables.cells.labels import as_labels, label_text
from atsp._tables.cells.numbers import is_word, is_yes
from atsp._tables.cells.rows import SHEET_ROW, Cell, Row
from atsp._tables.cells.surroundings import note_skipped, unnamed_column
from atsp._tables.cells.table import Columns, Table, too_long
from atsp._tables.reading import Reading
from atsp._tables.stops.columns import Column, blaming
from atsp._tables.stops.layout import likely_headers
from atsp._tables.stops.names import Names
from atsp._tables.stops.times import is_blank, is_clock, is_duration, is_moment, spans_in
from atsp._tables.vocabulary.axes import axis_of
from atsp._tables.vocabulary.day import heads_jobs, heads_places, is_load_unit
from atsp._tables.vocabulary.rules import Heading, Role
from atsp._tables.vocabulary.vehicles import (
    Trait,
    VehicleHeading,
    is_title_of_vehicles,
    names_a_vehicle,
    says_capacity,
    vehicle_heading_of,
)
from atsp._tables.vocabulary.words import is_total, time_unit

_NAMES = (Trait.NAME, Trait.TYPE)
_OF_WORDS = (*_NAMES, Trait.START, Trait.END, Trait.SKILLS, Trait.AVAILABLE, Trait.RETURNS)
_OTHER_UNITS = ("km", "mi", "km/h", "hh:mm", "$", "\u20ac", "\u00a3", "eur", "usd", "gbp")
# In a name, where no row has more than that to compare with.
_MOST_WORDS = 3
_AS_TIME = {Trait.START: Trait.SHIFT_START, Trait.END: Trait.SHIFT_END}
_Value = TypeVar("_Value")


class VehicleColumn(NamedTuple):
    column: Column
    heading: VehicleHeading


class Sheet(NamedTuple):
    """A table of vehicles. Its rows go by their names, or else by their positions."""

    header: Row
    rows: dict[Hashable, Row]
    # Those that hold something.
    columns: list[VehicleColumn]
    reading: Reading
    # The columns that have been read.
    used: set[int]

    def find(self, trait: Trait, turn: str = "") -> VehicleColumn | None:
        found = (
            one for one in self.columns if (one.heading.trait, one.heading.turn) == (trait, turn)
        )
        return next(found, None)

    def read(
        self, one: VehicleColumn | None, value_of: Callable[[Cell, str], _Value]
    ) -> dict[Hashable, _Value]:
        """`value_of` takes each cell that is filled, and the column's decimal mark."""
        if one is None:
            return {}
        self.used.add(one.column.at)
        values, decimal = {}, one.column.decimal_mark(self.rows, self.reading)
        for vehicle, row in one.column.filled(self.rows):
            with blaming(row, one.column):
                values[vehicle] = value_of(row[one.column.at], decimal)
        return values


def header_score(rows: Sequence[Row]) -> int:
    """How many headers are known, in the likeliest row."""
    return max(map(_score, likely_headers(rows)), default=0)


def _score(row: Row) -> int:
    headings = filter(None, map(vehicle_heading_of, row.cells()))
    return len({heading for heading in headings if heading.trait is not Trait.UNAPPLIED})


def _header_of(rows: Sequence[Row]) -> Row | None:
    """Of two that are alike, a title is the narrower."""
    header = max(likely_headers(rows), key=lambda row: (_score(row), row.width), default=None)
    return header if header and _score(header) else None


def lists_vehicles(table: Table) -> bool:
    """Whether a workbook's sheet does, by its name or else by its header."""
    if (header := _header_of(table.rows)) is None:
        return False
    cells = [cell for cell in header.cells() if cell != ""]
    # A matrix for trucks has its stops for a header.
    is_known = 3 * _score(header) >= len(cells) and all(map(is_word, cells))
    if is_title_of_vehicles(table.name):
        return is_known or _score(header) > 1
    has_stops = any(axis_of(c)[0] or heads_places(c) or heads_jobs(c, True) for c in cells)
    return (
        is_known and not has_stops and (names_a_vehicle(cells[0]) or any(map(says_capacity, cells)))
    )


def sheet_of(rows: Sequence[Row], places: Names, reading: Reading) -> tuple[Sheet, bool]:
    """And whether its vehicles have names."""
    if isinstance(rows, Columns):
        raise too_long()
    rows = [row for row in rows if row.width]
    if (header := _header_of(rows)) is None:
        raise ValueError(
            "found no header; a table of vehicles begins with one, such as "
            "vehicle,capacity,start,shift_start,shift_end,fixed_cost"
        )
    titles, below = rows[: rows.index(header)], rows[rows.index(header) + 1 :]
    below = [row for row in below if list(row.cells()) != list(header.cells())]
    if below and (units := _units_in(below[0])):
        header, below = (
            header.changed({at: f"{header[at]} ({units[at]})" for at in units}),
            below[1:],
        )
    headed = _headed(header)
    body, remarks = _sorted_out(header, below)
    if not body:
        raise ValueError(f"no vehicle follows the header on {header.name}")
    # A title such as "Vehicles" asks for nothing.
    note_skipped([*titles, *remarks], skipped := reading.attempt())
    reading.notes += skipped.notes
    naming = _name_column(headed, body)
    names = range(len(body)) if naming is None else _names(naming, body)
    vehicles: dict[Hashable, Row] = dict(zip(names, body, strict=True))
    filled = [_by_content(one, vehicles, places) for one in headed if one.column.filled(vehicles)]
    used = set() if naming is None else {naming.column.at}
    return Sheet(header, vehicles, filled, reading, used), naming is not None


def _units_in(row: Row) -> dict[int, str]:
    """Empty unless it is a row of units."""
    units = {
        at: str(c).strip("()[]").lower() for at, c in enumerate(row.cells()) if not is_blank(c)
    }
    are_units = all(time_unit(u) or is_load_unit(u) or u in _OTHER_UNITS for u in units.values())
    return units if are_units and 0 not in units else {}


def _headed(header: Row) -> list[VehicleColumn]:
    found = []
    for at, cell in enumerate(header.cells()):
        if heading := vehicle_heading_of(cell):
            role = Role.NAMING if heading.trait in _OF_WORDS else Role.MEASURING
            column = Column(at, label_text(cell), Heading(role, heading.unit or None))
            found.append(VehicleColumn(column, heading))
    return found


def _sorted_out(header: Row, below: Sequence[Row]) -> tuple[list[Row], list[Row]]:
    """The vehicles, and the remarks: lone cells with more words than any vehicle's first."""
    filled = {row: [cell for cell in row.cells() if not is_blank(cell)] for row in below}
    lengths = [len(str(cells[0]).split()) for cells in filled.values() if len(cells) > 1]
    longest = max(lengths, default=_MOST_WORDS)
    body, remarks = [], []
    for row, cells in filled.items():
        is_prose = len(cells) == 1 and len(str(cells[0]).split()) > longest
        if not cells or is_total(cells[0]) or is_prose:
            remarks.append(row)
        elif row.width > header.span and row.noun != SHEET_ROW:
            raise unnamed_column(row, row.width - 1)
        else:
            body.append(row)
    return body, remarks


def _name_column(headed: Sequence[VehicleColumn], body: Sequence[Row]) -> VehicleColumn | None:
    """The first that tells them apart."""
    offered = [one for trait in _NAMES for one in headed if one.heading.trait is trait]
    for one in offered:
        names = {label_text(row[one.column.at]) for row in body}
        if len(names - {""}) == len(body):
            return one
    return None


def _names(one: VehicleColumn, body: Sequence[Row]) -> list[Hashable]:
    return as_labels([label_text(row[one.column.at]) for row in body])


def _by_content(one: VehicleColumn, vehicles: dict[Hashable, Row], places: Names) -> VehicleColumn:
    """A header such as "start" may stand over places or times, and "break" over durations."""
    trait, cells = one.heading.trait, [r[one.column.at] for _, r in one.column.filled(vehicles)]
    is_bare = one.column.name.lower() in ("start", "end", "finish", "from", "to")
    if trait in _AS_TIME and not all(map(places.knows, cells)):
        if any(map(is_clock, cells)) or (is_bare and all(map(is_moment, cells))):
            trait = _AS_TIME[trait]
    elif trait is Trait.AVAILABLE and any(map(spans_in, cells)):
        trait = Trait.SHIFT
    elif trait is Trait.AVAILABLE and None in map(is_yes, cells):
        trait = Trait.UNAPPLIED if any(map(is_word, cells)) else Trait.COUNT
    elif trait is Trait.SHIFT and not any(map(spans_in, cells)):
        trait = Trait.UNAPPLIED
    elif trait is Trait.BREAK and not any(map(spans_in, cells)):
        trait = Trait.BREAK_DURATION if all(map(is_duration, cells)) else Trait.UNAPPLIED
    return one._replace(heading=one.heading._replace(trait=trait))
