"""Every format, told from its content, however it was saved."""

import gzip

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import samples
from checks import edges_read, embedded, matrix_of, refused, text_file, warned
from harness import read_table, run

PATH = np.diag([12, 1, 2.5], 1) + np.diag([12, 1, 2.5], -1)
SAVED = [
    str.encode,
    lambda text: ("\ufeff" + text.replace("\n", "\r\n").rstrip()).encode(),
    lambda text: gzip.compress(text.encode("utf-16")),
]


@pytest.mark.parametrize("kind, text", samples.SAMPLES, ids=lambda value: value[:12])
def test_samples(kind, text):
    for save in SAVED:
        assert_allclose(matrix_of("-", "--weighted", input=save(text)), PATH, atol=1e-12)
    assert_allclose(matrix_of(text_file(text), "--format", kind), PATH > 0, atol=1e-12)
    assert list(read_table("x.csv").index) in (list("abcd"), list("1234"))


@pytest.mark.parametrize("name, vertices, edges, flags", [
    ("pairs/sanremo2016_multiplex.edges.gz", 55897, 290600, ["--columns", "2,3"]),
    ("pairs/email-Eu-core-temporal.txt.gz", 986, 16064, []),
    ("pairs/sub-54790_ses-1_dti.edgelist.gz", 332, 38032, []),
    ("pairs/sub-54793_ses-1_dti.edgelist.gz", 332, 39280, []),
    ("pairs/sub-54811_ses-1_dti.edgelist.gz", 332, 33290, []),
    ("pairs/KAPFTS1.GraphML", 39, 158, []),
    ("pairs/KAPFTS2.GraphML", 39, 223, []),
    ("formats/CA-GrQc.txt.gz", 5242, 14484, []),
    ("formats/LesMiserables.gexf", 77, 254, []),
    ("formats/PRISON.DAT", 67, 142, []),
    ("formats/dolphins.net", 62, 159, []),
    ("formats/football.gml", 115, 613, []),
    ("formats/chesapeake.mtx", 39, 170, []),
    ("formats/cross.lgl", 13, 16, []),
    ("formats/edges.ncol", 81, 144, []),
    ("formats/out.arenas-jazz", 198, 2742, []),
    ("formats/quaker-edges.csv", 96, 162, []),
    ("formats/quakers-network.graphml", 96, 162, []),
    ("formats/ukf.graphml", 81, 577, []),
    ("formats/left_adjacency.csv", 209, 5559, []),
])
def test_real_files_have_their_counts(data, name, vertices, edges, flags):
    summary = run("embed", "-", "--dim", 1, *flags, input=(data / name).read_bytes())
    assert (summary["vertices"], summary["edges"]) == (vertices, edges)


@pytest.mark.parametrize("size", [3, 7, 500])
@pytest.mark.parametrize("index", [False, True])
@pytest.mark.parametrize("header", [False, True])
def test_matrices_as_pandas_writes_them(size, index, header):
    upper = np.triu(np.random.default_rng(1).random((size, size)) < 0.3, 1)
    upper |= np.eye(size, k=1, dtype=bool)
    pd.DataFrame(1 * (upper | upper.T)).to_csv("m.csv", index=index, header=header)
    summary = run("embed", "m.csv", "--dim", 1)
    assert (summary["vertices"], summary["edges"]) == (size, upper.sum())


def test_gexf_attributes_and_their_defaults():
    run("embed", text_file(samples.GEXF), "--out", "g.graphml")
    nodes = [data for _, data in nx.read_graphml("g.graphml").nodes.items()]
    assert [node["age"] for node in nodes] == [7, 30, 30, 30]
    assert [node.get("kind") for node in nodes] == [None, "x&y", None, None]


