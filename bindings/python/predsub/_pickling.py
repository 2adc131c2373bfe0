"""The library's objects as plain data, and back. A later release must read all that this writes."""

from __future__ import annotations

import ctypes
import tempfile
from pathlib import Path
from typing import Any, Iterator

from . import _c
from ._arrays import bytes_of, from_bytes
from ._handles import ArrayHandle, Handle, arrays_at, c_text, new_graph, new_result, new_table
from ._handles import strings_at

State = dict[str, Any]


def pack_model(model: Handle) -> bytes:
    """The bytes of its file, which every later release opens."""
    with tempfile.TemporaryDirectory() as folder:
        _c.model_save(model, c_text(f"{folder}/model"), None)
        return Path(folder, "model").read_bytes()


def unpack_model(data: bytes) -> Handle:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "model").write_bytes(data)
        return Handle(_c.model_load(c_text(f"{folder}/model")))


def _pack_summary(result: Handle) -> bytes:
    summary = _c.result_get_summary(result)
    data = ctypes.string_at(_c.variant_get_data(summary), _c.variant_get_size(summary))
    _c.variant_unref(summary)
    return data


def _entries(data: bytes) -> Iterator[tuple[bytes, int]]:
    """The keys of a packed summary, each with a GVariant that lasts until the next."""
    block = _c.bytes_new(data, len(data))
    summary = _c.variant_new_from_bytes(b"a{sv}", block, False)
    _c.bytes_unref(block)
    for index in range(_c.variant_n_children(summary)):
        entry = _c.variant_get_child(summary, index)
        key, boxed = _c.variant_get_child(entry, 0), _c.variant_get_child(entry, 1)
        value = _c.variant_get_variant(boxed)
        yield _c.variant_get_string(key, None), value
        for each in (value, boxed, key, entry):
            _c.variant_unref(each)
    _c.variant_unref(summary)


class Packer:
    """An array or a graph that is in several places is packed once, and pickle shares it."""

    def __init__(self) -> None:
        self._seen: dict[int, tuple[Handle, Any]] = {}  # the handle keeps the address in use

    def array(self, array: ArrayHandle | None) -> Any:
        if array and array.address not in self._seen:
            self._seen[array.address] = array, (
                array.name, _c.array_get_element_type(array), _c.array_get_rows(array),
                _c.array_get_columns(array), bytes_of(array), bool(_c.array_is_single(array)))
        return array and self._seen[array.address][1]

    def arrays(self, address: int) -> list[Any]:
        return [self.array(each) for each in arrays_at(address)]

    def _graph(self, graph: Handle) -> State:
        """A streamed graph keeps its vertices only. Events become their pairs."""
        weights = ctypes.c_void_p()
        edges = (from_bytes("edges", 1, 0, 2, b"") if _c.graph_is_streamed(graph)
                 else ArrayHandle(_c.graph_list_edges(graph, ctypes.byref(weights))))
        labels = {each.name for each in arrays_at(_c.graph_get_labels(graph))}
        parts = {"edges": edges, "weights": ArrayHandle(weights.value) if weights.value else None,
                 "names": ArrayHandle.share(_c.graph_get_names(graph)),
                 "sides": ArrayHandle.share_any(_c.graph_get_sides(graph))}
        title = _c.graph_get_title(graph)
        return {**{key: self.array(array) for key, array in parts.items()},
                "directed": bool(_c.graph_is_directed(graph)), "title": title and title.decode(),
                "attributes": [(self.array(each), each.name in labels)
                               for each in arrays_at(_c.graph_get_attributes(graph))]}

    def graph(self, address: int | None) -> Any:
        if address and address not in self._seen:
            self._seen[address] = (graph := Handle.share(address)), self._graph(graph)
        return self._seen[address][1] if address else None

    def table(self, table: Handle) -> State:
        return {"columns": self.arrays(_c.table_get_columns(table)),
                "graph": self.graph(_c.table_get_graph(table))}

    def result(self, result: Handle) -> State:
        model = Handle.share_any(_c.result_get_model(result))
        second = Handle.share_any(_c.result_get_second(result))
        main, *further = strings_at(_c.result_list_tables(result), take=True)
        return {"columns": self.arrays(_c.result_get_columns(result)),
                "arrays": self.arrays(_c.result_get_arrays(result)),
                "summary": _pack_summary(result), "text": _c.result_get_text(result).decode(),
                "warnings": strings_at(_c.result_get_warnings(result)),
                "graph": self.graph(_c.result_get_graph(result)),
                "model": model and pack_model(model), "second": second and self.result(second),
                "main": main,
                "tables": {name: self.table(Handle(_c.result_get_table(result, c_text(name))))
                           for name in further}}


class Unpacker:
    def __init__(self) -> None:
        self._made: dict[int, Any] = {}  # by the id of the state, which outlives this

    def array(self, state: Any) -> Any:
        if state is not None and id(state) not in self._made:
            name, kind, rows, columns, data, *single = state  # older pickles lack the last
            self._made[id(state)] = from_bytes(name, kind, rows, columns, data)
            if any(single):
                _c.array_mark_single(self._made[id(state)])
        return self._made.get(id(state))

    def graph(self, state: State | None) -> Any:
        if state and id(state) not in self._made:
            edges, weights, names, sides = (self.array(state[key])
                                            for key in ("edges", "weights", "names", "sides"))
            graph = new_graph(edges, weights, names, sides, state["directed"])
            for attribute, is_label in state["attributes"]:
                _c.graph_add_attribute(graph, self.array(attribute), is_label)
            self._made[id(state)] = graph if state["title"] is None else Handle(
                _c.graph_with_title(graph, c_text(state["title"])))
        return self._made.get(id(state))

    def table(self, state: State) -> Handle:
        return new_table(list(map(self.array, state["columns"])), self.graph(state["graph"]))

    def result(self, state: State, result: Handle | None = None) -> Handle:
        result = result or new_result()
        _c.result_set_graph(result, self.graph(state["graph"]))
        if state["model"]:
            _c.result_set_model(result, unpack_model(state["model"]))
        if state["second"]:
            self.result(state["second"], Handle.share(_c.result_add_second(result)))
        for column in state["columns"]:
            _c.result_add_column(result, self.array(column))
        for array in state["arrays"]:
            _c.result_add_array(result, self.array(array))
        if "main" in state:
            _c.result_add_table(result, c_text(state["main"]), None)
        for name, table in state.get("tables", {}).items():
            _c.result_add_table(result, c_text(name), self.table(table))
        for key, value in _entries(state["summary"]):
            if key not in (b"warnings", b"seconds"):  # the result adds these to its summary itself
                _c.result_set_value(result, key, value)
        _c.result_set_text(result, c_text(state["text"]))
        for warning in state["warnings"]:
            _c.result_add_warning(result, c_text(warning))
        return result


def name_old_tables(result: Handle, description: dict[str, Any]) -> None:
    """Names the tables of a result that was pickled when there were only a first and a second."""
    if description["tables"]:
        _c.result_add_table(result, c_text(description["tables"][0]["name"]), None)
    if second := Handle.share_any(_c.result_get_second(result)):
        outputs = {each["name"] for each in description["options"].values() if each.get("output")}
        names = [each["name"] for each in description["tables"] if each["option"] in outputs]
        name = "scores" if _c.result_get_graph(second) else [*names, "second"][0]
        own = strings_at(_c.result_list_tables(second), take=True)[0]
        _c.result_add_table(result, c_text(name), Handle(_c.result_get_table(second, c_text(own))))
