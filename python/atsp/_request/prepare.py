"""The caller's arguments, checked."""

from __future__ import annotations

import math
import time
from collections.abc import Hashable, Iterable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import Any, NamedTuple

import numpy as np

from atsp._inputs.costs import Costs, as_costs, as_source, posing_of
from atsp._inputs.labels import put_labels_in
from atsp._model.errors import InfeasibleError
from atsp._model.messages import Duration, RuleKeyword, ShortShift, message_of, nodes_in, reword
from atsp._model.notices import give_notice
from atsp._model.routes import is_closed
from atsp._options import Settings
from atsp._options.checks import node_index, non_negative, seconds, text, thread_count
from atsp._options.stops import Stops
from atsp._request.formulation import Formulation, formulate
from atsp._request.inherited import Inherited, unless_unapplied
from atsp._request.initial_tour import known_nodes
from atsp._rules.demands import merged
from atsp._rules.jobs import jobs_at
from atsp._rules.rules import Rules
from atsp._rules.shift import restated_duration, restated_shift
from atsp._rules.vehicle import Vehicle, check_vehicle
from atsp._streets.search import Report
from atsp._support.arguments import flag, whole_number


class Request(NamedTuple):
    """One problem, checked and ready to solve. The bare problem has no formulation."""

    costs: Costs
    settings: Settings
    formulation: Formulation | None
    # The rules that the input asks for, and that are not applied.
    unapplied: tuple[str, ...] = ()

    def explained(self, error: Exception) -> Exception:
        """An error of the native module in the caller's terms."""
        if isinstance(error, InfeasibleError):
            self._put_causes_in(error)
        self._put_terms_in(error)
        return unless_unapplied(error, self.unapplied)

    @contextmanager
    def explaining(self) -> Iterator[None]:
        try:
            yield
        except ValueError as error:
            raise self.explained(error) from None

    def worded(self, message: str) -> str:
        """The same for any other of its messages."""
        self._put_terms_in(holder := ValueError(message))
        return str(message_of(holder))

    @property
    def stops(self) -> Stops:
        if self.formulation is None:
            return Stops(self.costs.size, self.costs.labels, None, ())
        return self.formulation.stops

    def _put_causes_in(self, error: InfeasibleError) -> None:
        parts = message_of(error).parts
        error.stops = list(self.stops.names(nodes_in(parts)))
        if self.formulation is not None:
            named = dict.fromkeys(part.name for part in parts if isinstance(part, RuleKeyword))
            error.rules = list(filter(self.formulation.demands.has, named))

    def _put_terms_in(self, error: Exception) -> None:
        if self.formulation is None:
            return put_labels_in(error, self.costs.labels)
        if timing := self.formulation.timing:
            start = self.settings.first_stop
            reword(error, ShortShift, lambda verdict: restated_shift(verdict, timing, start))
            reword(error, Duration, lambda duration: restated_duration(duration, timing))
        put_labels_in(error, self.formulation.stops.labels, self.formulation.stops.chosen)


def prepare(
    costs: Any,
    report: Report | None = None,
    /,
    start: Hashable | None = None,
    end: Hashable | None = None,
    path: bool = False,
    maximize: bool = False,
    rules: Rules | None = None,
    vehicle: Vehicle | None = None,
    stops: Iterable[Hashable] | None = None,
    revisit: bool = False,
    weight: Any = "weight",
    time_limit: float | timedelta | None = None,
    gap: float = 0.0,
    initial_tour: Iterable[Hashable] | None = None,
    method: str = "auto",
    threads: int | None = None,
    seed: int = 0,
    objective: str | None = None,
    best_effort: bool = False,
) -> Request:
    """Takes the arguments of `solve_atsp`. The time that this takes comes off the time limit.

    ``report`` may stop the search for the ways between the stops.
    """
    called = time.perf_counter()
    # A call of `flag` is a hundredth of a small solve.
    maximize = maximize is not False and flag("maximize", maximize)
    revisit = revisit is not False and flag("revisit", revisit)
    if type(costs) is not np.ndarray and (posing := posing_of(costs)):
        path = flag("path", path) or posing.get("path", False)
        maximize = maximize or posing.get("maximize", False)
        revisit = revisit or posing.get("revisit", False)
        best_effort = flag("best_effort", best_effort) or posing.get("best_effort", False)
        stops = posing.get("stops") if stops is None else stops
    no_arc = -math.inf if maximize else math.inf
    if revisit and maximize:
        raise ValueError("revisit cannot go with maximize: a walk could go round without end")
    is_whole = (
        stops is None and not revisit and (rules is None or getattr(rules, "at", None) is None)
    )
    if vehicle is not None:
        check_vehicle(vehicle)
        start, end, path = vehicles_ends(vehicle, start, end, path)
    source = (as_costs if is_whole else as_source)(costs, no_arc, weight)
    size, labels = source.size, source.labels
    instance = source.instance
    if instance is not None and instance.vehicle is not None and rules is None:
        check_vehicle(instance.vehicle)
        own_start, own_end, own_path = vehicles_ends(instance.vehicle, None, None, False)
        start, end, path = (
            own_start if start is None else start,
            own_end if end is None else end,
            path or own_path,
        )
    first = None if start is None else node_index("start", start, size, labels)
    last = None if end is None else node_index("end", end, size, labels)
    inherited = sites = None
    if rules is not None or instance is not None:
        inherited = Inherited.of(source, rules)
        first, last = inherited.ends(first, last)
        if inherited.rules is not None and inherited.rules.at is not None:
            first = 0 if first is None and size and is_closed(first, last, path) else first
            labels, sites, ends = jobs_at(inherited.rules.at, size, labels, (first, last))
            size, first, last = len(sites), ends[first], ends[last]
    if time_limit is not None:
        time_limit = time_left(seconds("time_limit", time_limit), called)
    tour, unknown = (None, ()) if initial_tour is None else known_nodes(initial_tour, size, labels)
    settings = Settings(
        first,
        last,
        path is not False and flag("path", path),
        maximize,
        time_limit,
        non_negative("gap", gap, "a fraction such as 0.01"),
        text("method", method),
        tour,
        whole_number("seed", seed, 0),
        thread_count(threads),
    )
    is_plain = inherited is None and vehicle is None and objective is None and best_effort is False
    if is_plain and is_whole and tour is None and isinstance(source, Costs):
        return Request(source, settings, None, ())
    inherited = inherited or Inherited(source, None, True, None)
    vehicle = merged(None if inherited.owner is None else inherited.owner.vehicle, vehicle)
    demands = inherited.demands(vehicle, objective, best_effort)
    unapplied = inherited.unapplied(settings.is_closed)
    if instance is not None and instance._is_for_fleet_alone:
        give_notice("the vehicles are not applied to one tour; solve_fleet plans for them")
        unapplied = (*unapplied, "vehicles")
    chosen = Stops(size, labels, stops, (first, last), sites)
    try:
        formulated = formulate(source, chosen, settings, demands, revisit, unknown, report)
    except InfeasibleError as error:
        raise unless_unapplied(error, unapplied) from None
    return Request(*formulated, unapplied)


def time_left(limit: float, since: float) -> float:
    return max(0.0, limit - (time.perf_counter() - since))


def vehicles_ends(
    vehicle: Vehicle, start: Hashable | None, end: Hashable | None, path: bool
) -> tuple[Hashable | None, Hashable | None, bool]:
    """The call's own are the defaults."""
    return (
        start if vehicle.start is None else vehicle.start,
        end if vehicle.end is None else vehicle.end,
        path if vehicle.path is None else vehicle.path,
    )
