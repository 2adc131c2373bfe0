"""cluster, the block models that test it, and its communities in the tests of difference."""

from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from numpy.testing import assert_allclose
from scipy.stats import binom
from sklearn.metrics import adjusted_mutual_info_score, adjusted_rand_score

import blocks
import labelled
from checks import graph_file, refused, text_file, warned, write_matrix
from divisions import agreement, clustered
from harness import call, positions, read_table, run, write_graph


@pytest.mark.parametrize("given", [False, True])
@pytest.mark.parametrize("rates, flags", [
    (blocks.planted(4), []),
    ([[1, 9], [9, 1]], []),
    (1 - np.eye(3), []),
    ([[9, 1, 1], [1, 1, 9], [1, 9, 1]], []),
    (blocks.planted(3), ["--directed"]),
    (np.roll(blocks.planted(4), 1, 1), ["--directed"]),
], ids=["communities", "two sides", "three sides", "mixed", "directed", "a cycle of flows"])
def test_blocks_of_every_kind_are_found(rates, flags, given):
    adjacency, truth = blocks.draw(np.random.default_rng(0), rates, [250] * len(rates), 30, 0.6,
                                   bool(flags))
    summary, table = clustered(write_matrix("g.txt", adjacency.toarray(), bool(flags)), *flags,
                               *["--groups", len(rates)] * given)
    assert summary["groups"] == len(rates) and agreement(truth, table) > 0.95
    assert list(table) == ["group", "confidence"]


@pytest.mark.parametrize("directed", [False, True])
def test_the_summary_is_that_of_the_table(directed):
    rng = np.random.default_rng(0)
    matrix = blocks.draw(rng, blocks.planted(3), [90, 150, 120], 30, 0.3, directed)[0].toarray()
    weights = rng.integers(1, 4, matrix.shape)
    matrix *= weights + weights.T
    summary, table = clustered(write_matrix("g.txt", matrix, directed), "--weighted",
                               *["--directed"] * directed)
    members = np.eye(3)[table.group - 1]
    ties, sizes = members.T @ matrix @ members, members.sum(0)
    assert summary["sizes"] == list(sizes) == sorted(sizes, reverse=True)
    assert_allclose(summary["block_edges"], ties / (1 + np.eye(3) * (not directed)), rtol=1e-6)
    assert_allclose(summary["block_matrix"], ties / (np.outer(sizes, sizes) - np.diag(sizes)),
                    rtol=1e-6)
    graph = nx.from_numpy_array(matrix, create_using=nx.DiGraph if directed else nx.Graph)
    assert summary["modularity"] == pytest.approx(
        nx.community.modularity(graph, [np.flatnonzero(column) for column in members.T]))
    strengths = (matrix.sum(0) + matrix.sum(1))[:, None] * members
    assert [each["leaders"][0] for each in summary["communities"]] == list(
        map(str, strengths.argmax(0)))


@pytest.mark.parametrize("rates, degree, flags", [
    (blocks.planted(4, 0.1), 3.4, []), (blocks.planted(4, 0.1), 2, ["--directed"]),
    ([[0, 1], [0, 0]], 8, ["--directed"])], ids=["sparse", "sparse arcs", "buyers and sellers"])
def test_groups_that_the_plain_eigenvalues_miss(rates, degree, flags):
    adjacency, truth = blocks.draw(np.random.default_rng(0), rates, [600] * len(rates), degree, 0,
                                   bool(flags))
    summary, table = clustered(write_matrix("g.txt", adjacency.toarray(), bool(flags)), *flags)
    assert summary["groups"] == len(rates) and agreement(truth, table[table.group > 0]) > 0.7


def test_arcs_both_ways_are_no_evidence_and_heavy_weights_get_a_notice():
    matrix = blocks.draw(np.random.default_rng(0), [[1]], [1500], 6, 0)[0].toarray()
    assert clustered(write_matrix("g.txt", matrix, True), "--directed")[0]["groups"] == 1
    matrix[0, 1] = 1000
    assert warned(clustered(write_matrix("g.txt", matrix), "--weighted")[0], "--transform rank")


def test_two_modes_share_their_groups():
    arcs, truth = blocks.draw(np.random.default_rng(0), blocks.planted(3), [200] * 3, 40, 0.5, True)
    summary, table = clustered(write_matrix("g.txt", arcs.toarray()[:, ::2], True), "--bipartite")
    numbers = table.index.astype(int) * np.where(table.side == "right", 2, 1)
    assert summary["groups"] == 3 and adjusted_rand_score(truth[numbers], table.group) > 0.95


