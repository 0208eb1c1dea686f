"""A pandas DataFrame to a matrix, with its columns put in the order of its rows."""

from __future__ import annotations

import sys
from collections.abc import Hashable
from decimal import Decimal, InvalidOperation
from typing import Any

import numpy as np

from atsp._arrays import Array, Mask, as_array, check_size, cost_at, native_numbers
from atsp._labels import Labels, errors_by_label, listed, repeated

# Every integer up to this is also a float.
_EXACT_IN_FLOAT = 2**53


def from_frame(frame: Any, no_arc: float) -> tuple[Array, Mask | None, Labels]:
    check_size(max(frame.shape))
    names, order = _align(frame)
    if order != list(range(len(order))):
        frame = frame.iloc[:, order]
    labels = Labels(names)
    with errors_by_label(labels):
        matrix, missing = _entries(frame, no_arc)
        _check_no_blanks(matrix, no_arc)
    return matrix, missing, labels


def _align(frame: Any) -> tuple[list[Hashable], list[int]]:
    """The nodes' labels, and the position of each one's column."""
    rows, columns = _axis_labels(frame.index, "row"), _axis_labels(frame.columns, "column")
    if (order := _matching(rows, columns)) is not None:
        return rows, order
    # read_csv parses the row labels, and leaves the same labels in the header as text.
    row_keys, column_keys = list(map(_spelling, rows)), list(map(_spelling, columns))
    order = _matching(row_keys, column_keys)
    in_order = list(range(len(rows)))
    if len(rows) == len(columns) and (_is_default(frame.index) or _is_default(frame.columns)):
        if order not in (None, in_order):
            raise ValueError(
                f"the rows are labelled {listed(rows)} and the columns {listed(columns)}, which "
                "could pair up by position or by number; set costs.index = costs.columns for the "
                "first, or give both integer labels for the second"
            )
        return (rows if order or _is_default(frame.columns) else columns), in_order
    if order is not None:
        return rows, order
    faults = [
        f"no {axis} for {listed(lacking)}"
        for axis, lacking in [
            ("column", _lacking(rows, row_keys, column_keys)),
            ("row", _lacking(columns, column_keys, row_keys)),
        ]
        if lacking
    ]
    raise ValueError(
        f"costs must have the same labels on its {len(rows)} rows and {len(columns)} columns, but "
        f"has {', and '.join(faults) or 'labels that differ only in type or spacing'}"
        f"{_advice(frame)}"
    )


def _axis_labels(axis: Any, name: str) -> list[Hashable]:
    names: list[Hashable] = axis.tolist()
    if axis.nlevels == 1 and axis.hasnans:
        raise ValueError(f"the {name} at position {axis.isna().argmax()} of costs has no label")
    if twice := repeated(names):
        raise ValueError(f"costs has more than one {name} labelled {listed(twice)}")
    return names


def _matching(rows: list[Hashable], columns: list[Hashable]) -> list[int] | None:
    positions = {label: position for position, label in enumerate(columns)}
    if len(rows) == len(columns) == len(positions) and set(rows) == positions.keys():
        return [positions[label] for label in rows]
    return None


def _spelling(label: Hashable) -> Hashable:
    """The same for 7, 7.0, "7" and " 007"."""
    text = str(label).strip()
    try:
        number = Decimal(text)
    except InvalidOperation:
        return text
    return number if number.is_finite() else text


def _is_default(axis: Any) -> bool:
    return axis.name is None and axis.tolist() == list(range(len(axis)))


def _lacking(labels: list[Hashable], keys: list[Hashable], among: list[Hashable]) -> list[Hashable]:
    present = set(among)
    return [label for label, key in zip(labels, keys, strict=True) if key not in present]


def _advice(frame: Any) -> str:
    rows, columns = frame.shape
    if not _is_default(frame.index):
        return ""
    if columns == rows + 1:
        return (
            "; if the first column holds the labels, pass index_col=0 to read_csv or use "
            "set_index, and if the file has no header, pass header=None"
        )
    if columns == 3:
        return "; if each row is an arc, make a matrix of them with pivot"
    return ""


def _entries(frame: Any, no_arc: float) -> tuple[Array, Mask | None]:
    # A nullable dtype names the numpy dtype that holds its values.
    own_dtypes = set(frame.dtypes)
    dtypes = {getattr(dtype, "numpy_dtype", dtype) for dtype in own_dtypes}
    if not dtypes or not all(isinstance(d, np.dtype) and d.kind in "biuf" for d in dtypes):
        return _from_objects(frame, no_arc)
    common = np.result_type(*dtypes)
    kinds = {dtype.kind for dtype in dtypes}
    # numpy's common type for uint64 and a signed integer is a float too.
    if common.kind == "f" and kinds != {"f"} and ("f" not in kinds or _has_long_ints(frame)):
        return _from_objects(frame, no_arc)
    if all(isinstance(dtype, np.dtype) for dtype in own_dtypes):
        return native_numbers(frame.to_numpy(dtype=common)), None
    matrix, missing = np.empty(frame.shape, dtype=common), np.zeros(frame.shape, dtype=bool)
    for position, (_, column) in enumerate(frame.items()):
        if isinstance(column.dtype, np.dtype):
            matrix[:, position] = column.to_numpy()
        else:
            missing[:, position] = column.isna()
            matrix[:, position] = column.to_numpy(dtype=common, na_value=0)
    return native_numbers(matrix), missing


def _has_long_ints(frame: Any) -> bool:
    return any(
        column.dtype.kind in "iu"
        and not column.dropna().between(-_EXACT_IN_FLOAT, _EXACT_IN_FLOAT).all()
        for _, column in frame.items()
    )


def _from_objects(frame: Any, no_arc: float) -> tuple[Array, Mask | None]:
    not_available = sys.modules["pandas"].NA
    columns = []
    for _, column in frame.items():
        cells = [None if cell is not_available else cell for cell in column.tolist()]
        # One inf turns a column of integers into floats, which must not round the other columns.
        if column.dtype.kind == "f":
            cells = list(map(_int_if_whole, cells))
        columns.append(cells)
    try:
        return as_array(list(zip(*columns, strict=True)), no_arc)
    except TypeError as error:
        raise TypeError(f"{error}; convert the columns to numbers, as with pd.to_numeric") from None


def _int_if_whole(cell: float | None) -> float | None:
    if cell is not None and abs(cell) <= _EXACT_IN_FLOAT and cell == int(cell):
        return int(cell)
    return cell


def _check_no_blanks(matrix: Array, no_arc: float) -> None:
    if matrix.dtype.kind != "f":
        return
    is_blank = np.isnan(matrix)
    np.fill_diagonal(is_blank, False)
    if is_blank.any():
        row, column = divmod(int(is_blank.argmax()), len(matrix))
        raise ValueError(
            f"{cost_at(row, column)} is NaN; give a number, or if NaN means that there is no arc, "
            f"pass costs.fillna(float('{no_arc}'))"
        )
