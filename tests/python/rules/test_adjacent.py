"""Adjacent stops, from Python, sheets, TSPLIB files and the command."""

import json
import pickle
from itertools import pairwise, permutations
from random import Random

import numpy as np
import pytest
from support.cases import SOAK
from support.files import TSPLIB
from support.rules import cost_under, random_rules

from atsp import InfeasibleError, Rules, evaluate, read, read_rules, solve_atsp
from atsp._cli import main

LINE = [[abs(a - b) for b in range(6)] for a in range(6)]


def steps(tour, path=False):
    return {frozenset(step) for step in pairwise(tour if path else tour + tour[:1])}


def keeps(pairs, tour, path):
    return all(frozenset(pair) in steps(tour, path) or not {*pair} & {*tour} for pair in pairs)


@pytest.mark.parametrize("seed", range(3 * SOAK))
def test_mixes_agree_with_enumeration(seed):
    random = Random(seed)
    for _ in range(60):
        stops = list(range(random.randint(2, 6)))
        costs = [[random.randint(0, 30) for _ in stops] for _ in stops]
        if random.random() < 0.5:
            costs = np.minimum(costs, np.transpose(costs)).tolist()
        pairs = [tuple(random.sample(stops, 2)) for _ in range(random.randint(1, 3))]
        others = random_rules(random, stops, lambda: random.randint(0, 30))
        others = others if random.random() < 0.5 else Rules()
        kept = {name: getattr(others, name) for name in ("before", "then", "optional", "one_of")}
        rules, route = Rules(adjacent=pairs, **kept), {"start": 0, "path": random.random() < 0.4}
        tours = ([0, *rest] for count in stops for rest in permutations(stops[1:], count))
        allowed = (tour for tour in tours if keeps(pairs, tour, route["path"]))
        totals = {cost_under(others, costs, tour, stops, **route) for tour in allowed} - {None}
        if not totals:
            with pytest.raises(InfeasibleError):
                solve_atsp(costs, rules=rules, **route)
            continue
        best = solve_atsp(costs, rules=rules, **route)
        assert (best.status, best.cost) == ("optimal", min(totals))
        assert keeps(pairs, best.tour, route["path"])


def test_strokes_cost_what_a_large_reward_for_each_gives():
    points = np.random.default_rng(0).integers(0, 1000, (81, 2))
    costs = np.abs(points[:, None] - points).sum(axis=2)
    pairs, rewarded = [(a, a + 1) for a in range(1, 81, 2)], costs.copy()
    for a, b in pairs:
        rewarded[a, b] = rewarded[b, a] = costs[a, b] - 10**6
    best = solve_atsp(costs, rules=Rules(adjacent=pairs))
    assert (best.status, best.cost) == ("optimal", solve_atsp(rewarded).cost + 40 * 10**6)


def test_a_pair_has_no_order_and_survives_a_pickle():
    rules = Rules(adjacent=[("a", "b")])
    assert rules == Rules(adjacent=[("b", "a")]) != Rules(then=[("a", "b")])
    assert pickle.loads(pickle.dumps(rules)).adjacent == (("a", "b"),)
    assert rules.__getstate__()["version"] == 5


@pytest.mark.parametrize(
    ("pairs", "options", "error", "words"),
    [
        ([(1, 1)], {}, ValueError, "adjacent to itself"),
        ([(1, 9)], {}, ValueError, "adjacent.*9"),
        ([(1, 4)], {"stops": [0, 1, 2]}, ValueError, "adjacent must be one of stops, and 4"),
        ([(1, 2), (1, 3), (1, 4)], {}, InfeasibleError, "cannot be adjacent to all of"),
        ([(1, 2), (2, 3), (3, 1)], {}, InfeasibleError, "adjacent to"),
    ],
)
def test_errors_name_the_cause(pairs, options, error, words):
    with pytest.raises(error, match=words):
        solve_atsp(LINE, rules=Rules(adjacent=pairs), **options)


def test_a_tour_that_parts_a_pair_is_told_so():
    found = evaluate(LINE, list(range(6)), rules=Rules(adjacent=[(1, 4), (5, 0)]))
    assert [(broken.stop, broken.rule) for broken in found.violations] == [(1, "adjacent")]


def test_a_sheet_may_have_the_column(tmp_path):
    (tmp_path / "rules.csv").write_text("stop,Adjacent to\nmill,quay; farm\nquay,\nfarm,\n")
    assert read_rules(tmp_path / "rules.csv").adjacent == (("mill", "quay"), ("mill", "farm"))


def test_fixed_edges_and_the_flag_are_the_same_rule(tmp_path, capsys):
    plain, fixed = tmp_path / "plain.atsp", tmp_path / "fixed.atsp"
    plain.write_text(TSPLIB)
    apart = next({0, b} for b in range(1, 5) if {0, b} not in steps(solve_atsp(read(plain)).tour))
    fixed.write_text(f"{TSPLIB}\nFIXED_EDGES_SECTION\n1 {max(apart) + 1}\n-1\nEOF\n")
    instance = read(fixed)
    assert instance.rules == Rules(adjacent=[tuple(apart)])
    assert "each fixed edge may be used in either direction" in instance.notes
    best = solve_atsp(instance)
    assert apart in steps(best.tour)
    assert main([str(plain), "--json", "--adjacent", "0", str(max(apart))]) == 0
    assert json.loads(capsys.readouterr().out)["cost"] == best.cost


@pytest.mark.parametrize("section", ["1 9\n-1", "1 1\n-1", "1\n-1", "1 x\n-1"])
def test_bad_fixed_edges_are_refused(tmp_path, section):
    (tmp_path / "bad.atsp").write_text(f"{TSPLIB}\nFIXED_EDGES_SECTION\n{section}\nEOF\n")
    with pytest.raises(ValueError, match=r"line [67]: .*(fixed edge|not the number)"):
        read(tmp_path / "bad.atsp")
