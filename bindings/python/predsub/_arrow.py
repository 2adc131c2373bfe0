"""Arrow's PyCapsule interface: tables from and to pyarrow, polars, DuckDB and others."""

from __future__ import annotations

import ctypes
import os
from ctypes import CFUNCTYPE, POINTER, c_char_p, c_int, c_int64, c_size_t, c_void_p
from importlib import import_module
from typing import Any

from . import _c
from ._handles import Handle, capsule_address
from ._library import UsageError, free, function

_CAPSULE = b"arrow_array_stream"
_TEXT_FORMATS = (b"u", b"U", b"vu")
_allocate = function("g_malloc0", c_void_p, c_size_t)
_Release = CFUNCTYPE(None, c_void_p)


class _Schema(ctypes.Structure):
    pass


_Schema._fields_ = [("format", c_char_p), ("name", c_char_p), ("metadata", c_void_p),
                    ("flags", c_int64), ("n_children", c_int64),
                    ("children", POINTER(POINTER(_Schema))), ("dictionary", POINTER(_Schema)),
                    ("release", _Release), ("private_data", c_void_p)]


class _Stream(ctypes.Structure):
    _fields_ = [("get_schema", CFUNCTYPE(c_int, c_void_p, c_void_p)), ("get_next", c_void_p),
                ("get_last_error", c_void_p), ("release", _Release), ("private_data", c_void_p)]


def is_arrow(value: object) -> bool:
    return hasattr(type(value), "__arrow_c_stream__")


def _which_are_text(address: int) -> list[bool]:
    """Whether each column of a stream is text. The library holds long integers as text too."""
    stream, schema = _Stream.from_address(address), _Schema()
    if not stream.release or stream.get_schema(address, ctypes.byref(schema)) != 0:
        return []  # the library will say why
    columns = ([schema.children[k].contents for k in range(schema.n_children)]
               if schema.format == b"+s" else [schema])
    texts = [(each.dictionary.contents if each.dictionary else each).format in _TEXT_FORMATS
             for each in columns]
    schema.release(ctypes.byref(schema))
    return texts


def from_arrow(source: Any) -> tuple[Handle, list[bool]]:
    """The table, and whether the source has each of its columns as text."""
    capsule = source.__arrow_c_stream__()
    address = capsule_address(capsule, _CAPSULE)
    texts = _which_are_text(address)
    return Handle(_c.table_new_from_arrow(address)), texts


_capsule_content = ctypes.PYFUNCTYPE(c_void_p, c_void_p, c_char_p)(
    ("PyCapsule_GetPointer", ctypes.pythonapi))


@_Release  # type: ignore[misc]
def _free_stream(capsule: int) -> None:
    """Releases the stream of a capsule, unless a consumer has taken it over."""
    address = _capsule_content(capsule, _CAPSULE)
    if release := _Stream.from_address(address).release:
        release(address)
    free(address)


def to_arrow(table: Handle) -> object:
    new_capsule = ctypes.PYFUNCTYPE(ctypes.py_object, c_void_p, c_char_p, _Release)
    address = _allocate(ctypes.sizeof(_Stream))
    _c.table_to_arrow(table, address)
    return new_capsule(("PyCapsule_New", ctypes.pythonapi))(address, _CAPSULE, _free_stream)


def is_parquet(value: object) -> bool:
    return isinstance(value, (str, os.PathLike)) and os.fspath(value).lower().endswith(
        (".parquet", ".pq"))


def read_parquet(path: Any) -> Any:
    try:
        parquet = import_module("pyarrow.parquet")
    except ImportError:
        raise UsageError(f"{os.fspath(path)}: reading Parquet needs pyarrow; install it, or save "
                         "the table as CSV") from None
    return parquet.read_table(path)
