"""Visiting only some of the nodes."""

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import sparse
from support.cases import A, changed

from atsp import InfeasibleError, Instance, Rules, solve_atsp

NAMES = list("abcde")
ARCS = {"from": [], "to": [], "cost": []}
for a, b in np.argwhere(A).tolist():
    for column, cell in zip(ARCS.values(), (a, b, int(A[a, b])), strict=True):
        column.append(cell)
FORMS = {
    "array": A,
    "lists": A.tolist(),
    "masked": np.ma.masked_equal(A, 25),
    "sparse": sparse.csr_array(A),
    "dicts": {a: dict(enumerate(row)) for a, row in enumerate(A.tolist())},
    "graph": nx.from_numpy_array(A, create_using=nx.DiGraph),
    "frame": pd.DataFrame(A),
    "pandas arcs": pd.DataFrame(ARCS),
    "polars arcs": pl.DataFrame(ARCS),
}


@pytest.mark.parametrize("form", FORMS)
def test_indices_stay_those_of_the_input(form):
    best = solve_atsp(FORMS[form], stops=[3, 0, 4])
    assert (best.tour, best.cost, best.skipped, best.walk) == ([3, 0, 4], 30, [], None)
    assert solve_atsp(FORMS[form], stops=[3, 0, 4], maximize=True).cost == 59


@pytest.mark.parametrize("stops", [{4, 0, 3}, np.array([0, 3, 4]), iter([0, 4, 3, 4, 0])])
def test_any_collection_will_do_and_repeats_count_once(stops):
    assert solve_atsp(A, stops=stops).tour == [0, 4, 3]


def test_the_ends_are_stops_too():
    assert solve_atsp(A, stops=[3, 4], start=0).tour == [0, 4, 3]
    assert solve_atsp(Instance(A, NAMES), stops=["e"], start="b", end="d").labels == list("bed")


@pytest.mark.parametrize("revisit", [False, True])
@pytest.mark.parametrize("stops", [[], [2]])
def test_too_few_stops_for_an_arc(stops, revisit):
    best = solve_atsp(A, stops=stops, revisit=revisit)
    assert (best.tour, best.cost, best.walk) == (stops, 0, stops if revisit else None)


def test_a_solution_is_a_warm_start():
    options = {"stops": [4, 1, 3, 2], "rules": Rules(optional={3: 1})}
    best = solve_atsp(A, **options)
    assert solve_atsp(A, initial_tour=best.tour, time_limit=0, **options).cost == best.cost


def test_an_instances_rules_are_cut_down_to_the_stops():
    rules = Rules(before=[(3, 4), (4, 1)], then=[(1, 0)], optional={1: 9}, one_of=[[2, 3]])
    assert tuple(solve_atsp(Instance(A, rules=rules), stops=[0, 3, 4])) == ([0, 3, 4], 59)
    with pytest.raises(ValueError, match="1 must be followed by 0, which is not in stops"):
        solve_atsp(Instance(A, rules=rules), stops=[1, 2])


@pytest.mark.parametrize(
    ("costs", "options", "error", "message"),
    [
        (A, {"stops": 3}, TypeError, "stops must be a list"),
        (A, {"stops": [0, 5]}, ValueError, "each entry of stops .* got 5"),
        (A, {"stops": [True, False]}, TypeError, "each entry of stops"),
        (Instance(A, NAMES), {"stops": "ab"}, TypeError, "stops must be a list"),
        (A, {"rules": Rules(before=[(1, 4)])}, ValueError, "before must be one of stops, and 1 is"),
        (A, {"initial_tour": [1, 2]}, ValueError, "visits 1, 2, and none of them is in stops"),
        (A, {"initial_tour": [0, 3, 3]}, ValueError, "visits node 3 twice"),
        (A, {"rules": Rules(before=[(3, 0), (0, 3)])}, InfeasibleError, "node 3"),
        (changed(np.nan), {}, ValueError, "row 0, column 4 is NaN"),
        (Instance(changed(np.nan), NAMES), {"stops": ["e", "a"]}, ValueError, "from 'a' to 'e'"),
        (np.ma.masked_where(np.tri(5), A), {}, InfeasibleError, "node 4 has no way out"),
    ],
)
def test_errors_speak_of_the_input(costs, options, error, message):
    with pytest.raises(error, match=message):
        solve_atsp(costs, **{"stops": [4, 0, 3], **options})


def test_only_the_stops_count_toward_the_limit():
    size = 1_000_000
    ring = sparse.coo_array(([1, 2, 3], ([0, 7, size - 1], [7, size - 1, 0])), shape=(size, size))
    assert tuple(solve_atsp(ring, stops=[7, 0, size - 1])) == ([7, size - 1, 0], 6)
    with pytest.raises(ValueError, match="25,001 stops, which is past the limit"):
        solve_atsp(ring, stops=range(25_001))
    with pytest.raises(ValueError, match="name the nodes to visit in stops"):
        solve_atsp(ring, revisit=True)
