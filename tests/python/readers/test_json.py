"""JSON: plain, from pandas, graphs, places, and problems with constraints."""

import re

import networkx as nx
import pandas as pd
import pytest
from support.documents import ARC_FRAME, CELLS, EDGES, FEATURES, FRAME, GRAPH, LINE, PROBLEM, STOPS
from support.files import ARCS, LABELLED, NAMES, ROWS, costs_in, notes_of, read_content
from support.replies import GOOGLE, OSRM, PLACES, ROUTES, SECONDS, VALHALLA


@pytest.mark.parametrize(
    "content",
    [
        LABELLED,
        ARCS,
        {"labels": NAMES, "matrix": ROWS},
        {"result": {"names": NAMES, "costs": ROWS}, "depot": 0},
        dict(zip(NAMES, ROWS, strict=True)),
        FRAME.iloc[:, ::-1].to_json(orient="index"),
        FRAME.iloc[:, ::-1].to_json(orient="split"),
        FRAME.to_json(orient="records"),
        FRAME.to_json(orient="records", lines=True),
        FRAME.to_json(orient="table"),
        FRAME.reset_index(drop=True).to_json(orient="index"),
        *(
            ARC_FRAME.to_json(orient=form)
            for form in ("columns", "index", "records", "split", "table")
        ),
        ARC_FRAME.to_dict("list"),
        GRAPH,
        {"graph": GRAPH},
        {**GRAPH, "links": [{**EDGES[0], "source": "DEPOT"}, *EDGES[1:]]},
        {**GRAPH, "links": [{**edge, "condition": "good"} for edge in EDGES]},
        {"truck": {"names": NAMES, "durations": ROWS}, "code": 512},
        {"orders": [{**edge, "road": {"lanes": 2}} for edge in EDGES]},
        {
            "names": NAMES,
            "origins": NAMES,
            "destinations": NAMES[::-1],
            "costs": [row[::-1] for row in ROWS],
        },
        {"nodes": NAMES, "edges": ARCS},
        {
            "nodes": [{"name": name} for name in NAMES],
            "links": [
                {"source": NAMES.index(a), "target": NAMES.index(b), "value": c} for a, b, c in ARCS
            ],
        },
        {"labels": NAMES, "matrix": CELLS},
        {a: dict(zip(NAMES, row, strict=True)) for a, row in zip(NAMES, CELLS, strict=True)},
        [{"from": a, "to": b, "duration": {"value": c, "text": "soon"}} for a, b, c in ARCS],
        {"names": NAMES, "time_matrix": ROWS, "distance_matrix": ROWS[::-1]},
    ],
    ids=lambda value: str(value)[:30],
)
def test_forms_with_names(content):
    instance = read_content(content)
    assert (instance.labels, instance.costs.tolist()) == (NAMES, ROWS)


@pytest.mark.parametrize("reply", [OSRM, VALHALLA, GOOGLE, ROUTES])
def test_a_wrapper_may_name_the_places_of_a_reply(reply):
    instance = read_content({"names": NAMES[:3], "reply": reply})
    assert (instance.labels, instance.costs.tolist()) == (NAMES[:3], SECONDS)


def test_nested_lists_keep_integers_and_nulls():
    rows = [[0, 2**62 + 1, None], [None, 0, 1], [None, None, 0]]
    assert costs_in(rows) == rows


