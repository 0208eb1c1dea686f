"""TSPLIB's files, with those of GTSPLIB, SOP and OPLib, and SOPLIB's matrices without a header.

An order is a path from the first node to the last. A -1 in row i and column j puts j before i.
"""

import math
import re
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter

import numpy as np

from atsp._model.instance import Instance
from atsp._model.messages import option
from atsp._model.native import Orienteering
from atsp._native import parse_tsplib
from atsp._rules.rules import Rules
from atsp._rules.vehicle import Vehicle
from atsp._tables.reading import Reading, listed

_TSPLIB = re.compile(
    r"^[ \t]*(DIMENSION[ \t:]+\d+[ \t]*$|TYPE[ \t]*:[ \t]*(A?G?TSP|S?OP|HCP|TOUR|\w*VRP\w*)\b"
    r"|(EDGE_WEIGHT|NODE_COORD)_(TYPE|SECTION))",
    re.IGNORECASE | re.MULTILINE,
)
_GEOGRAPHIC = re.compile(r"EDGE_WEIGHT_TYPE[ \t:]+GEO", re.IGNORECASE)
_MARK = -1
# With fewer nodes, an order cannot be told from one triangle of a table.
_FEWEST_BARE_NODES = 4


def is_tsplib(opening: str) -> bool:
    return _TSPLIB.search(opening) is not None


def read_tsplib(text: str, opening: str, reading: Reading) -> Instance | None:
    """None if it is not TSPLIB."""
    if not is_tsplib(opening):
        return None
    file = parse_tsplib(text)
    costs, coords, groups = file.costs, file.coords, file.groups
    # A keyword of no known meaning may be a rule of any of the format's many variants.
    reading.usage.account("keyword", dict.fromkeys(file.unused, True), bool)
    is_geographic = bool(coords and _GEOGRAPHIC.search(text)) and "DISPLAY_DATA_SECTION" not in text
    places = None if coords is None else np.array(coords, dtype=np.float64).reshape(-1, 2)
    rules = Rules(one_of=groups) if groups else None
    if groups and (loose := sorted(set(range(len(costs))).difference(*groups))):
        nodes = listed(node + 1 for node in loose)
        reading.note(f"nodes that are in no set are always visited: {nodes}")
    instance = Instance(costs, coords=places, _is_geographic=is_geographic, rules=rules)
    if file.orienteering is not None:
        instance = _with_scores(instance, file.orienteering, reading)
    elif file.is_ordered:
        instance = _with_order(instance, "", reading)
    return _with_edges(instance, file.fixed_edges, reading) if file.fixed_edges else instance


def _with_edges(instance: Instance, edges: list[tuple[int, int]], reading: Reading) -> Instance:
    if not np.array_equal(instance.costs, instance.costs.T):
        reading.note("each fixed edge may be used in either direction")
    others = {} if instance.rules is None else instance.rules._keywords()
    return replace(instance, rules=Rules(adjacent=edges, **others))


def _with_scores(instance: Instance, file: Orienteering, reading: Reading) -> Instance:
    """A score is the penalty for leaving its node out."""
    scores = {node: score for node, score in enumerate(file.scores) if node != file.depot}
    reading.note(
        "the cost is the score that is missed; the score that is collected is "
        f"{math.fsum(file.scores):.15g} less the cost"
    )
    rules, vehicle = Rules(optional=scores), Vehicle(max_cost=file.cost_limit)
    return replace(instance, rules=rules, vehicle=vehicle, objective="penalties", _start=file.depot)


def with_bare_order(table: Instance, reading: Reading) -> Instance:
    """A table as SOPLIB means it if it has that structure, and else as it is."""
    costs = table.costs
    is_told = reading.no_arc is not None or reading.layout is not None
    is_bare = table.labels is None and not np.ma.is_masked(costs)
    if is_told or not is_bare or len(costs) < _FEWEST_BARE_NODES:
        return table
    has_ends = (costs[1:, 0] == _MARK).all() and (costs[-1, :-1] == _MARK).all()
    if not has_ends or (costs < _MARK).any() or (costs != np.floor(costs)).any():
        return table
    try:
        TopologicalSorter(dict(enumerate(map(np.flatnonzero, costs == _MARK)))).prepare()
    except CycleError:
        return table
    advice = " (if -1 means no arc, set " + option("no_arc") + " to -1)"
    reading.note(
        "took it as SOPLIB's format: a path from the first stop to the last, where -1 puts "
        "the column's stop before the row's" + advice
    )
    return _with_order(table, advice, reading)


def _with_order(instance: Instance, advice: str, reading: Reading) -> Instance:
    """The arc back to a stop that must come earlier has no cost, so it is missing."""
    if reading.transpose:
        raise ValueError(option("transpose") + " does not apply, as the -1s give an order" + advice)
    reading.has_order_in_costs = True
    follows = instance.costs == _MARK
    later, earlier = np.nonzero(follows)
    return replace(
        instance,
        costs=np.ma.MaskedArray(np.where(follows, 0, instance.costs), follows),
        rules=Rules(before=list(zip(earlier.tolist(), later.tolist(), strict=True))),
        _start=0,
        _end=len(follows) - 1,
    )
