"""Costs of a type that the penalties and the other prices can be added to."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from atsp._model.arrays import EXACT_IN_FLOAT, Array, Mask
from atsp._options.stops import Stops
from atsp._rules.demands import Demands
from atsp._rules.placing import PlacedRules
from atsp._rules.timing import Timing


def fit_to_prices(
    matrix: Array, missing: Mask | None, fractions: Iterator[tuple[str, str]]
) -> Array:
    """Integer costs become floats if there is a fraction, unless that would change a cost."""
    if matrix.dtype.kind == "f" or not (first := next(fractions, None)):
        return matrix
    if matrix.dtype.itemsize == 8:
        is_long = (matrix > int(EXACT_IN_FLOAT)) | (matrix < -int(EXACT_IN_FLOAT))
        np.fill_diagonal(is_long, False)
        if (is_long if missing is None else is_long & ~missing).any():
            raise ValueError(
                f"{first[0]}, but costs has integers above 2**53, which would lose digits as "
                f"floats; make the {first[1]} whole numbers below 2**63"
            )
    return matrix.astype(np.float64)


def fractions_in(
    demands: Demands, rules: PlacedRules, timing: Timing | None, stops: Stops
) -> Iterator[tuple[str, str]]:
    """Each thing that adds more than whole numbers to the cost, and what its kind is called."""
    for stop, penalty in rules.optional:
        if isinstance(penalty, float):
            yield f"the penalty of {stops.names([stop])[0]!r} is {penalty}", "penalties"
    for vehicle in demands.vehicles:
        for name in ("fixed_cost", "time_cost"):
            if isinstance(price := getattr(vehicle, name), float):
                yield f"{name} is {price}", "prices"
    if timing is not None and demands.prices_time:
        for stop, rate in timing.late_costs.items():
            if isinstance(rate, float):
                yield f"the late_cost of {stops.names([stop])[0]!r} is {rate}", "prices"
        if not timing.has_whole_units:
            yield "time has a price and comes in fractions", "times"
