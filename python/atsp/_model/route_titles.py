"""What to call each route of a plan, the same in a terminal, on a map and on a plot."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from atsp._plan import Route


def route_titles(routes: Sequence[Route]) -> list[str]:
    """Its vehicle's name, with a number if several have that name, or else "Route 1" and so on."""
    namesakes = Counter(route.name for route in routes)
    seen: Counter[object] = Counter()
    has_kinds, titles = any(route.vehicle for route in routes), []
    for number, route in enumerate(routes, 1):
        seen[route.name] += 1
        if route.name is None:
            titles.append(f"Route {number}" + f" (vehicle {route.vehicle})" * has_kinds)
        elif isinstance(route.name, int):
            titles.append(f"Route {number} (vehicle {route.name})")
        else:
            titles.append(f"{route.name}" + f" #{seen[route.name]}" * (namesakes[route.name] > 1))
    return titles
