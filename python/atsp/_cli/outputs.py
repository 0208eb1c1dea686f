"""Where results go: standard output, and files that are checked before the solve."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from atsp._cli.terminal import EXIT_BAD_INPUT, CommandError, say, show
from atsp._model.instance import Instance
from atsp._support.ctrl_c import ctrl_c_heeded, ctrl_c_held
from atsp._support.files import WholeFile
from atsp._writers.formats import PAINTERS, Printer, Writer
from atsp._writers.result import Result


class OutputFile:
    def __init__(
        self, flag: str, name: str, writers: Mapping[str, Writer], sources: Sequence[str]
    ) -> None:
        self._name = f"{flag} {name}"
        suffix = Path(name).suffix.lower()
        if suffix not in writers:
            raise CommandError(f"{self._name}: the name must end in one of {', '.join(writers)}")
        self._writer, self.is_picture = writers[suffix], suffix in PAINTERS
        self._file = checked_file(flag, name, sources)

    def write(self, instance: Instance, result: Result) -> None:
        with _blaming(self._name):
            # What a library returns after it has dropped a Ctrl-C may be incomplete.
            with ctrl_c_heeded():
                content = self._writer(instance, result)
            with ctrl_c_held(only_once=True), self._file.replacing() as draft:
                draft.write(content)


def deliver(instance: Instance, result: Result, printer: Printer, files: list[OutputFile]) -> int:
    """A failure in one place does not keep the result from the others, nor does one Ctrl-C."""
    faults = []

    def attempt(give: Callable[..., None], *arguments: object) -> None:
        try:
            give(*arguments)
        except CommandError as fault:
            faults.append(str(fault))

    try:
        with ctrl_c_held(only_once=True):
            attempt(show, printer(instance, result))
            for file in files:
                if not file.is_picture:
                    attempt(file.write, instance, result)
        # A picture may take long, and holds nothing that would be lost without it.
        for file in files:
            if file.is_picture:
                attempt(file.write, instance, result)
    finally:
        if faults:
            say(f"atsp: {'; '.join(faults)}")
    return EXIT_BAD_INPUT if faults else 0


def checked_file(flag: str, name: str, sources: Sequence[str]) -> WholeFile:
    for source in sources:
        with suppress(OSError, ValueError):
            read = os.fstat(0) if source == "-" else os.stat(source)
            if os.path.isfile(name) and os.path.samestat(os.stat(name), read):
                raise CommandError(f"{flag} {name}: that is the input file; choose another name")
    with _blaming(f"{flag} {name}"):
        return WholeFile(name)


@contextmanager
def _blaming(name: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise CommandError(f"{name}: {error.strerror or error}") from None
