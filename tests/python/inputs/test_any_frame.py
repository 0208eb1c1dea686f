"""Frames of any library, and xarray: labels, columns of names, nulls, arcs and places."""

import sys
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr
from support.cases import BEST, A

from atsp import read, solve_atsp

NAMES = list("abcde")
ORDER = list("aecdb")
COLUMNS = dict(zip(NAMES, A.T.tolist(), strict=True))
OTHERS = [pl.DataFrame, pl.LazyFrame, pa.table, pa.RecordBatch.from_pydict]
others = pytest.mark.parametrize("frame", OTHERS)
every = pytest.mark.parametrize("frame", [pd.DataFrame, *OTHERS])


def outcome(costs, **options):
    best = solve_atsp(costs, **options)
    return best.labels, best.cost


@every
def test_the_headings_are_the_labels(frame):
    assert outcome(frame(COLUMNS)) == (ORDER, 33)


@every
@pytest.mark.parametrize("headings", ["*edcba", "edcba*", "be*cad"])
@pytest.mark.parametrize("names", [NAMES, [5, 1, 30, 2, 4]])
def test_a_column_of_names_labels_the_rows(frame, headings, names):
    texts = {"*": "stop", **dict(zip(NAMES, map(str, names), strict=True))}
    costs = frame({texts[key]: {"*": names, **COLUMNS}[key] for key in headings})
    assert outcome(costs) == ([names[node] for node in BEST], 33)


@others
@pytest.mark.parametrize(("kind", "base"), [(int, 2**60), (Decimal, 2**60), (float, 0)])
def test_a_null_is_no_arc_and_rounds_nothing(frame, kind, base):
    columns = {name: [kind(base + cost) for cost in cells] for name, cells in COLUMNS.items()}
    columns["e"][0] = None
    assert solve_atsp(frame(columns)).cost == 5 * base + 36


@others
def test_columns_may_differ_in_type(frame):
    columns = {name: [2**60 + cost for cost in cells] for name, cells in COLUMNS.items()}
    assert (
        solve_atsp(frame({**columns, "a": [None, 6.0, np.inf, 15.0, 28.0]})).cost == 4 * 2**60 + 33
    )


@others
@pytest.mark.parametrize(
    ("changes", "error", "words"),
    [
        ({"e": [np.nan, 1.0, 1.0, 1.0, 1.0]}, ValueError, "from 'a' to 'e' is NaN.*null"),
        ({"e": list("p2345")}, TypeError, "from 'a' to 'e' is 'p'"),
        ({"stop": list("abcdx")}, ValueError, "no column for 'x', and no row for 'e'"),
        ({"stop": list("abcda")}, ValueError, "more than one row labelled 'a'"),
        ({"stop": [*"abcd", None]}, ValueError, "position 4 of costs has no label"),
        ({"f": [1] * 5}, ValueError, "5 rows and 6 columns"),
    ],
)
def test_bad_frames(frame, changes, error, words):
    with pytest.raises(error, match=words):
        solve_atsp(frame({**COLUMNS, **changes}))


def test_made_up_headings_are_no_labels():
    assert outcome(pl.DataFrame(A, orient="row")) == outcome(xr.DataArray(A)) == (None, 33)


def test_the_index_of_pandas_survives_other_libraries():
    import dask.dataframe

    costs = pd.DataFrame(COLUMNS, NAMES)[NAMES[::-1]]
    assert outcome(pa.Table.from_pandas(costs)) == (ORDER, 33)
    assert outcome(dask.dataframe.from_pandas(costs, npartitions=1)) == (ORDER, 33)


@pytest.mark.parametrize("costs", [pl.DataFrame(COLUMNS), xr.DataArray(A, [NAMES, NAMES])])
def test_indices_still_name_nodes(costs):
    assert outcome(costs, start=4, initial_tour=range(5)) == outcome(costs, start="e")


def test_without_narwhals(monkeypatch):
    monkeypatch.setitem(sys.modules, "narwhals", None)
    for frame in (pd.DataFrame, pl.DataFrame, pa.table):
        assert outcome(frame(COLUMNS)) == (ORDER, 33)
        assert solve_atsp(frame({"from": [1, 2, 3], "to": [2, 3, 1], "km": [4, 5, 6]})).cost == 15
    assert outcome(pl.DataFrame({"stop": NAMES, **COLUMNS})) == (ORDER, 33)
    with pytest.raises(ImportError, match=r"pip install.*narwhals"):
        solve_atsp(pl.LazyFrame(COLUMNS))


