"""Units of time and length, and costs that are written in several of them."""

from collections.abc import Collection
from fractions import Fraction
from typing import NamedTuple

from atsp._model.time.text import MILLISECONDS, TIME_UNITS, amounts_in, total_of

_LENGTH_SPELLINGS = {
    "metres": "metre metres meter meters",
    "km": "km kms kilometre kilometres kilometer kilometers",
    "ft": "ft foot feet",
    "yd": "yd yds yard yards",
    "mi": "mi mile miles",
}
_UNITS = TIME_UNITS | {
    word: unit for unit, words in _LENGTH_SPELLINGS.items() for word in words.split()
}
# In tenths of a millimetre, and in order of preference as the unit of a whole table.
_LENGTHS = {"km": 10**7, "mi": 16_093_440, "m": 10**4, "metres": 10**4, "yd": 9144, "ft": 3048}
# Of costs such as 1:30 and 1:30:00.
CLOCK = "clock"

# Without a space before it, "d" is more often a name, such as flat 2D.
UNIT = rf"(?:{'|'.join(word for word in _UNITS if word != 'd')}|(?<= )d)\.?"


class Measure(NamedTuple):
    amount: int | float
    unit: str


def unit_of(spelling: str) -> str:
    """One name for each unit. A currency is its own."""
    return _UNITS.get(spelling.removesuffix("."), spelling)


def length_ratio(unit: str, other: str) -> Fraction | None:
    """How many of the `other` make one `unit`. None unless both spell units of length."""
    sizes = [_LENGTHS.get(unit_of(spelling), 0) for spelling in (unit, other)]
    return Fraction(*sizes) if all(sizes) else None


def compound(text: str) -> Measure | None:
    """``1 hour 5 mins``, ``1:05:00`` or ``PT1H5M`` in seconds; ``1 km 200 m`` in its first unit."""
    if text.count(":") == 2 and text.startswith("-"):
        return (found := compound(text[1:])) and found._replace(amount=-found.amount)
    is_iso = text.startswith("p") and "t" in text
    amounts = amounts_in(text) if text[:1].isdecimal() or is_iso else []
    if len(amounts) < 2 - is_iso:
        return None
    if (total := total_of(amounts, _UNITS, MILLISECONDS)) is not None:
        # 1:30 may be hours or minutes, so it is 90 of the smaller unit.
        size = MILLISECONDS["min" if text.count(":") == 1 else "s"]
        return Measure(plain_number(total / size), CLOCK if ":" in text else "s")
    if (total := total_of(amounts, _UNITS, _LENGTHS)) is not None:
        unit = _UNITS[amounts[0][1]]
        return Measure(plain_number(total / _LENGTHS[unit]), unit)
    return None


def conversion(units: Collection[str]) -> tuple[str, dict[str, Fraction]] | None:
    """The unit to which a table's several units convert, and the factor of each; if they do."""
    # Beside "min", "m" is not minutes; beside miles alone, it may be miles.
    if all(unit in MILLISECONDS for unit in units) and not ("m" in units and "min" in units):
        return "seconds", {unit: Fraction(MILLISECONDS[unit], 1000) for unit in units}
    if all(unit in _LENGTHS for unit in units) and not ("m" in units and "mi" in units):
        target = next(unit for unit in _LENGTHS if unit in units)
        return target, {unit: Fraction(_LENGTHS[unit], _LENGTHS[target]) for unit in units}
    return None


def plain_number(value: Fraction) -> int | float:
    return int(value) if value.denominator == 1 else float(value)
