"""The structures that go to the native module and come back."""

import dataclasses
import inspect
import pickle

import numpy as np
import pytest

from atsp import Instance, Progress, Rules, Solver, Status, _worker, solve_atsp, solve_fleet
from atsp._native import parse_numbers, parse_tsplib, solve
from atsp._request.prepare import prepare
from atsp._request.problem import problem_of
from atsp._solving import keywords

OPTIONS = {*inspect.signature(prepare).parameters} - {"costs", "report"}
COSTS = np.array([[0, 1, 9, 50], [9, 0, 1, 50], [1, 9, 0, 50], [50, 50, 50, 0]])
RULES = Rules(optional={3: 2}, windows={0: ("9:00", None), 2: (None, "9:30")}, unit="minutes")
TSPLIB = "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n"


def test_the_native_module_fills_in_every_field():
    seen = []
    outcome = solve(problem_of(prepare(COSTS)), seen.append, None)
    stats = outcome.answer.stats.converted()
    records = [outcome, outcome.answer, stats, *stats.history, *seen]
    for record in [*records, parse_tsplib(TSPLIB), parse_numbers("1 2", None, ".", 2)]:
        assert all(hasattr(record, field.name) for field in dataclasses.fields(record))
    assert seen[-1] == Progress(102, 102, 0.0, stats.nodes, seen[-1].seconds)
    assert outcome.answer.status is Status.OPTIMAL


def test_a_task_and_its_answers_go_through_pickles():
    sealed = _worker.Sealed([problem_of(prepare(COSTS, rules=RULES))])
    opened = pickle.loads(pickle.dumps(sealed))
    answers = _worker.solve_batch(_worker.Ticket.issue("token", 60, ""), opened)
    (answer,) = pickle.loads(pickle.dumps(answers))
    assert (answer.tour, answer.skipped, answer.cost) == ((0, 1, 2), (3,), 5)
    assert answer.stats.history[-1].cost == 5


def test_a_worker_checks_its_version_before_it_opens_a_task():
    ticket = _worker.Ticket.issue("token", 60, "")._replace(version="0.0.0")
    with pytest.raises(RuntimeError, match="install the same version everywhere"):
        _worker.solve_batch(ticket, b"no pickle that this version could open")


def test_two_names_of_one_stop_cannot_each_have_a_penalty():
    instance = Instance(COSTS, list("abcd"), _aliases={"last": 3})
    with pytest.raises(ValueError, match="two penalties"):
        solve_atsp(instance, rules=Rules(optional={"d": 2, "last": 3}))


def test_each_option_reaches_the_parameter_of_its_name(monkeypatch):
    bound = {}

    def spy(*arguments):
        bound.update(inspect.signature(prepare).bind(*arguments).arguments)
        return prepare(COSTS)

    monkeypatch.setattr("atsp._solving.solve.prepare", spy)
    solve_atsp(COSTS, **{name: name for name in OPTIONS})
    assert {name: bound[name] for name in OPTIONS} == {name: name for name in OPTIONS}


def test_the_typed_keywords_are_those_of_the_signatures():
    def names(function):
        return {*inspect.signature(function).parameters} - {"costs"}

    assert keywords.SolveKeywords.__optional_keys__ == names(solve_atsp)
    assert keywords.UpdateKeywords.__optional_keys__ == names(Solver)
    assert keywords.FleetKeywords.__optional_keys__ == names(solve_fleet) - {"vehicles"}
    assert keywords.BatchKeywords.__optional_keys__ == OPTIONS - {"threads"}
