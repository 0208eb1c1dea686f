"""What a search is run with, and how its end reaches the caller."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import closing
from typing import Any, TypeVar

from atsp._model.errors import Interrupted
from atsp._options import Settings
from atsp._plan import Plan
from atsp._solution import Solution
from atsp._support.arguments import flag

Result = TypeVar("Result", bound=Solution | Plan)
# The best so far, if there is any, and the exception that stopped the search, if one did.
Ending = tuple[Result | None, BaseException | None]
Write = Callable[[str], None]


def log_writer(log: Any) -> Write | None:
    # Imported here so that other solves do not pay for `logging`.
    from atsp._solving.log import write_line

    return write_line if flag("log", log) else None


def result_of(ending: Ending[Result]) -> Result:
    solution, raised = ending
    if isinstance(raised, KeyboardInterrupt):
        raise Interrupted(solution) from None
    if raised is not None:
        raise raised
    assert solution is not None
    return solution


def on_executor(
    executor: Any, settings: Settings, run: Callable[[Settings, Any], Ending[Result]]
) -> Ending[Result]:
    """``run`` takes the settings and a dispatcher."""
    from atsp._cluster.dispatcher import Dispatcher
    from atsp._cluster.executors import pool_for, with_results

    pool = pool_for(executor)
    dispatcher = Dispatcher(pool, settings.threads, settings.time_limit)
    solution = None
    try:
        with closing(pool):
            # The cores of this machine may be the executor's, or far fewer than its workers.
            solution, raised = run(settings._replace(threads=1), dispatcher)
    except KeyboardInterrupt as interrupt:
        raised = interrupt
    return solution, None if raised is None else with_results(raised, "solution", solution)
