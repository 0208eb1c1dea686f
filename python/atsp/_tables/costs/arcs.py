"""Lists of arcs: one ``from, to, cost`` row each."""

from collections.abc import Iterable, Sequence
from itertools import chain

import numpy as np

from atsp._tables.cells.labels import as_labels, is_whole, label_key, label_text
from atsp._tables.cells.numbers import is_no_arc, is_number
from atsp._tables.cells.rows import ITEM, SHEET_ROW, Row, value_of
from atsp._tables.cells.surroundings import SAMPLE_CELLS, account_for, note_skipped, unnamed_column
from atsp._tables.cells.table import Field, column_of, sample_of
from atsp._tables.costs.arc_columns import ArcColumns
from atsp._tables.costs.arc_fields import both_ways, cost_field, without_failures
from atsp._tables.costs.arc_list import ArcList, Entries, assembled, in_order
from atsp._tables.costs.arc_names import Arc, ends_of, note_dead_ends, usual_spellings
from atsp._tables.reading import NoMatrixError, Reading, TooLargeError, listed, quoted
from atsp._tables.vocabulary.arcs import MOST_ARC_COLUMNS, is_flag
from atsp._tables.vocabulary.words import IDS, is_total, unit_in_title, words_in

# Each column is compared with each other.
_MOST_COLUMNS = 500


def list_arcs(rows: Sequence[Row], found: ArcColumns, reading: Reading) -> ArcList:
    header = None if found.header is None else rows[found.header]
    below = rows if found.header is None else rows[found.header + 1 :]
    spare = _spare_fields(header, below, found)
    offered = [field for field in spare if header or field.at > found.origin or reading.metric]
    cost = cost_field(offered, header is not None and header.noun == ITEM, reading)
    spare = [field for field in spare if field is not cost and not _numbers_rows(field)]
    given = ends_of(header, below, found, reading)
    spelling = {cell: label_text(cell) for cell in dict.fromkeys(chain(*given))}
    starts, stops = (list(map(spelling.__getitem__, side)) for side in given)
    ways = both_ways(cost, spare, reading)
    cells, back = without_failures(ways.ahead, ways.back, spare, (starts, stops), reading)
    nodes, remarks = _sort_out(below, zip(starts, stops, cells, strict=True), found, cost.at)
    _check_widths(below, header, remarks)
    note_skipped([*rows[: found.header or 0], *(below[at] for at in remarks)], reading)
    unused = {at for at, name, _ in spare if not is_flag(name) and label_key(name) != "key"}
    account_for(header, below, set(range(MOST_ARC_COLUMNS)) - unused | ways.columns, reading)
    usual = usual_spellings(nodes, zip(starts, stops, cells, strict=True), reading)
    # In a frame that is solved as it is, the origins come first.
    order = [name for name in spelling.values() if name in nodes] if reading.is_argument else nodes
    names = in_order((usual.get(name, name) for name in order), reading)
    # A remark becomes an arc from a node to itself, which counts for nothing.
    node_of = dict.fromkeys(spelling.values(), 0) | {name: at for at, name in enumerate(names)}
    node_of |= {name: node_of[same] for name, same in usual.items()}
    origins, destinations = (np.array([*map(node_of.get, side)]) for side in (starts, stops))
    note_dead_ends(origins, destinations, names, reading)
    if back is not None and not ways.are_roads:
        # An arc that has a row of its own goes before the way back of another.
        size = len(names)
        is_listed = np.isin(destinations * size + origins, origins * size + destinations).tolist()
        back = [None if has_row else cell for cell, has_row in zip(back, is_listed, strict=True)]

    def check_parallel(firsts: list[int], others: list[int]) -> None:
        """Rows with ids are parallel roads. Any other difference may be a mode or a day."""
        has_ids = any("".join(words_in(field.name)) in IDS for field in spare)
        for pair in () if has_ids or ways.are_roads else zip(firsts, others, strict=True):
            first, other = sorted(pair)
            if apart := [field.name for field in spare if field.cells[first] != field.cells[other]]:
                raise ValueError(
                    f"the arc from {quoted(starts[first])} to {quoted(stops[first])} costs "
                    f"{quoted(cells[first])} on {below[first].name} and {quoted(cells[other])} "
                    f"on {below[other].name}, which differ in {listed(apart)}; keep one"
                )

    def place(at: int, is_back: bool) -> str:
        return below[at].place(ways.back_column if is_back else cost.at)

    own = {text: value_of(cell) for cell, text in reversed(spelling.items())}
    labels = [own[name] for name in names] if reading.is_argument else as_labels(names)
    entries = Entries(origins, destinations, cells, back, place, check_parallel)
    arcs = assembled(labels, entries, back is None, reading)
    reading.take_unit(unit_in_title(cost.name))
    return arcs


def _spare_fields(header: Row | None, rows: Sequence[Row], found: ArcColumns) -> list[Field]:
    width = header.width if header else max((row.width for row in sample_of(rows)), default=0)
    if width > _MOST_COLUMNS:
        raise TooLargeError(
            f"the list of arcs has {width:,} columns, which is past the limit of {_MOST_COLUMNS}"
        )
    return [
        Field(at, label_text(header[at]) if header else f"column {at + 1}", column_of(rows, at))
        for at in range(width)
        if at not in (found.origin, found.destination)
    ]


def _numbers_rows(field: Field) -> bool:
    is_unnamed = words_in(field.name) in ((), ("unnamed",), ("column",))
    return is_unnamed and not field.at and all(map(is_whole, field.cells[:SAMPLE_CELLS]))


def _sort_out(
    rows: Sequence[Row], arcs: Iterable[Arc], found: ArcColumns, column: int
) -> tuple[dict[str, None], list[int]]:
    """The nodes in order of appearance, and which rows are remarks."""
    nodes: dict[str, None] = {}
    doubtful = []
    for at, (start, stop, cost) in enumerate(arcs):
        if cost != "" and start in nodes and stop in nodes:
            continue
        # A total may sum the ids of the ends too, and a row of units may be all dashes.
        is_remark = start == stop == "-" or (0 not in found[1:] and is_total(rows[at][0]))
        if "" not in (start, stop, cost) and (is_number(cost) or is_no_arc(cost)) and not is_remark:
            nodes[start] = nodes[stop] = None
        else:
            doubtful.append((at, rows[at], start, stop, cost))
    remarks = []
    for at, row, start, stop, cost in doubtful:
        if start not in nodes and stop not in nodes:
            if is_number(cost) and not any(map(is_total, row.cells())):
                raise ValueError(f"{row.name} has a cost, but not both ends of an arc")
            remarks.append(at)
        elif row.span <= column and row.noun != SHEET_ROW:
            raise ValueError(f"{row.name} is cut short: it has no cost")
        elif not start or not stop:
            raise ValueError(f"{row.place(found.destination if start else found.origin)} is blank")
        else:
            nodes[start] = nodes[stop] = None
    if not nodes:
        raise NoMatrixError("found no rows of from, to and cost")
    return nodes, remarks


def _check_widths(rows: Sequence[Row], header: Row | None, remarks: list[int]) -> None:
    beyond = [] if header is None else column_of(rows, header.width)
    beyond = [] if set(beyond) == {""} else beyond
    filled = {at for at, cell in enumerate(beyond) if is_number(cell)}
    if header is not None and (strays := filled.difference(remarks)):
        raise unnamed_column(rows[min(strays)], header.width)
