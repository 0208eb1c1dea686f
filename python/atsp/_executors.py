"""One face for a `concurrent.futures.Executor` and a Dask client."""

from __future__ import annotations

import os
import sys
import uuid
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from typing import Any

from atsp import _worker

# A cluster may have lost the workers that a task was waiting for.
_DASK_PATIENCE_SECONDS = 5.0


def core_count() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class Pool:
    """The tasks of one call. `close` leaves none of them running."""

    def __init__(self, executor: Any) -> None:
        self._executor = executor
        self._futures: set[Future[Any]] = set()
        self._tokens: list[str] = []
        self._is_fed = False

    def workers(self) -> int:
        return int(getattr(self._executor, "_max_workers", None) or core_count())

    def new_token(self) -> str:
        self._tokens.append(uuid.uuid4().hex)
        return self._tokens[-1]

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Future[Any]:
        future: Future[Any] = self._executor.submit(function, *arguments)
        self._futures.add(future)
        future.add_done_callback(self._futures.discard)
        return future

    def deliver(self, token: str, root: bytes) -> Future[Any] | None:
        """Sends the matrix to an idle worker, which is likely to be the one that lacks it."""
        if isinstance(self._executor, ThreadPoolExecutor):
            _worker.keep(token, root)
            return None
        self._is_fed = True
        return self.submit(_worker.run_errand, _worker.keep, token, root)

    def close(self) -> None:
        _worker.end(self._tokens)
        for future in list(self._futures):
            future.cancel()
        wait(list(self._futures))
        if self._is_fed:
            # An executor that is broken or shut down holds no matrix either.
            with suppress(RuntimeError):
                errand = (_worker.run_errand, _worker.end, self._tokens)
                wait([self.submit(*errand) for _ in range(self.workers())])


class DaskPool(Pool):
    """Dask can speak to each worker directly, even while it runs a task."""

    def __init__(self, client: Any) -> None:
        super().__init__(client.get_executor(pure=False))
        self._client = client

    def workers(self) -> int:
        return max(1, sum(self._client.nthreads().values()))

    def deliver(self, token: str, root: bytes) -> None:
        holders = self._client.run(_worker.holds, token, on_error="ignore")
        if lacking := [address for address, holds in holders.items() if not holds]:
            self._client.run(_worker.keep, token, root, workers=lacking, on_error="ignore")

    def close(self) -> None:
        if self._tokens and self._client.status == "running":
            self._client.run(_worker.end, self._tokens, on_error="ignore")
            for future in wait(list(self._futures), _DASK_PATIENCE_SECONDS).not_done:
                future.cancel()


def pool_for(executor: Any) -> Pool:
    distributed = sys.modules.get("distributed")
    if distributed is not None and isinstance(executor, distributed.Client):
        return DaskPool(executor)
    if isinstance(executor, type) or not callable(getattr(executor, "submit", None)):
        raise TypeError(
            f"executor must be a concurrent.futures.Executor or a Dask Client; got {executor!r}"
        )
    return Pool(executor)
