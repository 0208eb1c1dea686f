"""The panel of the cost and the bound over time. Importing this imports matplotlib."""

from __future__ import annotations

import math

import numpy as np
from matplotlib.axes import Axes

from atsp._model.results import Stats

_COST_COLOUR, _BOUND_COLOUR = "#1f5fa8", "#c76b00"
# matplotlib overflows on an axis that is any longer.
_LARGEST_DRAWN = 1e300
# Time is logarithmic once the last event is this many times as late as the first.
_LOGARITHMIC_SPAN = 100


def draw_history(axes: Axes, stats: Stats) -> None:
    history = stats.history
    is_brief = stats.seconds < 1
    times = np.array([point.seconds for point in history]) * (1000 if is_brief else 1)
    costs = np.array([_drawable(point.cost) for point in history])
    bounds = np.array([_drawable(point.bound) for point in history])
    axes.fill_between(times, costs, bounds, step="post", color="0.5", alpha=0.12, linewidth=0)
    for values, name, colour, dot in [
        (costs, "best cost found", _COST_COLOUR, 8),
        (bounds, "proved bound", _BOUND_COLOUR, 4),
    ]:
        axes.step(
            times, values, "o-", where="post", color=colour, label=name, ms=dot, markevery=[-1]
        )
    if times[-1] > _LOGARITHMIC_SPAN * times[0] > 0:
        axes.set_xscale("log")
        axes.xaxis.set_major_formatter("{x:g}")
    else:
        axes.set_xlim(0, 1.05 * times[-1] or None)
    # The first tours and bounds can be so poor that they would flatten all the rest.
    values = np.concatenate([costs, bounds])
    reach = np.fmax(abs(costs[-1]) / 2, 3 * abs(costs[-1] - bounds[-1]))
    shown = values[abs(values - costs[-1]) <= reach]
    if len(shown) and np.ptp(shown) > 1e-9 * abs(costs[-1]):
        margin = 0.08 * np.ptp(shown)
        axes.set_ylim(shown.min() - margin, shown.max() + margin)
    axes.yaxis.set_major_formatter("{x:,.8g}")
    axes.set_xlabel("milliseconds" if is_brief else "seconds")
    axes.set_title("Cost and bound over time", loc="left", fontsize=10)
    axes.tick_params(labelsize=8)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(alpha=0.25)
    axes.legend(loc="upper left", bbox_to_anchor=(0, -0.1), ncols=2, frameon=False, fontsize=9)


def _drawable(value: float | None) -> float:
    return float(value) if value is not None and abs(value) < _LARGEST_DRAWN else math.nan
