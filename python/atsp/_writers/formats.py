"""The writer for each kind of file."""

from __future__ import annotations

import io
import json
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

from atsp._model.instance import Instance
from atsp._model.json.values import strict
from atsp._writers.geojson import as_features, check_mappable
from atsp._writers.result import Result, is_plan, whole_of
from atsp._writers.sheet import as_csv
from atsp._writers.tsplib import as_solution_file, as_tour_file, check_numbered
from atsp._writers.vroom import as_answer

Writer: TypeAlias = Callable[[Instance, Result], bytes]
Printer: TypeAlias = Callable[[Instance, Result], str]

_PLOT_DOTS_PER_INCH = 150


def as_json(instance: Instance, result: Result) -> str:
    return dumped({**result.to_dict(), "notes": instance.notes})


def as_vroom(instance: Instance, result: Result) -> str:
    assert is_plan(result)
    return dumped(as_answer(instance, result))


def dumped(value: Any) -> str:
    return json.dumps(strict(value), allow_nan=False) + "\n"


def in_bytes(printer: Printer) -> Writer:
    return lambda instance, result: printer(instance, result).encode()


def _write_geojson(instance: Instance, result: Result) -> bytes:
    return dumped(as_features(instance, result)).encode()


def _paint(kind: str, instance: Instance, result: Result) -> bytes:
    from atsp._plots.figure import figure_for, figure_for_plan

    picture = io.BytesIO()
    with warnings.catch_warnings():
        # It warns, with a line of source, of each letter that its font lacks.
        warnings.simplefilter("ignore")
        figure = figure_for_plan(result) if is_plan(result) else figure_for(whole_of(result))
        figure.savefig(picture, format=kind, dpi=_PLOT_DOTS_PER_INCH)
    return picture.getvalue()


WRITERS: dict[str, Writer] = {
    ".csv": as_csv,
    ".json": in_bytes(as_json),
    ".geojson": _write_geojson,
    ".tour": as_tour_file,
}
PLAN_WRITERS: dict[str, Writer] = {**WRITERS, ".sol": as_solution_file}
# Each raises a ValueError for a problem whose result that kind of file could not hold.
CHECKS = {".geojson": check_mappable, ".sol": check_numbered}
PAINTERS: dict[str, Writer] = {f".{kind}": partial(_paint, kind) for kind in ("png", "svg", "pdf")}
