"""`solve_many` and `solve_each`."""

import itertools
import multiprocessing
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import closing

import numpy as np
import pytest
from support.cases import ROOT, A, changed, road_like

from atsp import InfeasibleError, Interrupted, solve_atsp, solve_each, solve_many


@pytest.fixture(scope="module", params=["none", "threads", "processes"])
def executor(request):
    if request.param == "none":
        yield None
        return
    spawn = multiprocessing.get_context("spawn")
    pool = ThreadPoolExecutor(2) if request.param == "threads" else ProcessPoolExecutor(2, spawn)
    with pool:
        yield pool


def test_results_come_in_order_with_the_options_applied(executor):
    matrices = [road_like(5 + seed % 20, seed) for seed in range(150)]
    options = {"start": 2, "path": True, "maximize": True}
    results = solve_many(iter(matrices), executor=executor, threads=3, **options)
    assert results == [solve_atsp(costs, threads=1, **options) for costs in matrices]
    assert solve_many([], executor=executor) == []


def test_a_bad_matrix_is_reported_in_its_place(executor):
    dead_end = {"inn": {"mill": 1}, "mill": {}}
    results = solve_many([A, changed(np.nan), dead_end, "text", A * 2], executor=executor)
    assert [type(result) for result in results[1:4]] == [ValueError, InfeasibleError, TypeError]
    assert str(results[1]).startswith("matrices[1]: the cost at row 0, column 4")
    assert str(results[2]) == "matrices[2]: no tour exists: node 'mill' has no way out"
    assert (results[0].cost, results[4].cost) == (33, 66)


@pytest.mark.parametrize(
    ("matrices", "options", "message"),
    [
        ([A], {"method": "best"}, "method must be"),
        ([A], {"time_limit": -1}, "time_limit must be"),
        ([A], {"limit": 1}, r"solve_many\(\) got an unexpected"),
        ([A], {"progress": print}, "progress must be"),
        (A, {}, "use solve_atsp"),
        ({"monday": A}, {}, "list of matrices"),
    ],
)
def test_a_bad_call_is_raised(matrices, options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        solve_many(matrices, **options)


def test_a_generator_that_fails_does_not_cost_the_results(executor):
    def matrices():
        yield from (A, A * 2)
        raise KeyError("the database is gone")

    with pytest.raises(KeyError, match="database") as caught:
        solve_many(matrices(), executor=executor)
    assert [best.cost for best in caught.value.solutions] == [33, 66]
    results = solve_each(matrices(), executor=executor)
    assert [next(results).cost, next(results).cost] == [33, 66]
    with pytest.raises(KeyError, match="database"):
        next(results)


def test_a_stream_gives_what_a_list_does(executor):
    matrices = [road_like(5 + seed % 20, seed) for seed in range(300)]
    matrices[7], matrices[200] = "text", road_like(90)
    streamed = list(solve_each(iter(matrices), executor=executor, threads=2, path=True))
    listed = solve_many(matrices, path=True)
    assert str(streamed.pop(7)) == str(listed.pop(7))
    assert streamed == listed
    assert [best.to_dict()["legs"] for best in streamed] == [b.to_dict()["legs"] for b in listed]
    assert list(solve_each([], executor=executor)) == []


def test_an_endless_stream_is_read_only_a_little_ahead_and_let_go(executor):
    class Matrix(np.ndarray):
        alive = 0

        def __array_finalize__(self, _):
            Matrix.alive += 1

        def __del__(self):
            Matrix.alive -= 1

    taken = itertools.count()
    matrices = (np.array(A * (1 + at % 7)).view(Matrix) for at in taken)
    with closing(solve_each(matrices, executor=executor, threads=2)) as results:
        kept = list(itertools.islice(results, 6000))
        assert [best.cost for best in kept] == [33 * (1 + at % 7) for at in range(6000)]
        assert next(taken) < 6000 + 4000
        assert Matrix.alive < 4000
    assert "atsp" not in [thread.name for thread in threading.enumerate()]


def test_a_stream_may_fill_one_array_again():
    def refilled(costs):
        for times in range(1, 200):
            costs[:] = A * times
            yield costs

    costs = [best.cost for best in solve_each(refilled(A.copy()), threads=2)]
    assert costs == [33 * times for times in range(1, 200)]


def test_a_stream_refuses_a_bad_call_before_it_is_read():
    with pytest.raises(TypeError, match=r"solve_each\(\) got an unexpected .* 'timelimit'"):
        solve_each([A], timelimit=3)


def test_a_stream_that_is_left_unfinished_lets_the_program_end():
    program = (
        "from support.cases import *; import atsp\n"
        "results = atsp.solve_each([road_like(120), *[road_like(1500)] * 3], threads=2)\n"
        "print(next(results).status)"
    )
    done = subprocess.run(
        [sys.executable, "-c", program], cwd=ROOT / "tests/python", capture_output=True, text=True
    )
    assert (done.stdout, done.stderr) == ("optimal\n", "")


def test_the_bar_counts_the_matrices(capsys):
    solve_many(np.stack([A] * 7), progress=True)
    assert "7/7" in capsys.readouterr().err
    solve_many([A] * 7)
    assert capsys.readouterr() == ("", "")


def test_ctrl_c_keeps_what_was_solved_and_ends_the_threads():
    class Interrupting:
        def __array__(self, *_, **__):
            signal.raise_signal(signal.SIGINT)
            return A

    endless = road_like(900)
    with pytest.raises(Interrupted) as caught:
        solve_many([A, endless, Interrupting(), endless], threads=2)
    first, second, _, last = caught.value.solutions
    assert (first.cost, second, last) == (33, None, None)
    assert "atsp" not in [thread.name for thread in threading.enumerate()]


@pytest.mark.skipif(not hasattr(signal, "pthread_kill"), reason="needs POSIX signals")
@pytest.mark.parametrize("step", ["start", "join"])
def test_ctrl_c_inside_a_threads_start_or_join_leaves_none_running(step, monkeypatch):
    original, helpers = getattr(threading.Thread, step), []

    class Slow:
        def __array__(self, *_, **__):
            time.sleep(0.01 if threading.current_thread() is threading.main_thread() else 0.3)
            return A

    def interrupted(thread, *arguments):
        if helpers:
            return original(thread, *arguments)
        helpers.append(thread)
        if step == "start":
            original(thread)
        signal.raise_signal(signal.SIGINT)
        return original(thread) if step == "join" else None

    monkeypatch.setattr(threading.Thread, step, interrupted)
    with pytest.raises(Interrupted):
        solve_many([Slow()] * 3, threads=2)
    assert helpers[0] not in threading.enumerate()
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
