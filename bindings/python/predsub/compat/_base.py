"""What the three estimators share: the choice of dimension, and the fitted attributes."""

from __future__ import annotations

import math
import warnings
from typing import Any, Callable, Optional

import numpy as np
from scipy.sparse.csgraph import connected_components
from sklearn.utils import check_random_state

from .._arrays import Array
from .._matrices import OnAdjacency
from ._elbows import last_elbow

# The leading singular values in descending order, the left positions, and the right positions. The
# last are None for a symmetric matrix.
Factors = tuple[Array, Array, Optional[Array]]
_ALGORITHMS = ("randomized", "full", "truncated", "eigsh")


def check_flags(**flags: object) -> None:
    for name, value in flags.items():
        if not isinstance(value, (bool, np.bool_)):
            raise TypeError(f"`{name}` must be True or False, not {value!r}")


class _NotACount(TypeError, ValueError):
    """graspologic raises either error for a bad count, depending on its algorithm."""


def _check_count(name: str, value: object) -> None:
    if not isinstance(value, (int, np.integer)) or value < 1:
        raise _NotACount(f"`{name}` must be a whole number from 1, not {value!r}")


class SpectralEmbed(OnAdjacency):
    def __init__(self, n_components: int | None, n_elbows: int | None, algorithm: str, n_iter: int,
                 check_lcc: bool, concat: bool, svd_seed: Any) -> None:
        check_flags(concat=concat)
        self.n_components, self.n_elbows, self.algorithm = n_components, n_elbows, algorithm
        self.n_iter, self.check_lcc = n_iter, check_lcc
        self.concat, self.svd_seed = concat, svd_seed
        self.is_fitted_ = False

    def __sklearn_is_fitted__(self) -> bool:
        return self.is_fitted_

    def _seed(self) -> int:
        if self.svd_seed is None or isinstance(self.svd_seed, (int, np.integer)):
            return int(self.svd_seed or 0)
        return int(check_random_state(self.svd_seed).randint(2 ** 31))

    def _check_connected(self, matrix: Any) -> None:
        if self.check_lcc and connected_components(matrix != 0, connection="weak")[0] > 1:
            warnings.warn("Input graph is not fully connected, so its small components may take up "
                          "dimensions. Consider embedding the largest one.", UserWarning,
                          stacklevel=3)

    def _reduce(self, order: int, factorise: Callable[[int], Factors]) -> None:
        """Sets the attributes, for a matrix of this order whose factors `factorise` gives."""
        if self.algorithm not in _ALGORITHMS:
            raise ValueError(f"`algorithm` is one of {', '.join(_ALGORITHMS)}")
        if self.n_components is None:
            _check_count("n_elbows", self.n_elbows)
            values, left, right = factorise(math.ceil(math.log2(order)))
            dim = last_elbow(values, self.n_elbows or 1)
        else:
            _check_count("n_components", dim := self.n_components)
            if dim > order - (self.algorithm != "full"):
                raise ValueError(f"`n_components` must be less than the matrix's {order} rows, or "
                                 "as many with algorithm='full'")
            values, left, right = factorise(dim)
        # As in scikit-learn's SVD, the largest entry of each left vector is positive.
        signs = np.where(left[abs(left).argmax(axis=0), np.arange(len(values))] < 0, -1, 1)
        self.n_components_: int = int(dim)
        self.singular_values_: Array = values[:dim]
        self.latent_left_: Array = (left * signs)[:, :dim]
        self.latent_right_: Array | None = None if right is None else (right * signs)[:, :dim]
        self.is_fitted_ = True

    def _positions(self) -> Any:
        if self.latent_right_ is None:
            return self.latent_left_
        both = self.latent_left_, self.latent_right_
        return np.concatenate(both, axis=-1) if self.concat else both
