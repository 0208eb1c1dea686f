"""What the native module takes."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from atsp._model.errors import NoTourFoundError
from atsp._model.messages import Message, Part, message_of
from atsp._model.native import Answer
from atsp._native import solve_some
from atsp._options import Settings
from atsp._request.prepare import Request
from atsp._rules.placing import PlacedRules
from atsp._streets.search import Report


@dataclass(slots=True)
class Problem:
    """All of a request that the native module reads, and so all that goes to another process."""

    matrix: NDArray[Any]
    missing: NDArray[np.uint8] | None
    settings: Settings
    rules: PlacedRules | None


# The errors that are one matrix's own.
SOLVE_ERRORS = (ValueError, TypeError, NoTourFoundError, MemoryError)


class Failure(NamedTuple):
    """A problem's own error. Unlike an exception, it keeps its message's parts in a pickle."""

    kind: type[Exception]
    parts: tuple[Part, ...]

    def error(self) -> Exception:
        return self.kind(Message(*self.parts))


def problem_of(request: Request) -> Problem:
    costs, settings, formulation, _ = request
    missing = None if costs.missing is None else costs.missing.view(np.uint8)
    rules = None if formulation is None else formulation.rules
    return Problem(costs.matrix, missing, settings, rules)


def solve_problems(
    problems: list[Problem], seconds: float, report: Report
) -> tuple[list[Answer | Failure], BaseException | None]:
    """Each in turn, until the time is up or it is stopped. The last may have been stopped too.

    With them comes the exception that stopped it, if one did.
    """
    outcomes = solve_some(problems, seconds, report)
    return list(map(_as_outcome, outcomes.answers)), outcomes.raised


def _as_outcome(found: Answer | Exception) -> Answer | Failure:
    if isinstance(found, SOLVE_ERRORS):
        return Failure(type(found), message_of(found).parts)
    if isinstance(found, Exception):
        raise found
    return found
