"""classify, where the truth is plain or was planted."""

from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from scipy.stats import binom

import blocks
import classified
from checks import graph_file, refused, table_file, text_file, warned, write_matrix
from classified import Task
from harness import call, read_table, run, write_graph

HERE = Path(".")


def planted(seed, rates=None, degree=6, groups=4, size=400, signal=None):
    """A block model in random order. With `signal`, its blocks also shift 20 normal attributes."""
    rng = np.random.default_rng(seed)
    rates = blocks.planted(groups, 0.35) if rates is None else rates
    adjacency, labels = blocks.draw(rng, rates, [size] * groups, degree, 0.4)
    order = rng.permutation(len(labels))
    attributes = None if signal is None else (
        signal * rng.normal(size=(groups, 20))[labels[order]] + rng.normal(size=(len(labels), 20)))
    return Task(adjacency[order][:, order], np.eye(groups, dtype=bool)[labels[order]], attributes)


def attempt(task, count, *flags, seed=0):
    """The summary, and the answers, probabilities and truth of the vertices that had no label."""
    train, test = task.split(seed, count)
    summary, answers, probabilities = classified.classify(
        classified.write_task(task, HERE), task.truth, train, HERE, *flags)
    return summary, answers.iloc[test], probabilities[test], task.truth[test]


def score(task, count, *flags):
    return classified.accuracy(*attempt(task, count, *flags)[2:])


def cliques(count=3, size=20):
    return graph_file(nx.disjoint_union_all([nx.complete_graph(size)] * count))


def test_one_label_in_each_clique_labels_all_of_it():
    known = table_file([(0, "a"), (20, "b"), (40, "c")], "name,kind")
    summary = run("classify", cliques(), "--labels", known, "--out", "out.csv")
    table = read_table("out.csv")
    assert list(table)[:3] == ["predicted", "probability", "set"]
    assert list(table.predicted) == ["a"] * 20 + ["b"] * 20 + ["c"] * 20
    assert list(table.index[table.known == 1]) == ["0", "20", "40"] and table.probability["20"] == 1
    assert not summary["sets_trusted"] and warned(summary, "too few for --alpha")
    assert summary["held_out_accuracy"] is None
    assert all(len(each.split("|")) == 3 for each in table.set[table.known == 0])


def test_the_two_leaders_of_the_karate_club_are_enough():
    club = nx.karate_club_graph()
    run("classify", graph_file(club), "--labels", table_file([(0, "Mr. Hi"), (33, "Officer")]),
        "--out", "out.csv")
    predicted = read_table("out.csv").predicted
    assert sum(predicted[str(v)] == club.nodes[v]["club"] for v in club) >= 32


def test_plain_classes_get_sure_answers_and_sets_of_one():
    task = planted(1, np.eye(4), degree=20, size=100)
    summary, answers, probabilities, truth = attempt(task, 80)
    assert classified.accuracy(probabilities, truth) == 100 and summary["held_out_accuracy"] == 1
    assert (answers.set == answers.predicted).all() and answers.probability.min() > 0.9
    assert summary["sets_trusted"] and summary["beats_guessing"] and summary["suspects"] == 0


@pytest.mark.parametrize("seed", range(12))
def test_noise_does_not_overrule_attributes_that_tell_all(seed):
    task = planted(seed, np.ones((2, 2)), groups=2, size=200)
    assert score(task._replace(attributes=task.truth.astype(float)), 60) == 100


@pytest.mark.parametrize("noise", [False, True])
def test_a_component_without_labels_gets_no_confident_one(noise):
    task = planted(15, blocks.planted(3, 0.05), degree=20, groups=3, size=100)
    adjacency = sp.block_diag([task.adjacency, np.ones((30, 30)) - np.eye(30)])
    attributes = np.random.default_rng(0).normal(size=(330, 4)) if noise else None
    task = Task(adjacency, np.r_[task.truth, np.zeros((30, 3), bool)], attributes)
    summary, answers, _ = classified.classify(classified.write_task(task, HERE), task.truth,
                                              np.arange(100), HERE)
    assert warned(summary, "30 vertices are in components")
    assert answers.probability[300:].max() < 0.75 < answers.probability[:300].min()
    assert all(len(each.split("|")) == 3 for each in answers.set[300:])


