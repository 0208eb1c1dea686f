"""Tells the kind of a file from its content, and hands it to that reader."""

import io
import json
from typing import Any

import numpy as np

from atsp._model.instance import Instance
from atsp._model.messages import option
from atsp._readers.code.pasted import is_not_json, read_code
from atsp._readers.fleet.readings import read_both_ways, read_for_vehicles
from atsp._readers.json.forms import read_json
from atsp._readers.options import with_options
from atsp._readers.problem.document import is_problem, read_problem
from atsp._readers.tsplib.keywords import read_tsplib, with_bare_order
from atsp._readers.tsplib.windows import read_windowed
from atsp._tables.containers.decoding import OPENING
from atsp._tables.containers.delimited import split_rows
from atsp._tables.containers.json import is_json, parse_json
from atsp._tables.containers.source import opened
from atsp._tables.meaning import read_rows, read_tables
from atsp._tables.places.columns import separator_of_header
from atsp._tables.reading import Reading

_FOR_WHAT_IS_LEFT_OPEN = (
    "separator", "decimal", "header", "layout", "sheet", "metric", "transpose", "no_arc", "speed"
)  # fmt: skip


def read_source(source: Any, reading: Reading, vehicles: Any = None) -> Instance:
    """With `vehicles`, a file is read for a fleet alone. Otherwise also as one tour."""
    reading.plans_fleet = vehicles is not None
    content = source if is_problem(source) else opened(_as_file(source), reading, _read_text)
    if vehicles is None:
        return read_both_ways(content, reading, _read_content)
    return read_for_vehicles(content, vehicles, reading, _read_content)


def _read_content(content: Any, reading: Reading) -> Instance:
    if isinstance(content, np.ndarray):
        reading.usage.account("array", {})
        instance = Instance(content)
    elif isinstance(content, str):
        instance = _read_text(content, reading)
    elif isinstance(content, list):
        instance = read_tables(content, reading)
    else:
        instance = _read_problem(content, reading)
    return instance if reading.is_whole_problem else with_options(instance, reading)


def _as_file(source: Any) -> Any:
    if isinstance(source, (bytes, bytearray, memoryview)):
        return io.BytesIO(source)
    if not isinstance(source, dict):
        return source
    try:
        return io.StringIO(json.dumps(source))
    except TypeError as error:
        raise TypeError(f"a dict must hold JSON's own types, but in this one: {error}") from None


def _read_problem(value: Any, reading: Reading) -> Instance:
    for name in _FOR_WHAT_IS_LEFT_OPEN:
        if getattr(reading, name) != getattr(Reading, name):
            raise ValueError(
                "the problem leaves nothing open, so " + option(name) + " does not apply"
            )
    reading.is_whole_problem = True
    return read_problem(value)


def _read_text(text: str, reading: Reading) -> Instance:
    opening = text[:OPENING]
    if is_json(opening):
        pasted = read_code(text, opening, reading) if is_not_json(opening) else None
        if pasted:
            return pasted
        value = parse_json(text, reading)
        return _read_problem(value, reading) if is_problem(value) else read_json(value, reading)
    if instance := read_tsplib(text, opening, reading) or read_windowed(text, reading):
        return instance
    if pasted := read_code(text, opening, reading):
        return pasted
    reading.separator = reading.separator or separator_of_header(opening)
    return with_bare_order(read_rows(split_rows(text, reading), reading), reading)
