"""The keys of a problem's JSON, and the `Instance` that they make."""

from __future__ import annotations

import math
from collections.abc import Container, Hashable, Mapping
from typing import Any, get_args

import numpy as np

from atsp._inputs.labels import Labels
from atsp._model.choices import Objective, Unit
from atsp._model.instance import Instance
from atsp._model.json.problem import ANY_COUNT, FLAGS, FORMAT, VERSION
from atsp._model.messages import message_of
from atsp._readers.problem.values import (
    Reader,
    check_keys,
    count,
    duration,
    flag,
    list_of,
    mapping_of,
    matrix,
    moment,
    name,
    number,
    object_of,
    one_of,
    one_or_each,
    or_else,
    refuse,
    row_of,
    text,
)
from atsp._rules.rules import Rules
from atsp._rules.vehicle import Vehicle

_unit, _names, _amount = one_of(*get_args(Unit)), list_of(name), one_or_each(number)
_pairs, _window = list_of(row_of(name, name)), row_of(moment, moment)


def _own_matrix(value: Any, path: str) -> Instance:
    if not isinstance(value, Mapping):
        return Instance(matrix(value, path))
    fields = object_of({"matrix": matrix, "labels": _names, "unit": _unit})(value, path)
    if "matrix" not in fields:
        raise ValueError(f"{path} has no matrix")
    return Instance(fields["matrix"], fields.get("labels"), _unit=fields.get("unit"))


def _count(value: Any, path: str) -> int | None:
    if isinstance(value, str) and value != ANY_COUNT:
        refuse(value, path, f"a whole number, or {ANY_COUNT!r} for as many as help")
    return None if isinstance(value, str) else count(value, path)


def _vehicle(value: Any, path: str) -> Vehicle:
    keywords = object_of(VEHICLE)(value, path)
    try:
        return Vehicle(**keywords)
    except (TypeError, ValueError) as error:
        if path != "vehicle":
            error.args = (f"in {path}, " + message_of(error),)
        raise


VEHICLE: dict[str, Reader] = {
    "capacity": one_or_each(or_else(math.inf, number)),
    "start": name,
    "end": name,
    "path": flag,
    "shift": _window,
    "max_duration": duration,
    "max_cost": number,
    "min_stops": count,
    "max_stops": count,
    "breaks": list_of(row_of(moment, moment, duration)),
    "skills": _names,
    "fixed_cost": number,
    "time_cost": number,
    "count": _count,
    "name": name,
    "costs": _own_matrix,
    "times": _own_matrix,
}
PROBLEM: dict[str, Reader] = {
    "$schema": text,
    "format": text,
    "version": count,
    "costs": matrix,
    "labels": _names,
    "unit": _unit,
    "coords": list_of(row_of(or_else(math.nan, number), or_else(math.nan, number))),
    "geographic": flag,
    "start": name,
    "end": name,
    **dict.fromkeys(FLAGS, flag),
    "stops": _names,
    "objective": one_of(*get_args(Objective)),
    # They are read once the names of the stops are known.
    "rules": lambda value, _: value,
    "vehicle": _vehicle,
    "vehicles": list_of(_vehicle),
    "one_tour": lambda value, path: (
        value if isinstance(value, Mapping) else refuse(value, path, "an object")
    ),
    "ids": list_of(_names),
    "aliases": mapping_of(count),
    "columns": mapping_of(mapping_of(text)),
    "notes": list_of(text),
    "unapplied": list_of(text),
}


def rule_readers(stops: Container[Hashable]) -> dict[str, Reader]:
    return {
        "before": _pairs,
        "then": _pairs,
        "adjacent": _pairs,
        "optional": mapping_of(number, stops),
        "one_of": list_of(_names),
        "windows": mapping_of(_windows, stops),
        "service": one_or_each(duration, stops),
        "times": _own_matrix,
        "unit": _unit,
        "finish_in_window": flag,
        "late_cost": one_or_each(number, stops),
        "deliveries": mapping_of(_amount, stops),
        "pickups": mapping_of(_amount, stops),
        "shipments": list_of(row_of(name, name, _amount, least=2)),
        "needs": mapping_of(_names, stops),
        "at": mapping_of(name),
    }


def is_problem(value: Any) -> bool:
    return (
        isinstance(value, Mapping)
        and isinstance(mark := value.get("format"), str)
        and mark == FORMAT
    )


def read_problem(value: Mapping[str, Any]) -> Instance:
    version = count(value.get("version"), "version")
    if version > VERSION:
        raise ValueError(f"this problem is of version {version}; upgrade atsp to read it")
    if version < 1:
        refuse(version, "version", "1 or 2")
    whole = _reading(value)
    if value.get("one_tour") is None:
        return whole
    try:
        one_tour = _reading({**value, **value["one_tour"], "vehicles": None})
    except ValueError as error:
        raise ValueError("in one_tour, " + message_of(error)) from None
    return one_tour._beside_fleet(whole)


def _reading(value: Mapping[str, Any]) -> Instance:
    check_keys(value, PROBLEM, "the problem")
    if value.get("costs") is None:
        raise ValueError("the problem has no costs")
    try:
        return _instance(object_of(PROBLEM)(value, ""))
    except TypeError as error:
        raise ValueError(*error.args) from None


def _instance(fields: dict[str, Any]) -> Instance:
    size, labels = len(fields["costs"]), fields.get("labels")
    for key in ("labels", "coords", "ids"):
        if key in fields and len(fields[key]) != size:
            raise ValueError(f"{key} has {len(fields[key])} entries, but there are {size} nodes")
    for alias, node in fields.get("aliases", {}).items():
        if not 0 <= node < size:
            refuse(node, f"aliases.{alias}", f"an index below {size}")
    nodes = Labels(range(size) if labels is None else labels)
    nodes.add_aliases(fields.get("aliases", {}))
    start, end = (
        nodes.index(key, fields[key]) if key in fields else None for key in ("start", "end")
    )
    posing = {key: True for key in FLAGS if fields.get(key)}
    return Instance(
        fields["costs"],
        labels,
        np.array(fields["coords"], float).reshape(size, 2) if "coords" in fields else None,
        fields.get("notes", []),
        fields.get("geographic", False),
        rules=_rules(fields["rules"], nodes.names) if "rules" in fields else None,
        vehicle=fields.get("vehicle"),
        vehicles=tuple(fields["vehicles"]) if "vehicles" in fields else None,
        objective=fields.get("objective"),
        ids=list(map(tuple, fields["ids"])) if "ids" in fields else None,
        _start=start,
        _end=end,
        _unit=fields.get("unit"),
        _aliases=fields.get("aliases"),
        _unapplied=tuple(fields.get("unapplied", ())),
        _columns=fields.get("columns"),
        _posing=posing | {key: fields[key] for key in ["stops"] if key in fields} or None,
    )


def _rules(value: Any, nodes: tuple[Hashable, ...]) -> Rules:
    jobs = value.get("at") if isinstance(value, Mapping) else None
    jobs = () if jobs is None else mapping_of(name)(jobs, "rules.at")
    return Rules(**object_of(rule_readers({*nodes, *jobs}))(value, "rules"))


def _windows(value: Any, path: str) -> Any:
    are_several = isinstance(value, (list, tuple)) and value and isinstance(value[0], (list, tuple))
    return (list_of(_window) if are_several else _window)(value, path)
