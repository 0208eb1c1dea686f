"""The tour's panel of a figure. Importing this imports matplotlib."""

from __future__ import annotations

from typing import TYPE_CHECKING

from matplotlib.axes import Axes

from atsp._plots.map import (
    DOTTED_STOPS,
    draw_arrows,
    draw_names,
    draw_unvisited,
    set_up,
    settle,
    thickness_for,
)
from atsp._plots.placing import place

if TYPE_CHECKING:
    from atsp._solution import Solution

_START_COLOUR, _END_COLOUR = "#1a9850", "#c0392b"


def draw_tour(axes: Axes, solution: Solution, colour: str) -> None:
    placing = set_up(axes, solution._plot_data, place([solution], solution))
    stops, (route,) = placing.stops, placing.lines
    if len(stops) == 0:
        return
    thickness = thickness_for(placing)
    axes.plot(*route.T, color=colour, linewidth=1.4 * thickness, gid="route")
    if len(stops) <= DOTTED_STOPS:
        axes.plot(*stops.T, "o", color="0.2", markersize=4 * thickness, zorder=3)
    axes.plot(*stops[0], "o", color=_START_COLOUR, ms=11, mec="white", zorder=4, label="start")
    if not solution._is_closed:
        axes.plot(*stops[-1], "s", color=_END_COLOUR, ms=10, mec="white", zorder=4, label="end")
    draw_unvisited(axes, placing, colour)
    settle(axes)
    draw_arrows(axes, route, colour, solution.walk is not None)
    names = [*(solution.labels or solution.tour), *solution.skipped]
    ends = [0] if solution._is_closed or len(stops) == 1 else [0, len(stops) - 1]
    draw_names(axes, placing, names, ends)
