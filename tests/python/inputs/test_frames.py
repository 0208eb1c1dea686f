"""DataFrames are aligned by label, and never silently misread."""

import io

import numpy as np
import pandas as pd
import pytest
from support.cases import BEST, A

from atsp import solve_atsp

NAMES = list("abcde")


def frame(values=A, index=NAMES, columns=NAMES):
    return pd.DataFrame(values, index=index, columns=columns)


def through_csv(costs, **options):
    return pd.read_csv(io.StringIO(costs.to_csv()), **options)


def test_columns_are_aligned_and_left_as_they_were():
    costs = frame()[list("dbeac")]
    solution = solve_atsp(costs)
    assert (solution.tour, solution.labels, solution.cost) == (BEST, list("aecdb"), 33)
    assert costs.equals(frame()[list("dbeac")])


def test_default_labels_are_aligned_too():
    assert solve_atsp(pd.DataFrame(A)[[3, 1, 4, 0, 2]]).labels == BEST
    assert solve_atsp(pd.DataFrame(A).iloc[::-1], start=0).labels == BEST


@pytest.mark.parametrize("axis", ["index", "columns"])
def test_a_default_axis_takes_the_labels_of_the_other(axis):
    assert solve_atsp(frame(**{axis: None})).labels == list("aecdb")


@pytest.mark.parametrize(
    "names", [[5, 4, 3, 2, 1], [0, 1, 2, 3, 4], ["01", "02", "03", "04", "05"], [0.5, 1, 2, 3, 4]]
)
def test_numeric_labels_survive_read_csv(names):
    costs = through_csv(frame(index=names, columns=names), index_col=0)
    assert solve_atsp(costs).labels == [float(names[node]) for node in BEST]


def test_labels_that_differ_in_type_are_aligned():
    costs = frame(index=[1, 2, 3, 4, 5], columns=list("12345"))[list("31524")]
    assert tuple(solve_atsp(costs)) == (BEST, 33)


def test_labels_may_be_tuples():
    names = pd.MultiIndex.from_arrays([list("xxyyy"), range(5)])
    assert solve_atsp(frame(index=names, columns=names), start=("y", 2)).labels[1] == ("y", 3)


@pytest.mark.parametrize(
    "dtypes",
    ["Int64", "UInt8", object, "category", "Sparse[int]", {"a": "Int8"}, {"a": "uint64"}],
)
def test_integers_stay_integers(dtypes):
    assert repr(solve_atsp(frame().astype(dtypes)).cost) == "33"


@pytest.mark.parametrize("dtypes", ["int64", "Int64", {"b": "uint64"}])
def test_long_integers_stay_exact(dtypes):
    assert solve_atsp(frame(A + 2**60).astype(dtypes)).cost == 5 * 2**60 + 33


def test_a_float_column_does_not_round_the_others():
    costs = frame(A + 2**60).assign(a=[np.nan, 6, np.inf, 15, 28])
    assert solve_atsp(costs).cost == 4 * 2**60 + 33


@pytest.mark.parametrize(
    ("dtype", "mark"), [(float, np.inf), ("Int64", pd.NA), ("Float64", pd.NA), (object, pd.NA)]
)
def test_missing_arcs(dtype, mark):
    costs = frame().astype(dtype)
    costs.loc["a", "e"] = mark
    assert solve_atsp(costs).cost == 36


def test_nan_is_an_error_off_the_diagonal_only():
    costs = frame(np.where(np.eye(5), np.nan, A))
    assert solve_atsp(costs).cost == 33
    costs.loc["a", "e"] = np.nan
    with pytest.raises(ValueError, match=r"from 'a' to 'e' is NaN.*fillna\(float\('inf'\)\)"):
        solve_atsp(costs)


def test_axes_that_are_named_the_other_way_round():
    costs = frame().rename_axis(index="from", columns="to")
    assert solve_atsp(costs.T).labels == solve_atsp(costs).labels == list("aecdb")


def test_arcs_may_be_indexed_by_their_ends():
    arcs = frame().rename_axis(index="from", columns="to").stack().to_frame("cost")
    assert solve_atsp(arcs).labels == list("aecdb")


def test_numbers_may_be_text_as_in_a_file():
    assert solve_atsp(frame().astype(str)).labels == list("aecdb")


def test_an_empty_frame():
    assert solve_atsp(pd.DataFrame()).labels == []


@pytest.mark.parametrize(
    ("costs", "error", "words"),
    [
        (frame(columns=list("abcdx")), ValueError, "no column for 'e', and no row for 'x'"),
        (frame().drop(columns="c"), ValueError, "no column for 'c'"),
        (frame(index=list("abcda")), ValueError, "more than one row labelled 'a'"),
        (frame(columns=list("abbde")), ValueError, "more than one column labelled 'b'"),
        (frame(index=[*"abcd", None]), ValueError, "position 4 of costs has no label"),
        (frame(index=[4, 3, 2, 1, 0]), ValueError, "no column for 4, 3"),
        (frame(index=None, columns=list("10234")), ValueError, "by position or by number"),
        (through_csv(frame(index=list("vwxyz"))), ValueError, "index_col=0"),
        (pd.read_csv(io.StringIO("0,5,7\n5,0,9\n7,9,0")), ValueError, "header=None"),
        (pd.DataFrame(A[:, :3], columns=["p", "q", "r"]), ValueError, "pivot"),
        (frame().astype(str) + "?", TypeError, "from 'a' to 'b' is '11[?]'.*to_numeric"),
        (frame().astype("datetime64[s]"), TypeError, "from 'a' to 'b'.*datetime"),
    ],
)
def test_bad_frames(costs, error, words):
    with pytest.raises(error, match=words):
        solve_atsp(costs)
