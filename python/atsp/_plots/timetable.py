"""The timetable's panel of a figure: a row a visit. Importing this imports matplotlib."""

from __future__ import annotations

import math
from collections.abc import Hashable
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from atsp._model.arrays import Array
from atsp._model.time.timetable import Timetable
from atsp._plots.time_axes import BREAK_COLOUR, WAIT_COLOUR, bar_key, frame, panel_inches

if TYPE_CHECKING:
    from atsp._solution import Solution

_WINDOW_COLOUR, _EDGE_COLOUR, _LATE_COLOUR = "#cfe8cf", "#5a9e5a", "#f2b0aa"
# How far past the tour the view reaches for the end of a window, as a share of the tour's length.
_REACH = 0.5


def draw_timetable(axes: Axes, solution: Solution, timetable: Timetable, colour: str) -> None:
    times, windows = list(timetable.times), list(timetable.windows)
    names: list[Hashable] = [*(solution.labels or solution.tour)]
    if (back := timetable.back) is not None:
        times.append((back, back, back))
        windows.append((-math.inf, windows[0][1]))
        names.append(names[0])
    moments, ends = np.array(times, dtype=float), np.array(windows, dtype=float)
    row_points = 72 * panel_inches(len(names)) / len(names)
    axes.set(xlim=_view(moments, ends), ylim=(len(names) - 0.5, -0.5))
    others = [(row, *span) for row, own in enumerate(timetable.other_windows) for span in own]
    spans = np.array([*((row, *span) for row, span in enumerate(windows)), *others], dtype=float)
    _draw_windows(axes, spans[:, 0], spans[:, 1:], row_points)
    _draw_delays(axes, timetable, ends, row_points)
    _draw_visits(axes, moments, row_points, colour)
    frame(axes, names, "visit", timetable.clock, _keys(colour, timetable))


def _view(moments: Array, ends: Array) -> tuple[float, float]:
    """A window that is open for far longer than the tour takes must not squeeze it."""
    first, last = moments.min(), moments.max()
    length = (last - first) or max(1.0, 1e-6 * abs(last))
    last = ends[ends <= last + _REACH * length].max(initial=last)
    return first - 0.02 * length, last + 0.02 * length


def _draw_windows(axes: Axes, rows: Array, ends: Array, row_points: float) -> None:
    is_closed = np.isfinite(ends)
    shown = is_closed.any(axis=1)
    bars = np.clip(ends[shown], *axes.get_xlim()).T
    axes.hlines(
        rows[shown], *bars, color=_WINDOW_COLOUR, lw=0.8 * row_points, zorder=1, gid="window"
    )
    # These show which ends are in view, and a window of no length.
    edges = ends[is_closed], rows[np.nonzero(is_closed)[0]]
    axes.plot(*edges, "|", color=_EDGE_COLOUR, ms=0.8 * row_points, zorder=1.5)


def _draw_delays(axes: Axes, timetable: Timetable, ends: Array, row_points: float) -> None:
    """Each break lies between two rows, and lateness runs on from the end of its window."""
    if timetable.breaks:
        after, begin, end = np.array(timetable.breaks, dtype=float).T
        axes.hlines(
            after + 0.5,
            begin,
            end,
            color=BREAK_COLOUR,
            lw=0.4 * row_points,
            zorder=3.5,
            gid="break",
        )
    lateness = np.array(timetable.lateness[: len(ends)], dtype=float)
    if (rows := np.flatnonzero(lateness)).size:
        due = ends[rows, 1]
        axes.hlines(
            rows,
            due,
            due + lateness[rows],
            color=_LATE_COLOUR,
            lw=0.8 * row_points,
            zorder=1,
            gid="late",
        )


def _draw_visits(axes: Axes, moments: Array, row_points: float, colour: str) -> None:
    rows, (arrive, begin, leave) = np.arange(len(moments)), moments.T
    axes.plot(moments[:, ::2].ravel(), rows.repeat(2), color="0.45", lw=0.7, zorder=2)
    axes.hlines(rows, arrive, begin, color=WAIT_COLOUR, lw=0.25 * row_points, zorder=3, gid="wait")
    axes.hlines(rows, begin, leave, color=colour, lw=0.55 * row_points, zorder=3, gid="service")
    size = min(4.5, 0.3 * row_points)
    axes.plot(arrive, rows, "o", color="0.1", ms=size, mew=0, zorder=4, gid="arrival")


def _keys(colour: str, timetable: Timetable) -> list[Line2D]:
    return [
        bar_key("window", _WINDOW_COLOUR, 9),
        Line2D([], [], color="0.45", lw=0.7, label="travel"),
        Line2D([], [], color="0.1", ls="", marker="o", ms=4, label="arrival"),
        bar_key("wait", WAIT_COLOUR, 3),
        bar_key("service", colour),
        *[bar_key("break", BREAK_COLOUR)] * bool(timetable.breaks),
        *[bar_key("late", _LATE_COLOUR)] * bool(timetable.lateness),
    ]
