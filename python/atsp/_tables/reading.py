"""What every reader shares: the options, the notes and the wording of errors."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime
from decimal import Decimal
from functools import partial
from numbers import Integral, Real
from operator import itemgetter
from typing import Any

from atsp._model.instance import BY_COST_ALONE
from atsp._model.messages import Phrase, option, parts_of, phrased
from atsp._model.names import listed as listed_as
from atsp._native import MAX_NODES
from atsp._tables.usage import Usage
from atsp._tables.vocabulary.rules import constraint_of

LAYOUTS = ("matrix", "triangle", "arcs")
DAY_ZERO = datetime(1899, 12, 30)
EARTH_RADIUS_KM = 6371
GREAT_CIRCLES = (
    f"the costs are great-circle kilometres (radius {EARTH_RADIUS_KM}), not road distances"
)
HEADER_OPTION = phrased("the header option", "--header or --no-header")
# In the notes that make a later one needless.
BOTH_WAYS, TOOK_THE_ZEROS = Phrase("both ways"), Phrase("took the zeros")
_LONGEST_QUOTE = 40
_MOST_UNUSED = 40
_MOST_PARTS, _ALWAYS_FEW_PARTS, _PARTS_A_BYTE = 30_000_000, 2_000_000, 4
# Any slower, and travel times could overflow.
_SLOWEST = 1e-9


class NoMatrixError(ValueError):
    """Nothing has the shape of costs, as opposed to costs with a fault in them."""


class TooLargeError(ValueError):
    """A limit is passed, which the start of a file may already show."""


@dataclass
class Reading:
    """The options of one call of `read`, and what it has assumed so far."""

    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    header: bool | None = None
    layout: str | None = None
    sheet: str | None = None
    metric: str | None = None
    transpose: bool = False
    # As `as_marks` gives them. None leaves a -1 to be guessed at.
    no_arc: tuple[float | str, ...] | None = None
    speed: float | None = None
    notes: list[str] = field(default_factory=list)
    usage: Usage = field(default_factory=Usage)
    # The size of the file before it was unpacked.
    stored_bytes: float = math.inf
    # A sheet of rules has no decimal option, so no message may point to it.
    is_rule_sheet: bool = False
    # The table was given to a solve, so its labels stay the caller's own objects.
    is_argument: bool = False
    # The reference system of x and y, and the day that a workbook counts its dates from.
    crs: str | None = None
    day_zero: datetime = DAY_ZERO
    # The problem is for several vehicles, so its rules are not for one tour.
    has_fleet: bool = False
    # This reading is the one for those vehicles, so the rules are applied after all.
    plans_fleet: bool = False
    # Of that reading: the stops that are marked as depots, if there are several.
    depots: tuple[Hashable, ...] = ()
    # The unit or word in the heading of the loads, where they are plain numbers.
    load_kind: str = ""
    # It is our own JSON, which says all there is to say.
    is_whole_problem: bool = False
    has_used_metric: bool = False
    # The costs were worked out from coordinates.
    has_distances: bool = False
    # Of the costs, if the file shows them to be times: "seconds", "minutes" or "hours".
    unit: str | None = None
    # They are times by their name, which may not give the unit.
    has_times_as_costs: bool = False
    has_units_in_cells: bool = False
    has_epoch_milliseconds: bool = False
    # Several stops stand at one place, so zeros between them are no surprise.
    has_twins: bool = False
    # The -1s were rules, so there are no marks to guess at and no missing arcs to speak of.
    has_order_in_costs: bool = False
    # As an `Instance` keeps them.
    own_columns: dict[str, dict[str, str]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name in ("encoding", "separator", "sheet", "metric"):
            if not isinstance(getattr(self, name), (str, type(None))):
                raise TypeError(f"{name} must be a string; got {getattr(self, name)!r}")
        for name, allowed in (
            ("decimal", (".", ",")),
            ("header", (True, False)),
            ("layout", LAYOUTS),
            ("transpose", (True, False)),
        ):
            if getattr(self, name) not in (None, *allowed):
                raise ValueError(
                    f"{name} must be one of {listed(allowed)}; got {getattr(self, name)!r}"
                )
        if self.separator is not None and (len(self.separator) != 1 or self.separator in '"\r\n'):
            raise ValueError(
                f"separator must be one character, such as ';'; got {self.separator!r}"
            )
        if self.speed is not None:
            if isinstance(self.speed, bool) or not isinstance(self.speed, Real):
                raise TypeError(f"speed must be a number, in km/h; got {self.speed!r}")
            if not _SLOWEST <= float(self.speed) < math.inf:
                raise ValueError(f"speed must be above 0, in km/h; got {self.speed!r}")

    def take_unit(self, unit: str | None) -> None:
        """From a title, which counts only if the costs carry no unit themselves."""
        if not self.has_units_in_cells:
            self.unit = unit

    def attempt(self, **changes: Any) -> Reading:
        """A copy whose findings count only if it is adopted."""
        return replace(self, notes=[], usage=Usage(), **changes)

    def adopt(self, attempt: Reading) -> None:
        self.notes += [note for note in attempt.notes if note not in self.notes]
        self.usage.add(attempt.usage)
        self.has_used_metric |= attempt.has_used_metric
        self.unit, self.own_columns = attempt.unit, attempt.own_columns
        self.depots, self.load_kind = attempt.depots, attempt.load_kind

    def copy(self, **changes: Any) -> Reading:
        """With the findings so far, to read the same content in another way."""
        other = self.attempt(**changes)
        other.adopt(self)
        return other

    def include(self, part: Reading, source: str = "") -> None:
        """The findings on a table that stands beside the costs. Its notes begin with `source`."""
        for note in part.notes:
            self.note(source + note)
        self.usage.add(part.usage)
        self.own_columns = self.own_columns | part.own_columns
        self.depots, self.load_kind = part.depots or self.depots, part.load_kind or self.load_kind

    @property
    def no_arc_numbers(self) -> list[float]:
        return [mark for mark in self.no_arc or () if not isinstance(mark, str)]

    @property
    def no_arc_texts(self) -> frozenset[str]:
        """In lower case. NaN is a number, but a table spells it."""
        texts = (str(mark).lower() for mark in self.no_arc or ())
        return frozenset(text for text in texts if text == "nan" or _as_mark(text) == text)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def has_noted(self, phrase: Phrase) -> bool:
        return any(phrase in parts_of(note) for note in self.notes)

    def explain(self, text: str) -> None:
        """A note on what is plain to whoever passes a frame, and so is worth no warning."""
        if not self.is_argument:
            self.note(text)

    def leave_out(self, rule: str, note: str) -> None:
        """For a rule that is not applied, and has a note of its own."""
        self.usage.unapplied[rule] = None
        self.note(note)

    def report_unused(self, has_rules: bool) -> tuple[str, ...]:
        """Notes all that the readers did not use, and returns the rules among it."""
        assert self.usage.is_kept, "a reader must account for what it was offered"
        if rules := self.usage.rules:
            *others, last = dict.fromkeys(constraint_of(name) or "other rules" for name in rules)
            kinds = f"{', '.join(others)} and {last}" if others else last.removeprefix("other ")
            alone = "" if has_rules or self.plans_fleet else BY_COST_ALONE
            self.note(f"{kinds} are not applied ({listed(rules, _MOST_UNUSED)}){alone}")
        for noun, skipped in filter(itemgetter(1), self.usage.skipped.items()):
            self.note(f"skipped the {noun} {listed(skipped, _MOST_UNUSED)}")
        return tuple(rules | self.usage.unapplied)

    def choose_metric(self, names: Sequence[str], default: str | None = None) -> int:
        """Which of several named sets of costs to read. A part of a name is enough."""
        self.has_used_metric = True
        if self.metric is None and len(names) == 1:
            return 0
        wanted = (self.metric or default or "").casefold()
        folded = [name.casefold() for name in names]
        found = [at for at, name in enumerate(folded) if name in (wanted, wanted.removesuffix("s"))]
        found = found or [at for at, name in enumerate(folded) if name.startswith(wanted)]
        if not found and self.metric:
            found = [at for at, name in enumerate(folded) if wanted in name]
        if len(found) != 1 and self.metric is None:
            raise ValueError(
                f"the costs could be any of {listed(names)}; choose with " + option("metric")
            )
        if len(found) != 1:
            raise ValueError(
                option("metric") + f" is {quoted(self.metric)}, but the file has {listed(names)}"
            )
        if self.metric is None:
            others = listed(name for name in names if name != names[found[0]])
            self.note(
                f"read {quoted(names[found[0]])} (" + option("metric") + f" can choose {others})"
            )
        return found[0]


def as_marks(no_arc: object) -> tuple[float | str, ...] | None:
    """The no_arc option as numbers and texts. A text that spells a number is that number."""
    if no_arc is None:
        return None
    if isinstance(no_arc, Iterable) and not isinstance(no_arc, (str, bytes)):
        return tuple(map(_as_mark, no_arc))
    return (_as_mark(no_arc),)


def _as_mark(value: object) -> float | str:
    if isinstance(value, str):
        for number in (int, float):
            with suppress(ValueError):
                return number(value)
        return value.strip()
    if isinstance(value, bool) or not isinstance(value, (Real, Decimal)):
        raise TypeError(f"no_arc must be a number, a string or a list of them; got {value!r}")
    return int(value) if isinstance(value, Integral) else float(value)


def check_size(size: int, advice: str = "") -> None:
    if size > MAX_NODES:
        raise TooLargeError(f"{size:,} nodes is past the limit of {MAX_NODES:,} nodes{advice}")


def check_graph_size(size: int) -> None:
    check_size(
        size,
        " in a file, however few are stops; in Python, solve_atsp takes a larger graph or "
        "sparse matrix with stops=[...] and revisit=True",
    )


def check_parts(count: int, what: str, reading: Reading) -> None:
    """Each part takes some 100 bytes to hold, which a packed file must not get for nothing."""
    most = min(_MOST_PARTS, max(_ALWAYS_FEW_PARTS, _PARTS_A_BYTE * reading.stored_bytes))
    if count > most:
        advice = "unpack it first" if most < _MOST_PARTS else "save the costs as a matrix"
        raise TooLargeError(f"the file has more {what} than the limit of {most:,}; {advice}")


def need_speed(what: str, is_geographic: bool) -> ValueError:
    costs, unit = (
        ("kilometres", "km/h") if is_geographic else ("distances", "the coordinates' unit an hour")
    )
    return ValueError(
        f"{what} need travel times, but the costs are {costs}; give "
        + option("speed")
        + f", in {unit}"
    )


def quoted(value: object, longest: int = _LONGEST_QUOTE) -> str:
    """The user's text, shortened and escaped."""
    text = str(value)
    text = text if len(text) <= longest else text[:longest] + "..."
    return repr(text) if isinstance(value, str) else text


# A file's text may be of any length.
listed = partial(listed_as, show=quoted)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
