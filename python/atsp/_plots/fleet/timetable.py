"""The timetable of a plan: a row a vehicle. Importing this imports matplotlib."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from matplotlib.axes import Axes

from atsp._model.route_titles import route_titles
from atsp._model.time.timetable import Timetable
from atsp._plots.colours import route_colour
from atsp._plots.names import drawable
from atsp._plots.time_axes import BREAK_COLOUR, WAIT_COLOUR, bar_key, frame, panel_inches

if TYPE_CHECKING:
    from atsp._plan import Route

# Each kind of bar, from the bottom up: its colour, and its height as a share of a row's.
_BARS = {
    "travel": ("0.6", 0.14),
    "wait": (WAIT_COLOUR, 0.3),
    "break": (BREAK_COLOUR, 0.5),
    "service": ("#bcd5ee", 0.7),
    "late service": ("#f2b0aa", 0.7),
}
_EDGE_COLOUR = "0.25"
# Measuring a name takes a millisecond.
_NAMED_BARS = 200
_NAME_POINTS = 7.5


class _Bar(NamedTuple):
    row: int
    kind: str
    begin: float
    end: float
    stop: Hashable | None = None


def draw_timetable(axes: Axes, routes: Sequence[Route]) -> None:
    timed = [(row, route, route._solution._timetable) for row, route in enumerate(routes)]
    tables = [(row, route.labels or route.tour, table) for row, route, table in timed if table]
    bars = [bar for table in tables for bar in _bars(*table)]
    first, last = min(bar.begin for bar in bars), max(bar.end for bar in bars)
    margin = 0.02 * ((last - first) or max(1.0, 1e-6 * abs(last)))
    axes.set(xlim=(first - margin, last + margin), ylim=(len(routes) - 0.5, -0.5))
    row_points, keys = 72 * panel_inches(len(routes)) / len(routes), []
    for kind, (colour, share) in _BARS.items():
        if spans := [(bar.row, bar.begin, bar.end) for bar in bars if bar.kind == kind]:
            rows, begins, ends = np.array(spans, dtype=float).T
            axes.hlines(rows, begins, ends, color=colour, lw=share * row_points, gid=kind)
            keys.append(bar_key(kind, colour, 12 * share))
    visits = [bar for bar in bars if bar.stop is not None]
    # These part two services that touch, and show one that takes no time.
    edges = [bar.begin for bar in visits], [bar.row for bar in visits]
    axes.plot(*edges, "|", color=_EDGE_COLOUR, ms=0.7 * row_points, mew=0.7, zorder=3)
    frame(axes, route_titles(routes), "Route", tables[0][2].clock, keys)
    if len(labels := axes.get_yticklabels()) == len(routes):
        for at, label in enumerate(labels):
            label.set_color(route_colour(at))
    if len(visits) <= _NAMED_BARS and row_points > 1.5 * _NAME_POINTS:
        _name_bars(axes, visits)


def _bars(row: int, stops: Sequence[Hashable], table: Timetable) -> Iterator[_Bar]:
    """Travel lies under the whole route, and shows wherever nothing else goes on."""
    end = table.times[-1][2] if table.back is None else table.back
    yield _Bar(row, "travel", table.times[0][1], end)
    for at, (stop, (arrive, begin, leave)) in enumerate(zip(stops, table.times, strict=True)):
        if at and begin > arrive:
            yield _Bar(row, "wait", arrive, begin)
        if at or leave > begin:
            is_late = bool(table.lateness and table.lateness[at])
            yield _Bar(row, "late service" if is_late else "service", begin, leave, stop)
    yield from (_Bar(row, "break", begin, end) for _, begin, end in table.breaks)


def _name_bars(axes: Axes, bars: Sequence[_Bar]) -> None:
    """Those that are long enough to hold their stop's name."""
    for bar, name in zip(bars, drawable(bar.stop for bar in bars), strict=True):
        if name is None or bar.end == bar.begin:
            continue
        text = axes.text((bar.begin + bar.end) / 2, bar.row, name, parse_math=False, usetex=False)
        text.set(ha="center", va="center_baseline", fontsize=_NAME_POINTS, color="black")
        (left, _), (right, _) = axes.transData.transform([(bar.begin, 0), (bar.end, 0)])
        if text.get_window_extent().width > right - left:
            text.remove()
