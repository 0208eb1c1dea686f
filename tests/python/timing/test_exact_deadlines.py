"""Rounding never loses a tour, and never lets one pass that is late by a whole last digit."""

import decimal
import math
import os
import pickle
import random
from datetime import datetime, timedelta, timezone
from decimal import Decimal
from fractions import Fraction
from itertools import combinations, pairwise, permutations
from typing import NamedTuple

import numpy as np
import pandas as pd
import pytest

from atsp import InfeasibleError, Rules, solve_atsp

SOAK = int(os.environ.get("ATSP_SOAK", "1"))
MICROSECONDS, NANOSECONDS = 1_700_000_000_000_000, 1_700_000_000_000_000_000
TOLERANCE = Fraction(1, 10**9)


class Kind(NamedTuple):
    """Times are multiples of `step`, or computed floats if there is none."""

    step: Fraction | None
    longest: float
    offset: Fraction | int = 0
    dtype: type = np.float64
    # The caller's form of a window's end.
    stated: object = float
    unit: str | None = None


def as_decimal(time):
    return Decimal(f"{time * 10**12}e-12")


def as_timestamp(seconds):
    return pd.Timestamp(int(seconds * 10**9), tz="UTC")


def as_datetime(hours):
    since = timedelta(microseconds=int(hours * 3600 * 10**6))
    return datetime(2025, 3, 14, tzinfo=timezone.utc) + since


def rounded_up(time):
    return float(time) if float(time) >= time else math.nextafter(float(time), math.inf)


ONE, NANO = Fraction(1), Fraction(1, 10**9)
KINDS = {
    "microseconds": Kind(ONE, 1e9, MICROSECONDS, np.int64, int),
    "nanoseconds": Kind(ONE, 1e12, NANOSECONDS + 1, np.int64, int),
    "long legs": Kind(ONE, 2**59, -(2**60), np.int64, int),
    "long unsigned legs": Kind(ONE, 2**59, 2**63, np.uint64, np.uint64),
    "whole floats": Kind(ONE, 1e14, MICROSECONDS),
    "tenths": Kind(Fraction(1, 10), 5, Fraction(-73, 10)),
    "seconds since 1970": Kind(Fraction(1, 10**6), 600, 1_700_000_000),
    "twelve places": Kind(Fraction(1, 10**12), 30),
    "Decimal": Kind(NANO, 600, 1_700_000_000 + NANO, stated=as_decimal),
    "Timestamp": Kind(NANO, 600, 1_700_000_000 + 999 * NANO, stated=as_timestamp, unit="seconds"),
    "hours": Kind(Fraction(1, 1000), 2, 8, stated=as_datetime, unit="hours"),
    "computed": Kind(None, 60, stated=rounded_up),
    "computed, summed roughly": Kind(None, 60, 480),
    "computed, since 1970": Kind(None, 600, 1_700_000_000, stated=rounded_up),
    "computed, large": Kind(None, 9e6, stated=rounded_up),
    "computed, tiny": Kind(None, 1e-20, stated=rounded_up),
    "float32": Kind(None, 1e5, dtype=np.float32, stated=rounded_up),
}


