"""VRPLIB with its variants, and the formats of Solomon and of Li and Lim."""

import pytest
from support.files import read_content, workbook_of

from atsp import Rules, Vehicle, solve_fleet
from readers.fleet.samples import DEMANDS, LI_LIM, PLACES, SOLOMON, cost_of, fleet_in, vrplib

LOADS = dict.fromkeys(range(1, 5), 2)
SERVICE = dict.fromkeys(range(1, 5), 3)
WINDOWS = "TIME_WINDOW_SECTION\n1 0 99\n2 1 50\n3 2 50\n4 3 50\n5 4 50\n"
BOTH = "PICKUP_AND_DELIVERY_SECTION\n1 0 0 99 0 0 0\n"
PAIRS = BOTH + "2 5 0 50 3 0 4\n3 6 0 50 3 0 5\n4 -5 0 50 3 2 0\n5 -6 0 50 3 3 0\n"
EXCHANGES = BOTH + "".join(f"{node} 0 0 0 0 1 2\n" for node in range(2, 6))
ANY = Vehicle(count=None)
VARIANTS = {
    "a count": ("TYPE: ACVRP\nVEHICLES: 2", "", [Vehicle(count=2)], None),
    "open routes": ("TYPE: OVRP", "", [Vehicle(count=None, path=True)], None),
    "a length": ("TYPE: DCVRP\nDISTANCE: 30", "", [Vehicle(count=None, max_cost=30)], None),
    "a length with service": (
        "TYPE: CVRP\nDISTANCE: 30\nSERVICE_TIME: 3",
        "",
        [Vehicle(count=None, max_duration=30)],
        Rules(service=SERVICE),
    ),
    "windows": (
        "TYPE: VRPTW",
        WINDOWS + "SERVICE_TIME_SECTION\n1 0\n2 3\n3 3\n4 3\n5 3\n",
        [ANY],
        Rules(windows={0: (0, 99)} | {n: (n, 50) for n in range(1, 5)}, service=SERVICE),
    ),
    "shipments": (
        "TYPE: PDPTW",
        PAIRS,
        [ANY],
        Rules(
            windows={0: (0, 99)} | dict.fromkeys(range(1, 5), (0, 50)),
            service=SERVICE,
            shipments=[(1, 3, 5), (2, 4, 6)],
        ),
    ),
    "exchanges": (
        "TYPE: VRPSPD",
        EXCHANGES,
        [ANY],
        Rules(deliveries=LOADS, pickups=dict.fromkeys(LOADS, 1)),
    ),
    "prizes": (
        "TYPE: PCVRP",
        "PRIZE_SECTION\n1 0\n2 7\n3 0\n4 0\n5 0\n",
        [ANY],
        Rules(optional={1: 7}),
    ),
    "depots": (
        "TYPE: MDVRP\nVEHICLES: 2",
        "DEPOT_SECTION\n1\n3\n-1\n",
        [Vehicle(count=2), Vehicle(start=2, count=0)],
        None,
    ),
    "unlike vehicles": (
        "TYPE: HFVRP\nVEHICLES: 2",
        "DEPOT_SECTION\n1\n3\nVEHICLES_DEPOT_SECTION\n1 3\n2 3\nCAPACITY_SECTION\n1 5\n2 9\n",
        [Vehicle(start=2, capacity=5), Vehicle(start=2, capacity=9), Vehicle(start=0, count=0)],
        None,
    ),
    "salesmen": ("TYPE: ATSP\nSALESMEN: 2", "", [Vehicle(count=2, min_stops=1)], None),
}


@pytest.mark.parametrize(("header", "sections", "fleet", "rules"), VARIANTS.values(), ids=VARIANTS)
def test_variants(header, sections, fleet, rules):
    found = fleet_in(vrplib(header, sections))
    assert (list(found.vehicles), found.rules, found._unapplied) == (fleet, rules, ())


def test_known_answers():
    assert cost_of(vrplib("TYPE: CVRP\nCAPACITY: 3")) == 88
    assert cost_of(vrplib("SALESMEN: 2", "")) == 37
    assert cost_of(vrplib("SALESMEN: 2\nMTSP_MIN_SIZE: 0", "DEPOT_SECTION\n1\n-1\n")) == 33
    assert cost_of(vrplib("SALESMEN: 2\nMTSP_OBJECTIVE: MINMAX", "")) < 33


def test_a_number_counts_the_files_vehicle():
    text = vrplib("NAME: a-n5-k2\nTYPE: CVRP\nCAPACITY: 4")
    assert "the 2 in the file's name is no limit" in fleet_in(text).notes[0]
    assert read_content(text, vehicles=2).vehicles == (Vehicle(capacity=4, count=2),)


