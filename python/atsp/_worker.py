"""What runs on an executor's workers. Each solve has a token, under which they keep its matrix.

May use `_request` and what that may. Tasks name this module, so it stays at this path: a worker
with another version can then still open a task, and say that the versions differ.
"""

from __future__ import annotations

import multiprocessing
import os
import pickle
import socket
import time
from collections import deque
from collections.abc import Callable
from typing import Any, NamedTuple

from atsp._model.native import Answer
from atsp._native import VERSION, serve
from atsp._request.problem import Failure, Problem, solve_problems

# Matrices that a process keeps. More only help solves that share its executor at the same time.
_MOST_ROOTS = 4
# An errand keeps its worker this long, so that the other workers take its copies.
_ERRAND_SECONDS = 0.03
# A task of several problems begins no other after this, and the caller hands the rest out again.
TASK_SECONDS = 0.5

_roots: dict[str, bytes] = {}
_ended: deque[str] = deque(maxlen=256)


class Ticket(NamedTuple):
    """Which solve a task is part of, and when that ends."""

    token: str
    version: str
    host: str
    sent: float
    seconds_left: float
    # The calling process, and a file that it removes when the call ends, or "".
    caller: int
    lock_file: str

    @classmethod
    def issue(cls, token: str, seconds_left: float, lock_file: str) -> Ticket:
        host, caller = socket.gethostname(), os.getpid()
        return cls(token, VERSION, host, time.time(), seconds_left, caller, lock_file)

    def stop_condition(self) -> Callable[[], bool]:
        """Checks the ticket on a worker. Returns the question whether the task must stop."""
        if self.version != VERSION:
            raise RuntimeError(
                f"the caller has atsp {self.version}, but a worker has {VERSION}; "
                "install the same version everywhere"
            )
        is_local = self.host == socket.gethostname()
        # Another machine's clock says nothing about the time that the task spent in a queue.
        waited = max(0.0, time.time() - self.sent) if is_local else 0.0
        deadline = time.monotonic() + self.seconds_left - waited
        # Only the caller's own children are sure to see its files.
        parent = multiprocessing.parent_process()
        sees_lock_file = bool(self.lock_file and is_local and parent and parent.pid == self.caller)
        return lambda: (
            self.token in _ended
            or time.monotonic() >= deadline
            or (sees_lock_file and not os.path.exists(self.lock_file))
        )


class Sealed:
    """Problems that reach another process as bytes, to be opened once the ticket is checked.

    They name classes that a worker with another version may lack.
    """

    def __init__(self, problems: list[Problem]) -> None:
        self.problems = problems

    def __reduce__(self) -> tuple[type[bytes], tuple[bytes]]:
        return bytes, (pickle.dumps(self.problems),)


def holds(token: str) -> bool:
    return token in _roots


def keep(token: str, root: bytes) -> None:
    if token not in _ended:
        _roots[token] = root
    for oldest in list(_roots)[:-_MOST_ROOTS]:
        _roots.pop(oldest, None)


def end(tokens: list[str]) -> None:
    """Frees these solves' matrices, and stops their tasks."""
    _ended.extend(token for token in tokens if token not in _ended)
    for token in tokens:
        _roots.pop(token, None)


def run_errand(errand: Callable[..., None], *arguments: Any) -> None:
    errand(*arguments)
    time.sleep(_ERRAND_SECONDS)


def search(ticket: Ticket, task: bytes, root: bytes | None) -> bytes | str:
    """What is left of the task, or this process's name if it lacks the matrix."""
    must_stop = ticket.stop_condition()
    root = root or _roots.get(ticket.token)
    if root is None:
        return f"{socket.gethostname()} {os.getpid()}"
    return serve(root, task, must_stop)


def solve_batch(ticket: Ticket, sealed: Sealed | bytes) -> list[Answer | Failure]:
    """Each problem's answer or error, for as many as were solved in the task's time."""
    must_stop = ticket.stop_condition()
    problems = pickle.loads(sealed) if isinstance(sealed, bytes) else sealed.problems
    if must_stop():
        return []
    results, raised = solve_problems(problems, TASK_SECONDS, lambda _: must_stop())
    if raised is not None:
        raise raised
    return results[:-1] if must_stop() else results
