"""The sections that speak of stops, to the arguments of `Rules`."""

from typing import Any, NamedTuple

from atsp._readers.fleet.vrplib.sections import Sections

_OF_BOTH = "PICKUP_AND_DELIVERY_SECTION"


class Nodes(NamedTuple):
    size: int
    # The file's number for node 0.
    first: int
    depots: list[int]
    # What the distances were multiplied by, and so the times must be.
    scale: float

    def rows(self, file: Sections, name: str, width: int | None) -> dict[int, list[float]]:
        return file.rows(name, self.first, self.size, width, self.depots)

    @property
    def stops(self) -> list[int]:
        return sorted(set(range(self.size)).difference(self.depots))


def amount_of(values: list[float]) -> Any:
    """Several kinds go by their places in the row."""
    return values[0] if len(values) == 1 else dict(enumerate(values))


def backhauls_of(file: Sections, nodes: Nodes) -> list[int]:
    """LKH lists the stops that have a pickup, and that come after every delivery."""
    is_list = [line.values[-1] for line in file.lines("BACKHAUL_SECTION")][-1:] == [-1]
    return file.members("BACKHAUL_SECTION", nodes.first, nodes.size) if is_list else []


def rule_keywords(file: Sections, nodes: Nodes) -> dict[str, Any]:
    deliveries = _loads(file, nodes, "DEMAND_SECTION") or _loads(file, nodes, "LINEHAUL_SECTION")
    if backhauls := backhauls_of(file, nodes):
        pickups = {stop: deliveries.pop(stop) for stop in backhauls if stop in deliveries}
    else:
        pickups = _loads(file, nodes, "BACKHAUL_SECTION")
    windows = nodes.rows(file, "TIME_WINDOW_SECTION", 2)
    service = {at: time for at, (time,) in nodes.rows(file, "SERVICE_TIME_SECTION", 1).items()}
    if not service and (time := file.number("SERVICE_TIME") or 0):
        service = dict.fromkeys(nodes.stops, time)
    prizes = nodes.rows(file, "PRIZE_SECTION", 1)
    keywords: dict[str, Any] = {"deliveries": deliveries, "pickups": pickups}
    if both := nodes.rows(file, _OF_BOTH, 6):
        kind = file.word("TYPE")
        keywords = _exchanges(both) if "SPD" in kind or "MPD" in kind else _pairs(both, nodes)
        # The files without windows fill those columns with stand-ins.
        windows = windows or {at: row[1:3] for at, row in both.items() if "TW" in kind}
        service = service or {at: row[3] for at, row in both.items()}
    keywords |= {
        "windows": {at: (a * nodes.scale, b * nodes.scale) for at, (a, b) in windows.items()},
        "service": {at: time * nodes.scale for at, time in service.items() if time},
        # As in PyVRP, a stop without a prize must be served.
        "optional": {at: prizes[at][0] for at in nodes.stops if prizes and prizes[at][0]},
    }
    return {name: value for name, value in keywords.items() if value}


def _loads(file: Sections, nodes: Nodes, name: str) -> dict[int, Any]:
    width = next((len(line.values) - 1 for line in file.lines(name)), 1)
    return {
        at: amount_of(row) for at, row in nodes.rows(file, name, width or 1).items() if any(row)
    }


def _exchanges(rows: dict[int, list[float]]) -> dict[str, Any]:
    """The last two numbers are what is picked up, and what is delivered."""
    return {
        "pickups": {at: row[4] for at, row in rows.items() if row[4]},
        "deliveries": {at: row[5] for at, row in rows.items() if row[5]},
    }


def _pairs(rows: dict[int, list[float]], nodes: Nodes) -> dict[str, Any]:
    """The last two numbers are a delivery's pickup, and a pickup's delivery."""
    shipments = []
    for at, (load, *_, pickup, delivery) in rows.items():
        if at in nodes.depots:
            continue
        number, other = at + nodes.first, int(pickup or delivery) - nodes.first
        if bool(pickup) == bool(delivery) or other not in rows or number not in rows[other][4:]:
            raise ValueError(f"in {_OF_BOTH}, node {number} must name one other node that names it")
        shipments += [(at, other, load)] if delivery else []
    return {"shipments": shipments}
