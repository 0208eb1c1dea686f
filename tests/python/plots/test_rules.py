"""Plots show skipped stops and the walk."""

import io
import pickle

import numpy as np
import pytest
from scipy.sparse import diags_array
from support.cases import A

from atsp import Instance, Rules, solve_atsp
from atsp._plots.figure import figure_for

PLACES = np.array([[0.0, 0], [1, 1], [2, 0], [3, 1], [900, 900]])


def drawn(solution):
    """The tour's panel, and the points of each of its named lines."""
    figure = figure_for(solution)
    figure.savefig(io.BytesIO(), format="png", dpi=30)
    axes = figure.axes[0]
    return axes, {line.get_gid() or line.get_label(): line.get_xydata() for line in axes.lines}


def street(size):
    return diags_array([np.ones(size - 1)] * 2, offsets=[-1, 1])


@pytest.mark.parametrize("coords", [None, PLACES % 7])
@pytest.mark.parametrize("is_pickled", [False, True])
def test_skipped_stops_are_marked_and_off_the_route(coords, is_pickled):
    best = solve_atsp(Instance(A, list("abcde"), coords), rules=Rules(optional={"e": 5}))
    axes, lines = drawn(pickle.loads(pickle.dumps(best)) if is_pickled else best)
    assert (len(lines["route"]), len(lines["skipped"])) == (5, 1)
    assert lines["skipped"][0].tolist() not in lines["route"].tolist()
    assert {text.get_text() for text in axes.texts} == set("abcde")
    assert "4 stops, 1 skipped" in axes.figure.texts[0].get_text()


def test_the_line_follows_the_walk_and_other_nodes_do_not_widen_the_view():
    costs = np.ma.masked_equal(street(5).toarray(), 0)
    axes, lines = drawn(solve_atsp(Instance(costs, coords=PLACES), stops=[3, 0], revisit=True))
    assert lines["route"].tolist() == PLACES[[3, 2, 1, 0, 1, 2, 3]].tolist()
    assert lines["passed"].tolist() == PLACES[[2, 1, 1, 2]].tolist()
    assert lines["other nodes"].tolist() == [[900, 900]]
    assert axes.get_xlim()[1] < 10


def test_of_a_large_graph_only_the_stops_are_laid_out_and_named():
    best = solve_atsp(street(30_000), stops=[29_000, 29_020, 29_005], revisit=True)
    axes, lines = drawn(best)
    assert len(lines["route"]) == len(best.walk) == 41
    assert {text.get_text() for text in axes.texts} == {"29000", "29020", "29005"}


def test_a_tour_of_one_stop():
    _, lines = drawn(solve_atsp(A, rules=Rules(optional=dict.fromkeys(range(1, 5), 1))))
    assert len(lines["skipped"]) == 4
