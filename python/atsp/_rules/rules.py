"""What a route must keep to, as the caller states it."""

from __future__ import annotations

import math
import reprlib
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping
from copy import copy
from itertools import product
from types import MappingProxyType
from typing import Any

from atsp._inputs.times import checked_times
from atsp._model.choices import Unit
from atsp._model.instance import Instance
from atsp._model.time.stated import (
    as_given,
    checked_service,
    checked_unit,
    checked_windows,
    meaning_of,
)
from atsp._model.time.travel import TravelTimes
from atsp._model.time.values import Time
from atsp._model.versions import check_version
from atsp._rules.amounts import checked_amount, checked_price
from atsp._rules.lists import checked_skills, entries_of, items_of, one_stop, rows_of
from atsp._rules.loads import checked_loads, checked_shipments, frozen, kinds_of, named_amounts
from atsp._support.arguments import flag

Pair = tuple[Hashable, Hashable]

# Format 2 added time, 3 a sheet's marks and times that are not doubles, 4 the working day, and
# 5 adjacent stops. Rules take the first that holds them.
_PICKLE_VERSION = 6
_ABOUT_TIME = ("windows", "service", "times", "unit")
_ABOUT_THE_DAY = (
    "finish_in_window",
    "late_cost",
    "deliveries",
    "pickups",
    "shipments",
    "needs",
    "at",
)
KEYWORDS = ("before", "then", "adjacent", "optional", "one_of", *_ABOUT_TIME, *_ABOUT_THE_DAY)
_RULES_IN_REPR = 6


