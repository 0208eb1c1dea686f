from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from atsp._options import Settings

__all__ = ["MAX_NODES", "VERSION", "parse_tsplib", "solve"]

_Progress: TypeAlias = tuple[float | None, float | None, float, int, float]
_Counts: TypeAlias = tuple[str, int, int, int, float]
_Solution: TypeAlias = tuple[list[int], float, float, float, str, _Counts, list[_Progress]]

VERSION: str
MAX_NODES: int

def solve(
    costs: NDArray[Any],
    missing: NDArray[np.uint8] | None,
    settings: Settings,
    callback: Callable[[_Progress], bool] | None,
) -> tuple[_Solution | None, BaseException | None]: ...
def parse_tsplib(text: str) -> tuple[NDArray[Any], list[list[float]] | None, list[str]]: ...
