"""Formats that carry attributes."""

import json

import networkx as nx
import pytest

from checks import edges_read, embedded, pairs_of, refused, text_file, warned
from harness import read_table, run


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml])
def test_graphml_output_keeps_the_inputs_attributes(write):
    graph = nx.DiGraph(title="clubs")
    graph.add_node("a&x", club="Mr. <Hi>", size=0.1 + 0.2, x1=5.0)
    graph.add_node("Zoë", club='the "other"', size=2.0, x1=6.0)
    graph.add_edge("Zoë", "a&x", weight=1.5, kind="friend")
    write(graph, "input")
    summary, table = embedded("input", "--dim", 1)
    assert list(table.index) == ["a&x", "Zoë"]
    assert warned(summary, "direction") and warned(summary, "weights")
    run("embed", "input", "--dim", 1, "--out", "out.graphml")
    again = nx.read_graphml("out.graphml")
    for name, given in graph.nodes.items():
        kept = again.nodes[name]
        assert (kept["club"], kept["size"], kept["x1_input"]) == tuple(given.values())
        assert kept["x1"] == table.x1[name] and kept["sampled"] is True
    assert list(again.edges(data=True)) == list(graph.edges(data=True))
    assert again.graph["title"] == "clubs"


def test_labels_that_repeat_give_way_to_ids():
    nodes = 'node [ id 5 label "a" ] node [ id 7 label "a" ]'
    summary, table = embedded(text_file(f"\ufeffgraph [ {nodes} edge [ source 5 target 7 ] ]"))
    assert list(table.index) == ["5", "7"] and warned(summary, "two are called 'a'")


@pytest.mark.parametrize("content, says", [
    ("graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", "node id"),
    ("graph [\n node [ id 1 \n", "line"),
    ("<graphml><graph><node id='a'></graph></graphml>", "mismatch"),
])
def test_malformed_files_are_errors_and_not_aborts(content, says):
    refused("embed", text_file(content), says=["graph.txt", says])


def write_json(graph, path):
    text_file(json.dumps(nx.node_link_data(graph)), path)


@pytest.mark.parametrize("write", [nx.write_gexf, nx.write_gml, write_json])
def test_ids_of_19_digits_are_not_rounded(write):
    graph = nx.Graph([("a", "b")])
    nx.set_node_attributes(graph, {"a": 9876543210987654321, "b": 5}, "big")
    write(graph, "input")
    if write is nx.write_gml:  # which puts such numbers in quotes
        text_file(open("input").read().replace('"9876543210987654321"', "9876543210987654321"),
                  "input")
    assert list(embedded("input", "--names", "big")[1].index) == ["9876543210987654321", "5"]


def test_hyperedges_and_the_direction_of_nested_graphs():
    text = """<graphml><graph edgedefault="undirected"><node id="g"><graph edgedefault="directed">
        <node id="a"/><node id="b"/><edge source="a" target="b"/></graph></node><node id="c"/>
        <hyperedge><endpoint node="b"/><endpoint node="c"/><endpoint node="g"/></hyperedge>
        </graph></graphml>"""
    read, summary = edges_read(text_file(text))
    assert read == pairs_of(["ab", "bc", "bg", "cg"]) and warned(summary, "1 hyperedge")
    assert run("embed", "graph.txt", "--directed")["edges"] == 7


@pytest.mark.parametrize("text, second", [
    ('<graphml><graph id="one"><edge source="1" target="2"/></graph>'
     '<graph id="two"><edge source="2" target="3"/></graph></graphml>', "two"),
    ("graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ] "
     "graph [ node [ id 2 ] node [ id 3 ] edge [ source 2 target 3 ] ]", "2"),
    ("*Network one\n*Vertices 2\n*Edges\n1 2\n*Network two\n*Vertices 3\n*Edges\n2 3\n", "two"),
    ("dl n=3 nm=2 format=edgelist1\nmatrix labels:\none,two\ndata:\n1 2\n!\n2 3\n", "two"),
])
def test_several_graphs_in_a_file_are_asked_about(text, second):
    refused("embed", text_file(text), says=["holds 2", "--layer"])
    assert edges_read("graph.txt", "--layer", 1)[0] == [("1", "2")]
    assert edges_read("graph.txt", "--layer", second)[0] == [("2", "3")]


def test_pajek_relations_are_merged_unless_one_is_chosen():
    path = text_file('*Vertices 3\n*Edges :1 "likes"\n1 2\n*Edges :2 "helps"\n2 3\n')
    read, summary = edges_read(path)
    assert read == pairs_of(["12", "23"]) and warned(summary, "merged 2 relations")
    assert edges_read(path, "--layer", "helps")[0] == [("2", "3")]


def test_a_pajek_relation_is_found_by_a_large_number_and_not_by_another_ones_name():
    path = text_file("*Vertices 3\n*Edges :1\n1 2\n*Edges :1000\n2 3\n")
    assert edges_read(path, "--layer", 1000)[0] == [("2", "3")]
    path = text_file('*Vertices 3\n*Edges :1 "2"\n1 2\n1 3\n*Edges :2 "3"\n2 3\n')
    run("track", path, "--out", "periods.csv")
    assert read_table("periods.csv").edges.tolist() == [2, 1]


def test_weights_under_another_name():
    nx.write_graphml(nx.Graph([(1, 2, {"strength": 3.0})]), "input")
    refused("embed", "input", "--weighted", says=["'strength'", "--columns weight="])
    summary = run("embed", "input", "--weighted", "--columns", "weight=strength", "--dim", 1)
    assert summary["eigenvalues"] == [pytest.approx(3)]
