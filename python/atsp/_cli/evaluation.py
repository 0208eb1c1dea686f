"""`atsp evaluate`: read the problem and a plan, and say what that comes to."""

from __future__ import annotations

import argparse
import math

from atsp._cli.notes import blaming, warnings_as_notes
from atsp._cli.problem import name_of_inputs, posed, read_costs
from atsp._cli.stops import Stops
from atsp._cli.terminal import show
from atsp._evaluation import Evaluation
from atsp._model.instance import Instance
from atsp._solving.evaluate import evaluate
from atsp._support.text import printable
from atsp._writers.formats import dumped
from atsp._writers.table import routes_as_text


def price(options: argparse.Namespace) -> int:
    instance, keywords = posed(options, read_costs(options))
    with blaming(options.plan):
        tour = Stops.of_tours(instance).tour_in(options.plan, may_be_dated=False)
    with (
        blaming(f"{name_of_inputs(options)} and {options.plan}"),
        warnings_as_notes(instance.notes),
    ):
        found = evaluate(instance, tour, **keywords)
    show((_as_json if options.json else _as_text)(instance, found))
    return 0


def _as_text(instance: Instance, found: Evaluation) -> str:
    route = routes_as_text(instance, found._route) if math.isfinite(found.cost) else ""
    broken = [f"Broken: {printable(str(violation))}\n" for violation in found.violations]
    return route + ("".join(broken) or "It keeps every rule.\n")


def _as_json(instance: Instance, found: Evaluation) -> str:
    return dumped({**found.to_dict(), "notes": instance.notes})
