"""The options of a search, for a problem that is posed already."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from datetime import timedelta

from atsp._options import Settings
from atsp._options.checks import non_negative, seconds, text, thread_count
from atsp._request.initial_tour import known_nodes, place_initial_tour
from atsp._request.prepare import Request, time_left
from atsp._support.arguments import whole_number


def steering_for(
    request: Request,
    called: float,
    time_limit: float | timedelta | None,
    gap: float,
    initial_tour: Iterable[Hashable] | None,
    method: str,
    threads: int | None,
    seed: int,
) -> Settings:
    """The time since `called` comes off the limit."""
    settings = steered(request.settings, called, time_limit, gap, method, threads, seed)
    if initial_tour is not None:
        stops, formulation = request.stops, request.formulation
        tour, unknown = known_nodes(initial_tour, stops.size, stops.labels)
        rules = None if formulation is None else formulation.rules
        settings = place_initial_tour(settings._replace(initial_tour=tour), unknown, stops, rules)
    return settings


def steered(
    settings: Settings,
    called: float,
    time_limit: float | timedelta | None,
    gap: float,
    method: str,
    threads: int | None,
    seed: int,
) -> Settings:
    """The same without a tour to start from."""
    if time_limit is not None:
        time_limit = time_left(seconds("time_limit", time_limit), called)
    return settings._replace(
        time_limit=time_limit,
        gap=non_negative("gap", gap, "a fraction such as 0.01"),
        method=text("method", method),
        seed=whole_number("seed", seed, 0),
        threads=thread_count(threads),
    )