def test_the_depot_may_be_any_node():
    demands = "DEMAND_SECTION\n1 2\n2 2\n3 2\n4 2\n5 0\nDEPOT_SECTION\n5\n"
    plan = solve_fleet(read_content(vrplib(sections=demands)))
    assert {route.tour[0] for route in plan.routes} == {4}


def test_backhauls_come_last():
    text = vrplib("TYPE: VRPB\nCAPACITY: 6\nVEHICLES: 1", DEMANDS + "BACKHAUL_SECTION\n3 -1\n")
    assert fleet_in(text).rules.pickups == {2: 2}
    assert solve_fleet(read_content(text)).routes[0].tour[-1] == 2


def test_allowed_clients_and_prices():
    sections = "VEHICLES_ALLOWED_CLIENTS_SECTION\n1 2 3 4\n2 4 5\n"
    sections += "VEHICLES_UNIT_DISTANCE_COST_SECTION\n1 1\n2 10\n"
    plan = solve_fleet(read_content(vrplib("TYPE: SDVRPTW\nVEHICLES: 2", sections)))
    assert {route.vehicle: set(route.tour) for route in plan.routes}[0] >= {1, 2}
    assert [route.cost % 10 for route in plan.routes if 4 in route.tour] == [0]


@pytest.mark.parametrize(("metric", "cost"), [("EUC_2D", 4), ("FLOOR_2D", 2), ("EXACT_2D", 3.2)])
def test_metrics(metric, cost):
    points = "NODE_COORD_SECTION\n0 0 0\n1 0 1.6\nDEPOT_SECTION\n0\n"
    text = f"TYPE: CVRP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: {metric}\n{points}"
    assert cost_of(text) == pytest.approx(cost)


@pytest.mark.parametrize(
    ("header", "sections", "name"),
    [
        ("TYPE: CVRP", "VEHICLES_RELOAD_DEPOT_SECTION\n1 1\n", "VEHICLES_RELOAD_DEPOT_SECTION"),
        ("TYPE: CVRP", "RELEASE_TIME_SECTION\n1 0\n", "RELEASE_TIME_SECTION"),
        ("TYPE: CCVRP", "", "CCVRP"),
        ("SALESMEN: 2\nMTSP_OBJECTIVE: MINMAX_SIZE", "", "MTSP_OBJECTIVE"),
    ],
)
def test_what_is_not_applied_is_named(header, sections, name):
    assert name in "".join(fleet_in(vrplib(header, sections)).notes)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (vrplib(sections="DEMAND_SECTION\n1 0\n2 2\n"), "no row for 3; is it cut short"),
        (vrplib(sections=DEMANDS + "5 1\n"), "line 16: 5 is in DEMAND_SECTION twice"),
        (vrplib(sections="DEPOT_SECTION\n9\n"), "has 9, which is not from 1 to 5"),
        (vrplib("TYPE: CVRP\nCAPACITY: much"), "line 2: CAPACITY has 'much'"),
        (vrplib("TYPE: PDPTW", PAIRS.replace("3 2 0", "3 3 0")), "node 2 must name"),
        (LI_LIM.rsplit("\n", 2)[0], "line 5: stop 3 must be one end"),
        (LI_LIM + "5\t1\t1", "line 7 has 3 values"),
    ],
)
def test_faults_are_named(text, message):
    with pytest.raises(ValueError, match=message):
        solve_fleet(read_content(text))


@pytest.mark.parametrize("text", [SOLOMON, LI_LIM], ids=["Solomon", "Li and Lim"])
def test_formats_with_the_fleet_above(text):
    fleet = fleet_in(text)
    assert (fleet.vehicles, fleet._unapplied) == ((Vehicle(capacity=10, count=3),), ())
    assert len(solve_fleet(fleet).routes) == 2
    assert cost_of(text) == 40


def test_they_may_be_in_a_workbook():
    rows = [list(map(int, line.split())) for line in LI_LIM.splitlines()]
    assert cost_of(workbook_of(only=rows)) == 40


@pytest.mark.parametrize(
    "above", ["vehicles,3\ncapacity,10", "Number of vehicles: 3\nVehicle capacity: 10"]
)
def test_any_places_may_have_it_above(above):
    places = above + "\n" + PLACES.format("demand", 0, 6, 6)
    assert (fleet_in(places).vehicles, cost_of(places)) == ((Vehicle(capacity=10, count=3),), 30)
