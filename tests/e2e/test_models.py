"""Saved models, and predict, links and generate on them."""

import struct
import zlib
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp
from numpy.testing import assert_allclose

import harness
from checks import embedded, estimate_of, graph_file, refused, text_file, warned, write_matrix
from harness import load_graph, positions, read_table, run
from trials import held_out_auc

FIXTURE = harness.ROOT / "tests" / "fixtures" / "version-1.model"


def random_graph(size, directed=False, weighted=False):
    rng = np.random.default_rng(1)
    pull = rng.uniform(0.1, 0.6, size)
    matrix = (rng.random((size, size)) < np.outer(pull, pull)) * (1 - np.eye(size))
    matrix *= rng.integers(1, 9, matrix.shape) if weighted else 1
    return matrix if directed else np.triu(matrix) + np.triu(matrix).T


@pytest.mark.parametrize("directed, weighted", [(False, False), (True, True)])
def test_predict_on_a_model_of_the_subgraph_is_algorithm_1(directed, weighted):
    matrix, inside = random_graph(600, directed, weighted), np.arange(600) % 2 == 0
    flags = ["--dim", 4, *["--directed", "--weighted"] * directed]
    names = text_file("\n".join(map(str, np.flatnonzero(inside))), "s.txt")
    _, whole = embedded(write_matrix("g.txt", matrix, directed), *flags, "--subsample", names,
                        "--refine", 0)
    subgraph = write_matrix("sub.txt", matrix * np.outer(inside, inside), directed)
    run("embed", subgraph, *flags, "--method", "ase", "--save", "m")
    summary = run("predict", "m", "g.txt", "--out", "new.csv")
    new, expected = read_table("new.csv"), whole[~inside]
    assert list(new.index) == list(expected.index) and list(new) == list(expected)
    assert_allclose(new * np.sign((new * expected).sum()), expected, atol=1e-9)
    assert warned(summary, "among new vertices")


@pytest.mark.parametrize("flags", [["--refine", 0, "--size", 200], ["--method", "ase"],
                                   ["--weighted", "--transform", "rank"]])
def test_a_copy_of_a_vertex_lands_on_it(flags):
    matrix = random_graph(400, weighted=True)
    _, table = embedded(write_matrix("g.txt", matrix), "--dim", 3, "--save", "m", *flags)
    copies = "".join(f"copy{v} {u} {matrix[v, u]}\n" for v in range(9)
                     for u in matrix[v].nonzero()[0])
    run("predict", "m", text_file(copies), "--columns", "1,2,3", "--out", "new.csv")
    assert_allclose(positions(read_table("new.csv")), positions(table)[:9], atol=1e-7)


@pytest.mark.parametrize("directed", [False, True])
def test_links_match_the_dense_estimate(directed):
    matrix = random_graph(1300, directed)
    path = write_matrix("g.txt", matrix, directed)
    scores = estimate_of(*embedded(path, "--dim", 4, "--save", "m", *["--directed"] * directed))
    run("links", "m", "--top", 3, "--out", "top.csv")
    top = read_table("top.csv").astype({"source": int, "target": int})
    missing = np.where(matrix + np.eye(1300) > 0, -np.inf, scores)
    assert list(top.target) == list(np.argsort(-missing)[:, :3].ravel())
    assert_allclose(top.score, scores[top.source, top.target])

    pairs = [(9, 2), (2, 9), (9, 2), (0, matrix[0].argmax())]
    run("links", "m", text_file("".join(f"{a},{b}\n" for a, b in pairs)), "--out", "given.csv")
    given = read_table("given.csv")
    assert_allclose(given.probability, [np.clip(scores[pair], 0, 1) for pair in pairs])
    assert list(given.edge) == [matrix[pair] for pair in pairs]
    assert run("links", "m", "--sources", text_file("7\n"), "--top",
               9999)["pairs"] == 1299 - matrix[7].sum()
    refused("links", "m", "--sources", text_file("1\nnobody\n"), says="'nobody'")


