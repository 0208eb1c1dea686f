"""Seeded matrices for the benchmarks."""

import numpy as np
from numpy.typing import NDArray


def uniform(size: int, highest: int, seed: int) -> NDArray[np.int64]:
    return np.random.default_rng(seed).integers(1, highest + 1, (size, size))


def road_like(size: int, seed: int) -> NDArray[np.int64]:
    """Distances in a square, each up to a tenth longer at random."""
    random = np.random.default_rng(seed)
    x, y = random.random((2, size))
    distances = np.hypot(x[:, None] - x, y[:, None] - y)
    return (10_000 * distances * (1 + 0.1 * random.random((size, size)))).astype(np.int64)
