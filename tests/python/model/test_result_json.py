"""Results and errors, for programs."""

import json
import pickle
from datetime import date
from random import Random

import numpy as np
import pytest
from support.cases import ROOT, A
from support.problems import random_problem

from atsp import (
    InfeasibleError,
    Instance,
    Rules,
    Vehicle,
    evaluate,
    read,
    solve_atsp,
    solve_many,
    verify,
)
from atsp._cli import main


def printed(capsys, *arguments):
    main([*map(str, arguments), "--json"])
    return json.loads(capsys.readouterr().out or "null")


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_result_is_what_the_command_prints_also_after_a_pickle(tmp_path, capsys):
    compared, path = 0, tmp_path / "problem.json"
    for seed in range(60):
        instance, keywords = random_problem(Random(seed))
        path.write_text(json.dumps(instance.to_dict(**keywords)))
        if (shown := printed(capsys, path)) is not None:
            best = solve_atsp(read(path))
            own = best.to_dict()
            assert own == json.loads(json.dumps(own, allow_nan=False))
            assert own == pickle.loads(pickle.dumps(best)).to_dict()
            # The command makes notes of warnings.
            assert own | {"stats": 0, "notes": 0} == shown | {"stats": 0, "notes": 0}
            compared += 1
    assert compared > 30


@pytest.mark.parametrize("name", ["vroom-ids.json", "outlets-depot-flag.csv"])
def test_it_has_the_notes_the_ids_and_the_columns_of_its_file(name, capsys):
    path = ROOT / "tests/python/readers/meant/files" / name
    assert solve_atsp(read(path)).to_dict() | {"stats": 0} == printed(capsys, path) | {"stats": 0}


def test_its_legs_are_those_that_were_solved():
    costs = A.copy()
    best = solve_atsp(costs)
    costs[:] = 0
    assert best.to_dict()["legs"] == [8, 1, 9, 9, 6]


def test_any_label_becomes_a_value_of_json():
    labels = [np.int64(4), (1, "a"), date(2027, 1, 2), np.str_("inn"), np.nan]
    found = solve_atsp(Instance(A, labels)).to_dict()["labels"]
    assert json.dumps(found) == '[4, null, "2027-01-02", "inn", [1, "a"]]'


def test_an_evaluation_and_a_verdict(tmp_path, capsys):
    np.save(tmp_path / "costs.npy", A)
    (tmp_path / "plan.txt").write_text("0\n1\n2\n3\n")
    shown = printed(capsys, "evaluate", tmp_path / "costs.npy", tmp_path / "plan.txt")
    assert evaluate(A, [0, 1, 2, 3]).to_dict() == shown
    solve_atsp(A, certificate=tmp_path / "proof")
    verdict = json.loads(json.dumps(verify(A, tmp_path / "proof").to_dict()))
    assert (verdict["version"], verdict["cost"], verdict["is_optimal"]) == (1, 33, True)


@pytest.mark.parametrize(
    ("rules", "vehicle", "stops", "keywords"),
    [
        ({"before": ["bc", "cb"]}, {}, "bc", ["before"]),
        ({"then": ["bc", "bd"]}, {}, "bcd", ["then"]),
        ({"before": ["bc"], "then": ["cb"]}, {}, "bc", ["before", "then"]),
        ({"adjacent": ["bc", "bd", "be"]}, {}, "bcde", ["adjacent"]),
        ({"windows": {"b": (0, 1)}}, {}, "b", ["windows"]),
        ({"windows": {"a": (0, 20)}}, {}, "a", ["windows"]),
        ({"needs": {"c": "crane"}}, {"skills": ["lift"]}, "c", ["needs"]),
        ({"deliveries": {"b": 3, "c": 3}}, {"capacity": 4}, "", ["capacity", "deliveries"]),
        ({"shipments": ["bc", "cb"]}, {}, "bc", ["shipments"]),
        ({}, {"max_stops": 2}, "", ["max_stops"]),
        ({}, {"min_stops": 9}, "", ["min_stops"]),
        ({}, {"max_cost": 30}, "", ["max_cost"]),
        ({}, {"max_duration": 30}, "", ["max_duration"]),
        ({}, {"shift": (0, 30)}, "", ["shift"]),
    ],
)
def test_an_infeasible_problem_has_its_stops_and_its_rules(rules, vehicle, stops, keywords):
    pairs = {key: [*map(tuple, value)] for key, value in rules.items() if isinstance(value, list)}
    options = {"rules": Rules(**rules | pairs), "vehicle": Vehicle(**vehicle)}
    with pytest.raises(InfeasibleError) as caught:
        solve_atsp(Instance(A, list("abcde")), **options)
    (listed,) = solve_many([Instance(A, list("abcde"))], **options)
    for error in (caught.value, listed, pickle.loads(pickle.dumps(caught.value))):
        assert (sorted(error.stops), sorted(error.rules)) == (list(stops), keywords)


def test_a_stop_that_no_way_reaches_is_among_the_stops():
    with pytest.raises(InfeasibleError) as caught:
        solve_atsp({"a": {"b": 1}, "b": {"a": 1}, "c": {"a": 1}}, revisit=True)
    assert (caught.value.stops, caught.value.rules) == (["a", "c"], [])
