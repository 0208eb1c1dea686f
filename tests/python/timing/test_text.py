"""Clock times and durations, as people type them."""

from datetime import datetime, timedelta, timezone

import pytest

from atsp._model.time.text import parse_clock, parse_duration


@pytest.mark.parametrize(
    ("texts", "minutes"),
    [
        (["9:30", " 09:30 ", "9h30", "9 h 30", "9:30am", "9.30 a.m.", "09:30:00", "9.30 Uhr"], 570),
        (["9 AM", "9h", "9am", "9:00\u202fAM"], 540),
        (["12 AM", "0:00"], 0),
        (["12 PM", "noon"], 720),
        (["5:15 PM", "17:15"], 1035),
        (["09:30:15"], 570.25),
        (["24:00"], 1440),
        (["25:30"], 1530),
    ],
)
def test_a_time_of_day(texts, minutes):
    assert {parse_clock(text) for text in texts} == {timedelta(minutes=minutes)}


@pytest.mark.parametrize(
    "text",
    [
        *["2019-08-13T18:00", "2019-08-13 18:00:00.000", "2019/8/13 6 PM", "8/13/2019 18:00"],
        *["13/8/2019 18:00", "13.08.2019, 18:00", "8/13/2019 6:00:00 PM"],
    ],
)
def test_a_date_and_time(text):
    assert parse_clock(text) == datetime(2019, 8, 13, 18)


@pytest.mark.parametrize("end", ["18:00Z", "20:00+02:00", "12:30-0530", "19:00:00+01"])
def test_a_zone(end):
    assert parse_clock(f"2019-08-13T{end}") == datetime(2019, 8, 13, 18, tzinfo=timezone.utc)


def test_a_date_with_two_readings():
    with pytest.raises(ValueError, match="2019-03-04 or on 2019-04-03"):
        parse_clock("3/4/2019 9:00")
    assert parse_clock("3/4/2019 9:00", day_first=True).month == 4
    assert parse_clock("3/4/2019 9:00", day_first=False).month == 3
    assert parse_clock("3.4.2019 9:00").month == parse_clock("4/4/2019 9:00").month == 4


@pytest.mark.parametrize(
    "text",
    [
        *["", "9", "9.30", "9.30h", "9:", "9:75", "13 PM", "soon", "2019-08-13", "9:00-10:00"],
        *["2019-02-30 9:00", "9999-12-31 24:00"],
    ],
)
def test_what_is_no_clock_time(text):
    assert parse_clock(text) is None


@pytest.mark.parametrize(
    "text",
    [
        *["90 min", "90m", "1h30", "1 h 30 min", "1 hour, 30 minutes", "1.5 hours", "1,5 h"],
        *["1:30", "01:30:00", "5400s", "PT1H30M", "0 days 01:30:00"],
    ],
)
def test_a_duration(text):
    assert parse_duration(text) == timedelta(minutes=90)


@pytest.mark.parametrize(
    "text", ["", "10", "-5 min", "min", "PT", "3 km", "1,000 s", "9" * 30 + "h"]
)
def test_what_is_no_duration(text):
    assert parse_duration(text) is None
