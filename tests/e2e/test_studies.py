"""Layers, windows of time and vertex tables: the paper's studies with no script before them."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from checks import embedded, refused, text_file, warned
from harness import read_table, run

MULTIPLEX = "1 1 2 1\n1 2 3 5\n1 1 3 1\n2 1 2 1\n2 3 4 2\n"
MAIL = ("from,to,date\na,b,2019-12-31\nb,c,2020-01-01\n"
        "b,c,2020-06-01 12:30\nc,d,2021-01-01T00:00:00Z\n")


@pytest.mark.parametrize("text", [MULTIPLEX, "layer u v weight\n" + MULTIPLEX,
                                  "# layer u v weight\n" + MULTIPLEX, MULTIPLEX.replace(" ", ",")])
def test_a_multiplex_never_passes_for_one_graph(text):
    refused("embed", text_file(text), says=["line", "--layer"])
    summary = run("embed", "graph.txt", "--layer", 2, "--weighted", "--dim", 1)
    assert (summary["edges"], summary["eigenvalues"]) == (2, [pytest.approx(2)])
    assert run("test", "-", "--layer", 1, "--layer", 2, input=text)["edges_b"] == 2
    refused("embed", "graph.txt", "--layer", 3, says="'1' '2'")


@pytest.mark.parametrize("layers, ending", [(12, "'k10' 'k11'\n"), (13, "'k11' and more")])
def test_a_list_of_layers_says_when_it_is_cut(layers, ending):
    rows = "".join(f"a,b{k},k{k}\n" for k in range(layers))
    refused("embed", text_file("from,to,layer\n" + rows), "--layer", "x", says=ending)


def test_shuffled_multiplex_without_weights():
    rows = np.random.default_rng(1).integers(1, [4, 10 ** 6, 10 ** 6], (9000, 3))
    np.savetxt("m.txt", rows, "%d")
    refused("embed", "m.txt", says="--layer")


@pytest.mark.heavy
def test_two_layers_of_sanremo(data):
    path = data / "pairs" / "sanremo2016_multiplex.edges.gz"
    refused("embed", path, says="--layer")
    summary = run("test", path, "--layer", 1, "--layer", 2, "--vertices", "common", "--scaled")
    assert [summary[key] for key in ("vertices", "edges_a", "edges_b")] == [28551, 162651, 69626]
    assert summary["p_value"] == 0.001


def test_two_windows_with_a_least_degree(data):
    path = data / "pairs" / "email-Eu-core-temporal.txt.gz"
    summary = run("test", path, "--window", "..2e7", "--window", "2e7..", "--min-degree", 5)
    rows = pd.read_csv(path, sep=" ", names=["source", "target", "time"])
    graphs = [nx.from_pandas_edgelist(part) for _, part in rows.groupby(rows.time >= 2e7)]
    kept = set.intersection(*({v for v, degree in g.degree if degree >= 5} for g in graphs))
    assert summary["vertices"] == len(kept)
    assert [summary["edges_a"], summary["edges_b"]] == [g.subgraph(kept).size() for g in graphs]


def test_windows_of_dates():
    path = text_file(MAIL)
    summary, table = embedded(path, "--window", "2020..2021", "--weighted", "--dim", 1)
    assert list(table.index) == ["b", "c"] and summary["eigenvalues"] == [pytest.approx(2)]
    assert run("embed", path, "--window", "2020-06-01..")["edges"] == 2
    for times in ("a b 2020-03-01 09:00:00\nb c 2020-03-01 11:00:00\n",
                  "a,b,2020-03-01 09:00:00 UTC\nb,c,2020-03-01 11:00:00 UTC\n"):
        assert run("embed", text_file(times, "t.txt"), "--window",
                   "2020-03-01T10:00..")["edges"] == 1
    refused("embed", path, "--window", "1990..1991", says="from 2019-12-31")
    refused("embed", path, "--window", "2020", says="FROM..TO", status=2)
    refused("embed", text_file("a b 3/4/2020\n"), "--window", "..5", says=["line 1", "3/4/2020"])
    refused("embed", text_file("a b\n"), "--window", "..5", says="time=N")


def test_labels_join_by_name():
    graph = text_file("007 b\nb c\n")
    labels = text_file('age;Name;note\n3,5;b;"x; y"\n4;007;NA\n9;stranger;\n', "labels.csv")
    summary, table = embedded(graph, "--labels", labels, "--dim", 1)
    assert list(table) == ["x1", "sampled", "age", "note"]
    assert list(table.note) == ["NA", "x; y", ""] and list(table.age) == ["4", "3.5", ""]
    assert warned(summary, "no row for 1 vertex, and 1 row matches")
    run("test", graph, graph, "--labels", labels, "--out", "v.csv")
    assert read_table("v.csv").note["b"] == "x; y"
    _, table = embedded(graph, "--labels", text_file("b 1\nc 2\n007 3\n", "plain.txt"))
    assert list(table.label) == [3, 1, 2]
    repeated = text_file("id,k,n\nb,1,5\nc,3,6\nb,2,5\n", "l.csv")
    summary, table = embedded(graph, "--labels", repeated)
    assert list(table.k) == ["", "1|2", "3"] and list(table.n) == ["", "5", "6"]
    assert warned(summary, "several rows for some vertices, such as 'b'")
    refused("embed", graph, "--labels", text_file("id,k\nz,1\n", "l.csv"), says=["l.csv", "'007'"])


@pytest.mark.parametrize("table", [",person,group\n0,2,c\n1,1,b\n2,0,a\n",
                                   '"person" "group"\n"1" 2 "c"\n"2" 1 "b"\n"3" 0 "a"\n'])
def test_labels_do_not_join_on_row_numbers(table):
    _, joined = embedded(text_file("0 1\n1 2\n"), "--labels", text_file(table, "l.csv"))
    assert list(joined.group) == list("abc")


def test_facebook_page_types(data):
    labels = data / "graphs" / "facebook_target.csv.gz"
    _, table = embedded(data / "graphs" / "facebook_edges.csv.gz", "--dim", 2, "--labels", labels)
    given = pd.read_csv(labels, keep_default_na=False)
    assert list(table.page_type) == list(given.page_type)
    assert list(table.facebook_id) == list(given.facebook_id)
