"""Each kind of input to one form."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from atsp._inputs.arcs import Arcs, arcs_of_sparse, from_dicts, from_sparse
from atsp._inputs.arrays import as_array
from atsp._inputs.graphs import from_graph, positions_of
from atsp._inputs.labels import Labels, errors_by_label
from atsp._inputs.subject import COSTS
from atsp._model.arrays import Array, Mask, is_frame
from atsp._model.instance import Instance

DEFAULT_WEIGHT = "weight"


class Costs(NamedTuple):
    """A matrix that the native module can read in place, and what else is known of its nodes."""

    matrix: Array
    missing: Mask | None
    labels: Labels | None = None
    coords: Array | None = None
    is_geographic: bool = False
    # What a file or a table says beyond its costs.
    instance: Instance | None = None

    @property
    def size(self) -> int:
        return len(self.matrix)


def as_costs(costs: Any, no_arc: float, weight: Any) -> Costs:
    """The matrix between all the nodes. ``no_arc`` is the infinity that marks a missing arc."""
    # The commonest call is also the shortest, so it goes no further.
    if type(costs) is np.ndarray and weight is DEFAULT_WEIGHT:
        return Costs(*as_array(costs, no_arc))
    source = _converted(costs, no_arc, weight, from_sparse)
    if isinstance(source, Costs):
        return source
    return Costs(*source.as_matrix(no_arc), source.labels, instance=source.instance)


def as_source(costs: Any, no_arc: float, weight: Any) -> Costs | Arcs:
    """As `as_costs`, but an input that lists its arcs stays a list, and may be of any size."""
    source = _converted(costs, no_arc, weight, arcs_of_sparse)
    if _is_graph(costs):
        coords, is_geographic = positions_of(costs)
        return source._replace(coords=coords, is_geographic=is_geographic)
    return source


def posing_of(costs: Any) -> Mapping[str, Any] | None:
    """The keywords of a solve that came with the costs, if any did."""
    instance = costs.instance if isinstance(costs, (Costs, Arcs)) else costs
    return instance._posing if isinstance(instance, Instance) else None


def copy_of(source: Costs | Arcs) -> Costs | Arcs:
    """What the caller does to the input from now on does not change it."""
    if isinstance(source, Arcs):
        rows, columns, values = source.rows.copy(), source.columns.copy(), source.values.copy()
        return source._replace(rows=rows, columns=columns, values=values)
    missing = None if source.missing is None else source.missing.copy()
    return source._replace(matrix=source.matrix.copy(), missing=missing)


def _is_graph(costs: Any) -> bool:
    # Whoever holds one of a library's objects has imported it, so it is never imported here.
    networkx = sys.modules.get("networkx")
    return networkx is not None and isinstance(costs, networkx.Graph)


def _wrapped(converted: Arcs | tuple[Any, ...]) -> Costs | Arcs:
    return converted if isinstance(converted, Arcs) else Costs(*converted)


def _converted(
    costs: Any, no_arc: float, weight: Any, read_sparse: Callable[[Any], Arcs | tuple[Array, Mask]]
) -> Costs | Arcs:
    if not (isinstance(weight, str) and weight == DEFAULT_WEIGHT) and not _is_graph(costs):
        kind = type(costs).__name__
        raise TypeError(f"weight is only for a networkx graph, but costs is of type {kind}")
    if isinstance(costs, (np.ndarray, list)):
        return Costs(*as_array(costs, no_arc))
    if isinstance(costs, (Costs, Arcs)):
        return costs
    if isinstance(costs, Instance):
        return _from_instance(costs, no_arc)
    if (pandas := sys.modules.get("pandas")) and isinstance(costs, pandas.DataFrame):
        return _from_frame(costs, no_arc, is_pandas=True)
    if _is_graph(costs):
        return from_graph(costs, weight, no_arc)
    # Before mappings, as a Dataset is one, and so is the DOK format.
    if (xarray := sys.modules.get("xarray")) and isinstance(
        costs, (xarray.DataArray, xarray.Dataset)
    ):
        from atsp._inputs.frames.xarray import from_data_array, only_variable

        array = only_variable(costs) if isinstance(costs, xarray.Dataset) else costs
        return Costs(*from_data_array(array, no_arc))
    if (sparse := sys.modules.get("scipy.sparse")) and sparse.issparse(costs):
        return _wrapped(read_sparse(costs))
    if isinstance(costs, Mapping):
        return from_dicts(costs, no_arc)
    if isinstance(costs, (str, os.PathLike)):
        kind = type(costs).__name__
        raise TypeError(
            COSTS + f" must be a square matrix; got {kind}. For a file, pass read(path)"
        )
    if is_frame(costs):
        return _from_frame(costs, no_arc, is_pandas=False)
    return Costs(*as_array(costs, no_arc))


def _from_frame(costs: Any, no_arc: float, is_pandas: bool) -> Costs | Arcs:
    # Imported late, so that `import atsp` does not pay for them.
    from atsp._inputs.frames import narwhals, pandas, tables

    if (frame := costs if is_pandas else narwhals.collected(costs)) is None:
        return Costs(*as_array(costs, no_arc))
    as_square = partial((pandas if is_pandas else narwhals).square_of, frame, no_arc)
    found, instance = tables.from_table(narwhals.unwrapped(frame), as_square, not is_pandas, no_arc)
    if found is None:
        return _from_instance(instance, no_arc)
    source = found if isinstance(found, Arcs) else Costs(*found[:3])
    return source._replace(instance=instance)


def _from_instance(instance: Instance, no_arc: float) -> Costs:
    size, instance = len(instance.costs), instance._for_maximum() if no_arc < 0 else instance
    labels = None if instance.labels is None else Labels(instance.labels)
    if labels is not None and instance._aliases:
        labels.add_aliases(instance._aliases)
    if labels is not None and len(labels.names) != size:
        raise ValueError(f"there are {len(labels.names)} labels for {size} nodes")
    coords = None if instance.coords is None else np.array(instance.coords, dtype=np.float64)
    if coords is not None:
        if coords.ndim != 2 or len(coords) != size or coords.shape[1] < 2:
            raise ValueError(f"coords must be {size} rows of x and y; got the shape {coords.shape}")
        # A node with no position cannot be drawn, but the costs still give a layout.
        coords = coords[:, :2] if np.isfinite(coords[:, :2]).all() else None
    with errors_by_label(labels):
        matrix, missing = as_array(instance.costs, no_arc)
    return Costs(matrix, missing, labels, coords, instance._is_geographic, instance)
