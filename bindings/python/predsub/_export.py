"""Gives graphs and results to igraph and NetworkX."""

from __future__ import annotations

import ctypes
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from . import _c
from ._arrays import Array, from_names, is_instance, to_numpy
from ._frames import Columns, flat_columns, ids_by_side
from ._handles import ArrayHandle, Handle, arrays_at
from ._ids import Ids
from ._library import DataError

if TYPE_CHECKING:
    from ._results import Result


class Parts(NamedTuple):
    """A graph's edges, and the attributes of its vertices, of its edges and of itself."""

    ends: Array
    directed: bool
    vertices: Columns
    edges: Columns
    whole: Columns


def parts_of(graph: Handle, result: Handle | None) -> Parts:
    directed, places = ctypes.c_int(), [ctypes.c_void_p() for _ in range(3)]
    ends = ArrayHandle(_c.graph_to_tables(graph, result, *map(ctypes.byref, [directed, *places])))
    tables = [Handle(int(place.value or 0)) for place in places]
    vertices, edges, whole = ({each.name: to_numpy(each)
                               for each in arrays_at(_c.table_get_columns(table))}
                              for table in tables)
    # As in a file, a result's matrix x becomes x1, x2 and so on. An input's vectors stay whole.
    own = {each.name for each in arrays_at(_c.result_get_columns(result))} if result else set()
    vertices = {title: values for name, array in vertices.items()
                for title, values in (flat_columns({name: array}) if name in own
                                      else {name: array}).items()}
    return Parts(to_numpy(ends), bool(directed), vertices, edges, whole)


def _values(array: Array) -> list[Any]:
    """Python's values, with None for a missing one."""
    if array.ndim > 1 or array.dtype.kind not in "fO":
        return list(array.tolist())
    missing = array == "" if array.dtype == object else np.isnan(array)
    return list(np.where(missing, np.array(None), array.astype(object)).tolist())


def _lists(columns: Columns) -> dict[str, list[Any]]:
    return {title: _values(array) for title, array in columns.items()}


def to_igraph(parts: Parts) -> Any:
    return import_module("igraph").Graph(
        len(parts.vertices["name"]), parts.ends.tolist(), parts.directed,
        {title: values[0] for title, values in _lists(parts.whole).items()},
        _lists(parts.vertices), _lists(parts.edges))


def _records(columns: Columns, count: int) -> list[dict[str, Any]]:
    records: list[dict[str, Any]] = [{} for _ in range(count)]
    for title, values in _lists(columns).items():
        for record, value in zip(records, values):
            if value is not None:
                record[title] = value
    return records


def to_networkx(parts: Parts, right: Array | None, ids: Ids) -> Any:
    """Its nodes are the caller's own ids. Where two sides share some, they are (side, id)."""
    networkx, attributes = import_module("networkx"), dict(parts.vertices)
    nodes = ids_by_side(attributes.pop("name"), right, ids).tolist()
    if right is not None:
        attributes.setdefault("bipartite", right.astype(int))
        if len(set(nodes)) < len(nodes):
            nodes = [("right" if side else "left", node) for side, node in zip(right, nodes)]
    if len(set(nodes)) < len(nodes):
        raise DataError("some vertices share a name, and NetworkX would merge them")
    pairs = parts.ends if parts.directed else np.sort(parts.ends, axis=1)
    multi = len(np.unique(pairs, axis=0)) < len(pairs)
    graph = getattr(networkx, "Multi" * multi + "Di" * parts.directed + "Graph")()
    graph.graph.update(_records(parts.whole, 1)[0])
    graph.add_nodes_from(zip(nodes, _records(attributes, len(nodes))))
    graph.add_edges_from((nodes[a], nodes[b], data) for (a, b), data in zip(
        parts.ends.tolist(), _records(parts.edges, len(pairs))))
    return graph


def _rows_of(result: Result, graph: Any, is_igraph: bool) -> Array:
    """The result's row for each vertex of the graph, or -1.

    Vertices are matched by the attribute that named them when the graph was read.
    """
    def values(title: str | None) -> list[Any] | None:
        if is_igraph:
            return list(graph.vs[title]) if title in graph.vs.attributes() else None
        found = [own.get(title) for own in graph.nodes.values()]
        return found if any(value is not None for value in found) else None

    read = [each["names"] for each in result.summary.get("read", []) if "names_given" in each]
    title = result.summary.get("matched_by", read[0] if read else None)
    keys = values(title) or (values("name") if is_igraph or title == "label" else None) or (
        range(graph.vcount()) if is_igraph else graph)
    theirs, rows = to_numpy(from_names(keys)), np.arange(len(result.names))
    if np.array_equal(theirs, result.names):
        return rows
    row_of = dict(zip(result.names, rows))
    if len(row_of) < len(rows) and "side" in result.columns:
        raise DataError("the two sides share names, so these cannot tell the vertices apart")
    return np.array([row_of.get(name, -1) for name in theirs], int)


def write_attributes(result: Result, graph: Any) -> None:
    is_igraph = is_instance(graph, "igraph", "Graph")
    if not is_igraph and not is_instance(graph, "networkx", "Graph"):
        raise TypeError("attributes can be set on an igraph or networkx graph, or an AnnData; for "
                        "any other, to_igraph() and to_networkx() make one")
    rows = _rows_of(result, graph, is_igraph)
    if not (rows >= 0).any():
        raise DataError("the graph has none of the result's vertices")
    for title, column in flat_columns(result.columns).items():
        values = np.where(rows >= 0, column[rows].astype(object), np.array(None)).tolist()
        if is_igraph:
            graph.vs[title] = values
        else:
            graph.add_nodes_from((key, {title: value}) for key, value in zip(graph, values))
