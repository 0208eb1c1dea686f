"""Us and PyVRP behind one face: a `Fleet` and a limit in, an `Answer` with routes out."""

from dataclasses import asdict

import numpy as np
from rules.answer import Answer
from timing import peak_megabytes, timed

from atsp import NoTourFoundError, Plan, Rules, Vehicle, solve_fleet
from fleet.problem import Fleet

_RULES = ("windows", "service", "deliveries", "shipments", "needs")


def ours(fleet: Fleet, limit: float) -> Answer:
    def solve() -> Plan | None:
        rules = Rules(**{name: getattr(fleet, name) or None for name in _RULES})
        vehicles = [Vehicle(**asdict(van)) for van in fleet.vans]
        problem = {"vehicles": vehicles, "rules": rules, "objective": fleet.objective}
        try:
            return solve_fleet(fleet.costs, **problem, time_limit=limit, threads=1, progress=False)
        except NoTourFoundError:
            return None

    seconds, plan = timed(solve)
    if plan is None:
        return Answer(seconds, None, megabytes=peak_megabytes())
    routes = [(route.vehicle, list(route.tour)) for route in plan.routes]
    is_proved = plan.status == "optimal"
    return Answer(seconds, routes, is_proved, plan.cost, plan.bound, peak_megabytes())


def pyvrp(fleet: Fleet, limit: float) -> Answer:
    """Its default search, for one kind of van with deliveries and perhaps windows."""
    from pyvrp import Client, Depot, Location, ProblemData, VehicleType, solve
    from pyvrp.stop import MaxRuntime

    def hours(node: int) -> dict[str, int]:
        opens, closes = fleet.window(node)
        return {"tw_early": opens, "tw_late": closes} if fleet.windows else {}

    (van,), stops = fleet.vans, fleet.stops
    clients = [
        Client(
            stop, [fleet.deliveries.get(stop, 0)], [0], fleet.service.get(stop, 0), **hours(stop)
        )
        for stop in stops
    ]
    data = ProblemData(
        [Location(0, 0) for _ in fleet.costs],
        clients,
        [Depot(0, **hours(0))],
        [VehicleType(van.count or len(stops), [van.capacity], **hours(0))],
        [fleet.costs],
        [fleet.costs if fleet.windows else np.zeros_like(fleet.costs)],
    )
    seconds, result = timed(lambda: solve(data, MaxRuntime(limit), collect_stats=False))
    if not result.is_feasible():
        return Answer(seconds, None)
    routes = [
        (0, [0, *(stops[visit.idx] for visit in route if visit.is_client())])
        for route in result.best.routes()
    ]
    return Answer(seconds, routes, cost=result.cost())
