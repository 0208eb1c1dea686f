"""The map of a plan, with a colour a route, and its legend. Importing this imports matplotlib."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from atsp._model.route_titles import route_titles
from atsp._plots.colours import route_colour
from atsp._plots.map import (
    DOTTED_STOPS,
    draw_arrows,
    draw_names,
    draw_unvisited,
    set_up,
    settle,
    thickness_for,
)
from atsp._plots.names import drawable
from atsp._plots.placing import place

if TYPE_CHECKING:
    from atsp._plan import Plan, Route

# Every colour stands for a route, so what the routes share has none.
_SHARED_COLOUR = "0.15"
_LEGEND_ROWS, _LEGEND_COLUMNS = 10, 2


def draw_routes(axes: Axes, plan: Plan) -> None:
    routes = [route._solution for route in plan.routes]
    placing = set_up(axes, plan._whole._plot_data, place(routes, plan._whole))
    if not (routes or plan.skipped):
        return
    stops, thickness = placing.stops, thickness_for(placing)
    firsts = [0, *accumulate(len(route._tour) for route in routes)]
    for at, line in enumerate(placing.lines):
        colour, own = route_colour(at), stops[firsts[at] + 1 : firsts[at + 1]]
        axes.plot(*line.T, color=colour, linewidth=1.4 * thickness, gid="route")
        if len(stops) <= DOTTED_STOPS:
            axes.plot(*own.T, "o", color=colour, markersize=4.5 * thickness, zorder=3)
    starts = firsts[:-1]
    ends = [firsts[at + 1] - 1 for at, route in enumerate(routes) if not route._is_closed]
    mark: dict[str, Any] = {"ls": "", "color": _SHARED_COLOUR, "zorder": 4}
    if starts:
        axes.add_line(
            Line2D(*stops[starts].T, marker="o", ms=11, mec="white", label="start", **mark)
        )
    if ends:
        axes.add_line(Line2D(*stops[ends].T, marker="s", ms=10, mfc="none", label="end", **mark))
    draw_unvisited(axes, placing, _SHARED_COLOUR)
    settle(axes)
    for at, (line, route) in enumerate(zip(placing.lines, routes, strict=True)):
        draw_arrows(axes, line, route_colour(at), route.walk is not None, len(routes))
    # A depot is named once, however many routes have it.
    names = [name for route in routes for name in route.labels or route.tour]
    places = {name: at for at, name in enumerate(names)}
    depots = {names[at] for at in (*starts, *ends)}
    once = placing._replace(stops=stops[np.array([*places.values()], dtype=np.intp)])
    bold = [at for at, name in enumerate(places) if name in depots]
    draw_names(axes, once, [*places, *plan.skipped], bold)


def draw_legend(axes: Axes, routes: Sequence[Route]) -> None:
    axes.set_axis_off()
    if not routes:
        return
    room = _LEGEND_ROWS * _LEGEND_COLUMNS
    shown = routes if len(routes) <= room else routes[: room - 1]
    is_wide = len(routes) <= _LEGEND_ROWS
    keys = [
        Line2D([], [], color=route_colour(at), lw=2.5, label=f" {title or f'Route {at + 1}'}")
        for at, title in enumerate(drawable(route_titles(routes)[: len(shown)]))
    ]
    for key, route in zip(keys, shown if is_wide else (), strict=False):
        travel = f"{route.cost:,}" if isinstance(route.cost, int) else f"{route.cost:,.6g}"
        key.set_label(f"{key.get_label()}: {travel}")
    if len(shown) < len(routes):
        keys.append(Line2D([], [], ls="", label=f" and {len(routes) - len(shown):,} more"))
    legend = axes.legend(
        handles=keys,
        loc="upper left",
        ncols=1 if is_wide else _LEGEND_COLUMNS,
        frameon=False,
        fontsize=9 if is_wide else 7,
        borderaxespad=0,
        handletextpad=0.3,
    )
    for text in legend.get_texts():
        text.set(parse_math=False, usetex=False)
    axes.set_title("Routes, and their travel" if is_wide else "Routes", loc="left", fontsize=10)
