"""A solution as rows: each visit, each node that is passed, each break and each skipped stop."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from atsp._model.instance import Instance
from atsp._model.routes import visits_of
from atsp._results.facts import is_sum_of_legs, is_working_day, legs, reasons
from atsp._results.times import Moment, Times, breaks_of, lateness_of, other_windows_of, times_of
from atsp._rules.rules import Rules

if TYPE_CHECKING:
    from atsp._solution import Solution


class Entry(NamedTuple):
    kind: Literal["visit", "pass", "break", "skip"]
    node: int
    name: Hashable
    # Of a visit, from 1.
    order: int | None = None
    # The leg to a visit, or the penalty of a skip.
    cost: float | None = None
    total: float | Decimal | None = None
    # Of a visit, if there is a timetable.
    times: Times | None = None
    other_windows: Sequence[tuple[Moment, Moment]] = ()
    # Of a visit, if any is late or if there are loads.
    late: float | None = None
    load: Any = None


def visits(solution: Solution) -> list[int]:
    """With the return to the start, if there is one."""
    tour = solution.tour
    return visits_of(tour, solution._is_closed)


def reasons_shown(instance: Instance, solution: Solution) -> dict[Hashable, str]:
    """A table has none where a penalty or a group is all that leaves a stop out."""
    rules, details = instance.rules or Rules(), solution._details
    priced = zip(solution.skipped, details.penalties if details else (), strict=False)
    unpriced = {stop for stop, penalty in priced if not penalty}.difference(
        rules.optional, *rules.one_of
    )
    is_limited = instance.vehicle or rules.needs or is_working_day(solution)
    return reasons(solution) if is_limited or unpriced else {}


def loads_by_kind(entry: Entry) -> dict[str, float]:
    """A plain number's kind has no name."""
    if isinstance(entry.load, dict):
        return {str(kind): load for kind, load in entry.load.items()}
    return {} if entry.load is None else {"": entry.load}


def itinerary(instance: Instance, solution: Solution) -> Iterator[Entry]:
    """In the order of travel, and then the skipped stops.

    The totals are of the legs. If the cost is those and the penalties, the last total is the cost.
    """
    details, nodes = solution._details, visits(solution)
    names = [*(solution.labels or solution.tour)] * 2
    walk = iter(nodes if details is None or details.walk is None else details.walk)
    total: int | Decimal = 0
    costs, node = [None, *legs(solution)], -1
    times, loads, lateness = (
        iter(times_of(solution)),
        iter(solution.loads or ()),
        iter(lateness_of(solution)),
    )
    others, breaks = iter(other_windows_of(solution)), breaks_of(solution)
    for at, (stop, leg) in enumerate(zip(nodes, costs, strict=False)):
        # A cheapest way comes to its stop only once, and no way lies between two jobs at one node.
        while node != stop and (node := next(walk)) != stop:
            if details is not None and details.walk is not None:
                yield Entry(
                    "pass", node, node if instance.labels is None else instance.labels[node]
                )
        total += 0 if leg is None else _exact(leg)
        more = next(times, None), next(others, ()), next(lateness, None), next(loads, None)
        yield Entry("visit", stop, names[at], at + 1, leg, total, *more)
        for _, begin, end in (pause for pause in breaks if pause[0] == at):
            yield Entry("break", stop, "", times=Times(None, begin, end, None, None))
    if details is not None:
        has_total = is_sum_of_legs(solution)
        for stop, name, penalty in zip(
            details.skipped, solution.skipped, details.penalties, strict=True
        ):
            total += _exact(penalty)
            yield Entry("skip", stop, name, None, penalty, total if has_total else None)


def _exact(cost: float) -> int | Decimal:
    return cost if isinstance(cost, int) else Decimal(repr(cost))
