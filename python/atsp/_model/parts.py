"""What a cost is made of."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass


@dataclass(frozen=True, eq=False)
class Parts(Mapping[str, float]):
    """What a route's cost is made of. Each part is an attribute, and a key as in a dict.

    The ``objective`` says whether `travel` or `duration` counts. The other four are added, or
    taken off when maximizing. A bottleneck has none of them, and they only break its ties.

    Attributes
    ----------
    travel
        The sum of the arcs' costs.
    duration
        The time from leaving to the end of the route, in the unit of the travel times.
    penalties
        The penalties for the stops that are left out.
    lateness
        The price of coming late.
    time
        The vehicle's ``time_cost`` for the duration.
    fixed
        The vehicle's ``fixed_cost``, if it serves a stop.
    """

    __module__ = "atsp"

    travel: float
    duration: float
    penalties: float = 0
    lateness: float = 0
    time: float = 0
    fixed: float = 0

    def __getitem__(self, name: str) -> float:
        part: float = vars(self)[name]
        return part

    def __iter__(self) -> Iterator[str]:
        return iter(vars(self))

    def __len__(self) -> int:
        return len(vars(self))
