"""Stops as the user names them: in a flag, a list or a saved tour."""

from __future__ import annotations

import csv
import difflib
import io
import os
import re
from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import takewhile
from pathlib import Path
from typing import Any

from atsp._model.instance import Instance
from atsp._tables.cells.labels import label_key, label_text
from atsp._tables.containers.decoding import decode
from atsp._tables.containers.json import member, parse_json
from atsp._tables.reading import Reading, listed, quoted
from atsp._writers.sheet import CSV_HEADER, csv_cell

_SEPARATORS = ",;\t"
_ENDS = ("-1", "EOF")
_SAVED = re.compile(rf'TOUR_SECTION|^{",".join(CSV_HEADER)}|^{{.*"(tour|labels|order)":', re.DOTALL)
_FILE_NAME = re.compile(r"\.(txt|csv|tsv|json)$", re.IGNORECASE)


class Stops:
    """Finds what `solve_atsp` calls a stop: its label, or its index if there are no labels."""

    def __init__(self, instance: Instance, jobs: Iterable[Hashable] | None = None) -> None:
        self._has_jobs = jobs is not None
        self._has_labels = instance.labels is not None or self._has_jobs
        nodes: list[Hashable] = instance.labels or list(range(len(instance.costs)))
        self._stops = nodes if jobs is None else list(dict.fromkeys([*nodes, *jobs]))
        self._by_text = {name: self._stops[at] for name, at in (instance._aliases or {}).items()}
        self._by_text |= {csv_cell(stop): stop for stop in self._stops}
        self._by_text |= {str(stop): stop for stop in self._stops}

    @classmethod
    def of_tours(cls, instance: Instance) -> Stops:
        """With the jobs, if the rules have any."""
        return cls(instance, None if instance.rules is None else instance.rules.at)

    def named(self, text: str) -> Hashable:
        if (stop := self._find(text)) is not None:
            return stop
        if not self._has_labels:
            raise ValueError(
                f"the file has no names, so give an index from 0 to {len(self._stops) - 1}; "
                f"got {quoted(text)}"
            )
        close = difflib.get_close_matches(text, [str(stop) for stop in self._stops], n=1)
        hint = f"did you mean {quoted(close[0])}?" if close else f"there are {listed(self._stops)}"
        raise ValueError(f"no stop is named {quoted(text)}; {hint}")

    def chosen(self, words: Sequence[str], reading: Reading) -> list[Hashable]:
        """Each word is a name if it can be, else a file of names, else several names."""
        stops: list[Hashable] = []
        for word in words:
            if self._find(word) is not None:
                stops.append(self.named(word))
            elif os.path.exists(word) and not os.path.isdir(word):
                stops += self._list_in(word, reading)
            elif _FILE_NAME.search(word):
                raise ValueError(f"no stop is named {quoted(word)}, and there is no such file")
            else:
                stops += map(self.named, self._split(word))
        if not stops:
            raise ValueError("the list is empty")
        return stops

    def names_of_tour(self, text: str) -> list[str]:
        """In what `--output` writes, or in a list of stops."""
        names = self._saved_names(text)
        return self._names_in(text) if names is None else names

    def found(self, names: Sequence[str], may_be_dated: bool) -> list[Hashable]:
        """A solve drops the stops that are gone, unless there are no others."""
        is_any_known = may_be_dated and any(self._find(name) is not None for name in names)
        return list(map(self._named_or_gone if is_any_known else self.named, names))

    def tour_of(self, names: Sequence[str], may_be_dated: bool) -> list[Hashable]:
        tour = self.found(names, may_be_dated)
        return tour[:-1] if len(tour) > 1 and tour[0] == tour[-1] else tour

    def numbered(self, words: Sequence[str], first: int, suffix: str) -> list[str]:
        """The names of the nodes, in a kind of file that numbers them from `first`."""
        if self._has_jobs:
            raise ValueError(
                f"a {suffix} file names nodes, and the stops are jobs; use .csv or .json"
            )
        by_number = {str(node): str(stop) for node, stop in enumerate(self._stops, first)}
        if not self._has_labels:
            by_number |= {word: str(int(word) - first) for word in words if word.isdecimal()}
        if unknown := [word for word in words if word not in by_number]:
            last = first + len(self._stops) - 1
            raise ValueError(f"{listed(unknown)} must be nodes from {first} to {last}")
        return [by_number[word] for word in words]

    def _named_or_gone(self, text: str) -> Hashable:
        if self._find(text) is not None or not (self._has_labels or text.strip().isdecimal()):
            return self.named(text)
        return text.strip() if self._has_labels else int(text)

    def _find(self, text: str) -> Hashable | None:
        if label_text(text) in self._by_text:
            return self._by_text[label_text(text)]
        alike = self._by_key.get(label_key(text), []) if self._has_labels else []
        return alike[0] if len(alike) == 1 else None

    @cached_property
    def _by_key(self) -> dict[str, list[Hashable]]:
        stops: dict[str, list[Hashable]] = {}
        for stop in self._stops:
            stops.setdefault(label_key(str(stop)), []).append(stop)
        return stops

    def _split(self, text: str) -> list[str]:
        """In the way that gives the most names, so that an error is about the one that is wrong."""
        ways = [[text.strip()], text.splitlines()]
        ways += [_cells(text, separator) for separator in _SEPARATORS + " "]
        ways = [[name for name in way if name.strip()] for way in ways]
        # Its words may happen to be names, as in "12 Mill Lane", so a space needs them all to be.
        if any(self._find(name) is None for name in ways[-1]):
            ways.pop()
        return max(ways, key=self._share_known)

    def _share_known(self, names: Sequence[str]) -> float:
        return sum(self._find(name) is not None for name in names) / len(names) if names else 0

    def _list_in(self, path: str, reading: Reading) -> list[Hashable]:
        """A saved tour, a table with a column of the stops, or nothing but names."""
        # Imported here so that other commands do not pay for them.
        from atsp._cli.stop_lists import listed_stops
        from atsp._tables.containers.source import opened

        content = opened(path, Reading(), lambda *_: None)
        text = content.strip() if isinstance(content, str) else ""
        names = None if _SAVED.search(text) else listed_stops(path, self._knows, reading)
        if names is not None:
            return list(map(self.named, names))
        if (names := self._saved_names(text)) is not None:
            # A plan comes to its depot again and again.
            return list(dict.fromkeys(map(self.named, names)))
        lines = [line for line in text.splitlines() if line.strip(_SEPARATORS + " ")]
        return [self.named(name) for line in lines for name in self._split(line)]

    def _knows(self, text: str) -> bool:
        return self._find(text) is not None

    def _saved_names(self, text: str) -> list[str] | None:
        """None unless it is in one of the formats of `--output`."""
        first = text.splitlines()[0].strip() if text else ""
        if "TOUR_SECTION" in text:
            words = text.partition("TOUR_SECTION")[2].lstrip(" :").split()
            return self.numbered([*takewhile(lambda word: word not in _ENDS, words)], 1, ".tour")
        if text.startswith(("{", "[")) and first not in self._by_text:
            return self.names_in_json(parse_json(text, Reading()))
        if first.split(",")[: len(CSV_HEADER)] != CSV_HEADER:
            return None
        try:
            rows = list(csv.DictReader(io.StringIO(text, newline=""), restval=""))
        except csv.Error as error:
            raise ValueError(f"the CSV is damaged: {error}") from None
        return [row["stop"] for row in rows if row.get("kind") not in ("pass", "skip", "break")]

    def names_in_json(self, saved: Any) -> list[str]:
        if isinstance(features := member(saved, "features"), list):
            stops = [member(feature, "properties") for feature in features]
            visits = [stop for stop in stops if isinstance(member(stop, "order"), (int, float))]
            visits.sort(key=lambda stop: stop["order"])
            saved = [member(stop, "name") for stop in visits] or None
        elif isinstance(saved, dict):
            saved = saved.get("labels" if self._has_labels else "tour")
        if not isinstance(saved, list):
            raise ValueError("the JSON must be a list of stops, or a result for these stops")
        return list(map(str, saved))

    def _names_in(self, text: str) -> list[str]:
        if not self._has_labels:
            return re.findall(r"[^\s,]+", text)
        lines = [line for line in text.splitlines() if line.strip()]
        if len(lines) == 1 < len(self._stops) and self._find(text) is None:
            return lines[0].split("," if "," in text else None)
        return lines


def text_of(path: str) -> str:
    return decode(Path(path).read_bytes(), Reading()).lstrip("\ufeff").strip()


def _cells(text: str, separator: str) -> list[str]:
    with suppress(csv.Error):
        lines = io.StringIO(text, newline="")
        rows = csv.reader(lines, delimiter=separator, skipinitialspace=True)
        return [cell for row in rows for cell in row]
    return [text]
