"""A whole problem goes to JSON and back."""

import io
import json
from dataclasses import fields
from datetime import date
from decimal import Decimal
from importlib.resources import files
from random import Random

import numpy as np
import pytest
from jsonschema import Draft202012Validator
from support.cases import ROOT, SOAK, A
from support.damage import mutated_document
from support.problems import random_problem

from atsp import InfeasibleError, Instance, Rules, Vehicle, evaluate, read, solve_atsp, solve_many
from atsp._cli import main
from atsp._readers.problem import document
from atsp._rules.rules import KEYWORDS

SCHEMA = json.loads(files("atsp").joinpath("problem.schema.json").read_text(encoding="utf-8"))
VALIDATOR = Draft202012Validator(SCHEMA)
BARE = {"format": "atsp-problem", "version": 1, "costs": A.tolist()}

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def answer(instance, **keywords):
    try:
        result = solve_atsp(instance, threads=1, **keywords).to_dict()
    except InfeasibleError as error:
        return error.stops, error.rules
    return result | {"stats": None}


def test_random_problems_come_back_whole_and_give_the_same_answer():
    used, solved = set(), 0
    for seed in range(300 * SOAK):
        instance, keywords = random_problem(Random(seed))
        written = instance.to_dict(**keywords)
        text = json.dumps(written, allow_nan=False)
        VALIDATOR.validate(json.loads(text))
        back = read([json.loads(text), text.encode(), io.StringIO(text)][seed % 3])
        assert back.labels == instance.labels
        assert back.rules == instance.rules, seed
        assert back.to_dict() == written == json.loads(text), seed
        first = answer(instance, **keywords)
        assert answer(back) == first, seed
        used |= {*written, *written["rules"], *written["vehicle"]}
        solved += isinstance(first, dict)
    of_one_vehicle = {field.name for field in fields(Vehicle)} - {"count", "costs", "times"}
    assert used >= {*KEYWORDS, *of_one_vehicle}
    assert solved > 150 * SOAK


def test_the_schema_and_the_reader_have_every_keyword_and_the_same_keys():
    Draft202012Validator.check_schema(SCHEMA)
    parts = SCHEMA["$defs"]
    assert list(SCHEMA["properties"]) == list(document.PROBLEM)
    assert {*parts["rules"]["properties"]} == {*document.rule_readers(())} == {*KEYWORDS}
    vehicle = {field.name for field in fields(Vehicle)}
    assert {*parts["vehicle"]["properties"]} == {*document.VEHICLE} == vehicle


def test_whatever_is_read_passes_the_schema_and_the_rest_is_refused():
    for seed in range(600 * SOAK):
        instance, keywords = random_problem(dice := Random(seed))
        damaged = mutated_document(instance.to_dict(**keywords), dice)
        if document.is_problem(damaged):
            try:
                read(damaged)
            except ValueError:
                continue
            VALIDATOR.validate(damaged)


@pytest.mark.parametrize(
    "name",
    [
        *("day-out.kml", "data-model-one-van.json", "outlets-depot-flag.csv", "summits.gpx"),
        *("vroom-ids.json", "vroom-no-end.json", "vroom-start.json", "vroom-extra-key.json"),
    ],
)
def test_what_a_file_says_comes_back(name):
    instance = read(ROOT / "tests/python/readers/meant/files" / name)
    expected = answer(instance)
    VALIDATOR.validate(written := instance.to_dict())
    assert answer(read(written)) == expected


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"lables": []}, "the problem has the unknown key 'lables'; did you mean 'labels'"),
        ({"rules": {"window": {}}}, "rules has the unknown key 'window'; did you mean 'windows'"),
        ({"vehicle": {"colour": 1}}, "vehicle has the unknown key 'colour'"),
        ({"rules": {"times": {"matrix": [], "x": 1}}}, r"rules\.times has the unknown key 'x'"),
        ({"version": 3}, "of version 3; upgrade atsp"),
        ({"version": None}, "version must be a whole number; got null"),
        ({"costs": None}, "has no costs"),
        ({"costs": [[0, "1"], [1, 0]]}, r"costs\[0\]\[1\] must be a number; got '1'"),
        ({"costs": [[0, True], [1, 0]]}, "must be a number; got True"),
        ({"costs": [[0, 1], [1]]}, r"costs\[1\] must be a list of 2 numbers"),
        ({"labels": ["a"]}, "labels has 1 entries, but there are 5 nodes"),
        ({"start": 7}, "start must be"),
        ({"path": "yes"}, "path must be true or false"),
        ({"rules": {"before": [[1, 2, 3]]}}, r"rules\.before\[0\] must be a list of 2"),
        ({"rules": {"optional": [[1, 5], [1, 6]]}}, r"rules\.optional has 1 twice"),
        ({"rules": {"windows": {"1": [5, 2]}}}, "the window of 1 ends before it begins"),
    ],
)
def test_a_fault_is_named(change, message):
    for form in (dict, lambda problem: json.dumps(problem).encode()):
        with pytest.raises(ValueError, match=message):
            read(form(BARE | change))


def test_nothing_is_guessed_at_and_no_option_applies():
    costs = [[0, -1, 5], [5, 0, -1], [-1, 5, 0]]
    assert solve_atsp(read(json.dumps(BARE | {"costs": costs}).encode())).cost == -3
    with pytest.raises(ValueError, match="the transpose option does not apply"):
        read(BARE, transpose=True)


def test_keys_of_digits_name_numbered_stops_and_other_dicts_are_read_as_json():
    assert read(BARE | {"rules": {"optional": {"3": 4}}}).rules == Rules(optional={3: 4})
    assert read({"a": {"b": 5}, "b": {"a": 7}}).labels == ["a", "b"]


@pytest.mark.parametrize(
    "costs",
    [
        np.array([[0, 2**64 - 1], [2**63 + 1, 0]], np.uint64),
        np.array([[0, 0.1 + 0.2], [5e-324, 0]]),
        np.array([[np.nan, 2.0], [3.0, np.inf]]),
        np.array([[0, 90], [30, 0]], "timedelta64[m]"),
        [[0, 1], [2, None]],
    ],
    ids=str,
)
def test_every_number_comes_back_exactly(costs):
    back = solve_atsp(read(json.dumps(Instance(costs).to_dict(), allow_nan=False).encode())).cost
    assert (back, type(back)) == (cost := solve_atsp(costs).cost, type(cost))


@pytest.mark.parametrize(
    ("instance", "message"),
    [
        (Instance(A[:2, :2], [date(2027, 1, 1), "b"]), "JSON cannot hold the name"),
        (Instance(np.array([[0, -np.inf], [1, 0]])), "row 0, column 1 is -inf"),
        (Instance(A, rules=Rules(service=Decimal("1234567.123456789012"))), "more digits"),
    ],
)
def test_what_json_cannot_hold_is_refused(instance, message):
    with pytest.raises((TypeError, ValueError), match=message):
        instance.to_dict()


def test_its_keywords_hold_for_every_function_and_for_the_command(tmp_path, capsys):
    problem = read(Instance(A).to_dict(maximize=True, path=True, stops=[3, 1, 2]))
    best = solve_atsp(A, maximize=True, path=True, stops=[3, 1, 2])
    assert [solve_atsp(problem), *solve_many([problem])] == [best] * 2
    assert evaluate(problem, best.tour).cost == best.cost
    (tmp_path / "problem.json").write_text(json.dumps(problem.to_dict()))
    assert main([str(tmp_path / "problem.json"), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["tour"] == best.tour
    with pytest.raises(ValueError, match="certificate cannot go with stops"):
        solve_atsp(problem, certificate=tmp_path / "proof")
