"""A result as JSON values."""

from __future__ import annotations

import dataclasses
from typing import TYPE_CHECKING, Any

from atsp._model.json.values import strict
from atsp._results.facts import is_working_day, legs, reasons
from atsp._results.times import breaks_of, lateness_of, return_of, times_of

if TYPE_CHECKING:
    from atsp._evaluation import Evaluation
    from atsp._solution import Solution

# Each result takes the first version that has all of these keys of it. Version 1 has no number.
_VERSIONS = ((2, "skipped"), (2, "walk"), (3, "schedule"), (4, "ids"), (5, "parts"))
_EVALUATION_VERSION = 1


def solution_fields(solution: Solution) -> dict[str, Any]:
    has_legs = solution._legs is not None or solution._details is not None
    fields = {
        "tour": solution.tour,
        "labels": solution.labels,
        "legs": legs(solution) if has_legs else None,
        "cost": solution.cost,
        "bound": solution.bound,
        "gap": solution.gap,
        "status": solution.status.value,
        "stats": dataclasses.asdict(solution.stats),
        "notes": solution._origin.notes,
    }
    added = route_fields(solution)
    versions = [version for version, key in _VERSIONS if key in added]
    return dict(strict({**({"version": max(versions)} if versions else {}), **fields, **added}))


def evaluation_fields(found: Evaluation) -> dict[str, Any]:
    fields: dict[str, object] = {
        "version": _EVALUATION_VERSION,
        "tour": found.tour,
        "labels": found.labels,
        "cost": found.cost,
    }
    if found.parts is not None:
        fields |= {**route_fields(found._route), "parts": dict(found.parts)}
    violations = [
        {"stop": one.stop, "rule": one.rule, "amount": one.amount, "message": str(one)}
        for one in found.violations
    ]
    return dict(strict({**fields, "violations": violations, "notes": found._route._origin.notes}))


def route_fields(solution: Solution) -> dict[str, Any]:
    """All that a result's JSON says of a route beyond its stops, its legs and its cost."""
    fields: dict[str, Any] = {}
    names, origin = solution.labels or solution.tour, solution._origin
    if solution._details is not None and solution.skipped:
        fields |= {"skipped": solution.skipped, "penalties": solution._details.penalties}
        fields |= (
            {"why": {str(stop): reason for stop, reason in why.items()}}
            if (why := reasons(solution))
            else {}
        )
    if (walk := solution.walk) is not None:
        fields["walk"] = walk
    if rows := times_of(solution):
        fields["schedule"] = [
            {"stop": stop, **times._asdict()} for stop, times in zip(names, rows, strict=False)
        ]
        fields["return"] = return_of(solution)
    if origin.ids is not None:
        fields["ids"] = origin.ids
    if is_working_day(solution):
        fields |= day_fields(solution)
    if origin.columns is not None:
        fields["columns"] = origin.columns
    return fields


def day_fields(solution: Solution) -> dict[str, Any]:
    names = solution.labels or solution.tour
    return {
        "objective": solution._origin.objective,
        "parts": dict(solution.parts),
        "loads": solution.loads,
        "lateness": lateness_of(solution) or None,
        "breaks": [
            {"after_stop": names[at], "begin": begin, "end": end}
            for at, begin, end in breaks_of(solution)
        ],
    }
