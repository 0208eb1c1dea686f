"""A data model that was pasted as code, as OR-Tools' guides have it."""

import re
from typing import Any

from atsp._model.instance import Instance
from atsp._readers.code.data import Fault, Value
from atsp._readers.code.statements import read_statements
from atsp._readers.fleet.data_model import read_data_model
from atsp._readers.json.wrappers import is_square
from atsp._tables.reading import Reading, check_parts
from atsp._tables.vocabulary.rules import fleet_size, is_rule
from atsp._tables.vocabulary.vehicles import asks_of_a_vehicle

_COUNT = re.compile(r"""num_vehicles["'\]]{0,2} ?= ?(\d+)""")


def count_in_code(text: str) -> int | None:
    found = _COUNT.search(text) if "num_vehicles" in text else None
    return int(found[1][:9]) if found else None


def read_pasted_model(text: str, reading: Reading) -> Instance | None:
    """None unless it has a matrix. Of a program's many names, only those of rules count."""
    check_parts(len(text) // 2, "words and marks of code", reading)
    data = [
        datum
        for datum in read_statements(text, reading)
        if is_square(datum.value) or is_rule(datum.name) or _is_of_vehicles(datum.name)
    ]
    document = {datum.name: _plain(datum.value, datum.name) for datum in data}
    if not any(map(is_square, document.values())) or len(document) < len(data):
        return None
    for note in (note for datum in data for note in datum.notes):
        reading.leave_out("code", note)
    reading.note("code is not run, so only the data counts, and no limit that the program sets")
    return read_data_model(document, reading)


def _is_of_vehicles(name: str) -> bool:
    return fleet_size(name, 1) is not None or ("vehicle" in name and asks_of_a_vehicle(name))


def _plain(value: Value, name: str) -> Any:
    if isinstance(value, Fault):
        raise ValueError(f"{name} {value}")
    return [_plain(part, name) for part in value] if isinstance(value, list) else value
