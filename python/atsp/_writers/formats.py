"""A solution as JSON, CSV, GeoJSON, a TSPLIB tour or a picture."""

from __future__ import annotations

import io
import json
import warnings
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any, TypeAlias

from atsp._model.instance import Instance
from atsp._model.json.values import strict
from atsp._writers.digits import in_full
from atsp._writers.geojson import as_features
from atsp._writers.sheet import as_csv
from atsp._writers.table import verdict

if TYPE_CHECKING:
    from atsp._solution import Solution

Writer: TypeAlias = Callable[[Instance, "Solution"], bytes]

_PLOT_DOTS_PER_INCH = 150


def as_json(instance: Instance, solution: Solution) -> str:
    return dumped({**solution.to_dict(), "notes": instance.notes})


def dumped(value: Any) -> str:
    return json.dumps(strict(value), allow_nan=False) + "\n"


def _write_json(instance: Instance, solution: Solution) -> bytes:
    return as_json(instance, solution).encode()


def _write_geojson(instance: Instance, solution: Solution) -> bytes:
    return dumped(as_features(instance, solution)).encode()


def _write_tsplib(instance: Instance, solution: Solution) -> bytes:
    lines = [
        "NAME: tour",
        f"COMMENT: cost {in_full(solution.cost)}, {verdict(solution)}",
        "TYPE: TOUR",
        f"DIMENSION: {len(solution.tour)}",
        "TOUR_SECTION",
        *(str(node + 1) for node in solution.tour),
        "-1",
        "EOF\n",
    ]
    return "\n".join(lines).encode()


def _paint(kind: str, instance: Instance, solution: Solution) -> bytes:
    from atsp._plots.figure import figure_for

    picture = io.BytesIO()
    with warnings.catch_warnings():
        # It warns, with a line of source, of each letter that its font lacks.
        warnings.simplefilter("ignore")
        figure_for(solution).savefig(picture, format=kind, dpi=_PLOT_DOTS_PER_INCH)
    return picture.getvalue()


WRITERS: dict[str, Writer] = {
    ".csv": as_csv,
    ".json": _write_json,
    ".geojson": _write_geojson,
    ".tour": _write_tsplib,
}
PAINTERS: dict[str, Writer] = {f".{kind}": partial(_paint, kind) for kind in ("png", "svg", "pdf")}
