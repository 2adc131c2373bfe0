"""The Python package."""

import multiprocessing
import os
import signal
import sys
import threading

import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from numpy.testing import assert_allclose

import harness
from checks import embedded, text_file

pytestmark = [pytest.mark.needs("python"), pytest.mark.filterwarnings("ignore::UserWarning")]


def ring(size=60000):
    return np.c_[np.arange(size), np.roll(np.arange(size), 1)]


def test_every_form_of_a_graph_gives_the_commands_numbers(predsub, blocks):
    import igraph
    import networkx as nx
    path = blocks[0]
    _, table = embedded(path, "--dim", 5, "--seed", 3)
    edges, matrix = np.loadtxt(path, int), harness.load_graph(path)
    forms = [path, str(path), edges, edges[::-1, ::-1].astype(np.uint16), edges.astype(float),
             edges.astype(str).tolist(), matrix, matrix.tocsc(), sp.triu(matrix).tocoo(),
             igraph.Graph(edges.tolist()), igraph.Graph.Read_Ncol(str(path), directed=False),
             nx.read_edgelist(path)]
    for form in forms:
        result = predsub.embed(form, 5, seed=3)
        assert np.array_equal(np.float32(result),
                              np.float32(harness.positions(table.loc[result.names])))
    assert result.shape == (9001, 5) and "9,001 vertices" in repr(result)
    assert list(result.signs) == list(np.sign(result.eigenvalues))


def test_igraph_edges_are_read_in_place_with_a_fallback(predsub, monkeypatch):
    import igraph
    graph = igraph.Graph.Erdos_Renyi(50, 0.2, directed=True)
    graph.es["weight"] = range(1, graph.ecount() + 1)
    right = np.array(graph.get_adjacency(attribute="weight").data)
    for method, stand_in in [("get_edgelist", None),
                             ("_raw_pointer", igraph.Graph(3)._raw_pointer)]:
        with monkeypatch.context() as patch:
            patch.setattr(graph, method, stand_in, raising=False)
            result = predsub.embed(graph, 50, weighted=True, directed=True)
        assert_allclose(result.x @ result.y.T, right, atol=1e-9)


def test_matrices_with_loops_zeros_and_weights(predsub):
    matrix = sp.csr_matrix(([5, 2, 0, 2, 3, 0, 3], [0, 1, 2, 0, 2, 0, 1], [0, 3, 5, 7]))
    for form in (matrix, matrix.toarray()):
        result = predsub.embed(form, 2, weighted=True)
        assert_allclose(harness.dense((result.x, result.signs)),
                        [[0, 2, 0], [2, 0, 3], [0, 3, 0]], atol=1e-12)
    assert matrix.nnz == 7
    with pytest.warns(predsub.Notice, match="weights"):
        assert predsub.embed(matrix).summary["edges"] == 2


def test_attributes_are_written_by_name(predsub):
    import igraph
    import networkx as nx
    a, b = igraph.Graph.TupleList(["zy", "yx", "xw"]), nx.path_graph("xyz")
    result = predsub.embed(a, 1, attributes=True)
    assert a.vs["x1"] == list(result.x[:, 0]) and a.vs["sampled"] == [True] * 4
    result = predsub.test(a, b, vertices="common", attributes=True)
    assert a.vs["p_adjusted"] == [1, 1, 1, None] and b.nodes["x"] == {"score": 0, "p_adjusted": 1}


def test_the_test_matches_the_command(predsub):
    path = text_file("".join(f"{1 + k % 2} {k % 13} {k * k % 17} 1\n" for k in range(150)))
    theirs = harness.run("test", path, "--layer", 1, "--layer", 2, "--min-degree", 2)
    ours = predsub.test(path, path, layer=(1, 2), min_degree=2)
    assert ours.p_value == theirs["p_value"] and list(ours.null_sample) == theirs["null_sample"]
    assert ours.names[ours.order[0]] == theirs["most_changed"][0]["name"]


def test_models(predsub):
    drawn = predsub.generate(sizes=[30, 40], matrix=[[0.5, 0.1], [0.1, 0.5]])
    result = predsub.embed(drawn.graph, 2)
    result.model.save("m")
    model = predsub.Model.load("m")
    copy = [("new", b) for a, b in drawn.graph.edges if a == 0]
    assert_allclose(model.predict(copy).x[0], result.x[0])
    assert_allclose(model.links([(0, 69)]).score, result.x[0] @ result.x[69])
    assert len(model.links(top=2, sources=[5]).target) == 2
    assert model.generate().vertices == 70 and list(drawn.block[[0, 69]]) == [1, 2]


