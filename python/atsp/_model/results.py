"""The parts of what a solve returns."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from atsp._model.arrays import Array, Mask

# The load on leaving each stop, in the form that the amounts had.
Loads = tuple[float | dict[Hashable, float], ...]


class Status(str, Enum):
    """Why a search ended. Each member equals its value, a string."""

    __module__ = "atsp"

    OPTIMAL = "optimal"
    """The tour is proved the best."""
    WITHIN_GAP = "within_gap"
    """The tour is proved within the gap that was asked for."""
    TIME_LIMIT = "time_limit"
    """Time ran out."""
    STOPPED = "stopped"
    """The caller stopped the search."""
    UNPROVEN = "unproven"
    """The search ended by itself, or for lack of memory, without a proof."""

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
    nodes : int
        Subproblems solved.
    augmentations : int
        Searches for an augmenting path.
    pivots : int
        Simplex pivots.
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


@dataclass(eq=False, repr=False, slots=True)
class PlotData:
    """What a plot needs beyond the tour: coordinates, or else the costs to derive them from."""

    coords: Array | None = None
    is_geographic: bool = False
    matrix: Array | None = None
    missing: Mask | None = None
    maximize: bool = False
    # With `stops`, the input's index of each row of the matrix. `coords` has all the input's nodes.
    nodes: list[int] | None = None


class TourDetails(NamedTuple):
    """What a solve with `rules`, `stops` or `revisit` adds to a tour. Indices are the input's."""

    # The cost from each stop to the next, and back to the start if a closed tour has two or more.
    legs: tuple[float, ...]
    skipped: tuple[int, ...]
    skipped_labels: tuple[Hashable, ...] | None
    # What each skipped stop adds to the cost: 0 in a group, and minus its penalty when maximizing.
    penalties: tuple[float, ...]
    walk: tuple[int, ...] | None
    walk_labels: tuple[Hashable, ...] | None


class Origin(NamedTuple):
    """What the JSON of a result repeats of its problem."""

    objective: str = "cost"
    notes: tuple[str, ...] = ()
    # Of the tasks of a VROOM problem, in the order in which they are served.
    ids: tuple[Hashable, ...] | None = None
    # What the user's own columns say of each stop of the tour.
    columns: tuple[dict[str, str], ...] | None = None
