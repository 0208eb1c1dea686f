"""What a vehicle pays and how long it takes, from its profile, its speed and its prices."""

from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from atsp._model.arrays import Array
from atsp._model.instance import Instance
from atsp._readers.fleet.vroom.nodes import Nodes, nodes_of
from atsp._readers.options import with_options
from atsp._readers.services.replies import choose
from atsp._readers.vroom.problem import matrices_of, metrics_of, speed_factor_of
from atsp._readers.vroom.vehicle import USUAL_PER_HOUR, number_at
from atsp._tables.cells.matrix import check_square, scaled, square_matrix
from atsp._tables.containers.json import member
from atsp._tables.containers.records import from_lists
from atsp._tables.meaning import read_rows
from atsp._tables.reading import Reading

_METRES_IN_KM, _SECONDS_IN_MINUTE = 1000, 60


class Tariff(NamedTuple):
    """Vehicles with the same one share their matrices."""

    profile: int
    speed: Fraction
    # Both are None where the profile's own costs count.
    per_second: Fraction | None
    per_metre: Fraction | None

    @property
    def pays_in_seconds(self) -> bool:
        return self.per_second == 1 and not self.per_metre


class Travel:
    nodes: Nodes

    def __init__(self, problem: dict[str, Any], reading: Reading) -> None:
        self._reading = reading
        self._made: dict[tuple[Any, ...], Array] = {}
        # The costs, durations and distances of each profile, between the nodes.
        self._profiles: dict[int, dict[str, Array]] = {}
        if metrics_of(problem):
            self.tariffs = self._from_matrices(problem)
        else:
            self.tariffs = self._from_locations(problem)
        self.has_times = all("durations" in own for own in self._profiles.values())

    def _from_matrices(self, problem: dict[str, Any]) -> list[Tariff]:
        metrics, vehicles = metrics_of(problem), problem["vehicles"]
        tables = [matrices_of(problem, vehicle, Reading()) for vehicle in vehicles]
        metric = choose(metrics, tables, self._reading).key
        given = {
            id(table): {m.key: rows for m in metrics if (rows := member(table, m.key)) is not None}
            for table in tables
        }
        for key, rows in (pair for own in given.values() for pair in own.items()):
            check_square(rows, key)
        if len(sizes := {len(rows) for own in given.values() for rows in own.values()}) > 1:
            raise ValueError("the matrices must all be of one size")
        self.nodes = nodes_of(problem, sizes.pop())
        for profile, own in given.items():
            self._profiles[profile] = {
                key.replace("matrix", "durations"): self._between_nodes(rows, key, key == metric)
                for key, rows in own.items()
            }
        pairs = zip(vehicles, tables, strict=True)
        return [self._tariff(vehicle, id(table), metric) for vehicle, table in pairs]

    def _between_nodes(self, rows: Any, key: str, is_noted: bool) -> Array:
        own = self._reading if is_noted else self._reading.attempt()
        matrix = with_options(Instance(square_matrix(rows, key, own)), own).costs
        return self.nodes.among(matrix, [step.location_index for step in self.nodes.steps])

    def _tariff(self, vehicle: dict[str, Any], profile: int, metric: str) -> Tariff:
        """Prices that the costs leave no room for are left for the notes."""
        matrices, speed = self._profiles[profile], speed_factor_of(vehicle)
        prices = given if isinstance(given := member(vehicle, "costs"), dict) else {}
        per_hour, per_km = (
            Fraction(repr(usual if prices.get(key) is None else number_at(prices, key)))
            for key, usual in (("per_hour", USUAL_PER_HOUR), ("per_km", 0))
        )
        has_own = metric == "costs" and "costs" in matrices
        is_usual = per_hour == USUAL_PER_HOUR and not per_km
        if is_usual or not (has_own or metric == "distances"):
            self._reading.usage.use(prices, ["per_hour", "per_km"])
        if has_own:
            return Tariff(profile, speed, None, None)
        if metric == "distances":
            per_hour, per_km = Fraction(0), Fraction(_METRES_IN_KM)
        for key, is_needed in (("distances", per_km), ("durations", per_hour or not per_km)):
            if is_needed and key not in matrices:
                raise ValueError(f"a vehicle's costs need {key}, but its profile has none")
        return Tariff(profile, speed, per_hour / USUAL_PER_HOUR, per_km / _METRES_IN_KM)

    def _from_locations(self, problem: dict[str, Any]) -> list[Tariff]:
        """The costs are kilometres, or else minutes, as for any places."""
        self.nodes, reading = nodes_of(problem, None), self._reading
        points = list(dict.fromkeys(step.location for step in self.nodes.steps))
        rows = from_lists([["lon", "lat"], *(point or () for point in points)], -1)
        costs = with_options(read_rows(rows, reading), reading).costs
        row_of = {point: at for at, point in enumerate(points)}
        costs = self.nodes.among(costs, [row_of[step.location] for step in self.nodes.steps])
        if reading.speed is None:
            self._profiles[0] = {"distances": costs * _METRES_IN_KM}
            rates = Fraction(0), Fraction(1, _METRES_IN_KM)
        else:
            metres = costs * (float(reading.speed) * _METRES_IN_KM / _SECONDS_IN_MINUTE)
            self._profiles[0] = {"durations": costs * _SECONDS_IN_MINUTE, "distances": metres}
            rates = Fraction(1, _SECONDS_IN_MINUTE), Fraction(0)
        return [Tariff(0, speed_factor_of(vehicle), *rates) for vehicle in problem["vehicles"]]

    def costs(self, tariff: Tariff) -> Array:
        matrices = self._profiles[tariff.profile]
        if tariff.per_second is None or tariff.per_metre is None:
            return matrices["costs"]
        if not tariff.per_metre:
            return scaled(matrices["durations"], tariff.per_second / tariff.speed)
        costs = scaled(matrices["distances"], tariff.per_metre)
        if tariff.per_second:
            costs = np.add(costs, scaled(matrices["durations"], tariff.per_second / tariff.speed))
        return costs

    def durations(self, tariff: Tariff) -> Array | None:
        if self.has_times and (key := tariff[:2]) not in self._made:
            self._made[key] = scaled(self._profiles[tariff.profile]["durations"], 1 / tariff.speed)
        return self._made.get(tariff[:2])

    def distances(self, tariff: Tariff) -> Array | None:
        return self._profiles[tariff.profile].get("distances")
