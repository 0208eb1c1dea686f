"""Vehicles beside the costs in JSON, as in the data models of OR-Tools' guides.

Their keys are taken out, so that the rest reads as a problem for one vehicle does.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from atsp._model.instance import Instance
from atsp._readers.fleet.table import with_table
from atsp._readers.json.forms import read_json
from atsp._readers.json.wrappers import is_square
from atsp._readers.options import with_options
from atsp._rules.rules import Rules
from atsp._tables.cells.rows import Row, is_list_of
from atsp._tables.containers.json import unquoted, whole_number
from atsp._tables.containers.records import from_keyed_columns, from_records
from atsp._tables.reading import Reading, counted, quoted
from atsp._tables.stops.names import Names
from atsp._tables.stops.shipments import shipments_of
from atsp._tables.stops.table import read_stop_table
from atsp._tables.vocabulary.day import Duty, day_heading_of
from atsp._tables.vocabulary.rules import fleet_size
from atsp._tables.vocabulary.vehicles import (
    Trait,
    is_title_of_vehicles,
    says_capacity,
    vehicle_heading_of,
)
from atsp._tables.vocabulary.words import TIMES, words_in, words_of

_MOST_WRAPPERS = 3
_ENDS = {"starts": "start location", "ends": "end location"}
_PAIRS = "pickups_deliveries"
_SCALARS = (int, float, str)
_LEAVING = "as in OR-Tools, a start's window is for leaving, and not for the return"


def speaks_of_vehicles(document: dict[str, Any]) -> bool:
    members = (member for wrapper in objects_in(document) for member in wrapper.items())
    return any(_is_fleet(*member) or _is_trait(*member) for member in members)


def objects_in(value: Any, depth: int = _MOST_WRAPPERS) -> Iterator[dict[str, Any]]:
    if isinstance(value, dict):
        yield value
        for inner in list(value.values()) if depth else ():
            yield from objects_in(inner, depth - 1)


def _is_fleet(key: str, value: Any) -> bool:
    """Whether it counts, lists or describes the vehicles. "truck" may also name a matrix."""
    if fleet_size(key, value) is None:
        return False
    if isinstance(value, dict):
        return all(type(part) in _SCALARS for part in value.values()) and bool(value)
    return not isinstance(value, list) or is_list_of(dict, value) or _is_flat(value)


def _is_flat(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(type(v) in _SCALARS for v in value)


def _is_trait(key: str, value: Any) -> bool:
    """Such as vehicle_capacities, with one value for all or a list with one for each."""
    if not (type(value) in _SCALARS or _is_flat(value)) or not (words := words_in(key)):
        return False
    is_owned = (len(words) > 1 and is_title_of_vehicles(words[0])) or words[0] == "max"
    heading = vehicle_heading_of(key) if is_owned or says_capacity(key) else None
    return heading is not None and heading.trait not in (Trait.UNAPPLIED, Trait.COUNT)


def _is_load(key: str, value: Any) -> bool:
    heading = day_heading_of(key, False) if _is_flat(value) else None
    return heading is not None and heading.duty in (Duty.DELIVERY, Duty.PICKUP)


def _taken_out(document: dict[str, Any], is_wanted: Callable[[str, Any], bool]) -> dict[str, Any]:
    return {
        key: wrapper.pop(key)
        for wrapper in objects_in(document)
        for key in [key for key, value in wrapper.items() if is_wanted(key, value)]
    }


def read_data_model(document: dict[str, Any], reading: Reading) -> Instance:
    fleets, traits = _taken_out(document, _is_fleet), _taken_out(document, _is_trait)
    ends = _taken_out(document, lambda key, value: key.lower() in _ENDS and _is_flat(value))
    loads = _taken_out(document, _is_load)
    paired = _taken_out(document, lambda key, value: key == _PAIRS and isinstance(value, list))
    instance = with_options(read_json(document, reading), reading)
    squares = [key for part in objects_in(document) for key in part if is_square(part[key])]
    chosen = [reading.metric] if reading.metric else squares
    reading.has_times_as_costs = any(words_of(name) & TIMES for name in chosen)
    labels = instance.labels or range(len(instance.costs))
    ends = {_ENDS[key.lower()]: [_place(key, at, labels) for at in ends[key]] for key in ends}
    keywords = (instance.rules or Rules())._keywords()
    pairs = [_pair(pair, labels) for pair in paired.get(_PAIRS) or ()]
    keywords |= _load_keywords(loads, pairs, labels, reading)
    if "num_vehicles" in fleets:
        _open_returns(keywords, ends.get("start location", [labels[instance._start or 0]]), reading)
    instance = replace(instance, rules=Rules(**keywords) or None)
    rows = _vehicle_rows(fleets, traits | ends, own := Reading(is_rule_sheet=True))
    return with_table(instance, rows, own, reading, "among the vehicles, ")


def _pair(given: Any, labels: Sequence[Hashable]) -> tuple[Hashable, ...]:
    if not isinstance(given, list) or len(given) != 2:
        raise ValueError(f"each of {_PAIRS} must be a pair of stops; got {quoted(given)}")
    return tuple(_at_index(_PAIRS, index, labels) for index in given)


def _place(key: str, given: Any, labels: Sequence[Hashable]) -> Hashable:
    """By its label, or else by its index."""
    if given in labels:
        return labels[labels.index(given)]
    return _at_index(key, given, labels)


def _at_index(key: str, given: Any, labels: Sequence[Hashable]) -> Hashable:
    if (index := whole_number(given, f"each of {key}")) >= len(labels):
        raise ValueError(f"{key} has {quoted(given)}, but there are {counted(len(labels), 'stop')}")
    return labels[index]


def _load_keywords(
    loads: dict[str, Any], pairs: list[Any], labels: Sequence[Hashable], reading: Reading
) -> dict[str, Any]:
    """The demand at the destination of a pair is negative, as the vehicle's load falls there."""
    destinations, found = {destination for _, destination in pairs}, {}
    for key, amounts in loads.items():
        if len(amounts) != len(labels):
            raise ValueError(f"{key} has {len(amounts):,} entries for {len(labels):,} stops")
        loads[key] = [
            str(amount).removeprefix("-") if label in destinations else amount
            for label, amount in zip(labels, amounts, strict=True)
        ]
    if loads:
        header, *rows = from_keyed_columns(loads, own := Reading(is_rule_sheet=True))
        stops = dict(zip(labels, rows, strict=True))
        found = read_stop_table(header, stops, (), Names(stops, are_all=True), None, own).keywords
        own.own_columns = {}
        reading.include(own)
    if pairs:
        found["shipments"] = shipments_of(
            pairs, found.get("deliveries", {}), found.get("pickups", {})
        )
    return found


