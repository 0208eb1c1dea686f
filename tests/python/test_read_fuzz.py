"""Damaged files give a square matrix or a one-line ValueError. ATSP_FUZZ_ROUNDS runs more."""

import io
import json
import os
import random
import re
import zipfile

import pytest
from cases import A
from files import ARCS, LABELLED, NAMES, ROWS, TSPLIB, npy_of, read_content, text_of, workbook_of
from test_read_json import ARC_FRAME, FRAME, GOOGLE, OSRM, ROUTES, VALHALLA

ROUNDS = int(os.environ.get("ATSP_FUZZ_ROUNDS", "150"))
TEXTS = {
    "labelled": text_of(LABELLED),
    "bare": text_of([range(5), *ROWS]),
    "spaces": text_of(LABELLED, "  "),
    "triangle": "Title\n0\n5,5;0\n7;3;0\n2;0:08;4;0\n",
    "arcs": text_of([["from", "to", "km"], *ARCS]),
    "numbered arcs": text_of([NAMES.index(a), NAMES.index(b), c] for a, b, c in ARCS),
    "long lines": text_of([[1234.5 + row + column for column in range(32)] for row in range(32)]),
    "tsplib": TSPLIB,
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
SCRAPS = [
    *(bytes([byte]) for byte in b'\0\xff\n\r\t ,;|"-.:#[]{}0'),
    b"",
    b"9" * 30,
    b"1e999",
    b"nan",
    b"Total",
]
VALUES = [
    None,
    True,
    -1,
    0,
    1.5,
    10**9,
    10**400,
    float("nan"),
    float("inf"),
    "",
    "x",
    "Depot",
    [],
    [[]],
    {},
    [{}],
]


def mutated(data, dice):
    parts = re.split(rb"(\W)", data) if dice.random() < 0.7 else data.splitlines(keepends=True)
    for _ in range(dice.randint(1, 4)):
        at = dice.randrange(len(parts) + 1)
        end = at + dice.choice([0, 1, 1, 1, 2, 5, len(parts)])
        parts[at:end] = [dice.choice(SCRAPS if dice.random() < 0.6 else parts)]
    return b"".join(parts)


def mutated_document(value, dice):
    if not isinstance(value, (list, dict)) or not value or dice.random() < 0.1:
        return dice.choice(VALUES)
    value = value.copy()
    key = dice.choice(list(value) if isinstance(value, dict) else range(len(value)))
    if dice.random() < 0.15:
        del value[key]
    else:
        value[key] = mutated_document(value[key], dice)
    return value


def mutated_workbook(data, dice):
    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(saved, "w") as new:
        victim = dice.choice([dice.choice(old.namelist()), "xl/worksheets/sheet1.xml"])
        for name in old.namelist():
            part = old.read(name)
            if name == victim:
                number = dice.choice(list(re.finditer(rb"\d+", part)))
                part = part[: number.start()] + dice.choice(SCRAPS[-6:]) + part[number.end() :]
            new.writestr(name, mutated(part, dice) if dice.random() < 0.03 else part)
    return saved.getvalue()


def is_read_or_refused(content, dice):
    choices = [{"header": True}, {"header": False}, {"layout": "arcs"}, {"layout": "triangle"}]
    try:
        instance = read_content(content, **dice.choice([{}] * 6 + choices))
    except ValueError as error:
        # Ours name a place or a fault; Python's own would mean an unforeseen state.
        is_foreign = re.search(
            r"^(max|min|zip)\(|unpack|invalid literal|not in list|numpy", str(error)
        )
        return not is_foreign and "\n" not in str(error)
    size = len(instance.costs)
    return instance.costs.shape == (size, size) and len(set(instance.labels or range(size))) == size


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


def test_mutated_workbooks():
    data, dice = workbook_of(costs=LABELLED), random.Random(0)
    for _ in range(ROUNDS // 5):
        assert is_read_or_refused(mutated_workbook(data, dice), dice)