class Day:
    """Some windows end exactly where one route arrives, or a step before."""

    def __init__(self, draw, kind):
        self.kind, size = kind, draw.randint(2, 6)
        self.stops = range(size)
        self.legs = [[self._duration(draw) for _ in self.stops] for _ in self.stops]
        self.costs = self.legs
        if draw.random() < 0.5:
            self.costs = [[draw.randint(1, 50) for _ in self.stops] for _ in self.stops]
        self.service = {stop: self._duration(draw) for stop in self.stops if draw.random() < 0.3}
        self.optional = {stop: 40 for stop in self.stops[1:] if draw.random() < 0.2}
        self.is_path = draw.random() < 0.4
        self.windows = {0: (kind.offset, None)}
        route = [0, *draw.sample(self.stops[1:], size - 1)]
        for at, stop in enumerate(self._visits(route)[1:], 1):
            arrival = self._begins(self._visits(route))[at]
            earliest = kind.offset if stop == 0 else None
            if stop and kind.step and draw.random() < 0.2:
                arrival = earliest = arrival + self._duration(draw)
            elif kind.step and arrival > kind.offset and draw.random() < 0.15:
                arrival -= kind.step
            self.windows[stop] = (earliest, arrival if draw.random() < 0.7 else None)

    def _duration(self, draw):
        step, longest = self.kind[:2]
        # Very short ones beside the others are what coarse ticks would lose.
        if step is not None:
            return step * draw.randint(0, draw.choice([5, *[int(longest / step)] * 4]))
        return Fraction(float(self.kind.dtype(draw.uniform(0.3, 1) * longest)))

    def _visits(self, route):
        return route if self.is_path or len(route) == 1 else [*route, 0]

    def _begins(self, visits):
        begins = [self.kind.offset]
        for a, b in pairwise(visits):
            arrival = begins[-1] + self.service.get(a, 0) + self.legs[a][b]
            earliest = self.windows.get(b, (None,))[0]
            begins.append(arrival if earliest is None else max(arrival, earliest))
        return begins

    def lateness(self, route):
        visits = self._visits(route)
        ends = [self.windows.get(stop, (None, None))[1] for stop in visits]
        times = zip(self._begins(visits), ends, strict=True)
        return max([0, *(begin - end for begin, end in times if end is not None)])

    def cost(self, route):
        penalties = sum(penalty for stop, penalty in self.optional.items() if stop not in route)
        return penalties + sum(self.costs[a][b] for a, b in pairwise(self._visits(route)))

    def least_cost(self):
        optional = list(self.optional)
        choices = [left for count in self.stops for left in combinations(optional, count)]
        orders = (permutations(set(self.stops[1:]) - set(left)) for left in choices)
        routes = ([0, *order] for some in orders for order in some)
        return min((self.cost(route) for route in routes if not self.lateness(route)), default=None)

    def solve(self, method):
        kind = self.kind
        number = float if np.issubdtype(kind.dtype, np.floating) else int
        legs = np.array([[number(leg) for leg in row] for row in self.legs], kind.dtype)
        rules = Rules(
            windows={
                stop: tuple(None if end is None else kind.stated(end) for end in window)
                for stop, window in self.windows.items()
            },
            service={stop: number(stay) for stop, stay in self.service.items()},
            optional=self.optional,
            times=None if self.costs is self.legs else legs,
            unit=kind.unit,
        )
        costs = legs if self.costs is self.legs else self.costs
        rules = pickle.loads(pickle.dumps(rules))
        return solve_atsp(costs, start=0, path=self.is_path, rules=rules, method=method)


@pytest.mark.parametrize("name", KINDS)
def test_deadlines_on_a_routes_arrivals_agree_with_enumeration(name):
    kind, with_routes = KINDS[name], 0
    for seed in range(60 * SOAK):
        day = Day(random.Random(seed), kind)
        least, method = day.least_cost(), ["auto", "cuts"][seed % 2]
        if least is None:
            with pytest.raises(InfeasibleError):
                day.solve(method)
            continue
        best, with_routes = day.solve(method), with_routes + 1
        assert best.status == "optimal", seed
        if kind.step is None:
            assert day.cost(best.tour) <= least * (1 + TOLERANCE), seed
            assert day.lateness(best.tour) <= TOLERANCE * 6 * Fraction(kind.longest), seed
        else:
            assert (day.cost(best.tour), day.lateness(best.tour)) == (least, 0), seed
    assert with_routes > 30 * SOAK


@pytest.mark.parametrize("offset", [0, MICROSECONDS, NANOSECONDS])
def test_integers_are_exact_at_any_offset(offset):
    leg, costs = 600_000_001, [[0, 1, 50], [50, 0, 1], [1, 50, 0]]
    times = [[0, leg, 10**6], [leg, 0, leg], [leg, 10**6, 0]]
    for deadline, cost in [(leg, 3), (leg - 1, 150)]:
        rules = Rules(times=times, windows={0: (offset, None), 1: (None, offset + deadline)})
        assert solve_atsp(costs, rules=rules).cost == cost
    rules = Rules(windows={0: (offset, None), 1: (None, offset + leg)})
    assert solve_atsp([[0, leg], [leg, 0]], rules=rules).schedule[1].begin == offset + leg


