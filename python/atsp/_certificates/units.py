"""Costs to whole weights that never overstate them, fitted to a tour that is known."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from decimal import Decimal
from fractions import Fraction
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from atsp._model.arrays import Array, Mask

Legs = tuple[list[int], list[int]]
# Is called between the steps of long work, which it ends by raising.
CheckIn = Callable[[], None]

# As in the solver: floats with more decimals are not what a person or a service wrote down.
_MOST_DECIMALS = 12
# Whole floats below this have at most 15 digits, so each is the decimal that is printed for it.
_LARGEST_SCALED = 1e15
# The share of the tour's cost that rounding may take from the bound.
_ROUNDING = 1e-10
# Sums of a few thousand numbers below this fit in 64 bits.
_LARGEST_NARROW = 1 << 46
# Wider weights would overflow in the search.
_MOST_BITS = 104
_HALF_BITS = 62
# Entries between two calls to check in.
_BLOCK = 50_000


class Whole(NamedTuple):
    """Each cost is at least its entry over the denominator. Missing arcs have 0."""

    entries: Array
    denominator: int
    is_rounded: bool = False


class Weights(NamedTuple):
    """Each entry is at least its two potentials, and `step` times its weight."""

    weights: Array
    leaving: list[int]
    entering: list[int]
    step: int
    heaviest: int


def exact(cost: float) -> Fraction:
    return Fraction(Decimal(repr(cost)))


def _blocks(size: int, check_in: CheckIn) -> Iterator[slice]:
    """The rows of a square matrix, some at a time."""
    count = max(1, _BLOCK // size)
    for first in range(0, size, count):
        check_in()
        yield slice(first, first + count)


def _by_blocks(make: Callable[[slice], Array], size: int, dtype: Any, check_in: CheckIn) -> Array:
    matrix = np.empty((size, size), dtype)
    for rows in _blocks(size, check_in):
        matrix[rows] = make(rows)
    return matrix


def as_whole(
    matrix: Array, missing: Mask, legs: Legs, sign: int, check_in: CheckIn = lambda: None
) -> Whole:
    """The costs times `sign`."""
    size, zero = len(matrix), matrix.dtype.type(0)
    costs = _by_blocks(
        lambda at: np.where(missing[at], zero, matrix[at]), size, zero.dtype, check_in
    )
    dtype: Any = np.float64
    if costs.dtype.kind != "f":
        is_narrow = max(int(costs.max()), -int(costs.min())) < _LARGEST_NARROW
        dtype = np.int64 if is_narrow else object
    signed = _by_blocks(lambda rows: sign * costs[rows].astype(dtype), size, dtype, check_in)
    if dtype is not np.float64:
        return Whole(signed, 1)
    with np.errstate(all="ignore"):
        return _on_a_grid(signed, signed[legs], check_in) or digit_by_digit(signed, check_in)


def _on_a_grid(costs: Array, on_tour: Array, check_in: CheckIn) -> Whole | None:
    """In floating point, if all that a better tour could use fits in 15 digits."""
    size, total, least = len(costs), float(on_tour.sum()), float(costs.min())
    useless = 2 * (float(np.abs(on_tour).sum()) - size * least)
    if not 1e-200 < useless < _LARGEST_SCALED:
        return None
    cap = float(f"{useless:.1e}") if useless < 1 else math.ceil(useless)
    largest = max(abs(min(least, cap)), abs(min(float(costs.max()), cap)))

    def scaled(rounded: Callable[[Array], Array], scale: int) -> Array:
        def make(rows: slice) -> Array:
            return rounded(np.minimum(costs[rows], cap) * float(scale)).astype(np.int64)

        is_narrow = largest * scale + 2 < _LARGEST_NARROW
        return _by_blocks(make, size, np.int64 if is_narrow else object, check_in)

    for scale in (10**decimals for decimals in range(_MOST_DECIMALS + 1)):
        capped = (np.minimum(costs[rows], cap) for rows in _blocks(size, check_in))
        if largest * scale < _LARGEST_SCALED and all(
            np.array_equal(np.rint(part * scale) / scale, part) for part in chain([on_tour], capped)
        ):
            return Whole(scaled(np.rint, scale), scale)
    is_computed = any(10**_MOST_DECIMALS % exact(cost).denominator for cost in on_tour.tolist())
    if not is_computed or abs(total) < useless * 1e-6:
        return None
    scale = 10 ** max(0, math.ceil(math.log10(2 * size / (_ROUNDING * abs(total)))))
    if largest * scale >= _LARGEST_SCALED:
        return None
    # One less allows for the rounding of the product.
    return Whole(scaled(lambda product: np.floor(product) - 1, scale), scale, True)


def digit_by_digit(costs: Array, check_in: CheckIn = lambda: None) -> Whole:
    entries, commons = np.empty(costs.shape, object), []
    for rows in _blocks(len(costs), check_in):
        values, places = np.unique(costs[rows], return_inverse=True)
        ratios = [Decimal(repr(value)).as_integer_ratio() for value in values.tolist()]
        common = math.lcm(*{denominator for _, denominator in ratios})
        whole = np.array([top * (common // bottom) for top, bottom in ratios], dtype=object)
        entries[rows] = whole[places.reshape(costs[rows].shape)]
        commons.append(common)
    denominator = math.lcm(*commons)
    for rows, common in zip(_blocks(len(costs), check_in), commons, strict=True):
        entries[rows] *= denominator // common
    return Whole(entries, denominator)


def as_weights(whole: Array, missing: Mask, legs: Legs, check_in: CheckIn) -> Weights:
    """Takes out what all tours pay, and their common divisor. The legs are of a closed tour."""
    size = len(whole)

    def by_blocks(make: Callable[[slice], Array]) -> Array:
        return _by_blocks(make, size, whole.dtype, check_in)

    least = min(int(whole[rows][~missing[rows]].min()) for rows in _blocks(size, check_in))
    entries = by_blocks(lambda rows: np.where(missing[rows], 0, whole[rows] - least))
    on_tour = int(entries[legs].sum())
    of_rows, of_columns, step = _spacing(entries, missing, on_tour, check_in)
    # An arc that is dearer than the tour is useless, however much dearer it is.
    cap, heaviest = np.array(on_tour + 2 * step, entries.dtype), 0
    for rows in _blocks(size, check_in):
        weights = np.minimum(entries[rows], cap)
        if step > 1:
            weights = (weights + (2 * step - of_rows[rows])[:, None] - of_columns) // step
        entries[rows], heaviest = weights, max(heaviest, int(weights.max()))
    leaving = [least + int(potential) - 2 * step * (step > 1) for potential in of_rows]
    if (coarser := 1 + (heaviest >> _MOST_BITS)) > 1:
        entries = by_blocks(lambda rows: entries[rows] // coarser)
    return Weights(entries, leaving, of_columns.tolist(), step * coarser, heaviest // coarser)


def as_halves(fitted: Weights, missing: Mask, check_in: CheckIn) -> tuple[Array, Array | None]:
    """The low bits of each weight, or -1 for no arc, and the high bits if any has some."""
    weights, size = fitted.weights, len(missing)

    def low(rows: slice) -> Array:
        return np.where(missing[rows], -1, weights[rows] & ((1 << _HALF_BITS) - 1))

    def high(rows: slice) -> Array:
        return weights[rows] >> _HALF_BITS

    lows = _by_blocks(low, size, np.int64, check_in).ravel()
    if not fitted.heaviest >> _HALF_BITS:
        return lows, None
    return lows, _by_blocks(high, size, np.int64, check_in).ravel()


def _spacing(
    entries: Array, missing: Mask, most: int, check_in: CheckIn
) -> tuple[Array, Array, int]:
    """A step, and potentials below it that leave a multiple of it of each entry up to `most`."""
    of_rows, of_columns = np.zeros((2, len(entries)), entries.dtype)
    is_known, step = np.zeros(len(entries), bool), 0
    for node, row in enumerate(entries):
        check_in()
        has = ~missing[node] & (row <= most)
        if (has & is_known).any():
            of_rows[node] = (row - of_columns)[has & is_known][0]
        of_columns[has & ~is_known] = row[has & ~is_known] - of_rows[node]
        is_known |= has
        step = math.gcd(step, *(row - of_rows[node] - of_columns)[has].tolist())
        if step == 1:
            break
    step = max(step, 1)
    return of_rows % step, of_columns % step, step


def cheapest_ways_out(matrix: Array, missing: Mask, sign: int) -> Whole:
    """Of each node, times `sign`. They bound a tour, and take one quick pass to find."""
    limits = np.finfo(matrix.dtype) if matrix.dtype.kind == "f" else np.iinfo(matrix.dtype)
    best, worst = (np.min, limits.max) if sign > 0 else (np.max, limits.min)
    costs = best(matrix, axis=1, where=~missing, initial=worst).tolist()
    scale = 10**_MOST_DECIMALS if matrix.dtype.kind == "f" else 1
    return Whole(
        np.array([math.floor(sign * exact(cost) * scale) for cost in costs], object), scale
    )
