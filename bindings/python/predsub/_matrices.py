"""Adjacency matrices, for the estimators that take them."""

from __future__ import annotations

from typing import Any

import numpy as np
import scipy.sparse as sp
from sklearn.base import BaseEstimator

from ._arrays import Array, is_instance


class OnAdjacency(BaseEstimator):  # type: ignore[misc]
    """An estimator whose X is an adjacency matrix, which cross-validation must cut on both axes."""

    def _more_tags(self) -> dict[str, Any]:  # before scikit-learn 1.6
        return {"pairwise": True, "X_types": ["2darray", "sparse"]}

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.pairwise = tags.input_tags.sparse = True
        return tags


def is_graph(value: object) -> bool:
    return is_instance(value, "networkx", "Graph") or is_instance(value, "igraph", "Graph")


def sparse_of_graph(graph: Any, sort: bool = False) -> Any:
    """With `sort`, a NetworkX graph's nodes are taken in ascending order."""
    if is_instance(graph, "igraph", "Graph"):
        return graph.get_adjacency_sparse("weight" if graph.is_weighted() else None)
    import networkx  # type: ignore
    return sp.csr_matrix(networkx.to_scipy_sparse_array(graph, sorted(graph) if sort else None))


def is_symmetric(matrix: Any) -> bool:
    """Whether the matrix is symmetric up to rounding, relative to its largest entry."""
    return bool(abs(matrix - matrix.T).max() <= 1e-12 * abs(matrix).max())


def place(rows: Any, known: Array, values: Array) -> Array:
    """Algorithm 1's predictive step, for new vertices that are rows of a matrix and have no names.

    `known` has the positions that they are placed by, and `values` those columns' eigenvalues. A
    dimension whose value is 0 stays 0.
    """
    return np.asarray(rows @ (known / np.where(values == 0, np.inf, values)))
