"""The matrices of a .npy or .npz file, read one at a time."""

from __future__ import annotations

import math
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from typing import IO, Any, NamedTuple

import numpy as np

from atsp._model.arrays import Array
from atsp._model.messages import option
from atsp._tables.containers.native import failing_as
from atsp._tables.containers.npy import MAGIC, Header, header_of
from atsp._tables.containers.packed import check_unpacked
from atsp._tables.reading import check_size, listed

# Their results are held until the end.
_MOST_MATRICES = 10_000_000


class _Member(NamedTuple):
    # None for the file itself.
    name: str | None
    header: Header

    @property
    def matrices(self) -> int:
        return math.prod(self.header.shape[:-2])

    @property
    def is_square(self) -> bool:
        shape = self.header.shape
        return len(shape) in (2, 3) and shape[-1] == shape[-2]

    @property
    def is_stack(self) -> bool:
        return self.is_square and len(self.header.shape) == 3


class Stack:
    """One array of matrices, or else each array of a .npz as one matrix."""

    def __init__(self, path: str, chosen: str | None = None) -> None:
        self._path, self.notes = path, list[str]()
        members = _members(path)
        self._members = _chosen(members, chosen)
        if others := [member.name for member in members if member not in self._members]:
            self.notes.append(
                f"solved the array {self._members[0].name!r}, and not {listed(others)}"
            )
        for member in self._members:
            member.header.check_numbers()
            check_size(member.header.shape[-1])
        if (count := self.count()) > _MOST_MATRICES:
            raise ValueError(
                f"it has {count:,} matrices, which is past the limit of {_MOST_MATRICES:,}"
            )
        self.sizes = {member.header.shape[-1] for member in self._members}
        self.is_whole = all(member.header.dtype.kind != "f" for member in self._members)

    def count(self) -> int:
        return sum(member.matrices for member in self._members)

    def __iter__(self) -> Iterator[Array]:
        try:
            yield from self._read()
        except (zipfile.BadZipFile, zlib.error, EOFError, KeyError):
            raise ValueError("the file is cut short or damaged") from None

    def _read(self) -> Iterator[Array]:
        with ExitStack() as files:
            file = files.enter_context(open(self._path, "rb"))
            is_packed = self._members[0].name is not None
            archive = files.enter_context(zipfile.ZipFile(file)) if is_packed else None
            for member in self._members:
                with file if archive is None else archive.open(f"{member.name}.npy") as stream:
                    yield from _matrices(stream, member)


def holds_stack(path: str) -> bool:
    with suppress(OSError, ValueError):
        return any(member.is_stack for member in _members(path))
    return False


def _members(path: str) -> list[_Member]:
    with open(path, "rb") as file:
        is_one_array = file.read(len(MAGIC)) == MAGIC
        size = file.seek(0, 2)
        if is_one_array:
            file.seek(0)
            return [_member(None, file, size)]
        if not zipfile.is_zipfile(file):
            raise ValueError("a batch is a stack of matrices in a .npy or .npz file")
        with failing_as("the .npz file is cut short or damaged"), zipfile.ZipFile(file) as archive:
            arrays = [entry for entry in archive.infolist() if entry.filename.endswith(".npy")]
            members = []
            for entry in arrays:
                with archive.open(entry) as stream:
                    members.append(_member(entry.filename[: -len(".npy")], stream, entry.file_size))
            return members


def _member(name: str | None, stream: IO[bytes], size: int) -> _Member:
    header = header_of(stream)
    if not header.dtype.hasobject:
        header.check_length(size - stream.tell())
    return _Member(name, header)


def _chosen(members: list[_Member], name: str | None) -> list[_Member]:
    if name is not None:
        names = [member.name for member in members if member.name is not None]
        if name not in names:
            raise ValueError(
                option("metric")
                + f" names no array of the file, which has {listed(names) or 'one'}"
            )
        members = [member for member in members if member.name == name]
    stacks = [member for member in members if member.is_stack]
    if len(stacks) > 1:
        names = [member.name or "" for member in stacks]
        raise ValueError(
            f"the arrays {listed(names)} are each a stack; choose with " + option("metric")
        )
    if not stacks and not (members and all(member.is_square for member in members)):
        shapes = [str(member.header.shape) for member in members if not member.is_square]
        raise ValueError(
            "a stack has the shape (count, n, n); "
            + (
                f"this file has an array of the shape {shapes[0]}"
                if shapes
                else "this file is empty"
            )
        )
    return stacks or members


def _matrices(stream: IO[bytes], member: _Member) -> Iterator[Array]:
    shape, is_fortran, dtype = header = header_of(stream)
    if header != member.header:
        raise ValueError("it has changed while it was read")

    def read(*shape: int) -> Any:
        data = stream.read(math.prod(shape) * dtype.itemsize)
        return np.frombuffer(data, dtype).reshape(shape, order="F" if is_fortran else "C")

    if is_fortran and len(shape) == 3:
        # Each matrix is then spread over the whole array.
        if member.name is not None:
            check_unpacked(math.prod(shape) * dtype.itemsize)
        yield from read(*shape)
    else:
        yield from (read(*shape[-2:]) for _ in range(member.matrices))
