"""What a file says of its fleet, beyond what a solve needs."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

from atsp._model.arrays import Array
from atsp._model.versions import check_version

if TYPE_CHECKING:
    from atsp._model.instance import Instance
    from atsp._rules.vehicle import Vehicle

_PICKLE_VERSION = 1


class FleetReading(NamedTuple):
    """A file with a fleet reads as one tour by cost alone, and also as this."""

    # Or else why it cannot be read so.
    instance: Instance | str
    # The public fields of the one tour, as read. What a caller replaces there holds here too.
    beside: dict[str, Any]


class VehicleTable(NamedTuple):
    """Each tuple has an entry for each vehicle."""

    # The text in the columns that mean nothing to us, by heading.
    columns: tuple[dict[str, str], ...]
    # As they were given, by the unit or word in their headings. The loads may come later.
    capacities: tuple[dict[str, float], ...]
    # As they were last fitted, which tells whether the caller has since replaced them.
    vehicles: tuple[Vehicle, ...] = ()
    # The unit of the loads that they were fitted to, if those are plain numbers.
    load_kind: str = ""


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


def as_stored(fields: dict[str, Any]) -> dict[str, Any]:
    """An instance's fields with plain tuples for these, so that a pickle names no private class."""
    fleet, table, vroom = (
        fields.pop(name, None) for name in ("_fleet", "_vehicle_table", "_vroom")
    )
    if not (fleet or table or vroom):
        return fields
    parts = vroom and [list(map(tuple, some)) for some in vroom]
    return fields | {
        "fleet": (_PICKLE_VERSION, fleet and tuple(fleet), table and tuple(table), parts)
    }


def restored(state: dict[str, Any]) -> dict[str, Any]:
    if "fleet" not in state:
        return state
    version, fleet, table, vroom = state["fleet"][:4]
    check_version("Instance", version, _PICKLE_VERSION)
    if vroom:
        vroom = Vroom(tuple(map(Step._make, vroom[0])), tuple(map(VroomVehicle._make, vroom[1])))
    return {name: value for name, value in state.items() if name != "fleet"} | {
        "_fleet": fleet and FleetReading(*fleet),
        "_vehicle_table": table and VehicleTable(*table),
        "_vroom": vroom,
    }
