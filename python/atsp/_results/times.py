"""A timetable's rows, in the form that the windows had."""

from __future__ import annotations

import math
from functools import partial
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from atsp._model.time.clock import Clock

if TYPE_CHECKING:
    from atsp._solution import Solution

# A number if the windows were numbers, and else text. None where there is no such time.
Moment: TypeAlias = float | str | None


class Times(NamedTuple):
    arrive: Moment
    begin: Moment
    leave: Moment
    earliest: Moment
    latest: Moment


def times_of(solution: Solution) -> list[Times]:
    """Of each visit, and of the return to the start. Empty if there is no timetable."""
    if (timetable := solution._timetable) is None:
        return []
    moment = partial(_moment, timetable.clock)
    visits = zip(timetable.times, timetable.windows, strict=True)
    rows: list[tuple[float | None, ...]] = [(*times, *window) for times, window in visits]
    if timetable.back is not None:
        rows.append((timetable.back, None, None, None, timetable.windows[0][1]))
    return [Times(*map(moment, row)) for row in rows]


def return_of(solution: Solution) -> Moment:
    """When the tour is back at its start. None if it does not go back."""
    returns = times_of(solution)[len(solution._tour) :]
    return returns[0].arrive if returns else None


def other_windows_of(solution: Solution) -> list[list[tuple[Moment, Moment]]]:
    """Of each visit: the windows that it does not use. Empty if no stop has any."""
    if (timetable := solution._timetable) is None:
        return []
    moment = partial(_moment, timetable.clock)
    return [[(moment(a), moment(b)) for a, b in own] for own in timetable.other_windows]


def lateness_of(solution: Solution) -> list[float]:
    """Of each visit and the return, in the unit of the travel times. Empty if none is late."""
    if (timetable := solution._timetable) is None:
        return []
    return list(map(timetable.clock.in_travel_unit, timetable.lateness))


def breaks_of(solution: Solution) -> list[tuple[int, Moment, Moment]]:
    """The place in the tour of the stop before each, and when it begins and ends."""
    if (timetable := solution._timetable) is None:
        return []
    moment = partial(_moment, timetable.clock)
    return [(after, moment(begin), moment(end)) for after, begin, end in timetable.breaks]


def _moment(clock: Clock, number: float | None) -> Moment:
    if number is None or not math.isfinite(number):
        return None
    return number if clock.kind == "number" else clock.text(number)
