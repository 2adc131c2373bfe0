"""Reading a graph from anything that a caller may give as one."""

from __future__ import annotations

import os
import re
from typing import Any

import numpy as np

from . import _c, _graphs
from ._anndata import is_anndata, set_anndata
from ._arrays import bytes_of, to_numpy
from ._handles import ArrayHandle, Handle, reading_of
from ._ids import RIGHT, WHOLE, Ids, by_name
from ._introspection import find_handle
from ._running import Progress, describe, set_option, wait_for
from ._sources import TEXT, Given
from ._table import Table
from ._tables import ready_table
from ._torch import is_torch_graph, set_torch

# The reading options that the library does not know, as they are about other packages' objects.
_OF_ANNDATA = {"neighbors_key": "For an AnnData, the key_added that scanpy.pp.neighbors was given",
               "obsp": "For an AnnData, the key of the graph in its obsp"}
_OF_TORCH = {"num_nodes": "For an edge_index, the number of nodes; by default the largest plus 1",
             "edge_weight": "For an edge_index, a weight for each column; it implies --weighted"}


def reading_options() -> dict[str, dict[str, Any]]:
    """The keywords that say how to read a graph, in the form that `describe` gives."""
    return {**describe(Handle(_c.reader_new()))["options"],
            **{name: {"type": "object", "default": None, "help": text}
               for name, text in {**_OF_ANNDATA, **_OF_TORCH}.items()}}


def _is_text(values: Any) -> bool:
    """Whether a column of a table is known to be all text, without a look at each value."""
    if values is TEXT or not hasattr(values, "iloc"):
        return values is TEXT
    from pandas.api.types import infer_dtype
    return bool(infer_dtype(getattr(values.dtype, "categories", values)) == "string")


def _text_ids(graph: Handle, right: bool | None = None) -> Ids:
    """The ids where all are text, on one side or on both: the names that look like integers."""
    names = ArrayHandle.share(_c.graph_get_names(graph))
    data = bytes_of(names)
    codes = np.frombuffer(data, np.uint8)
    numeric = (codes >= ord("-")) & (codes <= ord("9"))
    if not (numeric[:1].any() or (numeric[1:] & (codes[:-1] == 0)).any()):  # spares the search
        return {}
    text = data.decode() if right is None else "\0".join(
        [*to_numpy(names)[to_numpy(_c.graph_get_sides(graph)) == right], ""])
    return {name: name for name in re.findall(f"\0({WHOLE.pattern})(?=\0)", "\0" + text)}


def _ends(given: Given, graph: Handle) -> list[Any]:
    """The caller's values that name the left side and the right, or all vertices."""
    reading = reading_of(graph)
    columns = [given.row_names] * reading.get("row_names", False) + list(given.columns)
    roles = reading.get("columns", {})
    ends = [columns[roles[role] - 1] for role in ("source", "target", "vertex")
            if roles.get(role, np.inf) <= len(columns)]
    if not roles:  # a matrix, or a graph
        ends = [given.row_names, given.titles if _c.graph_get_sides(graph) else None]
    return [each for each in ends if each is not None]


def _ids_of(given: Given, graph: Handle) -> Ids:
    ends = _ends(given, graph)
    if not ends or not _c.graph_get_sides(graph):
        textual = any(each is TEXT for each in ends) or (ends and all(map(_is_text, ends)))
        return _text_ids(graph) if textual else by_name(*ends)
    left, right = (_text_ids(graph, bool(side)) if _is_text(each) else by_name(each)
                   for side, each in enumerate((ends[0], ends[-1])))
    return left | {RIGHT + name: each for name, each in right.items()}


def _is_default(option: dict[str, Any], value: Any) -> bool:
    """Whether a value is what the reader has already. A model may have set that."""
    if option["type"] == "boolean":
        return bool(str(value).lower() == option["value"])
    return value is False or value is np.False_ or (
        np.isscalar(value) and str(value) == option["value"])


def _has_model(description: dict[str, Any]) -> bool:
    """Whether an operation that is given a graph has a model too."""
    return any(each["type"] == "PredsubModel" and "or_graph" not in each
               for each in description["inputs"]) or any(
        each["type"] == "model" and each["given"] for each in description["options"].values())


def _with_implied(source: Any, reading: dict[str, Any], operation: Handle) -> dict[str, Any]:
    """Adds `weighted` where the source implies it, and refuses the options of other sources."""
    indexed = is_torch_graph(source) or isinstance(source, np.ndarray)
    for names, fits, what in [(_OF_ANNDATA, is_anndata(source), "an AnnData"),
                              (_OF_TORCH, indexed, "an edge_index")]:
        if stray := [name for name in names if reading.get(name) is not None and not fits]:
            raise TypeError(f"{stray[0]} is for {what}, and this graph is a "
                            + type(source).__name__)
    implied = is_anndata(source) or reading.get("edge_weight") is not None
    # A model has already told the reader whether to keep weights.
    if implied and not _has_model(describe(operation)):
        return {"weighted": True, **reading}
    return reading


def _set_source(reader: Handle, source: Any, reading: dict[str, Any]) -> Given:
    if is_anndata(source):
        return set_anndata(reader, source, reading)
    if is_torch_graph(source) or reading.keys() & _OF_TORCH:
        return set_torch(reader, source, reading)
    return _graphs.set_source(reader, source, reading)


def read_graph(source: Any, reading: dict[str, Any], progress: Progress, operation: Handle,
               count: int, ids: Ids) -> Handle:
    """One of the `count` graphs that `operation` takes. Its ids are added to `ids`."""
    reading = _with_implied(source, reading, operation)
    if graph := find_handle(source, "PredsubGraph"):
        ids.update(getattr(source, "_ids", {}))
        return graph
    reader, given, source = Handle(_c.reader_new()), Given(), ready_table(source)
    _c.reader_prepare(reader, operation, count)
    options = describe(reader)["options"]
    reading = {name: value for name, value in reading.items()
               if (not _is_default(options[name], value) if name in options else value is not None)}
    kind = {name: True for name in ("weighted", "directed", "bipartite") if options[name]["given"]}
    if graph := _graphs.from_plain_sparse(source, kind | reading):
        return graph
    if isinstance(source, (str, os.PathLike)):
        reading["path"] = os.fspath(source)
    elif stray := [name for name in reading if options.get(name, {}).get("files")]:
        raise TypeError(f"{stray[0]} is for reading a file, and this graph is not a path")
    else:
        given = _set_source(reader, source, reading)
    for name, value in reading.items():
        set_option(reader, options[name], value)
    result = wait_for(reader, progress)
    graph = Handle.share(_c.result_get_graph(result))
    ids.update(source._ids if isinstance(source, Table) else {}, **_ids_of(given, graph))
    return graph
