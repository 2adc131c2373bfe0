"""Choosing a dimension at the elbows of a scree plot (Zhu and Ghodsi 2006)."""

from __future__ import annotations

import numpy as np

from .._arrays import Array


def _first_elbow(values: Array) -> int:
    """The cut at which two normal samples, with one variance, fit the values best.

    The last cut leaves the second sample empty. Two values are never cut apart.
    """
    count, likelihoods = len(values), []
    for cut in range(1, count + 1):
        parts = [part for part in np.split(values, [cut]) if len(part) > 0]
        squares = sum(float(((part - part.mean()) ** 2).sum()) for part in parts)
        freedom = count - len(parts)
        likelihoods.append(-np.inf if freedom == 0 else np.inf if squares == 0
                           else -count * np.log(squares / freedom) - freedom)
    return int(np.argmax(likelihoods)) + 1


def last_elbow(values: Array, elbows: int) -> int:
    """The dimension at the last elbow of descending values. Each is sought after the one before."""
    dim = 0
    for _ in range(elbows):
        if len(values) - dim > 1:
            dim += _first_elbow(values[dim:])
    return max(dim, 1)
