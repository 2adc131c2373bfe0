"""The two-sample tests: their statistics against numpy, and their contract."""

import itertools
import random

import networkx as nx
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.stats import binom

from checks import graph_file, refused, text_file, warned, write_matrix
from harness import call, load_graph, positions, read_table, run
from trials import PAPER, paper_pairs

DISTANCE_TESTS = ["predsub", "puresub", "ase", "estss"]


@pytest.fixture
def pair():
    paper_pairs(400, 3, 0.2, 0.05)(1, "a.txt", "b.txt")
    return load_graph("a.txt").toarray(), load_graph("b.txt").toarray()


def leading(matrix, dim):
    values, vectors = np.linalg.eigh(matrix)
    chosen = np.argsort(-abs(values))[:dim]
    return values[chosen], vectors[:, chosen]


def anchored_statistics(difference, basis):
    z = np.square(difference @ basis).sum(1)
    spread = np.square(difference) @ np.square(basis).sum(1)
    scores = np.divide(z, spread, out=np.zeros_like(z), where=spread > 0)
    return [np.square(basis.T @ difference @ basis).sum(), z.sum(), scores.max()], scores


def test_anchored_statistics_and_scores(pair):
    summary = run("test", "a.txt", "b.txt", "--dim", 5, "--tol", 1e-10, "--out", "v.csv")
    statistics, scores = anchored_statistics(pair[0] - pair[1], leading(sum(pair), 5)[1])
    assert_allclose([each["statistic"] for each in summary["components"].values()], statistics)
    table = read_table("v.csv")
    assert list(table) == ["score", "p_adjusted"]
    assert table.score.is_monotonic_decreasing and table.p_adjusted.is_monotonic_increasing
    assert_allclose(table.score, scores[table.index.astype(int)], rtol=1e-6)
    assert table.p_adjusted.iloc[0] == summary["components"]["local"]["p_value"]
    null = np.array(summary["null_sample"])
    assert summary["p_value"] == (1 + (null >= summary["statistic"]).sum()) / 1000
    assert summary["effect_size"] == pytest.approx(0.1, abs=0.035)
    assert (summary["method"], summary["null"], len(null)) == ("anchored", "swap", 999)


def test_swap_p_values_match_a_full_enumeration():
    a = nx.to_numpy_array(nx.karate_club_graph(), weight=None)
    changed = [(0, 1), (0, 2), (0, 9), (1, 2), (5, 6), (32, 33), (8, 33), (2, 33), (4, 20)]

    def flipped(mask):
        matrix = a.copy()
        for (i, j), flip in zip(changed, mask):
            matrix[i, j] = matrix[j, i] = abs(a[i, j] - flip)
        return matrix

    def estimate(matrix):
        values, vectors = leading(matrix, 2)
        return vectors * values @ vectors.T

    masks = np.array(list(itertools.product([0, 1], repeat=len(changed))))
    pairs = [(flipped(mask), flipped(1 - mask)) for mask in masks]
    basis = leading(sum(pairs[0]), 2)[1]
    every = np.array([anchored_statistics(x - y, basis)[0] +
                      [np.linalg.norm(estimate(x) - estimate(y))] for x, y in pairs])
    exact = (every >= every[0] * (1 - 1e-9)).mean(0)
    paths = [graph_file(nx.Graph(matrix), f"{k}.txt") for k, matrix in enumerate(pairs[0])]
    flags = ["test", *paths, "--dim", 2, "--replicates", 3999]
    ours = [each["p_value"] for each in run(*flags)["components"].values()]
    ours.append(run(*flags, "--method", "ase")["p_value"])
    low, high = binom.interval(0.9999, 3999, exact)
    counts = np.round(np.array(ours) * 4000 - 1)
    assert (low <= counts).all() and (counts <= high).all()


