"""Two-mode graphs, against numpy's SVD."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse as sp
from numpy.testing import assert_allclose
from scipy.sparse.linalg import svds
from scipy.stats import binom

from checks import embedded, notices, refused, table_file, text_file, warned
from harness import ROOT, call, positions, read_table, run

SMALL = np.array([[2, 0, 1, 0], [0, 1, 3, 0], [1, 1, 0, 0],
                  [0, 0, 1, 2], [4, 0, 0, 1], [0, 2, 0, 0]])
ENTRIES = [(i + 1, j + 1, SMALL[i, j]) for i, j in zip(*np.nonzero(SMALL))]


def sides_of(table):
    return (positions(table[table.side == side]) for side in ("left", "right"))


def product(table):
    left, right = sides_of(table)
    return left @ right.T


def lines(rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def write_attributed(write):
    graph = nx.bipartite.from_biadjacency_matrix(sp.csr_matrix(SMALL.astype(float)))
    write(graph, "g")
    return "g"


def saved(save, name, *arguments):
    save(name, *arguments)
    return name


FORMS = {
    "edges": lambda: table_file(ENTRIES, "user,film,rating"),
    "konect": lambda: text_file("% bip posweighted\n% 11 6 4\n" + lines(ENTRIES)),
    "named matrix": lambda: saved(pd.DataFrame(SMALL, list("abcdef"), list("wxyz")).to_csv, "m"),
    "numbered matrix": lambda: saved(pd.DataFrame(SMALL).to_csv, "m"),
    "mtx": lambda: saved(scipy.io.mmwrite, "m.mtx", sp.coo_matrix(SMALL)),
    "npy": lambda: saved(np.save, "m.npy", SMALL),
    "npz": lambda: saved(sp.save_npz, "m.npz", sp.csr_matrix(SMALL)),
    "mat": lambda: saved(scipy.io.savemat, "m.mat", {"B": SMALL}),
    "pajek": lambda: text_file("*Vertices 10 6\n*Edges\n"
                               + lines((i, j + 6, w) for i, j, w in ENTRIES)),
    "pajek matrix": lambda: text_file("*Vertices 10 6\n*Matrix\n" + lines(SMALL)),
    "dl": lambda: text_file("dl nr=6 nc=4\nrow labels:\na b c d e f\ncolumn labels:\na b c d\n"
                            "data:\n" + lines(SMALL)),
    "dl edges": lambda: text_file("dl nr=6, nc=4 format=edgelist2\ndata:\n" + lines(ENTRIES)),
    "graphml": lambda: write_attributed(nx.write_graphml),
    "gml": lambda: write_attributed(nx.write_gml),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_svd_and_says_so_without_the_flag(form):
    path = FORMS[form]()
    summary, table = embedded(path, "--bipartite", "--weighted", "--dim", 4)
    assert (summary["left"], summary["right"], notices(summary)) == (6, 4, [])
    assert_allclose(summary["eigenvalues"], np.linalg.svd(SMALL)[1])
    assert_allclose(product(table), SMALL, atol=1e-9)
    assert "--bipartite" in call("embed", path, "--dim", 1).stderr


def test_a_list_that_looks_two_mode_says_so():
    rng = np.random.default_rng(1)
    ratings = np.unique(np.c_[rng.integers(1, 60, 900), rng.integers(1, 100, 900)], axis=0)
    for rows in (nx.davis_southern_women_graph().edges, ratings):
        for flags in ([], ["--stream"]):
            assert warned(run("embed", table_file(rows), "--dim", 1, *flags), "--bipartite")
    for graph in (nx.karate_club_graph(), nx.star_graph(30), nx.balanced_tree(2, 5)):
        assert not warned(run("embed", table_file(graph.edges), "--dim", 1), "--bipartite")


def test_misuse_is_refused():
    path = table_file(ENTRIES)
    refused("embed", path, "--bipartite", "--dim", 5, says="4 vertices on the smaller side")
    refused("embed", path, "--bipartite", "--directed", says="not both", status=2)
    refused("embed", path, "--bipartite", "--diagonal", says="no diagonal", status=2)
    nx.write_gml(nx.complete_graph(3), "triangle.gml")
    refused("embed", "triangle.gml", "--bipartite", says="no two sides")


def block_model(seed, left=9000, right=3000):
    """Three blocks on each side."""
    rng = np.random.default_rng(seed)
    rows, columns = rng.integers(left, size=400000), rng.integers(right, size=400000)
    kept = (rows % 3 == columns % 3) | (rng.random(len(rows)) < 0.1)
    return np.unique(np.c_[rows, columns][kept], axis=0)


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    edges, path = block_model(1), tmp_path_factory.mktemp("two-mode") / "g.txt"
    np.savetxt(path, edges, "%d")
    return path, sp.csr_matrix((np.ones(len(edges)), edges.T))


@pytest.mark.parametrize("flags, least_fit", [
    ("", 0.99), ("--method ase", 0.9999), ("--size 6000 --refine 0", 0.8),
    ("--method estss --size 6000 --parts 3", 0.6),
])
def test_estimators_on_a_large_graph(large, flags, least_fit):
    path, matrix = large
    summary, table = embedded(path, "--bipartite", "--dim", 3, *flags.split())
    left, right = sides_of(table)
    explained = 2 * (left * (matrix @ right)).sum() - ((left.T @ left) * (right.T @ right)).sum()
    assert explained / np.square(svds(matrix, 3)[1]).sum() > least_fit
    assert summary["method"] == (flags.split()[1] if "method" in flags else "predsub")


@pytest.mark.parametrize("spell", [str, "v{}".format])
def test_streaming_gives_the_same(large, spell):
    path = table_file((spell(u), spell(v)) for u, v in np.loadtxt(large[0], int))
    held, table = embedded(path, "--bipartite")
    streamed, again = embedded(path, "--bipartite", "--stream")
    assert held["dim"] == streamed["dim"] == 3 and held["edges"] == streamed["edges"]
    assert list(table.side) == list(again.side) and list(table.index) == list(again.index)
    assert_allclose(positions(again), positions(table), atol=1e-3)


def test_a_model_predicts_and_links_across_the_sides():
    _, table = embedded(table_file(ENTRIES), "--bipartite", "--weighted", "--dim", 2, "--save", "m")
    left, right = sides_of(table)
    copies = [("new", j, w) for i, j, w in ENTRIES if i == 2] + [
        (i, 5, w) for i, j, w in ENTRIES if j == 3]  # 5 is known on the left, and new on the right
    run("predict", "m", table_file(copies), "--out", "new.csv")
    placed = read_table("new.csv")
    assert list(zip(placed.index, placed.side)) == [("new", "left"), ("5", "right")]
    assert_allclose(positions(placed), [left[1], right[2]], atol=1e-9)

    run("links", "m", "--out", "links.csv")
    links = read_table("links.csv")
    i, j = links.source.astype(int) - 1, links.target.astype(int) - 1
    assert sorted(zip(i, j)) == sorted(zip(*np.nonzero(SMALL == 0)))
    assert_allclose(links.score, product(table)[i, j], atol=1e-12)
    run("links", "m", text_file("1 1\n6 3\n"), "--out", "links.csv")
    assert_allclose(read_table("links.csv").score, product(table)[[0, 5], [0, 2]], atol=1e-12)
    assert list(read_table("links.csv").edge) == [1, 0]
    assert warned(run("links", "m", text_file("1 6\n")), "right side")


def test_the_model_of_version_2_opens():
    run("links", ROOT / "tests/fixtures/version-2.model", text_file("1 1\n5 4\n2 1\n"),
        "--out", "links.csv")
    assert_allclose(read_table("links.csv").score, [2, 1, 0], atol=1e-9)


def test_a_model_draws_two_mode_graphs(large):
    run("embed", large[0], "--bipartite", "--dim", 3, "--save", "m")
    drawn = run("generate", "m", "--out", "drawn.csv")
    again = run("embed", "drawn.csv", "--bipartite", "--dim", 3)
    assert (again["left"], again["right"], again["edges"]) == (9000, 3000, drawn["edges"])
    assert drawn["edges"] == pytest.approx(large[1].nnz, rel=0.05)


def test_labels_and_graphml_keep_the_sides():
    path = table_file(ENTRIES)
    labels = text_file("name,side,kind\n1,left,user\n1,right,film\n", "labels.csv")
    _, table = embedded(path, "--bipartite", "--labels", labels, "--out", "g.graphml")
    assert list(table.kind["1"]) == ["user", "film"]
    assert embedded("g.graphml", "--bipartite")[1].side.equals(table.side)


@pytest.mark.parametrize("flags", ["", "--method predsub --replicates 19",
                                   "--method ase --null bootstrap --replicates 19"])
def test_the_tests_find_the_rows_that_moved(flags):
    rng = np.random.default_rng(2)
    paths = [table_file(np.argwhere(rng.random((90, 240)) < 0.05 + 0.6 * (
        (np.arange(90) + (np.arange(90) < moved))[:, None] % 3 == np.arange(240) % 3)), name=name)
        for name, moved in [("a", 0), ("b", 3)]]
    summary = run("test", *paths, "--bipartite", "--dim", 3, "--positions", "--out", "x.csv",
                  *flags.split())
    table = read_table("x.csv")
    assert summary["p_value"] <= 0.05 and summary["vertices"] == 330
    assert sorted(zip(table.index[:3], table.side[:3])) == [(name, "left") for name in "012"]
    assert positions(table, "a").any(1).all()


@pytest.mark.heavy
def test_the_test_holds_its_level():
    trials, rng = 200, np.random.default_rng(1)
    chances = np.outer(rng.random(80) ** 2, rng.random(50))
    rejections = sum(
        run("test", *(table_file(np.argwhere(rng.random(chances.shape) < chances), name=name)
                      for name in "ab"), "--bipartite", "--replicates", 99)["p_value"] <= 0.05
        for _ in range(trials))
    low, high = binom.interval(0.999, trials, 0.05)
    assert low <= rejections <= high


def test_the_communities_of_a_test_hold_both_sides_and_changed_vertices_name_theirs():
    rng, blocks = np.random.default_rng(0), np.arange(60) // 30
    for name in "a.txt", "b.txt":
        rates = np.where(blocks[:, None] == blocks, 0.3, 0.03)
        rates[:, 6] = rates[::-1, 6] * 3 if name == "b.txt" else rates[:, 6]
        np.savetxt(name, np.argwhere(rng.random((60, 60)) < rates), "%d")
    summary = run("test", "a.txt", "b.txt", "--bipartite", "--ties-by", "community",
                  "--out", "c.csv")
    table = read_table("c.csv").drop("6")
    assert table.groupby(table.index.astype(int) // 30).community.nunique().tolist() == [1, 1]
    assert table.community.nunique() == 2
    assert [summary["most_changed"][0][key] for key in ("name", "side")] == ["6", "right"]
