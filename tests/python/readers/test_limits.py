"""A small file that unpacks to a huge one is refused by its start, in bounded memory."""

import gzip
import io
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from support.files import read_content, text_of
from support.workbooks import zip_of

from atsp import read, read_rules

BYTES = 100_000_000
BOMBS = {
    "one row": (b"", b"1,", b""),
    "one cell": (b"", b"1", b""),
    "colours": (b"", b"\x1b[m", b""),
    "one column": (b"", b"1\n", b""),
    "one arc": (b"from,to,km\n", b"a,b,1\n", b""),
    "empty lists": (b"[", b"[],", b"[]]"),
    "empty objects": (b'{"jobs": [', b"{},", b"{}]}"),
    "one list": (b"[[", b"1,", b"1]]"),
    "pasted code": (b"c = [", b"[1], ", b"[1]]"),
    "waypoints": (b"<gpx>", b"<wpt/>", b"</gpx>"),
}


def peak_of_refusal(reader, content):
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match="limit"):
            reader(io.BytesIO(content))
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(("first", "unit", "last"), BOMBS.values(), ids=BOMBS)
def test_a_packed_text(first, unit, last):
    content = gzip.compress(first + unit * (BYTES // len(unit)) + last, 6)
    assert peak_of_refusal(read, content) < 4 * BYTES


def test_a_packed_sheet_of_rules():
    content = zip_of({"rules.csv": b"stop,latest\n" + b"a,1\n" * (BYTES // 4)})
    assert peak_of_refusal(read_rules, content) < 4 * BYTES


def test_a_long_track_does_not_hide_the_waypoints():
    points = '<wpt lat="50" lon="1"/><wpt lat="51" lon="1"/>'
    track = f"<trk><desc>{'x' * 400}</desc></trk>" * 100_000
    assert len(read(io.BytesIO(f"<gpx>{points}{track}</gpx>".encode())).costs) == 2


def test_a_parquet_file_of_one_value():
    ones = np.ones(5_000_000, np.int8)
    content = pd.DataFrame({"from": ones, "to": ones, "km": ones}).to_parquet()
    assert peak_of_refusal(read, content) < BYTES


@pytest.mark.parametrize("has_header", [False, True])
def test_a_list_of_arcs_with_a_cell_in_a_far_column_is_refused_at_once(has_header):
    def table(width):
        header = [["from", "to", "cost", *[""] * (width - 4), "remark"]] * has_header
        return text_of([*header, ["a", "b", 1, *[""] * (width - 4), "x"], ["b", "a", 2]])

    assert read_content(table(70), layout="arcs").costs.tolist() == [[0, 1], [2, 0]]
    with pytest.raises(ValueError, match="16,000 columns, which is past the limit of 500"):
        read_content(table(16_000), layout="arcs")
