"""Each rule of the checker, with a test that fails without it."""

import ast
import io
import math
import random
import re
import sys
import types
from collections import Counter
from fractions import Fraction
from itertools import pairwise, permutations
from pathlib import Path

import pytest
from support.cases import SOAK

from atsp._certificates import checker

SOURCE = Path(checker.__file__).read_text()

# Two pairs, far apart. The best tour costs 20.
COSTS = [[None, 1, 9, 9], [1, None, 9, 9], [9, 9, None, 1], [None, 9, 1, None]]
HEAD = """\
atsp-certificate 1
problem 4 0 0 -1 -1
tour 0 1 3 2
bound 20 1
unit 1 1
leaving 1 1 1 1
entering 0 0 0 0
sites 1 0 1 2 3
"""
TREE = """\
set 0 1
set 2 3
cut -1 0
cut -1 1
duals 1 0 0 0 0 0 0 0 0 0 8 1 8
done
end
"""
# The start of a refusal, and a change to that certificate that earns it.
FORGERIES = [
    ("the file ends too soon", "end\n", ""),
    ("this line is damaged", "0 8 1 8", "0 8.0 1 8"),
    ("this line is damaged", "0 8 1 8", "0 8 1 " + "8" * 1001),
    ("this line is damaged", "set 0 1", "set" + " 0" * 200_000 + " 1"),
    ("expected unit and 2 numbers", "unit 1 1", "unit 1"),
    ("this is not a certificate", "atsp-cert", "tsp-cert"),
    ("it has version 2", "certificate 1", "certificate 2"),
    ("it must have at most", "problem 4", "problem 5001"),
    ("no such problem", "4 0 0 -1", "4 0 2 -1"),
    ("no such problem", "4 0 0 -1", "4 0 0 0"),
    ("it is for a square table of 3 nodes", "problem 4", "problem 3"),
    ("there is more after the end", "end\n", "end\ndone\n"),
    ("the tour does not visit each node once", "tour 0 1 3 2", "tour 0 1 0 1"),
    ("the tour does not begin at the start", "4 0 0 -1 -1", "4 0 1 1 -1"),
    ("the tour does not finish at the end", "4 0 0 -1 -1", "4 0 1 -1 1"),
    ("the tour uses a missing arc", "tour 0 1 3 2", "tour 0 1 2 3"),
    ("the bound's denominator must be positive", "bound 20 1", "bound 20 0"),
    ("the tour is better than the bound", "bound 20 1", "bound 21 1"),
    ("the unit must be positive", "unit 1 1", "unit -1 1"),
    ("the unit must be positive", "unit 1 1", "unit 1 -1"),
    ("an arc stands for one way or two", "sites 1", "sites 3"),
    ("the sites are not numbered from 0 up", "sites 1 0 1 2 3", "sites 1 0 1 2 4"),
    ("there is no such site", "set 0 1", "set 0 -1"),
    ("there is no such set", "cut -1 1", "cut -1 -1"),
    ("there is no such cut", "0 8 1 8", "0 8 -1 8"),
    ("a cut needs an odd number of sets", "cut -1 1", "cut -1 1 1"),
    ("the cut has too many sets", "cut -1 1", "cut -1" + " 1" * 257),
    ("a set of the cut is empty", "set 0 1", "set"),
    ("a set of the cut is empty, or holds all", "set 0 1", "set 0 1 2 3"),
    ("a number is missing", "0 8 1 8", "0 8 1"),
    ("the scale must be positive", "duals 1", "duals 0"),
    ("a cut with no upper limit has a negative", "0 8 1 8", "0 -8 1 8"),
    ("the multipliers do not prove the bound", "0 8 1 8", "0 7 1 8"),
    ("the branch needs a subject and a number", "duals", "arc 0 1\ndone\nduals"),
    ("there is no such arc", "duals", "arc 0 -1 0\ndone\nduals"),
    ("only a single set's exits can be counted", "duals", "cut 0 1\nexits 2 1\ndone\nduals"),
    ("only a single set's exits can be counted", "duals", "cut -1 0 1 1\nexits 2 2\ndone\nduals"),
    ("a branch is left open", "duals", "arc 0 1 0\nduals"),
    ("a branch is left open", "done\n", "finished\ndone\n"),
    ("one case has too many lines of duals", "done", "duals 1\n" * 30 + "done"),
    ("a number has over 60 digits", "0 8 1 8", f"0 8 1 {10**60}"),
    ("a number has over 60 digits", "duals 1 0", f"duals 1 {-(10**60)}"),
    ("the target has over 60 digits", "unit 1 1", f"unit 1 {10**59}"),
    ("a negative weight has over 60", "leaving 1 1", f"leaving {10**61} {-(10**61)}"),
    ("the tree is too deep", "duals", "arc 0 1 0\n" * 5001 + "duals"),
    ("the tree is complete, but the file goes on", "done\n", "done\ndone\n"),
]
OTHER_REFUSALS = ["the file is larger than 1 GB", "the costs are 3 numbers"]
# It takes a larger matrix, and is in test_limits.py.
OTHER_REFUSALS += ["its cuts take more work"]


