"""Groups of graphs."""

from itertools import permutations, product
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import pdist, squareform
from scipy.stats import binom

from checks import refused, table_file, text_file, warned
from dense_units import (components_of, contrasts_of, dilation, expected_squares, positions_of,
                         relative_distances, statistics)
from dependent import block_series, write_groups, write_layers
from harness import call, read_table, run

VERTICES = 24


def random_graphs(count, directed=False, seed=0):
    """Weighted graphs, some of which lack the first vertices."""
    rng = np.random.default_rng(seed)
    matrices = rng.poisson(np.kron([[1, 0.2], [0.2, 0.7]], np.ones((12, 12))),
                           (count, VERTICES, VERTICES)) * (1 - np.eye(VERTICES))
    for k in range(count):
        matrices[k, :k % 3] = matrices[k, :, :k % 3] = 0
    return matrices if directed else np.triu(matrices) + np.triu(matrices).transpose(0, 2, 1)


def write_files(matrices, pattern="g{}.csv", directed=False):
    paths = [Path(pattern.format(k)) for k in range(len(matrices))]
    for path, matrix in zip(paths, matrices):
        path.parent.mkdir(parents=True, exist_ok=True)
        edges = np.argwhere(matrix if directed else np.triu(matrix))
        table_file([(a, b, matrix[a, b]) for a, b in edges], "from,to,weight", path)
    return paths


def arrangements(groups, blocks):
    """Every way to shuffle the groups within the blocks, which are runs."""
    parts = [set(permutations(np.array(groups)[np.array(blocks) == block]))
             for block in sorted(set(blocks))]
    return [np.concatenate(each) for each in product(*parts)]


@pytest.mark.parametrize("groups, blocks", [
    ([0, 0, 1, 1, 1, 0, 1, 0], None), ([0, 0, 1, 1, 2, 2], None),
    ([0, 1] * 5, [0, 0, 1, 1, 2, 2, 3, 3, 4, 4]), ([0, 1, 1, 0] * 2, [0] * 4 + [1] * 4)])
def test_statistics_and_p_values_are_those_of_all_arrangements(groups, blocks):
    matrices = random_graphs(len(groups))
    paths = write_files(matrices)
    write_groups("groups.csv", paths, group=groups, subject=blocks or 0)
    summary = run("compare", *paths, "--weighted", "--groups", "groups.csv", "--dim", 2, "--out",
                  "v.csv", *["--blocks", "subject"] * bool(blocks))
    basis, positions = positions_of(matrices)
    expected = expected_squares(positions, contrasts_of(groups, blocks), blocks)
    observed, scores = statistics(basis, positions, contrasts_of(groups, blocks), expected)
    assert np.allclose(components_of(summary), observed)
    assert np.allclose(read_table("v.csv").score[list(map(str, range(VERTICES)))], scores)
    null = np.array([statistics(basis, positions, contrasts_of(each, blocks), expected)[0]
                     for each in arrangements(groups, blocks or [0] * len(groups))])
    exact = (null >= observed * (1 - 1e-9)).mean(0)
    low, high = binom.interval(0.9999, 9999, exact)
    counted = np.array(components_of(summary, "p_value")) * 10000 - 1
    assert (low - 0.5 <= counted).all() and (counted <= high + 0.5).all()
    assert summary["least_p_value"] == pytest.approx(np.isclose(null, null.max(0))[:, 1].mean())


@pytest.mark.heavy
@pytest.mark.parametrize("groups, blocks", [
    ([0, 1, 1, 1, 0, 0, 0], None), ([0, 1, 1, 1, 0, 1, 1, 1, 0], [0] * 3 + [1] * 3 + [2] * 3)])
def test_unequal_groups_have_the_p_values_of_all_arrangements(groups, blocks):
    """Each arrangement of the groups is run as if it had been observed."""
    paths, names = write_files(random_graphs(len(groups))), ("communities", "diffuse", "local")

    def components(arrangement, replicates):
        write_groups("groups.csv", paths, group=arrangement, subject=blocks or 0)
        return run("compare", *paths, "--weighted", "--groups", "groups.csv", "--dim", 2,
                   "--blocks", "subject", "--replicates", replicates)["components"]

    every = arrangements(groups, blocks or [0] * len(groups))
    observed, null = components(groups, 9999), [components(each, 1) for each in every]
    for name in names:
        exact = np.mean([each[name]["statistic"] >= observed[name]["statistic"] - 1e-9
                         for each in null])
        low, high = binom.interval(0.9999, 9999, exact)
        assert low - 0.5 <= observed[name]["p_value"] * 10000 - 1 <= high + 0.5


