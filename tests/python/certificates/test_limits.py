"""A small certificate cannot make the checker take much memory or time."""

import gzip
import os
import random
import tracemalloc

import pytest

from atsp import verify
from atsp._certificates import checker
from atsp._cli import main

# What docs/certificates.md allows, for each cost, byte of the file, and number of the line in hand.
BYTES_PER_COST, BYTES_PER_BYTE, BYTES_PER_NUMBER = 500, 50, 250
LONG = 10**999


def costs_of(nodes):
    draw = random.Random(1)
    return [[draw.randint(1, 9) * (i != j) for j in range(nodes)] for i in range(nodes)]


def certificate(nodes, tree, bound=None, unit="1 1", leaving=None):
    bound = bound or f"{4 * nodes} 1"
    order, zeros = " ".join(map(str, range(nodes))), " 0" * nodes
    return (
        f"atsp-certificate 1\nproblem {nodes} 0 0 -1 -1\ntour {order}\n"
        f"bound {bound}\nunit {unit}\n"
        f"leaving{leaving or zeros}\nentering{zeros}\nsites 1 {order}\n{tree}end\n"
    )


def duals(nodes, cuts="", scale=1):
    return f"duals {scale}{' 0' * 2 * nodes}{cuts}\n"


def closed(tree):
    """With a `done` for each case, so that the checker has to follow it to refuse it."""
    return tree + "done\n" * (1 + tree.count("arc ") + tree.count("exits "))


def most_sites(nodes):
    return f"set {' '.join(map(str, range(nodes - 1)))}\n"


def fixed_cuts_under_a_deep_tree(cuts=3000, depth=1000):
    fixed = "".join(f" {cut} 1" for cut in range(cuts))
    tree = "set 0\n" + "cut -1 0\n" * (cuts + 1) + f"duals 1 {-cuts}{' 0' * 7}{fixed}\n"
    return tree + "".join(f"exits {cuts} {split}\n" for split in range(depth, 1, -1))


def arcs(nodes, count):
    return [f"arc {at % nodes} {(at % nodes + 1 + at // nodes) % nodes} 0\n" for at in range(count)]


def one_cut_named_often(nodes):
    tree = most_sites(nodes) + "cut -1 0\n"
    return tree + f"duals 1 -10000{' 0' * (2 * nodes - 1)}{' 0 1' * 10_000}\n"


NOT_PROVED = "the multipliers do not prove"
# The nodes, the tree, what else the certificate says, and its refusal.
FORGERIES = {
    "fixed cuts under a deep tree": (
        4,
        fixed_cuts_under_a_deep_tree(),
        {"bound": "1 1"},
        NOT_PROVED,
    ),
    "duals in each open branch": (40, duals(40).join(arcs(40, 60)), {}, NOT_PROVED),
    "a deep tree without duals": (60, "".join(arcs(60, 3000)), {}, NOT_PROVED),
    "one cut named often": (40, one_cut_named_often(40), {}, NOT_PROVED),
    "many empty sets": (4, "set\n" * 5000, {}, NOT_PROVED),
    "many cuts": (4, "set 0\n" + "cut 0 0\n" * 5000, {}, NOT_PROVED),
    "a long line": (4, "set" + " 0" * 100_000 + "\n", {}, NOT_PROVED),
    "long weights": (60, duals(60), {"unit": f"1 {LONG}", "bound": f"1 {LONG}"}, NOT_PROVED),
    "long weights, ruled out in a branch": (
        60,
        "arc 0 1 0\n" + duals(60, scale=10**59),
        {"unit": f"1 {10**58}", "bound": "1 1"},
        NOT_PROVED,
    ),
    "a long target": (60, duals(60), {"unit": f"1 {LONG}"}, "the target has over 60 digits"),
    "long potentials": (60, duals(60), {"leaving": f" {LONG} {-LONG}" * 30}, "a negative weight"),
    "a long scale": (60, duals(60, scale=LONG), {}, "a number has over 60 digits"),
    "one line of duals over and over": (60, duals(60) * 100, {}, "too many lines of duals"),
}


@pytest.mark.parametrize("name", FORGERIES)
def test_memory_is_within_the_stated_bound(name, tmp_path):
    nodes, tree, options, refusal = FORGERIES[name]
    costs, text = costs_of(nodes), certificate(nodes, closed(tree), **options)
    (tmp_path / "proof").write_text(text)
    tracemalloc.start()
    try:
        with open(tmp_path / "proof", "rb") as file, pytest.raises(ValueError, match=refusal):
            checker.check(costs, file)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    in_hand = BYTES_PER_NUMBER * max(line.count(" ") for line in text.splitlines())
    assert peak < BYTES_PER_COST * nodes**2 + BYTES_PER_BYTE * len(text) + in_hand


@pytest.fixture
def charged(monkeypatch):
    """The cuts whose coefficients were worked out."""
    cuts, charge = [], checker.Proof.charge

    def noting(proof, tolls, cut, multiplier):
        cuts.append(cut)
        charge(proof, tolls, cut, multiplier)

    monkeypatch.setattr(checker.Proof, "charge", noting)
    return cuts


def refusal_of(nodes, tree, folder):
    (folder / "proof").write_text(certificate(nodes, tree))
    with pytest.raises(ValueError, match="the certificate fails at line") as caught:
        verify(costs_of(nodes), folder / "proof")
    return str(caught.value)


def test_a_cut_that_a_line_names_often_is_worked_out_once(charged, tmp_path):
    assert NOT_PROVED in refusal_of(300, closed(one_cut_named_often(300)), tmp_path)
    assert charged == [0]


def test_a_line_with_too_many_large_cuts_is_refused_before_any_is_worked_out(charged, tmp_path):
    named = "".join(f" {cut} 1" for cut in range(10_000))
    tree = most_sites(300) + "cut -1 0\n" * 10_000 + duals(300, named)
    assert "line 10010: its cuts take more work" in refusal_of(300, closed(tree), tmp_path)
    assert charged == []


def test_the_work_of_all_lines_counts_together(charged, tmp_path):
    line = duals(80, "".join(f" {cut} 0" for cut in range(20)))
    tree = most_sites(80) + "cut -1 0\n" * 20 + line.join(arcs(80, 20))
    assert "its cuts take more work" in refusal_of(80, closed(tree), tmp_path)
    allowed = (tmp_path / "proof").stat().st_size * (80 + 100)
    assert allowed / 2 < len(charged) * 79 * 79 <= allowed


def test_a_tree_that_is_left_open_is_refused_before_any_sum(monkeypatch, tmp_path):
    monkeypatch.delattr(checker, "pose")
    assert "a branch is left open" in refusal_of(300, duals(300).join(arcs(300, 80)), tmp_path)


def test_a_packed_file_is_not_unpacked(tmp_path, capsys):
    (tmp_path / "costs.txt").write_text("0 1\n1 0\n")
    (tmp_path / "proof.gz").write_bytes(gzip.compress(certificate(2, closed(duals(2))).encode()))
    assert main(["verify", str(tmp_path / "costs.txt"), str(tmp_path / "proof.gz")]) == 1
    assert "line 1: this is not a certificate" in capsys.readouterr().err


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs POSIX pipes and devices")
def test_a_pipe_or_an_endless_device_is_not_waited_for(tmp_path):
    os.mkfifo(tmp_path / "proof")
    for path, refusal in [(tmp_path / "proof", "is a pipe"), ("/dev/zero", "not a certificate")]:
        with pytest.raises(ValueError, match=refusal):
            verify(costs_of(4), path)
