"""`rules`, `stops` and `revisit`: from the whole input to a matrix between the stops."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from atsp._inputs.arcs import Arcs
from atsp._inputs.costs import Costs
from atsp._model.messages import keyword
from atsp._model.notices import give_notice
from atsp._native import Network
from atsp._options import Settings
from atsp._options.stops import Stops
from atsp._request.initial_tour import place_initial_tour
from atsp._request.matrices import costs_between, missing_beside, travel_of
from atsp._rules.demands import Demands
from atsp._rules.placing import PlacedRules, place_rules
from atsp._rules.prices import fit_to_prices, fractions_in
from atsp._rules.schedule import schedule_of
from atsp._rules.timing import Timing, place_time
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
    note_idle_needs(demands)
    placed = place_rules(demands, stops, {settings.first_stop, settings.end}) if demands else None
    settings = place_initial_tour(settings, unknown, stops, placed)
    if placed is None and stops.nodes is None and not revisit and isinstance(source, Costs):
        return source, _with_time_left(settings, termination), None
    timing, skippable = None, set() if placed is None else placed.skippable(stops)
    if placed is not None and (demands.shows_time or demands.rules.times):
        travel = travel_of(source, demands.rules, stops, revisit)
        timing = place_time(demands, stops, [settings.first_stop], travel, skippable)
        placed = placed._replace(schedule=schedule_of(timing, demands.rules.finish_in_window))
    network = network_of(source, termination.is_stopped) if revisit else None
    if network is None:
        matrix, missing = costs_between(source, stops, settings.maximize)
    else:
        matrix, missing, settings = find_ways(network, stops, settings, bool(placed), termination)
        if missing is not None:
            check_reach(missing, stops, skippable, settings)
    if placed is not None:
        matrix = fit_to_prices(matrix, missing, fractions_in(demands, placed, timing, stops))
        missing = missing_beside(missing, None if timing is None else timing.times)
    costs = Costs(
        matrix, missing, source.labels, source.coords, source.is_geographic, source.instance
    )
    formulation = Formulation(stops, placed, timing, demands.shows_time, network, demands)
    return costs, _with_time_left(settings, termination), formulation


def note_idle_needs(demands: Demands) -> None:
    if demands.rules._needs and "needs" in demands.idle_keywords():
        who = "the vehicles are" if demands.fleet else "the vehicle is"
        give_notice(f"what the stops need is not applied, as {who} given no " + keyword("skills"))


def _with_time_left(settings: Settings, termination: Termination) -> Settings:
    if not settings.time_limit:
        return settings
    return settings._replace(time_limit=max(0.0, termination.limit - termination.seconds()))
