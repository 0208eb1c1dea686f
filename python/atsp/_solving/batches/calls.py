"""`solve_many` and `solve_each`."""

from __future__ import annotations

import math
from collections.abc import Generator, Iterable, Iterator, Mapping, Sized
from contextlib import closing
from typing import TYPE_CHECKING, Any

import numpy as np

from atsp._model.errors import Interrupted, NoTourFoundError
from atsp._options.checks import thread_count
from atsp._options.stops import check_stops
from atsp._request.prepare import prepare
from atsp._request.problem import Failure, problem_of, solve_problems
from atsp._rules.placing import check_rules
from atsp._rules.vehicle import check_vehicle
from atsp._solution import Solution
from atsp._solving.batches.batch import Batch
from atsp._solving.batches.threads import OnThreads
from atsp._solving.keywords import BatchKeywords, Event, check_keywords, checked_event
from atsp._solving.progress import Counter, check_bar_option

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from atsp._solving.batches.executor import OnExecutor

# Options that can be judged only beside a matrix.
_ABOUT_NODES = ("start", "end", "initial_tour", "rules", "vehicle", "stops", "weight")


def solve_many(
    matrices: Iterable[Any],
    *,
    executor: Any = None,
    threads: int | None = None,
    progress: bool | None = None,
    cancel: Event | None = None,
    **options: Unpack[BatchKeywords],
) -> list[Solution | Exception]:
    """Solve many problems in parallel.

    Parameters
    ----------
    matrices
        Any inputs that `solve_atsp` takes. If they come from a generator that raises an error,
        those before it are solved, and it is then raised with their results as ``solutions``.
    executor
        A `concurrent.futures.Executor` or a Dask ``Client`` to solve them on. If it fails or shuts
        down, its error is raised, with the results so far as ``solutions``. Under a ``time_limit``,
        the caller solves matrices itself while the workers are busy with other things.
    threads
        How many to solve at once. By default, one for each core or each of the executor's workers.
    progress
        ``None`` shows a bar after 2 s, on a terminal or in a notebook. ``True`` always shows it,
        and ``False`` never.
    cancel
        A `threading.Event`. Once it is set, the call returns. Each matrix that has no tour by then
        has a `NoTourFoundError`.
    **options
        Those of `solve_atsp`, for each matrix on its own: ``time_limit`` too. For rules that
        differ from one matrix to the next, pass each as ``Instance(matrix, rules=...)``.
        ``certificate`` and ``log`` are about one solve, and so are not among them.

    Returns
    -------
    list
        Each matrix's `Solution`, in order: what `solve_atsp` gives with ``threads=1``. Where that
        would raise an error, the list holds the error, and its message gives the position.

    Raises
    ------
    Interrupted
        On Ctrl-C. Its ``solutions`` is that list, with None for each matrix not yet solved.

    Examples
    --------
    >>> [best.cost for best in solve_many([[[0, 1], [2, 0]], [[0, 3], [4, 0]]])]
    [3, 7]
    """
    from atsp._cluster.executors import with_results

    call = _Call("solve_many", matrices, executor, threads, progress, cancel, dict(options))
    listed: list[Any] = []
    failure: BaseException | None = None
    try:
        listed.extend(matrices)
    except Exception as error:
        failure = error
    batch = Batch(listed, call.options)
    try:
        for _ in call.steps(batch, len(listed)):
            pass
    except KeyboardInterrupt:
        raise Interrupted(None, _so_far(batch)) from None
    except Exception as error:
        failure = with_results(error, "solutions", _so_far(batch))
        raise failure from failure.__cause__
    for position in filter(batch.is_unsolved, range(len(listed))):
        batch.fail(position, NoTourFoundError("it was cancelled before it had a tour"))
    results = [batch.results[position] for position in range(len(listed))]
    if failure is not None:
        raise with_results(failure, "solutions", results)
    return results


def _so_far(batch: Batch) -> list[Solution | Exception | None]:
    return [batch.results.get(position) for position in range(batch.count_read)]


