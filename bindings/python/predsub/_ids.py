"""The caller's own ids for the vertices, which the library knows only as text."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ._arrays import Array, name_of
from ._tables import is_instance

_WHOLE = re.compile(r"0|-?[1-9][0-9]{0,18}")


def _texts_among(values: Iterable[Any]) -> dict[str, Any]:
    """Only text that looks like a number needs to be remembered as text."""
    return {value: value for value in values if isinstance(value, str) and _WHOLE.fullmatch(value)}


def _by_name(values: Iterable[Any]) -> dict[str, Any]:
    """Integers alone, and text that is no number, need no record."""
    own = set(values)
    return {} if all(type(value) is int for value in own) else {
        name_of(value): value for value in own if type(value) is not str or _WHOLE.fullmatch(value)}


def _of_frame(frame: Any) -> dict[str, Any]:
    """Other columns may hold such text too. So one counts only if no column has numbers as ends
    would: ends come in two columns, or in an index and the titles."""
    parts = [frame.index.get_level_values(k) for k in range(frame.index.nlevels)]
    parts += [frame.iloc[:, k] for k in range(frame.shape[1])]
    texts = [each for each in parts if each.dtype.kind == "O" and len(each) > 0
             and isinstance(each.array[0], str) and _WHOLE.fullmatch(each.array[0])]
    numbers = sum(dtype.kind in "iu" for dtype in frame.dtypes)
    if len(texts) == 1 and 2 <= numbers < len(frame) - 1:
        return {}
    return {name: name for each in texts for name in _texts_among(each.unique())}


def ids_in(source: Any) -> dict[str, Any]:
    """The ids of a graph that its names would not give back, by those names."""
    if hasattr(source, "_ids"):
        return dict(source._ids)
    if is_instance(source, "networkx", "Graph"):
        return _by_name(source)
    if is_instance(source, "igraph", "Graph"):
        return _by_name(source.vs["name"]) if "name" in source.vs.attributes() else {}
    if is_instance(source, "pandas", "DataFrame"):
        return _of_frame(source)
    if isinstance(source, np.ndarray) and source.dtype.kind in "OU" and source.ndim == 2:
        return _by_name(source[:, :2].ravel().tolist())
    if isinstance(source, (list, tuple)) and source and isinstance(source[0], (list, tuple)):
        return _by_name(end for row in source for end in row[:2])
    return {}


def as_ids(names: Array, own: Mapping[str, Any]) -> Array:
    """Names that are all whole numbers become integers, unless the caller gave them as text."""
    rest = [name for name in names if name not in own]
    whole = all(_WHOLE.fullmatch(name) for name in rest)
    if whole and len(rest) == len(names):
        numbers = [int(name) for name in names]
        fits = all(abs(number) < 2 ** 63 for number in numbers)
        return np.array(numbers, np.int64 if fits else object)
    ids = np.empty(len(names), object)
    for row, name in enumerate(names):  # one by one, as an id may be a tuple
        ids[row] = own[name] if name in own else int(name) if whole else name
    return ids
