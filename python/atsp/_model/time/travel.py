"""The `times` of `Rules`, or a `Vehicle`'s own matrix: a copy that cannot change."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from atsp._model.arrays import Array, Mask


class Legs(NamedTuple):
    """The travel times between the stops, as the native module takes them."""

    values: Array
    remainders: Array | None
    is_single: bool

    def between(self, origin: int, destination: int) -> float:
        """An integer, if a float would lose digits."""
        value = float(self.values[origin, destination])
        if self.remainders is None:
            return value
        return int(value) + int(self.remainders[origin, destination])


@dataclass(frozen=True, eq=False, repr=False)
class TravelTimes:
    """``numpy.asarray`` gives the matrix, in the order of `labels`, with inf for no arc."""

    size: int
    labels: tuple[Hashable, ...] | None
    # Floats: the matrix, or else one for each column of `arcs`, whose rows are from and to.
    values: Array
    arcs: Array | None
    unit: str | None
    is_whole: bool
    # What each of `values` lacks of the caller's integer, if one is too long for a float.
    remainders: Array | None = None
    is_single: bool = False

    def __post_init__(self) -> None:
        self.values.flags.writeable = False

    def among(self, nodes: Sequence[int]) -> Array:
        """A new matrix between these nodes."""
        if self.arcs is None:
            return self.values[np.ix_(nodes, nodes)]
        kept, cells = self._arcs_among(nodes)
        matrix = np.full((len(nodes), len(nodes)), np.inf)
        np.minimum.at(matrix, cells, self.values[kept])
        np.fill_diagonal(matrix, 0)
        return matrix

    def legs_among(self, nodes: Sequence[int]) -> Legs:
        values = self.among(nodes)
        if self.remainders is None:
            return Legs(values, None, self.is_single)
        if self.arcs is None:
            return Legs(values, self.remainders[np.ix_(nodes, nodes)], self.is_single)
        kept, (rows, columns) = self._arcs_among(nodes)
        is_least = self.values[kept] == values[rows, columns]
        cells = rows[is_least], columns[is_least]
        remainders = np.zeros(values.shape, np.int16)
        remainders[cells] = np.iinfo(np.int16).max
        np.minimum.at(remainders, cells, self.remainders[kept][is_least])
        return Legs(values, remainders, self.is_single)

    def _arcs_among(self, nodes: Sequence[int]) -> tuple[Mask, tuple[Array, Array]]:
        """Which arcs join these nodes, and the rows and columns of those."""
        places = np.full(self.size, -1)
        places[list(nodes)] = np.arange(len(nodes))
        rows, columns = places[self.arcs]
        is_kept = (rows >= 0) & (columns >= 0)
        return is_kept, (rows[is_kept], columns[is_kept])

    def state(self) -> dict[str, Any]:
        """Plain values, for a pickle. The later fields come only if they say something."""
        state = dict(vars(self))
        if self.remainders is None:
            del state["remainders"]
        if not self.is_single:
            del state["is_single"]
        return state

    def _meaning(self) -> tuple[Any, ...]:
        arrays = (self.arcs, self.values, self.remainders)
        contents = (None if array is None else array.tobytes() for array in arrays)
        return self.size, self.labels, self.unit, *contents

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.asarray(self.among(range(self.size)), dtype=dtype)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, TravelTimes):
            return NotImplemented
        return self._meaning() == other._meaning()

    def __hash__(self) -> int:
        return hash((self.size, self.labels, self.unit))

    def __repr__(self) -> str:
        return f"<{self.size:,} nodes>"
