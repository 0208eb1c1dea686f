"""Whether a route is a closed tour or a path, and what follows from that."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import TypeVar

_Stop = TypeVar("_Stop", bound=Hashable)


def is_closed(start: Hashable | None, end: Hashable | None, path: bool = False) -> bool:
    """An end makes a path, unless it is the start."""
    return not path and end in (None, start)


def visits_of(tour: Sequence[int], is_closed: bool) -> list[int]:
    """With the return to the start, if there is one. A lone stop is never left."""
    return [*tour, tour[0]] if is_closed and len(tour) > 1 else list(tour)


def repeats_start(tour: Sequence[int], is_closed: bool) -> bool:
    """Whether a caller's tour lists the return itself."""
    return is_closed and len(tour) > 1 and tour[0] == tour[-1]


def filled_ends(
    own_start: _Stop | None, own_end: _Stop | None, start: _Stop | None, end: _Stop | None
) -> tuple[_Stop | None, _Stop | None]:
    """A file's own ends fill in, unless that would turn its path into a closed tour."""
    first = own_start if start is None else start
    last = own_end if end is None else end
    would_close = first == last and not is_closed(own_start, own_end)
    return (start, end) if would_close else (first, last)
