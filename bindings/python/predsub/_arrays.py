"""Converts the library's arrays to and from numpy, in bulk and not element by element."""

from __future__ import annotations

import ctypes
from typing import Any, Iterable

import numpy as np
from numpy.typing import NDArray

from ._library import DataError, GLib, PredSub

Array = NDArray[Any]
_DTYPES = {PredSub.ArrayType.FLOAT64: np.float64, PredSub.ArrayType.INT32: np.int32,
           PredSub.ArrayType.BOOLEAN: np.bool_}
_ARRAY_TYPES = {dtype: kind for kind, dtype in _DTYPES.items()}


def at_address(address: int, shape: tuple[int, ...], dtype: Any) -> Array:
    """A view of memory that someone else keeps alive."""
    size = int(np.prod(shape)) * np.dtype(dtype).itemsize
    memory: Any = (ctypes.c_char * size).from_address(address) if size else bytearray()
    return np.frombuffer(memory, dtype).reshape(shape)


def view(array: Any) -> Array:
    """A numeric array's own memory, which is valid only while the array lives."""
    rows, columns = array.get_rows(), array.get_columns()
    shape = (rows, columns) if columns else (rows,)
    return at_address(array.get_address(), shape, _DTYPES[array.get_element_type()])


def to_numpy(array: Any) -> Array:
    if array.get_element_type() != PredSub.ArrayType.TEXT:
        return view(array).copy()
    size = array.get_bytes().get_size()
    text = ctypes.string_at(array.get_address(), size).decode()
    return np.array(text.split("\0")[:-1], object)


def from_columns(dtype: Any, *columns: Array, title: str = "") -> Any:
    """A vector from one column, or a matrix from several."""
    width = len(columns) if len(columns) > 1 else 0
    array = PredSub.Array.new_blank(title, _ARRAY_TYPES[dtype], len(columns[0]), width)
    target = view(array).reshape(-1, len(columns))
    step = 1 << 15  # so that the rows are still in the cache for the next column
    for first in range(0, len(target), step):
        for index, column in enumerate(columns):
            target[first:first + step, index] = column[first:first + step]
    return array


def name_of(value: object) -> str:
    """A value as a vertex name. A whole float loses its ".0", to match the name in a file."""
    whole = isinstance(value, (float, np.floating)) and float(value).is_integer()
    return str(int(value) if whole else value)  # type: ignore[call-overload]


def from_texts(texts: list[str], title: str) -> Any:
    data = "\0".join([*texts, ""]).encode()
    if data.count(0) != len(texts):
        raise DataError("a name holds a NUL character")
    return PredSub.Array.new(title, PredSub.ArrayType.TEXT, len(texts), 0, GLib.Bytes.new(data))


def from_names(names: Iterable[object]) -> Any:
    return from_texts([name if type(name) is str else name_of(name) for name in names], "name")


def is_missing(value: Any) -> bool:
    """None, NaN, and pandas's NA and NaT."""
    return value is None or type(value).__name__ in ("NAType", "NaTType") or (
        isinstance(value, (float, np.floating)) and bool(np.isnan(value)))


def from_values(values: Any, title: str = "") -> Any:
    """Converts a column of any type, without losing digits.

    The result has integers, floats or text. A missing value becomes NaN or empty text.
    """
    kind = values.dtype.kind if isinstance(values, np.ndarray) else "O"
    if kind in "biu" and len(values) > 0 and -2 ** 31 <= values.min() <= values.max() < 2 ** 31:
        return from_columns(np.int32, values, title=title)
    if kind == "f":
        return from_columns(np.float64, values, title=title)
    if kind == "M":
        values = np.where(np.isnat(values), "", np.datetime_as_string(values, "us"))
    elif kind == "S":
        values = np.char.decode(values)
    items = values.tolist() if isinstance(values, np.ndarray) else values
    return from_texts([item if type(item) is str else "" if is_missing(item) else name_of(item)
                       for item in items], title)
