"""`--scheduler`, and failures that leave a tour."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from atsp._cli.notes import blaming
from atsp._cli.terminal import EXIT_NO_TOUR, CommandError
from atsp._support.extras import require
from atsp._writers.result import Result

_CONNECT_SECONDS = 10


class FailureWithTour(CommandError):
    def __init__(self, message: str, code: int, error: Exception) -> None:
        super().__init__(message, code)
        self.solution: Result | None = getattr(error, "solution", None)


@contextmanager
def cluster(address: str | None) -> Iterator[Any]:
    if address is None:
        yield None
        return
    with blaming("--scheduler"):
        client = require("distributed", "dask").Client(address, timeout=_CONNECT_SECONDS)
    with client:
        try:
            yield client
        except CommandError:
            raise
        except Exception as error:
            raise FailureWithTour(f"the cluster failed: {error!r}", EXIT_NO_TOUR, error) from None
