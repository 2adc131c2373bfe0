"""Other packages' graphs as the library's. None is imported: a graph brings its own."""

from __future__ import annotations

import ctypes
import sys
from typing import Any, Callable

import numpy as np

from ._arrays import Array, at_address, from_columns, from_names
from ._library import DataError, PredSub

Notify = Callable[[str], None]


def is_instance(value: object, module: str, name: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def _from_edges(vertices: int, ends: tuple[Array, Array], weights: Any, names: Any,
                directed: bool) -> Any:
    return PredSub.Graph.new(
        vertices, from_columns(np.int32, *ends),
        None if weights is None else from_columns(np.float64, np.asarray(weights, float)),
        None if names is None else from_names(names), directed)


def _igraph_ends_in_place(graph: Any, integer: Any) -> tuple[Array, Array] | None:
    """Views of the edges inside python-igraph, if they lie as they do from igraph 0.10 to 1.0.

    It links a private copy of igraph, whose functions we must not call and whose integer width is a
    build option. So the layout is checked before any pointer is followed, and the content after.
    """
    class Head(ctypes.Structure):
        _fields_ = [("n", integer), ("directed", ctypes.c_bool), ("ends", ctypes.c_size_t * 3 * 2)]

    head, count = Head.from_address(graph._raw_pointer()), graph.ecount()
    sizes = [end - begin for begin, _, end in head.ends]
    if head.n != graph.vcount() or sizes != [count * ctypes.sizeof(integer)] * 2 or not count:
        return None
    first, second = (at_address(begin, (count,), integer) for begin, _, _ in head.ends)
    ends = (first, second) if graph.is_directed() else (second, first)
    probes = np.linspace(0, count - 1, 16, dtype=int).tolist()
    return ends if all(graph.es[k].tuple == (ends[0][k], ends[1][k]) for k in probes) else None


def _igraph_ends(graph: Any) -> tuple[Array, Array]:
    for integer in (ctypes.c_int64, ctypes.c_int32) if hasattr(graph, "_raw_pointer") else ():
        if ends := _igraph_ends_in_place(graph, integer):
            return ends
    pairs = np.array(graph.get_edgelist(), np.int32).reshape(-1, 2)
    return pairs[:, 0], pairs[:, 1]


def _check_kind(has_arcs: bool, has_weights: bool, weighted: bool, directed: bool,
                notify: Notify) -> None:
    if directed and not has_arcs:
        raise DataError("the graph is undirected; leave out `directed`")
    if weighted and not has_weights:
        raise DataError("the edges have no attribute 'weight'; leave out `weighted`")
    if has_arcs and not directed:
        notify("ignored the direction of the arcs; `directed` keeps it")
    if has_weights and not weighted:
        notify("ignored the edges' weights; `weighted` keeps them")


def _from_igraph(graph: Any, weighted: bool, directed: bool, notify: Notify) -> Any:
    _check_kind(graph.is_directed(), "weight" in graph.es.attributes(), weighted, directed, notify)
    names = graph.vs["name"] if "name" in graph.vs.attributes() else None
    weights = graph.es["weight"] if weighted else None
    return _from_edges(graph.vcount(), _igraph_ends(graph), weights, names, directed)


def _from_networkx(graph: Any, weighted: bool, directed: bool, notify: Notify) -> Any:
    index = {node: number for number, node in enumerate(graph)}
    edges = list(graph.edges(data="weight"))
    _check_kind(graph.is_directed(), any(edge[2] is not None for edge in edges), weighted, directed,
                notify)
    ends = np.array([(index[a], index[b]) for a, b, _ in edges], np.int32).reshape(-1, 2)
    weights = [1 if weight is None else weight for _, _, weight in edges] if weighted else None
    return _from_edges(len(index), (ends[:, 0], ends[:, 1]), weights, graph, directed)


def _from_sparse(matrix: Any, weighted: bool, directed: bool, notify: Notify) -> Any:
    if matrix.shape[0] != matrix.shape[1] or matrix.dtype.kind not in "buif":
        raise DataError(f"an adjacency matrix is square and real, "
                        f"not {matrix.shape} of {matrix.dtype}")
    rows = matrix.T if matrix.format == "csc" and not directed else matrix.tocsr()
    if not (rows.data == 1).all():
        if not np.isfinite(rows.data).all():
            raise DataError("the matrix has entries that are not finite")
        if not rows.data.all():
            rows = rows.copy()
            rows.eliminate_zeros()
        if not weighted and (rows.data != 1).any():
            notify("ignored the edges' weights; `weighted` keeps them")
    return PredSub.Graph.new_from_rows(
        from_columns(np.int32, np.diff(rows.indptr)), from_columns(np.int32, rows.indices),
        from_columns(np.float64, rows.data) if weighted else None, directed)


def _number_vertices(pairs: Array) -> tuple[int, Array, Any]:
    """The vertices are the values that occur, in ascending order, as in a file."""
    if pairs.dtype.kind == "f" and not (np.isfinite(pairs) & (pairs == np.round(pairs))).all():
        raise DataError("the ends of the edges must be whole numbers or names")
    whole = pairs.dtype.kind in "iu" and pairs.size > 0
    if whole and 0 <= pairs.min() and (most := int(pairs.max())) < 8 * pairs.size:
        present = np.zeros(most + 1, bool)
        for step in (16, 1):  # in a dense graph, a few of the rows already name every vertex
            present[pairs[::step]] = True
            if present.all():
                return len(present), pairs, None
        return int(present.sum()), (np.cumsum(present) - 1)[pairs], np.flatnonzero(present).tolist()
    names, numbers = np.unique(pairs.astype(str) if pairs.dtype == object else pairs,
                               return_inverse=True)
    return len(names), numbers.reshape(-1, 2), names.tolist()


def _from_array(source: object, weighted: bool, directed: bool, notify: Notify) -> Any:
    table = np.asarray(source)
    if table.ndim != 2 or not (table.shape[1] in (2, 3) or table.shape[0] == table.shape[1]):
        raise TypeError("a graph is an igraph or networkx graph, a square matrix, an array with a "
                        f"row for each edge, or a path; not this {type(source).__name__}")
    square = table.shape[0] == table.shape[1] > 2
    if square and table.dtype.kind in "buif" and not isinstance(source, list):
        from scipy.sparse import csr_matrix
        return _from_sparse(csr_matrix(table), weighted, directed, notify)
    _check_kind(directed, table.shape[1] == 3, weighted, directed, notify)
    vertices, ends, names = _number_vertices(table[:, :2])
    weights = table[:, 2] if weighted else None
    return _from_edges(vertices, (ends[:, 0], ends[:, 1]), weights, names, directed)


def convert(source: object, weighted: bool, directed: bool, notify: Notify) -> Any:
    if is_instance(source, "igraph", "Graph"):
        return _from_igraph(source, weighted, directed, notify)
    if is_instance(source, "networkx", "Graph"):
        return _from_networkx(source, weighted, directed, notify)
    if hasattr(source, "tocsr"):
        return _from_sparse(source, weighted, directed, notify)
    return _from_array(source, weighted, directed, notify)