def test_confidence_is_the_chance_of_being_right():
    adjacency, truth = blocks.draw(np.random.default_rng(0), blocks.planted(2), [4000] * 2, 8)
    _, table = clustered(write_graph("g.txt", adjacency), "--groups", 2)
    table = table[table.group > 0]
    right = (table.group == 1) == (truth[table.index.astype(int)] == 0)
    right = right if right.mean() > 0.5 else ~right
    for low, high in [(0.4, 0.7), (0.7, 0.95), (0.95, 1)]:
        chosen = table.confidence.between(low, high)
        assert chosen.sum() > 100
        assert right[chosen].mean() == pytest.approx(table.confidence[chosen].mean(), abs=0.09)


def test_small_components_are_communities_and_do_not_count_towards_a_given_number():
    parts = [nx.complete_graph(size) for size in (40, 20, 3, 2, 2, 1)]
    path = graph_file(nx.disjoint_union_all(parts))
    summary, table = clustered(path)
    assert list(table.group[:63]) == [1] * 40 + [2] * 20 + [3] * 3 and table.group[-1] == 0
    for flags in (["--groups", 2], ["--stream"]):
        summary, table = clustered(path, *flags)
        assert list(table.group) == [1] * 40 + [2] * 20 + [0] * 8 and summary["unassigned"] == 8
        assert list(table.confidence > 0.99) == [True] * 60 + [False] * 8
        assert warned(summary, "1 isolated and 7 in small components")
    assert warned(clustered(path, "--groups", 64)[0], "only 60 vertices")


@pytest.mark.parametrize("graph", [nx.path_graph(2), nx.star_graph(9), nx.complete_graph(8),
                                   nx.cycle_graph(500), nx.ring_of_cliques(12, 6)],
                         ids=["edge", "star", "clique", "cycle", "cliques"])
def test_there_are_as_many_groups_as_were_asked_for(graph):
    path = graph_file(graph)
    for groups in {1, 2, min(len(graph), 8)}:
        summary, table = clustered(path, "--groups", groups)
        assert set(table.group) == set(range(1, groups + 1)) and summary["groups"] == groups
        assert table.confidence.between(0, 1).all()
    assert sum(clustered(path)[0]["sizes"]) == len(graph)


