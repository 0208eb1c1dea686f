"""The one grammar of clock times and durations, for `Rules`, sheets and costs alike."""

from __future__ import annotations

import re
from datetime import date, datetime, time, timedelta, timezone, tzinfo
from fractions import Fraction

# The units that travel times can be in.
SECONDS_IN = {"seconds": 1, "minutes": 60, "hours": 3600}
_SPELLINGS = {
    "ms": "ms msec",
    "s": "s sec secs second seconds sek",
    "min": "min mins minute minutes mn minuten minutos",
    "m": "m",
    "h": "h hr hrs hour hours std stunde stunden heure heures hora horas",
    "d": "d day days",
}
# The short name of each word for a unit. Among costs, a bare "m" may also be metres.
TIME_UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}
MILLISECONDS = {"ms": 1, "s": 1000, "min": 60_000, "m": 60_000, "h": 3_600_000, "d": 86_400_000}

# Left to `re` to compile on first use, which keeps the import quick.
_TIME = (
    r"(?:(?P<days>\d{1,3}) days?,? )?(?P<hour>\d{1,3})"
    r"(?:\s*(?P<mark>[:h.])\s*(?P<minute>[0-5]\d)?(?::(?P<second>[0-5]\d(?:[.,]\d+)?))?)?"
    r"\s*(?:(?P<half>[ap])\.?\s?m\.?|(?P<word>h|hrs?|uhr))?"
)
_DATED = (
    r"(?P<first>\d{1,4})(?P<mark>[-/.])(?P<second>\d{1,2})(?P=mark)(?P<third>\d{1,4})"
    r"(?:t|,?\s+)(?P<time>.+?)\s*(?P<zone>z|utc|[+-](?:[01]\d|2[0-3])(?::?[0-5]\d)?)?"
)
_NAMED_ZONE = r"(.+?) ?[ \[]([A-Za-z]+/[A-Za-z][\w+/-]*)\]?"
# "1,000 s" is a second to some and a thousand to others.
_AMOUNT = r"(\d{1,30}(?:\.\d{1,30}|,(?:\d\d?|\d{4,30}))?|\.\d{1,30})"
_IN_WORDS = rf"{_AMOUNT}\s*([a-z]+)\.?(?:,? and |[\s,]*)"
_IN_ISO = rf"p(?:{_AMOUNT}d)?(?:t(?:{_AMOUNT}h)?(?:{_AMOUNT}m)?(?:{_AMOUNT}s)?)?"
_IN_DIGITS = (
    r"(?:(\d{1,30}) days?,? )?(\d{1,30})\s*[:h]\s*([0-5]\d(?:[.,]\d{1,30}$)?)"
    r"(?::([0-5]\d(?:[.,]\d{1,30})?))?"
)


def parse_clock(text: str, day_first: bool | None = None) -> timedelta | datetime | None:
    """The time since midnight, or a datetime if the text has a date. None if it is neither.

    Hours run on past 24, into the next day. A date such as 3/4/2019 is a `ValueError`, unless
    ``day_first`` says how to read it.

    >>> print(parse_clock("9h30"), parse_clock("9 PM"), parse_clock("8/13/2019 18:00"))
    9:30:00 21:00:00 2019-08-13 18:00:00
    """
    words = " ".join(text.split())
    if "/" in words and (named := re.fullmatch(_NAMED_ZONE, words)):
        moment = parse_clock(named[1], day_first)
        return _in_zone(moment, named[2]) if isinstance(moment, datetime) else None
    words = words.casefold()
    if not (dated := re.fullmatch(_DATED, words)):
        return _since_midnight(words)
    since = _since_midnight(dated["time"])
    if since is None or since > timedelta(days=1):
        return None
    days = _days(dated, day_first)
    if len(days) > 1:
        first, second = sorted(days)
        raise ValueError(f"{text!r} may be on {first} or on {second}; write the date in that form")
    try:
        return datetime.combine(days.pop(), time(), _zone(dated["zone"])) + since if days else None
    except OverflowError:
        return None


