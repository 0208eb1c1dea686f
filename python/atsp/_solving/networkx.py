"""`networkx_method`."""

from __future__ import annotations

import math
import re
import sys
from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

import numpy as np

from atsp._inputs.graphs import from_graph
from atsp._model.instance import Instance
from atsp._solving.keywords import GraphKeywords
from atsp._solving.solve import solve_atsp
from atsp._support.arguments import flag

if TYPE_CHECKING:
    from typing_extensions import Unpack


def networkx_method(
    G: Any, weight: Hashable = "weight", **options: Unpack[GraphKeywords]
) -> list[Hashable]:
    """An exact ``method=`` for networkx's ``traveling_salesman_problem``.

    Parameters
    ----------
    G
        A networkx graph, directed or not.
    weight
        The edge attribute that holds the cost, or a function of an edge, as in networkx.
    **options
        Passed to `solve_atsp`, such as `time_limit`. With ``cycle=False``, networkx cuts the
        dearest leg out of the cycle; add ``path=True`` to make what remains the best path.

    Returns
    -------
    list
        The nodes in order, and the first again at the end.

    Examples
    --------
    >>> import networkx as nx
    >>> ring = nx.cycle_graph("abcd", create_using=nx.DiGraph)
    >>> nx.approximation.traveling_salesman_problem(ring, method=networkx_method)
    ['a', 'b', 'c', 'd', 'a']
    """
    if not hasattr(G, "is_directed"):
        raise TypeError(f"G must be a networkx graph; got {type(G).__name__}")
    maximize = flag("maximize", options.get("maximize", False))
    # Only the cheapest path with free ends is sure to be closed by the cycle's dearest leg.
    has_start, has_end = (options.get(name) is not None for name in ("start", "end"))
    if has_end or (options.get("path") and (has_start or maximize)):
        raise ValueError(
            "networkx chooses where to cut the cycle, so networkx_method takes no end, nor path "
            "with start or maximize; call solve_atsp for those"
        )
    # networkx turns and cuts the cycle, and fills in the ways, by itself.
    if options.get("rules") or options.get("stops") is not None or options.get("revisit"):
        raise ValueError(
            "networkx_method takes no rules, stops or revisit; call solve_atsp on the graph"
        )
    if _is_closure_of_old_networkx(G):
        weight = "weight"
    no_arc = -math.inf if maximize else math.inf
    matrix, missing = from_graph(G, weight, no_arc).as_matrix(no_arc)
    instance = Instance(np.ma.MaskedArray(matrix, missing), list(G))
    order = solve_atsp(instance, **options).labels or []
    return order + order[:1]


def _is_closure_of_old_networkx(graph: Any) -> bool:
    """Before 3.5, networkx passes the caller's ``weight``, but stores the distances as "weight"."""
    release = re.findall(r"\d+", getattr(sys.modules.get("networkx"), "__version__", ""))
    if not release or tuple(map(int, release[:2])) >= (3, 5):
        return False
    arcs = graph.number_of_edges() * (1 if graph.is_directed() else 2)
    is_complete = arcs == len(graph) * (len(graph) - 1)
    return is_complete and all(data.keys() == {"weight"} for *_, data in graph.edges(data=True))
