"""The vehicles of a problem. What a `Vehicle` cannot say is left for the notes."""

from fractions import Fraction
from functools import partial
from typing import Any

from atsp._model.fleet_file import VroomVehicle
from atsp._model.messages import message_of
from atsp._readers.fleet.matrices import OwnMatrices
from atsp._readers.fleet.vroom.travel import Tariff, Travel
from atsp._readers.vroom.loads import amount_in, skills_in
from atsp._readers.vroom.rules import shift_of
from atsp._readers.vroom.vehicle import breaks_of, number_at
from atsp._rules.vehicle import Vehicle
from atsp._tables.cells.labels import label_text, made_distinct
from atsp._tables.cells.rows import as_cell
from atsp._tables.cells.units import plain_number
from atsp._tables.containers.json import member, whole_number
from atsp._tables.reading import Reading, quoted

_ALWAYS_READ = ("id", "description", "profile", "type", "capacity", "max_tasks")
_ENDS = ("start", "end", "start_index", "end_index")


def vehicles_of(
    problem: dict[str, Any], travel: Travel, has_loads: bool, reading: Reading
) -> tuple[tuple[Vehicle, ...], tuple[VroomVehicle, ...]]:
    """The first one's matrices are those of the instance and its rules."""
    given, labels = problem["vehicles"], travel.nodes.labels
    # A name counts as a skill, and VROOM's skills are numbers, so an id must not be the name.
    names = made_distinct([_name(vehicle, at) for at, vehicle in enumerate(given, 1)])
    matrices, vehicles, facts = OwnMatrices(len(labels)), [], []
    for vehicle, name, tariff, (start, end) in zip(
        given, names, travel.tariffs, travel.nodes.ends, strict=True
    ):
        keywords: dict[str, Any] = {"name": name, "start": labels[start]}
        if end != start:
            keywords |= {"path": True} if end is None else {"end": labels[end]}
        keywords |= _matrices(tariff, travel, matrices)
        try:
            keywords |= _limits(vehicle, tariff, has_loads, reading)
            keywords |= _hours(vehicle, reading) if travel.has_times else {}
            vehicles.append(Vehicle(**keywords))
        except ValueError as error:
            raise ValueError(f"{quoted(name)}: " + message_of(error)) from None
        pauses = (
            tuple(pause.get("id") for pause in vehicle["breaks"]) if keywords.get("breaks") else ()
        )
        own = travel.durations(tariff), travel.distances(tariff)
        facts.append(VroomVehicle(vehicle.get("id"), vehicle.get("description"), pauses, *own))
    return tuple(vehicles), tuple(facts)


def _name(vehicle: dict[str, Any], number: int) -> str:
    described = label_text(as_cell(vehicle.get("description")))
    return described or label_text(f"vehicle {as_cell(vehicle.get('id', number))}")


def needs_times(travel: Travel) -> bool:
    """Whether the travel times are other than the costs."""
    return travel.has_times and not all(tariff.pays_in_seconds for tariff in travel.tariffs)


def _matrices(tariff: Tariff, travel: Travel, matrices: OwnMatrices) -> dict[str, Any]:
    own, usual = {}, travel.tariffs[0]
    if tariff != usual:
        own["costs"] = matrices.get("costs", tariff, partial(travel.costs, tariff))
    if tariff[:2] != usual[:2] and needs_times(travel):
        own["times"] = matrices.get("times", tariff[:2], partial(travel.durations, tariff))
    return own


def _limits(
    vehicle: dict[str, Any], tariff: Tariff, has_loads: bool, reading: Reading
) -> dict[str, Any]:
    capacity = amount_in(vehicle, "capacity")
    keywords = {
        "capacity": capacity if has_loads else None,
        "skills": skills_in(vehicle, reading) or None,
    }
    limits: dict[str, Any] = {}
    if vehicle.get("max_tasks") is not None:
        limits["max_stops"] = whole_number(vehicle["max_tasks"], "max_tasks")
    # A limit on time or distance is one on the costs, if those are in proportion to it.
    for key, rate, other in (
        ("max_travel_time", tariff.per_second, tariff.per_metre),
        ("max_distance", tariff.per_metre, tariff.per_second),
    ):
        if vehicle.get(key) is not None and rate and not other:
            limits["max_cost"] = plain_number(Fraction(repr(number_at(vehicle, key))) * rate)
            reading.usage.use(vehicle, [key])
    # VROOM's prices are not in the kilometres or minutes of a problem without matrices.
    if isinstance(prices := member(vehicle, "costs"), dict) and tariff.profile:
        limits["fixed_cost"] = number_at(prices, "fixed") if prices.get("fixed") else None
        reading.usage.use(prices, ["fixed"])
    reading.usage.use(vehicle, [*_ALWAYS_READ, *_ENDS])
    return keywords | limits


def _hours(vehicle: dict[str, Any], reading: Reading) -> dict[str, Any]:
    reading.usage.use(vehicle, ["time_window", "speed_factor"])
    return {"shift": shift_of(vehicle), "breaks": breaks_of(vehicle, reading)}
