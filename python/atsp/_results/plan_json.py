"""A fleet's result as JSON values: all the keys of a tour's, and the routes."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from atsp._model.json.values import strict
from atsp._results.facts import legs
from atsp._results.json import day_fields, evaluation_fields, route_fields, solution_fields

if TYPE_CHECKING:
    from atsp._evaluation import Evaluation
    from atsp._plan import Plan, Route
    from atsp._solution import Solution

_VERSION, _EVALUATION_VERSION = 6, 2


def plan_fields(plan: Plan) -> dict[str, Any]:
    return _with_routes(_VERSION, solution_fields(plan._whole), plan._whole, plan._routes)


def plan_evaluation_fields(found: Evaluation, routes: Sequence[Route]) -> dict[str, Any]:
    whole = None if found.parts is None else found._route
    fields = _with_routes(_EVALUATION_VERSION, evaluation_fields(found), whole, routes)
    for entry, violation in zip(fields["violations"], found.violations, strict=True):
        entry["route"] = violation.route
    return fields


def _with_routes(
    version: int, fields: dict[str, Any], whole: Solution | None, routes: Sequence[Route]
) -> dict[str, Any]:
    """There is no ``whole`` to tell of if a route lacks an arc."""
    each = list(map(_fields_of, routes))
    added = {} if whole is None else day_fields(whole) | _times_in_turn(routes, each)
    return {"version": None, **fields, **strict({**added, "routes": each, "version": version})}


def _fields_of(route: Route) -> dict[str, Any]:
    fields = {
        "vehicle": route.vehicle,
        "name": route.name,
        "tour": route.tour,
        "labels": route.labels,
        "cost": route.cost,
    }
    if not math.isfinite(route.cost):
        return fields
    solution = route._solution
    fields |= {"duration": route.duration, "legs": legs(solution)}
    fields |= route_fields(solution) | day_fields(solution)
    del fields["objective"]
    return fields


def _times_in_turn(routes: Sequence[Route], each: list[dict[str, Any]]) -> dict[str, Any]:
    """The return is the last route's, as that is where the joined tour ends."""
    if not each or not all("schedule" in fields for fields in each):
        return {}
    lateness = [
        late
        for route, fields in zip(routes, each, strict=True)
        for late in (fields["lateness"] or [0] * len(route.tour))[: len(route.tour)]
    ]
    if each[-1]["return"] is not None:
        lateness.append((each[-1]["lateness"] or [0])[-1])
    return {
        "schedule": [visit for fields in each for visit in fields["schedule"]],
        "return": each[-1]["return"],
        "lateness": lateness if any(lateness) else None,
        "breaks": [pause for fields in each for pause in fields["breaks"]],
    }