class Rules:
    """What a route must keep to. Pass it to `solve_atsp` as ``rules``.

    Stops are labels if the costs have labels, and indices otherwise. A `Rules` is immutable, and
    has each keyword as an attribute. There, `before` holds every single pair.

    Parameters
    ----------
    before
        Pairs ``(a, b)``: if both are visited, a comes earlier. A list or set on either side stands
        for each of its members. A tuple is one stop.
    then
        Pairs ``(a, b)``: if a is visited, the next stop is b.
    adjacent
        Pairs ``(a, b)``: if either is visited, the other comes just before or just after it.
    optional
        ``{stop: penalty}``: the stop may be left out, and the penalty is then added to the cost,
        or taken off it when maximizing.
    one_of
        Groups of stops. Exactly one of each group is visited.
    windows
        ``{stop: (earliest, latest)}``: service begins within the window, ends included. Either end
        may be None. They are numbers in the unit of the travel times, clock times such as
        ``"9:30"``, datetimes or timedeltas. With clock times or datetimes, the start's earliest
        time says when the tour leaves. On a closed tour, its latest time bounds the return.
        A stop other than the start may have a list of windows. Service then begins in the first
        that it can, and windows that overlap are merged.
    service
        ``{stop: duration}``, or one duration for every stop but the start: the time spent there.
        Each is a number in the unit of the travel times, a timedelta, or text such as ``"10 min"``.
    times
        The travel times, if the costs are something else, in any form that costs can have. They
        are copied, and aligned with the costs by label.
    unit
        ``"seconds"``, ``"minutes"`` or ``"hours"``: what the travel times are in. Needed only
        beside clock times or durations, and not if the travel times know their own.
    finish_in_window
        Service must also end by its window's latest time.
    late_cost
        ``{stop: rate}``, or one rate for every stop but the start: the stop's last window may be
        missed, at this price for each unit of the travel times. On the start of a closed tour, it
        prices a late return.
    deliveries
        ``{stop: amount}``: loaded at the start, and left at the stop. An amount is a number, or a
        dict such as ``{"kg": 120, "m3": 0.4}``. The `Vehicle` has the capacity.
    pickups
        ``{stop: amount}``: taken on at the stop, after any unloading, and carried to the end.
    shipments
        ``(origin, destination, amount)``, the amount optional: both stops are served, the origin
        first, or neither is.
    needs
        ``{stop: skill or skills}``: only a vehicle with all of them serves the stop.
    at
        ``{job: node}``: the stops are these jobs, of which several may be at one node. The other
        rules, ``stops``, ``initial_tour`` and a solution's ``labels`` then name jobs. ``start``,
        ``end`` and a solution's ``tour`` name nodes.

    Examples
    --------
    >>> Rules(before=[("mill", ["quay", "farm"])], optional={"kiosk": 25})
    Rules(before=[('mill', 'quay'), ('mill', 'farm')], optional={'kiosk': 25})
    """

    __module__ = "atsp"
    __slots__ = (
        "_ends",
        "_is_read",
        "_load_kind",
        "_unapplied",
        *(f"_{name}" for name in KEYWORDS),
    )

    def __init__(
        self,
        *,
        before: Iterable[Any] | None = None,
        then: Iterable[Any] | None = None,
        adjacent: Iterable[Any] | None = None,
        optional: Mapping[Any, Any] | None = None,
        one_of: Iterable[Iterable[Hashable]] | None = None,
        windows: Mapping[Any, Any] | None = None,
        service: Any = None,
        times: Any = None,
        unit: Unit | None = None,
        finish_in_window: bool = False,
        late_cost: Mapping[Any, Any] | float | None = None,
        deliveries: Mapping[Any, Any] | None = None,
        pickups: Mapping[Any, Any] | None = None,
        shipments: Iterable[Any] | None = None,
        needs: Mapping[Any, Any] | None = None,
        at: Mapping[Any, Any] | None = None,
    ) -> None:
        self._before = tuple(dict.fromkeys(_orders(before)))
        self._then = _single_pairs("then", then)
        self._adjacent = _single_pairs("adjacent", adjacent)
        self._optional = _penalties(optional)
        self._one_of = _groups(one_of, self._optional)
        self._windows = checked_windows(windows)
        self._service = checked_service(service)
        self._times = checked_times(times)
        self._unit = checked_unit(unit)
        self._finish_in_window = flag("finish_in_window", finish_in_window)
        self._late_cost = _rates(late_cost)
        self._deliveries = checked_loads("deliveries", deliveries)
        self._pickups = checked_loads("pickups", pickups)
        self._shipments = checked_shipments(shipments)
        if self._deliveries or self._pickups or self._shipments:
            kinds_of(named_amounts(self._deliveries, self._pickups, self._shipments))
        self._needs = _needs(needs)
        self._at = _jobs(at)
        self._ends: Pair = None, None
        self._unapplied: tuple[str, ...] = ()
        self._is_read = False
        self._load_kind = ""

    def _from_sheet(self, ends: Pair, unapplied: tuple[str, ...], load_kind: str = "") -> Rules:
        """For new rules: a sheet's start and end, what it asks for in vain, and its loads' unit."""
        self._load_kind = load_kind
        self._ends, self._unapplied, self._is_read = ends, unapplied, True
        return self

    @property
    def before(self) -> tuple[Pair, ...]:
        return self._before

    @property
    def then(self) -> tuple[Pair, ...]:
        return self._then

    @property
    def adjacent(self) -> tuple[Pair, ...]:
        return self._adjacent

    @property
    def optional(self) -> Mapping[Hashable, float]:
        return MappingProxyType(self._optional)

    @property
    def one_of(self) -> tuple[tuple[Hashable, ...], ...]:
        return self._one_of

    @property
    def windows(self) -> Mapping[Hashable, Any]:
        return MappingProxyType(
            {
                stop: as_given(own[0]) if len(own) == 1 else list(map(as_given, own))
                for stop, own in self._windows.items()
            }
        )

    @property
    def service(self) -> Any:
        if isinstance(self._service, Time):
            return self._service.given
        return MappingProxyType({stop: stay.given for stop, stay in self._service.items()})

    @property
    def times(self) -> TravelTimes | None:
        return self._times

    @property
    def unit(self) -> Unit | None:
        return self._unit

    @property
    def finish_in_window(self) -> bool:
        return self._finish_in_window

    @property
    def late_cost(self) -> Mapping[Hashable, float] | float:
        rates = self._late_cost
        return MappingProxyType(rates) if isinstance(rates, dict) else rates

    @property
    def deliveries(self) -> Mapping[Hashable, Any]:
        return MappingProxyType({stop: copy(load) for stop, load in self._deliveries.items()})

    @property
    def pickups(self) -> Mapping[Hashable, Any]:
        return MappingProxyType({stop: copy(load) for stop, load in self._pickups.items()})

    @property
    def shipments(self) -> tuple[tuple[Any, ...], ...]:
        return tuple((a, b, *map(copy, amount)) for a, b, *amount in self._shipments)

    @property
    def needs(self) -> Mapping[Hashable, tuple[Hashable, ...]]:
        return MappingProxyType(self._needs)

    @property
    def at(self) -> Mapping[Hashable, Hashable] | None:
        return None if self._at is None else MappingProxyType(self._at)

    def _keywords(self) -> dict[str, Any]:
        """The arguments that make these rules, without those that are empty."""
        given = {name: getattr(self, name) for name in KEYWORDS if self._has(name)}
        return {
            name: dict(value) if isinstance(value, Mapping) else value
            for name, value in given.items()
        }

    def _has(self, name: str) -> bool:
        # One late_cost of 0 still lifts every deadline, and no jobs are not the same as no `at`.
        value = getattr(self, f"_{name}")
        return bool(value) or (name == "late_cost" and value == 0) or (name == "at" and value == {})

    def _meaning(self) -> tuple[Any, ...]:
        groups, service = map(frozenset, self._one_of), self._service
        windows = ((stop, *map(meaning_of, own)) for stop, own in self._windows.items())
        needs = ((stop, frozenset(skills)) for stop, skills in self._needs.items())
        loads = (
            (name, stop, frozen(amount))
            for name in ("deliveries", "pickups")
            for stop, amount in getattr(self, name).items()
        )
        shipments = Counter(tuple(map(frozen, shipment)) for shipment in self._shipments).items()
        sets = (
            self._before,
            self._then,
            map(frozenset, self._adjacent),
            self._optional.items(),
            groups,
            windows,
            needs,
            loads,
            shipments,
        )
        stays = (
            service[:2]
            if isinstance(service, Time)
            else frozenset((stop, stay[:2]) for stop, stay in service.items())
        )
        others = self._times, self._unit, self._ends, self._finish_in_window
        return *map(frozenset, sets), stays, frozen(self._late_cost), frozen(self._at), *others

    def __bool__(self) -> bool:
        return any(self._has(name) for name in KEYWORDS if name != "unit")

    def __eq__(self, other: object) -> bool:
        return self._meaning() == other._meaning() if isinstance(other, Rules) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._meaning())

    def __repr__(self) -> str:
        parts = [f"{name}={_shown(name, value)}" for name, value in self._keywords().items()]
        return f"Rules({', '.join(parts)})"

    def __getstate__(self) -> dict[str, Any]:
        """Plain values, so that a pickle names no private class."""
        rules = self._keywords()
        if self._times is not None:
            rules["times"] = self._times.state()
        has_more = not {"remainders", "is_single"}.isdisjoint(rules.get("times", ()))
        has_several = any(len(own) > 1 for own in self._windows.values())
        has_day = has_several or not rules.keys().isdisjoint(("adjacent", *_ABOUT_THE_DAY))
        if self._load_kind:
            marks = self._ends, self._unapplied, self._load_kind
            return {"version": 6, "rules": rules, "sheet": marks}
        if has_day or has_more or self._unapplied or self._ends != (None, None):
            sheet = {"sheet": (self._ends, self._unapplied)} if self._is_read or not has_day else {}
            version = 5 if self._adjacent else 4 if has_day else 3
            return {"version": version, "rules": rules, **sheet}
        return {"version": 1 if rules.keys().isdisjoint(_ABOUT_TIME) else 2, "rules": rules}

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_version("Rules", state["version"], _PICKLE_VERSION)
        rules = dict(state["rules"])
        if "times" in rules:
            rules["times"] = TravelTimes(**rules["times"])
        Rules.__init__(self, **rules)
        if "sheet" in state:
            self._from_sheet(*state["sheet"])


