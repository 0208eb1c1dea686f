"""Labels in options, results and errors."""

import subprocess
import sys

import numpy as np
import pytest
from support.cases import A, changed

from atsp import InfeasibleError, Instance, solve_atsp

NAMES = ["depot", "mill", "quay", "farm", "node 1"]


def test_options_take_labels():
    solution = solve_atsp(Instance(A, NAMES), start="depot", end="farm")
    assert (solution.labels[0], solution.labels[-1], solution.cost) == ("depot", "farm", 32)
    assert solve_atsp(Instance(A, NAMES), initial_tour=NAMES).cost == 33
    assert "labels=['depot', " in repr(solution)


def test_integer_labels_are_not_indices():
    assert solve_atsp(Instance(A, [4, 3, 2, 1, 0]), start=1).tour[0] == 3


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"start": "Depot "}, ValueError, r"start .* did you mean 'depot'\?"),
        ({"end": "quai"}, ValueError, r"end .* did you mean 'quay'\?"),
        ({"start": 0}, ValueError, "0 is not; the labels are 'depot', "),
        ({"start": ["mill"]}, TypeError, "start must be a label"),
        ({"initial_tour": [*NAMES, "mill"]}, ValueError, "visits node 'mill' twice"),
        ({"initial_tour": ["node 2"]}, ValueError, "'node 2' is not"),
    ],
)
def test_bad_labels(options, error, words):
    with pytest.raises(error, match=words):
        solve_atsp(Instance(A, NAMES), **options)


@pytest.mark.parametrize(
    ("costs", "error", "words"),
    [
        (Instance(changed(-np.inf), NAMES), ValueError, "from 'depot' to 'node 1' is -inf"),
        (Instance(np.ma.masked_where(np.tri(5), A), NAMES), InfeasibleError, "node 'node 1' has"),
        (Instance(A, NAMES[:4]), ValueError, "4 labels for 5 nodes"),
        (Instance(A, coords=np.zeros((4, 2))), ValueError, "coords must be 5 rows"),
        ("costs.csv", TypeError, r"read\(path\)"),
    ],
)
def test_bad_costs(costs, error, words):
    with pytest.raises(error, match=words):
        solve_atsp(costs)


def test_a_repeated_label_cannot_be_the_start():
    with pytest.raises(ValueError, match="several are called 'a'"):
        solve_atsp(Instance(A, list("abcda")), start="a")


def test_a_callbacks_own_error_is_not_rewritten():
    def fail(_):
        raise ValueError("initial_tour node 99")

    with pytest.raises(ValueError, match="node 99"):
        solve_atsp(Instance(A, NAMES), progress=fail)


def test_no_heavy_library_is_imported():
    script = """
import sys, atsp
atsp.solve_atsp({0: {1: 1}, 1: {0: 1}})
print({"pandas", "scipy", "networkx", "matplotlib", "openpyxl"} & set(sys.modules))
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout == "set()\n"
