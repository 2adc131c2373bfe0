"""Data frames, arrays and other packages' graphs in Python mean what the same file would."""


import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from numpy.testing import assert_allclose

from checks import pairs_of
from harness import INPUTS

pytestmark = [pytest.mark.needs("python"), pytest.mark.filterwarnings("ignore::UserWarning")]

EDGES = [("a", "b", 2.0), ("b", "c", 3.0), ("a", "c", 1.0), ("c", "d", 4.0), ("d", "e", 5.0)]
FRAME = pd.DataFrame(EDGES, columns=["source", "target", "weight"])
GRAPH = nx.from_pandas_edgelist(FRAME, edge_attr=True)
MATRIX = nx.to_pandas_adjacency(GRAPH)
BIG = [2 ** 62 + k for k in range(4)]


def edges_of(result):
    return pairs_of(result.names[result.graph.edges])


FORMS = {
    "weight first": lambda: FRAME[["weight", "source", "target"]],
    "an id first": lambda: FRAME.set_axis(["from", "to", "weight"], axis=1).reset_index(names="id"),
    "a fourth column": lambda: FRAME.assign(note='say "hi",\nplease'),
    "other titles": lambda: FRAME.set_axis(["lender", "borrower", "amount"], axis=1),
    "no titles": lambda: pd.DataFrame(EDGES),
    "filtered": lambda: pd.concat([FRAME, FRAME]).reset_index(drop=True)[5:],
    "categories": lambda: FRAME.astype("category"),
    "nullable types": lambda: FRAME.convert_dtypes(),
    "missing ends": lambda: pd.concat([FRAME, pd.DataFrame(
        {"source": ["f", None, "g"], "target": [np.nan, "a", pd.NA], "weight": 1})]),
    "grouped": lambda: FRAME.groupby(["source", "target"]).weight.sum(),
    "records": lambda: FRAME.to_dict("records"),
    "structured": lambda: FRAME.to_records(index=False),
    "tuples": lambda: EDGES,
    "generator": lambda: iter(EDGES),
    "edge data": lambda: GRAPH.edges(data=True),
    "multigraph": lambda: nx.MultiGraph([(u, v, {"weight": w / 2}) for u, v, w in EDGES * 2]),
    "multigraph's edges": lambda: nx.MultiGraph(GRAPH).edges(keys=True, data=True),
    "matrix": lambda: MATRIX,
    "columns reordered": lambda: MATRIX[list("edbca")],
    "names in a column": lambda: MATRIX.rename_axis("name").reset_index(),
    "names above only": lambda: MATRIX.reset_index(drop=True),
    "crosstab": lambda: pd.crosstab(FRAME.source, FRAME.target, FRAME.weight, aggfunc="sum"),
}


@pytest.mark.parametrize("form", FORMS)
def test_forms_of_one_weighted_graph(predsub, form):
    result = predsub.embed(FORMS[form](), 5, weighted=True)
    assert list(result.names) == list("abcde")
    assert_allclose(result.x * result.signs @ result.x.T, MATRIX, atol=1e-9)


@pytest.mark.parametrize("source, edges", [
    (MATRIX.to_numpy().tolist(), ["01", "12", "02", "23", "34"]),
    ([[0, 1, 0], [1, 0, 1], [0, 1, 0]], ["01", "12"]),
    ([(0, 1, 0.5), (1, 2, 1), (2, 3, 0.5)], ["01", "12", "23"]),
    (pd.DataFrame({"u": [1, 2, 3], "v": [2, 3, 4], "weight": [1, 1, 1]}), ["12", "23", "34"]),
    (np.array([[0, 1, 2, 3], [1, 2, 3, 5]]), ["01", "12", "23", "35"]),
    (([0, 1, 2, 3], [1, 2, 3, 5]), ["01", "12", "23", "35"]),
    (np.array([[1, 2], [2, 3], [3, np.nan]]), ["12", "23"]),
    ([(1e5, "a"), ("100000", "b"), (None, "c")], [("100000", "a"), ("100000", "b")]),
    (nx.MultiGraph([(1, 2), (1, 2), (2, 3)]).edges, ["12", "23"]),
    ([(u, v, 0.5) for u, v in zip(BIG, BIG[1:])], list(zip(BIG, BIG[1:]))),
    (pd.DataFrame({"u": BIG[:3], "v": BIG[1:], "weight": 0.5}), list(zip(BIG, BIG[1:]))),
    (pd.DataFrame({"u": [1, 2, 3], "v": [2, 3, None]}), ["12", "23"]),
], ids=lambda value: type(value).__name__)
def test_names_are_exact(predsub, source, edges):
    assert edges_of(predsub.embed(source, 1)) == pairs_of(edges)


