"""The costs of a VROOM problem: from its matrices, or else from its locations."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from atsp._model.arrays import Array
from atsp._model.instance import OPEN_END, Instance
from atsp._readers.services.replies import Metric, choose, has_element, point_of, points_of
from atsp._readers.vroom.rules import (
    Stops,
    has_windows,
    is_timed,
    rule_keywords,
    stops_of,
    tasks_of,
)
from atsp._readers.vroom.vehicle import vehicle_of
from atsp._rules.rules import Rules
from atsp._tables.cells.labels import made_distinct
from atsp._tables.cells.matrix import check_square, masked, scaled, square_matrix
from atsp._tables.cells.rows import as_cell, is_list_of
from atsp._tables.containers.json import member, unquoted, whole_number
from atsp._tables.containers.records import from_lists
from atsp._tables.meaning import read_rows
from atsp._tables.reading import Reading, counted, listed, need_speed, quoted

# VROOM itself minimises the costs, where there are any.
_METRICS = (
    Metric("costs", "costs"),
    Metric("durations", "durations", "seconds"),
    Metric("distances", "distances"),
)
_SLOWEST = 1e-3
_OF_A_TASK = ("id", "description", "location", "location_index", "locationIndex")
_MATRIX = Metric("matrix", "matrix", "seconds")


def is_vroom(problem: Any) -> bool:
    return bool(tasks_of(problem) and (metrics_of(problem) or _has_only_locations(problem)))


def metrics_of(problem: dict[str, Any]) -> Sequence[Metric]:
    """Those that it may have. None, if it has no matrices."""
    if isinstance(member(problem, "matrices"), dict):
        return _METRICS
    has_matrix = member(problem, "matrix") is not None
    return [_MATRIX] if has_matrix and has_element(tasks_of(problem), "locationIndex") else []


def read_vroom(problem: Any, reading: Reading) -> Instance | None:
    """None if it is no such problem."""
    if not is_vroom(problem):
        return None
    tasks, vehicle = tasks_of(problem), problem["vehicles"][0]
    metric = None
    if metrics := metrics_of(problem):
        table = matrices_of(problem, vehicle, reading)
        metric = choose(metrics, [table], reading)
        stops, instance, times = _from_matrices(problem, table, metric, reading)
    else:
        stops, instance, times = _from_locations(problem, reading)
    labels = instance.labels or range(len(stops.places))
    keywords = rule_keywords(problem, stops, labels, times is not None, reading)
    limits = vehicle_of(problem, stops, keywords, metric and metric.key, times is not None, reading)
    has_hours = {"windows", "service"} & {*keywords} or (limits and limits._hours)
    if times is not None and times is not instance.costs and has_hours:
        keywords.update(times=times.T if reading.transpose else times, unit="seconds")
    use_places(problem, reading)
    if len(problem["vehicles"]) == 1:
        ends = [key for key, at in (("start", stops.start), ("end", stops.end)) if at is not None]
        own = ["id", "description", "profile", "type", "speed_factor"]
        reading.usage.use(vehicle, [*own, *ends, *(f"{key}_index" for key in ends)])
    return replace(
        with_ids(instance, tasks, stops.of_tasks),
        rules=Rules(**keywords) if keywords else None,
        vehicle=limits,
        _start=stops.start,
        _end=_end(problem, stops, labels, reading),
    )


def use_places(problem: dict[str, Any], reading: Reading) -> None:
    reading.usage.use(problem, ["matrices", "matrix", "options"])
    for task in tasks_of(problem):
        reading.usage.use(task, _OF_A_TASK)


def with_ids(instance: Instance, tasks: list[dict[str, Any]], nodes: Sequence[int]) -> Instance:
    labels = instance.labels or range(len(instance.costs))
    ids: list[tuple[Hashable, ...]] = [()] * len(labels)
    for task, at in zip(tasks, nodes, strict=True):
        ids[at] += (task["id"],) if type(task.get("id")) in (int, str) else ()
    aliases = {str(name): at for at, some in enumerate(ids) for name in some}
    is_clear = len(aliases) == sum(map(len, ids)) and aliases.keys().isdisjoint(map(str, labels))
    return replace(instance, ids=ids if any(ids) else None, _aliases=aliases if is_clear else None)


def _from_matrices(
    problem: Any, table: Any, metric: Metric, reading: Reading
) -> tuple[Stops, Instance, Array | None]:
    """The stops, their costs, and the seconds between them if those are known."""
    vehicle = problem["vehicles"][0]
    check_square(rows := member(table, metric.key), metric.key)
    start, end = end_indices(vehicle, len(rows))
    places = [index_in(task, "location_index", len(rows)) for task in tasks_of(problem)]
    stops = stops_of(problem, start, end, places, is_sorted=True)
    used = stops.places
    if unused := sorted({*range(len(rows))} - {*used}):
        reading.note(
            f"left out {counted(len(unused), 'place')} that no task or the first vehicle uses: "
            f"index {listed(unused)}"
        )
    labels = None if metric is _MATRIX else stops.names()
    reading.has_twins = len(set(used)) < len(used)
    if labels is None and (reading.has_twins or unused):
        labels = list(made_distinct(list(map(str, used))) if reading.has_twins else used)
    costs, times = square_matrix(_among(rows, used), metric.key, reading), None
    if metric.unit == "seconds":
        costs = times = _at_speed(costs, problem, reading)
        reading.take_unit("seconds")
    elif (durations := member(table, "durations")) is not None and is_timed(problem):
        check_square(durations, "durations")
        if len(durations) != len(rows):
            raise ValueError(f"durations and {metric.key} must be of one size")
        times = square_matrix(_among(durations, used), "durations", Reading())
        times = _at_speed(times, problem, reading)
    points = points_of(stops.tasks)
    coords = np.array(points, np.float64) if is_list_of(tuple, points) else None
    return stops, Instance(costs, labels, coords, _is_geographic=coords is not None), times


def _has_only_locations(problem: dict[str, Any]) -> bool:
    """VROOM passes over keys that it does not know, but other formats have jobs too."""
    tasks, vehicle = tasks_of(problem), problem["vehicles"][0]
    others = [problem[key] for key in problem.keys() - {"vehicles", "jobs", "shipments", "options"}]
    has_ends = any(point_of(vehicle.get(key)) for key in ("start", "end"))
    is_own = has_ends and all(point_of(task.get("location")) for task in tasks)
    has_costs = any(is_list_of(list, rows) and len(rows) == len(rows[0]) > 2 for rows in others)
    return has_element(tasks, "location") and (not others or (is_own and not has_costs))


def task_points(problem: dict[str, Any]) -> list[Any]:
    points = [point_of(task.get("location")) for task in tasks_of(problem)]
    if None in points:
        raise ValueError("with no matrix, each task's location must be [longitude, latitude]")
    return points


def end_points(vehicle: dict[str, Any]) -> list[Any]:
    """Its start and its end. An open one is None."""
    given = [vehicle.get(key) for key in ("start", "end")]
    if any(type(end) is list and not point_of(end) for end in given):
        raise ValueError("the vehicle's start and end must each be [longitude, latitude]")
    return list(map(point_of, given))


def end_indices(vehicle: dict[str, Any], size: int) -> list[Any]:
    keys = ("start_index", "end_index")
    return [None if vehicle.get(key) is None else index_in(vehicle, key, size) for key in keys]


def _from_locations(problem: Any, reading: Reading) -> tuple[Stops, Instance, Array | None]:
    points, (start, end) = task_points(problem), end_points(problem["vehicles"][0])
    stops = stops_of(problem, start, end, points, is_sorted=False)
    named = zip(stops.names() or range(len(stops.places)), stops.places, strict=True)
    rows = from_lists([["name", "lon", "lat"], *([name, *at] for name, at in named)], -1)
    instance = read_rows(rows, reading)
    if reading.speed is not None:
        instance = replace(instance, costs=_at_speed(instance.costs, problem, reading))
        return stops, instance, instance.costs * 60
    if len(problem["vehicles"]) == 1 and has_windows(problem):
        raise need_speed("time windows", is_geographic=True)
    return stops, instance, None


def _at_speed(times: Array, problem: dict[str, Any], reading: Reading) -> Array:
    if len(problem["vehicles"]) > 1 or (factor := speed_factor_of(problem["vehicles"][0])) == 1:
        return times
    reading.note(f"divided the travel times by the speed_factor, {float(factor):g}")
    # A mark for no arc must stay what it is.
    data = np.ma.getdata(times)
    is_time = (data > 0) & ~np.isin(data, reading.no_arc_numbers)
    slowed = np.where(is_time, scaled(np.where(is_time, data, 0), 1 / factor), data)
    return masked(slowed, ~np.ma.getmaskarray(times))


def speed_factor_of(vehicle: dict[str, Any]) -> Fraction:
    if (factor := unquoted(vehicle.get("speed_factor"))) in (None, 1):
        return Fraction(1)
    if type(factor) not in (int, float) or not _SLOWEST <= factor <= 1 / _SLOWEST:
        raise ValueError(f"speed_factor must be a number above 0; got {quoted(factor)}")
    return Fraction(repr(factor))


def _among(rows: Any, used: Sequence[int]) -> list[list[Any]]:
    return [[rows[origin][destination] for destination in used] for origin in used]


def matrices_of(problem: dict[str, Any], vehicle: dict[str, Any], reading: Reading) -> Any:
    """The object that holds those of the vehicle's profile."""
    if not isinstance(matrices := member(problem, "matrices"), dict):
        return problem
    profile = str(as_cell(vehicle.get("profile", "car")))
    if "profile" not in vehicle and len(matrices) == 1:
        (profile,) = matrices
    if profile not in matrices:
        raise ValueError(f"matrices has nothing for the vehicle's profile, {quoted(profile)}")
    if len(matrices) > 1:
        reading.note(f"read the matrices of the first vehicle's profile, {quoted(profile)}")
    return matrices[profile]


def index_in(item: dict[str, Any], key: str, size: int) -> int:
    index = whole_number(member(item, key), key)
    if index >= size:
        raise ValueError(f"{key} is {quoted(index)}, but the matrix has {counted(size, 'row')}")
    return index


def _end(problem: Any, stops: Stops, labels: Sequence[Hashable], reading: Reading) -> int | None:
    """The one that a solve takes by default. A note says what else the vehicle asks for."""
    start, end, is_alone = stops.start, stops.end, len(problem["vehicles"]) == 1
    if start != end and (end is None or not is_alone):
        option = "path" if end is None else f"end to {quoted(labels[end])}"
        reading.leave_out(
            OPEN_END,
            f"the vehicle does not return to its start; that is applied only if you set {option}",
        )
    return end if is_alone and end != start else None
