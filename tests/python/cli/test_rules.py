"""Rules, chosen stops and walks on the command line, and routes for maps."""

import csv
import io
import json
from pathlib import Path

import pytest
from support.files import NAMES, TSPLIB, text_of

from atsp import Rules, read, solve_atsp
from atsp._cli import command, main
from atsp._cli.saved_plans import SavedPlan
from atsp._cli.stops import Stops
from atsp._tables.reading import Reading
from atsp._writers.formats import WRITERS
from atsp._writers.geojson import cut_at_antimeridian
from atsp._writers.table import as_text

GROUPS = TSPLIB.replace("ATSP", "AGTSP") + "\nGTSP_SET_SECTION\n1 1 -1\n2 2 4 -1\n3 3 -1\n4 5 -1"
PLACES = 'name,lat,lon\nDepot,50,8\nMill Lane,50,9\n"Quay, North",51,9\nQuay,51,8\nFar,60,20\n'
STREET = {
    "directed": False,
    "graph": {"crs": "epsg:4326"},
    "nodes": [{"id": name, "x": 8 + at, "y": 50 + at % 2} for at, name in enumerate("abcd")],
    "edges": [{"source": a, "target": b, "weight": 2} for a, b in ("ab", "bc", "cd")],
}


@pytest.fixture(autouse=True)
def files(atsp):
    Path("groups.gtsp").write_text(GROUPS)
    Path("places.csv").write_text(PLACES)
    Path("street.json").write_text(json.dumps(STREET))


def result(atsp, *arguments):
    code, output, errors = atsp(*arguments, "--json")
    assert code == 0, errors
    return json.loads(output)


def test_before_changes_the_tour_and_not_the_format(atsp):
    ordered = result(atsp, "towns.csv", "--before", "Pärnu", "Inn", "--before", "inn", "Quay")
    assert (ordered["tour"], ordered["cost"], sum(ordered["legs"])) == ([0, 3, 4, 2, 1], 42, 42)
    assert list(ordered) == list(result(atsp, "towns.csv"))


def test_before_is_added_to_the_rules_of_the_file(atsp):
    best = result(atsp, "groups.gtsp", "--start", 0, "--before", 2, 4)
    assert best["tour"].index(2) < best["tour"].index(4)
    assert (best["version"], len(best["skipped"]), best["penalties"]) == (2, 1, [0])
    assert "\nSkipped: 3\nCost: 19\n" in atsp("groups.gtsp")[1]


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        (["--before", "Quai", "Inn"], 2, "--before: no stop is named 'Quai'; did you mean 'Quay'"),
        (["--before", "Quay", "Inn", "--before", "Inn", "Quay"], 1, "Quay"),
        (["--stops", "Depot,Quai"], 2, "--stops: no stop is named 'Quai'"),
        (["--stops", "Quay Road"], 2, "no stop is named 'Quay Road'"),
        (["--stops", "today.txt"], 2, "'today.txt', and there is no such file"),
        (["--stops", ""], 2, "--stops: the list is empty"),
        (["--revisit", "--maximize"], 2, "maximize"),
    ],
)
def test_errors(atsp, arguments, code, message):
    outcome = atsp("towns.csv", *arguments)
    assert outcome[:2] == (code, "")
    assert message in outcome[2]


@pytest.mark.parametrize(
    "words",
    [
        ["Mill Lane", "Quay, North", "Depot"],
        ['Mill Lane, "Quay, North",Depot'],
        ["Mill Lane;Quay, North;Depot;"],
        ["Mill Lane\nQuay, North\nDepot"],
        ["mill lane,Depot", "--stops", "Quay, North", "Depot"],
    ],
)
def test_stops_in_words(atsp, words):
    for arguments in (["places.csv", "--stops", *words], ["--stops", *words, "places.csv"]):
        first, *rest = result(atsp, *arguments)["labels"]
        assert (first, sorted(rest)) == ("Mill Lane", ["Depot", "Quay, North"])


