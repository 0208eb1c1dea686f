"""The time to read large files of each kind: python benches/reading.py

Each is the least of three reads, and is checked against the matrix that was written.
"""

import io
import json
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from matrices import road_like
from numpy.typing import NDArray
from timing import timed

from atsp import read


def arcs(costs: NDArray[Any], name: str) -> Iterator[tuple[str, str, Any]]:
    for origin, row in enumerate(costs.tolist()):
        yield from ((name.format(origin), name.format(at), cost) for at, cost in enumerate(row))


def arcs_as_text(costs: NDArray[Any], name: str) -> str:
    return "from,to,cost\n" + "".join("{},{},{}\n".format(*arc) for arc in arcs(costs, name))


def osrm_reply(costs: NDArray[Any]) -> str:
    places = [{"location": [13 + at / 1e4, 52.5], "name": ""} for at in range(len(costs))]
    tables = {"durations": costs.tolist(), "distances": (costs * 9).round(1).tolist()}
    return json.dumps({"code": "Ok", **tables, "sources": places, "destinations": places})


def matrix_as_text(costs: NDArray[Any]) -> str:
    np.savetxt(text := io.StringIO(), costs, "%s", ",")
    return text.getvalue()


def files() -> Iterator[tuple[str, str, NDArray[Any]]]:
    small, large = road_like(1000, 0), road_like(2000, 0) / 10
    yield "A million arcs between numbers", arcs_as_text(small, "{}"), small
    yield "A million arcs between names", arcs_as_text(small / 10, "Stop {}"), small / 10
    yield "A million arcs between quoted names", arcs_as_text(small, '"{}, Mill Lane"'), small
    records = [dict(zip(("from", "to", "cost"), arc, strict=True)) for arc in arcs(small, "s{}")]
    yield "A million arcs in JSON", json.dumps(records), small
    del records
    yield "An OSRM reply for 2,000 stops", osrm_reply(large), large
    yield "A matrix of 2,000 stops in CSV", matrix_as_text(large), large


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "costs")
        for kind, text, costs in files():
            path.write_text(text, encoding="utf-8")
            runs = [timed(lambda: read(path).costs) for _ in range(3)]
            assert all(np.array_equal(found, costs) for _, found in runs)
            print(f"{kind}: {min(seconds for seconds, _ in runs):.2f} s", flush=True)
