"""Loads the library with ctypes, and turns its errors into exceptions."""

from __future__ import annotations

import ctypes
import os
from ctypes import c_char_p, c_int, c_uint32, c_void_p
from typing import Any, Callable

from . import _places

_BLAS_THREADS = "OPENBLAS_NUM_THREADS"


def _load() -> ctypes.CDLL:
    places = _places.find()
    path = str(places.library) if places else _places.LIBRARY
    if not _places.BUNDLED:
        return ctypes.CDLL(path)
    if not os.path.exists("/proc/self/exe"):  # by which our programs find their libraries
        os.environ.setdefault("LD_ORIGIN_PATH", os.path.dirname(path))
    # The wheel's OpenBLAS serves only us, and we never use its pool of threads.
    before, os.environ[_BLAS_THREADS] = os.environ.get(_BLAS_THREADS), "1"
    try:
        return ctypes.CDLL(path)
    finally:
        del os.environ[_BLAS_THREADS]
        if before is not None:
            os.environ[_BLAS_THREADS] = before


_library = _load()


def function(name: str, result: Any, *arguments: Any) -> Callable[..., Any]:
    """A function of the library or of one that it links, such as GLib. A call releases the GIL."""
    renamed = _places.BUNDLED and not name.startswith("predsub_")  # by tools/wheel/bundle.py
    return ctypes.CFUNCTYPE(result, *arguments)(("bundled_" * renamed + name, _library))


free = function("g_free", None, c_void_p)
_free_error = function("g_error_free", None, c_void_p)
_as_keywords = function("predsub_spell_as_keywords", c_void_p, c_char_p)
_OUR_DOMAIN = function("predsub_error_quark", c_uint32)()


class Error(Exception):
    """A computation failed. Lack of memory is a MemoryError, and a file's failure an OSError."""


class UsageError(Error, ValueError):
    """An option has a bad value, or options contradict each other."""


class DataError(Error, ValueError):
    """The input is malformed or ambiguous, or does not suit the request."""


class Notice(UserWarning):
    """Something was dropped or assumed, or the result needs care."""


# By the codes of PredsubError, and of GIOErrorEnum.
_OUR_ERRORS: dict[int, type[Exception]] = {0: UsageError, 1: DataError, 2: MemoryError}
_FILE_ERRORS: dict[int, type[Exception]] = {1: FileNotFoundError, 14: PermissionError}


class _GError(ctypes.Structure):
    _fields_ = [("domain", c_uint32), ("code", c_int), ("message", c_char_p)]


def take_text(address: int) -> str:
    """The string at an address, which is then freed."""
    text = ctypes.string_at(address).decode(errors="replace")
    free(address)
    return text


def in_keywords(message: str) -> str:
    """A message of the library with keywords in place of flags: --max-dim becomes `max_dim`."""
    return take_text(_as_keywords(message.encode()))


def fallible(name: str, result: Any, *arguments: Any) -> Callable[..., Any]:
    """A function whose last argument, which the caller leaves out, is for a GError."""
    inner = function(name, result, *arguments, c_void_p)

    def call(*values: Any) -> Any:
        error = ctypes.POINTER(_GError)()
        outcome = inner(*values, ctypes.byref(error))
        if not error:
            return outcome
        domain, code, message = (getattr(error.contents, field[0]) for field in _GError._fields_)
        _free_error(error)
        kind = (_OUR_ERRORS.get(code, Error) if domain == _OUR_DOMAIN
                else _FILE_ERRORS.get(code, OSError))
        raise kind(in_keywords(message.decode(errors="replace")))
    return call


def __getattr__(name: str) -> Any:
    """The namespaces of introspection, for those who have PyGObject."""
    if name not in ("PredSub", "GLib", "Gio"):
        raise AttributeError(name)
    from ._introspection import namespace
    return namespace(name)
