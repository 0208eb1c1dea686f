"""Cells to a matrix of costs."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import chain
from typing import Any

import numpy as np

from atsp._model.arrays import Array, Mask
from atsp._model.messages import Message, option
from atsp._tables.cells.costs import line_in_bulk, read_costs
from atsp._tables.cells.marks import is_negative_mark
from atsp._tables.cells.numbers import NumberReader, decimal_mark
from atsp._tables.cells.rows import SHEET_ROW, Cell, LongLine, Row, as_cells, is_list_of
from atsp._tables.cells.surroundings import diagonal, is_filler
from atsp._tables.reading import BOTH_WAYS, TOOK_THE_ZEROS, Reading, check_size, counted


def masked(costs: Array, has_arc: Mask) -> Array:
    """The diagonal is 0, whatever the file holds there."""
    np.fill_diagonal(costs, 0)
    np.fill_diagonal(has_arc, True)
    return costs if has_arc.all() else np.ma.MaskedArray(costs, mask=~has_arc)


def scaled(costs: Array, factor: Fraction) -> Array:
    """Integers stay integers if every product is whole."""
    if factor == 1:
        return costs
    data = np.ma.getdata(costs)
    products = data * float(factor.numerator) / float(factor.denominator)
    if data.dtype.kind == "i" and (abs(products) < 2**53).all() and not (products % 1).any():
        products = products.astype(np.int64)
    return masked(products, ~np.ma.getmaskarray(costs))


def matrix_of(size: int, origins: Array, destinations: Array, values: Array) -> Array:
    """From arcs of which no two are parallel."""
    check_size(size)
    costs, has_arc = np.zeros((size, size), values.dtype), np.zeros((size, size), np.bool_)
    costs[origins, destinations], has_arc[origins, destinations] = values, True
    return masked(costs, has_arc)


def check_square(rows: Any, name: str) -> None:
    if not is_list_of(list, rows):
        raise ValueError(f"{name} must be a list of rows")
    check_size(len(rows))
    for at, row in enumerate(rows):
        if len(row) != len(rows):
            raise ValueError(
                f"{name} must be square, with the same places as origins and destinations: "
                f"it has {counted(len(rows), 'row')}, but row {at} has {counted(len(row), 'cost')}"
            )


def square_matrix(rows: Any, name: str, reading: Reading) -> Array:
    """From lists that hold nothing but costs. `name` is their place in the file."""
    check_square(rows, name)
    texts = (cell for row in rows if str in set(map(type, row)) for cell in as_cells(row))
    numbers = NumberReader(decimal_mark(texts, reading), reading)
    size = len(rows)

    def place(at: int) -> str:
        return "{}[{}][{}]".format(name, *divmod(at, size))

    batches = (_off_diagonal(as_cells(row), at) for at, row in enumerate(rows))
    costs, has_arc = read_costs(batches, size * size, place, numbers)
    return masked(costs.reshape(size, size), has_arc.reshape(size, size))


def read_body(rows: Sequence[Row], columns: Sequence[int], reading: Reading) -> Array:
    """The costs from node i are in ``rows[i]``, and those to node j in ``columns[j]``."""
    check_size(size := len(rows))
    rows = _squared(rows, min(columns), max(columns) + 1, reading)
    padding, order = [""] * (max(columns) + 1), np.array(columns)

    def cells(row: Row) -> list[Cell]:
        return list(map([*row.cells(), *padding].__getitem__, columns))

    def place(at: int) -> str:
        return rows[at // size].place(columns[at % size])

    # A search for the decimal mark would split every line of a table that has none.
    has_marks = not all(isinstance(row, LongLine) and row.is_whole(0 in columns) for row in rows)
    decimal = decimal_mark(chain.from_iterable(map(cells, rows)) if has_marks else (), reading)
    numbers = NumberReader(decimal, reading)
    batches = (
        line_in_bulk(row, order, at, numbers) or _off_diagonal(cells(row), at)
        for at, row in enumerate(rows)
    )
    costs, has_arc = (at.reshape(size, size) for at in read_costs(batches, size**2, place, numbers))
    if _is_one_triangle(costs, has_arc, numbers.has_seen_infinity, reading):
        costs, has_arc = np.where(has_arc, costs, costs.T), has_arc | has_arc.T
    return masked(costs, has_arc)


def _off_diagonal(cells: list[Cell], own: int) -> list[Cell]:
    """The diagonal may hold anything. A zero of the row's own kind keeps to the fast path."""
    return [*cells[:own], "0" if isinstance(cells[own - 1], str) else 0, *cells[own + 1 :]]


def _squared(rows: Sequence[Row], start: int, end: int, reading: Reading) -> Sequence[Row]:
    """Rows may stop short only as those of a triangle do. Any other is taken for damage."""
    size = end - start
    widths = [max(0, row.width - start) for row in rows]
    for longest in (size, size - 1):
        is_flush_left = size > 2 and widths == [longest - at for at in range(size)]
        if is_flush_left and not is_filler(diagonal(rows, start)):
            return [row.shifted(start, size - row.width + start) for row in rows]
    spans = [row.span - start for row in rows]
    if any(spans == [shortest + at for at in range(size)] for shortest in (0, 1)):
        return rows
    ends_upper_triangle = len(rows) > 1 and widths[-1] == 0 and rows[-2][start] == ""
    for row in rows[:-1] if ends_upper_triangle else rows:
        if row.span < end and row.noun != SHEET_ROW:
            advice = "; write - for a missing arc" if reading.separator == " " else ""
            raise ValueError(
                f"{row.name} is cut short: it has {counted(max(0, row.span - start), 'cost')}, "
                f"not {size}{advice}"
            )
    return rows


def _clear_marked_triangle(matrix: Array, is_arc: Mask, reading: Reading) -> None:
    """A half that holds nothing but a mark such as -1 is as good as blank."""
    size = len(matrix)
    for costs, has_arc in ((matrix, is_arc), (matrix.T, is_arc.T)):
        mark = costs[1, 0].item()
        is_mark = is_negative_mark(mark) if reading.no_arc is None else mark in reading.no_arc
        if size > 2 and is_mark and all((costs[row, :row] == mark).all() for row in range(size)):
            below = np.tri(size, k=-1, dtype=np.bool_)
            if mark in (reading.no_arc or ()) or (costs.T[below] > 0).all():
                costs[below], has_arc[below] = 0, False
            return


def _is_one_triangle(matrix: Array, is_arc: Mask, has_infinity: bool, reading: Reading) -> bool:
    """If so, the other triangle is left without arcs."""
    if reading.layout == "matrix" or len(matrix) < 2:
        return False
    is_told = reading.layout == "triangle"
    _clear_marked_triangle(matrix, is_arc, reading)
    for side, costs, has_arc in (("below", matrix, is_arc), ("above", matrix.T, is_arc.T)):
        if any(costs[row, :row].any() for row in range(len(costs))):
            continue
        if is_told:
            has_arc &= ~np.tri(len(costs), dtype=np.bool_)
            return True
        if not np.triu(costs, 1).any():
            return False
        has_zeros = np.tril(has_arc, -1).any()
        if has_zeros and len(costs) > 2:
            reading.note(
                Message(TOOK_THE_ZEROS) + f" {side} the diagonal as costs "
                "(for half a symmetric table, set " + option("layout") + " to triangle)"
            )
        if is_half := not has_zeros and not has_infinity:
            reading.note(Message("one triangle is given, so each cost holds ", BOTH_WAYS))
        return is_half
    if is_told:
        raise ValueError(
            option("layout") + " is triangle, but both sides of the diagonal hold costs"
        )
    return False
