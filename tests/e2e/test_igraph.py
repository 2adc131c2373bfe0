"""igraph as the other side: its readers as oracles for ours, and a C host that uses both."""

import subprocess

import igraph
import numpy as np
import pandas as pd
import pytest

from checks import refused, table_file
from harness import BUILD, read_table, run
from studies import messages, two_blocks


def rich_graph(directed):
    """With shuffled names, an isolated vertex, and attributes of every type."""
    rng = np.random.default_rng(1)
    edges = two_blocks(1)
    edges = np.where(rng.random((len(edges), 1)) < 0.5, edges, edges[:, ::-1])
    return igraph.Graph(61, edges.tolist(), directed, {"title": "two <blocks>"}, {
        "name": [f"v{k}" for k in rng.permutation(61)], "half": [*"a" * 30, *"b" * 31],
        "age": rng.integers(100, size=61).tolist(), "odd": [k % 2 == 1 for k in range(61)]}, {
        "weight": (rng.integers(1, 99, len(edges)) / 4).tolist(),
        "cost": rng.integers(1, 4, len(edges)).tolist(),
        "note": [f"é & {k}" for k in range(len(edges))]})


def weights_by_name(graph, names):
    pairs = [(names[a], names[b]) for a, b in graph.get_edgelist()]
    weights = graph.es["weight"] if graph.is_weighted() else [1] * len(pairs)
    return {pair if graph.is_directed() else tuple(sorted(pair)): weight
            for pair, weight in zip(pairs, weights)}


def as_we_read(path, oracle):
    flags = ["--weighted"] * oracle.is_weighted() + ["--directed"] * oracle.is_directed()
    summary = run("convert", path, *flags, "--out", "ours.csv")
    table = pd.read_csv("ours.csv", dtype={"source": str, "target": str}, comment="#")
    pairs = zip(table.source, table.target)
    return summary["vertices"], {
        pair if oracle.is_directed() else tuple(sorted(pair)): weight
        for pair, weight in zip(pairs, table.get("weight", [1] * len(table)))}


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("form, extension", [
    ("graphml", "graphml"), ("graphmlz", "graphmlz"), ("gml", "gml"), ("pajek", "net"),
    ("ncol", "ncol"), ("lgl", "lgl"), ("edgelist", "edges")])
def test_we_read_igraphs_files_as_igraph_does(form, extension, directed):
    graph, path = rich_graph(directed), f"graph.{extension}"
    graph.delete_vertices([60] * (form in ("ncol", "edgelist")))
    del graph.es["note"]  # igraph's own readers do not all take back its accents
    graph.vs["id"] = graph.vs["name"] if form == "pajek" else range(graph.vcount())
    graph.write(path, form)
    options = {"directed": directed} if form in ("ncol", "lgl", "edgelist") else {}
    oracle = igraph.Graph.Read(path, form, **options)
    title = next((each for each in ("name", "id") if each in oracle.vs.attributes()), None)
    names = oracle.vs[title] if title else list(map(str, range(oracle.vcount())))
    assert as_we_read(path, oracle) == (oracle.vcount(), weights_by_name(oracle, names))


@pytest.mark.parametrize("directed", [False, True])
def test_the_example_host_loses_nothing(directed):
    graph = rich_graph(directed)
    graph.add_edges([(0, 0), graph.es[0].tuple], {"weight": 1.0, "cost": 2, "note": "odd"})
    graph.write_graphml("in.graphml")
    with open("in.graphml") as source, open("out.graphml", "w") as out:
        done = subprocess.run([BUILD / "examples" / "attributes", "cost", "half"], stdin=source,
                              stdout=out, stderr=subprocess.PIPE, text=True, check=True)
    assert "100% 'a'" in done.stderr and "100% 'b'" in done.stderr
    before, after = map(igraph.Graph.Read_GraphML, ("in.graphml", "out.graphml"))
    assert after.get_edgelist() == before.get_edgelist() and after["title"] == "two <blocks>"
    assert all(after.vs[title] == before.vs[title] for title in before.vs.attributes())
    assert all(after.es[title] == before.es[title] for title in before.es.attributes())
    run("cluster", "in.graphml", "--weighted", "--columns", "weight=cost", "--out", "x.csv",
        *["--directed"] * directed)
    assert after.vs["group"] == list(read_table("x.csv").group)


def write_messages(name, rows, time="day"):
    """The same rows as GraphML, whose vertices are in another order, and as an edge list."""
    graph = igraph.Graph.TupleList(rows, directed=True, edge_attrs=["event", time])
    graph.write_graphml(f"{name}.graphml")
    table_file(rows, f"from,to,event,{time}", f"{name}.csv")


@pytest.mark.parametrize("arguments", [
    ["test", "a", "b"], ["test", "a", "b", "--directed", "--unit", "event"],
    ["track", "a", "--every", 1, "--columns", "time=day"],
    ["embed", "a", "--window", "2..9", "--weighted", "--columns", "time=day", "--dim", 2]])
def test_the_attributes_of_edges_mean_what_columns_do(arguments):
    write_messages("a", messages(1))
    write_messages("b", messages(2))
    tables = []
    for extension in ("csv", "graphml"):
        summary = run(*(f"{one}.{extension}" if one in ("a", "b") else one for one in arguments),
                      "--out", "x.csv")
        assert summary.get("unit", "event") == "event"
        tables.append(read_table("x.csv").sort_index())
    pd.testing.assert_frame_equal(*tables)


def test_times_of_attributes_go_into_a_store():
    write_messages("a", messages(1))
    run("convert", "a.graphml", "--columns", "time=day,event=event", "--out", "a.psg")
    for source, flags in [("a.csv", ["--columns", "time=day"]), ("a.psg", [])]:
        run("track", source, *flags, "--every", 2, "--out", f"{source}.out.csv")
    assert open("a.csv.out.csv").read() == open("a.psg.out.csv").read()


def test_a_missing_attribute_is_named_with_those_there_are():
    write_messages("a", messages(1), time="tide")
    refused("track", "a.graphml", "--every", 1, status=2, says=["'tide'", "time=ATTRIBUTE"])
    refused("embed", "a.graphml", "--columns", "time=hour", says=["'hour'", "'tide'"])
