"""Whether the command plans for a fleet, and what its flags mean for one."""

from __future__ import annotations

import argparse
import os
from dataclasses import replace
from typing import get_args

from atsp._cli.terminal import CommandError
from atsp._cli.vehicle import number_in
from atsp._model.choices import FleetMethod, Method
from atsp._model.instance import Instance
from atsp._model.messages import message_of
from atsp._tables.reading import counted

# Each flag that is for one tour alone, with advice.
_FOR_ONE_TOUR = {"maximize": "", "certificate": "", "before": "make the two stops a shipment"}
_METHODS_FOR_ONE_TOUR = {*get_args(Method)} - {*get_args(FleetMethod)}
_METHODS_FOR_FLEETS = {*get_args(FleetMethod)} - {*get_args(Method)}


def given_vehicles(options: argparse.Namespace) -> int | str | None:
    """A number, or the name of a table."""
    if (text := options.vehicles) is None:
        return None
    if (number := number_in(text)) is not None and number.denominator == 1 and number > 0:
        return int(number)
    if os.path.isdir(text) or not os.access(text, os.R_OK):
        raise CommandError(f"--vehicles {text}: give a whole number from 1 up, or a readable file")
    return str(text)


def chosen_reading(options: argparse.Namespace, instance: Instance, has_routes: bool) -> Instance:
    """It has `vehicles` only if a fleet is to be planned.

    With `has_routes`, a file that is read or written names vehicles, so even one is a fleet.
    """
    is_named = has_routes and (instance._fleet is not None or instance.vehicles is not None)
    is_fleet = instance._has_fleet or instance._is_for_fleet_alone or options.vehicles is not None
    if options.one_tour or not (is_fleet or is_named):
        return as_one_tour(instance)
    may_give_way = allows_one_tour(options, instance, has_routes)
    for flag, advice in _flags_of_one_tour(options).items():
        if may_give_way:
            return as_one_tour(instance, f"{flag} is for one tour")
        way_out = "add --one-tour" if options.vehicles is None else "leave out --vehicles"
        raise CommandError(
            f"{flag} does not go with a fleet; {advice and f'{advice}, or '}{way_out} to solve "
            "for one tour"
        )
    try:
        return instance._for_fleet()
    except ValueError as error:
        if may_give_way:
            return as_one_tour(instance, message_of(error))
        raise


def allows_one_tour(options: argparse.Namespace, instance: Instance, has_routes: bool) -> bool:
    """Whether only the file speaks of a fleet. Scripts rely on such a command to give a tour."""
    is_asked_for = has_routes or vars(options).get("method") in _METHODS_FOR_FLEETS
    return instance._fleet is not None and not is_asked_for


def as_one_tour(instance: Instance, reason: str | None = None) -> Instance:
    notes = [] if reason is None else ["the file's fleet is not planned (" + reason + ")"]
    return replace(instance, vehicles=None, _fleet=None, notes=[*notes, *instance.notes])


def _flags_of_one_tour(options: argparse.Namespace) -> dict[str, str]:
    given = vars(options)
    flags = {f"--{name}": advice for name, advice in _FOR_ONE_TOUR.items() if given.get(name)}
    if given.get("method") in _METHODS_FOR_ONE_TOUR:
        flags[f"--method {options.method}"] = f"use {', '.join(get_args(FleetMethod))}"
    if options.objective == "bottleneck":
        flags["--objective bottleneck"] = ""
    return flags


def overruled_ends(options: argparse.Namespace, instance: Instance) -> list[str]:
    """Notes on the flags that are only defaults, for the vehicles that have their own."""
    notes = []
    for name in ("start", "end", "path"):
        own = [one for one in instance.vehicles or () if getattr(one, name) is not None]
        if own and getattr(options, name):
            vehicles = counted(len(own), "vehicle")
            notes.append(f"--{name} is not applied to {vehicles} for which the file says otherwise")
    return notes
