"""Arrays and nested lists to a matrix that the native module can read in place."""

from __future__ import annotations

import math
import sys
from collections.abc import Sequence
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from atsp._native import MAX_NODES

Array = NDArray[Any]
Mask = NDArray[np.bool_]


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
    return _native_numbers(costs), missing


def _native_numbers(costs: Array) -> Array:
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
            raise ValueError(f"the cost at row {row}, column {column} is too large for 64 bits")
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
    """Cell by cell, so that integers stay exact beside None and infinity."""
    size = len(rows)
    cells: list[Any] = []
    for row, entries in enumerate(rows):
        for column, cell in enumerate(entries):
            cells.append(None if row == column else _number(cell, no_arc, row, column))
    missing = np.array([cell is None for cell in cells], dtype=bool).reshape(size, size)
    cells = [0 if cell is None else cell for cell in cells]
    dtype: type[np.generic] = np.float64
    if all(type(cell) is int for cell in cells):
        dtype = np.int64 if max(cells, default=0) < 2**63 or min(cells) < 0 else np.uint64
    limits = np.finfo(np.float64) if dtype is np.float64 else np.iinfo(np.dtype(dtype).name)
    least, most = int(limits.min), int(limits.max)
    for at, cell in enumerate(cells):
        if type(cell) is int and not least <= cell <= most:
            raise ValueError(
                f"the cost at row {at // size}, column {at % size} does not fit in 64 bits; "
                "mark a missing arc with None or inf"
            )
    return np.array(cells, dtype=dtype).reshape(size, size), missing


def _number(cell: Any, no_arc: float, row: int, column: int) -> float | None:
    if cell is None or type(cell) is int:
        return cell
    if isinstance(cell, (Integral, np.bool_)):
        return int(cell)
    if not isinstance(cell, (float, Real, Decimal)):
        raise TypeError(f"the cost at row {row}, column {column} is {cell!r}, not a real number")
    value = float(cell)
    return None if math.isinf(value) and value == no_arc else value
