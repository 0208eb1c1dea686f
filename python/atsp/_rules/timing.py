"""Windows and service times by place, as exact numbers in one unit."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import datetime
from decimal import Decimal, localcontext
from typing import Any, NamedTuple, TypeVar

from atsp._model.errors import InfeasibleError
from atsp._model.messages import keyword, no_tour, phrased
from atsp._model.time.clock import Clock
from atsp._model.time.stated import PAST_MIDNIGHT, Window, check_one_kind, check_spacing
from atsp._model.time.text import SECONDS_IN, parse_clock
from atsp._model.time.travel import Legs
from atsp._model.time.values import EXACTLY, Time, plain
from atsp._options.stops import Stops
from atsp._rules.demands import Demands
from atsp._rules.vehicle import Hours

# The calendar of pandas ends some 292 years from 1970, in seconds. Its ends, like Python's,
# stand for "never" if they lie more than a century from the tour.
_CALENDAR, _CENTURY = 9_220_000_000, 3_155_760_000

Windows = dict[int, tuple[Window, ...]]
_Value = TypeVar("_Value")


class Timing(NamedTuple):
    """The clock counts in the unit of the travel times divided by `factor`, and from `origin`."""

    windows: Windows
    late_costs: dict[int, float]
    service: dict[int, Time]
    times: Legs | None
    # Each vehicle's.
    hours: list[Hours]
    factor: int
    clock: Clock
    origin: Decimal
    # Whether all times are whole in the clock's unit, and in that of the travel times.
    is_whole: bool
    has_whole_units: bool

    def amount(self, time: Time) -> Decimal:
        """In the clock's unit, but not yet from its origin."""
        return EXACTLY.multiply(time.amount, self.factor) if time.kind == "number" else time.amount


class Travel(NamedTuple):
    """What is known of the travel times. `times` is None if they are the costs."""

    times: Legs | None
    unit: str | None
    is_whole: bool


def place_time(
    demands: Demands,
    stops: Stops,
    starts: Sequence[int | None],
    travel: Travel,
    skippable: set[int],
) -> Timing:
    """``starts`` has each vehicle's. All go by one clock."""
    rules, look_up = demands.rules, demands.look_up_among(stops)
    hours = [vehicle._hours for vehicle in demands.vehicles]

    def by_place(name: str, given: Mapping[Hashable, _Value]) -> dict[int, _Value]:
        found = {look_up(f"each stop in {name}", stop): value for stop, value in given.items()}
        return {place: value for place, value in found.items() if place is not None}

    windows = by_place("windows", rules._windows)
    if isinstance(rules._service, Time):
        nothing = Time("number", Decimal(0), 0)
        service = {at: nothing if at in starts else rules._service for at in range(len(stops))}
    else:
        service = by_place("service", rules._service)
    if isinstance(rules._late_cost, dict):
        late_costs = by_place("late_cost", rules._late_cost)
    else:
        late_costs = {place: rules._late_cost for place in windows if place not in starts}
    ends = [end for own in windows.values() for window in own for end in window if end]
    lengths = list(service.values())
    for own in filter(None, hours):
        example: list[tuple[str, Window]] = [("a window", (end, None)) for end in ends[:1]]
        check_one_kind("the windows, the shift and the breaks", example + own.windows())
        ends += [end for _, window in own.windows() for end in window if end]
        lengths += filter(None, [own.max_duration, *(pause.duration for pause in own.breaks)])
    unit = _unit(rules.unit, travel)
    factor = _factor(unit, travel, [*ends, *lengths])
    clock, origin = Clock(unit=unit), Decimal(0)
    if ends and ends[0].kind != "number":
        departures = (
            _departure(ends[0], windows, own, start, stops)
            for own, start in zip(hours, starts, strict=True)
        )
        departure = min(departures, key=lambda time: time.amount)
        with localcontext(EXACTLY):
            clock, origin = _clock(ends, departure, unit)
        if clock.kind == "time of day" and None not in starts:
            _check_same_day(windows, departure, skippable.union(late_costs), stops)
    is_whole = travel.is_whole and all(
        time.amount == int(time.amount) for time in [*ends, *lengths]
    )
    timing = Timing(
        windows, late_costs, service, travel.times, hours, factor, clock, origin, is_whole, is_whole
    )
    for own in hours:
        check_spacing(own.breaks, timing.amount)
    if is_whole and factor > 1 and demands.prices_time:
        seconds = [
            *(int(timing.amount(end)) - int(origin) for end in ends),
            *(int(timing.amount(length)) for length in lengths),
        ]
        return timing._replace(has_whole_units=all(count % factor == 0 for count in seconds))
    return timing


