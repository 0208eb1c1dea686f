"""Amounts of load: as the caller states them, and as lists with a number for each kind."""

from __future__ import annotations

import math
import reprlib
from collections.abc import Callable, Container, Hashable, Iterable, Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from atsp._model.time.values import is_number, number_of
from atsp._rules.exact import NativeNumber, exact_number, is_held_by_float
from atsp._rules.lists import entries_of, one_stop, rows_of

Quantity = float | Decimal
Amount = Quantity | dict[Hashable, Quantity]
# Its origin, its destination, and perhaps an amount.
StatedShipment = tuple[Any, ...]


class StopLoad(NamedTuple):
    stop: int
    amount: list[NativeNumber]


class Shipment(NamedTuple):
    origin: int
    destination: int
    amount: list[NativeNumber]


class PlacedLoads(NamedTuple):
    """``src/python/rules.rs`` reads these by name."""

    deliveries: list[StopLoad]
    pickups: list[StopLoad]
    shipments: list[Shipment]
    # Each vehicle's.
    capacities: list[list[NativeNumber]]
    # None if the amounts are plain numbers.
    kinds: list[Hashable] | None
    is_whole: bool

    @property
    def units(self) -> list[str]:
        """What follows a figure of each kind."""
        return [kind if isinstance(kind, str) else f"of kind {kind!r}" for kind in self.kinds or ()]

    def without(self, stops: Container[int]) -> PlacedLoads:
        """Without the deliveries and the pickups at these."""
        return self._replace(
            deliveries=[load for load in self.deliveries if load.stop not in stops],
            pickups=[load for load in self.pickups if load.stop not in stops],
        )

    def shown(self, loads: list[float]) -> float | dict[Hashable, float]:
        """In the form that the amounts had."""
        numbers = [int(load) if self.is_whole else load for load in loads]
        return numbers[0] if self.kinds is None else dict(zip(self.kinds, numbers, strict=True))


def checked_load(name: str, given: Any, is_limit: bool = False) -> Amount:
    if hasattr(given, "items"):
        return {
            kind: _quantity(f"{kind!r} in {name}", part, is_limit) for kind, part in given.items()
        }
    return _quantity(name, given, is_limit)


def checked_loads(keyword: str, loads: Any) -> dict[Hashable, Amount]:
    entries = entries_of(keyword, loads, "{stop: amount}")
    return {
        stop: checked_load(f"the amount of {stop!r} in {keyword}", load) for stop, load in entries
    }


def checked_shipments(shipments: Any) -> tuple[StatedShipment, ...]:
    demand = "shipments must be a list of (origin, destination, amount), the amount optional"
    checked = []
    for origin, destination, *amounts in rows_of(shipments, demand, (2, 3)):
        name = f"the amount from {origin!r} to {destination!r} in shipments"
        ends = one_stop("shipments", origin), one_stop("shipments", destination)
        checked.append((*ends, *(checked_load(name, load) for load in amounts if load is not None)))
    return tuple(checked)


def frozen(amount: Any) -> Hashable:
    """For comparing and hashing."""
    return frozenset(amount.items()) if isinstance(amount, Mapping) else amount


def kinds_of(amounts: Iterable[tuple[str, Amount]]) -> list[Hashable] | None:
    """None if they are plain numbers. Each comes with its name, and 0 suits either form."""
    kinds: dict[Hashable, None] = {}
    plain = keyed = None
    for name, amount in amounts:
        if isinstance(amount, dict):
            kinds.update(dict.fromkeys(amount))
            keyed = keyed or (name if amount else None)
        elif amount or name == "capacity":
            plain = plain or name
    if plain and keyed:
        raise ValueError(
            f"amounts must all be numbers or all be dicts, but {plain} is a number, and {keyed} is "
            f"a dict with {reprlib.repr(list(kinds))}"
        )
    return list(kinds) or None


def named_amounts(
    deliveries: Mapping[Hashable, Amount],
    pickups: Mapping[Hashable, Amount],
    shipments: Iterable[StatedShipment],
) -> list[tuple[str, Amount]]:
    return [
        *((f"that of {stop!r} in deliveries", amount) for stop, amount in deliveries.items()),
        *((f"that of {stop!r} in pickups", amount) for stop, amount in pickups.items()),
        *((f"that from {a!r} to {b!r} in shipments", rest[0]) for a, b, *rest in shipments if rest),
    ]


def place_loads(
    deliveries: Mapping[Hashable, Amount],
    pickups: Mapping[Hashable, Amount],
    shipments: Iterable[StatedShipment],
    capacities: list[Amount | None],
    look_up: Callable[[str, Hashable], int | None],
) -> PlacedLoads:
    """A shipment is dropped if neither of its ends is a stop."""
    amounts = named_amounts(deliveries, pickups, shipments)
    kinds = kinds_of(amounts + [("capacity", most) for most in capacities if most is not None])

    def numbers(amount: Amount, lacking: float = 0.0) -> list[NativeNumber]:
        if isinstance(amount, dict):
            return [_native(amount.get(kind, lacking)) for kind in kinds or [None]]
        return [_native(amount)] * len(kinds or [None])

    def at_stops(keyword: str, loads: Mapping[Hashable, Amount]) -> list[StopLoad]:
        placed = ((look_up(f"each stop in {keyword}", stop), load) for stop, load in loads.items())
        return [StopLoad(place, numbers(load)) for place, load in placed if place is not None]

    shipped = []
    for origin, destination, *amount in shipments:
        first, second = (look_up("each stop in shipments", end) for end in (origin, destination))
        if first is not None and second is not None:
            shipped.append(Shipment(first, second, numbers(*amount) if amount else []))
        elif first != second:
            raise ValueError(
                f"only one end of the shipment from {origin!r} to {destination!r} is a stop"
            )
    parts = (a.values() if isinstance(a, dict) else [a] for _, a in amounts)
    return PlacedLoads(
        at_stops("deliveries", deliveries),
        at_stops("pickups", pickups),
        shipped,
        [[] if most is None else numbers(most, math.inf) for most in capacities],
        kinds,
        all(isinstance(part, int) for some in parts for part in some),
    )


def _quantity(name: str, given: Any, is_limit: bool) -> Quantity:
    if not is_number(given):
        raise TypeError(
            f"{name} must be a number, or a dict such as {{'kg': 120}}; got {reprlib.repr(given)}"
        )
    if is_limit and given == math.inf:
        return math.inf
    advice = "leave it out for no limit" if is_limit else "a stop without a load needs none"
    quantity: Quantity = number_of(given, name, advice, is_deadline=is_limit).given
    if quantity < 0:
        raise ValueError(f"{name} must be 0 or more; got {given!r}")
    return quantity


def _native(quantity: Quantity) -> NativeNumber:
    return float(quantity) if is_held_by_float(quantity) else exact_number(Decimal(quantity))
