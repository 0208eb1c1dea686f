"""Which of the input's nodes are stops. The native module knows each only by its place."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from atsp._inputs.labels import Labels
from atsp._native import MAX_NODES
from atsp._options.checks import node_index, node_indices


def check_stops(stops: Any) -> None:
    if isinstance(stops, (str, bytes, Mapping)) or not isinstance(stops, Iterable):
        raise TypeError(f"stops must be a list of nodes; got {type(stops).__name__}")


class Stops:
    """Some or all of the things that have an index: the input's nodes, or else jobs.

    ``ends`` are indices, and are stops whether `stops` lists them or not. ``sites`` is the node of
    each job. `chosen` is the index of each stop, and `nodes` is its node. Either is None if that
    would only count.
    """

    def __init__(
        self,
        size: int,
        labels: Labels | None,
        stops: Any,
        ends: Iterable[int | None],
        sites: list[int] | None = None,
    ) -> None:
        self.size, self.labels = size, labels
        self.chosen: list[int] | None = None
        self._places: dict[int, int] = {}
        if stops is not None:
            check_stops(stops)
            given = node_indices("stops", list(stops), size, labels)
            # A set's own order changes from run to run, and the first stop is the default start.
            given = sorted(given) if isinstance(stops, (set, frozenset)) else given
            self.chosen = list(dict.fromkeys(given + [end for end in ends if end is not None]))
            self._places = {index: place for place, index in enumerate(self.chosen)}
        self.nodes = self.chosen
        if sites is not None:
            self.nodes = sites if self.chosen is None else [sites[index] for index in self.chosen]
        self.are_jobs = sites is not None
        if len(self) > MAX_NODES:
            raise ValueError(
                f"there are {len(self):,} stops, which is past the limit of {MAX_NODES:,}"
                + ("; name the nodes to visit in stops" if self.nodes is None else "")
            )

    def __len__(self) -> int:
        return self.size if self.chosen is None else len(self.chosen)

    def place_of(self, index: int | None) -> int | None:
        """None if what has this index is not a stop."""
        return index if self.chosen is None or index is None else self._places.get(index)

    def find(self, argument: str, node: Hashable) -> int | None:
        """The place of a node as the caller names it, or None if it is not a stop."""
        return self.place_of(node_index(argument, node, self.size, self.labels))

    def require(self, argument: str, node: Hashable) -> int:
        place = self.find(argument, node)
        if place is None:
            raise ValueError(f"{argument} must be one of stops, and {node!r} is not")
        return place

    def places_along(self, argument: str, tour: Iterable[Hashable]) -> list[int]:
        return [self.require(f"each entry of {argument}", stop) for stop in tour]

    def indices(self, places: Iterable[int]) -> tuple[int, ...]:
        """Those of their nodes."""
        nodes = self.nodes
        return tuple(places if nodes is None else [nodes[place] for place in places])

    def names(self, places: Iterable[int]) -> tuple[Hashable, ...]:
        chosen = self.chosen
        indices = tuple(places if chosen is None else [chosen[place] for place in places])
        return indices if self.labels is None else self.labels.at(indices)

    def labels_of(self, places: Iterable[int]) -> tuple[Hashable, ...] | None:
        return None if self.labels is None else self.names(places)
