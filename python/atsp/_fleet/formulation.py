"""From the whole input to the matrices and the rules between a fleet's stops."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from atsp._fleet.matrices import Matrix, OwnMatrices
from atsp._fleet.vehicles import Ends
from atsp._inputs.arcs import Arcs
from atsp._inputs.costs import Costs
from atsp._model.errors import NoTourFoundError
from atsp._model.messages import Message, message_of
from atsp._options import Settings
from atsp._options.stops import Stops
from atsp._request.formulation import Formulation, note_idle_needs
from atsp._request.matrices import costs_between, travel_of
from atsp._request.prepare import Request
from atsp._rules.demands import Demands
from atsp._rules.placing import PlacedRules, place_rules
from atsp._rules.postings import OwnCosts, PlacedFleet, Posting
from atsp._rules.prices import fractions_in
from atsp._rules.schedule import schedule_of
from atsp._rules.timing import place_time
from atsp._streets.network import network_of
from atsp._streets.search import Report, Termination, find_ways


class FleetRequest(NamedTuple):
    """A fleet's problem, checked and ready to solve."""

    # All that the native module reads.
    whole: Request
    # The same with each vehicle's own costs and ends, to read its routes by.
    by_vehicle: list[Request]
    # The places of the vehicles' starts and ends.
    depots: frozenset[int]

    @contextmanager
    def explaining(self) -> Iterator[None]:
        """Errors come in the caller's terms."""
        with speaking_of_plans(), self.whole.explaining():
            yield


@contextmanager
def speaking_of_plans() -> Iterator[None]:
    """For the errors that open with words which a tour's have too."""
    try:
        yield
    except (ValueError, NoTourFoundError) as error:
        first, *rest = message_of(error).parts or ("",)
        for words in ("no tour exists", "no tour was found", "found a tour", "a tour may still"):
            if isinstance(error, NoTourFoundError) or str(first).startswith(words):
                first = str(first).replace(words, words.replace("tour", "plan"))
                error.args = (Message(first, *rest),)
        raise


def formulate(
    source: Costs | Arcs,
    stops: Stops,
    ends: list[Ends],
    settings: Settings,
    demands: Demands,
    revisit: bool,
    unapplied: tuple[str, ...],
    report: Report | None,
) -> FleetRequest:
    """The ends are places already."""
    termination = Termination(settings.time_limit, report)
    depots = frozenset(at for start, end, _ in ends for at in (start, end) if at is not None)
    note_idle_needs(demands)
    placed, timing = place_rules(demands, stops, {*depots}), None
    own = OwnMatrices(demands.fleet, source, stops, revisit)
    if demands.shows_time or demands.rules.times or own.times:
        travel = own.travel_beside(travel_of(source, demands.rules, stops, revisit), demands)
        starts = [start for start, _, _ in ends]
        timing = place_time(demands, stops, starts, travel, placed.skippable(stops) | depots)
        placed = placed._replace(schedule=schedule_of(timing, demands.rules.finish_in_window))
    network = network_of(source, termination.is_stopped) if revisit else None
    if network is None:
        common = Matrix(*costs_between(source, stops, False))
    else:
        common = Matrix(*find_ways(network, stops, settings, True, termination)[:2])
    fractions = fractions_in(demands, placed, timing, stops)
    matrices, chosen = own.costs_beside(common, timing and timing.times, fractions)
    placed = _with_fleet(placed, demands, ends, own, matrices, chosen)
    formulation = Formulation(stops, placed, timing, demands.shows_time, network, demands)

    def request(matrix: Matrix, ends: Ends) -> Request:
        costs = Costs(*matrix, source.labels, source.coords, source.is_geographic, source.instance)
        posted = settings._replace(start=ends.start, end=ends.end, path=ends.path)
        return Request(costs, posted, formulation, unapplied)

    by_vehicle = [request(matrices[at], own) for at, own in zip(chosen, ends, strict=True)]
    # The call's end would be that of each vehicle that has none.
    return FleetRequest(request(matrices[0], Ends(ends[0].start, None, False)), by_vehicle, depots)


def _with_fleet(
    placed: PlacedRules,
    demands: Demands,
    ends: list[Ends],
    own: OwnMatrices,
    matrices: list[Matrix],
    chosen: list[int],
) -> PlacedRules:
    """``chosen`` has the place of each vehicle's in ``matrices``, whose first is the call's."""
    postings, limits = [], list(placed.vehicles)
    for at, (vehicle, (start, end, path)) in enumerate(zip(demands.fleet, ends, strict=True)):
        # With a count of 0 it serves no stop, but its start and its end are still no stops.
        if vehicle.count == 0:
            limits[at] = limits[at]._replace(min_stops=None, max_stops=0)
        count = 1 if vehicle.count == 0 else vehicle.count
        costs = chosen[at] - 1 if chosen[at] else None
        postings.append(Posting(start or 0, end, path, count, costs, own.times_at[at]))
    costs_of_own = [
        OwnCosts(values, None if missing is None else missing.view(np.uint8))
        for values, missing in matrices[1:]
    ]
    return placed._replace(vehicles=limits, fleet=PlacedFleet(postings, costs_of_own, own.times))
