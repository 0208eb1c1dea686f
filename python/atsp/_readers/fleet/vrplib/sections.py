"""The keywords of a file, with their values and their rows of numbers."""

import re
from collections.abc import Container, Iterator
from typing import NamedTuple

from atsp._tables.containers.json import unquoted
from atsp._tables.reading import counted, quoted

_KEYWORD = re.compile(r"^[ \t]*(?!inf\b|nan\b)([a-z]\w*)[ \t:]*(.*)", re.MULTILINE | re.IGNORECASE)
_END_OF_LIST = -1
_LARGEST = 2**53


class _Entry(NamedTuple):
    # Where its keyword begins, where its value does, and where the next keyword does.
    start: int
    value_start: int
    end: int


class Line(NamedTuple):
    number: int
    values: list[float]


class Sections:
    def __init__(self, text: str) -> None:
        self.text = text
        # The keywords that have been asked for.
        self.used: set[str] = set()
        self._entries: dict[str, _Entry] = {}
        self._repeated: set[str] = set()
        found = list(_KEYWORD.finditer(text))
        ends = [*(keyword.start() for keyword in found[1:]), len(text)]
        for keyword, end in zip(found, ends, strict=False):
            if (name := keyword[1].upper()) == "EOF":
                break
            self._repeated |= {name} & self._entries.keys()
            self._entries.setdefault(name, _Entry(keyword.start(), keyword.start(2), end))

    def __contains__(self, name: str) -> bool:
        return name in self._entries

    def word(self, name: str) -> str:
        """The first of a keyword's value, in upper case. Empty if there is none."""
        if name not in self:
            return ""
        _, start, end = self._entries[name]
        return "".join(self.text[start:end].partition("\n")[0].upper().split()[:1])

    def with_word(self, text: str, name: str, word: str) -> str:
        """`text` with another value for a keyword."""
        line = re.compile(rf"^[ \t]*{name}[ \t:].*", re.MULTILINE | re.IGNORECASE)
        return line.sub(f"{name}: {word}", text, 1) if name in self else f"{name}: {word}\n{text}"

    def number(self, name: str) -> float | None:
        if name not in self:
            return None
        values = [value for line in self.lines(name) for value in line.values]
        if len(values) != 1 or values[0] < 0:
            raise ValueError(f"{name} must be one number, from 0 up; got {quoted(self.word(name))}")
        return values[0]

    def lines(self, name: str) -> Iterator[Line]:
        if name not in self:
            return
        if name in self._repeated:
            raise ValueError(f"{name} is in the file twice")
        self.used.add(name)
        _, start, end = self._entries[name]
        first = self.text.count("\n", 0, start) + 1
        for number, line in enumerate(self.text[start:end].split("\n"), first):
            if words := line.replace("\x1a", "").split():
                yield Line(number, [_number(word, number, name) for word in words])

    def members(self, name: str, first: int, count: int) -> list[int]:
        """Of a list of nodes, which may end with -1. They are numbered from `first`."""
        found = [(line, value) for line in self.lines(name) for value in line.values]
        found = found[:-1] if found and found[-1][1] == _END_OF_LIST else found
        return list(dict.fromkeys(index_of(at, line, name, first, count) for line, at in found))

    def rows(
        self, name: str, first: int, count: int, width: int | None, spared: Container[int] = ()
    ) -> dict[int, list[float]]:
        """A row of `width` numbers for each of `count` nodes or vehicles, unless `spared`."""
        rows: dict[int, list[float]] = {}
        for line in self.lines(name):
            if line.values == [_END_OF_LIST]:
                continue
            at, values = index_of(line.values[0], line, name, first, count), line.values[1:]
            if at in rows:
                raise ValueError(f"line {line.number}: {at + first} is in {name} twice")
            if width is not None and len(values) != width:
                raise ValueError(
                    f"line {line.number}: a row of {name} has {counted(width + 1, 'number')}, "
                    f"but this has {len(line.values)}"
                )
            rows[at] = values
        lacking = (at for at in range(count) if at not in rows and at not in spared)
        if name in self and (at := next(lacking, -1)) >= 0:
            raise ValueError(f"{name} has no row for {at + first}; is it cut short?")
        return rows


def index_of(number: float, line: Line, name: str, first: int, count: int) -> int:
    if not first <= number < first + count or number % 1:
        raise ValueError(
            f"line {line.number}: {name} has {number}, which is not from {first} to "
            f"{first + count - 1}"
        )
    return int(number) - first


def _number(word: str, line: int, name: str) -> float:
    try:
        number: float = value if not isinstance(value := unquoted(word), str) else float(word)
    except ValueError:
        number = _LARGEST
    if not abs(number) < _LARGEST:
        raise ValueError(f"line {line}: {name} has {quoted(word)}, which is not a usable number")
    return number
