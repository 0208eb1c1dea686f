"""The types of a matrix, and of the marks on its missing arcs, and what tells a frame."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Mask = NDArray[np.bool_]

# Up to this, a float holds every integer.
EXACT_IN_FLOAT = 2**53


def is_frame(value: object) -> bool:
    # Asking a lazy frame itself would make it work out its schema.
    return hasattr(type(value), "columns") or hasattr(type(value), "__narwhals_lazyframe__")
