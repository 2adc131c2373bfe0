"""Loads the library and its typelib, and turns its errors into exceptions."""

from __future__ import annotations

import ctypes
import re
from contextlib import contextmanager
from importlib import import_module
from typing import Any, Iterator

import gi

from . import _places


def _load() -> Any:
    if places := _places.find():
        ctypes.CDLL(str(places.library))
        repository = gi.Repository.get_default()
        if not hasattr(repository, "prepend_search_path"):  # before PyGObject 3.51
            gi.require_version("GIRepository", "2.0")
            repository = import_module("gi.repository.GIRepository").Repository
        repository.prepend_search_path(str(places.typelibs))
    gi.require_version("PredSub", "1.0")
    return import_module("gi.repository.PredSub")


PredSub: Any = _load()
GLib: Any = import_module("gi.repository.GLib")
Gio: Any = import_module("gi.repository.Gio")


class Error(Exception):
    """A computation failed. Lack of memory is a MemoryError, and a file's failure an OSError."""


class UsageError(Error, ValueError):
    """An option has a bad value, or options contradict each other."""


class DataError(Error, ValueError):
    """The input is malformed or ambiguous, or does not suit the request."""


class Notice(UserWarning):
    """Something was dropped or assumed, or the result needs care."""


def in_keywords(message: str) -> str:
    """Rewrites the flags in the library's messages as keywords: --max-dim becomes `max_dim`."""
    return re.sub(r"(?<= )--([a-z-]+)", lambda flag: f"`{flag[1].replace('-', '_')}`",
                  " " + message)[1:]


def _exception_for(error: Any) -> type[Exception]:
    if error.domain == "predsub-error-quark":
        kinds = {PredSub.Error.USAGE: UsageError, PredSub.Error.DATA: DataError,
                 PredSub.Error.MEMORY: MemoryError}
        return kinds.get(error.code, Error)
    if error.code == Gio.IOErrorEnum.NOT_FOUND:
        return FileNotFoundError
    return PermissionError if error.code == Gio.IOErrorEnum.PERMISSION_DENIED else OSError


@contextmanager
def translated() -> Iterator[None]:
    """Raises the library's errors as Python's exceptions, and this package's."""
    try:
        yield
    except GLib.Error as error:
        raise _exception_for(error)(in_keywords(error.message)) from None
