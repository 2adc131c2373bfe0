"""Passes graphs from igraph, NetworkX and scipy to the library, with all their attributes.

None of those packages is imported here. A caller who has such a graph has already imported its own.
"""

from __future__ import annotations

import ctypes
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from . import _c
from ._arrays import Array, as_texts, at_address, from_columns, from_names, from_numbers, from_texts
from ._arrays import from_values, is_instance, name_of
from ._handles import ArrayHandle, Handle, new_table
from ._library import DataError
from ._sources import Given, set_entries, set_table
from ._tables import records_of

Options = dict[str, Any]
# Attributes that may name vertices. They are never matrices, as a node may be a pair of numbers.
NAMING = ("_nx_name", "label", "Label", "id")


def attribute(title: Any, values: list[Any]) -> ArrayHandle:
    """Any values will do. Vectors of one length become a matrix, and other objects their text."""
    name = name_of(title).replace("\0", " ")
    if name not in NAMING and values and all(
            isinstance(each, (list, tuple, np.ndarray)) for each in values):
        try:
            matrix = np.array([np.asarray(each, float) for each in values], float)
        except (TypeError, ValueError):
            matrix = np.empty(0)
        if matrix.ndim == 2 and matrix.shape[1] > 0 and (array := from_numbers(matrix, name)):
            return array
    try:
        return from_values(values, name)
    except (DataError, UnicodeError):
        return from_texts([text.replace("\0", " ").encode(errors="replace").decode()
                           for text in as_texts(values)], name)


def _table_of(columns: Iterable[tuple[Any, list[Any]]], *first: ArrayHandle) -> Handle:
    return new_table([*first, *(attribute(title, values) for title, values in columns)])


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


def _set_igraph(reader: Handle, graph: Any) -> None:
    titles = graph.vs.attributes()
    names = [from_names(graph.vs["name"])] if "name" in titles else []
    _c.reader_set_graph(
        reader, graph.vcount(), from_columns(np.int32, *_igraph_ends(graph)), graph.is_directed(),
        _table_of(((title, graph.vs[title]) for title in titles if title != "name"), *names),
        _table_of((title, graph.es[title]) for title in graph.es.attributes()),
        _table_of((title, [graph[title]]) for title in graph.attributes()), 0)


def _set_networkx(reader: Handle, graph: Any, options: Options) -> None:
    index = {node: number for number, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    ends = np.array([(index[a], index[b]) for a, b, _ in edges], np.int32).reshape(-1, 2)
    of_edges = records_of([data for _, _, data in edges])
    if "weight" in of_edges:  # in NetworkX an edge without a weight has the weight 1
        of_edges["weight"] = [1 if weight is None else weight for weight in of_edges["weight"]]
    of_nodes = records_of(list(graph.nodes.values()))
    # The nodes themselves are the names, so an attribute of that title counts as a label.
    if "name" in of_nodes:
        of_nodes["name_input" if "label" in of_nodes else "label"] = of_nodes.pop("name")
    if options.get("names") == "id" and "id" not in of_nodes:
        options["names"] = "name"
    _c.reader_set_graph(reader, len(index), from_columns(np.int32, ends[:, 0], ends[:, 1]),
                        graph.is_directed(), _table_of(of_nodes.items(), from_names(graph)),
                        _table_of(of_edges.items()),
                        _table_of((title, [value]) for title, value in graph.graph.items()), 0)


def from_plain_sparse(matrix: Any, options: Mapping[str, Any]) -> Handle | None:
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
    return Handle(_c.graph_new_from_rows(
        from_columns(np.int32, np.diff(rows.indptr)), from_columns(np.int32, rows.indices),
        from_columns(np.float64, rows.data) if weighted else None, directed))


def set_source(reader: Handle, source: Any, options: Options) -> Given:
    """Gives the reader a graph from memory. This may change the reading `options`."""
    if is_instance(source, "igraph", "Graph"):
        _set_igraph(reader, source)
        return Given(row_names=source.vs["name"] if "name" in source.vs.attributes() else None)
    if is_instance(source, "networkx", "Graph"):
        _set_networkx(reader, source, options)
        return Given(row_names=source)
    if hasattr(source, "tocsr"):
        entries = (source if source.ndim == 2 else source.reshape(1, -1)).tocsr().tocoo()
        set_entries(reader, entries.shape, (entries.row, entries.col), entries.data)
        return Given()
    return set_table(reader, source, options)
