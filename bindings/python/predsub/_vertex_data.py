"""The attributes and the labels of vertices, in the forms that the library takes."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._anndata import is_anndata
from ._arrays import from_columns, from_names, from_numbers, is_instance, name_of
from ._handles import Handle, new_table
from ._library import DataError
from ._notices import notify
from ._table import Table
from ._tables import is_pandas, is_row
from ._torch import plain


def _own_names(graph: Any) -> list[str] | None:
    if is_instance(graph, "igraph", "Graph") and "name" in graph.vs.attributes():
        return list(map(name_of, graph.vs["name"]))
    return list(map(name_of, graph)) if is_instance(graph, "networkx", "Graph") else None


def _names_in_order(graph: Any, option: str, rows: int) -> list[str] | None:
    """The names that the rows of an array stand for, or None if row k is for the vertex named k."""
    names = list(graph.obs_names) if is_anndata(graph) else _own_names(graph)
    if names and not is_anndata(graph) and all(
            name.isascii() and name.isdigit() and int(name) <= rows for name in names):
        numbers = list(map(int, names))
        if rows == len(names) and numbers != sorted(numbers):
            notify(f"row k of `{option}` was taken for the vertex named k, and not for the graph's "
                   "kth; if the rows are in the graph's order, give a data frame or a series whose "
                   "index has the names")
        return None
    if names is not None and rows != len(names):
        raise DataError(f"`{option}` has {rows:,} rows without names, and the graph has "
                        f"{len(names):,} vertices")
    return names


def _sparse_table(matrix: Any, names: list[str] | None) -> Handle:
    """A row for each cell. A 0 in the last column of each row keeps the empty rows."""
    cells, (height, width) = matrix.tocoo(), matrix.shape
    rows = np.r_[cells.row, np.arange(height)]
    return new_table([
        from_columns(np.int32, rows, title="row") if names is None
        else from_names(np.array(names, object)[rows]),
        from_columns(np.int32, np.r_[cells.col, np.full(height, width - 1)], title="column"),
        from_columns(np.float64, np.r_[cells.data, np.zeros(height)], title="value")])


def as_attributes(value: Any, graph: Any) -> Any:
    """A matrix as a table. A path, or what is a table already, stays as it is."""
    value = plain(value)
    if isinstance(value, (list, tuple)) and (numbers := np.array(value)).dtype.kind in "biuf":
        value = numbers
    sparse = hasattr(value, "tocoo")
    if not sparse and not (isinstance(value, np.ndarray) and value.dtype.kind in "biuf"):
        return value
    if value.ndim not in (1, 2) or 0 in value.shape:
        raise DataError("`attributes` must have a row for each vertex, and at least one column")
    names = _names_in_order(graph, "attributes", value.shape[0])
    if sparse:
        return Table(_sparse_table(value, names))
    matrix = np.asarray(value).reshape(len(value), -1)
    column = from_numbers(matrix) or from_numbers(matrix.astype(float))
    key = None if names is None else from_names(names)
    return Table(new_table([each for each in (key, column) if each]))


def _joined(label: Any) -> Any:
    several = isinstance(label, (list, tuple, set, frozenset))
    return "|".join(sorted(map(name_of, label))) if several else label


def as_labels(value: Any, graph: Any) -> Any:
    """Takes a label for each vertex in the graph's order, and collections for several labels."""
    value = plain(value)
    if isinstance(value, Mapping):
        # A mapping whose first key is a title of names holds the columns of a table.
        titled = next(iter(value), None) in ("name", "id", "vertex", "node")
        return value if titled else {name: _joined(label) for name, label in value.items()}
    if is_instance(value, "pandas", "Series"):
        return value.map(_joined) if value.dtype == object else value
    if isinstance(value, (str, os.PathLike)) or is_pandas(value) or not isinstance(
            value, (list, tuple, np.ndarray)) or any(map(is_row, value[:1])):
        return value
    names = _names_in_order(graph, "labels", len(value))
    labels = list(map(_joined, value))
    return labels if names is None else dict(zip(names, labels))
