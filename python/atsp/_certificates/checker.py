"""Checks a certificate that a tour is the best, or that no tour is better than a bound.

    python checker.py COSTS CERTIFICATE

This file needs only Python 3.10, and shares no code with the solver. docs/certificates.md gives
the format, and the argument for each rule. COSTS is a square table of numbers, row by row, with
inf for a missing arc (-inf when maximizing), or a TSPLIB file with a FULL_MATRIX.
"""

from __future__ import annotations

import math
import os
import re
import sys
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import pairwise
from typing import Any, BinaryIO, NamedTuple

VERSION = 1
MOST_BYTES = 1 << 30
MOST_BYTES_IN_LINE = 1 << 23
MOST_NUMBERS_IN_LINE = 200_000
MOST_NODES = 5000
MOST_SETS_IN_CUT = 255
MOST_OPEN_BRANCHES = 5000
MOST_DUALS_IN_A_ROW = 30
# Each arc's sums are made of weights and the tree's numbers, so those are kept below this.
TOO_LARGE = 10**60
# For each byte of the file, the cuts may take as many terms as there are sites, and these.
SPARE_TERMS_PER_BYTE = 100
LINE = re.compile(rb"[a-z-]{1,20}(?: -?[0-9]{1,1000})*\r?\n")

Line = tuple[str, list[int]]
Table = list[dict[int, int]]
# The least and the most, of an arc's uses or of a cut's left side.
Limits = tuple[int, Any]
# By tail and head. None, or the infinity that no tour wants, is a missing arc.
Costs = Sequence[Sequence[float | None]]


def require(condition: object, fault: str) -> None:
    if not condition:
        raise ValueError(fault)


class Claim(NamedTuple):
    """Which tours the certificate speaks of. Only a path has ends, and -1 leaves one free."""

    nodes: int
    maximize: int
    path: int
    start: int
    end: int


class Result(NamedTuple):
    claim: Claim
    tour: list[int]
    cost: float
    bound: float
    is_optimal: bool


class Reader:
    """Lines of one word and some integers. As a context, it says at which line a rule fails."""

    def __init__(self, file: BinaryIO) -> None:
        self.file, self.number, self.size = file, 0, 0

    def __enter__(self) -> Reader:
        return self

    def __exit__(self, _kind: object, fault: object, _trace: object) -> None:
        if isinstance(fault, ValueError):
            raise ValueError(f"the certificate fails at line {self.number or 1}: {fault}") from None

    def raw(self) -> bytes:
        self.number += 1
        line = self.file.readline(MOST_BYTES_IN_LINE)
        require(line, "the file ends too soon")
        is_short = line.count(b" ") <= MOST_NUMBERS_IN_LINE
        require(is_short and LINE.fullmatch(line), "this line is damaged, cut off or too long")
        return line

    def next(self) -> Line:
        word, *numbers = self.raw().split()
        return word.decode(), [int(number) for number in numbers]

    def take(self, word: str, count: int) -> list[int]:
        found, numbers = self.next()
        require(found == word and len(numbers) == count, f"expected {word} and {count} numbers")
        return numbers

    def claim(self) -> Claim:
        self.size = self.file.seek(0, os.SEEK_END)
        require(self.size <= MOST_BYTES, "the file is larger than 1 GB")
        self.file.seek(0)
        require(self.file.read(17) == b"atsp-certificate ", "this is not a certificate")
        self.file.seek(0)
        [version] = self.take("atsp-certificate", 1)
        require(version == VERSION, f"it has version {version}; this checker reads {VERSION}")
        claim = Claim(*self.take("problem", 5))
        require(0 <= claim.nodes <= MOST_NODES, f"it must have at most {MOST_NODES} nodes")
        is_plain = {claim.maximize, claim.path} <= {0, 1} and min(claim.start, claim.end) >= -1
        require(is_plain and (claim.path or claim.start == claim.end == -1), "no such problem")
        return claim

    def count_steps(self) -> int:
        """Skims the rest, so that damage is found before any long sum."""
        place, steps, in_a_row, cases = (self.file.tell(), self.number), 0, 0, 1
        while (word := self.raw().split(maxsplit=1)[0]) != b"end":
            if word == b"duals":
                steps, in_a_row = steps + 1, in_a_row + 1
                require(in_a_row <= MOST_DUALS_IN_A_ROW, "one case has too many lines of duals")
            elif word in (b"arc", b"exits", b"done"):
                cases, in_a_row = cases + (-1 if word == b"done" else 1), 0
                require(cases <= 1 + MOST_OPEN_BRANCHES, "the tree is too deep")
        require(cases <= 0, "a branch is left open")
        require(not self.file.read(1), "there is more after the end")
        self.file.seek(place[0])
        self.number = place[1]
        return steps


