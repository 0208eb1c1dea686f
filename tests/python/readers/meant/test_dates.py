"""Dates as workbooks, databases and programs count them."""

import io
from datetime import datetime, timedelta

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900

from atsp import Instance, read_rules, solve_atsp

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
MINUTES = Instance([[0, 1, 2], [3, 0, 4], [5, 6, 0]], list("abc"))
DAY = datetime(2026, 5, 12)
epochs = pytest.mark.parametrize("epoch", [CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900])


def workbook(epoch, style, *rows):
    book = openpyxl.Workbook()
    book.epoch = epoch
    for row in (("stop", "earliest", "latest"), *rows):
        book.active.append(row)
    for row in book.active["B2:C9"]:
        for cell in row:
            cell.number_format = style
    book.save(saved := io.BytesIO())
    return io.BytesIO(saved.getvalue())


def sheet(text):
    return read_rules(io.StringIO("stop,earliest,latest\n" + text), "minutes")


@epochs
@pytest.mark.parametrize("style", ["h:mm", "[h]:mm"])
def test_a_time_past_midnight(epoch, style):
    book = workbook(epoch, style, ("a", 23 / 24, 28 / 24), ("b", 24.5 / 24, 25 / 24))
    assert read_rules(book, "minutes") == sheet("a,23:00,28:00\nb,24:30,25:00")


@epochs
@pytest.mark.parametrize("style", ["General", "yyyy-mm-dd h:mm"])
def test_days_count_from_the_workbooks_own_epoch(epoch, style):
    day = (DAY - epoch).days
    book = workbook(epoch, style, ("a", day + 1 / 3, day + 0.75), ("b", day + 0.375, day + 0.5))
    assert read_rules(book, "minutes").windows["b"] == (DAY.replace(hour=9), DAY.replace(hour=12))


@pytest.mark.parametrize("in_a_second", [1, 10**3, 10**6, 10**9])
def test_times_since_1970(in_a_second):
    zero = int((DAY - datetime(1970, 1, 1)).total_seconds())
    eight, nine, noon = ((zero + 3600 * hour) * in_a_second for hour in (8, 9, 12))
    windows = sheet(f"a,{eight},{noon}\nb,{nine},{noon}").windows
    assert windows["b"] == (DAY.replace(hour=9), DAY.replace(hour=12))


@pytest.mark.parametrize(
    "last", ["9999-12-31T23:59:59Z", "9999-12-31 23:59:59-11:00", "9999-12-31", "31/12/9999"]
)
def test_the_last_date_there_is_leaves_the_end_open(last):
    best = solve_atsp(MINUTES, rules=sheet(f"a,2025-03-14T08:00+01:00,\nb,,{last}"))
    assert best.cost == 10
    assert best.schedule[-1].arrive - best.schedule[0].leave == timedelta(minutes=5)
