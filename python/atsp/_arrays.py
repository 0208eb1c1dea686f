"""Arrays and nested lists to a matrix that the native module can read in place."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Sequence
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from atsp._native import MAX_NODES

Array = NDArray[Any]
Mask = NDArray[np.bool_]
# The row and column of a cell, from its place in a list.
Place = Callable[[int], tuple[int, int]]


def check_size(size: int) -> None:
    if size > MAX_NODES:
        raise ValueError(
            f"costs has {size:,} nodes, which is past the limit of {MAX_NODES:,} nodes"
        )


def check_square(shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise ValueError(f"costs must be a square matrix, n by n; got the shape {shape}")
    check_size(shape[0])


def as_array(costs: Any, no_arc: float) -> tuple[Array, Mask | None]:
    """The matrix and its missing arcs. ``no_arc`` is the infinity that marks one."""
    missing = None
    if type(costs) is not np.ndarray:
        if isinstance(costs, Sequence) and not isinstance(costs, (str, bytes, memoryview)):
            return _from_rows(costs, no_arc)
        # Importing numpy.ma takes longer than most solves, and a masked array has done so already.
        if "numpy.ma" in sys.modules and np.ma.is_masked(costs):
            missing = np.ma.getmaskarray(costs)
        original, costs = costs, np.asarray(costs)
        if costs.ndim == 0:
            kind = type(original).__name__
            raise TypeError(f"costs must be a square matrix, such as a numpy array; got {kind}")
    check_square(costs.shape)
    if costs.dtype.kind == "O":
        rows = (costs if missing is None else np.where(missing, np.array(None), costs)).tolist()
        return _from_cells(rows, no_arc)
    return native_numbers(costs), missing


def native_numbers(costs: Array) -> Array:
    kind, size = costs.dtype.kind, costs.dtype.itemsize
    if kind == "b":
        return costs.view(np.uint8)
    if kind not in "iuf":
        raise TypeError(f"costs must hold real numbers; got the dtype {costs.dtype}")
    if kind == "f" and size > 8:
        return _narrow_long_doubles(costs)
    if kind == "f" and size < 4:
        return costs.astype(np.float32)
    if costs.dtype.isnative and costs.flags.aligned:
        return costs
    return costs.astype(costs.dtype.newbyteorder("="))


def _narrow_long_doubles(costs: Array) -> Array:
    with np.errstate(over="ignore"):
        narrow = costs.astype(np.float64)
    for row, column in np.argwhere(np.isinf(narrow) & np.isfinite(costs)):
        if row != column:
            raise ValueError(f"{cost_at(row, column)} is too large for 64 bits")
    return narrow


def _from_rows(rows: Sequence[Any], no_arc: float) -> tuple[Array, Mask | None]:
    size = len(rows)
    check_size(size)
    for index, row in enumerate(rows):
        if isinstance(row, (str, bytes, dict, set)) or not hasattr(row, "__len__"):
            raise ValueError(f"costs must be a square matrix, but row {index} is {row!r}")
        if len(row) != size:
            raise ValueError(
                f"costs must be square: it has {size} rows, but row {index} has {len(row)} entries"
            )
    rows = [row.tolist() if isinstance(row, np.ndarray) else row for row in rows]
    kinds = {kind for row in rows for kind in set(map(type, row))}
    if kinds == {float}:
        return np.array(rows, dtype=np.float64), None
    if kinds == {int}:
        try:
            return np.array(rows, dtype=np.int64), None
        except OverflowError:
            pass
    return _from_cells(rows, no_arc)


def _from_cells(rows: Sequence[Any], no_arc: float) -> tuple[Array, Mask]:
    size = len(rows)
    cells = [cell for row in rows for cell in row]
    cells[:: size + 1] = [None] * size
    values, missing = as_numbers(cells, no_arc, lambda at: divmod(at, size))
    return values.reshape(size, size), missing.reshape(size, size)


def as_numbers(cells: Sequence[Any], no_arc: float, place: Place) -> tuple[Array, Mask]:
    """Cell by cell, so that integers stay exact beside None and infinity."""
    numbers: list[Any] = [_number(cell, no_arc, at, place) for at, cell in enumerate(cells)]
    missing = np.array([number is None for number in numbers], dtype=bool)
    numbers = [0 if number is None else number for number in numbers]
    dtype: type[np.generic] = np.float64
    if all(type(number) is int for number in numbers):
        dtype = np.int64 if max(numbers, default=0) < 2**63 or min(numbers) < 0 else np.uint64
    limits = np.finfo(np.float64) if dtype is np.float64 else np.iinfo(np.dtype(dtype).name)
    least, most = int(limits.min), int(limits.max)
    for at, number in enumerate(numbers):
        if type(number) is int and not least <= number <= most:
            raise ValueError(
                f"{cost_at(*place(at))} does not fit in 64 bits; "
                "mark a missing arc with None or inf"
            )
    return np.array(numbers, dtype=dtype), missing


def cost_at(row: int, column: int) -> str:
    """How an error begins, here and in the native module, so that labels can be put in."""
    return f"the cost at row {row}, column {column}"


def _number(cell: Any, no_arc: float, at: int, place: Place) -> float | None:
    if cell is None or type(cell) is int:
        return cell
    if isinstance(cell, (Integral, np.bool_)):
        return int(cell)
    if not isinstance(cell, (float, Real, Decimal)):
        raise TypeError(f"{cost_at(*place(at))} is {cell!r}, not a real number")
    value = float(cell)
    return None if math.isinf(value) and value == no_arc else value