@pytest.mark.parametrize("text", [
    samples.PAJEK_HEAD + "*Edges\n1 2\n*Arcs\n2 3\n3 4\n",
    samples.PAJEK_HEAD + "*Arcslist\n2 3\n3 4\n*Edgeslist\n1 2\n",
    samples.GRAPHML.replace('source="b"', 'directed="true" source="b"').replace(
        'source="c"', 'directed="true" source="c"'),
    "dl n=4 format=nodelist1\ndata:\n1 2\n2 1 3\n3 4\n",
    samples.GEXF.replace('"undirected"', '"directed"').replace('weight="12"', 'type="undirected"'),
])
def test_edges_among_arcs_go_both_ways(text):
    arcs = np.eye(4, k=1)
    arcs[1, 0] = 1
    assert_allclose(matrix_of(text_file(text), "--directed"), arcs, atol=1e-12)


def test_the_sides_of_a_bipartite_konect_file_stay_apart():
    _, table = embedded(text_file("% bip unweighted\n1 1\n1 2\n2 1\n"))
    assert list(table.index) == ["1", "2", "right:1", "right:2"]


def test_lookalike_names_are_noted():
    for names in (("Ann Lee", "ann lee"), ("Zoë", "Zoe\u0308"), ("7", "7.0"), ("100000", "1e+05")):
        summary = run("embed", text_file("x,{}\nx,{}\n".format(*names)))
        assert summary["vertices"] == 3 and warned(summary, "only in case")


@pytest.mark.parametrize("text, flags, says", [
    ("0 1 5\n2 0 7\n1 3 0\n", [], ["line 1", "--format matrix"]),
    ("# 1\n2 3\n# 2\n3 4\n", [], ["line 1", "--format lgl"]),
    ("0 1 0 1 1 0 1\n" * 4, [], ["no square matrix", "--columns"]),
    (samples.ROWS.replace("0 1 0", "0 x 0"), ["--format", "matrix"], ["line 2", "'x'"]),
    ("a;b;1.200\nb;c;950\n", ["--weighted"], ["line 1", "--decimal"]),
    ("".join(f"{k},{k % 5},{k % 7}\n" for k in range(30)), [], "--columns 2,3"),
    (",p,q,r\n" + "a,0,1,0\nb,1,1,0\n" * 3, [], "matrix"),
    ("a b 1,234\n", ["--weighted"], ["line 1", "--decimal"]),
    ("a;b;1,5\nb;c;1.234\n", ["--weighted"], ["line 2", "--decimal"]),
    ("a b 1\nb c\nc d 2\n", ["--weighted"], ["line 2", "weight is missing"]),
    ("a b 1\nb c inf\n", ["--weighted", "--columns", "1,2,3"], ["line 2", "'inf'"]),
    ("a b\n", ["--weighted"], "no column of weights"),
    (samples.MARKET + "coordinate pattern general\n3 4 1\n1 2\n", [], "square"),
    (samples.MARKET + "coordinate pattern general\n3 3 2\n1 2\n", [], "ends after 1"),
    (samples.MARKET + "coordinate pattern general\n3 3 1\n0 2\n", [], ["line 3", "from 1 to 3"]),
    (samples.MARKET + "coordinate complex general\n", [], "complex"),
    (samples.GEXF.replace('target="4"', 'target="9"'), [], ["line 9", "'9'"]),
    (samples.GEXF[:-30], [], "line"),
    (samples.NODE_LINK[:-9], [], "truncated"),
    (samples.NODE_LINK.replace('"target": "d"', '"end": "d"'), [], "target"),
    (samples.NODE_LINK.replace('"a"', r'"\ud800"'), [], "malformed"),
    ('{"links": ' + "[" * 100000, [], "nesting"),
    ("p edge 3 2\ne 1 2\ne 2 4\n", [], ["line 3", "from 1"]),
    ("p edge 3 5\ne 1 2\n", [], "ends after 1"),
    ("3 2\n2\n1 3\n", ["--format", "metis"], "promises 2 edges"),
    ("3 2 1\n2 5\n1 5 3 7\n", ["--format", "metis"], ["promises 2 edges", "3 entries"]),
    ("*Vertices 2\n*Edges\n1 2\n1 x\n", [], ["line 4", "'x'"]),
    (b"PAR1\x15\x04", [], ["Parquet", "read_parquet"]),
    (b"\x89HDF\r\n\x1a\n" + bytes(2000), [], ["HDF5", "save_npz"]),
    (b"\x89HDF\r\n\x1a\n" + bytes(2000) + b"anndata", [], ["AnnData", "read_h5ad", "'.psg"]),
    ('// a tool\ndigraph "my graph"\n{\na -> b }', [], ["DOT", "gv2gml"]),
    (b"\x80\x04\x95", [], "pickle"),
    ("a b\n", ["--format", "npy"], "not a NumPy array"),
    ("DL n=4\ndata:\n0 1 0\n", [], "missing"),
    (samples.MARKET + "coordinate pattern general\n3 3 999999999999\n", [], "memory"),
    (samples.MARKET + "coordinate pattern general\n9999999999 9999999999 1\n", [], "limit"),
    ("*Vertices 99999999999\n*Edges\n1 2\n", [], "limit"),
    ("DL n=99999999999\nformat=edgelist1\ndata:\n1 2\n", [], "limit"),
    ("graph [ " + "a [ " * 100000, [], "nesting"),
    ("graph [ node [ " + "a 1 " * 100001 + "id 1 ] ]", [], ["keys", "limit"]),
    ("<graphml>" + "<graph><node id='a'>" * 100000, [], "nesting"),
    ('<!DOCTYPE g [<!ENTITY a "aa">]><gexf >&a;</gexf>', [], "entities"),
], ids=lambda value: str(value)[:20])
def test_doubts_faults_and_limits_are_named(text, flags, says):
    refused("embed", text_file(text), *flags, says=says)


