"""What every solver returns."""

from collections.abc import Sequence
from typing import Any, NamedTuple


class Answer(NamedTuple):
    seconds: float
    # Its nodes, or a fleet's routes.
    tour: Sequence[Any] | None
    is_proved: bool = False
    # What the solver says, where it says so.
    cost: int | None = None
    bound: float | None = None
    # The peak memory of its process, where that is measured.
    megabytes: float | None = None
