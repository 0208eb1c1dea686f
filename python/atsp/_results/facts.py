"""What a result is made of, and so how much there is to tell of it."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from atsp._solution import Solution

_MOST_WORK_FOR_REASONS = 30_000_000


def legs(solution: Solution) -> list[float]:
    """Empty for a plain solution that was pickled without them."""
    return list((solution._legs or ()) if solution._details is None else solution._details.legs)


def is_working_day(solution: Solution) -> bool:
    """Whether there is more to tell than a tour, its windows and its penalties."""
    has_times = solution._timetable is not None and not solution._timetable.is_simple
    return bool(has_times or solution._loads) or not is_sum_of_legs(solution)


def is_sum_of_legs(solution: Solution) -> bool:
    """Whether the cost is that of the legs and the penalties alone."""
    parts = solution.parts
    return solution._origin.objective == "cost" and not (
        parts.lateness or parts.time or parts.fixed
    )


def reasons(solution: Solution) -> dict[Hashable, str]:
    """Empty where finding them would delay the result."""
    is_quick = len(solution.skipped) * len(solution._tour) ** 2 <= _MOST_WORK_FOR_REASONS
    return solution.why if is_quick and solution._reasons else {}
