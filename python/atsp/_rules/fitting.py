"""Fits the vehicles of a table to the loads and the needs, which may come from elsewhere."""

from collections.abc import Callable, Collection, Hashable
from dataclasses import replace
from fractions import Fraction

from atsp._model.instance import Instance
from atsp._rules.loads import kinds_of, named_amounts
from atsp._rules.rules import Rules
from atsp._rules.vehicle import Vehicle
from atsp._tables.cells.labels import label_key
from atsp._tables.cells.units import plain_number
from atsp._tables.reading import listed

Note = Callable[[str], None]

_POUND = Fraction("0.45359237")
# The size of each unit. A bare word for the measure suits any of its units.
_MEASURES: tuple[dict[str, Fraction | int | None], ...] = (
    {"weight": None, "mass": None, "kg": 1, "t": 1000, "tonnes": 1000, "lb": _POUND, "lbs": _POUND},
    {"volume": None, "l": 1, "litres": 1, "liters": 1, "m3": 1000, "cbm": 1000},
)
_UNNAMED = ("", "load")


def fitted_to(instance: Instance, rules: Rules, load_kind: str, note: Note) -> Instance:
    """With capacities in the form and unit of the loads, and skills spelled as the needs are.

    `load_kind` is the unit of loads that are plain numbers.
    """
    if (table := instance._vehicle_table) is None or instance.vehicles is None:
        return instance
    capacities = _capacities(table.capacities, rules, load_kind, note)
    spellings = {label_key(str(need)): need for some in rules.needs.values() for need in some}

    def respelled(vehicle: Vehicle) -> list[Hashable] | None:
        known = (spellings.get(label_key(str(skill)), skill) for skill in vehicle.skills or ())
        return None if vehicle.skills is None else [*known]

    vehicles = tuple(
        replace(vehicle, capacity=capacity, skills=respelled(vehicle))
        for vehicle, capacity in zip(instance.vehicles, capacities, strict=True)
    )
    table = table._replace(load_kind=load_kind, vehicles=vehicles)
    return replace(instance, vehicles=vehicles, _vehicle_table=table)


def shared_kind(earlier: str, later: str) -> str:
    """Of the loads in two tables. One that names no unit takes the other's."""
    if earlier and later and (found := _match(later, [later], [earlier])) and found[1] != 1:
        raise ValueError(
            f"the loads are in {earlier!r} in one table, and in {later!r} in another; "
            "give them all in one unit"
        )
    return later or earlier


def _capacities(
    given: tuple[dict[str, float], ...], rules: Rules, load_kind: str, note: Note
) -> list[float | dict[Hashable, float] | None]:
    offered = list(dict.fromkeys(kind for some in given for kind in some))
    amounts = named_amounts(rules._deliveries, rules._pickups, rules._shipments)
    if not amounts or not offered:
        is_plain = len(offered) == 1
        return [some.get(offered[0]) if is_plain else dict(some.items()) or None for some in given]
    keyed = kinds_of(amounts)
    kinds = keyed or [load_kind]
    matches = {kind: found for kind in kinds if (found := _match(kind, kinds, offered))}
    if not matches:
        raise ValueError(
            f"the loads are in {_shown(kinds)}, but the capacities in {_shown(offered)}; "
            "head both with the same unit, as in 'delivery (kg)' and 'capacity (kg)'"
        )
    if idle := [kind for kind in offered if kind not in {own for own, _ in matches.values()}]:
        note(f"the capacity in {_shown(idle)} limits nothing, as no load is of that kind")
    if free := [kind for kind in kinds if kind not in matches]:
        note(f"the loads in {_shown(free)} are not limited, as no capacity is of that kind")
    converted = [
        {
            kind: plain_number(Fraction(repr(some[own])) * ratio)
            for kind, (own, ratio) in matches.items()
            if own in some
        }
        for some in given
    ]
    return [some or None if keyed else some.get(load_kind) for some in converted]


def _shown(kinds: Collection[Hashable]) -> str:
    return listed(kind or "no unit" for kind in kinds)


def _match(
    kind: Hashable, kinds: list[Hashable], offered: list[str]
) -> tuple[str, Fraction] | None:
    """The capacity for this kind of load, and how much of the load one unit of it holds."""
    if kind in offered:
        return str(kind), Fraction(1)
    for sizes in (sizes for sizes in _MEASURES if kind in sizes):
        for own in (own for own in offered if own in sizes and own not in kinds):
            size, load_size = sizes[own], sizes[str(kind)]
            return own, Fraction(size, load_size) if size and load_size else Fraction(1)
    is_only_pair = len(kinds) == len(offered) == 1 and (kind in _UNNAMED or offered[0] in _UNNAMED)
    if is_only_pair or (kind in _UNNAMED and "" in offered):
        return offered[0] if is_only_pair else "", Fraction(1)
    return None
