"""The newest scikit-learn and NetworkX, and the examples of docs/tools.md."""

import importlib

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GridSearchCV, StratifiedKFold
from sklearn.pipeline import make_pipeline
from sklearn.utils.estimator_checks import check_estimator

import blocks
import manual
from harness import ROOT

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning", "error::FutureWarning")


@pytest.fixture(scope="module")
def estimators(predsub):
    return importlib.import_module("predsub.estimators")


@pytest.mark.parametrize("name, inapplicable", [("GraphEmbedding", set()),
                                                ("GraphClustering", {"check_clustering"})])
def test_scikit_learns_checks(estimators, name, inapplicable):
    """check_clustering gives points as X, even to an estimator that wants a square matrix."""
    outcomes = check_estimator(getattr(estimators, name)(), on_fail=None)
    failed = {each["check_name"]: each["exception"] for each in outcomes
              if each["status"] == "failed"}
    assert set(failed) == inapplicable, failed
    assert sum(each["status"] == "passed" for each in outcomes) > 35


@pytest.mark.parametrize("module, name", [("estimators", "GraphEmbedding"),
                                          ("compat", "AdjacencySpectralEmbed"),
                                          ("estimator", "AdjacencySpectralEmbed")])
def test_a_search_cuts_the_matrix_on_both_axes(predsub, module, name):
    adjacency, truth = blocks.draw(np.random.default_rng(0), blocks.planted(3), [150] * 3, 40, 0.2)
    embedding = getattr(importlib.import_module(f"predsub.{module}"), name)()
    search = GridSearchCV(make_pipeline(embedding, LogisticRegression()),
                          {f"{name.lower()}__n_components": [1, 4]}, error_score="raise",
                          cv=StratifiedKFold(3, shuffle=True, random_state=0)).fit(adjacency, truth)
    assert search.best_score_ > 0.95 and list(search.best_params_.values()) == [4]


def test_data_frames_in_and_out_of_an_estimator(estimators):
    frame = nx.to_pandas_adjacency(nx.les_miserables_graph())
    embedding = estimators.GraphEmbedding(3).set_output(transform="pandas")
    x = embedding.fit_transform(frame)
    assert list(x.columns) == ["x1", "x2", "x3"] and x.index.equals(frame.index)
    pd.testing.assert_frame_equal(embedding.transform(frame[:5]), x[:5], atol=1e-5)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_networkx_in_each_of_its_forms(predsub, kind):
    graph = kind(nx.les_miserables_graph())
    options = {"weighted": True, "directed": graph.is_directed()}
    expected = predsub.embed(nx.to_scipy_sparse_array(graph), 3, **options).x
    for source in (nx.to_pandas_edgelist(graph), nx.to_pandas_adjacency(graph),
                   nx.subgraph_view(graph), graph):
        result = predsub.embed(source, 3, attributes=source is graph, **options)
        assert_allclose(result.to_frame().loc[list(graph), ["x1", "x2", "x3"]], expected, atol=1e-6)
    assert_allclose([graph.nodes[node]["x1"] for node in graph], expected[:, 0], atol=1e-6)
    assert_allclose(nx.to_numpy_array(result.to_networkx(), graph), nx.to_numpy_array(graph))


def test_the_examples_of_the_manual(shell):
    examples = [(language, code) for language, code in
                manual.BLOCK.findall((ROOT / "docs" / "tools.md").read_text())
                if language in ("py", "console")]
    assert len(examples) == 3
    for language, code in examples:
        if language == "py":
            exec(code, {})
        else:
            assert "Found" in shell(code)
