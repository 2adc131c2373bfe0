"""embed --from, which keeps an earlier model's axes, and predict --save, which adds to a model."""

from pathlib import Path

import numpy as np
import pytest
import scipy.sparse as sp
from scipy.linalg import orthogonal_procrustes
from sklearn.linear_model import LogisticRegression

import blocks
import harness
from checks import embedded, estimate_of, refused, table_file, text_file, warned, write_matrix
from harness import positions, read_table, run, write_graph

KINDS = ["features", "adjacency", "laplacian"]


@pytest.fixture
def rng():
    return np.random.default_rng(1)


def fit(adjacency, *flags):
    """The summary and the table. The model is saved as "model"."""
    return embedded(write_graph("graph.txt", adjacency), "--save", "model", *flags)


def refit(adjacency, *flags):
    return fit(adjacency, "--from", "model", *flags)


def learn(table, labels, train):
    return LogisticRegression(C=100, max_iter=1000).fit(positions(table)[train], labels[train])


@pytest.mark.parametrize("kind", KINDS)
def test_the_same_graph_does_not_move(rng, kind):
    adjacency = blocks.draw(rng, blocks.planted(4), [300] * 4)[0]
    before = fit(adjacency, "--kind", kind)[1]
    summary, after = refit(adjacency, "--seed", 2)
    assert summary["kind"] == kind and summary["edges_added"] == summary["edges_removed"] == 0
    np.testing.assert_allclose(positions(after), positions(before), atol=1e-5)
    assert summary["structure_moved"] < 1e-4 and summary["most_moved"] == []


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.heavy
def test_a_classifier_lasts_for_weeks(rng, kind):
    adjacency, labels = blocks.draw(rng, blocks.planted(8, 0.3), [400] * 8, 14, 0.4)
    train, test = np.split(rng.permutation(len(labels)), [800])
    weeks = [harness.hold_out(adjacency, np.random.default_rng(0), share)[0]
             for share in (0.06, 0.04, 0.02, 0)]
    table = fit(weeks[0], "--kind", kind)[1]
    classifier = learn(table, labels, train)
    first = classifier.score(positions(table)[test], labels[test])
    for before, graph in zip(weeks, weeks[1:]):
        summary, table = refit(graph)
        assert summary["edges_added"] == (graph.nnz - before.nnz) // 2
        assert classifier.score(positions(table)[test], labels[test]) > first - 0.01 > 0.8
    anew = fit(adjacency, "--kind", kind, "--seed", 2)[1]
    assert classifier.score(positions(anew)[test], labels[test]) < first - 0.1
    assert harness.embed_binary("graph.txt", "--from", "model")[1][0].shape == positions(anew).shape


@pytest.mark.parametrize("kind", KINDS)
def test_those_who_changed_sides_moved_most(rng, kind):
    adjacency = blocks.draw(rng, blocks.planted(3, 0.1), [300] * 3, 30, 0)[0]
    order = np.arange(900)
    order[[5, 6, 400, 401]] = 400, 401, 5, 6
    before = fit(adjacency, "--kind", kind)[1]
    summary, after = refit(adjacency[order][:, order])
    assert set(summary["most_moved"][:4]) == {"5", "6", "400", "401"}
    old, distances = positions(before), np.linalg.norm(positions(after) - positions(before), axis=1)
    expected = distances / np.sqrt((old ** 2).sum(1).mean())
    np.testing.assert_allclose(after.moved, expected, atol=1e-5)
    assert summary["structure_moved"] == pytest.approx(np.sqrt((expected ** 2).mean()), abs=1e-5)
    assert np.sort(expected)[-4] > 2 * np.sort(expected)[-5] and not warned(summary, "moved far")


def test_new_structure_is_learnt(rng):
    """A refit is a fit: of a wholly new graph, and of a community that comes to an old one."""
    old = blocks.draw(rng, blocks.planted(4), [300] * 4)[0]
    new, labels = blocks.draw(rng, blocks.planted(10), [120] * 10)
    order = rng.permutation(1200)
    fit(old, "--kind", "features")
    summary, table = refit(new[order][:, order])
    assert warned(summary, "moved far")
    classifier = learn(table, labels[order], range(300))
    assert classifier.score(positions(table)[300:], labels[order][300:]) > 0.95
    fit(old, "--kind", "features")
    grown = sp.block_diag([old, np.ones((30, 30)) - np.eye(30), np.ones((30, 30)) - np.eye(30)])
    summary, table = refit(grown)
    assert summary["vertices_added"] == 60 and (table.moved[1200:] == "").all()
    x = positions(table)[[*range(1200, 1260), 0]]
    cosines = (x @ x[0]) / np.linalg.norm(x, axis=1) / np.linalg.norm(x[0])
    assert cosines[:30].min() > 0.95 and abs(cosines[30:]).max() < 0.5


@pytest.mark.parametrize("flags", [(), ("--directed",), ("--bipartite",)])
def test_the_rotation_is_that_of_procrustes(rng, flags):
    """The estimate is that of a new fit. Vertices may come and go."""
    def graph(names):
        return table_file((f"a{u}", f"{'b' if '--bipartite' in flags else 'a'}{v}")
                          for u in names for v in names
                          if rng.random() < (0.5 if u % 3 == v % 3 else 0.05))

    before = embedded(graph(range(90)), "--dim", 3, "--save", "model", *flags)[1]
    summary, after = embedded(later := graph(range(6, 100)), "--from", "model")
    anew = embedded(later, "--dim", 3, *flags)
    sides = 2 if "--bipartite" in flags else 1
    assert (summary["vertices_added"], summary["vertices_removed"]) == (10 * sides, 6 * sides)
    np.testing.assert_allclose(estimate_of(summary, after), estimate_of(*anew), atol=1e-7)
    shared = before.index.intersection(after.index)
    x, target = (np.r_[positions(each.loc[shared]), positions(each.loc[shared], "y").reshape(-1, 3)]
                 for each in (anew[1], before))
    rotation = orthogonal_procrustes(x, target)[0]
    np.testing.assert_allclose(positions(after), positions(anew[1]) @ rotation, atol=1e-7)


