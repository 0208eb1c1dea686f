"""What the native module returns. It fills these in by name, through ``src/python/record.rs``."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from atsp._model.arrays import Array
from atsp._model.results import Stats, Status
from atsp._native import PendingStats

NO_SEARCH = Stats("none", 0, 0, 0, 0.0, ())


@dataclass(slots=True)
class TakenBreak:
    # The place in the tour of the stop before it.
    after: int
    begin: Decimal
    end: Decimal


@dataclass(slots=True)
class RouteTimes:
    """In the clock's unit, and from its origin."""

    # Arrive, begin and leave: at each stop, and then at the return if there is one.
    rows: list[list[Decimal]]
    # For each of those. Empty if none is late.
    lateness: list[Decimal]
    breaks: list[TakenBreak]


@dataclass(slots=True)
class Account:
    """The parts of a route's cost, its times, and each kind's load on leaving each stop."""

    travel: float
    duration: float
    penalties: float
    lateness: float
    time: float
    fixed: float
    times: RouteTimes | None
    loads: list[list[float]]


@dataclass(slots=True)
class Answer:
    """A tour and what is proved about it, with each stop named by its place in the matrix."""

    tour: tuple[int, ...]
    cost: float
    bound: float
    gap: float
    status: Status
    stats: Stats | PendingStats
    skipped: tuple[int, ...] = ()
    ran_out_of_memory: bool = False
    # Only under rules.
    account: Account | None = None
    # The cost from each stop to the next.
    legs: tuple[float, ...] | None = None


@dataclass(slots=True)
class RouteAnswer:
    """A route that lacks an arc has no account."""

    vehicle: int
    tour: tuple[int, ...]
    account: Account | None


@dataclass(slots=True, kw_only=True)
class PlanAnswer(Answer):
    """Its own tour is empty, and its account has only the parts."""

    routes: list[RouteAnswer]


@dataclass(slots=True)
class Breach:
    stop: int | None
    route: int | None
    rule: str
    amount: float
    message: str


@dataclass(slots=True)
class Evaluated:
    """A tour that lacks an arc has no cost and no account."""

    tour: tuple[int, ...]
    skipped: tuple[int, ...]
    cost: float | None
    account: Account | None
    violations: list[Breach]


@dataclass(slots=True)
class PlanEvaluated(Evaluated):
    routes: list[RouteAnswer]


def stats_of(stats: Stats | PendingStats) -> Stats:
    return stats if isinstance(stats, Stats) else stats.converted()


@dataclass(slots=True)
class Outcome:
    """How a search ended: with a tour, with an exception that stopped it, or with both."""

    answer: Answer | None
    # By a callback, a signal handler or the executor.
    raised: BaseException | None


@dataclass(slots=True)
class Outcomes:
    """The same for several searches."""

    # Of several problems, one that has failed has its exception here.
    answers: list[Any]
    raised: BaseException | None


@dataclass(slots=True)
class Orienteering:
    scores: list[float]
    cost_limit: float
    depot: int


@dataclass(slots=True)
class TsplibFile:
    costs: Array
    coords: list[list[float]] | None
    # The keywords that are not applied.
    unused: list[str]
    # Whether a cost of -1 stands for an order between two nodes.
    is_ordered: bool
    groups: list[list[int]]
    fixed_edges: list[tuple[int, int]]
    orienteering: Orienteering | None


@dataclass(slots=True)
class ParsedCells:
    """The number in each cell of a line, and the code for what kind of cell it is."""

    values: NDArray[np.float64]
    kinds: NDArray[np.uint8]