@pytest.mark.parametrize("null", ["swap", "bootstrap"])
@pytest.mark.parametrize("method", ["predsub", "puresub", "ase"])
def test_distance_statistics(pair, method, null):
    inside = np.arange(400) if method == "ase" else np.arange(0, 400, 2)

    def estimate(matrix):
        values, vectors = leading(matrix[np.ix_(inside, inside)], 3)
        u = matrix[:, inside] @ vectors / values * (method == "predsub")
        return u * values @ u.T if method == "predsub" else vectors * values @ vectors.T

    rows = np.linalg.norm(estimate(pair[0]) - estimate(pair[1]), axis=1)
    flags = ["--method", method, "--null", null, "--dim", 3, "--tol", 1e-10, "--replicates", 3]
    if method != "ase":
        flags += ["--refine", 0, "--subsample", text_file("\n".join(map(str, inside)), "s.txt")]
    for norm, right in [("frobenius", np.linalg.norm(rows)), ("two-to-infinity", rows.max())]:
        summary = run("test", "a.txt", "b.txt", *flags, "--norm", norm, "--out", "v.csv")
        assert summary["statistic"] == pytest.approx(right, rel=1e-7)
    tested = inside if method == "puresub" else np.arange(400)
    assert_allclose(read_table("v.csv").score[tested.astype(str)], rows, rtol=1e-6)


def test_bootstrap_null_matches_one_drawn_by_numpy(pair):
    def estimate(matrix):
        values, vectors = leading(matrix, 1)
        return vectors * values @ vectors.T

    def draw():
        upper = np.triu(rng.random(model.shape) < model, 1)
        return estimate(1.0 * (upper | upper.T))

    rng, model = np.random.default_rng(1), (estimate(pair[0]) + estimate(pair[1])) / 2
    theirs = [np.linalg.norm(draw() - draw()) for _ in range(30)]
    summary = run("test", "a.txt", "b.txt", "--method", "ase", "--null", "bootstrap", "--dim", 1)
    ours = summary["null_sample"]
    assert np.mean(ours) == pytest.approx(np.mean(theirs), abs=4 * np.std(ours) / np.sqrt(26))
    assert summary["clipped"] == 0 and not warned(summary, "variance")


@pytest.mark.parametrize("directed", [False, True])
def test_a_bootstrap_of_algorithm_1_matches_one_drawn_by_numpy(directed):
    rng, inside = np.random.default_rng(1), np.arange(0, 300, 3)
    pull = rng.uniform(0.2, 0.9, (2, 300))

    def draw(model):
        arcs = (rng.random(model.shape) < model) & ~np.eye(300, dtype=bool)
        return 1.0 * (arcs if directed else np.triu(arcs) | np.triu(arcs).T)

    def estimate(matrix):
        u, values, v = np.linalg.svd(matrix[np.ix_(inside, inside)])
        return np.outer(matrix[:, inside] @ v[0], u[:, 0] @ matrix[inside]) / values[0]

    graphs = [draw(np.outer(pull[0], pull[int(directed)])) for _ in "ab"]
    files = [write_matrix(name, graph, directed) for name, graph in zip(["a.txt", "b.txt"], graphs)]
    model = (estimate(graphs[0]) + estimate(graphs[1])) / 2
    theirs = [np.linalg.norm(estimate(draw(model)) - estimate(draw(model))) for _ in range(50)]
    ours = run("test", *files, *["--directed"] * directed, "--method", "predsub", "--null",
               "bootstrap", "--dim", 1, "--refine", 0, "--replicates", 50,
               "--subsample", text_file("\n".join(map(str, inside)), "s.txt"))["null_sample"]
    assert np.mean(ours) == pytest.approx(np.mean(theirs), abs=4 * np.std(theirs) / np.sqrt(25))


@pytest.mark.parametrize("method", ["anchored", *DISTANCE_TESTS])
def test_a_graph_does_not_differ_from_itself(pair, method):
    lines = open("a.txt").readlines()
    random.Random(1).shuffle(lines)
    flags = ["--method", method, "--size", 200, "--replicates", 9]
    summary = run("test", "a.txt", text_file("".join(lines)), *flags)
    assert (summary["statistic"], summary["p_value"]) == (0, 1)


