"""Threads, executors, progress, stopping and the log."""

import asyncio
import logging
import multiprocessing
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from support.cases import A

from atsp import Interrupted, Plan, Vehicle, _worker, evaluate, solve_async, solve_fleet

from .problems import TWO_EACH, VANS, deliveries, tours

ENDLESS, ENDLESS_FLEET = deliveries(200, 60)


def is_sound(plan, costs, problem):
    found = evaluate(costs, plan, **problem)
    return (found.violations, found.cost) == ([], plan.cost) and plan.bound <= plan.cost


def test_progress_ends_with_the_result():
    seen = []
    plan = solve_fleet(A, rules=TWO_EACH, vehicles=VANS, progress=seen.append)
    assert (seen[-1].cost, seen[-1].bound) == (plan.stats.history[-1].cost, plan.bound) == (42, 42)


def test_a_limit_or_a_gap_gives_a_plan_and_a_bound():
    for steering, status in (({"time_limit": 0}, "time_limit"), ({"gap": 0.9}, "within_gap")):
        plan = solve_fleet(ENDLESS, **ENDLESS_FLEET, **steering)
        assert plan.status == status
        assert is_sound(plan, ENDLESS, ENDLESS_FLEET)


def test_cancel_stops_it_with_the_best_plan_so_far():
    cancel = threading.Event()
    plan = solve_fleet(
        ENDLESS, **ENDLESS_FLEET, cancel=cancel, progress=lambda now: now.cost and cancel.set()
    )
    assert plan.status == "stopped"
    assert is_sound(plan, ENDLESS, ENDLESS_FLEET)


def test_ctrl_c_keeps_the_best_plan_so_far():
    def interrupt(now):
        if now.cost is not None:
            raise KeyboardInterrupt

    with pytest.raises(Interrupted) as caught:
        solve_fleet(ENDLESS, **ENDLESS_FLEET, progress=interrupt)
    assert isinstance(caught.value.solution, Plan)
    assert is_sound(caught.value.solution, ENDLESS, ENDLESS_FLEET)


def test_the_async_form_gives_a_plan_and_ends_with_its_task():
    plan = asyncio.run(solve_async(A, rules=TWO_EACH, vehicles=VANS, method="pricing"))
    assert plan.cost == 42
    with pytest.raises(asyncio.TimeoutError):
        asyncio.run(asyncio.wait_for(solve_async(ENDLESS, **ENDLESS_FLEET), 0.05))
    with pytest.raises(TypeError, match="unexpected keyword argument 'initial_tour'"):
        asyncio.run(solve_async(A, vehicles=2, initial_tour=[0]))


def test_the_log_speaks_of_a_plan(caplog):
    with caplog.at_level(logging.INFO, "atsp"):
        solve_fleet(A, rules=TWO_EACH, vehicles=VANS, log=True)
    assert "Fleet:    2 vehicles, each with the capacity of 4" in caplog.messages
    assert caplog.messages[-1] == "Stopped:  the plan is proved optimal"
    assert "tour" not in caplog.text.replace("subtour", "")


def test_threads_repeat_their_plan():
    costs, problem = deliveries(16, 25)
    alone, first, second = (solve_fleet(costs, threads=count, **problem) for count in (1, 3, 3))
    assert (first.status, first.cost, tours(first)) == ("optimal", alone.cost, tours(second))


class Counting:
    """An executor that counts the searches that its workers have finished."""

    def __init__(self, executor):
        self.executor, self._max_workers, self.searches = executor, executor._max_workers, 0

    def submit(self, function, *arguments):
        future = self.executor.submit(function, *arguments)
        if function is _worker.search:
            future.add_done_callback(self._count)
        return future

    def _count(self, future):
        self.searches += not future.cancelled() and isinstance(future.result(), bytes)


def spawned(workers):
    return ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"))


MIXED = [
    Vehicle(capacity=capacity, fixed_cost=price, count=None)
    for capacity, price in ((17, 20_000), (29, 32_000), (41, 45_000))
]


@pytest.mark.parametrize(
    ("method", "size", "vehicles", "pool"),
    [
        ("cuts", 24, Vehicle(capacity=12, count=None), spawned),
        ("pricing", 26, MIXED, ThreadPoolExecutor),
    ],
    ids=["cuts", "pricing"],
)
def test_an_executor_takes_part_in_the_search(method, size, vehicles, pool):
    with pool(2) as executor:
        workers = Counting(executor)
        steering = {"method": method, "executor": workers, "progress": lambda _: workers.searches}
        # A problem that is proved before its tree has grown never reaches them, so the problems
        # grow beyond what any engine proves at once. The first finished search ends the solve.
        for seed in range(100):
            costs, problem = deliveries(size + seed, None, seed)
            problem["vehicles"] = vehicles
            assert is_sound(solve_fleet(costs, **problem, **steering), costs, problem)
            if workers.searches:
                break
    assert workers.searches
