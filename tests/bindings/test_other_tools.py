"""An edge_index and an AnnData, without their packages. tests/tools has the real ones."""

import sys
import types

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.metrics import adjusted_rand_score

import blocks

pytestmark = [pytest.mark.needs("python"), pytest.mark.filterwarnings("ignore::UserWarning")]


def draw(directed=False):
    """Two blocks with weights. The first and the last vertex are isolated."""
    rng = np.random.default_rng(0)
    edges, truth = blocks.draw(rng, blocks.planted(2, 0.05), [70, 50], 20, 0.2, directed)
    weights = rng.uniform(1, 2, edges.shape)
    return np.pad(edges.toarray() * (weights + weights.T), 1), np.pad(truth, 1)


@pytest.fixture
def cells(monkeypatch):
    """Has the members of an AnnData that the package uses. Its names repeat."""
    class AnnData(types.SimpleNamespace):
        is_view = isbacked = False

    monkeypatch.setitem(sys.modules, "anndata", types.SimpleNamespace(AnnData=AnnData))
    matrix, truth = draw()
    obs = pd.DataFrame({"type": pd.Categorical.from_codes(truth, ["T", "B"])},
                       [f"cell-{k % 100}" for k in range(len(truth))])
    return AnnData(obs=obs, obs_names=obs.index, n_obs=len(obs), obsm={}, uns={},
                   obsp={"connectivities": matrix})


@pytest.mark.parametrize("arcs, directed", [(False, False), (False, True), (True, True)])
def test_row_k_of_an_edge_index_is_node_k(predsub, arcs, directed):
    matrix, _ = draw(arcs)
    ends = np.random.default_rng(0).permutation(np.argwhere(matrix)).T
    result = predsub.embed(ends, 2, num_nodes=122, edge_weight=matrix[tuple(ends)],
                           directed=directed)
    assert_allclose(result.x, predsub.embed(matrix, 2, weighted=True, directed=directed).x,
                    atol=1e-6)
    assert not any("ignored" in each for each in result.warnings)


def test_a_small_edge_index_has_its_edges_in_columns(predsub):
    graph = predsub.convert(np.array([[0, 1], [2, 3]]), num_nodes=5).graph
    assert len(graph.names) == 5 and np.sort(graph.edges).tolist() == [[0, 2], [1, 3]]
    with pytest.raises(predsub.DataError, match="node 3, and the nodes are 0 to 2"):
        predsub.convert(np.array([[0, 1], [2, 3]]), num_nodes=3)
    with pytest.raises(TypeError, match="num_nodes is for an edge_index"):
        predsub.convert([(0, 1)], num_nodes=3)


def test_an_anndata_gets_its_results(predsub, cells):
    with pytest.warns(predsub.Notice, match="in no community") as caught:
        assert "100% 'T'" in str(predsub.cluster(cells, by="type"))
    assert caught[0].filename == __file__
    groups = cells.obs["predsub_cluster"]
    assert list(groups.cat.categories) == ["1", "2", "unassigned"]
    assert list(np.flatnonzero(groups == "unassigned")) == [0, 121]
    assert adjusted_rand_score(groups[1:-1], cells.obs["type"][1:-1]) == 1
    assert_array_equal(predsub.layout(cells).x, cells.obsm["X_predsub_layout"])
    predsub.embed(cells, 2, key_added="mine")
    assert_allclose(cells.obsm["mine"],
                    predsub.embed(cells.obsp["connectivities"], 2, weighted=True).x, atol=1e-6)
    predsub.embed(cells, 2, attributes=False)
    assert set(cells.uns) == {"predsub_cluster", "predsub_layout", "mine"}
    cells.obsp.clear()
    with pytest.raises(predsub.DataError, match="run scanpy.pp.neighbors"):
        predsub.cluster(cells)
