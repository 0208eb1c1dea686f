"""The `times` of the rules, or a vehicle's own matrix, laid out between the stops."""

from __future__ import annotations

from atsp._inputs.labels import Labels
from atsp._model.names import listed
from atsp._model.time.travel import Legs, TravelTimes
from atsp._options.stops import Stops


def times_between(times: TravelTimes, stops: Stops, size: int, subject: str) -> Legs:
    """By label where both sides have labels, and else by position among the ``size`` nodes."""
    places = range(len(stops))
    names = stops.names(places)
    if times.labels is not None and _goes_by_label(times.labels, stops, size):
        labels = Labels(times.labels)
        if absent := [name for name in names if name not in labels]:
            raise ValueError(
                f"{subject} lacks {listed(absent)}; its labels are {listed(times.labels) or 'none'}"
            )
        return times.legs_among([labels.index(f"each stop in {subject}", name) for name in names])
    if times.size != size:
        raise ValueError(f"{subject} has {times.size:,} nodes, but costs has {size:,}")
    return times.legs_among(stops.indices(places))


def _goes_by_label(labels: tuple[object, ...], stops: Stops, size: int) -> bool:
    if stops.labels is None:
        return set(labels).issubset(range(size))
    # A frame that was given no labels has its positions for them.
    if labels == tuple(range(size)):
        return set(labels).issuperset(stops.labels.names)
    # The same labels in the same order may repeat.
    return labels != stops.labels.names