def exact_cost(costs: Costs, claim: Claim, tail: int, head: int) -> tuple[int, int] | None:
    """An arc's cost to be minimized, as a fraction. A float is the decimal that Python prints."""
    cost, sign = costs[tail][head], -1 if claim.maximize else 1
    if tail == head or cost is None or cost == sign * math.inf:
        return None
    if isinstance(cost, int):
        return sign * cost, 1
    if not math.isfinite(cost):
        raise ValueError(f"the cost from node {tail} to node {head} is {cost}")
    numerator, denominator = Decimal(repr(cost)).as_integer_ratio()
    return sign * numerator, denominator


def closed_arcs(costs: Costs, claim: Claim) -> Iterator[tuple[int, int, int, int]]:
    """Each arc's tail, head and cost. A path is closed at no cost, through the extra nodes."""
    nodes = list(range(claim.nodes))
    for tail in nodes:
        for head in nodes:
            if cost := exact_cost(costs, claim, tail, head):
                yield tail, head, *cost
    if extra := range(claim.nodes, closed_size(claim)):
        yield from ((last, extra[0], 0, 1) for last in nodes if claim.end in (-1, last))
        yield from ((tail, head, 0, 1) for tail, head in pairwise(extra))
        yield from ((extra[-1], first, 0, 1) for first in nodes if claim.start in (-1, first))


def closed_size(claim: Claim) -> int:
    return claim.nodes + claim.path * (1 + ((claim.start == -1) != (claim.end == -1)))


def legs_of(tour: list[int], costs: Costs, claim: Claim) -> list[tuple[int, int]]:
    require(sorted(tour) == list(range(claim.nodes)), "the tour does not visit each node once")
    require(claim.start == -1 or tour[:1] == [claim.start], "the tour does not begin at the start")
    require(claim.end == -1 or tour[-1:] == [claim.end], "the tour does not finish at the end")
    legs = list(pairwise(tour if claim.path or len(tour) < 2 else [*tour, tour[0]]))
    require(all(exact_cost(costs, claim, *leg) for leg in legs), "the tour uses a missing arc")
    return legs


class Case:
    """The walks of the subproblem in hand. There is one case, which narrows and is widened again.

    Limits only tighten on the way down. So however deep the tree is, the trail holds at most two
    entries for each of the costs, and one for each time that the file names a cut.
    """

    def __init__(self, uses: list[dict[int, Limits]]) -> None:
        # By tail and head, with each edge both ways. An arc that cannot be used is absent.
        self.uses = uses
        self.sides: dict[int, Limits] = {}
        self.is_closed = False
        # What each change replaced, and how much of that came before each open branch.
        self.trail: list[tuple[dict[int, Limits], int, Limits]] = []
        self.saved: list[tuple[int, bool]] = []

    def limit(self, table: dict[int, Limits], key: int, old: Limits, new: Limits) -> None:
        """Every change to the uses or the sides is made here. Limits that cross close the case."""
        if new[0] > new[1]:
            self.is_closed = True
        elif new != old:
            if self.saved:
                self.trail.append((table, key, old))
            if new[1] > 0:
                table[key] = new
            else:
                del table[key]

    def save(self) -> None:
        self.saved.append((len(self.trail), self.is_closed))

    def restore(self) -> None:
        length, self.is_closed = self.saved.pop()
        while len(self.trail) > length:
            table, key, old = self.trail.pop()
            table[key] = old


