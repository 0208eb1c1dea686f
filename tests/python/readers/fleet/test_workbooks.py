"""One workbook with sheets of costs, stops and vehicles."""

import pytest
from support.files import ARCS, LABELLED, NAMES, read_content, workbook_of

from atsp import solve_atsp, solve_fleet
from readers.fleet.samples import STOPS, VEHICLES, cost_of, fleet_in

TENFOLD = [LABELLED[0], *([name, *(10 * cost for cost in row)] for name, *row in LABELLED[1:])]
POINTS = [["id", "x", "y"], ["Depot", 0, 0], ["Mill", 3, 4], ["Quay", -3, -4]]
BOOKS = {
    "by name": {"Vehicles": VEHICLES, "Stops": STOPS, "Costs": LABELLED},
    "by header": {"Sheet1": LABELLED, "Sheet2": STOPS, "Sheet3": VEHICLES},
    "arcs": {"fleet": VEHICLES, "orders": STOPS, "legs": [["from", "to", "minutes"], *ARCS]},
    "a matrix for trucks": {"truck": LABELLED, "orders": STOPS, "vans": VEHICLES},
    "titles": {"c": LABELLED, "s": [["Monday"], [], *STOPS], "v": [["Our vans"], [], *VEHICLES]},
}


@pytest.mark.parametrize("sheets", BOOKS.values(), ids=BOOKS)
def test_the_sheets_are_told_apart(sheets):
    book = workbook_of(**sheets)
    assert (cost_of(book), fleet_in(book)._unapplied) == (42, ())
    assert solve_atsp(read_content(book)).cost == 33


def test_places_serve_as_costs():
    orders = [["location", "demand"], ["Mill", 3], ["Quay", 3]]
    plan = solve_fleet(read_content(workbook_of(places=POINTS, orders=orders, vehicles=VEHICLES)))
    assert (plan.cost, len(plan.routes)) == (20, 2)


def test_a_number_of_vehicles_goes_with_the_sheet_of_stops():
    instance = read_content(workbook_of(costs=LABELLED, stops=STOPS), vehicles=2)
    assert instance.rules.deliveries == dict.fromkeys(NAMES[1:], 2)


def test_metric_chooses_among_sheets_and_the_times_stay():
    vans = [["vehicle", "capacity", "max duration"], ["Red", 4, 40], ["Blue", 4, 40]]
    book = workbook_of(km=TENFOLD, minutes=LABELLED, stops=STOPS, vehicles=vans)
    assert (cost_of(book), cost_of(book, metric="km")) == (42, 420)


def test_other_sheets_are_named():
    book = workbook_of(costs=LABELLED, vehicles=VEHICLES, notes=[["Ring twice"]])
    assert "skipped the sheet 'notes'" in fleet_in(book).notes


def test_a_fault_names_its_sheet_and_spares_the_one_tour():
    instance = read_content(workbook_of(costs=LABELLED, vehicles=[*VEHICLES, ["Green", "big"]]))
    assert solve_atsp(instance).cost == 33
    with pytest.raises(ValueError, match="sheet 'vehicles': cell B4"):
        solve_fleet(instance)


def test_two_sheets_cannot_give_one_rule():
    with pytest.raises(ValueError, match="sheet 'b': another sheet gives 'deliveries'"):
        fleet_in(workbook_of(costs=LABELLED, a=STOPS, b=STOPS, vehicles=VEHICLES))
