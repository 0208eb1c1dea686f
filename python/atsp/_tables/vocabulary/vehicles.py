"""The headers of a table with a row a vehicle."""

import re
from enum import Enum, auto
from typing import NamedTuple

from atsp._tables.vocabulary.day import Duty, day_heading_of
from atsp._tables.vocabulary.words import LONGEST_NAME, time_unit, words_in


class Trait(Enum):
    NAME = auto()
    # It serves as the name only if there is no other.
    TYPE = auto()
    COUNT = auto()
    AVAILABLE = auto()
    CAPACITY = auto()
    SKILLS = auto()
    START = auto()
    END = auto()
    RETURNS = auto()
    SHIFT = auto()
    SHIFT_START = auto()
    SHIFT_END = auto()
    MAX_DURATION = auto()
    MAX_DRIVING = auto()
    MAX_DISTANCE = auto()
    MAX_COST = auto()
    MIN_STOPS = auto()
    MAX_STOPS = auto()
    FIXED_COST = auto()
    TIME_COST = auto()
    DISTANCE_COST = auto()
    SPEED = auto()
    SPEED_FACTOR = auto()
    # The window in which a break begins; its start and end; and how long it takes.
    BREAK = auto()
    BREAK_EARLIEST = auto()
    BREAK_LATEST = auto()
    BREAK_START = auto()
    BREAK_END = auto()
    BREAK_DURATION = auto()
    # Asks for something that a vehicle cannot be given.
    UNAPPLIED = auto()


class VehicleHeading(NamedTuple):
    trait: Trait
    # Of time as `Rules` names it, of length or speed as it is spelled, or a kind of load.
    unit: str = ""
    # Which of several breaks.
    turn: str = ""


