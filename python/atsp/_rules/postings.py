"""What only a fleet has, as the native module reads it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from atsp._model.arrays import Array
from atsp._model.time.travel import Legs


@dataclass(frozen=True)
class Posting:
    start: int
    end: int | None
    path: bool
    count: int | None
    # The places of its own matrices among those of the fleet.
    costs: int | None
    times: int | None


class OwnCosts(NamedTuple):
    matrix: Array
    missing: NDArray[np.uint8] | None


class PlacedFleet(NamedTuple):
    """``src/python/fleet.rs`` reads these by name."""

    postings: list[Posting]
    costs: list[OwnCosts]
    times: list[Legs]
