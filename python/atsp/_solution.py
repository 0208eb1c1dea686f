"""What a solve returns."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from enum import Enum
from typing import Any

_STOPS_IN_REPR = 8


class Status(str, Enum):
    """Why a search ended. Each member equals its value, a string."""

    __module__ = "atsp"

    OPTIMAL = "optimal"
    WITHIN_GAP = "within_gap"
    TIME_LIMIT = "time_limit"
    STOPPED = "stopped"
    UNPROVEN = "unproven"

    def __str__(self) -> str:
        return self.value

    def __repr__(self) -> str:
        return repr(self.value)


@dataclass(frozen=True)
class Progress:
    """The state of a search at one moment.

    Attributes
    ----------
    cost : int, float or None
        The cost of the best tour, if there is one yet.
    bound : int, float or None
        No tour is better than this. None until the matrix has been read.
    gap : float
        ``abs(cost - bound) / abs(cost)``, or infinity without both.
    nodes : int
        Subproblems solved in the search tree.
    seconds : float
        Time since the call.
    """

    __module__ = "atsp"

    cost: float | None
    bound: float | None
    gap: float
    nodes: int
    seconds: float


@dataclass(frozen=True)
class Stats:
    """What a search did.

    Attributes
    ----------
    engine : str
        The last engine that ran.
    nodes, augmentations, pivots : int
        Subproblems solved, searches for an augmenting path, and simplex pivots.
    seconds : float
        Time from the call to its end.
    history : tuple of Progress
        The cost and the bound as they improved.
    """

    __module__ = "atsp"

    engine: str
    nodes: int
    augmentations: int
    pivots: int
    seconds: float
    history: tuple[Progress, ...] = field(repr=False)


@dataclass(frozen=True, repr=False)
class Solution:
    """A tour, and what is proved about it. Unpacks as ``tour, cost``.

    Attributes
    ----------
    tour : list of int
        Each node's index once, in order. The start is not repeated.
    labels : list or None
        The same order by label, if the input had labels.
    cost : int or float
        The sum of the caller's own entries: an int for integer input.
    bound : int or float
        No tour is better than this.
    gap : float
        ``abs(cost - bound) / abs(cost)``.
    status : Status
        ``"optimal"`` only when that is proved.
    stats : Stats
        What the search did.
    """

    __module__ = "atsp"

    _tour: tuple[int, ...]
    _labels: tuple[Hashable, ...] | None
    cost: float
    bound: float
    gap: float
    status: Status
    stats: Stats = field(compare=False)

    @property
    def tour(self) -> list[int]:
        return list(self._tour)

    @property
    def labels(self) -> list[Hashable] | None:
        return None if self._labels is None else list(self._labels)

    def __iter__(self) -> Iterator[Any]:
        return iter((self.tour, self.cost))

    def __repr__(self) -> str:
        stops = ", ".join(map(str, self._tour[:_STOPS_IN_REPR]))
        if len(self._tour) > _STOPS_IN_REPR:
            stops += f", ... {len(self._tour)} nodes"
        proof = "" if self.status is Status.OPTIMAL else f", bound={self.bound}, gap={self.gap:.2%}"
        return f"Solution(cost={self.cost}, status={self.status!r}{proof}, tour=[{stops}])"
