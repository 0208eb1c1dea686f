"""VRPSolverEasy's model for one kind of van. It runs branch, cut and price."""

import os
from itertools import combinations, permutations
from tempfile import TemporaryDirectory

import numpy as np
from rules.answer import Answer
from timing import timed
from VRPSolverEasy.src.constants import OPTIMAL_SOL_FOUND
from VRPSolverEasy.src.solver import Model

from fleet.problem import Fleet

# It discards every plan that is dearer than its upper bound, which is this by default.
DEFAULT_CUTOFF = 10**6


def model_of(fleet: Fleet) -> Model:
    # It crashes on some problems whose depot never closes, so that closes once all can be back.
    last_return = max(
        fleet.window(stop)[1] + fleet.service.get(stop, 0) + int(fleet.costs[stop, 0])
        for stop in fleet.stops
    )

    def hours(node: int) -> dict[str, int]:
        """Its windows hold the whole service."""
        opens, closes = fleet.window(node)
        ends = closes + fleet.service.get(node, 0) if node else min(closes, last_return)
        return {"tw_begin": opens, "tw_end": ends} if fleet.windows else {}

    (van,), costs, model = fleet.vans, fleet.costs, Model()
    terms = {"capacity": van.capacity, "max_number": van.count, "var_cost_dist": 1}
    model.add_vehicle_type(1, start_point_id=0, end_point_id=0, **terms, **hours(0))
    model.add_depot(0, **hours(0))
    for stop in fleet.stops:
        size, stay = fleet.deliveries[stop], fleet.service.get(stop, 0)
        model.add_customer(stop, demand=size, service_time=stay, **hours(stop))
    is_directed = not np.array_equal(costs, costs.T)
    for link in (permutations if is_directed else combinations)(range(len(costs)), 2):
        cost = int(costs[link])
        time = cost if fleet.windows else 0
        model.add_link(*link, is_directed=is_directed, distance=cost, time=time)
    return model


def solve(fleet: Fleet, limit: float) -> Answer:
    """Needs a process of its own, as it takes over the current folder and the standard output."""
    model = model_of(fleet)
    above_any_plan = int(fleet.costs[0].sum() + fleet.costs.max(axis=1).sum()) + 1
    cutoff = max(DEFAULT_CUTOFF, above_any_plan)
    model.set_parameters(time_limit=limit, upper_bound=cutoff, print_level=-2)
    # Even at that level it prints remarks and writes a file.
    with TemporaryDirectory() as folder, open(os.devnull, "w") as nowhere:
        os.chdir(folder)
        os.dup2(nowhere.fileno(), 1)
        seconds, _ = timed(model.solve)
        os.chdir(os.pardir)
    if model.status < 0:
        raise RuntimeError(model.message)
    routes = [(0, [0, *route.point_ids[1:-1]]) for route in model.solution.routes]
    is_proved = model.status == OPTIMAL_SOL_FOUND
    bound = model.solution.value if is_proved else model.statistics.best_lb
    return Answer(seconds, routes or None, is_proved, bound=bound)
