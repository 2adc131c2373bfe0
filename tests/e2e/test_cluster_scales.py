"""cluster's scales, its connected groups and its confidence, where the truth is plain."""

from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from scipy.sparse.csgraph import connected_components
from sklearn.metrics import adjusted_mutual_info_score, adjusted_rand_score
from sklearn.neighbors import kneighbors_graph

import blocks
import labelled
from checks import graph_file, refused, write_matrix
from divisions import agreement, clustered, in_pieces
from harness import call, read_table, run, write_graph


def cloud():
    near = kneighbors_graph(np.random.default_rng(0).normal(size=(2000, 5)), 15)
    return ((near + near.T) > 0).astype(float)


@pytest.mark.parametrize("flags", [[], ["--stream"], ["--resolution", 1]])
@pytest.mark.parametrize("count", [100, 1000])
def test_separate_cliques_are_a_group_each(count, flags):
    summary, table = clustered(write_graph("g.txt", sp.block_diag([1 - np.eye(6)] * count)), *flags)
    assert agreement(np.arange(6 * count) // 6, table) == 1
    assert summary["groups"] == count and not summary["groups_capped"]
    assert (table.confidence > 0.99).all()


def test_a_cap_that_decides_is_named():
    path = graph_file(nx.ring_of_cliques(30, 8))
    summary, table = clustered(path, "--max-groups", 10)
    assert summary["groups"] == table.group.max() == 10 and summary["groups_capped"]
    assert "--max-groups" in call("cluster", path, "--max-groups", 10).stdout
    summary = run("cluster", path, "--max-groups", 30)
    assert summary["groups"] == 30 and not summary["groups_capped"]


def test_hundreds_of_weak_groups():
    adjacency, truth = blocks.many_groups(np.random.default_rng(0))
    summary, table = clustered(write_graph("g.txt", adjacency))
    assert adjusted_mutual_info_score(truth, table.group) > 0.97 and summary["scale"] == "plateau"


def test_a_cloud_shows_no_scale_and_gives_no_confidence():
    path = write_graph("g.txt", cloud())
    summary, table = clustered(path)
    assert summary["scale"] == "none" and "show no one scale" in call("cluster", path).stdout
    assert (table.confidence > 0.9).mean() < 0.15
    for flags in (["--resolution", 3], ["--groups", 12]):
        assert (clustered(path, *flags)[1].confidence > 0.9).mean() < 0.3


def test_a_vertex_that_is_tied_to_all_hides_nothing():
    rng = np.random.default_rng(0)
    adjacency, truth = blocks.draw(rng, blocks.planted(5, 0.1), [400] * 5, 4, 0)
    ones = np.ones((2000, 1))
    summary, table = clustered(write_graph("g.txt", sp.bmat([[adjacency, ones], [ones.T, None]])))
    assert summary["groups"] == 5 and agreement(truth, table[:2000]) > 0.8
    assert table.confidence["2000"] < 0.5


@pytest.mark.parametrize("count", [16, 200])
def test_levels_are_nested_and_hold_both_scales_of_a_hierarchy(count):
    fine = np.arange(count)
    rates = np.where(np.eye(count), 60, np.where(fine[:, None] // 4 == fine // 4, 6, 4 / count))
    adjacency, truth = blocks.draw(np.random.default_rng(0), rates, [80] * count, 30, 0)
    summary, table = clustered(write_graph("g.txt", adjacency), "--table", "levels=l.csv",
                               "--table", "scales=s.csv")
    levels, scales = read_table("l.csv"), pd.read_csv("s.csv", index_col="level")
    assert list(scales.groups) == list(levels.nunique()) == sorted(set(scales.groups))
    assert list(scales.groups) == [each["groups"] for each in summary["levels"]]
    assert levels[f"level{summary['level']}"].equals(table.group) and agreement(truth, table) > 0.99
    for coarser, finer in zip(levels, levels.columns[1:]):
        assert (levels.groupby(finer)[coarser].nunique() == 1).all()
    stable = scales[scales.stability > 0.9]
    assert list(stable.groups[stable.groups < 500]) == [count // 4, count]
    assert adjusted_rand_score(truth // 4, levels[f"level{stable.index[0]}"]) == 1


@pytest.mark.heavy
def test_a_resolution_gives_the_modularity_of_louvain_or_more():
    graph = nx.from_scipy_sparse_array(cloud())
    counts = []
    for resolution in (0.5, 1, 4):
        summary, table = clustered(graph_file(graph), "--resolution", resolution)
        ours = [set(map(int, names)) for names in table.groupby("group").groups.values()]
        theirs = nx.community.louvain_communities(graph, resolution=resolution, seed=0)
        own, rival = (nx.community.modularity(graph, each, resolution=resolution)
                      for each in (ours, theirs))
        assert own > rival - 0.01 and summary["resolution"] == resolution
        counts.append(summary["groups"])
    assert counts == sorted(set(counts))


@pytest.mark.parametrize("flags", [[], ["--resolution", 0.1], ["--resolution", 5]])
def test_groups_are_connected_at_every_level(flags):
    rng = np.random.default_rng(0)
    adjacency = sp.block_diag([blocks.draw(rng, blocks.planted(6, 0.1), [300] * 6, 3)[0],
                               blocks.draw(rng, [[1]], [400], 8)[0], *[1 - np.eye(4)] * 5])
    run("cluster", write_graph("g.txt", adjacency), "--table", "levels=l.csv", *flags)
    for _, groups in read_table("l.csv").items():
        assert in_pieces(adjacency, groups) == 0 and (groups[-20:] > 0).all()


def test_threads_do_not_change_a_byte():
    path = write_graph("g.txt", blocks.draw(np.random.default_rng(0), blocks.planted(40, 0.4),
                                            [500] * 40, 12)[0])
    for threads in (1, 2, 5):
        run("cluster", path, "--threads", threads, "--out", f"c{threads}.csv",
            "--table", f"levels=l{threads}.csv")
    for table in "cl":
        assert len({Path(f"{table}{threads}.csv").read_bytes() for threads in (1, 2, 5)}) == 1


def factions(count):
    """All pairs are as likely to be tied, so only the signs tell the groups apart."""
    rng, truth = np.random.default_rng(0), np.arange(100 * count) // 100
    signs = np.where((truth[:, None] == truth) != (rng.random((len(truth),) * 2) < 0.05), 1, -1)
    upper = np.triu(signs * (rng.random(signs.shape) < 0.1) * rng.integers(1, 6, signs.shape), 1)
    return upper + upper.T, truth


@pytest.mark.parametrize("flags", [[], ["--groups", 3], ["--resolution", 1], ["--stream"],
                                   ["--transform", "rank"], ["--directed"]])
def test_distrust_divides(flags):
    matrix, truth = factions(3)
    summary, table = clustered(write_matrix("g.txt", matrix, "--directed" in flags), "--weighted",
                               *flags)
    assert summary["groups"] == 3 and agreement(truth, table) > 0.97
    assert np.array_equal(np.sign(summary["block_edges"]), 2 * np.eye(3) - 1)


def test_signed_modularity_is_that_of_its_definition():
    matrix, _ = factions(2)
    summary, table = clustered(write_matrix("g.txt", matrix), "--weighted")
    groups = [np.flatnonzero(table.group == group) for group in (1, 2)]
    parts = [sign * part.sum() * nx.community.modularity(nx.from_numpy_array(part), groups)
             for sign in (1, -1) for part in [np.maximum(sign * matrix, 0)]]
    assert summary["modularity"] == pytest.approx(sum(parts) / abs(matrix).sum())


@pytest.mark.parametrize("shared, expected", [(0, 1), (0.7, 4)])
def test_a_matrix_of_correlations(shared, expected):
    rng, truth = np.random.default_rng(0), np.arange(120) // 30
    matrix = np.corrcoef(shared * rng.normal(size=(4, 200))[truth] + rng.normal(size=(120, 200)))
    summary, table = clustered(write_matrix("g.txt", matrix - np.diag(matrix.diagonal())),
                               "--weighted")
    assert summary["groups"] == expected and agreement(truth * (expected > 1), table) == 1


def test_a_stream_refuses_what_needs_the_graph():
    refused("cluster", graph_file(nx.karate_club_graph()), "--stream", "--resolution", 1,
            says="--stream", status=2)


def test_the_cell_types_of_cytometry(data):
    adjacency, labels = labelled.load("cytometry", Path())
    summary, table = clustered(write_graph("g.txt", adjacency))
    known = labels.any(1)
    assert adjusted_mutual_info_score(labels.argmax(1)[known], table.group[known]) > 0.97
    assert summary["scale"] == "plateau"


def test_the_small_components_of_citeseer_have_groups(data):
    adjacency, _ = labelled.load("citeseer", Path())
    groups = clustered(write_graph("g.txt", adjacency))[1].group
    assert np.array_equal(groups == 0, adjacency.getnnz(1) == 0)
    assert in_pieces(adjacency, groups) == 0
    assert groups.max() >= connected_components(adjacency)[0] - (groups == 0).sum()


def test_a_given_number_is_not_made_up_with_single_vertices(data):
    summary = run("cluster", data / "series" / "lyon-school.txt.gz", "--groups", 10)
    assert min(summary["sizes"]) > 15  # the school has ten classes of over 20
