"""Errors and notes in parts, so that each can be put into the reader's terms.

A `Message` is a string, and reads as the library says it. Whoever knows better words for a kind of
part puts them in: labels for nodes, flags for options. The user's own text is never such a part.
Join messages with ``+``, since an f-string keeps only the text.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TypeAlias, TypeVar


@dataclass(frozen=True, slots=True)
class Node:
    index: int

    def __str__(self) -> str:
        return f"node {self.index}"


@dataclass(frozen=True, slots=True)
class Cell:
    row: int
    column: int

    def __str__(self) -> str:
        return f"at row {self.row}, column {self.column}"


@dataclass(frozen=True, slots=True)
class Phrase:
    """Words that other code looks for, or replaces."""

    text: str

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True, slots=True)
class Option(Phrase):
    """Speaks of a keyword, which the command has a flag for."""

    in_command: str


@dataclass(frozen=True, slots=True)
class Subject(Phrase):
    """Speaks of the costs, where the same conversion serves the travel times."""

    of_times: str


@dataclass(frozen=True, slots=True)
class ShortShift(Phrase):
    """A route that takes at least `least` and leaves at `departure` misses a window."""

    least: float
    departure: float
    # The stop whose window that is, and the words for it.
    closer: int
    window: tuple[Part, ...]


@dataclass(frozen=True, slots=True)
class Duration(Phrase):
    """A length of time in the clock's unit. A bound may be rounded down, but must stay `above`."""

    length: float
    above: float | None


@dataclass(frozen=True, slots=True)
class RuleKeyword:
    """Of a rule that the message speaks of, if that was given. It reads as nothing."""

    name: str

    def __str__(self) -> str:
        return ""


Part: TypeAlias = str | Node | Cell | Phrase | RuleKeyword
_Kind = TypeVar("_Kind", Node, Cell, Option, Subject, ShortShift, Duration)


class Message(str):
    parts: tuple[Part, ...]

    def __new__(cls, *pieces: Part) -> Message:
        message = super().__new__(cls, "".join(map(str, pieces)))
        message.parts = tuple(part for piece in pieces for part in parts_of(piece))
        return message

    def __add__(self, other: str) -> Message:
        return Message(self, other)

    def __radd__(self, other: str) -> Message:
        return Message(other, self)

    def __reduce__(self) -> tuple[type[str], tuple[str]]:
        """Only the text, so that a pickle names no private class."""
        return str, (str(self),)


def parts_of(text: Part) -> tuple[Part, ...]:
    return text.parts if isinstance(text, Message) else (text,)


def message_of(error: BaseException) -> Message:
    """As ``str(error)``, but with the parts."""
    if len(error.args) == 1 and isinstance(error.args[0], Message):
        return error.args[0]
    return Message(str(error))


def nodes_in(parts: Iterable[Part]) -> list[int]:
    """Each once, in their order."""
    inner = (part.window if isinstance(part, ShortShift) else (part,) for part in parts)
    nodes = (part.index for parts in inner for part in parts if isinstance(part, Node))
    return list(dict.fromkeys(nodes))


def reworded(text: str, kind: type[_Kind], say: Callable[[_Kind], str]) -> Message:
    return Message(*(say(part) if isinstance(part, kind) else part for part in parts_of(text)))


def reword(error: BaseException, kind: type[_Kind], say: Callable[[_Kind], str]) -> None:
    """An error that has no part of this kind stays as it is."""
    message = message_of(error)
    if any(isinstance(part, kind) for part in message.parts):
        error.args = (reworded(message, kind, say),)


def phrased(text: str, in_command: str) -> Message:
    return Message(Option(text, in_command))


def keyword(name: str) -> Message:
    """Reads "initial_tour", or "--initial-tour"."""
    return phrased(name, _flag(name))


def option(name: str) -> Message:
    """Reads "the no_arc option", or "--no-arc"."""
    return phrased(f"the {name} option", _flag(name))


def _flag(name: str) -> str:
    return "--" + "-".join(name.split("_"))


NO_TOUR = Phrase("no tour exists: ")


def no_tour(cause: str) -> Message:
    """For an `InfeasibleError`."""
    return Message(NO_TOUR, cause)
