"""The columns of loads, shipments, lateness and skills to the arguments of `Rules`."""

import re
from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

from atsp._model.messages import phrased
from atsp._tables.cells.labels import label_text
from atsp._tables.cells.numbers import has_minus, is_number, is_word, is_yes
from atsp._tables.cells.rows import Cell, Row
from atsp._tables.reading import Reading, quoted
from atsp._tables.stops.columns import Column, blaming
from atsp._tables.stops.keywords import Stops
from atsp._tables.stops.names import Names
from atsp._tables.stops.shipments import pairs_in, shipments_of
from atsp._tables.stops.times import measure_in
from atsp._tables.vocabulary.day import Duty, day_heading_of, split_off_unit
from atsp._tables.vocabulary.rules import Heading, Role, heading_of

LOADS_ARE_IDLE = "the loads limit the tour only if the vehicle has a " + phrased(
    "capacity", "--capacity"
)
_LOADS = (Duty.DELIVERY, Duty.PICKUP)
_OF_NUMBERS = (*_LOADS, Duty.LATE_COST)
_BETWEEN_SKILLS = re.compile(r"[,;|\n]")


class DayColumn(NamedTuple):
    column: Column
    duty: Duty
    kind: str


def day_columns(header: Row, is_rule_sheet: bool) -> list[DayColumn]:
    """All that are headed so, whatever they hold."""
    found = []
    for at, cell in enumerate(header.cells()):
        if heading := day_heading_of(cell, is_rule_sheet):
            role = Role.MEASURING if heading.duty in _OF_NUMBERS else Role.NAMING
            found.append(DayColumn(Column(at, label_text(cell), Heading(role)), *heading))
    return found


def choose_day_columns(offered: Iterable[DayColumn], stops: Stops, names: Names) -> list[DayColumn]:
    """Those whose cells are all of the right kind. The others are left for the notes."""
    chosen: dict[tuple[Duty, str], DayColumn] = {}
    for one in offered:
        cells = [row[one.column.at] for _, row in one.column.filled(stops)]
        units = {unit for cell in cells if (unit := split_off_unit(cell)[1])}
        has_one_unit = one.duty not in _OF_NUMBERS or len(units) < 2
        if cells and has_one_unit and all(_fits(cell, one, names) for cell in cells):
            chosen.setdefault((one.duty, one.kind), one)
    return list(chosen.values())


def _fits(cell: Cell, one: DayColumn, names: Names) -> bool:
    if one.duty in _OF_NUMBERS:
        cell, _ = split_off_unit(cell)
        return (
            is_number(cell)
            and not has_minus(cell)
            and not re.search("[:a-df-z]", str(cell).lower())
        )
    if one.duty in (Duty.SHIP_TO, Duty.SHIP_FROM):
        # "deliver to" may also head a time.
        heading = heading_of(one.column.name)
        is_clear = (
            heading is None
            or heading.role not in (Role.EARLIEST, Role.LATEST)
            or (is_word(cell) and names.knows(cell))
        )
        return is_clear and (not names.are_all or any(map(names.knows, names.split(cell))))
    return one.duty is not Duty.FINISH_IN_WINDOW or is_yes(cell) is not None


def day_keywords(
    columns: list[DayColumn], stops: Stops, names: Names, reading: Reading
) -> dict[str, Any]:
    """Those that are not empty."""
    by_duty = {one.duty: one.column for one in columns}
    loads = [one for one in columns if one.duty in _LOADS]
    deliveries, pickups = (_amounts(loads, duty, stops, reading) for duty in _LOADS)
    if (deliveries or pickups) and not reading.is_rule_sheet:
        reading.note(LOADS_ARE_IDLE)
    if loads:
        reading.load_kind = max(one.kind for one in loads)
    keywords = {
        "shipments": shipments_of(pairs_in(by_duty, stops, names, pickups), deliveries, pickups),
        "deliveries": deliveries,
        "pickups": pickups,
        "late_cost": numbers_by_row(by_duty.get(Duty.LATE_COST), stops, reading),
        "needs": skills_by_row(by_duty.get(Duty.NEEDS), stops),
        "finish_in_window": _must_finish(by_duty.get(Duty.FINISH_IN_WINDOW), stops),
    }
    return {name: value for name, value in keywords.items() if value}


def numbers_by_row(column: Column | None, stops: Stops, reading: Reading) -> dict[Hashable, float]:
    if column is None:
        return {}
    numbers, decimal = {}, column.decimal_mark(stops, reading)
    for stop, row in column.filled(stops):
        with blaming(row, column):
            numbers[stop], _ = measure_in(split_off_unit(row[column.at])[0], decimal)
    return numbers


def _amounts(
    loads: list[DayColumn], duty: Duty, stops: Stops, reading: Reading
) -> dict[Hashable, Any]:
    """Plain numbers, unless the table has several kinds of load."""
    sides = [[one.kind for one in loads if one.duty is side] for side in _LOADS]
    has_kinds = (
        any(len(kinds) > 1 for kinds in sides) or len({one.kind for one in loads} - {""}) > 1
    )
    amounts: dict[Hashable, Any] = {}
    for one in (one for one in loads if one.duty is duty):
        for stop, number in numbers_by_row(one.column, stops, reading).items():
            if number:
                amounts[stop] = (
                    {**amounts.get(stop, {}), one.kind or "load": number} if has_kinds else number
                )
    return amounts


def skills_by_row(column: Column | None, stops: Stops) -> dict[Hashable, list[str]]:
    cells = (
        {stop: label_text(row[column.at]) for stop, row in column.filled(stops)} if column else {}
    )
    split = {stop: _BETWEEN_SKILLS.split(text.strip("[]")) for stop, text in cells.items()}
    needs = {
        stop: [part.strip(" '\"") for part in parts if part.strip(" '\"")]
        for stop, parts in split.items()
    }
    return {stop: skills for stop, skills in needs.items() if skills}


def _must_finish(column: Column | None, stops: Stops) -> bool:
    answers = {is_yes(row[column.at]) for _, row in column.filled(stops)} if column else set()
    if column and len(answers) > 1:
        raise ValueError(
            f"{quoted(column.name)} holds for all stops or for none, so give yes or no throughout"
        )
    return True in answers
