"""scikit-learn estimators for embedding and clustering the vertices of a graph.

X is the graph's adjacency matrix, as for scikit-learn's estimators with affinity="precomputed". Its
entries are weights, and its diagonal is ignored. An igraph or NetworkX graph will do too, with the
rows in its own order. New vertices are given as their rows of edges to the fitted ones, so
cross-validation cuts X on both axes.
"""

from __future__ import annotations

import warnings
from typing import Any, Union

import numpy as np
import scipy.sparse as sp
from sklearn.base import ClusterMixin, TransformerMixin
from sklearn.utils import check_array, check_random_state
from sklearn.utils.validation import check_is_fitted, check_non_negative

from ._arrays import Array
from ._library import Notice
from ._matrices import OnAdjacency, is_graph, is_symmetric, place, sparse_of_graph
from ._operations import execute
from ._results import Embedding, Result

__all__ = ["GraphClustering", "GraphEmbedding"]
Auto = Union[int, str]


class _OnGraphs(OnAdjacency):
    random_state: Any
    directed: bool | str
    n_jobs: int | None

    def _rows(self, X: Any, least: int) -> Any:
        return sp.csr_matrix(check_array(sparse_of_graph(X) if is_graph(X) else X, "csr",
                                         dtype=float, ensure_min_samples=least, estimator=self))

    def _run(self, operation: str, matrix: Any, options: dict[str, Any]) -> Any:
        if matrix.shape[0] != matrix.shape[1]:
            raise ValueError(f"X must be a square adjacency matrix, and has shape {matrix.shape}")
        self.n_features_in_: int = matrix.shape[0]
        self.directed_ = (not is_symmetric(matrix) if self.directed == "auto"
                          else bool(self.directed))
        matrix = matrix - sp.diags(matrix.diagonal())
        matrix.eliminate_zeros()
        seed = self.random_state
        if not isinstance(seed, (int, np.integer)):
            seed = check_random_state(seed).randint(2 ** 31)
        threads = self.n_jobs if self.n_jobs and self.n_jobs > 0 else None
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "the graph is too small", Notice)
            return execute(operation, (matrix,), {
                "weighted": bool((matrix.data != 1).any()), "directed": self.directed_,
                "seed": seed,
                "threads": threads, **options})


class GraphEmbedding(TransformerMixin, _OnGraphs):  # type: ignore[misc]
    """A row of numbers for each vertex. By default they are features for a classifier.

    `n_components` is predsub.embed's `dim`, and `kind`, `regularize` and `method` are as there.
    `directed="auto"` takes a matrix that is not symmetric for arcs. The rows then describe each
    vertex's arcs out. `n_jobs` is the number of threads, which by default is all.

    After `fit` there are `embedding_`, `n_components_`, and `result_`, the whole predsub.Embedding.
    """

    def __init__(self, n_components: Auto = "auto", *, kind: str = "features",
                 regularize: float | str = "auto", method: str = "predsub",
                 directed: bool | str = "auto", random_state: Any = 1,
                 n_jobs: int | None = None) -> None:
        self.n_components, self.kind, self.regularize = n_components, kind, regularize
        self.method, self.directed = method, directed
        self.random_state, self.n_jobs = random_state, n_jobs

    def fit(self, X: Any, y: object = None) -> GraphEmbedding:
        self.result_ = Embedding(self._run("embed", self._rows(X, 2), {
            "dim": self.n_components, "kind": self.kind, "regularize": self.regularize,
            "method": self.method}))
        self.embedding_: Array = self.result_.x
        self.n_components_: int = self.embedding_.shape[1]
        return self

    def fit_transform(self, X: Any, y: object = None) -> Array:
        return self.fit(X).embedding_.copy()

    def _stored(self, name: str) -> Array:
        """An array of the model. Of a directed graph, only the rows for the arcs in."""
        return self.result_.model._array(name)[-self.n_features_in_:]

    def transform(self, X: Any) -> Array:
        """Places vertices as predsub.predict does. If X is the fitted matrix, that is with its
        diagonal, which must then be zero to give `embedding_` again."""
        check_is_fitted(self, "embedding_")
        rows, result = self._rows(X, 1), self.result_
        if rows.shape[1] != self.n_features_in_:
            raise ValueError(f"X has {rows.shape[1]} features, but {type(self).__name__} is "
                             f"expecting {self.n_features_in_} features as input.")
        if result.kind == "features":
            sums = rows @ self._stored("message")
            lengths = np.linalg.norm(sums, axis=1, keepdims=True)
            centre = result.model._array("centre")
            return np.where(lengths > 0, sums / np.where(lengths > 0, lengths, 1) - centre, 0)
        known = result.y if self.directed_ else result.x
        if result.kind == "adjacency":
            return place(rows, known, result.eigenvalues)
        strengths = np.asarray(abs(rows).sum(axis=1)) + result.regularize
        return np.asarray(place(rows, known * self._stored("gain")[:, None], result.eigenvalues)
                          / np.sqrt(np.where(strengths > 0, strengths, 1)))

    def get_feature_names_out(self, input_features: object = None) -> Array:
        check_is_fitted(self, "embedding_")
        return np.array([f"x{k + 1}" for k in range(self.n_components_)], object)


class GraphClustering(ClusterMixin, _OnGraphs):  # type: ignore[misc]
    """The communities of a graph, by predsub.cluster.

    `n_clusters` and `max_clusters` are its `groups` and `max_groups`. The other parameters are as
    for GraphEmbedding.

    After `fit` there are `labels_`, from 0, with -1 for a vertex in no community; `probabilities_`,
    the confidence in each; `n_clusters_`; `block_matrix_`; and `result_`, the whole predsub.Result.
    """

    def __init__(self, n_clusters: Auto = "auto", *, max_clusters: int | None = None,
                 directed: bool | str = "auto", random_state: Any = 1,
                 n_jobs: int | None = None) -> None:
        self.n_clusters, self.max_clusters, self.directed = n_clusters, max_clusters, directed
        self.random_state, self.n_jobs = random_state, n_jobs

    def _more_tags(self) -> dict[str, Any]:
        return {"requires_positive_X": True}

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.positive_only = True
        return tags

    def fit(self, X: Any, y: object = None) -> GraphClustering:
        matrix = self._rows(X, 2)
        check_non_negative(matrix, type(self).__name__)
        self.result_ = Result(self._run("cluster", matrix, {
            "groups": self.n_clusters,
            "max_groups": self.max_clusters if self.n_clusters == "auto" else None}))
        self.labels_: Array = self.result_.group.astype(np.int64) - 1
        self.probabilities_: Array = self.result_.confidence
        self.n_clusters_: int = self.result_.groups
        self.block_matrix_: Array = np.array(self.result_.block_matrix, float)
        return self
