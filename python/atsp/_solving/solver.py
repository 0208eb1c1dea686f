"""`Solver`."""

from __future__ import annotations

import math
import time
from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Iterator
from datetime import timedelta
from typing import TYPE_CHECKING, Any, Generic, NoReturn, TypeVar, overload

from atsp._inputs.arcs import Arcs
from atsp._inputs.costs import Costs, as_source, copy_of, posing_of
from atsp._model.choices import FleetMethod, Method, Objective
from atsp._model.errors import Interrupted
from atsp._model.instance import Instance
from atsp._model.results import Progress
from atsp._native import Solver as NativeSolver
from atsp._options import Settings
from atsp._options.stops import Stops
from atsp._plan import Plan
from atsp._request.answer import solution_of
from atsp._request.prepare import Request, prepare
from atsp._request.problem import problem_of
from atsp._request.steering import steering_for
from atsp._rules.rules import Rules
from atsp._rules.vehicle import Vehicle
from atsp._solution import Solution
from atsp._solving.ending import Ending, Write, log_writer, on_executor, result_of
from atsp._solving.keywords import (
    Event,
    GivenPlan,
    PosingKeywords,
    UpdateKeywords,
    Vehicles,
    check_keywords,
)
from atsp._solving.progress import Reporter
from atsp._streets.search import Report
from atsp._support.arguments import flag, whole_number

if TYPE_CHECKING:
    import typing_extensions
    from typing_extensions import Unpack

    from atsp._fleet.formulation import FleetRequest

    _Result = typing_extensions.TypeVar("_Result", bound=Solution | Plan, default=Solution)
else:
    _Result = TypeVar("_Result")


