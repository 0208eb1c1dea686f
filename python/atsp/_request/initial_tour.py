"""An `initial_tour` that may be out of date. The native module puts in the stops that it lacks."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from numbers import Integral
from typing import Any

from atsp._inputs.labels import Labels
from atsp._model.messages import keyword
from atsp._model.names import listed
from atsp._model.notices import give_notice
from atsp._model.routes import repeats_start
from atsp._options import Settings
from atsp._options.checks import check_order, node_index
from atsp._options.stops import Stops
from atsp._rules.placing import PlacedRules


def known_nodes(tour: Any, size: int, labels: Labels | None) -> tuple[list[int], list[Hashable]]:
    """The indices of the nodes that the costs have, and the names of the others."""
    check_order("initial_tour", tour)
    known, unknown = split_by_nodes("initial_tour", tour, size, labels)
    check_some_known("initial_tour", bool(known), unknown, size, labels)
    return known, unknown


def split_by_nodes(
    name: str, tour: Any, size: int, labels: Labels | None
) -> tuple[list[int], list[Hashable]]:
    known, unknown = [], []
    for node in tour:
        if _is_unknown(node, size, labels):
            unknown.append(node)
        else:
            known.append(node_index(f"each entry of {name}", node, size, labels))
    return known, unknown


def check_some_known(
    name: str, has_known: bool, unknown: Sequence[Hashable], size: int, labels: Labels | None
) -> None:
    """Else it is no tour of these costs at all, such as indices in place of labels."""
    if unknown and not has_known:
        node_index(f"each entry of {name}", unknown[0], size, labels)


def _is_unknown(node: Any, size: int, labels: Labels | None) -> bool:
    if labels is None:
        is_index = isinstance(node, (int, Integral)) and not isinstance(node, bool)
        return is_index and not 0 <= int(node) < size
    try:
        return node not in labels
    except TypeError:
        return False


def place_initial_tour(
    settings: Settings, unknown: Sequence[Hashable], stops: Stops, rules: PlacedRules | None
) -> Settings:
    """From indices to places, with a warning if it is out of date. The ends are places already."""
    if (indices := settings.initial_tour) is None:
        return settings
    tour, dropped = split_by_stops(indices, unknown, stops)
    if indices and not tour:
        raise ValueError(
            keyword("initial_tour") + f" visits {listed(dropped)}, and none of them is in stops"
        )
    visited, is_round = set(tour), repeats_start(tour, settings.is_closed)
    lacking = lacking_stops(visited, settings, stops, rules)
    # The native module refuses a tour that is empty, or that visits a stop twice.
    if not (tour and (dropped or lacking)) or len(visited) < len(tour) - is_round:
        return settings._replace(initial_tour=tour)
    note_changes("initial_tour", stops.names(lacking), dropped)
    return settings._replace(initial_tour=tour, is_tour_dated=True)


def split_by_stops(
    indices: list[int], unknown: Sequence[Hashable], stops: Stops
) -> tuple[list[int], list[Hashable]]:
    """The places of those that are stops, and the names of all the others."""
    places = [place for index in indices if (place := stops.place_of(index)) is not None]
    others = [index for index in indices if stops.place_of(index) is None]
    return places, [*unknown, *(others if stops.labels is None else stops.labels.at(others))]


def note_changes(name: str, lacking: Sequence[Hashable], dropped: Sequence[Hashable]) -> None:
    changes = []
    if lacking:
        changes.append(f"inserted {listed(lacking)}, which it lacks")
    if dropped:
        changes.append(f"dropped {listed(dict.fromkeys(dropped))}, which the stops lack")
    give_notice(keyword(name) + f" is out of date: {', and '.join(changes)}")


def lacking_stops(
    visited: set[int], settings: Settings, stops: Stops, rules: PlacedRules | None
) -> list[int]:
    """A group without a visit is named by its first stop."""
    spared = set() if rules is None else rules.skippable(stops) - {settings.start, settings.end}
    lacking = [place for place in range(len(stops)) if place not in visited and place not in spared]
    met = visited.union(lacking)
    if rules is None or rules.best_effort:
        return lacking
    lacking += [group[0] for group in rules.groups if met.isdisjoint(group)]
    shipments = [] if rules.loads is None else rules.loads.shipments
    halves = (ends for *ends, _ in shipments if not met.isdisjoint(ends))
    return list(dict.fromkeys(lacking + [end for ends in halves for end in ends if end not in met]))
