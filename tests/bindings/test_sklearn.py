"""predsub.estimators against scikit-learn's checks, and predsub.compat against dense SVD."""

import importlib
import pickle
import tracemalloc

import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp
from numpy.testing import assert_allclose
from scipy.sparse.linalg import svds
from scipy.stats import norm
from sklearn.base import clone
from sklearn.exceptions import NotFittedError
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import adjusted_rand_score
from sklearn.model_selection import StratifiedKFold, cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.utils import estimator_checks

import blocks

pytestmark = [pytest.mark.needs("python"), pytest.mark.filterwarnings("ignore::UserWarning")]
# These give points as X, or expect a matrix's diagonal to count.
DO_NOT_APPLY = {"check_clustering", "check_transformer_general",
                "check_transformer_data_not_an_array"}


@pytest.fixture(scope="module")
def estimators(predsub):
    return importlib.import_module("predsub.estimators")


@pytest.fixture(scope="module")
def compat(predsub):
    return importlib.import_module("predsub.compat")


def matrix_of(seed=0, directed=False, loops=False, size=60):
    rng = np.random.default_rng(seed)
    matrix, truth = blocks.draw(rng, [[8, 1, 3], [1, 1, 9], [3, 9, 1]], [size // 3] * 3, 25, 0.3,
                                directed)
    weights = rng.uniform(0.5, 1, matrix.shape)
    return matrix.toarray() * (weights + weights.T) + loops * np.diag(rng.random(size) * 3), truth


@pytest.mark.parametrize("name", ["GraphEmbedding", "GraphClustering"])
def test_scikit_learns_checks(estimators, name):
    estimator = getattr(estimators, name)()
    listing = getattr(estimator_checks, "estimator_checks_generator", None) or (
        lambda each: estimator_checks.check_estimator(each, generate_only=True))
    passed, failed = 0, []
    for instance, check in listing(estimator):
        title = getattr(check, "func", check).__name__
        try:
            title in DO_NOT_APPLY or check(instance)
            passed += title not in DO_NOT_APPLY
        except estimator_checks.SkipTest:
            pass
        except Exception as error:
            failed.append(f"{title}: {error}"[:300])
    assert not failed and passed > 25, "\n".join(failed)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("kind", ["adjacency", "laplacian", "features"])
def test_transform_gives_the_fitted_rows_again(estimators, kind, directed):
    matrix, _ = matrix_of(directed=directed)
    estimator = estimators.GraphEmbedding(4, kind=kind)
    x = estimator.fit_transform(matrix)
    assert_allclose(pickle.loads(pickle.dumps(estimator)).transform(sp.csr_matrix(matrix)), x,
                    atol=1e-5)
    assert estimator.directed_ == directed


def test_in_a_pipeline_and_as_a_clusterer(predsub, estimators):
    adjacency, truth = blocks.draw(np.random.default_rng(0), blocks.planted(3), [150] * 3, 25, 0.4)
    folds = StratifiedKFold(3, shuffle=True, random_state=0)
    for embedding, least in [(estimators.GraphEmbedding(8), 0.95),
                             (predsub.AdjacencySpectralEmbed(3), 0.9)]:
        pipeline = make_pipeline(embedding, LogisticRegression())
        scores = cross_val_score(pipeline, adjacency, truth, cv=folds, error_score="raise")
        assert scores.min() > least
    graph = nx.from_scipy_sparse_array(adjacency)
    graph.add_node("alone")
    clusterer = estimators.GraphClustering()
    labels = clusterer.fit_predict(graph)
    assert adjusted_rand_score(truth, labels[:-1]) > 0.95 and set(labels) == {-1, 0, 1, 2}
    assert clusterer.block_matrix_.shape == (3, 3) and clusterer.probabilities_[-1] == 0


def augmented(matrix):
    rest = matrix - np.diag(np.diag(matrix))
    return rest + np.diag((rest.sum(0) + rest.sum(1)) / 2 / (len(rest) - 1))


def assert_is_svd_of(fitted, matrix):
    dim = fitted.n_components_
    u, values, v = np.linalg.svd(matrix)
    scales = np.sqrt(values[:dim]) * np.sign(u[abs(u).argmax(0), np.arange(len(u))])[:dim]
    assert_allclose(fitted.singular_values_, values[:dim], atol=1e-7)
    assert_allclose(fitted.latent_left_.reshape(-1, dim), u[:, :dim] * scales, atol=1e-6)
    if np.allclose(matrix, matrix.T):
        assert fitted.latent_right_ is None
    else:
        assert_allclose(fitted.latent_right_.reshape(-1, dim), v[:dim].T * scales, atol=1e-6)


@pytest.mark.parametrize("algorithm", ["randomized", "full"])
@pytest.mark.parametrize("directed, loops",
                         [(False, False), (False, True), (True, False), (True, True)])
def test_the_embeddings_are_those_of_dense_svd(compat, directed, loops, algorithm):
    a, _ = matrix_of(0, directed, loops)
    options = {"n_components": 4, "algorithm": algorithm}
    assert_is_svd_of(compat.AdjacencySpectralEmbed(**options).fit(a), augmented(a))
    assert_is_svd_of(compat.AdjacencySpectralEmbed(diag_aug=False, **options).fit(sp.csr_matrix(a)),
                     a)
    out, into = a.sum(1), a.sum(0)
    for form, tau, expected in [
            ("DAD", 5, a / np.sqrt(np.outer(out, into))),
            ("I-DAD", None, (np.diag(into) - a) / np.sqrt(np.outer(into, into))),
            ("R-DAD", None, a / np.sqrt(np.outer(out + out.mean(), into + out.mean()))),
            ("R-DAD", 2, a / np.sqrt(np.outer(out + 2, into + 2)))]:
        assert_is_svd_of(compat.LaplacianSpectralEmbed(form, regularizer=tau, **options).fit(a),
                         expected)

    graphs = [matrix_of(seed, directed, loops)[0] for seed in range(3)]
    for flags, prepare in [({}, augmented), ({"diag_aug": False}, np.array),
                           ({"diag_aug": False, "lse": True},
                            lambda a: a / np.sqrt(np.outer(a.sum(1), a.sum(0))))]:
        fitted = compat.OmnibusEmbed(**options, **flags).fit(graphs)
        parts = list(map(prepare, graphs))
        assert_is_svd_of(fitted,
                         np.block([[(one + other) / 2 for other in parts] for one in parts]))
        assert fitted.latent_left_.shape == (3, 60, 4)


def test_the_dimension_is_at_the_elbows_of_the_profile_likelihood(compat):
    def elbow(values):
        def likelihood(cut):
            parts = [part - part.mean() for part in np.split(values, [cut]) if len(part)]
            rest, freedom = np.concatenate(parts), len(values) - len(parts)
            return norm.logpdf(rest, 0, (rest @ rest / freedom) ** 0.5).sum() if freedom else -1e9
        return max(range(1, len(values) + 1), key=likelihood) if len(values) > 1 else 0

    dims = set()
    for seed in range(8):
        a, _ = matrix_of(seed, size=30 * (seed + 1))
        values, dim = np.linalg.svd(augmented(a))[1][:int(np.ceil(np.log2(len(a))))], 0
        for elbows in (1, 2, 3):
            dim += elbow(values[dim:])
            assert compat.AdjacencySpectralEmbed(n_elbows=elbows).fit(a).n_components_ == dim
            dims.add(dim)
    assert len(dims) > 3


def test_the_elbows_of_a_large_graph_are_those_of_its_exact_values(compat):
    last_elbow = importlib.import_module("predsub.compat._elbows").last_elbow
    for seed in range(3):
        a, _ = blocks.draw(np.random.default_rng(seed), blocks.planted(2), [3000] * 2, 30, 0)
        values = np.sort(svds(a, 13, return_singular_vectors=False))[::-1]
        fitted = compat.AdjacencySpectralEmbed(diag_aug=False).fit(a)
        assert_allclose(fitted.singular_values_, values[:last_elbow(values, 2)], rtol=1e-8)


@pytest.mark.parametrize("directed", [False, True])
def test_more_components_than_the_library_gives(compat, directed):
    a, _ = matrix_of(0, directed, size=540)
    assert_is_svd_of(compat.AdjacencySpectralEmbed(513).fit(a), augmented(a))


def test_the_omnibus_embedding_finds_each_copy_of_a_repeated_value(compat):
    """Each component gives the Laplacian the value 1, and so two graphs the value 2."""
    a = sp.block_diag([matrix_of(seed)[0] for seed in range(12)])
    assert_allclose(compat.OmnibusEmbed(12, lse=True).fit([a, a]).singular_values_, 2)


def test_graspologics_conventions(compat):
    a, arcs = matrix_of()[0], matrix_of(directed=True)[0]
    ase = compat.AdjacencySpectralEmbed(2, diag_aug=False)
    assert ase.is_fitted_ is False and clone(ase).get_params() == ase.get_params()
    with pytest.raises(NotFittedError):
        ase.transform(a)
    graph = nx.Graph()
    graph.add_nodes_from(range(59, -1, -1))
    graph.add_edges_from(nx.from_numpy_array(a).edges(data=True))
    x = ase.fit_transform(graph)
    assert ase.is_fitted_ is True and ase.n_features_in_ == 60
    assert_allclose(x, clone(ase).fit_transform(a), atol=1e-9)
    assert_allclose(ase.transform(X=a[3]), a[3] @ x / ase.singular_values_)
    assert ase.transform(a[3]).shape == (2,) and ase.transform(a[3:4]).shape == (1, 2)
    lse = compat.LaplacianSpectralEmbed(n_components=2).fit(a)
    assert_allclose(lse.transform(a[3]),
                    [a[3] @ lse.latent_left_ / lse.singular_values_ / a[3].sum()])

    directed = clone(ase)
    assert_allclose(directed.fit_transform(arcs), directed.transform((arcs.T, arcs)), atol=1e-7)
    assert clone(ase).set_params(concat=True).fit_transform(arcs).shape == (60, 4)
    omnibus = compat.OmnibusEmbed(2, concat=True)
    assert omnibus.fit_transform(np.array([a, arcs])).shape == (2, 60, 4)
    assert not ase.fit_transform(np.zeros((60, 60))).any()
    with pytest.warns(UserWarning, match="not fully connected"):
        compat.OmnibusEmbed().fit([sp.block_diag([a, a])] * 2)

    for error, calls in [
            (TypeError, [lambda: ase.fit(a.tolist()), lambda: ase.transform((a, a)),
                         lambda: directed.transform(arcs), lambda: compat.OmnibusEmbed().fit("ab"),
                         lambda: compat.AdjacencySpectralEmbed(diag_aug="yes"),
                         lambda: compat.OmnibusEmbed(concat=1),
                         lambda: compat.AdjacencySpectralEmbed(0.5).fit(a),
                         lambda: compat.LaplacianSpectralEmbed("DOG").fit(a),
                         lambda: compat.LaplacianSpectralEmbed("R-DAD", regularizer="1").fit(a)]),
            (ValueError, [lambda: ase.fit(a[:9]), lambda: ase.transform(a[:, :9]),
                          lambda: ase.transform(a[None]), lambda: compat.OmnibusEmbed().fit([a]),
                          lambda: compat.OmnibusEmbed().fit([a, a[:9, :9]]),
                          lambda: compat.AdjacencySpectralEmbed(60).fit(a),
                          lambda: compat.AdjacencySpectralEmbed(0.5).fit(a),
                          lambda: compat.AdjacencySpectralEmbed(algorithm="guess").fit(a)])]:
        for call in calls:
            with pytest.raises(error):
                call()


def test_the_omnibus_matrix_is_never_formed(compat):
    graphs = [blocks.draw(np.random.default_rng(k), blocks.planted(2), [500] * 2, 10)[0]
              for k in range(100)]
    tracemalloc.start()
    compat.OmnibusEmbed(2).fit(graphs)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    sparse_omnibus = 12 * 100 * sum(graph.nnz for graph in graphs)  # bytes, at the least
    assert peak < sparse_omnibus / 10
