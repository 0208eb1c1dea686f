"""A result as text for a terminal."""

from __future__ import annotations

import math
from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR
from typing import TYPE_CHECKING

from atsp._model.instance import Instance
from atsp._model.results import Status
from atsp._model.route_titles import route_titles
from atsp._model.wording import REASONS, percentage
from atsp._results.facts import is_sum_of_legs, legs
from atsp._support.text import printable
from atsp._writers.columns import aligned, further_columns, only_date, own_cell
from atsp._writers.digits import decimals_for, rounded
from atsp._writers.itinerary import Entry, itinerary, reasons_shown
from atsp._writers.result import Result, is_plan, vehicle_cells, whole_of

if TYPE_CHECKING:
    from atsp._plan import Plan
    from atsp._solution import Solution


def as_text(instance: Instance, result: Result) -> str:
    decimals = decimals_for(legs(whole_of(result)))
    return f"{routes_as_text(instance, result)}Status: {verdict(result, decimals)}\n"


def routes_as_text(instance: Instance, result: Result) -> str:
    """All but what is proved."""
    decimals, entries = decimals_for(legs(whole_of(result))), itinerary(instance, result)
    skips = [entry for entry in entries if entry.kind == "skip"]
    calls = _with_own_totals([entry for entry in entries if entry.kind in ("visit", "break")])
    date = only_date([entry.times for entry in calls if entry.times is not None])
    more = further_columns(instance, calls, date)
    rows: list[tuple[str, ...]] = [("Stop", "Leg", "Total", *(column.heading for column in more))]
    rows += [
        (*_cells(entry, decimals), *(column.cells[at] for column in more))
        for at, entry in enumerate(calls)
    ]
    has_penalties = any(entry.cost for entry in skips)
    if has_penalties:
        rows += [("", "", ""), ("Skipped", "Penalty", "Total" * (skips[0].total is not None))]
        rows += [_cells(entry, decimals) for entry in skips]
    lines = [*aligned(rows, [True, False, False, *(column.is_to_the_left for column in more)]), ""]
    if is_plan(result):
        lines[: len(calls) + 1] = _by_vehicle(instance, result, calls, lines)
    if date is not None:
        lines.append(f"Date: {date}")
    if skips and not has_penalties:
        lines.append("Skipped: " + ", ".join(printable(str(entry.name)) for entry in skips))
    why = reasons_shown(instance, result)
    lines += [printable(f"Why not {stop}: {reason}") for stop, reason in why.items()]
    lines += [f"Routes: {len(result.routes)}"] if is_plan(result) else _trail(whole_of(result))
    if not is_sum_of_legs(whole_of(result)):
        parts = (f"{name} {rounded(part, decimals)}" for name, part in result.parts.items() if part)
        lines += [
            f"Objective: {instance.objective or 'cost'}",
            f"Parts: {', '.join(parts) or 'none'}",
        ]
    return "\n".join([*lines, f"Cost: {rounded(result.cost, decimals)}\n"])


def verdict(result: Result, decimals: int | None = None) -> str:
    shape = "plan" if is_plan(result) else "tour" if whole_of(result)._is_closed else "path"
    if result.status is Status.OPTIMAL:
        return f"optimal. It is proved that no {shape} is better."
    reason = REASONS[result.status]
    if not math.isfinite(result.bound):
        return f"{reason}."
    gap = f", a gap of {percentage(result.gap)}" if math.isfinite(result.gap) else ""
    # Away from the cost, so that the claim stays true.
    way = ROUND_FLOOR if result.bound < result.cost else ROUND_CEILING
    return f"{reason}. No {shape} is better than {rounded(result.bound, decimals, way)}{gap}."


def _with_own_totals(calls: list[Entry]) -> list[Entry]:
    """Each route counts from 0."""
    first = {entry.route: entry.total or 0 for entry in reversed(calls)}
    return [
        entry if entry.total is None else entry._replace(total=entry.total - first[entry.route])
        for entry in calls
    ]


def _by_vehicle(
    instance: Instance, plan: Plan, calls: Sequence[Entry], table: Sequence[str]
) -> list[str]:
    """The table has its headings, and then a line for each call."""
    rows: dict[int | None, list[str]] = {}
    for entry, line in zip(calls, table[1:], strict=False):
        rows.setdefault(entry.route, []).append(line)
    lines = []
    for at, (route, title) in enumerate(zip(plan.routes, route_titles(plan.routes), strict=True)):
        own = vehicle_cells(instance, route).items()
        about = "".join(f", {own_cell(heading)}: {own_cell(cell)}" for heading, cell in own if cell)
        lines += ["", printable(title) + about, table[0], *rows[at], *_trail(route._solution)]
    return lines[1:] or ["No vehicle goes."]


def _trail(route: Solution) -> list[str]:
    """The tasks that it serves, and the nodes that it passes."""
    lists = (("Ids: ", ", ", route._origin.ids), ("Walk: ", " > ", route.walk))
    return [
        heading + mark.join(printable(str(name)) for name in names)
        for heading, mark, names in lists
        if names
    ]


def _cells(entry: Entry, decimals: int | None) -> tuple[str, str, str]:
    cost, total = (
        "" if value is None else rounded(value, decimals) for value in (entry.cost, entry.total)
    )
    return "(break)" if entry.kind == "break" else printable(str(entry.name)), cost, total
