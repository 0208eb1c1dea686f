"""A result as rows: each visit, each node that is passed, each break and each skipped stop."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from atsp._model.instance import Instance
from atsp._model.routes import visits_of
from atsp._results.facts import is_sum_of_legs, is_working_day, legs, reasons
from atsp._results.times import Moment, Times, breaks_of, lateness_of, other_windows_of, times_of
from atsp._rules.rules import Rules
from atsp._writers.result import Result, is_plan, routes_of, skips_of, whole_of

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
    total: int | Decimal | None = None
    # Of a visit, if there is a timetable.
    times: Times | None = None
    other_windows: Sequence[tuple[Moment, Moment]] = ()
    # Of a visit, if any is late or if there are loads.
    late: float | None = None
    load: Any = None
    # The place of its route among the result's. None for a skip.
    route: int | None = None
    is_return: bool = False


def reasons_shown(instance: Instance, result: Result) -> dict[Hashable, str]:
    """A table has none where a penalty or a group is all that leaves a stop out."""
    rules = instance.rules or Rules()
    unpriced = {stop for _, stop, penalty in skips_of(result) if not penalty}.difference(
        rules.optional, *rules.one_of
    )
    whole = whole_of(result)
    is_limited = is_plan(result) or instance.vehicle or rules.needs or is_working_day(whole)
    return reasons(whole) if is_limited or unpriced else {}


def loads_by_kind(entry: Entry) -> dict[str, float]:
    """A plain number's kind has no name."""
    if isinstance(entry.load, dict):
        return {str(kind): load for kind, load in entry.load.items()}
    return {} if entry.load is None else {"": entry.load}


def itinerary(instance: Instance, result: Result) -> list[Entry]:
    """The routes in turn, each in the order of travel, and then the skipped stops.

    The order and the totals run on from route to route. The totals are of the legs. If the cost is
    those and the penalties, the last total is the cost.
    """
    entries, order = [], 0
    total: int | Decimal = 0
    for at, route in enumerate(routes_of(result)):
        for entry in _along(instance, route):
            if entry.kind == "visit":
                order, total = order + 1, total + _exact(entry.cost or 0)
                entry = entry._replace(order=order, total=total)
            entries.append(entry._replace(route=at))
    has_total = is_sum_of_legs(whole_of(result))
    for node, name, penalty in skips_of(result):
        total += _exact(penalty)
        entries.append(Entry("skip", node, name, None, penalty, total if has_total else None))
    return entries


def _along(instance: Instance, route: Solution) -> Iterator[Entry]:
    details, nodes = route._details, visits_of(route._tour, route._is_closed)
    names = [*(route.labels or route.tour)] * 2
    walk = iter(nodes if details is None or details.walk is None else details.walk)
    costs, node = [None, *legs(route)], -1
    times, loads, lateness = (
        iter(times_of(route)),
        iter(route.loads or ()),
        iter(lateness_of(route)),
    )
    others, breaks = iter(other_windows_of(route)), breaks_of(route)
    for at, (stop, leg) in enumerate(zip(nodes, costs, strict=False)):
        # A cheapest way comes to its stop only once, and no way lies between two jobs at one node.
        while node != stop and (node := next(walk)) != stop:
            if details is not None and details.walk is not None:
                yield Entry(
                    "pass", node, node if instance.labels is None else instance.labels[node]
                )
        more = next(times, None), next(others, ()), next(lateness, None), next(loads, None)
        is_return = at == len(route._tour)
        yield Entry("visit", stop, names[at], None, leg, None, *more, is_return=is_return)
        for _, begin, end in (pause for pause in breaks if pause[0] == at):
            yield Entry("break", stop, "", times=Times(None, begin, end, None, None))


def _exact(cost: float) -> int | Decimal:
    return cost if isinstance(cost, int) else Decimal(repr(cost))
