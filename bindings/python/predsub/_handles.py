"""References to the library's objects, which ctypes takes as pointers."""

from __future__ import annotations

import ctypes
import json
import os
from typing import Any, Optional, TypeVar, Union

from . import _c
from ._library import take_text

Path = Union[str, "os.PathLike[str]"]
Self = TypeVar("Self", bound="Handle")
VERTICES, ROWS, GRAPH, MODEL = range(4)  # PredsubOutput


class Handle:
    """Owns one reference to a GObject."""

    _ref, _unref = staticmethod(_c.object_ref), staticmethod(_c.object_unref)

    def __init__(self, address: int) -> None:
        self.address, self._as_parameter_ = address, ctypes.c_void_p(address)

    def __del__(self) -> None:
        self._unref(self.address)

    def __reduce__(self) -> Any:
        raise TypeError("a pointer to the library's memory cannot be pickled or copied")

    @classmethod
    def share(cls: type[Self], address: int) -> Self:
        """A new reference to an object that something else owns."""
        return cls(cls._ref(address))

    @classmethod
    def share_any(cls: type[Self], address: int | None) -> Optional[Self]:
        return cls.share(address) if address else None


class ArrayHandle(Handle):
    """Owns one reference to a PredsubArray."""

    _ref, _unref = staticmethod(_c.array_ref), staticmethod(_c.array_unref)

    @property
    def name(self) -> str:
        return str(_c.array_get_name(self).decode(errors="replace"))


class _PointerArray(ctypes.Structure):  # GPtrArray
    _fields_ = [("items", ctypes.POINTER(ctypes.c_void_p)), ("length", ctypes.c_uint)]


def arrays_at(address: int) -> list[ArrayHandle]:
    """The arrays of a list that something else owns."""
    arrays = _PointerArray.from_address(address)
    return [ArrayHandle.share(arrays.items[k]) for k in range(arrays.length)]


def strings_at(address: int, take: bool = False) -> list[str]:
    """The strings of a list that ends with NULL. With `take`, the list is then freed."""
    items, strings = ctypes.cast(address, ctypes.POINTER(ctypes.c_char_p)), list[str]()
    while address and (item := items[len(strings)]) is not None:
        strings.append(item.decode(errors="replace"))
    if take:
        _c.strv_free(address)
    return strings


def c_text(text: Path) -> bytes:
    """Text or a path for the library, which would not see past a NUL character."""
    if "\0" in os.fspath(text):
        raise ValueError(f"{os.fspath(text)!r} holds a NUL character")
    return os.fsencode(text) if isinstance(text, os.PathLike) else text.encode(
        errors="surrogateescape")


def take_json(address: int) -> dict[str, Any]:
    return dict(json.loads(take_text(address)))


def reading_of(graph: Handle) -> dict[str, Any]:
    """What a reader made the graph from; see predsub_graph_get_reading."""
    reading = _c.graph_get_reading(graph)
    return take_json(_c.variant_to_json(reading, None)) if reading else {}


def set_property(owner: Handle, name: str, content: Handle | list[str]) -> None:
    value = (ctypes.c_uint64 * 3)()  # a GValue
    if isinstance(content, list):
        _c.value_init(value, _c.strv_type())
        _c.value_set_boxed(value, (ctypes.c_char_p * (len(content) + 1))(*map(c_text, content)))
    elif isinstance(content, ArrayHandle):
        _c.value_init(value, _c.array_type())
        _c.value_set_boxed(value, content)
    else:
        _c.value_init_from_instance(value, content)
    _c.object_set_property(owner, c_text(name), value)
    _c.value_unset(value)


def new_result() -> Handle:
    return Handle(_c.object_new(_c.result_type(), 0, None, None))


def new_table(columns: list[ArrayHandle], graph: Handle | None = None) -> Handle:
    table = Handle(_c.table_new(graph))
    for column in columns:
        _c.table_add_column(table, column)
    return table


def new_graph(edges: ArrayHandle, weights: ArrayHandle | None, names: ArrayHandle,
              sides: ArrayHandle | None, directed: bool) -> Handle:
    return Handle(_c.graph_new_bipartite(sides, edges, weights, names) if sides else
                  _c.graph_new(_c.array_get_rows(names), edges, weights, names, directed))


def capsule_address(capsule: object, name: bytes | None) -> int:
    """The pointer in a PyCapsule."""
    get = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)
    return int(get(("PyCapsule_GetPointer", ctypes.pythonapi))(capsule, name))