class Proof:
    """That no closed walk over the sites weighs less than `target`."""

    def __init__(
        self, visits: list[int], weights: Table, ways: int, target: int, size: int
    ) -> None:
        self.visits, self.weights, self.ways, self.target = visits, weights, ways, target
        self.terms_left = size * (len(visits) + SPARE_TERMS_PER_BYTE)
        self.sets: list[tuple[int, ...]] = []
        # Each cut's handle, and then its sets.
        self.cuts: list[tuple[tuple[int, ...], ...]] = []
        self.case = self.first_case()

    def first_case(self) -> Case:
        visits = self.visits

        @cache
        def uses(tails: int, heads: int, is_loop: bool) -> Limits:
            most = min(tails, heads)
            if is_loop:
                most -= len(visits) > 1
            elif self.ways == 2:
                most = 2 * most - (tails == heads and len(visits) > 2)
            return 0, most

        rows = enumerate(self.weights)
        return Case([{b: uses(visits[a], visits[b], a == b) for b in heads} for a, heads in rows])

    def add_set(self, members: list[int]) -> None:
        require(all(0 <= site < len(self.visits) for site in members), "there is no such site")
        self.sets.append(tuple(set(members)))

    def add_cut(self, numbers: list[int]) -> None:
        require(len(numbers) % 2 == 0 and numbers, "a cut needs an odd number of sets")
        require(len(numbers) - 1 <= MOST_SETS_IN_CUT, "the cut has too many sets")
        given = numbers[numbers[0] == -1 :]
        require(all(0 <= number < len(self.sets) for number in given), "there is no such set")
        handle, *sets = (() if number == -1 else self.sets[number] for number in numbers)
        is_proper = all(0 < len(members) < len(self.visits) for members in sets)
        require(is_proper, "a set of the cut is empty, or holds all sites")
        self.cuts.append((handle, *sets))

    def side(self, cut: int) -> Limits:
        require(0 <= cut < len(self.cuts), "there is no such cut")
        return self.case.sides.get(cut, (self.ways * (len(self.cuts[cut]) // 2), math.inf))

    def tolls(self, of_cuts: list[tuple[int, int]]) -> Table:
        """What the cuts charge for each arc. Their work is counted before any of it is done."""
        multipliers: Counter[int] = Counter()
        for cut, multiplier in of_cuts:
            multipliers[cut] += multiplier
        arcs_from = [len(heads) for heads in self.case.uses]
        for cut in multipliers:
            self.terms_left -= sum(map(len, self.cuts[cut]))
            self.terms_left -= sum(arcs_from[tail] for tail in set().union(*self.cuts[cut]))
            require(self.terms_left >= 0, "its cuts take more work than a file of its size may")
        tolls = [dict.fromkeys(heads, 0) for heads in self.case.uses]
        for cut, multiplier in multipliers.items():
            self.charge(tolls, cut, multiplier)
        return tolls

    def charge(self, tolls: Table, cut: int, multiplier: int) -> None:
        """Adds a multiple of the cut's coefficients. Bit 0 of a site's mark is the handle."""
        marks = [0] * len(self.visits)
        for bit, members in enumerate(self.cuts[cut]):
            for site in members:
                marks[site] |= 1 << bit
        for tail in set().union(*self.cuts[cut]):
            own, row = marks[tail], tolls[tail]
            to_unmarked = multiplier * ((own.bit_count() + 1) // 2)
            for head in row:
                if not marks[head]:
                    row[head] += to_unmarked
                elif left := own & ~marks[head]:
                    enters_handle = marks[head] & ~own & 1
                    row[head] += multiplier * ((left.bit_count() - enters_handle + 1) // 2)

    def arcs(self) -> Iterator[tuple[int, int, int, int]]:
        """Each arc that is left, or each edge once, with the least and the most uses."""
        for tail, heads in enumerate(self.case.uses):
            for head, (least, most) in list(heads.items()):
                if self.ways == 1 or tail <= head:
                    yield tail, head, least, most

    def allow(self, tail: int, head: int, least: int, most: int) -> None:
        """Narrows an arc's uses, or an edge's both ways."""
        uses = self.case.uses
        self.case.limit(uses[tail], head, uses[tail].get(head, (0, 0)), (least, most))
        if self.ways == 2:
            self.case.limit(uses[head], tail, uses[head].get(tail, (0, 0)), (least, most))

    def apply_duals(self, numbers: list[int]) -> None:
        """Bounds the case by multipliers, and rules out what would lift that past the target."""
        case, sites = self.case, len(self.visits)
        first = 1 + 2 * sites // self.ways
        require(len(numbers) >= first and (len(numbers) - first) % 2 == 0, "a number is missing")
        scale, leaving = numbers[0], numbers[1 : 1 + sites]
        entering = numbers[first - sites : first]
        require(scale > 0, "the scale must be positive")
        of_cuts = list(zip(numbers[first::2], numbers[first + 1 :: 2], strict=True))
        sides = [self.side(cut)[multiplier < 0] for cut, multiplier in of_cuts]
        require(math.inf not in sides, "a cut with no upper limit has a negative multiplier")

        total = sum(count * (leaving[at] + entering[at]) for at, count in enumerate(self.visits))
        total += sum(
            multiplier * side for (_, multiplier), side in zip(of_cuts, sides, strict=True)
        )
        # They hold what the cuts charge for each arc, and then its reduced weight.
        tolls = self.tolls(of_cuts)
        for tail, head, least, most in self.arcs():
            toll = tolls[tail][head] + (tolls[head][tail] if self.ways == 2 else 0)
            reduced = scale * self.weights[tail][head] - leaving[tail] - entering[head] - toll
            tolls[tail][head] = reduced
            total += reduced * (least if reduced > 0 else most)
        room = scale * (self.target - 1) - total
        if room < 0:
            case.is_closed = True
            return

        for tail, head, least, most in self.arcs():
            reduced = tolls[tail][head]
            if reduced and (leeway := room // abs(reduced)) < most - least:
                least = least if reduced > 0 else most - leeway
                self.allow(tail, head, least, least + leeway)
        for (cut, multiplier), side in zip(of_cuts, sides, strict=True):
            if abs(multiplier) > room:
                case.limit(case.sides, cut, self.side(cut), (side, side))
        if not case.saved:
            # A dict keeps the room of what is deleted, and steps over it ever after.
            case.uses = [dict(heads) for heads in case.uses]
        self.drop_spare_arcs()

    def drop_spare_arcs(self) -> None:
        """Once a site has all the arcs that it needs, it takes no more."""
        ways_out = [self.ways * count for count in self.visits]
        ways_in = ways_out if self.ways == 2 else list(ways_out)
        for tail, head, least, _ in self.arcs():
            ways_out[tail] -= least
            ways_in[head] -= least
        fewest = min(ways_out + ways_in, default=1)
        if fewest < 0:
            self.case.is_closed = True
        elif fewest == 0:
            for tail, head, least, _ in self.arcs():
                if ways_out[tail] == 0 or ways_in[head] == 0:
                    self.allow(tail, head, least, least)

    def branch(self, word: str, numbers: list[int], is_above: bool) -> None:
        """Keeps the walks for which a count is at most the last number, or else above it."""
        require(len(numbers) == 2 + (word == "arc"), "the branch needs a subject and a number")
        *subject, split = numbers
        if word == "exits":
            [cut], ways = subject, self.ways
            low, high = self.side(cut)
            handle, *sets = self.cuts[cut]
            require(not handle and len(sets) == 1, "only a single set's exits can be counted")
            side = (
                (max(low, ways * (split + 1)), high) if is_above else (low, min(high, ways * split))
            )
            self.case.limit(self.case.sides, cut, (low, high), side)
            return
        tail, head = subject
        require(min(subject) >= 0 and max(subject) < len(self.visits), "there is no such arc")
        least, most = self.case.uses[tail].get(head, (0, 0))
        least, most = (max(least, split + 1), most) if is_above else (least, min(most, split))
        self.allow(tail, head, least, most)

    def follow(self, reader: Reader, on_step: Callable[[], object]) -> None:
        """Reads the tree, depth first."""
        # The branches whose side above is still to come.
        case, waiting = self.case, []
        while True:
            word, numbers = reader.next()
            require(max(map(abs, numbers), default=0) < TOO_LARGE, "a number has over 60 digits")
            if word == "set":
                self.add_set(numbers)
            elif word == "cut":
                self.add_cut(numbers)
            elif word == "duals":
                if not case.is_closed:
                    self.apply_duals(numbers)
                on_step()
            elif word in ("arc", "exits"):
                waiting.append((word, numbers))
                case.save()
                if not case.is_closed:
                    self.branch(word, numbers, is_above=False)
            else:
                require(word == "done" and not numbers, "a branch is left open")
                require(case.is_closed, "the multipliers do not prove the bound here")
                if not waiting:
                    break
                case.restore()
                word, numbers = waiting.pop()
                if not case.is_closed:
                    self.branch(word, numbers, is_above=True)
        require(reader.next() == ("end", []), "the tree is complete, but the file goes on")


def pose(reader: Reader, costs: Costs, claim: Claim, bound: Fraction) -> Proof:
    """Whole weights between sites, that understate the costs."""
    step, denominator = reader.take("unit", 2)
    require(step > 0 and denominator > 0, "the unit must be positive")
    size = closed_size(claim)
    leaving, entering = reader.take("leaving", size), reader.take("entering", size)
    ways, *site_of = reader.take("sites", 1 + size)
    require(ways in (1, 2), "an arc stands for one way or two")
    visits = [site_of.count(site) for site in range(len(set(site_of)))]
    require(sum(visits) == size, "the sites are not numbered from 0 up")
    target = math.ceil((bound * denominator - sum(leaving) - sum(entering)) / step)
    require(abs(target) < TOO_LARGE, "the target has over 60 digits")
    weights: Table = [{} for _ in visits]
    for tail, head, cost, parts in closed_arcs(costs, claim):
        weight = (cost * denominator - (leaving[tail] + entering[head]) * parts) // (step * parts)
        if weight < 0:
            require(-weight < TOO_LARGE, "a negative weight has over 60 digits")
        one, other = site_of[tail], site_of[head]
        # A weight that is too large is cut down, which only understates the cost.
        weights[one][other] = weight = min(weight, weights[one].get(other, TOO_LARGE))
        if ways == 2:
            weights[other][one] = weight
    return Proof(visits, weights, ways, target, reader.size)


def as_float(value: Fraction, side: int = 0) -> float:
    """The nearest float, or the nearest below (-1) or above (1)."""
    try:
        near = float(value)
    except OverflowError:
        near = math.inf if value > 0 else -math.inf
    is_past = near > value if side < 0 else side > 0 and near < value
    return math.nextafter(near, side * math.inf) if is_past else near


def claim_in(file: BinaryIO) -> Claim:
    with Reader(file) as reader:
        return reader.claim()


def check(
    costs: Costs, file: BinaryIO, on_step: Callable[[int], object] = lambda steps: None
) -> Result:
    """Raises a ValueError unless all holds. `on_step` is called first, and after each step."""
    with Reader(file) as reader:
        claim = reader.claim()
        sizes = {len(costs), *map(len, costs)}
        require(sizes == {claim.nodes}, f"it is for a square table of {claim.nodes} nodes")
        steps, sign = reader.count_steps(), -1 if claim.maximize else 1
        on_step(steps)
        tour = reader.take("tour", claim.nodes)
        legs = legs_of(tour, costs, claim)
        exact = sum(Fraction(*exact_cost(costs, claim, *leg) or (0, 1)) for leg in legs)
        numerator, denominator = reader.take("bound", 2)
        require(denominator > 0, "the bound's denominator must be positive")
        bound = Fraction(numerator, denominator)
        require(sign * bound <= exact, "the tour is better than the bound")
        pose(reader, costs, claim, sign * bound).follow(reader, lambda: on_step(steps))
    terms = [costs[tail][head] or 0 for tail, head in legs]
    is_whole = not any(isinstance(costs[tail][head], float) for tail, head in legs)
    cost = sum(terms) if is_whole else as_float(sum(map(Fraction, terms), Fraction()))
    if sign * bound == exact:
        return Result(claim, tour, cost, cost, True)
    shown = int(bound) if is_whole and bound.denominator == 1 else as_float(bound, -sign)
    return Result(claim, tour, cost, shown if sign * shown < sign * cost else cost, False)


def read_costs(text: str) -> Costs:
    if "FULL_MATRIX" in text:
        text = re.split("[A-Z]{3}", text.partition("EDGE_WEIGHT_SECTION")[2])[0]
    words = re.findall(r"[^\s,\[\]]+", text)
    size = math.isqrt(len(words))
    require(size * size == len(words), f"the costs are {len(words)} numbers, which is no square")
    numbers = [int(word) if word.lstrip("+-").isdigit() else float(word) for word in words]
    return [numbers[row * size : (row + 1) * size] for row in range(size)]


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    try:
        with open(sys.argv[1], encoding="utf-8-sig") as table, open(sys.argv[2], "rb") as proof:
            print("The certificate holds:", check(read_costs(table.read()), proof))
    except (OSError, ValueError) as error:
        sys.exit(f"Not verified: {error}")
