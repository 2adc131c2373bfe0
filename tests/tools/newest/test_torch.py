"""PyTorch's tensors and PyTorch Geometric's graphs. Row k of a result is node k."""

import numpy as np
import pytest
import torch
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.metrics import adjusted_rand_score
from torch_geometric import EdgeIndex
from torch_geometric.data import Batch, Data, HeteroData
from torch_geometric.transforms import ToSparseTensor
from torch_geometric.utils import to_dense_adj

import blocks

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning", "ignore::DeprecationWarning")
NODES, ALONE = 124, [0, 50, 122, 123]


def draw(directed=False, seed=0):
    """A weighted graph of two blocks with some isolated nodes. Its edges are in random order."""
    rng = np.random.default_rng(seed)
    edges, truth = blocks.draw(rng, blocks.planted(2, 0.05), [60, 60], 20, 0.2, directed)
    others, matrix = np.delete(np.arange(NODES), ALONE), np.zeros((NODES, NODES), np.float32)
    weights = rng.integers(2, 5, edges.shape)
    matrix[np.ix_(others, others)] = edges.toarray() * (weights + weights.T)
    ends, y = rng.permutation(np.argwhere(matrix)).T, np.zeros(NODES, int)
    y[others] = truth
    return Data(x=torch.ones(NODES, 3), edge_index=torch.tensor(ends), y=torch.tensor(y),
                edge_weight=torch.tensor(matrix[tuple(ends)])), matrix


