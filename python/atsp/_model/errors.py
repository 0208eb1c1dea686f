"""The exceptions that a solve can raise, beyond Python's own."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from atsp._plan import Plan
    from atsp._solution import Solution


class InfeasibleError(ValueError):
    """It is proved that no tour exists, or for a fleet no plan.

    Attributes
    ----------
    stops : list
        Those that the message names, by label if the input had labels.
    rules : list of str
        The keywords of `Rules` and `Vehicle` that the cause rests on, such as ``"windows"``. It is
        empty if missing arcs are the cause.
    """

    __module__ = "atsp"

    def __init__(
        self, *args: object, stops: Iterable[Hashable] = (), rules: Iterable[str] = ()
    ) -> None:
        super().__init__(*args)
        self.stops, self.rules = list(stops), list(rules)


class NoTourFoundError(RuntimeError):
    """The search was stopped before it had any tour, though one may exist.

    Missing arcs and rules can make even a first tour hard to find, and tight windows most of all.
    It also stands for `InfeasibleError` where a file asks for a rule that was not applied.
    """

    __module__ = "atsp"


class UnappliedRuleError(NoTourFoundError, ValueError):
    """No tour keeps the rules that were applied, but the input asks for others too."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped the search.

    Attributes
    ----------
    solution : Solution, Plan or None
        The best tour or plan so far, or None if there was none yet.
    solutions : list or None
        From `solve_many`: its results so far, with None for each matrix not yet solved.
    """

    __module__ = "atsp"

    def __init__(
        self,
        solution: Solution | Plan | None = None,
        solutions: list[Solution | Exception | None] | None = None,
    ) -> None:
        super().__init__(solution)
        self.solution = solution
        self.solutions = solutions
