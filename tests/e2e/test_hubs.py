"""The default on graphs with uneven degrees, which is solved on the block of the hubs."""

import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from scipy.sparse.linalg import eigsh, svds

import harness
from benchmarks.graphs import heavy_tailed
from dependent import write_layers
from harness import adjacency_of, embed_binary, run, write_graph

VERTICES = 9000  # enough for a subsample to be used


@pytest.fixture(scope="module")
def uneven():
    return heavy_tailed(VERTICES, 50_000, 1, blocks=4, within=0.85, exponent=2.3)


def weigh(adjacency, draw):
    upper = sp.triu(adjacency, 1).tocsr()
    upper.data = draw(upper.nnz)
    return upper + upper.T


def clique(size):
    return sp.csr_matrix(1 - np.eye(size))


def assert_orthogonal(x):
    gram = x.T @ x
    lengths = np.sqrt(np.diag(gram))
    assert np.allclose(gram / np.outer(lengths, lengths), np.eye(len(gram)), atol=1e-4)


def assert_solved(adjacency, dim, *flags, which="LM", weighted=False):
    """Checks a run on the block against ARPACK, and returns its summary and positions."""
    path = write_graph("g.txt", adjacency, weighted)
    summary, estimate = embed_binary(path, "--dim", dim, *flags, *["--weighted"] * weighted)
    exact = eigsh(adjacency, dim, which=which, tol=1e-6, return_eigenvectors=False)
    x = estimate[0]
    assert summary["on_hubs"] and summary["size"] < adjacency.shape[0] / 2
    assert harness.fit(adjacency, estimate, exact) >= 0.998
    assert np.allclose(np.sort(np.abs(summary["eigenvalues"])), np.sort(abs(exact)), rtol=0.03)
    assert harness.stray_zero_rows(adjacency, x) == 0
    assert summary["unreached"] == (~x.any(1)).sum()
    assert (x.max(0) >= -x.min(0) / 1.001).all()
    assert_orthogonal(x)
    return summary, x


@pytest.mark.parametrize("dim", [1, 7, 20, 43])
def test_any_dimension(uneven, dim):
    assert_solved(uneven, dim)


def test_the_positive_end_alone(uneven):
    assert assert_solved(uneven, 8, "--positive", 8, which="LA")[0]["positive"] == 8


@pytest.mark.parametrize("kind", ["counts", "signed", "tiny"])
def test_weights(uneven, kind):
    rng = np.random.default_rng(1)
    draw = {"counts": lambda count: np.ceil(rng.pareto(2.5, count)),
            "signed": lambda count: rng.choice([-1.0, 1, 1, 2], count),
            "tiny": lambda count: 1e-5 * rng.uniform(1, 2, count)}[kind]
    assert_solved(weigh(uneven, draw), 10, weighted=True)


@pytest.mark.parametrize("kind", ["directed", "bipartite"])
def test_singular_vectors(uneven, kind, monkeypatch):
    monkeypatch.setenv("MALLOC_PERTURB_", "1")  # padding that is read unset then spoils the result
    arcs = uneven.tocoo()
    kept = np.random.default_rng(1).random(arcs.nnz) < 0.6
    np.savetxt("g.txt", np.c_[arcs.row, arcs.col][kept], "%d")
    summary = run("embed", "g.txt", f"--{kind}", "--dim", 6, "--out", "x.csv")
    table = harness.read_table("x.csv")
    x, y = np.zeros((2, VERTICES, 6))
    names, positions = table.index.to_numpy(int), harness.positions(table)
    if kind == "directed":
        x[names], y[names] = positions, harness.positions(table, "y")
    else:
        left = (table["side"] == table["side"].iloc[0]).to_numpy()
        x[names[left]], y[names[~left]] = positions[left], positions[~left]
    matrix = sp.csr_matrix((arcs.data[kept], (arcs.row[kept], arcs.col[kept])), uneven.shape)
    exact = svds(matrix, 6, return_singular_vectors=False)
    explained = 2 * (x * (matrix @ y)).sum() - ((x.T @ x) * (y.T @ y)).sum()
    assert summary["on_hubs"] and explained / (exact @ exact) >= 0.998
    assert_orthogonal(x)
    assert_orthogonal(y)


