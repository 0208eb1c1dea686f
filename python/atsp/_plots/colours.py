"""A colour for each route, on a plot and on a map."""

from __future__ import annotations

import colorsys

_FIRST = (
    "#1f5fa8", "#e07b00", "#1a9850", "#c0392b", "#8659b5",
    "#8c564b", "#d65fb0", "#17a2b8", "#9a9a1c", "#2b2b6b",
)  # fmt: skip
# Of a turn: the golden angle, by which each new hue falls far from the latest ones.
_HUE_STEP = 0.381966
_LIGHTNESSES, _SATURATION = (0.55, 0.32, 0.44), 0.65


def route_colour(at: int) -> str:
    if at < len(_FIRST):
        return _FIRST[at]
    lightness = _LIGHTNESSES[at % len(_LIGHTNESSES)]
    shares = colorsys.hls_to_rgb(at * _HUE_STEP % 1, lightness, _SATURATION)
    return "#" + "".join(f"{round(255 * share):02x}" for share in shares)
