"""The options of a solve, the `checks` on them, and its `stops`.

May use `_inputs` and what that may.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from atsp._model.results import Status
from atsp._model.routes import is_closed


# Tasks carry it by this module's name, so it stays here: see `_worker`.
class Settings(NamedTuple):
    """The options of a solve. ``src/python/settings.rs`` reads them by name."""

    start: int | None
    end: int | None
    path: bool
    maximize: bool
    time_limit: float | None
    gap: float
    method: str
    # For a fleet, each route's vehicle and its stops.
    initial_tour: list[Any] | None
    seed: int
    threads: int | None
    # Whether the initial tour lacks stops, or has lost some.
    is_tour_dated: bool = False
    # The status, if the solve has ended before it began. The initial tour is then the result.
    cut_short: Status | None = None

    @property
    def is_closed(self) -> bool:
        return is_closed(self.start, self.end, self.path)

    @property
    def first_stop(self) -> int | None:
        """The start, also where it goes by default. None if a path may begin anywhere."""
        return 0 if self.start is None and self.is_closed else self.start
