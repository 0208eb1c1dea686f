"""`verify`."""

from __future__ import annotations

import math
import os
import stat
from collections.abc import Callable, Hashable
from contextlib import closing
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from atsp._inputs.costs import as_costs
from atsp._model.json.values import strict
from atsp._rules.demands import own_demands
from atsp._solving.progress import Counter

_JSON_VERSION = 1


@dataclass(frozen=True)
class Verdict:
    """What a certificate proves about the costs that it was checked against.

    Attributes
    ----------
    cost : int or float
        The sum of the costs along the certificate's tour.
    bound : int or float
        No tour of the kind below is better than this.
    is_optimal : bool
        Whether the two are equal, before either is rounded to a float.
    maximize, path : bool
        Whether dearer is better, and whether it is about paths rather than closed tours.
    start, end : int or None
        The indices of the ends that those paths must have.
    tour : list of int
        The index of each node, in order.
    """

    __module__ = "atsp"

    cost: float
    bound: float
    is_optimal: bool
    maximize: bool
    path: bool
    start: int | None
    end: int | None
    tour: list[int] = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        """Its attributes and a ``version``, as strict JSON values."""
        return {"version": _JSON_VERSION, **strict(vars(self))}


def verify(
    costs: Any,
    path: str | os.PathLike[str],
    *,
    weight: Hashable | Callable[[Any, Any, Any], Any] = "weight",
    progress: bool | None = None,
) -> Verdict:
    """Check a certificate against the costs, without trusting the solver or the file.

    Parameters
    ----------
    costs, weight
        As `solve_atsp` takes them.
    path
        The file that ``solve_atsp(costs, certificate=path)`` wrote.
    progress
        ``None`` shows a bar after 2 s, on a terminal or in a notebook. ``True`` always shows it,
        and ``False`` never.

    Raises
    ------
    ValueError
        If the certificate does not hold. The message gives the line, and the rule or the limit
        that it breaks.

    Examples
    --------
    >>> costs = [[0, 1, 9], [9, 0, 1], [1, 9, 0]]
    >>> best = solve_atsp(costs, certificate="round.proof")
    >>> verdict = verify(costs, "round.proof")
    >>> verdict.cost, verdict.bound, verdict.is_optimal
    (3, 3, True)
    """
    # Imported late, so that `import atsp` does not pay for it.
    from atsp._certificates import checker

    if not isinstance(path, (str, os.PathLike)):
        raise TypeError(f"path must be the path of a certificate; got {path!r}")
    if stat.S_ISFIFO(os.stat(path).st_mode):
        # Opening one would wait until something writes to it.
        raise ValueError("the certificate is a pipe; it is read twice, so save it to a file")
    with open(path, "rb") as file, closing(_Steps(progress)) as steps:
        claim = checker.claim_in(file)
        matrix, missing, *_, instance = as_costs(
            costs, -math.inf if claim.maximize else math.inf, weight
        )
        if instance is not None and own_demands(instance):
            raise ValueError(
                "the costs come with rules, and a certificate says nothing about rules"
            )
        if len(matrix) != claim.nodes:
            raise ValueError(f"the certificate is for {claim.nodes} nodes, not {len(matrix)}")
        rows = matrix if missing is None else np.ma.array(matrix, mask=missing)
        result = checker.check(rows.tolist(), file, steps.take)
    _, maximize, is_path, *ends = result.claim
    start, end = (None if node < 0 else node for node in ends)
    kind = (bool(maximize), bool(is_path), start, end)
    return Verdict(result.cost, result.bound, result.is_optimal, *kind, result.tour)


class _Steps:
    """A bar that is made once the number of steps is known."""

    def __init__(self, progress: bool | None) -> None:
        self._progress, self._done = progress, -1
        self._counter: Counter | None = None

    def take(self, total: int) -> None:
        self._done += 1
        if self._counter is None:
            self._counter = Counter(self._progress, total, lambda: self._done, " steps")
        self._counter.show()

    def close(self) -> None:
        if self._counter is not None:
            self._counter.close()
