"""embed --kind laplacian and --kind features, their models, and word2vec's format."""

import shutil
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from numpy.testing import assert_allclose

import blocks
import harness
import labelled
from checks import embedded, estimate_of, graph_file, refused, text_file, warned, write_matrix
from harness import positions, read_table, run, write_graph
from lists import rows_of, write_rows

FIXTURES = harness.ROOT / "tests" / "fixtures"
SHAPES = {"plain": [], "weighted": ["--weighted"], "directed": ["--directed", "--weighted"],
          "two-mode": ["--bipartite", "--weighted"]}


def matrix_for(shape, size=240):
    """A matrix with three blocks, in the file g.txt."""
    rng = np.random.default_rng(1)
    matrix = blocks.draw(rng, blocks.planted(3), [size // 3] * 3, 30, 0.4,
                         shape in ("directed", "two-mode"))[0].toarray()
    if shape != "plain":
        weights = rng.integers(1, 5, matrix.shape)
        matrix *= weights + weights.T
    matrix = matrix[:, ::2] if shape == "two-mode" else matrix
    write_matrix("g.txt", matrix, shape in ("directed", "two-mode"))
    return matrix


def dilation(matrix, shape):
    if shape in ("plain", "weighted"):
        return matrix
    rows, columns = matrix.shape
    return np.block([[np.zeros((rows, rows)), matrix], [matrix.T, np.zeros((columns, columns))]])


def rows_of_table(table):
    """In the order of the dilation."""
    return np.vstack([positions(table), positions(table, "y")] if "y1" in table
                     else [positions(table)])


def leading_pairs(symmetric, dim, tau, shape):
    gains = (symmetric.sum(1) + tau) ** -0.5
    values, vectors = np.linalg.eigh(symmetric * np.outer(gains, gains))
    order = np.argsort(-abs(values) if shape in ("plain", "weighted") else -values)[:dim]
    return values[order], vectors[:, order], gains


def unit(x):
    return x / np.linalg.norm(x, axis=1, keepdims=True)


def dense_features(symmetric, dim, shape):
    degrees = symmetric.sum(1)
    values, vectors, gains = leading_pairs(symmetric, dim, degrees.mean() / 10, shape)
    z = unit(vectors * values)
    x = unit(symmetric @ ((z + symmetric @ z / degrees[:, None]) * gains[:, None] ** 0.25))
    return x - x.mean(0)


@pytest.mark.parametrize("tau", [0, 2.5, "auto"])
@pytest.mark.parametrize("shape", SHAPES)
def test_the_laplacian_is_lapacks(shape, tau):
    symmetric = dilation(matrix_for(shape), shape)
    summary, table = embedded("g.txt", *SHAPES[shape], "--kind", "laplacian", "--regularize", tau,
                              "--dim", 4, "--method", "ase")
    tau = symmetric.sum(1).mean() if tau == "auto" else tau
    values, vectors, _ = leading_pairs(symmetric, 4, tau, shape)
    assert summary["regularize"] == pytest.approx(tau) and summary["kind"] == "laplacian"
    assert_allclose(sorted(summary["eigenvalues"]), sorted(values), atol=1e-8)
    x, twice = rows_of_table(table), 1 + (shape in ("directed", "two-mode"))
    assert_allclose(harness.dense((x, harness.signs(summary))),
                    twice * vectors * values @ vectors.T, atol=1e-7)


@pytest.mark.needs("r")
@pytest.mark.heavy
def test_without_regularising_it_is_igraphs_dad():
    matrix_for("plain")
    harness.shell("""Rscript -e 'edges <- as.matrix(read.table("g.txt", header = TRUE))[, 1:2] + 1
        found <- igraph::embed_laplacian_matrix(igraph::graph_from_edgelist(edges, FALSE), 3,
                                                type = "DAD", which = "lm")
        write.table(found$X, "x.txt", row.names = FALSE, col.names = FALSE)'""")
    _, table = embedded("g.txt", "--kind", "laplacian", "--regularize", 0, "--dim", 3)
    assert_allclose(abs(positions(table)), abs(np.loadtxt("x.txt")), atol=1e-7)


def test_predsub_on_the_laplacian_is_algorithm_1_and_refines_to_the_exact_one():
    matrix = matrix_for("weighted", 900)
    gains = (matrix.sum(1) + matrix.sum(1).mean()) ** -0.5
    laplacian, inside = matrix * np.outer(gains, gains), np.arange(900) % 2 == 0
    values, vectors = np.linalg.eigh(laplacian[inside][:, inside])
    x = laplacian[:, inside] @ vectors[:, -3:] / np.sqrt(values[-3:])
    flags = ["--weighted", "--kind", "laplacian", "--dim", 3, "--subsample",
             text_file("\n".join(map(str, np.flatnonzero(inside))), "s.txt")]
    assert_allclose(estimate_of(*embedded("g.txt", *flags, "--refine", 0)), x @ x.T, atol=1e-8)
    summary, table = embedded("g.txt", *flags)
    assert harness.fit(laplacian, (positions(table), harness.signs(summary)),
                       np.linalg.eigvalsh(laplacian)[-3:]) > 0.998


@pytest.mark.parametrize("shape", SHAPES)
def test_features_follow_their_definition(shape):
    expected = dense_features(dilation(matrix_for(shape), shape), 3, shape)
    flags = ["g.txt", *SHAPES[shape], "--kind", "features", "--dim", 3]
    exact, rough = (rows_of_table(embedded(*flags, *more)[1]) for more in (["--method", "ase"], []))
    assert_allclose(exact @ exact.T, expected @ expected.T, atol=1e-4)
    assert_allclose(rough @ rough.T, expected @ expected.T, atol=0.05)


@pytest.mark.parametrize("kind", ["laplacian", "features"])
@pytest.mark.parametrize("shape", SHAPES)
def test_a_copy_of_a_vertex_lands_on_it(shape, kind):
    matrix = matrix_for(shape)
    _, table = embedded("g.txt", *SHAPES[shape], "--kind", kind, "--dim", 5, "--save", "m")
    lines = [f"copy{v} {u} {matrix[v, u]}\n" for v in range(5) for u in matrix[v].nonzero()[0]]
    if shape == "directed":
        lines += [f"{u} copy{v} {matrix[u, v]}\n" for v in range(5)
                  for u in matrix[:, v].nonzero()[0]]
    summary = run("predict", "m", text_file("".join(lines)), "--columns", "1,2,3", "--out", "n.csv")
    assert summary["kind"] == kind and Path("m").read_bytes()[8] == 3
    assert_allclose(rows_of_table(read_table("n.csv")), rows_of_table(table[:5]), atol=1e-5)


def test_a_model_keeps_its_rows_when_the_file_is_not_in_name_order():
    graph = nx.DiGraph()
    graph.add_nodes_from(np.random.default_rng(0).permutation(240).tolist())
    graph.add_edges_from(zip(*matrix_for("directed").nonzero()))
    nx.write_graphml(graph, "g.graphml")
    lines = [f"copy {v}\n" for v in graph.successors(7)] + [f"{v} copy\n" for v in graph.pred[7]]
    for kind, dim in ("laplacian", 4), ("features", 4), ("features", 70):  # long rows move in place
        _, table = embedded("g.graphml", "--directed", "--kind", kind, "--dim", dim, "--save", "m")
        assert table.equals(embedded("g.graphml", "--directed", "--kind", kind, "--dim", dim)[1])
        run("predict", "m", text_file("".join(lines)), "--out", "n.csv")
        assert_allclose(rows_of_table(read_table("n.csv")), rows_of_table(table.loc[["7"]]),
                        atol=1e-5)


@pytest.mark.parametrize("kind, reading", [("laplacian", []), ("features", ["--weighted"]),
                                           ("features", ["--directed"])])
def test_streams_and_threads_give_the_same(kind, reading):
    words = [write_rows("g.csv", rows_of("shuffled")), "--kind", kind, "--dim", 8, *reading]
    held = rows_of_table(embedded(*words, "--threads", 1)[1])
    assert np.array_equal(held, rows_of_table(embedded(*words, "--threads", 3)[1]))
    streamed = rows_of_table(embedded(*words, "--stream", "--save", "m")[1])
    assert_allclose(streamed[:500] @ streamed.T, held[:500] @ held.T, atol=2e-3)
    if kind == "features":
        assert_allclose(streamed, held, atol=2e-3)
    assert run("predict", "m", text_file("new 305 1\n"), "--columns", "1,2,3")["unreached"] == 0


def assert_same_columns(x, y):
    """Columns whose eigenvalues nearly coincide may mix a little. None may turn round."""
    assert (unit(x.T) * unit(y.T)).sum(1).min() > 0.99


@pytest.mark.heavy
def test_streamed_features_have_the_signs_of_those_in_memory(data):
    path = shutil.copy(data / "graphs" / "facebook_edges.csv.gz", ".")
    assert_same_columns(*(harness.embed_binary(path, "--kind", "features", *flags)[1][0]
                          for flags in ([], ["--stream"])))


@pytest.mark.parametrize("flags", [[], ["--dim", 20, "--size", 300], ["--dim", 9, "--tol", 1e-6]])
@pytest.mark.parametrize("shape", SHAPES)
def test_the_signs_of_features_do_not_follow_the_rounding(shape, flags, monkeypatch):
    matrix_for(shape, 600)
    words = ["g.txt", *SHAPES[shape], "--kind", "features", *flags]
    own = rows_of_table(embedded(*words)[1])
    monkeypatch.setenv("PREDSUB_KERNELS", "portable")
    assert_same_columns(own, rows_of_table(embedded(*words, "--stream")[1]))


def test_the_sign_of_a_symmetric_column_is_fixed_too():
    path = graph_file(nx.barbell_graph(9, 2))
    columns = [positions(embedded(path, "--kind", "features", "--dim", 2, "--seed", seed)[1])[:, 1]
               for seed in range(6)]
    assert_allclose(columns[0], -columns[0][::-1], atol=1e-3)
    assert_allclose(columns, [columns[0]] * 6, atol=1e-3)


@pytest.mark.parametrize("inside", [0, 0.1])
def test_features_tell_apart_blocks_whose_edges_run_between_them(inside):
    adjacency, truth = blocks.draw(np.random.default_rng(0), [[inside, 1], [1, inside]], [400] * 2)
    for flags in ([], ["--dim", 2], ["--dim", 8, "--method", "ase"]):
        x = positions(embedded(write_graph("g.txt", adjacency), "--kind", "features", *flags)[1])
        assert (truth[(x @ x.T - 9 * np.eye(800)).argmax(1)] == truth).mean() > 0.95


@pytest.mark.parametrize("scale", [1e-60, 1e60])
def test_the_size_of_the_weights_does_not_matter(scale):
    matrix = matrix_for("weighted")
    for kind in ("laplacian", "features"):
        own, scaled = (positions(embedded(write_matrix("w.txt", matrix * each), "--weighted",
                                          "--kind", kind, "--dim", 3)[1]) for each in (1, scale))
        assert_allclose(scaled @ scaled.T, own @ own.T, atol=1e-3)


@pytest.mark.parametrize("graph, dim", [(nx.path_graph(2), 2), (nx.star_graph(40), 10),
                                        (nx.complete_graph(9), 2), (nx.cycle_graph(700), 128)])
def test_features_of_plain_graphs_and_an_isolated_vertex(graph, dim):
    graph.add_node(len(graph))
    summary, table = embedded(graph_file(graph), "--kind", "features")
    x = positions(table)
    assert x.shape == (len(graph), dim) and np.isfinite(x).all() and not x[-1].any()
    assert_allclose(x.mean(0), 0, atol=2e-7)  # the text holds floats, of sizes up to 2
    assert summary["unreached"] >= 1


def test_the_version_3_fixtures_open():
    """The karate club: embed --kind laplacian --dim 3, and --kind features --dim 4 --method ase."""
    adjacency = nx.to_numpy_array(nx.karate_club_graph(), weight=None)
    values, vectors, gains = leading_pairs(adjacency, 3, adjacency.sum(1).mean(), "plain")
    estimate = vectors * values @ vectors.T / np.outer(gains, gains)
    run("links", FIXTURES / "version-3-laplacian.model", text_file("0 1\n0 33\n"), "--out", "p.csv")
    assert_allclose(read_table("p.csv").score, estimate[0, [1, 33]])
    assert run("generate", FIXTURES / "version-3-laplacian.model")["vertices"] == 34

    copies = text_file("".join(f"copy{v} {u}\n" for v in range(9)
                               for u in adjacency[v].nonzero()[0]))
    run("predict", FIXTURES / "version-3-features.model", copies, "--out", "n.csv")
    placed, expected = positions(read_table("n.csv")), dense_features(adjacency, 4, "plain")[:9]
    assert_allclose(placed @ placed.T, expected @ expected.T, atol=1e-5)


def test_what_does_not_go_together_is_refused():
    path, features = graph_file(nx.karate_club_graph()), FIXTURES / "version-3-features.model"
    refused("embed", path, "--regularize", 0, says="--kind laplacian", status=2)
    refused("embed", path, "--kind", "laplacian", "--regularize", -1, says="from 0", status=2)
    refused("embed", path, "--kind", "features", "--diagonal", says="--diagonal", status=2)
    refused("links", features, says="--method blend", status=2)
    refused("generate", features, says="--kind")


def test_word2vec_text():
    path = text_file("from,to\nann lee,bo\nbo,cy\ncy,ann lee\ncy,di\n", "g.csv")
    summary, table = embedded(path, "--directed", "--dim", 2, "--out", "x.emb")
    head, *rows = (line.split() for line in Path("x.emb").read_text().splitlines())
    assert head == ["4", "4"] and [row[0] for row in rows] == ["ann_lee", "bo", "cy", "di"]
    assert np.array_equal(np.array(rows)[:, 1:].astype(float),
                          np.c_[positions(table), positions(table, "y")])
    assert warned(summary, "underscores")
    run("embed", text_file("1 1\n1 2\n2 1\n"), "--bipartite", "--out", "x.vec")
    assert Path("x.vec").read_text().split()[2::2] == ["left:1", "left:2", "right:1", "right:2"]
    refused("embed", text_file("from,to\na b,a_b\n"), "--out", "y.emb", says="'a_b'")
    refused("cluster", path, "--out", "y.emb", says="no positions", status=2)
    assert not Path("y.emb").exists()


@pytest.mark.heavy
@pytest.mark.parametrize("name, prone", [("cora", 63.3), ("ppi", 17.9)])
def test_features_classify_better_than_prones(data, name, prone):
    adjacency, labels = labelled.load(name, Path())
    x = harness.embed_binary(write_graph("g.txt", adjacency), "--kind", "features")[1][0]
    assert x.shape[1] == 128 and labelled.micro_f1(x, labels) > prone
