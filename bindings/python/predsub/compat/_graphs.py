"""Graphs as graspologic takes them, and the matrices that it makes of them."""

from __future__ import annotations

from typing import Any

import numpy as np
import scipy.sparse as sp
from sklearn.utils import check_array

from .._arrays import Array
from .._matrices import is_graph, sparse_of_graph

FORMS = ("DAD", "I-DAD", "R-DAD")


def as_matrix(graph: Any) -> Any:
    """The adjacency matrix, with its diagonal, in compressed rows."""
    if is_graph(graph):
        graph = sparse_of_graph(graph, sort=True)
    elif not isinstance(graph, np.ndarray) and not sp.issparse(graph):
        raise TypeError("a graph is a numpy array, a scipy sparse matrix, or a NetworkX or igraph "
                        f"graph; not a {type(graph).__name__}")
    matrix = sp.csr_matrix(check_array(graph, "csr", dtype=float, ensure_min_samples=2), copy=True)
    if matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"an adjacency matrix is square, and this has shape {matrix.shape}")
    return matrix


def _sums(matrix: Any, axis: int) -> Array:
    return np.asarray(matrix.sum(axis=axis)).ravel()


def without_loops(matrix: Any) -> Any:
    rest = sp.csr_matrix(matrix - sp.diags(matrix.diagonal()))
    rest.eliminate_zeros()
    return rest


def augmented(matrix: Any) -> Any:
    """The diagonal becomes each vertex's mean strength, in and out, over n - 1."""
    rest = without_loops(matrix)
    strengths = (_sums(abs(rest), 0) + _sums(abs(rest), 1)) / 2
    return sp.csr_matrix(rest + sp.diags(strengths / (matrix.shape[0] - 1)))


def _inverse_roots(degrees: Array) -> Any:
    if (degrees < 0).any():
        raise ValueError("a Laplacian needs degrees that are not negative")
    return sp.diags(np.where(degrees > 0, degrees, np.inf) ** -0.5)


def laplacian(matrix: Any, form: str = "DAD", regularizer: Any = None) -> Any:
    if form not in FORMS:
        raise TypeError(f"`form` is one of {', '.join(FORMS)}; not {form!r}")
    out, into = _sums(matrix, 1), _sums(matrix, 0)
    if form == "R-DAD":
        tau = out.mean() if regularizer is None else regularizer
        if not isinstance(tau, (int, float, np.integer, np.floating)):
            raise TypeError(f"`regularizer` is a number or None, not a {type(tau).__name__}")
        if tau < 0:
            raise ValueError("`regularizer` must not be negative")
        out, into = out + tau, into + tau
    if form == "I-DAD":
        out, matrix = into, sp.diags(into) - matrix
    return sp.csr_matrix(_inverse_roots(out) @ matrix @ _inverse_roots(into))
