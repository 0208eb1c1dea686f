"""The vehicles of a solve, and where each begins and ends."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Set
from dataclasses import replace
from typing import Any, NamedTuple

from atsp._model.instance import Instance
from atsp._model.messages import keyword, message_of
from atsp._model.notices import give_notice
from atsp._options.checks import node_index
from atsp._request.inherited import Inherited
from atsp._request.prepare import vehicles_ends
from atsp._rules.demands import merged
from atsp._rules.loads import kinds_of, named_amounts
from atsp._rules.vehicle import Vehicle
from atsp._support.arguments import flag, whole_number

_FORMS = "vehicles must be a Vehicle, a list of them, or a number of plain ones"


class Ends(NamedTuple):
    """With no start, it is the first stop."""

    start: int | None
    end: int | None
    path: bool


def fleet_of(given: Any, inherited: Inherited) -> tuple[Vehicle, ...]:
    """The given ones add to a file's one kind of vehicle, and take the place of several kinds."""
    if (fitted := _fitted(given, inherited)) is not None:
        return _checked(fitted)
    if given is None:
        if (given := _own(inherited.source.instance)) is None:
            raise TypeError(
                "a plan needs " + keyword("vehicles") + ": a Vehicle, a list of them, or a number"
            )
        return _checked(given)
    fleet, own = _checked(given), _own(inherited.owner)
    if own is None or len(own := _checked(own)) > 1:
        return fleet
    return tuple(replace(merged(own[0], vehicle), count=vehicle.count) for vehicle in fleet)


def _fitted(given: Any, inherited: Inherited) -> tuple[Vehicle, ...] | None:
    """A table's vehicles, with capacities in the unit of the caller's loads, if that is known."""
    instance, rules = inherited.source.instance, inherited.rules
    if instance is None or rules is None or inherited.are_own_rules:
        return None
    if (table := instance._vehicle_table) is None or instance.vehicles != table.vehicles:
        return None
    if given is not None and (not isinstance(given, (list, tuple)) or (*given,) != table.vehicles):
        return None
    amounts = named_amounts(rules._deliveries, rules._pickups, rules._shipments)
    if not (rules._is_read or kinds_of(amounts)):
        return None
    # Imported here so that a fleet without a table does not pay for the tables.
    from atsp._rules.fitting import fitted_to

    return fitted_to(instance, rules, rules._load_kind or table.load_kind, give_notice).vehicles


def _own(instance: Instance | None) -> Any:
    if instance is None:
        return None
    return instance.vehicle if instance.vehicles is None else instance.vehicles


def _checked(given: Any) -> tuple[Vehicle, ...]:
    if isinstance(given, Vehicle):
        fleet: tuple[Any, ...] = (given,)
    elif isinstance(given, Iterable) and not isinstance(given, (str, bytes, Mapping, Set)):
        fleet = tuple(given)
    elif hasattr(given, "__index__") and not isinstance(given, bool):
        fleet = (Vehicle(count=whole_number("vehicles", given, 1)),)
    else:
        raise TypeError(f"{_FORMS}; got {type(given).__name__}")
    for number, vehicle in enumerate(fleet):
        if not isinstance(vehicle, Vehicle):
            raise TypeError(f"{_FORMS}, but entry {number} is of type {type(vehicle).__name__}")
    if all(vehicle.count == 0 for vehicle in fleet):
        cause = "has only counts of 0" if fleet else "is empty"
        raise ValueError(keyword("vehicles") + f" {cause}, and a fleet needs at least one vehicle")
    return fleet


def ends_of(
    fleet: tuple[Vehicle, ...],
    inherited: Inherited,
    start: Hashable | None,
    end: Hashable | None,
    path: bool,
) -> list[Ends]:
    """By index. A file's own ends are only for the vehicles that have no start of their own."""
    size, labels = inherited.source.size, inherited.source.labels

    def index(name: str, node: Hashable | None) -> int | None:
        return None if node is None else node_index(name, node, size, labels)

    # The call's own are checked even if every vehicle has others.
    index("start", start), index("end", end), flag("path", path)
    found = []
    for number, vehicle in enumerate(fleet):
        own_start, own_end, is_path = vehicles_ends(vehicle, start, end, path)
        try:
            ends = index("start", own_start), index("end", own_end)
        except (TypeError, ValueError) as error:
            error.args = (f"with {called(vehicle, number)}, " + message_of(error),)
            raise
        found.append(Ends(*(inherited.ends(*ends) if vehicle.start is None else ends), is_path))
    return found


def called(vehicle: Vehicle, number: int) -> str:
    return f"vehicle {number}" if vehicle.name is None else f"the vehicle {vehicle.name!r}"
