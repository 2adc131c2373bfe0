"""predsub.compat against graspologic, number for number."""

import importlib
import warnings

import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp
from graspologic import embed as theirs
from numpy.testing import assert_allclose
from scipy.sparse.linalg import svds

import blocks

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
ASE, LSE, OMNIBUS = "AdjacencySpectralEmbed", "LaplacianSpectralEmbed", "OmnibusEmbed"
SETTINGS = [(ASE, {}), (ASE, {"diag_aug": False}), (LSE, {}), (LSE, {"form": "I-DAD"}),
            (LSE, {"form": "R-DAD"}), (LSE, {"form": "R-DAD", "regularizer": 2.5}),
            (OMNIBUS, {}), (OMNIBUS, {"diag_aug": False}), (OMNIBUS, {"lse": True})]
each_setting = pytest.mark.parametrize("name, options", SETTINGS, ids=str)
each_direction = pytest.mark.parametrize("directed", [False, True], ids=["edges", "arcs"])


@pytest.fixture(scope="module")
def ours(predsub):
    return importlib.import_module("predsub.compat")


def draw(seed, directed=False, entries="weights", size=90):
    rng = np.random.default_rng(seed)
    matrix = blocks.draw(rng, [[8, 1, 3], [1, 1, 9], [3, 9, 1]], [size // 3] * 3, 25, 0.3,
                         directed)[0].toarray()
    weights = rng.uniform(-0.2 if entries == "signed" else 0.5, 1, matrix.shape)
    if entries != "binary":
        matrix *= weights + weights.T
    return matrix + (entries == "loops") * np.diag(3 * rng.random(size))


def input_for(name, seed, *how, **more):
    graphs = [draw(3 * seed + k, *how, **more) for k in range(3)]
    return graphs if name == OMNIBUS else graphs[0]


def fit_both(ours, name, graph, **options):
    return [getattr(package, name)(**options).fit(graph) for package in (ours, theirs)]


def signs_between(a, b):
    """An SVD leaves the sign of each dimension open."""
    return np.sign((a.latent_left_ * b.latent_left_).reshape(-1, a.n_components_).sum(axis=0))


def assert_same_fit(a, b, signs=None, atol=1e-6):
    assert a.n_components_ == b.n_components_
    assert_allclose(a.singular_values_, b.singular_values_, atol=atol)
    signs = signs_between(a, b) if signs is None else signs
    assert a.latent_left_.shape == b.latent_left_.shape
    assert_allclose(a.latent_left_ * signs, b.latent_left_, atol=atol)
    assert (a.latent_right_ is None) == (b.latent_right_ is None)
    if b.latent_right_ is not None:
        assert_allclose(a.latent_right_ * signs, b.latent_right_, atol=atol)


@pytest.mark.parametrize("name", [ASE, LSE, OMNIBUS])
def test_the_parameters_and_attributes_are_the_same(ours, name):
    a, b = fit_both(ours, name, input_for(name, 0))
    assert a.get_params() == b.get_params()
    assert {each for each in vars(b) if not each.startswith("_")} <= set(vars(a))
    for each in {"n_features_in_", "n_graphs_", "n_vertices_", "is_fitted_"} & set(vars(b)):
        assert getattr(a, each) == getattr(b, each)


@each_setting
@each_direction
@pytest.mark.parametrize("entries", ["binary", "weights", "loops", "signed"])
def test_the_exact_algorithms_agree(ours, name, options, directed, entries):
    graph = input_for(name, 1, directed, entries)
    for algorithm in ["full", "truncated"] + ["eigsh"] * (not directed):
        assert_same_fit(*fit_both(ours, name, graph, n_components=4, algorithm=algorithm,
                                  **options))


@each_setting
@each_direction
def test_the_default_algorithm_agrees_in_its_signs_too(ours, name, options, directed):
    """graspologic's randomized SVD is given enough iterations to converge."""
    assert_same_fit(*fit_both(ours, name, input_for(name, 2, directed), n_components=3, n_iter=400,
                              **options), signs=1, atol=1e-5)


@each_direction
def test_on_a_large_graph_the_default_is_as_close_to_exact_as_theirs(ours, directed):
    graph = sp.csr_array(blocks.draw(np.random.default_rng(0), blocks.planted(3),
                                     [9000, 7000, 5000], 30, 0.5, directed)[0])
    exact = theirs.AdjacencySpectralEmbed(3, algorithm="truncated").fit(graph)
    our_error, their_error = (
        np.linalg.norm(each.latent_left_ * signs_between(each, exact) - exact.latent_left_)
        / np.linalg.norm(exact.latent_left_) for each in fit_both(ours, ASE, graph, n_components=3))
    assert our_error < max(their_error, 0.01)


@each_setting
@each_direction
def test_the_elbows_are_the_same(ours, name, options, directed):
    for seed, elbows in enumerate([1, 2, 2, 3, 9]):
        graph = input_for(name, seed, directed, size=30 * (seed + 1))
        a, b = fit_both(ours, name, graph, n_elbows=elbows, **options)
        assert a.n_components_ == b.n_components_


@pytest.mark.parametrize("name", [ASE, LSE])
@pytest.mark.parametrize("seed", range(8))
def test_the_default_dimension_is_the_same_at_6000_vertices(ours, name, seed):
    groups = 2 + seed % 3
    graph = sp.csr_array(blocks.draw(np.random.default_rng(seed), blocks.planted(groups),
                                     [6000 // groups] * groups, 30, seed % 2 / 2, seed >= 6)[0])
    a, b = fit_both(ours, name, graph)
    assert a.n_components_ == b.n_components_
    utils = importlib.import_module("graspologic.utils")
    matrix = utils.augment_diagonal(graph) if name == ASE else utils.to_laplacian(graph)
    exact = np.sort(svds(matrix, a.n_components_, return_singular_vectors=False))[::-1]
    assert_allclose(a.singular_values_, exact, rtol=1e-8)


@pytest.mark.parametrize("name", [ASE, LSE, OMNIBUS])
@each_direction
@pytest.mark.parametrize("concat", [False, True])
def test_fit_transform_returns_the_same(ours, name, directed, concat):
    graph = input_for(name, 3, directed)
    a, b = (getattr(package, name)(n_components=3, n_iter=400, concat=concat).fit_transform(graph)
            for package in (ours, theirs))
    if name == OMNIBUS and directed and concat:  # graspologic joins the vertices, not the columns
        b = np.concatenate(np.split(b, 2, axis=1), axis=2)
    assert type(a) is type(b) and np.shape(a) == np.shape(b)
    assert_allclose(a, b, atol=1e-5)


@pytest.mark.parametrize("name, options", SETTINGS[:6], ids=str)
@each_direction
@pytest.mark.parametrize("new", [80, slice(80, 81), slice(80, 90)], ids=str)
def test_new_vertices_get_the_same_positions(ours, name, options, directed, new):
    graph = draw(4, directed)
    a, b = fit_both(ours, name, graph[:80, :80], n_components=3, algorithm="full", **options)
    rows = (graph.T[new, :80], graph[new, :80]) if directed else graph[new, :80]
    placed, expected = a.transform(rows), b.transform(rows)
    assert type(placed) is type(expected) and np.shape(placed) == np.shape(expected)
    assert_allclose(placed * signs_between(a, b), expected, atol=1e-6)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph,
                                  sp.csr_array, np.int64, np.bool_])
def test_every_form_of_a_graph_is_read_alike(ours, kind):
    matrix = 3 * draw(5, True, "loops")
    if issubclass(kind, nx.Graph):
        edges = [(f"v{u}", f"v{v}", matrix[u, v]) for u, v in np.argwhere(matrix)[::-1]]
        graph = kind()
        graph.add_weighted_edges_from(edges + edges[:50])
    else:
        graph = kind(matrix)
    assert_same_fit(*fit_both(ours, ASE, graph, n_components=3, algorithm="truncated"))


@pytest.mark.parametrize("name", [ASE, LSE, OMNIBUS])
@each_direction
def test_over_512_components(ours, name, directed):
    graph = input_for(name, 6, directed, size=210 if name == OMNIBUS else 600)
    a = getattr(ours, name)(n_components=520).fit(graph)
    b = getattr(theirs, name)(n_components=520, algorithm="full").fit(graph)
    assert_allclose(a.singular_values_, b.singular_values_, atol=1e-8)
    assert_allclose(*((x := each.latent_left_.reshape(-1, 520)) @ x.T for each in (a, b)),
                    atol=1e-6)


@pytest.mark.parametrize("name, options", [(LSE, {}), (OMNIBUS, {"lse": True})], ids=str)
@each_direction
def test_a_value_that_each_component_repeats_is_found_each_time(ours, name, options, directed):
    graph = sp.block_diag([draw(seed, directed, size=30) for seed in range(24)]).toarray()
    graph = [graph, graph] if name == OMNIBUS else graph
    a = getattr(ours, name)(n_components=26, **options).fit(graph)
    b = getattr(theirs, name)(n_components=26, algorithm="full", **options).fit(graph)
    assert_allclose(a.singular_values_, b.singular_values_, atol=1e-6)


@each_setting
@pytest.mark.parametrize("graph", [nx.path_graph(3), nx.star_graph(6), nx.complete_graph(9),
                                   nx.cycle_graph(12), nx.grid_2d_graph(4, 4),
                                   nx.disjoint_union(nx.path_graph(5), nx.empty_graph(3))], ids=str)
def test_small_regular_graphs_have_the_same_values(ours, name, options, graph):
    for dim in (1, len(graph) - 1, len(graph)):
        a, b = fit_both(ours, name, [graph, graph] if name == OMNIBUS else graph, n_components=dim,
                        algorithm="full", **options)
        assert_allclose(a.singular_values_, b.singular_values_, atol=1e-7)


@pytest.mark.parametrize("name", [ASE, LSE, OMNIBUS])
@pytest.mark.parametrize("connected", [False, True])
@pytest.mark.parametrize("check", [False, True])
def test_both_warn_of_a_graph_in_pieces(ours, name, connected, check):
    graph = draw(7) if connected else sp.block_diag([draw(7), draw(8)]).toarray()
    for package in (ours, theirs):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            getattr(package, name)(n_components=2, check_lcc=check).fit(
                [graph, graph] if name == OMNIBUS else graph)
        warned = any("not fully connected" in str(each.message) for each in caught)
        assert warned == (check and not connected)


A, ARCS = draw(9), draw(9, True)
MISTAKES = [
    *((name, options, input_for(name, 9), None) for name in (ASE, LSE, OMNIBUS) for options in [
        {"n_components": 0.5}, {"n_components": 2.0}, {"n_components": "2"}, {"n_components": 0},
        {"n_components": -1}, {"n_components": 0.5, "algorithm": "full"}, {"n_components": 270},
        {"n_components": 271, "algorithm": "full"}, {"n_elbows": None}, {"n_elbows": 0},
        {"n_elbows": 1.5}, {"algorithm": "guess"}, {"concat": 1}]),
    (ASE, {"diag_aug": "yes"}, A, None), (OMNIBUS, {"diag_aug": 1}, [A, A], None),
    (LSE, {"form": "DOG"}, A, None), (LSE, {"form": "R-DAD", "regularizer": "1"}, A, None),
    (LSE, {"form": "R-DAD", "regularizer": -1}, A, None), (LSE, {"n_components": 2}, -A, None),
    *((name, {}, graph, None) for name in (ASE, LSE) for graph in [
        A.tolist(), "graph", None, A[:9], A[0], A[:1, :1], A * np.nan, A + np.inf, A * 1j]),
    *((OMNIBUS, {}, graphs, None) for graphs in [[A], [], A, A[None], [A, A[:9, :9]], "ab", None]),
    *((name, {"n_components": 2}, graph, rows) for name in (ASE, LSE) for graph, rows in [
        (A, A[:, :9]), (A, A[None]), (A, (A, A)), (A, A.tolist()), (ARCS, ARCS), (ARCS, ARCS[:2]),
        (ARCS, (ARCS[:, :9], ARCS[:, :9])), (None, A)]),
]


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("name, options, graph, rows", MISTAKES)
def test_a_mistake_raises_the_same_kind_of_error(ours, name, options, graph, rows):
    errors, kinds = (TypeError, ValueError, AttributeError), []
    for package in (ours, theirs):
        with pytest.raises(errors) as caught:
            estimator = getattr(package, name)(**options)
            if graph is not None or rows is None:
                estimator.fit(graph)
            if rows is not None:
                estimator.transform(rows)
        kinds.append({kind for kind in errors if caught.errisinstance(kind)})
    assert kinds[0] >= kinds[1]


def test_graspologics_own_functions_give_the_same_with_our_classes(ours, monkeypatch):
    models = importlib.import_module("graspologic.models.rdpg")
    pipeline = importlib.import_module("graspologic.pipeline.embed.laplacian_spectral_embedding")
    binary, graph = draw(10, entries="binary"), nx.from_numpy_array(draw(10))

    def answers():
        return (models.RDPGEstimator(n_components=3, ase_kws={"n_iter": 400}).fit(binary).p_mat_,
                pipeline.laplacian_spectral_embedding(graph, dimensions=3,
                                                      svd_solver_iterations=400).embeddings())

    expected = answers()
    monkeypatch.setattr(models, ASE, ours.AdjacencySpectralEmbed)
    monkeypatch.setattr(pipeline, LSE, ours.LaplacianSpectralEmbed)
    for a, b in zip(answers(), expected):
        assert_allclose(a, b, atol=1e-5)