@every
@pytest.mark.parametrize(
    "headings", [("from", "to", "cost"), ("Source", "Target", "weight"), ("FromId", "to_id", "km")]
)
def test_a_frame_of_arcs(frame, headings):
    three = dict(zip(headings, ([1, 2, 3], [2, 3, 1], [14, 12, 27]), strict=True))
    assert outcome(frame(three)) == outcome(frame(dict(reversed(three.items())))) == ([1, 2, 3], 53)
    arcs = [(NAMES[i], NAMES[j], int(A[i, j])) for i, j in np.ndindex(A.shape) if (i, j) != (0, 4)]
    columns = map(list, zip(*arcs, strict=True))
    assert solve_atsp(frame(dict(zip(headings, columns, strict=True)))).cost == 36


@every
@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"u": [1, 2, 3], "v": [2, 3, 1], "w": [14, 12, 27]}, "layout option, which read"),
        ({"p": [1, 2, 1], "q": [2, 3, 3], "cost": [14, 12, 27]}, "layout option, which read"),
        ({"from": [1, 2], "to": [2, 3]}, "list arcs"),
        ({"from": [1, 2], "to": [2, 1], "km": [1, 2], "minutes": [3, 4]}, "'km', 'minutes'"),
        ({"from": ["a", None], "to": ["b", "a"], "km": [1, 2]}, "row 2, column 1 is blank"),
    ],
)
def test_other_lists_are_never_taken_for_a_matrix(frame, columns, words):
    with pytest.raises(ValueError, match=words):
        solve_atsp(frame(columns))


@every
@pytest.mark.filterwarnings("ignore:the costs are")
@pytest.mark.parametrize(
    ("columns", "cost"),
    [
        ({"lat": [50.0, 51.0], "lon": [0.0, 0.0]}, 222.39),
        ({"pickup_lat": [50.0, 51.0], "pickup_lng": [0.0, 0.0]}, 222.39),
        ({"id": [0, 1, 2], "x": [0, 0, 3], "y": [0, 4, 0]}, 12),
        ({"name": NAMES, "Latitude": [1.0, 1, 1, 1, 2], "Longitude": [2.0] * 5}, 222.39),
    ],
)
def test_a_frame_of_places(frame, columns, cost):
    assert solve_atsp(frame(columns)).cost == pytest.approx(cost, abs=0.01)


@every
def test_what_is_assumed_of_a_frame_is_a_warning_on_the_callers_line(frame):
    with pytest.warns(UserWarning, match="took 'rank' as the cost") as caught:
        solve_atsp(frame({"from": [1, 2, 3], "to": [2, 3, 1], "rank": [1, 2, 3]}))
    assert caught[0].filename == __file__


@every
def test_minus_one_stays_a_cost_in_memory(frame):
    costs = frame({**COLUMNS, "e": [-1, *COLUMNS["e"][1:]]})
    with pytest.warns(UserWarning, match="took -1 as a cost"):
        assert solve_atsp(costs).cost == 33 - A[0, 4] - 1
    assert solve_atsp(read(costs)).cost == 36


@every
@pytest.mark.parametrize("names", [list("vwxyz"), ["Start", "Mill", "Price", "Quay", "End"]])
def test_stops_may_have_the_names_of_columns(frame, names):
    columns, order = dict(zip(names, COLUMNS.values(), strict=True)), [names[at] for at in BEST]
    assert outcome(frame(columns)) == outcome(frame({"from": names, **columns})) == (order, 33)


def test_xarray_is_aligned_by_its_coordinates():
    costs = xr.DataArray(A, coords={"origin": NAMES, "destination": NAMES}, name="km")
    shuffled = costs.sel(destination=NAMES[::-1])
    named = xr.DataArray(A, dims=("i", "j"), coords={"stop": ("i", NAMES)})
    for form in (shuffled, shuffled.T.sortby("destination"), shuffled.to_dataset(), named):
        assert outcome(form) == (ORDER, 33)


@pytest.mark.parametrize(
    ("costs", "words"),
    [
        (xr.DataArray(A, [NAMES, list("abcdx")]), "no column for 'e'"),
        (xr.DataArray(np.where(A == 8, np.nan, A), [NAMES, NAMES]), "'a' to 'e' is NaN.*fillna"),
        (xr.DataArray(A[None]), "square"),
        (xr.Dataset({"km": xr.DataArray(A), "hours": xr.DataArray(A)}), "'km', 'hours'"),
    ],
)
def test_bad_xarrays(costs, words):
    with pytest.raises(ValueError, match=words):
        solve_atsp(costs)
