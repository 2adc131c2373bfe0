"""Users and items: data, two recommenders written in scipy, and their recall."""

import numpy as np
import pandas as pd
import scipy.sparse as sp
from scipy.sparse.linalg import svds

import harness

TOP = 20


def matrix_of(pairs, shape=None):
    return (sp.csr_matrix((np.ones(len(pairs)), pairs.T), shape) > 0).astype(np.float32)


def gowalla():
    """The published split of users' visits to places."""
    return [matrix_of(pd.read_csv(harness.DATA / "two-mode" / f"gowalla-{part}.csv.gz").to_numpy(),
                      (29858, 40981)) for part in ("train", "test")]


def made_up(users, items, density=0.06, seed=0):
    """Users choose by taste, in eight dimensions, and by a popularity that is skewed."""
    rng = np.random.default_rng(seed)
    liking = 0.5 * rng.normal(size=(users, 8)) @ rng.normal(size=(8, items))
    liking += 1.3 * rng.normal(size=items) + rng.gumbel(size=(users, items))
    counts = density * items * rng.lognormal(-0.32, 0.8, (users, 1))
    return matrix_of(np.argwhere((-liking).argsort(1).argsort(1) < counts), (users, items))


def dense_core(matrix, users, items):
    """The most popular items, and the users who chose most of those."""
    matrix = matrix[:, np.argsort(-matrix.getnnz(0), kind="stable")[:items]]
    return matrix[np.argsort(-matrix.getnnz(1), kind="stable")[:users]].astype(np.float32)


def split(matrix, seed=0):
    """Four fifths of the entries, and the rest."""
    pairs = np.transpose(matrix.nonzero())
    hidden = np.random.default_rng(seed).random(len(pairs)) < 0.2
    return matrix_of(pairs[~hidden], matrix.shape), matrix_of(pairs[hidden], matrix.shape)


def recall(hidden, users, items):
    """The share of a user's hidden items that these pairs find, in the mean over users."""
    counts = hidden.getnnz(1)
    hits = np.bincount(users, hidden[users, items].A1, len(counts))
    return float(np.mean(hits[counts > 0] / counts[counts > 0]))


def recall_of(scores_of, seen, hidden):
    """The recall of each user's best items, by a function from some users' rows to their scores."""
    best = []
    for first in range(0, seen.shape[0], 1000):
        rows = seen[first:first + 1000]
        scores = scores_of(rows)
        scores[rows.nonzero()] = -np.inf
        best.append(np.argpartition(-scores, TOP)[:, :TOP].copy())
    return recall(hidden, np.repeat(np.arange(seen.shape[0]), TOP), np.vstack(best).ravel())


def by_ease(seen, hidden):
    """EASE (Steck 2019), with the penalty that does best on the hidden items."""
    values, vectors = np.linalg.eigh((seen.T @ seen).toarray().astype(float))

    def with_penalty(penalty):
        inverse = vectors / (values + penalty) @ vectors.T
        return recall_of(lambda rows: rows @ inverse / -np.diag(inverse), seen, hidden)

    return max(with_penalty(25 * 2 ** k) for k in range(7))


def by_gf_cf(seen, hidden):
    """GF-CF (Shen and others 2021), with its published settings."""
    users, items = (np.sqrt(np.maximum(seen.getnnz(axis), 1), dtype=np.float32) for axis in (1, 0))
    normal = (sp.diags(1 / users) @ seen @ sp.diags(1 / items)).tocsr()
    vectors = svds(normal, min(256, min(seen.shape) // 2), random_state=0)[2]
    return recall_of(lambda rows: (rows @ normal.T @ normal).toarray()
                     + 0.3 * (rows @ (vectors / items).T) @ (vectors * items), seen, hidden)


def by_blend(seen, hidden, folder):
    """The recall of links, and its summary."""
    pd.DataFrame(dict(zip(["user", "item"], seen.nonzero()))).to_csv(folder / "seen.csv",
                                                                     index=False)
    summary = harness.run("links", folder / "seen.csv", "--bipartite", "--top", TOP, "--out",
                          folder / "links.csv")
    table = pd.read_csv(folder / "links.csv")
    return recall(hidden, table.source, table.target), summary
