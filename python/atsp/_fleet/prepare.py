"""The arguments that pose a fleet's problem, checked."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable
from typing import Any

from atsp._fleet.formulation import FleetRequest, formulate
from atsp._fleet.vehicles import Ends, ends_of, fleet_of
from atsp._inputs.costs import as_source, posing_of
from atsp._model.errors import InfeasibleError
from atsp._model.instance import Instance
from atsp._model.messages import keyword
from atsp._model.routes import is_closed
from atsp._options import Settings
from atsp._options.stops import Stops
from atsp._request.inherited import Inherited, unless_unapplied
from atsp._rules.demands import NO_LIMITS
from atsp._rules.jobs import jobs_at
from atsp._rules.rules import Rules
from atsp._rules.vehicle import Vehicle
from atsp._streets.search import Report
from atsp._support.arguments import flag

UNSTEERED = Settings(None, None, False, False, None, 0.0, "auto", None, 0, None)


def prepare_fleet(
    costs: Any,
    steering: Settings = UNSTEERED,
    report: Report | None = None,
    *,
    vehicles: Any,
    start: Hashable | None = None,
    end: Hashable | None = None,
    path: bool = False,
    maximize: bool = False,
    rules: Rules | None = None,
    vehicle: Vehicle | None = None,
    objective: str | None = None,
    best_effort: bool = False,
    stops: Iterable[Hashable] | None = None,
    revisit: bool = False,
    weight: Any = "weight",
) -> FleetRequest:
    """``steering`` has the options of the search, and ``report`` may stop that for the ways."""
    if vehicle is not None:
        raise ValueError("give " + keyword("vehicle") + " or " + keyword("vehicles") + ", not both")
    costs = costs._for_fleet() if isinstance(costs, Instance) else costs
    posing = posing_of(costs) or {}
    flags = {"path": path, "maximize": maximize, "best_effort": best_effort, "revisit": revisit}
    path, maximize, best_effort, revisit = (
        flag(name, given) or name in posing for name, given in flags.items()
    )
    inherited = Inherited.of(source := as_source(costs, math.inf, weight), rules)
    fleet = fleet_of(vehicles, inherited)
    demands = inherited.demands(NO_LIMITS, objective, best_effort)._replace(fleet=fleet)
    chosen, ends = _stops_and_ends(
        inherited,
        posing.get("stops") if stops is None else stops,
        ends_of(fleet, inherited, start, end, path),
    )
    unapplied = inherited.unapplied(all(is_closed(*own) for own in ends))
    # The native module refuses a maximum.
    settings = steering._replace(maximize=maximize)
    try:
        return formulate(source, chosen, ends, settings, demands, revisit, unapplied, report)
    except InfeasibleError as error:
        raise unless_unapplied(error, unapplied) from None


def _stops_and_ends(inherited: Inherited, stops: Any, ends: list[Ends]) -> tuple[Stops, list[Ends]]:
    """The ends come back by place, and each has a start."""
    size, labels, sites = inherited.source.size, inherited.source.labels, None
    if inherited.rules is not None and inherited.rules.at is not None and size:
        ends = [own._replace(start=own.start or 0) for own in ends]
        labels, sites, places = jobs_at(inherited.rules.at, size, labels, _nodes(ends))
        size, ends = len(sites), [Ends(places[a], places[b], path) for a, b, path in ends]
    chosen = Stops(size, labels, stops, _nodes(ends), sites)
    if not chosen:
        raise ValueError("a fleet needs a node to start from, and there is none")
    return chosen, [Ends(chosen.place_of(a) or 0, chosen.place_of(b), path) for a, b, path in ends]


def _nodes(ends: list[Ends]) -> list[int | None]:
    return [node for start, end, _ in ends for node in (start, end)]
