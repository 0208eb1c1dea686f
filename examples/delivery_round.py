"""Plan a bakery's round by cargo bike, in a town where riding uphill is slow."""

import math

from atsp import solve_atsp

# Kilometres east and north, and metres above the river.
places = {
    "bakery": (0.0, 0.0, 10),
    "station": (1.2, -0.6, 5),
    "school": (2.4, 0.3, 35),
    "hospital": (2.0, 1.8, 80),
    "castle": (0.9, 1.3, 120),
    "hotel": (-0.4, 2.1, 60),
    "market": (-1.1, 0.7, 15),
    "harbour": (-0.8, -1.2, 0),
}


def minutes(origin: str, destination: str) -> float:
    *here, low = places[origin]
    *there, high = places[destination]
    distance, climb = math.dist(here, there), max(0, high - low)
    # A steep climb costs more than a gentle one of the same height.
    return round(4 * distance + climb**2 / (500 * distance), 1)


costs = {a: {b: minutes(a, b) for b in places if b != a} for a in places}

there_and_back = solve_atsp(costs, start="bakery")
print(" -> ".join([*there_and_back.labels, "bakery"]))
print(f"{there_and_back.cost:.1f} minutes ({there_and_back.status})")

one_way = solve_atsp(costs, start="bakery", end="station")
print(" -> ".join(one_way.labels))
print(f"{one_way.cost:.1f} minutes if the round ends at the station ({one_way.status})")