@pytest.mark.parametrize("flag", ["", "--directed", "--bipartite", "--scaled"])
def test_distances_are_those_of_dense_algebra(flag):
    sided = flag in ("--directed", "--bipartite")
    matrices = random_graphs(4, sided)
    paths = write_files(matrices, directed=sided)
    summary = run("compare", *paths, "--weighted", "--dim", 2, "--out-graphs", "map.csv",
                  "--groups", write_groups("groups.csv", paths, group=list("xxyy")), *flag.split())
    if flag == "--scaled":
        matrices = matrices / matrices.sum((1, 2), keepdims=True)
    distances = relative_distances(positions_of(dilation(matrices) if sided else matrices)[1])
    table = pd.read_csv("map.csv")
    assert np.allclose(summary["distances"], distances)
    assert np.allclose(table.filter(like="distance"), distances)
    assert np.allclose(squareform(pdist(table[["x1", "x2", "x3"]])), distances)
    assert list(table.nearest) == [f"g{k}" for k in (distances + 9 * np.eye(4)).argmin(1)]
    assert warned(summary, "4 graphs in each")


@pytest.mark.parametrize("pattern, name", [
    ("data/g{}.edges.csv", "g{}"), ("data/g{}.csv", "g{}.csv"), ("g{}.csv", "elsewhere/g{}.csv"),
    ("sub-{}/graph.csv", "sub-{}"), ("sub-{}_ses-1_dwi.csv", "sub-{}"), ("s{}/g.csv", "s{}/g")])
def test_a_file_is_named_with_or_without_its_folder_and_extensions(pattern, name):
    paths = write_files(random_graphs(5), pattern)
    rows = [(name.format(k), "f", group) for k, group in [(3, "x"), (0, "y"), (1, "x"), (2, "x")]]
    table_file([*rows, ("absent", "f", "y")], "id\tsex\tkind", "groups.tsv", "\t")
    summary = run("compare", *paths, "--groups", "groups.tsv", "--by", "kind", "--replicates", 9)
    assert summary["groups"] == [{"name": "x", "graphs": 3}, {"name": "y", "graphs": 1}]
    assert ["3" in summary["graphs"][0]["name"], "0" in summary["graphs"][1]["name"]] == [True] * 2
    assert warned(summary, "left out 1 graph") and warned(summary, "'absent'")
    assert sum("ignored the weights" in each for each in summary["warnings"]) == 1


@pytest.mark.parametrize("table", [
    '"kind" "sex"\n"4" "x" "f"\n"2" "x" "m"\n"3" "y" "f"\n"1" "y" "m"\n',
    '"id" "kind"\n"1" "4" "x"\n"2" "2" "x"\n"3" "3" "y"\n"4" "1" "y"\n',
    ",id,kind\n3,4,x\n1,2,x\n2,3,y\n0,1,y\n", ",kind,sex\n4,x,f\n2,x,m\n3,y,f\n1,y,m\n",
    "kind\ny\nx\ny\nx\n"],
    ids=["R's names", "R's numbers", "a sorted frame", "an index", "in order"])
def test_tables_as_r_and_pandas_save_them(table):
    paths = write_files(random_graphs(5), "{}.csv")[1:]
    summary = run("compare", *paths, "--groups", text_file(table), "--by", "kind")
    assert {each["name"]: each["group"] for each in summary["graphs"]} == dict(zip("1234", "yxyx"))
    assert summary["p_value"] >= summary["least_p_value"] == pytest.approx(1 / 3)


def test_layers_files_and_threads_give_the_same():
    graphs = list(block_series(np.random.default_rng(0), 9, 240, moved=3, at=3, within=0.4))
    groups = write_groups("groups.csv", range(9), group=list("aaabbbccc"))
    flags = ["--groups", groups, "--replicates", 199, "--out", "-"]
    paths = [table_file(edges, name=f"{k}.csv") for k, edges in enumerate(graphs)]
    layers = call("compare", write_layers("all.txt", graphs), *flags, "--threads", 1).stdout
    assert layers == call("compare", *paths[::-1], *flags, "--threads", 3).stdout
    assert {line.split(",")[0] for line in layers.splitlines()[1:4]} == {"0", "1", "2"}


@pytest.mark.heavy
def test_pairs_say_which_groups_differ_and_in_which_ties():
    graphs = block_series(np.random.default_rng(1), 21, 120, moved=40, at=14, within=0.3)
    table_file([(k, "early" if k < 40 else f"block {k % 4}") for k in range(120)], "name,kind",
               "labels.csv")
    summary = run("compare", write_layers("all.txt", graphs), "--labels", "labels.csv", "--groups",
                  write_groups("groups.csv", range(21), group=np.repeat(list("abc"), 7)))
    same, *different = summary["pairs"]
    p_values = np.array([pair["p_value"] for pair in summary["pairs"]])
    assert same["groups"] == ["a", "b"] and same["effect_interval"][0] < 0.05
    assert max(pair["p_adjusted"] for pair in different) == pytest.approx(
        max(3 * p_values.min(), 2 * np.median(p_values)))
    assert all(pair["p_adjusted"] < 0.01 < pair["effect_interval"][0] for pair in different)
    assert summary["p_value"] < 0.001 and summary["changed"] >= 40


