"""Rules that name each stop by its place in the matrix."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from itertools import chain
from typing import Any, NamedTuple

from atsp._model.messages import keyword
from atsp._options.stops import Stops
from atsp._rules.demands import Demands, LookUp
from atsp._rules.loads import PlacedLoads, place_loads
from atsp._rules.postings import PlacedFleet
from atsp._rules.rules import Pair, Rules
from atsp._rules.schedule import Schedule
from atsp._rules.vehicle import Vehicle

Places = dict[Hashable, int]


class OptionalStop(NamedTuple):
    stop: int
    penalty: float


class Need(NamedTuple):
    stop: int
    # As a message shows it. Skills that are equal have the same text, and no others do.
    skill: str


class Limits(NamedTuple):
    """What a `Vehicle` says of neither time nor loads."""

    min_stops: int | None
    max_stops: int | None
    max_cost: Any
    fixed_cost: float | None
    time_cost: float | None
    skills: list[str]
    # As a message shows it.
    name: str | None


class PlacedRules(NamedTuple):
    """``src/python/rules.rs`` reads these by name."""

    before: list[tuple[int, int]]
    then: list[tuple[int, int]]
    adjacent: list[tuple[int, int]]
    optional: list[OptionalStop]
    groups: list[list[int]]
    needs: list[Need]
    loads: PlacedLoads | None
    vehicles: list[Limits]
    objective: str
    best_effort: bool
    schedule: Schedule | None = None
    fleet: PlacedFleet | None = None

    @property
    def has_prices(self) -> bool:
        """Whether the cost may be other than the sum of the arcs and the penalties."""
        if self.objective != "cost" or (self.schedule and self.schedule.late_costs):
            return True
        return any(limits.fixed_cost or limits.time_cost for limits in self.vehicles)

    def skippable(self, stops: Stops) -> set[int]:
        if self.best_effort:
            return set(range(len(stops)))
        return {rule.stop for rule in self.optional}.union(*self.groups)


def check_rules(rules: Any) -> None:
    if not (rules is None or isinstance(rules, Rules)):
        raise TypeError(
            f"rules must be a Rules, such as Rules(before=[(a, b)]); got {type(rules).__name__}"
        )


def place_rules(demands: Demands, stops: Stops, ends: set[int | None]) -> PlacedRules:
    """All but the schedule, and what only a fleet has."""
    rules, vehicles, look_up = demands.rules, demands.vehicles, demands.look_up_among(stops)
    ordered = _places("before", chain.from_iterable(rules.before), look_up)
    joined = _places("then", chain.from_iterable(rules.then), look_up)
    optional = _places("optional", rules.optional, look_up)
    grouped = _places("one_of", chain.from_iterable(rules.one_of), look_up)
    for stop, follower in rules.then:
        if stop in joined and follower not in joined:
            raise ValueError(
                f"{stop!r} must be followed by {follower!r}, which is not in " + keyword("stops")
            )
    groups = ([grouped[stop] for stop in group if stop in grouped] for group in rules.one_of)
    idle, texts = demands.idle_keywords(), _SkillTexts()
    needy = _places("needs", () if "needs" in idle else rules.needs, look_up)
    loads = None
    if rules._deliveries or rules._pickups or rules._shipments:
        most = [vehicle._keywords().get("capacity") for vehicle in vehicles]
        loads = place_loads(rules._deliveries, rules._pickups, rules._shipments, most, look_up)
        loads = (
            loads.without({end for end in ends if end is not None})
            if "deliveries" in idle
            else loads
        )
    return PlacedRules(
        before=[(ordered[a], ordered[b]) for a, b in rules.before if a in ordered and b in ordered],
        then=[(joined[a], joined[b]) for a, b in rules.then if a in joined],
        adjacent=_adjacent(rules.adjacent, look_up) if rules.adjacent else [],
        optional=[OptionalStop(place, rules.optional[stop]) for stop, place in optional.items()],
        groups=[group for group in groups if group],
        needs=[Need(at, texts[skill]) for stop, at in needy.items() for skill in rules.needs[stop]],
        loads=loads,
        vehicles=[_limits(vehicle, texts) for vehicle in vehicles],
        objective=demands.objective,
        best_effort=demands.best_effort,
    )


def _limits(vehicle: Vehicle, texts: _SkillTexts) -> Limits:
    return Limits(
        vehicle.min_stops,
        vehicle.max_stops,
        vehicle.max_cost,
        vehicle.fixed_cost,
        vehicle.time_cost,
        [texts[skill] for skill in vehicle.skills or () if skill is not None],
        None if vehicle.name is None else texts[vehicle.name],
    )


def _adjacent(pairs: tuple[Pair, ...], look_up: LookUp) -> list[tuple[int, int]]:
    places = _places("adjacent", chain.from_iterable(pairs), look_up)
    for stop, other in chain(pairs, (pair[::-1] for pair in pairs)):
        if stop in places and other not in places:
            raise ValueError(
                f"{stop!r} must be adjacent to {other!r}, which is not in " + keyword("stops")
            )
    return [(places[a], places[b]) for a, b in pairs if a in places]


class _SkillTexts(dict[Hashable, str]):
    def __missing__(self, skill: Hashable) -> str:
        text = repr(skill.item() if hasattr(skill, "item") else skill)
        while text in self.values():
            text += "'"
        return self.setdefault(skill, text)


def _places(keyword: str, named: Iterable[Hashable], look_up: LookUp) -> Places:
    """Each stop is checked once, however many pairs it is in."""
    if not named:
        return {}
    places = {stop: look_up(f"each stop in {keyword}", stop) for stop in dict.fromkeys(named)}
    return {stop: place for stop, place in places.items() if place is not None}
