"""The omnibus embedding of several graphs (Levin, Athreya, Tang, Lyzinski and Priebe 2017)."""

from __future__ import annotations

from typing import Any

import numpy as np
import scipy.sparse as sp
from scipy.sparse.linalg import LinearOperator

from .._arrays import Array
from .._matrices import is_symmetric
from ._base import Factors, SpectralEmbed, check_flags
from ._exact import exact_factors
from ._graphs import as_matrix, augmented, laplacian


def _operator(graphs: list[Any]) -> Any:
    """The matrix whose block (i, j) is (A_i + A_j) / 2. A product reads each edge twice."""
    count, size = len(graphs), graphs[0].shape[0]
    tall, wide = sp.vstack(graphs, "csr"), sp.hstack(graphs, "csr")

    def multiply(x: Array, stacked: Any, side_by_side: Any) -> Array:
        x = x.reshape(count * size, -1)
        own = (stacked @ x.reshape(count, size, -1).sum(axis=0)).reshape(count, size, -1)
        return np.asarray((own + side_by_side @ x) / 2).reshape(x.shape)

    return LinearOperator((count * size,) * 2, dtype=float,
                          matvec=lambda x: multiply(x, tall, wide),
                          rmatvec=lambda x: multiply(x, wide.T, tall.T))


def _factorise(graphs: list[Any], dim: int, seed: int) -> Factors:
    matrix = _operator(graphs)
    if not any(graph.count_nonzero() for graph in graphs):
        return np.zeros(dim), np.zeros((matrix.shape[0], dim)), None
    return exact_factors(matrix, all(map(is_symmetric, graphs)), dim, seed)


class OmnibusEmbed(SpectralEmbed):
    """Embeds graphs on the same vertices in one space, as graspologic's class does.

    The omnibus matrix is never formed, so time and memory grow with the edges. `lse` embeds the
    graphs' Laplacians. The rest is as for AdjacencySpectralEmbed, but every algorithm is exact.

    `latent_left_` and `latent_right_` have the shape (n_graphs_, n_vertices_, n_components_).
    """

    def __init__(self, n_components: int | None = None, n_elbows: int | None = 2,
                 algorithm: str = "randomized", n_iter: int = 5, check_lcc: bool = True,
                 diag_aug: bool = True, concat: bool = False, svd_seed: Any = None,
                 lse: bool = False) -> None:
        super().__init__(n_components, n_elbows, algorithm, n_iter, check_lcc, concat, svd_seed)
        check_flags(diag_aug=diag_aug)
        self.diag_aug, self.lse = diag_aug, lse

    def fit(self, graphs: Any, y: object = None) -> OmnibusEmbed:
        if not isinstance(graphs, (list, tuple, np.ndarray)):
            raise TypeError(f"the graphs are a list or an array, not a {type(graphs).__name__}")
        if getattr(graphs, "ndim", 3) != 3 or len(graphs) < 2:
            raise ValueError("give two graphs or more, as a list or a three-dimensional array")
        matrices = [as_matrix(graph) for graph in graphs]
        if len({matrix.shape for matrix in matrices}) > 1:
            raise ValueError("the graphs must all have the same number of vertices")
        self.n_graphs_, self.n_vertices_ = len(matrices), matrices[0].shape[0]
        self._check_connected(sum(matrices[1:], matrices[0]))
        if self.diag_aug:
            matrices = [augmented(matrix) for matrix in matrices]
        if self.lse:
            matrices = [laplacian(matrix) for matrix in matrices]
        self._reduce(self.n_graphs_ * self.n_vertices_,
                     lambda dim: _factorise(matrices, dim, self._seed()))
        shape = self.n_graphs_, self.n_vertices_, -1
        self.latent_left_ = self.latent_left_.reshape(shape)
        if self.latent_right_ is not None:
            self.latent_right_ = self.latent_right_.reshape(shape)
        return self

    def fit_transform(self, graphs: Any, y: object = None) -> Any:
        """The positions. Directed graphs give (out, in), or with `concat` both side by side."""
        return self.fit(graphs)._positions()
