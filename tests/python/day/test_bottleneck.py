"""The objective "bottleneck": the dearest arc, and then the sum."""

import json
from itertools import pairwise, permutations

import numpy as np
import pytest
from support.cases import SOAK

from atsp import InfeasibleError, Rules, evaluate, solve_atsp
from atsp._cli import main

# The cheapest tour is 0, 1, 2, 3, and ends with an arc of 9.
COSTS = [[0, 1, 5, 6], [5, 0, 1, 5], [6, 5, 0, 1], [9, 5, 6, 0]]


def worst_and_sum(costs, tour, path):
    legs = [costs[a][b] for a, b in pairwise(tour if path else [*tour, tour[0]])]
    return max(legs), sum(legs)


@pytest.mark.parametrize("seed", range(2 * SOAK))
@pytest.mark.parametrize("unit", [1, 0.25, np.pi])
def test_it_agrees_with_enumeration(seed, unit):
    random = np.random.default_rng(seed)
    for _ in range(25):
        size, path = random.integers(2, 7), random.random() < 0.4
        costs = random.integers(-3, 12, (size, size)) * unit
        tours = ([0, *rest] for rest in permutations(range(1, size)))
        worst, total = min(worst_and_sum(costs, tour, path) for tour in tours)
        best = solve_atsp(costs, objective="bottleneck", start=0, path=path)
        assert (best.status, best.cost, best.bound) == ("optimal", worst, worst)
        assert worst_and_sum(costs, best.tour, path) == (worst, pytest.approx(total, abs=1e-9))
        assert best.parts.travel == pytest.approx(total, abs=1e-9)


def test_it_is_the_least_threshold_that_leaves_a_tour():
    costs = np.random.default_rng(1).integers(0, 10_000, (80, 80))
    best = solve_atsp(costs, objective="bottleneck")
    assert solve_atsp(np.ma.masked_greater(costs, best.cost)).cost == best.parts.travel
    with pytest.raises(InfeasibleError):
        solve_atsp(np.ma.masked_greater_equal(costs, best.cost))


def test_a_given_tour_is_priced_by_its_dearest_arc():
    found = evaluate(COSTS, [0, 1, 2, 3], objective="bottleneck")
    assert (found.cost, found.parts.travel) == (9, 12)


def test_penalties_only_break_ties():
    best = solve_atsp(COSTS, rules=Rules(optional={2: 100, 3: 100}), objective="bottleneck")
    assert (best.cost, best.skipped, best.parts.penalties) == (5, [], 0)


def test_it_does_not_go_with_maximize():
    with pytest.raises(ValueError, match="maximize"):
        solve_atsp(COSTS, objective="bottleneck", maximize=True)


def test_the_command_has_it(tmp_path, capsys):
    np.savetxt(tmp_path / "costs.csv", COSTS, "%d", ",")
    assert main([str(tmp_path / "costs.csv"), "--json", "--objective", "bottleneck"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["objective"], found["cost"], found["parts"]["travel"]) == ("bottleneck", 5, 16)
