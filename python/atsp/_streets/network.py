"""The input as a graph that the native module searches, and what it finds there."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from atsp._inputs.arcs import Arcs
from atsp._inputs.costs import Costs
from atsp._inputs.labels import errors_by_label
from atsp._model.arrays import Array, Mask
from atsp._model.errors import NoTourFoundError
from atsp._native import Network

_WIDEST = {"f": np.float64, "i": np.int64, "u": np.uint64, "b": np.uint64}
_ENTRIES_PER_BLOCK = 1 << 18
STOPPED = (
    "the search was stopped while it looked for the ways between the stops; a tour may still "
    "exist, so allow more time"
)


@dataclass(slots=True)
class WayCosts:
    """The cost of the cheapest way between each two stops, and where there is none."""

    matrix: Array
    missing: Mask | None


@dataclass(slots=True)
class FirstRoute:
    """Some nodes in order, and the costs of the ways between them."""

    visits: list[int]
    legs: Array


def network_of(source: Costs | Arcs, must_stop: Callable[[], bool]) -> Network:
    arcs = source if isinstance(source, Arcs) else _arcs_of(source, must_stop)
    rows, columns = (np.require(ends, np.int64, ("C", "A")) for ends in (arcs.rows, arcs.columns))
    values = np.require(arcs.values, _WIDEST[arcs.values.dtype.kind], ("C", "A"))
    with errors_by_label(arcs.labels):
        return Network(Arcs(arcs.size, rows, columns, values), must_stop)


def _arcs_of(costs: Costs, must_stop: Callable[[], bool]) -> Arcs:
    size, matrix = costs.size, costs.matrix
    is_arc = matrix != np.inf
    if costs.missing is not None:
        is_arc &= ~costs.missing
    rows, columns = np.empty((2, np.count_nonzero(is_arc)), np.int64)
    values, count = np.empty(len(rows), _WIDEST[matrix.dtype.kind]), 0
    for first in range(0, size, step := 1 + _ENTRIES_PER_BLOCK // max(1, size)):
        if must_stop():
            raise NoTourFoundError(STOPPED)
        block = slice(first, first + step)
        tails, heads = np.nonzero(is_arc[block])
        new = slice(count, count := count + len(tails))
        rows[new], columns[new], values[new] = tails + first, heads, matrix[block][is_arc[block]]
    return Arcs(size, rows, columns, values, costs.labels)
