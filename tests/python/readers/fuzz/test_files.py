"""Damaged files give a square matrix or a one-line ValueError. ATSP_SOAK runs more."""

import gzip
import io
import json
import random
import re
import zipfile

import pytest
from support.cases import A
from support.damage import ROUNDS, SCRAPS, is_read_or_refused, mutated, mutated_document
from support.documents import ARC_FRAME, FRAME
from support.files import ARCS, LABELLED, NAMES, ROWS, TSPLIB, npy_of, text_of, workbook_of
from support.replies import GOOGLE, OSRM, ROUTES, VALHALLA
from support.snippets import NAMED, UNNAMED
from support.workbooks import ERROR, ods_of, xls_of, xlsb_of, zip_of

TEXTS = {
    "labelled": text_of(LABELLED),
    "bare": text_of([range(5), *ROWS]),
    "spaces": text_of(LABELLED, "  "),
    "triangle": "Title\n0\n5,5;0\n7;3;0\n2;0:08;4;0\n",
    "arcs": text_of([["from", "to", "km"], *ARCS]),
    "numbered arcs": text_of([NAMES.index(a), NAMES.index(b), c] for a, b, c in ARCS),
    "long lines": text_of([[1234.5 + row + column for column in range(32)] for row in range(32)]),
    "tsplib": TSPLIB,
    "places": "name,lat,lon,demand\nInn,52.5,13.4,1\nQuay,52°30'N,13 24 E,2\nMill,-3,170,3\n",
    "points": "id;WKT\n1;POINT (13.4 52.5)\n2;POINT (13.5 52.1)\n3;POINT (13 52)\n",
    "plane": "CUST NO. XCOORD. YCOORD.\n1 10 20\n2 35.5 5\n3 40 44\n4 7 31\n",
    "bare points": "4\n1 10 20\n2 35.5 5\n3 40 44\n4 7 31\n",
}
DOCUMENTS = {
    "lists": LABELLED,
    "wrapped": {"labels": NAMES, "matrix": ROWS},
    **{form: json.loads(FRAME.to_json(orient=form)) for form in ("index", "split", "records")},
    "columns": json.loads(ARC_FRAME.to_json()),
    "osrm": OSRM,
    "valhalla": VALHALLA,
    "google": GOOGLE,
    "routes": ROUTES,
}


def with_bytes_changed(data, dice):
    changed = bytearray(data)
    for _ in range(dice.randint(1, 3)):
        at = dice.randrange(len(data.rstrip(b"\0")))
        changed[at] = dice.choice([0, 1, 127, 255, dice.randrange(256)])
    return bytes(changed)


def mutated_workbook(data, dice):
    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(saved, "w") as new:
        sheet = next(name for name in old.namelist() if re.search("sheet1|content.xml", name))
        victim = dice.choice([dice.choice(old.namelist()), sheet])
        for name in old.namelist():
            part = old.read(name)
            if name == victim and name.endswith(".bin"):
                part = with_bytes_changed(part, dice)
            elif name == victim and (numbers := list(re.finditer(rb"\d+", part))):
                number = dice.choice(numbers)
                part = part[: number.start()] + dice.choice(SCRAPS[-6:]) + part[number.end() :]
            new.writestr(name, mutated(part, dice) if dice.random() < 0.03 else part)
    return saved.getvalue()


@pytest.mark.parametrize("kind", [*TEXTS, "npy", "json"])
def test_mutated_bytes(kind):
    data = {"npy": npy_of(A), "json": json.dumps(OSRM).encode()}.get(kind) or TEXTS[kind].encode()
    dice = random.Random(kind)
    for _ in range(ROUNDS):
        content = mutated(data, dice)
        assert is_read_or_refused(content, dice), content


@pytest.mark.parametrize("kind", DOCUMENTS)
def test_mutated_json(kind):
    dice = random.Random(kind)
    for _ in range(ROUNDS):
        document = DOCUMENTS[kind]
        for _ in range(dice.randint(1, 3)):
            document = mutated_document(document, dice)
        assert is_read_or_refused(json.dumps(document), dice), document


@pytest.mark.parametrize("kind", [*UNNAMED, *(f"named {kind}" for kind in NAMED)])
def test_mutated_code(kind):
    data = (UNNAMED.get(kind) or NAMED[kind.removeprefix("named ")]).encode()
    dice = random.Random(kind)
    for _ in range(ROUNDS // 5):
        content = mutated(data, dice)
        assert is_read_or_refused(content, dice), content


@pytest.mark.parametrize("kind", ["xls", "parquet", "arrow", "gzip", "zip"])
def test_mutated_binary_files(kind):
    FRAME.to_feather(arrow := io.BytesIO())
    data = {
        "xls": xls_of([*LABELLED, ["Total", ERROR]], [(1, 2, 1, 3)]),
        "parquet": FRAME.to_parquet(),
        "arrow": arrow.getvalue(),
        "gzip": gzip.compress(TEXTS["labelled"].encode(), mtime=0),
        "zip": zip_of({"costs": TEXTS["labelled"]}),
    }[kind]
    dice = random.Random(kind)
    for _ in range(ROUNDS):
        assert is_read_or_refused(with_bytes_changed(data, dice), dice)


@pytest.mark.parametrize("kind", ["xlsx", "ods", "xlsb"])
def test_mutated_workbooks(kind):
    save = {"ods": ods_of, "xlsb": xlsb_of}.get(kind)
    data = save(LABELLED, [(1, 2, 1, 3)]) if save else workbook_of(costs=LABELLED)
    dice = random.Random(kind)
    for _ in range(ROUNDS // 5):
        assert is_read_or_refused(mutated_workbook(data, dice), dice)
