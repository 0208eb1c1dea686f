"""A shift that is too short is refused with the figures, and only given windows are blamed."""

import random
import re
from datetime import datetime, timedelta

import numpy as np
import pytest
from support.cases import A, road_like

from atsp import InfeasibleError, Instance, Rules, solve_atsp

TOWN = Instance(A, ["depot", "mill", "quay", "farm", "kiosk"])
ROADS = road_like(50)
SHORTEST = solve_atsp(ROADS).cost
MORNING = datetime(2025, 3, 14, 8)
BLAME = re.compile(
    r"windows? of node (\d)(?: and node (\d))?|node (\d) cannot be reached"
    r"|node (\d), whose window|node (\d) ends past|that of node (\d)"
)


def refusal(costs, rules, **options):
    # The limit only keeps a search that has gone wrong from running for ever.
    with pytest.raises(InfeasibleError) as caught:
        solve_atsp(costs, rules=rules, time_limit=60, threads=1, **options)
    return str(caught.value)


def least_in(message):
    return float(re.search(r"takes at least ([\d.]+)", message)[1])


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        ({"windows": {"depot": (None, 20)}}, "33, but the shift is 20: it leaves at 0, and"),
        ({"windows": {"depot": (5, 41.5)}, "service": 1}, "37, but the shift is 36.5: .* at 41.5"),
        (
            {"windows": {"depot": (0, 30)}, "service": "30 s", "unit": "minutes"},
            "35 minutes, but the shift is 30 minutes",
        ),
        (
            {"windows": {"depot": ("8:00", "9:05")}, "service": 10, "unit": "minutes"},
            "1 h 13 min, but the shift is 1 h 5 min: it leaves at 8:00, and .* closes at 9:05$",
        ),
        (
            {"windows": {"depot": (MORNING, MORNING + timedelta(hours=30))}, "unit": "hours"},
            "33 h, but the shift is 30 h: it leaves at 2025-03-14 08:00:00",
        ),
        ({"windows": {"depot": (17 * 10**14, 17 * 10**14 + 10)}}, "33, but the shift is 10: "),
    ],
)
def test_the_figures_are_in_the_callers_terms(rules, words):
    message = refusal(TOWN, Rules(**rules))
    assert re.search(f"^no tour exists: the route takes at least {words}", message)
    assert re.findall(r"node '(\w+)'", message) == ["depot"]


@pytest.mark.parametrize("share", [0.3, 0.7, 0.9, 0.9999])
@pytest.mark.parametrize("method", ["auto", "cuts"])
def test_many_stops_are_refused_without_a_search_under_the_rules(share, method):
    shift = int(share * SHORTEST)
    message = refusal(ROADS, Rules(windows={0: (0, shift)}), method=method)
    assert shift < least_in(message) <= SHORTEST


@pytest.mark.parametrize(
    ("rules", "options"),
    [
        ({"times": ROADS}, {}),
        ({"times": ROADS}, {"maximize": True}),
        ({"times": ROADS / 3 * np.pi}, {"method": "heuristic"}),
        ({"times": ROADS, "optional": {7: 1, 9: 10**9}, "one_of": [[3, 4]]}, {}),
        ({"times": ROADS}, {"start": 1, "end": 0}),
        ({"times": ROADS}, {"end": 0}),
    ],
)
def test_so_they_are_where_the_costs_are_not_the_times(rules, options):
    costs = np.random.default_rng(0).integers(1, 100, ROADS.shape)
    rules = Rules(windows={0: (0, 0.7 * SHORTEST)}, **rules)
    assert least_in(refusal(costs, rules, **options)) > 0.7 * SHORTEST


def test_each_group_takes_its_travel_and_its_service():
    groups = [[stop, stop + 1] for stop in range(1, 49, 2)]
    rules = Rules(one_of=groups, service=SHORTEST, windows={0: (0, 25 * SHORTEST)})
    assert least_in(refusal(ROADS, rules)) > 25 * SHORTEST


def test_the_last_of_all_windows_bounds_the_route_too():
    rules = Rules(windows=dict.fromkeys(range(1, 50), (0, SHORTEST // 2)))
    assert "the last window, that of node" in refusal(ROADS, rules)


def test_the_bound_under_the_rules_decides_where_the_costs_are_the_times():
    tour = solve_atsp(ROADS).tour
    before = [(tour[30], tour[10]), (tour[10], tour[40]), (tour[45], tour[30])]
    shortest = solve_atsp(ROADS, rules=Rules(before=before)).cost
    shift = (SHORTEST + shortest) // 2
    message = refusal(ROADS, Rules(before=before, windows={0: (0, shift)}))
    assert "clash" in message or shift < least_in(message) <= shortest


def test_a_shift_that_is_just_long_enough_is_kept():
    best = solve_atsp(ROADS, rules=Rules(windows={0: (0, SHORTEST + 49)}, service=1), time_limit=60)
    assert (best.cost, best.status) == (SHORTEST, "optimal")


def test_an_optional_stop_may_be_a_shortcut():
    minutes = [[0, 50, 1], [1, 0, 50], [50, 1, 0]]
    rules = Rules(windows={0: (0, 3)}, optional={2: 0})
    assert solve_atsp(minutes, rules=rules).tour == [0, 2, 1]


def test_no_message_names_a_window_that_was_not_given():
    refused = 0
    for seed in range(600):
        draw, minutes = random.Random(seed), np.random.default_rng(seed).integers(1, 30, (6, 6))
        opens = {stop: draw.randrange(40) for stop in draw.sample(range(6), draw.randint(1, 3))}
        windows = {stop: (at, at + draw.randrange(60)) for stop, at in opens.items()}
        before = [draw.sample(range(1, 6), 2) for _ in range(draw.randrange(3))]
        options = draw.choice([{}, {"path": True}, {"start": 0, "end": 5}])
        try:
            solve_atsp(minutes, rules=Rules(windows=windows, before=before), **options)
        except InfeasibleError as error:
            message, refused = str(error), refused + 1
        else:
            continue
        blamed = {int(stop) for named in BLAME.findall(message) for stop in named if stop}
        assert blamed <= set(windows), seed
        assert "circle" not in message or before[0] == before[1][::-1], seed
    assert refused > 100
