"""convert: every format gives back the graph that was read, or says what it lacks."""

import json
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import stores
from harness import call, run

FORMATS = ["psg", "psg.gz", "csv", "tsv", "txt", "edges.gz", "gml", "graphml", "json", "xlsx"]
NAMES = ["7", "007", "12", "a b", 'say "hi"', "x,y", "NA", "#tag", "Zoë", "1e5", "<&>", "source"]
KINDS = [[], ["--weighted"], ["--directed", "--weighted"], ["--bipartite", "--weighted"]]


def graph_of(path, *flags):
    """The vertices, as a side and a name, and the weight of each arc, as they are read."""
    run("convert", path, *flags, "--out", "seen.psg")
    store = stores.load("seen.psg")
    parts = dict(store.sections)
    vertices = list(zip(parts.get("side", np.zeros(len(parts["name"]))).tolist(), parts["name"]))
    rows = [vertices[k] for k in parts.get("order", range(len(vertices)))]
    tails = np.repeat(np.arange(len(rows)), np.diff(parts["offsets"])[:len(rows)])
    weights = parts.get("weights", np.ones(len(tails)))
    return set(vertices), {(rows[tail], rows[head % len(rows)]): weight
                           for tail, head, weight in zip(tails, parts["targets"], weights)}


def write_awkward(flags, names=NAMES):
    """Writes in.csv, and returns its graph as graph_of should give it."""
    rng = np.random.default_rng(1)
    rows = [(names[a], names[b], float(rng.normal())) for a in range(len(names))
            for b in range(len(names)) if a != b and rng.random() < 0.3]
    frame = pd.DataFrame(rows, columns=["from", "to", "weight"])
    Path("in.csv").write_text(frame.to_csv(index=False, quoting=2) + '# vertex: "99"\n')
    arcs, side = {}, int("--bipartite" in flags)
    for a, b, weight in rows:
        ends = (0, a), (side, b)
        for arc in [ends] if "--directed" in flags else [ends, ends[::-1]]:
            arcs[arc] = arcs.get(arc, 0) + weight if "--weighted" in flags else 1
    return {(0, "99")} | {end for arc in arcs for end in arc}, arcs


@pytest.mark.parametrize("flags", KINDS, ids=" ".join)
def test_every_format_gives_the_graph_back(flags):
    vertices, arcs = write_awkward(flags)
    summary = run("convert", "in.csv", *flags, *(f"--out=g.{each}" for each in FORMATS))
    assert [note for note in summary["warnings"] if "lacks" in note] == [
        "a workbook lacks the 1 vertex without edges; .psg and .csv hold them"]
    for each in FORMATS:
        lost = {(0, "99")} if each == "xlsx" else set()
        assert graph_of(f"g.{each}", *flags) == (vertices - lost, arcs), each
    assert graph_of("g.psg") == (vertices, arcs), "a store needs no flags"


@pytest.mark.parametrize("flags", KINDS, ids=" ".join)
def test_a_stream_gives_the_same_store(flags):
    graph = write_awkward(flags)
    run("convert", "in.csv", *flags, "--out", "held.psg")
    run("convert", "in.csv", *flags, "--stream", "--out", "streamed.psg", "--out", "streamed.csv")
    assert Path("held.psg").read_bytes() == Path("streamed.psg").read_bytes()
    run("convert", "held.psg", "--stream", "--out", "again.psg", "--out", "again.csv")
    assert Path("held.psg").read_bytes() == Path("again.psg").read_bytes()
    assert graph_of("streamed.csv", *flags) == graph_of("again.csv", *flags) == graph
    done = call("convert", "in.csv", *flags, "--stream", "--out", "g.gml")
    assert done.returncode == 2 and "only as .psg" in done.stderr and not Path("g.gml").exists()


@pytest.mark.heavy
@pytest.mark.parametrize("order", ["sorted", "shuffled"])
def test_a_stream_of_several_buckets_gives_the_same_store(order):
    run("generate", "--vertices", 5000, "--blocks", 2, "--within", 0.2, "--out", "in.txt")
    flags = []
    if order == "shuffled":  # with weights, and with times beyond what the log holds in memory
        frame = pd.read_csv("in.txt", sep=" ", names=["from", "to"]).sample(frac=1, random_state=1)
        frame.assign(weight=1 + frame["to"] % 5, time=frame.index).to_csv("in.txt", index=False)
        flags = ["--weighted"]
    assert run("convert", "in.txt", *flags, "--out", "held.psg")["edges"] > 2**20 * 1.1
    run("convert", "in.txt", *flags, "--stream", "--out", "streamed.psg")
    assert Path("held.psg").read_bytes() == Path("streamed.psg").read_bytes()