@pytest.mark.parametrize(
    "text",
    [
        "Mill Lane\r\nQuay, North\r\n\r\nDepot\r\n",
        "Stop\nMill Lane\nQuay, North\nDepot",
        'parcels,name\n3,Mill Lane\n1,"Quay, North"\n2,Depot\n,\n',
        "Round of Monday;\nname;parcels\nMill Lane;3\nQuay, North;1\nDepot;2",
        '["Mill Lane", "Quay, North", "Depot"]',
    ],
)
def test_stops_in_a_file(text):
    Path("today.txt").write_bytes(text.encode("utf-16"))
    chosen = Stops(read("places.csv")).chosen(["today.txt"], Reading())
    assert chosen == ["Mill Lane", "Quay, North", "Depot"]


@pytest.mark.parametrize("words", [[0, 3, 4], ["0,3,4"], ["0 3 4"]])
def test_stops_by_index(atsp, words):
    Path("a.atsp").write_text(TSPLIB)
    assert result(atsp, "a.atsp", "--stops", *words)["cost"] == 30


def test_the_file_is_still_required(capsys):
    assert main(["--stops", "Depot,Quay"]) == 2
    assert "required: FILE" in capsys.readouterr().err


def test_a_list_of_stops_is_not_overwritten(atsp):
    Path("today.csv").write_text("Depot\nQuay\n")
    assert atsp("towns.csv", "--stops", "today.csv", "--output", "today.csv")[0] == 2
    assert Path("today.csv").read_text() == "Depot\nQuay\n"


def test_a_graph_that_is_too_large_says_what_to_do(atsp):
    Path("city.csv").write_text("from,to,cost\n" + text_of((n, n + 1, 1) for n in range(25_000)))
    code, _, errors = atsp("city.csv", "--stops", 0, 1, "--revisit")
    assert code == 2
    assert "in Python, solve_atsp takes a larger graph" in errors


def test_the_walk_in_each_format(atsp):
    arguments = ["street.json", "--stops", "a", "c", "--revisit"]
    assert "\nWalk: a > b > c > b > a\nCost: 8\n" in atsp(*arguments, "--output", "a.csv")[1]
    assert Path("a.csv").read_text("utf-8-sig").split() == [
        "order,stop,leg,total,kind",
        "1,a,,0,visit",
        ",b,,,pass",
        "2,c,4,4,visit",
        ",b,,,pass",
        "3,a,4,8,visit",
    ]
    best = result(atsp, *arguments, "--output", "a.geojson")
    assert (best["version"], best["walk"], best["legs"]) == (2, list("abcba"), [4, 4])
    assert "skipped" not in best
    route, *stops = json.loads(Path("a.geojson").read_text())["features"]
    assert route["geometry"]["coordinates"] == [[8, 50], [9, 51], [10, 50], [9, 51], [8, 50]]
    assert [stop["properties"]["name"] for stop in stops] == ["a", "c"]


def test_penalties_add_up_to_the_cost():
    towns = read("towns.csv")
    best = solve_atsp(towns, rules=Rules(optional={NAMES[4]: 5}))
    assert "\n\nSkipped    Penalty  Total\nInn              5     31\n" in as_text(towns, best)
    rows = list(csv.reader(io.StringIO(WRITERS[".csv"](towns, best).decode("utf-8-sig"))))
    assert rows[0] == ["order", "stop", "leg", "total", "kind", "penalty"]
    assert rows[-1] == ["", "Inn", "", "31", "skip", "5"]
    saved = json.loads(WRITERS[".json"](towns, best))
    assert (saved["skipped"], sum(saved["legs"] + saved["penalties"])) == (["Inn"], 31)