class Solver(Generic[_Result]):
    """A problem that is solved more than once: for longer, after a change, or for its next best.

    It keeps a copy of the costs, and what its searches have learnt. It takes one call at a time.

    Parameters
    ----------
    costs
        As for `solve_atsp`.
    start, end, path, maximize, rules, vehicle, objective, best_effort, stops, revisit, weight
        They pose the problem, as for `solve_atsp`. No search begins yet, but with ``revisit`` the
        ways between the stops are found.
    vehicles
        With these it poses a fleet, as for `solve_fleet`, and `solve` gives a `Plan`.

    Examples
    --------
    >>> solver = Solver([[0, 1, 4], [4, 0, 1], [1, 4, 0]])
    >>> solver.solve().tour
    [0, 1, 2]
    >>> solver.update([[0, 20, 4], [4, 0, 1], [1, 4, 0]])
    >>> [solution.cost for solution in solver.best(5)]
    [12, 22]
    """

    __module__ = "atsp"

    @overload
    def __init__(
        self: Solver[Solution],
        costs: Any,
        *,
        vehicles: None = None,
        **posing: Unpack[PosingKeywords],
    ) -> None: ...
    @overload
    def __init__(
        self: Solver[Plan], costs: Any, *, vehicles: Vehicles, **posing: Unpack[PosingKeywords]
    ) -> None: ...
    def __init__(
        self,
        costs: Any,
        *,
        start: Hashable | None = None,
        end: Hashable | None = None,
        path: bool = False,
        maximize: bool = False,
        rules: Rules | None = None,
        vehicle: Vehicle | None = None,
        vehicles: Vehicles | None = None,
        objective: Objective | None = None,
        best_effort: bool = False,
        stops: Iterable[Hashable] | None = None,
        revisit: bool = False,
        weight: Hashable | Callable[[Any, Any, Any], Any] = "weight",
    ) -> None:
        self._keywords = _lasting(
            UpdateKeywords(
                start=start,
                end=end,
                path=path,
                maximize=maximize,
                rules=rules,
                vehicle=vehicle,
                vehicles=vehicles,
                objective=objective,
                best_effort=best_effort,
                stops=stops,
                revisit=revisit,
                weight=weight,
            )
        )
        self._source = _copied(costs, self._keywords)
        self._request, self._fleet = _posed(self._source, self._keywords)
        with self._request.explaining():
            self._native = NativeSolver(problem_of(self._request))

    def update(self, costs: Any = None, **changes: Unpack[UpdateKeywords]) -> None:
        """Change the problem, and keep all that the change cannot have made false.

        Parameters
        ----------
        costs
            Any matrix, of any size. Its stops are matched with the earlier ones by label, or else
            by position. By default the costs stay.
        **changes
            Any keywords of `Solver`. Those that are not given keep their values, so
            ``rules=None`` is the way to lift the rules. After an error, nothing has changed.
        """
        check_keywords("update", changes, UpdateKeywords)
        keywords = self._keywords | _lasting(changes)
        for name in ("maximize", "weight") if costs is None else ():
            if keywords.get(name) != self._keywords.get(name):
                raise ValueError(f"{name} decides how the costs are read, so give them again")
        if (keywords["vehicles"] is None) != (self._fleet is None):
            raise ValueError("a Solver cannot change between a tour and a fleet; make a new one")
        source = self._source if costs is None else _copied(costs, keywords)
        request, fleet = _posed(source, keywords)
        with request.explaining():
            self._native.update(problem_of(request), _former(self._request.stops, request.stops))
        self._keywords, self._source, self._request, self._fleet = keywords, source, request, fleet

    def solve(
        self,
        *,
        time_limit: float | timedelta | None = None,
        gap: float = 0.0,
        initial_tour: Iterable[Hashable] | None = None,
        initial_plan: GivenPlan | None = None,
        method: Method | FleetMethod = "auto",
        threads: int | None = None,
        seed: int = 0,
        progress: bool | Callable[[Progress], object] | None = None,
        cancel: Event | None = None,
        log: bool = False,
        executor: Any = None,
    ) -> _Result:
        """Find the best tour or plan, and prove it. Called again, it goes on where it stopped.

        The result is never worse than an earlier one for the same problem. A search that was
        stopped goes on unless the `method`, the `seed` or the `threads` differ, the `gap` is
        smaller, the `log` is new, or there is an `initial_tour` or an `executor`. Then a new
        search begins, from the best tour, bound and cuts.

        Parameters
        ----------
        time_limit, gap, initial_tour, method, threads, seed, progress, cancel, log, executor
            They steer this search, as for `solve_atsp`. It returns and raises what that does.
        initial_plan
            For a fleet, it takes the place of `initial_tour`, as for `solve_fleet`.
        """
        called = time.perf_counter()
        if self._fleet is not None and initial_tour is not None:
            raise ValueError("a fleet takes initial_plan, not initial_tour")
        if self._fleet is None and initial_plan is not None:
            raise ValueError("initial_plan is for a fleet; a tour takes initial_tour")
        settings = steering_for(
            self._request, called, time_limit, gap, initial_tour, method, threads, seed
        )
        if self._fleet is not None:
            from atsp._fleet.routes import starting_from

            settings = starting_from(initial_plan, self._fleet, settings)
        write = None if log is False else log_writer(log)
        reporter = Reporter(progress, cancel, write is not None)
        with reporter as report:
            reporter.begin_search(settings.time_limit)

            def run(settings: Settings, dispatcher: Any) -> Ending[_Result]:
                found, raised = self._search(settings, None, report, dispatcher, write)
                return next(iter(found), None), raised

            return result_of(
                run(settings, None) if executor is None else on_executor(executor, settings, run)
            )

    def best(
        self,
        k: int,
        *,
        time_limit: float | timedelta | None = None,
        threads: int | None = None,
        seed: int = 0,
        progress: bool | Callable[[Progress], object] | None = None,
        cancel: Event | None = None,
        log: bool = False,
    ) -> list[Solution]:
        """The `k` best tours in their order, each proved to be next. If fewer exist, all of them.

        Tours differ as sequences from the start. The reverse of a tour that costs the same on
        every leg is not another tour. A fleet is refused.

        Parameters
        ----------
        k
            How many.
        time_limit, threads, seed, progress, cancel, log
            As for `solve_atsp`, and for the whole list. If the search is stopped, the list ends
            with the tour that was being proved, whose status says so. Another call goes on from
            there.

        Raises
        ------
        InfeasibleError
            If no tour exists.
        NoTourFoundError
            If the search was stopped before it had any tour for the next place.
        Interrupted
            On Ctrl-C. Its ``solutions`` is the list so far.
        """
        called, count = time.perf_counter(), whole_number("k", k, 0)
        settings = steering_for(self._request, called, time_limit, 0.0, None, "auto", threads, seed)
        write = None if log is False else log_writer(log)
        reporter = Reporter(progress, cancel, write is not None)
        with reporter as report:
            reporter.begin_search(settings.time_limit)
            found, raised = self._search(settings, count, report, None, write)
        if isinstance(raised, KeyboardInterrupt):
            raise Interrupted(next(iter(found), None), [*found]) from None
        if raised is not None:
            raise raised
        return found

    def _search(
        self,
        settings: Settings,
        count: int | None,
        report: Report | None,
        dispatcher: Any,
        write: Write | None,
    ) -> tuple[list[Any], BaseException | None]:
        request, fleet = self._request, self._fleet
        with (fleet or request).explaining():
            outcomes = self._native.solve(settings, count, report, dispatcher, write)
        if fleet is None:
            return [solution_of(request, answer) for answer in outcomes.answers], outcomes.raised
        from atsp._fleet.answer import plan_of

        return [plan_of(fleet, answer) for answer in outcomes.answers], outcomes.raised

    def __repr__(self) -> str:
        return f"Solver({len(self._request.stops)} stops)"

    def __reduce__(self) -> NoReturn:
        raise TypeError(
            "a Solver holds a running search, so it cannot be pickled or copied; keep its problem "
            "and its tour, and give that to a new one as initial_tour"
        )


