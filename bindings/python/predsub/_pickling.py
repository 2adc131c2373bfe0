"""The library's objects as plain data, and back."""

from __future__ import annotations

import tempfile
from pathlib import Path
from typing import Any

from ._library import GLib, PredSub, translated

State = dict[str, Any]


def _pack_array(array: Any) -> tuple[Any, ...] | None:
    return array and (array.get_name(), int(array.get_element_type()), array.get_rows(),
                      array.get_columns(), array.get_bytes().get_data() or b"", array.is_single())


def _unpack_array(state: Any) -> Any:
    if state is None:
        return None
    name, kind, rows, columns, data, *single = state  # older pickles lack the last
    array = PredSub.Array.new(name, PredSub.ArrayType(kind), rows, columns, GLib.Bytes.new(data))
    if any(single):
        array.mark_single()
    return array


def pack_graph(graph: Any) -> State:
    """A streamed graph keeps its vertices only. Events become their pairs."""
    with translated():
        edges, weights = (PredSub.Array.new_blank("edges", PredSub.ArrayType.INT32, 0, 2), None) \
            if graph.is_streamed() else graph.list_edges()
    labels = {each.get_name() for each in graph.get_labels()}
    parts = {"edges": edges, "weights": weights, "names": graph.get_names(),
             "sides": graph.get_sides()}
    return {**{key: _pack_array(array) for key, array in parts.items()},
            "directed": graph.is_directed(), "title": graph.get_title(),
            "attributes": [(_pack_array(each), each.get_name() in labels)
                           for each in graph.get_attributes()]}


def unpack_graph(state: State) -> Any:
    edges, weights, names, sides = (_unpack_array(state[key])
                                    for key in ("edges", "weights", "names", "sides"))
    with translated():
        graph = (PredSub.Graph.new_bipartite(sides, edges, weights, names) if sides else
                 PredSub.Graph.new(names.get_rows(), edges, weights, names, state["directed"]))
        for attribute, is_label in state["attributes"]:
            graph.add_attribute(_unpack_array(attribute), is_label)
    graph.set_title(state["title"])
    return graph


def pack_model(model: Any) -> bytes:
    """The bytes of its file, which every later release opens."""
    with tempfile.TemporaryDirectory() as folder, translated():
        model.save(f"{folder}/model", None)
        return Path(folder, "model").read_bytes()


def unpack_model(data: bytes) -> Any:
    with tempfile.TemporaryDirectory() as folder, translated():
        Path(folder, "model").write_bytes(data)
        return PredSub.Model.load(f"{folder}/model")


def pack_result(result: Any) -> State:
    graph, model, second = result.get_graph(), result.get_model(), result.get_second()
    return {"columns": [_pack_array(each) for each in result.get_columns()],
            "arrays": [_pack_array(each) for each in result.get_arrays()],
            "summary": result.get_summary().get_data_as_bytes().get_data() or b"",
            "text": result.get_text(), "warnings": result.get_warnings(),
            "graph": graph and pack_graph(graph), "model": model and pack_model(model),
            "second": second and pack_result(second)}


def unpack_result(state: State, result: Any = None) -> Any:
    result = result or PredSub.Result()
    if state["graph"]:
        result.set_graph(unpack_graph(state["graph"]))
    if state["model"]:
        result.set_model(unpack_model(state["model"]))
    if state["second"]:
        unpack_result(state["second"], result.add_second())
    for column in state["columns"]:
        result.add_column(_unpack_array(column))
    for array in state["arrays"]:
        result.add_array(_unpack_array(array))
    summary = GLib.Variant.new_from_bytes(GLib.VariantType("a{sv}"),
                                          GLib.Bytes.new(state["summary"]), False)
    for entry in map(summary.get_child_value, range(summary.n_children())):
        key = entry.get_child_value(0).get_string()
        if key not in ("warnings", "seconds"):  # the result adds these to its summary itself
            result.set_value(key, entry.get_child_value(1).get_variant())
    result.set_text(state["text"])
    for warning in state["warnings"]:
        result.add_warning(warning)
    return result
