"""One graph written as the kinds of edge list that streaming must agree on."""

import gzip
from functools import cache
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose

from harness import read_table

KINDS = ["sorted", "falling", "mirrored", "one stray", "shuffled", "repeated", "names"]


@cache
def rows_of(kind, vertices=3000, edges=90000):
    """Rows `u v weight` of a two-block graph with uneven degrees, loops and small components."""
    rng = np.random.default_rng(1)
    u, v = (rng.random((2, edges)) ** 1.5 * (vertices // 2)).astype(int) * 2
    side = rng.integers(2, size=edges)
    pairs = np.c_[u + side, v + (side ^ (rng.random(edges) < 0.15))]
    pairs = np.vstack([pairs, vertices + np.arange(20).reshape(10, 2)])
    pairs = 3 * np.unique(np.sort(pairs), axis=0) + 5
    rows = np.c_[pairs, rng.integers(1, 5, len(pairs))]
    flipped = rows[:, [1, 0, 2]]
    if kind in ("falling", "mirrored", "one stray"):
        rows = np.unique(flipped if kind == "falling" else np.vstack([rows, flipped]), axis=0)
        return np.delete(rows, 1000, axis=0) if kind == "one stray" else rows
    if kind == "repeated":
        rows = np.vstack([rows, flipped[::3], rows[::7]])
    if kind in ("shuffled", "repeated"):
        rows = rng.permutation(rows)
    if kind == "names":
        return np.array([(f"v{u}", f"v{v}", w) for u, v, w in rows.tolist()], object)
    return rows


def write_rows(path, rows, header="source,target,weight\n"):
    text = header + "%s,%s,%s\n" * len(rows) % tuple(rows.ravel().tolist())
    Path(path).write_bytes(gzip.compress(text.encode(), 1) if path.endswith(".gz")
                           else text.encode())
    return path


def assert_same_embedding(summary, path, expected_summary, expected_path):
    for key in ["vertices", "edges", "dim", "positive", "size", "refine", "unreached", "method"]:
        assert summary[key] == expected_summary[key], key
    table, expected = read_table(path), read_table(expected_path)
    assert list(table.index) == list(expected.index)
    # Refinement sums in single precision, and a stream sums in another order.
    assert_allclose(table.select_dtypes("number"), expected.select_dtypes("number"),
                    atol=1e-4 if summary["refine"] else 1e-7)