def parse_duration(text: str) -> timedelta | None:
    """None if the text is no duration. A bare number is none, and 0:10 is ten minutes.

    >>> print(parse_duration("10 min"), parse_duration("1h30"), parse_duration("PT45S"))
    0:10:00 1:30:00 0:00:45
    """
    seconds = total_of(amounts_in(text.strip().casefold()), TIME_UNITS, MILLISECONDS)
    try:
        return None if seconds is None else timedelta(microseconds=round(1000 * seconds))
    except OverflowError:
        return None


def amounts_in(text: str) -> list[tuple[Fraction, str]]:
    """Each number in lower-case text such as ``1 h 5 min`` or ``1:05``, with its unit's word."""
    parts, at, part = [], 0, re.compile(_IN_WORDS)
    if found := re.fullmatch(_IN_DIGITS, text) or re.fullmatch(_IN_ISO, text):
        parts, at = list(zip(found.groups(), ("d", "h", "min", "s"), strict=True)), len(text)
    while found := part.match(text, at):
        parts.append((found[1], found[2]))
        at = found.end()
    if at < len(text):
        return []
    return [(Fraction(digits.replace(",", ".")), word) for digits, word in parts if digits]


def total_of(
    amounts: list[tuple[Fraction, str]], units: dict[str, str], sizes: dict[str, int]
) -> Fraction | None:
    """In the unit whose size is 1. None unless the words are `units`, from large to small."""
    steps = [sizes.get(units.get(word, ""), 0) for _, word in amounts]
    if not steps or 0 in steps or steps != sorted(set(steps), reverse=True):
        return None
    return Fraction(sum(amount * step for (amount, _), step in zip(amounts, steps, strict=True)))


def _number(digits: str | None) -> float:
    return float((digits or "0").replace(",", "."))


def _since_midnight(words: str) -> timedelta | None:
    if not (found := re.fullmatch(_TIME, "12:00" if words == "noon" else words)):
        return None
    days, hour, mark, minute, second, half, word = found.groups()
    # 9 and 9.30 are numbers, and 9.30 h may well be 9.3 hours.
    if mark in (None, ".") and not (half or word == "uhr" or (word and not mark)):
        return None
    if minute is None and (second or mark in (":", ".")):
        return None
    if half and int(hour) > 12:
        return None
    hours = int(hour) % 12 + 12 * (half == "p") if half else int(hour)
    return timedelta(_number(days), hours=hours, minutes=_number(minute), seconds=_number(second))


def _days(dated: re.Match[str], day_first: bool | None) -> set[date]:
    """Every day that the date can mean."""
    first, second, third = (int(dated[name]) for name in ("first", "second", "third"))
    readings = []
    if len(dated["first"]) == 4:
        readings.append((first, second, third))
    elif len(dated["third"]) == 4 or (len(dated["third"]) == 2 and dated["mark"] != "-"):
        third += 2000 * (len(dated["third"]) == 2)
        if day_first is not False or dated["mark"] == ".":
            readings.append((third, second, first))
        if not day_first and dated["mark"] != ".":
            readings.append((third, first, second))
    days = set()
    for reading in readings:
        try:
            days.add(date(*reading))
        except ValueError:
            continue
    return days


def _in_zone(moment: datetime, name: str) -> datetime:
    from zoneinfo import ZoneInfo

    try:
        zone: tzinfo = ZoneInfo(name)
        return moment.astimezone(zone) if moment.tzinfo else moment.replace(tzinfo=zone)
    except OverflowError:
        return moment
    except (KeyError, ValueError, OSError):
        raise ValueError(f"{name!r} is no known time zone, such as 'Europe/Lisbon'") from None


def _zone(zone: str | None) -> timezone | None:
    if zone is None:
        return None
    if zone.isalpha():
        return timezone.utc
    offset = timedelta(hours=int(zone[1:3]), minutes=_number(zone[3:].lstrip(":")))
    return timezone(-offset if zone[0] == "-" else offset)
