"""The inputs and options of links, the exactness of its search, and its note on a poor model."""

from itertools import product
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp
from numpy.testing import assert_allclose

import blocks
import labelled
from checks import embedded, estimate_of, graph_file, refused, table_file, text_file, warned
from harness import run, write_graph
from missing import clustered_graph, scored


@pytest.mark.parametrize("dim", [2, 12])
def test_bounds_lose_no_link(dim):
    adjacency = blocks.draw(np.random.default_rng(0), blocks.planted(6), [400] * 6, 12, 1)[0]
    scores = estimate_of(*embedded(write_graph("g.txt", adjacency), "--dim", dim, "--save", "m"))
    scores[(adjacency.toarray() + np.eye(2400)) > 0] = -np.inf
    assert_allclose(scored("m", "--top", 7)[1].score, -np.sort(-scores)[:, :7].ravel(), atol=1e-12)


@pytest.mark.parametrize("method", ["model", "blend"])
def test_an_unknown_vertex_gets_no_score(method):
    names = ["a", "exactly8", "exactly8+", "a long name, and its twin 1", "Zürich"]
    graph = nx.relabel_nodes(nx.karate_club_graph(), dict(enumerate(names)))
    nx.write_graphml(graph, "g.graphml")
    run("embed", "g.graphml", "--dim", 3, "--save", "m")
    pairs = [*zip(names, names[1:]), ("a", "a long name, and its twin 2"), ("exactly", "a")]
    summary, table = scored("m", table_file(pairs, "from\tto", separator="\t"), "--method", method)
    assert list(zip(table.source, table.target)) == pairs
    assert list(table.score == "") == list(table.probability == "") == [False] * 4 + [True] * 2
    assert list(table.edge) == [graph.has_edge(*pair) for pair in pairs]
    assert summary["unknown"] == 2 and warned(summary, "twin 2' is not a vertex")


@pytest.mark.parametrize("method", ["model", "blend"])
def test_messages_name_the_input(method):
    run("embed", graph_file(nx.karate_club_graph()), "--save", "m")
    pairs, names = text_file("0 1\n0 nobody\n", "p.txt"), text_file("1\nnobody\n", "names.txt")
    for path, word in [("graph.txt", "graph"), ("m", "model")]:
        message = f"'nobody' is not a vertex of the {word}"
        assert warned(scored(path, pairs, "--method", method)[0], message)
        for option in ("--sources", "--targets"):
            refused("links", path, "--method", method, option, names, says=[message, option])


def test_a_graph_gets_the_blend_and_a_model_its_estimate():
    path = write_graph("g.txt", clustered_graph(300))
    run("embed", path, "--save", "m")
    for pairs in [], [text_file("0 9\n7 200\n")]:
        summary, table = scored(path, *pairs)
        assert summary["method"] == "blend" and "held_out_precision" in summary
        assert table.equals(scored(path, *pairs, "--method", "blend")[1])
        assert scored("m", *pairs)[0]["method"] == "model"


@pytest.mark.parametrize("size", [100, 1000])
@pytest.mark.parametrize("flags", [[], ["--directed", "--weighted"], ["--bipartite"]])
def test_the_model_of_a_graph_is_that_of_embed(size, flags):
    rng = np.random.default_rng(0)
    arcs = blocks.draw(rng, blocks.planted(3), [size] * 3, directed=True)[0].tocoo()
    path = table_file(zip(arcs.row, arcs.col, rng.integers(1, 4, arcs.nnz)), "from,to,weight")
    run("embed", path, *flags, "--save", "m")
    summary, table = scored(path, *flags, "--method", "model", "--top", 2)
    assert summary["method"] == "model"
    assert_allclose(table.score, scored("m", "--top", 2)[1].score, atol=1e-9)


def test_a_graph_too_small_for_the_blend_gets_the_model():
    path = text_file("a b\nb c\nc d\nd a\na c\n")
    summary, table = scored(path)
    assert summary["method"] == "model" and warned(summary, "too few edges")
    assert list(zip(table.source, table.target)) == [("b", "d"), ("d", "b")]
    refused("links", path, "--method", "blend", says="--method model")


def best_of_all_pairs(path, flags, sources, targets, top):
    """The top scores of each source, from scoring every pair."""
    table = scored(path, table_file(product(sources, targets), "from,to"), *flags)[1]
    table = table[(table.edge == 0) & ((table.source != table.target) | ("--bipartite" in flags))]
    return table.sort_values("score", ascending=False).groupby("source").head(top)


def assert_same_scores(found, wanted):
    found, wanted = (each.sort_values(["source", "score"]) for each in (found, wanted))
    assert list(found.source) == list(wanted.source)
    assert_allclose(found.score, wanted.score, atol=1e-9)