@pytest.mark.parametrize("flags", KINDS, ids=" ".join)
def test_an_array_holds_numbered_edges(flags):
    vertices, arcs = write_awkward(flags, [str(3 * k) for k in range(12)])
    assert "lacks the 1 vertex" in run("convert", "in.csv", *flags, "-o", "g.npy")["warnings"][-1]
    assert graph_of("g.npy", *flags) == (vertices - {(0, "99")}, arcs)
    write_awkward(flags)
    done = call("convert", "in.csv", *flags, "--out", "names.npy")
    assert "whole numbers" in done.stderr and not Path("names.npy").exists()


def test_attributes_cross_between_formats_and_a_loss_is_told():
    graph = nx.karate_club_graph()
    nx.set_edge_attributes(graph, {edge: f"e{sum(edge)}" for edge in graph.edges}, "kind")
    nx.write_graphml(graph := nx.relabel_nodes(graph, str), "in.graphml")
    notes = run("convert", "in.graphml", "--weighted", "--out", "g.gml", "--out", "g.json",
                "--out", "g.csv", "--out", "g.psg", "--out-vertices", "v.csv")["warnings"]
    assert [note.split(";")[0] for note in notes] == [
        "an edge list holds no attributes of vertices, so it lacks 'club'",
        "an edge list holds no attributes of edges or of the graph, so it lacks 'kind' and 'name'",
        "a store holds no attributes of edges or of the graph, so it lacks 'kind' and 'name'"]
    for other in (nx.read_gml("g.gml"), nx.node_link_graph(json.loads(Path("g.json").read_text()))):
        assert dict(other.nodes(data="club")) == dict(graph.nodes(data="club"))
        assert len(other.edges) == 78
        assert all(other.edges[a, b] == own for a, b, own in graph.edges(data=True))
    run("convert", "g.psg", "--out", "back.graphml")
    assert dict(nx.read_graphml("back.graphml").nodes(data="club")) == dict(graph.nodes("club"))
    assert list(pd.read_csv("v.csv")["club"]) == [club for _, club in graph.nodes(data="club")]


def test_the_flags_shape_what_is_written():
    graph = nx.DiGraph([(0, 1, {"weight": 2.0, "kind": "x"}), (1, 0, {"weight": 3.0}), (1, 2)])
    nx.write_graphml(graph, "in.graphml")
    notes = run("convert", "in.graphml", "--out", "g.graphml")["warnings"]
    assert any("left out the edges' attributes 'kind'" in note for note in notes)
    plain = nx.read_graphml("g.graphml")
    assert type(plain) is nx.Graph and list(plain.edges(data=True)) == [("0", "1", {}),
                                                                        ("1", "2", {})]
    run("convert", "in.graphml", "--directed", "--weighted", "--out", "g.graphml")
    assert list(nx.read_graphml("g.graphml").edges(data="weight")) == [
        ("0", "1", 2), ("1", "0", 3), ("1", "2", 1)]


@pytest.mark.parametrize("text, flags", [
    ("source,target,weight,time\nb,a,2,2024-01-15\nb,a,0.5,2024-01-15T09:05:01.250000Z\nc,a,1,NA\n",
     ["--weighted"]),
    ("source,target,time,event\nb,a,1705309500,x\nb,c,1705309500,x\nc,a,1705309777,NA\n", []),
    ("event,vertex,time\nx,b,2024-01-15\nx,a,2024-01-15\ny,a,2024-02-01\ny,c,2024-02-01\n", []),
    ("source,target,layer\nb,a,one\nb,a,two\nc,a,one\n", ["--columns", "layer=layer"]),
], ids=["dates", "events", "members", "layers"])
def test_times_events_and_layers_come_back_row_by_row(text, flags):
    Path("in.csv").write_text(text)
    run("convert", "in.csv", *flags, "--out", "g.psg", "--out", "g.txt", "--out", "g.xlsx")
    for each in ("in.csv", "g.psg", "g.txt", "g.xlsx"):
        assert call("convert", each, *flags, "--out", "-").stdout == text, each
    assert "has each edge once" in run("convert", "g.psg", "--out", "g.gml")["warnings"][-1]


def test_dates_in_doubt_are_not_dropped():
    Path("in.csv").write_text("from,to,date\na,b,01/02/2024\nb,c,03/04/2024\n")
    assert "--times day-first" in call("convert", "in.csv", "--out", "g.psg").stderr
    assert "b,c,2024-04-03" in call("convert", "in.csv", "--times", "day-first", "-o", "-").stdout


@pytest.mark.parametrize("text", ["a a\n", "# vertex: a\n"])
def test_a_graph_without_edges_is_written(text):
    Path("in.txt").write_text(text)
    for stream in ([], ["--stream"]):
        run("convert", "in.txt", *stream, "--out", "g.psg")
        assert graph_of("g.psg") == ({(0, "a")}, {})


def test_an_empty_input_is_refused():
    Path("in.txt").write_text("")
    assert "no vertices" in call("convert", "in.txt", "--out", "g.psg").stderr
    assert not Path("g.psg").exists()