def test_well_known_small_graphs():
    club = nx.karate_club_graph()
    summary, table = clustered(graph_file(club))
    with_teacher = np.array([club.nodes[v]["club"] == "Mr. Hi" for v in club])
    assert summary["groups"] == 2 and ((table.group == table.group["0"]) != with_teacher).sum() <= 2
    for count, size in [(12, 6), (30, 5), (20, 8), (100, 4)]:
        _, table = clustered(graph_file(nx.ring_of_cliques(count, size)))
        assert agreement(np.arange(count * size) // size, table) == 1


def test_labels_say_what_each_group_holds():
    path = graph_file(nx.barbell_graph(10, 0))
    labels = text_file("name,age,team\n" + "".join(
        f"{v},{v % 2},{'red' if v < 13 else 'blue'}\n" for v in range(20)), "labels.csv")
    summary, _ = clustered(path, "--labels", labels, "--by", "team")
    assert [[(each["label"], each["vertices"]) for each in group["labels"]]
            for group in summary["communities"]] == [[("red", 10)], [("blue", 7), ("red", 3)]]
    text = call("cluster", path, "--labels", labels, "--by", "team").stdout
    assert "70% 'blue', 30% 'red'" in text
    refused("cluster", path, "--labels", labels, "--by", "x", says=["--by", "'team'"])


def test_threads_order_and_the_size_of_weights_do_not_matter():
    matrix = blocks.draw(np.random.default_rng(0), blocks.planted(5, 0.3), [300] * 5)[0].toarray()
    _, expected = clustered(write_matrix("g.txt", matrix), "--threads", 1)
    head, *lines = Path("g.txt").read_text().splitlines(True)
    assert clustered(text_file(head + "".join(lines[::-1])), "--threads", 3)[1].equals(expected)
    for scale in (1e-50, 1e50):
        _, table = clustered(write_matrix("w.txt", matrix * scale), "--weighted")
        assert adjusted_rand_score(table.group, expected.group) > 0.99


def test_refusals():
    refused("cluster", text_file("a b -1\nb c -1\n"), "--weighted", says="negative")
    refused("cluster", text_file("a b\n"), "--groups", 2, "--resolution", 1, says="give one",
            status=2)
    refused("cluster", text_file("a b\n"), "--groups", 3, says="2 vertices")
    refused("cluster", text_file("a a\n"), says="no edges")


@pytest.mark.heavy
def test_the_number_of_groups_is_right_in_block_models_and_random_graphs():
    for make, rate in [(blocks.clear_model, 0.95), (blocks.weak_model, 0.8),
                       (blocks.random_graph, 0.95)]:
        drawn = (make(np.random.default_rng(seed)) for seed in range(25))
        right = sum(run("cluster", write_graph("g.txt", adjacency))["groups"] == truth.max() + 1
                    for adjacency, truth in drawn)
        assert right >= binom.ppf(0.01, 25, rate)


@pytest.mark.heavy
def test_real_communities(data):
    given, chosen = [], []
    for name in labelled.FOR_COMMUNITIES:
        adjacency, truth = labelled.largest_component(*labelled.load(name, Path()))
        path = write_graph("g.txt", adjacency)
        for scores, flags in [(given, ["--groups", len(set(truth))]), (chosen, [])]:
            scores.append(adjusted_mutual_info_score(truth, clustered(path, *flags)[1].group))
    assert np.mean(given) >= 0.65 and np.mean(chosen) >= 0.6


@pytest.mark.parametrize("directed", [False, True])
def test_generate_draws_degree_corrected_and_directed_blocks(directed):
    rates = np.array([[0.05, 0.01], [0.002 if directed else 0.01, 0.03]])
    summary = run("generate", "--sizes", "900,600", "--matrix", ",".join(map(str, rates.ravel())),
                  "--degree-spread", 0.5, "--model-seed", 3, *["--directed"] * directed,
                  "--out", "g.csv", "--out-vertices", "t.csv")
    truth, edges = read_table("t.csv"), pd.read_csv("g.csv", comment="#").to_numpy()
    p = positions(truth) @ positions(truth, "y" if directed else "x").T
    members = np.eye(2)[truth.block - 1]
    assert_allclose(members.T @ p @ members, rates * np.outer([900, 600], [900, 600]))
    assert np.log(p[:900].sum(1)).std() == pytest.approx(0.5, abs=0.05)
    assert summary["clipped"] < 1e-4
    drawn = sp.coo_matrix((np.ones(len(edges)), edges.T), p.shape).toarray()
    drawn, p = drawn if directed else drawn + drawn.T, p.clip(0, 1) * (1 - np.eye(1500))
    for axis in (0, 1):
        z = (drawn - p).sum(axis) / np.sqrt((p * (1 - p)).sum(axis))
        assert abs(z.mean()) < 0.15 and z.std() == pytest.approx(1, abs=0.08)
    refused("generate", "--matrix", "1,0,1,1", says="--directed", status=2)


def drawn_with_a_bridge(seed, bridge, name):
    """Three blocks of 120, 100 and 80 vertices. The two smaller may have more ties."""
    rates, block = np.where(np.eye(3), 0.15, 0.01), np.repeat([0, 1, 2], [120, 100, 80])
    rates[1, 2] = rates[2, 1] = 0.04 if bridge else 0.01
    coins = np.random.default_rng(seed).random((300, 300))
    return write_graph(name, coins < rates[block][:, block])


def test_without_labels_a_difference_is_described_by_communities():
    paths = [drawn_with_a_bridge(k, k >= 6, f"g{k:02}.txt") for k in range(12)]
    groups = text_file("graph,kind\n" + "".join(f"{path},{'ab'[k // 6]}\n"
                                                for k, path in enumerate(paths)), "groups.csv")
    pair = run("test", paths[0], paths[-1], "--out", "t.csv")
    several, series = run("compare", *paths, "--groups", groups), run("track", *paths)
    for summary, found in [(pair, pair), (several, several["pairs"][0]),
                           (series, series["changes"][0])]:
        assert summary["ties_by"] == "community"
        assert [each["size"] for each in summary["communities"]] == [120, 100, 80]
        first = found["ties"][0]
        assert (first["groups"], first["change"]) == (["2", "3"], "gained")
        assert first["p_adjusted"] < 0.01
    assert list(read_table("t.csv")) == ["score", "p_adjusted"]
    assert "ties" not in run("test", paths[0], paths[-1], "--ties-by", "none")
    assert "ties" not in run("test", paths[0], paths[0])
    run("test", *paths[:2], "--ties-by", "community", "--out", "t.csv")
    run("track", *paths, "--ties-by", "community", "--out-vertices", "p.csv")
    for table in map(read_table, ("t.csv", "p.csv")):
        assert list(table.community) == list(np.digitize(table.index.astype(int), [0, 120, 220]))