def solve_each(
    matrices: Iterable[Any],
    *,
    executor: Any = None,
    threads: int | None = None,
    progress: bool | None = None,
    cancel: Event | None = None,
    **options: Unpack[BatchKeywords],
) -> Generator[Solution | Exception, None, None]:
    """Solve a stream of problems in parallel, and yield their results in order.

    It reads only a little ahead, and keeps no matrix once that is solved, so its memory stays
    level. A result's plot therefore has no layout, unless its input had coordinates.

    Parameters
    ----------
    matrices
        Any inputs that `solve_atsp` takes, in any number. They are read on the calling thread. If
        that raises an error, it comes after the results of the matrices before it.
    executor, threads, progress, **options
        As for `solve_many`.
    cancel
        A `threading.Event`. Once it is set, the results end. So does the work when the generator
        is closed.

    Yields
    ------
    Solution or Exception
        As in the list of `solve_many`.

    Examples
    --------
    >>> [best.cost for best in solve_each([[0, cost], [2, 0]] for cost in range(3))]
    [2, 3, 4]
    """
    call = _Call("solve_each", matrices, executor, threads, progress, cancel, dict(options))
    total = len(matrices) if isinstance(matrices, Sized) else None
    return _in_order(call, Batch(iter(matrices), call.options), total)


def _in_order(
    call: _Call, batch: Batch, total: int | None
) -> Generator[Solution | Exception, None, None]:
    position = 0
    with closing(call.steps(batch, total)) as steps:
        for _ in steps:
            while position in batch.results:
                yield batch.results.pop(position)
                position += 1
    if batch.failure is not None:
        raise batch.failure


class _Call:
    """Its arguments, checked. An option that is wrong for every matrix is the caller's error."""

    def __init__(
        self,
        function: str,
        matrices: Any,
        executor: Any,
        threads: Any,
        progress: Any,
        cancel: Any,
        options: dict[str, Any],
    ) -> None:
        from atsp._cluster.executors import pool_for

        if isinstance(matrices, (str, bytes, Mapping)) or not isinstance(matrices, Iterable):
            raise TypeError(f"matrices must be a list of matrices; got {type(matrices).__name__}")
        if isinstance(matrices, np.ndarray) and matrices.ndim == 2:
            raise ValueError("matrices must be a list of matrices, but is one; use solve_atsp")
        self._threads, self._cancel = thread_count(threads), checked_event(cancel)
        self._pool = None if executor is None else pool_for(executor)
        check_bar_option(progress)
        check_keywords(function, options, BatchKeywords)
        self._progress, self.options = progress, _checked(options)

    def steps(self, batch: Batch, total: int | None) -> Generator[None, None, None]:
        """Yields now and then, and once more when the work has ended."""
        with (
            closing(Counter(self._progress, total, batch.count_done)) as counter,
            closing(self._workers(batch, counter)) as workers,
        ):
            while not (batch.is_done or self._is_cancelled()):
                workers.step()
                counter.show()
                yield
        yield

    def _is_cancelled(self) -> bool:
        return self._cancel is not None and self._cancel.is_set()

    def _workers(self, batch: Batch, counter: Counter) -> OnThreads | OnExecutor:
        from atsp._cluster.executors import core_count
        from atsp._solving.batches.executor import OnExecutor

        if self._pool is None:
            return OnThreads(batch, self._threads or core_count(), counter.show, self._is_cancelled)
        count = self._threads or self._pool.workers()
        return OnExecutor(batch, self._pool, count, counter.show, self._is_cancelled)


def _checked(options: dict[str, Any]) -> dict[str, Any]:
    check_rules(options.get("rules"))
    check_vehicle(options.get("vehicle"))
    if options.get("stops") is not None:
        check_stops(options["stops"])
    general = {name: value for name, value in options.items() if name not in _ABOUT_NODES}
    problem = problem_of(prepare(np.zeros((0, 0)), **general))
    (outcome,), raised = solve_problems([problem], math.inf, lambda _: False)
    if raised is not None:
        raise raised
    if isinstance(outcome, Failure):
        raise outcome.error()
    return {
        name: list(value) if isinstance(value, Iterator) else value
        for name, value in options.items()
    }
