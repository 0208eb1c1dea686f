"""The problem that a file, its sheets and the flags pose together."""

from __future__ import annotations

import argparse
import sys
from dataclasses import replace
from typing import Any

from atsp._cli.arguments import PROBLEM_OPTIONS, READ_OPTIONS
from atsp._cli.fleet import allows_one_tour, chosen_reading, given_vehicles, overruled_ends
from atsp._cli.notes import blaming, say_notes
from atsp._cli.rules import combined
from atsp._cli.stops import Stops
from atsp._cli.vehicle import vehicle_of
from atsp._model.instance import Instance
from atsp._readers.fleet.fitting import fitted
from atsp._readers.formats import read_source
from atsp._rules.demands import merged
from atsp._rules.loads import kinds_of, named_amounts
from atsp._rules.rules import Rules
from atsp._tables.reading import Reading, as_marks, listed


def read_costs(options: argparse.Namespace) -> Instance:
    """For one tour, whatever fleet the file has."""
    with blaming(_name_of_file(options)):
        instance = _read_file(options)
    say_notes(instance.notes)
    return instance


def read_problem(options: argparse.Namespace, has_routes: bool) -> tuple[Instance, Instance | None]:
    """For a fleet, if the file or the flags ask for one; and the one tour that may stand in."""
    with blaming(_name_of_file(options)):
        found = _read_file(options, given_vehicles(options))
        instance = chosen_reading(options, found, has_routes)
    say_notes(instance.notes)
    has_other = instance.vehicles is not None and allows_one_tour(options, found, has_routes)
    return instance, found if has_other else None


def _name_of_file(options: argparse.Namespace) -> str:
    return "standard input" if options.file == "-" else str(options.file)


def sheets_of(options: argparse.Namespace) -> list[str]:
    """The files of rules and of vehicles."""
    vehicles = given_vehicles(options)
    return [*(options.rules or ()), *([vehicles] if isinstance(vehicles, str) else ())]


def name_of_inputs(options: argparse.Namespace) -> str:
    """What a solve refuses may be in any of them."""
    return " and ".join([_name_of_file(options), *sheets_of(options)])


def posed(options: argparse.Namespace, instance: Instance) -> tuple[Instance, dict[str, Any]]:
    """With all its rules, its vehicles and its objective, and the other keywords that pose it."""
    instance = _with_sheets(options, instance._for_maximum() if options.maximize else instance)
    keywords = {name: getattr(options, name) for name in PROBLEM_OPTIONS}
    for name in ("start", "end"):
        if (text := getattr(options, name)) is not None:
            with blaming(f"--{name}"):
                keywords[name] = Stops(instance).named(text)
    if options.stops is not None:
        with blaming("--stops"):
            keywords["stops"] = Stops.of_tours(instance).chosen(options.stops, reading := Reading())
        # A list's own rules are applied only if it is given as a sheet too.
        if reading.usage.is_kept and not {*options.stops} & {*(options.rules or ())}:
            unapplied = instance._unapplied + reading.report_unused(has_rules=True)
            instance = _noted(replace(instance, _unapplied=unapplied), "--stops", reading.notes)
    for name in ("before", "adjacent"):
        instance = _with_pairs(name, getattr(options, name), instance, keywords)
    instance = _with_lateness(options, instance)
    say_notes(overruled := overruled_ends(options, instance))
    objective, notes = options.objective or instance.objective, [*instance.notes, *overruled]
    return replace(_with_vehicle(options, instance), objective=objective, notes=notes), keywords


def _with_vehicle(options: argparse.Namespace, instance: Instance) -> Instance:
    with blaming("the vehicle"):
        vehicle = vehicle_of(options)
    if (capacity := vehicle._keywords().get("capacity")) is not None:
        with blaming("--capacity"):
            vehicle = replace(
                vehicle, capacity=_in_form_of_loads(capacity, instance.rules or Rules())
            )
    with blaming("the vehicle"):
        if instance.vehicles is not None:
            return replace(
                instance, vehicles=tuple(merged(own, vehicle) for own in instance.vehicles)
            )
        return replace(instance, vehicle=merged(instance.vehicle, vehicle) or None)


