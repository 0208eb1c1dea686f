"""Lists of arcs: one ``from, to, cost`` row each."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from atsp._instance import Instance
from atsp._readers.labels import as_labels, is_numbering, is_total, is_whole, label_key, label_text
from atsp._readers.matrix import Matrix
from atsp._readers.numbers import NumberReader, decimal_mark, is_no_arc, is_number, is_word
from atsp._readers.reading import NoMatrixError, Reading, check_size, quoted
from atsp._readers.rows import Cell, Row, SheetRow
from atsp._readers.surroundings import MOST_TITLE_ROWS, diagonal, is_filler, note_skipped

_ORIGIN = {"from", "origin", "orig", "source", "src", "start", "tail", "von", "origen"}
_DESTINATION = {"to", "destination", "dest", "dst", "target", "end", "head", "nach", "destino"}
_NEVER_COSTS = {"id", "index", "unnamed", "lat", "latitude", "lon", "lng", "longitude", "x", "y"}
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
# A wider row belongs to a matrix.
_MOST_COLUMNS = 64
_SAMPLE_ROWS = 200

# The row that gives each arc, by origin and destination.
_Arcs = dict[str, dict[str, Row]]


class ArcList(NamedTuple):
    """The index of the header, if any, and the columns of each arc's ends."""

    header: int | None
    origin: int
    destination: int


def _words(cell: Cell) -> set[str]:
    return {word.lower() for word in _WORD.findall(str(cell))}


def named_ends(cells: Sequence[Cell]) -> tuple[int, int] | None:
    """The columns that a header calls from and to, or the like."""
    if not 3 <= len(cells) <= _MOST_COLUMNS:
        return None
    columns = [(at, _words(cell)) for at, cell in enumerate(cells)]
    columns = [(at, words) for at, words in columns if not words & (_NEVER_COSTS - {"id", "index"})]
    # A plain "from" goes before "start time".
    columns.sort(key=lambda column: len(column[1]))
    origins = [at for at, words in columns if words & _ORIGIN and not words & _DESTINATION]
    destinations = [at for at, words in columns if words & _DESTINATION and not words & _ORIGIN]
    return (origins[0], destinations[0]) if origins and destinations else None


