"""Tables beside a graph, and which of its vertices or graphs their rows describe."""

import networkx as nx
import numpy as np
import pytest

from checks import refused, table_file, text_file, warned
from harness import read_table, run
from tables import PEOPLE, edges_among

REGIONS = ["L_a", "L_b", "L_c", "R_a", "R_b", "R_c"]
PURCHASES = [(buyer, 1 + (buyer + step) % 4) for buyer in range(1, 5) for step in (0, 1)]


def labelled(graph, labels, *flags):
    summary = run("embed", graph, "--labels", labels, "--dim", 1, "--out", "x.csv", *flags)
    return summary, read_table("x.csv")


@pytest.mark.parametrize("text, column", [
    (",".join(REGIONS), "label"),
    ("\n".join(REGIONS), "label"),
    ("\n".join(["region", *REGIONS]), "region"),
    ("\n".join(["region,lobe", *(f"{name},{1 + k // 3}" for k, name in enumerate(REGIONS))]),
     "region"),
    ("\n".join(["index,region", *(f"{k},{name}" for k, name in enumerate(REGIONS))]), "region"),
], ids=["row", "column", "header", "classes", "from 0"])
def test_labels_of_an_unnamed_matrix_go_by_position(text, column):
    np.savetxt("m.csv", nx.to_numpy_array(nx.barbell_graph(3, 0)), "%d", ",")
    summary, table = labelled("m.csv", text_file(text + "\n", "labels.csv"))
    assert list(table[column]) == REGIONS and warned(summary, "in order")


@pytest.mark.parametrize("lines", [REGIONS[:5], ["name", *REGIONS[:5]]])
def test_too_few_labels_by_position_are_refused(lines):
    np.savetxt("m.csv", nx.to_numpy_array(nx.barbell_graph(3, 0)), "%d", ",")
    refused("embed", "m.csv", "--labels", text_file("\n".join(lines), "labels.csv"),
            says="a label for each of the 6")


@pytest.mark.parametrize("key, sides", [
    ("item_id", ["right"]), ("Buyer", ["left"]), ("name", ["left", "right"]),
])
def test_the_title_of_the_key_chooses_the_side(key, sides):
    labels = table_file([(k, f"t{k}") for k in range(1, 5)], f"{key},about", "labels.csv")
    summary, table = labelled(table_file(PURCHASES, "buyer,itemId"), labels, "--bipartite")
    assert [side for side, about in zip(table["side"], table["about"]) if about == "t1"] == sides
    assert warned(summary, "both sides" if len(sides) == 2 else f"the {sides[0]} side alone")


def test_numeric_names_apply_to_labels_and_attributes():
    graph = table_file(edges_among(range(1, 13), 30))
    rows = [(f"{k}.0", k % 3, k % 2) for k in range(1, 13)]
    side = table_file(rows, "id,p,q", "side.csv")
    refused("embed", graph, "--labels", table_file([(row[0], "x") for row in rows], name="s.csv"),
            says="with --numeric-names it has 12")
    assert list(map(int, labelled(graph, side, "--numeric-names")[1]["p"])) == [1, 2, 0] * 4
    assert run("embed", graph, "--attributes", side, "--numeric-names", "--kind", "features",
               "--dim", 2)["vertices"] == 12


def compared(rows, header):
    layers = [(f"s{k}", *edge) for k in range(8) for edge in edges_among(PEOPLE, 30, k)]
    return run("compare", table_file(layers, "layer,from,to"), "--replicates", 9, "--by", "state",
               "--groups", table_file(rows, header, "groups.csv"))


def test_groups_that_differ_only_in_case_are_noted():
    states = ["ILL", "ill", "ill", "ill", "well", "well", "well", "well"]
    summary = compared([(f"s{k}", state) for k, state in enumerate(states)], "subject,state")
    assert warned(summary, "'ILL' and 'ill'")


def test_the_key_of_groups_is_the_column_that_names_most_graphs():
    rows = [(f"s{k + 6}", f"s{k}", "ab"[k // 4]) for k in range(8)]
    graphs = compared(rows, "Report,,\n,,\nsibling,subject,state")["graphs"]
    assert [(each["name"], each["group"]) for each in graphs] == [row[1:] for row in rows]


def test_every_table_warns_of_a_formula():
    rows = [(day, "=1+1", other) for day in ("d1", "d2", "d3") for other in "bc"]
    summary = run("track", table_file(rows, "layer,from,to"), "--out-vertices", "v.csv")
    assert warned(summary, "'=1+1' for a formula")


def test_amounts_with_a_final_zero_are_numbers_and_versions_are_not():
    rows = [("a", "52340.50", "1.10"), ("b", "30000.5", "1.9"), ("c", "10", "2.1")]
    run("embed", table_file(["ab", "bc"]), "--dim", 1, "--out", "g.graphml",
        "--labels", table_file(rows, "name,salary,version", "labels.csv"))
    (_, first), *_ = nx.read_graphml("g.graphml").nodes(data=True)
    assert (first["salary"], first["version"]) == (52340.5, "1.10")


@pytest.mark.parametrize("header, first", [('"",who,group', 1), ("who,group", None)])
def test_a_table_of_nodes_whose_order_gives_their_numbers(header, first):
    rows = [[*([first + k] if first else []), name, 1 + k // 6] for k, name in enumerate(PEOPLE)]
    graph = table_file(edges_among(range(12), 30), "source,target")
    labels = table_file(rows, header, "nodes.csv")
    assert list(labelled(graph, labels)[1]["who"]) == PEOPLE


def test_groups_that_count_from_0_are_not_shifted():
    np.save("stack.npy", [nx.to_numpy_array(nx.gnm_random_graph(12, 30, k)) for k in range(8)])
    groups = table_file([(k, "ab"[k // 4]) for k in range(8)], "graph,group", "groups.csv")
    refused("compare", "stack.npy", "--groups", groups, says="from 0, and they are numbered from 1")