def test_generate_draws_from_the_model_under_its_names():
    graph = nx.relabel_nodes(nx.complete_bipartite_graph(3, 4), "v{}".format)
    nx.write_graphml(graph, "g.graphml")
    run("embed", "g.graphml", "--dim", 2, "--save", "m")
    run("generate", "m", "--out", "again.graphml")
    assert nx.utils.edges_equal(nx.read_graphml("again.graphml").edges, graph.edges)

    p = estimate_of(*embedded(write_matrix("g.txt", random_graph(300, True), True), "--directed",
                              "--dim", 9, "--save", "m"))
    p = p[~np.eye(300, dtype=bool)]
    summary = run("generate", "m")
    assert summary["edges"] == pytest.approx(p.clip(0, 1).sum(), abs=4.5 * np.sqrt(p.sum()))
    assert summary["clipped"] == pytest.approx(((p < 0) | (p > 1)).mean())
    run("embed", text_file("a b 2\n"), "--weighted", "--save", "m")
    refused("generate", "m", says="--weighted")


def test_the_version_1_fixture_opens():
    """Zachary's karate club: embed karate.txt --method ase --dim 3 --save version-1.model."""
    adjacency = nx.to_numpy_array(nx.karate_club_graph(), weight=None)
    values, vectors = np.linalg.eigh(adjacency)
    estimate = vectors[:, [0, -2, -1]] * values[[0, -2, -1]] @ vectors[:, [0, -2, -1]].T
    run("links", FIXTURE, text_file("0 1\n0 33\n5 16\n"), "--out", "p.csv")
    assert_allclose(read_table("p.csv").score, estimate[[0, 0, 5], [1, 33, 16]])
    assert list(read_table("p.csv").edge) == [1, 0, 1]
    summary = run("predict", FIXTURE, text_file("new 0\n"))
    assert_allclose(summary["eigenvalues"], [6.7257, 4.9771, -4.4872], atol=1e-4)
    assert run("generate", FIXTURE)["vertices"] == 34


def test_the_file_is_as_documented():
    _, table = embedded(graph_file(nx.karate_club_graph()), "--dim", 3, "--save", "m")
    content, at, sections = Path("m").read_bytes(), 16, {}
    assert content[:12] == b"\x89PREDSUB\1\0\0\0"
    assert content[-4:] == struct.pack("<I", zlib.crc32(content[:-4]))
    for _ in range(content[12]):
        name, _, _, _, size = struct.unpack_from("<16sIIQQ", content, at)
        sections[name.rstrip(b"\0").decode()] = content[at + 40:at + 40 + size]
        at += 40 + size + -size % 8
    assert set(sections) == {"name", "edges", "anchor", "x", "eigenvalues"}
    assert sections["x"] == positions(table).tobytes() and at == len(content) - 4


def test_damaged_and_newer_files_are_refused():
    good = FIXTURE.read_bytes()
    for at in range(13, len(good), 97):
        refused("links", text_file(good[:at]), says="damaged")
        refused("links", text_file(good[:at] + bytes([good[at] ^ 4]) + good[at + 1:]),
                says="damaged")
    newer = good[:8] + b"\5" + good[9:-4]
    refused("links", text_file(newer + struct.pack("<I", zlib.crc32(newer))), says=["5", "newer"])
    refused("generate", text_file("a b\n"), says="not a PredSub model")
    refused("embed", FIXTURE, says="saved model")
    refused("predict", FIXTURE, text_file("x y\n"), says="share no vertex names")
    refused("predict", FIXTURE, text_file("0 1\n"), says="no vertex that the model lacks")


@pytest.mark.heavy
@pytest.mark.parametrize("name", ["facebook_edges.csv.gz", "blogcatalog.csv.gz"])
def test_held_out_links_are_found_as_well_as_by_ase(data, name):
    edges = np.column_stack(sp.triu(load_graph(data / "graphs" / name)).nonzero())
    for dim in (10, 32):
        ours, exact = held_out_auc(edges, ".", ["--dim", dim],
                                   ["--dim", dim, "--method", "ase", "--tol", 1e-10])
        print(name, dim, ours, exact)
        assert ours >= exact - 0.01
