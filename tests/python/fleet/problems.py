"""Fleets that several test files use."""

import numpy as np
import pandas as pd
from support.cases import A, road_like

from atsp import Rules, Vehicle

NAMES = ["depot", "mill", "quay", "farm", "inn"]
TOWN = pd.DataFrame(A, NAMES, NAMES)
TWO_EACH = Rules(deliveries=dict.fromkeys(range(1, 5), 2))
NAMED_LOADS = Rules(deliveries=dict.fromkeys(NAMES[1:], 2))
VANS = Vehicle(count=2, capacity=4)


def deliveries(size, capacity, seed=0):
    """The costs, and the keywords that pose it. Hundreds of stops take hours to prove."""
    amounts = np.random.default_rng(seed).integers(1, 10, size).tolist()
    rules = Rules(deliveries=dict(enumerate(amounts[1:], 1)))
    return road_like(size, seed), {
        "rules": rules,
        "vehicles": Vehicle(capacity=capacity, count=None),
    }


def tours(plan):
    return [(route.vehicle, route.labels or route.tour) for route in plan.routes]
