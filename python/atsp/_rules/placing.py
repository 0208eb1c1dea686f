"""Rules that name each stop by its place in the matrix."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from itertools import chain
from typing import Any, NamedTuple

from atsp._model.rules import Rules
from atsp._options.stops import Stops
from atsp._rules.timing import Timing

Places = dict[Hashable, int]

_NO_TIME = ((), (), None, (1, False))


class PlacedRules(NamedTuple):
    """The fields of ``src/python/rules.rs``."""

    before: list[tuple[int, int]]
    then: list[tuple[int, int]]
    optional: list[tuple[int, float]]
    groups: list[list[int]]
    timing: Timing | None = None

    def fields(self) -> tuple[Any, ...]:
        """A plain tuple, so that a task names no class."""
        return (*self[:4], *(_NO_TIME if self.timing is None else self.timing.fields()))

    def skippable(self) -> set[int]:
        return {stop for stop, _ in self.optional}.union(*self.groups)


def check_rules(rules: Any) -> None:
    if not (rules is None or isinstance(rules, Rules)):
        raise TypeError(
            f"rules must be a Rules, such as Rules(before=[(a, b)]); got {type(rules).__name__}"
        )


def place_rules(rules: Rules, stops: Stops, is_inherited: bool) -> PlacedRules:
    """A rule about a node that is no stop is a slip, unless it came with the whole `Instance`."""
    look_up = stops.find if is_inherited else stops.require
    ordered = _places("before", chain.from_iterable(rules.before), look_up)
    joined = _places("then", chain.from_iterable(rules.then), look_up)
    optional = _places("optional", rules.optional, look_up)
    grouped = _places("one_of", chain.from_iterable(rules.one_of), look_up)
    for stop, follower in rules.then:
        if stop in joined and follower not in joined:
            raise ValueError(f"{stop!r} must be followed by {follower!r}, which is not in stops")
    groups = ([grouped[stop] for stop in group if stop in grouped] for group in rules.one_of)
    return PlacedRules(
        [(ordered[a], ordered[b]) for a, b in rules.before if a in ordered and b in ordered],
        [(joined[a], joined[b]) for a, b in rules.then if a in joined],
        [(optional[stop], amount) for stop, amount in rules.optional.items() if stop in optional],
        [group for group in groups if group],
    )


def _places(
    keyword: str, named: Iterable[Hashable], look_up: Callable[[str, Hashable], int | None]
) -> Places:
    """Each stop is checked once, however many pairs it is in."""
    places = {stop: look_up(f"each stop in {keyword}", stop) for stop in dict.fromkeys(named)}
    return {stop: place for stop, place in places.items() if place is not None}
