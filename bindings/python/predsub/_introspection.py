"""The library's objects as PyGObject has them. The package itself does not need PyGObject."""

from __future__ import annotations

from functools import cache
from importlib import import_module
from typing import Any

from . import _c, _places
from ._handles import Handle, capsule_address


@cache
def namespace(name: str) -> Any:
    """PredSub, GLib or Gio from gi.repository."""
    if _places.BUNDLED:
        raise ImportError("the library's own objects need the GLib that PyGObject uses, and this "
                          "wheel has its own; install PredSub from its source for them")
    try:
        gi = import_module("gi")
    except ImportError:
        raise ImportError("the library's own objects need PyGObject and the typelib; the rest of "
                          "the package works without them") from None
    if name == "PredSub":
        if places := _places.find():
            repository = gi.Repository.get_default()
            if not hasattr(repository, "prepend_search_path"):  # before PyGObject 3.51
                gi.require_version("GIRepository", "2.0")
                repository = import_module("gi.repository.GIRepository").Repository
            repository.prepend_search_path(str(places.typelibs))
        gi.require_version("PredSub", "1.0")
    return import_module(f"gi.repository.{name}")


def to_native(handle: Handle) -> Any:
    """PyGObject cannot wrap a bare pointer, so the object is passed through a list of its own."""
    store = namespace("Gio").ListStore.new(namespace("PredSub").Graph.__gtype__.parent)
    _c.list_store_append(capsule_address(store.__gpointer__, None), handle)
    return store.get_item(0)


def find_handle(value: Any, kind: str) -> Handle | None:
    """The handle of one of our wrappers or of PyGObject's, if its C type has the name `kind`."""
    if getattr(type(value), "_kind", None) == kind:
        return value._handle  # type: ignore[no-any-return]
    if getattr(getattr(type(value), "__gtype__", None), "name", None) == kind:
        namespace("PredSub")  # which refuses an object of another GLib
        return Handle.share(capsule_address(value.__gpointer__, None))
    return None


class Wrapper:
    """What holds one of the library's objects."""

    _kind = ""

    def __init__(self, native: Any) -> None:
        handle = native if isinstance(native, Handle) else find_handle(native, self._kind)
        if handle is None:
            raise TypeError(f"a {type(self).__name__} comes from an operation, and cannot be made "
                            f"from a {type(native).__name__}")
        self._handle: Handle = handle
        self._ids: dict[str, Any] = {}

    @property
    def native(self) -> Any:
        """The library's object, for those who use introspection. It needs PyGObject."""
        return to_native(self._handle)
