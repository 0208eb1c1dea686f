"""Windows, service and travel times in the numbers that the native module reads."""

from __future__ import annotations

import math
from decimal import Decimal
from typing import NamedTuple

from atsp._model.time.stated import Window
from atsp._model.time.travel import Legs
from atsp._model.time.values import EXACTLY, Time
from atsp._rules.exact import NativeNumber, exact_number, is_held_by_float
from atsp._rules.timing import Timing
from atsp._rules.vehicle import Hours


class StopWindow(NamedTuple):
    stop: int
    earliest: NativeNumber
    latest: NativeNumber


class Span(NamedTuple):
    earliest: NativeNumber
    latest: NativeNumber


class BreakWindow(NamedTuple):
    earliest: NativeNumber
    latest: NativeNumber
    duration: NativeNumber


class PlacedHours(NamedTuple):
    shift: Span | None
    max_duration: NativeNumber | None
    breaks: list[BreakWindow]


class Schedule(NamedTuple):
    """``src/python/schedule.rs`` reads these by name."""

    windows: list[StopWindow]
    finish_in_window: bool
    late_costs: dict[int, float]
    service: dict[int, NativeNumber]
    times: Legs | None
    # Each vehicle's.
    hours: list[PlacedHours]
    # How many of the clock's units make one of the travel times'.
    factor: int
    has_clock_times: bool


def schedule_of(timing: Timing, finish_in_window: bool) -> Schedule:
    return Schedule(
        [
            StopWindow(at, *_span(timing, window))
            for at, own in timing.windows.items()
            for window in own
        ],
        finish_in_window,
        timing.late_costs,
        {place: _number(timing, stay, 0) for place, stay in timing.service.items()},
        timing.times,
        [_hours(timing, hours) for hours in timing.hours],
        timing.factor,
        timing.clock.kind != "number",
    )


def _hours(timing: Timing, hours: Hours) -> PlacedHours:
    shift, max_duration, breaks = hours
    return PlacedHours(
        None if shift is None else _span(timing, shift),
        None if max_duration is None else _number(timing, max_duration, 0),
        [
            BreakWindow(*_span(timing, pause[:2]), _number(timing, pause.duration, 0))
            for pause in breaks
        ],
    )


def _span(timing: Timing, window: Window) -> Span:
    earliest, latest = window
    return Span(
        _number(timing, earliest, timing.origin) if earliest else -math.inf,
        _number(timing, latest, timing.origin) if latest else math.inf,
    )


def _number(timing: Timing, time: Time, origin: Decimal | int) -> NativeNumber:
    if is_held_by_float(time.given):
        return float(time.given)
    return exact_number(EXACTLY.subtract(timing.amount(time), origin))
