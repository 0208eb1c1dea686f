"""Share a morning's deliveries between vans and a cargo bicycle, and print each route."""

import math

from atsp import Rules, Vehicle, solve_fleet

# Kilometres east and north, and the kilograms to deliver.
places = {
    "depot": (0.0, 0.0, 0),
    "bakery": (6.1, 4.4, 120),
    "bank": (0.6, 0.9, 5),
    "clinic": (-4.8, 5.2, 90),
    "florist": (-0.7, 0.8, 20),
    "hotel": (-6.0, -1.7, 160),
    "market": (3.4, 7.0, 140),
    "school": (5.5, -3.3, 70),
}


def minutes(speed: float) -> dict[str, dict[str, int]]:
    return {
        a: {b: round(60 * math.dist(here[:2], there[:2]) / speed) for b, there in places.items()}
        for a, here in places.items()
    }


rules = Rules(
    deliveries={name: load for name, (_, _, load) in places.items() if load},
    windows={"depot": ("8:00", "12:00"), "bakery": (None, "8:30")},
    # No van may enter the old town.
    needs={"bank": "bicycle", "florist": "bicycle"},
    service=10,
    unit="minutes",
)
vehicles = [
    Vehicle(name="van", count=3, capacity=350, fixed_cost=30),
    Vehicle(name="bicycle", capacity=60, costs=minutes(speed=15)),
]

plan = solve_fleet(minutes(speed=30), start="depot", rules=rules, vehicles=vehicles)
for route in plan.routes:
    print(f"{route.name}, leaving with {route.loads[0]} kg:")
    for visit in route.schedule[1:]:
        print(f"  {visit.begin}  {visit.stop}")
print(f"{plan.parts.travel} minutes on the road, at a cost of {plan.cost} in all ({plan.status})")
