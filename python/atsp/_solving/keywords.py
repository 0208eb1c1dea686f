"""The keywords of a solve, for the functions that take them as ``**options``."""

from __future__ import annotations

import os
from collections.abc import Callable, Hashable, Iterable
from datetime import timedelta
from typing import Any, Protocol, TypedDict

from atsp._model.choices import FleetMethod, Method, Objective
from atsp._model.results import Progress
from atsp._plan import Plan, Route
from atsp._rules.rules import Rules
from atsp._rules.vehicle import Vehicle

Weight = Hashable | Callable[[Any, Any, Any], Any]
Vehicles = Vehicle | Iterable[Vehicle] | int
GivenPlan = Plan | Iterable[Route | tuple[int, Iterable[Hashable]]]
ProgressOption = bool | Callable[[Progress], object] | None


class Event(Protocol):
    """Such as `threading.Event`."""

    def is_set(self) -> bool: ...


class _Stops(TypedDict, total=False):
    start: Hashable | None
    end: Hashable | None
    path: bool
    maximize: bool
    rules: Rules | None
    objective: Objective | None
    best_effort: bool
    stops: Iterable[Hashable] | None
    revisit: bool


class _Route(_Stops, total=False):
    vehicle: Vehicle | None


class _Limits(TypedDict, total=False):
    time_limit: float | timedelta | None
    gap: float
    seed: int


class _Search(_Limits, total=False):
    initial_tour: Iterable[Hashable] | None
    method: Method


class _Call(TypedDict, total=False):
    threads: int | None
    progress: ProgressOption
    cancel: Event | None
    log: bool
    executor: Any


class PosingKeywords(_Route, total=False):
    weight: Weight


class BatchKeywords(PosingKeywords, _Search, total=False):
    """Those that hold for each matrix on its own."""


class GraphKeywords(_Route, _Search, _Call, total=False):
    """All but the one that networkx passes by itself."""

    certificate: str | os.PathLike[str] | None


class SolveKeywords(GraphKeywords, total=False):
    weight: Weight


class UpdateKeywords(PosingKeywords, total=False):
    vehicles: Vehicles | None


class FleetKeywords(_Stops, _Limits, _Call, total=False):
    """All but ``vehicles``."""

    weight: Weight
    initial_plan: GivenPlan | None
    method: FleetMethod
    certificate: None


def check_keywords(function: str, given: Iterable[str], known: Any) -> None:
    if unknown := [name for name in given if name not in known.__optional_keys__]:
        raise TypeError(f"{function}() got an unexpected keyword argument {unknown[0]!r}")


def checked_event(cancel: Any) -> Event | None:
    if cancel is None or (callable(getattr(cancel, "is_set", None)) and type(cancel) is not type):
        event: Event | None = cancel
        return event
    raise TypeError(f"cancel must be a threading.Event, or None; got {cancel!r}")