def check(text, folder, costs=COSTS):
    (folder / "proof").write_bytes(text.encode())
    with open(folder / "proof", "rb") as file:
        return checker.check(costs, file)


def test_the_honest_certificate_holds(tmp_path):
    assert check(HEAD + TREE, tmp_path)[1:] == ([0, 1, 3, 2], 20, 20, True)


@pytest.mark.parametrize(("refusal", "old", "new"), FORGERIES, ids=[case[0] for case in FORGERIES])
def test_a_forgery_is_refused_by_its_rule(refusal, old, new, tmp_path):
    with pytest.raises(ValueError, match=rf"fails at line \d+: {refusal}"):
        check((HEAD + TREE).replace(old, new), tmp_path)


def test_numbers_of_60_digits_and_any_dear_arc_are_taken(tmp_path):
    scale = 10**59
    text = (HEAD + TREE).replace("duals 1", f"duals {scale}").replace(" 8", f" {8 * scale}")
    assert check(text, tmp_path, [*COSTS[:3], [1e300, 9, 1, None]]).is_optimal


def test_a_closed_case_stays_closed_in_its_branches_and_no_further(tmp_path):
    duals, closed = TREE[TREE.index("duals") : TREE.index("done")], "arc 0 1 0\ndone\ndone\n"
    text = (HEAD + TREE).replace(f"{duals}done\n", f"arc 1 0 0\n{duals}{closed}ABOVE")
    assert check(text.replace("ABOVE", f"{duals}done\n"), tmp_path).is_optimal
    with pytest.raises(ValueError, match="line 18: the multipliers do not prove"):
        check(text.replace("ABOVE", "done\n"), tmp_path)


def test_an_oversized_file_and_bad_costs_are_refused(tmp_path):
    with open(tmp_path / "large", "w+b") as file:
        file.write((HEAD + TREE).encode())
        file.truncate(checker.MOST_BYTES + 1)
        with pytest.raises(ValueError, match=OTHER_REFUSALS[0]):
            checker.check(COSTS, file)
    with pytest.raises(ValueError, match=OTHER_REFUSALS[1]):
        checker.read_costs("1 2 3")
    for cost in (math.nan, -math.inf):
        with pytest.raises(ValueError, match=f"from node 3 to node 0 is {cost}"):
            check(HEAD + TREE, tmp_path, [*COSTS[:3], [cost, 9, 1, 0]])


def test_every_requirement_has_a_forgery():
    refusals = [case[0] for case in FORGERIES] + OTHER_REFUSALS
    calls = [node for node in ast.walk(ast.parse(SOURCE)) if isinstance(node, ast.Call)]
    faults = [call.args[1] for call in calls if ast.unparse(call.func) == "require"]
    assert len(faults) > 30
    for fault in faults:
        opening = (fault.values[0] if isinstance(fault, ast.JoinedStr) else fault).value
        assert any(text[: len(opening)] == opening[: len(text)] for text in refusals), opening


