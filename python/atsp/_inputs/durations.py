"""Durations to seconds: integers where they are whole, so that they stay exact."""

from __future__ import annotations

import sys
from datetime import date, time, timedelta
from typing import Any

import numpy as np
from numpy.typing import NDArray

from atsp._model.arrays import EXACT_IN_FLOAT

DURATIONS = (timedelta, np.timedelta64)
MOMENTS = (date, time, np.datetime64)
NOT_A_DURATION = "a datetime is a moment, not a duration: subtract the departure from the arrival"

_SECONDS_IN = {"W": 604_800, "D": 86_400, "h": 3_600, "m": 60, "s": 1}
_IN_A_SECOND = {"ms": 10**3, "us": 10**6, "ns": 10**9, "ps": 10**12, "fs": 10**15, "as": 10**18}


def marked_as_seconds(numbers: NDArray[Any]) -> NDArray[Any]:
    """The mark rides on the dtype, so no conversion has to hand it on and none gets slower."""
    return numbers.view(np.dtype(numbers.dtype, metadata={"unit": "seconds"}))


def is_in_seconds(numbers: NDArray[Any]) -> bool:
    return dict(numbers.dtype.metadata or ()).get("unit") == "seconds"


def is_blank(cell: Any) -> bool:
    """Whether this is numpy's or pandas's mark for no value. NaN is not: it may be a mistake."""
    if isinstance(cell, (np.timedelta64, np.datetime64)):
        return bool(np.isnat(cell))
    pandas = sys.modules.get("pandas")
    return cell is None or (pandas is not None and (cell is pandas.NaT or cell is pandas.NA))


def seconds_of(duration: Any) -> float:
    # pandas's subclass of timedelta holds nanoseconds too.
    if hasattr(duration, "to_timedelta64"):
        duration = duration.to_timedelta64()
    if isinstance(duration, timedelta):
        ticks, per_second = duration // timedelta(microseconds=1), _IN_A_SECOND["us"]
    else:
        scale, per_second = _tick(duration.dtype)
        ticks = scale * int(duration.astype(np.int64))
    return ticks / per_second if ticks % per_second else ticks // per_second


def in_seconds(durations: NDArray[Any]) -> tuple[NDArray[Any], NDArray[np.bool_]]:
    """The seconds in an array of timedelta64, and where it has NaT."""
    missing = np.isnat(durations)
    ticks = durations.astype(np.int64)
    ticks[missing] = 0
    if not ticks.any():
        return ticks, missing
    scale, per_second = _tick(durations.dtype)
    largest = max(-int(ticks.min()), int(ticks.max())) * scale
    if largest >= 2**63:
        raise ValueError("a duration does not fit in 64 bits; mark what is missing with NaT")
    ticks *= scale
    if not (ticks % per_second).any():
        return ticks // per_second, missing
    seconds = ticks / per_second
    # numpy rounds these to floats before it divides, and Python only after.
    is_long = abs(ticks) > EXACT_IN_FLOAT
    seconds[is_long] = [count / per_second for count in ticks[is_long].tolist()]
    return seconds, missing


def _tick(dtype: np.dtype[Any]) -> tuple[int, int]:
    """The seconds in one unit, as a numerator and a denominator."""
    unit, count = np.datetime_data(dtype)
    if unit in _SECONDS_IN:
        return count * _SECONDS_IN[unit], 1
    if unit in _IN_A_SECOND:
        return count, _IN_A_SECOND[unit]
    raise TypeError(
        f"a {dtype} is no fixed number of seconds; give it a unit of weeks or less, "
        "as in timedelta64[s]"
    )
