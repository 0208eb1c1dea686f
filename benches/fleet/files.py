"""The public files of fleets, posed as their published costs assume."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from day.files import listed_rows, numbers_after

from atsp import read
from fleet.problem import Fleet, Van


class Set(NamedTuple):
    folder: str
    # Distances and times are multiplied by this, and the distances are then rounded.
    scale: int = 1
    rounded: Callable[[Any], Any] = np.rint


# By their names in the table of optima.
SETS = {
    "acvrp": Set("acvrp"),
    "cvrp": Set("cvrp"),
    "x": Set("cvrp"),
    "solomon": Set("solomon", 10, np.floor),
    "lilim": Set("lilim", 1000),
}


class Listed(NamedTuple):
    cost: int
    is_optimal: bool


def listed_fleets(
    folder: Path, group: str, shuffle: int | None
) -> Iterator[tuple[str, Fleet, Listed]]:
    for row in listed_rows(folder, group):
        path = folder / "fleet" / SETS[group].folder / row["name"]
        count = int(row["vehicles"]) if row["vehicles"] else None
        fleet = _fleet_in(path, SETS[group], count, shuffle)
        yield path.stem, fleet, Listed(int(row["cost"]), row["proved"] == "yes")


def _fleet_in(path: Path, form: Set, count: int | None, shuffle: int | None) -> Fleet:
    """The depot becomes node 0."""
    # Any number of vehicles makes `read` give the rules of a fleet, and not those of one tour.
    instance = read(path, vehicles=2)
    rules, scale = instance.rules, form.scale
    depot = numbers_after("DEPOT_SECTION", path.read_text())[0] - 1 if path.suffix == ".vrp" else 0
    stops = np.delete(np.arange(len(instance.costs)), depot)
    if shuffle is not None:
        np.random.default_rng(shuffle).shuffle(stops)
    order = [depot, *stops.tolist()]
    node = {old: new for new, old in enumerate(order)}
    costs = form.rounded(scale * np.array(instance.costs)[np.ix_(order, order)]).astype(np.int64)
    np.fill_diagonal(costs, 0)
    return Fleet(
        costs,
        [Van(count, capacity=instance.vehicles[0].capacity)],
        windows={node[at]: (scale * a, scale * b) for at, (a, b) in rules.windows.items()},
        service={node[at]: scale * time for at, time in rules.service.items()},
        deliveries={node[at]: size for at, size in rules.deliveries.items()},
        shipments=sorted((node[a], node[b], size) for a, b, size in rules.shipments),
    )
