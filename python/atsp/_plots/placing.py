"""Where the parts of a result are drawn. Only its stops are ever laid out."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from atsp._model.arrays import Array
from atsp._model.results import PlotData
from atsp._model.routes import visits_of
from atsp._plots.layout import circle, layout

if TYPE_CHECKING:
    from atsp._solution import Solution


class Placing(NamedTuple):
    """Each array is rows of x and y."""

    # What the positions mean.
    title: str
    # One for each route.
    lines: list[Array]
    # Of the routes in turn.
    stops: Array
    skipped: Array
    # The nodes that are no stops: those on a walk, and those off all.
    passed: Array
    others: Array

    def moved(self, move: Callable[[Array], Array]) -> Placing:
        return Placing(self.title, list(map(move, self.lines)), *map(move, self[2:]))


def place(routes: Sequence[Solution], whole: Solution) -> Placing:
    """The `whole` result has the skipped stops, and what positions come from."""
    plot_data, skipped = whole._plot_data, () if whole._details is None else whole._details.skipped
    visited = [node for route in routes for node in route._tour]
    stops, coords = [*visited, *skipped], plot_data.coords
    ways = [np.array(_nodes_along(route), dtype=np.intp) for route in routes]
    are_passed = [~np.isin(way, stops) for way in ways]
    if coords is None:
        points, title = _derived(plot_data, stops)
        lines = [_spaced(*way, stops, points) for way in zip(ways, are_passed, strict=True)]
        others = np.empty((0, 2))
    else:
        points, title = coords[stops], "At the given coordinates"
        lines = [coords[way] for way in ways]
        others = np.delete(coords, [*stops, *(node for way in ways for node in way)], axis=0)
        if plot_data.is_geographic:
            is_walk = any(route.walk is not None for route in routes)
            title = "Along the walk" if is_walk else "Legs drawn as straight lines"
    passed = [line[is_passed] for line, is_passed in zip(lines, are_passed, strict=True)]
    both = points[: len(visited)], points[len(visited) :]
    return Placing(title, lines, *both, np.vstack([np.empty((0, 2)), *passed]), others)


def _nodes_along(route: Solution) -> Sequence[int]:
    walk = None if route._details is None else route._details.walk
    return walk or visits_of(route._tour, route._is_closed)


def _derived(plot_data: PlotData, stops: list[int]) -> tuple[Array, str]:
    """The position of each of `stops`, from the costs if they give any. A node may be several."""
    if plot_data.matrix is not None:
        every_row = range(len(plot_data.matrix))
        row_of = {node: row for row, node in enumerate(plot_data.nodes or every_row)}
        rows = [row_of[node] for node in stops]
        order = list(dict.fromkeys([*rows, *every_row]))
        points = layout(plot_data.matrix, plot_data.missing, plot_data.maximize, order)
        if points is not None:
            return points[rows], "Layout derived from the costs: not a map"
    turns = {node: turn for turn, node in enumerate(dict.fromkeys(stops))}
    points = circle(len(turns))[[turns[node] for node in stops]]
    return points, "Stops in order on a circle: not a map"


def _spaced(way: Array, is_passed: Array, stops: list[int], points: Array) -> Array:
    """A node that is no stop has no position, so it goes on the line between those that have."""
    place_of = {node: at for at, node in enumerate(stops)}
    known = points[[place_of[node] for node in way[~is_passed].tolist()]]
    if not is_passed.any():
        return known
    steps = np.arange(len(way))
    return np.column_stack([np.interp(steps, steps[~is_passed], axis) for axis in known.T])
