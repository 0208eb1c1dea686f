"""A problem to its costs, rules and vehicles. Times are in seconds."""

import math
from collections import Counter
from collections.abc import Hashable
from typing import Any

import numpy as np

from atsp._model.fleet_file import Step, Vroom
from atsp._model.instance import Instance
from atsp._readers.fleet.data_model import objects_in
from atsp._readers.fleet.vroom.nodes import Nodes
from atsp._readers.fleet.vroom.travel import Travel
from atsp._readers.fleet.vroom.vehicles import needs_times, vehicles_of
from atsp._readers.vroom.loads import load_keywords
from atsp._readers.vroom.problem import is_vroom, metrics_of, use_places, with_ids
from atsp._readers.vroom.rules import stay_of, tasks_of, windows_of
from atsp._rules.rules import Rules
from atsp._rules.vehicle import Vehicle
from atsp._tables.containers.json import whole_number
from atsp._tables.reading import Reading, need_speed, quoted
from atsp._tables.vocabulary.rules import is_rule
from atsp._tables.vocabulary.vehicles import asks_of_a_vehicle

_STAYS = ("setup", "service")
_HIGHEST_PRIORITY = 100


def vroom_in(document: dict[str, Any]) -> dict[str, Any] | None:
    return next(filter(is_vroom, objects_in(document)), None)


def read_vroom_fleet(problem: dict[str, Any], document: Any, reading: Reading) -> Instance:
    """The `document` is the problem, or is wrapped around it."""
    travel, tasks = Travel(problem, reading), tasks_of(problem)
    nodes, usual = travel.nodes, travel.tariffs[0]
    stops, steps = [nodes.labels[at] for at in nodes.tasks], nodes.steps
    keywords = load_keywords(problem, stops, reading)
    amounts = (
        *keywords["deliveries"],
        *keywords["pickups"],
        *(s[2] for s in keywords["shipments"]),
    )
    vehicles, facts = vehicles_of(problem, travel, any(amounts), reading)
    if travel.has_times:
        steps = _with_stays(problem, nodes, reading)
        keywords |= _time_keywords(tasks, stops, [steps[at] for at in nodes.tasks], reading)
    elif not metrics_of(problem) and _has_hours(problem):
        raise need_speed("time windows", is_geographic=True)
    if needs_times(travel):
        keywords |= {"times": travel.durations(usual), "unit": "seconds"}
    costs = travel.costs(usual)
    priorities = _priorities(problem, reading)
    for at, priority in zip(nodes.tasks, priorities, strict=True):
        steps[at] = steps[at]._replace(priority=priority)
    if any(priorities):
        keywords["optional"] = _penalties(stops, priorities, _most_paid(costs, vehicles), reading)
    use_places(problem, reading)
    reading.usage.account("key", document, lambda key: is_rule(key) or asks_of_a_vehicle(key))
    instance = Instance(
        costs,
        nodes.labels,
        nodes.coords,
        _is_geographic=nodes.coords is not None,
        rules=Rules(**keywords) or None,
        vehicles=vehicles,
        _start=nodes.ends[0][0],
        _unit="seconds" if travel.has_times and not needs_times(travel) else None,
        _vroom=Vroom(tuple(steps), facts),
    )
    return with_ids(instance, tasks, nodes.tasks)


def _has_hours(problem: dict[str, Any]) -> bool:
    items = (*problem["vehicles"], *tasks_of(problem))
    return any(item.get(key) for item in items for key in ("time_window", "time_windows", "breaks"))


def _with_stays(problem: dict[str, Any], nodes: Nodes, reading: Reading) -> list[Step]:
    """A stop takes one time, whoever comes and from wherever, so the longest counts."""
    steps = list(nodes.steps)
    types = {str(vehicle.get("type")): vehicle for vehicle in problem["vehicles"]}.values()
    places = [
        step.location if step.location_index is None else step.location_index for step in steps
    ]
    visits = Counter(places)
    for at, task in zip(nodes.tasks, tasks_of(problem), strict=True):
        setups, services = ({stay_of(task, key, vehicle) for vehicle in types} for key in _STAYS)
        steps[at] = steps[at]._replace(setup=max(setups), service=max(services))
        if len(setups) > 1 or len(services) > 1:
            note = "times by type of vehicle are not applied: each task takes its longest"
            reading.leave_out("service_per_type", note)
        if max(setups) and visits[places[at]] > 1:
            note = "a setup is not spared after another task at the same place"
            reading.leave_out("setup", note)
        reading.usage.use(task, [*_STAYS, *(f"{key}_per_type" for key in _STAYS)])
    return steps


def _time_keywords(
    tasks: list[dict[str, Any]], stops: list[Hashable], steps: list[Step], reading: Reading
) -> dict[str, Any]:
    for task in tasks:
        reading.usage.use(task, ["time_windows"])
    windows = zip(stops, map(windows_of, tasks), strict=True)
    stays = zip(stops, (step.setup + step.service for step in steps), strict=True)
    return {
        "windows": {stop: some for stop, some in windows if some},
        "service": {stop: time for stop, time in stays if time},
    }


def _most_paid(costs: Any, vehicles: tuple[Vehicle, ...]) -> int:
    """More than any plan costs. Each node is left once, and a start once by each vehicle."""
    own = {id(v.costs): np.asarray(v.costs) for v in vehicles if v.costs is not None}
    matrices = [np.ma.filled(costs, 0), *own.values()]
    dearest = max(float(np.max(abs(m), initial=0, where=np.isfinite(m))) for m in matrices)
    fixed = sum(vehicle.fixed_cost or 0 for vehicle in vehicles)
    return math.floor(dearest * (len(costs) + len(vehicles)) + fixed) + 1


def _priorities(problem: dict[str, Any], reading: Reading) -> list[int]:
    """Of each task. A shipment's holds for both its steps."""
    shipments = problem.get("shipments") or []
    owners = [*(problem.get("jobs") or ()), *(one for one in shipments for _ in range(2))]
    priorities = [whole_number(owner.get("priority") or 0, "priority") for owner in owners]
    for owner in owners:
        reading.usage.use(owner, ["priority"])
    if (highest := max(priorities)) > _HIGHEST_PRIORITY:
        raise ValueError(f"priority must be from 0 to {_HIGHEST_PRIORITY}; got {quoted(highest)}")
    return priorities


def _penalties(
    stops: list[Hashable], priorities: list[int], most_paid: int, reading: Reading
) -> dict[Hashable, int]:
    """VROOM serves the greatest sum of priorities, then the most tasks, then at the least cost."""
    reading.note(
        "as in VROOM, tasks that do not fit are left out, by priority; each adds a penalty that "
        "outweighs any travel, and that VROOM's own cost does not have"
    )
    ranks = (priority * (len(stops) + 1) + 1 for priority in priorities)
    return {stop: rank * most_paid for stop, rank in zip(stops, ranks, strict=True)}
