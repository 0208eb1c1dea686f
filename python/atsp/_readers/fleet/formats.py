"""Tells whether a file speaks of vehicles, and finds the reader for that."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from atsp._model.instance import Instance
from atsp._readers.fleet.data_model import read_data_model, speaks_of_vehicles
from atsp._readers.fleet.li_lim import is_li_lim, read_li_lim
from atsp._readers.fleet.pasted import count_in_code, read_pasted_model
from atsp._readers.fleet.solomon import fleet_above, read_solomon
from atsp._readers.fleet.vroom.problem import read_vroom_fleet, vroom_in
from atsp._readers.fleet.vrplib.problem import is_routing, read_vrplib
from atsp._readers.fleet.vrplib.sections import Sections
from atsp._readers.fleet.workbook import lists_stops, read_workbook
from atsp._readers.json.problem import has_fleet
from atsp._readers.problem.document import is_problem
from atsp._readers.tsplib.keywords import is_tsplib
from atsp._tables.cells.rows import Row
from atsp._tables.containers.decoding import OPENING
from atsp._tables.containers.delimited import split_rows
from atsp._tables.containers.json import is_json, parse_json
from atsp._tables.places.columns import separator_of_header
from atsp._tables.reading import Reading
from atsp._tables.vehicles.layout import lists_vehicles
from atsp._tables.vocabulary.rules import constraint_of

# These spare other files a second reading.
_KEY = re.compile(r'"[^"\n]{0,20}(?i:vehicle|truck|vans|drivers|salesmen|fleet|capacit)')
_ABOVE_A_TABLE = re.compile(
    r"(?i:vehicle|truck|capacity)|^[ \t,;|\"]*\d+(?:[ \t,;|\"]+[\d.]+){2}[ \t,;|\"]*$", re.MULTILINE
)
_TITLE_CHARACTERS = 2000


class Tour(NamedTuple):
    """The file's reading as one tour, before the notes on what it left unused."""

    instance: Instance
    reading: Reading


class FleetReader(NamedTuple):
    # It gives None if the reader of one tour serves, as that applies all rules for a fleet.
    read: Callable[[Reading], Instance | None]
    # Whether the file surely has more than one vehicle.
    has_several: bool


def fleet_reader(content: Any, tour: Tour | None) -> FleetReader | None:
    if isinstance(content, list) and len(content) > 1:
        has_vehicles = any(map(lists_vehicles, content))
        is_wanted = has_vehicles or any(map(lists_stops, content))
        return FleetReader(partial(read_workbook, content), has_vehicles) if is_wanted else None
    found = None
    if isinstance(content, list):
        found = _of_rows(content[0].rows, content[0].reading)
    elif isinstance(content, str):
        opening = content[:OPENING]
        if is_json(opening):
            found = _of_json(content)
        elif is_tsplib(opening):
            return _of_tsplib(content, tour)
        elif count := count_in_code(content):
            found = FleetReader(partial(read_pasted_model, content), count > 1)
        elif _ABOVE_A_TABLE.search(opening[:_TITLE_CHARACTERS]):
            found = FleetReader(partial(_read_table, content), has_several=True)
            found = found if _of_text(content[:_TITLE_CHARACTERS].rpartition("\n")[0]) else None
    if found is None and tour is not None and _withholds_rules(tour.reading):
        return FleetReader(lambda _: None, has_several=False)
    return found


def _withholds_rules(reading: Reading) -> bool:
    """Places have no rules as one tour if they name several vehicles, and no start of several."""
    names_vehicles = "vehicles" in map(constraint_of, reading.usage.rules)
    return reading.has_distances and (names_vehicles or "several starts" in reading.usage.unapplied)


def _of_json(text: str) -> FleetReader | None:
    value = None
    if _KEY.search(text):
        with suppress(ValueError):
            value = parse_json(text, Reading())
    if not isinstance(value, dict) or is_problem(value):
        return None
    if (problem := vroom_in(value)) is not None:
        return FleetReader(partial(read_vroom_fleet, problem, value), has_fleet(value))
    if speaks_of_vehicles(value):
        return FleetReader(partial(read_data_model, value), has_fleet(value))
    return None


def _of_tsplib(text: str, tour: Tour | None) -> FleetReader | None:
    if tour is not None and not tour.reading.usage.rules and "VRP" not in text[:OPENING].upper():
        return None
    sections = Sections(text)
    return FleetReader(partial(read_vrplib, sections, tour), True) if is_routing(sections) else None


def _of_text(text: str) -> FleetReader | None:
    with suppress(ValueError):
        return _of_rows(split_rows(text, reading := Reading()), reading)
    return None


def _read_table(text: str, reading: Reading) -> Instance | None:
    own = reading.attempt(separator=reading.separator or separator_of_header(text[:OPENING]))
    found = _of_rows(split_rows(text, own), own)
    return found and found.read(reading)


def _of_rows(rows: Sequence[Row], own: Reading) -> FleetReader | None:
    """`own` is the reading that knows what the container said."""
    if is_li_lim(rows):
        return FleetReader(partial(read_li_lim, rows, own), has_several=True)
    if above := fleet_above(rows):
        return FleetReader(partial(read_solomon, above, own), above.number not in (None, 1))
    return None
