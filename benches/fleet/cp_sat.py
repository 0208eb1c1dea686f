"""CP-SAT's model for one kind of van: circuits through node 0, with loads and times along them."""

from itertools import permutations

from compare.solvers import one_worker
from ortools.sat.python import cp_model
from rules.answer import Answer
from timing import timed

from fleet.problem import Fleet, Route


def solve(fleet: Fleet, limit: float) -> Answer:
    (van,), nodes, model = fleet.vans, range(len(fleet.costs)), cp_model.CpModel()
    sizes = [fleet.deliveries.get(node, 0) for node in nodes]
    opens, closes = zip(*map(fleet.window, nodes), strict=True)

    def takes(tail: int, head: int) -> int:
        return fleet.service.get(tail, 0) + int(fleet.costs[tail, head])

    arcs = {
        (a, b): model.new_bool_var("")
        for a, b in permutations(nodes, 2)
        if opens[a] + takes(a, b) <= closes[b] and sizes[a] + sizes[b] <= van.capacity
    }
    model.add_multiple_circuit([(*arc, use) for arc, use in arcs.items()])
    model.add(sum(use for (tail, _), use in arcs.items() if tail == 0) <= van.count)
    # From variables in this form, CP-SAT finds its own cuts on capacity and on paths.
    delivered = [model.new_int_var(size, van.capacity, "") for size in sizes]
    for (tail, head), use in arcs.items():
        if 0 not in (tail, head):
            model.add(delivered[head] >= delivered[tail] + sizes[head]).only_enforce_if(use)
    if fleet.windows:
        begin = [model.new_int_var(*fleet.window(node), "") for node in nodes]
        leaves, arrives = [opens[0], *begin[1:]], [closes[0], *begin[1:]]
        for (tail, head), use in arcs.items():
            model.add(leaves[tail] + takes(tail, head) <= arrives[head]).only_enforce_if(use)
    model.minimize(sum(int(fleet.costs[arc]) * use for arc, use in arcs.items()))
    solver = one_worker(limit)
    seconds, status = timed(lambda: solver.solve(model))
    if status == cp_model.UNKNOWN:
        return Answer(seconds, None)
    assert status in (cp_model.OPTIMAL, cp_model.FEASIBLE), solver.status_name(status)
    routes = _routes_of([arc for arc, use in arcs.items() if solver.value(use)])
    return Answer(seconds, routes, status == cp_model.OPTIMAL, bound=solver.best_objective_bound)


def _routes_of(arcs: list[tuple[int, int]]) -> list[Route]:
    following, tours = dict(arcs), [[0, head] for tail, head in arcs if tail == 0]
    for tour in tours:
        while stop := following[tour[-1]]:
            tour.append(stop)
    return [(0, tour) for tour in tours]
