"""The values of a problem's JSON. Each reader takes a value, and the path to it for messages."""

from __future__ import annotations

import math
import re
import reprlib
from collections.abc import Callable, Container, Hashable, Mapping
from datetime import timedelta
from difflib import get_close_matches
from typing import Any, NoReturn

import numpy as np

from atsp._inputs.arrays import as_array, check_size
from atsp._model.arrays import Array
from atsp._model.time.text import parse_duration

Reader = Callable[[Any, str], Any]

_ISO_DURATION = re.compile(r"(-?)(P[\dT].*)")
_INDEX = re.compile(r"0|-?[1-9]\d{0,17}")
_DEEPEST_NAME = 8


def refuse(value: Any, path: str, wanted: str) -> NoReturn:
    shown = "null" if value is None else reprlib.repr(value)
    raise ValueError(f"{path} must be {wanted}; got {shown}")


def _is_list(value: Any) -> bool:
    return isinstance(value, (list, tuple))


def _is_number(value: Any) -> bool:
    return type(value) is int or (isinstance(value, float) and math.isfinite(value))


def _checked(is_right: Callable[[Any], bool], wanted: str) -> Reader:
    return lambda value, path: value if is_right(value) else refuse(value, path, wanted)


number = _checked(_is_number, "a number")
text = _checked(lambda value: isinstance(value, str), "text")
flag = _checked(lambda value: isinstance(value, bool), "true or false")
_whole = _checked(lambda value: _is_number(value) and value % 1 == 0, "a whole number")
duration = _checked(lambda value: isinstance(value, str) or _is_number(value), "a number or text")


def count(value: Any, path: str) -> int:
    return int(_whole(value, path))


def one_of(*words: str) -> Reader:
    return _checked(lambda value: value in words, f"one of {', '.join(words)}")


def or_else(default: Any, read: Reader) -> Reader:
    """Null stands for the default."""
    return lambda value, path: default if value is None else read(value, path)


def name(value: Any, path: str, depth: int = 0) -> Hashable:
    if _is_list(value) and depth < _DEEPEST_NAME:
        return tuple(name(part, path, depth + 1) for part in value)
    if not (isinstance(value, str) or _is_number(value)):
        refuse(value, path, "a name: text, a number, or a list of those")
    single: Hashable = value
    return single


def moment(value: Any, path: str) -> Any:
    if isinstance(value, str) and (found := _ISO_DURATION.fullmatch(value)):
        if (length := parse_duration(found[2])) is None:
            refuse(value, path, "a duration such as PT90M")
        return timedelta() - length if found[1] else length
    return None if value is None else duration(value, path)


def list_of(read: Reader) -> Reader:
    def read_all(value: Any, path: str) -> list[Any]:
        if not _is_list(value):
            refuse(value, path, "a list")
        return [read(item, f"{path}[{at}]") for at, item in enumerate(value)]

    return read_all


def row_of(*readers: Reader, least: int | None = None) -> Reader:
    least = len(readers) if least is None else least
    lengths = " or ".join(map(str, range(least, len(readers) + 1)))

    def read_row(value: Any, path: str) -> tuple[Any, ...]:
        if not (_is_list(value) and least <= len(value) <= len(readers)):
            refuse(value, path, f"a list of {lengths}")
        items = enumerate(zip(readers, value, strict=False))
        return tuple(read(item, f"{path}[{at}]") for at, (read, item) in items)

    return read_row


def mapping_of(read: Reader, numbered: Container[Hashable] = ()) -> Reader:
    """An object, or a list of pairs. A key of digits stands for a number that is ``numbered``."""

    def key_of(key: Any, path: str) -> Hashable:
        is_index = isinstance(key, str) and key not in numbered and _INDEX.fullmatch(key)
        return int(key) if is_index and int(key) in numbered else name(key, path)

    def read_mapping(value: Any, path: str) -> dict[Hashable, Any]:
        if isinstance(value, Mapping):
            pairs = [(key_of(key, path), read(value[key], f"{path}.{key}")) for key in value]
        elif _is_list(value):
            pairs = list_of(row_of(name, read))(value, path)
        else:
            refuse(value, path, "an object, or a list of pairs")
        mapping: dict[Hashable, Any] = {}
        for key, item in pairs:
            if key in mapping:
                raise ValueError(f"{path} has {key!r} twice")
            mapping[key] = item
        return mapping

    return read_mapping


def one_or_each(read: Reader, numbered: Container[Hashable] = ()) -> Reader:
    each = mapping_of(read, numbered)
    return lambda value, path: (each if isinstance(value, (Mapping, list, tuple)) else read)(
        value, path
    )


def object_of(readers: Mapping[str, Reader]) -> Reader:
    """A key whose value is null counts as absent."""

    def read_object(value: Any, path: str) -> dict[str, Any]:
        if not isinstance(value, Mapping):
            refuse(value, path, "an object")
        check_keys(value, readers, path or "the problem")
        given = ((key, item) for key, item in value.items() if item is not None)
        return {key: readers[key](item, f"{path}.{key}".lstrip(".")) for key, item in given}

    return read_object


def check_keys(value: Mapping[Any, Any], known: Mapping[str, Any], owner: str) -> None:
    for key in (key for key in value if key not in known):
        near = get_close_matches(str(key).lower(), known, 1)
        advice = f"did you mean {near[0]!r}?" if near else f"its keys are {', '.join(known)}"
        raise ValueError(f"{owner} has the unknown key {reprlib.repr(key)}; {advice}")


def matrix(value: Any, path: str) -> Array:
    """It is masked where it has null."""
    if not _is_list(value):
        refuse(value, path, "a list of rows")
    check_size(len(value))
    for at, row in enumerate(value):
        if not (_is_list(row) and len(row) == len(value)):
            refuse(row, f"{path}[{at}]", f"a list of {len(value)} numbers")
        kinds = set(map(type, row))
        if not (kinds <= {int, type(None)} or (kinds == {float} and math.isfinite(sum(row)))):
            list_of(or_else(None, number))(row, f"{path}[{at}]")
    values, missing = as_array(value, math.inf)
    if missing is not None:
        np.fill_diagonal(missing, False)
    return values if missing is None or not missing.any() else np.ma.MaskedArray(values, missing)
