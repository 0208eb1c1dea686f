"""The figure of a result: its routes, its cost and bound over time, and any timetable.

The panels are imported late, as `require` has to report first if matplotlib is missing.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, cast

from atsp._plots.colours import route_colour
from atsp._support.extras import require

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from atsp._plan import Plan
    from atsp._solution import Solution


def figure_for(solution: Solution, in_pyplot: bool = False) -> Figure:
    figure = _blank(in_pyplot)
    from atsp._plots.loads import draw_loads
    from atsp._plots.panels import Panels
    from atsp._plots.timetable import draw_timetable
    from atsp._plots.tour import draw_tour

    timetable, loads, colour = solution._timetable, solution.loads, route_colour(0)
    rows = 0 if timetable is None else len(timetable.times) + (timetable.back is not None)
    panels, shape = Panels(figure, rows), "Tour" if solution._is_closed else "Path"
    panels.headline(f"{shape} of {_counted(len(solution.tour), 'stop')}", solution)
    draw_tour(panels.map(), solution, colour)
    if loads:
        draw_loads(panels.below_history(), loads)
    panels.draw_history(solution, bool(loads))
    if timetable is not None:
        draw_timetable(panels.timetable(), solution, timetable, colour)
    return figure


def figure_for_plan(plan: Plan, in_pyplot: bool = False) -> Figure:
    figure = _blank(in_pyplot)
    from atsp._plots.fleet.routes import draw_legend, draw_routes
    from atsp._plots.fleet.timetable import draw_timetable
    from atsp._plots.panels import Panels

    routes = plan.routes
    is_timed = any(route._solution._timetable is not None for route in routes)
    panels = Panels(figure, len(routes) if is_timed else 0)
    stops = sum(len(route._stops()) for route in routes)
    panels.headline(f"{_counted(len(routes), 'route')} to {_counted(stops, 'stop')}", plan)
    draw_routes(panels.map(), plan)
    draw_legend(panels.below_history(), routes)
    panels.draw_history(plan, has_panel_below=True)
    if is_timed:
        draw_timetable(panels.timetable(), routes)
    return figure


def _blank(in_pyplot: bool) -> Figure:
    """One that pyplot does not know of needs no display."""
    if in_pyplot:
        return cast("Figure", require("matplotlib.pyplot", "plot").figure())
    figure: Figure = require("matplotlib.figure", "plot").Figure()
    # Without a canvas that keeps one, each name that is measured makes a renderer of its own.
    require("matplotlib.backends.backend_agg", "plot").FigureCanvasAgg(figure)
    return figure


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