def left_side(cut, walk, ways):
    """The format's own formula, for the walk and, without directions, for its reverse too."""
    handle, *sets = map(set, cut)

    def coefficient(tail, head):
        exits = sum(tail in members and head not in members for members in sets)
        return math.ceil(Fraction(exits + (tail in handle) - (head in handle), 2))

    return sum(coefficient(a, b) + (ways == 2) * coefficient(b, a) for a, b in walk)


def holds(proof, walk):
    uses = Counter(arc if proof.ways == 1 else tuple(sorted(arc)) for arc in walk)
    arcs = {(tail, head): limits for tail, head, *limits in proof.arcs()}
    return (
        not proof.case.is_closed
        and set(uses) <= set(arcs)
        and all(least <= uses[arc] <= most for arc, (least, most) in arcs.items())
        and all(
            proof.side(cut)[0] <= left_side(sets, walk, proof.ways) <= proof.side(cut)[1]
            for cut, sets in enumerate(proof.cuts)
        )
    )


def random_start(module, rng):
    """A proof that is posed at random, and the walk of a tour that is better than its bound."""
    nodes, is_path, sign = rng.randint(2, 5), rng.random() < 0.3, rng.choice([1, 1, -1])
    ends = [node if is_path and rng.random() < 0.5 else -1 for node in (0, nodes - 1)]
    claim = module.Claim(nodes, int(sign < 0), int(is_path), *ends)
    costs = [[rng.randint(0, 6) / 2 for _ in range(nodes)] for _ in range(nodes)]
    extra = list(range(nodes, nodes + is_path * (1 + (ends.count(-1) == 1))))

    def cost(tour):
        legs = pairwise(tour if is_path else [*tour, tour[0]])
        return sign * sum(Fraction(costs[tail][head]) for tail, head in legs)

    tours = [t for t in permutations(range(nodes)) if {*ends} <= {-1, t[0], t[-1]}]
    tours = [t for t in tours if ends[0] in (-1, t[0]) and ends[1] in (-1, t[-1])]
    tour = [*min(rng.choices(tours, k=6), key=cost), *extra]
    labels = [rng.randrange(len(tour)) if rng.random() < 0.3 else at for at in range(len(tour))]
    site_of = [sorted(set(labels)).index(label) for label in labels]
    lines = [
        ["unit", rng.randint(1, 2), rng.randint(1, 3)],
        *([side, *(rng.random() < 0.1 for _ in tour)] for side in ("leaving", "entering")),
        ["sites", rng.randint(1, 2), *site_of],
    ]
    text = "".join(f"{word} {' '.join(str(+n) for n in numbers)}\n" for word, *numbers in lines)
    bound = cost(tour[:nodes]) + Fraction(1, 100)
    reader = module.Reader(io.BytesIO(text.encode()))
    reader.size = module.MOST_BYTES
    proof = module.pose(reader, costs, claim, bound)
    return proof, [(site_of[a], site_of[b]) for a, b in pairwise([*tour, tour[0]])]


