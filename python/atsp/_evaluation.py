"""What `evaluate` returns. May use `_plan` and what that may."""

from __future__ import annotations

import math
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

from atsp._model.parts import Parts
from atsp._model.time.timetable import Break, Visit
from atsp._model.versions import check_version
from atsp._plan import Route
from atsp._results.json import evaluation_fields
from atsp._results.plan_json import plan_evaluation_fields
from atsp._solution import Solution

# Format 2 added the routes of a plan. Each evaluation takes the first that holds it.
_PICKLE_VERSION = 2


@dataclass(frozen=True)
class Violation:
    """A rule that a tour or a plan breaks. As a string, it is a sentence that says so.

    Attributes
    ----------
    stop
        Where it does, by label if the input had labels. None if the rule is about the whole route.
    rule
        The keyword that it breaks, such as ``"windows"`` or ``"capacity"``. It is ``"required"``
        for a stop that is left out, and ``"costs"`` for an arc that is missing.
    amount
        By how much: in the unit of the travel times, of the load or of the costs, or in stops.
        It is 1 where there is no such measure.
    route
        In a plan, the place among the evaluation's ``routes`` of the one that breaks it. None if
        the rule is about them all.
    """

    __module__ = "atsp"

    stop: Hashable | None
    rule: str
    amount: float
    _sentence: str = field(default="", repr=False, compare=False)
    route: int | None = field(default=None, repr=False, kw_only=True)

    def __str__(self) -> str:
        return self._sentence


@dataclass(frozen=True)
class Evaluation:
    """What a given tour or plan comes to, with attributes as on a `Solution` or a `Plan`.

    Attributes
    ----------
    cost : int or float
        It is infinite if the tour needs an arc that is missing. There are then no parts, no
        schedule and no loads.
    violations : list of Violation
        Empty if the tour keeps every rule.
    tour, labels, skipped, parts, schedule, breaks, loads
        The schedule is the best one. If the tour cannot be on time, it is one that misses little.
        Of a plan, the tour, the labels and the loads run through the routes in turn, and only the
        routes have schedules and breaks.
    routes : list of Route or None
        Of a plan, each route that serves a stop, in the order in which they were given.
    """

    __module__ = "atsp"

    cost: float
    violations: list[Violation]
    _route: Solution = field(repr=False)
    _routes: tuple[Route, ...] | None = field(default=None, repr=False)

    @property
    def routes(self) -> list[Route] | None:
        return None if self._routes is None else list(self._routes)

    @property
    def tour(self) -> list[int]:
        return self._route.tour

    @property
    def labels(self) -> list[Hashable] | None:
        return self._route.labels

    @property
    def skipped(self) -> list[Hashable]:
        return self._route.skipped

    @property
    def parts(self) -> Parts | None:
        return self._route.parts if math.isfinite(self.cost) else None

    @property
    def schedule(self) -> list[Visit] | None:
        return self._route.schedule

    @property
    def breaks(self) -> list[Break]:
        return self._route.breaks

    @property
    def loads(self) -> list[Any] | None:
        return self._route.loads

    def to_dict(self) -> dict[str, Any]:
        """Strict JSON values, as ``atsp evaluate --json`` prints them."""
        if self._routes is not None:
            return plan_evaluation_fields(self, self._routes)
        return evaluation_fields(self)

    def __getstate__(self) -> dict[str, Any]:
        return {"version": 1 if self._routes is None else _PICKLE_VERSION, **vars(self)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_version("Evaluation", state.pop("version"), _PICKLE_VERSION)
        vars(self).update(state)