def _in_form_of_loads(capacity: Any, rules: Rules) -> Any:
    """In the form of the amounts. A capacity that would limit nothing is a slip."""
    amounts = named_amounts(rules._deliveries, rules._pickups, rules._shipments)
    if not amounts:
        raise ValueError("no stop has a load; give a column such as 'delivery' or 'pickup'")
    kinds, is_keyed = kinds_of(amounts), isinstance(capacity, dict)
    if kinds is None and (not is_keyed or len(capacity) == 1):
        return next(iter(capacity.values())) if is_keyed else capacity
    if kinds is not None and ({*capacity} <= {*kinds} if is_keyed else len(kinds) == 1):
        return capacity if is_keyed else {kinds[0]: capacity}
    if kinds is None:
        raise ValueError("the loads are of one kind, so give one number")
    raise ValueError(
        f"the loads are of the kinds {listed(kinds)}, so name each, as in {kinds[0]}=60"
    )


def _with_lateness(options: argparse.Namespace, instance: Instance) -> Instance:
    if options.late_cost is None and not options.finish_in_window:
        return instance
    own = instance.rules or Rules()
    with blaming("--finish-in-window" if options.late_cost is None else "--late-cost"):
        if not own.windows:
            raise ValueError("no stop has a window")
        if options.late_cost is not None and own.late_cost:
            raise ValueError("the stops have late costs of their own")
        added = Rules(late_cost=options.late_cost, finish_in_window=options.finish_in_window)
        return replace(instance, rules=combined(own, added)[0])


def _read_file(options: argparse.Namespace, vehicles: int | str | None = None) -> Instance:
    if options.file == "-" and sys.stdin is None:
        raise ValueError("it is closed")
    source = sys.stdin.buffer if options.file == "-" else options.file
    given = {name: getattr(options, name) for name in READ_OPTIONS}
    given["no_arc"] = as_marks(options.no_arc)
    return read_source(source, Reading(**given), vehicles)


def _with_sheets(options: argparse.Namespace, instance: Instance) -> Instance:
    """As the instance's own rules, so that those of nodes outside --stops are dropped."""
    if options.unit is not None:
        with blaming("--unit"):
            instance = replace(
                instance, rules=combined(instance.rules, Rules(unit=options.unit))[0]
            )
    for path in options.rules or ():
        # Imported here so that other commands do not pay for it.
        from atsp._readers.sheet import read_sheet

        unit = None if instance.rules is None else instance.rules.unit
        with blaming(path):
            sheet = read_sheet(path, instance, unit, reading := Reading())
            rules, changes = combined(instance.rules, sheet)
        columns = (instance._columns or {}) | reading.own_columns
        instance = replace(instance, rules=rules, _columns=columns or None)
        with blaming(name_of_inputs(options)):
            instance = fitted(instance, reading.load_kind, reading)
        instance = _noted(instance, path, [*reading.notes, *changes])
    return instance


def _noted(instance: Instance, source: str, notes: list[str]) -> Instance:
    notes = [f"{source}: " + note for note in notes]
    say_notes(notes)
    return replace(instance, notes=[*instance.notes, *notes])


def _with_pairs(
    name: str, given: list[list[str]] | None, instance: Instance, keywords: dict[str, Any]
) -> Instance:
    """Those of the flag, and of the keyword of `Rules`, that have this name."""
    if given is None:
        return instance
    stops = Stops.of_tours(instance)
    with blaming(f"--{name}"):
        pairs = [(stops.named(a), stops.named(b)) for a, b in given]
        if "stops" in keywords:
            visited = {*keywords["stops"], keywords.get("start"), keywords.get("end")}
            if others := [stop for pair in pairs for stop in pair if stop not in visited]:
                raise ValueError(f"{others[0]!r} is not in --stops")
        added: dict[str, Any] = {name: pairs}
        return replace(instance, rules=combined(instance.rules, Rules(**added))[0])
