"""Each solver behind one face: a case in, the seconds and a tour out.

A solver raises TimeoutError, or is killed, if it has no answer within the limit.
"""

import ctypes
import importlib.util
import os
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from matrices import Matrix
from timing import timed

from atsp import solve_atsp
from compare.cases import Case

Answer = tuple[float, Sequence[int]]

# Concorde's lengths are 32-bit integers, and it adds a few of them.
CONCORDE_LONGEST = 2**29
CDT_INFINITY = 999_999_999
CDT_SPARE_WORDS = 300_000_000


class Solver(NamedTuple):
    name: str
    run: Callable[[Case, float], Answer]
    is_installed: bool
    proves: bool = True


def tour_of(successor: dict[int, int]) -> list[int]:
    tour = [min(successor)]
    while len(tour) < len(successor):
        tour.append(successor[tour[-1]])
    return tour


def run_program(command: list[str], files: dict[str, str], answer: str) -> tuple[float, str]:
    with tempfile.TemporaryDirectory() as folder:
        for name, text in files.items():
            Path(folder, name).write_text(text)
        quiet = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
        seconds, _ = timed(lambda: subprocess.run(command, cwd=folder, **quiet))
        return seconds, Path(folder, answer).read_text()


def as_tsplib(kind: str, costs: Matrix) -> str:
    header = [f"NAME: case\nTYPE: {kind}\nDIMENSION: {len(costs)}", "EDGE_WEIGHT_TYPE: EXPLICIT"]
    header += ["EDGE_WEIGHT_FORMAT: FULL_MATRIX", "EDGE_WEIGHT_SECTION"]
    return "\n".join([*header, *(" ".join(map(str, row)) for row in costs.tolist()), "EOF\n"])


def as_its_users_have_it(case: Case) -> str:
    """Coordinates where there are any: they are quicker to read, and give a peer its k-d tree."""
    if not case.places:
        return as_tsplib("TSP" if case.is_symmetric else "ATSP", case.costs)
    header = (
        f"NAME: case\nTYPE: TSP\nDIMENSION: {len(case.places)}\nEDGE_WEIGHT_TYPE: {case.metric}"
    )
    lines = (f"{node} {place}" for node, place in enumerate(case.places, 1))
    return "\n".join([header, "NODE_COORD_SECTION", *lines, "EOF\n"])


def ours(case: Case, limit: float) -> Answer:
    seconds, best = timed(
        partial(solve_atsp, case.costs, threads=1, time_limit=limit, progress=False)
    )
    if best.status != "optimal":
        raise TimeoutError
    return seconds, best.tour


