"""The instances: from a folder, and generated."""

import csv
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from matrices import road_like, uniform

from atsp import read
from compare.solvers import Matrix

Case = tuple[str, str, Matrix]


def from_folder(folder: Path) -> list[Case]:
    paths = sorted(path for path in folder.rglob("*") if path.suffix in (".atsp", ".tsp"))
    cases = [(path.parent.name, path.stem, np.array(read(path).costs)) for path in paths]
    return sorted(cases, key=lambda case: (case[0], len(case[2])))


def generated(uniform_seeds: int) -> Iterator[Case]:
    for size in (30, 60, 120):
        for seed in range(2):
            yield "road-like", f"road-like {size}, seed {seed}", road_like(size, seed)
    for size in (500, 1000, 2000):
        for highest in (1000, 10**6):
            for seed in range(uniform_seeds):
                yield (
                    "uniform",
                    f"uniform to {highest:,}, seed {seed}",
                    uniform(size, highest, seed),
                )


def known_optima(folder: Path | None) -> dict[str, int]:
    if folder is None or not (folder / "optima.tsv").exists():
        return {}
    rows = csv.DictReader((folder / "optima.tsv").read_text().splitlines(), delimiter="\t")
    return {row["name"]: int(row["cost"]) for row in rows if row["proved"] == "yes"}


def shuffled(costs: Matrix, seed: int | None) -> Matrix:
    order = np.random.default_rng(seed).permutation(len(costs))
    return costs if seed is None else costs[np.ix_(order, order)]
