"""What a table with a row a stop asks for, whatever else it holds."""

from collections.abc import Hashable, Iterable, Mapping
from itertools import chain
from typing import Any, NamedTuple, TypeAlias

from atsp._model.messages import option
from atsp._tables.cells.labels import label_text
from atsp._tables.cells.numbers import is_number, is_yes
from atsp._tables.cells.rows import Row
from atsp._tables.cells.surroundings import account_for
from atsp._tables.reading import Reading, listed, quoted
from atsp._tables.stops.columns import Chosen, Column, choose_columns, headed_columns, is_blank_name
from atsp._tables.stops.day import choose_day_columns, day_columns, day_keywords
from atsp._tables.stops.keywords import Stops, rule_keywords
from atsp._tables.stops.names import Names
from atsp._tables.vocabulary.rules import (
    Role,
    constraint_of,
    end_named,
    heading_of,
    heads_slot,
    is_rule,
)
from atsp._tables.vocabulary.words import IDS, NAMES, words_of

Ends: TypeAlias = tuple[Hashable | None, Hashable | None]


class SheetRules(NamedTuple):
    """The arguments of `Rules` that are not empty, the marked ends, and the stops' other names."""

    keywords: dict[str, Any]
    ends: Ends
    aliases: dict[str, Hashable]


def read_stop_table(
    header: Row, stops: Stops, used: Iterable[int], names: Names, unit: str | None, reading: Reading
) -> SheetRules:
    """`used` are the columns of names and coordinates, and `unit` is that of the travel times."""
    spare = sorted(set(range(header.width)).difference(used))
    ends, taken = marked_ends(header, stops, spare, reading)
    unmarked = {*spare} - taken
    aliases = _aliases(header, stops, sorted(unmarked), names, taken)
    # Whoever drives a route needs the order's number and the customer's name.
    shown = unmarked & taken if reading.plans_fleet or reading.is_rule_sheet else set()
    offered = [
        one
        for one in day_columns(header, reading.is_rule_sheet)
        if one.column.at in {*spare} - taken
    ]
    of_the_day = choose_day_columns(offered, stops, names)
    free = {*spare} - taken - {one.column.at for one in of_the_day}
    headed = [column for column in headed_columns(header) if column.at in free]
    if not reading.plans_fleet:
        slots = _leave_out_slots(headed, stops, reading)
        taken, shown = taken | slots, shown | slots
    # Any other heading for a window has the first claim.
    headed = sorted((c for c in headed if c.at not in taken), key=lambda c: heads_slot(c.name))
    columns, passed = choose_columns(headed, stops, names, is_wary=not reading.is_rule_sheet)
    if not reading.is_rule_sheet:
        if not reading.plans_fleet and _is_for_fleet(passed, stops, reading):
            passed += [column for role in list(columns) for column in columns.pop(role)]
            of_the_day = []
        _withdraw_vague_group(columns, reading)
    applied = [*chain(*columns.values()), *(one.column for one in of_the_day)]
    applied.sort(key=lambda column: column.at)
    if applied and not reading.is_rule_sheet:
        reading.note(f"took rules from the column {listed(c.name for c in applied)}")
    for column in (column for column in passed if column.heading.role is Role.PRIORITY):
        message = (
            f"{quoted(column.name)} is not applied, as it could mean order or importance: "
            "for order use a column 'after' or 'before', and for importance a column 'penalty'"
        )
        if reading.is_rule_sheet and not applied:
            raise ValueError(message)
        reading.leave_out(column.name, message)
        taken.add(column.at)
    taken |= {column.at for column in applied} | set(range(header.width)).difference(spare)
    unapplied = {column.name for column in (*passed, *(one.column for one in offered))}
    reading.own_columns = _own_columns(header, stops, sorted({*spare} - taken | shown))
    account_for(header, [*stops.values()], taken, reading, lambda n: n in unapplied or is_rule(n))
    keywords = rule_keywords(columns, stops, names, unit, reading)
    keywords |= day_keywords(of_the_day, stops, names, reading)
    if names.lagged:
        reading.leave_out("lags", f"the lag in {listed(names.lagged)} is not applied")
    return SheetRules(keywords, ends, aliases)


