"""The caller's input to what the native module takes, and its answer back to a `Solution`."""

from __future__ import annotations

import math
import time
from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

from atsp._inputs import Costs, as_costs
from atsp._options import Settings, flag, node_index, node_indices, non_negative, text, whole_number
from atsp._solution import Progress, Scenery, Solution, Stats, Status


class Request(NamedTuple):
    """One problem, checked and ready to solve."""

    costs: Costs
    settings: Settings


def prepare(
    costs: Any,
    *,
    start: Hashable | None = None,
    end: Hashable | None = None,
    path: bool = False,
    maximize: bool = False,
    time_limit: float | None = None,
    gap: float = 0.0,
    initial_tour: Iterable[Hashable] | None = None,
    method: str = "auto",
    seed: int = 0,
) -> Request:
    """Takes the arguments of `solve_atsp`. The time that this takes comes off the time limit."""
    called = time.perf_counter()
    maximize = flag("maximize", maximize)
    checked = as_costs(costs, -math.inf if maximize else math.inf)
    size, labels = len(checked.matrix), checked.labels
    if time_limit is not None:
        time_limit = non_negative("time_limit", time_limit, "a number of seconds")
        time_limit = max(0.0, time_limit - (time.perf_counter() - called))
    settings = Settings(
        start=None if start is None else node_index("start", start, size, labels),
        end=None if end is None else node_index("end", end, size, labels),
        path=flag("path", path),
        maximize=maximize,
        time_limit=time_limit,
        gap=non_negative("gap", gap, "a fraction such as 0.01"),
        method=text("method", method),
        initial_tour=None
        if initial_tour is None
        else node_indices("initial_tour", initial_tour, size, labels),
        seed=whole_number("seed", seed, 0),
    )
    return Request(checked, settings)


def solution_of(request: Request, fields: tuple[Any, ...]) -> Solution:
    """The solution from the fields that the native module returned."""
    (matrix, missing, labels, coords, is_geographic), settings = request
    tour, cost, bound, gap, status, (engine, nodes, augmentations, pivots, seconds), points = fields
    history = tuple([Progress(*point) for point in points])
    stats = Stats(engine, nodes, augmentations, pivots, seconds, history)
    names = None if labels is None else tuple([labels.names[node] for node in tour])
    is_closed = not settings.path and settings.end in (None, settings.start)
    if coords is None:
        scenery = Scenery(None, False, matrix, missing, settings.maximize)
    else:
        scenery = Scenery(coords, is_geographic)
    return Solution(tuple(tour), names, cost, bound, gap, Status(status), stats, is_closed, scenery)
