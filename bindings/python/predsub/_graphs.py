"""Passes graphs from igraph, NetworkX and scipy to the library.

None of those packages is imported here. A caller who has such a graph has already imported its own.
"""

from __future__ import annotations

import ctypes
from typing import Any, Callable, Iterable

import numpy as np

from ._arrays import Array, at_address, from_columns, from_names, from_values
from ._library import DataError, PredSub
from ._tables import Options, is_instance, set_entries, set_table

# The vertex attributes that may identify a vertex, or give its side in a two-mode graph.
_IDENTIFYING = ("_nx_name", "label", "Label", "id", "bipartite", "type")


def _attributes(titles: Iterable[str], values: Callable[[str], list[Any]],
                options: Options) -> list[Any]:
    present = set(titles)
    wanted = dict.fromkeys([*_IDENTIFYING, options.get("names", "name")])
    return [from_values(values(title), title) for title in wanted
            if title in present and title != "name"]


def _weights(values: list[Any], options: Options) -> Any:
    """The weights as an array. If some are not numbers: None, or an error with `weighted`."""
    try:
        return from_columns(np.float64, np.array(values, float))
    except (TypeError, ValueError) as error:
        if options.get("weighted"):
            raise DataError(f"the edges' weights must be numbers: {error}") from None
    return None


def _igraph_ends_in_place(graph: Any, integer: Any) -> tuple[Array, Array] | None:
    """Views of python-igraph's own edge arrays, or None unless it has the layout of 0.10 to 1.0.

    python-igraph links a private copy of igraph, whose functions we must not call. Its integer
    width is a build option. So the layout is checked before any pointer is followed, and a sample
    of the edges is checked afterwards.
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


def _set_igraph(reader: Any, graph: Any, options: Options) -> None:
    titles = graph.vs.attributes()
    names = [from_names(graph.vs["name"])] if "name" in titles else []
    weights = _weights(graph.es["weight"], options) if "weight" in graph.es.attributes() else None
    reader.set_edges(graph.vcount(), from_columns(np.int32, *_igraph_ends(graph)), weights,
                     names + _attributes(titles, lambda title: list(graph.vs[title]), options),
                     graph.is_directed(), 0)


def _set_networkx(reader: Any, graph: Any, options: Options) -> None:
    index = {node: number for number, node in enumerate(graph)}
    edges = list(graph.edges(data="weight"))
    ends = np.array([(index[a], index[b]) for a, b, _ in edges], np.int32).reshape(-1, 2)
    weights = None
    if any(weight is not None for _, _, weight in edges):
        weights = _weights([1 if weight is None else weight for _, _, weight in edges], options)
    # The nodes themselves are the names, so an attribute of that title counts as a label.
    data = [{"label": own["name"], **own} if "name" in own else own for own in graph.nodes.values()]
    attributes = _attributes((title for own in data for title in own),
                             lambda title: [own.get(title) for own in data], options)
    if options.get("names") == "id" and not any("id" in own for own in data):
        options["names"] = "name"
    reader.set_edges(len(index), from_columns(np.int32, ends[:, 0], ends[:, 1]), weights,
                     [from_names(graph), *attributes], graph.is_directed(), 0)


def from_plain_sparse(matrix: Any, options: Options) -> Any:
    """Makes a graph directly from the rows of a sparse matrix, which spares the reader's sorting.

    Returns None if the matrix or the options leave anything for the reader to decide.
    """
    weighted, directed = bool(options.get("weighted")), bool(options.get("directed"))
    if not hasattr(matrix, "tocsr") or set(options) - {"weighted", "directed"} or (
            matrix.shape != matrix.shape[:1] * 2 or matrix.dtype.kind not in "buif"):
        return None
    rows = matrix.T if matrix.format == "csc" and not directed else matrix.tocsr()
    if not ((rows.data == 1).all()
            or weighted and rows.data.all() and np.isfinite(rows.data).all()):
        return None
    return PredSub.Graph.new_from_rows(
        from_columns(np.int32, np.diff(rows.indptr)), from_columns(np.int32, rows.indices),
        from_columns(np.float64, rows.data) if weighted else None, directed)


def set_source(reader: Any, source: Any, options: Options) -> None:
    """Gives the reader a graph from memory. This may add to the reading `options`."""
    if is_instance(source, "igraph", "Graph"):
        _set_igraph(reader, source, options)
    elif is_instance(source, "networkx", "Graph"):
        _set_networkx(reader, source, options)
    elif hasattr(source, "tocsr"):
        entries = (source if source.ndim == 2 else source.reshape(1, -1)).tocsr().tocoo()
        set_entries(reader, entries.shape, (entries.row, entries.col), entries.data)
    else:
        set_table(reader, source, options)
