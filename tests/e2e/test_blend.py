"""The blend: its scores, their calibration, weights, and recommendations."""

from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp
from numpy.testing import assert_allclose

import blocks
import labelled
import ratings
from checks import graph_file, refused, table_file, text_file, write_matrix
from harness import run, write_graph
from missing import Trial, clustered_graph, scored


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


@pytest.mark.heavy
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
    assert found["blend"] > 1.02 * max(found["model"], found["adamic_adar"])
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


@pytest.mark.parametrize("flags", [[], ["--directed"], ["--bipartite"]])
def test_separate_cliques_get_their_missing_edges(flags):
    rng = np.random.default_rng(0)
    whole = np.kron(np.eye(30), 1 - np.eye(12))
    kept = rng.random(whole.shape) > 0.1
    matrix = whole * (kept if flags else np.triu(kept))
    _, top = scored(write_matrix("g.txt", matrix, True), *flags, "--top", 1)
    source, target = top.source.astype(int), top.target.astype(int)
    lacking = (whole > (matrix if flags else matrix + matrix.T)).any(1)[source]
    assert (source // 12 == target // 12)[lacking].all()
    assert top.probability[lacking].median() > 0.5


def test_a_graph_without_structure_gets_no_confident_link():
    _, top = scored(graph_file(nx.gnp_random_graph(600, 0.03, seed=1)))
    assert top.probability.mean() == pytest.approx(0.03 / 9, rel=0.6)
    assert top.probability.max() < 0.05


def close_and_chance_ties(rng, size=2000):
    """A ring of close ties, and three times as many random ones. The close ones are heavier."""
    close = np.c_[np.repeat(np.arange(size), 4), np.zeros(4 * size, int)]
    close[:, 1] = (close[:, 0] + rng.integers(1, 12, len(close))) % size
    pairs = np.sort(np.r_[close, rng.integers(size, size=(3 * len(close), 2))])
    pairs, first = np.unique(pairs, axis=0, return_index=True)
    weights = rng.normal(np.where(first < len(close), 3, 0))
    return sp.triu(sp.csr_matrix((weights, pairs.T), (size, size)), 1)


@pytest.mark.heavy
def test_the_blend_gains_from_the_order_of_the_weights():
    upper = close_and_chance_ties(np.random.default_rng(0))
    trial = Trial(upper + upper.T, Path())
    summary, top = trial.links("--weighted")
    assert summary["weights_used"]
    assert top.hidden.sum() > 1.15 * trial.links()[1].hidden.sum()
    assert top.hidden.sum() == pytest.approx(top.probability.sum(), rel=0.3)
    for change in (lambda w: 1e-200 * w, lambda w: np.exp(20 * w), lambda w: w - 100):
        changed = trial.rest.copy()
        changed.data = change(changed.data)
        write_graph(trial.graph, changed, weighted=True)
        assert trial.links("--weighted")[1].equals(top)


@pytest.mark.heavy
@pytest.mark.parametrize("draw", [lambda rng, count: rng.standard_cauchy(count),
                                  lambda rng, count: np.full(count, 7.0)])
def test_weights_without_information_change_nothing(draw):
    upper = sp.triu(clustered_graph()).tocsr()
    upper.data = draw(np.random.default_rng(0), upper.nnz)
    path = write_graph("g.txt", upper, weighted=True)
    summary, top = scored(path, "--weighted")
    assert not summary["weights_used"] and top.equals(scored(path)[1])


def test_the_blend_knows_that_heavy_arcs_are_returned():
    rng = np.random.default_rng(0)
    arcs = np.triu(rng.random((500, 500)) < 0.05, 1) * rng.choice([1, 5], (500, 500))
    arcs += arcs.T * (arcs.T == 5)
    arcs *= rng.random(arcs.shape) > 0.1
    order = rng.permutation(500)
    arcs = arcs[order][:, order]
    path = write_matrix("g.txt", arcs, True)
    for weight, (least, most) in {1: (0, 0.1), 5: (0.6, 1)}.items():
        pairs = table_file(np.argwhere((arcs == 0) & (arcs.T == weight)))
        assert least < scored(path, pairs, "--directed", "--weighted")[1].probability.mean() < most


@pytest.mark.heavy
@pytest.mark.parametrize("users, items", [(500, 900), (900, 500)])
def test_the_blend_matches_ease_on_dense_ratings(users, items):
    seen, hidden = ratings.split(ratings.made_up(users, items))
    assert ratings.by_blend(seen, hidden, Path())[0] > 0.98 * ratings.by_ease(seen, hidden)


def test_sources_on_the_right_get_as_good_links():
    seen, hidden = ratings.split(ratings.made_up(500, 900))
    on_left = ratings.by_blend(seen, hidden, Path())[0]
    path = table_file((f"i{item},u{user}".split(",") for user, item in zip(*seen.nonzero())), "a,b",
                      "g.csv")
    users = table_file([f"u{user}"] for user in np.flatnonzero(seen.getnnz(1)))
    _, top = scored(path, "--bipartite", "--top", ratings.TOP, "--sources", users)
    assert set(top.side) == {"right"}
    pairs = top.source.str[1:].astype(int), top.target.str[1:].astype(int)
    assert ratings.recall(hidden, *pairs) > 0.95 * on_left


@pytest.mark.heavy
def test_the_blend_recommends_places_as_well_as_published_methods(data):
    assert ratings.by_blend(*ratings.gowalla(), Path())[0] >= 0.185
