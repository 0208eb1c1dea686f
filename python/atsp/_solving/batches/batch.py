"""The matrices of one call, from when they are read until their results are handed over."""

from __future__ import annotations

import math
import time
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from atsp._model.native import Answer
from atsp._options.checks import seconds
from atsp._request.answer import solution_of
from atsp._request.prepare import Request, prepare
from atsp._request.problem import SOLVE_ERRORS, Failure
from atsp._solution import Solution
from atsp._streets.search import Report

# Reading stops for a moment after this, so that results and idle workers need not wait for it.
_READING_SECONDS = 0.003
# The arrays that wait or are being solved take no more, unless a worker would then be idle.
_MOST_BYTES = 64 << 20
# Results that may wait behind a slow matrix, for each worker.
_MOST_AHEAD = 1000


class Batch:
    """A matrix that fails has its error as its result. Only one thread may read ahead."""

    def __init__(self, matrices: list[Any] | Iterator[Any], options: dict[str, Any]) -> None:
        """A list is taken whole. An iterator is read as it is needed, and its matrices let go."""
        self._is_stream = not isinstance(matrices, list)
        self._unread = None if isinstance(matrices, list) else matrices
        self._unsolved = dict(enumerate(matrices)) if isinstance(matrices, list) else {}
        self._options, self._last_bytes = options, 1
        self._requests: dict[int, Request] = {}
        self.results: dict[int, Solution | Exception] = {}
        # The positions that no worker has.
        self.waiting = deque(self._unsolved)
        self.count_read = len(self._unsolved)
        # What the iterator raised.
        self.failure: Exception | None = None
        limit = options.get("time_limit")
        self.time_limit = math.inf if limit is None else seconds("time_limit", limit)

    @property
    def is_done(self) -> bool:
        return self._unread is None and not self._unsolved

    def count_done(self) -> int:
        return self.count_read - len(self._unsolved)

    def read_ahead(self, workers: int, each: int) -> bool:
        """Until each worker has so many unsolved matrices. Returns whether it wants to read on."""
        wanted = max(2 * workers, min(workers * each, _MOST_BYTES // self._last_bytes))
        end = time.perf_counter() + _READING_SECONDS
        while self._unread and len(self._unsolved) < wanted:
            if len(self.results) > _MOST_AHEAD * workers:
                break
            try:
                matrix = next(self._unread)
            except Exception as error:
                self._unread = None
                self.failure = None if isinstance(error, StopIteration) else error
                break
            if isinstance(matrix, np.ndarray):
                # The iterator may fill the same array again.
                matrix, self._last_bytes = matrix.copy(), max(1, matrix.nbytes)
            self._unsolved[self.count_read] = matrix
            self.waiting.append(self.count_read)
            self.count_read += 1
            if time.perf_counter() > end:
                return True
        return False

    def take(self, count: int) -> list[int]:
        positions: list[int] = []
        with suppress(IndexError):
            while len(positions) < count:
                positions.append(self.waiting.popleft())
        return positions

    def give_back(self, positions: list[int]) -> None:
        self.waiting.extendleft(at for at in reversed(positions) if at in self._unsolved)

    def is_unsolved(self, position: int) -> bool:
        return position in self._unsolved

    def request(self, position: int, report: Report | None = None) -> Request | None:
        """None if the matrix is bad."""
        try:
            if position not in self._requests:
                matrix = self._unsolved[position]
                self._requests[position] = prepare(matrix, report, threads=1, **self._options)
        except SOLVE_ERRORS as error:
            self.fail(position, error)
        return self._requests.get(position)

    def record(self, position: int, outcome: Answer | Failure) -> None:
        if (request := self._requests.pop(position, None)) is None:
            return
        if isinstance(outcome, Failure):
            self.fail(position, request.explained(outcome.error()))
        else:
            self._finish(position, solution_of(request, outcome, has_costs=not self._is_stream))

    def fail(self, position: int, error: Exception) -> None:
        error.args = (f"matrices[{position}]: {error}",)
        self._finish(position, error.with_traceback(None))

    def _finish(self, position: int, result: Solution | Exception) -> None:
        self.results[position] = result
        del self._unsolved[position]
