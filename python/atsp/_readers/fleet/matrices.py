"""The matrices of a fleet. Vehicles that are alike share one copy."""

from collections.abc import Callable, Hashable
from typing import Any

from atsp._inputs.times import checked_costs, checked_times
from atsp._model.arrays import Array
from atsp._native import MAX_NODES
from atsp._tables.reading import TooLargeError

_CHECKS = {"costs": checked_costs, "times": checked_times}


class OwnMatrices:
    def __init__(self, size: int) -> None:
        self._size = size
        self._made: dict[tuple[str, Hashable], Any] = {}

    def get(self, keyword: str, key: Hashable, make: Callable[[], Array | None]) -> Any:
        """The `costs` or the `times` of every vehicle that has this key."""
        if (keyword, key) not in self._made:
            if (len(self._made) + 1) * self._size**2 > MAX_NODES**2:
                raise TooLargeError(
                    f"the vehicles' own matrices are past the limit of {MAX_NODES**2:,} entries "
                    "in all; give more of them the same speed and prices"
                )
            self._made[keyword, key] = _CHECKS[keyword](make())
        return self._made[keyword, key]
