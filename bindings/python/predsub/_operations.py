"""Running any operation of any module, from its own description of its inputs and options."""

from __future__ import annotations

import json
import os
import threading
import warnings
from typing import Any, Callable, Iterable, NamedTuple, Optional

import numpy as np

from . import _graphs, _lists
from ._arrays import from_names, to_numpy
from ._ids import Ids, by_name, ids_of
from ._library import Gio, Notice, PredSub, in_keywords, translated

Progress = Optional[Callable[[str, float, float], None]]
_PROGRESS_SECONDS = 0.05  # between calls of `progress`
_FOR_FILES = {"stream", "more_paths", "member", "sheet", "header", "separator", "comments", "skip",
              "encoding", "missing", "path"}


class Run(NamedTuple):
    """The library's result, and what it does not keep of the call."""

    native: Any
    operation: str = ""
    options: dict[str, Any] = {}  # those that differ from their defaults, under their flags' names
    ids: Ids = {}
    graphs: tuple[Any, ...] = ()  # the inputs, where the result's own graph is not one


def describe(operation: Any) -> dict[str, Any]:
    """The operation's inputs, and its options by their keywords."""
    description: dict[str, Any] = json.loads(operation.describe())
    description["options"] = {each["name"].replace("-", "_"): each
                              for each in description["options"]}
    return description


def _set_option(operation: Any, option: dict[str, Any], value: Any) -> None:
    if hasattr(value, "__array__") and option["type"] != "list":
        value = np.asarray(value).tolist()
    if option.get("output"):
        operation.set_property(option["name"], bool(value))
    elif option["type"] == "list":
        reader, table = PredSub.Reader.new(), option.get("table")
        if isinstance(value, (str, os.PathLike)):
            names = (reader.read_rows if table else reader.read_lines)(os.fspath(value))
        elif table:
            names = _lists.rows_of(value)
        else:
            names = to_numpy(from_names(value)).tolist()
        operation.set_property(option["name"], names)
    elif isinstance(value, (list, tuple)):
        operation.set_option(option["name"], ",".join(map(str, np.ravel(value))))
    else:
        operation.set_option(option["name"], str(value))


def wait_for(operation: Any, progress: Progress) -> Any:
    """Runs the operation on another thread, and waits for its result.

    The calling thread stays in Python, so it can receive Ctrl-C and call `progress`. An exception
    from either cancels the operation.
    """
    cancellable, done = Gio.Cancellable(), threading.Event()
    latest: list[Any] = ["starting", -1.0, -1.0]
    outcome: list[Any] = []

    def work() -> None:
        try:
            outcome.append(operation.run(cancellable))
        except Exception as error:
            outcome.append(error)
        done.set()

    if progress:
        operation.connect("progress", lambda _, *state: latest.__setitem__(slice(None), state))
    thread = threading.Thread(target=work)
    thread.start()
    try:
        while True:
            if progress:
                progress(*latest)
            if done.wait(_PROGRESS_SECONDS):
                break
    finally:
        cancellable.cancel()
        thread.join()
    if isinstance(outcome[0], Exception):
        raise outcome[0]
    return outcome[0]


def _is_default(option: dict[str, Any], value: Any) -> bool:
    return value is False or value is np.False_ or (
        np.isscalar(value) and str(value) == option["default"])


def _graph(source: Any, reading: dict[str, Any], progress: Progress, operation: Any,
           count: int, ids: Ids) -> Any:
    """One of the `count` graphs that `operation` takes. Its ids are added to `ids`."""
    if isinstance(getattr(source, "native", source), PredSub.Graph):
        ids.update(getattr(source, "_ids", {}))
        return getattr(source, "native", source)
    reader = PredSub.Reader.new()
    options = describe(reader)["options"]
    reading = {name: value for name, value in reading.items()
               if not _is_default(options[name], value)}
    if (graph := _graphs.from_plain_sparse(source, reading)) is not None:
        return graph
    reader.prepare(operation, count)
    if isinstance(source, (str, os.PathLike)):
        reading["path"] = os.fspath(source)
    elif stray := set(reading) & _FOR_FILES:
        raise TypeError(f"{stray.pop()} is for reading a file, and this graph is not a path")
    else:
        _graphs.set_source(reader, source, reading)
    for name, value in reading.items():
        _set_option(reader, options[name], value)
    graph = wait_for(reader, progress).get_graph()
    ids.update(ids_of(source, getattr(reader, "table", []), graph))
    return graph


