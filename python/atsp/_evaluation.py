"""What `evaluate` returns. May use `_solution` and what that may."""

from __future__ import annotations

import math
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

from atsp._model.parts import Parts
from atsp._model.time.timetable import Break, Visit
from atsp._model.versions import check_version
from atsp._results.json import evaluation_fields
from atsp._solution import Solution

_PICKLE_VERSION = 1


@dataclass(frozen=True)
class Violation:
    """A rule that a tour breaks. As a string, it is a sentence that says so.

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
    """

    __module__ = "atsp"

    stop: Hashable | None
    rule: str
    amount: float
    _sentence: str = field(default="", repr=False, compare=False)

    def __str__(self) -> str:
        return self._sentence


@dataclass(frozen=True)
class Evaluation:
    """What a given tour comes to. All attributes but `violations` are as on a `Solution`.

    Attributes
    ----------
    cost : int or float
        It is infinite if the tour needs an arc that is missing. There are then no parts, no
        schedule and no loads.
    violations : list of Violation
        Empty if the tour keeps every rule.
    tour, labels, skipped, parts, schedule, breaks, loads
        The schedule is the best one. If the tour cannot be on time, it is one that misses little.
    """

    __module__ = "atsp"

    cost: float
    violations: list[Violation]
    _route: Solution = field(repr=False)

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
        return evaluation_fields(self)

    def __getstate__(self) -> dict[str, Any]:
        return {"version": _PICKLE_VERSION, **vars(self)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_version("Evaluation", state.pop("version"), _PICKLE_VERSION)
        vars(self).update(state)
