"""The keywords and sections that speak of vehicles."""

import re
from fractions import Fraction
from functools import partial
from typing import Any

from atsp._model.arrays import Array
from atsp._model.messages import option
from atsp._readers.fleet.matrices import OwnMatrices
from atsp._readers.fleet.vrplib.sections import Line, Sections, index_of
from atsp._readers.fleet.vrplib.stops import Nodes, amount_of
from atsp._rules.vehicle import Vehicle
from atsp._tables.cells.matrix import scaled
from atsp._tables.containers.json import whole_number
from atsp._tables.reading import Reading

_ALLOWED = "VEHICLES_ALLOWED_CLIENTS_SECTION"
_DEPOTS = "VEHICLES_DEPOT_SECTION"
# Each is one value for all, or with _SECTION a row for each vehicle.
_KEYWORDS = {
    "VEHICLES_FIXED_COST": "fixed_cost",
    "VEHICLES_MAX_DISTANCE": "max_cost",
    "VEHICLES_MAX_DURATION": "max_duration",
    "VEHICLES_UNIT_DISTANCE_COST": "rate",
}
_COUNT_IN_NAME = re.compile(r"-K(\d+)$")


def fleet_of(
    file: Sections, nodes: Nodes, costs: Array, has_service: bool, reading: Reading
) -> tuple[tuple[Vehicle, ...], dict[int, str]]:
    """And what each stop needs, if only some vehicles may serve it."""
    count = _whole(file, "VEHICLES" if "VEHICLES" in file else "SALESMEN")
    shared = _shared(file, nodes, has_service, reading)
    own, needs = _own(file, nodes, count)
    if own:
        given = [shared | one for one in own]
    elif len(nodes.depots) > 1 and count is None:
        reading.note(f"each of the {len(nodes.depots)} depots has as many vehicles as help")
        given = [shared | {"start": depot, "count": None} for depot in nodes.depots]
    else:
        given = [shared | {"count": count}]
    if len(nodes.depots) > 1 and not any("start" in one for one in given):
        reading.note(f"as in PyVRP, every vehicle starts at the first depot, without a {_DEPOTS}")
    if count is None and (named := _COUNT_IN_NAME.search(file.word("NAME"))):
        reading.note(
            f"the {named[1]} in the file's name is no limit: as many vehicles go as help, unless "
            + option("vehicles")
            + " counts them"
        )
    # A depot that no vehicle uses is still no stop.
    starts = {one.get("start", nodes.depots[0]) for one in given}
    given += [{"start": depot, "count": 0} for depot in nodes.depots if depot not in starts]
    matrices = OwnMatrices(nodes.size)
    return tuple(_vehicle(one, costs, matrices) for one in given), needs


def _whole(file: Sections, name: str) -> int | None:
    return None if (number := file.number(name)) is None else whole_number(number, name)


def _shared(file: Sections, nodes: Nodes, has_service: bool, reading: Reading) -> dict[str, Any]:
    shared: dict[str, Any] = {keyword: file.number(name) for name, keyword in _KEYWORDS.items()}
    capacities = [value for line in file.lines("CAPACITY") for value in line.values]
    shared |= {
        "capacity": amount_of(capacities) if capacities else None,
        "path": file.word("TYPE").startswith("O") or None,
        "min_stops": _whole(file, "MTSP_MIN_SIZE"),
        "max_stops": _whole(file, "MTSP_MAX_SIZE"),
    }
    # The length of a route includes its service times.
    if length := file.number("DISTANCE"):
        shared["max_duration" if has_service else "max_cost"] = length * nodes.scale
    if "SALESMEN" in file and "CAPACITY" not in file and shared["min_stops"] is None:
        reading.note("as in LKH, each salesman visits at least one stop, unless MTSP_MIN_SIZE is 0")
        shared["min_stops"] = 1
    return {keyword: value for keyword, value in shared.items() if value is not None}


def _own(
    file: Sections, nodes: Nodes, count: int | None
) -> tuple[list[dict[str, Any]], dict[int, str]]:
    """Nothing, unless a section has a row for each vehicle."""
    by_section = {f"{name}_SECTION": keyword for name, keyword in _KEYWORDS.items()}
    names = [name for name in (*by_section, "CAPACITY_SECTION", _DEPOTS, _ALLOWED) if name in file]
    if not names:
        return [], {}
    count = sum(1 for _ in file.lines(names[0])) if count is None else count
    rows = {name: file.rows(name, 1, count, 1 if name in by_section else None) for name in names}
    own: list[dict[str, Any]] = [{} for _ in range(count)]
    for name, keyword in by_section.items():
        for at, (value,) in rows.get(name, {}).items():
            own[at][keyword] = value
    for at, values in rows.get("CAPACITY_SECTION", {}).items():
        own[at]["capacity"] = amount_of(values)
    for at, starts in _nodes_by_vehicle(file, _DEPOTS, nodes).items():
        if len(starts) != 1 or starts[0] not in nodes.depots:
            raise ValueError(f"{_DEPOTS} must give vehicle {at + 1} one of the depots")
        own[at]["start"] = starts[0]
    return own, _with_skills(own, _nodes_by_vehicle(file, _ALLOWED, nodes), nodes)


def _nodes_by_vehicle(file: Sections, name: str, nodes: Nodes) -> dict[int, list[int]]:
    def named(line: Line) -> list[int]:
        return [index_of(at, line, name, nodes.first, nodes.size) for at in line.values[1:]]

    return {int(line.values[0]) - 1: named(line) for line in file.lines(name) if line.values[0] > 0}


def _with_skills(
    own: list[dict[str, Any]], allowed: dict[int, list[int]], nodes: Nodes
) -> dict[int, str]:
    """One skill for each set of vehicles that some stop is limited to."""
    if not allowed:
        return {}
    served = {at: set(stops) for at, stops in sorted(allowed.items())}
    crews = {stop: [at for at in served if stop in served[at]] for stop in nodes.stops}
    needs = {
        stop: f"one of the vehicles {[at + 1 for at in crew]}"
        for stop, crew in crews.items()
        if len(crew) < len(own)
    }
    for at, stops in served.items():
        own[at]["skills"] = sorted({needs[stop] for stop in stops if stop in needs})
    return needs


def _vehicle(keywords: dict[str, Any], costs: Array, matrices: OwnMatrices) -> Vehicle:
    if (rate := Fraction(repr(keywords.pop("rate", 1)))) != 1:
        keywords["costs"] = matrices.get("costs", rate, partial(scaled, costs, rate))
        keywords["times"] = matrices.get("times", 1, lambda: costs)
        if "max_cost" in keywords:
            keywords["max_cost"] *= float(rate)
    return Vehicle(**keywords)
