"""The attributes of python-igraph and NetworkX, in both directions."""

import importlib.util
import pickle
from collections import namedtuple
from concurrent.futures import ThreadPoolExecutor

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from checks import pairs_of
from harness import ROOT
from studies import messages, shocked_series, two_blocks

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
CLUB = nx.karate_club_graph()


def edges_of(result):
    return pairs_of(result.names[result.graph.edges])


def test_the_package_needs_no_pygobject(predsub):
    if importlib.util.find_spec("gi"):
        pytest.skip("this environment has PyGObject")
    phases = []
    result = predsub.embed(CLUB, 2, progress=lambda phase, *_: phases.append(phase))
    assert phases and len(result) == 34
    with pytest.raises(ImportError, match="need PyGObject"):
        result.native
    stored = pickle.loads((ROOT / "tests/fixtures/version-1.pickle").read_bytes())
    assert len(stored.tables["vertices"]) == 34 and stored.model.links(top=1).pairs == 34


@pytest.mark.parametrize("graph", [CLUB, igraph.Graph.from_networkx(CLUB)], ids=type)
def test_an_attribute_describes_the_groups_as_it_does_in_a_file(predsub, graph):
    nx.write_graphml(CLUB, "club.graphml")
    own, filed = (predsub.cluster(each, by="club") for each in (graph, "club.graphml"))
    assert own.communities == filed.communities
    assert set(own.tables["composition"].label) == {"Mr. Hi", "Officer"}


@pytest.mark.parametrize("convert", [lambda graph: graph, igraph.Graph.from_networkx])
def test_any_attribute_may_be_the_weight(predsub, convert):
    graph = nx.Graph([(0, 1, {"cost": 2, "value": 0}), (1, 2, {"cost": 5, "value": 1})])
    result = predsub.embed(convert(graph), 3, weighted=True, columns="weight=cost")
    assert_allclose(result.x * result.signs @ result.x.T, nx.to_numpy_array(graph, weight="cost"),
                    atol=1e-9)
    assert len(predsub.embed(convert(graph), 1).graph.edges) == 2
    with pytest.raises(predsub.DataError, match="no attribute 'price'.*'cost'"):
        predsub.embed(convert(graph), weighted=True, columns="weight=price")


def as_networkx(rows):
    return nx.MultiGraph([(u, v, {"event": event, "time": day}) for u, v, event, day in rows])


@pytest.mark.parametrize("make", [
    as_networkx, lambda rows: igraph.Graph.TupleList(rows, edge_attrs=["event", "time"])])
def test_times_and_events_mean_what_a_frames_do(predsub, make):
    rows = [messages(1), messages(2)]
    frames = [pd.DataFrame(each, columns=["from", "to", "event", "time"]) for each in rows]
    own, framed = predsub.test(*map(make, rows)), predsub.test(*frames)
    assert (own.unit, own.events_a, own.p_value) == ("event", 300, framed.p_value)
    pd.testing.assert_frame_equal(*(predsub.track(each, every=2).to_frame()
                                    for each in (make(rows[0]), frames[0])))
    assert edges_of(predsub.embed(make(rows[0]), 1, window="3..4")) == pairs_of(
        row for row in rows[0] if row[3] == 3)


def test_two_modes_with_times_and_layers(predsub):
    graph = igraph.Graph.Bipartite([True, False, True, False], [(0, 1), (1, 2), (2, 3), (0, 3)])
    graph.es["time"], graph.es["layer"] = [1, 2, 3, 9], [*"xxyx"]
    result = predsub.embed(graph, 2, bipartite=True, window="..5", layer="x")
    assert list(result.side) == ["right", "left"] * 2
    assert edges_of(result) == pairs_of(["01", "12"])


def rich_graph():
    edges = [*two_blocks(1).tolist(), (3, 3), (1, 0), (1, 0)]
    return igraph.Graph(61, edges, True, {"title": "two blocks", "year": 2024}, {
        "name": [f"v{60 - k}" for k in range(61)], "group": [None, *"ab" * 30],
        "odd": [k % 2 == 1 for k in range(61)], "size": [k / 3 for k in range(61)],
        "place": [[k, -k] for k in range(61)]},
        {"cost": list(range(1, len(edges) + 1)), "note": [None, *["é"] * (len(edges) - 1)]})


