"""`rules`, `stops` and `revisit`: from the whole input to a matrix between the stops."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from atsp._inputs.arcs import Arcs
from atsp._inputs.costs import Costs
from atsp._inputs.times import unit_of
from atsp._model.arrays import Array, Mask
from atsp._model.messages import keyword, phrased
from atsp._model.notices import give_notice
from atsp._model.time.travel import Legs
from atsp._native import Network
from atsp._options import Settings
from atsp._options.stops import Stops
from atsp._request.initial_tour import place_initial_tour
from atsp._rules.demands import Demands
from atsp._rules.jobs import sites_of, spread
from atsp._rules.placing import PlacedRules, place_rules
from atsp._rules.prices import fit_to_prices, fractions_in
from atsp._rules.rules import Rules
from atsp._rules.schedule import schedule_of
from atsp._rules.timing import Timing, Travel, place_time
from atsp._rules.travel import times_between
from atsp._streets.network import network_of
from atsp._streets.reach import check_reach
from atsp._streets.search import Report, Termination, find_ways


class Formulation(NamedTuple):
    """How the matrix that is solved stands to the input."""

    stops: Stops
    rules: PlacedRules | None
    timing: Timing | None
    has_schedule: bool
    network: Network | None
    demands: Demands


def formulate(
    source: Costs | Arcs,
    stops: Stops,
    settings: Settings,
    demands: Demands,
    revisit: bool,
    unknown: Sequence[Hashable],
    report: Report | None,
) -> tuple[Costs, Settings, Formulation | None]:
    """The matrix and the settings come back by place. Labels and coordinates stay the input's.

    ``unknown`` are the entries of the initial tour that name no node.
    """
    termination = Termination(settings.time_limit, report)
    if stops.chosen is not None:
        ends = stops.place_of(settings.start), stops.place_of(settings.end)
        settings = settings._replace(start=ends[0], end=ends[1])
    if demands.rules._needs and "needs" in demands.idle_keywords():
        give_notice(
            "what the stops need is not applied, as the vehicle is given no " + keyword("skills")
        )
    placed = place_rules(demands, stops, {settings.first_stop, settings.end}) if demands else None
    settings = place_initial_tour(settings, unknown, stops, placed)
    if placed is None and stops.nodes is None and not revisit and isinstance(source, Costs):
        return source, _with_time_left(settings, termination), None
    timing, skippable = None, set() if placed is None else placed.skippable(stops)
    if placed is not None and (demands.shows_time or demands.rules.times):
        travel = _travel(source, demands.rules, stops, revisit)
        timing = place_time(demands, stops, settings, travel, skippable)
        placed = placed._replace(schedule=schedule_of(timing, demands.rules.finish_in_window))
    network = network_of(source, termination.is_stopped) if revisit else None
    if network is None:
        matrix, missing = _between(source, stops, settings.maximize)
    else:
        matrix, missing, settings = find_ways(network, stops, settings, bool(placed), termination)
        if missing is not None:
            check_reach(missing, stops, skippable, settings)
    if placed is not None:
        matrix = fit_to_prices(matrix, missing, fractions_in(demands, placed, timing, stops))
        if timing is not None and timing.times is not None:
            # An arc with no travel time is no arc, even where no deadline would forbid it.
            has_no_time = np.isinf(timing.times.values)
            if has_no_time.any():
                missing = has_no_time if missing is None else missing | has_no_time
    costs = Costs(
        matrix, missing, source.labels, source.coords, source.is_geographic, source.instance
    )
    formulation = Formulation(stops, placed, timing, demands.shows_time, network, demands)
    return costs, _with_time_left(settings, termination), formulation


def _with_time_left(settings: Settings, termination: Termination) -> Settings:
    if not settings.time_limit:
        return settings
    return settings._replace(time_limit=max(0.0, termination.limit - termination.seconds()))


def _travel(source: Costs | Arcs, rules: Rules, stops: Stops, revisit: bool) -> Travel:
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
    if not stops.are_jobs:
        return Travel(times_between(times, stops, source.size), times.unit, times.is_whole)
    sites, order = sites_of(stops, source.size, source.labels)
    values, remainders, is_single = times_between(times, sites, source.size)
    legs = Legs(
        spread(values, order), None if remainders is None else spread(remainders, order), is_single
    )
    return Travel(legs, times.unit, times.is_whole)


def _between(source: Costs | Arcs, stops: Stops, maximize: bool) -> tuple[Array, Mask | None]:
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
