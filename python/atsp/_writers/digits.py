"""How many digits of a cost to show."""

from __future__ import annotations

import math
from collections.abc import Sequence
from decimal import ROUND_HALF_EVEN, Decimal

# A typical leg shows this many, so that legs a hundred times shorter still differ.
_DIGITS_OF_A_LEG = 5
_FEWEST_DECIMALS = 2
# Beyond this a number is written with an exponent, and has no decimals to drop.
_LARGEST_PLAIN = 1e15


def in_full(value: float | Decimal) -> str:
    # 15 digits hide the last bits of a binary fraction.
    return str(value) if isinstance(value, int) else f"{float(value):.15g}"


def decimals_for(legs: Sequence[float]) -> int | None:
    """How many decimals suit computed costs, such as distances. None if the legs are exact."""
    if all(isinstance(leg, int) or f"{leg:.14g}" == f"{leg:.15g}" for leg in legs):
        return None
    sizes = sorted(abs(leg) for leg in legs if leg)
    typical = sizes[(len(sizes) - 1) // 2]
    return max(_FEWEST_DECIMALS, _DIGITS_OF_A_LEG - 1 - math.floor(math.log10(typical)))


def rounded(value: float | Decimal, decimals: int | None, way: str = ROUND_HALF_EVEN) -> str:
    text = in_full(value)
    if decimals is None or abs(float(value)) >= _LARGEST_PLAIN:
        return text
    exact = Decimal(text)
    if int(exact.as_tuple().exponent) >= -decimals:
        return text
    return f"{exact.quantize(Decimal(1).scaleb(-decimals), way):g}"