def test_errors_are_exceptions(predsub):
    for kind, says, call in [
        (predsub.DataError, "lower `dim`", lambda: predsub.embed([(0, 1)], 5)),
        (ValueError, "`sampling` takes", lambda: predsub.embed([(0, 1)], sampling="best")),
        (TypeError, "no option 'dims'", lambda: predsub.embed([(0, 1)], dims=1)),
        (TypeError, "a graph is", lambda: predsub.embed(7)),
        (FileNotFoundError, "absent.csv", lambda: predsub.embed("absent.csv")),
        (ValueError, "square", lambda: predsub.embed(sp.eye(3, 4))),
        (ValueError, "whole numbers", lambda: predsub.embed(np.array([[0, 0.5]]))),
        (MemoryError, "memory", lambda: predsub.generate(vertices=10 ** 9, dim=500)),
    ]:
        with pytest.raises(kind, match=says):
            call()


def test_other_threads_run_and_ctrl_c_stops_it(predsub):
    solving = threading.Event()

    def interrupt():
        solving.wait()  # which ends only if the run lets go of the interpreter
        os.kill(os.getpid(), signal.SIGINT)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    threads = set(threading.enumerate())
    other = threading.Thread(target=interrupt)
    other.start()
    with pytest.raises(KeyboardInterrupt):
        predsub.embed(ring(), 5, tol=1e-12,
                      progress=lambda phase, *_: phase == "finding eigenvectors" and solving.set())
    other.join()
    signal.signal(signal.SIGINT, before)
    assert set(threading.enumerate()) <= threads


def embed_in_child(path):
    return sys.modules["predsub"].embed(np.loadtxt(path, int), threads=2).x


def test_a_forked_child_works_after_its_parent(predsub, blocks):
    parent = embed_in_child(blocks[0])
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert np.array_equal(pool.apply_async(embed_in_child, [blocks[0]]).get(120), parent)


@pytest.mark.parametrize("directed", [False, True])
def test_the_estimator_follows_graspologic_and_scikit_learn(predsub, directed):
    from sklearn.base import clone
    from sklearn.exceptions import NotFittedError
    matrix = np.random.default_rng(1).poisson(0.3, (80, 80)) * (1 - np.eye(80))
    matrix = matrix if directed else matrix + matrix.T
    estimator = clone(predsub.AdjacencySpectralEmbed(n_components=3, check_lcc=False))
    with pytest.raises(NotFittedError):
        estimator.transform(matrix)
    estimator.fit(matrix)
    left, values, _ = np.linalg.svd(matrix + np.diag(matrix.sum(0) + matrix.sum(1)) / 2 / 79)
    assert_allclose(estimator.singular_values_, values[:3])
    assert_allclose(abs(estimator.latent_left_), abs(left[:, :3]) * values[:3] ** 0.5, atol=1e-9)
    fitted = estimator.set_params(diag_aug=False).fit_transform(matrix)
    assert_allclose(estimator.transform((matrix, matrix.T) if directed else matrix), fitted,
                    atol=1e-9)


def test_convert_writes_a_store_and_may_replace_it_while_it_is_open(predsub):
    rows = pd.DataFrame({"from": list("abcd"), "to": list("bcda"), "weight": [1, 2, 3, 4.5],
                         "time": pd.date_range("2024-01-01", periods=4)})
    predsub.convert(rows, "g.psg", weighted=True)
    opened = predsub.convert("g.psg")
    expected = predsub.embed(rows, 2, weighted=True).x
    predsub.convert("g.psg", "g.psg", window="2024-01-03..")
    assert predsub.convert("g.psg").edges == 2
    assert np.array_equal(predsub.embed(opened.graph, 2).x, expected)
    with pytest.warns(predsub.Notice, match="not the rows' times"):
        opened.write("g.gml")

    fitted = predsub.embed("g.psg", 1)
    open("g.psg", "w").close()  # cut in place, under the mapping
    for use in (lambda: predsub.embed(fitted.graph, 1), fitted.model.links,
                lambda: fitted.graph.edges):
        with pytest.raises(predsub.DataError, match="changed while it was open"):
            use()
    assert list(fitted.names) == ["a", "c", "d"]
