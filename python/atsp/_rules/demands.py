"""All that is asked of a route beyond its ends."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import NamedTuple

from atsp._model.instance import Instance
from atsp._options.stops import Stops
from atsp._rules.rules import KEYWORDS, Rules, rules_of
from atsp._rules.vehicle import Vehicle

LookUp = Callable[[str, Hashable], int | None]

NO_RULES, NO_LIMITS = Rules(), Vehicle()
# A vehicle with only these leaves the problem a bare one.
_NO_LIMITS = frozenset(["start", "end", "path", "name"])


class Demands(NamedTuple):
    """All that is asked of a route beyond its ends."""

    rules: Rules
    vehicle: Vehicle
    objective: str
    best_effort: bool
    # Whether the rules came with the costs.
    is_inherited: bool
    # These take the place of `vehicle`.
    fleet: tuple[Vehicle, ...] = ()

    @property
    def vehicles(self) -> tuple[Vehicle, ...]:
        return self.fleet or (self.vehicle,)

    def __bool__(self) -> bool:
        vehicle = self.vehicle
        if self.rules._before or self.rules._windows:
            return True
        has_limits = vehicle is not NO_LIMITS and not _NO_LIMITS.issuperset(vehicle._keywords())
        idle = {"unit", *self.idle_keywords()}
        has_rules = any(map(self.rules._has, (name for name in KEYWORDS if name not in idle)))
        return has_rules or has_limits or self.objective != "cost" or self.best_effort

    def idle_keywords(self) -> tuple[str, ...]:
        """A file's loads bind nothing without a capacity, nor its needs without skills."""
        if not (self.is_inherited or self.rules._is_read):
            return ()
        loads, needs = ["deliveries", "pickups"], ["needs"]
        for vehicle in self.vehicles:
            loads = loads if vehicle.capacity is None else []
            needs = needs if vehicle.skills is None and vehicle.name is None else []
        return (*loads, *needs)

    def has(self, keyword: str) -> bool:
        """Whether the rules or a vehicle were given it."""
        if keyword in KEYWORDS:
            return self.rules._has(keyword)
        return any(keyword in vehicle._keywords() for vehicle in self.vehicles)

    def look_up_among(self, stops: Stops) -> LookUp:
        """A rule about a node that is no stop is a slip, unless it came with the `Instance`."""
        return stops.find if self.is_inherited else stops.require

    @property
    def shows_time(self) -> bool:
        """Whether the result has a schedule."""
        if self.rules._windows or self.rules._service:
            return True
        return any(vehicle._hours for vehicle in self.vehicles) or self.prices_time

    @property
    def prices_time(self) -> bool:
        if self.objective in ("duration", "finish") or self.rules._has("late_cost"):
            return True
        return any(vehicle.time_cost is not None for vehicle in self.vehicles)


def merged(own: Vehicle | None, given: Vehicle | None) -> Vehicle:
    """Where a file's own vehicle and the given one both say something, the given one holds."""
    if own is None or given is None:
        return next((vehicle for vehicle in (own, given) if vehicle is not None), NO_LIMITS)
    return Vehicle(**own._keywords() | given._keywords())


def own_demands(instance: Instance) -> Demands:
    vehicle, objective = merged(instance.vehicle, None), instance.objective or "cost"
    return Demands(rules_of(instance) or NO_RULES, vehicle, objective, False, True)
