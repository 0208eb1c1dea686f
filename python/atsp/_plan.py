"""What a solve for a fleet returns. May use `_solution` and what that may."""

from __future__ import annotations

import reprlib
from collections.abc import Hashable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from atsp._model.parts import Parts
from atsp._model.results import Stats, Status
from atsp._model.time.timetable import Break, Visit
from atsp._model.versions import check_version
from atsp._plots import plot_plan
from atsp._results.plan_json import plan_fields
from atsp._solution import Solution

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_PICKLE_VERSION = 1


@dataclass(frozen=True, repr=False)
class Route:
    """What one vehicle of a `Plan` does.

    Attributes
    ----------
    vehicle : int
        Its place among the ``vehicles``. Vehicles that are alike by their ``count`` share one.
    name
        Its name, if it has one.
    tour : list of int
        The index of each node in order, from its start. A start that it returns to is not repeated.
    cost : int or float
        The sum of its arcs' costs.
    duration : int or float
        The time from leaving to the end, in the unit of the travel times.
    labels, walk, schedule, breaks, loads
        As on a `Solution`.
    """

    __module__ = "atsp"

    vehicle: int
    name: Hashable | None
    _solution: Solution
    # Whether the last of its tour is its vehicle's end, and so no stop.
    _has_end: bool

    @property
    def tour(self) -> list[int]:
        return self._solution.tour

    @property
    def labels(self) -> list[Hashable] | None:
        return self._solution.labels

    @property
    def cost(self) -> float:
        return self._solution.cost

    @property
    def duration(self) -> float:
        return self._solution.parts.duration

    @property
    def walk(self) -> list[Hashable] | None:
        return self._solution.walk

    @property
    def schedule(self) -> list[Visit] | None:
        return self._solution.schedule

    @property
    def breaks(self) -> list[Break]:
        return self._solution.breaks

    @property
    def loads(self) -> list[Any] | None:
        return self._solution.loads

    def _stops(self) -> list[Hashable]:
        """As the caller names them, without its start and end."""
        names = self._solution._labels or self._solution._tour
        return list(names[1 : len(names) - self._has_end])

    def __repr__(self) -> str:
        name = "" if self.name is None else f", name={self.name!r}"
        return f"Route(vehicle={self.vehicle}{name}, cost={self.cost}, {self._solution._brief()})"

    def __getstate__(self) -> dict[str, Any]:
        return {"version": _PICKLE_VERSION, **vars(self)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_version("Route", state.pop("version"), _PICKLE_VERSION)
        vars(self).update(state)


@dataclass(frozen=True, repr=False)
class Plan:
    """A route for each vehicle that goes, and what is proved about them.

    Attributes
    ----------
    routes : list of Route
        In the order of their vehicles. A vehicle that serves no stop has none.
    cost : int or float
        The objective's value.
    parts : Parts
        What that is made of, summed over the routes.
    bound : int or float
        No plan is better than this.
    gap, status, stats, skipped, why
        As on a `Solution`.
    """

    __module__ = "atsp"

    _routes: tuple[Route, ...]
    # Its tour runs through the routes in turn. It has no timetable.
    _whole: Solution

    @property
    def routes(self) -> list[Route]:
        return list(self._routes)

    @property
    def cost(self) -> float:
        return self._whole.cost

    @property
    def parts(self) -> Parts:
        return self._whole.parts

    @property
    def bound(self) -> float:
        return self._whole.bound

    @property
    def gap(self) -> float:
        return self._whole.gap

    @property
    def status(self) -> Status:
        return self._whole.status

    @property
    def stats(self) -> Stats:
        return self._whole.stats

    @property
    def skipped(self) -> list[Hashable]:
        return self._whole.skipped

    @property
    def why(self) -> dict[Hashable, str]:
        return self._whole.why

    def to_dict(self) -> dict[str, Any]:
        """Strict JSON values, as the command's ``--json`` prints them.

        They have every key that a tour's would, running through the routes in turn, and ``routes``.
        """
        return plan_fields(self)

    def plot(self) -> Figure:
        """Draw each route in a colour of its own, as `Solution.plot` does a tour."""
        return plot_plan(self)

    def __repr__(self) -> str:
        count = len(self._routes)
        routes = f"{count} route{'s' * (count != 1)}"
        skipped = f", skipped={reprlib.repr(self.skipped)}" if self.skipped else ""
        return f"Plan({self._whole._standing()}, {routes}{skipped})"

    def __getstate__(self) -> dict[str, Any]:
        return {"version": _PICKLE_VERSION, **vars(self)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_version("Plan", state.pop("version"), _PICKLE_VERSION)
        vars(self).update(state)
