"""Each case's result, and the JSON-lines file that keeps them."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

OURS, PYVRP = "atsp", "pyvrp"
# The one that is quicker on tight rules comes first, as it cuts the other short.
PROVERS = ("didp", "cp_sat")
# Of a listed cost that is not whole. It has two decimals.
LISTED_PRECISION = 0.01
_VERSION = 2


@dataclass
class Run:
    limit: float
    seconds: float | None = None
    # As checked, in the case's integers.
    cost: int | None = None
    bound: float | None = None
    is_proved: bool = False
    # Why there is no answer, other than the limit.
    failure: str | None = None
    megabytes: float | None = None


@dataclass
class Record:
    # "proofs" or "tours".
    contest: str
    group: str
    name: str
    size: int
    scale: int
    listed: float | None
    is_listed_optimal: bool
    # The options that the result depends on.
    settings: dict[str, Any]
    runs: dict[str, Run]

    def above_listed(self, cost: float) -> float:
        """In the file's unit, and 0 if the list is too coarse to tell."""
        if self.listed is None:
            return 0
        excess = cost / self.scale - self.listed
        return 0 if self.scale > 1 and abs(excess) < LISTED_PRECISION else excess


def append(path: Path, record: Record) -> None:
    with path.open("a") as file:
        file.write(json.dumps({"version": _VERSION, **asdict(record)}) + "\n")


def load(path: Path) -> dict[tuple[str, str], Record]:
    """By contest and name. A later line replaces an earlier one."""
    records = {}
    for line in path.read_text().splitlines() if path.exists() else []:
        fields = json.loads(line)
        if fields.pop("version") != _VERSION:
            raise SystemExit(f"{path} is in another format; choose a new --output")
        fields["runs"] = {solver: Run(**run) for solver, run in fields["runs"].items()}
        records[fields["contest"], fields["name"]] = Record(**fields)
    return records
