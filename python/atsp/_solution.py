"""What a solve returns. May use `_plots`, `_results` and `_model`."""

from __future__ import annotations

import math
import reprlib
from collections.abc import Callable, Hashable, Iterator
from copy import copy
from dataclasses import dataclass, field
from functools import cached_property
from operator import attrgetter
from typing import TYPE_CHECKING, Any

import numpy as np

from atsp._model.native import stats_of
from atsp._model.parts import Parts
from atsp._model.results import Loads, Origin, PlotData, Progress, Stats, Status, TourDetails
from atsp._model.time.timetable import Break, Timetable, Visit
from atsp._model.versions import check_version
from atsp._native import PendingStats
from atsp._plots import plot
from atsp._results.json import solution_fields

if TYPE_CHECKING:
    from matplotlib.figure import Figure


_STOPS_IN_REPR = 8
# Format 2 added the details, 3 the timetable, and 4 the working day and the reasons. Each solution
# takes the first that holds it.
_PICKLE_VERSION = 4
_NO_ORIGIN = Origin()
_NO_REASON = "the solution was saved without its reasons"
_STATS_IN_PICKLE = attrgetter("engine", "nodes", "augmentations", "pivots", "seconds")
_POINT_IN_PICKLE = attrgetter("cost", "bound", "gap", "nodes", "seconds")


