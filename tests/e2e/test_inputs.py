"""The small files of tests/inputs, each a kind of trouble that users of graph tools report."""

import numpy as np
import pytest

from checks import edges_read, embedded, notices, refused, text_file, warned
from harness import INPUTS, read_table, run

TRIANGLE_WITH_TAIL = [2.2143, -1.6751]


def embed(name, *flags):
    return run("embed", INPUTS / name, "--dim", 2, *flags)


@pytest.mark.parametrize("name, flags", [
    ("header-unknown.csv", ""), ("index-header.csv", ""), ("net.sif", ""), ("multi-target.sif", ""),
    ("lists.adjlist", ""), ("spells.csv", ""), ("biogrid.txt", ""), ("cytoscape-edges.csv", ""),
    ("contacts.dat", "--columns 2,3"), ("floatid.csv", "--numeric-names"), ("dimacs.col", ""),
    ("sci.csv", "--numeric-names"), ("nodes-then-edges.tgf", ""), ("nodes-then-edges.gdf", ""),
    ("partfirst.paj", ""), ("matrix.csv", ""), ("timestamps.txt", ""),
])
def test_a_triangle_with_a_tail_is_read_without_a_notice(name, flags):
    for summary in (embed(name, *flags.split()),  # and with no extension to go by
                    run("embed", "-", "--dim", 2, *flags.split(),
                        input=(INPUTS / name).read_bytes())):
        assert (summary["vertices"], summary["edges"], notices(summary)) == (5, 5, [])
        assert summary["eigenvalues"] == pytest.approx(TRIANGLE_WITH_TAIL, abs=1e-4)


@pytest.mark.parametrize("name, flags, vertices, edges, notice", [
    ("stream-header.csv", "--stream", 12, 25, None), ("na-end.csv", "", 5, 5, "--missing none"),
    ("stream-na.txt", "--stream", 12, 25, "missing end"), ("count-line.txt", "", 5, 6, "size"),
    ("nobanner.mtx", "", 7, 5, None), ("nominations.csv", "", 12, 36, None),
    ("zero-weights.csv", "", 5, 5, "weight 0"), ("zero-weights.csv", "--weighted", 5, 5, None),
    ("useritem.csv", "--bipartite", 7, 6, None), ("useritem.csv", "", 4, 3, "--bipartite"),
    ("floatid.csv", "", 8, 5, "--numeric-names"), ("sci.csv", "", 6, 5, "--numeric-names"),
    ("matrix-remarks.csv", "", 12, 25, "'Remarks'"), ("cubic.graph", "", 10, 15, None),
    ("nested.graphml", "", 5, 4, "nested"), ("comment.net", "", 5, 4, None),
    ("out.dynamic", "", 3, 2, "remove"), ("sparse.npz", "", 3, 3, None),
    ("long-ids.gml", "", 3, 2, None), ("matrix-na.csv", "", 3, 3, "missing cells"),
    ("two-matrices.dl", "--layer ONE", 3, 2, None), ("two-matrices.dl", "--layer 2", 3, 2, None),
    ("incidence.csv", "--bipartite", 8, 8, None),
    ("timestamps.txt", "--weighted --columns time=3", 5, 5, "number of rows"),
])
def test_counts(name, flags, vertices, edges, notice):
    summary = embed(name, *flags.split())
    assert (summary["vertices"], summary["edges"]) == (vertices, edges)
    assert notice is None or warned(summary, notice)


@pytest.mark.parametrize("name, flags, says", [
    ("contacts.dat", "", ["--columns 2,3", "--columns 1,2"]),
    ("layers.txt.gz", "", ["--layer", "--columns 2,3"]),
    ("timestamps.txt", "--weighted", ["time=3", "weight=3"]),
    ("comment-first.dot", "", ["DOT", "gv2gml"]),
    ("two-matrices.dl", "", ["'ONE' and 'TWO'", "--layer"]),
    ("incidence.csv", "", ["5 by 3", "--bipartite"]),
])
def test_two_readings_are_both_named(name, flags, says):
    refused("embed", INPUTS / name, *flags.split(), says=says)