def test_a_vertex_that_the_first_graph_lacks_has_its_label():
    paths = write_files(random_graphs(3))[::-1]
    table_file([(k, "ab"[k % 2], k / 2) for k in range(VERTICES)], "name,kind,size", "labels.csv")
    run("compare", *paths, "--groups", text_file("x\nx\ny\n"), "--labels", "labels.csv", "--out",
        "v.csv", "--replicates", 9)
    assert read_table("v.csv").loc["1", ["kind", "size"]].tolist() == ["b", 0.5]


def test_graphs_that_number_their_vertices_differently_are_matched_by_label():
    club, rng = nx.karate_club_graph(), np.random.default_rng(0)
    for k in range(4):
        copy = nx.Graph()
        order = rng.permutation(34).tolist()
        copy.add_nodes_from((order[v], {"label": f"member {v}"}) for v in club)
        copy.add_edges_from((order[u], order[v]) for u, v in club.edges)
        nx.write_graphml(copy, f"g{k}.graphml")
    summary = run("compare", *(f"g{k}.graphml" for k in range(4)), "--groups",
                  text_file("a\na\nb\nb\n"))
    assert summary["matched_by"] == "label" and summary["p_value"] == 1
    assert not np.any(summary["distances"])


def test_unnamed_matrices_of_different_sizes_are_doubted():
    """The second lacks its first vertex, so that no row corresponds."""
    whole = 1 * (random_graphs(1)[0] > 0)
    for name, matrix in [("a", whole), ("b", whole[1:, 1:]), ("c", whole[::-1, ::-1])]:
        np.savetxt(f"{name}.csv", matrix, "%d", ",")
        np.save(name, matrix)
        pd.DataFrame(matrix).to_csv(f"{name}-indexed.csv")
    for pattern in ("{}.csv", "{}.npy", "{}-indexed.csv"):
        a, b, c = map(pattern.format, "abc")
        summary = run("test", a, b, "--replicates", 19)
        assert "rows may not correspond" in summary["verdict"] and not summary["trusted"]
        assert warned(summary, "24 and 23 vertices")
        for arguments in ([a, c], [a, b, "--names", "id"]):
            assert "correspond" not in run("test", *arguments, "--replicates", 19)["verdict"]
    summary = run("compare", a, b, c, "--groups", text_file("x\nx\ny\n"), "--replicates", 19)
    assert "rows may not correspond" in summary["verdict"] and not summary["trusted"]
    assert warned(run("track", a, b, c, "--replicates", 19), "matched by row")


def test_faulty_designs_are_refused():
    paths = write_files(random_graphs(4))
    refused("compare", *paths, says="--groups", status=2)
    for table, flags, says in [
            ("g0,a\ng1,a\ng2,a\ng3,a\n", [], "needs two"),
            ("g0,a\ng0,b\n", [], "two rows for 'g0'"),
            ("g0,a\ng1,b\ng2,c\n", [], "--by chooses"),
            ("x,a\ny,b\n", [], "a graph is called 'g0'"),
            ("id,kind\ng0,a\ng1,b\n", ["--by", "sort"], "'id, kind'"),
            ("id,kind,cage\ng0,a,1\ng1,a,1\ng2,b,2\n", ["--blocks", "cage"], "no block has"),
            ("id,kind,cage\ng0,a,\ng1,b,\n", ["--blocks", "cage"], "has a gap"),
            ("a\nb\n", [], "each of the 4 graphs")]:
        refused("compare", *paths, "--groups", text_file(table), *flags, says=says)
    stranger = table_file([(f"x{k}", f"x{k + 1}") for k in range(20)], name="other.csv")
    refused("compare", *paths, stranger, "--groups", text_file("a\nb\na\nb\na\n"),
            says="'other' shares no vertex name")
    refused("compare", *paths, "--groups", "graph.txt", "--out-graphs", "graph.txt",
            says="overwrite", status=2)


@pytest.mark.heavy
def test_mice_differ_by_strain(data):
    summary = run("compare", data / "groups" / "mice.csv.gz", "--weighted", "--groups",
                  data / "groups" / "mice-participants.csv")
    assert len(summary["pairs"]) == 6 and max(pair["p_value"] for pair in summary["pairs"]) <= 0.002
    strain = {graph["name"]: graph["group"] for graph in summary["graphs"]}
    assert [strain[graph["nearest"]] for graph in summary["graphs"]] == list(strain.values())
