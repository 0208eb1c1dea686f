"""`atsp stack.npy --output tours.npz`."""

from __future__ import annotations

import argparse
import json
from collections import Counter as Tally
from collections import deque
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from atsp._cli.arguments import READ_OPTIONS
from atsp._cli.batch.arrays import INFEASIBLE, INVALID, NO_TOUR, Arrays, Row
from atsp._cli.batch.journal import Journal
from atsp._cli.batch.stack import Stack, holds_stack
from atsp._cli.cluster import cluster
from atsp._cli.notes import blaming, say_notes, warnings_as_notes
from atsp._cli.outputs import checked_file
from atsp._cli.problem import posed
from atsp._cli.terminal import (
    EXIT_BAD_INPUT,
    EXIT_INTERRUPTED,
    EXIT_NO_TOUR,
    CommandError,
    say,
    show,
)
from atsp._model.instance import Instance
from atsp._solving.batches.calls import solve_each
from atsp._solving.progress import Counter
from atsp._support.ctrl_c import ctrl_c_held
from atsp._support.text import printable
from atsp._tables.reading import counted

_JOURNAL_SUFFIX = ".partial"
# The flags that speak of one solve, or of a table's cells.
_REFUSED = (
    *("json", "plot", "certificate", "initial_tour", "log", "vehicles", "vroom"),
    *(name for name in READ_OPTIONS if name not in ("metric", "transpose")),
)
_FAILURES_NAMED = 5


def is_batch(options: argparse.Namespace) -> bool:
    if options.output is not None and Path(options.output).suffix.lower() == ".npz":
        return True
    if Path(options.file).suffix.lower() in (".npy", ".npz") and holds_stack(options.file):
        raise CommandError(f"{options.file}: it is a stack of matrices, so add --output tours.npz")
    return False


def solve_batch(options: argparse.Namespace) -> int:
    for name in _REFUSED:
        if (value := getattr(options, name)) is not None and (
            value is not False or name == "header"
        ):
            raise CommandError(f"--{name.replace('_', '-')} does not go with a batch")
    sources = [options.file, *(options.stops or ()), *(options.rules or ())]
    output = checked_file("--output", options.output, sources)
    with blaming(options.file):
        stack = Stack(options.file, options.metric)
    say_notes(stack.notes)
    # A stop that the flags name must be in the smallest matrix.
    size = min(stack.sizes)
    problem, keywords = posed(options, Instance(np.broadcast_to(0, (size, size))))
    keywords |= {name: getattr(options, name) for name in ("time_limit", "gap", "method", "seed")}
    with blaming(options.file):
        solve_each([], threads=options.threads, **keywords)
        terms = [replace(problem, costs=np.zeros((0, 0)), notes=[]).to_dict(), keywords]
    path = output.path.with_name(output.path.name + _JOURNAL_SUFFIX)
    with blaming(str(path)):
        journal = Journal(path, json.dumps(terms))
    run = _Run(stack, journal, options.transpose, problem)
    try:
        with closing(journal), cluster(options.scheduler) as executor, warnings_as_notes([]):
            run.solve(options, executor, keywords)
        with blaming(f"--output {options.output}"), output.replacing() as draft:
            run.arrays.write(draft)
    except KeyboardInterrupt:
        done = f"{run.tally.total():,} of {stack.count():,}"
        raise CommandError(
            f"interrupted after {done}; the same command goes on from there", EXIT_INTERRUPTED
        ) from None
    with ctrl_c_held():
        path.unlink(missing_ok=True)
    return run.report(options.output)


class _Run:
    def __init__(self, stack: Stack, journal: Journal, transposes: bool, problem: Instance) -> None:
        self._stack, self._journal, self._transposes = stack, journal, transposes
        self._problem = problem if problem.rules or problem.vehicle or problem.objective else None
        self.arrays = Arrays(stack.count(), max(stack.sizes), stack.is_whole)
        self.tally: Tally[str] = Tally()
        self._failures: list[tuple[int, str]] = []
        self._kept = 0
        # The position and the digest of each matrix that is being solved.
        self._out: deque[tuple[int, str]] = deque()

    def solve(self, options: argparse.Namespace, executor: Any, keywords: dict[str, Any]) -> None:
        with closing(Counter(options.progress, self._stack.count(), self.tally.total)) as counter:
            unsolved = self._unsolved(options.file, counter)
            more = {"executor": executor, "threads": options.threads, "progress": False}
            with closing(solve_each(unsolved, **more, **keywords)) as results:
                for row in map(Row.of, results):
                    position, digest = self._out.popleft()
                    try:
                        self._journal.add(position, digest, row)
                    except OSError as error:
                        raise CommandError(f"{self._journal.path}: {error.strerror}") from None
                    self._take(position, row, counter)

    def _unsolved(self, name: str, counter: Counter) -> Iterator[Any]:
        matrices = iter(self._stack)
        for position in range(self._stack.count()):
            try:
                matrix = next(matrices)
            except (OSError, ValueError) as error:
                raise CommandError(f"{name}: {error}") from None
            matrix = matrix.T if self._transposes else matrix
            digest = self._journal.digest_of(matrix)
            if (row := self._journal.find(position, digest)) is not None:
                self._kept += 1
                self._take(position, row, counter)
                continue
            self._out.append((position, digest))
            yield matrix if self._problem is None else replace(self._problem, costs=matrix)

    def _take(self, position: int, row: Row, counter: Counter) -> None:
        self.arrays.put(position, row)
        self.tally[row.status] += 1
        if row.tour is None:
            self._failures = sorted([*self._failures, (position, row.message)])[:_FAILURES_NAMED]
        counter.show()

    def report(self, output: str) -> int:
        notes = [f"kept {counted(self._kept, 'result')} of an earlier run"] * bool(self._kept)
        if changed := len(self._journal.saved) - self._kept:
            notes.append(
                f"the input or the flags have changed, so {counted(changed, 'result')} of an "
                "earlier run could not be kept"
            )
        say_notes(notes)
        for position, message in self._failures:
            say(f"atsp: matrix {position}: {message}")
        tally = ", ".join(f"{count:,} {status}" for status, count in self.tally.most_common())
        show(f"{printable(output)}: {tally or 'no matrices'}\n")
        if self.tally[INVALID]:
            return EXIT_BAD_INPUT
        return EXIT_NO_TOUR if self.tally[INFEASIBLE] or self.tally[NO_TOUR] else 0
