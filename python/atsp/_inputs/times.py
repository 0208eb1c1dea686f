"""The matrices that `Rules` and a `Vehicle` hold, from any form that costs can have."""

from __future__ import annotations

import math
import sys
from typing import Any

import numpy as np

from atsp._inputs.arcs import Arcs
from atsp._inputs.costs import DEFAULT_WEIGHT, Costs, as_source
from atsp._inputs.durations import is_in_seconds
from atsp._inputs.labels import errors_by_label
from atsp._inputs.subject import cost_at, speak_of_times
from atsp._model.arrays import EXACT_IN_FLOAT, Array
from atsp._model.messages import message_of
from atsp._model.time.travel import TravelTimes


def unit_of(source: Costs | Arcs) -> str | None:
    """The unit of an input that knows its own."""
    if is_in_seconds(source.values if isinstance(source, Arcs) else source.matrix):
        return "seconds"
    return None if source.instance is None else source.instance._unit


def checked_times(times: Any) -> TravelTimes | None:
    if times is None or isinstance(times, TravelTimes):
        return times
    try:
        return _converted(times, 0, "0 or more")
    except (TypeError, ValueError) as error:
        speak_of_times(error)
        raise


def checked_costs(costs: Any) -> TravelTimes | None:
    """A vehicle's own. They are kept as travel times are, but may be negative."""
    if costs is None or isinstance(costs, TravelTimes):
        return costs
    try:
        return _converted(costs, -sys.float_info.max, "a finite number")
    except (TypeError, ValueError) as error:
        error.args = ("in the vehicle's own costs, " + message_of(error),)
        raise


def _converted(matrix: Any, least: float, wanted: str) -> TravelTimes:
    source = as_source(matrix, math.inf, DEFAULT_WEIGHT)
    if isinstance(source, Arcs):
        given, arcs = source.values, np.array([source.rows, source.columns], dtype=np.int64)
    else:
        given, arcs = source.matrix, None
    values = np.array(given, dtype=np.float64, order="C")
    if isinstance(source, Costs):
        if source.missing is not None:
            values[source.missing] = np.inf
        np.fill_diagonal(values, 0)
    if (is_bad := ~(values >= least)).any():
        at = int(is_bad.argmax())
        row, column = divmod(at, source.size) if arcs is None else arcs[:, at]
        with errors_by_label(source.labels):
            raise ValueError(
                cost_at(row, column) + f" is {given.flat[at]}; give {wanted}, or inf for no arc"
            )
    labels = None if source.labels is None else source.labels.names
    is_whole, unit = given.dtype.kind != "f", unit_of(source)
    remainders = _remainders(given, values) if is_whole else None
    is_single = not is_whole and given.dtype.itemsize < values.dtype.itemsize
    return TravelTimes(source.size, labels, values, arcs, unit, is_whole, remainders, is_single)


def _remainders(given: Array, values: Array) -> Array | None:
    """What the floats lack of the integers, if any is too long for one."""
    is_long = (abs(values) >= EXACT_IN_FLOAT) & (values < np.inf)
    if not is_long.any():
        return None
    # The low 32 bits tell the difference, and cannot overflow as the whole floats might.
    low = (given[is_long] % 2**32).astype(np.int64) - (values[is_long] % 2**32).astype(np.int64)
    remainders = np.zeros(values.shape, np.int16)
    remainders[is_long] = low.astype(np.int16)
    return remainders
