"""The blend, pairs with unknown vertices, and the exactness of the search for top links."""

from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from numpy.testing import assert_allclose

import blocks
import labelled
from checks import embedded, estimate_of, graph_file, refused, table_file, text_file, warned
from checks import write_matrix
from harness import read_table, run, write_graph
from missing import Trial


def scored(*arguments):
    return run("links", *arguments, "--out", "l.csv"), read_table("l.csv")


def clustered_graph(size=1500):
    return nx.to_scipy_sparse_array(nx.powerlaw_cluster_graph(size, 5, 0.6, seed=1), dtype=float)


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


def test_the_blend_gives_a_pair_one_score():
    adjacency = clustered_graph(600)
    run("embed", write_graph("g.txt", adjacency), "--dim", 4, "--save", "m")
    _, top = scored("m", "--method", "blend", "--top", 4, "--threads", 1)
    assert top.equals(scored("m", "--method", "blend", "--top", 4, "--threads", 3)[1])
    assert len(top) == 2400 and not top.edge.any() and (top.source != top.target).all()
    assert (np.diff(top.score.to_numpy().reshape(-1, 4)) <= 0).all()
    assert_allclose(top.probability, 1 / (1 + np.exp(-top.score)))
    backwards = table_file(zip(top.target, top.source), "from,to")
    assert list(scored("m", backwards, "--method", "blend")[1].score) == list(top.score)


def test_the_blend_is_calibrated_and_its_trial_tells_the_truth():
    trial = Trial(clustered_graph(3000).tocsr(), Path(), sources=3000)
    summary, top = trial.links("--method", "blend")
    for third in np.array_split(np.argsort(top.probability.to_numpy()), 3):
        chosen = top.iloc[third]
        assert chosen.hidden.sum() == pytest.approx(chosen.probability.sum(), rel=0.3)
    pairs = np.random.default_rng(0).integers(3000, size=(20000, 2))
    _, table = trial.links(table_file(pairs[pairs[:, 0] != pairs[:, 1]]), "--method", "blend")
    assert table.probability.between(0, 1, "neither").all()
    assert table.probability[table.edge == 0].mean() == pytest.approx(trial.hidden.mean(), rel=0.3)
    found = {"blend": top.hidden.sum(), "model": trial.top("model").hidden.sum(),
             "adamic_adar": trial.found_by_adamic_adar()}
    assert found["blend"] > 1.05 * max(found["model"], found["adamic_adar"])
    for rule, count in found.items():
        assert summary["held_out_precision"][rule] == pytest.approx(count / 30000, rel=0.35)


def test_the_blend_knows_that_arcs_are_returned():
    rng = np.random.default_rng(0)
    matrix = np.triu(rng.random((400, 400)) < 0.02, 1)
    matrix = matrix | matrix.T
    hidden = matrix & (rng.random(matrix.shape) < 0.1)
    run("embed", write_matrix("g.txt", 1 * (matrix & ~hidden), True), "--directed", "--save", "m")
    _, top = scored("m", "--method", "blend", "--top", 3)
    assert hidden[top.source.astype(int), top.target.astype(int)].sum() > 0.8 * hidden.sum()


def test_the_blend_stays_across_the_sides_and_takes_any_model():
    arcs, truth = blocks.draw(np.random.default_rng(0), blocks.planted(3), [100] * 3, 20, 0.3, True)
    path = write_matrix("g.txt", 2 * arcs.toarray()[:, ::2], True)
    run("embed", path, "--bipartite", "--weighted", "--kind", "features", "--save", "m")
    summary, top = scored("m", "--method", "blend", "--top", 2)
    assert set(summary["held_out_precision"]) == {"blend", "model"} and set(top.side) == {"left"}
    assert (truth[top.source.astype(int)] == truth[2 * top.target.astype(int)]).mean() > 0.9


def test_where_the_blend_cannot_be_fitted():
    for graph in (nx.path_graph(2), nx.complete_graph(12)):
        run("embed", graph_file(graph), "--save", "m")
        refused("links", "m", "--method", "blend", says="too few")
    run("embed", graph_file(nx.karate_club_graph()), "--stream", "--save", "m")
    refused("links", "m", text_file("0 1\n"), "--method", "blend", says="--stream", status=2)


@pytest.mark.heavy
@pytest.mark.parametrize("name", ["cora", "ppi", "facebook"])
def test_the_blend_finds_more_on_real_graphs(data, name):
    trial = Trial(labelled.load(name, Path())[0], Path(), sources=1000)
    rivals = trial.top("model").hidden.sum(), trial.found_by_adamic_adar()
    assert trial.top("blend").hidden.sum() >= 1.05 * max(rivals)
