"""Seeded jobs for a plotter, a cutter and a picker, each of which rests at node 0."""

from collections.abc import Callable
from itertools import product
from typing import Any

import numpy as np
from matrices import Matrix

from rules.problem import Problem

SHEET, CELL = 20_000, 1000
AISLES, AISLE_LENGTH, AISLE_SPACING = 20, 30, 3


def _distances(points: Any) -> Matrix:
    x, y = np.r_[[[0, 0]], np.reshape(points, (-1, 2))].T
    return np.hypot(x[:, None] - x, y[:, None] - y).round().astype(np.int64)


def _groups(count: int, members: int) -> list[list[int]]:
    groups: list[list[int]] = np.arange(1, 1 + count * members).reshape(count, members).tolist()
    return groups


def strokes(count: int, seed: int) -> Problem:
    """Short lines all over a sheet. Drawing them costs nothing."""
    random = np.random.default_rng(seed)
    begins = random.uniform(0, SHEET, (count, 2))
    costs = _distances(np.c_[begins, random.normal(begins, SHEET / 20)])
    ends = [(a, b) for a, b in _groups(count, 2)]
    for a, b in ends:
        costs[a, b] = costs[b, a] = 0
    return Problem(costs, adjacent=ends)


def contours(count: int, seed: int) -> Problem:
    """Round parts on a grid, each with three holes. A contour has four points to pierce."""
    random, parts, points = np.random.default_rng(seed), count // 4, []
    for part in range(parts):
        cell = np.array(divmod(part, int(np.ceil(np.sqrt(parts)))))
        middle = CELL * (cell + 0.5 + random.uniform(-0.08, 0.08, 2))
        holes = middle + CELL * random.uniform(-0.22, 0.22, (3, 2))
        for centre, radius in [(middle, 0.4 * CELL), *((hole, 0.04 * CELL) for hole in holes)]:
            turns = np.exp(0.5j * np.pi * (random.random() + np.arange(4)))
            points.append(centre + radius * np.c_[turns.real, turns.imag])
    groups = _groups(4 * parts, 4)
    before = [
        pair
        for at in range(4 * parts)
        if at % 4
        for pair in product(groups[at], groups[at - at % 4])
    ]
    return Problem(_distances(points), one_of=groups, before=before)


def picks(count: int, seed: int) -> Problem:
    """Articles with three bins each, in aisles that are joined at their ends and in the middle."""
    random = np.random.default_rng(seed)
    aisles = np.r_[0, random.integers(0, AISLES, 3 * count)]
    depths = np.r_[0, random.integers(1, AISLE_LENGTH, 3 * count)]
    to_crossings = abs(depths[:, None] - np.array([0, AISLE_LENGTH // 2, AISLE_LENGTH]))
    across = AISLE_SPACING * abs(aisles[:, None] - aisles)
    by_crossing = across + (to_crossings[:, None] + to_crossings).min(axis=2)
    costs = np.where(across == 0, abs(depths[:, None] - depths), by_crossing)
    return Problem(costs, one_of=_groups(count, 3))


# Each job: how many strokes, contours or articles it has, and what makes one.
JOBS: dict[str, tuple[int, Callable[[int, int], Problem]]] = {
    "strokes": (300, strokes),
    "contours": (100, contours),
    "picks": (60, picks),
}