@pytest.mark.parametrize("suffix", WRITERS)
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("places.csv", {"rules": Rules(optional={"Far": 1})}),
        ("places.csv", {"stops": ["Quay, North"]}),
        ("street.json", {"stops": list("bad"), "revisit": True}),
        ("street.json", {"revisit": True, "path": True, "rules": Rules(one_of=[["a", "c"]])}),
    ],
)
def test_every_output_is_an_initial_tour(suffix, name, options):
    instance = read(name)
    best = solve_atsp(instance, **options)
    Path("saved").write_bytes(WRITERS[suffix](instance, best))
    tour = SavedPlan("saved").tour_for(instance, True)
    assert tour == best.labels
    assert solve_atsp(instance, initial_tour=tour, **options).cost == best.cost


def test_geojson_has_the_route_and_each_stop_once():
    places = read("places.csv")
    best = solve_atsp(places, rules=Rules(optional={"Far": 1}))
    collection = json.loads(WRITERS[".geojson"](places, best))
    assert (collection["type"], collection["atsp_version"]) == ("FeatureCollection", 1)
    route, *visits, far = collection["features"]
    points = [visit["geometry"]["coordinates"] for visit in visits]
    assert route["geometry"] == {"type": "LineString", "coordinates": [*points, [8, 50]]}
    assert [visit["properties"] for visit in visits] == [
        {"name": name, "order": order, "skipped": False}
        for order, name in enumerate(best.labels, 1)
    ]
    assert far["geometry"] == {"type": "Point", "coordinates": [20, 60]}
    assert far["properties"].items() >= {"skipped": True, "order": None, "penalty": 1}.items()


@pytest.mark.parametrize(
    ("line", "pieces"),
    [
        ([(170, 0), (-150, 8)], [[(170, 0), (180, 2)], [(-180, 2), (-150, 8)]]),
        ([(-150, 8), (170, 0)], [[(-150, 8), (-180, 2)], [(180, 2), (170, 0)]]),
        ([(170, 0), (-180, 1), (-170, 2)], [[(170, 0), (180, 1)], [(-180, 1), (-170, 2)]]),
        ([(180, 0), (-170, 1)], [[(-180, 0), (-170, 1)]]),
        ([(180, 0), (-180, 1)], [[(180, 0), (180, 1)]]),
        ([(-80, 0), (80, 1)], [[(-80, 0), (80, 1)]]),
    ],
)
def test_a_line_is_cut_at_the_antimeridian(line, pieces):
    assert cut_at_antimeridian(line) == pieces


def test_a_route_across_the_antimeridian_is_in_pieces(atsp):
    Path("isles.csv").write_text("name,lat,lon\nSuva,-18,178\nApia,-14,-172\n")
    assert atsp("isles.csv", "--output", "a.geojson")[0] == 0
    route = json.loads(Path("a.geojson").read_text())["features"][0]["geometry"]
    assert (route["type"], len(route["coordinates"])) == ("MultiLineString", 3)


@pytest.mark.parametrize("text", [TSPLIB, "name,x,y\na,0,0\nb,1,2\nc,3,1\n"])
def test_geojson_without_degrees_is_refused_before_the_solve(atsp, monkeypatch, text):
    monkeypatch.delattr(command, "solve_atsp")
    Path("input").write_text(text)
    Path("a.geojson").write_text("kept")
    code, _, errors = atsp("input", "--output", "a.geojson")
    assert (code, Path("a.geojson").read_text()) == (2, "kept")
    assert "GeoJSON needs latitudes and longitudes" in errors


def test_the_vehicle_has_flags(atsp):
    assert atsp("towns.csv", "--max-stops", 4)[0] == 0
    code, _, errors = atsp("towns.csv", "--max-stops", 3)
    assert (code, "4 stops must be visited, and max_stops is 3" in errors) == (1, True)
    assert atsp("towns.csv", "--max-stops", -1)[0] == 2
    assert [atsp("towns.csv", "--max-cost", cost)[0] for cost in (33, 32.9, "far")] == [0, 1, 2]
