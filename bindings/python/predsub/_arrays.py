"""Converts the library's arrays to and from numpy, in bulk and not element by element."""

from __future__ import annotations

import ctypes
import sys
from numbers import Integral
from typing import Any, Iterable

import numpy as np
from numpy.typing import NDArray

from . import _c
from ._handles import ArrayHandle, c_text
from ._library import DataError

Array = NDArray[Any]
DTYPES = (np.float64, np.int32, np.bool_)  # by PredsubArrayType
TEXT = 3
_CACHED_ROWS = 1 << 15  # so few rows stay in the cache from one pass over them to the next
_EXACT = 2 ** 53  # a double holds every integer up to this size


def is_instance(value: object, module: str, name: str) -> bool:
    """isinstance for a class of an optional package, without importing that package."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def at_address(address: int, shape: tuple[int, ...], dtype: Any) -> Array:
    """A view of memory that someone else keeps alive."""
    size = int(np.prod(shape)) * np.dtype(dtype).itemsize
    memory: Any = (ctypes.c_char * size).from_address(address) if size else bytearray()
    return np.frombuffer(memory, dtype).reshape(shape)


def view(array: ArrayHandle) -> Array:
    """A numeric array's own memory, which is valid only while the array lives."""
    rows, columns = _c.array_get_rows(array), _c.array_get_columns(array)
    return at_address(_c.array_get_address(array), (rows, columns) if columns else (rows,),
                      DTYPES[_c.array_get_element_type(array)])


def bytes_of(array: ArrayHandle) -> bytes:
    size = _c.bytes_get_size(_c.array_get_bytes(array))
    return at_address(_c.array_get_address(array), (size,), np.uint8).tobytes()


def to_numpy(array: ArrayHandle | int) -> Array:
    """A copy of an array, which may be given by its address."""
    if not isinstance(array, ArrayHandle):
        array = ArrayHandle.share(array)
    if _c.array_get_element_type(array) != TEXT:
        return view(array).copy()
    return np.array(bytes_of(array).decode().split("\0")[:-1], object)


def _wrap(title: str, kind: int, rows: int, columns: int, block: int) -> ArrayHandle:
    try:
        return ArrayHandle(_c.array_new(c_text(title), kind, rows, columns, block))
    finally:
        _c.bytes_unref(block)


def from_bytes(title: str, kind: int, rows: int, columns: int, data: bytes) -> ArrayHandle:
    return _wrap(title, kind, rows, columns, _c.bytes_new(data, len(data)))


def lend(matrix: Array) -> ArrayHandle | None:
    """A matrix without a copy, if its type and layout allow. It must outlive all use of that."""
    if matrix.dtype not in DTYPES or not matrix.flags.c_contiguous or not matrix.flags.aligned:
        return None
    return _wrap("", DTYPES.index(matrix.dtype.type), matrix.shape[0], matrix.shape[1],
                 _c.bytes_new_static(matrix.ctypes.data, matrix.nbytes))


def _blank(dtype: Any, like: Array, title: str) -> ArrayHandle:
    return ArrayHandle(_c.array_new_blank(c_text(title), DTYPES.index(dtype), len(like),
                                          like.shape[1] if like.ndim > 1 else 0))


def _copy(dtype: Any, values: Array, title: str) -> ArrayHandle:
    array = _blank(dtype, values, title)
    view(array)[...] = values
    return array


def from_columns(dtype: Any, *columns: Array, title: str = "") -> ArrayHandle:
    """A vector from one column, or a matrix from several."""
    width = len(columns) if len(columns) > 1 else 0
    array = ArrayHandle(_c.array_new_blank(c_text(title), DTYPES.index(dtype), len(columns[0]),
                                           width))
    target = view(array).reshape(-1, len(columns))
    for first in range(0, len(target), _CACHED_ROWS):
        for index, column in enumerate(columns):
            target[first:first + _CACHED_ROWS, index] = column[first:first + _CACHED_ROWS]
    return array


def name_of(value: object) -> str:
    """A value as a vertex name. A whole float loses its ".0", to match the name in a file."""
    whole = isinstance(value, (float, np.floating)) and float(value).is_integer()
    return str(int(value) if whole else value)  # type: ignore[call-overload]


def from_texts(texts: list[str], title: str) -> ArrayHandle:
    data = ("\0".join(texts) + "\0" * bool(texts)).encode()
    if data.count(0) != len(texts):
        raise DataError("a name holds a NUL character")
    return from_bytes(title, TEXT, len(texts), 0, data)


def from_names(names: Iterable[object]) -> ArrayHandle:
    return from_texts([name if type(name) is str else name_of(name) for name in names], "name")


def is_missing(value: Any) -> bool:
    """None, NaN, and pandas's NA and NaT."""
    return value is None or type(value).__name__ in ("NAType", "NaTType") or (
        isinstance(value, (float, np.floating)) and bool(np.isnan(value)))


def as_texts(items: Iterable[Any]) -> list[str]:
    return [item if type(item) is str else "" if is_missing(item) else name_of(item)
            for item in items]


def _narrowed(values: Array, title: str) -> ArrayHandle | None:
    """Integers in 32 bits, or None if one needs more."""
    array = _blank(np.int32, values, title)
    target = view(array)
    for first in range(0, len(values) if values.size else 0, _CACHED_ROWS):
        piece = values[first:first + _CACHED_ROWS]
        target[first:first + _CACHED_ROWS] = piece
        if int(piece.min()) < -2 ** 31 or int(piece.max()) >= 2 ** 31:
            return None
    return array


def from_numbers(values: Array, title: str = "") -> ArrayHandle | None:
    """A vector or a matrix in the first type that holds it exactly, or None if no type does."""
    if values.dtype.kind not in "biuf":
        return None
    if values.dtype.kind in "bf":
        return _copy(np.bool_ if values.dtype.kind == "b" else np.float64, values, title)
    if array := _narrowed(values, title):
        return array
    exact = max(-int(values.min()), int(values.max())) <= _EXACT
    return _copy(np.float64, values, title) if exact else None


def _numbers_among(items: list[Any]) -> Array | None:
    """The items as an array of numbers, if that loses nothing. A missing one becomes NaN."""
    kinds = set(map(type, items))
    gaps = {kind for kind in kinds if kind.__name__ in ("NoneType", "NAType", "NaTType")}
    if not all(issubclass(kind, (Integral, float, np.floating, np.bool_)) for kind in kinds - gaps):
        return None
    if any(issubclass(kind, Integral) for kind in kinds) and any(
            type(item) not in gaps and abs(item) > _EXACT for item in items):
        return None
    return np.array([np.nan if type(item) in gaps else item for item in items] if gaps else items)


def from_values(values: Any, title: str = "") -> ArrayHandle:
    """Converts a column of any type, without losing digits.

    The result has booleans, integers, floats or text. A missing value becomes NaN or empty text.
    """
    kind = values.dtype.kind if isinstance(values, np.ndarray) else "O"
    if kind == "m":
        values = values / np.timedelta64(1, "s")
    elif kind == "M":
        values = np.where(np.isnat(values), "", np.datetime_as_string(values, "us"))
    elif kind == "S":
        values = np.char.decode(values)
    if kind in "biufm" and (array := from_numbers(values, title)):
        return array
    items = values.tolist() if isinstance(values, np.ndarray) else list(values)
    try:
        return from_texts(items, title)
    except TypeError:  # not all of them are text
        numbers = _numbers_among(items)
    return (numbers is not None and from_numbers(numbers, title)) or from_texts(as_texts(items),
                                                                                title)