@pytest.mark.parametrize("optional", [None, {1: 1000}])
def test_a_computed_leg_leaves_the_decimals_their_deadline(optional):
    minutes = [[0, 10.1, 20], [10, 0, 10], [10, math.pi, 0]]
    best = solve_atsp(minutes, rules=Rules(windows={1: (None, 10.1)}, optional=optional))
    assert (best.cost, best.status) == (30.1, "optimal")
    with pytest.raises(InfeasibleError):
        solve_atsp(minutes, rules=Rules(windows={1: (None, 10.099999)}))


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_whole_minutes_as_hours_are_on_time(dtype):
    for minutes in range(1, 60):
        hours = np.array([[0, minutes / 60], [minutes / 60, 0]], dtype)
        for times in [None, hours]:
            windows = {0: ("8:00", None), 1: (None, f"8:{minutes:02}")}
            best = solve_atsp(hours, rules=Rules(windows=windows, times=times, unit="hours"))
            assert best.schedule[1].begin == f"08:{minutes:02}"
        windows[1] = (None, f"8:{minutes - 1:02}:59")
        with pytest.raises(InfeasibleError):
            solve_atsp(hours, rules=Rules(windows=windows, unit="hours"))


@pytest.mark.parametrize("leaves", [0, 1.7e9, datetime(2025, 3, 14, 8), timedelta(0)])
def test_a_tour_keeps_its_own_schedule(leaves):
    for seed in range(20):
        places = np.random.default_rng(seed).random((7, 2)) * 30
        minutes = [[math.dist(a, b) for b in places] for a in places]
        windows = {0: (leaves, None)}
        first = solve_atsp(minutes, rules=Rules(service=5, windows=windows, unit="minutes"))
        windows |= {visit.stop: (None, visit.begin) for visit in first.schedule[1:]}
        again = solve_atsp(minutes, rules=Rules(service=5, windows=windows, unit="minutes"))
        assert again.tour == first.tour


@pytest.mark.parametrize("kind", [np.datetime64, pd.Timestamp])
def test_a_schedule_keeps_its_nanoseconds(kind):
    leaves, legs = kind("2025-01-01T08:00:00.000000007"), np.full((2, 2), 600_000_000_501, "m8[ns]")
    best = solve_atsp(legs, rules=Rules(windows={0: (leaves, None)}))
    assert [visit.begin for visit in best.schedule] == [leaves, leaves + legs[0, 1]]


def test_the_summed_legs_of_a_way_are_on_time():
    for seed in range(20):
        legs = np.random.default_rng(seed).random(300).tolist()
        road = {a: {a + 1: leg} for a, leg in enumerate(legs)}
        rules = Rules(windows={300: (None, rounded_up(sum(map(Fraction, legs))))})
        best = solve_atsp(road, stops=[0, 300], start=0, path=True, revisit=True, rules=rules)
        assert best.tour == [0, 300]


def test_a_float32_deadline_counts_as_it_is_printed():
    rules = Rules(windows={1: (None, np.float32(0.7))})
    assert solve_atsp([[0, 0.7], [0.7, 0]], rules=rules).tour == [0, 1]


def test_long_integers_in_a_list_of_arcs_keep_their_digits():
    times = {0: {1: 2**60 + 1}, 1: {0: 1}}
    best = solve_atsp([[0, 1], [1, 0]], rules=Rules(times=times, windows={1: (0, 2**60 + 1)}))
    assert best.schedule[1].arrive == 2**60 + 1
    with pytest.raises(InfeasibleError):
        solve_atsp([[0, 1], [1, 0]], rules=Rules(times=times, windows={1: (0, 2**60)}))


@pytest.mark.parametrize("method", ["auto", "cuts"])
def test_a_cheap_leg_that_is_one_unit_late_among_many_stops(method):
    random = np.random.default_rng(0)
    costs, times = random.integers(50, 100, (25, 25)), random.integers(2**56, 2**57, (25, 25))
    costs[0, 1], times[0, 1], times[0, 2], times[2, 1] = 0, 2**56 + 1, 2**55, 2**55
    rules = Rules(times=times, windows={1: (0, 2**56)})
    assert solve_atsp(costs, rules=rules, method=method).tour[:3] == [0, 2, 1]


def test_the_callers_precision_for_decimals_changes_nothing():
    leaves = datetime(2025, 3, 14, 8, 0, 0, 123456)
    with decimal.localcontext(decimal.Context(prec=3)):
        windows = {0: (leaves, None), 1: (None, leaves + timedelta(minutes=1234.5))}
        best = solve_atsp([[0, 1234.5], [1, 0]], rules=Rules(windows=windows, unit="minutes"))
    assert best.schedule[1].begin == windows[1][1]
