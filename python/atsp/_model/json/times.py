"""The times that rules state, as numbers or as ISO 8601 text."""

from __future__ import annotations

from datetime import datetime, time
from decimal import Decimal
from typing import Any

from atsp._model.json.values import number_of
from atsp._model.time.values import EXACTLY, Time, plain

_PLACES_OF_A_MICROSECOND = 6


def time_of(stated: Time | None) -> Any:
    """None for an open end. Text stays as it was typed."""
    if stated is None:
        return None
    if stated.kind == "number":
        return number_of(stated.given)
    if isinstance(stated.given, str):
        return stated.given
    seconds = stated.amount.normalize(EXACTLY)
    if int(seconds.as_tuple().exponent) < -_PLACES_OF_A_MICROSECOND:
        raise ValueError(f"{stated.given} has parts of a microsecond, which JSON's times lack")
    value = plain(stated.given, "a time")
    if isinstance(value, (datetime, time)):
        zone = getattr(value.tzinfo, "key", None) or getattr(value.tzinfo, "zone", None)
        return value.isoformat() + (f"[{zone}]" if zone and "/" in zone else "")
    return f"{'-' * (seconds < 0)}PT{Decimal.copy_abs(seconds):f}S"
