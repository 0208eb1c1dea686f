"""What a file says of its fleet, beyond what a solve needs."""

from __future__ import annotations

from typing import Any, NamedTuple

from atsp._model.arrays import Array


class VehicleTable(NamedTuple):
    """Each field has an entry for each vehicle."""

    # The text in the columns that mean nothing to us, by heading.
    columns: tuple[dict[str, str], ...]
    # As they were given, by the unit or word in their headings. The loads may come later.
    capacities: tuple[dict[str, float], ...]


class Step(NamedTuple):
    """What a node of a VROOM problem stands for."""

    # "job", "pickup", "delivery", "depot", or "anywhere" for the start of a vehicle that has none.
    kind: str
    id: Any = None
    description: Any = None
    location: tuple[float, float] | None = None
    location_index: int | None = None
    setup: float = 0
    service: float = 0
    priority: int = 0


class VroomVehicle(NamedTuple):
    id: Any
    description: Any
    break_ids: tuple[Any, ...]
    # Between the nodes, in seconds and metres.
    durations: Array | None
    distances: Array | None


class Vroom(NamedTuple):
    steps: tuple[Step, ...]
    vehicles: tuple[VroomVehicle, ...]
