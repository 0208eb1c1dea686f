"""`Solver` in the package's terms. The crate's tests compare it with fresh solves at length."""

import copy
import logging
import multiprocessing
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import permutations
from random import Random

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from support.cases import BEST, SOAK, A, road_like, tour_cost
from support.problems import random_problem

from atsp import InfeasibleError, Interrupted, Rules, Solver, Vehicle, solve_atsp

ENDLESS = road_like(900)


def frame_of(costs, names):
    return pd.DataFrame(costs[np.ix_(names, names)], *[[f"stop {at}" for at in names]] * 2)


def test_labelled_stops_come_and_go_in_any_order():
    random, town, names = Random(1), road_like(60), list(range(40))
    solver = Solver(frame_of(town, names), start="stop 0")
    for _ in range(12 * SOAK):
        names = [0, *random.sample(names[1:], len(names) - 3)]
        names += random.sample([at for at in range(60) if at not in names], 2)
        row = random.randrange(60)
        town[row] = town[row] * random.uniform(0.5, 1.5)
        frame = frame_of(town, random.sample(names, len(names)))
        solver.update(frame.astype(random.choice([np.int32, np.int64, float])))
        best = solver.solve()
        assert (best.cost, best.status) == (solve_atsp(frame).cost, "optimal")
        assert best.labels[0] == "stop 0"


def test_stops_are_matched_by_label_so_a_shuffled_copy_needs_no_search():
    town, names = road_like(50), list(range(50))
    solver = Solver(frame_of(town, names))
    first = solver.solve()
    solver.update(frame_of(town, names[::-1]))
    again = solver.solve(time_limit=0)
    assert (again.cost, again.status, first.stats.pivots > 0) == (first.cost, "optimal", True)


def outcome(solve):
    try:
        best = solve()
    except InfeasibleError as error:
        return error.stops, error.rules
    return pytest.approx(best.cost), best.status


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_it_takes_every_rule_and_any_change_of_them():
    solver = Solver(A)
    for seed in range(150 * SOAK):
        instance, keywords = random_problem(Random(seed))
        unset = dict.fromkeys(["start", "end", "stops"]) | dict.fromkeys(
            ["path", "maximize", "best_effort", "revisit"], False
        )

        def again(instance=instance, keywords=unset | keywords):
            solver.update(instance, **keywords)
            return solver.solve()

        assert outcome(again) == outcome(lambda: solve_atsp(instance, **keywords)), seed  # noqa: B023


def test_keywords_keep_their_values_until_they_are_given_again():
    solver = Solver(A, start=2, rules=Rules(before=[(1, 3)]))
    solver.update(A * 2)
    assert solver.solve() == solve_atsp(A * 2, start=2, rules=Rules(before=[(1, 3)]))
    solver.update(rules=None, vehicle=Vehicle(max_cost=500))
    assert (solver.solve().cost, solver.solve().tour[0]) == (66, 2)


def test_it_keeps_its_own_copy_of_the_costs():
    costs, stops = A.copy(), [0, 1, 2, 3, 4]
    solver = Solver(costs, stops=stops)
    costs[:], stops[:] = 1, [0]
    assert solver.solve().cost == 33
    solver.update(path=True)
    assert solver.solve().cost == solve_atsp(A, path=True).cost
    solver.update(costs, path=False)
    assert solver.solve().cost == 5


def test_the_ways_through_a_graph_are_found_again():
    streets = nx.cycle_graph("abcdef")
    nx.set_edge_attributes(streets, 1, "minutes")
    solver = Solver(streets, stops=["a", "b"], revisit=True, weight="minutes")
    assert solver.solve().walk == ["a", "b", "a"]
    solver.update(stops=["a", "c", "e"])
    assert solver.solve().cost == 6


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"costs": np.full((3, 3), np.nan)}, "row 0, column 1 is NaN"),
        ({"start": 9}, "start must be"),
        ({"maximize": True}, "give them again"),
        ({"time_limit": 1}, r"update\(\) got an unexpected keyword argument 'time_limit'"),
        ({"objective": "speed"}, "objective must be"),
    ],
)
def test_a_bad_change_leaves_it_as_it_was(change, message):
    solver = Solver(A)
    with pytest.raises((ValueError, TypeError), match=message):
        solver.update(**change)
    assert solver.solve().tour == BEST


