"""Hands the reader a graph whose arcs are arrays of vertex numbers, as scanpy and PyTorch hold it.

Those libraries list an undirected edge in both directions.
"""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from . import _c
from ._arrays import Array, from_columns, from_values
from ._handles import ArrayHandle, Handle, new_table


def _one_way(count: int, tails: Array, heads: Array, columns: list[Array]) -> Array | None:
    """Marks one arc of each pair, if every arc has a reverse with the same values. Else None."""
    up, down = np.flatnonzero(tails < heads), np.flatnonzero(tails > heads)
    if len(up) != len(down):
        return None
    keys = np.minimum(tails, heads).astype(np.int64) * count + np.maximum(tails, heads)
    up, down = (arcs[np.argsort(keys[arcs], kind="stable")] for arcs in (up, down))
    paired = all(np.array_equal(column[up], column[down]) for column in [keys, *columns])
    return tails <= heads if paired else None


def set_arcs(reader: Handle, count: int, tails: Array, heads: Array, of_arcs: Mapping[str, Array],
             of_vertices: list[ArrayHandle], directed: bool) -> None:
    """Vertex k becomes row k of a result. `directed` says whether the caller asked for arcs."""
    kept = None if directed else _one_way(count, tails, heads, list(of_arcs.values()))
    rows: Array | slice = slice(None) if kept is None else kept
    _c.reader_set_graph(
        reader, count, from_columns(np.int32, tails[rows], heads[rows]), kept is None,
        new_table(of_vertices),
        new_table([from_values(values[rows], title) for title, values in of_arcs.items()]), None, 0)
