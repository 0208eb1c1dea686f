"""The figure of a plan."""

import io
import pickle

import matplotlib.pyplot as plt
import numpy as np
import pytest
from support.cases import A

from atsp import Instance, Rules, Vehicle, solve_fleet
from atsp._plots.figure import figure_for_plan

POINTS = np.array([(0, 0), (10, 0), (-20, 0)], dtype=float)
MINUTES = abs(POINTS[:, :1] - POINTS[:, 0]).astype(int)


def drawn(plan):
    figure = figure_for_plan(plan)
    figure.savefig(io.BytesIO(), format="png", dpi=20)
    return figure


def routes_on(axes):
    return [line for line in axes.lines if line.get_gid() == "route"]


def legend_of(axes):
    return [text.get_text().strip() for text in axes.get_legend().get_texts()]


def test_each_route_has_its_colour_and_its_name():
    names = ["depot", "east", "west"]
    vehicles = [Vehicle(name=r"$\nosuch$", max_stops=1), Vehicle(name="_van", path=True)]
    rules = Rules(needs={"east": r"$\nosuch$", "west": "_van"})
    plan = solve_fleet(Instance(MINUTES, names, POINTS), vehicles=vehicles, rules=rules)
    figure = drawn(plan)
    on_map, legend, _ = figure.axes
    lines = routes_on(on_map)
    assert [line.get_xdata().tolist() for line in lines] == [[0, 10, 0], [0, -20]]
    colours = [key.get_color() for key in legend.get_legend().get_lines()]
    assert colours == [line.get_color() for line in lines]
    assert len(set(colours)) == 2
    assert legend_of(legend) == [r"$\nosuch$: 20", "_van: 20"]
    assert sorted(text.get_text() for text in on_map.texts) == names
    assert figure.get_suptitle() == "2 routes to 2 stops: cost 40, proved optimal"


@pytest.mark.parametrize(("is_pickled", "title"), [(False, "Layout derived"), (True, "circle")])
def test_without_coordinates_the_routes_share_their_depot(is_pickled, title):
    plan = solve_fleet(A, vehicles=Vehicle(count=2, min_stops=1))
    figure = (pickle.loads(pickle.dumps(plan)) if is_pickled else plan).plot()
    plt.close(figure)
    first, second = (line.get_xydata() for line in routes_on(figure.axes[0]))
    assert title in figure.axes[0].get_title("left")
    assert first[0].tolist() == second[0].tolist() == second[-1].tolist()
    assert len(np.unique(np.vstack([first, second]), axis=0)) == len(A)


def test_the_timetable_has_a_row_for_each_vehicle():
    rules = Rules(
        windows={0: (0, 0), 1: (15, 20), 2: (0, 5)},
        late_cost={0: 0, 2: 1},
        service=4,
        needs={1: "A", 2: "B"},
    )
    vehicles = [Vehicle(name="A", breaks=[(21, 21, 3)]), Vehicle(name="B")]
    axes = drawn(solve_fleet(MINUTES, vehicles=vehicles, rules=rules)).axes[3]
    bars = {
        bars.get_gid(): [(row, begin, end) for (begin, row), (end, _) in bars.get_segments()]
        for bars in axes.collections
    }
    assert bars == {
        "travel": [(0, 0, 32), (1, 0, 44)],
        "wait": [(0, 10, 15)],
        "service": [(0, 15, 19)],
        "break": [(0, 21, 24)],
        "late service": [(1, 20, 24)],
    }
    assert [label.get_text() for label in axes.get_yticklabels()] == ["A", "B"]
    assert [text.get_text() for text in axes.texts] == ["1", "2"]


def test_a_long_legend_is_cut_short():
    costs = 1 - np.eye(23, dtype=int)
    plan = solve_fleet(costs, vehicles=Vehicle(count=None, max_stops=1), method="heuristic")
    on_map, legend, _ = figure_for_plan(plan).axes
    assert len({line.get_color() for line in routes_on(on_map)}) == 22
    assert legend_of(legend)[-2:] == ["Route 19", "and 3 more"]
