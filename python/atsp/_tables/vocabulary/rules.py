"""The names of what a route may be asked to keep to, whether it is applied or not."""

import re
from collections.abc import Hashable
from enum import Enum, auto
from typing import NamedTuple

from atsp._tables.vocabulary.words import LONGEST_NAME, time_unit, words_in, words_of


class Role(Enum):
    STOP = auto()
    EARLIEST = auto()
    LATEST = auto()
    WINDOW = auto()
    SERVICE = auto()
    AFTER = auto()
    BEFORE = auto()
    THEN = auto()
    ADJACENT = auto()
    PENALTY = auto()
    GROUP = auto()
    PRIORITY = auto()
    # Marks the stop where the tour starts or ends.
    DEPOT = auto()
    # The columns of a working day: those of numbers, and those of names.
    MEASURING = auto()
    NAMING = auto()
    # Looks like a rule, but is none that a tour can keep.
    UNAPPLIED = auto()


class Heading(NamedTuple):
    role: Role
    # As in "service (min)".
    unit: str | None = None
    # A word such as "open" or "service" may head something else, and the cells then decide.
    is_vague: bool = False
    # Of a window after the first, as in "open 2".
    is_second: bool = False


_SLOT = "(delivery|arrival|visit)"
_WINDOW = "(time|delivery|service|arrival|visit)?(windows?|slot)|tw|timeframe"
_ACT = "(arrive|arrival|deliver|delivery|visit|start|service|pickup|available)"
_WHEN = "(at|times?|dates?|datetime|hour)?"
_STOP = "(stop|place|location|site|customer|cust|client|node|city|town|point|job|task|order|store)"
_NAMED = f"({_STOP}|activity)?s?(ids?|names?|no|numbers?|codes?)?"
_BASE = "(depot|warehouse|hub|home|base|homebase|hq|dc|distributioncent(re|er))"
# Each role's sure spellings and its vague ones, without the breaks between words.
_SPELLINGS = {
    Role.EARLIEST: (
        f"earliest{_ACT}?{_WHEN}|notbefore|noearlierthan|{_ACT}(from|after)|fruh?e?stens"
        f"|({_WINDOW})(start|begin|from|opens?|early|earliest|min){_WHEN}",
        f"(start|begin|open|opening|early|ready|release|from)s?{_WHEN}|(time|opens?)(from|start)"
        f"|{_SLOT}(start|begin){_WHEN}|von|van|ab|desde|debut",
    ),
    Role.LATEST: (
        f"latest{_ACT}?{_WHEN}|notafter|nolaterthan|{_ACT}(by|until|before|to)|spae?testens"
        f"|({_WINDOW})(end|stop|to|until|closes?|late|latest|max){_WHEN}|deadline",
        f"(end|finish|close|closing|late|due|until|till|to|by|cutoff)s?{_WHEN}|dueby"
        f"|(time|open)(to|until|end)|{_SLOT}end{_WHEN}|bis|tot|hasta|fin",
    ),
    Role.WINDOW: (
        f"{_WINDOW}|timewindows?|zeitfenster",
        "(open|opening|business|delivery)?hours|(opening|delivery)times?|availability",
    ),
    Role.SERVICE: (
        "(service|dwell|visit|loading|unloading|unload|handling|stop)(times?|durations?)"
        "|time(at|on|per)(stop|site)|servicezeit",
        "service|duration|dwell|stay|loading|unloading|unload|handling|onsite|dauer|duree",
    ),
    Role.AFTER: (
        "((must)?(be|comes?|visit|go|only)?after|(immediate)?predecessors?|preds?|dependson"
        f"|dependenc(y|ies)|prerequisites?|precededby){_NAMED}",
        "follows",
    ),
    Role.BEFORE: (
        f"((must)?(be|comes?|visit|go)?before|(immediate)?successors?|precedes){_NAMED}",
        "",
    ),
    Role.THEN: (
        f"(then|next{_STOP}|(directly|immediately)?followedby|(directly|right)before){_NAMED}",
        f"next{_NAMED}",
    ),
    Role.ADJACENT: (f"(must)?(be)?adjacent(to)?{_NAMED}", ""),
    Role.PENALTY: (
        "(skip|drop)?(penalty|penalties)|prizes?|(skip|drop)cost|penaltyifskipped",
        "reward",
    ),
    Role.GROUP: ("oneof(group)?|alternatives?(group)?", "groups?(id|name)?"),
    Role.PRIORITY: ("priority|priorities|prio|importance|urgency", ""),
    Role.DEPOT: (
        f"(is)?{_BASE}(flag)?|is(start|origin|first|end|finish|last)({_STOP})?",
        f"({_STOP}|facility)?(type|kind|role|category|class)",
    ),
    Role.STOP: (f"{_STOP}s?(name|id|no|number|code)?|names?|id|label|address|no|nr|index", ""),
    Role.UNAPPLIED: (
        "(required)?skills?|optional|required|mandatory|must(visit)?|skip|breaks?|lunch|setup(time)?"
        "|sequence|seq|visitorder|weight|amount|(week)?days?|shift|appointment(time)?|time"
        "|(pickup|delivery|dropoff)(for|of|id|stop)|shipment(id)?|profit|first|last|date",
        "",
    ),
}
_PATTERNS = [
    (re.compile(spelling), role, is_vague)
    for role, spellings in _SPELLINGS.items()
    for is_vague, spelling in zip((False, True), spellings, strict=True)
    if spelling
]
WINDOW_ROLES = (Role.EARLIEST, Role.LATEST, Role.WINDOW)
_TIMED = (*WINDOW_ROLES, Role.SERVICE, Role.PENALTY)
_ASIDE = re.compile(r"[(\[].*")
_SECOND = re.compile(r"(?<!\d)[23](?!\d)")
_ENDS = (
    re.compile(f"(is)?(start(ing)?|origin|first|(main|central|start)?{_BASE})({_STOP}|flag)?"),
    re.compile(f"(is)?(end(ing)?|finish|last|final)({_STOP}|{_BASE})?"),
)
# These are sure wherever they stand. Each is looked for in a name's words, joined by spaces.
_CONSTRAINTS = {
    "time windows": r"\b(time ?)?windows?\b|\btw\b|\b(earliest|latest|deadlines?)\b"
    r"|^(ready|due|release|opens?|opening|closes?|closing)( (at|by|from|until|times?|date|hours))?$"
    r"|^(ready|due|open|close)(time|date)$|^(start|end|arrival|delivery|pickup) (time|by)$",
    "service times": r"^(service|dwell|unload(ing)?|loading|handling)$|\bservicetimes?\b"
    r"|\b(service|dwell|stop|visit|(un)?loading|handling) (times?|durations?|min\w*|sec\w*|s)\b",
    "demands": r"\b(demands?|demanda|bedarf|capacity|capacities|quantity|qty|pallets|parcels)\b"
    r"|^(loads?|pickups?|delivery|deliveries|volume)$|\b(load|weight) (kg|lbs?|t)\b",
    # Whole names only, as "truck minutes" is a cost and "Fleet Street" a stop.
    "vehicles": r"^((num|number|no|n|nb|max)( of)? ?)?(vehicle|truck|fleet|van|driver|salesmen)s?"
    r"( (ids?|no|number|count|size|names?|types?|available|starts?|ends?))?$",
}
_KINDS = {kind: re.compile(pattern) for kind, pattern in _CONSTRAINTS.items()}
# These ask for something where they are a key or a keyword, but may also name a set of costs.
_SETTINGS = re.compile(
    r"skills?|shipments?|precedences?|priority|priorities|breaks|amounts?|setup(pertype)?|steps"
    r"|servicepertype|pickups?(and)?deliveries|max(tasks|stops|(travel|route)?(time|distance))"
    r"|maximi[sz]e|no(route|arc|edge)(value|cost)?|(unreachable|missing)(value|cost)|optional"
    r"|penalty|penalties|prizes?|constraints|(forbidden|blocked|fixed|required)(arcs|edges|pairs)?"
    r"|objective|speedfactor|(depot|start|end)(s|index|section)?"
)
_RETURNS = re.compile(r"roundtrip|returnto(start|depot)|closed")
_FLEET_SIZE = {"vehicle", "vehicles", "trucks", "vans", "drivers", "salesmen", "fleet"}


