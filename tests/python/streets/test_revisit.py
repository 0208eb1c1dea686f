"""Routes that may pass through any node."""

import math
from itertools import chain, pairwise, repeat
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.sparse.csgraph import connected_components, dijkstra
from support.cases import SHARED, A, changed, needs_shared

from atsp import InfeasibleError, Instance, Interrupted, Rules, solve_atsp
from atsp._request import prepare


def star(kind=nx.Graph, **lengths):
    return kind([("hub", tip, {"km": length}) for tip, length in lengths.items()])


def test_an_undirected_edge_goes_both_ways():
    best = solve_atsp(star(a=1, b=2, c=3), stops=["a", "b"], revisit=True, weight="km")
    assert (best.labels, best.tour, best.cost) == (["a", "b"], [1, 2], 6)
    assert (best.walk, best._details.walk) == (["a", "hub", "b", "hub", "a"], (1, 0, 2, 0, 1))
    assert best._details.legs == (3, 3)


def test_passing_through_is_not_a_visit():
    line = nx.path_graph(4)
    best = solve_atsp(line, start=0, path=True, revisit=True, rules=Rules(before=[(3, 1)]))
    assert (best.cost, best.walk, best.labels[-1]) == (5, [0, 1, 2, 3, 2, 1], 1)


@pytest.mark.parametrize(
    ("weight", "cost"),
    [("km", 6), (None, 4), (lambda a, b, edges: max(edge["km"] for edge in edges.values()), 18)],
)
def test_the_weight_is_as_in_networkx(weight, cost):
    graph = star(nx.MultiGraph, a=7, b=2)
    graph.add_edge("a", "hub", km=1)
    assert solve_atsp(graph, revisit=True, weight=weight).cost == cost


def test_the_weight_needs_no_revisit_but_a_graph():
    graph = nx.from_numpy_array(A, create_using=nx.DiGraph, edge_attr="km")
    assert solve_atsp(graph, weight="km").cost == 33
    with pytest.raises(ValueError, match="have 'km'; pass weight='km'"):
        solve_atsp(graph, revisit=True)
    with pytest.raises(TypeError, match="weight must name an edge attribute"):
        solve_atsp(graph, weight=["km"])
    with pytest.raises(TypeError, match="weight is only for a networkx graph"):
        solve_atsp(A, weight="km")


@pytest.mark.parametrize(("crs", "is_geographic"), [("epsg:4326", True), ("EPSG:32633", False)])
def test_x_and_y_are_the_coordinates(crs, is_geographic):
    graph = nx.MultiDiGraph(nx.path_graph([901, 17, 55]), crs=crs)
    nx.set_node_attributes(graph, {n: {"x": n / 100, "y": 52.5} for n in graph})
    plot_data = solve_atsp(graph, stops=[55, 901], revisit=True)._plot_data
    assert plot_data.coords.tolist() == [[9.01, 52.5], [0.17, 52.5], [0.55, 52.5]]
    assert plot_data.is_geographic is is_geographic
    del graph.nodes[17]["y"]
    assert solve_atsp(graph, revisit=True)._plot_data.coords is None


@pytest.mark.parametrize("form", ["coo", "csr", "csc", "lil"])
@pytest.mark.parametrize("dtype", [np.int8, np.uint64, np.float32, np.longdouble])
def test_a_stored_zero_is_a_free_arc(form, dtype):
    ring = sparse.coo_array((np.array([0, 100, 100], dtype), ([0, 1, 2], [1, 2, 0])))
    best = solve_atsp(ring.asformat(form), stops=[0, 2], revisit=True)
    assert (best.walk, best.cost) == ([0, 1, 2, 0], 200)


def test_repeated_entries_add_up_and_loops_are_ignored():
    entries = np.array([100, 100, 1, -1], np.int8), ([0, 0, 1, 1], [1, 1, 0, 1])
    assert solve_atsp(sparse.coo_array(entries), revisit=True).cost == 201


@pytest.mark.parametrize("form", ["dicts", "graph", "frame"])
def test_a_list_of_arcs_may_be_past_the_limit(form):
    size = 25_001
    heads = [*range(1, size), 0]
    costs = {
        "dicts": lambda: {node: {head: 1} for node, head in enumerate(heads)},
        "graph": lambda: nx.cycle_graph(size, nx.DiGraph),
        "frame": lambda: pd.DataFrame({"from": range(size), "to": heads, "cost": 1}),
    }[form]()
    best = solve_atsp(costs, stops=[0, 20_000, 10], revisit=True)
    assert (best.labels, best.cost, best.walk) == ([0, 10, 20_000], size, [0, *heads])
    with pytest.raises(ValueError, match="past the limit"):
        solve_atsp(costs)