def rules_of(instance: Instance) -> Rules | None:
    """Its own, which a table gives only as keywords."""
    return Rules(**instance._rule_keywords) if instance._rule_keywords else instance.rules


def _shown(name: str, value: Any) -> str:
    if isinstance(value, dict):
        return _abridged("{}", tuple(value.items()), lambda rule: "{!r}: {!r}".format(*rule))
    if name == "one_of":
        return _abridged("[]", value, lambda group: reprlib.repr(list(group)))
    return _abridged("[]", value, repr) if isinstance(value, tuple) else repr(value)


def _abridged(brackets: str, rules: tuple[Any, ...], show: Any) -> str:
    more = [f"... {len(rules):,} in all"] if len(rules) > _RULES_IN_REPR else []
    return brackets[0] + ", ".join([*map(show, rules[:_RULES_IN_REPR]), *more]) + brackets[1]


def _pairs(name: str, pairs: Any) -> Iterable[Any]:
    return rows_of(pairs, f"{name} must be a list of pairs, such as [(a, b)]", (2,))


def _side(side: Any) -> list[Hashable]:
    if isinstance(side, (int, str, bytes, tuple)) or not isinstance(side, Iterable):
        return [one_stop("before", side)]
    demand = "each side of a pair in before must be a stop, or a list or set of stops"
    return [one_stop("before", stop) for stop in items_of(side, demand)]


