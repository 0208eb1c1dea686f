"""`solve_async`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, overload

from atsp._plan import Plan
from atsp._solution import Solution
from atsp._solving.fleet import solve_fleet
from atsp._solving.keywords import (
    Event,
    FleetKeywords,
    SolveKeywords,
    Vehicles,
    check_keywords,
    checked_event,
)
from atsp._solving.solve import solve_atsp

if TYPE_CHECKING:
    from typing_extensions import Unpack


class _Cancellation:
    """Of the task, or by the caller's own event."""

    def __init__(self, own: Event | None) -> None:
        self._own, self.has_task_ended = own, False

    def is_set(self) -> bool:
        return self.has_task_ended or (self._own is not None and self._own.is_set())


@overload
async def solve_async(costs: Any, **options: Unpack[SolveKeywords]) -> Solution: ...
@overload
async def solve_async(
    costs: Any, *, vehicles: Vehicles, **options: Unpack[FleetKeywords]
) -> Plan: ...
async def solve_async(
    costs: Any, *, vehicles: Vehicles | None = None, **options: Any
) -> Solution | Plan:
    """`solve_atsp` for asyncio. The search runs on a thread, and stops if its task is cancelled.

    Parameters
    ----------
    costs, **options
        As for `solve_atsp`. A ``progress`` callback is called on the search's thread. To stop
        early and still get the best tour so far, use ``time_limit`` or ``cancel``.
    vehicles
        With these it is `solve_fleet`, takes the keywords of that, and gives a `Plan`.

    Examples
    --------
    >>> import asyncio
    >>> asyncio.run(solve_async([[0, 1, 9], [9, 0, 1], [1, 9, 0]])).cost
    3
    """
    # Imported here so that `import atsp` does not pay for it.
    import asyncio

    check_keywords("solve_async", options, SolveKeywords if vehicles is None else FleetKeywords)
    options["cancel"] = cancellation = _Cancellation(checked_event(options.get("cancel")))
    try:
        if vehicles is not None:
            return await asyncio.to_thread(solve_fleet, costs, vehicles=vehicles, **options)
        return await asyncio.to_thread(solve_atsp, costs, **options)
    finally:
        cancellation.has_task_ended = True
