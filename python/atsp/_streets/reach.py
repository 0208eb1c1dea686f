"""Stops that no way joins, as where a map's edge cuts off a one-way street."""

from __future__ import annotations

from typing import NoReturn

import numpy as np

from atsp._model.arrays import Mask
from atsp._model.errors import InfeasibleError
from atsp._model.messages import no_tour
from atsp._model.names import listed
from atsp._options import Settings
from atsp._options.stops import Stops


def check_reach(has_no_way: Mask, stops: Stops, skippable: set[int], settings: Settings) -> None:
    """Ways join up, so without rules a route exists if this finds nothing."""
    start, end = settings.start, settings.end
    is_needed = np.ones(len(stops), dtype=bool)
    is_needed[list(skippable - {start, end})] = False
    if not is_needed.any():
        return
    if settings.is_closed:
        start = end = int(is_needed.argmax()) if start is None else start

    def named(is_named: Mask) -> str:
        places = np.flatnonzero(is_named).tolist()
        return f"{'node' if len(places) == 1 else 'nodes'} {listed(stops.names(places))}"

    def node(place: int) -> str:
        return f"node {stops.names([place])[0]!r}"

    def refuse(way: str, place: int, is_cut_off: Mask) -> NoReturn:
        names = stops.names([place, *np.flatnonzero(is_cut_off).tolist()])
        raise InfeasibleError(no_tour(f"there is no way {way}"), stops=names)

    if start is not None and (cut_off := has_no_way[start] & is_needed).any():
        refuse(f"from {node(start)} to {named(cut_off)}", start, cut_off)
    if end is not None and (cut_off := has_no_way[:, end] & is_needed).any():
        refuse(f"from {named(cut_off)} to {node(end)}", end, cut_off)
    for stop in [] if settings.is_closed else np.flatnonzero(is_needed).tolist():
        if (cut_off := has_no_way[stop] & has_no_way[:, stop] & is_needed).any():
            refuse(f"from {node(stop)} to {named(cut_off)}, nor back", stop, cut_off)
