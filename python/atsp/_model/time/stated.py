"""The times that `Rules` and `Vehicle` state, checked."""

from __future__ import annotations

import math
import reprlib
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence, Set
from decimal import Decimal
from itertools import pairwise
from typing import Any, NamedTuple, cast

from atsp._model.choices import Unit
from atsp._model.time.text import SECONDS_IN
from atsp._model.time.values import EXACTLY, Time, duration_of, moment_of

Window = tuple[Time | None, Time | None]
Service = dict[Hashable, Time] | Time

PAST_MIDNIGHT = "for a time after midnight, count on, as in '25:30', or give datetimes"
# A sum of computed floats may pass a time that it should just meet by this share of it.
_DOUBT = Decimal("1e-12")


class StatedBreak(NamedTuple):
    earliest: Time
    latest: Time
    duration: Time


def checked_windows(windows: Any) -> dict[Hashable, tuple[Window, ...]]:
    """Each stop's windows in order, with those that overlap as one."""
    if windows is None:
        return {}
    if not hasattr(windows, "items"):
        raise TypeError(
            f"windows must have the form {{stop: (earliest, latest)}}; got {reprlib.repr(windows)}"
        )
    checked = {stop: _windows(stop, given) for stop, given in windows.items()}
    ends = ((repr(stop), window) for stop, own in checked.items() for window in own)
    check_one_kind("the windows", ends)
    for stop, own in checked.items():
        for window in own:
            _check_order(f"the window of {stop!r}", window)
    return {stop: _merged(own) if len(own) > 1 else tuple(own) for stop, own in checked.items()}


def checked_shift(shift: Any) -> Window:
    window = _window("shift", "the shift", shift)
    check_one_kind("the ends of the shift", [("it", window)])
    _check_order("the shift", window)
    return window


def checked_breaks(breaks: Any) -> tuple[StatedBreak, ...]:
    demand = "breaks must be a list of (earliest, latest, duration); got "
    if not _is_sequence(breaks):
        raise TypeError(demand + reprlib.repr(breaks))
    checked = []
    for number, given in enumerate(breaks, 1):
        if not _is_sequence(given) or len(times := list(given)) != 3:
            raise (ValueError if _is_sequence(given) else TypeError)(demand + reprlib.repr(breaks))
        earliest, latest = _window("", f"break {number}", times[:2])
        if earliest is None or latest is None:
            raise ValueError(f"break {number} in breaks needs an earliest and a latest time")
        duration = duration_of(times[2], f"the duration of break {number}")
        checked.append(StatedBreak(earliest, latest, duration))
    check_one_kind("the breaks", ((f"break {n}", pause[:2]) for n, pause in enumerate(checked, 1)))
    for number, pause in enumerate(checked, 1):
        _check_order(f"break {number} in breaks", pause[:2])
    if len({time.kind == "number" for pause in checked for time in pause}) == 1:
        check_spacing(checked, lambda time: time.amount)
    return tuple(checked)


def check_spacing(breaks: Sequence[StatedBreak], amount: Callable[[Time], Decimal]) -> None:
    """``amount`` puts all their times in one unit."""
    for number, (pause, later) in enumerate(pairwise(breaks), 1):
        over = EXACTLY.add(amount(pause.latest), amount(pause.duration))
        is_computed = isinstance(pause.latest.given, float) or isinstance(
            pause.duration.given, float
        )
        if EXACTLY.subtract(over, amount(later.earliest)) > is_computed * _DOUBT * abs(over):
            raise ValueError(
                f"breaks must be in order, and each over before the next can begin, but break "
                f"{number} may begin at {pause.latest.given} and takes {pause.duration.given}, and "
                f"break {number + 1} may begin at {later.earliest.given}"
            )


def checked_service(service: Any) -> Service:
    if service is None:
        return {}
    if hasattr(service, "items"):
        return {
            stop: duration_of(duration, f"the service time of {stop!r}")
            for stop, duration in service.items()
        }
    if isinstance(service, Iterable) and not isinstance(service, str):
        raise TypeError(
            "service must be one duration, or have the form {stop: duration}; "
            f"got {reprlib.repr(service)}"
        )
    return duration_of(service, "service")


def checked_unit(unit: Any) -> Unit | None:
    if unit is None or (isinstance(unit, str) and unit in SECONDS_IN):
        return cast("Unit | None", unit)
    raise (ValueError if isinstance(unit, str) else TypeError)(
        f"unit must be 'seconds', 'minutes' or 'hours'; got {reprlib.repr(unit)}"
    )


def as_given(times: Iterable[Time | None]) -> tuple[Any, ...]:
    return tuple(time and time.given for time in times)


def meaning_of(times: Iterable[Time | None]) -> Hashable:
    """The same for the same times, whatever their types."""
    return tuple(time and time[:2] for time in times)


def check_one_kind(subject: str, windows: Iterable[tuple[str, Window]]) -> None:
    """Each window comes with the name of its owner."""
    examples: dict[str, str] = {}
    for owner, window in windows:
        for end in filter(None, window):
            if end.kind not in examples:
                examples[end.kind] = f"{owner} has a {end.kind} ({end.given})"
    if len(examples) > 1:
        first, second, *_ = examples.values()
        raise ValueError(f"{subject} must all have one form, but {first} and {second}")


def _is_sequence(given: Any) -> bool:
    # Abstract classes are slow to ask.
    if type(given) in (tuple, int, float, str):
        return type(given) is tuple
    return isinstance(given, Iterable) and not isinstance(given, (str, bytes, Mapping, Set))


def _windows(stop: Hashable, given: Any) -> list[Window]:
    given = list(given) if _is_sequence(given) and type(given) is not tuple else given
    are_several = isinstance(given, (list, tuple)) and len(given) > 0 and _is_sequence(given[0])
    pairs = given if are_several else [given]
    return [_window(f"the window of {stop!r}", repr(stop), pair) for pair in pairs]


def _window(name: str, owner: str, window: Any) -> Window:
    demand = f"{name} must be a pair (earliest, latest); got "
    if not _is_sequence(window):
        raise TypeError(demand + reprlib.repr(window))
    if len(ends := list(window)) != 2:
        raise ValueError(demand + reprlib.repr(window))
    return (
        moment_of(ends[0], f"the earliest time of {owner}", -math.inf),
        moment_of(ends[1], f"the latest time of {owner}", math.inf),
    )


def _check_order(name: str, window: Window) -> None:
    earliest, latest = window
    if earliest and latest and latest.amount < earliest.amount:
        raise ValueError(
            f"{name} ends before it begins: from {earliest.given} to {latest.given}"
            + (f"; {PAST_MIDNIGHT}" if latest.kind == "time of day" else "")
        )


def _merged(windows: list[Window]) -> tuple[Window, ...]:
    first, *others = sorted(windows, key=lambda pair: pair[0].amount if pair[0] else -math.inf)
    merged = [first]
    for earliest, latest in others:
        opens, closes = merged[-1]
        if earliest and closes and earliest.amount > closes.amount:
            merged.append((earliest, latest))
        elif closes and not (latest and latest.amount <= closes.amount):
            merged[-1] = opens, latest
    return tuple(merged)
