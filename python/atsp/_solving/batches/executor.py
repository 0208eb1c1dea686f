"""A batch on an executor."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import suppress
from typing import Any

from atsp._cluster.executors import Pool, result_of
from atsp._model.native import Answer
from atsp._request.problem import Failure, problem_of, solve_problems
from atsp._solving.batches.batch import Batch
from atsp._worker import TASK_SECONDS, Sealed, solve_batch

_WAIT_SECONDS = 0.02
# A task holds at most so many matrices, and each worker has so many tasks waiting.
_LARGEST_TASK = 200
_TASKS_PER_WORKER = 2
# How far past their time limits the workers may be silent before the caller does their work.
_PATIENCE_SECONDS = 0.5


class OnExecutor:
    """Hands out a batch. Under a time limit, it solves matrices itself while no worker does."""

    def __init__(
        self,
        batch: Batch,
        pool: Pool,
        workers: int,
        show: Callable[[], None],
        is_cancelled: Callable[[], bool],
    ) -> None:
        self._batch, self._pool, self._workers = batch, pool, workers
        self._show, self._is_cancelled = show, is_cancelled
        self._ticket = pool.ticket(pool.new_token(), math.inf)
        self._tasks: dict[Future[list[Answer | Failure]], list[int]] = {}
        self._size = 1
        self._due: float | None = None

    def step(self) -> None:
        """Goes on for a moment."""
        batch, limit = self._batch, self._batch.time_limit
        if self._due is None:
            self._due = math.inf
            if limit < math.inf:
                # An empty task comes back at once, if any worker is free.
                self._send([])
                self._due = time.monotonic() + _PATIENCE_SECONDS
        reads_on = batch.read_ahead(self._workers, 2 * _TASKS_PER_WORKER * self._size)
        while batch.waiting and len(self._tasks) < _TASKS_PER_WORKER * self._workers:
            # Tasks shrink toward the end, so that the workers finish together.
            self._send(batch.take(min(self._size, 1 + len(batch.waiting) // self._workers)))
        if time.monotonic() < self._due or any(task.done() for task in self._tasks):
            wait(self._tasks, 0 if reads_on else _WAIT_SECONDS, FIRST_COMPLETED)
        else:
            self._solve_one()
        if self._take_in():
            self._due = time.monotonic() + _PATIENCE_SECONDS + TASK_SECONDS + limit
        elif not batch.is_done:
            self._pool.check()

    def close(self) -> None:
        # What has come back is kept, and a second failure must not hide the first.
        with suppress(Exception):
            self._take_in()
        self._pool.close()

    def _send(self, positions: list[int]) -> None:
        requests = {at: request for at in positions if (request := self._batch.request(at))}
        problems = Sealed([problem_of(request) for request in requests.values()])
        self._tasks[self._pool.submit(solve_batch, self._ticket, problems)] = list(requests)

    def _solve_one(self) -> None:
        """Takes a matrix that no worker has, or else the one that they would reach last."""
        batch = self._batch
        sent = [at for positions in self._tasks.values() for at in positions]
        for position in batch.take(1) or list(filter(batch.is_unsolved, sent))[-1:]:
            if (request := batch.request(position)) is not None:
                outcomes, raised = solve_problems([problem_of(request)], math.inf, self._oversee)
                if raised is not None:
                    raise raised
                batch.record(position, outcomes[0])

    def _oversee(self, _: Any) -> bool:
        self._show()
        return self._is_cancelled()

    def _take_in(self) -> bool:
        """Whether any task has come back. Those that failed come last, so that none is lost."""
        done = [task for task in self._tasks if task.done()]
        for task in sorted(done, key=lambda task: task.cancelled() or task.exception() is not None):
            positions, outcomes = self._tasks.pop(task), result_of(task)
            for position, outcome in zip(positions, outcomes, strict=False):
                self._batch.record(position, outcome)
            self._batch.give_back(positions)
            if len(outcomes) < len(positions):
                self._size = max(1, len(outcomes))
            elif len(outcomes) > 1 or self._size == 1:
                self._size = min(_LARGEST_TASK, max(self._size, 2 * len(outcomes)))
        return bool(done)