def test_an_object_of_objects_says_which_way_it_was_read():
    assert "transpose" in read_content(FRAME.to_json()).notes[0]
    instance = read_content(FRAME.to_json(), transpose=True)
    assert (instance.costs.tolist(), instance.notes) == (ROWS, [])


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("[" * 100_000, "nested too deeply"),
        ("[[0, 1], [2, ", "cut short"),
        ('{"表面": [0]}'.encode("cp932"), "the encoding option"),
        ("[[0, NaN], [2, 0]]", "costs[0][1]"),
        ("[[0, true], [2, 0]]", "costs[0][1]"),
        ('{"a": {"b": 1}, "a": {"b": 2}}', "'a' is in one JSON object more than once"),
        ({"a": {"b": 1}, "b": {"c": 2}}, "'c' must be among the outer keys"),
        ({"fuel": ROWS, "tolls": ROWS}, "the metric option"),
        ({**GRAPH, "links": [*EDGES, {**EDGES[0], "weight": 999}]}, "costs both"),
        ({**GRAPH, "links": [{"source": "Inn", "target": "Quay"}, *EDGES]}, "has no 'weight'"),
        ({**GRAPH, "nodes": GRAPH["nodes"] * 2}, "more than one node"),
        ([[{"road": "A1"}] * 2] * 2, "no number in them: 'road'"),
        (CELLS[:4], "must be square"),
        ({"type": "FeatureCollection", "features": [LINE]}, "no points: it has 'LineString'"),
        ({"shops": STOPS, "farms": STOPS}, "places under each of 'shops', 'farms'"),
        ({"truck": ROWS, "car": ROWS}, "any of 'truck', 'car'"),
        ({"labels": NAMES[:4], "matrix": ROWS}, "4 names for 5 rows"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_fault_is_named(content, words):
    with pytest.raises(ValueError, match=re.escape(words)):
        read_content(content)


def test_a_metric_that_the_reply_lacks_is_refused():
    with pytest.raises(ValueError, match="'distance', but the file has 'durations'"):
        read_content({"durations": ROWS}, metric="distance")


def node_link(graph):
    edges = [{"source": a, "target": b, **data} for a, b, data in graph.edges(data=True)]
    flags = {"directed": graph.is_directed(), "multigraph": graph.is_multigraph()}
    return {**flags, "nodes": [{"id": node} for node in graph], "edges": edges}


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("form", [node_link, nx.adjacency_data, nx.cytoscape_data])
@pytest.mark.parametrize("weight", ["weight", "length", "fuel"])
def test_graphs(kind, form, weight):
    graph = kind()
    graph.add_weighted_edges_from([("a", "b", 9), ("a", "b", 4), ("b", "c", 5)], weight, osmid=7)
    if graph.is_multigraph():
        graph.add_edge("a", "b", **{weight: 6})
    graph.add_node("island")
    instance = read_content(form(graph))
    back = [None, None] if graph.is_directed() else [4, 5]
    assert instance.labels == ["a", "b", "c", "island"]
    assert instance.costs[:3, :3].tolist() == [[0, 4, None], [back[0], 0, 5], [None, back[1], 0]]
    assert "no edge touches 'island'" in "\n".join(instance.notes)


def test_a_graph_without_weights_whose_nodes_are_tuples():
    instance = read_content(node_link(nx.grid_2d_graph(1, 2)))
    assert (instance.labels, instance.costs.tolist()) == (["(0, 0)", "(0, 1)"], [[0, 1], [1, 0]])
    assert instance.notes == ["the edges have no costs, so each costs 1"]


def test_a_graph_gives_the_chosen_attribute_and_its_positions():
    nodes = [{"id": 1, "x": 5, "y": 6}, {"id": 0, "x": 7, "y": 8}]
    edges = [{"source": 0, "target": 1, "length": 30, "travel_time": 2, "speed_kph": 50}]
    graph = {"directed": False, "nodes": nodes, "edges": edges}
    assert costs_in(graph) == [[0, 2], [2, 0]]
    assert costs_in(graph, metric="length") == [[0, 30], [30, 0]]
    assert read_content(graph).coords.tolist() == [[7, 8], [5, 6]]


@pytest.mark.parametrize(
    "cell",
    [
        None,
        {},
        {"duration": None},
        {"duration": 0, "status": "NO_ROUTE"},
        {"duration": 0, "reachable": False},
        {"error": {"code": 1}},
    ],
    ids=str,
)
def test_a_cell_that_says_no_route_is_no_arc(cell):
    found = {"duration": {"value": 5}, "distance": 50, "status": "OK"}
    assert costs_in([[None, cell], [found, None]]) == [[0, None], [5, 0]]
    assert costs_in([[None, cell], [found, None]], metric="distance")[1] == [50, 0]


@pytest.mark.parametrize("at", [0, 3])
def test_an_arc_whose_status_says_no_route_is_no_arc(at):
    arcs = [{**edge, "status": "OK"} for edge in EDGES]
    arcs[at] |= {"weight": 0, "status": "ZERO_RESULTS"}
    assert costs_in(arcs)[0][at + 1] is None


@pytest.mark.parametrize(
    "content",
    [
        STOPS,
        [{**stop, "code": "AMS", "status": "open"} for stop in STOPS],
        {"title": "Monday", "stops": STOPS},
        {"depot": STOPS[0], "customers": STOPS[1:]},
        {stop["name"]: {"lat": stop["lat"], "lng": stop["lon"]} for stop in STOPS},
        [
            {"name": stop["name"], "location": {"lat": stop["lat"], "lng": stop["lon"]}}
            for stop in STOPS
        ],
        [{"name": stop["name"], "coordinates": [stop["lat"], stop["lon"]]} for stop in STOPS],
        *(pd.DataFrame(STOPS).to_json(orient=form) for form in ("columns", "split", "table")),
        pd.DataFrame(STOPS).to_dict("list"),
        {**pd.DataFrame(STOPS).to_dict("list"), "title": "Monday"},
        FEATURES,
        {"type": "FeatureCollection", "features": [*FEATURES, LINE]},
    ],
    ids=lambda value: str(value)[:30],
)
def test_places(content):
    instance = read_content(content)
    assert (instance.labels, instance.coords.tolist()) == (NAMES[:3], PLACES)
    assert instance.costs[0, 1] == pytest.approx(13.01, abs=0.01)


@pytest.mark.parametrize(
    "content",
    [
        [{"x": 0, "y": 0}, {"x": 3, "y": 4}, {"x": 6, "y": 8}],
        {"x": [0, 3, 6], "y": [0, 4, 8]},
        {"a": [0, 0], "b": [3, 4], "c": [6, 8]},
        {"points": [[1, 1], [4, 5], [7, 9]]},
        {
            "type": "MultiPoint",
            "coordinates": [[0, 0], [3, 4], [6, 8]],
            "crs": {"properties": {"name": "EPSG:27700"}},
        },
    ],
    ids=lambda value: str(value)[:30],
)
def test_places_in_a_plane(content):
    assert costs_in(content)[0] == [0, 5, 10]


def test_stops_named_like_axes_or_constraints_are_stops():
    rows = {"x": {"y": 1, "demand": 2}, "y": {"x": 1, "demand": 3}, "demand": {"x": 2, "y": 3}}
    instance = read_content(rows)
    assert (instance.costs.tolist(), instance.notes) == ([[0, 1, 2], [1, 0, 3], [2, 3, 0]], [])


def test_constraints_are_named():
    assert costs_in(PROBLEM) == ROWS
    notes = notes_of({"data": PROBLEM})
    for key in ("time_windows", "demands", "pickups_deliveries", "num_vehicles"):
        assert repr(key) in notes
    assert "'demand'" in notes_of({"matrix": ROWS, "customers": [{"x": 1, "y": 2, "demand": 3}]})
    assert "skipped the key 'crates'" in notes_of({"matrix": ROWS, "crates": [1, 2, 3, 4, 5]})


def test_settings_that_are_not_applied_are_named():
    notes = notes_of({"matrix": ROWS, "maximize": True, "round_trip": False})
    assert ("'maximize'" in notes, "'round_trip'" in notes) == (True, True)


def test_a_matrix_beside_a_graph_can_be_chosen():
    content = {**GRAPH, "links": EDGES[:5], "matrix": ROWS}
    assert "can choose 'matrix'" in notes_of(content)
    assert costs_in({**content, "nodes": NAMES}, metric="matrix") == ROWS


def test_constraints_that_ask_nothing_get_no_note():
    assert notes_of({"matrix": ROWS, "num_vehicles": 1, "depot": 0, "demands": [0] * 5}) == ""
