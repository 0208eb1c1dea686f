from collections.abc import Callable, Sequence
from typing import Any, Protocol, TypeAlias, final, type_check_only

import numpy as np
from numpy.typing import NDArray
from typing_extensions import Self

__all__ = [
    "MAX_NODES",
    "MAX_THREADS",
    "VERSION",
    "FloatAssignment",
    "WideAssignment",
    "certify",
    "first_route",
    "parse_numbers",
    "parse_tsplib",
    "parse_valid_json",
    "serve",
    "solve",
    "walk",
    "way_costs",
]

_Settings: TypeAlias = tuple[
    int | None,
    int | None,
    bool,
    bool,
    float | None,
    float,
    str,
    list[int] | None,
    int,
    int | None,
    bool,
    str | None,
]
_Arcs: TypeAlias = tuple[NDArray[np.int64], NDArray[np.int64], NDArray[Any]]
_Progress: TypeAlias = tuple[float | None, float | None, float, int, float]
_Stats: TypeAlias = tuple[str, int, int, int, float, tuple[_Progress, ...]]
_Stops: TypeAlias = tuple[int, ...]
# The skipped stops come only if there are any.
_Solution: TypeAlias = (
    tuple[_Stops, float, float, float, str, _Stats]
    | tuple[_Stops, float, float, float, str, _Stats, _Stops]
)
_Time: TypeAlias = float | tuple[int, int]
_Rules: TypeAlias = tuple[
    list[tuple[int, int]],
    list[tuple[int, int]],
    list[tuple[int, float]],
    list[list[int]],
    list[tuple[int, _Time, _Time]],
    list[tuple[int, _Time]],
    tuple[NDArray[np.float64], NDArray[np.int16] | None, bool] | None,
    tuple[int, bool],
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

def solve(
    costs: NDArray[Any],
    missing: NDArray[np.uint8] | None,
    settings: _Settings,
    callback: Callable[[_Progress], bool] | None,
    dispatcher: _Dispatcher | None,
    rules: _Rules | None = None,
) -> tuple[_Solution | None, BaseException | None]: ...
def certify(
    low: NDArray[np.int64],
    high: NDArray[np.int64] | None,
    tour: Sequence[int],
    settings: tuple[float, float, float, bool, int | None],
    callback: Callable[[list[int] | None, int, int], bool],
) -> tuple[list[int], int, list[list[int]], list[int], bool, str, bool, list[int]]: ...
def way_costs(
    arcs: _Arcs, stops: Sequence[int], threads: int | None, must_stop: Callable[[], bool]
) -> NDArray[Any] | None: ...
def first_route(
    arcs: _Arcs, visits: Sequence[int], free: tuple[int, int], must_stop: Callable[[], bool]
) -> tuple[list[int], list[float]] | None: ...
def walk(arcs: _Arcs, visits: Sequence[int]) -> list[int]: ...
def serve(root: bytes, task: bytes, must_stop: Callable[[], bool]) -> bytes: ...
def parse_numbers(
    line: str, separator: str | None, decimal: str, count: int
) -> tuple[NDArray[np.float64], NDArray[np.uint8]]: ...
def parse_valid_json(text: str) -> Any: ...
def parse_tsplib(
    text: str,
) -> tuple[NDArray[Any], list[list[float]] | None, list[str], bool, list[list[int]]]: ...

@type_check_only
class _Assignment:
    def __new__(cls, axis: int, lines: NDArray[Any], length: int) -> Self: ...
    def shape(self) -> tuple[int, int]: ...
    def get(self, row: int, column: int) -> float | None: ...
    def row(self, row: int) -> list[float | None]: ...
    def set(self, row: int, column: int, lines: NDArray[Any]) -> None: ...
    def replace(self, axis: int, index: int, lines: NDArray[Any]) -> None: ...
    def push(self, axis: int, lines: NDArray[Any]) -> None: ...
    def remove(self, axis: int, index: int) -> None: ...
    def forget(self) -> None: ...
    def solve(self) -> bool: ...
    def pairs(self) -> list[NDArray[np.intp]]: ...
    def assigned_costs(self) -> list[float]: ...
    def potentials(self, axis: int) -> list[float]: ...
    def magnitudes(self) -> tuple[float, float]: ...

@final
class FloatAssignment(_Assignment): ...

@final
class WideAssignment(_Assignment): ...