def _pairs(source: Any, ids: Ids, two_mode: bool) -> Any:
    if isinstance(source, (str, os.PathLike)):
        return PredSub.Reader.new().read_pairs(os.fspath(source))
    pairs = np.asarray(source, object)
    if pairs.size and pairs.shape[1:] != (2,):
        raise TypeError("the pairs must be a path, or have two names in each row")
    if not two_mode:
        ids.update(by_name(pairs.ravel()))
    return from_names(pairs.ravel())


def _options_for_graph(reading: dict[str, Any], index: int, count: int) -> dict[str, Any]:
    """The reading options of one graph. A tuple has a value for each, as in layer=(1, 2)."""
    return {name: value[index] if isinstance(value, tuple) and len(value) == count else value
            for name, value in reading.items()}


def _graph_list(operation: Any, source: Any, reading: dict[str, Any], progress: Progress,
                ids: Ids) -> Any:
    titled, graphs = _lists.titled(source, reading), Gio.ListStore.new(PredSub.Graph)
    for index, (title, each) in enumerate(titled):
        graph = _graph(each, _options_for_graph(reading, index, len(titled)), progress, operation,
                       len(titled), ids)
        graph.set_title(title)
        graphs.append(graph)
    return graphs


def _set_inputs(operation: Any, wanted: list[dict[str, Any]], inputs: Iterable[Any],
                reading: dict[str, Any], progress: Progress) -> Ids:
    ids: Ids = {}
    for index, (slot, source) in enumerate(zip(wanted, inputs)):
        if source is None:
            continue
        if slot["type"] == "PredsubGraph":
            value = _graph(source, _options_for_graph(reading, index, len(wanted)), progress,
                           operation, len(wanted), ids)
        elif slot["type"] == "GListModel":
            value = _graph_list(operation, source, reading, progress, ids)
        elif slot["type"] == "PredsubModel":
            is_path = isinstance(source, (str, os.PathLike))
            value = PredSub.Model.load(os.fspath(source)) if is_path else source.native
            ids.update(getattr(source, "_ids", {}))
            fitted = value.get_graph()
            reading = {"weighted": fitted.is_weighted(), "directed": fitted.is_directed(),
                       "bipartite": fitted.get_sides() is not None, **reading}
        else:
            value = _pairs(source, ids, bool(reading.get("bipartite")))
        operation.set_property(slot["name"], value)
    return ids


def _options_given(operation: Any) -> dict[str, Any]:
    """The options that differ from their defaults: lists, True for a switch, and otherwise text."""
    return {each["name"]: each["value"].split("\n") if each["type"] == "list"
            else each["type"] == "boolean" or each["value"]
            for each in describe(operation)["options"].values() if each["value"] != each["default"]}


def _input_graphs(operation: Any, slots: list[dict[str, Any]], result: Any) -> tuple[Any, ...]:
    """The input graphs that the explorer needs and the result lacks: a test's two, or a model's."""
    kinds = [slot["type"] for slot in slots]
    if kinds == ["PredsubGraph"] * 2:
        return tuple(operation.get_property(slot["name"]) for slot in slots)
    if kinds[:1] == ["PredsubModel"] and not result.get_graph():
        return (operation.get_property(slots[0]["name"]).get_graph(),)
    return ()


def execute(name: str, inputs: tuple[Any, ...], keywords: dict[str, Any]) -> Run:
    """Keywords go to the operation, or else to the reader of its graphs."""
    progress = keywords.pop("progress", None)
    with translated():
        operation = PredSub.Operation.new(name)
        description, reading = describe(operation), {}
        reading_options = describe(PredSub.Reader.new())["options"]
        if len(inputs) > 1 and [each["type"] for each in description["inputs"]] == ["GListModel"]:
            inputs = (list(inputs),)
        if len(inputs) > len(description["inputs"]):
            raise TypeError(f"{name} takes at most {len(description['inputs'])} inputs")
        for keyword, value in keywords.items():
            if keyword in description["options"]:
                if value is not None:
                    _set_option(operation, description["options"][keyword], value)
            elif keyword not in reading_options or not description["inputs"]:
                raise TypeError(f"{name} has no option {keyword!r}; it has "
                                + ", ".join(description["options"]))
            elif value is not None:
                reading[keyword] = value
        ids = _set_inputs(operation, description["inputs"], inputs, reading, progress)
        result = wait_for(operation, progress)
        for keyword, value in keywords.items():
            if description["options"].get(keyword, {}).get("output") and isinstance(
                    value, (str, os.PathLike)):
                result.get_second().write(PredSub.Output.ROWS, os.fspath(value), None)
    for warning in result.get_warnings():
        warnings.warn(in_keywords(warning), Notice, stacklevel=3)
    slots = description["inputs"]
    return Run(result, name, _options_given(operation), ids,
               _input_graphs(operation, slots, result))