def _unit(stated: str | None, travel: Travel) -> str | None:
    if stated and travel.unit and stated != travel.unit:
        raise ValueError(
            keyword("unit")
            + f" is {stated!r}, but the travel times are known to be in {travel.unit}; leave "
            + keyword("unit")
            + f" out, and give each service time its own, as in '10 {stated}'"
        )
    return stated or travel.unit


def _factor(unit: str | None, travel: Travel, times: Iterable[Time]) -> int:
    """All is counted in seconds once anything has a unit, as minutes would not be exact."""
    example = next((time for time in times if time.kind != "number"), None)
    if example is None:
        return 1
    if unit is None:
        raise ValueError(
            f"the rules have a {example.kind} ({example.given}), but the unit of the "
            f"{'costs' if travel.times is None else 'travel times'} is not known; "
            + phrased(
                "set unit to 'seconds', 'minutes' or 'hours'",
                "give --unit seconds, minutes or hours",
            )
        )
    return SECONDS_IN[unit]


def _departure(
    example: Time, windows: Windows, hours: Hours, start: int | None, stops: Stops
) -> Time:
    """The earliest time at which the tour can leave. Durations need none, as they count from 0."""
    if example.kind == "duration":
        return example
    firsts = range(len(stops)) if start is None else [start]
    shift = hours.shift[0] if hours.shift else None
    openings = ((windows[first][0][0] if first in windows else None, shift) for first in firsts)
    departures = [
        max(filter(None, both), key=lambda time: time.amount) for both in openings if any(both)
    ]
    if len(departures) < len(firsts):
        which: str = "name a " + keyword("start") + ", and give it"
        if start is not None:
            which = f"give the start, {stops.names([start])[0]!r},"
        raise ValueError(
            "when does the tour leave? The windows are clock times, so "
            + which
            + " an earliest time, or give the vehicle a shift"
        )
    return min(departures, key=lambda time: time.amount)


def _clock(ends: list[Time], departure: Time, unit: str | None) -> tuple[Clock, Decimal]:
    """And the amount that the clock counts from: datetimes from 1970 would lose their decimals."""
    leaves = Decimal(0) if departure.kind == "duration" else departure.amount
    ends = [end for end in ends if not means_never(end.amount, leaves)]
    like = next((end for end in [departure, *ends] if not isinstance(end.given, str)), departure)
    step = next((step for step in (60, 1) if all(end.amount % step == 0 for end in ends)), 0)
    timespec = {60: "minutes", 1: "seconds", 0: "microseconds"}[step]
    clock = Clock(like.kind, unit, like.given, None, timespec)
    moment, example = _as_python(departure), _as_python(like)
    if not isinstance(moment, datetime):
        return clock, Decimal(0)
    if moment.utcoffset() is not None:
        with suppress(OverflowError):
            moment = moment.astimezone(example.tzinfo)
    # The hour of departure, so that round numbers are round times.
    past = 60 * moment.minute + moment.second
    origin = clock._replace(origin=moment).moment(-past - moment.microsecond / 1e6)
    return clock._replace(origin=origin), Decimal(math.floor(departure.amount) - past)


def _as_python(time: Time) -> Any:
    return parse_clock(time.given) if isinstance(time.given, str) else plain(time.given, "")


def means_never(end: Decimal, near: Decimal) -> bool:
    """Whether a clock time or a duration stands for an open end, beside a time of the tour."""
    return abs(end) > _CALENDAR and abs(end - near) > _CENTURY


def _check_same_day(windows: Windows, departure: Time, skippable: set[int], stops: Stops) -> None:
    """On a night tour, 1:00 is a slip for 25:00. By day it may be a shop that has closed."""
    for place, (*_, (_, latest)) in windows.items():
        if latest and latest.amount < departure.amount and place not in skippable:
            raise InfeasibleError(
                no_tour(
                    f"the window of node {stops.names([place])[0]!r} closes at "
                    f"{latest.given}, before the tour leaves at {departure.given}; {PAST_MIDNIGHT}"
                ),
                stops=stops.names([place]),
                rules=["windows"],
            )
