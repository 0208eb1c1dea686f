"""Bad input gets an error that names the cause."""

import subprocess
import sys

import numpy as np
import pytest
from support.cases import A, changed

from atsp import InfeasibleError, NoTourFoundError, solve_atsp


@pytest.mark.parametrize(
    ("costs", "error", "words"),
    [
        (changed(np.nan), ValueError, "row 0, column 4"),
        (changed(-np.inf), ValueError, "row 0, column 4"),
        (changed("8", dtype=object), TypeError, "row 0, column 4"),
        (changed(10**30, dtype=object), ValueError, "row 0, column 4"),
        (np.broadcast_to(1, (60000, 60000)), ValueError, "limit of 25,000"),
        ([[]] * 60000, ValueError, "limit of 25,000"),
        (A[:3], ValueError, "square"),
        (A[0], ValueError, "square"),
        ([[0, 1], [2]], ValueError, "row 1"),
        ([1, 2], ValueError, "row 0"),
        (A.astype(complex), TypeError, "real"),
        (A.astype(str), TypeError, "real"),
        (None, TypeError, "NoneType"),
    ],
)
def test_bad_costs(costs, error, words):
    with pytest.raises(error, match=words):
        solve_atsp(costs)


@pytest.mark.parametrize(
    ("name", "value", "error"),
    [
        ("start", 5, ValueError),
        ("start", -1, ValueError),
        ("end", 1.5, TypeError),
        ("path", "no", TypeError),
        ("time_limit", -1, ValueError),
        ("time_limit", np.nan, ValueError),
        ("time_limit", "5", TypeError),
        ("gap", -0.1, ValueError),
        ("gap", np.inf, ValueError),
        ("method", "magic", ValueError),
        ("seed", -1, ValueError),
        ("seed", 0.5, TypeError),
        ("progress", "yes", TypeError),
        ("initial_tour", 3, TypeError),
    ],
)
def test_bad_options(name, value, error):
    with pytest.raises(error, match=name):
        solve_atsp(A, **{name: value})


def test_a_path_cannot_end_at_its_start():
    with pytest.raises(ValueError, match="cannot end where it starts"):
        solve_atsp(A, start=1, end=1, path=True)


@pytest.mark.parametrize(
    ("cut", "cause"),
    [
        (np.s_[:, 3], "node 3 has no way in"),
        (np.s_[2, :], "node 2 has no way out"),
        (np.s_[:2, 2:], "no way from node 0 to node 2"),
        (np.s_[2:, :2], "no way from node 2 to node 0"),
    ],
)
def test_infeasibility_names_a_simple_cause(cut, cause):
    costs = A.astype(float)
    costs[cut] = np.inf
    with pytest.raises(InfeasibleError, match=cause):
        solve_atsp(costs)


def test_no_time_and_missing_arcs_may_leave_no_tour():
    random = np.random.default_rng(0)
    costs = np.where(random.random((300, 300)) < 0.01, 1.0, np.inf)
    order = random.permutation(300)
    costs[order, np.roll(order, -1)] = 2.0
    with pytest.raises(NoTourFoundError):
        solve_atsp(costs, time_limit=0)


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limit on address space")
def test_a_failed_allocation_is_a_memory_error():
    script = """
import resource, numpy, atsp
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 2**29, -1))
try:
    atsp.solve_atsp(numpy.broadcast_to(1, (20000, 20000)))
except MemoryError as error:
    print(error)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout == "could not allocate 1600000000 bytes\n"
