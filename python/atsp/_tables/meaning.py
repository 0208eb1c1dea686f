"""The one way to find what a table means: places, a list of arcs, or a matrix."""

from collections.abc import Sequence
from dataclasses import replace

from atsp._model.instance import Instance
from atsp._model.messages import message_of, option
from atsp._tables.cells.numbers import is_word
from atsp._tables.cells.rows import Row
from atsp._tables.cells.surroundings import SAMPLE_CELLS, holds_costs
from atsp._tables.cells.table import Table
from atsp._tables.costs.arc_list import ArcList
from atsp._tables.costs.table import arcs_in, matrix_in
from atsp._tables.places.table import PlacesError, read_places
from atsp._tables.reading import NoMatrixError, Reading, TooLargeError, listed, quoted
from atsp._tables.stops.layout import header_score
from atsp._tables.vocabulary.arcs import named_ends
from atsp._tables.vocabulary.axes import axis_of
from atsp._tables.vocabulary.rules import is_rule
from atsp._tables.vocabulary.words import heads_addresses

# A list that has no costs shows its header within these rows.
_HEADER_ROWS = 3
NO_COORDINATES = (
    "the stops need coordinates, as addresses are not looked up: geocode them, and add columns "
    "lat and lon, or give a matrix of costs"
)


def meaning_of(rows: Sequence[Row], reading: Reading) -> Instance | ArcList:
    try:
        return read_places(rows, reading) or arcs_in(rows, reading) or matrix_in(rows, reading)
    except ValueError as error:
        if isinstance(error, (PlacesError, TooLargeError)) or not (advice := _advice(rows, error)):
            raise
        raise NoMatrixError(advice) from None


def read_rows(rows: Sequence[Row], reading: Reading) -> Instance:
    found = meaning_of(rows, reading)
    return found.as_instance() if isinstance(found, ArcList) else found


def finished(instance: Instance, reading: Reading) -> Instance:
    unapplied = reading.report_unused(instance.rules is not None or bool(instance._rule_keywords))
    unit = instance._unit or reading.unit
    columns = reading.own_columns or None
    return replace(
        instance, notes=reading.notes, _unit=unit, _unapplied=unapplied, _columns=columns
    )


def _advice(rows: Sequence[Row], error: ValueError) -> str | None:
    """For a list of stops that says too little of where they are."""
    top, has_no_shape = rows[:_HEADER_ROWS], isinstance(error, NoMatrixError)
    names = [cell for row in top for cell in row.cells(SAMPLE_CELLS) if is_word(cell)]
    axes = {axis_of(name) for name in names}
    if has_no_shape and any(len(axes & {(a, ""), (b, "")}) == 1 for a, b in (("lat", "lon"), "xy")):
        return message_of(error) + "; places need a column each for lat and lon, or x and y"
    has_words = not any(map(holds_costs, rows[len(rows) // 2 :][:1]))
    has_addresses = any(map(heads_addresses, names)) and not any(named_ends(r.cells()) for r in top)
    if has_addresses and (has_no_shape or has_words):
        return f"{NO_COORDINATES} (as costs, " + message_of(error) + ")"
    if has_no_shape and has_words:
        return message_of(error) + f"; if it lists stops, {NO_COORDINATES}"
    return None


def read_tables(tables: list[Table], reading: Reading) -> Instance:
    """Of a workbook, the one sheet with costs. Places beside it are its stops, and no rival."""
    rivals, places = sheets_of_costs(tables)
    if len(rivals) > 1:
        names = listed(table.name for table, _ in rivals)
        raise ValueError(f"the sheets {names} each hold costs; choose with " + option("sheet"))
    ((chosen, instance),) = rivals
    if others := [table for table in tables if table is not chosen]:
        reading.note(f"read the sheet {quoted(chosen.name)}")
    if places:
        reading.note(option("sheet") + f" can choose the places in {listed(places)}")
    account_for_sheets(others, reading)
    reading.adopt(chosen.reading)
    return instance


def sheets_of_costs(tables: list[Table]) -> tuple[list[tuple[Table, Instance]], list[str | None]]:
    """Those that give costs, and the names of those with places. Or else the places are costs."""
    found: list[tuple[Table, Instance]] = []
    faults: list[tuple[Table, ValueError]] = []
    for table in tables:
        try:
            found.append((table, read_rows(table.rows, table.reading)))
        except ValueError as error:
            if table.name is None:
                raise
            faults.append((table, error))
    given = [pair for pair in found if not pair[0].reading.has_distances]
    for table, fault in faults:
        if not isinstance(fault, NoMatrixError) and not (given and isinstance(fault, PlacesError)):
            advice = " (or choose another with " + option("sheet") + ")" if len(tables) > 1 else ""
            raise ValueError(f"sheet {quoted(table.name)}: " + message_of(fault) + advice)
    if not found:
        table, fault = max(faults, key=lambda pair: len(pair[0].rows))
        raise ValueError(f"sheet {quoted(table.name)}: " + message_of(fault))
    return given or found, [
        table.name for table, _ in found if given and table.reading.has_distances
    ]


def account_for_sheets(unread: list[Table], reading: Reading) -> None:
    ruled = {table.name for table in unread if header_score(table.rows, rules_only=True)}
    offered = {table.name: True for table in unread if table.rows}
    reading.usage.account("sheet", offered, lambda name: name in ruled or is_rule(name))
    headers = (row for table in unread for row in table.rows[:_HEADER_ROWS])
    reading.usage.glimpse(cell for row in headers for cell in row.cells(SAMPLE_CELLS))
