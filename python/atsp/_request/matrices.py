"""The costs and the travel times between the stops."""

from __future__ import annotations

import math

import numpy as np

from atsp._inputs.arcs import Arcs
from atsp._inputs.costs import Costs
from atsp._inputs.times import unit_of
from atsp._model.arrays import Array, Mask
from atsp._model.messages import keyword, phrased
from atsp._model.time.travel import Legs, TravelTimes
from atsp._options.stops import Stops
from atsp._rules.jobs import sites_of, spread
from atsp._rules.rules import Rules
from atsp._rules.timing import Travel
from atsp._rules.travel import times_between


def travel_of(source: Costs | Arcs, rules: Rules, stops: Stops, revisit: bool) -> Travel:
    if (times := rules.times) is None:
        costs = source.values if isinstance(source, Arcs) else source.matrix
        return Travel(None, unit_of(source), costs.dtype.kind != "f")
    if revisit:
        raise ValueError(
            keyword("revisit")
            + " cannot go with "
            + phrased("times", "the file's separate travel times")
            + ", as the cheapest way need not be the quickest; "
            "use the travel times as the costs"
        )
    return Travel(legs_between(times, source, stops, "times"), times.unit, times.is_whole)


def legs_between(matrix: TravelTimes, source: Costs | Arcs, stops: Stops, subject: str) -> Legs:
    """``subject`` is what messages call the matrix."""
    if not stops.are_jobs:
        return times_between(matrix, stops, source.size, subject)
    sites, order = sites_of(stops, source.size, source.labels)
    values, remainders, is_single = times_between(matrix, sites, source.size, subject)
    return Legs(
        spread(values, order), None if remainders is None else spread(remainders, order), is_single
    )


def missing_beside(missing: Mask | None, times: Legs | None) -> Mask | None:
    """An arc with no travel time is no arc, even where no deadline would forbid it."""
    if times is None or not (has_no_time := np.isinf(times.values)).any():
        return missing
    return has_no_time if missing is None else missing | has_no_time


def costs_between(source: Costs | Arcs, stops: Stops, maximize: bool) -> tuple[Array, Mask | None]:
    if not stops.are_jobs:
        return _among(source, stops.nodes, maximize)
    sites, order = sites_of(stops, source.size, source.labels)
    matrix, missing = _among(source, sites.nodes, maximize)
    return spread(matrix, order), None if missing is None else spread(missing, order)


def _among(
    source: Costs | Arcs, nodes: list[int] | None, maximize: bool
) -> tuple[Array, Mask | None]:
    if isinstance(source, Arcs):
        arcs = source if nodes is None else source.among(nodes)
        return arcs.as_matrix(-math.inf if maximize else math.inf)
    if nodes is None:
        return source.matrix, source.missing
    cells = np.ix_(nodes, nodes)
    return source.matrix[cells], None if source.missing is None else source.missing[cells]