_VEHICLE = (
    "(vehicle|veh|truck|van|lorry|lorrie|car|fleet|salesm[ae]n|courier|technician|crew|machine"
    "|fahrzeuge?|lkw|vehicule|vehiculo|veiculo|camion|camione|voertuig|voertuigen|veicol[oi])s?"
)
_ID = "(ids?|names?|no|nr|number|code|label|nom|nombre|nome|naam)"
_MAX = "(max|maximum|maximal|maximale)"
_SHIFT = (
    "(shift|work|working|duty|available|availability|(time)?windows?|tw"
    "|schicht|arbeits|turno|dienst)"
)
_BREAK = "(lunchbreak|break|lunch|rest|pausen?|descanso|pauze)"
_FROM = "(start|starts|begin|beginn|from|open|opens|earliest|early|von|debut|inicio|desde)"
_TO = "(end|ends|ende|finish|to|until|close|closes|latest|late|bis|fin|hasta|einde?)"
_PLACE = "(location|place|node|stop|depot|site|point|address|ort)?(ids?|names?|index)?"
_COST = "(costs?|price|rate|wages?|kosten|cout|costo|coste)"
_SPELLINGS = {
    Trait.COUNT: "count|quantity|qty|units|anzahl|cantidad|aantal|howmany|(num|number)available"
    f"|(n|nb|num|number|no|{_MAX})(of)?{_VEHICLE}|fleetsize",
    Trait.NAME: f"{_ID}|(licen[cs]e|number)?plate|registration|kennzeichen|matricula|",
    Trait.TYPE: f"(type|typ|tipo|kind|class|model|driver|fahrer|chauffeur){_ID}?",
    Trait.AVAILABLE: "(is)?(available|active|enabled|inservice)|verfugbar|disponible",
    Trait.SKILLS: "skills?|capabilit(y|ies)|features|equipment|qualifications?|tags|fahigkeiten"
    "|competences|habilidades",
    Trait.START: f"(start|starting|origin|from|home|base|depot|depart|startsat|standort){_PLACE}",
    Trait.END: f"(end|ending|finish|destination|to|endsat|ziel){_PLACE}",
    Trait.RETURNS: "(must)?returns?(to(depot|start|base))?|roundtrip",
    Trait.SHIFT: f"{_SHIFT}(hours|times?|zeit)?|hours|horario|horaires?",
    Trait.SHIFT_START: f"({_SHIFT}|time|heure|hora)?(de)?{_FROM}(time|zeit|at)?|earliest(start"
    "|departure)(time)?|departure(time)?|ready(time)?",
    Trait.SHIFT_END: f"({_SHIFT}|time|heure|hora)?(de)?{_TO}(time|zeit|at)?|latest(end|return"
    "|finish|arrival)(time)?|return(by|time)|backby",
    Trait.MAX_DRIVING: f"{_MAX}(total)?(driv(e|ing)|travel)(time|duration|hours)?|{_MAX}fahrzeit",
    Trait.MAX_DURATION: f"{_MAX}(total)?(route|shift|work|working|tour|arbeits)?(duration|time"
    f"|hours|minutes|dauer|zeit)|shift(length|duration)|{_MAX}(shift(length)?|work|working)",
    Trait.MAX_DISTANCE: f"{_MAX}(total)?(route|travel)?(distance|dist|range|km|miles|strecke)"
    "|range|reichweite|autonomie|autonomia",
    Trait.MAX_COST: f"{_MAX}cost|budget",
    Trait.MIN_STOPS: "(min|minimum)(stops|tasks|jobs|orders|visits|customers)",
    Trait.MAX_STOPS: f"{_MAX}(stopp?s|tasks|jobs|orders|order(s)?count|visits|customers|paradas)",
    Trait.FIXED_COST: f"(fixed|fix|daily|usage|dispatch){_COST}|fixed|{_COST}(fixed?|fijo|perday"
    "|peruse|pervehicle)|costs?|kosten|dayrate",
    Trait.TIME_COST: f"{_COST}?(per|pro|par|por)(hour|hr|h|stunde|heure|hora|minute|min|unittime)"
    f"|hourly{_COST}|(unit)?(time|duration){_COST}|stundensatz",
    Trait.DISTANCE_COST: f"{_COST}?(per|pro|par|por)(km|kilomet(re|er)|mile|mi|(unit)?distance)"
    f"|(unit)?(distance|variable|km){_COST}",
    Trait.SPEED_FACTOR: "speedfactor",
    Trait.SPEED: "(avg|average)?(speed|geschwindigkeit|vitesse|velocidad)(kmh|kph|kmph|mph)?",
    Trait.BREAK: f"{_BREAK}s?((time)?window|times?|zeit)?",
    Trait.BREAK_EARLIEST: f"{_BREAK}(earliest(start)?|windowstart)|earliest{_BREAK}",
    Trait.BREAK_LATEST: f"{_BREAK}(latest(start)?|windowend)|latest{_BREAK}",
    Trait.BREAK_START: f"{_BREAK}{_FROM}(time)?",
    Trait.BREAK_END: f"{_BREAK}{_TO}(time)?",
    Trait.BREAK_DURATION: f"{_BREAK}(duration|length|dauer|duree)",
}
_PATTERNS = [(re.compile(f"({_VEHICLE})?({text})"), trait) for trait, text in _SPELLINGS.items()]
_ONLY_VEHICLES = re.compile(f"{_VEHICLE}(list|data|table|info)?|fuhrpark|flotte|flota|drivers?")
_NAMES_A_VEHICLE = re.compile(f"{_VEHICLE}{_ID}?")
_CAPACITY = re.compile(
    r"capacit(y|ies|\u00e9|e|eit|\u00e0|a)|capacidade?|kapazit(\u00e4|ae?)t|payload|nutzlast"
    r"|(?<![a-z])cap(?![a-z])"
)
_BESIDE_A_LOAD = re.compile(rf"(?<![a-z])({_VEHICLE}|{_MAX}|limit|of)(?![a-z])")
_NO_LOAD = re.compile("battery|kwh|fuel|tank|depot|charg")
_UNAPPLIED = re.compile(
    rf"reload|trips?\b|\b{_BREAK}s?\b|\bride\b|traffic|overtime|\b({_MAX}|min|minimum)\b|speed"
    r"|\b(zones?|regions?|territory|areas?|days|priority|profile|allowed|forbidden|per)\b"
    r"|\b(lat|lon|lng|latitude|longitude|x|y|time|costs?|limit)\b|" + _CAPACITY.pattern
)
_ASIDE = re.compile(r"[(\[].*")
# As in "cost ($/km)".
_PER = re.compile(r"(?:/|\bper )([a-z]+)", re.IGNORECASE)
_LENGTH_UNITS = {"km", "mi", "mile", "miles", "m", "metres", "meters", "mph"}
_OF_TIME = dict.fromkeys(("hourly", "stundensatz", "stunde", "heure", "hora"), "hours")


