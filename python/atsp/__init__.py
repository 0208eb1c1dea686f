"""A fast exact solver for the asymmetric travelling salesman problem.

>>> from atsp import solve_atsp
>>> tour, cost = solve_atsp([[0, 1, 9], [9, 0, 1], [1, 9, 0]])
>>> tour, cost
([0, 1, 2], 3)
"""

from atsp._assignment.assignment import Assignment, solve_assignment
from atsp._evaluation import Evaluation, Violation
from atsp._model.errors import InfeasibleError, Interrupted, NoTourFoundError
from atsp._model.instance import Instance
from atsp._model.parts import Parts
from atsp._model.results import Progress, Stats, Status
from atsp._model.time.timetable import Break, Visit
from atsp._native import VERSION as _VERSION
from atsp._plan import Plan, Route
from atsp._readers import read, read_rules
from atsp._rules.rules import Rules
from atsp._rules.vehicle import Vehicle
from atsp._solution import Solution
from atsp._solving.asynchronous import solve_async
from atsp._solving.batches.calls import solve_each, solve_many
from atsp._solving.evaluate import evaluate
from atsp._solving.fleet import solve_fleet
from atsp._solving.networkx import networkx_method
from atsp._solving.solve import solve_atsp
from atsp._solving.solver import Solver
from atsp._solving.verify import Verdict, verify

__version__: str = _VERSION

__all__ = [
    "Assignment",
    "Break",
    "Evaluation",
    "InfeasibleError",
    "Instance",
    "Interrupted",
    "NoTourFoundError",
    "Parts",
    "Plan",
    "Progress",
    "Route",
    "Rules",
    "Solution",
    "Solver",
    "Stats",
    "Status",
    "Vehicle",
    "Verdict",
    "Violation",
    "Visit",
    "evaluate",
    "networkx_method",
    "read",
    "read_rules",
    "solve_assignment",
    "solve_async",
    "solve_atsp",
    "solve_each",
    "solve_fleet",
    "solve_many",
    "verify",
]
