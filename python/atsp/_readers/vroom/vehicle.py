"""The one vehicle of a VROOM problem. What a `Vehicle` cannot say is left for the notes."""

from typing import Any

from atsp._readers.vroom.loads import amount_in, skills_in
from atsp._readers.vroom.rules import Stops, seconds_in, shift_of, windows_of
from atsp._rules.vehicle import Vehicle
from atsp._tables.cells.rows import is_list_of
from atsp._tables.containers.json import member, unquoted, whole_number
from atsp._tables.reading import Reading, quoted

# The limit that is a `max_cost`, where the costs are of this metric.
_LIMITS = {"durations": "max_travel_time", "matrix": "max_travel_time", "distances": "max_distance"}
# At this price an hour, a cost is a number of seconds.
USUAL_PER_HOUR = 3600


def vehicle_of(
    problem: Any,
    stops: Stops,
    rules: dict[str, Any],
    metric: str | None,
    has_times: bool,
    reading: Reading,
) -> Vehicle | None:
    """``rules`` are the keywords of the problem's `Rules`."""
    if len(problem["vehicles"]) > 1:
        return None
    given = problem["vehicles"][0]
    skills, capacity = skills_in(given, reading), amount_in(given, "capacity")
    has_loads = {"deliveries", "pickups"} & rules.keys() or any(
        one[2] for one in rules.get("shipments", ())
    )
    keywords: dict[str, Any] = {
        "capacity": capacity if has_loads else None,
        "skills": skills if "needs" in rules else None,
    }
    used = ["capacity", "max_tasks"]
    if given.get("max_tasks") is not None:
        keywords["max_stops"] = whole_number(given["max_tasks"], "max_tasks")
    if (limit := _LIMITS.get(metric or "")) and given.get(limit) is not None:
        keywords["max_cost"] = number_at(given, limit)
        used.append(limit)
    if has_times:
        # Between two given ends, the shift is their windows.
        keywords["shift"] = shift_of(given) if None in (stops.start, stops.end) else None
        keywords["breaks"] = breaks_of(given, reading)
    if isinstance(prices := member(given, "costs"), dict) and metric in (
        "costs",
        "durations",
        "matrix",
    ):
        is_usual = unquoted(prices.get("per_hour", USUAL_PER_HOUR)) == USUAL_PER_HOUR
        if is_usual and not prices.get("per_km"):
            keywords["fixed_cost"] = number_at(prices, "fixed") if prices.get("fixed") else None
            reading.usage.use(prices, ["fixed", "per_hour", "per_km"])
    reading.usage.use(given, used)
    return Vehicle(**keywords) or None


def number_at(item: dict[str, Any], key: str) -> float:
    number: float = unquoted(item[key])
    if type(number) not in (int, float) or not 0 <= number < 2**63:
        raise ValueError(f"{key} must be a number, from 0 up; got {quoted(item[key])}")
    return number


def breaks_of(vehicle: dict[str, Any], reading: Reading) -> list[tuple[float, float, float]] | None:
    """None unless each has one window, and is over before the next one's opens."""
    given: Any = vehicle.get("breaks")
    if not is_list_of(dict, given):
        return None
    breaks: list[tuple[float, float, float]] = []
    for pause in given:
        windows = windows_of(pause)
        if len(windows) != 1 or (breaks and sum(breaks[-1][1:]) > windows[0][0]):
            return None
        breaks.append((*windows[0], seconds_in(pause.get("service") or 0, "service")))
    for pause in given:
        reading.usage.use(pause, ["id", "description", "time_windows", "service"])
    return breaks
