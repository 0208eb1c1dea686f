"""Random fleets through the package, beside enumeration by the public data's own judge."""

import runpy
from itertools import permutations, product
from random import Random

import numpy as np
import pytest
from support.cases import SHARED, SOAK, needs_shared

from atsp import InfeasibleError, Instance, Rules, Vehicle, evaluate, read, solve_fleet

from .problems import tours

pytestmark = needs_shared


def random_fleet(random):
    """The costs, the keywords of the rules and of each vehicle, the objective, and the stops."""
    zeal, depots = random.choice([0.12, 0.3]), random.randint(1, 2)
    size = depots + random.randint(1, 3)
    stops = list(range(depots, size))

    def matrix():
        return np.array([[random.randint(0, 9) for _ in range(size)] for _ in range(size)])

    def some(most):
        return {stop: random.randint(0, most) for stop in stops if random.random() < 0.6}

    def chosen(keywords, share):
        return {key: value for key, value in keywords.items() if random.random() < share}

    def vehicle(start):
        pause = random.randint(0, 15)
        limits = {
            "capacity": random.randint(2, 8),
            "shift": (random.randint(0, 8), random.randint(15, 60)),
            "max_duration": random.randint(10, 45),
            "max_cost": random.randint(8, 30),
            "min_stops": 1,
            "max_stops": random.randint(1, 2),
            "breaks": [(pause, pause + random.randint(0, 6), random.randint(1, 5))],
            "skills": ["a"],
            "fixed_cost": 7,
            "time_cost": 2,
            "costs": matrix(),
            "times": matrix(),
        }
        ends = random.choice([{}, {}, {"path": True}, {"end": random.randrange(depots)}])
        return chosen(limits, zeal) | ends | {"start": start, "count": random.choice([1, 1, 2])}

    rules = {
        "windows": {stop: [(at, at + 12)] for stop, at in some(15).items()},
        "service": some(3),
        "late_cost": some(3),
        "optional": some(20),
        "deliveries": some(4),
        "pickups": some(4),
        "shipments": [(*random.sample(stops, 2), 2)] if len(stops) > 1 else [],
        "needs": {stop: ["a"] for stop in stops[:1]},
        "times": matrix(),
    }
    rules, vehicles = chosen(rules, 2 * zeal), [vehicle(0), vehicle(depots - 1)]
    has_rates = "late_cost" in rules or any("time_cost" in own for own in vehicles)
    objective = random.choice(["cost", "duration", "penalties"] + ["finish"] * (not has_rates))
    return matrix(), rules, vehicles, objective, stops


def all_plans(vehicles, stops):
    """Each as sorted pairs of a vehicle and its tour."""
    drivers = [kind for kind, own in enumerate(vehicles) for _ in range(own["count"])]
    plans = set()
    for order in permutations(stops):
        for owners in product(range(-1, len(drivers)), repeat=len(stops)):
            routes = []
            for driver, kind in enumerate(drivers):
                start, end = vehicles[kind]["start"], vehicles[kind].get("end")
                own = [stop for stop, at in zip(order, owners, strict=True) if at == driver]
                routes += [(kind, (start, *own, *[end] * (end not in (None, start))))] * bool(own)
            plans.add(tuple(sorted(routes)))
    return sorted(plans)


@pytest.mark.parametrize("seed", range(4 * SOAK))
def test_the_best_plan_is_found_and_any_is_priced(seed):
    judge, random = runpy.run_path(str(SHARED / "tools/day_cases.py")), Random(seed)
    for _ in range(40):
        costs, rules, vehicles, objective, stops = random_fleet(random)
        case, worths = judge["Case"](costs, rules, vehicles, objective), {}
        for plan in all_plans(vehicles, stops):
            try:
                worths[plan] = judge["judge"](case, plan)
            except AssertionError:
                worths[plan] = None
        fleet = [Vehicle(**own) for own in vehicles]
        problem = {"rules": Rules(**rules), "vehicles": fleet, "objective": objective}
        plan = random.choice(list(worths))
        found = evaluate(costs, plan, **problem)
        assert worths[plan] == (None if found.violations else found.cost), case
        if not (feasible := {worth for worth in worths.values() if worth is not None}):
            with pytest.raises(InfeasibleError):
                solve_fleet(costs, **problem)
            continue
        best = solve_fleet(costs, **problem)
        assert (best.status, best.cost) == ("optimal", min(feasible)), case
        assert judge["judge"](case, tours(best)) == best.cost, case
        # In a file, needs bind only if some vehicle has skills.
        if "needs" not in rules:
            assert solve_fleet(read(Instance(costs, **problem).to_dict())).cost == best.cost, case
