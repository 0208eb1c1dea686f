"""The headers of loads, shipments, lateness, skills and jobs, in a table with a row a stop."""

import re
from enum import Enum, auto
from typing import Any, NamedTuple

from atsp._tables.vocabulary.words import (
    IDS,
    LONGEST_NAME,
    NAMES,
    NUMBERS,
    PLACES,
    words_in,
    words_of,
)


class Duty(Enum):
    DELIVERY = auto()
    PICKUP = auto()
    # These name the other end of a shipment, or the shipment itself.
    SHIP_TO = auto()
    SHIP_FROM = auto()
    SHIPMENT = auto()
    LATE_COST = auto()
    NEEDS = auto()
    FINISH_IN_WINDOW = auto()


class DayHeading(NamedTuple):
    duty: Duty
    # Of a load: its unit, or else the word for it.
    kind: str = ""


_SPELLINGS = {
    Duty.SHIP_TO: "(ship|shipment|carry|take|deliver)to|drop(off)?at|pickupfor",
    Duty.SHIP_FROM: "(ship|shipment|pickup|collect)from|(delivery|dropoff)(of|for)",
    Duty.SHIPMENT: "(shipment|pair)(id|no|number)?",
    Duty.LATE_COST: "(late|lateness|tardiness|delay)(cost|penalty|rate|fee|price|weight)s?",
    Duty.NEEDS: "needs?|requires|(required|needed)?skills?(required|needed)?",
    Duty.FINISH_IN_WINDOW: "(must)?finish(with)?in(the)?window",
}
_PATTERNS = [(re.compile(spelling), duty) for duty, spelling in _SPELLINGS.items()]
_ASIDE = re.compile(r"[(\[].*")
_DELIVERY = {"demand", "demands", "demanda", "bedarf", "delivery", "deliveries", "deliver"}
_PICKUP = {"pickup", "pickups", "collect", "collection", "returns", "empties"}
_MEASURES = {"weight", "volume", "mass"}
_OF_LOADS = _DELIVERY | _PICKUP | _MEASURES | {"load", "loads", "amount", "quantity", "qty", "in"}
# Alone, these may be anything: a point's weight, a price, a time.
_VAGUE = {"weight", "amount", "in", "t", "l"}
_UNIT = re.compile(r"kg|lbs?|t|tonnes|tons|m3|cbm|l|lit(re|er)s|pallets|parcels|crates|boxes|units")
_WITH_UNIT = re.compile(rf"(.{{0,40}}?\d)\s*({_UNIT.pattern})", re.IGNORECASE)
_WORD = re.compile(r"m3|[a-z]+|\d")
_JOBS = {"job", "jobs", "task", "tasks"}


def day_heading_of(name: object, is_about_rules: bool) -> DayHeading | None:
    """In a sheet that `is_about_rules`, a bare weight or amount is a load too."""
    if not isinstance(name, str) or len(name) > LONGEST_NAME:
        return None
    joined = "".join(words_in(_ASIDE.sub("", name)))
    if duty := next((duty for pattern, duty in _PATTERNS if pattern.fullmatch(joined)), None):
        return DayHeading(duty)
    is_vague = name.lower() in _VAGUE and not (is_about_rules and len(name) > 2)
    return None if is_vague else _of_load(name)


def _of_load(name: str) -> DayHeading | None:
    spaced = re.sub("(?<=[a-z])(?=[A-Z])", " ", name).lower().replace("\u00b3", "3")
    words = _WORD.findall(re.sub("pick.up", "pickup", spaced))
    units = [word for word in words if _UNIT.fullmatch(word)]
    is_pickup, is_delivery = (not side.isdisjoint(words) for side in (_PICKUP, _DELIVERY))
    if (
        not words
        or len(units) > 1
        or {*words} - {*units} - _OF_LOADS
        or (is_pickup and is_delivery)
    ):
        return None
    kind = next((word for word in (*units, *words) if word in (*units, *_MEASURES)), "")
    return DayHeading(Duty.PICKUP if is_pickup else Duty.DELIVERY, kind)


def is_load_unit(word: str) -> bool:
    return _UNIT.fullmatch(word.replace("\u00b3", "3")) is not None


def split_off_unit(cell: Any) -> tuple[Any, str]:
    """An amount without the unit that follows it, and that unit."""
    found = isinstance(cell, str) and _WITH_UNIT.fullmatch(cell.replace("\u00b3", "3"))
    return (found[1], found[2].lower()) if found else (cell, "")


def heads_jobs(name: object, may_be_orders: bool) -> bool:
    words = words_of(str(name)) - IDS - NAMES - NUMBERS
    return bool(words) and words <= _JOBS | ({"order", "orders"} if may_be_orders else set())


def heads_places(name: object) -> bool:
    words = words_of(str(name)) - IDS - NAMES - NUMBERS
    return bool(words) and words <= PLACES | {"node", "at", "where"}