def test_short_decimals_are_added_exactly():
    # As floats, 0.1 + 0.2 is more than 0.3.
    costs = {"a": {"b": 0.1}, "b": {"c": 0.2}, "c": {"a": -0.0}}
    assert solve_atsp(costs, stops=["a", "c"], revisit=True)._details.legs == (0.3, 0.0)


@pytest.mark.parametrize("decimals", [0, 2, 16])
def test_the_walks_arcs_add_up_to_the_cost(decimals):
    random, grid = np.random.default_rng(decimals), nx.grid_2d_graph(9, 9).to_directed()
    nx.set_edge_attributes(grid, {e: round(9 * random.random(), decimals) for e in grid.edges}, "m")
    best = solve_atsp(grid, stops=list(grid)[::7], revisit=True, weight="m")
    total = math.fsum(grid.edges[arc]["m"] for arc in pairwise(best.walk))
    assert (best.cost, type(best.cost), best.status) == (total, float, "optimal")
    assert best.bound <= best.cost


def test_long_integers_stay_exact():
    costs = [[0, 2**61 + 1, None], [None, 0, 2**61 + 1], [1, None, 0]]
    assert solve_atsp(costs, stops=[0, 2], revisit=True).cost == 2**62 + 3


@pytest.mark.parametrize(
    ("costs", "options", "message"),
    [
        (A, {"maximize": True}, "revisit cannot go with maximize"),
        (
            changed(-1),
            {"stops": [1, 2]},
            "row 0, column 4 is -1.0; the cheapest ways need costs",
        ),
        (Instance(changed(-np.inf), list("abcde")), {}, "from 'a' to 'e' is -inf"),
        (star(a=-2), {"weight": "km"}, "from 'hub' to 'a' is -2"),
        (sparse.csr_array(changed(np.nan)), {}, "row 0, column 4 is NaN; give a finite number"),
        (np.full((3, 3), 2**62), {}, "the sums must fit in 63 bits"),
        (changed(2**63, dtype=np.uint64), {}, "row 0, column 4 is 9223372036854775808"),
        (star(a=1e308, b=1e308), {"weight": "km"}, "more than a float holds"),
        (sparse.csr_array((2, 3)), {}, "must be a square matrix"),
    ],
)
def test_what_has_no_cheapest_way_is_refused(costs, options, message):
    with pytest.raises(ValueError, match=message):
        solve_atsp(costs, revisit=True, **options)


ONE_WAY = nx.DiGraph(["ab", "ba", "bc", "bd", "ea"])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "from node 'a' to node 'e'$"),
        ({"stops": list("abcd")}, "from nodes 'c', 'd' to node 'a'$"),
        ({"stops": list("abc"), "end": "b"}, "from node 'c' to node 'b'$"),
        ({"path": True}, "from node 'c' to node 'd', nor back$"),
    ],
)
def test_stops_out_of_reach_are_named(options, message):
    with pytest.raises(InfeasibleError, match=f"no tour exists: there is no way {message}"):
        solve_atsp(ONE_WAY, revisit=True, **options)


def test_an_optional_stop_may_be_out_of_reach():
    best = solve_atsp(ONE_WAY, revisit=True, path=True, rules=Rules(optional={"d": 9}))
    assert (best.walk, best.skipped, best.cost) == (list("eabc"), ["d"], 12)


def test_the_time_limit_counts_the_search_for_ways(monkeypatch):
    clock = SimpleNamespace(perf_counter=chain([0, 1, 1], repeat(4)).__next__)
    monkeypatch.setattr(prepare, "time", clock)
    monkeypatch.setattr("atsp._streets.search.time", clock)
    assert prepare.prepare(A, revisit=True, time_limit=10).settings.time_limit == 6


def test_ctrl_c_in_the_search_for_ways(monkeypatch):
    def press(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("atsp._request.formulation.find_ways", press)
    with pytest.raises(Interrupted) as caught:
        solve_atsp(A, revisit=True)
    assert caught.value.solution is None


@needs_shared
def test_a_hundred_stops_in_sydney():
    arcs = np.loadtxt(SHARED / "instances/streets/sydney.tsv", dtype=np.int32, skiprows=1)
    streets = sparse.csr_array((arcs[:, 2], arcs[:, :2].T), shape=(arcs[:, :2].max() + 1,) * 2)
    part = connected_components(streets, connection="strong")[1]
    junctions = np.flatnonzero(part == np.bincount(part).argmax())
    stops = np.random.default_rng(1).choice(junctions, 100, replace=False)
    best = solve_atsp(streets, stops=stops, revisit=True, threads=1)
    assert (best.status, sorted(best.tour)) == ("optimal", sorted(stops))
    assert set(pairwise(best.walk)) <= set(map(tuple, arcs[:, :2].tolist()))
    assert streets[best.walk[:-1], best.walk[1:]].sum() == best.cost
    assert solve_atsp(dijkstra(streets, indices=stops)[:, stops]).cost == best.cost
