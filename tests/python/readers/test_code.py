"""Costs pasted from programs and modelling languages."""

import numpy as np
import pytest
from support.files import costs_in, read_content
from support.snippets import COSTS, GAPPED, LISTS, NAMED, NAMES, UNNAMED


@pytest.mark.parametrize("kind", UNNAMED)
def test_a_matrix(kind):
    instance = read_content(UNNAMED[kind])
    assert (instance.costs.tolist(), instance.labels) == (COSTS, None)
    assert not any("skipped" in note or "not run" in note for note in instance.notes)


@pytest.mark.parametrize("kind", NAMED)
def test_a_matrix_with_names(kind):
    instance = read_content(NAMED[kind])
    assert (instance.costs.tolist(), instance.labels) == (COSTS, NAMES)


@pytest.mark.parametrize("size", [4, 9, 12, 20, 31])
@pytest.mark.parametrize("show", [str, repr])
@pytest.mark.parametrize("scale", [1, 0.25, 1e9 + 0.5])
def test_numpy_wraps_long_rows(size, show, scale):
    costs = np.random.default_rng(size).integers(1, 999, (size, size)) * scale
    np.fill_diagonal(costs, 0)
    assert np.allclose(read_content(show(costs)).costs, costs, rtol=1e-8)


@pytest.mark.parametrize(
    ("preamble", "word"),
    [
        ("", "None"),
        ("", "float('inf')"),
        ("", "np.inf"),
        ("", "Integer.MAX_VALUE"),
        ("", "INT_MAX"),
        ("", "std::numeric_limits<int>::max()"),
        ("#define INF 9999\n", "INF"),
        ("M = math.inf\n", "M"),
    ],
)
def test_words_for_no_arc(preamble, word):
    assert costs_in(f"{preamble}c = [[0, 1, {word}], [3, 0, 4], [5, 6, 0]]") == GAPPED


def test_the_no_arc_option_names_a_constant():
    assert costs_in("M = 99\nc = [[0, 1, M], [3, 0, 4], [5, 6, 0]]", no_arc="M") == GAPPED


@pytest.mark.parametrize(
    "text",
    [
        "cities = [(0, 0), (3, 4), (6, 8)]",
        "at = {'a': (0, 0), 'b': (3, 4), 'c': (6, 8)}",
        "x = [0 3 6];\ny = [0 4 8];",
        "param: x y :=\n1 0 0\n2 3 4\n3 6 8;",
        "param at: x y :=\n1 0 0\n2 3 4\n3 6 8;",
    ],
)
def test_places(text):
    assert costs_in(text)[0] == [0, 5, 10]


def test_several_matrices_need_a_choice():
    text = f"km = [[0, 9], [9, 0]]\nminutes = {LISTS}"
    with pytest.raises(ValueError, match=r"'km', 'minutes'.*metric option"):
        read_content(text)
    assert costs_in(text, metric="min") == COSTS


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"c = {LISTS}\ntime_windows = [(0, 5), (7, 9), (1, 4)]", "time windows are not applied"),
        (f"c = {LISTS}\nnum_vehicles = 3", "vehicles are not applied"),
        (f"c = {LISTS}\nq = [1, 2, 3]", "skipped the value 'q'"),
        (f"c = {LISTS}\nc[0][1] = 9", "change to c on line 2"),
        (f"c = {LISTS}\nfor i in range(3): c[i][1] = 9", "change to c on line 2"),
        ("D = [0 1 2; 3 0 4; 5 6 0];\nD = D + D';", "change to D on line 2"),
        (f"c = np.array({LISTS}) * 60", "'* 60' was not applied"),
        (f"c = np.triu({LISTS})", "np.triu() was not applied"),
        ("param demand := Inn 1 Quay 2 Mill 3;\n" + NAMED["ampl"], "demands are not applied"),
        ("set V := Inn Quay Mill Isle;\n" + NAMED["ampl"], "left out 'Isle'"),
        (NAMED["ampl default"], "the default, 4"),
    ],
)
def test_what_is_not_applied_is_noted(text, words):
    instance = read_content(text)
    assert instance.costs.tolist() == COSTS
    assert words in "; ".join(instance.notes)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (str(np.ones((40, 40))), r"printed with '\.\.\.'"),
        (repr(np.ones((40, 40))), r"printed with '\.\.\.'"),
        ("c = [[0, 1, 2], [3, 0], [5, 6, 0], [1, 2, 3]]", "c must be square"),
        ("c = [[0, 1, 2], [3, 0, 4], [5, 6", "never closed"),
        ("c = [[0, 1, 2], [3, 0, 2 + 2], [5, 6, 0]]", "row 2, column 3 is '2 \\+ 2'"),
        ("c = [[0, 1, 2], [3, 0, sqrt(16)], [5, 6, 0]]", "'sqrt"),
        ("c = [[0, 1, 2], [3, 0, M], [5, 6, 0]]", "is 'M'"),
        ("param c: a b c :=\na . 1 2\nb 3 .\nc 5 6 . ;", "line 3 does not match"),
        ("param c := [*,*,1]: a b := a 0 1 b 2 0;", "three indices"),
        ("param c :=\na b 1\nb a 2\na b 3;", "second value on line 4"),
        ("[[0, 1], [2 0]]", "JSON is not valid"),
        ('{"costs": [[0, 1], [2, 0],]}', "JSON"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_bad_code(text, words):
    with pytest.raises(ValueError, match=words):
        read_content(text)


def test_a_table_whose_names_are_points_stays_a_table():
    assert costs_in("(1, 2)\t0\t1\t2\n(3, 4)\t3\t0\t4\n(5, 9)\t5\t6\t0\n") == COSTS


@pytest.mark.parametrize(
    "title", ["Cost = (km)", "[minutes]", "(from, to)", "n = [3]", "Minutes [1, 2", "a :="]
)
def test_a_table_with_brackets_in_its_title_stays_a_table(title):
    assert costs_in(f"{title}\n,a,b,c\na,0,1,2\nb,3,0,4\nc,5,6,0\n") == COSTS
