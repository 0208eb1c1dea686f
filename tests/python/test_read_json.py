"""JSON: plain, from pandas, and from routing services."""

import re

import pandas as pd
import pytest
from files import ARCS, LABELLED, NAMES, ROWS, costs_in, read_content

FRAME = pd.DataFrame(ROWS, NAMES, NAMES)
ARC_FRAME = pd.DataFrame(ARCS, columns=["source", "target", "weight"])
SECONDS = [[0, 60, None], [70, 0, 0], [90, 100, 0]]
METRES = [[0, 600, None], [700, 0, 0], [900, 1000, 0]]
PLACES = [[13.4, 52.5], [13.5, 52.6], [13.6, 52.4]]
PAIRS = [(i, j) for i in range(3) for j in range(3)]


def grid(element):
    return [[element(i, j) for j in range(3)] for i in range(3)]


def valhalla_element(i, j):
    return {"from_index": i, "to_index": j, "time": SECONDS[i][j], "distance": METRES[i][j]}


def google_element(i, j):
    if SECONDS[i][j] is None:
        return {"status": "ZERO_RESULTS"}
    return {
        "status": "OK",
        "duration": {"value": SECONDS[i][j]},
        "distance": {"value": METRES[i][j]},
    }


def routes_element(i, j):
    element = {"originIndex": i, "destinationIndex": j, "distanceMeters": METRES[i][j]}
    element = {key: value for key, value in element.items() if value}
    if SECONDS[i][j] is None:
        return {**element, "status": {}, "condition": "ROUTE_NOT_FOUND"}
    return {**element, "status": {}, "duration": f"{SECONDS[i][j]}s", "condition": "ROUTE_EXISTS"}


WAYPOINTS = [{"name": "High Street", "location": place} for place in PLACES]
POINTS = [{"lon": lon, "lat": lat} for lon, lat in PLACES]
OSRM = {
    "code": "Ok",
    "durations": SECONDS,
    "distances": METRES,
    "sources": WAYPOINTS,
    "destinations": WAYPOINTS,
}
VALHALLA = {"sources_to_targets": grid(valhalla_element), "sources": POINTS, "targets": POINTS}
GOOGLE = {
    "status": "OK",
    "origin_addresses": NAMES[:3],
    "destination_addresses": NAMES[:3],
    "rows": [{"elements": row} for row in grid(google_element)],
}
ROUTES = [routes_element(i, j) for i, j in reversed(PAIRS)]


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
    ],
    ids=lambda value: str(value)[:30],
)
def test_forms_with_names(content):
    instance = read_content(content)
    assert (instance.labels, instance.costs.tolist()) == (NAMES, ROWS)


def test_nested_lists_keep_integers_and_nulls():
    rows = [[0, 2**62 + 1, None], [None, 0, 1], [None, None, 0]]
    assert costs_in(rows) == rows


def test_an_object_of_objects_says_which_way_it_was_read():
    assert "transpose" in read_content(FRAME.to_json()).notes[0]
    instance = read_content(FRAME.to_json(), transpose=True)
    assert (instance.costs.tolist(), instance.notes) == (ROWS, [])


@pytest.mark.parametrize(
    "reply",
    [
        OSRM,
        VALHALLA,
        {"sources_to_targets": {"durations": SECONDS, "distances": METRES}},
        GOOGLE,
        ROUTES,
    ],
)
def test_routing_replies(reply):
    assert costs_in(reply) == SECONDS
    assert costs_in(reply, metric="distance") == METRES


def test_replies_give_their_places_and_addresses():
    for reply in (OSRM, VALHALLA):
        instance = read_content(reply)
        assert (instance.coords.tolist(), instance._is_geographic) == (PLACES, True)
    assert read_content(GOOGLE).labels == NAMES[:3]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ({"code": "NoTable", "message": "No route"}, "NoTable: No route"),
        ({"error": {"code": 6004, "message": "Too many"}}, "Too many"),
        ({"message": "Not Authorized"}, "Not Authorized"),
        ({"error_code": 171, "error": "No edges", "status": "Bad Request"}, "No edges"),
        ({"rows": [], "status": "REQUEST_DENIED", "error_message": "No key"}, "DENIED: No key"),
        ([{"error": {"code": 400, "message": "Bad mask"}}], "Bad mask"),
        (
            [{**ROUTES[1], "status": {"code": 8, "message": "Quota"}}, *ROUTES[2:]],
            "2 to 1: 'Quota'",
        ),
        ({**OSRM, "durations": SECONDS[:2]}, "must be square"),
        ({**OSRM, "destinations": WAYPOINTS[::-1]}, "origin 0 is"),
        ({**GOOGLE, "destination_addresses": NAMES[2:]}, "destination 0 is 'Quay'"),
        (ROUTES[:1] + ROUTES[2:], "nothing from 2 to 1"),
        ([*ROUTES, ROUTES[1]], "more than one element"),
        ([{"originIndex": 10**9, "duration": "1s"}], "past the limit"),
        ("[" * 100_000, "nested too deeply"),
        ("[[0, 1], [2, ", "cut short"),
        ("[[0, NaN], [2, 0]]", "costs[0][1]"),
        ("[[0, true], [2, 0]]", "costs[0][1]"),
        ('{"a": {"b": 1}, "a": {"b": 2}}', "'a' is in one JSON object more than once"),
        ({"a": {"b": 1}, "b": {"c": 2}}, "'c' must be among the outer keys"),
        ({"fuel": ROWS, "tolls": ROWS}, "the metric option"),
        ({"labels": NAMES[:4], "matrix": ROWS}, "4 names for 5 rows"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_fault_is_named(content, words):
    with pytest.raises(ValueError, match=re.escape(words)):
        read_content(content)


def test_a_metric_that_the_reply_lacks_is_refused():
    with pytest.raises(ValueError, match="'distance', but the file has 'durations'"):
        read_content({"durations": SECONDS}, metric="distance")