@pytest.mark.parametrize("kind", KINDS)
def test_a_refitted_model_predicts_in_the_old_axes(rng, kind):
    rates = [[4, 1, 0, 0], [1, 4, 0, 0], [0, 0, 0, 5], [0, 0, 5, 0]]
    fit(blocks.draw(rng, np.add(rates, 0.2), [60] * 4)[0], "--kind", kind, "--dim", 4)
    adjacency = blocks.draw(rng, np.add(rates, 0.2), [60] * 4)[0]
    summary, table = refit(adjacency)
    assert summary["negative"] == (kind != "features")
    run("predict", "model", table_file(("twin", v) for v in adjacency[130].indices), "-o", "p.csv")
    np.testing.assert_allclose(positions(read_table("p.csv")), positions(table)[[130]], atol=1e-5)


def test_attributes_keep_their_axes(rng):
    adjacency = blocks.draw(rng, blocks.planted(3), [200] * 3)[0]
    words = rng.random((600, 300)) < 0.05
    np.save("words.npy", words)
    before = fit(adjacency, "--kind", "features", "--attributes", "words.npy")[1]
    refused("embed", "graph.txt", "--from", "model", says="--attributes", status=2)
    words[17] = words[18]
    np.save("words.npy", words)
    summary, after = refit(adjacency, "--attributes", "words.npy", "--seed", 2)
    assert summary["most_moved"][0] == "17" and after.moved.median() < 0.02
    np.testing.assert_allclose(positions(after)[:, :128], positions(before)[:, :128], atol=1e-5)


def test_what_cannot_keep_the_axes_is_refused(rng):
    fit(blocks.draw(rng, blocks.planted(2), [50] * 2)[0], "--dim", 4)
    for flags, says in [(["--dim", 3], "--dim 4"), (["--kind", "features"], "--kind adjacency"),
                        (["--stream"], "in memory"), (["--directed"], "undirected")]:
        refused("embed", "graph.txt", "--from", "model", *flags, says=says, status=2)
    refused("embed", table_file(zip("abcde", "bcdea")), "--from", "model", says="shares no vertex")
    refused("embed", text_file("0 1\n", "two.txt"), "--from", "model", says="4 dimensions")
    refused("embed", "graph.txt", "--from", "graph.txt", says="not a PredSub model")
    assert warned(run("embed", table_file(zip("01cdef", "1cdef0")), "--from", "model"), "only 2")


@pytest.mark.parametrize("kind, flags", [("adjacency", ()), ("laplacian", ("--directed",)),
                                         ("laplacian", ("--weighted",))])
def test_a_placed_twin_gets_the_scores_of_its_vertex(rng, kind, flags):
    matrix = (rng.random((80, 80)) < 0.2) * rng.integers(1, 5, (80, 80)) * (1 - np.eye(80))
    rows = [line.split() for line in Path(
        write_matrix("g.txt", matrix, "--directed" in flags)).read_text().splitlines()[1:]]
    run("embed", "g.txt", "--kind", kind, "--dim", 3, "--save", "model", *flags)
    twin = table_file(([end if end != "9" else "twin" for end in row[:2]] + row[2:]
                       for row in rows if "9" in row[:2]), "from,to,weight", "twin.csv")
    run("predict", "model", twin, "--save", "more")
    found = []
    for name in "9", "twin":
        pairs = [pair for v in range(10, 80) for pair in [(name, v), (v, name)]]
        run("links", "more", table_file(pairs, name="pairs.csv"), "--out", "scores.csv")
        found.append(read_table("scores.csv"))
    np.testing.assert_allclose(found[1].score, found[0].score, atol=1e-7)
    assert list(found[1].edge) == list(found[0].edge) and found[0].edge.any()


def test_a_placed_buyer_is_offered_what_the_like_bought(rng):
    pairs = [(f"u{u}", f"i{2 * item + u % 2}") for u in range(300) for item in rng.choice(40, 8)]
    run("embed", table_file(pairs), "--bipartite", "--kind", "features", "--save", "model")
    run("predict", "model", text_file("new,i1\nnew,i3\nnew,i5\n", "new.csv"), "--save", "more")
    run("links", "more", "--method", "blend", "--sources", text_file("new\n"), "--out", "l.csv")
    offered = [int(name[1:]) for name in read_table("l.csv").target]
    assert len(offered) == 10 and all(item % 2 and item > 5 for item in offered)
    refused("predict", "more", "new.csv", says="no vertex that the model lacks")


def test_the_turned_version_4_fixture_opens():
    """The karate club at --dim 3, refitted with --from after the edge 0-33 was added."""
    model = harness.ROOT / "tests" / "fixtures" / "version-4-turned.model"
    run("predict", model, text_file("twin 32\ntwin 33\n"), "--save", "more")
    run("links", "more", text_file("twin 0\n14 0\n"), "--out", "scores.csv")
    twin, own = read_table("scores.csv").score
    assert twin == pytest.approx(own, abs=1e-7) and abs(own) > 0.01
