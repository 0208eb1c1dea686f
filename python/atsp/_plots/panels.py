"""Where the panels of a figure lie, and its headline. Importing this imports matplotlib."""

from __future__ import annotations

from typing import TYPE_CHECKING

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from atsp._model.results import Status
from atsp._model.wording import REASONS, percentage
from atsp._plots.history import draw_history
from atsp._plots.time_axes import panel_inches

if TYPE_CHECKING:
    from atsp._plan import Plan
    from atsp._solution import Solution

_INCHES = (12.0, 6.4)
# Fixed, since which labels fit is decided before anything is drawn.
_MAP_BOX = (0.075, 0.14, 0.54, 0.73)
_SIDE_BOX = (0.705, 0.14, 0.275, 0.73)
# In inches: above the timetable for its title, and below it for its axis and legend.
_TIMETABLE_HEAD, _TIMETABLE_FOOT = 0.55, 0.85
_HEADLINE_TOP = 0.98
# Of the height of the side's box, for the history and for a panel below it.
_SHARE_OF_EACH = 0.4


class Panels:
    """A map, the history at its side, and below them a timetable if that has any rows."""

    def __init__(self, figure: Figure, timetable_rows: int) -> None:
        self._figure = figure
        self._timetable = panel_inches(timetable_rows) if timetable_rows else 0
        below = self._timetable and _TIMETABLE_HEAD + self._timetable + _TIMETABLE_FOOT
        self._inches = _INCHES[1] + below
        # The share of the height that the timetable takes from the other panels.
        self._share = below / self._inches
        figure.set_size_inches(_INCHES[0], self._inches)
        figure.set_layout_engine("none")

    def headline(self, subject: str, result: Solution | Plan) -> None:
        amount = f"{result.cost:,}" if isinstance(result.cost, int) else f"{result.cost:,.10g}"
        verdict = "proved optimal"
        if result.status is not Status.OPTIMAL:
            verdict = f"gap {percentage(result.gap)}, {REASONS[result.status]}"
        if skipped := result.skipped:
            subject += f", {len(skipped):,} skipped"
        text, top = f"{subject}: cost {amount}, {verdict}", self._raised(_HEADLINE_TOP)
        self._figure.suptitle(text, x=_MAP_BOX[0], y=top, ha="left", fontsize=14, usetex=False)

    def map(self) -> Axes:
        return self._upper(*_MAP_BOX)

    def below_history(self) -> Axes:
        left, bottom, width, height = _SIDE_BOX
        return self._upper(left, bottom, width, height * _SHARE_OF_EACH)

    def draw_history(self, result: Solution | Plan, has_panel_below: bool) -> None:
        left, bottom, width, height = _SIDE_BOX
        own = height * _SHARE_OF_EACH if has_panel_below else height
        draw_history(axes := self._upper(left, bottom + height - own, width, own), result.stats)
        if has_panel_below:
            axes.legend(loc="best", frameon=False, fontsize=9)

    def timetable(self) -> Axes:
        left, right = _MAP_BOX[0], _SIDE_BOX[0] + _SIDE_BOX[2]
        bottom, height = _TIMETABLE_FOOT / self._inches, self._timetable / self._inches
        return self._figure.add_axes((left, bottom, right - left, height))

    def _raised(self, level: float) -> float:
        return self._share + (1 - self._share) * level

    def _upper(self, left: float, bottom: float, width: float, height: float) -> Axes:
        box = (left, self._raised(bottom), width, (1 - self._share) * height)
        return self._figure.add_axes(box)
