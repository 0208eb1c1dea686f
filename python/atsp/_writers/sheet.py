"""A result as CSV, for a spreadsheet."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

from atsp._model.instance import Instance
from atsp._results.times import Moment, Times
from atsp._support.text import printable
from atsp._writers.digits import in_full
from atsp._writers.itinerary import itinerary, loads_by_kind, reasons_shown
from atsp._writers.result import Result, is_plan, routes_of, vehicle_cells, vehicle_names

if TYPE_CHECKING:
    from atsp._plan import Plan

CSV_HEADER = ["order", "stop", "leg", "total"]
FLEET_HEADER = ["route", "vehicle"]
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
# A spreadsheet that splits at semicolons begins a new cell at each.
_FORMULA_START = re.compile(r'(^|;)(?=[\s"]*[-=+@])')


def csv_cell(label: Hashable) -> str:
    """A name that a spreadsheet will not run as a formula, nor a terminal as a command."""
    text = _CONTROL.sub(lambda control: printable(control[0]), str(label))
    return _FORMULA_START.sub(r"\1'", text) if isinstance(label, str) else text


def _time_cell(moment: Moment) -> str:
    if moment is None:
        return ""
    return csv_cell(moment) if isinstance(moment, str) else in_full(moment)


def _rows(instance: Instance, result: Result) -> tuple[list[str], list[dict[str, Any]]]:
    """The columns, and a row for each entry of the itinerary."""
    entries, routes = itinerary(instance, result), routes_of(result)
    why = reasons_shown(instance, result)
    columns = [*CSV_HEADER] + FLEET_HEADER * is_plan(result)
    has_kinds = any(route.walk is not None or route.breaks for route in routes)
    columns += ["kind"] * bool(result.skipped or has_kinds) + ["penalty"] * bool(result.skipped)
    columns += Times._fields * any(route._timetable is not None for route in routes)
    columns += ["id"] * (instance.ids is not None)
    columns += ["late"] * any(entry.late is not None for entry in entries)
    kinds = dict.fromkeys(kind for entry in entries for kind in loads_by_kind(entry))
    loads = {kind: csv_cell(f"load {kind}".strip()) for kind in kinds}
    columns += [*loads.values()] + ["why"] * bool(why)
    own = {
        name: csv_cell(f"your {name}" if name in (*columns, "kind") else name)
        for name in instance._columns or ()
    }
    columns += own.values()
    by_route = _of_routes(instance, result, columns) if is_plan(result) else []
    columns = list(dict.fromkeys([*columns, *(name for cells in by_route for name in cells)]))
    rows = []
    for entry in entries:
        row = {"order": entry.order, "stop": csv_cell(entry.name), "kind": entry.kind}
        row |= by_route[entry.route] if by_route and entry.route is not None else {}
        amounts = {
            "penalty" if entry.kind == "skip" else "leg": entry.cost,
            "total": entry.total,
            "late": entry.late,
        }
        amounts |= {loads[kind]: load for kind, load in loads_by_kind(entry).items()}
        row |= {name: in_full(value) for name, value in amounts.items() if value is not None}
        if entry.times is not None:
            row |= {name: _time_cell(moment) for name, moment in entry.times._asdict().items()}
        if entry.kind in ("visit", "skip") and not entry.is_return:
            row |= {"id": " ".join(map(csv_cell, instance.ids[entry.node]))} if instance.ids else {}
            row |= {"why": csv_cell(why[entry.name])} if entry.kind == "skip" and why else {}
            row |= {
                own[name]: csv_cell(cell) for name, cell in instance._own_cells(entry.name).items()
            }
        rows.append(row)
    return columns, rows


def _of_routes(instance: Instance, plan: Plan, taken: list[str]) -> list[dict[str, Any]]:
    """The cells that each route has in all its rows."""
    names = vehicle_names(instance)

    def heading(name: str) -> str:
        while csv_cell(name) in (*taken, "kind"):
            name = f"vehicle's {name}"
        return csv_cell(name)

    return [
        {"route": number, "vehicle": csv_cell(names[route.vehicle])}
        | {heading(name): csv_cell(cell) for name, cell in vehicle_cells(instance, route).items()}
        for number, route in enumerate(plan.routes, 1)
    ]


def as_csv(instance: Instance, result: Result) -> bytes:
    (columns, rows), text = _rows(instance, result), io.StringIO()
    writer = csv.DictWriter(text, columns, extrasaction="ignore")
    writer.writeheader()
    writer.writerows(rows)
    # Without the byte-order mark, Excel takes UTF-8 for a code page.
    return text.getvalue().encode("utf-8-sig", "backslashreplace")
