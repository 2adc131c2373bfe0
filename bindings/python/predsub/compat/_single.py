"""The embeddings of one graph."""

from __future__ import annotations

import warnings
from typing import Any

import numpy as np
import scipy.sparse as sp
from sklearn.utils.validation import check_is_fitted

from .._arrays import Array
from .._library import Notice
from .._matrices import is_graph, is_symmetric, place
from .._operations import execute
from .._results import Embedding
from ._base import Factors, SpectralEmbed, check_flags
from ._exact import exact_factors
from ._graphs import as_matrix, augmented, laplacian, without_loops

_MAX_DIM = 512  # PREDSUB_MAX_DIM


class _OfOneGraph(SpectralEmbed):
    def _accuracy(self) -> dict[str, Any]:
        """The options of `embed` that say how far to converge."""
        if self.algorithm != "randomized":
            return {"method": "ase", "tol": 1e-10}
        # A second elbow often lies among the values that are noise, which PredSub leaves rough.
        return {"method": "ase", "tol": 1e-6} if self.n_components is None else {}

    def _factorise(self, matrix: Any, dim: int, augment: bool) -> Factors:
        symmetric, size = is_symmetric(matrix), matrix.shape[0]
        # The library drops loops. Read as two-mode, a matrix keeps its diagonal.
        loops = not augment and bool(matrix.diagonal().any())
        matrix = matrix if loops else without_loops(matrix)
        if matrix.count_nonzero() == 0:
            return np.zeros(dim), np.zeros((size, dim)), None
        if symmetric:
            matrix = (matrix + matrix.T) / 2
        if dim > _MAX_DIM:
            return exact_factors(augmented(matrix) if augment else matrix, symmetric, dim,
                                 self._seed())
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", Notice)
            result = Embedding(execute("embed", (matrix,), {
                "dim": dim, "weighted": True, "bipartite": loops, "diagonal": augment,
                "directed": not symmetric and not loops, "seed": self._seed(),
                **self._accuracy()}))
        order = np.argsort(-abs(result.eigenvalues), kind="stable")
        right = None if symmetric else (result.x[size:] if loops else result.y)[:, order]
        return abs(result.eigenvalues)[order], result.x[:size, order], right

    def _reduce_dim(self, matrix: Any, augment: bool = False) -> None:
        """Embeds a dense or sparse matrix. Subclasses written for graspologic call this name."""
        rows = sp.csr_matrix(matrix, dtype=float)
        self.n_features_in_: int = rows.shape[0]
        self._reduce(rows.shape[0], lambda dim: self._factorise(rows, dim, augment))

    def fit(self, graph: Any, y: object = None) -> _OfOneGraph:
        raise NotImplementedError

    def fit_transform(self, graph: Any, y: object = None) -> Any:
        """The positions. A directed graph gives (out, in), or with `concat` both side by side."""
        return self.fit(graph)._positions()

    def _place(self, rows: Any, known: Array) -> Array:
        if not isinstance(rows, np.ndarray) and not sp.issparse(rows):
            raise TypeError(f"new vertices are an array of rows, not a {type(rows).__name__}")
        if rows.ndim not in (1, 2) or rows.shape[-1] != len(known):
            raise ValueError(f"each new vertex needs a row of {len(known)} entries, and X has "
                             f"shape {rows.shape}")
        return place(rows, known, self.singular_values_)

    def transform(self, X: Any) -> Any:
        """Places new vertices from their rows of edges to the fitted ones.

        For a directed graph X is a pair: their arcs in, and then their arcs out. So (A.T, A) stands
        for the fitted graph. The result is (out, in).
        """
        check_is_fitted(self)
        if is_graph(X):
            X = as_matrix(X)
        if self.latent_right_ is None:
            return self._place(X, self.latent_left_)
        if not isinstance(X, tuple) or len(X) != 2:
            raise TypeError("a directed graph needs a tuple: the arcs in, and the arcs out")
        return self._place(X[1], self.latent_right_), self._place(X[0], self.latent_left_)


class AdjacencySpectralEmbed(_OfOneGraph):
    """Adjacency spectral embedding, with graspologic's parameters and attributes.

    Without `n_components`, the dimension is at the last of `n_elbows` elbows. `diag_aug` replaces
    the diagonal with the degrees over n - 1. The algorithm "randomized" is PredSub, if
    `n_components` is given and is at most 512. All else is exact. `n_iter` has no effect.

    After `fit` there are `latent_left_`, `latent_right_` (None if undirected), `singular_values_`,
    `n_components_` and `is_fitted_`.
    """

    def __init__(self, n_components: int | None = None, n_elbows: int | None = 2,
                 algorithm: str = "randomized", n_iter: int = 5, check_lcc: bool = True,
                 diag_aug: bool = True, concat: bool = False, svd_seed: Any = None) -> None:
        super().__init__(n_components, n_elbows, algorithm, n_iter, check_lcc, concat, svd_seed)
        check_flags(diag_aug=diag_aug)
        self.diag_aug = diag_aug

    def fit(self, graph: Any, y: object = None) -> AdjacencySpectralEmbed:
        adjacency = as_matrix(graph)
        self._check_connected(adjacency)
        self._reduce_dim(adjacency, self.diag_aug)
        return self


class LaplacianSpectralEmbed(_OfOneGraph):
    """Laplacian spectral embedding, with graspologic's parameters and attributes.

    With D for the degrees to the power -1/2, `form` is "DAD", "I-DAD" or "R-DAD". The last adds
    `regularizer` to the degrees, which by default is their mean. The rest is as for
    AdjacencySpectralEmbed.
    """

    def __init__(self, form: str = "DAD", n_components: int | None = None, n_elbows: int | None = 2,
                 algorithm: str = "randomized", n_iter: int = 5, check_lcc: bool = True,
                 regularizer: float | None = None, concat: bool = False,
                 svd_seed: Any = None) -> None:
        super().__init__(n_components, n_elbows, algorithm, n_iter, check_lcc, concat, svd_seed)
        self.form, self.regularizer = form, regularizer

    def fit(self, graph: Any, y: object = None) -> LaplacianSpectralEmbed:
        adjacency = as_matrix(graph)
        self._check_connected(adjacency)
        self._reduce_dim(laplacian(adjacency, self.form, self.regularizer))
        return self

    def _place(self, rows: Any, known: Array) -> Array:
        """Divides by each new vertex's degree. A single row gives a matrix of one row."""
        placed = np.atleast_2d(super()._place(rows, known))
        degrees = np.asarray(rows.sum(axis=-1), float).reshape(-1, 1)
        return np.asarray(placed / np.where(degrees != 0, degrees, np.inf))