def test_options_apply_to_frames(predsub):
    frame = FRAME.assign(sent=pd.date_range("2024-01-30", periods=5, tz="UTC"), kind=list("xxyxy"))
    assert edges_of(predsub.embed(frame, 1, window="..2024-02")) == pairs_of(["ab", "bc"])
    assert edges_of(predsub.embed(frame, 1, layer="y")) == pairs_of(["ac", "de"])
    with pytest.raises(predsub.DataError, match="row 3: the weight"):
        predsub.embed(FRAME.assign(weight=[1, 1, None, 1, 1]), weighted=True)
    with pytest.warns(predsub.Notice, match="load them as text"):
        predsub.embed(pd.DataFrame({"u": [1e18, 2e18], "v": [2e18, 3e18]}), 1)


def test_a_graph_in_another_order_does_not_differ(predsub):
    import igraph
    frames = [pd.read_csv(INPUTS / f"named-{each}.csv", index_col=0) for each in "ab"]
    graphs = [nx.from_pandas_adjacency(frame) for frame in frames]
    converted = [igraph.Graph.from_networkx(graph) for graph in graphs]
    numbered = [nx.convert_node_labels_to_integers(graph, label_attribute="label")
                for graph in graphs]
    read = [igraph.Graph.Read_GraphML(str(INPUTS / f"label-{each}.graphml")) for each in "ab"]
    for pair in (frames, graphs, converted, numbered, read, (frames[0], converted[1])):
        assert predsub.test(*pair).p_value == 1
    assert predsub.test(*numbered, names="id").p_value == 0.001
    converted[1].delete_edges(converted[1].incident(0))
    result = predsub.test(*converted, attributes=True)
    assert converted[1].vs["score"][0] == result.score[list(result.names).index("v10")] > 0


def test_complete_graphs_need_their_weights(predsub):
    matrices = [np.loadtxt(INPUTS / f"corr-{each}.txt") for each in "ab"]
    with pytest.raises(predsub.DataError, match="give `weighted`"):
        predsub.test(*matrices)
    assert predsub.test(*matrices, weighted=True).p_value == 0.001


def test_rectangular_input(predsub):
    import igraph
    frame = pd.read_csv(INPUTS / "incidence.csv", index_col=0)
    matrix = frame.to_numpy()
    for form in (frame, matrix, matrix.tolist(), sp.csr_matrix(matrix), np.argwhere(matrix),
                 igraph.Graph.Incidence(matrix.tolist()), frame.stack()[lambda cells: cells > 0],
                 nx.bipartite.from_biadjacency_matrix(sp.csr_matrix(matrix))):
        result = predsub.embed(form, 3, bipartite=True)
        left = result.side == "left"
        assert_allclose(result.x[left] @ result.x[~left].T, matrix, atol=1e-9)
    for form in (frame, matrix, sp.csr_matrix(matrix)):
        with pytest.raises(predsub.DataError, match="`bipartite`"):
            predsub.embed(form, 1)
    model = predsub.embed(frame, 3, bipartite=True).model
    assert_allclose(model.links([("p1", "e1"), ("p1", "e2")]).score, [1, 0], atol=1e-9)
    assert list(model.predict([("p9", "e1"), ("p1", "e9")]).side) == ["left", "right"]


def test_the_estimator_places_one_row(predsub):
    matrix = sp.csr_array(MATRIX.to_numpy())
    estimator = predsub.AdjacencySpectralEmbed(2, diag_aug=False).fit(matrix)
    for row in (matrix[[2]], MATRIX.to_numpy()[2]):
        assert_allclose(estimator.transform(row), estimator.latent_left_[[2]])
