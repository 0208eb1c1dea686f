"""The frame of a timetable: named rows, a clock and a legend. Importing this imports matplotlib."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence

from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from atsp._model.time.clock import Clock
from atsp._plots.names import drawable

WAIT_COLOUR, BREAK_COLOUR = "#e08a1e", "#8659b5"
# In inches. Rows thin out to keep the panel within its usual height, while their names still fit.
_THICKEST_ROW, _THINNEST_ROW, _USUAL_HEIGHT = 0.3, 0.125, 5.0
# With more rows than this the panel grows no higher, and only some are named.
_NAMED_ROWS = 121
_LARGEST_FONT = 9
_MOST_TICKS = 12
_MINUTE, _HOUR, _DAY = 60, 3600, 86400
_TICK_SECONDS = (
    *(1, 5, 15, 30),
    *(minutes * _MINUTE for minutes in (1, 2, 5, 10, 15, 30)),
    *(hours * _HOUR for hours in (1, 2, 3, 6, 12)),
)


def panel_inches(rows: int) -> float:
    rows = min(rows, _NAMED_ROWS)
    return rows * min(_THICKEST_ROW, max(_THINNEST_ROW, _USUAL_HEIGHT / rows))


def bar_key(label: str, colour: str, points: float = 6) -> Line2D:
    """For the legend. It keeps its size, however thin the rows are."""
    return Line2D([], [], color=colour, lw=points, solid_capstyle="butt", label=label)


def frame(
    axes: Axes, names: Sequence[Hashable], noun: str, clock: Clock, keys: list[Line2D]
) -> None:
    """A row whose name cannot be drawn gets the `noun` and its number."""
    _name_rows(axes, names, noun)
    _mark_time(axes, clock)
    axes.tick_params("x", labelsize=8, labeltop=panel_inches(len(names)) > _USUAL_HEIGHT)
    axes.spines[:].set_color("0.8")
    axes.set_axisbelow(True)
    axes.grid(alpha=0.25)
    axes.set_title("Timetable", loc="left", fontsize=10)
    below = -0.42 * axes.figure.dpi / axes.bbox.height
    axes.legend(
        handles=keys,
        loc="upper left",
        bbox_to_anchor=(0, below),
        ncols=len(keys),
        frameon=False,
        fontsize=9,
    )


def _name_rows(axes: Axes, names: Sequence[Hashable], noun: str) -> None:
    """The panel's left edge makes room for them."""
    step = math.ceil(len(names) / _NAMED_ROWS)
    rows = range(0, len(names), step)
    texts = [
        f"{noun} {row + 1}" if text is None else text
        for row, text in zip(rows, drawable(names[::step]), strict=True)
    ]
    size = min(_LARGEST_FONT, 0.8 * step * 72 * panel_inches(len(names)) / len(names))
    axes.set_yticks(rows, texts, fontsize=size, parse_math=False, usetex=False)
    axes.tick_params("y", length=0)
    widest = max(label.get_window_extent().width for label in axes.get_yticklabels())
    box = axes.get_position()
    left = max(box.x0, widest / axes.figure.bbox.width + 0.02)
    axes.set_position((left, box.y0, box.x1 - left, box.height))


def _mark_time(axes: Axes, clock: Clock) -> None:
    if clock.kind == "number":
        axes.xaxis.set_major_formatter("{x:,.12g}")
        axes.set_xlabel(clock.unit or "time")
        return
    first, last = axes.get_xlim()
    least = (last - first) / _MOST_TICKS
    step = next((step for step in _TICK_SECONDS if step >= least), _DAY * math.ceil(least / _DAY))
    ticks = range(step * math.ceil(first / step), math.floor(last) + 1, step)
    timespec = "seconds" if step < _MINUTE else "minutes"
    if clock.origin is None:
        axes.set_xticks(ticks, [clock.text(tick, timespec) for tick in ticks])
        return
    texts, day = [], None
    for moment in map(clock.moment, ticks):
        date = "" if moment.date() == day else f"\n{moment.date()}"
        texts.append(moment.time().isoformat(timespec) + date)
        day = moment.date()
    axes.set_xticks(ticks, texts)