@dataclass(frozen=True, repr=False)
class Solution:
    """A tour, and what is proved about it. Unpacks as ``tour, cost``.

    Attributes
    ----------
    tour : list of int
        The index of each stop that is visited, in order. The start is not repeated.
    labels : list or None
        The same order by label, if the input had labels.
    skipped : list
        The stops that were left out, by label if the input had labels: optional and grouped ones,
        and with ``best_effort`` required ones too.
    why : dict
        For each of those, a sentence that says why. It is worked out when it is first asked for.
    walk : list or None
        With ``revisit``, every node that is passed, by label if the input had labels. A closed
        walk ends at its start.
    schedule : list of Visit or None
        Whenever time matters, each visit's ``stop``, ``arrive``, ``begin`` and ``leave``: as early
        as the best departure allows, and in the form that the times had.
    breaks : list of Break
        The breaks that are taken between the departure and the end.
    loads : list or None
        The load on leaving each stop of `tour`, in the form that the amounts had.
    cost : int or float
        The objective's value, by default the sum of the caller's own entries and penalties. It is
        an int if all that it is made of are integers.
    parts : Parts
        What that is made of.
    bound : int or float
        No tour is better than this.
    gap : float
        ``abs(cost - bound) / abs(cost)``.
    status : Status
        ``"optimal"`` only when that is proved.
    stats : Stats
        What the search did.
    """

    __module__ = "atsp"

    _tour: tuple[int, ...]
    _labels: tuple[Hashable, ...] | None
    cost: float
    bound: float
    gap: float
    status: Status
    _stats: Stats | PendingStats = field(compare=False)
    _is_closed: bool = True
    _plot_data: PlotData = field(default_factory=PlotData, compare=False)
    _details: TourDetails | None = None
    _timetable: Timetable | None = None
    _loads: Loads | None = field(default=None, hash=False)
    _parts: Parts | None = field(default=None, compare=False)
    _reasons: Callable[[], dict[Hashable, str]] | None = field(default=None, compare=False)
    # Only without `_details`, which has its own.
    _legs: tuple[float, ...] | None = field(default=None, compare=False)
    _origin: Origin = field(default=_NO_ORIGIN, compare=False)

    @classmethod
    def _of(cls, fields: dict[str, Any]) -> Solution:
        """A frozen class's own `__init__` would take a tenth of a small solve's time."""
        solution = object.__new__(cls)
        object.__setattr__(solution, "__dict__", fields)
        return solution

    @property
    def tour(self) -> list[int]:
        return list(self._tour)

    @property
    def labels(self) -> list[Hashable] | None:
        return None if self._labels is None else list(self._labels)

    @property
    def skipped(self) -> list[Hashable]:
        details = self._details
        return [] if details is None else list(details.skipped_labels or details.skipped)

    @property
    def walk(self) -> list[Hashable] | None:
        details = self._details
        if details is None or details.walk is None:
            return None
        return list(details.walk_labels or details.walk)

    @property
    def schedule(self) -> list[Visit] | None:
        timetable = self._timetable
        return None if timetable is None else timetable.visits(self._labels or self._tour)

    @property
    def breaks(self) -> list[Break]:
        timetable = self._timetable
        return [] if timetable is None else timetable.breaks_along(self._labels or self._tour)

    @property
    def loads(self) -> list[Any] | None:
        return None if self._loads is None else list(map(copy, self._loads))

    @property
    def parts(self) -> Parts:
        return self._parts or self._implied_parts()

    def _implied_parts(self) -> Parts:
        """Right unless there are prices, or times that no schedule shows."""
        details, timetable, zero = self._details, self._timetable, type(self.cost)(0)
        travel, penalties = self.cost, zero
        if details is not None and details.skipped:
            add = sum if isinstance(self.cost, int) else math.fsum
            travel, penalties = add(details.legs), abs(add(details.penalties))
        return Parts(
            travel, timetable.duration() if timetable else travel, penalties, zero, zero, zero
        )

    @property
    def why(self) -> dict[Hashable, str]:
        return dict(self._why)

    @cached_property
    def _why(self) -> dict[Hashable, str]:
        return self._reasons() if self._reasons else dict.fromkeys(self.skipped, _NO_REASON)

    @cached_property
    def stats(self) -> Stats:
        return stats_of(self._stats)

    def to_dict(self) -> dict[str, Any]:
        """Strict JSON values, as the command's ``--json`` prints them.

        Times are numbers or text, a number that is not finite is None, and a label that JSON has
        no type for is its text.
        """
        return solution_fields(self)

    def plot(self) -> Figure:
        """Draw the tour, and beside it the cost and the bound over time. Needs matplotlib.

        The nodes are drawn at their coordinates if the input had any, and otherwise on a layout
        derived from the costs. The figure is made through pyplot, so ``plt.show()`` shows it.
        """
        return plot(self)

    def __iter__(self) -> Iterator[Any]:
        return iter((self.tour, self.cost))

    def __repr__(self) -> str:
        skipped = f", skipped={reprlib.repr(self.skipped)}" if self.skipped else ""
        return f"Solution({self._standing()}, {self._brief()}{skipped})"

    def _standing(self) -> str:
        proof = "" if self.status is Status.OPTIMAL else f", bound={self.bound}, gap={self.gap:.2%}"
        return f"cost={self.cost}, status={self.status!r}{proof}"

    def _brief(self) -> str:
        name, order = ("tour", self._tour) if self._labels is None else ("labels", self._labels)
        stops = ", ".join(map(reprlib.repr, order[:_STOPS_IN_REPR]))
        if len(order) > _STOPS_IN_REPR:
            stops += f", ... {len(order)} nodes"
        return f"{name}=[{stops}]"

    def __getstate__(self) -> dict[str, Any]:
        """Plain values, so that a pickle names no private class. The matrix stays behind."""
        coords, details, timetable = self._plot_data.coords, self._details, self._timetable
        history, day = self.stats.history, self._day()
        return {
            "version": 4 if day else 1 if details is None else 2 if timetable is None else 3,
            "tour": self._tour,
            "labels": self._labels,
            "cost": self.cost,
            "bound": self.bound,
            "gap": self.gap,
            "status": self.status.value,
            "stats": (*_STATS_IN_PICKLE(self.stats), tuple(map(_POINT_IN_PICKLE, history))),
            "is_closed": self._is_closed,
            "coords": None if coords is None else coords.tolist(),
            "is_geographic": self._plot_data.is_geographic,
            **({} if details is None else {"course": details._asdict()}),
            **({} if timetable is None else {"timetable": timetable.state()}),
            **day,
            # Only `to_dict` reads these two, so a release that lacks it loses nothing by them.
            "legs": self._legs,
            **({} if self._origin == _NO_ORIGIN else {"origin": self._origin._asdict()}),
        }

    def _day(self) -> dict[str, Any]:
        """What format 3 cannot hold, if there is any."""
        has_parts = self._parts is not None and self._parts != self._implied_parts()
        has_times = self._timetable is not None and not self._timetable.is_simple
        if not (has_parts or has_times or self._loads or self._reasons):
            return {}
        return {"parts": dict(self.parts), "loads": self._loads, "why": self._why}

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_version("Solution", state.get("version", 1), _PICKLE_VERSION)
        coords = None if state["coords"] is None else np.array(state["coords"]).reshape(-1, 2)
        engine, nodes, augmentations, pivots, seconds, points = state["stats"]
        history = tuple(Progress(*point) for point in points)
        vars(self).update(
            _tour=state["tour"],
            _labels=state["labels"],
            cost=state["cost"],
            bound=state["bound"],
            gap=state["gap"],
            status=Status(state["status"]),
            _stats=Stats(engine, nodes, augmentations, pivots, seconds, history),
            _is_closed=state["is_closed"],
            _plot_data=PlotData(coords, state["is_geographic"]),
            _details=TourDetails(**state["course"]) if "course" in state else None,
            _timetable=Timetable.from_state(state["timetable"]) if "timetable" in state else None,
            _legs=state.get("legs"),
            _origin=Origin(**state.get("origin", {})),
        )
        if "parts" in state:
            vars(self).update(
                _parts=Parts(**state["parts"]),
                _loads=state["loads"],
                _reasons=state["why"].copy if state["why"] else None,
            )
