"""A solution as CSV, for a spreadsheet."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

from atsp._model.instance import Instance
from atsp._results.times import Moment, Times, lateness_of
from atsp._support.text import printable
from atsp._writers.digits import in_full
from atsp._writers.itinerary import itinerary, loads_by_kind, reasons_shown

if TYPE_CHECKING:
    from atsp._solution import Solution

CSV_HEADER = ["order", "stop", "leg", "total"]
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


def _rows(instance: Instance, solution: Solution) -> tuple[list[str], list[dict[str, Any]]]:
    """The columns, and a row for each entry of the itinerary."""
    entries = list(itinerary(instance, solution))
    why = reasons_shown(instance, solution)
    columns = [*CSV_HEADER]
    columns += ["kind"] * bool(solution.skipped or solution.walk is not None or solution.breaks)
    columns += ["penalty"] * bool(solution.skipped)
    columns += Times._fields * (solution._timetable is not None)
    columns += ["id"] * (instance.ids is not None) + ["late"] * bool(lateness_of(solution))
    loads = (
        {kind: csv_cell(f"load {kind}".strip()) for kind in loads_by_kind(entries[0])}
        if entries
        else {}
    )
    columns += [*loads.values()] + ["why"] * bool(why)
    own = {
        name: csv_cell(f"your {name}" if name in (*columns, "kind") else name)
        for name in instance._columns or ()
    }
    rows = []
    for entry in entries:
        row = {"order": entry.order, "stop": csv_cell(entry.name), "kind": entry.kind}
        amounts = {
            "penalty" if entry.kind == "skip" else "leg": entry.cost,
            "total": entry.total,
            "late": entry.late,
        }
        amounts |= {loads[kind]: load for kind, load in loads_by_kind(entry).items()}
        row |= {name: in_full(value) for name, value in amounts.items() if value is not None}
        if entry.times is not None:
            row |= {name: _time_cell(moment) for name, moment in entry.times._asdict().items()}
        if entry.kind in ("visit", "skip") and (entry.order or 0) <= len(solution._tour):
            row |= {"id": " ".join(map(csv_cell, instance.ids[entry.node]))} if instance.ids else {}
            row |= {"why": csv_cell(why[entry.name])} if entry.kind == "skip" and why else {}
            row |= {
                own[name]: csv_cell(cell) for name, cell in instance._own_cells(entry.name).items()
            }
        rows.append(row)
    return [*columns, *own.values()], rows


def as_csv(instance: Instance, solution: Solution) -> bytes:
    (columns, rows), text = _rows(instance, solution), io.StringIO()
    writer = csv.DictWriter(text, columns, extrasaction="ignore")
    writer.writeheader()
    writer.writerows(rows)
    # Without the byte-order mark, Excel takes UTF-8 for a code page.
    return text.getvalue().encode("utf-8-sig", "backslashreplace")
