"""cluster --from: earlier groups keep their numbers, and their fates are told."""

import networkx as nx
import pandas as pd
import pytest

from checks import graph_file, refused, text_file
from divisions import clustered
from harness import call


def cliques(*spans):
    graph = nx.compose_all([nx.complete_graph(range(*span)) for span in spans])
    nx.add_cycle(graph, [span[0] for span in spans])
    return text_file("".join(f"v{a} v{b}\n" for a, b in graph.edges), "g.txt")


def earlier(spans):
    return text_file("name,group\n" + "".join(f"v{v},{number}\n" for number, span in spans.items()
                                              for v in range(*span)), "earlier.csv")


@pytest.mark.parametrize("flags", [[], ["--resolution", 1], ["--groups", 5], ["--stream"]])
def test_groups_are_born_die_split_and_merge(flags):
    before = earlier({7: (0, 20), 3: (20, 56), 9: (60, 74), 4: (74, 82), 12: (90, 110)})
    path = cliques((0, 20), (20, 40), (40, 56), (60, 82), (120, 138))
    summary, table = clustered(path, "--from", before, "--table", "changes=changes.csv",
                               "--table", "communities=groups.csv", *flags)
    assert list(table.group[["v0", "v20", "v40", "v60", "v80", "v120"]]) == [7, 3, 14, 9, 9, 13]
    assert sorted(pd.read_csv("changes.csv").itertuples(index=False, name=None)) == [
        ("born", 0, 13, 18), ("died", 12, 0, 0), ("merged", 4, 9, 8), ("split", 3, 14, 16)]
    assert summary["changes"] == {"kept": 3, "born": 1, "died": 1, "split": 1, "merged": 1}
    groups = pd.read_csv("groups.csv")
    assert dict(groups.iloc[:, :2].to_numpy()) == dict(table.group.value_counts())
    text = call("cluster", path, "--from", before, *flags).stdout
    assert "Split off: 14 from 3." in text and "Merged: 4 into 9." in text


def test_a_division_without_a_scale_lasts_under_another_seed():
    path = graph_file(nx.random_geometric_graph(2000, 0.05, seed=0))
    first = clustered(path)[1]
    first.to_csv("earlier.csv")
    assert (clustered(path, "--seed", 9)[1].group == first.group).mean() < 0.6
    assert (clustered(path, "--seed", 9, "--from", "earlier.csv")[1].group
            == first.group).mean() > 0.9


@pytest.mark.parametrize("text, says", [
    ("name,x,y\nv0,1,2\n", "'name' and 'group'"), ("name,group\nv0,red\n", "whole numbers"),
    ("name,group\nv0,1\nv0,2\n", "more than one row"), ("name,group\nw0,1\n", "matched by name")])
def test_refusals(text, says):
    refused("cluster", cliques((0, 5), (5, 10)), "--from", text_file(text, "e.csv"), says=says)
