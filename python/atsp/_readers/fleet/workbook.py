"""One workbook with sheets of costs, of stops and of vehicles."""

from dataclasses import replace
from typing import Any

import numpy as np

from atsp._model.instance import Instance
from atsp._model.messages import message_of
from atsp._readers.fleet.table import with_table
from atsp._readers.options import with_options
from atsp._readers.sheet import rules_in
from atsp._rules.rules import Rules
from atsp._tables.cells.labels import label_key
from atsp._tables.cells.marks import with_marks_masked
from atsp._tables.cells.numbers import is_word
from atsp._tables.cells.rows import Row
from atsp._tables.cells.surroundings import SAMPLE_CELLS
from atsp._tables.cells.table import SAMPLE_ROWS, Table, column_of
from atsp._tables.meaning import account_for_sheets, sheets_of_costs
from atsp._tables.places.columns import find_axes
from atsp._tables.reading import Reading, listed, quoted
from atsp._tables.stops.columns import headed_columns
from atsp._tables.stops.day import day_columns
from atsp._tables.stops.layout import header_score, likely_headers
from atsp._tables.stops.times import is_clock
from atsp._tables.vehicles.layout import lists_vehicles
from atsp._tables.vocabulary.arcs import named_ends
from atsp._tables.vocabulary.rules import Role
from atsp._tables.vocabulary.words import TIMES, unit_in_title, words_of


def lists_stops(table: Table) -> bool:
    """Whether it has columns of rules, or one that marks the depot."""
    headers = [row for row in likely_headers(table.rows) if row.width > 1]
    if any(_heads_arcs(row, table) or _heads_matrix(row, table) for row in headers):
        return False
    roles = {column.heading.role for row in headers for column in headed_columns(row) if column.at}
    has_loads = any(day_columns(row, True) for row in headers)
    return has_loads or Role.DEPOT in roles or header_score(table.rows, rules_only=True) > 0


def _heads_matrix(header: Row, table: Table) -> bool:
    """Its stops may have any names, such as Depot, but they stand down its side too."""
    names = {label_key(cell) for cell in header.cells(SAMPLE_CELLS) if is_word(cell)}
    below = [row for row in table.rows[:SAMPLE_ROWS] if row.number > header.number]
    firsts = (next((c for c in row.cells(SAMPLE_CELLS) if c != ""), "") for row in below)
    return len(shared := names.intersection(map(label_key, firsts))) > 1 and 2 * len(shared) > len(
        names
    )


def _heads_arcs(header: Row, table: Table) -> bool:
    """A list of arcs has "from" and "to" too, but the same names under both."""
    if not (ends := named_ends(header.cells())):
        return False
    origins, destinations = ({*column_of(table.rows, at)} - {"", header[at]} for at in ends)
    shared = [name for name in origins & destinations if not is_clock(name)]
    return 2 * len(shared) >= max(len(origins), len(destinations), 1)


def read_workbook(tables: list[Table], reading: Reading) -> Instance:
    fleets = [table for table in tables if lists_vehicles(table)]
    if len(fleets) > 1:
        raise ValueError(
            f"the sheets {listed(t.name for t in fleets)} each list vehicles; join them"
        )
    others = _without(tables, fleets)
    sheets = [table for table in others if lists_stops(table)]
    rivals = _without(others, [table for table in sheets if not _has_places(table)])
    found, _ = sheets_of_costs([t._replace(reading=t.reading.copy()) for t in rivals or others])
    costs, instance = _chosen(found, reading)
    reading.note(f"read the costs in the sheet {quoted(costs.name)}")
    reading.adopt(costs.reading)
    reading.has_times_as_costs = _holds_times(costs)
    instance = with_options(replace(instance, _unit=instance._unit or _unit_of(costs)), reading)
    used = {costs.name, *(table.name for table in (*sheets, *fleets))}
    timed = [(table, times) for table, times in found if _holds_times(table)]
    if timed and not reading.has_times_as_costs:
        instance = _with_times(instance, *timed[0], reading)
        used.add(timed[0][0].name)
    for table in (table for table in sheets if table.name != costs.name):
        try:
            instance = _with_stops(instance, table, reading)
        except ValueError as error:
            raise ValueError(_source(table) + message_of(error)) from None
    account_for_sheets([table for table in tables if table.name not in used], reading)
    for table in fleets:
        instance = with_table(instance, table.rows, table.reading, reading, _source(table))
    return instance


def _without(tables: list[Table], some: list[Table]) -> list[Table]:
    return [table for table in tables if all(table is not other for other in some)]


def _source(table: Table) -> str:
    return f"sheet {quoted(table.name)}: "


def _has_places(table: Table) -> bool:
    rows = [row for row in table.rows if row.width]
    return any(find_axes(row, rows[at + 1 :]) for at, row in enumerate(likely_headers(rows)))


def _unit_of(table: Table) -> str | None:
    return table.reading.unit or unit_in_title(table.name)


def _holds_times(table: Table) -> bool:
    return bool(_unit_of(table) or words_of(table.name) & TIMES)


def _chosen(found: list[tuple[Table, Instance]], reading: Reading) -> tuple[Table, Instance]:
    """Of several sheets of costs, `metric` chooses by name. Times are the default."""
    if len(found) == 1:
        return found[0]
    timed = [table.name for table, _ in found if _holds_times(table)]
    names = [str(table.name) for table, _ in found]
    return found[reading.choose_metric(names, timed[0] if len(timed) == 1 else None)]


def _with_times(instance: Instance, table: Table, times: Instance, reading: Reading) -> Instance:
    """Travel times beside the distances that were chosen."""
    labels = instance.labels or range(len(instance.costs))
    positions = {label: at for at, label in enumerate(times.labels or range(len(times.costs)))}
    if positions.keys() != set(labels):
        raise ValueError(_source(table) + "the travel times are not for the stops of the costs")
    order = [positions[label] for label in labels]
    matrix = with_marks_masked(times, table.reading).costs[np.ix_(order, order)]
    reading.include(table.reading, _source(table))
    reading.note(f"read the travel times in the sheet {quoted(table.name)}")
    keywords = {"times": matrix.T if reading.transpose else matrix, "unit": _unit_of(table)}
    return _with_keywords(instance, keywords)


def _with_stops(instance: Instance, table: Table, reading: Reading) -> Instance:
    own = table.reading.copy(is_rule_sheet=True)
    unit = instance._unit or (instance.rules or Rules()).unit
    costs = replace(instance, notes=reading.notes)
    keywords, ends = rules_in(table._replace(reading=own), costs, unit, found := Reading())
    reading.note(f"read the rules in the sheet {quoted(table.name)}")
    reading.include(found, _source(table))
    labels = list(instance.labels or range(len(instance.costs)))
    start, end = (
        node if stop is None else labels.index(stop)
        for stop, node in zip(ends, (instance._start, instance._end), strict=True)
    )
    return replace(_with_keywords(instance, keywords), _start=start, _end=end)


def _with_keywords(instance: Instance, added: dict[str, Any]) -> Instance:
    own = (instance.rules or Rules())._keywords()
    of_stops = own.keys() - {"unit", "times"}
    if twice := sorted(of_stops if "at" in {*own, *added} else of_stops & added.keys()):
        raise ValueError(f"another sheet gives {listed(twice)}; put those with these rules")
    return replace(instance, rules=Rules(**own | added) or None)
