"""`atsp evaluate`: read the problem and a plan, and say what that comes to."""

from __future__ import annotations

import argparse
import math
from typing import Any

from atsp._cli.notes import blaming, warnings_as_notes
from atsp._cli.problem import name_of_inputs, posed, read_problem
from atsp._cli.saved_plans import SavedPlan
from atsp._cli.terminal import show
from atsp._evaluation import Evaluation
from atsp._model.instance import Instance
from atsp._model.route_titles import route_titles
from atsp._plan import Plan
from atsp._solving.evaluate import evaluate
from atsp._support.text import printable
from atsp._writers.formats import dumped
from atsp._writers.table import routes_as_text


def price(options: argparse.Namespace) -> int:
    with blaming(options.plan):
        saved = SavedPlan(options.plan)
    instance, keywords = posed(options, read_problem(options, saved.has_routes)[0])
    given: Any
    with blaming(options.plan):
        if instance.vehicles is None:
            given = saved.tour_for(instance, may_be_dated=False)
        else:
            given = saved.plan_for(instance, may_be_dated=False)
    with (
        blaming(f"{name_of_inputs(options)} and {options.plan}"),
        warnings_as_notes(instance.notes),
    ):
        found = evaluate(instance, given, vehicles=instance.vehicles, **keywords)
    show((_as_json if options.json else _as_text)(instance, found))
    return 0


def _as_text(instance: Instance, found: Evaluation) -> str:
    result = found._route if found._routes is None else Plan(found._routes, found._route)
    routes = routes_as_text(instance, result) if math.isfinite(found.cost) else ""
    # A violation tells of its route by number alone.
    titled = enumerate(zip(found.routes or (), route_titles(found.routes or ()), strict=True))
    culprits: dict[int | None, str] = {
        at: f" by {title}" for at, (route, title) in titled if isinstance(route.name, str)
    }
    broken = [
        printable(f"Broken{culprits.get(violation.route, '')}: {violation}") + "\n"
        for violation in found.violations
    ]
    return routes + ("".join(broken) or "It keeps every rule.\n")


def _as_json(instance: Instance, found: Evaluation) -> str:
    return dumped({**found.to_dict(), "notes": instance.notes})
