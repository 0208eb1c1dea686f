"""Each vehicle's costs and travel times between the stops."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from atsp._fleet.vehicles import called
from atsp._inputs.arcs import Arcs
from atsp._inputs.costs import Costs
from atsp._model.arrays import Array, Mask
from atsp._model.messages import keyword
from atsp._model.time.travel import Legs, TravelTimes
from atsp._options.stops import Stops
from atsp._request.matrices import legs_between, missing_beside
from atsp._rules.demands import Demands
from atsp._rules.prices import fit_to_prices
from atsp._rules.timing import Travel
from atsp._rules.vehicle import Vehicle


class Matrix(NamedTuple):
    values: Array
    missing: Mask | None


class OwnMatrices:
    """The vehicles' own, each laid out once. `times_at` has the place of each vehicle's times."""

    def __init__(
        self, fleet: tuple[Vehicle, ...], source: Costs | Arcs, stops: Stops, revisit: bool
    ) -> None:
        def laid_out(name: str) -> tuple[list[tuple[TravelTimes, Legs]], list[int | None]]:
            places: dict[TravelTimes, int] = {}
            found: list[tuple[TravelTimes, Legs]] = []
            for number, vehicle in enumerate(fleet):
                if (matrix := getattr(vehicle, name)) is not None and matrix not in places:
                    subject = f"the matrix of {name} of {called(vehicle, number)}"
                    if revisit:
                        raise ValueError(
                            keyword("revisit") + f" cannot go with {subject}; find each vehicle's "
                            "cheapest ways first, and give it those as its costs"
                        )
                    places[matrix] = len(found)
                    found.append((matrix, legs_between(matrix, source, stops, subject)))
            return found, [places.get(getattr(vehicle, name)) for vehicle in fleet]

        self._fleet = fleet
        costs, self._costs_at = laid_out("costs")
        times, self.times_at = laid_out("times")
        self._costs = [_as_costs(legs, matrix.is_whole) for matrix, legs in costs]
        self.times = [legs for _, legs in times]

    def travel_beside(self, common: Travel, demands: Demands) -> Travel:
        """What holds of all the travel times. Those that know no unit have that of the others."""
        has_times = common.times is not None
        used = [
            vehicle.costs if vehicle.times is None and not has_times else vehicle.times
            for vehicle in self._fleet
        ]
        own = [matrix for matrix in used if matrix is not None]
        units = sorted({unit for unit in (common.unit, *(it.unit for it in own)) if unit})
        if len(units) > 1:
            raise ValueError(
                f"some travel times are in {units[0]}, and others in {units[1]}; give all the "
                "vehicles theirs in one unit"
            )
        is_common_used = len(own) < len(used)
        is_open = not (common.unit or demands.rules.unit) and demands.shows_time
        if units and is_open and is_common_used:
            raise ValueError(
                f"a vehicle's own travel times are in {units[0]}, but the unit of the others is "
                "not known; give them all in that unit, and say so with " + keyword("unit")
            )
        is_whole = all(it.is_whole for it in own) and (common.is_whole or not is_common_used)
        return Travel(common.times, next(iter(units), None), is_whole)

    def costs_beside(
        self, common: Matrix, common_times: Legs | None, fractions: Iterator[tuple[str, str]]
    ) -> tuple[list[Matrix], list[int]]:
        """The call's costs and the others, in one kind of number, and the place of each vehicle's.

        ``fractions`` are those among the prices.
        """
        matrices = [Matrix(common.values, missing_beside(common.missing, common_times))]
        places: dict[tuple[int | None, int | None], int] = {(None, None): 0}
        pairs = list(zip(self._costs_at, self.times_at, strict=True))
        for costs, times in (pair for pair in pairs if pair not in places):
            values, missing = common if costs is None else self._costs[costs]
            missing = missing_beside(missing, common_times if times is None else self.times[times])
            is_common = costs is None and missing is matrices[0].missing
            places[costs, times] = 0 if is_common else len(matrices)
            matrices += [] if is_common else [Matrix(values, missing)]
        if any(values.dtype.kind == "f" for values, _ in matrices):
            fractions = chain([("some vehicle's costs are floats", "costs")], fractions)
        first = list(islice(fractions, 1))
        fitted = [
            Matrix(fit_to_prices(*matrix, iter(first)), matrix.missing) for matrix in matrices
        ]
        return fitted, [places[pair] for pair in pairs]


def _as_costs(legs: Legs, is_whole: bool) -> Matrix:
    """In the kind of number that the caller gave."""
    missing = np.isinf(legs.values)
    values = np.where(missing, 0, legs.values)
    if legs.remainders is not None:
        exact, size = legs._replace(values=values), len(values)
        rows = [[int(exact.between(a, b)) for b in range(size)] for a in range(size)]
        values = np.array(rows, np.uint64 if max(map(max, rows)) >= 2**63 else np.int64)
    elif is_whole or legs.is_single:
        values = values.astype(np.int64 if is_whole else np.float32)
    return Matrix(values, missing if missing.any() else None)
