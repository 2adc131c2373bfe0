"""Setting an operation's options, and running it."""

from __future__ import annotations

import os
import threading
from keyword import iskeyword
from typing import Any, Callable, Optional

import numpy as np

from . import _c
from ._arrays import as_texts
from ._arrow import is_parquet
from ._handles import Handle, c_text, set_property, strings_at, take_json
from ._introspection import find_handle
from ._tables import option_table

Progress = Optional[Callable[[str, float, float], None]]
_PROGRESS_SECONDS = 0.05  # between calls of `progress`


def keyword_of(name: str) -> str:
    """An option's name in Python, where `from` must be `from_`."""
    return name.replace("-", "_") + "_" * iskeyword(name)


def describe(operation: Handle) -> dict[str, Any]:
    """The operation's inputs and tables, and its options by their keywords."""
    description = take_json(_c.operation_describe(operation))
    description["options"] = {keyword_of(each["name"]): each for each in description["options"]}
    return description


def new_operation(name: str) -> Handle:
    return Handle(_c.operation_new(c_text(name)))


def list_operations() -> list[str]:
    return strings_at(_c.list_operations())


def model_of(source: Any) -> Handle:
    if isinstance(source, (str, os.PathLike)):
        return Handle(_c.model_load(c_text(source)))
    if model := find_handle(source, "PredsubModel"):
        return model
    raise TypeError(f"a model is an embedding's `model` or a path, not a {type(source).__name__}")


def set_option(operation: Handle, option: dict[str, Any], value: Any) -> None:
    name, is_list = c_text(option["name"]), option["type"] == "list"
    is_file = isinstance(value, (str, os.PathLike)) and not is_parquet(value)
    if option["type"] == "model":
        set_property(operation, option["name"], model_of(value))
    elif option.get("table") and (is_list or not is_file):
        # An option whose property is a path, as `labels` is, reads its file itself.
        table = (Handle(_c.reader_read_table(Handle(_c.reader_new()), c_text(value))) if is_file
                 else option_table(value, of_vertices=not is_list))
        _c.operation_set_table(operation, name, table)
    elif is_list:
        set_property(operation, option["name"], as_texts(value) if not is_file else strings_at(
            _c.reader_read_lines(Handle(_c.reader_new()), c_text(value)), take=True))
    else:
        if option.get("output"):
            value = bool(value)
        elif hasattr(value, "__array__"):
            value = np.asarray(value).tolist()
        if isinstance(value, (list, tuple)):
            value = ",".join(map(str, np.ravel(value)))
        text = os.fspath(value) if isinstance(value, os.PathLike) else str(value)
        _c.operation_set_option(operation, name, c_text(text))


def wait_for(operation: Handle, progress: Progress) -> Handle:
    """Runs the operation on another thread, and waits for its result.

    The calling thread stays in Python, so it can receive Ctrl-C and call `progress`. An exception
    from either cancels the operation.
    """
    cancellable, done = Handle(_c.cancellable_new()), threading.Event()
    latest: list[Any] = ["starting", -1.0, -1.0]
    outcome: list[Handle | Exception] = []

    def note(_: int, phase: bytes, fraction: float, seconds_left: float, unused: int) -> None:
        latest[:] = phase.decode(errors="replace"), fraction, seconds_left

    def work() -> None:
        handler = _c.ProgressHandler(note)
        number = progress and _c.signal_connect(operation, b"progress", handler, None, None, 0)
        try:
            outcome.append(Handle(_c.operation_run(operation, cancellable)))
        except Exception as error:
            outcome.append(error)
        if number:
            _c.signal_disconnect(operation, number)
        done.set()

    thread = threading.Thread(target=work)
    thread.start()
    try:
        while True:
            if progress:
                progress(*latest)
            if done.wait(_PROGRESS_SECONDS):
                break
    finally:
        _c.cancellable_cancel(cancellable)
        thread.join()
    if isinstance(outcome[0], Exception):
        raise outcome[0]
    return outcome[0]