@pytest.mark.parametrize("name, window", [
    ("window-yyyymmdd.csv", "..2024-03-01"), ("window-created-at.csv", "..2024-03-01"),
    ("window-millis.csv", "2024-03-01.."), ("window-years.csv", "..2015-01-01"),
    ("window-iso.csv", "20240301.."), ("dates-slashes.csv", "..2024-03-01"),
    ("dates-day-first.csv", "..2024-03-01"), ("dates-iso-minutes-z.csv", "..2024-03-01"),
])
def test_windows(name, window):
    early = window.startswith("..")
    assert edges_read(INPUTS / name, "--window", window)[0] == (
        [("a", "b"), ("b", "c")] if early else [("a", "d"), ("c", "d")])


@pytest.mark.parametrize("stem, extension", [("label", "graphml"), ("yed", "graphml"),
                                             ("named", "csv")])
def test_one_graph_in_two_orders_does_not_differ(stem, extension):
    assert run("test", *(INPUTS / f"{stem}-{each}.{extension}" for each in "ab"))["p_value"] == 1


def test_names_chooses_what_matches_two_graphs():
    paths = INPUTS / "label-a.graphml", INPUTS / "label-b.graphml"
    assert run("test", *paths)["matched_by"] == "label"
    assert run("test", *paths, "--names", "id")["p_value"] == 0.001
    assert run("test", *paths, "--names", "label")["p_value"] == 1
    assert run("test", paths[0], INPUTS / "named-b.csv")["p_value"] == 1
    assert embedded(paths[0], "--names", "label")[1].index[0] == "v0"
    refused("embed", paths[0], "--names", "title", says=["'title'", "'label'"])
    twins = text_file(paths[1].read_text().replace(">v20<", ">v10<"), "twins.graphml")
    refused("test", paths[0], twins, says=["'n0'", "'v0' in A", "'v10' in B", "--names id"])


def test_classes_called_label_do_not_rename_vertices():
    texts = [(INPUTS / "label-a.graphml").read_text() for _ in "ab"]
    for k in range(30):
        texts = [text.replace(f">v{k}<", f">class {k % size}<")
                 for text, size in zip(texts, (2, 3))]
    summary = run("test", text_file(texts[0], "a"), text_file(texts[1], "b"))
    assert summary["p_value"] == 1 and "matched_by" not in summary


def test_complete_graphs_need_their_weights():
    paths = INPUTS / "corr-a.txt", INPUTS / "corr-b.txt"
    refused("test", *paths, says=["complete", "--weighted"])
    assert run("test", *paths, "--weighted")["p_value"] == 0.001


def test_weights():
    assert embed("key-for-node.graphml", "--weighted")["eigenvalues"] == pytest.approx(
        [6.8566, -6.7087], abs=1e-4)
    assert embed("weight-thousands.csv", "--weighted")["eigenvalues"][0] == pytest.approx(
        np.hypot(1.5, 1200.5))
    embed("zero-weights.csv", "--weighted", "--save", "m")
    assert run("links", "m")["pairs"] == 10


def test_character_references_are_decoded_once():
    assert list(embedded(INPUTS / "entities.gml")[1].index) == ["Zürich", "a&#65;", "x<y"]


def test_ratings_are_not_layers():
    embed("karate-weighted.txt", "--weighted", "--save", "m")
    assert run("predict", "m", INPUTS / "predict-ratings.csv")["vertices"] == 2


def test_lists_of_names_and_labels():
    graph = INPUTS / "graph.csv"
    assert embed("graph.csv", "--subsample", INPUTS / "names-with-header.csv")["size"] == 8
    refused("embed", graph, "--subsample", text_file("Alicia\nBob\n"), says="'Alicia'")
    _, table = embedded(graph, "--labels", INPUTS / "labels-no-header.csv")
    assert table.label["Alice"] == "b"
    run("embed", graph, "--labels", INPUTS / "labels-retyped.csv", "--out", "x.csv")
    assert '"1e5","1.10","+4412345"' in open("x.csv").read()
    sizes = "".join(f"{name},{k}.5\n" for k, name in enumerate(read_table("x.csv").index))
    run("embed", graph, "--labels", text_file("name,size\n" + sizes), "--out", "g.graphml")
    assert 'attr.name="size" attr.type="double"' in open("g.graphml").read()