@pytest.mark.parametrize("method", ["model", "blend"])
@pytest.mark.parametrize("flags", [[], ["--directed"], ["--bipartite"]])
@pytest.mark.parametrize("count", [3, 300])
def test_each_source_gets_its_best_targets_however_far(method, flags, count):
    rng = np.random.default_rng(0)
    path = table_file(nx.watts_strogatz_graph(900, 8, 0.02, seed=1).edges, "from,to", "g.csv")
    sources, targets = rng.permutation(800)[:60], 20 + rng.permutation(860)[:count]
    flags = [*flags, "--method", method]
    _, found = scored(path, *flags, "--top", 5, "--sources", table_file(sources[:, None]),
                      "--targets", table_file(np.r_[targets, targets][:, None], "name", "t.csv"))
    assert set(found.target.astype(int)) <= set(targets) and not found.edge.any()
    assert_same_scores(found, best_of_all_pairs(path, flags, sources, targets, 5))


def test_very_many_pairs_go_by_a_shortlist_of_the_targets():
    path = write_graph("g.txt", clustered_graph(11000))
    targets = np.arange(1, 11000, 2)
    summary, found = scored(path, "--top", 2, "--targets", table_file(targets[:, None]))
    assert warned(summary, "shortlist") and len(found) == 22000
    assert (found.target.astype(int) % 2 == 1).all()
    wanted = best_of_all_pairs(path, [], range(0, 11000, 275), targets, 2)
    assert len(wanted.merge(found, on=["source", "target", "score"])) >= 0.8 * len(wanted)


def test_targets_that_cannot_be_used():
    path = text_file("ann,up\nann,heat\nbo,up\nbo,jaws\ncy,jaws\n")
    people = text_file("ann\nbo\n", "people.txt")
    refused("links", path, "--bipartite", "--targets", people, says="all on the left side")
    refused("links", path, path, "--targets", people, says="--targets is for finding", status=2)
    _, table = scored(path, "--bipartite", "--targets", people, "--sources",
                      text_file("heat\n", "films.txt"))
    assert table[["source", "target", "side"]].values.tolist() == [["heat", "bo", "right"]]


def is_doubted(*arguments):
    return warned(run("links", *arguments, "--method", "model", "--top", 1), "--method blend")


@pytest.mark.heavy
def test_the_model_is_doubted_where_short_cycles_abound():
    ring = nx.watts_strogatz_graph(3000, 8, 0.1, seed=1)
    path = table_file(ring.edges, "from,to")
    for flags in [], ["--directed"], ["--bipartite"]:
        assert is_doubted(path, *flags)
    assert is_doubted(graph_file(nx.convert_node_labels_to_integers(nx.grid_2d_graph(50, 50))))
    run("embed", path, "--save", "m")
    assert warned(run("links", "m", text_file("0 9\n")), "--method blend")
    assert not warned(run("links", path, "--top", 1), "--method blend")


@pytest.mark.parametrize("model", [
    "--vertices 3000", "--vertices 500 --rho 0.5", "--model rdpg --vertices 1000 --rho 0.05",
    "--vertices 2000 --blocks 20 --within 0.1", "--vertices 3000 --within 0.003 --between 0.0003",
    "--vertices 2000 --blocks 8 --within 0.03 --degree-spread 1.5",
    "--vertices 1000 --blocks 5 --within 0.05 --directed"])
def test_the_model_is_not_doubted_on_its_own_graphs(model):
    run("generate", *model.split(), "--out", "g.csv")
    assert not is_doubted("g.csv", *["--directed"] * ("--directed" in model))


@pytest.mark.parametrize("flags", [[], ["--transform", "rank"], ["--kind", "laplacian"]])
@pytest.mark.parametrize("scale", [1e-3, 1e3])
def test_weights_raise_no_doubt(flags, scale):
    rng = np.random.default_rng(0)
    upper = sp.triu(blocks.draw(rng, blocks.planted(4), [300] * 4, 30)[0]).tocsr()
    upper.data = scale * rng.uniform(1, 3, upper.nnz)
    run("embed", write_graph("g.txt", upper, True), "--weighted", *flags, "--save", "m")
    assert not is_doubted("m")


@pytest.mark.heavy
@pytest.mark.parametrize("name, poor", [("cora", True), ("facebook", True), ("polblogs", False),
                                        ("lyon-school", False), ("blogcatalog", False)])
def test_the_model_is_doubted_on_the_real_graphs_where_it_is_far_behind(data, name, poor):
    assert is_doubted(write_graph("g.txt", labelled.load(name, Path())[0])) == poor