def doubled(costs: Matrix) -> Matrix:
    """The symmetric form: node i is entered as i and left as n + i, at no cost between them."""
    arcs = np.ma.array(costs, mask=np.eye(len(costs), dtype=bool))
    arcs -= arcs.min(axis=1, keepdims=True)
    arcs -= arcs.min(axis=0, keepdims=True)
    toll = min(4 * int(arcs.max()) + 1, CONCORDE_LONGEST // 4)
    across = np.minimum(arcs + toll, 4 * toll).filled(0)
    barred = 4 * toll * (1 - np.eye(len(costs), dtype=np.int64))
    return np.block([[barred, across.T], [across, barred]])


def concorde(flags: list[str], case: Case, _: float) -> Answer:
    size, is_symmetric = len(case.costs), case.is_symmetric
    text = as_its_users_have_it(case) if is_symmetric else as_tsplib("TSP", doubled(case.costs))
    files = {"case.tsp": text}
    command = [program("concorde"), "-s", "1", *flags, "case.tsp"]
    seconds, text = run_program(command, files, "case.sol")
    order = [int(word) for word in text.split()[1:]]
    if not is_symmetric and order[1] != order[0] + size:
        order.reverse()
    return seconds, [node for node in order if node < size]


def lkh(case: Case, _: float) -> Answer:
    costs = case.costs
    settings = {"PROBLEM_FILE": "case.atsp", "TOUR_FILE": "case.tour", "RUNS": 1, "SEED": 1}
    # Its default precision multiplies the costs by 100, which large ones do not survive.
    settings["PRECISION"] = 1 if costs.max() >= 10**6 else 100
    files = {"case.par": "".join(f"{key} = {value}\n" for key, value in settings.items())}
    files["case.atsp"] = as_its_users_have_it(case)
    seconds, text = run_program([program("LKH"), "case.par"], files, "case.tour")
    words = text.partition("TOUR_SECTION")[2].split()
    return seconds, [int(word) - 1 for word in words[: len(costs)]]


def cdt(case: Case, _: float) -> Answer:
    costs = case.costs
    size = len(costs)
    memory, successor = np.zeros(size**2 + CDT_SPARE_WORDS, np.int32), np.zeros(size, np.int32)
    by_column = memory[: size**2].reshape(size, size)
    by_column[:] = costs.T
    np.fill_diagonal(by_column, CDT_INFINITY)
    # No limit on nodes, no artificial bound and no known tour; then its statistics and error code.
    inputs = [size, len(memory), memory, -1, CDT_INFINITY, -1.0, -1]
    outputs = [0, successor, *[0] * 7, 0.0, 0.0, 0]
    cells = [
        value
        if isinstance(value, np.ndarray)
        else np.array([value], np.float32 if isinstance(value, float) else np.int32)
        for value in inputs + outputs
    ]
    pointers = [ctypes.c_void_p(cell.ctypes.data) for cell in cells]
    seconds, _ = timed(partial(ctypes.CDLL(os.environ["CDT_LIB"]).cdt_, *pointers))
    if cells[-1][0] != 0:
        raise TimeoutError
    return seconds, tour_of(dict(enumerate((successor - 1).tolist())))


def one_worker(limit: float) -> Any:
    """CP-SAT, set as is best for proofs on one thread."""
    from ortools.sat.python import cp_model

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2
    solver.parameters.max_time_in_seconds = limit
    return solver


def solve_on_one_worker(
    model: Any, arcs: dict[tuple[int, int], Any], limit: float
) -> tuple[float, bool, list[int] | None]:
    """CP-SAT's seconds on a model with a circuit, whether it has a proof, and its best tour."""
    from ortools.sat.python import cp_model

    solver = one_worker(limit)
    seconds, status = timed(partial(solver.solve, model))
    if status == cp_model.UNKNOWN:
        return seconds, False, None
    assert status in (cp_model.OPTIMAL, cp_model.FEASIBLE), solver.status_name(status)
    used = dict(arc for arc, literal in arcs.items() if solver.value(literal))
    return seconds, status == cp_model.OPTIMAL, tour_of(used)


def cp_sat(case: Case, limit: float) -> Answer:
    from ortools.sat.python import cp_model

    costs, model = case.costs, cp_model.CpModel()
    is_arc = ~np.eye(len(costs), dtype=bool)
    uses = {(i, j): model.new_bool_var("") for i, j in np.argwhere(is_arc).tolist()}
    model.add_circuit([(*arc, use) for arc, use in uses.items()])
    model.minimize(cp_model.LinearExpr.weighted_sum(list(uses.values()), costs[is_arc].tolist()))
    seconds, is_proved, tour = solve_on_one_worker(model, uses, limit)
    if not is_proved:
        raise TimeoutError
    return seconds, tour


def python_tsp(case: Case, _: float) -> Answer:
    from python_tsp.exact import solve_tsp_branch_and_bound

    seconds, (tour, _) = timed(partial(solve_tsp_branch_and_bound, case.costs))
    return seconds, tour


def program(name: str) -> str:
    return os.environ.get(name.upper()) or shutil.which(name) or ""


OURS = Solver("atsp", ours, True)
PEERS = [
    Solver("Concorde", partial(concorde, []), bool(program("concorde"))),
    Solver("Concorde -C0", partial(concorde, ["-C", "0"]), bool(program("concorde"))),
    Solver("CDT", cdt, "CDT_LIB" in os.environ),
    Solver("CP-SAT", cp_sat, importlib.util.find_spec("ortools") is not None),
    Solver("python-tsp", python_tsp, importlib.util.find_spec("python_tsp") is not None),
    Solver("LKH", lkh, bool(program("LKH")), proves=False),
]