@pytest.mark.parametrize("norm", ["frobenius", "two-to-infinity"])
@pytest.mark.parametrize("null", ["swap", "bootstrap"])
@pytest.mark.parametrize("method", DISTANCE_TESTS)
@pytest.mark.heavy
def test_very_different_graphs_get_the_least_p_on_any_threads(method, null, norm):
    for name, between in (("a.txt", 0.02), ("b.txt", 0.6)):
        run("generate", "--sizes", "150,150", "--within", 0.6, "--between", between, "--out", name)
    flags = ["--method", method, "--null", null, "--norm", norm, "--dim", 2, "--size", 220,
             "--parts", 2, "--replicates", 19, *PAPER]
    one, four = (run("test", "a.txt", "b.txt", *flags, "--threads", count) for count in (1, 4))
    assert one["p_value"] == 0.05
    assert one["null_sample"] == four["null_sample"] and len(set(one["null_sample"])) == 19


def test_the_default_test_on_any_threads_and_in_words(pair):
    one, four = (run("test", "a.txt", "b.txt", "--threads", count) for count in (1, 4))
    assert one["null_sample"] == four["null_sample"] and one["p_value"] == four["p_value"]
    assert one["null_sample"] != run("test", "a.txt", "b.txt", "--seed", 2)["null_sample"]
    assert run("test", "a.txt", "b.txt", "--replicates", 19)["p_value"] == 0.05
    assert call("test", "a.txt", "b.txt").stdout.startswith("The graphs differ (p = 0.001")
    assert call("test", "a.txt", "a.txt").stdout.startswith("There is no evidence")


def test_scaled_is_suggested_and_reports_the_ratio(pair):
    assert warned(run("test", "a.txt", "b.txt"), "--scaled")
    summary = run("test", "a.txt", "b.txt", "--scaled")
    assert summary["scale"] == pair[0].sum() / pair[1].sum() and not warned(summary, "--scaled")


def test_vertices_are_matched_by_name():
    a, b = nx.path_graph("abcd"), nx.path_graph("edcbf")
    nx.set_node_attributes(a, "old", "era")
    nx.write_graphml(a, "a.graphml")
    nx.write_edgelist(b, "b.txt", data=False)
    union = run("test", "a.graphml", "b.txt", "--out", "v.graphml")
    counts = [union[f"vertices{part}"] for part in ("", "_shared", "_only_a", "_only_b")]
    assert counts == [6, 3, 1, 2] and warned(union, "--vertices common")
    written = nx.read_graphml("v.graphml")
    assert nx.utils.edges_equal(written.edges, nx.compose(a, b).edges)
    assert written.nodes["b"]["era"] == "old" and "p_adjusted" in written.nodes["f"]
    common = run("test", "a.graphml", "b.txt", "--vertices", "common")
    assert (common["vertices"], common["edges_a"], common["p_value"]) == (3, 2, 1)
    refused("test", "b.txt", text_file("1 2\n"), says=["share no vertex names", "'b'", "'1'"])
    refused("test", "b.txt", text_file(""), says="B has no vertices")


def test_meaningless_combinations_are_refused(pair):
    refused("test", "a.txt", "b.txt", "--null", "bootstrap", says="--method predsub", status=2)
    refused("test", "a.txt", "b.txt", "--norm", "two-to-infinity", says="--norm", status=2)
    refused("test", "a.txt", says="B is missing", status=2)


def test_positions_place_both_graphs_in_the_pooled_basis(pair):
    run("test", "a.txt", "b.txt", "--dim", 3, "--tol", 1e-10, "--positions", "--out", "t.csv")
    table = read_table("t.csv").rename(index=int).sort_index()
    values, vectors = leading((pair[0] + pair[1]) / 2, 3)
    for prefix, graph in zip("ab", pair):
        x, expected = positions(table, prefix), graph @ vectors / np.sqrt(abs(values))
        assert_allclose(x @ x.T, expected @ expected.T, atol=1e-7)
