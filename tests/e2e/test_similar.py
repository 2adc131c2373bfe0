"""similar: its answers against brute force, its ties, its own estimate of its recall, and what it
refuses."""

import os
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import cosines
from checks import graph_file, refused, text_file, warned, write_matrix
from harness import positions, read_table, run


def similar(*arguments, **options):
    summary = run("similar", *arguments, "--out", "similar.csv", **options)
    table = pd.read_csv("similar.csv", dtype={"source": str, "target": str},
                        float_precision="round_trip")
    return summary, table


def embedded(path, *flags):
    """The names and the unit rows of an embedding, which is saved as g.model."""
    run("embed", path, "--out", "x.csv", "--save", "g.model", *flags)
    table = read_table("x.csv")
    return table.index, cosines.unit_rows(np.c_[positions(table), positions(table, "y")])


def lists_of(table, names, unit, top):
    """The sources, and a row of targets for each. It checks what holds for every search."""
    sources, targets = (names.get_indexer(table[end]).reshape(-1, top)
                        for end in ("source", "target"))
    assert (sources == sources[:, :1]).all() and (targets != sources).all()
    assert (np.diff(np.sort(targets)) > 0).all()
    given = table.similarity.to_numpy().reshape(-1, top)
    assert (np.diff(given) <= 0).all() and np.abs(given).max() <= 1
    # The table of positions has the digits of single precision.
    some = slice(None, None, 1 + len(given) // 2000)
    assert np.abs(given[some] - np.einsum("sd,std->st", unit[sources[some, 0]],
                                          unit[targets[some]])).max() < 1e-6
    return sources[:, 0], targets


def assert_exact(table, names, unit, top=10):
    sources, _ = lists_of(table, names, unit, top)
    assert np.abs(table.similarity - cosines.highest(unit, sources, top).ravel()).max() < 1e-6
    return sources


def blocks(path, vertices, *flags):
    run("generate", "--vertices", vertices, "--blocks", 8, "--within", 60 / vertices,
        "--between", 2 / vertices, "--degree-spread", 0.7, *flags, "--out", path)
    return path


@pytest.mark.parametrize("flags", [[], ["--seed", 5], ["--directed"]])
def test_a_graph_gives_the_nearest_by_the_features_of_embed(flags):
    path = blocks("g.txt", 700, *flags)
    names, unit = embedded(path, "--kind", "features", *flags)
    summary, table = similar(path, *flags)
    assert list(table) == ["source", "target", "similarity"]
    assert (summary["exact"], summary["recall"], summary["sampled"]) == (True, 1, 0)
    assert sorted(assert_exact(table, names, unit)) == list(np.flatnonzero(unit.any(1)))
    assert table.equals(similar("g.model")[1])


@pytest.mark.parametrize("flags", [["--weighted"], ["--weighted", "--transform", "rank"]])
def test_weights_count_as_they_do_in_embed(flags):
    rng = np.random.default_rng(0)
    path = write_matrix("g.txt", np.triu(rng.lognormal(0, 2, (90, 90)), 1)
                        * (rng.random((90, 90)) < 0.2))
    assert_exact(similar(path, *flags)[1], *embedded(path, "--kind", "features", *flags))


@pytest.mark.parametrize("kind, dim", [("adjacency", 2), ("adjacency", 7), ("laplacian", 17),
                                       ("features", 301)])
@pytest.mark.parametrize("top", [1, 45])
def test_a_model_gives_the_nearest_by_its_positions(kind, dim, top):
    names, unit = embedded(blocks("g.txt", 700), "--kind", kind, "--dim", dim)
    summary, table = similar("g.model", "--top", top)
    assert_exact(table, names, unit, top)
    assert (summary["kind"], summary["dim"]) == (kind, dim)
    assert warned(summary, "--kind features") == (kind != "features")


def test_the_exact_search_is_not_fooled_by_rounding():
    """In a large clique, all differences are near the step of the search's 16-bit integers."""
    graph = nx.disjoint_union(nx.complete_graph(700), nx.gnp_random_graph(300, 0.1, seed=0))
    path = graph_file(graph)
    run("embed", path, "--kind", "features", "--out", "x.npy")
    unit = cosines.unit_rows(np.load("x.npy"))
    run("embed", path, "--kind", "features", "--out", "x.csv")
    table = similar(path)[1]
    sources = read_table("x.csv").index.get_indexer(table.source[::10])
    assert np.abs(table.similarity - cosines.highest(unit, sources, 10).ravel()).max() < 1e-13


def test_separate_cliques_find_their_own_members():
    table = similar(graph_file(nx.caveman_graph(30, 12)), "--top", 11)[1]
    assert len(table) == 30 * 12 * 11
    assert (table.source.astype(int) // 12 == table.target.astype(int) // 12).all()


@pytest.mark.parametrize("vertices, leaves", [(300, 50), (12000, 20000)])
def test_the_leaves_of_a_hub_are_tied_and_come_in_the_order_of_their_names(vertices, leaves):
    with open(blocks("g.txt", vertices), "a") as file:
        file.writelines(f"7 {100000 + leaf}\n" for leaf in reversed(range(leaves)))
    summary, table = similar("g.txt", "--top", 3)
    assert summary["exact"] == (vertices == 300) and summary["recall"] >= 0.95
    table = table[table.source.astype(int) >= 100000]
    assert len(table) == 3 * leaves and (table.similarity == 1).all()
    # Vertex 7 may have leaves of its own, whose names come first.
    first = list(table.target[table.source == str(100000 + leaves - 1)].astype(int))
    assert first == sorted(first) and max(first) <= 100002
    assert table.target.nunique() <= 4


def test_vertices_without_edges_are_left_out_and_counted():
    graph = nx.karate_club_graph()
    graph.add_nodes_from([34, 35])
    summary, table = similar(graph_file(graph), "--top", 1000)
    assert (summary["unreached"], summary["sources"]) == (2, 34) and warned(summary, "2 vertices")
    assert len(table) == summary["pairs"] == 34 * 33
    assert not {"34", "35"} & {*table.source, *table.target}
    summary, table = similar("graph.txt", "--sources", text_file("35\n", "sources.txt"))
    assert table.empty and summary["sources"] == 0


def test_sources_keep_their_order_and_get_the_rows_that_all_get():
    whole = similar(blocks("g.txt", 300))[1]
    table = similar("g.txt", "--sources", text_file("name\n250\n3\n250\n", "sources.txt"))[1]
    assert table.equals(pd.concat([whole[whole.source == name] for name in ("250", "3")],
                                  ignore_index=True))


def test_in_a_two_mode_graph_the_nearest_are_on_the_same_side():
    """The two sides have the same names."""
    rows = np.argwhere(np.random.default_rng(0).random((60, 40)) < 0.2)
    path = text_file("".join(f"{u} {v}\n" for u, v in rows))
    run("embed", path, "--bipartite", "--kind", "features", "--out", "x.csv")
    features, table = read_table("x.csv"), similar(path, "--bipartite")[1]
    assert list(table) == ["source", "target", "similarity", "side"]
    for side, count in [("left", 60), ("right", 40)]:
        own = features[features.side == side]
        assert len(assert_exact(table[table.side == side], own.index,
                                cosines.unit_rows(positions(own)))) == count
    some = similar(path, "--bipartite", "--sources", text_file("5\n55\n", "sources.txt"))[1]
    assert [*zip(some.source, some.side)][::10] == [("5", "left"), ("55", "left"), ("5", "right")]


def assert_recall(summary, table, names, unit, top=10):
    """The recall on a sample of our own, which must agree with that of the summary."""
    sources, targets = lists_of(table, names, unit, top)
    some = np.random.default_rng(0).choice(len(sources), 1000, replace=False)
    shares = cosines.recall(unit, sources[some], targets[some])
    assert not summary["exact"]
    error = shares.std() * np.sqrt(1 / len(some) + 1 / summary["sampled"])
    assert abs(shares.mean() - summary["recall"]) < 4 * error
    return shares.mean()


def large_features(path, *flags):
    run("embed", path, "--kind", "features", "--out", "x.npy", "--save", "g.model", *flags)
    x = np.load("x.npy")
    return pd.Index(np.arange(len(x)).astype(str)), cosines.unit_rows(x)


@pytest.mark.parametrize("structure, top", [("blocks", 10), ("blocks", 60), ("none", 10)])
@pytest.mark.heavy
def test_the_approximate_search_finds_nearly_all_and_knows_it(structure, top):
    if structure == "blocks":
        blocks("g.txt", 16000)
    else:
        run("generate", "--vertices", 16000, "--blocks", 1, "--within", 6e-4, "--out", "g.txt")
    names, unit = large_features("g.txt")
    summary, table = similar("g.model", "--top", top)
    assert assert_recall(summary, table, names, unit, top) >= 0.95
    assert not warned(summary, "--exact")


@pytest.mark.heavy
def test_a_search_that_misses_many_says_so_and_exact_finds_them():
    """A random graph's features form no clusters, and a streamed model has no edges to follow."""
    run("generate", "--vertices", 100000, "--blocks", 1, "--within", 1e-4, "--out", "g.txt")
    names, unit = large_features("g.txt", "--stream")
    sources = text_file("".join(f"{k}\n" for k in range(2500)), "sources.txt")
    summary, table = similar("g.model", "--sources", sources)
    assert assert_recall(summary, table, names, unit) < 0.95 and warned(summary, "--exact")
    summary, table = similar("g.model", "--sources", sources, "--exact")
    assert summary["exact"] and not warned(summary, "--exact")
    assert_exact(table[:3000], names, unit)


def test_the_exact_search_of_many_sources_skips_no_cell_that_matters():
    names, unit = large_features(blocks("g.txt", 12000), "--dim", 12)
    summary, table = similar("g.model", "--exact")
    assert summary["exact"]
    assert_exact(table, names, unit)


def test_the_bytes_depend_on_neither_threads_nor_kernels():
    large_features(blocks("g.txt", 12000), "--dim", 37)
    written = set()
    for threads, kernels in [(1, "avx512"), (2, "avx2"), (2, "portable")]:
        summary = similar("g.model", "--threads", threads,
                          env={**os.environ, "PREDSUB_KERNELS": kernels})[0]
        written.add(Path("similar.csv").read_bytes())
    assert len(written) == 1 and not summary["exact"]


def test_the_smallest_graphs_and_a_model_of_one_dimension():
    assert [*similar(text_file("a b\nb c\n"))[1].target] == [*"cbacab"]
    run("embed", graph_file(nx.karate_club_graph()), "--dim", 1, "--save", "g.model")
    table = similar("g.model", "--top", 2)[1]
    assert (table.similarity == 1).all() and [*table.target[:6]] == [*"120201"]


def test_a_large_model_of_one_dimension_is_not_searched_pair_by_pair():
    """Its vertices have one direction, and positions that differ."""
    run("embed", blocks("g.txt", 12000), "--dim", 1, "--save", "g.model")
    summary, table = similar("g.model")
    assert not summary["exact"] and summary["recall"] == 1 and (table.similarity == 1).mean() > 0.99


def test_bad_requests_are_refused_with_their_cause():
    path = graph_file(nx.karate_club_graph())
    refused("similar", path, "--sources", text_file("1\nnobody\n", "sources.txt"), says="'nobody'")
    refused("similar", path, "--sources", text_file("", "sources.txt"), says="no vertices")
    refused("similar", path, "--top", 0, says="--top", status=2)
    refused("similar", path, "--transform", "rank", says="--transform", status=2)
    refused("similar", text_file("# vertex: a\n# vertex: b\n", "empty.txt"), says="edge")
    run("embed", path, "--kind", "features", "--save", "g.model")
    assert warned(run("similar", "g.model", "--transform", "rank"), "--transform has no effect")
