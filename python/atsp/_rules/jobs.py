"""`at`: the stops are jobs, and the start and the end."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from atsp._inputs.labels import Labels
from atsp._model.arrays import Array
from atsp._options.checks import node_index
from atsp._options.stops import Stops


class Jobs(NamedTuple):
    """They take the place of the nodes."""

    labels: Labels
    nodes: list[int]
    # The place among them of each start and end, by its node. None stays None.
    ends: dict[int | None, int | None]


class JobLabels(Labels):
    """A name that a job shares with the start or the end means the job."""

    def __init__(self, names: list[Hashable], jobs: Mapping[Hashable, int]) -> None:
        super().__init__(names)
        self._indices.update(jobs)
        self._repeated = set()

    def index(self, argument: str, label: Hashable) -> int:
        try:
            return super().index(argument, label)
        except ValueError:
            raise ValueError(
                f"{argument} must be a job in at, the start or the end, and {label!r} is not"
                + self._hint(label)
            ) from None


def jobs_at(
    at: Mapping[Hashable, Hashable], size: int, labels: Labels | None, ends: Sequence[int | None]
) -> Jobs:
    """The ends are nodes, and go by their names. A job of that name at that node is the end.

    The first of them comes before the jobs, and the others after.
    """
    jobs = [
        (job, node_index(f"the node of {job!r} in at", node, size, labels))
        for job, node in at.items()
    ]
    named = {
        node: (node if labels is None else labels.names[node], node)
        for node in ends
        if node is not None
    }
    first = [] if ends[0] is None else [named[ends[0]]]
    stops = list(dict.fromkeys([*first, *jobs, *named.values()]))
    places = {stop: place for place, stop in enumerate(stops)}
    return Jobs(
        JobLabels([name for name, _ in stops], {job[0]: places[job] for job in jobs}),
        [node for _, node in stops],
        {node: None if node is None else places[named[node]] for node in ends},
    )


def sites_of(jobs: Stops, size: int, labels: Labels | None) -> tuple[Stops, list[int]]:
    """The nodes that have a job, as stops, and the place of each job's node among those."""
    nodes = jobs.indices(range(len(jobs)))
    places = {node: place for place, node in enumerate(dict.fromkeys(nodes))}
    return Stops(size, labels, [], places), [places[node] for node in nodes]


def spread(matrix: Array, order: list[int]) -> Array:
    """The matrix between jobs at these of its rows, with 0 between two at the same."""
    between_jobs = matrix[np.ix_(order, order)]
    between_jobs[np.equal.outer(order, order)] = 0
    return between_jobs
