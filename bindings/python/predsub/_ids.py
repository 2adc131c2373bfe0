"""The caller's own ids for the vertices, which the library knows only as text."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ._arrays import Array, name_of

# Maps a vertex's name to the caller's id, where the id cannot be recovered from the name. Ids that
# are all integers need no entries. Nor does text that does not look like an integer.
Ids = dict[str, Any]

WHOLE = re.compile(r"0|-?[1-9][0-9]{0,19}")
RIGHT = "\0"  # before a name on the right side of a two-mode graph; no name holds it


def by_name(*columns: Iterable[Any]) -> Ids:
    """The entries of Ids for the values in these columns."""
    if all(getattr(getattr(each, "dtype", None), "kind", "O") in "iu" for each in columns):
        return {}
    own = {value for each in columns
           for value in (each.tolist() if hasattr(each, "tolist") else each)}
    if all(isinstance(value, (int, np.integer)) or isinstance(value, float) and not value % 1 > 0
           for value in own):
        return {}
    return {name_of(value): value for value in own
            if not isinstance(value, str) or WHOLE.fullmatch(value)}


def as_ids(names: Array, own: Mapping[str, Any], right: bool = False) -> Array:
    """Names that are all whole numbers become integers, unless the caller gave them as text."""
    mark = RIGHT * right
    rest = [name for name in names if mark + name not in own]
    whole = all(WHOLE.fullmatch(name) for name in rest)
    if whole and len(rest) == len(names):
        numbers = [int(name) for name in names]
        least, most = min(numbers, default=0), max(numbers, default=0)
        return np.array(numbers, np.int64 if -2 ** 63 <= least and most < 2 ** 63 else
                        np.uint64 if 0 <= least and most < 2 ** 64 else object)
    ids = np.empty(len(names), object)
    for row, name in enumerate(names):  # one by one, as an id may be a tuple
        ids[row] = own.get(mark + name, int(name) if whole and mark + name not in own else name)
    return ids