def find_arc_list(rows: Sequence[Row], reading: Reading) -> ArcList | None:
    is_told = reading.layout == "arcs"
    if not is_told and (not rows or rows[len(rows) // 2].width > _MOST_COLUMNS):
        return None
    for at, row in enumerate(rows[: 0 if reading.header is False else MOST_TITLE_ROWS]):
        ends = None if any(map(is_number, row.cells())) else named_ends(row.cells())
        if ends and _heads_arcs(row, rows[at + 1 :], ends, is_told):
            return ArcList(at, *ends)
    for origin in (0, 1):
        data = [row for row in rows if any(map(is_number, row.cells()[origin + 2 :]))]
        if data and (is_told or _look_like_arcs(data, origin)):
            return ArcList(_unnamed_header(rows, data, origin, reading), origin, origin + 1)
    if is_told:
        raise NoMatrixError("found no rows of from, to and cost")
    return None


def _heads_arcs(header: Row, below: Sequence[Row], ends: tuple[int, int], is_told: bool) -> bool:
    """A matrix can have stops named Start and End, and a title can say "from A to B"."""
    if not below or (
        header.width != below[len(below) // 2].span and not _share_nodes(below, *ends)
    ):
        return False
    if is_told:
        return True
    if label_key(header[ends[1]]) in {label_key(row[0]) for row in below[: 2 * _MOST_COLUMNS]}:
        return False
    is_square = len(below) == header.width and not is_word(below[0][ends[1]])
    return not (is_square and is_filler(diagonal(below, 0)))


def _share_nodes(rows: Sequence[Row], origin: int, destination: int) -> bool:
    origins, destinations = ({row[column] for row in rows} for column in (origin, destination))
    shared = (origins & destinations) - {""}
    return 2 * len(shared) >= max(len(origins), len(destinations))


def _look_like_arcs(data: Sequence[Row], origin: int) -> bool:
    sample = data[:_SAMPLE_ROWS]
    if 2 * sum(is_word(row[origin + 1]) for row in sample) > len(sample):
        return _share_nodes(data, origin, origin + 1)
    if origin or any(row.width != 3 for row in sample) or not _share_nodes(data, 0, 1):
        return False
    if not all(is_whole(row[end]) or is_word(row[end]) for row in sample for end in (0, 1)):
        return False
    # Three columns of numbers are also a matrix of three nodes, with or without a header.
    if len(data) > 4:
        return True
    if len(data) == 1 or (len(data) > 2 and is_filler(diagonal(data[-3:], 0))):
        return False
    if is_word(data[0][0]) or len({(row[0], row[1]) for row in data if row[0] != row[1]}) < len(
        data
    ):
        return False
    raise ValueError(
        "the rows could be a matrix or a list of arcs; say which with the layout option"
    )


def _unnamed_header(
    rows: Sequence[Row], data: Sequence[Row], origin: int, reading: Reading
) -> int | None:
    if reading.header is False:
        return None
    first = rows.index(data[0])
    nodes = {row[end] for row in data[1:] for end in (origin, origin + 1)}
    if is_numbering(data[0].cells()[origin:]) and data[0][origin] not in nodes:
        return first
    nodes.update((data[0][origin], data[0][origin + 1]))
    for at in reversed(range(first)):
        if rows[at].width >= data[0].width and rows[at][origin] not in nodes:
            return at
    return first if reading.header else None


def read_arcs(rows: Sequence[Row], found: ArcList, reading: Reading) -> Instance:
    header = None if found.header is None else rows[found.header]
    titles = rows[: found.header or 0]
    below = rows if found.header is None else rows[found.header + 1 :]
    column = _cost_column(header, below, found, reading)
    if header is not None and not named_ends(header.cells()):
        ends = quoted(header[found.origin]), quoted(header[found.destination])
        reading.note("took each row as an arc from {} to {}".format(*ends))
    data, nodes, skipped = _sort_out(below, found, column)
    check_size(len(nodes))
    if not nodes:
        raise NoMatrixError("found no rows of from, to and cost")
    if header is not None:
        _check_widths(data, header)
    note_skipped([*titles, *skipped], reading)
    labels = as_labels(nodes)
    if isinstance(labels[0], int):
        nodes.sort(key=int)
        labels = as_labels(nodes)
    node_of = {name: node for node, name in enumerate(nodes)}
    numbers = NumberReader(decimal_mark((row[column] for row, _, _ in data), reading), reading)
    arcs = _by_origin(data, column, numbers)
    matrix = Matrix(len(nodes), numbers)
    for origin, leaving in arcs.items():
        cells = {node_of[name]: row[column] for name, row in leaving.items()}
        matrix.put_row(
            node_of[origin],
            cells,
            lambda node, leaving=leaving: leaving[nodes[node]].place(column),  # type: ignore[misc]
        )
    if reading.layout is None:
        _mirror_pairs(matrix, arcs, reading)
    return Instance(matrix.finish(), labels)


def _cost_column(header: Row | None, rows: Sequence[Row], found: ArcList, reading: Reading) -> int:
    sample = rows[:: 1 + len(rows) // _SAMPLE_ROWS]
    width = header.width if header else max(row.width for row in sample)
    others = [at for at in range(width) if at not in (found.origin, found.destination)]
    names = {at: label_text(header[at]) if header else f"column {at + 1}" for at in others}
    if reading.metric is None:
        columns = [
            at
            for at in others
            if sum(is_number(row[at]) for row in sample) > sum(is_word(row[at]) for row in sample)
        ]
        columns = [at for at in columns if names[at] and not _words(names[at]) & _NEVER_COSTS]
        if header is None and found.origin:
            columns = [at for at in columns if at > found.origin]
        others = columns or others
    if not others:
        raise NoMatrixError("the list of arcs has no column of costs")
    column = others[reading.choose_metric([names[at] for at in others])]
    if reading.metric is None and sum(name != "" for name in names.values()) > 1:
        reading.note(f"took {quoted(names[column])} as the cost")
    return column


def _sort_out(
    rows: Sequence[Row], found: ArcList, column: int
) -> tuple[list[tuple[Row, str, str]], list[str], list[Row]]:
    """The arcs with their ends, the nodes in order of appearance, and the remarks."""
    spelling = {row[end]: "" for row in rows for end in (found.origin, found.destination)}
    spelling = {cell: label_text(cell) for cell in spelling}
    ended = [(row, spelling[row[found.origin]], spelling[row[found.destination]]) for row in rows]
    nodes: dict[str, None] = {}
    for row, origin, destination in ended:
        cost = row[column]
        if origin and destination and cost != "" and (is_number(cost) or is_no_arc(cost)):
            nodes[origin] = nodes[destination] = None
    data, skipped = [], []
    for row, origin, destination in ended:
        if origin not in nodes and destination not in nodes:
            if is_number(row[column]) and not any(map(is_total, row.cells())):
                raise ValueError(f"{row.name} has a cost, but not both ends of an arc")
            skipped.append(row)
        elif row.span <= column and not isinstance(row, SheetRow):
            raise ValueError(f"{row.name} is cut short: it has no cost")
        elif not origin or not destination:
            raise ValueError(f"{row.place(found.destination if origin else found.origin)} is blank")
        else:
            nodes[origin] = nodes[destination] = None
            data.append((row, origin, destination))
    return data, list(nodes), skipped


def _check_widths(data: Sequence[tuple[Row, str, str]], header: Row) -> None:
    for row, _, _ in data:
        if row.width > header.width and is_number(row[header.width]):
            raise ValueError(
                f"{row.place(header.width)} is {quoted(row[header.width])}, but that column has "
                "no name; is there a separator inside a number or a name?"
            )


def _by_origin(data: Sequence[tuple[Row, str, str]], column: int, numbers: NumberReader) -> _Arcs:
    arcs: _Arcs = {}
    for row, origin, destination in data:
        earlier = arcs.setdefault(origin, {}).setdefault(destination, row)
        if earlier is row or origin == destination or earlier[column] == row[column]:
            continue
        both = earlier[column], row[column]
        if not all(map(is_number, both)) or numbers.cost(both[0]) != numbers.cost(both[1]):
            raise ValueError(
                f"the arc from {quoted(origin)} to {quoted(destination)} costs {quoted(both[0])} "
                f"on {earlier.name} and {quoted(both[1])} on {row.name}; keep one"
            )
    return arcs


def _mirror_pairs(matrix: Matrix, arcs: _Arcs, reading: Reading) -> None:
    """Each pair listed once, as two nested loops give them, is one triangle of a table."""
    if any(start in arcs.get(end, ()) for start in arcs for end in arcs[start] if end != start):
        return
    degrees = np.count_nonzero(matrix.has_arc, axis=1)
    if sorted(degrees) == list(range(len(degrees))):
        reading.note("each pair is given once, so its cost holds both ways")
        matrix.mirror()
    else:
        reading.note("no arc is listed both ways, so each is one-way")
