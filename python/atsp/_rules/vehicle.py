"""The limits of whoever serves the stops, as the caller states them."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, fields
from datetime import timedelta
from types import MappingProxyType
from typing import Any, NamedTuple

from atsp._inputs.times import checked_costs, checked_times
from atsp._model.time.stated import (
    StatedBreak,
    Window,
    as_given,
    check_one_kind,
    checked_breaks,
    checked_shift,
    meaning_of,
)
from atsp._model.time.travel import TravelTimes
from atsp._model.time.values import Time, duration_of
from atsp._model.versions import check_version
from atsp._rules.amounts import checked_amount, checked_price
from atsp._rules.lists import checked_skills, one_stop
from atsp._rules.loads import checked_load, frozen
from atsp._support.arguments import flag, whole_number

# Format 2 added all keywords but the first, and 3 the matrices. A vehicle takes the first format
# that holds it.
_PICKLE_VERSION = 3
_FIRST_KEYWORDS = frozenset(["max_stops", "max_cost"])
MATRICES = ("costs", "times")


class Hours(NamedTuple):
    shift: Window | None = None
    max_duration: Time | None = None
    breaks: tuple[StatedBreak, ...] = ()

    def __bool__(self) -> bool:
        return any(self)

    def windows(self) -> list[tuple[str, Window]]:
        """Each with its name."""
        breaks = [(f"break {n}", pause[:2]) for n, pause in enumerate(self.breaks, 1)]
        return [*([("the shift", self.shift)] if self.shift else []), *breaks]


def _capacity(name: str, given: Any) -> Any:
    capacity = checked_load(name, given, is_limit=True)
    return MappingProxyType(capacity) if isinstance(capacity, dict) else capacity


def _count(name: str, given: Any) -> int:
    return whole_number(name, given, 0)


# Each keyword's check, which takes its name and its value. Its hours have their own.
_CHECKS: dict[str, Callable[[str, Any], Any]] = {
    "capacity": _capacity,
    "start": one_stop,
    "end": one_stop,
    "path": flag,
    "max_cost": checked_amount,
    "min_stops": _count,
    "max_stops": _count,
    "skills": checked_skills,
    "fixed_cost": checked_price,
    "time_cost": checked_price,
    "count": _count,
    "name": one_stop,
    "costs": lambda _, given: checked_costs(given),
    "times": lambda _, given: checked_times(given),
}


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Vehicle:
    """The limits and prices of whoever serves the stops. Pass it to `solve_atsp` as ``vehicle``.

    `solve_fleet` takes one or several as ``vehicles``. `Rules` speaks of the stops, and says which
    may be left out to meet these limits. A `Vehicle` is immutable, and has each keyword as an
    attribute. Its times take the forms that those of `Rules` do.

    Parameters
    ----------
    capacity
        No load is above it, on leaving or after any stop. It has the form of the amounts: a
        number, or a dict such as ``{"kg": 900}``. A kind that it lacks is unlimited.
    start, end, path
        As for `solve_atsp`, whose arguments are the defaults.
    shift
        ``(earliest, latest)``: it leaves no sooner, and its route ends no later.
    max_duration
        The most time from leaving to the end of the route.
    max_cost
        The most that the costs of its arcs may add up to: a range, or a budget. Penalties do not
        count. A timedelta counts as seconds.
    min_stops, max_stops
        The fewest and the most stops that it visits. The start of a closed tour does not count,
        nor do the ends of a path that are given.
    breaks
        A list of ``(earliest, latest, duration)``, in order. Each begins within its window: before
        leaving, on the way, while waiting or after the end, but never during service. Each must be
        over before the next one's window opens.
    skills
        What the ``needs`` of the rules ask for.
    fixed_cost
        Paid if it serves a stop.
    time_cost
        A price for each unit of the travel times that its route takes.
    count
        How many vehicles of a fleet are alike, or None for as many as help.
    name
        What to call it. That counts as a skill, so a need can lock a stop to this vehicle.
    costs, times
        In a fleet, its own matrices, as for a bicycle among vans. They take any form that costs
        can have, are copied, and are aligned with the solve's costs by label. Its travel times are
        its ``times``, or else those of the rules, or else its costs.

    Examples
    --------
    >>> costs, rules = [[0, 1, 5], [2, 0, 1], [1, 5, 0]], Rules(optional={1: 10, 2: 10})
    >>> solve_atsp(costs, rules=rules, vehicle=Vehicle(max_stops=1)).tour
    [0, 1]
    """

    capacity: float | Mapping[Any, float] | None = None
    start: Hashable | None = None
    end: Hashable | None = None
    path: bool | None = None
    shift: tuple[Any, Any] | None = None
    max_duration: Any = None
    max_cost: float | timedelta | None = None
    min_stops: int | None = None
    max_stops: int | None = None
    breaks: Iterable[tuple[Any, Any, Any]] | None = None
    skills: Any = None
    fixed_cost: float | None = None
    time_cost: float | None = None
    count: int | None = 1
    name: Hashable | None = None
    costs: Any = None
    times: Any = None

    def __post_init__(self) -> None:
        given = vars(self)
        given.update(
            {
                name: check(name, given[name])
                for name, check in _CHECKS.items()
                if given[name] is not None
            }
        )
        is_limited = self.max_duration is not None and self.max_duration != float("inf")
        hours = Hours(
            None if self.shift is None else checked_shift(self.shift),
            duration_of(self.max_duration, "max_duration") if is_limited else None,
            () if self.breaks is None else checked_breaks(self.breaks),
        )
        check_one_kind("the shift and the breaks", hours.windows())
        given.update(
            _stated_hours=hours,
            shift=hours.shift and as_given(hours.shift),
            max_duration=hours.max_duration and hours.max_duration.given,
            breaks=tuple(map(as_given, hours.breaks)) or None,
        )

    @property
    def _hours(self) -> Hours:
        hours: Hours = vars(self)["_stated_hours"]
        return hours

    def _keywords(self) -> dict[str, Any]:
        """The arguments that make it, without the defaults."""
        given = ((field, getattr(self, field.name)) for field in fields(self))
        return {
            field.name: dict(value) if isinstance(value, Mapping) else value
            for field, value in given
            if value is not field.default and (field.name, value) != ("count", 1)
        }

    def _meaning(self) -> Hashable:
        shift, max_duration, breaks = self._hours
        return frozenset(
            {
                **{name: frozen(value) for name, value in self._keywords().items()},
                "skills": frozenset(self.skills or ()),
                "shift": meaning_of(shift or ()),
                "max_duration": meaning_of([max_duration]),
                "breaks": tuple(map(meaning_of, breaks)),
            }.items()
        )

    def __eq__(self, other: object) -> bool:
        return self._meaning() == other._meaning() if isinstance(other, Vehicle) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._meaning())

    def __bool__(self) -> bool:
        return bool(self._keywords())

    def __repr__(self) -> str:
        given = (f"{name}={value!r}" for name, value in self._keywords().items())
        return f"Vehicle({', '.join(given)})"

    def __getstate__(self) -> dict[str, Any]:
        keywords = self._keywords()
        version = 1 if _FIRST_KEYWORDS.issuperset(keywords) else 2
        matrices = {name: keywords[name].state() for name in MATRICES if name in keywords}
        return {"version": _PICKLE_VERSION if matrices else version, "vehicle": keywords | matrices}

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_version("Vehicle", state["version"], _PICKLE_VERSION)
        keywords = state["vehicle"]
        matrices = {name: TravelTimes(**keywords[name]) for name in MATRICES if name in keywords}
        Vehicle.__init__(self, **keywords | matrices)


# A dataclass looks its module up while it is made, so this comes after.
Vehicle.__module__ = "atsp"


def check_vehicle(vehicle: Any) -> None:
    if not (vehicle is None or isinstance(vehicle, Vehicle)):
        raise TypeError(
            "vehicle must be a Vehicle, such as Vehicle(max_stops=20); "
            f"got {type(vehicle).__name__}"
        )
    if vehicle is not None and vehicle.count != 1:
        raise ValueError(
            f"the vehicle has a count of {vehicle.count}, but a tour is for one vehicle"
        )
    if vehicle is not None and (vehicle.costs is not None or vehicle.times is not None):
        raise ValueError(
            "a vehicle's own costs and times are for solve_fleet; for one tour, pass them as the "
            "costs, and as the times of the rules"
        )
