"""Seeded fleets on real roads. The rules are fitted to a careless plan, so that one exists."""

from collections.abc import Callable

import numpy as np
from matrices import Matrix, sample
from rules.drawn import HOUR, SERVICE_SECONDS, careless_tour

from fleet.problem import Fleet, Van

# Where a kind fixes no number of vehicles, there is one for this many nodes.
NODES_PER_VAN = 11


class Draft:
    def __init__(self, roads: Matrix, size: int, seed: int) -> None:
        self.random = np.random.default_rng(seed)
        self.fleet = Fleet(sample(roads, size, self.random).astype(np.int64))
        np.fill_diagonal(self.fleet.costs, 0)

    def _plan(self, count: int | None = None, depots: int = 1) -> list[list[int]]:
        """A careless tour, cut into equal routes from node 0."""
        size = len(self.fleet.costs)
        nodes = np.array([0, *range(depots, size)])
        tour = nodes[careless_tour(self.fleet.costs[np.ix_(nodes, nodes)], self.random)]
        parts = np.array_split(tour[1:], count or max(2, size // NODES_PER_VAN))
        return [[0, *part.tolist()] for part in parts]

    def _deliver(self, plan: list[list[int]]) -> int:
        """Returns the heaviest route's load."""
        self.fleet.deliveries = {stop: int(self.random.integers(1, 21)) for stop in _stops(plan)}
        return max(map(self.fleet.peak_load, plan))

    def _serve(self, plan: list[list[int]]) -> None:
        self.fleet.service = dict.fromkeys(_stops(plan), SERVICE_SECONDS)

    def _book_hours(self, plan: list[list[int]]) -> None:
        self._serve(plan)
        for tour in plan:
            for stop, time in zip(tour[1:], self.fleet.beginnings(tour)[1:-1], strict=True):
                opens = time - time % HOUR
                self.fleet.windows[stop] = (opens, opens + HOUR)

    def salesmen(self) -> None:
        most = len(self.fleet.costs) * 3 // 10
        self.fleet.vans = [Van(4, min_stops=1, max_stops=most)]

    def vans(self, count: int | None = None) -> list[list[int]]:
        plan = self._plan(count)
        self.fleet.vans = [Van(len(plan), capacity=self._deliver(plan))]
        return plan

    def long(self) -> None:
        self.vans(3)

    def slots(self) -> None:
        self._book_hours(self.vans())

    def shifts(self) -> None:
        self._serve(plan := self._plan())
        longest = max(self.fleet.beginnings(tour)[-1] for tour in plan)
        self.fleet.vans = [Van(len(plan), max_duration=longest)]

    def mixed(self) -> None:
        plan = self._plan(depots=2)
        load, price = self._deliver(plan), self.fleet.travel([0, *_stops(plan)]) // 20
        self.fleet.needs = dict.fromkeys(plan[0][1::3], "lift")
        self.fleet.vans = [
            Van(2, capacity=load * 3 // 2, fixed_cost=2 * price, skills=("lift",)),
            Van(len(plan), start=1, capacity=load, fixed_cost=price),
        ]

    def courier(self) -> None:
        plan = self._plan()
        shuffled = [self.random.permutation(tour[1:]).tolist() for tour in plan]
        for tour, stops in zip(plan, shuffled, strict=True):
            for ends in zip(stops[::2], stops[1::2], strict=False):
                size = int(self.random.integers(1, 6))
                self.fleet.shipments.append((*sorted(ends, key=tour.index), size))
        self.fleet.vans = [Van(len(plan), capacity=max(map(self.fleet.peak_load, plan)))]
        self._book_hours(plan)

    def balance(self) -> None:
        self._serve(plan := self._plan(3))
        self.fleet.vans, self.fleet.objective = [Van(len(plan))], "finish"


def _stops(plan: list[list[int]]) -> list[int]:
    return [stop for tour in plan for stop in tour[1:]]


# Each kind's stops, and what adds its vehicles and rules.
KINDS: dict[str, tuple[int, Callable[[Draft], object]]] = {
    "salesmen": (100, Draft.salesmen),
    "vans": (55, Draft.vans),
    "long": (100, Draft.long),
    "slots": (55, Draft.slots),
    "shifts": (50, Draft.shifts),
    "mixed": (50, Draft.mixed),
    "courier": (41, Draft.courier),
    "balance": (25, Draft.balance),
}


def drawn(kind: str, roads: Matrix, size: int, seed: int) -> Fleet:
    draft = Draft(roads, size, seed)
    KINDS[kind][1](draft)
    return draft.fleet
