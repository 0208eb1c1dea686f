"""Numbers, names and containers as values that any JSON parser takes."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Mapping
from decimal import Decimal
from typing import Any

import numpy as np


def strict(value: Any) -> Any:
    """For a result. An infinity becomes None, and a label that JSON has no type for its text."""
    if isinstance(value, np.generic) and not isinstance(value, (np.datetime64, np.timedelta64)):
        value = value.item()
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, Mapping):
        return {str(key): strict(member) for key, member in value.items()}
    if isinstance(value, (list, tuple)):
        return [strict(item) for item in value]
    if value is None or type(value) in (int, bool):
        return value
    return int(value) if isinstance(value, int) else str(value)


def name_of(name: Any) -> Any:
    """For a problem, whose names must come back as they were. A tuple becomes a list."""
    if isinstance(name, tuple):
        return list(map(name_of, name))
    is_number = isinstance(name, (int, float, np.integer, np.floating)) and math.isfinite(name)
    if isinstance(name, str) or (is_number and not isinstance(name, (bool, np.timedelta64))):
        return str.__str__(name) if isinstance(name, str) else strict(name)
    raise TypeError(f"JSON cannot hold the name {name!r}; use text, a number or a tuple of those")


def number_of(number: float | Decimal) -> float | None:
    """None for no limit."""
    if isinstance(number, Decimal) and Decimal(repr(float(number))) != number:
        raise ValueError(f"{number} has more digits than a JSON number keeps; round it")
    return None if number == math.inf else float(number) if isinstance(number, Decimal) else number


def mapping_of(mapping: Mapping[Hashable, Any], value_of: Callable[[Any], Any]) -> Any:
    """An object if each key is text, and else a list of pairs."""
    pairs = [[name_of(key), value_of(value)] for key, value in mapping.items()]
    return dict(pairs) if all(isinstance(key, str) for key, _ in pairs) else pairs
