"""The results of a batch, as the arrays of a .npz file."""

from __future__ import annotations

import math
from typing import BinaryIO, NamedTuple

import numpy as np

from atsp._model.errors import InfeasibleError, NoTourFoundError
from atsp._solution import Solution

VERSION = 1
INFEASIBLE, NO_TOUR, INVALID = "infeasible", "no_tour", "invalid"
_LONGEST_STATUS = len("within_gap")


class Row(NamedTuple):
    """One matrix's result. Without a tour, it has the message of its error."""

    status: str
    cost: float | None = None
    bound: float | None = None
    tour: list[int] | None = None
    message: str = ""

    @classmethod
    def of(cls, result: Solution | Exception) -> Row:
        if isinstance(result, Solution):
            return cls(result.status.value, result.cost, result.bound, result.tour)
        # The position that it names is among the matrices that were left to solve.
        message = str(result).partition(": ")[2]
        if isinstance(result, InfeasibleError):
            return cls(INFEASIBLE, message=message)
        is_open = isinstance(result, (NoTourFoundError, MemoryError))
        return cls(NO_TOUR if is_open else INVALID, message=message)


class Arrays:
    def __init__(self, count: int, width: int, is_whole: bool) -> None:
        self._tours = np.full((count, width), -1, np.int32)
        self._statuses = np.zeros(count, f"U{_LONGEST_STATUS}")
        self._totals: list[tuple[float, float] | None] = [None] * count
        self._is_whole = is_whole

    def put(self, position: int, row: Row) -> None:
        self._statuses[position] = row.status
        if row.tour is not None and row.cost is not None and row.bound is not None:
            if (lack := len(row.tour) - self._tours.shape[1]) > 0:
                self._tours = np.pad(self._tours, ((0, 0), (0, lack)), constant_values=-1)
            self._tours[position, : len(row.tour)] = row.tour
            self._totals[position] = row.cost, row.bound

    def write(self, file: BinaryIO) -> None:
        totals = (total for pair in self._totals for total in pair or ())
        is_whole = self._is_whole and all(type(it) is int and abs(it) < 2**63 for it in totals)
        blank, dtype = (0, np.int64) if is_whole else (math.nan, np.float64)
        table = np.array([pair or (blank, blank) for pair in self._totals], dtype).reshape(-1, 2)
        np.savez(
            file,
            version=VERSION,
            tours=self._tours,
            costs=table[:, 0],
            bounds=table[:, 1],
            statuses=self._statuses,
        )
