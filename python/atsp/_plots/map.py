"""What a map has besides its routes: axes, arrows and names. Importing this imports matplotlib."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence

import numpy as np
from matplotlib import patheffects
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.text import Annotation
from matplotlib.transforms import Bbox

from atsp._model.arrays import Array
from atsp._model.results import PlotData
from atsp._plots.names import drawable
from atsp._plots.placing import Placing

_SKIPPED_COLOUR, _BACKDROP_COLOUR = "0.45", "0.8"
# With more stops than this, only the ends are named.
_NAMED_STOPS = 100
# More dots than these would hide the line that they are on.
DOTTED_STOPS, _DOTTED_PASSES = 2000, 200
_MOST_ARROWS = 60
# In inches. An arrow on a leg much shorter than itself would only hide the stops.
_ARROW_LENGTH, _ARROW_SPACING = 0.11, 0.7
# The sides of its stop on which a name is tried.
_SIDES = [(1, 1), (-1, 1), (1, -1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1)]
# Nearer the poles, a degree of longitude is too short to set the aspect by.
_HIGHEST_LATITUDE = 85


def set_up(axes: Axes, plot_data: PlotData, placing: Placing) -> Placing:
    """Makes the axes say what positions mean. A map is centred on the Pacific if that fits best."""
    aspect = 1.0
    if plot_data.coords is None:
        axes.set(xticks=[], yticks=[])
    elif plot_data.is_geographic and len(placing.stops):
        longitudes, latitudes = np.vstack([*placing.lines, placing.skipped]).T
        if np.ptp(longitudes % 360) < np.ptp(longitudes) - 1:
            placing = placing.moved(lambda part: np.column_stack([part[:, 0] % 360, part[:, 1]]))
            axes.xaxis.set_major_formatter(lambda x, _: f"{(x + 180) % 360 - 180:g}")
        middle = min(abs(latitudes.min() + latitudes.max()) / 2, _HIGHEST_LATITUDE)
        aspect = 1 / math.cos(math.radians(middle))
        axes.set(xlabel="longitude", ylabel="latitude")
    axes.set_aspect(aspect, adjustable="datalim")
    axes.set_title(placing.title, loc="left", fontsize=10)
    axes.tick_params(labelsize=8)
    axes.spines[:].set_color("0.8")
    return placing


def thickness_for(placing: Placing) -> float:
    """Of lines and dots, as a share of the usual."""
    return min(1.0, max(0.3, 12 / math.sqrt(len(placing.stops) or 1)))


def settle(axes: Axes) -> None:
    """Adds the legend and fixes the view. Arrows and names need that, so they come after."""
    axes.legend(loc="upper left", bbox_to_anchor=(0, -0.1), ncols=5, frameon=False, fontsize=9)
    axes.margins(0.1, 0.07)
    axes.autoscale_view()
    axes.apply_aspect()


def draw_unvisited(axes: Axes, placing: Placing, colour: str) -> None:
    if len(skipped := placing.skipped):
        size = 5 if len(skipped) <= _NAMED_STOPS else 3
        axes.plot(*skipped.T, "x", color=_SKIPPED_COLOUR, ms=size, zorder=2.8, label="skipped")
    if 0 < len(placing.passed) <= _DOTTED_PASSES:
        axes.plot(*placing.passed.T, "o", color=colour, mfc="white", ms=3, label="passed")
    if len(others := placing.others):
        backdrop = Line2D(*others.T, color=_BACKDROP_COLOUR, ls="", marker="o", mew=0, zorder=1)
        is_dense = len(others) > DOTTED_STOPS
        backdrop.set(markersize=1.5 if is_dense else 3.5, rasterized=is_dense, label="other nodes")
        # Unlike `plot`, this leaves the view to the route.
        axes.add_artist(backdrop)


def _longest_legs(lengths: Array, most: int) -> Array:
    """The longest leg of each stretch, so that every part of the tour shows its direction."""
    stretches = np.array_split(np.arange(len(lengths)), min(len(lengths), most))
    legs = np.array([stretch[lengths[stretch].argmax()] for stretch in stretches])
    legs = legs[lengths[legs] >= min(1.5 * _ARROW_LENGTH, np.quantile(lengths[legs], 0.75))]
    return np.asarray(legs[lengths[legs] > 0])


def _spaced_legs(lengths: Array, most: int) -> Array:
    """A walk's steps may all be shorter than an arrow, so they are picked at even distances."""
    along = np.cumsum(lengths)
    count = min(most, math.ceil(along[-1] / _ARROW_SPACING))
    return np.unique(np.searchsorted(along, (np.arange(count) + 0.5) * along[-1] / count))