def _orders(before: Any) -> Iterator[Pair]:
    for earlier, later in _pairs("before", before):
        if type(earlier) in (int, str) and type(later) in (int, str):
            yield earlier, later
        else:
            yield from product(_side(earlier), _side(later))


def _single_pairs(name: str, pairs: Any) -> tuple[Pair, ...]:
    if pairs is None:
        return ()
    return tuple(
        dict.fromkeys((one_stop(name, a), one_stop(name, b)) for a, b in _pairs(name, pairs))
    )


def _penalties(optional: Any) -> dict[Hashable, float]:
    entries = entries_of("optional", optional, "{stop: penalty}")
    return {stop: _penalty(stop, penalty) for stop, penalty in entries}


def _rates(late_cost: Any) -> dict[Hashable, float] | float:
    if late_cost is not None and not isinstance(late_cost, Iterable):
        return checked_price("late_cost", late_cost)
    entries = entries_of("late_cost", late_cost, "{stop: rate}, or be one rate")
    return {stop: checked_price(f"the late_cost of {stop!r}", rate) for stop, rate in entries}


def _needs(needs: Any) -> dict[Hashable, tuple[Hashable, ...]]:
    entries = entries_of("needs", needs, "{stop: skill or skills}")
    return {stop: checked_skills(f"what {stop!r} has in needs", skills) for stop, skills in entries}


def _jobs(at: Any) -> dict[Hashable, Hashable] | None:
    entries = entries_of("at", at, "{job: node}")
    return None if at is None else {job: one_stop("at", node) for job, node in entries}


def _penalty(stop: Hashable, given: Any) -> float:
    if not math.isfinite(penalty := checked_amount(f"the penalty of {stop!r}", given)):
        raise ValueError(
            f"the penalty of {stop!r} must be finite; got {reprlib.repr(given)}. "
            "A stop that must be visited has no place in optional"
        )
    return penalty


def _groups(one_of: Any, optional: Mapping[Hashable, float]) -> tuple[tuple[Hashable, ...], ...]:
    demand = "one_of must be a list of groups, such as [[a, b], [c, d]]"
    groups = tuple(
        tuple(dict.fromkeys(one_stop("one_of", stop) for stop in items_of(group, demand)))
        for group in ([] if one_of is None else items_of(one_of, demand))
    )
    grouped: set[Hashable] = set()
    for group in groups:
        if not group:
            raise ValueError("one_of has an empty group, of which no stop can be visited")
        for stop in group:
            if stop in grouped:
                raise ValueError(f"the stop {stop!r} is in two groups of one_of")
            if stop in optional:
                raise ValueError(f"the stop {stop!r} is both optional and in a group of one_of")
        grouped.update(group)
    return groups
