"""The columns whose meaning rests on what the costs are: rates, ranges and speeds."""

from collections.abc import Hashable
from fractions import Fraction
from typing import NamedTuple

from atsp._model.time.text import SECONDS_IN
from atsp._tables.cells.rows import Cell
from atsp._tables.cells.units import length_ratio, plain_number
from atsp._tables.reading import quoted
from atsp._tables.stops.times import measure_in, number_in
from atsp._tables.vehicles.layout import Sheet, VehicleColumn
from atsp._tables.vocabulary.vehicles import Trait

# Past these, a product with a cost could overflow.
_SMALLEST, _LARGEST = 1e-9, 1e15


class Measures(NamedTuple):
    """What is known of the costs."""

    are_times: bool
    # Of the travel times.
    unit: str | None
    # "km", where they are great circles.
    length: str | None
    # At which distances became times.
    speed: float | None


def amount_in(cell: Cell, decimal: str) -> Fraction:
    amount, _ = measure_in(cell, decimal)
    if amount and not _SMALLEST <= amount <= _LARGEST:
        raise ValueError(f"not a number from 0 up to {_LARGEST:g}")
    return Fraction(repr(amount))


def rates_in(sheet: Sheet, costs: Measures) -> dict[Hashable, Fraction]:
    """What each vehicle pays for one unit of the costs."""
    if costs.are_times or not (one := sheet.find(Trait.DISTANCE_COST)):
        return {}
    ratio = _in_costs(one, sheet, costs)
    return {name: rate / ratio for name, rate in sheet.read(one, amount_in).items()}


def paces_in(sheet: Sheet, costs: Measures) -> dict[Hashable, Fraction]:
    """How many times the usual travel time each vehicle takes."""
    if one := sheet.find(Trait.SPEED_FACTOR):
        return sheet.read(one, lambda cell, decimal: 1 / _speed_in(cell, decimal))
    if costs.speed is None or not (one := sheet.find(Trait.SPEED)):
        return {}
    usual = Fraction(costs.speed) / ((one.heading.unit == "mph" and length_ratio("mi", "km")) or 1)
    return sheet.read(one, lambda cell, decimal: usual / _speed_in(cell, decimal))


def _speed_in(cell: Cell, decimal: str) -> Fraction:
    if not (speed := amount_in(cell, decimal)):
        raise ValueError("not a number above 0")
    return speed


def ranges_in(sheet: Sheet, costs: Measures) -> dict[Hashable, Fraction]:
    """The most that each vehicle's arcs may add up to, in the unit of the costs."""
    if costs.are_times and (one := sheet.find(Trait.MAX_DRIVING)):
        own_unit = one.heading.unit or None
        return sheet.read(
            one, lambda cell, mark: amount_in(number_in(cell, mark, own_unit, costs.unit), ".")
        )
    if not costs.are_times and (one := sheet.find(Trait.MAX_DISTANCE)):
        ratio = _in_costs(one, sheet, costs)

        def length_in(cell: Cell, decimal: str) -> Fraction:
            own = length_ratio(measure_in(cell, decimal)[1] or "", costs.length or "")
            return amount_in(cell, decimal) * (own or ratio)

        return sheet.read(one, length_in)
    return sheet.read(sheet.find(Trait.MAX_COST), amount_in)


def wages_in(sheet: Sheet, costs: Measures) -> dict[Hashable, float]:
    """For each unit of the travel times. A price an hour needs that unit to be known."""
    if not (one := sheet.find(Trait.TIME_COST)) or (one.heading.unit and not costs.unit):
        return {}
    ratio = Fraction(1)
    if one.heading.unit and costs.unit:
        ratio = Fraction(SECONDS_IN[costs.unit], SECONDS_IN[one.heading.unit])
    return {name: plain_number(wage * ratio) for name, wage in sheet.read(one, amount_in).items()}


def _in_costs(one: VehicleColumn, sheet: Sheet, costs: Measures) -> Fraction:
    """One unit of the column's length, in that of the costs."""
    if costs.length is None:
        sheet.reading.note(f"took the costs as the distances that {quoted(one.column.name)} means")
    return length_ratio(one.heading.unit, costs.length or "") or Fraction(1)
