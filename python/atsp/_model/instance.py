"""What `read` returns."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field, fields, replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from atsp._model.choices import Objective
from atsp._model.fleet_file import FleetReading, VehicleTable, Vroom, as_stored, restored
from atsp._model.json.problem import problem_fields

if TYPE_CHECKING:
    from atsp._rules.rules import Rules
    from atsp._rules.vehicle import Vehicle

# Among the rules that are not applied, until the solve is of a path.
OPEN_END = "an open end"
# Ends the note on rules that are not applied, where no others are.
BY_COST_ALONE = ": this is one tour, by cost alone"


@dataclass(frozen=True, eq=False, repr=False)
class Instance:
    """Costs with their labels and rules, as `read` gives them. Pass it to `solve_atsp` as it is.

    Attributes
    ----------
    costs : ndarray
        ``costs[i, j]`` is the cost from i to j. It is a masked array if arcs are missing.
    labels : list or None
        The name of each node, if the file has names.
    coords : ndarray or None
        Where to draw each node, as rows of x and y, or of longitude and latitude.
    notes : list of str
        What was assumed or left out.
    rules : Rules or None
        The file's rules, which `solve_atsp` keeps unless it is given others.
    vehicle : Vehicle or None
        The file's vehicle. It goes with the rules. A solve's own ``vehicle`` adds to it, and has
        the last word.
    vehicles : tuple of Vehicle, or None
        The file's fleet, which `solve_fleet` plans for unless it is given another. `solve_atsp`
        leaves it out, and warns if the ``notes`` do not say so. `solve_fleet` also applies the
        rules that a file with a fleet has, though ``rules`` and ``notes`` are those of one tour,
        unless `read` was given ``vehicles``.
    objective : str or None
        The file's objective, which goes with the rules too.
    ids : list of tuple, or None
        Of a VROOM problem: the ids of the tasks at each node.
    """

    __module__ = "atsp"

    costs: NDArray[Any]
    labels: list[Hashable] | None = None
    coords: NDArray[np.float64] | None = None
    notes: list[str] = field(default_factory=list)
    _is_geographic: bool = False
    # Older pickles lack the fields from here on, and find these defaults on the class.
    rules: Rules | None = field(default=None, kw_only=True)
    # By index, even if there are labels: the `start` and `end` of a solve that names none.
    _start: int | None = field(default=None, kw_only=True)
    _end: int | None = field(default=None, kw_only=True)
    # "seconds", "minutes" or "hours", if the costs are known to be travel times in that unit.
    _unit: str | None = field(default=None, kw_only=True)
    ids: list[tuple[Hashable, ...]] | None = field(default=None, kw_only=True)
    # The node that each other name stands for, such as an id where the labels are names.
    _aliases: dict[str, int] | None = field(default=None, kw_only=True)
    # The names of the rules that the file asks for, and that are not applied.
    _unapplied: tuple[str, ...] = field(default=(), kw_only=True)
    # The costs for a maximum, if some arcs were parallel.
    _dearest: NDArray[Any] | None = field(default=None, kw_only=True)
    # The keywords for `rules`. `Rules` takes a table as its times, so a table cannot make one.
    _rule_keywords: dict[str, Any] | None = field(default=None, kw_only=True)
    vehicle: Vehicle | None = field(default=None, kw_only=True)
    objective: Objective | None = field(default=None, kw_only=True)
    # The columns of a table of stops that mean nothing to us: each one's text, by its stop's name.
    _columns: dict[str, dict[str, str]] | None = field(default=None, kw_only=True)
    # The keywords of a solve that a problem's JSON has, and that no other field holds.
    _posing: dict[str, Any] | None = field(default=None, kw_only=True)
    vehicles: tuple[Vehicle, ...] | None = field(default=None, kw_only=True)
    _fleet: FleetReading | None = field(default=None, kw_only=True)
    _vehicle_table: VehicleTable | None = field(default=None, kw_only=True)
    _vroom: Vroom | None = field(default=None, kw_only=True)

    def to_dict(
        self,
        *,
        start: Hashable | None = None,
        end: Hashable | None = None,
        path: bool = False,
        maximize: bool = False,
        best_effort: bool = False,
        stops: Iterable[Hashable] | None = None,
        revisit: bool = False,
    ) -> dict[str, Any]:
        """The whole problem as strict JSON values, which `read` takes back.

        Parameters
        ----------
        start, end, path, maximize, best_effort, stops, revisit
            As for `solve_atsp`. They become part of the problem.

        Examples
        --------
        >>> Instance(np.array([[0, 1], [2, 0]])).to_dict(start=1)
        {'format': 'atsp-problem', 'version': 1, 'costs': [[0, 1], [2, 0]], 'start': 1}
        """
        flags = {"path": path, "maximize": maximize, "best_effort": best_effort, "revisit": revisit}
        return problem_fields(self, (start, end), flags, stops)

    def _own_cells(self, name: Hashable) -> dict[str, str]:
        """What the user's own columns say of a stop."""
        columns = (self._columns or {}).items()
        return {heading: cells[str(name)] for heading, cells in columns if str(name) in cells}

    @property
    def _has_fleet(self) -> bool:
        """Whether it asks for more than one vehicle."""
        if self.vehicles is None:
            return self._fleet is not None and isinstance(self._fleet.instance, str)
        counts = [vehicle.count for vehicle in self.vehicles]
        return None in counts or sum(filter(None, counts)) > 1

    @property
    def _is_for_fleet_alone(self) -> bool:
        """Whether it has vehicles that one tour would pass over, with no word in its notes."""
        if self._fleet is not None:
            return self.vehicles is not None and self.vehicles is not self._fleet.beside["vehicles"]
        return self.vehicles is not None and self.vehicles != (self.vehicle,)

    def _beside_fleet(self, fleet: Instance | str) -> Instance:
        """This one tour, with the fleet's reading of the same file, or why there is none."""
        own = self
        # A lone vehicle is no news if it is plain, or is VROOM's and so already the tour's.
        if isinstance(fleet, Instance) and (
            fleet._has_fleet or (fleet._vroom is None and any(fleet.vehicles or ()))
        ):
            own = replace(self, vehicles=fleet.vehicles)
        names = (field.name for field in fields(own) if not field.name.startswith("_"))
        return replace(own, _fleet=FleetReading(fleet, {at: getattr(own, at) for at in names}))

    def _for_fleet(self) -> Instance:
        """With the rules and the notes that hold for several vehicles."""
        if self._fleet is None:
            notes = [n.removesuffix(BY_COST_ALONE) if BY_COST_ALONE in n else n for n in self.notes]
            return self if notes == self.notes else replace(self, notes=notes)
        fleet, beside = self._fleet
        if isinstance(fleet, str):
            raise ValueError(fleet)
        own = {name: getattr(self, name) for name in beside}
        return replace(fleet, **{name: at for name, at in own.items() if at is not beside[name]})

    def _for_maximum(self) -> Instance:
        if self._dearest is None:
            return self
        costs = np.ma.MaskedArray(self._dearest, np.ma.getmask(self.costs))
        return replace(self, costs=costs, _dearest=None)

    def __getstate__(self) -> dict[str, Any]:
        return as_stored(dict(vars(self)))

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(restored(state))

    def __repr__(self) -> str:
        has = [
            name
            for name in ("labels", "coords", "rules", "vehicle", "vehicles")
            if getattr(self, name) is not None
        ]
        return f"Instance({', '.join([f'{len(self.costs)} nodes', *has])})"