def constraint_of(name: object) -> str | None:
    """What a name such as ``tw_start`` or ``Demand (kg)`` speaks of, if it is a constraint."""
    if not isinstance(name, str) or len(name) > LONGEST_NAME:
        return None
    words = " ".join(words_in(name))
    return next((kind for kind, pattern in _KINDS.items() if pattern.search(words)), None)


def is_about_time(name: object) -> bool:
    return constraint_of(name) in ("time windows", "service times")


def is_rule(name: str) -> bool:
    """Whether a key or a keyword asks for more than one plain tour."""
    is_setting = _SETTINGS.fullmatch("".join(words_in(name))) is not None
    return is_setting or constraint_of(name) is not None or asks_to_return(name)


def asks_to_return(name: str) -> bool:
    return _RETURNS.fullmatch("".join(words_in(name))) is not None


def fleet_size(name: str, value: object) -> float | None:
    """If the key counts or lists the vehicles."""
    words = words_of(name) - {"n", "num", "number", "nb", "no", "of", "count", "size"}
    if not words or not words <= _FLEET_SIZE:
        return None
    if isinstance(value, (list, dict)):
        return len(value) if isinstance(value, list) else 1
    return float(str(value)) if re.fullmatch(r"[0-9]{1,9}(\.0)?", str(value)) else None


