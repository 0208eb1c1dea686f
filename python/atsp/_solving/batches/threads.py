"""A batch on this machine's threads."""

from __future__ import annotations

import mmap
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from atsp._request.problem import problem_of, solve_problems
from atsp._solving.batches.batch import Batch
from atsp._streets.search import Report
from atsp._support.ctrl_c import ctrl_c_held

_WAIT_SECONDS = 0.02
# Work that the calling thread does before it starts others.
_SOLO_SECONDS = 0.002
# A turn's matrices are solved without the GIL. Longer turns wait for that less, and share worse.
_TURN_SECONDS = 0.02
_LONGEST_TURN = 64
# Address space for a stack and a heap of its own.
_THREAD_BYTES = 96 << 20


class OnThreads:
    """Helpers take turns at the matrices that wait, and end when none does."""

    def __init__(
        self, batch: Batch, count: int, show: Callable[[], None], is_cancelled: Callable[[], bool]
    ) -> None:
        self._batch, self._count, self._show = batch, count, show
        self._is_cancelled = is_cancelled
        self._solo_end = time.perf_counter() + _SOLO_SECONDS
        self._turn = 1
        self._helpers: list[threading.Thread] = []
        self._working: set[threading.Thread] = set()
        self._has_news = threading.Event()
        self._failures: list[BaseException] = []
        self._is_closed = self._is_attended = False

    def step(self) -> None:
        """Goes on for a moment."""
        self._is_attended = True
        try:
            self._has_news.clear()
            reads_on = self._batch.read_ahead(self._count, 4 * self._turn)
            if self._count > 1 and time.perf_counter() > self._solo_end:
                self._start_helpers(self._count)
            if not self._working:
                self._take_turn(self._oversee)
            elif not reads_on:
                self._has_news.wait(_WAIT_SECONDS)
        finally:
            self._is_attended = False
        if self._failures:
            raise self._failures[0]

    def close(self) -> None:
        self._is_closed = True
        with ctrl_c_held():
            for helper in self._helpers:
                # An iterator that nobody holds may be collected on any thread.
                if helper is not threading.current_thread():
                    helper.join()

    def _oversee(self, _: Any) -> bool:
        """While the calling thread is at a long solve."""
        self._start_helpers(self._count - 1)
        self._show()
        return self._must_stop()

    def _must_stop(self, _: Any = None) -> bool:
        # An iterator that is left unfinished must not keep the program from ending.
        is_abandoned = not self._is_attended and not threading.main_thread().is_alive()
        return self._is_closed or is_abandoned or bool(self._failures) or self._is_cancelled()

    def _start_helpers(self, most: int) -> None:
        self._helpers = [helper for helper in self._helpers if helper.is_alive()]
        for _ in range(min(most - len(self._working), len(self._batch.waiting))):
            helper = threading.Thread(target=self._help_out, name="atsp")
            with ctrl_c_held():
                self._working.add(helper)
                # If the system refuses a thread, the others do its share.
                with suppress(RuntimeError, OSError):
                    # `start` waits for ever if the thread has no memory to begin with.
                    mmap.mmap(-1, _THREAD_BYTES).close()
                    helper.start()
                    self._helpers.append(helper)
                    continue
                self._working.remove(helper)

    def _help_out(self) -> None:
        try:
            while not self._must_stop() and self._take_turn(self._must_stop):
                self._has_news.set()
        except BaseException as failure:
            self._failures.append(failure)
        finally:
            self._working.discard(threading.current_thread())
            self._has_news.set()

    def _take_turn(self, report: Report) -> bool:
        """Whether there was anything to do."""
        batch, began, was_stopped = self._batch, time.perf_counter(), False

        def must_stop(now: Any) -> bool:
            nonlocal was_stopped
            was_stopped = was_stopped or report(now)
            return was_stopped

        # Turns shrink toward the end, so that the threads finish together.
        positions = batch.take(min(self._turn, 1 + len(batch.waiting) // self._count))
        problems = {}
        for position in positions:
            if (request := batch.request(position, must_stop)) is not None:
                problems[position] = problem_of(request)
            if time.perf_counter() - began > _TURN_SECONDS:
                break
        outcomes, raised = solve_problems(list(problems.values()), _TURN_SECONDS, must_stop)
        # Only whoever has cancelled wants the tour of a search that was stopped.
        if raised is not None or (was_stopped and not self._is_cancelled()):
            del outcomes[-1:]
        for position, outcome in zip(problems, outcomes, strict=False):
            batch.record(position, outcome)
        batch.give_back(positions)
        if raised is not None:
            raise raised
        is_quick = time.perf_counter() - began < _TURN_SECONDS / 2
        self._turn = min(_LONGEST_TURN, 2 * self._turn) if is_quick else max(1, len(outcomes) // 2)
        return bool(positions)
