"""layout: what its map keeps together, what it sets apart, and what it refuses."""

from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp
from scipy.spatial import cKDTree
from scipy.spatial.distance import pdist
from sklearn.neighbors import kneighbors_graph

import blocks
import labelled
from checks import refused, text_file, warned, write_matrix
from harness import positions, read_table, run, write_graph


def laid_out(path, *flags):
    summary = run("layout", path, "--out", "map.csv", *flags)
    table = read_table("map.csv")
    return summary, positions(table.iloc[np.argsort(table.index.astype(int))])


def planted(size=200, groups=4, directed=False):
    adjacency, truth = blocks.draw(np.random.default_rng(0), blocks.planted(groups),
                                   [size] * groups, 30, 0.5, directed)
    return adjacency, np.eye(groups, dtype=bool)[truth]


@pytest.mark.parametrize("flags", [[], ["--size", 200], ["--directed"]])
def test_blocks_lie_apart_and_do_not_collapse(flags):
    adjacency, labels = planted(directed="--directed" in flags)
    summary, x = laid_out(write_matrix("g.txt", adjacency.toarray(), "--directed" in flags), *flags)
    assert list(read_table("map.csv")) == ["x1", "x2"]
    assert summary["size"] == (200 if "--size" in flags else 800)
    assert labelled.vote(x, labels) > 0.98
    assert all(np.ptp(x[block], axis=0).min() > 0.1 * np.ptp(x) for block in labels.T)


def test_weights_alone_can_make_the_communities():
    adjacency, labels = planted(40)
    weights = 1 + 20 * adjacency.toarray() - np.eye(160)
    for flags in [], ["--transform", "rank"]:
        _, x = laid_out(write_matrix("g.txt", weights, False), "--weighted", *flags)
        assert labelled.vote(x, labels) > 0.95


def test_negative_edges_are_left_out():
    weights = planted(40)[0].toarray()
    _, x = laid_out(write_matrix("g.txt", weights), "--weighted")
    summary, signed = laid_out(write_matrix("g.txt", 2 * weights - 1 + np.eye(160)), "--weighted")
    assert np.array_equal(x, signed) and warned(summary, "negative edges out")


def test_the_two_sides_of_a_community_lie_together():
    adjacency, labels = planted()
    rows, columns = adjacency[::2, 1::2].nonzero()
    np.savetxt("g.txt", np.c_[2 * rows, 2 * columns + 1], "%d")
    _, x = laid_out("g.txt", "--bipartite")
    names = np.sort(read_table("map.csv").index.astype(int))
    assert labelled.vote(x, labels[names]) > 0.95
    assert (names[labelled.nearest_in_plane(x)] % 2 != names[:, None] % 2).mean() > 0.3


def test_small_components_and_isolated_vertices_lie_below_the_rest():
    triangle = sp.csr_matrix(1 - np.eye(3))
    adjacency = sp.block_diag([planted()[0], *[triangle] * 40, sp.csr_matrix((30, 30))])
    summary, x = laid_out(write_graph("g.txt", adjacency))
    assert summary["apart"] == 150 and warned(summary, "30 isolated and 120 in small components")
    assert x[800:, 1].max() < x[:800, 1].min() and pdist(x[800:]).min() > 0
    nearest = labelled.nearest_in_plane(x[800:], 2)[:120]
    assert (nearest // 3 == np.arange(120)[:, None] // 3).all()


@pytest.mark.parametrize("graph", [
    nx.path_graph(2), nx.path_graph(3), nx.complete_graph(30), nx.star_graph(5000),
    nx.cycle_graph(4), nx.complete_bipartite_graph(200, 3),
    nx.disjoint_union_all([nx.path_graph(2)] * 300),
], ids=["an edge", "a path", "a clique", "a star", "a square", "twins", "pairs"])
def test_every_vertex_of_a_degenerate_graph_gets_its_own_point(graph):
    _, x = laid_out(write_graph("g.txt", nx.to_scipy_sparse_array(graph)))
    assert np.isfinite(x).all() and len(np.unique(x, axis=0)) == len(graph)


def test_threads_and_the_order_of_the_file_change_nothing_and_seeds_little():
    path = write_graph("g.txt", planted(1000)[0])
    lines = Path(path).read_text().splitlines(keepends=True)
    for flags in [], ["--size", 500]:
        _, x = laid_out(path, "--threads", 1, *flags)
        reordered = text_file("".join(reversed(lines)), "r.txt")
        assert np.array_equal(x, laid_out(reordered, "--threads", 2, *flags)[1])
        other = laid_out(path, "--seed", 5, *flags)[1]
        assert 0.95 < np.corrcoef(x.ravel(), other.ravel())[0, 1] < 1


def test_what_has_no_map_is_refused():
    refused("layout", text_file("a a\n"), says="no edges")
    signed = text_file("a b -1\nb c -1\nc a -2\n")
    refused("layout", signed, "--weighted", says="negative")
    refused("layout", signed, "--transform", "rank", says="--weighted", status=2)
    refused("layout", signed, "--size", 1, says="--size", status=2)


@pytest.mark.heavy
@pytest.mark.parametrize("name, least", [("cora", 0.78), ("facebook", 0.88)])
def test_neighbours_on_the_map_of_a_real_graph_share_their_labels(data, name, least):
    adjacency, labels = labelled.load(name, Path())
    assert labelled.vote(laid_out(write_graph("g.txt", adjacency))[1], labels) >= least


def room_between(x, truth):
    """The least distance between two groups, as a share of a group's width. A few stray points of
    either are passed over."""
    return min(np.quantile(cKDTree(x[truth != group]).query(x[truth == group], [30])[0], 0.02)
               / np.ptp(x[truth == group], axis=0).mean() for group in set(truth))


@pytest.mark.heavy
def test_groups_that_hardly_touch_are_islands():
    rng, truth = np.random.default_rng(0), np.arange(6000) // 1500
    near = kneighbors_graph(rng.normal(size=(6000, 5)) + 4.5 * np.eye(5)[truth], 15)
    path = write_graph("g.txt", ((near + near.T) > 0).astype(float))
    (chosen, islands), (given, disc) = laid_out(path), laid_out(path, "--attraction", 1)
    assert (chosen["attraction"], given["attraction"]) == (4, 1)
    assert room_between(islands, truth) > 1.5 * room_between(disc, truth)
    labels = np.eye(4, dtype=bool)[truth]
    assert labelled.vote(islands, labels) > labelled.vote(disc, labels) - 0.002
    assert laid_out(write_graph("g.txt", planted(500)[0]))[0]["attraction"] == 1
