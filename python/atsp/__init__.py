"""A fast exact solver for the asymmetric travelling salesman problem.

>>> from atsp import solve_atsp
>>> tour, cost = solve_atsp([[0, 1, 9], [9, 0, 1], [1, 9, 0]])
>>> tour, cost
([0, 1, 2], 3)
"""

from atsp import _native
from atsp._assignment import Assignment, solve_assignment
from atsp._errors import InfeasibleError, Interrupted, NoTourFoundError
from atsp._instance import Instance
from atsp._many import solve_many
from atsp._networkx import networkx_method
from atsp._readers import read
from atsp._solution import Progress, Solution, Stats, Status
from atsp._solve import solve_atsp

__version__: str = _native.VERSION

__all__ = [
    "Assignment",
    "InfeasibleError",
    "Instance",
    "Interrupted",
    "NoTourFoundError",
    "Progress",
    "Solution",
    "Stats",
    "Status",
    "networkx_method",
    "read",
    "solve_assignment",
    "solve_atsp",
    "solve_many",
]