def _leave_out_slots(headed: list[Column], stops: Stops, reading: Reading) -> set[int]:
    """Files with these columns have always given a tour, and as windows they could rule it out."""
    slots = [column for column in headed if heads_slot(column.name) and column.filled(stops)]
    if slots:
        names = listed(column.name for column in slots)
        note = f"the windows in {names} are not applied; head them 'earliest' and 'latest'"
        reading.leave_out("time windows", note)
    return {column.at for column in slots}


def _aliases(
    header: Row, stops: Stops, spare: Iterable[int], names: Names, taken: set[int]
) -> dict[str, Hashable]:
    """Rules may name by id the stops that go by name. Adds to `names` and `taken`."""
    aliases: dict[str, Hashable] = {}
    for at in spare:
        heading = heading_of(header[at])
        cells = {label_text(row[at]): stop for stop, row in stops.items() if row[at] != ""}
        is_named = heading.role is Role.STOP if heading else words_of(header[at]) & (IDS | NAMES)
        if is_named and len(cells) == len(stops):
            taken.add(at)
            for name, stop in cells.items():
                if not names.knows(name):
                    names.add(name, aliases.setdefault(name, stop))
    return aliases


def _own_columns(header: Row, stops: Stops, spare: Iterable[int]) -> dict[str, dict[str, str]]:
    named = {label_text(header[at]): at for at in spare if header[at] != ""}
    columns = {
        name: {str(stop): label_text(row[at]) for stop, row in stops.items() if row[at] != ""}
        for name, at in named.items()
    }
    return {name: cells for name, cells in columns.items() if cells}


def _is_for_fleet(passed: list[Column], stops: Stops, reading: Reading) -> bool:
    """What a fleet can keep, one vehicle seldom can. A yes or no names no vehicle."""
    crews = (c for c in passed if constraint_of(c.name) == "vehicles")
    named = ({row[c.at] for _, row in c.filled(stops)} for c in crews)
    return reading.has_fleet or any(
        len(cells) > 1 and None in map(is_yes, cells) for cells in named
    )


def _withdraw_vague_group(columns: Chosen, reading: Reading) -> None:
    """Among places that have no other rule, a group is more often a region or a kind."""
    if list(columns) == [Role.GROUP] and columns[Role.GROUP][0].heading.is_vague:
        (column,) = columns.pop(Role.GROUP)
        reading.note(f"to visit one stop of each {quoted(column.name)}, head that column 'one_of'")


def marked_ends(
    header: Row, stops: Mapping[Hashable, Row], spare: Iterable[int], reading: Reading
) -> tuple[Ends, set[int]]:
    """The start and the end, and the columns that speak of them."""
    marked: tuple[dict[Hashable, int], ...] = {}, {}
    used = set()
    for at in spare:
        heading, side = heading_of(header[at]), end_named(header[at])
        is_for_marks = heading is not None and heading.role is Role.DEPOT
        cells = {stop: row[at] for stop, row in stops.items() if not is_blank_name(row[at])}
        are_flags = side is not None and None not in map(is_yes, cells.values())
        # Under "start", 0 and 1 are times.
        if are_flags and (is_for_marks or not all(map(is_number, cells.values()))):
            sides = {stop: side for stop, cell in cells.items() if is_yes(cell)}
        elif not is_for_marks:
            continue
        else:
            sides = {stop: end_named(cell) for stop, cell in cells.items()}
        for stop, its_side in sides.items():
            if its_side is not None:
                marked[its_side][stop] = at
        used |= {at} if are_flags or set(sides.values()) - {None} else set()
    ends: list[Hashable | None] = []
    for word, found in zip(("start", "end"), marked, strict=True):
        names, stop = listed({header[at]: None for at in found.values()}), listed(found)
        if len(found) > 1 and reading.plans_fleet and word == "start":
            reading.depots = tuple(found)
        elif len(found) > 1:
            note = f"{names} marks {stop}, but a tour has one {word}; name it with " + option(word)
            reading.leave_out(f"several {word}s", note)
        elif found:
            reading.note(f"took {stop} as the {word}, as {names} marks it")
        ends.append(next(iter(found)) if len(found) == 1 else None)
    return (ends[0], None if ends[1] == ends[0] else ends[1]), used
