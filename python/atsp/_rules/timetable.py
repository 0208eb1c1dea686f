"""A tour's times, added up exactly, in the clock's numbers."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from decimal import Decimal, localcontext

from atsp._model.time.timetable import Timetable
from atsp._model.time.values import EXACTLY, exact
from atsp._rules.timing import Timing, means_never

Window = tuple[Decimal, Decimal]
Row = tuple[Decimal, ...]

_NEVER = Decimal("Infinity")
_OPEN = (Decimal("-Infinity"), _NEVER)


def timetable_of(timing: Timing, tour: Sequence[int], legs: Sequence[float]) -> Timetable:
    """``legs`` are the travel times along the tour, and back to its start if it goes there."""
    with localcontext(EXACTLY):
        windows = [_window(timing, stop) for stop in tour]
        rows = _follow(timing, tour, legs, windows)
        back = []
        if len(legs) == len(tour):
            back.append(min(rows[-1][2] + exact(legs[-1]) * timing.factor, windows[0][1]))
        clock, origin = timing.clock, timing.origin
        if clock.kind != "number":
            windows = [_without_never(window, rows[0][0], rows[-1][2]) for window in windows]
        groups: list[Sequence[Row]] = [rows, windows, [tuple(back)]]
        scale = timing.factor if clock.kind == "number" else 1
        if origin or scale != 1:
            groups = [[tuple((at - origin) / scale for at in row) for row in of] for of in groups]
    times = [time for group in (groups[0], groups[2]) for row in group for time in row]
    if clock.timespec == "minutes" and any(round(time) % 60 for time in times):
        clock = clock._replace(timespec="seconds")
    is_whole = timing.is_whole and (scale == 1 or all(time == int(time) for time in times))
    kind: Callable[[Decimal], float] = int if is_whole else float

    def end(time: Decimal) -> float:
        return kind(time) if time.is_finite() and time == int(time) else float(time)

    return Timetable(
        clock,
        tuple((kind(arrive), kind(begin), kind(leave)) for arrive, begin, leave in groups[0]),
        tuple((end(earliest), end(latest)) for earliest, latest in groups[1]),
        kind(times[-1]) if back else None,
    )


def _window(timing: Timing, stop: int) -> Window:
    if (window := timing.windows.get(stop)) is None:
        return _OPEN
    earliest, latest = window
    return (
        timing.amount(earliest) if earliest else _OPEN[0],
        timing.amount(latest) if latest else _NEVER,
    )


def _follow(
    timing: Timing, tour: Sequence[int], legs: Sequence[float], windows: list[Window]
) -> list[Row]:
    """Arrive, begin and leave. One who is late within the tolerance is shown at the deadline."""
    rows: list[Row] = []
    leave = windows[0][0] if windows[0][0].is_finite() else Decimal(0)
    for stop, leg, (earliest, latest) in zip(tour, [0, *legs], windows, strict=False):
        arrive = min(leave + exact(leg) * timing.factor, latest)
        leave = begin = max(arrive, earliest)
        if stay := timing.service.get(stop):
            leave += timing.amount(stay)
        rows.append((arrive, begin, leave))
    return rows


def _without_never(window: Window, first: Decimal, last: Decimal) -> Window:
    earliest, latest = window
    return (
        _OPEN[0] if means_never(earliest, first) else earliest,
        _NEVER if means_never(latest, last) else latest,
    )