def test_it_goes_on_after_a_time_limit_and_never_falls_back():
    solver = Solver(road_like(130))
    found = [solver.solve(time_limit=0, threads=1)]
    while found[-1].status != "optimal":
        found.append(solver.solve(time_limit=0.005, threads=1))
    assert {best.status for best in found[:-1]} == {"time_limit"}
    assert [b.cost for b in found] == sorted((b.cost for b in found), reverse=True)
    assert [b.bound for b in found] == sorted(b.bound for b in found)
    assert found[-1].stats.pivots <= solve_atsp(road_like(130), threads=1).stats.pivots
    assert found[-1].cost == tour_cost(road_like(130), found[-1].tour)


def test_each_call_has_its_own_clock_and_its_own_log(caplog):
    solver, seen = Solver(ENDLESS), []
    with caplog.at_level(logging.INFO, "atsp"):
        solver.solve(time_limit=0.2, log=True)
        best = solver.solve(time_limit=0.2, log=True, progress=seen.append)
    assert "goes on with a search of" in caplog.text
    assert caplog.text.count("the time limit was reached") == 2
    assert (seen[-1].cost, seen[-1].bound) == (best.cost, best.bound)
    times = [now.seconds for now in best.stats.history]
    assert (times, times[0], times[-1]) == (sorted(times), 0, best.stats.seconds)


def test_ctrl_c_leaves_the_search_to_go_on():
    solver = Solver(ENDLESS)
    with pytest.raises(Interrupted) as caught:
        solver.solve(progress=lambda now: now.cost and signal.raise_signal(signal.SIGINT))
    assert solver.solve(time_limit=0.05).cost <= caught.value.solution.cost


def test_an_executor_and_a_first_tour_begin_a_new_search():
    solver = Solver(costs := road_like(60))
    rough = solver.solve(time_limit=0, initial_tour=range(60))
    assert rough.cost <= tour_cost(costs, list(range(60)))
    with ThreadPoolExecutor(2) as pool:
        best = solver.solve(executor=pool)
    assert (best.cost, best.status) == (solve_atsp(costs).cost, "optimal")
    assert solver.solve(time_limit=0, initial_tour=range(60)) == best


def test_it_takes_one_call_at_a_time_and_is_not_copied():
    solver = Solver(A)
    with pytest.raises(RuntimeError, match="one call at a time"):
        solver.solve(progress=lambda _: solver.solve())
    with pytest.raises(TypeError, match="cannot be pickled or copied"):
        copy.deepcopy(solver)


@pytest.mark.skipif(sys.platform != "linux", reason="needs fork")
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_forked_child_begins_a_search_of_its_own():
    solver = Solver(ENDLESS)
    first = solver.solve(time_limit=0.1)
    child = multiprocessing.get_context("fork").Process(
        target=lambda: sys.exit(solver.solve(time_limit=0.1).cost > first.cost)
    )
    child.start()
    child.join()
    assert child.exitcode == 0


@pytest.mark.parametrize("dtype", [np.int64, np.float64])
def test_the_best_are_all_tours_in_their_order(dtype):
    wanted = sorted(tour_cost(A, [0, *rest]) for rest in permutations(range(1, 5)))
    solver = Solver(A.astype(dtype))
    assert solver.best(0) == []
    assert [best.cost for best in solver.best(3)] == wanted[:3]
    found = solver.best(100)
    assert [best.cost for best in found] == wanted
    assert len({tuple(best.tour) for best in found}) == 24
    assert solver.solve() == found[0]
    assert len(Solver((A + A.T).astype(dtype)).best(100)) == 12


def test_a_list_that_runs_out_of_time_says_so_and_goes_on():
    solver = Solver(np.ones((12, 12), int))
    *proved, last = solver.best(10**9, time_limit=0.05)
    assert last.status == "time_limit"
    assert solver.best(len(proved) + 2)[: len(proved)] == proved


def test_an_error_names_labels_each_time():
    solver = Solver({"inn": {"mill": 1}, "mill": {}})
    for call in (solver.solve, solver.solve, lambda: solver.best(2)):
        with pytest.raises(InfeasibleError, match="'mill' has no way out") as caught:
            call()
        assert (caught.value.stops, caught.value.rules) == (["mill"], [])
