"""A file to its costs, rules and vehicles."""

import re
from dataclasses import replace

import numpy as np

from atsp._model.arrays import Array
from atsp._model.instance import Instance
from atsp._readers.fleet.vrplib.sections import Sections
from atsp._readers.fleet.vrplib.stops import Nodes, backhauls_of, rule_keywords
from atsp._readers.fleet.vrplib.vehicles import fleet_of
from atsp._readers.options import with_options
from atsp._readers.tsplib.keywords import read_tsplib
from atsp._rules.rules import Rules
from atsp._tables.cells.matrix import masked
from atsp._tables.places.distances import from_points
from atsp._tables.reading import Reading

_TOURS = ("", "TSP", "ATSP", "TSPTW")
_FLEETS = re.compile(r"\w*VRP\w*|PDPTW|(MD)?A?MTSP")
# Those whose rules are all in their sections, or are applied here.
_KNOWN = re.compile(r"(A|D|AD|MD|H|HF|O|PC)?C?VRP(B|SPD|MPD)?(TW)?|SDVRPTW|PDPTW|(MD)?A?MTSP")
_UNROUNDED = ("EXACT_2D", "FLOOR_2D")
_OBJECTIVES = ("MINSUM", "MINMAX")


def is_routing(file: Sections) -> bool:
    if _FLEETS.fullmatch(kind := file.word("TYPE")):
        return True
    has_several = any(file.word(name) not in ("", "1") for name in ("SALESMEN", "VEHICLES"))
    return kind in _TOURS and (has_several or (not kind and "CAPACITY" in file))


def read_vrplib(
    file: Sections, tour: tuple[Instance, Reading] | None, reading: Reading
) -> Instance:
    """The costs of the `tour` serve, if the file could be read as one."""
    if tour is not None:
        reading.adopt(tour[1])
    instance = _costs_of(file, reading) if tour is None else tour[0]
    if (kind := file.word("TYPE")) not in _TOURS and not _KNOWN.fullmatch(kind):
        reading.leave_out(kind, f"what TYPE: {kind} asks for beyond the sections is not applied")
    nodes = _nodes_of(file, len(instance.costs), reading)
    keywords = (instance.rules or Rules())._keywords() | rule_keywords(file, nodes)
    costs = _with_backhauls_last(instance.costs, file, keywords, nodes, reading)
    vehicles, needs = fleet_of(file, nodes, costs, "service" in keywords, reading)
    if "windows" in keywords and file.word("EDGE_WEIGHT_TYPE") == "EUC_2D" and nodes.scale == 1:
        reading.note("the distances and travel times are rounded to whole numbers, as in TSPLIB")
    aim = file.word("MTSP_OBJECTIVE")
    for name in (*file.used, "DEMAND_DIMENSION", *["MTSP_OBJECTIVE"] * (aim in _OBJECTIVES)):
        reading.usage.rules.pop(name, None)
    return replace(
        instance,
        costs=costs,
        rules=Rules(**keywords, needs=needs) or None,
        vehicles=vehicles,
        objective="finish" if aim == "MINMAX" else None,
        _start=nodes.depots[0],
    )


def _costs_of(file: Sections, reading: Reading) -> Instance:
    """TSPLIB's reader passes over the sections of a CVRP, and knows only its own metrics."""
    text, metric = file.with_word(file.text, "TYPE", "CVRP"), file.word("EDGE_WEIGHT_TYPE")
    if metric in _UNROUNDED:
        text = file.with_word(text, "EDGE_WEIGHT_TYPE", "EUC_2D")
    instance = read_tsplib(text, "TYPE: CVRP", reading)
    assert instance is not None
    if metric in _UNROUNDED and instance.coords is not None and "EDGE_WEIGHT_SECTION" not in file:
        if "DISPLAY_DATA_SECTION" in file:
            raise ValueError(f"EDGE_WEIGHT_TYPE: {metric} cannot go with a DISPLAY_DATA_SECTION")
        points = instance.coords * (file.number("SCALE") or 1)
        costs = from_points(points, None, False, Reading()).costs
        is_floor = metric == "FLOOR_2D"
        instance = replace(instance, costs=costs.astype(np.int64) if is_floor else costs)
    return with_options(instance, reading)


def _nodes_of(file: Sections, count: int, reading: Reading) -> Nodes:
    numbering = ("NODE_COORD_SECTION", "DEMAND_SECTION", "DEPOT_SECTION")
    listing = next((name for name in numbering if name in file), "")
    first = 0 if any(line.values[0] == 0 for line in file.lines(listing)) else 1
    depots = file.members("DEPOT_SECTION" if "DEPOT_SECTION" in file else "DEPOT", first, count)
    if not count:
        raise ValueError("a fleet needs a depot, but DIMENSION is 0")
    scale = 1 if "SCALE" in reading.usage.rules else file.number("SCALE") or 1
    return Nodes(count, first, depots or [0], scale)


def _with_backhauls_last(
    costs: Array,
    file: Sections,
    keywords: dict[str, dict[int, object]],
    nodes: Nodes,
    reading: Reading,
) -> Array:
    """No arc leads from a pickup to a delivery, nor from a depot straight to a pickup."""
    if "VRPB" not in file.word("TYPE"):
        return costs
    backhauls = backhauls_of(file, nodes) or list(keywords.get("pickups", ()))
    linehauls = sorted(set(nodes.stops).difference(backhauls))
    has_arc = ~np.ma.getmaskarray(costs)
    has_arc[np.ix_(backhauls, linehauls)] = has_arc[np.ix_(nodes.depots, backhauls)] = False
    reading.note("each route begins with a delivery, and makes its pickups after its last delivery")
    return masked(np.ma.getdata(costs), has_arc)
