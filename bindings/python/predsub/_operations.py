"""Running any operation of any module, from its own description of its inputs and options."""

from __future__ import annotations

import os
from typing import Any, Iterable, NamedTuple

import numpy as np

from . import _c, _lists
from ._arrays import from_names
from ._handles import ArrayHandle, Handle, c_text, set_property, strings_at
from ._ids import Ids, by_name
from ._introspection import find_handle
from ._library import in_keywords
from ._notices import notify
from ._reading import read_graph, reading_options
from ._running import Progress, describe, keyword_of, model_of, new_operation, set_option, wait_for
from ._table import Table
from ._tables import ready_table
from ._torch import is_edge_index, plain
from ._vertex_data import as_attributes


class Run(NamedTuple):
    """The library's result, and what it does not keep of the call."""

    native: Any
    operation: str = ""
    options: dict[str, Any] = {}  # those that were given, under their flags' names
    ids: Ids = {}
    graphs: tuple[Handle, ...] = ()  # the inputs, where the result's own graph is not one


def _pairs(source: Any, ids: Ids, two_mode: bool) -> ArrayHandle:
    source = plain(source).T if is_edge_index(source) else ready_table(plain(source))
    if isinstance(source, (str, os.PathLike)):
        return ArrayHandle(_c.reader_read_pairs(Handle(_c.reader_new()), c_text(source)))
    if isinstance(source, Table):
        columns = source.columns
        ends = ("source", "target") if {"source", "target"} <= set(columns) else columns
        source = np.array([columns[title].astype(object) for title in ends]).T
    pairs = np.asarray(source, object)
    if pairs.size and pairs.shape[1:] != (2,):
        raise TypeError("the pairs must be a path, or have two names in each row")
    if not two_mode:
        ids.update(by_name(pairs.ravel()))
    return from_names(pairs.ravel())


def _is_model(source: Any) -> bool:
    if isinstance(source, (str, os.PathLike)):
        return bool(_c.model_probe(c_text(source)))
    return find_handle(source, "PredsubModel") is not None


def _options_for_graph(reading: dict[str, Any], index: int, count: int) -> dict[str, Any]:
    """The reading options of one graph. A tuple has a value for each, as in layer=(1, 2)."""
    return {name: value[index] if isinstance(value, tuple) and len(value) == count else value
            for name, value in reading.items()}


def _graph_list(operation: Handle, source: Any, reading: dict[str, Any], progress: Progress,
                ids: Ids) -> Handle:
    titled, graphs = _lists.titled(source, reading), Handle(_c.list_store_new(_c.graph_type()))
    for index, (title, each) in enumerate(titled):
        graph = read_graph(each, _options_for_graph(reading, index, len(titled)), progress,
                           operation, len(titled), ids)
        _c.list_store_append(graphs, Handle(_c.graph_with_title(graph, c_text(title))))
    return graphs


def _set_inputs(operation: Handle, wanted: list[dict[str, Any]], inputs: Iterable[Any],
                reading: dict[str, Any], progress: Progress, ids: Ids) -> list[Handle]:
    """Returns the graphs among the inputs, and those of any model."""
    graphs: list[Handle] = []
    for index, (slot, source) in enumerate(zip(wanted, inputs)):
        if source is None:
            continue
        if "or_graph" in slot and not _is_model(source):
            slot = {"type": "PredsubGraph", "name": slot["or_graph"]}
        if slot["type"] == "PredsubGraph":
            value = read_graph(source, _options_for_graph(reading, index, len(wanted)), progress,
                               operation, len(wanted), ids)
            graphs.append(value)
        elif slot["type"] == "GListModel":
            value = _graph_list(operation, source, reading, progress, ids)
        elif slot["type"] == "PredsubModel":
            value = model_of(source)
            ids.update(getattr(source, "_ids", {}))
            graphs.append(Handle.share(_c.model_get_graph(value)))
        else:
            value = _pairs(source, ids, any(map(_c.graph_get_sides, graphs)))
        set_property(operation, slot["name"], value)
    return graphs


def _options_given(operation: Handle) -> dict[str, Any]:
    """The options that were given: lists, True for a switch, and otherwise text."""
    return {each["name"]: each["value"].split("\n") if each["type"] == "list"
            else each["type"] == "boolean" or each["value"]
            for each in describe(operation)["options"].values()
            if each["given"] and each["value"] is not None}


def _write_outputs(result: Handle, description: dict[str, Any], keywords: dict[str, Any]) -> None:
    """An option that asks for a table may be the path to write it to."""
    names = {each["option"]: each["name"] for each in description["tables"]}
    for keyword, value in keywords.items():
        option = description["options"].get(keyword, {})
        if option.get("output") and isinstance(value, (str, os.PathLike)):
            name = names.get(option["name"], "second")
            Table(Handle(_c.result_get_table(result, c_text(name)))).write(value)


def execute(name: str, inputs: tuple[Any, ...], keywords: dict[str, Any]) -> Run:
    """Keywords go to the operation, or else to the reader of its graphs."""
    progress, operation = keywords.pop("progress", None), new_operation(name)
    description, reading = describe(operation), {}
    of_reader, slots = reading_options(), description["inputs"]
    if len(inputs) > 1 and [each["type"] for each in slots] == ["GListModel"]:
        inputs = (list(inputs),)
    if len(inputs) > len(slots):
        raise TypeError(f"{name} takes at most {len(slots)} inputs")
    for keyword, value in keywords.items():
        keyword, value = keyword_of(keyword), plain(value)
        if keyword in description["options"]:
            if value is not None and keyword == "attributes":  # of the last input's vertices
                value = as_attributes(value, inputs[-1] if inputs else None)
            if value is not None:
                set_option(operation, description["options"][keyword], value)
        elif keyword not in of_reader or not slots:
            raise TypeError(f"{name} has no option {keyword!r}; it has "
                            + ", ".join(description["options"]))
        elif value is not None:  # an Arrow stream can be read only once, and may serve many graphs
            is_table = of_reader[keyword].get("table")
            reading[keyword] = ready_table(value) if is_table else value
    ids: Ids = {}
    graphs = _set_inputs(operation, slots, inputs, reading, progress, ids)
    result = wait_for(operation, progress)
    _write_outputs(result, description, keywords)
    for warning in strings_at(_c.result_get_warnings(result)):
        notify(in_keywords(warning))
    # The explorer needs a pair's two graphs, and a model's if the result has none.
    kept = description["view"] == "pair" or not _c.result_get_graph(result)
    return Run(result, name, _options_given(operation), ids, tuple(graphs) if kept else ())