def test_a_clique_of_small_degrees_is_not_missed():
    """Twelve hubs share all their leaves. They make two eigenvalues and not twenty-four, so the
    first guess at the sixth is far too high, and puts the clique among the rest."""
    twins = np.c_[np.repeat(np.arange(12), 8000), np.tile(np.arange(12, 8012), 12)]
    crowd = heavy_tailed(20_000, 100_000, 1, blocks=1)
    adjacency = sp.block_diag([adjacency_of(twins, 8012), crowd, clique(30)]).tocsr()
    summary, x = assert_solved(adjacency, 6)
    assert np.isclose(summary["eigenvalues"], 29, rtol=1e-3).any() and x[-30:].any(1).all()


def test_a_long_path_is_reached_and_other_components_stay_at_the_origin(uneven):
    path = np.c_[np.arange(400), np.arange(1, 401)] + VERTICES - 1
    path[0, 0] = uneven.getnnz(1).argmax()
    joined = sp.block_diag([uneven, sp.csr_matrix((400, 400))]) + adjacency_of(path, VERTICES + 400)
    star = adjacency_of(np.c_[np.zeros(100, int), np.arange(1, 101)], 101)  # its centre is a hub
    _, x = assert_solved(sp.block_diag([joined, star, clique(3)]).tocsr(), 4)
    assert x[VERTICES:-104].any(1).all() and not x[-104:].any()


def test_a_hub_of_very_many_equal_terms():
    """Summed in floats from end to end, 300,000 equal terms would be wrong by a thousandth."""
    leaves = np.arange(2, 300_002)
    pairs = np.r_[np.c_[0 * leaves, leaves], np.c_[0 * leaves + 1, leaves]]
    rest = heavy_tailed(20_000, 100_000, 1)
    summary, _ = assert_solved(sp.block_diag([adjacency_of(pairs, 300_002), rest]).tocsr(), 4)
    assert np.isclose(summary["eigenvalues"][0], np.sqrt(600_000), rtol=1e-4)


@pytest.mark.heavy
def test_more_hubs_than_16_bits_count():
    summary, _ = assert_solved(heavy_tailed(400_000, 1_400_000, 1, blocks=1, exponent=4), 4)
    assert summary["size"] > 1 << 16


def test_equal_stars_have_too_few_distinct_eigenvalues_for_the_block():
    pairs = np.c_[np.repeat(np.arange(600), 20), 600 + np.arange(12_000)]
    adjacency = adjacency_of(pairs, 12_600)
    _, estimate = embed_binary(write_graph("g.txt", adjacency), "--dim", 10)
    assert harness.fit(adjacency, estimate, np.full(10, np.sqrt(20))) >= 0.998


@pytest.mark.parametrize("flags", [["--sampling", "degree"], ["--size", 3000], ["--refine", 1],
                                   ["--tol", 1e-3], ["--method", "ase"]])
def test_given_options_keep_their_meaning(uneven, flags):
    assert "on_hubs" not in run("embed", write_graph("g.txt", uneven), "--dim", 4, *flags)


def test_even_degrees_are_not_solved_on_hubs():
    pairs = np.random.default_rng(1).integers(VERTICES, size=(80_000, 2))
    assert "on_hubs" not in run("embed", write_graph("g.txt", adjacency_of(pairs, VERTICES)))


