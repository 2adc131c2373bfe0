"""Exact singular vectors by scipy, for the matrices that the library does not take."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy.sparse.linalg import aslinearoperator, eigsh, svds

from .._arrays import Array
from ._base import Factors

# Values, with the left and the right vectors as columns. Those of a symmetric matrix have signs.
Triplets = tuple[Array, Array, Array]


def _leading(found: Triplets, dim: int) -> Triplets:
    values, left, right = found
    falling = np.argsort(-abs(values), kind="stable")[:dim]
    return values[falling], left[:, falling], right[:, falling]


def _by_lapack(matrix: Array, symmetric: bool) -> Triplets:
    if symmetric:
        values, vectors = np.linalg.eigh(matrix)
        return values, vectors, vectors
    left, values, right = np.linalg.svd(matrix)
    return values, left, right.T


def _by_arpack(matrix: Any, symmetric: bool, dim: int, rng: np.random.Generator,
               tol: float) -> Triplets:
    start = rng.standard_normal(matrix.shape[0])
    if symmetric:
        values, vectors = eigsh(matrix, dim, v0=start, tol=tol)
        return values, vectors, vectors
    left, values, right = svds(matrix, dim, v0=start, tol=tol ** 0.5)  # it squares the tolerance
    return values, left, right.T


def _with_all_copies(matrix: Any, symmetric: bool, dim: int, rng: np.random.Generator) -> Triplets:
    """ARPACK can miss copies of a repeated value, which a graph of several components may have.

    So what it found is subtracted from the matrix, and the rest is searched for a larger value.
    """
    found = _leading(_by_arpack(matrix, symmetric, dim, rng, 1e-12), dim)
    for _ in range(dim):
        values, left, right = found
        rest = matrix - aslinearoperator(left * values) @ aslinearoperator(right.T)
        probe = rng.standard_normal(len(left))
        if np.linalg.norm(rest @ probe) <= 1e-10 * abs(values[0]):  # ARPACK fails on a zero matrix
            break
        least = abs(values[-1]) + 1e-8 * abs(values[0])
        if abs(_by_arpack(rest, symmetric, 1, rng, 1e-3)[0][0]) <= least:
            break
        more = _by_arpack(rest, symmetric, 1, rng, 1e-12)
        found = _leading((np.r_[values, more[0]], np.c_[left, more[1]], np.c_[right, more[2]]), dim)
    return found


def exact_factors(matrix: Any, symmetric: bool, dim: int, seed: int) -> Factors:
    """The leading factors of a square sparse matrix or linear operator that is not zero."""
    matrix, order = aslinearoperator(matrix), matrix.shape[0]
    if 4 * dim >= order:  # ARPACK would be slower, and would take about as much memory
        values, left, right = _leading(_by_lapack(matrix @ np.eye(order), symmetric), dim)
    else:
        values, left, right = _with_all_copies(matrix, symmetric, dim, np.random.default_rng(seed))
    roots = np.sqrt(abs(values))
    return abs(values), left * roots, None if symmetric else right * roots