def test_a_metis_edge_of_weight_zero_counts_as_listed():
    path = text_file("3 2 1\n2 5\n1 5 3 0\n2 0\n")
    assert edges_read(path, "--format", "metis")[0] == [("1", "2")]


def test_decimal_marks(german):
    for text, flags in [("a b 1.5\n", []), ("a b 1,500\n", ["--decimal", "comma"])]:
        summary = run("embed", text_file(text), "--weighted", "--dim", 1, *flags, "--out", "g.gml",
                      "--out", "x.csv", env=german)
        assert summary["eigenvalues"] == [pytest.approx(1.5, rel=1e-15)]
        assert "weight 1.5" in open("g.gml").read()
        assert_allclose(read_table("x.csv").x1, 0.75 ** 0.5)
    again = run("embed", "g.gml", "--weighted", "--dim", 1, env=german)
    assert again["eigenvalues"] == summary["eigenvalues"]


def test_one_stray_row_does_not_double_mirrored_weights():
    rows = "".join(f"{a} {b} 1\n{b} {a} 1\n" for a, b in nx.karate_club_graph().edges)
    paths = text_file(rows, "a.txt"), text_file(rows + "0 9 1\n", "b.txt")
    assert run("test", *paths, "--weighted")["p_value"] == 1


def test_long_attributes_and_labels_with_spaces_stay_whole():
    graph = nx.path_graph(2)
    nx.set_node_attributes(graph, {0: 1234567890123456789, 1: 5}, "big")
    nx.write_graphml(graph, "g.graphml")
    run("embed", "g.graphml", "--out", "out.graphml")
    assert nx.read_graphml("out.graphml").nodes["0"]["big"] == "1234567890123456789"
    _, table = embedded(text_file("dl n=2\nlabels:\nAnn Lee,Bo\ndata:\n0 1\n1 0\n"))
    assert list(table.index) == ["Ann Lee", "Bo"]


def test_a_table_of_numbers_is_no_edge_list():
    rows = "".join(f"{k},0.{k}1\n" for k in range(20))
    assert "share a vertex" in str(run("embed", text_file(rows), "--dim", 1)["warnings"])


def test_tgf_is_known_by_a_divider_with_blanks_after_it():
    edges, summary = edges_read(text_file("1 Ann\r\n2 Bo\r\n3 Cy\r\n# \t\r\n1 2\r\n2 3\r\n"))
    assert summary["read"][0]["format"] == "tgf" and len(edges) == 2