def random_duals(proof, rng):
    numbers = [rng.randint(1, 2)]
    numbers += [rng.choice([0, 0, 1, 2, -1]) for _ in range(2 * len(proof.visits) // proof.ways)]
    # A cut may be named twice.
    for cut in rng.choices(range(len(proof.cuts)), k=len(proof.cuts) // 2):
        numbers += [cut, rng.randint(-2 * (proof.side(cut)[1] < math.inf), 2)]
    return numbers


def lose_a_better_tour(module, seeds):
    """Takes steps at random. Returns a seed on which no case is left that holds the tour."""
    for seed in range(seeds):
        rng = random.Random(seed)
        proof, walk = random_start(module, rng)
        sites = range(len(proof.visits))
        for _ in range(4 * (len(sites) > 1)):
            proof.add_set(rng.sample(sites, rng.randrange(1, len(sites))))
        for numbers in [[-1, 0], [-1, 1], [3, 0, 1, 2], [2, 3]] * (len(sites) > 1):
            proof.add_cut(numbers)
        for _ in range(10):
            if not holds(proof, walk):
                return seed
            if rng.random() < 0.5:
                proof.apply_duals(random_duals(proof, rng))
                continue
            word = "exits" if proof.cuts and rng.random() < 0.3 else "arc"
            subject = rng.choices(sites, k=2) if word == "arc" else [rng.randrange(2)]
            numbers = [*subject, rng.randint(0, 1) + (word == "exits")]
            proof.case.save()
            proof.branch(word, numbers, is_above=False)
            if not holds(proof, walk):
                # Nothing that is done on this side may reach the other.
                if not proof.case.is_closed:
                    proof.apply_duals(random_duals(proof, rng))
                proof.case.restore()
                proof.branch(word, numbers, is_above=True)
    return None


def test_no_step_loses_a_tour_that_is_better_than_the_bound():
    assert lose_a_better_tour(checker, 500 * SOAK) is None


# Each makes one rule of arithmetic a little too strong.
MUTANTS = [
    ("-1 if claim.maximize else 1\n    if tail", "1\n    if tail"),
    ("if claim.end in (-1, last)", "if claim.end == last"),
    ("if claim.start in (-1, first)", "if claim.start == first"),
    ("* parts) // (step * parts)", "* parts + step * parts - 1) // (step * parts)"),
    ("weight = min(weight,", "weight = max(weight,"),
    ("- sum(leaving) - sum(entering)) / step)", "- sum(leaving) - 2 * sum(entering)) / step)"),
    ("target = math.ceil(", "target = math.floor("),
    ("most -= len(visits) > 1", "most -= 1"),
    (" and len(visits) > 2)", ")"),
    ("tails == heads and ", ""),
    ("(len(self.cuts[cut]) // 2)", "(len(self.cuts[cut]) // 2 + 1)"),
    ("- enters_handle + 1) // 2", "- enters_handle) // 2"),
    ("(own.bit_count() + 1) // 2", "own.bit_count() // 2"),
    ("(tolls[head][tail] if self.ways == 2 else 0)", "0"),
    ("(least if reduced > 0 else most)", "least"),
    ("if room < 0:", "if room <= 0:"),
    ("room // abs(reduced)", "max(0, room - 1) // abs(reduced)"),
    ("least if reduced > 0 else most - leeway", "least"),
    ("least if reduced > 0 else most - leeway", "most - leeway"),
    ("multipliers[cut] += multiplier", "multipliers[cut] = multiplier"),
    ("if new[0] > new[1]:", "if new[0] >= new[1]:"),
    ("if new[1] > 0:", "if new[1] > 1:"),
    ("abs(multiplier) > room", "abs(multiplier) >= room"),
    ("if fewest < 0:", "if fewest <= 0:"),
    ("ways_out[tail] == 0 or", "ways_out[tail] <= 1 or"),
    ("ways * (split + 1))", "ways * (split + 2))"),
    ("min(high, ways * split)", "min(high, split)"),
    ("max(least, split + 1)", "max(least, split + 2)"),
    ("if self.saved:", "if len(self.saved) > 1:"),
    ("len(self.trail) > length", "len(self.trail) > length + 1"),
    ("length, self.is_closed = self", "length, _ = self"),
    ("if not case.saved:", "if True:"),
]


@pytest.mark.parametrize(("old", "new"), MUTANTS, ids=lambda text: re.sub(r"\W+", "_", text))
def test_that_test_fails_without_a_rule(old, new, monkeypatch):
    assert SOURCE.count(old) == 1
    mutant = types.ModuleType("mutant")
    monkeypatch.setitem(sys.modules, "mutant", mutant)
    exec(SOURCE.replace(old, new), vars(mutant))
    assert lose_a_better_tour(mutant, 500) is not None