def _lasting(keywords: UpdateKeywords) -> dict[str, Any]:
    """They are read again at each change."""
    lasting: dict[str, Any] = dict(keywords)
    for name in ("stops", "vehicles"):
        if isinstance(given := lasting.get(name), (Iterator, list, set)):
            lasting[name] = frozenset(given) if isinstance(given, set) else list(given)
    return lasting


def _copied(costs: Any, keywords: dict[str, Any]) -> Costs | Arcs:
    if keywords["vehicles"] is not None and isinstance(costs, Instance):
        costs = costs._for_fleet()
    maximize = flag("maximize", keywords["maximize"]) or "maximize" in (posing_of(costs) or ())
    return copy_of(as_source(costs, -math.inf if maximize else math.inf, keywords["weight"]))


def _posed(source: Costs | Arcs, keywords: dict[str, Any]) -> tuple[Request, FleetRequest | None]:
    posing = {name: keywords[name] for name in keywords if name not in ("weight", "vehicles")}
    if keywords["vehicles"] is None:
        return prepare(source, **posing), None
    # Fleets are imported late, so that `import atsp` does not pay for them.
    from atsp._fleet.formulation import speaking_of_plans
    from atsp._fleet.prepare import prepare_fleet

    with speaking_of_plans():
        fleet = prepare_fleet(source, vehicles=keywords["vehicles"], **posing)
    return fleet.whole, fleet


def _former(old: Stops, new: Stops) -> list[int | None]:
    """The place that each stop had. Those that share a label are matched in their order."""
    has_labels = old.labels is not None and new.labels is not None
    names = Stops.names if has_labels else Stops.indices
    places: dict[Hashable, deque[int]] = defaultdict(deque)
    for place, name in enumerate(names(old, range(len(old)))):
        places[name].append(place)
    return [
        places[name].popleft() if places[name] else None for name in names(new, range(len(new)))
    ]