@pytest.mark.parametrize("kernels", ["portable", "avx2", "avx512"])
def test_bytes_do_not_depend_on_the_threads(uneven, kernels, monkeypatch):
    monkeypatch.setenv("PREDSUB_KERNELS", kernels)
    assert_solved(uneven, 20)
    for threads in (1, 2, 5):
        run("embed", "g.txt", "--threads", threads, "--out", f"{threads}.npy")
    assert len({Path(f"{threads}.npy").read_bytes() for threads in (1, 2, 5)}) == 1


@pytest.mark.parametrize("blocks", [1, 4])
@pytest.mark.parametrize("seed", [1, 2, 3])
def test_the_automatic_dimension_is_that_of_the_blocks(blocks, seed):
    """Hubs give large eigenvalues that predict nothing, and must not raise the dimension."""
    adjacency = heavy_tailed(20_000, 160_000, seed, blocks=blocks, within=0.85)
    summary = run("embed", write_graph("g.txt", adjacency))
    assert summary["on_hubs"] and summary["dim"] == blocks


@pytest.mark.parametrize("scratch", [True, False])
@pytest.mark.parametrize("weighted", [False, True])
def test_a_stream_needs_few_passes_and_gives_the_same(uneven, weighted, scratch, monkeypatch):
    adjacency = weigh(uneven, lambda count: 1.0 + weighted * (np.arange(count) % 3))
    _, in_memory = assert_solved(adjacency, 4, weighted=weighted)
    if not scratch:
        monkeypatch.setenv("TMPDIR", os.devnull)
    summary, streamed = assert_solved(adjacency, 4, "--stream", weighted=weighted)
    assert summary["passes"] <= 5
    assert np.linalg.norm(streamed - in_memory) < 1e-3 * np.linalg.norm(in_memory)


def test_the_laplacian_of_a_stream(uneven):
    path = write_graph("g.txt", uneven)
    summary, estimate = embed_binary(path, "--dim", 4, "--kind", "laplacian", "--stream")
    gains = sp.diags(1 / np.sqrt(uneven.getnnz(1) + summary["regularize"]))
    laplacian = gains @ uneven @ gains
    assert summary["on_hubs"] and summary["passes"] <= 6
    assert harness.fit(laplacian, estimate, eigsh(laplacian, 4, return_eigenvectors=False)) >= 0.998


@pytest.mark.parametrize("method", ["anchored", "predsub"])
def test_only_the_default_test_takes_its_basis_from_the_hubs(uneven, method):
    path = write_graph("g.txt", uneven)
    summary = run("test", path, path, "--dim", 4, "--method", method, "--replicates", 3)
    flags = ["--sampling", "degree"] * (method == "predsub")
    assert summary["size"] == run("embed", path, "--dim", 4, *flags)["size"]


@pytest.mark.parametrize("layers", [True, False])
def test_the_basis_of_a_series_spans_the_leading_eigenvectors(uneven, layers):
    rng = np.random.default_rng(1)
    pairs = np.c_[sp.triu(uneven, 1).nonzero()]
    periods = [pairs[rng.random(len(pairs)) < 0.5] for _ in range(6)]
    for k, each in enumerate(periods):
        np.savetxt(f"g{k}.txt", each, "%d")
    inputs = [write_layers("all.txt", periods)] if layers else sorted(Path().glob("g*.txt"))
    run("track", *inputs, "--dim", 4, "--replicates", 19, "--out-vertices", "x.csv")
    paths = pd.read_csv("x.csv")
    first = paths[paths.period == paths.period[0]]

    graphs = [adjacency_of(each, VERTICES) for each in periods]
    strengths = sum(graphs).sum(1).A1
    gains = sp.diags(1 / np.sqrt(strengths + strengths[strengths > 0].mean()))
    vectors = eigsh(gains @ sum(graphs) @ gains, 4)[1]
    expected, found = (gains @ graphs[0] @ gains @ vectors)[first.name], harness.positions(first)
    unexplained = np.linalg.lstsq(found, expected, rcond=None)[1].sum()
    assert unexplained < 0.01 * np.square(expected).sum()