def test_without_structure_it_claims_nothing():
    summary, answers, _, _ = attempt(planted(2, np.ones((4, 4)), signal=0), 400)
    assert not summary["beats_guessing"] and warned(summary, "do not show")
    assert answers.probability.mean() < 0.33 and summary["mean_set_size"] > 3.3
    assert summary["suspects"] == 0


def test_neighbours_may_differ():
    ring = np.roll(np.eye(5), 1, 0)
    task = planted(3, ring + ring.T + 0.05, degree=8, groups=5)
    summary, _, probabilities, truth = attempt(task, 300)
    assert max(classified.recipes(task, *task.split(0, 300))) < 50
    assert classified.accuracy(probabilities, truth) > 85
    assert summary["held_out_accuracy"] > max(summary["recipes"].values())


def test_degree_alone_may_decide():
    rng = np.random.default_rng(4)
    adjacency, labels = blocks.draw(rng, [[16, 4], [4, 1]], [600, 600], 15, 0)
    summary, _, probabilities, truth = attempt(Task(adjacency, np.eye(2, dtype=bool)[labels]), 100)
    assert classified.accuracy(probabilities, truth) > 95
    assert summary["evidence"]["degrees"] > summary["evidence"]["label_spreading"]


def test_it_leans_on_the_evidence_that_is_there():
    of_graph = attempt(planted(5, signal=0), 200)[0]
    of_attributes = attempt(planted(5, np.ones((4, 4)), signal=0.6), 200)[0]
    for summary, used, unused in [(of_graph, "label_spreading", "attributes"),
                                  (of_attributes, "attributes", "label_spreading")]:
        assert summary["recipes"][used] > summary["recipes"][unused] + 0.3
        assert summary["held_out_accuracy"] > summary["recipes"][used] - 0.03
        assert summary["evidence"][unused] < 0.15
        assert sum(summary["evidence"].values()) == pytest.approx(1)


def test_both_together_beat_every_recipe():
    task = planted(6, signal=0.25)
    assert score(task, 150) > max(classified.recipes(task, *task.split(0, 150)))


