"""Finding the ways between the stops, within the time limit and for as long as the caller wants."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from atsp._model.arrays import Array, Mask
from atsp._model.errors import NoTourFoundError
from atsp._model.results import Progress, Status
from atsp._model.routes import repeats_start
from atsp._native import Network
from atsp._options import Settings
from atsp._options.stops import Stops
from atsp._streets.network import STOPPED, FirstRoute

# Says whether to stop.
Report = Callable[[Progress], bool]

# Searches of fewer steps than this, and the first seconds of any, are too short to be stopped.
_FEWEST_STEPS = 1_000_000
_GRACE_SECONDS = 0.1
_FIRST_REPORT_SECONDS = 0.03


class Termination:
    """Says when to stop, and keeps the status that says why."""

    def __init__(self, time_limit: float | None, report: Report | None) -> None:
        self._began, self._report = time.perf_counter(), report
        self.limit = math.inf if time_limit is None else time_limit
        self.status: Status | None = None

    def seconds(self) -> float:
        return time.perf_counter() - self._began

    def is_stopped(self) -> bool:
        seconds = self.seconds()
        if self._report and seconds > _FIRST_REPORT_SECONDS and self.status is not Status.STOPPED:
            must_stop = self._report(Progress(None, None, math.inf, 0, seconds))
            self.status = Status.STOPPED if must_stop else None
        return self.status is Status.STOPPED

    def is_over(self) -> bool:
        if not self.is_stopped() and self.seconds() > max(self.limit, _GRACE_SECONDS):
            self.status = Status.TIME_LIMIT
        return self.status is not None


def find_ways(
    network: Network, stops: Stops, settings: Settings, has_rules: bool, termination: Termination
) -> tuple[Array, Mask | None, Settings]:
    """The costs between the stops, and where there is no way.

    If that is cut short, the costs are those of one route and otherwise 0, and the settings say so.
    """
    nodes = stops.indices(range(len(stops)))
    is_long = len(nodes) * network.arc_count >= _FEWEST_STEPS
    route = _first_route(network, stops, settings, has_rules, termination) if is_long else None
    must_stop = termination.is_over if is_long else lambda: False
    if found := network.costs_between(nodes, settings.threads, must_stop):
        return found.matrix, found.missing, settings
    if route is None:
        raise NoTourFoundError(STOPPED)
    visits, legs = route.visits, route.legs
    matrix = np.zeros((len(nodes), len(nodes)), legs.dtype)
    for cell, leg in zip(pairwise(visits), legs, strict=True):
        matrix[cell] = leg
    tour = visits[:-1] if settings.is_closed else visits
    settings = settings._replace(
        initial_tour=tour, is_tour_dated=False, cut_short=termination.status
    )
    return matrix, None, settings._replace(time_limit=0.0)


def _first_route(
    network: Network, stops: Stops, settings: Settings, has_rules: bool, termination: Termination
) -> FirstRoute | None:
    """The caller's tour, or under a time limit one that goes to the nearest stop each time."""
    start = settings.first_stop
    if (tour := settings.initial_tour) and not settings.is_tour_dated:
        is_open = settings.is_closed and not repeats_start(tour, True)
        visits, free, must_stop = [*tour, *tour[:is_open]], range(0), termination.is_stopped
    elif has_rules or settings.time_limit is None or len(stops) < 2:
        return None
    else:
        first = [] if start is None else [start]
        last = first if settings.is_closed else [] if settings.end is None else [settings.end]
        visits = [*first, *(at for at in range(len(stops)) if at not in (*first, *last)), *last]
        free, must_stop = range(1, len(visits) - len(last)), termination.is_over
    began = termination.seconds()
    route = network.route(stops.indices(visits), free, must_stop)
    # The walk along the result takes about as long again.
    termination.limit -= termination.seconds() - began
    if route is None:
        return None
    places = map(stops.place_of, route.visits) if free else visits
    return FirstRoute([place for place in places if place is not None], route.legs)
