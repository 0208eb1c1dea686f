"""Files that hold rules: SOP, SOPLIB and GTSPLIB."""

import random
import runpy

import numpy as np
import pytest
from support.cases import SHARED, A, needs_shared
from support.damage import ROUNDS, is_read_or_refused, mutated
from support.files import ROWS, costs_in, notes_of, read_content, text_of

from atsp import Rules, read, solve_atsp

ORDER = [
    [0, 1, 4, 6, 1000000],
    [-1, 0, 1, -1, 7],
    [-1, 5, 0, 1, 2],
    [-1, 3, 9, 0, 1],
    [-1, -1, -1, -1, 0],
]
BARE = text_of(ORDER, "\t")
HEADER = "TYPE: SOP\nDIMENSION: 5\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n"
SOP = f"{HEADER}5\n{BARE}EOF\n"
SETS = "GTSP_SET_SECTION\n1 1 5 -1\n2 2 4 -1\n3 3 -1\n"
WEIGHTS = "EDGE_WEIGHT_SECTION\n" + text_of(ROWS, " ")
GROUPS = "TYPE : AGTSP\nDIMENSION : 5\nGTSP_SETS : 3\n"
GTSP = f"{GROUPS}{WEIGHTS}{SETS}EOF\n"
PLANE = (
    "TYPE: GTSP\nDIMENSION: 4\nGTSP_SETS: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
    "1 0 0\n2 10 0\n3 13 4\n4 50 0\nGTSP_SET_SECTION:\n1 1 2 -1\n2 3 4 -1\n"
)


@pytest.mark.parametrize(
    "text",
    [
        SOP,
        HEADER + BARE,
        HEADER + "5 " + BARE,
        HEADER + "5" + BARE[1:],
        SOP.lower().replace("\n", "\r\n"),
        BARE,
        text_of(ORDER),
        text_of(np.array(ORDER, float)),
    ],
)
def test_an_order_is_a_path_from_the_first_node_to_the_last(text):
    instance = read_content(text)
    best = solve_atsp(instance)
    assert (best.tour, best.cost) == ([0, 3, 1, 2, 4], 12)
    assert instance.costs.tolist() == np.ma.masked_equal(ORDER, -1).tolist()


def test_only_the_bare_order_needs_a_note():
    assert notes_of(SOP) == ""
    (note,) = read_content(BARE).notes
    assert "SOPLIB" in note
    assert "no_arc option to -1" in note


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (BARE, {"no_arc": -1}),
        (BARE, {"layout": "matrix"}),
        (BARE.replace("-1\t3", "-1\t-1"), {}),
        (BARE.replace("-1\t5", "8\t5"), {}),
        (BARE.replace("-1\t-1\t0", "-1\t8\t0"), {}),
        (BARE.replace("9", "9.5"), {}),
        ("a\tb\tc\td\te\n" + BARE, {}),
    ],
    ids=["told", "layout", "circle", "no first", "no last", "fractions", "names"],
)
def test_in_any_other_table_minus_one_is_no_arc(text, options):
    instance = read_content(text, **options)
    assert instance.rules is None
    assert instance.costs[1, 3] is np.ma.masked


def test_a_triangle_of_minus_ones_is_still_mirrored():
    assert costs_in("0 1 2 3\n-1 0 4 5\n-1 -1 0 6\n-1 -1 -1 0")[3] == [3, 5, 6, 0]


def test_transposing_refuses_an_order_and_keeps_groups():
    for text in (SOP, BARE):
        with pytest.raises(ValueError, match="transpose option does not apply"):
            read_content(text, transpose=True)
    assert read_content(BARE, transpose=True, no_arc=-1).costs[1, 0] == 1
    turned = read_content(GTSP, transpose=True)
    assert (turned.costs.tolist(), turned.rules) == (A.T.tolist(), read_content(GTSP).rules)


def test_a_mark_for_no_arc_leaves_the_order_of_a_sop_file():
    instance = read_content(SOP, no_arc=1000000)
    assert instance.costs[0, 4] is np.ma.masked
    assert instance.rules == read_content(SOP).rules


@pytest.mark.parametrize(
    "text",
    [
        GTSP,
        GROUPS + SETS + WEIGHTS,
        GTSP.replace("AGTSP", "ATSP"),
        GTSP.replace(" 5 -1\n", "\n5\n-1 ").lower(),
    ],
)
def test_groups(text):
    instance = read_content(text)
    assert instance.rules == Rules(one_of=[[0, 4], [1, 3], [2]])
    assert (instance.costs.tolist(), instance.notes) == (ROWS, [])
    assert solve_atsp(instance).cost == 12


def test_groups_with_coordinates():
    instance = read_content(PLANE)
    best = solve_atsp(instance)
    assert (best.tour, best.skipped, best.cost) == ([1, 2], [0, 3], 10)
    assert instance.coords[2].tolist() == [13, 4]


def test_a_node_in_no_set_is_noted():
    assert notes_of(GTSP.replace("1 1 5 -1", "1 1 -1")).endswith("always visited: 5")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SOP.replace("\t0\nEOF", "\nEOF"), "weights end early"),
        (SOP.replace("\t7", "\tseven"), 'line 7: "seven" is not a number'),
        (SOP.replace("FULL_MATRIX", "UPPER_ROW"), "FULL_MATRIX"),
        (HEADER.replace("5", "0"), "DIMENSION is 0"),
        (GROUPS + WEIGHTS, "no GTSP_SET_SECTION"),
        (GTSP.replace("3 3 -1\n", ""), 'GTSP_SETS is "3", but .* 2 sets'),
        (GTSP.replace("3 3 -1", "3 3"), "line 13: set 3 does not end with -1"),
        (GTSP.replace("3 3 -1", "3 -1"), "line 13: set 3 has no nodes"),
        (GTSP.replace("3 3 -1", "3 0 -1"), "line 13: set 3 has 0, not a node from 1 to 5"),
        (GTSP.replace("3 3 -1", "3 4 -1"), "node 4 is in set 2, and again in set 3"),
        (GTSP.replace("3 3 -1", "3 x -1"), 'line 13: "x" is not'),
        (GROUPS + SETS + WEIGHTS.replace("25", "x"), "line 10: "),
        (GTSP.replace("EOF", "GTSP_SET_ORDERING\n1 2 -1"), "GTSP_SET_ORDERING"),
        (GTSP.replace("AGTSP", "PCGTSP"), "PCGTSP"),
    ],
)
def test_damage_is_named(text, message):
    with pytest.raises(ValueError, match=message):
        read_content(text)


@pytest.mark.parametrize("text", [SOP, BARE, GTSP, PLANE], ids=["sop", "bare", "gtsp", "plane"])
def test_random_damage_is_read_or_refused(text):
    dice = random.Random(text)
    for _ in range(10 * ROUNDS):
        content = mutated(text.encode(), dice)
        assert is_read_or_refused(content, dice), content


@needs_shared
@pytest.mark.parametrize(("folder", "count"), [("order", 49), ("groups", 16)])
def test_the_public_files(folder, count):
    load = runpy.run_path(str(SHARED / "tools/rule_cases.py"))["load"]
    paths = sorted((SHARED / "instances" / folder).iterdir())
    assert len(paths) >= count
    for path in paths:
        instance, case = read(path), load(path)
        np.fill_diagonal(case.costs, 0)
        assert np.array_equal(np.ma.filled(instance.costs, 0), case.costs), path
        assert set(instance.rules.before) == set(case.before), path
        assert list(map(list, instance.rules.one_of)) == case.one_of, path
        assert instance._end == case.end, path
