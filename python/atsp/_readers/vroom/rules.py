"""The stops of a VROOM problem, and its rules if it has one vehicle. Times are in seconds."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

from atsp._readers.vroom.loads import binds_tasks, load_keywords
from atsp._tables.cells.labels import label_text
from atsp._tables.cells.rows import as_cell, is_list_of
from atsp._tables.containers.json import member, unquoted
from atsp._tables.reading import Reading, quoted


class Stops(NamedTuple):
    """`start`, `end` and `of_tasks` are indices into the other two. An open end is None."""

    # Each a row of the matrix, or a point.
    places: list[Any]
    # The first task at each stop, or a stand-in for an end.
    tasks: list[dict[str, Any]]
    start: int | None
    end: int | None
    of_tasks: list[int]

    def names(self) -> list[Hashable] | None:
        names = [label_text(as_cell(task.get("description"))) for task in self.tasks]
        return list(names) if all(names) and len(set(names)) == len(names) else None


def tasks_of(problem: Any) -> list[dict[str, Any]]:
    """The jobs, and both steps of each shipment. Nothing, if this is not a problem."""
    if not isinstance(problem, dict) or not is_list_of(dict, problem.get("vehicles")):
        return []
    jobs, shipments = (problem.get(key) or [] for key in ("jobs", "shipments"))
    if not isinstance(jobs, list) or not isinstance(shipments, list):
        return []
    tasks = jobs + [member(item, step) for item in shipments for step in ("pickup", "delivery")]
    return tasks if is_list_of(dict, tasks) else []


def has_windows(problem: dict[str, Any]) -> bool:
    has_hours = any(map(problem["vehicles"][0].get, ("time_window", "breaks")))
    return has_hours or any(task.get("time_windows") for task in tasks_of(problem))


def is_timed(problem: dict[str, Any]) -> bool:
    keys = (key for task in tasks_of(problem) for key in task if task[key])
    has_stays = any(key.startswith(("service", "setup")) for key in keys)
    return len(problem["vehicles"]) == 1 and (has_stays or has_windows(problem))


def stops_of(
    problem: dict[str, Any], start: Any, end: Any, places: Sequence[Any], is_sorted: bool
) -> Stops:
    """Tasks at one place are one stop, unless rules could send the vehicle there twice."""
    vehicle = problem["vehicles"][0]
    is_split = len(problem["vehicles"]) == 1 and (
        has_windows(problem) or problem.get("shipments") or binds_tasks(vehicle, tasks_of(problem))
    )
    found: dict[tuple[Any, int], dict[str, Any]] = {}
    for place, key in ((start, "start"), (end, "end")):
        if place is not None:
            name = "depot" if start == end else key
            found[place, 0] = {"description": name, "location": vehicle.get(key)}
    keys = [(place, at if is_split else 0) for at, place in enumerate(places, 1)]
    for task_key, task in zip(keys, tasks_of(problem), strict=True):
        found.setdefault(task_key, task)
    order = sorted(found) if is_sorted else list(found)
    index = {key: at for at, key in enumerate(order)}
    ends, of_tasks = (index.get((start, 0)), index.get((end, 0))), [index[key] for key in keys]
    return Stops([place for place, _ in order], [found[key] for key in order], *ends, of_tasks)


def rule_keywords(
    problem: Any, stops: Stops, labels: Sequence[Hashable], has_times: bool, reading: Reading
) -> dict[str, Any]:
    """The arguments of `Rules` that are not empty."""
    vehicle = problem["vehicles"][0]
    if len(problem["vehicles"]) > 1:
        reading.usage.account("key", {"shipments": bool(problem.get("shipments"))})
        return {}
    tasks = [(task, labels[at]) for task, at in zip(tasks_of(problem), stops.of_tasks, strict=True)]
    steps = [stop for _, stop in tasks[len(problem.get("jobs") or ()) :]]
    keywords: dict[str, Any] = {"before": list(zip(steps[::2], steps[1::2], strict=True))}
    keywords |= load_keywords(problem, [stop for _, stop in tasks], reading)
    if has_times:
        # A setup is spared after a task at the same place, which the rules cannot say.
        is_apart = len(set(stops.places)) == len(tasks) + len({stops.start, stops.end} - {None})
        stays = ["service", "setup"][: 1 + is_apart]
        service: dict[Hashable, float] = defaultdict(int)
        for task, stop in tasks:
            service[stop] += sum(stay_of(task, key, vehicle) for key in stays)
            reading.usage.use(task, ["time_windows", *stays, *(f"{s}_per_type" for s in stays)])
        windows: dict[Hashable, Any] = {
            stop: some for task, stop in tasks if (some := windows_of(task))
        }
        if (shift := shift_of(vehicle)) and stops.start is not None and stops.end is not None:
            windows[labels[stops.end]] = None, shift[1]
            windows[labels[stops.start]] = shift[0], shift[1] if stops.start == stops.end else None
        keywords.update(windows=windows, service={s: time for s, time in service.items() if time})
        reading.usage.use(vehicle, ["time_window"])
    return {name: value for name, value in keywords.items() if value}


def stay_of(task: dict[str, Any], key: str, vehicle: dict[str, Any]) -> float:
    by_type, kind = task.get(f"{key}_per_type"), vehicle.get("type")
    if isinstance(by_type, dict) and isinstance(kind, str) and kind in by_type:
        return seconds_in(by_type[kind], f"{key}_per_type")
    return seconds_in(task.get(key) or 0, key)


def shift_of(vehicle: dict[str, Any]) -> tuple[float, float] | None:
    return _window(shift, "time_window") if (shift := vehicle.get("time_window")) else None


def windows_of(task: dict[str, Any]) -> list[tuple[float, float]]:
    given = task.get("time_windows") or []
    if given and not is_list_of(list, given):
        raise ValueError(f"time_windows must be a list of pairs; got {quoted(given)}")
    return [_window(pair, "time_windows") for pair in given]


def _window(pair: Any, key: str) -> tuple[float, float]:
    if not isinstance(pair, list) or len(pair) != 2:
        raise ValueError(f"{key} must have a start and an end; got {quoted(pair)}")
    return seconds_in(pair[0], key), seconds_in(pair[1], key)


def seconds_in(value: Any, key: str) -> float:
    seconds: float = unquoted(value)
    if type(seconds) not in (int, float) or not 0 <= seconds < 2**53:
        raise ValueError(f"{key} must be in seconds, from 0 up; got {quoted(value)}")
    return seconds
