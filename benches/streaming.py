"""`solve_each` beside `solve_many`, in time and in memory."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np
from driver import parse, parser_for, report, table
from timing import peak_memory, timed

from atsp import solve_each, solve_many

COUNT, QUICK_COUNT, STOPS = 100_000, 20, 100
OPTIONS: dict[str, Any] = {"threads": 2, "progress": False}


def matrices(count: int) -> Iterator[Any]:
    random = np.random.default_rng(0)
    return (random.integers(1, 1000, (STOPS, STOPS), np.int32) for _ in range(count))


def total(results: Any) -> int:
    return sum(best.cost if best.status == "optimal" else np.nan for best in results)


if __name__ == "__main__":
    options = parse(parser_for(__doc__))
    count = QUICK_COUNT if options.quick else COUNT
    rows, stream = [], solve_each(matrices(count), **OPTIONS)
    peak_memory()
    first_seconds, first = timed(lambda: total(islice(stream, count // 10)))
    rows.append([f"`solve_each`, the first {count // 10:,}", first_seconds, peak_memory()])
    rest_seconds, rest = timed(lambda: total(stream))
    rows.append([f"`solve_each`, all {count:,}", first_seconds + rest_seconds, peak_memory()])
    seconds, listed = timed(lambda: total(solve_many(matrices(count), **OPTIONS)))
    rows.append([f"`solve_many`, all {count:,}", seconds, peak_memory()])
    assert first + rest == listed
    cells = ([name, f"{seconds:.1f} s", memory] for name, seconds, memory in rows)
    report(options, table(["Call", "Time", "Peak memory"], cells))
