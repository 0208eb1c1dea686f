from collections.abc import Callable, Sequence
from typing import Any, Protocol, final, type_check_only

import numpy as np
from numpy.typing import NDArray
from typing_extensions import Self

from atsp._assignment.assignment import AssignedPairs
from atsp._assignment.costs import Block
from atsp._inputs.arcs import Arcs
from atsp._model.native import Evaluated, Outcome, Outcomes, ParsedCells, PlanEvaluated, TsplibFile
from atsp._model.results import Progress, Stats
from atsp._options import Settings
from atsp._request.problem import Problem
from atsp._solution import Solution
from atsp._solving.certified import Certified
from atsp._streets.network import FirstRoute, WayCosts

__all__ = [
    "MAX_NODES",
    "MAX_THREADS",
    "VERSION",
    "Assignment",
    "Certifier",
    "Network",
    "PendingStats",
    "Solver",
    "evaluate",
    "evaluate_plan",
    "parse_numbers",
    "parse_tsplib",
    "parse_valid_json",
    "serve",
    "solve",
    "solve_some",
    "why_skipped",
    "why_unserved",
]

VERSION: str
MAX_NODES: int
MAX_THREADS: int

@type_check_only
class _Dispatcher(Protocol):
    workers: int
    def share(self, root: bytes) -> None: ...
    def submit(self, payload: bytes) -> None: ...
    def collect(self) -> bytes | None: ...
    def abandon(self) -> None: ...

@final
class PendingStats:
    def converted(self) -> Stats: ...

def solve(
    problem: Problem,
    callback: Callable[[Progress], bool] | None,
    dispatcher: _Dispatcher | None,
    log: Callable[[str], None] | None = None,
    quiet_seconds: float = 0.0,
) -> Outcome: ...
def solve_some(
    problems: Sequence[Problem], seconds: float, callback: Callable[[Progress], bool]
) -> Outcomes: ...
def evaluate(problem: Problem, tour: Sequence[int]) -> Evaluated: ...
def why_skipped(problem: Problem, tour: Sequence[int]) -> dict[int, str]: ...
def evaluate_plan(
    problem: Problem, routes: Sequence[tuple[int, Sequence[int]]]
) -> PlanEvaluated: ...
def why_unserved(
    problem: Problem, routes: Sequence[tuple[int, Sequence[int]]]
) -> dict[int, str]: ...
def serve(root: bytes, task: bytes, must_stop: Callable[[], bool]) -> bytes: ...
def parse_numbers(line: str, separator: str | None, decimal: str, count: int) -> ParsedCells: ...
def parse_valid_json(text: str) -> Any: ...
def parse_tsplib(text: str) -> TsplibFile: ...

@final
class Solver:
    def __new__(cls, problem: Problem) -> Self: ...
    def update(self, problem: Problem, former: Sequence[int | None]) -> None: ...
    def solve(
        self,
        settings: Settings,
        count: int | None,
        callback: Callable[[Progress], bool] | None,
        dispatcher: _Dispatcher | None,
        log: Callable[[str], None] | None,
    ) -> Outcomes: ...

@final
class Certifier:
    def __new__(cls, nodes: int, settings: Settings, has_rules: bool) -> Self: ...
    def ends_first_search(self, has_tour: bool, is_stop_requested: bool) -> bool: ...
    def prove(
        self,
        matrix: NDArray[Any],
        missing: NDArray[np.uint8] | None,
        first: Solution,
        callback: Callable[[Progress], bool] | None,
    ) -> Certified: ...

@final
class Network:
    def __new__(cls, arcs: Arcs, must_stop: Callable[[], bool]) -> Self: ...
    @property
    def arc_count(self) -> int: ...
    def costs_between(
        self, stops: Sequence[int], threads: int | None, must_stop: Callable[[], bool]
    ) -> WayCosts | None: ...
    def route(
        self, visits: Sequence[int], free: range, must_stop: Callable[[], bool]
    ) -> FirstRoute | None: ...
    def walk(self, visits: Sequence[int]) -> list[int]: ...
    def costs_along(self, walk: Sequence[int]) -> list[float]: ...

@final
class Assignment:
    def __new__(cls, costs: Block, maximize: bool) -> Self: ...
    @staticmethod
    def check_shape(rows: int, columns: int) -> None: ...
    def count(self, axis: int) -> int: ...
    def get(self, row: int, column: int) -> float | None: ...
    def set(self, row: int, column: int, cost: Block) -> None: ...
    def replace(self, axis: int, index: int, costs: Block) -> None: ...
    def push(self, axis: int, costs: Block) -> int: ...
    def remove(self, axis: int, index: int) -> None: ...
    def solve(self) -> bool: ...
    def pairs(self) -> AssignedPairs: ...
    def cost(self) -> float: ...
    def potentials(self, axis: int) -> list[float]: ...
