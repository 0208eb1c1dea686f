"""A problem with rules in plain integers, and a check of any tour that owes nothing to a solver."""

import math
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

import numpy as np
from matrices import Matrix

from atsp import read

MOST_DECIMALS = 9


@dataclass
class Problem:
    """The tour begins at node 0, or anywhere if that is in a group. The costs are the times too."""

    costs: Matrix
    # With an end it is a path, and otherwise a closed tour.
    end: int | None = None
    # The peers' models can say this only of stops that every tour visits.
    before: list[tuple[int, int]] = field(default_factory=list)
    optional: dict[int, int] = field(default_factory=dict)
    one_of: list[list[int]] = field(default_factory=list)
    windows: dict[int, tuple[int, int]] = field(default_factory=dict)
    service: dict[int, int] = field(default_factory=dict)
    # Each number here is that of its file, times this.
    scale: int = 1
    # No peer's model has these.
    adjacent: list[tuple[int, int]] = field(default_factory=list)

    @property
    def has_start(self) -> bool:
        return all(0 not in group for group in self.one_of)

    @property
    def required(self) -> set[int]:
        return set(range(len(self.costs))).difference(self.optional, *self.one_of)


def from_file(path: Path) -> Problem:
    """A file of sequential ordering, of groups or of time windows."""
    instance = read(path)
    rules, costs = instance.rules, np.ma.filled(instance.costs, 0).copy()
    np.fill_diagonal(costs, 0)
    numbers = np.concatenate([costs, np.array(list(rules.windows.values()), float)], axis=None)
    decimals = next(d for d in range(MOST_DECIMALS) if np.array_equal(numbers.round(d), numbers))
    scale = 10**decimals
    return Problem(
        np.rint(costs * scale).astype(np.int64),
        end=len(costs) - 1 if rules.before else None,
        before=list(rules.before),
        one_of=[list(group) for group in rules.one_of],
        windows={
            stop: (round(earliest * scale), round(latest * scale))
            for stop, (earliest, latest) in rules.windows.items()
        },
        scale=scale,
    )


def checked_cost(problem: Problem, tour: list[int]) -> int:
    """With the penalties. Raises AssertionError if the tour breaks a rule."""
    visited = set(tour)
    assert len(visited) == len(tour), "it visits a stop twice"
    assert visited <= set(range(len(problem.costs))), "it visits a stop that does not exist"
    assert problem.required <= visited, f"it lacks {problem.required - visited}"
    assert tour[0] == 0 or not problem.has_start, f"it begins at {tour[0]}"
    assert problem.end is None or tour[-1] == problem.end, f"it ends at {tour[-1]}"
    for group in problem.one_of:
        assert len(visited.intersection(group)) == 1, f"it does not visit one of {group}"
    for first, second in filter(visited.issuperset, problem.before):
        assert tour.index(first) < tour.index(second), f"{second} comes before {first}"
    is_closed = problem.end is None and len(tour) > 1
    steps = list(pairwise(tour + tour[:1] if is_closed else tour))
    assert {*map(frozenset, problem.adjacent)} <= {*map(frozenset, steps)}, "it parts a pair"
    total = sum(penalty for stop, penalty in problem.optional.items() if stop not in visited)
    now, _ = problem.windows.get(tour[0], (0, math.inf))
    for tail, head in steps:
        opens, closes = problem.windows.get(head, (0, math.inf))
        total += (leg := int(problem.costs[tail, head]))
        now = max(opens, now + problem.service.get(tail, 0) + leg)
        assert now <= closes, f"it is late at {head}"
    return total