def end_named(word: Hashable) -> int | None:
    """0 for a word such as "depot" or "start", and 1 for one such as "end"."""
    joined = "".join(words_in(word))
    return next((side for side, pattern in enumerate(_ENDS) if pattern.fullmatch(joined)), None)


def heading_of(name: object) -> Heading | None:
    """What a column is for, in a table with a row a stop."""
    if not isinstance(name, str) or len(name) > LONGEST_NAME:
        return None
    main = _ASIDE.sub("", name)
    words, aside = list(words_in(main)), words_in(name[len(main) :])
    is_second = "second" in words or _SECOND.search(main, 1) is not None
    words = [word for word in words if word != "second"]
    units = [unit for word in aside if (unit := time_unit("min" if word == "m" else word))]
    # "hh:mm" and "h:m" are formats.
    own_unit = units[0] if len(units) == 1 and ":" not in name else None
    found = _ending_in_unit(words) or _spelled(words, own_unit)
    if found is None or re.search("[04-9]|[0-9]{2}", main):
        return Heading(Role.UNAPPLIED) if constraint_of(name) else None
    return found._replace(is_second=is_second and found.role in WINDOW_ROLES)


def heads_slot(name: str) -> bool:
    """Whether the end of a window is headed as in ``delivery_start``."""
    return re.match(f"{_SLOT}(start|begin|end)", "".join(words_in(name))) is not None


def _ending_in_unit(words: list[str]) -> Heading | None:
    """Such as ``service_time_s``. But "opening hours" names no unit."""
    unit = time_unit(words[-1]) if len(words) > 1 else None
    if unit is None:
        return None
    name = words[: -2 if words[-2] == "in" else -1]
    found = Heading(Role.SERVICE, unit) if name == ["stop"] else _spelled(name, unit)
    if found is None or found.role not in _TIMED:
        return None
    return None if words[-1] == "hours" and _spelled(words, None) else found


def _spelled(words: list[str], unit: str | None) -> Heading | None:
    joined = "".join(words)
    for pattern, role, is_vague in _PATTERNS:
        if pattern.fullmatch(joined):
            return Heading(role, unit, is_vague)
    return None
