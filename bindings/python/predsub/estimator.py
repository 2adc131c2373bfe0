"""An estimator with some of graspologic's conventions. predsub.compat has all of them."""

from __future__ import annotations

from typing import Any

import numpy as np
import scipy.sparse as sp
from sklearn.utils import check_random_state
from sklearn.utils.validation import check_is_fitted

from ._arrays import Array
from ._library import DataError
from ._matrices import OnAdjacency, is_graph, is_symmetric, place, sparse_of_graph
from ._operations import execute
from ._results import Embedding


def _adjacency(graph: Any) -> Any:
    if is_graph(graph):
        graph = sparse_of_graph(graph)
    elif sp.issparse(graph) and graph.ndim == 1:
        graph = graph.reshape(1, -1)
    return sp.csr_matrix(graph, dtype=float)


class AdjacencySpectralEmbed(OnAdjacency):
    """Adjacency spectral embedding by PredSub, with graspologic's conventions.

    Weights are used, an asymmetric matrix is directed, the diagonal is augmented unless `diag_aug`
    is off, and columns go by falling singular value. `method`, `size`, `sampling` and `refine` are
    as in predsub.embed. `n_elbows`, `algorithm`, `n_iter` and `check_lcc` are taken so that
    graspologic's callers run, and have no effect.

    After `fit` there are `latent_left_`, `latent_right_` (None if undirected), `singular_values_`,
    `n_components_`, and `eigenvalues_`, whose signs graspologic drops.
    """

    def __init__(self, n_components: int | None = None, n_elbows: int | None = 2,
                 algorithm: str = "randomized", n_iter: int = 5, check_lcc: bool = True,
                 diag_aug: bool = True, concat: bool = False, svd_seed: Any = None, *,
                 method: str = "predsub", size: int | str = "auto", sampling: str = "degree",
                 refine: int | str = "auto") -> None:
        self.n_components, self.diag_aug, self.concat = n_components, diag_aug, concat
        self.n_elbows, self.algorithm, self.n_iter = n_elbows, algorithm, n_iter
        self.check_lcc, self.svd_seed = check_lcc, svd_seed
        self.method, self.size, self.sampling, self.refine = method, size, sampling, refine

    def fit(self, graph: Any, y: object = None) -> AdjacencySpectralEmbed:
        matrix, seed = _adjacency(graph), self.svd_seed
        directed = matrix.shape[0] == matrix.shape[1] and not is_symmetric(matrix)
        if seed is not None and not isinstance(seed, (int, np.integer)):
            seed = check_random_state(seed).randint(2 ** 31)
        result = Embedding(execute("embed", (matrix,), {
            "dim": self.n_components, "weighted": True, "directed": directed, "seed": seed,
            "diagonal": self.diag_aug, "method": self.method, "size": self.size,
            # Naming even the default sampling would rule out the quicker solution on hubs.
            "sampling": None if self.sampling == "degree" else self.sampling,
            "refine": self.refine}))
        order = np.argsort(-abs(result.eigenvalues), kind="stable")
        self.eigenvalues_: Array = result.eigenvalues[order]
        self.singular_values_: Array = abs(self.eigenvalues_)
        self.latent_left_: Array = result.x[:, order]
        self.latent_right_: Array | None = result.y[:, order] if directed else None
        self.n_components_, self.n_features_in_ = len(order), len(result)
        self._anchors = result.model._array("anchor")
        return self

    def _paired(self, out: Array, into: Array | None) -> Any:
        return out if into is None else np.hstack([out, into]) if self.concat else (out, into)

    def fit_transform(self, graph: Any, y: object = None) -> Any:
        self.fit(graph)
        return self._paired(self.latent_left_, self.latent_right_)

    def _place(self, rows: Any, known: Array) -> Array:
        matrix = _adjacency(rows)
        if matrix.shape[1] != self.n_features_in_:
            raise DataError(f"each row needs {self.n_features_in_} entries, not {matrix.shape[1]}")
        return place(matrix, known * self._anchors[:, None], self.eigenvalues_)

    def transform(self, rows: Any) -> Any:
        """Places new vertices from their rows of edges to the fitted ones.

        For a directed graph, give a pair: their arcs out, and their arcs in.
        """
        check_is_fitted(self, "latent_left_")
        if self.latent_right_ is None:
            return self._place(rows, self.latent_left_)
        if not isinstance(rows, tuple):
            raise DataError("a directed graph needs a pair: the arcs out, and the arcs in")
        return self._paired(self._place(rows[0], self.latent_right_),
                            self._place(rows[1], self.latent_left_))
