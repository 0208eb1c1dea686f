"""Which form of the result is printed."""

from __future__ import annotations

import argparse

from atsp._cli.notes import say_notes
from atsp._cli.terminal import CommandError
from atsp._model.instance import Instance
from atsp._model.results import Status
from atsp._writers import formats
from atsp._writers.result import Result
from atsp._writers.table import as_text, verdict

# VROOM's answer has no place for what these flags add.
_BEYOND_VROOM = {
    "one_tour": "--one-tour",
    "rules": "--rules",
    "breaks": "--break",
    "revisit": "--revisit",
}


def printer_for(options: argparse.Namespace, instance: Instance) -> formats.Printer:
    if not options.vroom:
        return formats.as_json if options.json else as_text
    for name, flag in _BEYOND_VROOM.items():
        if getattr(options, name):
            raise CommandError(f"--vroom does not go with {flag}; use --json")
    if instance._vroom is None or instance.vehicles is None:
        raise CommandError("--vroom answers only a VROOM problem; use --json")
    return _as_vroom_with_verdict


def _as_vroom_with_verdict(instance: Instance, result: Result) -> str:
    """VROOM's format cannot say that a plan may not be the best."""
    if result.status is not Status.OPTIMAL:
        say_notes([verdict(result)])
    return formats.as_vroom(instance, result)
