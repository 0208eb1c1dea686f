"""Every kind of workbook, with what the libraries would pass over in silence."""

import io
import sys
from pathlib import Path

import openpyxl
import pytest
from support.files import ARCS, LABELLED, NAMES, ROWS, costs_in, read_content, workbook_of
from support.workbooks import ERROR, UNSAVED, ods_of, xls_of, xlsb_of

REPORTED = Path(__file__).parent / "reported/binary"


def xlsx_of(rows, merged=(), hidden=()):
    book = openpyxl.load_workbook(io.BytesIO(workbook_of(costs=rows, **dict(hidden))))
    for top, left, bottom, right in merged:
        book["costs"].merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    for name, _ in hidden:
        book[name].sheet_state = "hidden"
    book.save(saved := io.BytesIO())
    return saved.getvalue()


@pytest.fixture(params=["xlsx", "openpyxl", "ods", "xls", "xlsb"])
def saved(request, monkeypatch):
    write = {"ods": ods_of, "xls": xls_of, "xlsb": xlsb_of}.get(request.param, xlsx_of)
    absent = "python_calamine" if request.param == "openpyxl" else "openpyxl"

    def save(*arguments, **options):
        # Older versions of openpyxl import themselves as they write.
        monkeypatch.undo()
        content = write(*arguments, **options)
        monkeypatch.setitem(sys.modules, absent, None)
        return content

    return save


def with_cell(cell):
    rows = [list(row) for row in LABELLED]
    rows[2][4] = cell
    return rows


def test_whole_numbers_stay_integers(saved):
    instance = read_content(saved(LABELLED))
    assert (instance.labels, instance.costs.tolist()) == (NAMES, ROWS)
    assert (instance.costs.dtype.kind, instance.notes) == ("i", [])


def test_an_error_cell_is_no_blank(saved):
    with pytest.raises(ValueError, match="cell E3 is '#DIV/0!'"):
        read_content(saved(with_cell(ERROR)))


def test_a_formula_without_a_result_is_no_blank(saved):
    with pytest.raises(ValueError, match=r"cell E3 .* no saved result"):
        read_content(saved(with_cell(UNSAVED)))


def test_a_merged_cost_counts_for_each_cell(saved):
    instance = read_content(saved(with_cell(""), [(2, 3, 2, 4)]))
    assert instance.costs[1, 3] == instance.costs[1, 2] == ROWS[1][2]
    assert "merged cell D3" in instance.notes[0]


def test_merged_origins(saved):
    rows = [["from", "to", "km"], *([a * (at % 4 == 0), b, c] for at, (a, b, c) in enumerate(ARCS))]
    assert costs_in(saved(rows, [(top, 0, top + 3, 0) for top in range(1, 21, 4)])) == ROWS


def test_merged_titles_and_headers(saved):
    rows = [[2024], ["km", "", "To"], *(["", *row] for row in LABELLED)]
    rows[3][0] = "From"
    instance = read_content(saved(rows, [(0, 0, 0, 6), (1, 0, 2, 1), (1, 2, 1, 6), (3, 0, 7, 0)]))
    assert (instance.labels, instance.costs.tolist()) == (NAMES, ROWS)


def test_places_under_a_merged_header(saved):
    rows = [["Name", "Position"], ["", "x", "y"], ["Inn", 0, 0], ["Quay", 3, 4], ["Mill", 6, 8]]
    instance = read_content(saved(rows, [(0, 0, 1, 0), (0, 1, 0, 2)]))
    assert (instance.labels, instance.costs[0].tolist()) == (["Inn", "Quay", "Mill"], [0, 5, 10])


def test_durations_in_ods():
    assert costs_in(ods_of([[0, "PT01H23M45S"], ["PT25H00M00S", 0]])) == [[0, 5025], [90_000, 0]]


def test_a_hidden_sheet_is_read_only_by_name():
    workbook = xlsx_of(ROWS, hidden=[("old", [[0, 1], [2, 0]])])
    assert costs_in(workbook) == ROWS
    assert costs_in(workbook, sheet="old") == [[0, 1], [2, 0]]


@pytest.mark.parametrize("latitude", [52.5, ""])
def test_a_sheet_of_places_does_not_compete_with_a_matrix(latitude):
    stops = [["name", "lat", "lon", "demand"], ["Inn", 52, 13, 4], ["Quay", latitude, 14, 2]]
    instance = read_content(workbook_of(stops=stops, costs=LABELLED))
    assert instance.costs.tolist() == ROWS
    assert "demands are not applied" in "; ".join(instance.notes)


def test_a_far_cell_allocates_nothing(monkeypatch):
    book = openpyxl.load_workbook(io.BytesIO(workbook_of(costs=LABELLED)))
    book["costs"]["XFD100000"] = "draft"
    book.save(saved := io.BytesIO())
    assert costs_in(saved.getvalue()) == ROWS
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(ValueError, match="far outside"):
        read_content(saved.getvalue())


@pytest.mark.parametrize("name", ["table.ods", "table.xls", "strict.xlsx"])
def test_a_missing_library_gives_the_command(name, monkeypatch):
    monkeypatch.setitem(sys.modules, "python_calamine", None)
    with pytest.raises(ImportError, match="pip install python-calamine"):
        read_content((REPORTED / name).read_bytes())
