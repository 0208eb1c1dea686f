"""One solver on one case, in a process of its own, with its tour checked."""

import multiprocessing
import statistics
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import Any

from compare.running import REPEATS, SHORT_SECONDS

from rules.answer import Answer
from rules.problem import Problem, checked_cost
from rules.records import Run
from rules.solvers import Solver

# Gives a tour's cost, or raises AssertionError.
Check = Callable[[Any, list[Any]], int]

# These solvers keep to their limits, so a run is only killed when it must be stuck. This is the
# time that it gets for building a model: a fixed part, and one for each entry.
GRACE_SECONDS, GRACE_PER_ENTRY = 60, 1e-4
OVERRUN = "overran its limit, and was killed"


def attempt(solver: Solver, problem: Problem, limit: float, pipe: Connection) -> None:
    try:
        pipe.send(first := solver(problem, limit))
        if first.is_proved and first.seconds < SHORT_SECONDS:
            for _ in range(REPEATS):
                pipe.send(solver(problem, limit))
    except Exception as error:
        pipe.send(f"{type(error).__name__}: {error}")
    pipe.send(None)


def answers_of(solver: Solver, problem: Problem, limit: float) -> list[Answer]:
    """Raises RuntimeError if the solver fails, or has to be killed."""
    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe(duplex=False)
    process = context.Process(target=attempt, args=(solver, problem, limit, theirs))
    process.start()
    theirs.close()
    answers = []
    try:
        while ours.poll(limit + GRACE_SECONDS + GRACE_PER_ENTRY * problem.costs.size):
            if (message := ours.recv()) is None:
                return answers
            if isinstance(message, str):
                raise RuntimeError(message)
            answers.append(message)
        raise RuntimeError(OVERRUN)
    except EOFError:
        raise RuntimeError("crashed") from None
    finally:
        process.kill()
        process.join()
        ours.close()


def cost_of(problem: Any, answer: Answer, check: Check) -> int | None:
    if answer.tour is None:
        return None
    cost = check(problem, list(answer.tour))
    assert answer.cost in (None, cost), f"costs {cost}, and is said to cost {answer.cost}"
    return cost


def measure(solver: Solver, problem: Any, limit: float, check: Check = checked_cost) -> Run:
    try:
        answers = answers_of(solver, problem, limit)
        costs = [cost_of(problem, answer, check) for answer in answers]
        # A repeat may run into the limit, which is no fault.
        proved = {cost for cost, answer in zip(costs, answers, strict=True) if answer.is_proved}
        assert len(proved) <= 1, "it proves another cost when run again"
    except RuntimeError as error:
        return Run(limit, failure=str(error))
    except AssertionError as error:
        return Run(limit, failure=f"its tour is wrong: {error}")
    first, cost = answers[0], costs[0]
    # The first run of several only warms up.
    seconds = statistics.median(answer.seconds for answer in answers[1:] or answers)
    is_proved = bool(first.is_proved) and cost is not None and seconds <= limit
    return Run(limit, seconds, cost, first.bound, is_proved, megabytes=first.megabytes)
