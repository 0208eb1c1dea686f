"""What a table with a row a vehicle says of each."""

import re
from collections.abc import Hashable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from atsp._tables.cells.labels import label_text
from atsp._tables.cells.numbers import is_infinite, is_yes
from atsp._tables.cells.rows import Cell, Row
from atsp._tables.cells.surroundings import account_for
from atsp._tables.cells.units import plain_number
from atsp._tables.reading import Reading, listed, quoted
from atsp._tables.stops.day import skills_by_row
from atsp._tables.stops.names import Names
from atsp._tables.stops.times import is_blank
from atsp._tables.vehicles.hours import breaks_in, durations_in, shifts_in
from atsp._tables.vehicles.layout import Sheet, VehicleColumn, sheet_of
from atsp._tables.vehicles.prices import (
    Measures,
    amount_in,
    paces_in,
    ranges_in,
    rates_in,
    wages_in,
)
from atsp._tables.vocabulary.day import split_off_unit
from atsp._tables.vocabulary.vehicles import Trait, asks_of_a_vehicle

_NO_LIMIT = re.compile("unlimited|any|no limit|as needed|unbegrenzt|illimit.|ilimitad[oa]")


class VehicleRow(NamedTuple):
    # The arguments of `Vehicle`, but for its capacity and its matrices.
    keywords: dict[str, Any]
    # By the unit or word in each heading.
    capacities: dict[str, float]
    # The factors on the costs, and on the travel times.
    rate: Fraction
    pace: Fraction
    # The columns that mean nothing to us.
    columns: dict[str, str]
    # As a message calls it.
    place: str


def read_vehicle_table(
    rows: Sequence[Row], places: Names, costs: Measures, reading: Reading
) -> list[VehicleRow]:
    sheet, has_names = sheet_of(rows, places, reading)
    rates, paces = rates_in(sheet, costs), paces_in(sheet, costs)
    if rates and (unpriced := [row.name for name, row in sheet.rows.items() if name not in rates]):
        raise ValueError(f"{unpriced[0]} has no cost by distance; give one to all, or to none")
    ranges = ranges_in(sheet, costs)
    by_keyword: dict[str, dict[Hashable, Any]] = {
        "name": {name: name for name in sheet.rows if has_names},
        "count": _counts(sheet),
        "start": sheet.read(sheet.find(Trait.START), lambda cell, _: places.find(cell)),
        "end": sheet.read(sheet.find(Trait.END), lambda cell, _: places.find(cell)),
        "path": {
            n: True for n, yes in sheet.read(sheet.find(Trait.RETURNS), _yes).items() if not yes
        },
        "skills": _skills(sheet),
        "shift": shifts_in(sheet, costs.unit),
        "breaks": breaks_in(sheet, costs.unit),
        "max_duration": durations_in(sheet, sheet.find(Trait.MAX_DURATION)),
        "max_cost": {
            name: plain_number(most * rates.get(name, 1)) for name, most in ranges.items()
        },
        "min_stops": sheet.read(sheet.find(Trait.MIN_STOPS), _whole),
        "max_stops": sheet.read(sheet.find(Trait.MAX_STOPS), _whole),
        "fixed_cost": sheet.read(sheet.find(Trait.FIXED_COST), _number),
        "time_cost": wages_in(sheet, costs),
    }
    capacities = _capacities(sheet)
    own = _account(sheet)
    return [
        VehicleRow(
            {keyword: some[name] for keyword, some in by_keyword.items() if name in some},
            {kind: some[name] for kind, some in capacities.items() if name in some},
            rates.get(name, Fraction(1)),
            paces.get(name, Fraction(1)),
            {heading: label_text(row[at]) for heading, at in own.items() if row[at] != ""},
            row.name,
        )
        for name, row in sheet.rows.items()
    ]


def _number(cell: Cell, decimal: str) -> float:
    return plain_number(amount_in(cell, decimal))


def _whole(cell: Cell, decimal: str) -> int:
    if (amount := amount_in(cell, decimal)).denominator != 1:
        raise ValueError("not a whole number")
    return int(amount)


def _yes(cell: Cell, _: str) -> bool:
    if (answer := is_yes(cell)) is None:
        raise ValueError("not yes or no")
    return answer


def _is_unlimited(cell: Cell) -> bool:
    return is_infinite(cell) or _NO_LIMIT.fullmatch(str(cell).lower()) is not None


def _without_unlimited(sheet: Sheet, one: VehicleColumn) -> Sheet:
    rows = {name: row for name, row in sheet.rows.items() if not _is_unlimited(row[one.column.at])}
    return sheet._replace(rows=rows)


def _counts(sheet: Sheet) -> dict[Hashable, int | None]:
    counts: dict[Hashable, int | None] = {}
    if one := sheet.find(Trait.COUNT):
        limited = _without_unlimited(sheet, one)
        counts = dict.fromkeys(sheet.rows.keys() - limited.rows.keys())
        counts |= limited.read(one, _whole)
    is_there = sheet.read(sheet.find(Trait.AVAILABLE), _yes)
    return counts | {name: 0 for name, yes in is_there.items() if not yes}


def _skills(sheet: Sheet) -> dict[Hashable, list[str]]:
    """With such a column, a blank means none."""
    if not (one := sheet.find(Trait.SKILLS)):
        return {}
    sheet.used.add(one.column.at)
    return {name: [] for name in sheet.rows} | skills_by_row(one.column, sheet.rows)


def _capacities(sheet: Sheet) -> dict[str, dict[Hashable, float]]:
    capacities: dict[str, dict[Hashable, float]] = {}
    for one in (one for one in sheet.columns if one.heading.trait is Trait.CAPACITY):
        units = {split_off_unit(row[one.column.at])[1] for row in sheet.rows.values()} - {""}
        if len(units) > 1:
            raise ValueError(f"{quoted(one.column.name)} has {listed(sorted(units))}; use one unit")
        if (kind := min(units, default=one.heading.unit)) not in capacities:
            capacities[kind] = _without_unlimited(sheet, one).read(
                one, lambda cell, decimal: _number(split_off_unit(cell)[0], decimal)
            )
            if blank := [row.name for row in sheet.rows.values() if is_blank(row[one.column.at])]:
                sheet.reading.note(f"{quoted(one.column.name)} sets no limit on {blank[0]}")
    return capacities


def _account(sheet: Sheet) -> dict[str, int]:
    """Enters the columns that were not read, and returns them by heading."""
    header = sheet.header
    account_for(header, [*sheet.rows.values()], sheet.used, sheet.reading, asks_of_a_vehicle)
    spare = (at for at in range(header.width) if at not in sheet.used and header[at] != "")
    return {label_text(header[at]): at for at in spare}
