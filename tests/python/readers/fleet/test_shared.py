"""The public files of fleets, and problems as people save them."""

import csv
import io
import json
import re
import shlex

import openpyxl
import pytest
from support.cases import SHARED, needs_shared
from support.files import workbook_of

from atsp import read
from atsp._cli import main

pytestmark = needs_shared
WILD, PUBLIC = SHARED / "files/wild/fleet", SHARED / "instances/fleet"
CASES = []
if WILD.is_dir():
    CASES = list(csv.DictReader(io.StringIO((WILD / "expected.tsv").read_text()), delimiter="\t"))


def separated(text, suffix):
    if suffix == ".json":
        return json.dumps(json.loads(text), indent="\t")
    if suffix == ".csv":
        return re.sub(r"(?<=\d)\.(?=\d)", ",", text.replace(",", ";"))
    return re.sub(
        r"(?m)(?<=\S)( {2,}|\t|(?<=\d) )[ \t]*(?=\S)", ";" if suffix == ".txt" else "\t", text
    )


def saved_again(path, change):
    if path.suffix == ".xlsx":
        sheets = {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(path)}
        above = {"title": [["Plan for Monday"], []], "empty rows": [[], []]}.get(change, [])
        spell = str.lower if change == "letter case" else str
        return workbook_of(
            **{
                spell(name): [
                    *above,
                    *([spell(c) if type(c) is str else c for c in r] for r in rows),
                ]
                for name, rows in sheets.items()
            }
        )
    text, is_json = path.read_text(), path.suffix == ".json"
    text = {
        "separators": separated(text, path.suffix),
        "letter case": text if is_json else text.swapcase(),
        "empty rows": text.replace("\n", "\r\n\r\n"),
        "title": ("// " if is_json else "") + "Plan for Monday\n\n" + text,
    }.get(change, text)
    return text.encode("utf-16" if change == "encoding" else "utf-8")


@pytest.mark.parametrize(
    "change", ["none", "separators", "letter case", "encoding", "empty rows", "title"]
)
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_a_problem_gives_its_cost_however_it_is_saved(case, change, tmp_path, capsys):
    words = [case["file"], *shlex.split(case["arguments"])]
    for at, path in enumerate(WILD / word for word in words):
        if path.is_file():
            (tmp_path / path.name).write_bytes(saved_again(path, change))
            words[at] = str(tmp_path / path.name)
    code = main(["solve", *words, "--json"])
    output, messages = capsys.readouterr()
    assert code == 0, messages
    result = json.loads(output)
    assert (result["status"], result["cost"]) == ("optimal", pytest.approx(float(case["cost"])))


@pytest.mark.parametrize("folder", ["acvrp", "cvrp", "lilim", "solomon"])
def test_every_public_file_is_read_whole(folder):
    for path in (PUBLIC / folder).iterdir():
        fleet = read(path)._for_fleet()
        ((vehicle,), rules) = fleet.vehicles, fleet.rules
        served = len(rules.deliveries) + 2 * len(rules.shipments)
        assert (vehicle.capacity > 0, fleet._unapplied) == (True, ()), path
        assert 0.9 * len(fleet.costs) < served < len(fleet.costs), path