@pytest.mark.heavy
@pytest.mark.parametrize("alpha", [0.05, 0.2])
def test_sets_and_probabilities_keep_their_word(alpha):
    """The mean coverage varies as a binomial share of all the held-out and tested labels does."""
    trials, count = 6, 400
    found = [attempt(planted(seed, degree=3, signal=0.15), count, "--alpha", alpha, seed=seed)
             for seed in range(trials)]
    covered = np.mean([classified.coverage(answers, truth) for _, answers, _, truth in found])
    effective = round(trials / (1 / count + 1 / len(found[0][1])))
    low, high = np.array(binom.interval(0.999, effective, 1 - alpha)) / effective
    assert low <= covered <= high
    probability = np.concatenate([answers.probability for _, answers, _, _ in found])
    right = np.concatenate([truth[range(len(truth)), p.argmax(1)] for _, _, p, truth in found])
    for part in np.array_split(probability.argsort(), 3):
        low, high = binom.interval(0.999, effective // 3, probability[part].mean())
        assert low <= right[part].mean() * (effective // 3) <= high
    assert sum(summary["sets_trusted"] for summary, *_ in found) >= trials - 1


def test_wrong_labels_are_named():
    task = planted(7, degree=20)
    train = task.split(0, 300)[0]
    spoilt = task.truth.copy()
    spoilt[train[:6]] = np.roll(spoilt[train[:6]], 1, 1)
    summary = classified.classify(classified.write_task(task, HERE), spoilt, train, HERE,
                                  "--table", "suspects=s.csv")[0]
    suspects = read_table("s.csv")
    assert set(map(str, train[:6])) <= set(suspects.index) and len(suspects) <= 9
    assert summary["most_suspect"] == list(suspects.index)
    assert list(suspects.predicted[map(str, train[:6])]) == list(task.truth[train[:6]].argmax(1))


def test_labels_that_are_no_random_sample_are_doubted():
    task = planted(8)
    arguments, labels = classified.write_task(task, HERE), task.truth.argmax(1)
    hubs = np.argsort(-task.adjacency.sum(1).A1)[:150]
    skewed = np.concatenate([np.flatnonzero(labels == k)[:count]
                             for k, count in enumerate([150, 20, 20, 20])])
    for train, reason in [(hubs, "more edges"), (skewed, "another mix")]:
        summary = classified.classify(arguments, task.truth, train, HERE)[0]
        assert not summary["sets_trusted"] and warned(summary, reason)


def test_equal_quotas_do_not_inflate_a_rare_class():
    rng = np.random.default_rng(9)
    adjacency, labels = blocks.draw(rng, blocks.planted(2, 0.15), [1800, 200], 4, 0.3)
    train = np.r_[rng.choice(1800, 40, replace=False), 1800 + rng.choice(200, 40, replace=False)]
    truth = np.eye(2, dtype=bool)[labels]
    probabilities = classified.classify([write_graph("g.txt", adjacency)], truth, train, HERE)[2]
    assert np.delete(probabilities[:, 1], train).mean() < 0.25


def test_several_labels_for_a_vertex():
    """Each of six blocks has its own combination of four labels."""
    combinations = np.array([[1, 0, 0, 0], [1, 1, 0, 0], [0, 1, 1, 0], [0, 0, 1, 0], [0, 0, 0, 1],
                             [1, 1, 1, 1]], bool)
    task = planted(10, degree=16, groups=6, size=200)
    task = task._replace(truth=combinations[task.truth.argmax(1)])
    summary, answers, probabilities, truth = attempt(task, 240)
    assert summary["several"] and warned(summary, "several rows")
    assert (classified.as_matrix(answers.predicted, 4) == truth).all(1).mean() > 0.9
    assert classified.coverage(answers, truth) > 0.9 and abs(probabilities - truth).mean() < 0.1
    joined = pd.read_csv("known.csv", dtype=str).groupby("name").label.agg("|".join)
    joined.to_csv("joined.csv")
    run("classify", "task.txt", "--labels", "joined.csv", "--out", "again.csv")
    assert Path("again.csv").read_text() == Path("answers.csv").read_text()


def test_directions_and_weights_are_used():
    rng = np.random.default_rng(11)
    arcs, labels = blocks.draw(rng, [[1, 10], [0, 1]], [300, 300], 8, 0, directed=True)
    matrix = rng.random((600, 600)) < 0.03
    weights = matrix * np.where(labels[:, None] == labels, 1e-20, 1e-22)
    train, test = np.split(rng.permutation(600), [60])
    truth = np.eye(2, dtype=bool)[labels]
    for path, flag in [(write_matrix("a.txt", arcs.toarray(), True), "--directed"),
                       (write_matrix("w.txt", weights), "--weighted")]:
        summary, _, probabilities = classified.classify([path, flag], truth, train, HERE)
        assert classified.accuracy(probabilities[test], truth[test]) > 97
        assert ("arcs" in summary["evidence"]) == (flag == "--directed")
    probabilities = classified.classify(["w.txt"], truth, train, HERE)[2]
    assert classified.accuracy(probabilities[test], truth[test]) < 60


def test_only_the_labelled_side_of_a_two_mode_graph_is_predicted():
    rng = np.random.default_rng(12)
    pairs = [(f"u{u}", f"i{2 * item + u % 2}") for u in range(200) for item in rng.choice(30, 5)]
    known = table_file([(f"u{u}", "odd" if u % 2 else "even") for u in range(40)], name="k.csv")
    summary = run("classify", table_file(pairs), "--bipartite", "--labels", known, "-o", "out.csv")
    table = read_table("out.csv")
    users = table[table.side == "left"]
    assert list(users.predicted) == [["even", "odd"][int(name[1:]) % 2] for name in users.index]
    assert (table.predicted[table.side == "right"] == "").all() and summary["unlabelled"] == 160


def test_an_attribute_of_the_graph_may_be_the_labels():
    graph = nx.disjoint_union_all([nx.complete_graph(10)] * 2)
    nx.set_node_attributes(graph, {0: "x", 1: "x", 10: "y", 11: "y"}, "party")
    nx.write_graphml(graph, "g.graphml")
    run("classify", "g.graphml", "--by", "party", "--out", "out.csv")
    assert "".join(read_table("out.csv").predicted) == "x" * 10 + "y" * 10


def test_threads_change_nothing():
    task = planted(13, signal=0.2, size=2500)
    arguments, train = classified.write_task(task, HERE), task.split(0, 500)[0]
    one, two = (classified.classify(arguments, task.truth, train, HERE, "--threads", count)[2]
                for count in (1, 2))
    assert np.array_equal(one, two)


def test_a_graph_too_large_for_ten_folds():
    task = planted(14, groups=60, size=1000, degree=30)
    summary, answers, probabilities, truth = attempt(task, 6000)
    assert 2000 <= summary["held_out"] < 6000
    accuracy = classified.accuracy(probabilities, truth) / 100
    assert accuracy > 0.99 and summary["held_out_accuracy"] == pytest.approx(accuracy, abs=0.01)


def test_bad_labels_are_refused():
    graph = cliques()

    def fails(rows, *flags, **expected):
        refused("classify", graph, "--labels", table_file(rows, "name,kind"), *flags, **expected)

    refused("classify", graph, says="needs known labels", status=2)
    fails([(0, "a"), (30, "a")], says=["all the known labels", "'a'"])
    fails([(0, ""), (30, "NA")], says="no vertex has a label")
    fails([("x", "a"), ("y", "b")], says="no column holds the names")
    fails([(v, v + 0.5) for v in range(50)], says="holds measurements")
    fails([(0, "a"), (30, "b")], "--by", "colour", says=["'colour'", "'kind'"])
    fails([(0, "a"), (30, "b")], "--alpha", 1, says="--alpha", status=2)
    fails([(0, "a"), (30, "b")], "--out", "table.csv", says="overwrite the input", status=2)
    refused("classify", text_file("0 1\n1 0\n", "sides.txt"), "--bipartite", "--labels",
            table_file([(0, "a"), (1, "b")], name="k.csv"), says=["both sides", "'side'"])
    summary = run("classify", graph, "--labels",
                  table_file([(0, "a"), (20, "b"), ("07", "a"), (8, "NA")], name="k.csv"))
    assert warned(summary, "no such vertex as '07'") and warned(summary, "such as 'NA'")
    refused("classify", text_file("a a\n"), "--labels", "table.csv", says="no edges")
    done = call("classify", cliques(), "--labels", table_file([(0, 1), (20, 2), (5, -1), (6, -1)]))
    assert "'-1' was taken for a label" in done.stderr


@pytest.mark.heavy
@pytest.mark.parametrize("name, least", [("cora", 82.5), ("citeseer", 71.5)])
def test_published_splits(data, name, least):
    task = classified.load(name, HERE)
    arguments, (train, test) = classified.write_task(task, HERE), task.published
    found = [classified.classify(arguments, task.truth, train, HERE, "--seed", seed)[2][test]
             for seed in range(1, 6)]
    assert np.mean([classified.accuracy(each, task.truth[test]) for each in found]) >= least
