"""A plan for a VROOM problem, in the format of VROOM's answer. Times are in seconds."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from atsp._model.fleet_file import Step, Vroom
from atsp._model.instance import Instance
from atsp._model.routes import visits_of
from atsp._rules.rules import Rules
from atsp._writers.result import skips_of

if TYPE_CHECKING:
    from atsp._plan import Plan, Route

_TASKS = ("job", "pickup", "delivery")
_TIMES = ("setup", "service", "duration", "waiting_time")


def as_answer(instance: Instance, plan: Plan) -> dict[str, Any]:
    assert instance._vroom is not None
    amounts = _Amounts(instance.rules or Rules())
    routes = [_route(instance, instance._vroom, route, amounts) for route in plan.routes]
    skipped = [instance._vroom.steps[node] for node, _, _ in skips_of(plan)]
    summary = {
        "cost": sum(route["cost"] for route in routes),
        "routes": len(routes),
        "unassigned": len(skipped),
        **{key: sum(route[key] for route in routes) for key in (*_TIMES, "priority")},
        "violations": [],
        **amounts.totals(stop for route in plan.routes for stop in route._stops()),
    }
    if routes and all("distance" in route for route in routes):
        summary["distance"] = sum(route["distance"] for route in routes)
    unassigned = [{"type": step.kind, **_named(step)} for step in skipped]
    return {"code": 0, "summary": summary, "unassigned": unassigned, "routes": routes}


class _Amounts:
    """What the tasks deliver and pick up, as lists with an entry for each kind of load."""

    def __init__(self, rules: Rules) -> None:
        shipments = [(*ends, amount) for *ends, amount in rules.shipments if amount]
        self._by_key = {
            "delivery": [*rules.deliveries.items(), *((to, load) for _, to, load in shipments)],
            "pickup": [*rules.pickups.items(), *((at, load) for at, _, load in shipments)],
        }
        kinds = [kind for loads in self._by_key.values() for _, load in loads for kind in load]
        self.kinds = range(max(kinds, default=-1) + 1)

    def listed(self, *loads: Mapping[int, float]) -> list[float]:
        return [sum(load.get(kind, 0) for load in loads) for kind in self.kinds]

    def totals(self, stops: Iterable[Hashable]) -> dict[str, list[float]]:
        served = set(stops)
        return {
            key: self.listed(*(load for stop, load in loads if stop in served))
            for key, loads in self._by_key.items()
            if self.kinds
        }


def _route(instance: Instance, vroom: Vroom, route: Route, amounts: _Amounts) -> dict[str, Any]:
    vehicle, parts = vroom.vehicles[route.vehicle], route._solution.parts
    steps = list(_steps(instance, vroom, route, amounts))
    tasks = [vroom.steps[node] for node in route.tour]
    fields = {
        "vehicle": vehicle.id,
        # The penalties that stand for priorities are no cost of VROOM's.
        "cost": round(parts.travel + parts.fixed + parts.time),
        **{key: sum(step[key] for step in steps) for key in _TIMES},
        "duration": steps[-1]["duration"],
        "priority": sum(task.priority for task in tasks),
        "violations": [],
        **amounts.totals(route._stops()),
        "description": vehicle.description,
        "distance": steps[-1].get("distance"),
        "steps": steps,
    }
    return {key: value for key, value in fields.items() if value is not None}


def _steps(
    instance: Instance, vroom: Vroom, route: Route, amounts: _Amounts
) -> Iterator[dict[str, Any]]:
    vehicle, solution = vroom.vehicles[route.vehicle], route._solution
    nodes, table = visits_of(route.tour, solution._is_closed), solution._timetable
    leaves = [] if table is None else [leave for _, _, leave in table.times]
    now, driven, distance = leaves[0] if leaves else 0.0, 0.0, 0.0
    load: dict[str, Any] = {}

    def step(kind: str, waiting: float = 0, setup: float = 0, service: float = 0) -> dict[str, Any]:
        times = zip(_TIMES, (setup, service, driven, max(0, waiting)), strict=True)
        fields = {"type": kind, "arrival": round(now), **{key: round(time) for key, time in times}}
        far = {} if vehicle.distances is None else {"distance": round(distance)}
        return {**fields, "violations": [], **load, **far}

    for at, node in enumerate(nodes):
        task, arc = vroom.steps[node], (nodes[max(0, at - 1)], node)
        ahead = 0 if vehicle.durations is None or not at else vehicle.durations.item(arc)
        for _, begin, end in (
            pause for pause in (table.breaks if table else ()) if pause[0] == at - 1
        ):
            stretch = min(ahead, begin - now)
            now, driven, ahead = now + stretch, driven + stretch, ahead - stretch
            yield {**step("break", begin - now, 0, end - begin), **_break(instance, route, begin)}
            now = end
        now, driven = now + ahead, driven + ahead
        distance += 0 if vehicle.distances is None or not at else vehicle.distances.item(arc)
        if amounts.kinds and solution._loads:
            load = {"load": amounts.listed(_load_after(route, at))}
        if task.kind in _TASKS:
            ready = now + task.setup + task.service
            done = leaves[at] if leaves else ready
            yield {**step(task.kind, done - ready, task.setup, task.service), **_named(task)}
            now = done
        elif task.kind == "depot":
            yield {**step("end" if at else "start"), **_placed(task)}


def _load_after(route: Route, at: int) -> Any:
    loads = route._solution._loads or ()
    return loads[min(at, len(loads) - 1)]


def _break(instance: Instance, route: Route, begin: float) -> dict[str, Any]:
    """It is the last whose window has opened."""
    assert instance.vehicles is not None
    assert instance._vroom is not None
    windows = instance.vehicles[route.vehicle].breaks or ()
    at = max(0, sum(earliest <= begin for earliest, _, _ in windows) - 1)
    return {"id": instance._vroom.vehicles[route.vehicle].break_ids[at]}


def _named(task: Step) -> dict[str, Any]:
    described = {} if task.description is None else {"description": task.description}
    return {"id": task.id, **described, **_placed(task)}


def _placed(step: Step) -> dict[str, Any]:
    fields = {"location": step.location, "location_index": step.location_index}
    return {key: value for key, value in fields.items() if value is not None}
