"""The cells of the tables."""

import statistics
from collections.abc import Sequence

from rules.records import Run

SUMMARY = ["Proved", "Median time", "Largest gap", "Peak memory"]


def summary(runs: Sequence[Run]) -> list[str]:
    median = statistics.median(run.seconds for run in runs)
    return [proved(runs), f"{median:.2g} s", largest_gap(runs), peak_memory(runs)]


def proved(runs: Sequence[Run]) -> str:
    return f"{sum(run.is_proved for run in runs)} of {len(runs)}"


def largest_gap(runs: Sequence[Run]) -> str:
    if any(run.cost is None for run in runs):
        return "no plan"
    gaps = [1 - run.bound / run.cost for run in runs if not run.is_proved]
    return f"{max(gaps):.2%}" if gaps else ""


def peak_memory(runs: Sequence[Run]) -> str:
    return f"{max(run.megabytes for run in runs):,.0f} MB"


def mean_excess(pairs: Sequence[tuple[int | None, int | None]]) -> str:
    """Of each pair's first cost over its second. A pair that lacks one is counted apart."""
    shares = [cost / other - 1 for cost, other in pairs if None not in (cost, other)]
    cells = [f"{statistics.mean(shares):+.3%}"] if shares else []
    if missing := len(pairs) - len(shares):
        cells.append(f"{missing} without a plan")
    return ", and ".join(cells)


def speed_ratio(problems: Sequence[Sequence[Run]], limit: float) -> str:
    """The fastest peer's time over ours, which is each problem's first run."""

    def until_proof(runs: Sequence[Run]) -> float:
        return min((run.seconds for run in runs if run.is_proved), default=limit)

    ratios = [until_proof(peers) / until_proof([own]) for own, *peers in problems if peers]
    return f"{statistics.geometric_mean(ratios):.1f}" if ratios else ""
