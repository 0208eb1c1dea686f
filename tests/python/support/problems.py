"""Small random problems with every rule, and with names and times in every form."""

from datetime import datetime, time, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

import numpy as np

from atsp import Instance, Rules, Vehicle

NAMES = [
    None,
    lambda at: f"stop {at}",
    lambda at: 10 * at + 3,
    lambda at: (at, "x"),
    lambda at: [str(at + 1), at][at % 2],
]
MONDAY = datetime(2027, 3, 1, 8)
# From minutes.
MOMENTS = [
    lambda minutes: minutes,
    lambda minutes: minutes + 0.5,
    lambda minutes: f"{8 + minutes // 60}:{minutes % 60:02}",
    lambda minutes: time(8 + minutes // 60, minutes % 60),
    lambda minutes: timedelta(minutes=minutes - 5),
    lambda minutes: MONDAY + timedelta(minutes=minutes),
    lambda minutes: np.datetime64(MONDAY + timedelta(minutes=minutes)),
    lambda minutes: MONDAY.replace(tzinfo=ZoneInfo("Europe/Lisbon")) + timedelta(minutes=minutes),
]
DURATIONS = [int, lambda minutes: f"{minutes} min", lambda minutes: timedelta(minutes=minutes)]


def _matrix(random, size):
    values = np.array([[random.randint(1, 9) for _ in range(size)] for _ in range(size)])
    is_missing = np.array([random.random() < 0.05 for _ in range(size**2)]).reshape(size, size)
    forms = [values, values / 4, values.astype(np.uint8), np.ma.MaskedArray(values, is_missing)]
    return random.choice([*forms, values * np.pi])


def _rules(random, stops, depot, moment, duration):
    amount = random.choice([int, lambda sum: {"kg": sum, "m3": Decimal("0.1")}, lambda s: {7: s}])

    def some(value):
        return {stop: value() for stop in stops if random.random() < 0.6}

    def windows():
        times = [*map(moment, sorted(random.sample(range(60), random.choice([2, 2, 4]))))]
        return random.choice([(None, times[1]), list(zip(times[::2], times[1::2], strict=True))])

    rules = {
        **{name: [random.sample(stops, 2)] for name in ("before", "then", "adjacent")},
        "optional": {stop: random.choice([5, 12.5]) for stop in stops[2:]},
        "one_of": [stops[:2]],
        "windows": some(windows) | {depot: (moment(0), None)},
        "service": random.choice([duration(2), some(lambda: duration(random.randint(0, 3)))]),
        "finish_in_window": True,
        "late_cost": random.choice([0, 2, some(lambda: 0.5)]),
        "deliveries": some(lambda: amount(random.randint(1, 4))),
        "pickups": some(lambda: amount(random.randint(1, 4))),
        "shipments": [(*random.sample(stops, 2), *[amount(2)] * random.randint(0, 1))],
        "needs": some(lambda: random.choice(["lift", ["lift", "cold"], 5])),
    }
    return rules, amount(random.randint(3, 9))


def _vehicle(random, depot, moment, duration, capacity):
    return {
        "capacity": capacity,
        "start": depot,
        "shift": (moment(0), random.choice([None, moment(59)])),
        "max_duration": duration(50),
        "max_cost": random.choice([30, 45.5]),
        "min_stops": 1,
        "max_stops": 4,
        "breaks": [(moment(10), moment(20), duration(3))],
        "skills": ["lift", 5],
        "fixed_cost": 7,
        "time_cost": 0.25,
        "name": "van",
    }


def random_problem(random):
    """An `Instance`, and the keywords that pose it."""
    size, name, zeal = random.randint(4, 6), random.choice(NAMES), random.choice([0, 0.2, 0.4])
    nodes = [*map(name or int, range(size))]
    depot, *stops = nodes
    moment, duration = random.choice(MOMENTS), random.choice(DURATIONS)
    jobs = (
        {f"job {at}": random.choice(stops) for at in range(4)} if random.random() < zeal else None
    )

    def chosen(keywords):
        return {key: value for key, value in keywords.items() if random.random() < zeal}

    rules, capacity = _rules(random, list(jobs or stops), depot, moment, duration)
    times = Instance(_matrix(random, size), name and nodes)
    rules = chosen(rules | {"times": times}) | {"at": jobs, "unit": "minutes"}
    vehicle = chosen(_vehicle(random, depot, moment, duration, capacity))
    objectives = ["cost", "duration", "penalties", "bottleneck"]
    objective = random.choice([None, None, *objectives, *["finish"] * ("time_cost" not in vehicle)])
    if "breaks" in vehicle:
        vehicle.setdefault("shift", (moment(0), None))
    keywords = {"start": depot} | {
        key: True for key in ("path", "best_effort") if random.random() < 0.25
    }
    if objective is None and random.random() < 0.3:
        keywords["maximize"] = True
    elif "times" not in rules and random.random() < 0.2:
        keywords["revisit"] = True
    if not zeal and random.random() < 0.5:
        keywords |= {"stops": nodes[:3], "end": nodes[2]}
    instance = Instance(
        _matrix(random, size),
        name and nodes,
        rules=Rules(**rules),
        vehicle=Vehicle(**vehicle),
        objective=objective,
    )
    return instance, keywords
