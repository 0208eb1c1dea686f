"""`--initial-tour` and `--initial-plan`."""

from __future__ import annotations

import warnings
from contextlib import suppress
from typing import Any

from atsp._cli.notes import say_notes
from atsp._cli.saved_plans import SavedPlan
from atsp._model.instance import Instance
from atsp._solving.evaluate import evaluate


def starting_point(path: str, instance: Instance, posing: dict[str, Any]) -> dict[str, Any]:
    """The keyword that gives it to the solve."""
    saved = SavedPlan(path)
    if instance.vehicles is None:
        return {"initial_tour": saved.tour_for(instance, may_be_dated=True)}
    plan = saved.plan_for(instance, may_be_dated=True)
    # The same file's one tour was made for no fleet, so it is no slip if that does not fit.
    if not saved.has_routes and len(plan) == 1 and not _fits(plan, instance, posing):
        instance.notes.append(f"did not start from {path}, as its one tour does not fit the fleet")
        say_notes(instance.notes[-1:])
        return {}
    return {"initial_plan": plan}


def _fits(plan: Any, instance: Instance, posing: dict[str, Any]) -> bool:
    with suppress(ValueError), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        found = evaluate(instance, plan, vehicles=instance.vehicles, **posing)
        return all(violation.rule == "required" for violation in found.violations)
    return False