def draw_arrows(axes: Axes, route: Array, colour: str, is_walk: bool, routes: int = 1) -> None:
    """The `routes` of one map share its arrows."""
    inches = axes.transData.transform(route) / axes.figure.dpi
    lengths = np.hypot(*np.diff(inches, axis=0).T)
    if not lengths.any():
        return
    legs = (_spaced_legs if is_walk else _longest_legs)(lengths, max(2, _MOST_ARROWS // routes))
    steps = route[legs + 1] - route[legs]
    # Past the middle, so that the arrows of a leg and of its reverse do not meet.
    x, y = (route[legs] + 0.56 * steps).T
    across, up = (steps / np.hypot(*steps.T)[:, None]).T
    axes.quiver(
        *(x, y, across, up),
        angles="xy",
        pivot="mid",
        units="inches",
        scale_units="inches",
        scale=1 / _ARROW_LENGTH,
        width=_ARROW_LENGTH / 5,
        headwidth=4,
        headlength=5,
        headaxislength=4,
        color=colour,
        zorder=2.5,
    )


def draw_names(axes: Axes, placing: Placing, names: Sequence[Hashable], ends: list[int]) -> None:
    """Names each stop that has room beside it, the ends first, and off the route if possible."""
    # The arrows have had the view worked out afresh, but without its aspect.
    axes.apply_aspect()
    stops, visited = np.vstack([placing.stops, placing.skipped]), len(placing.stops)
    lines = [Path(axes.transData.transform(line)) for line in placing.lines]
    count = next((count for count in (len(stops), visited) if count <= _NAMED_STOPS), 0)
    others = [at for at in range(count) if at not in ends]
    radius = 2 * axes.figure.dpi / 72
    dots = axes.transData.transform(stops[ends + others])
    taken = [Bbox([dot - radius, dot + radius]) for dot in dots]
    for at, name in zip(ends + others, drawable(names[at] for at in ends + others), strict=True):
        if name is None:
            continue
        text = axes.annotate(
            name,
            tuple(stops[at]),
            xytext=(0, 0),
            textcoords="offset points",
            fontsize=9 if len(stops) <= _NAMED_STOPS / 4 else 7.5,
            fontweight="bold" if at in ends else "normal",
            color=None if at < visited else _SKIPPED_COLOUR,
            path_effects=[patheffects.withStroke(linewidth=2.5, foreground="white")],
            parse_math=False,
            usetex=False,
            zorder=5,
        )
        reach = 8 if at in ends else 4.5
        boxes = {side: _put_beside(text, side, reach) for side in _SIDES}
        free = [
            side
            for side, box in boxes.items()
            if axes.bbox.contains(*box.min)
            and axes.bbox.contains(*box.max)
            and not box.count_overlaps(taken)
        ]
        if not free and at not in ends:
            text.remove()
            continue
        clear = (
            side
            for side in free
            if not any(line.intersects_bbox(boxes[side], filled=False) for line in lines)
        )
        side = next(clear, (free or _SIDES)[0])
        taken.append(_put_beside(text, side, reach).padded(radius / 2))


def _put_beside(text: Annotation, side: tuple[int, int], reach: float) -> Bbox:
    across, up = side
    reach /= math.hypot(across, up)
    text.set_position((across * reach, up * reach))
    text.set_horizontalalignment(("right", "center", "left")[across + 1])
    text.set_verticalalignment(("top", "center", "bottom")[up + 1])
    return text.get_window_extent()
