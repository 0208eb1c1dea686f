"""The progress bar, and the caller's own callback."""

from __future__ import annotations

import math
import sys
import time
import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from atsp._model.results import Progress
from atsp._solving.keywords import Event, checked_event
from atsp._streets.search import Report

# A solve that is over sooner than this needs no bar.
BAR_DELAY = 2.0


def is_watched() -> bool:
    """Whether a person is likely to see a bar: on a terminal, or in a notebook."""
    ipython = sys.modules.get("IPython")
    if ipython is not None and hasattr(ipython.get_ipython(), "kernel"):
        return True
    return sys.stderr is not None and not sys.stderr.closed and sys.stderr.isatty()


def open_bar(**options: Any) -> Any:
    # tqdm takes longer to import than most solves take, and warns in notebooks without widgets.
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        from tqdm.auto import tqdm

    return tqdm(dynamic_ncols=True, **options)


def _number(value: float | None) -> str:
    if value is None:
        return "none yet"
    return f"{value:,}" if isinstance(value, int) else f"{value:,.10g}"


class Reporter:
    """Passes the search's progress to a callback or a bar, and stops it once it is cancelled."""

    _time_limit = _first_gap = math.inf
    # The seconds of the last report, and those that passed before the search began its own.
    _seconds = _earlier = 0.0
    _is_stopped = False
    _bar: Any = None
    _cancel: Event | None = None

    def __init__(self, progress: Any, cancel: Any = None, has_log: bool = False) -> None:
        if not (progress is None or isinstance(progress, (bool, np.bool_)) or callable(progress)):
            raise TypeError(f"progress must be None, True, False or a callable; got {progress!r}")
        # The log takes the place of a bar that nobody asked for.
        self._progress: Any = False if has_log and progress is None else progress
        if cancel is not None:
            self._cancel = checked_event(cancel)

    def __enter__(self) -> Report | None:
        listener: Report | None = None
        if callable(self._progress):
            listener = self._call_back
        elif self._progress is None or self._progress:
            listener = self._draw
        return listener if self._cancel is None else partial(_heed, listener, self._cancel)

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._bar.close()

    def begin_search(self, time_limit: float | None) -> float:
        """For how many seconds it needs no report. Those so far were about the cheapest ways."""
        self._earlier = self._seconds
        self._time_limit = self._earlier + (time_limit or math.inf)
        return BAR_DELAY - self._earlier if self._progress is None and self._cancel is None else 0.0

    def _call_back(self, now: Progress) -> bool:
        if self._is_stopped:
            return True
        self._seconds = self._earlier + now.seconds
        answer = self._progress(replace(now, seconds=self._seconds) if self._earlier else now)
        self._is_stopped = bool(answer)
        return self._is_stopped

    def _draw(self, now: Progress) -> bool:
        self._seconds = seconds = self._earlier + now.seconds
        if self._bar is None and not self._progress and (seconds < BAR_DELAY or not is_watched()):
            return False
        gap, summary = now.gap, f"cost {_number(now.cost)}, bound {_number(now.bound)}"
        if math.isfinite(gap):
            summary += f", gap {gap:.2%}"
            if not math.isfinite(self._first_gap):
                self._first_gap = gap
        summary += f", {now.nodes:,} nodes, {seconds:.0f} s"
        if self._bar is None:
            self._bar = open_bar(total=1000, desc=summary, bar_format="{desc} |{bar}|", miniters=0)
        # The bar fills as the time is used or the gap closes, whichever is further on.
        closed = 1 - gap / self._first_gap if 0 < gap < math.inf else float(gap == 0)
        done = round(1000 * min(1.0, max(closed, seconds / self._time_limit)))
        self._bar.set_description_str(summary, refresh=False)
        self._bar.update(max(0, done - self._bar.n))
        return False


def _heed(listener: Report | None, cancel: Event, now: Progress) -> bool:
    return bool(listener and listener(now)) or bool(cancel.is_set())


def check_bar_option(progress: Any) -> None:
    if not (progress is None or isinstance(progress, (bool, np.bool_))):
        raise TypeError(f"progress must be None, True or False; got {progress!r}")


class Counter:
    """A bar of the problems that are solved, or of other steps."""

    _INTERVAL = 0.2

    def __init__(
        self, progress: Any, total: int | None, count: Callable[[], int], unit: str = " tours"
    ) -> None:
        check_bar_option(progress)
        self._total, self._unit = total, unit
        self._bar = open_bar(total=total, unit=unit) if progress else None
        self._count = count
        delay = self._INTERVAL if progress else BAR_DELAY if progress is None else math.inf
        self._due = time.perf_counter() + delay

    def show(self) -> None:
        if time.perf_counter() >= self._due:
            self._due = time.perf_counter() + self._INTERVAL
            if self._bar is not None:
                self._bar.update(self._count() - self._bar.n)
            elif is_watched():
                self._bar = open_bar(total=self._total, initial=self._count(), unit=self._unit)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.update(self._count() - self._bar.n)
            self._bar.close()
