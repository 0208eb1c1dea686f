"""An initial tour that lacks stops, or has some that are gone."""

import json
import random
import warnings

import numpy as np
import pytest
from support.cases import A, road_like
from support.rules import cost_under, random_rules, with_time

from atsp import InfeasibleError, Instance, Rules, solve_atsp, solve_many
from atsp._cli import main

NAMES = ["depot", "mill", "quay", "farm", "kiosk"]
TOWN = Instance(A, NAMES)


def solve(costs, words, **options):
    with pytest.warns(UserWarning, match=f"initial_tour is out of date: {words}") as caught:
        best = solve_atsp(costs, **options)
    assert [warning.filename for warning in caught] == [__file__]
    return best


@pytest.mark.parametrize(
    ("tour", "options", "words"),
    [
        (NAMES[:4], {}, "inserted 'kiosk', which it lacks$"),
        ([*NAMES, "inn"], {}, "dropped 'inn', which"),
        (
            ["inn", "mill", "farm", "inn"],
            {},
            "inserted 'depot', 'quay', 'kiosk', .* dropped 'inn',",
        ),
        (["mill", "farm", "mill"], {"start": "quay"}, "inserted"),
        (["mill", "farm"], {"start": "quay", "end": "depot"}, "inserted"),
        (["mill"], {"path": True, "maximize": True}, "inserted"),
        (NAMES, {"stops": ["farm", "mill", "quay"]}, "dropped 'depot', 'kiosk'"),
        (NAMES[:2], {"stops": NAMES[1:], "revisit": True}, "inserted .* dropped 'depot'"),
        (["inn", "mill"], {"stops": ["mill"]}, "dropped"),
        (NAMES[:3], {"rules": Rules(one_of=[["farm", "kiosk"]])}, "inserted 'farm', which"),
        (NAMES[1:3], {"rules": Rules(windows={"kiosk": (0, 8)})}, "inserted 'depot'"),
        (["inn", "mill"], {"rules": Rules(optional=dict.fromkeys(NAMES, 9))}, "dropped"),
    ],
)
def test_it_still_leads_to_the_best_tour(tour, options, words):
    best = solve(TOWN, words, initial_tour=tour, **options)
    assert (best.cost, best.status) == (solve_atsp(TOWN, **options).cost, "optimal")


def test_an_index_past_the_matrix_is_dropped():
    assert solve(A, "dropped 7", initial_tour=[0, 1, 2, 7, 3, 4]).cost == 33


def test_a_stop_that_may_be_left_out_is_not_lacking():
    rules = Rules(optional={"kiosk": 100})
    assert solve_atsp(TOWN, rules=rules, initial_tour=NAMES[:4]).cost == 33


@pytest.mark.parametrize("is_timed", [False, True])
def test_the_order_that_is_left_is_kept_with_no_time_to_search(is_timed):
    costs = road_like(150)
    good = solve_atsp(costs, method="heuristic", threads=1, gap=0.5, seed=1)
    rules = None
    if is_timed:
        arrivals = np.cumsum(costs[good.tour[:-1], good.tour[1:]]).tolist()
        windows = zip(good.tour[1:], arrivals, strict=True)
        rules = Rules(windows={stop: (at, at) for stop, at in windows})
    old = [stop for at, stop in enumerate(good.tour) if at not in (20, 70)]
    best = solve(costs, "inserted", initial_tour=old, rules=rules, time_limit=0)
    assert best.cost <= 1.01 * good.cost


@pytest.mark.filterwarnings("ignore:initial_tour is out of date")
@pytest.mark.parametrize(
    ("tour", "options", "words"),
    [
        (["mill", "inn", "mill", "farm"], {}, "visits node 'mill' twice"),
        (["mill", "depot"], {"start": "depot", "path": True}, "must begin at the start"),
        (["mill", "depot"], {"end": "mill"}, "must finish at the end"),
        (NAMES[:3], {"rules": Rules(before=[("quay", "mill")])}, "'quay' comes before node 'mill'"),
        (NAMES[:4], {"rules": Rules(then=[("mill", "farm")])}, "'mill' is followed by"),
        (NAMES[:3], {"rules": Rules(one_of=[["mill", "quay"]])}, "exactly one stop"),
        (NAMES[:3], {"rules": Rules(windows={"quay": (0, 5)})}, "window of node 'quay'"),
        (["inn", "pier"], {}, "'inn' is not"),
    ],
)
def test_other_breaches_stay_errors(tour, options, words):
    with pytest.raises(ValueError, match=f"initial_tour.*{words}"):
        solve_atsp(TOWN, initial_tour=tour, **options)


def test_a_part_of_a_valid_tour_is_never_refused():
    compared = 0
    for seed in range(300):
        draw, stops = random.Random(seed), list(range(7))
        costs = np.random.default_rng(seed).integers(1, 50, (7, 7))
        windows = {stop: (draw.randrange(60), draw.randrange(60, 200)) for stop in stops[1:4]}
        rules = random_rules(draw, stops, lambda: 30)
        options = draw.choice([{}, {"start": 0}, {"path": True}, {"start": 1, "end": 2}])
        if seed % 2 and options:
            rules = with_time(rules, windows=windows)
        try:
            best = solve_atsp(costs, rules=rules, **options)
        except ValueError as error:
            if isinstance(error, InfeasibleError) or "need a start" in str(error):
                continue
            raise
        part = [*(stop for stop in best.tour if draw.random() < 0.6), 99]
        if len(part) > 1:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                again = solve_atsp(costs, rules=rules, initial_tour=part, **options)
            assert cost_under(rules, costs.tolist(), again.tour, stops, **options) == best.cost
            compared += 1
    assert compared > 100


def test_one_tour_serves_many_matrices():
    with pytest.warns(UserWarning, match="out of date"):
        results = solve_many([A[:3, :3], A], initial_tour=[0, 1, 2, 3], threads=1)
    assert [best.cost for best in results] == [solve_atsp(A[:3, :3]).cost, 33]


@pytest.mark.parametrize("names", [NAMES, None])
def test_the_command_says_it_in_a_note(names, tmp_path, capsys):
    rows = [",".join(map(str, row)) for row in A]
    if names:
        rows = [",".join(["", *names]), *map(",".join, zip(names, rows, strict=True))]
    (costs := tmp_path / "costs.csv").write_text("\n".join(rows))
    (old := tmp_path / "old.txt").write_text("depot\ninn\nmill\n" if names else "0 9 1")
    assert main([str(costs), "--initial-tour", str(old), "--json"]) == 0
    output, said = capsys.readouterr()
    result = json.loads(output)
    assert (result["cost"], "is out of date" in result["notes"][-1]) == (33, True)
    assert "note: --initial-tour is out of date: inserted" in said
