"""The nodes of a problem: the vehicles' ends, and then the tasks."""

from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np

from atsp._model.arrays import Array
from atsp._model.fleet_file import Step
from atsp._readers.services.replies import point_of
from atsp._readers.vroom.problem import end_indices, end_points, index_in, task_points
from atsp._readers.vroom.rules import tasks_of
from atsp._tables.cells.labels import label_text, made_distinct
from atsp._tables.cells.rows import as_cell
from atsp._tables.reading import check_size

ANYWHERE = "anywhere"


class Nodes(NamedTuple):
    steps: list[Step]
    labels: list[Hashable]
    # Each vehicle's start and end. An open end is None.
    ends: list[tuple[int, int | None]]
    tasks: range

    def among(self, matrix: Array, rows: list[Any]) -> Array:
        """Between the nodes, from a matrix in which they have these rows."""
        between: Array = matrix[np.ix_(rows, rows)]
        for at in (at for at, step in enumerate(self.steps) if step.kind == ANYWHERE):
            between[at] = between[:, at] = 0
        return between

    @property
    def coords(self) -> Array | None:
        points = [step.location for step in self.steps]
        return None if None in points else np.array(points, np.float64)


def nodes_of(problem: dict[str, Any], size: int | None) -> Nodes:
    """`size` is that of its matrices, if it has any."""
    tasks = tasks_of(problem)
    if size is None:
        places = task_points(problem)
    else:
        places = [index_in(task, "location_index", size) for task in tasks]
    depots: dict[Any, Step] = {}
    given = []
    for number, vehicle in enumerate(problem["vehicles"], 1):
        start, end = end_points(vehicle) if size is None else end_indices(vehicle, size)
        if start is None and end is None:
            keys = "start or an end" if size is None else "start_index or an end_index"
            raise ValueError(f"vehicle {number} of the list needs a {keys}")
        for place, key in ((start, "start"), (end, "end")):
            if place is not None and not (place in depots and depots[place].location):
                index = None if size is None else place
                depots[place] = Step("depot", None, None, point_of(vehicle.get(key)), index)
        if start is None:
            # It costs nothing to leave, and is drawn at the end.
            depots.setdefault(ANYWHERE, depots[end]._replace(kind=ANYWHERE))
        given.append((ANYWHERE if start is None else start, end))
    check_size(len(depots) + len(tasks))
    jobs = len(problem.get("jobs") or ())
    kinds = ["job"] * jobs + ["pickup", "delivery"] * ((len(tasks) - jobs) // 2)
    steps = [*depots.values()] + [
        Step(
            kind,
            task.get("id"),
            task.get("description"),
            point_of(task.get("location")),
            None if size is None else place,
        )
        for kind, task, place in zip(kinds, tasks, places, strict=True)
    ]
    node = {place: at for at, place in enumerate(depots)}
    ends = [(node[start], node.get(end)) for start, end in given]
    return Nodes(steps, _labels(steps), ends, range(len(depots), len(steps)))


def _labels(steps: list[Step]) -> list[Hashable]:
    has_one_depot = sum(step.kind == "depot" for step in steps) == 1

    def name(at: int, step: Step) -> str:
        if step.kind == "depot" and not has_one_depot:
            return f"depot {at + 1 if step.location_index is None else step.location_index}"
        return label_text(as_cell(step.description)) or label_text(
            f"{step.kind} {as_cell(step.id)}"
        )

    return list(made_distinct([name(at, step) for at, step in enumerate(steps)]))
