"""A graph in the form that the native module searches."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from atsp._inputs.arcs import Arcs
from atsp._inputs.costs import Costs
from atsp._model.arrays import Array, Mask
from atsp._native import first_route, walk, way_costs
from atsp._streets.lengths import as_lengths, check_signs


class Network:
    """The arcs that leave node ``i`` lie from ``starts[i]`` up to ``starts[i + 1]``."""

    def __init__(self, source: Costs | Arcs) -> None:
        arcs = _in_rows(source) if isinstance(source, Arcs) else _arcs_of(source)
        check_signs(arcs)
        self._starts = np.searchsorted(arcs.rows, np.arange(arcs.size + 1)).astype(np.int64)
        self._heads = np.ascontiguousarray(arcs.columns, dtype=np.int64)
        self._lengths, self._scale = as_lengths(arcs, self._starts)
        self._arcs, self.arc_count = (self._starts, self._heads, self._lengths), len(self._heads)

    def costs_between(
        self, nodes: Sequence[int], threads: int | None, must_stop: Callable[[], bool]
    ) -> tuple[Array, Mask | None] | None:
        """The cost of the cheapest way between each two of the nodes, and where there is none."""
        matrix = way_costs(self._arcs, nodes, threads, must_stop)
        if matrix is None:
            return None
        missing = matrix < 0
        return self._as_costs(matrix), missing if missing.any() else None

    def route(
        self, visits: Sequence[int], free: tuple[int, int], must_stop: Callable[[], bool]
    ) -> tuple[list[int], Array] | None:
        """The visits, the nearest first within the `free` range, and the costs of their legs."""
        found = first_route(self._arcs, visits, free, must_stop)
        return found and (found[0], self._as_costs(np.array(found[1], self._lengths.dtype)))

    def _as_costs(self, lengths: Array) -> Array:
        if lengths.max(initial=0) == np.inf:
            raise ValueError(
                "the costs along a way add up to more than a float holds; "
                "mark a missing arc with inf"
            )
        return lengths if self._scale is None else lengths / self._scale

    def walk(self, visits: Sequence[int]) -> list[int]:
        """Every node on the cheapest ways from each of the visits to the next."""
        return walk(self._arcs, visits)

    def costs_along(self, nodes: Sequence[int]) -> list[float]:
        """The caller's own cost of each arc of a walk."""
        lengths = []
        for origin, destination in pairwise(nodes):
            row = slice(self._starts[origin], self._starts[origin + 1])
            lengths.append(min(self._lengths[row][self._heads[row] == destination].tolist()))
        return lengths if self._scale is None else [length / self._scale for length in lengths]


def _in_rows(arcs: Arcs) -> Arcs:
    order = np.argsort(arcs.rows, kind="stable")
    order = order[arcs.values[order] != np.inf]
    return arcs._replace(
        rows=arcs.rows[order], columns=arcs.columns[order], values=arcs.values[order]
    )


def _arcs_of(costs: Costs) -> Arcs:
    is_arc = costs.matrix != np.inf
    if costs.missing is not None:
        is_arc &= ~costs.missing
    np.fill_diagonal(is_arc, False)
    rows, columns = np.nonzero(is_arc)
    return Arcs(len(is_arc), rows, columns, costs.matrix[is_arc], costs.labels)
