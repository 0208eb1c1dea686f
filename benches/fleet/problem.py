"""A fleet's work in plain integers, and a check of any plan that owes nothing to a solver."""

from dataclasses import dataclass, field
from itertools import pairwise

from matrices import Matrix

# Later than any route ends.
NEVER = 2**40

# The index of a kind of van, and its tour from its start, to which it returns.
Route = tuple[int, list[int]]


@dataclass
class Van:
    """A kind of vehicle, in the keywords of `Vehicle`."""

    count: int | None
    start: int = 0
    capacity: int | None = None
    min_stops: int | None = None
    max_stops: int | None = None
    # Only where there are no windows, so that leaving late gains nothing.
    max_duration: int | None = None
    fixed_cost: int = 0
    skills: tuple[str, ...] = ()


@dataclass
class Fleet:
    """The costs are the travel times too. The objective is "cost" or "finish"."""

    costs: Matrix
    vans: list[Van] = field(default_factory=list)
    objective: str = "cost"
    # A start's bounds the departure and the return.
    windows: dict[int, tuple[int, int]] = field(default_factory=dict)
    service: dict[int, int] = field(default_factory=dict)
    deliveries: dict[int, int] = field(default_factory=dict)
    shipments: list[tuple[int, int, int]] = field(default_factory=list)
    needs: dict[int, str] = field(default_factory=dict)

    @property
    def stops(self) -> list[int]:
        return sorted(set(range(len(self.costs))) - {van.start for van in self.vans})

    def window(self, node: int) -> tuple[int, int]:
        return self.windows.get(node, (0, NEVER))

    def peak_load(self, tour: list[int]) -> int:
        load = peak = sum(self.deliveries.get(stop, 0) for stop in tour)
        for stop in tour:
            load -= self.deliveries.get(stop, 0)
            load += sum(size * ((stop == a) - (stop == b)) for a, b, size in self.shipments)
            peak = max(peak, load)
        return peak

    def travel(self, tour: list[int]) -> int:
        return sum(int(self.costs[leg]) for leg in pairwise([*tour, tour[0]]))

    def beginnings(self, tour: list[int]) -> list[int]:
        """The earliest departure, when each service then begins, and the return."""
        times = [self.window(tour[0])[0]]
        for tail, head in pairwise([*tour, tour[0]]):
            arrival = times[-1] + self.service.get(tail, 0) + int(self.costs[tail, head])
            times.append(max(arrival, self.window(head)[0]))
        return times


def checked_cost(fleet: Fleet, routes: list[Route]) -> int:
    """The objective's value. Raises AssertionError if the plan breaks a rule."""
    served = sorted(stop for _, tour in routes for stop in tour[1:])
    assert served == fleet.stops, "it does not serve each stop once"
    for kind, van in enumerate(fleet.vans):
        going = sum(own == kind for own, _ in routes)
        assert van.count is None or going <= van.count, "too many vehicles go"
        assert not van.min_stops or going == van.count, "a vehicle that must go stays"
    ends = [_checked_end(fleet, fleet.vans[kind], tour) for kind, tour in routes]
    fixed = sum(fleet.vans[kind].fixed_cost for kind, _ in routes)
    if fleet.objective == "finish":
        return fixed + max(ends) - min(fleet.window(van.start)[0] for van in fleet.vans)
    return fixed + sum(fleet.travel(tour) for _, tour in routes)


def _checked_end(fleet: Fleet, van: Van, tour: list[int]) -> int:
    start, *stops = tour
    assert start == van.start, f"a route begins at {start}"
    assert len(stops) >= (van.min_stops or 1), "a route has too few stops"
    assert van.max_stops is None or len(stops) <= van.max_stops, "a route has too many stops"
    for stop in fleet.needs.keys() & stops:
        assert fleet.needs[stop] in van.skills, f"the vehicle at {stop} lacks a skill"
    for origin, destination, _ in fleet.shipments:
        ends = [stop for stop in stops if stop in (origin, destination)]
        assert ends in ([], [origin, destination]), f"the shipment from {origin} is not carried"
    assert van.capacity is None or fleet.peak_load(tour) <= van.capacity, "a van is overloaded"
    times = fleet.beginnings(tour)
    for node, time in zip([*tour, start], times, strict=True):
        assert time <= fleet.window(node)[1], f"it is late at {node}"
    duration = times[-1] - times[0]
    assert van.max_duration is None or duration <= van.max_duration, "a route takes too long"
    return times[-1]
