"""Workers that are busy with other work, and executors that fail."""

import multiprocessing
import os
import signal
import sys
import tempfile
from concurrent.futures import (
    BrokenExecutor,
    CancelledError,
    ProcessPoolExecutor,
    ThreadPoolExecutor,
)

import pytest
from support import holds
from support.cases import A, road_like, tour_cost
from support.clusters import dask_client

from atsp import Interrupted, solve_atsp, solve_many
from atsp._cluster import executors
from atsp._solving.batches import executor as batch_executor

# Dask's own warnings, on a lost worker and at shutdown, are not ours to fail on.
pytestmark = pytest.mark.filterwarnings("ignore")

SPAWN = multiprocessing.get_context("spawn")
# The assignment search shares this tree at once, and never finishes it.
ENDLESS = road_like(150)


def one_worker(kind):
    if kind == "dask":
        return dask_client(1)
    return ThreadPoolExecutor(1) if kind == "threads" else ProcessPoolExecutor(1, SPAWN)


@pytest.fixture(scope="module")
def executor(request):
    with one_worker(request.param) as executor:
        yield executor


@pytest.fixture
def busy(executor, hold, tmp_path, monkeypatch):
    """An executor whose worker is let go only when the test has ended."""
    if hold is holds.hold_with_the_gil and sys.platform == "win32":
        pytest.skip("needs a POSIX shell")
    # This worker never answers, so each of these waits would be spent in full.
    monkeypatch.setattr(executors, "_PARTING_SECONDS", 0.05)
    monkeypatch.setattr(batch_executor, "_PATIENCE_SECONDS", 0.05)
    other_work = executor.submit(hold, tmp_path)
    assert holds.appears(tmp_path / "held")
    yield executor
    (tmp_path / "released").touch()
    assert other_work.result(), "the call waited for the worker"


@pytest.fixture
def sent(monkeypatch):
    """The futures of the tasks that calls have sent."""
    futures, submit = [], executors.Pool.submit

    def spy(*arguments):
        futures.append(submit(*arguments))
        return futures[-1]

    monkeypatch.setattr(executors.Pool, "submit", spy)
    return futures


def after_each_wait(monkeypatch, action):
    wait = batch_executor.wait
    monkeypatch.setattr(batch_executor, "wait", lambda *arguments: (wait(*arguments), action()))


@pytest.mark.parametrize(
    ("executor", "hold"),
    [
        *((kind, holds.hold) for kind in ("threads", "processes", "dask")),
        ("dask", holds.hold_with_the_gil),
    ],
    indirect=["executor"],
    scope="class",
)
class TestBusyWorkers:
    def test_the_time_limit_holds(self, busy):
        best = solve_atsp(ENDLESS, method="assignment", executor=busy, time_limit=0.5)
        assert (best.status, best.cost) == ("time_limit", tour_cost(ENDLESS, best.tour))

    def test_ctrl_c_holds(self, busy, sent):
        def interrupt(_):
            if sent and not interrupts:
                interrupts.append(signal.SIGINT)
                signal.raise_signal(signal.SIGINT)

        interrupts = []
        with pytest.raises(Interrupted) as caught:
            solve_atsp(ENDLESS, method="assignment", executor=busy, progress=interrupt)
        assert caught.value.solution.cost == tour_cost(ENDLESS, caught.value.solution.tour)

    def test_many_are_solved_under_a_time_limit(self, busy):
        matrices = [*(road_like(8, seed) for seed in range(20)), "text"]
        *results, error = solve_many(matrices, executor=busy, time_limit=100)
        assert results == [solve_atsp(costs) for costs in matrices[:-1]]
        assert isinstance(error, TypeError)

    def test_ctrl_c_holds_for_many(self, busy, monkeypatch):
        after_each_wait(monkeypatch, lambda: signal.raise_signal(signal.SIGINT))
        with pytest.raises(Interrupted) as caught:
            solve_many([A, A], executor=busy)
        assert caught.value.solutions == [None, None]


def test_ctrl_c_frees_a_process_and_leaves_no_file(monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    after_each_wait(monkeypatch, lambda: signal.raise_signal(signal.SIGINT))
    with one_worker("processes") as pool:
        with pytest.raises(Interrupted):
            solve_many([ENDLESS] * 4, method="assignment", executor=pool, time_limit=90)
        assert pool.submit(abs, -1).result(60) == 1
    assert not list(tmp_path.glob("atsp-*"))


def test_ctrl_c_while_the_tasks_stop_keeps_the_tour(monkeypatch):
    monkeypatch.setattr(executors, "wait", lambda *_: signal.raise_signal(signal.SIGINT))
    with one_worker("threads") as pool, pytest.raises(Interrupted) as caught:
        solve_atsp(A, executor=pool)
    assert caught.value.solution.cost == 33


def shut_down(pool):
    pool.shutdown(wait=False, cancel_futures=True)


def kill_the_worker(pool):
    os.kill(next(iter(pool._processes)), getattr(signal, "SIGKILL", signal.SIGTERM))


needs_sound_pool = pytest.mark.skipif(
    sys.version_info < (3, 11, 5), reason="Python's own pool can hang in shutdown once it is broken"
)
failures = pytest.mark.parametrize(
    ("kind", "fail"),
    [
        ("threads", shut_down),
        ("processes", shut_down),
        pytest.param("processes", kill_the_worker, marks=needs_sound_pool),
        ("dask", lambda client: client.shutdown()),
        ("dask", lambda client: client.close()),
    ],
)
ERRORS = (RuntimeError, CancelledError, BrokenExecutor)


@failures
def test_a_failure_keeps_the_best_tour(kind, fail, sent):
    seen = []

    def watch(now):
        if sent and not seen:
            seen.append(now.cost)
            fail(executor)

    with one_worker(kind) as executor, pytest.raises(ERRORS) as caught:
        solve_atsp(ENDLESS, method="assignment", executor=executor, progress=watch, time_limit=60)
    best = caught.value.solution
    assert best.status == "stopped"
    assert best.bound < best.cost == tour_cost(ENDLESS, best.tour) <= seen[0]


@failures
def test_a_failure_keeps_the_results_so_far(kind, fail, sent, monkeypatch):
    def watch():
        if sent[0].done() and not failed:
            failed.append(fail(executor))

    failed = []
    after_each_wait(monkeypatch, watch)
    with one_worker(kind) as executor, pytest.raises(ERRORS) as caught:
        solve_many([A, ENDLESS, ENDLESS], method="assignment", executor=executor)
    first, *others = caught.value.solutions
    assert (first.cost, others) == (33, [None, None])
