"""Arrays that hold several matrices. The rules are those for files; see formats/stack-axis.h."""

from __future__ import annotations

from typing import Any

import numpy as np

from ._arrays import Array
from ._library import UsageError
from ._notices import notify

_WIDEST_EDGE = 3  # an array with no longer side may hold lists of edges


def is_stack(source: Any) -> bool:
    """Whether it has three dimensions, or holds matrices as a cell array from scipy.io does."""
    return getattr(source, "ndim", 0) == 3 or (
        isinstance(source, np.ndarray) and source.dtype == object and source.size > 0
        and all(getattr(each, "ndim", 0) == 2 for each in source.flat))


def _signs(matrices: Array) -> tuple[bool, bool]:
    """Whether they are all symmetric, and whether each has a constant diagonal."""
    known = np.where(np.isfinite(matrices), matrices, np.nan)
    diagonals = known.diagonal(0, 1, 2)
    return (np.allclose(known, known.transpose(0, 2, 1), atol=0, equal_nan=True),
            np.allclose(diagonals, diagonals[:, :1], atol=0, equal_nan=True))


def _lies_along_last(stack: Any) -> bool:
    first, middle, last = stack.shape
    if first != middle or first <= _WIDEST_EDGE or not isinstance(stack, np.ndarray) or (
            stack.dtype.kind not in "buif"):
        return False
    if middle != last:
        return True
    along_last = _signs(np.moveaxis(stack, 2, 0)) > _signs(stack)
    notify(f"took the matrices of the array ({first} by {first} by {first}) along its "
           f"{'last' if along_last else 'first'} axis; `stack_axis` chooses")
    return along_last


def matrices_of(stack: Any, reading: dict[str, Any]) -> list[Any]:
    """The matrices lie along the first axis, unless the options or the array show otherwise."""
    if stack.ndim != 3:
        return list(stack.ravel("F"))
    axis = reading.get("stack_axis", "auto")
    if axis not in ("auto", "first", "last"):
        raise UsageError("`stack_axis` takes auto, first or last")
    if axis == "last" or (axis == "auto" and not reading.get("bipartite")
                          and _lies_along_last(stack)):
        return [stack[:, :, k] for k in range(stack.shape[2])]
    return list(stack)
