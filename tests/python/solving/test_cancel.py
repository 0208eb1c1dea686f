"""`cancel=` and `solve_async`. Each search here would go on for hours."""

import asyncio
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import repeat

import numpy as np
import pytest
from support.cases import A, road_like

from atsp import NoTourFoundError, Rules, Solver, solve_async, solve_atsp, solve_each, solve_many

ENDLESS = road_like(1200)


def set_soon():
    cancel = threading.Event()
    threading.Timer(0.3, cancel.set).start()
    return cancel


def set_at_a_tour():
    cancel = threading.Event()
    return {"cancel": cancel, "progress": lambda now: now.cost and cancel.set()}


@pytest.mark.parametrize(
    "options",
    [{}, {"threads": 1}, {"objective": "bottleneck"}, {"rules": Rules(before=[(5, 3)])}],
    ids=str,
)
@pytest.mark.parametrize("is_kept", [False, True])
def test_it_stops_with_the_best_tour_so_far(options, is_kept):
    steering = {"threads": options.get("threads")} | set_at_a_tour()
    posing = {name: value for name, value in options.items() if name != "threads"}
    if is_kept:
        best = Solver(ENDLESS, **posing).solve(**steering)
    else:
        best = solve_atsp(ENDLESS, **posing, **steering)
    assert (best.status, len(best.tour)) == ("stopped", len(ENDLESS))


@pytest.mark.parametrize("progress", [None, False, True])
def test_it_needs_no_callback(progress):
    try:
        status = solve_atsp(ENDLESS, cancel=set_soon(), progress=progress).status
    except NoTourFoundError:
        status = "stopped"
    assert status == "stopped"


def test_it_stops_a_search_on_an_executor_and_a_list_of_the_best():
    with ThreadPoolExecutor(2) as pool:
        assert solve_atsp(ENDLESS, executor=pool, **set_at_a_tour()).status == "stopped"
    assert [best.status for best in Solver(ENDLESS).best(3, **set_at_a_tour())] == ["stopped"]


def test_it_stops_the_search_for_the_ways():
    cancel = threading.Event()
    cancel.set()
    with pytest.raises(NoTourFoundError, match="ways between the stops"):
        solve_atsp(np.random.default_rng(0).random((2500, 2500)), revisit=True, cancel=cancel)


@pytest.mark.parametrize("has_executor", [False, True])
def test_it_ends_a_batch(has_executor):
    with ThreadPoolExecutor(2) as pool:
        options = {"executor": pool if has_executor else None, "threads": 2}
        results = solve_many([ENDLESS] * 6, cancel=set_soon(), **options)
        streamed = list(solve_each(repeat(ENDLESS), cancel=set_soon(), **options))
    ended = [*results, *streamed]
    assert all(isinstance(it, NoTourFoundError) or it.status == "stopped" for it in ended)
    assert str(results[5]) == "matrices[5]: it was cancelled before it had a tour"


def test_an_event_that_is_not_set_changes_nothing_and_a_wrong_one_is_refused():
    assert solve_atsp(A, cancel=threading.Event()) == solve_atsp(A)
    for wrong in (True, threading.Event):
        with pytest.raises(TypeError, match=r"cancel must be a threading\.Event"):
            solve_atsp(A, cancel=wrong)


@pytest.mark.parametrize("answer", [1, "enough", [0]])
def test_any_true_value_of_a_callback_stops(answer):
    assert solve_atsp(ENDLESS, progress=lambda now: now.cost and answer).status == "stopped"


def test_an_awaited_solve_gives_the_result_or_the_error():
    assert asyncio.run(solve_async(A, path=True)) == solve_atsp(A, path=True)
    assert asyncio.run(solve_async(ENDLESS, **set_at_a_tour())).status == "stopped"
    with pytest.raises(TypeError, match=r"solve_async\(\) got an unexpected .* 'timelimit'"):
        asyncio.run(solve_async(A, timelimit=1))


def test_cancelling_its_task_ends_the_search_and_the_loop_runs_meanwhile():
    async def give_up():
        has_tour = threading.Event()
        task = asyncio.create_task(
            solve_async(ENDLESS, progress=lambda now: now.cost and has_tour.set())
        )
        while not has_tour.is_set():
            await asyncio.sleep(0.01)
        task.cancel()
        with pytest.raises(asyncio.CancelledError):
            await task

    # This waits for the search's thread.
    asyncio.run(give_up())