def vehicle_heading_of(name: object) -> VehicleHeading | None:
    if not isinstance(name, str) or len(name) > LONGEST_NAME:
        return None
    main = _ASIDE.sub("", name).replace("/", " per ")
    if not (words := words_in(main)):
        return None
    trait, has_unit = _spelled(words), time_unit(words[-1]) or words[-1] in _LENGTH_UNITS
    if trait is None and has_unit and len(words) > 1:
        trait = _spelled(words[: -2 if words[-2] == "in" else -1])
    if trait is None and "per" in words:
        trait = _spelled(words_in(main.replace(" per ", " ")))
    if trait is Trait.FIXED_COST and (per := _PER.search(name, len(main.rstrip()))):
        trait = _spelled(("cost", "per", per[1].lower())) or Trait.UNAPPLIED
    if trait is not None:
        return VehicleHeading(trait, _unit(name, trait), "".join(re.findall("[2-9]", main)))
    if (kind := _kind_of_capacity(name)) is not None:
        return VehicleHeading(Trait.CAPACITY, kind)
    return VehicleHeading(Trait.UNAPPLIED) if _UNAPPLIED.search(" ".join(words)) else None


def _spelled(words: tuple[str, ...]) -> Trait | None:
    joined = "".join(words)
    found = (trait for pattern, trait in _PATTERNS if pattern.fullmatch(joined))
    return next(found, None) if joined else None


def _unit(name: str, trait: Trait) -> str:
    words = words_in(name)
    if trait in (Trait.MAX_DISTANCE, Trait.DISTANCE_COST, Trait.SPEED):
        return next((word for word in words if word in _LENGTH_UNITS), "")
    # "hh:mm" is a format, and "working hours" are times of day.
    if ":" in name or trait is Trait.SHIFT:
        return ""
    if trait is not Trait.TIME_COST:
        return next(filter(None, map(time_unit, words[:0:-1])), "")
    return next(filter(None, (time_unit(word) or _OF_TIME.get(word) for word in words[::-1])), "")


def _kind_of_capacity(name: str) -> str | None:
    """As the heading of a load has it, or else the words beside "capacity"."""
    spaced = re.sub("(?<=[a-z])(?=[A-Z])", " ", name).lower()
    rest, is_said = _CAPACITY.subn(" ", spaced)
    rest = _BESIDE_A_LOAD.sub(" ", rest)
    if _NO_LOAD.search(rest):
        return None
    if (load := day_heading_of(rest, True)) and load.duty is Duty.DELIVERY:
        return load.kind
    return " ".join(re.findall(r"[^\W_]+", rest)) if is_said else None


def asks_of_a_vehicle(name: str) -> bool:
    """Whether it is a limit or a price, as opposed to a name or a remark."""
    heading = vehicle_heading_of(name)
    return heading is not None and heading.trait not in (Trait.NAME, Trait.TYPE)


def is_title_of_vehicles(name: object) -> bool:
    """Such as a sheet's "Vehicles"."""
    return _ONLY_VEHICLES.fullmatch("".join(words_in(str(name)))) is not None


def names_a_vehicle(name: object) -> bool:
    """Such as "vehicle" or "truck id"."""
    return _NAMES_A_VEHICLE.fullmatch("".join(words_in(str(name)))) is not None


def says_capacity(name: object) -> bool:
    return _CAPACITY.search(str(name)[:LONGEST_NAME].lower()) is not None
