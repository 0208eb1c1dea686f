"""Pictures of a result. May use `_model` and `_support`.

They are imported late, so that `import atsp` does not pay for them.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from atsp._support.ctrl_c import ctrl_c_heeded

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from atsp._plan import Plan
    from atsp._solution import Solution


def plot(solution: Solution) -> Figure:
    from atsp._plots.figure import figure_for

    with ctrl_c_heeded():
        return figure_for(solution, in_pyplot=True)


def plot_plan(plan: Plan) -> Figure:
    from atsp._plots.figure import figure_for_plan

    with ctrl_c_heeded():
        return figure_for_plan(plan, in_pyplot=True)