FORMS = {
    "Data": lambda data, a: (data, {"weighted": True}),
    "adj_t": lambda data, a: (ToSparseTensor(layout=torch.sparse_csr)(data), {"weighted": True}),
    "edge_attr": lambda data, a: (
        Data(edge_index=data.edge_index, edge_attr=data.edge_weight[:, None], num_nodes=NODES),
        {"weighted": True, "columns": "weight=edge_attr"}),
    "edge_index": lambda data, a: (data.edge_index,
                                   {"num_nodes": NODES, "edge_weight": data.edge_weight}),
    "int32, grad": lambda data, a: (data.edge_index.int(), {
        "num_nodes": torch.tensor(NODES), "edge_weight": data.edge_weight.requires_grad_() * 1}),
    "EdgeIndex": lambda data, a: (
        EdgeIndex(data.edge_index.contiguous(), sparse_size=(NODES, NODES)),
        {"edge_weight": data.edge_weight.bfloat16()}),
    "dense, grad": lambda data, a: (torch.tensor(a, requires_grad=True), {"weighted": True}),
    "uncoalesced": lambda data, a: (torch.sparse_coo_tensor(
        data.edge_index.repeat(1, 2), data.edge_weight.repeat(2) / 2, a.shape, requires_grad=True),
        {"weighted": True}),
    "csr": lambda data, a: (torch.tensor(a).to_sparse_csr(), {"weighted": True}),
    "csc": lambda data, a: (torch.tensor(a).to_sparse_csc(), {"weighted": True}),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("arcs, directed", [(False, False), (False, True), (True, True)])
def test_every_form_gives_the_numbers_of_the_matrix(predsub, form, arcs, directed):
    data, matrix = draw(arcs)
    source, options = FORMS[form](data, matrix)
    result = predsub.embed(source, 3, directed=directed, **options)
    expected = predsub.embed(matrix, 3, weighted=True, directed=directed)
    assert list(result.to_frame().index) == list(range(NODES)) and not result.x[ALONE].any()
    assert_allclose(result.x, expected.x, atol=1e-6)
    assert not any("ignored" in each for each in result.warnings)


def test_weights_and_directions_are_ignored_with_a_notice(predsub):
    data, matrix = draw(True)
    result = predsub.embed(data, 2)
    assert_allclose(result.x, predsub.embed(matrix, 2).x, atol=1e-6)
    assert sum("ignored" in each for each in result.warnings) == 2


@pytest.mark.parametrize("ends", [[[0], [3]], [[0, 4], [1, 2]], [[0, 1, 5], [1, 2, 3]],
                                  [[0, 1, 1, 2], [1, 0, 2, 1]], [[1, 1, 2, 2], [1, 3, 5, 5]]],
                         ids=str)
def test_each_column_of_a_small_edge_index_is_an_edge(predsub, ends):
    ends = torch.tensor(ends)
    weights = torch.arange(1.0, ends.shape[1] + 1)
    expected = to_dense_adj(ends, edge_attr=weights)[0].fill_diagonal_(0).numpy()
    result = predsub.convert(ends, edge_weight=weights, directed=True)
    assert len(result.names) == len(expected)
    read = result.to_igraph().get_adjacency_sparse("weight").toarray()
    assert_array_equal(read - np.diag(np.diag(read)), expected)
    assert set(map(tuple, np.sort(predsub.convert(ends).graph.edges))) == set(
        map(tuple, np.argwhere(np.triu(expected + expected.T))))


def test_attributes_and_labels(predsub):
    data, _ = draw()
    data.label, data.id, data.name = (torch.arange(NODES).flip(0) for _ in range(3))
    data.train_mask, data.note = data.y > 0, "about the whole graph"
    for found in (predsub.cluster(data, by="y"),
                  predsub.cluster(data.edge_index, num_nodes=NODES, labels=data.y)):
        assert list(found.to_frame().index) == list(range(NODES))
        assert list(np.flatnonzero(found.group == 0)) == ALONE
        assert adjusted_rand_score(np.delete(data.y, ALONE), np.delete(found.group, ALONE)) == 1
        assert "100% '1'" in str(found)


def test_pairs_lists_and_batches(predsub):
    graphs = [draw(seed=seed) for seed in range(6)]
    data, matrix = graphs[0]
    model = predsub.embed(data, 2).model
    for pairs in ([(1, 2), (3, 70)], [(1, 2), (3, 70), (5, 9)]):
        assert_array_equal(model.links(torch.tensor(pairs).T).score, model.links(pairs).score)
    groups = torch.tensor([0, 0, 0, 1, 1, 1])
    expected = predsub.compare([a for _, a in graphs], groups=groups.tolist()).score
    for sources, options in [([each for each, _ in graphs], {}),
                             ([each.edge_index for each, _ in graphs], {"num_nodes": NODES}),
                             (torch.tensor(np.array([a for _, a in graphs])), {})]:
        assert_allclose(predsub.compare(sources, groups=groups, **options).score, expected)
    batch = predsub.convert(Batch.from_data_list([data, data]), weighted=True).to_igraph()
    assert_array_equal(batch.get_adjacency_sparse("weight").toarray(), np.kron(np.eye(2), matrix))


def test_other_tensors_are_read_as_arrays_are(predsub):
    rows = torch.tensor([[10, 20], [20, 40], [40, 10], [40, 70]])
    assert list(predsub.convert(rows).names) == ["10", "20", "40", "70"]
    assert len(predsub.convert(rows.T, bipartite=True).names) == 7
    for ids in (rows * 10 ** 12, -rows):
        with pytest.warns(predsub.Notice, match="taken for names"):
            assert list(predsub.convert(ids.T).names) == list(predsub.convert(ids).names)


def test_mistakes_are_named(predsub):
    data, matrix = draw()
    ends, sparse = data.edge_index, torch.tensor(matrix).to_sparse()
    for source, options, error, says in [
            (ends, {"num_nodes": 100}, predsub.DataError, "node 121, and the nodes are 0 to 99"),
            (-ends, {"num_nodes": NODES}, predsub.DataError, "node -121"),
            (ends, {"num_nodes": 1.5}, predsub.UsageError, "whole number"),
            (ends.T, {"num_nodes": NODES}, predsub.DataError, "two rows of integers"),
            (ends.float(), {"num_nodes": NODES}, predsub.DataError, "two rows of integers"),
            (ends, {"edge_weight": torch.ones(3)}, predsub.DataError, "one number for each"),
            (ends, {"edge_weight": data.edge_weight / 0}, predsub.DataError, "finite"),
            (sparse, {"num_nodes": NODES}, predsub.UsageError, "its own size"),
            (torch.ones(3, 3, 3).to_sparse(), {}, predsub.DataError, "must be a matrix"),
            (Data(x=data.x), {}, predsub.DataError, "no edge_index"),
            (HeteroData(), {}, TypeError, "to_homogeneous")]:
        with pytest.raises(error, match=says):
            predsub.embed(source, 2, **options)
