"""Tours without proof, initial tours and seeds."""

import numpy as np
import pytest
from support.cases import METHODS, SOAK, A, changed, instance, needs_shared, road_like, tour_cost

from atsp import solve_atsp


@needs_shared
@pytest.mark.parametrize("name", ["p43", "ry48p", "estonia47", "atex5", "berlin52"])
def test_it_finds_known_optima_and_claims_no_proof(name):
    costs, optimum = instance(name)
    solution = solve_atsp(costs, method="heuristic")
    assert (solution.status, solution.stats.engine) == ("unproven", "heuristic")
    assert solution.bound < optimum == solution.cost == tour_cost(costs, solution.tour)


@pytest.mark.parametrize("symmetric", [False, True])
def test_it_finds_a_tour_in_a_sparse_graph(symmetric):
    random = np.random.default_rng(1)
    exists = random.random((300, 300)) < 1 / 300
    order = random.permutation(300)
    exists[order, np.roll(order, -1)] = True
    costs = np.where(exists | (exists.T & symmetric), road_like(300), np.inf)
    # Only a soak waits while the first tour is improved.
    stop = None if SOAK > 1 else lambda now: now.cost is not None
    solution = solve_atsp(costs, method="heuristic", progress=stop)
    assert solution.cost == tour_cost(costs, solution.tour) < np.inf


def test_a_seed_repeats_and_another_differs():
    costs = road_like(40) // 2000
    tours = [solve_atsp(costs, method="heuristic", seed=seed).tour for seed in [1, 1, 2, 3, 4]]
    assert tours[0] == tours[1]
    assert any(tour != tours[0] for tour in tours)


@pytest.mark.parametrize("method", METHODS)
def test_the_result_is_never_worse_than_the_initial_tour(method):
    costs = road_like(200) * np.pi
    good = solve_atsp(costs, method="heuristic", time_limit=0.1)
    rotated = np.roll(good.tour, 7)
    again = solve_atsp(costs, method=method, initial_tour=rotated, time_limit=0)
    assert (again.tour, again.cost) == (good.tour, good.cost)


def test_an_initial_tour_may_repeat_its_start():
    assert solve_atsp(A, initial_tour=[0, 1, 2, 3, 4, 0]).cost == 33


@pytest.mark.parametrize(
    ("tour", "options", "words"),
    [
        ([], {}, "leaves out node 0"),
        ([0, 1, 2, 2, 3], {}, "node 2 twice"),
        ([7, 8], {}, "below 5; got 7"),
        ([0, 4, 2, 3, 1], {}, "from node 0 to node 4, where there is no arc"),
        ([0, 1, 2, 3, 4], {"start": 1, "path": True}, "must begin"),
        ([0, 1, 2, 3, 4], {"end": 1}, "must finish"),
    ],
)
def test_a_bad_initial_tour_is_explained(tour, options, words):
    with pytest.raises(ValueError, match=f"initial_tour.*{words}"):
        solve_atsp(changed(np.inf), initial_tour=tour, **options)
