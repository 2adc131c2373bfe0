"""The defaults on real graphs, and on made ones with what real graphs have: hubs, cliques, long
chains and counts as weights."""

from pathlib import Path

import numpy as np
import pytest
import scipy.sparse as sp
from scipy.sparse.linalg import eigsh

import harness
from harness import adjacency_of, embed_binary, load_graph, run, write_graph


def heavy_tailed(rng, vertices, edges, groups=1):
    """Pairs whose ends have a Pareto pull. Nine in ten lie within one of some equal groups."""
    pull = np.cumsum(rng.pareto(1.8, vertices) + 1)
    first = rng.random(edges)
    near = (np.floor(first * groups) + rng.random(edges)) / groups
    second = np.where(rng.random(edges) < 0.9, near, rng.random(edges))
    return np.searchsorted(pull, np.c_[first, second] * pull[-1])


def assert_default_fit(adjacency, dims):
    path = write_graph("g.txt", adjacency)
    values = np.sort(abs(eigsh(adjacency, max(dims), tol=1e-6, return_eigenvectors=False)))
    for dim in dims:
        for seed in (1, 2, 3):
            summary, estimate = embed_binary(path, "--dim", dim, "--seed", seed)
            assert summary["method"] == "predsub"
            assert harness.fit(adjacency, estimate, values[-dim:]) >= 0.998
            assert harness.stray_zero_rows(adjacency, estimate[0]) == 0
            assert summary["unreached"] == (~estimate[0].any(1)).sum()


@pytest.mark.heavy
@pytest.mark.parametrize("name", [*(f"graphs/{name}" for name in harness.LARGE_GRAPHS),
                                  "large/gowalla.txt.gz"])
def test_default_fit_on_real_graphs(data, name):
    assert_default_fit(load_graph(data / name), (10, 32))


@pytest.mark.heavy
def test_default_fit_with_heavy_tails_and_small_cliques():
    rng, vertices = np.random.default_rng(0), 40000
    pairs = [heavy_tailed(rng, vertices, 300000)]
    for size in (70, 60, 55, 50, 45, 40):
        clique = rng.choice(vertices, size)
        pairs.append(np.dstack(np.meshgrid(clique, clique)).reshape(-1, 2))
    assert_default_fit(adjacency_of(np.vstack(pairs), vertices), (2, 10))


def test_the_end_of_a_long_chain_is_reached_and_a_small_component_is_not():
    chain = np.c_[np.r_[0, 9000:9199], 9000:9200]
    pairs = np.vstack([heavy_tailed(np.random.default_rng(0), 9000, 90000), chain, [[9200, 9201]]])
    adjacency = adjacency_of(pairs, 9202)
    summary, (x, _) = embed_binary(write_graph("g.txt", adjacency), "--dim", 4)
    assert summary["method"] == "predsub"
    assert harness.stray_zero_rows(adjacency, x) == 0
    assert x[9199].any() and not x[9200:].any()


def test_a_dense_component_just_too_weak_for_a_dimension_is_unreached():
    main = adjacency_of(heavy_tailed(np.random.default_rng(0), 9000, 90000), 9000)
    size = int(0.9 * abs(eigsh(main, 3, return_eigenvectors=False)).min())
    path = write_graph("g.txt", sp.block_diag([main, 1 - np.eye(size)]))
    for seed in range(1, 6):
        summary, (x, _) = embed_binary(path, "--dim", 3, "--seed", seed)
        assert summary["method"] == "predsub" and not x[9000:].any()


@pytest.mark.parametrize("flags", [["--size", 900], ["--method", "ase"]])
def test_many_equal_components_share_a_dimension(flags):
    adjacency = sp.block_diag([1 - np.eye(6)] * 600)
    _, estimate = embed_binary(write_graph("g.txt", adjacency), "--dim", 1, *flags)
    assert harness.fit(adjacency, estimate, [5]) >= 0.998


def test_many_dimensions_do_not_depend_on_threads():
    path = write_graph("g.txt", adjacency_of(heavy_tailed(np.random.default_rng(0), 9000, 60000),
                                             9000))
    for threads in (1, 3):
        run("embed", path, "--dim", 70, "--threads", threads, "--out", f"{threads}.npy")
    assert Path("1.npy").read_bytes() == Path("3.npy").read_bytes()


def assert_dimension_predicts(adjacency, *flags):
    kept, edges, others = harness.hold_out(adjacency, np.random.default_rng(1))
    path = write_graph("kept.txt", kept, weighted=bool(flags))
    (summary, own), *fixed = (embed_binary(path, "--dim", dim, *flags)
                              for dim in ("auto", 4, 8, 16, 32))
    assert harness.auc(own, edges, others) > max(
        harness.auc(estimate, edges, others) for _, estimate in fixed) - 0.02
    return summary


@pytest.mark.heavy
@pytest.mark.parametrize("name", ["labelled/cora.txt.gz", "labelled/wikipedia-pos.txt.gz",
                                  "graphs/email-Enron.txt.gz"])
def test_the_automatic_dimension_predicts_held_out_edges(data, name):
    assert_dimension_predicts(load_graph(data / name))


@pytest.mark.heavy
def test_the_automatic_dimension_survives_counts_of_emails(data):
    counts = load_graph(data / "pairs/email-Eu-core-temporal.txt.gz", counts=True)
    assert assert_dimension_predicts(counts, "--weighted")["dim"] >= 16


def test_the_automatic_dimension_looks_past_hubs():
    rng, vertices = np.random.default_rng(0), 10000
    stars = [np.c_[np.full(size, hub), rng.choice(vertices, size)]
             for hub, size in enumerate([3000, 2500, 2000])]
    pairs = np.vstack([heavy_tailed(rng, vertices, 60000, groups=8), *stars])
    summary = assert_dimension_predicts(adjacency_of(pairs, vertices))
    assert summary["dim"] >= 8 and summary["held_out_auc"] > 0.7
