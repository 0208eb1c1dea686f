"""The results of a batch so far, in a file that grows by a line for each.

A line holds a digest of its matrix and of the options, so it is never taken for another's. It has
a checksum too, so one that a kill has cut short is passed over.
"""

from __future__ import annotations

import hashlib
import json
import os
import zlib
from contextlib import suppress
from pathlib import Path

import numpy as np

from atsp._cli.batch.arrays import Row
from atsp._model.arrays import Array
from atsp._support.files import WholeFile

_HEADER = b"atsp batch journal, version 1\n"
_DIGITS = 32


class Journal:
    def __init__(self, path: Path, options: str) -> None:
        """``options`` is all that the results depend on, beside the matrices."""
        self.path, self._options = path, hashlib.sha256(options.encode())
        if not path.exists():
            with WholeFile(path).replacing() as draft:
                draft.write(_HEADER)
        # Where each line begins, by its position and digest.
        self._places: dict[tuple[int, str], int] = {}
        with open(path, "rb") as file:
            if file.readline(len(_HEADER)) != _HEADER:
                raise ValueError("this version of atsp did not write it; move it away")
            for line in file:
                if (record := _record_in(line)) is not None:
                    self._places[record[0]] = file.tell() - len(line)
        self.saved = {position for position, _ in self._places}
        self._file = open(path, "a+b")  # noqa: SIM115
        self._file.write(b"\n")

    def digest_of(self, matrix: Array) -> str:
        digest = self._options.copy()
        digest.update(f"{matrix.dtype.str} {len(matrix)}".encode())
        digest.update(np.ascontiguousarray(matrix).tobytes())
        return digest.hexdigest()[:_DIGITS]

    def find(self, position: int, digest: str) -> Row | None:
        if (place := self._places.pop((position, digest), None)) is None:
            return None
        self._file.seek(place)
        record = _record_in(self._file.readline())
        return None if record is None else record[1]

    def add(self, position: int, digest: str, row: Row) -> None:
        text = json.dumps([position, digest, *row], separators=(",", ":")).encode()
        self._file.seek(0, os.SEEK_END)
        self._file.write(b"%08x %s\n" % (zlib.crc32(text), text))
        self._file.flush()

    def close(self) -> None:
        with suppress(OSError):
            self._file.close()


def _record_in(line: bytes) -> tuple[tuple[int, str], Row] | None:
    checksum, _, text = line.rstrip(b"\n").partition(b" ")
    if not text or checksum != b"%08x" % zlib.crc32(text):
        return None
    position, digest, *row = json.loads(text)
    return (position, digest), Row(*row)
