"""The second search, which starts from a tour and leaves the text of a certificate."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import BinaryIO, NamedTuple

import numpy as np

from atsp._certificates.closing import Closing
from atsp._certificates.units import (
    CheckIn,
    as_halves,
    as_weights,
    as_whole,
    cheapest_ways_out,
    exact,
)
from atsp._model.arrays import Array, Mask
from atsp._native import certify
from atsp._request.prepare import Request

FORMAT_VERSION = 1
# The checker takes some 300 bytes an entry.
MOST_NODES = 5000
# The share of the cost that the search may give away where costs were rounded.
_SLACK = 4e-10


class Proof(NamedTuple):
    """What the native module returns. Its tour is closed, and all its numbers are in weights."""

    tour: list[int]
    bound: int
    potentials: list[list[int]]
    site_of: list[int]
    is_undirected: bool
    tree: str
    is_late: bool
    counts: list[int]


class NoTimeError(Exception):
    """Raised by a check-in, to leave the costs unprepared."""


class Prover:
    """Holds the best tour, and what is proved. Its fractions are to be minimized."""

    def __init__(self, request: Request, tour: list[int]) -> None:
        self._matrix, self._settings = request.costs.matrix, request.settings
        self._missing = request.costs.missing
        self._sign = -1 if self._settings.maximize else 1
        self._closing = Closing.of(len(tour), self._settings)
        self.tour, self._cycle = tour, [*tour, *self._closing.extra]
        self._denominator, self._step, self.is_rounded = 1, 1, False
        self._potentials = [[0] * len(self._cycle)] * 2
        self._halves: tuple[Array, Array | None] | None = None

    def prepare(self, check_in: CheckIn) -> None:
        """Makes weights of the costs, or if there is no time, settles for a bound that is quick."""
        if len(self.tour) < 2:
            return
        missing = np.eye(len(self.tour), dtype=bool) | np.isinf(self._matrix)
        if self._missing is not None:
            missing |= self._missing
        try:
            self._weigh(missing, check_in)
        except NoTimeError:
            least = cheapest_ways_out(*self._closing.close(self._matrix, missing), self._sign)
            self._denominator, self._potentials[0] = least.denominator, least.entries.tolist()

    def _weigh(self, missing: Mask, check_in: CheckIn) -> None:
        closing, cycle = self._closing, self._cycle
        whole = as_whole(self._matrix, missing, closing.legs(self.tour), self._sign, check_in)
        entries, missing = closing.close(whole.entries, missing)
        fitted = as_weights(entries, missing, (cycle, [*cycle[1:], cycle[0]]), check_in)
        self._halves = as_halves(fitted, missing, check_in)
        self._denominator, self.is_rounded = whole.denominator, whole.is_rounded
        self._step, self._potentials = fitted.step, [fitted.leaving, fitted.entering]

    def search(
        self,
        seconds: float,
        uses_cuts: bool,
        is_best: bool,
        report: Callable[[int, int], bool],
    ) -> Proof:
        """`report` gets the bound in weights and the nodes, and stops the search with True."""
        if self._halves is None:
            size = len(self._cycle)
            tree, sites = f"duals 1{' 0 0' * size}\ndone\n", list(range(size))
            return Proof(self.tour, 0, [[0] * size] * 2, sites, False, tree, size > 1, [0] * 3)

        def callback(cycle: list[int] | None, bound: int, nodes: int) -> bool:
            if cycle is not None:
                self._offer(cycle)
            return report(bound, nodes)

        gap = self._settings.gap
        wanted = gap / (1 + gap) * (1 - 1e-9)
        share = max(wanted - _SLACK, _SLACK) if self.is_rounded else wanted
        offset = float(max(-1e300, min(1e300, sum(map(sum, self._potentials)) // self._step)))
        settings = (share, offset, seconds, uses_cuts, None if is_best else self._settings.seed)
        proof = Proof(*certify(*self._halves, self._cycle, settings, callback))
        self._offer(proof.tour)
        return proof

    def _offer(self, cycle: list[int]) -> None:
        """Where costs were rounded, a lighter tour need not be a cheaper one."""
        tour = self._closing.open(cycle, self.tour[0])
        if tour != self.tour and self._total(tour) < self._total(self.tour):
            self.tour = tour

    def _costs_along(self, tour: list[int]) -> list[float]:
        costs: list[float] = self._matrix[self._closing.legs(tour)].tolist()
        return costs

    def _total(self, tour: list[int]) -> Fraction:
        costs = self._costs_along(tour)
        is_float = self._matrix.dtype.kind == "f"
        return self._sign * Fraction(sum(map(exact, costs)) if is_float else sum(costs))

    def _bound(self, weight: int) -> Fraction:
        return Fraction(sum(map(sum, self._potentials)) + self._step * weight, self._denominator)

    def is_exact(self, weight: int) -> bool:
        """Whether this bound is the tour's own cost."""
        return self._bound(weight) == self._total(self.tour)

    def cost_and_bound(self, weight: int) -> tuple[float, float]:
        """As the caller's kind of number. A bound is rounded away from the cost."""
        costs, bound = self._costs_along(self.tour), self._bound(weight)
        if self._matrix.dtype.kind != "f":
            return sum(costs), self._sign * int(bound)
        cost, below = _nearest(sum(map(Fraction, costs), Fraction())), _nearest(bound)
        if self.is_exact(weight):
            return cost, cost
        below = math.nextafter(below, -math.inf) if below > bound else below
        return cost, self._sign * min(below, self._sign * cost)

    def write(self, proof: Proof, file: BinaryIO) -> None:
        def line(word: str, numbers: Iterable[int]) -> None:
            file.write(" ".join([word, *(str(int(number)) for number in numbers)]).encode() + b"\n")

        nodes, is_path, *ends = self._closing
        line("atsp-certificate", [FORMAT_VERSION])
        line(
            "problem", [nodes, self._sign < 0, is_path, *(-1 if at is None else at for at in ends)]
        )
        line("tour", self.tour)
        line("bound", (self._sign * self._bound(proof.bound)).as_integer_ratio())
        line("unit", [self._step, self._denominator])
        sides = zip(("leaving", "entering"), self._potentials, proof.potentials, strict=True)
        for word, own, added in sides:
            line(word, (a + self._step * b for a, b in zip(own, added, strict=True)))
        line("sites", [1 + proof.is_undirected, *proof.site_of])
        file.write(proof.tree.encode())
        line("end", [])


def _nearest(value: Fraction) -> float:
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf
