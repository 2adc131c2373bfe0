"""classify, similar and refits from Python, with labels and attributes in Python's own forms."""

import pickle
import sys

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp

import harness

pytestmark = [pytest.mark.needs("python"), pytest.mark.filterwarnings("ignore")]
COUNT = 200
NAMES = [f"v{COUNT - k}" for k in range(COUNT)]


@pytest.fixture
def predsub():
    sys.path.insert(0, harness.BINDINGS["PYTHONPATH"])
    return __import__("predsub")


@pytest.fixture
def case():
    """A graph whose edges say nothing, its labels, and attributes that tell them."""
    rng = np.random.default_rng(0)
    truth = rng.choice(["a", "b"], COUNT)
    x = np.c_[truth == "a", truth == "b", rng.random(COUNT) < 0.3]
    return nx.gnp_random_graph(COUNT, 0.05, seed=1), truth, x


def test_rows_follow_the_graph_or_its_numbers(predsub, case):
    graph, truth, x = case
    known = [*truth[:60], *[None] * (COUNT - 60)]
    named = nx.relabel_nodes(graph, dict(enumerate(NAMES)))
    in_igraph = igraph.Graph(COUNT, list(graph.edges), vertex_attrs={"name": NAMES})
    for source in nx.to_scipy_sparse_array(graph), graph, named, in_igraph:
        for attributes in x, x.astype(np.float32), x.tolist(), sp.csc_matrix(x):
            found = predsub.classify(source, known, attributes=attributes)
            assert list(found.predicted) == list(truth)
    shuffled = nx.Graph(list(graph.edges)[::-1])
    with pytest.warns(predsub.Notice, match="not for the graph's kth"):
        found = predsub.classify(shuffled, known, attributes=x).to_frame()
    assert list(found.predicted.sort_index()) == list(truth)
    frame = pd.DataFrame({"a": x[:, 0], "name": range(COUNT)})[::-1].reset_index(drop=True)
    assert list(predsub.classify(graph, known, attributes=frame).predicted) == list(truth)
    with pytest.raises(predsub.DataError, match="199 rows"):
        predsub.classify(named, known, attributes=x[1:])


def test_frames_series_and_dictionaries(predsub, case):
    graph, truth, x = case
    graph = nx.relabel_nodes(graph, dict(enumerate(NAMES)))
    frame = pd.DataFrame({"town": pd.Categorical(np.where(x[:, 0], "Ely", "Rye")), "flag": x[:, 2]},
                         NAMES)[::-1]
    series = pd.Series(truth, NAMES, name="kind")[:60]
    for labels in series, series.to_frame(), series.to_dict():
        for attributes in frame, frame.rename_axis("name").reset_index():
            found = predsub.classify(graph, labels, attributes=attributes)
            assert list(found.predicted) == list(truth)
    several = {name: ["a", "c"] if label == "a" else ["b"] for name, label in series.items()}
    result = pickle.loads(pickle.dumps(predsub.classify(graph, several, attributes=frame,
                                                        out_probabilities=True)))
    assert list(result.tables["probabilities"].to_frame().c > 0.5) == list(truth == "a")
    bars = result.plot().patches
    assert sum(bar.get_width() for bar in bars) == COUNT - 60


def test_attributes_true_still_writes_to_the_graph(predsub, case):
    graph, _, x = case
    assert predsub.embed(graph, 2, attributes=x, kind="features").attribute_dim == 1
    assert "x1" not in graph.nodes[0]
    predsub.embed(graph, 2, attributes=True)
    assert "x1" in graph.nodes[0]


def test_a_model_is_refitted_and_extended(predsub, case):
    graph, _, x = case
    first = predsub.embed(graph, kind="features", attributes=x)
    model = pickle.loads(pickle.dumps(first.model))
    again = predsub.embed(graph, from_=model, attributes=x)
    np.testing.assert_allclose(again.x, first.x, atol=1e-5)
    assert again.moved.max() < 1e-4
    with pytest.raises(predsub.UsageError, match="cannot show"):
        again.explore("page.html")
    placed = again.model.predict([(COUNT, v) for v in graph[7]], attributes=np.r_[x, x[[7]]],
                                 extend=True)
    assert list(placed.model.similar(sources=[COUNT], top=1).target) == ["7"]
    assert len(placed.model.links(method="blend", sources=[COUNT], top=3).target) == 3


def test_a_graph_or_a_model(predsub, case):
    graph = case[0]
    model = predsub.embed(graph, kind="features").model
    model.save("saved")
    nx.write_edgelist(graph, "edges.txt", data=False)
    found = [predsub.similar(each).to_frame() for each in (graph, model, "saved", "edges.txt")]
    for frame in found[1:]:
        pd.testing.assert_frame_equal(frame, found[0], atol=1e-6)
    assert predsub.links(graph, top=1).method == "blend"
