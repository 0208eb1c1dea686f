"""A matrix whose sides have no words in common: it has names on one side, numbers, or neither."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import groupby

from atsp._instance import Instance
from atsp._readers.labelled import Heading, read_labelled
from atsp._readers.labels import (
    as_labels,
    check_distinct,
    is_numbering,
    is_total,
    is_whole,
    label_text,
)
from atsp._readers.matrix import read_body
from atsp._readers.numbers import is_no_arc, is_number, is_word
from atsp._readers.reading import NoMatrixError, Reading, check_size, counted, listed, quoted
from atsp._readers.rows import Cell, Row
from atsp._readers.surroundings import (
    SAMPLE_CELLS,
    diagonal,
    holds_costs,
    is_filler,
    is_zero,
    note_skipped,
)

# Up to this many costs may run 1, 2, 3 by chance.
_LONGEST_CHANCE_NUMBERING = 4
_SMALL_COST = re.compile(r"[1-9]\d?([.,]\d*)?|0[.,]0*[1-9]\d*")


def read_bare(rows: Sequence[Row], reading: Reading) -> Instance:
    first, end = _find_block(rows)
    body = list(rows[first:end])
    check_size(min(len(body), max(row.width for row in body)) - 1)
    header = _find_header(rows[:first], body, reading)
    if header is None and (shift := _numbers_on_both_sides(body, reading)) is not None:
        if not shift and is_number(body[0][0]):
            reading.note("took the first row and column as names")
        return read_labelled(rows, Heading(first, 0, shift), reading)
    has_names = _has_words_as_names(body)
    if header is None and _has_header_of_numbers(body, has_names, reading):
        header = body.pop(0)
    width = max(row.width for row in body)
    start = int(has_names or _has_index(body, header))
    if start and not has_names and header is None:
        reading.note("took the first column as names")
    names = [] if header is None else [label_text(cell) for cell in header.cells()]
    if start and len(names) == max(width, len(body) + 1):
        del names[0]
    if not start:
        body = _with_diagonal(body, len(names), reading)
    elif header is None:
        body = _with_named_diagonal(body, rows[max(0, first - 1) : first], rows[end : end + 1])
    _check_square(body, start, names)
    if len(body) == 1 and (len(rows) > 1 + (header is not None) or not is_zero(body[0][start])):
        raise NoMatrixError(f"found no table of costs, only {body[0].name}")
    used = {row.number for row in body}
    note_skipped([row for row in rows if row.number not in used and row is not header], reading)
    names = _labels([label_text(row[0]) for row in body] if start else [], names, body)
    costs = read_body(body, range(start, start + len(body)), reading)
    return Instance(costs, as_labels(names) if names else None)


def _find_block(rows: Sequence[Row]) -> tuple[int, int]:
    """The longest run of rows of costs."""
    is_data = [holds_costs(row) and not str(row[0]).endswith(":") for row in rows]
    runs = [list(run) for data, run in groupby(range(len(rows)), is_data.__getitem__) if data]
    if not runs:
        if formula := next((row for row in rows if str(row[row.width - 1]).startswith("=")), None):
            raise ValueError(
                f"{formula.place(formula.width - 1)} is a formula with no saved result; "
                "recalculate and save the spreadsheet"
            )
        raise NoMatrixError("found no rows of costs")
    block = max(runs, key=len)
    first, end = block[0], block[-1] + 1
    width = max(rows[at].width for at in block)
    for run in runs:
        if run is not block and width > 2 and any(rows[at].width >= width for at in run):
            between = rows[end] if run[0] > first else rows[first - 1]
            word = next((at for at, cell in enumerate(between.cells()) if is_word(cell)), 0)
            raise ValueError(
                f"{between.place(word)} is {quoted(between[word])}, with costs above and below it; "
                "the file must hold one table"
            )
    if end - first > 2 and is_total(rows[end - 1][0]):
        end -= 1
    first += _count_remarks(rows[first:end])
    end -= _count_remarks(rows[first:end][::-1])
    is_count = rows[first].span == 1 and label_text(rows[first][0]) == str(end - first - 1)
    if is_count and end - first > 1 and (rows[first + 1].width != 2 or width == 2):
        first += 1
    return first, end


def _count_remarks(rows: Sequence[Row]) -> int:
    """Opening rows such as ``Stops, 12``. The tip of a triangle widens more slowly."""
    count = next((at for at, row in enumerate(rows) if row.width != 2 or not is_word(row[0])), 0)
    return count if rows[count].width > 3 else 0


def _find_header(above: Sequence[Row], body: Sequence[Row], reading: Reading) -> Row | None:
    """The nearest row of words that is as wide as the table. A row of units repeats itself."""
    if reading.header is False:
        return None
    width = max(row.width for row in body)
    wide = [row for row in above if row.width > 1 and row.width >= width - is_word(body[-1][0])]
    wide = [row for row in wide if row.width <= width + 1]
    if reading.separator == " ":
        # Any title splits into words, so only the shape tells a header from one.
        wide = [row for row in wide if row.width in (width, len(body))]
    distinct = [row for row in wide if len(set(row.cells())) == row.width]
    return (distinct or wide)[-1] if wide else None


def _could_name(cells: Sequence[Cell]) -> bool:
    return all(map(is_whole, cells)) and len(set(map(label_text, cells))) == len(cells)


def _numbers_on_both_sides(body: Sequence[Row], reading: Reading) -> int | None:
    """The shift of the header, if the first row and column are names made of digits."""
    if reading.header is False or len(body) < 2:
        return None
    top, side = list(body[0].cells()), [row[0] for row in body[1:]]
    if is_word(side[-1]):
        return None
    names = set(map(label_text, side))
    lacks_corner = len(top) + 1 == body[1].span == body[-1].span and body[1].width > len(top)
    if lacks_corner and _could_name(side) and names == set(map(label_text, top)):
        return 1
    corner, top = top[0], top[1:]
    if not top:
        return None
    shared = names.intersection(map(label_text, top))
    inner = diagonal(body[1:], 1)
    is_one_sided = is_filler(diagonal(body, 1)) or is_filler(diagonal(body[1:], 0))
    if is_word(corner) and is_one_sided and len(top) != len(side) and not is_filler(inner):
        return None
    is_marked = is_word(corner) or (corner == "" and (reading.header or "" not in inner))
    if is_marked and 2 * len(shared) >= len(names):
        return 0
    if not (_could_name(top) and _could_name(side)):
        return None
    if is_marked and is_filler(inner) and len(top) == len(side):
        return 0
    if not len(shared) == len(side) == len(top):
        return None
    # The corner may be the first cell of the diagonal, as a symmetric matrix has equal sides too.
    is_long_numbering = is_numbering(top) and len(top) > _LONGEST_CHANCE_NUMBERING
    if reading.header or (is_zero(top[0]) and is_numbering(top) and len(top) > 2):
        return 0
    if is_no_arc(corner) and (is_long_numbering or not _is_symmetric(body)):
        return 0
    if corner == "" or is_long_numbering or (len(top) > 2 and not _is_symmetric(body)):
        raise ValueError(
            f"{body[0].name} and the first column could be names or costs; "
            "say whether they are names with the header option"
        )
    return None


def _is_symmetric(body: Sequence[Row]) -> bool:
    sample = body[:SAMPLE_CELLS]
    return all(row[to] == sample[to][at] for at, row in enumerate(sample) for to in range(at))


def _has_words_as_names(body: Sequence[Row]) -> bool:
    """One word is enough, as in Depot, 1, 2, 3, if the table has a column to spare."""
    words = sum(is_word(row[0]) for row in body)
    if 2 * words > len(body):
        return True
    widths = [row.width for row in body]
    has_spare = max(widths) == len(body) + 1 or widths == list(range(1, len(body) + 1))
    are_names = words > 0 and all(is_word(row[0]) or is_whole(row[0]) for row in body)
    return are_names and has_spare and is_filler(diagonal(body, 1))


def _has_header_of_numbers(body: Sequence[Row], has_names: bool, reading: Reading) -> bool:
    if reading.header is not None or len(body) < 2:
        return bool(reading.header) and len(body) > 1
    top = body[0].cells()
    if has_names:
        return (not is_word(top[0]) or len(body) == len(top)) and is_numbering(
            top[len(top) - len(body) + 1 :]
        )
    if not _could_name(top[1:] if is_word(top[0]) else top):
        return False
    triangle = _triangle_edge(body[1:], 0) if len(body) == len(top) > 2 else None
    if triangle and (triangle[0] or not is_filler(diagonal(body, 0))):
        # A triangle without a diagonal has lost its empty row, which makes room for a header.
        return _lacks_diagonal(triangle[1]) and (
            triangle[0] or (body[1][0] == "" and not body[0].has_margin)
        )
    if len(body) != len(top) + 1:
        # With its last row lost, a table under a header of numbers would pass for square.
        is_shifted = is_filler(diagonal(body[1:], 0)) and not is_filler(diagonal(body, 0))
        return is_shifted and is_numbering(top) and len(top) > 2
    if is_numbering(top) and not is_filler(diagonal(body[:-1], 0)):
        return True
    if is_filler(diagonal(body[1:], 0)) and len(top) > 1:
        if not is_numbering(top):
            reading.note("took the first row as names")
        return True
    return False


def _has_index(body: Sequence[Row], header: Row | None) -> bool:
    """Whether the first column is names made of digits, and not a table that lacks a row."""
    side = [row[0] for row in body]
    if all(row.width == at + 1 and row.span > len(body) for at, row in enumerate(body)):
        return len(side) > 2 and is_numbering(side)
    if max(row.width for row in body) != len(body) + 1 or not _could_name(side):
        return False
    if header is not None and header[0] == "":
        return True
    unshifted = diagonal(body, 0)
    if is_filler(unshifted) and not (is_numbering(side) and "" in unshifted):
        return False
    return is_filler(diagonal(body, 1)) or (
        is_numbering(side) and len(side) > _LONGEST_CHANCE_NUMBERING
    )


def _triangle_edge(body: Sequence[Row], start: int) -> tuple[bool, list[Cell]] | None:
    """For one triangle: whether it is the lower one, and the cells along its long edge."""
    size = len(body)
    widths = [row.width - start for row in body]
    if size < 2:
        return None
    if widths == list(range(1, size + 1)):
        return True, diagonal(body, start)
    if widths == list(range(size, 0, -1)) and not is_filler(diagonal(body, start)):
        return False, [row[start] for row in body]
    indent = widths[0] - size
    if indent in (0, 1) and all(
        row.width - start == widths[0] and set(row.cells(start + at + indent)[start:]) <= {""}
        for at, row in enumerate(body)
    ):
        return False, diagonal(body, start + indent)
    return None


def _lacks_diagonal(edge: Sequence[Cell]) -> bool:
    """A diagonal holds zeros, dashes, or one number such as 9999 or -1, but not one such as 5."""
    if len(set(edge)) == 1:
        return _SMALL_COST.fullmatch(str(edge[0])) is not None
    return not is_filler(edge)


def _with_diagonal(body: list[Row], names: int, reading: Reading) -> list[Row]:
    """A triangle that leaves out the diagonal has an empty row, which must be put back."""
    triangle = None if reading.layout == "matrix" else _triangle_edge(body, 0)
    if triangle is None or names == len(body) or not _lacks_diagonal(triangle[1]):
        return body
    size = len(body) + 1
    if not names:
        reading.note(f"the triangle has no diagonal, so there are {size} nodes")
    body = [Row(0, []), *body] if triangle[0] else [*body, Row(0, [])]
    if not triangle[0]:
        body = [row.shifted(0, size - row.width) for row in body]
    for row in body:
        row.span = size
    return body


def _with_named_diagonal(body: list[Row], before: Sequence[Row], after: Sequence[Row]) -> list[Row]:
    """In a triangle without a diagonal, the first or last name stands alone on its line."""
    triangle = _triangle_edge(body, 1)
    if triangle is None or not _lacks_diagonal(triangle[1]):
        return body
    is_lower = triangle[0]
    lone = [row for row in (before if is_lower else after) if row.width == 1]
    if not lone:
        raise ValueError(
            f"the triangle has no diagonal, so its {'first' if is_lower else 'last'} node "
            "needs a row with just its name"
        )
    return [*lone, *body] if is_lower else [*body, *lone]


def _check_square(body: Sequence[Row], start: int, names: Sequence[str]) -> None:
    size = len(body)
    widest = max(body, key=lambda row: row.width)
    width = widest.width - start
    # The last column of a lower triangle holds only the diagonal, which may be blank.
    lacks_last = size > 1 and [row.width - start for row in body] == list(range(size))
    if width != size and not lacks_last:
        if sum(row.width == widest.width for row in body) == 1 and size > 2 and width > size:
            raise ValueError(f"{widest.name} has {width} costs, but there are {size} rows")
        raise NoMatrixError(
            f"the table must be square, but from {body[0].name} on it has "
            f"{counted(size, 'row')} of {counted(width, 'cost')}; if the file is whole, "
            "the header option, the layout option or the separator option may settle it"
        )
    if names and len(names) != size:
        raise ValueError(f"the header has {counted(len(names), 'name')} for {counted(size, 'row')}")


def _labels(side: list[str], top: list[str], body: Sequence[Row]) -> list[str]:
    """The names from the side that has real ones."""
    if side and top and side != top and not is_numbering(side) and not is_numbering(top):
        raise ValueError(
            f"the rows are named {listed(side)}, but the columns {listed(top)}; "
            "if they are in the same order, turn the header option off"
        )
    if side and not (top and is_numbering(side)):
        if "" in side:
            raise ValueError(f"{body[side.index('')].name} has costs but no name")
        check_distinct(side, "row")
        return side
    if "" in top:
        raise ValueError(f"column {top.index('') + 1} has no name in the header")
    check_distinct(top, "column")
    return top