@pytest.mark.parametrize("pickled", [False, True])
def test_a_graph_goes_back_whole_with_its_result(predsub, pickled):
    graph = rich_graph()
    result = predsub.cluster(graph)
    back = (pickle.loads(pickle.dumps(result)) if pickled else result).graph.to_igraph()
    assert back.is_directed() and back.get_edgelist() == graph.get_edgelist()
    assert (back["title"], back["year"]) == ("two blocks", 2024)
    assert all(back.es[title] == graph.es[title] for title in graph.es.attributes())
    assert all(back.vs[title + "_input" * (title == "group")] == graph.vs[title]
               for title in graph.vs.attributes())
    assert back.vs["group"] == result.group.tolist()


def test_any_graph_becomes_igraphs_or_networkxs(predsub):
    frame = pd.DataFrame({"user": [1, 1, 2], "item": [1, 7, 7], "weight": [1.5, 2, 3]})
    result = predsub.embed(frame, 2, bipartite=True, weighted=True)
    back = result.to_igraph()
    assert back.vs["type"] == [False, False, True, True] and back.es["weight"] == [1.5, 2, 3]
    assert back.vs["x2"] == result.x[:, 1].tolist()
    assert result.to_networkx().edges[("left", 1), ("right", 7)] == {"weight": 2}
    back = predsub.layout(CLUB).to_networkx()
    assert nx.utils.edges_equal(back.edges(data=True), CLUB.edges(data=True))
    assert back.graph == CLUB.graph and set(back.nodes[0]) == {"club", "x1", "x2"}


def test_no_attribute_stops_the_reading(predsub):
    graph = nx.grid_2d_graph(3, 3)
    odd = [{1: 2}, b"\xff", "a\0b", "\ud800", [1, "a"], 10 ** 30, None, 1j, np.eye(2)]
    for title in ("odd", 5, "label"):
        nx.set_node_attributes(graph, dict(zip(graph, odd)), title)
    graph.graph["function"] = print
    assert set(predsub.embed(graph, 1).to_networkx()) == set(graph)


def test_one_graph_may_be_several_periods(predsub):
    a, b = (predsub.convert(two_blocks(seed)).graph for seed in (1, 2))

    def periods(names):
        return list(predsub.track(dict(zip(names, [a, b, a, b])), replicates=19).period)

    weeks = [["mon", "tue", "wed", "thu"], ["w", "x", "y", "z"]] * 10
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(periods, weeks)) == weeks


def test_named_tuples(predsub):
    frame = pd.DataFrame({"from": [5, 6, 7], "to": [6, 7, 8], "weight": [2, 0, 1]}, [10, 20, 30])
    right = pairs_of(["56", "78"])
    for rows in (frame.itertuples(), frame.itertuples(index=False),
                 frame.set_axis(["source", "target", "weight"], axis=1).iloc[:, ::-1].itertuples()):
        assert edges_of(predsub.embed(rows, 1)) == right
    assert len(predsub.embed(frame[["from", "to"]].itertuples(), 1)) == 4
    loan = namedtuple("Loan", "lender borrower")
    assert edges_of(predsub.embed([loan(5, 6), loan(7, 8)], 1)) == right


def test_pickles_keep_every_table(predsub):
    result = predsub.track(shocked_series(), keep_edges=True, out_vertices=True)
    copy = pickle.loads(pickle.dumps(result))
    assert set(copy.tables) == {"periods", "changes", "scores", "ties", "communities", "vertices",
                                "kept_edges", "odd", "moves", "membership", "events", "turnover"}
    for name, table in result.tables.items():
        pd.testing.assert_frame_equal(copy.tables[name].to_frame(), table.to_frame())
    assert_array_equal(copy.second.x, result.tables["vertices"].x)


def test_a_model_does_not_override_the_caller(predsub):
    model = predsub.embed(CLUB, 2, weighted=True).model
    assert len(model.predict([(99, 0, 2.0)])) == 1
    with pytest.raises(predsub.UsageError, match="read in the same way"):
        model.predict([(99, 0, 2.0)], weighted=False)