def _open_returns(keywords: dict[str, Any], starts: list[Hashable], reading: Reading) -> None:
    windows = keywords.get("windows", {})
    for start in windows.keys() & set(starts):
        first = windows[start][0] if isinstance(windows[start], list) else windows[start]
        windows[start] = first[0], None
        reading.note(_LEAVING)


def _vehicle_rows(
    fleets: dict[str, Any], traits: dict[str, Any], reading: Reading
) -> Sequence[Row]:
    """As a table: a row for each vehicle that is listed, or else one for all."""
    lists = {key: value for key, value in (fleets | traits).items() if isinstance(value, list)}
    sizes = {key: len(value) for key, value in lists.items()}
    sizes |= {
        key: whole_number(unquoted(value), key)
        for key, value in fleets.items()
        if type(value) in _SCALARS
    }
    if len(set(sizes.values())) > 1:
        given = " and ".join(f"{size:,} in {key}" for key, size in sizes.items())
        raise ValueError(f"the numbers of vehicles differ: there are {given}")
    count = next(iter(sizes.values()), None)
    shared = {key: value for key, value in traits.items() if key not in lists}
    for described in (value for value in fleets.values() if isinstance(value, dict)):
        shared |= described
    if not lists:
        shared |= {} if count is None else {"number of vehicles": count}
        return from_records([shared], reading)
    records = [dict(shared) for _ in range(count or 0)]
    for key, values in lists.items():
        for record, value in zip(records, values, strict=True):
            record |= value if isinstance(value, dict) else {key: value}
    return from_records(records, reading)
