"""A plan in a file: any that `--output` writes, VROOM's answer, or a table of the user's own."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Hashable
from contextlib import suppress
from itertools import islice
from typing import Any, NamedTuple

from atsp._cli.stops import Stops, text_of
from atsp._model.instance import Instance
from atsp._tables.cells.labels import label_key
from atsp._tables.containers.json import member, parse_json
from atsp._tables.reading import Reading, counted, listed, quoted
from atsp._writers.geojson import WITH_FLEET
from atsp._writers.result import vehicle_names
from atsp._writers.sheet import csv_cell
from atsp._writers.tsplib import check_numbered, vehicles_in_turn

_ROUTE_OF_SOL = re.compile(r"^[ \t]*Route[ \t]*#?[ \t]*(\d{1,6})[ \t]*:(.*)$", re.I | re.M)
_ROUTE_OF_TOUR = re.compile(r"^COMMENT: route \d+ has (\d{1,9}) nodes and vehicle (\d{1,9})", re.M)
_TASKS = ("job", "pickup", "delivery")


class SavedRoute(NamedTuple):
    vehicle: int
    # As the file spells them, with or without the route's ends.
    stops: list[str]


class SavedPlan:
    def __init__(self, path: str) -> None:
        self._text = text = text_of(path)
        self._json = _json_with_routes(text)
        self._separator = next((mark for mark in ",;\t" if _heads_routes(text, mark)), None)
        has_lines = _ROUTE_OF_SOL.search(text) or _ROUTE_OF_TOUR.search(text)
        self.has_routes = bool(self._json or self._separator or has_lines)

    def tour_for(self, instance: Instance, may_be_dated: bool) -> list[Hashable]:
        """For a problem with one vehicle."""
        stops = Stops.of_tours(instance)
        if not self.has_routes:
            return stops.tour_of(stops.names_of_tour(self._text), may_be_dated)
        if _ROUTE_OF_SOL.search(self._text):
            check_numbered(instance)
        if len(routes := self._routes(instance, stops)) != 1:
            raise ValueError(
                f"it is a plan of {counted(len(routes), 'route')}, and the problem has one "
                "vehicle; give --vehicles"
            )
        return stops.tour_of(routes[0].stops, may_be_dated)

    def plan_for(self, instance: Instance, may_be_dated: bool) -> list[tuple[int, list[Hashable]]]:
        stops = Stops.of_tours(instance)
        routes = self._routes(instance, stops)
        known = stops.found([name for route in routes for name in route.stops], may_be_dated)
        in_turn = iter(known)
        return [(vehicle, list(islice(in_turn, len(names)))) for vehicle, names in routes]

    def _routes(self, instance: Instance, stops: Stops) -> list[SavedRoute]:
        if self._json is not None:
            routes = _in_json(self._json, instance, stops)
        elif self._separator is not None:
            routes = _in_table(self._text, self._separator, instance)
        elif lines := _ROUTE_OF_SOL.findall(self._text):
            routes = _in_sol(lines, instance, stops)
        else:
            routes = _in_list(stops.names_of_tour(self._text), self._text, instance)
        return [route for route in routes if route.stops]


def _json_with_routes(text: str) -> Any:
    """Whatever else it is, the reader of a tour takes it or says what is wrong."""
    with suppress(ValueError):
        saved = parse_json(text, Reading()) if text.startswith("{") else {}
        if "routes" in saved or saved.get("atsp_version") == WITH_FLEET:
            return saved
    return None


def _heads_routes(text: str, separator: str) -> bool:
    headings = {
        cell.strip(' "').lower() for cell in text.partition("\n")[0].strip().split(separator)
    }
    # A tour's own columns may have a route or a vehicle too, but not straight after its totals.
    is_tour = re.match(r"order,stop,leg,total(?!,route,vehicle\b)", text)
    return "stop" in headings and not headings.isdisjoint(("route", "vehicle")) and not is_tour


def _vehicle_named(text: Any, instance: Instance) -> int:
    names = vehicle_names(instance)
    if len(names) < 2:
        return 0
    for spelled in (str, csv_cell, label_key):
        alike = [
            at for at, name in enumerate(names) if spelled(name) in (text, label_key(str(text)))
        ]
        if len(alike) == 1:
            return alike[0]
    raise ValueError(f"no vehicle is named {quoted(text)}; there are {listed(names)}")


def _in_turn(tours: list[list[str]], instance: Instance) -> list[SavedRoute]:
    """Where a file names no vehicles, each takes the next route."""
    turns = vehicles_in_turn(instance.vehicles) if instance.vehicles else iter([0] * len(tours))
    return [SavedRoute(*route) for route in zip(turns, tours, strict=False)]


def _in_table(text: str, separator: str, instance: Instance) -> list[SavedRoute]:
    try:
        header, *rows = csv.reader(io.StringIO(text, newline=""), delimiter=separator)
    except csv.Error as error:
        raise ValueError(f"the CSV is damaged: {error}") from None
    headings = [heading.strip().lower() for heading in header]
    routes: dict[tuple[str, str], list[str]] = {}
    for line, cells in enumerate(rows, 2):
        row = dict(reversed(list(zip(headings, map(str.strip, cells), strict=False))))
        if not row.get("stop") or row.get("kind") in ("pass", "skip", "break"):
            continue
        if not any(key := (row.get("route", ""), row.get("vehicle", ""))):
            raise ValueError(f"line {line} gives {quoted(row['stop'])} no route and no vehicle")
        routes.setdefault(key, []).append(row["stop"])
    if "vehicle" not in headings:
        return _in_turn([*routes.values()], instance)
    return [SavedRoute(_vehicle_named(key[1], instance), tour) for key, tour in routes.items()]


def _in_sol(lines: list[tuple[str, str]], instance: Instance, stops: Stops) -> list[SavedRoute]:
    tours = [stops.numbered(line.split(), 0, ".sol") for _, line in lines]
    numbers = [int(number) for number, _ in lines]
    # A file may leave out the routes that are empty.
    if numbers == sorted({*numbers}) and numbers[0] > 0:
        by_number = dict(zip(numbers, tours, strict=True))
        tours = [by_number.get(number, []) for number in range(1, numbers[-1] + 1)]
    return _in_turn(tours, instance)


def _in_list(names: list[str], text: str, instance: Instance) -> list[SavedRoute]:
    """Unless comments tell of the routes, one begins wherever the first stop comes again."""
    if told := [(int(size), int(vehicle)) for size, vehicle in _ROUTE_OF_TOUR.findall(text)]:
        if sum(size for size, _ in told) != len(names):
            raise ValueError("its comments tell of other routes than its tour has")
        in_turn = iter(names)
        return [SavedRoute(vehicle, list(islice(in_turn, size))) for size, vehicle in told]
    firsts = [at for at, name in enumerate(names) if name == names[0]]
    tours = [names[at:end] for at, end in zip(firsts, [*firsts[1:], None], strict=False)]
    return _in_turn([tour for tour in tours if len(tour) > 1], instance)


def _in_json(saved: Any, instance: Instance, stops: Stops) -> list[SavedRoute]:
    if isinstance(features := member(saved, "features"), list):
        return _in_features(features, instance)
    routes = member(saved, "routes")
    if not isinstance(routes, list) or not all(isinstance(route, dict) for route in routes):
        raise ValueError("routes must be a list with an object for each")
    return [
        _of_vroom(route, instance, stops)
        if "steps" in route
        else SavedRoute(_vehicle_of(route, instance), stops.names_in_json(route))
        for route in routes
    ]


def _vehicle_of(route: dict[str, Any], instance: Instance) -> int:
    """A name still holds when the table of vehicles has changed its order."""
    names = vehicle_names(instance)
    if route.get("name") is not None and str(route["name"]) in names:
        return names.index(str(route["name"]))
    if type(vehicle := route.get("vehicle")) is not int:
        raise ValueError(f"each route's vehicle must be an index; got {quoted(vehicle)}")
    return vehicle


def _in_features(features: list[Any], instance: Instance) -> list[SavedRoute]:
    points = [member(feature, "properties") for feature in features]
    visits = [point for point in points if isinstance(member(point, "order"), (int, float))]
    routes: dict[tuple[str, str], list[str]] = {}
    for point in sorted(visits, key=lambda point: point["order"]):
        key = str(point.get("route")), str(point.get("vehicle"))
        routes.setdefault(key, []).append(str(point.get("name")))
    return [SavedRoute(_vehicle_named(key[1], instance), tour) for key, tour in routes.items()]


def _of_vroom(route: dict[str, Any], instance: Instance, stops: Stops) -> SavedRoute:
    if (vroom := instance._vroom) is None:
        raise ValueError(
            "it is an answer of VROOM's, which goes only with the fleet of its problem"
        )
    ids = [vehicle.id for vehicle in vroom.vehicles]
    if route.get("vehicle") not in ids:
        raise ValueError(f"no vehicle has the id {quoted(route.get('vehicle'))}")
    if not isinstance(route["steps"], list):
        raise ValueError("each route's steps must be a list")
    nodes = {(step.kind, str(step.id)): node for node, step in enumerate(vroom.steps)}
    names = []
    for step in route["steps"]:
        if (kind := member(step, "type")) in _TASKS:
            # Older answers call the id "job".
            task = str(step.get("id", step.get("job")))
            node = nodes.get((kind, task))
            names += [f"{kind} {task}"] if node is None else stops.numbered([str(node)], 0, "")
    return SavedRoute(ids.index(route["vehicle"]), names)
