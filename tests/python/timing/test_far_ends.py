"""The first and the last date there is, as the ends of windows."""

import json
from datetime import date, datetime, timedelta, timezone
from zoneinfo import ZoneInfo

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

from atsp import Instance, Rules, solve_atsp
from atsp._writers.formats import as_json
from atsp._writers.table import as_text

TOWN = Instance(np.array([[0, 1, 2], [3, 0, 4], [5, 6, 0]]), ["a", "b", "c"])
EAST, WEST = (timezone(timedelta(hours=hours)) for hours in (14, -12))
ZONED, NAIVE = "2025-03-14T08:00+01:00", "2025-03-14T08:00"


def shown(windows):
    best = solve_atsp(TOWN, rules=Rules(windows=windows, unit="minutes"))
    assert best.cost == 10
    assert "Cost: 10" in as_text(TOWN, best)
    return best, json.loads(as_json(TOWN, best))["schedule"]


@pytest.mark.parametrize(
    ("leaves", "window"),
    [
        (ZONED, (None, "9999-12-31T23:59:59Z")),
        (ZONED, ("0001-01-01T00:00+14:00", "9999-12-31T23:59:59-12:00")),
        (ZONED, (datetime.min.replace(tzinfo=EAST), datetime.max.replace(tzinfo=WEST))),
        (ZONED, (None, datetime.max.replace(tzinfo=ZoneInfo("America/Lima")))),
        (ZONED, (pd.Timestamp.min.tz_localize("UTC"), pd.Timestamp.max.tz_localize("UTC"))),
        (ZONED, (date.min, date.max)),
        (NAIVE, ("0001-01-01", "9999-12-31")),
        (NAIVE, (None, "9999-12-31T23:59:59.999999")),
        (NAIVE, (pd.Timestamp.min, pd.Timestamp.max)),
        (NAIVE, (np.datetime64("0001-01-01"), np.datetime64("20000-01-01T00:00"))),
        (timedelta(0), (timedelta.min, timedelta.max)),
        (timedelta(0), (pd.Timedelta.min, pd.Timedelta.max)),
    ],
)
def test_they_are_open_ends(leaves, window):
    best, schedule = shown({"a": (leaves, None), "b": window})
    assert schedule == shown({"a": (leaves, None)})[1]
    assert best._timetable.windows[1] == (-np.inf, np.inf)
    assert len(best.schedule) == 3


@pytest.mark.parametrize("leaves", ["0001-01-01T00:30+01:00", "9999-12-31T23:30-01:00"])
def test_a_tour_may_leave_on_them(leaves):
    best, _ = shown({"a": (leaves, None)})
    assert best.schedule[1].arrive == leaves.replace(":30", ":31")


def test_a_schedule_ends_with_the_calendar():
    best, _ = shown({"a": ("9999-12-31T23:58", None)})
    assert best.schedule[2].arrive == "9999-12-31T23:59"


@pytest.mark.parametrize("leaves", ["8:00", ZONED, timedelta(0), datetime(2025, 3, 14)])
def test_a_tour_over_stand_ins_has_a_schedule(leaves):
    rules = Rules(windows={0: (leaves, None)}, unit="hours")
    assert solve_atsp([[0, 1e308], [1e308, 0]], rules=rules).schedule[1].arrive != leaves


def test_they_are_plotted():
    plt.switch_backend("agg")
    for windows in [
        {"a": (ZONED, None), "b": (None, "9999-12-31T23:59:59Z")},
        {"a": ("0001-01-01T00:00+01:00", "0001-01-01T00:30+01:00")},
    ]:
        figure = shown(windows)[0].plot()
        assert "Timetable" in [axes.get_title("left") for axes in figure.axes]
        plt.close(figure)
