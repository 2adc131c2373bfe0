"""An AnnData goes in, and scanpy's own functions use what comes out."""

import os

import anndata
import numpy as np
import pandas as pd
import pytest
import scanpy as sc
import scipy.sparse as sp
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.metrics import adjusted_rand_score
from sklearn.neighbors import KNeighborsClassifier

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning", "ignore::FutureWarning")
SIZES, MARKERS = [240, 160, 100], 20


@pytest.fixture(scope="module")
def prepared():
    """Three types of cell in random order. Type k has more of the k-th run of marker genes."""
    rng = np.random.default_rng(0)
    types = rng.permutation(np.repeat(range(3), SIZES))
    rates = np.where(np.arange(100) // MARKERS == types[:, None], 3, 1)
    obs = pd.DataFrame({"type": pd.Categorical.from_codes(types, ["T", "B", "NK"])},
                       index=[f"cell-{k}" for k in rng.permutation(len(types))])
    cells = anndata.AnnData(rng.poisson(rates).astype(np.float32), obs)
    sc.pp.log1p(cells)
    sc.pp.pca(cells, 20)
    sc.pp.neighbors(cells)
    sc.pp.neighbors(cells, 6, key_added="few")
    return cells


@pytest.fixture
def cells(prepared):
    return prepared.copy()


def matrix_read(predsub, source, **options):
    return predsub.convert(source, **options).to_igraph().get_adjacency_sparse("weight").toarray()


def isolate(cells, rows):
    keep = sp.diags(1.0 * ~np.isin(np.arange(cells.n_obs), rows))
    cells.obsp["connectivities"] = keep @ cells.obsp["connectivities"] @ keep


def test_the_graph_is_read_with_its_weights_and_names(predsub, cells):
    graph = cells.obsp["connectivities"]
    assert_allclose(matrix_read(predsub, cells), graph.toarray())
    result = predsub.embed(cells, 3)
    assert list(result.to_frame().index) == list(cells.obs_names)
    assert not any("ignored" in each for each in result.warnings)
    assert_allclose(result.x, predsub.embed(graph, 3, weighted=True).x, atol=1e-6)
    assert_allclose(predsub.embed(cells, 3, weighted=False).x, predsub.embed(graph, 3).x, atol=1e-6)


@pytest.mark.parametrize("form", [sp.csr_array, sp.csc_matrix, lambda graph: graph.toarray()])
def test_another_graph_is_chosen_as_in_scanpy(predsub, cells, form):
    few = cells.obsp["few_connectivities"]
    cells.obsp["mine"] = form(few)
    assert_allclose(matrix_read(predsub, cells, neighbors_key="few"), few.toarray())
    assert_allclose(matrix_read(predsub, cells, obsp="mine"), few.toarray())
    cells.uns["neighbors"]["connectivities_key"] = "mine"
    assert_allclose(matrix_read(predsub, cells), few.toarray())


def test_distances_are_arcs_and_get_a_notice(predsub, cells):
    with pytest.warns(predsub.Notice, match="holds distances") as caught:
        read = matrix_read(predsub, cells, obsp="distances", directed=True)
    assert caught[0].filename == __file__
    assert_allclose(read, cells.obsp["distances"].toarray())


def test_scanpy_draws_the_results(predsub, cells):
    found = predsub.cluster(cells)
    predsub.layout(cells)
    predsub.embed(cells, 3, kind="laplacian")
    groups = cells.obs["predsub_cluster"]
    assert list(groups.cat.categories) == ["1", "2", "3"]
    assert adjusted_rand_score(cells.obs["type"], groups) > 0.95
    assert_array_equal(cells.obs["predsub_cluster_confidence"], found.confidence)
    for basis in ("predsub_layout", "predsub_embed"):
        x = cells.obsm[f"X_{basis}"]
        dots = sc.pl.embedding(cells, basis=basis, color="predsub_cluster", show=False).collections
        assert_allclose(dots[0].get_offsets(), x[:, :2])
        assert adjusted_rand_score(groups, list(map(str, dots[0].get_facecolors()))) == 1
        vote = KNeighborsClassifier().fit(x[::2], cells.obs["type"][::2])
        assert vote.score(x[1::2], cells.obs["type"][1::2]) > 0.95


@pytest.mark.parametrize("alone", [[], [3, 7]])
def test_scanpy_goes_on_from_the_groups(predsub, cells, alone):
    isolate(cells, alone)
    predsub.cluster(cells)
    predsub.layout(cells)
    assert list(np.flatnonzero(cells.obs["predsub_cluster"] == "unassigned")) == alone
    assert np.isfinite(cells.obsm["X_predsub_layout"]).all()
    sc.tl.rank_genes_groups(cells, "predsub_cluster", method="t-test")
    for k in range(3):
        best = cells.uns["rank_genes_groups"]["names"][str(k + 1)][:MARKERS]
        assert {int(gene) // MARKERS for gene in best} == {k}
    sc.tl.paga(cells, "predsub_cluster")
    sc.pl.paga(cells, threshold=0, show=False)
    assert cells.uns["paga"]["pos"].shape == (3 + bool(alone), 2)


def test_keys_and_saving(predsub, cells):
    before = cells.copy()
    predsub.cluster(cells, attributes=False)
    assert str(cells) == str(before)
    predsub.cluster(cells, 2, key_added="coarse", labels=cells.obs["type"], seed=3)
    sc.pl.pca(cells, color="coarse", show=False)
    predsub.cluster(cells, 4, key_added="coarse", labels=cells.obs["type"], neighbors_key="few")
    assert "coarse_colors" not in cells.uns
    drawn = predsub.layout(cells, key_added="X_map")
    arcs = predsub.embed(cells, 2, obsp="distances", directed=True, key_added="arcs")
    cells.write_h5ad("cells.h5ad")
    saved = anndata.read_h5ad("cells.h5ad")
    assert saved.obs["coarse"].nunique() == 4 and saved.uns["coarse"]["params"]["groups"] == "4"
    assert_array_equal(saved.obsm["X_map"], drawn.x)
    assert_array_equal(saved.obsm["arcs_y"], arcs.y)
    assert_array_equal(saved.uns["arcs"]["eigenvalues"], arcs.eigenvalues)


def test_any_column_of_obs_describes_the_groups(predsub, cells):
    codes = cells.obs["type"].cat.codes
    cells.obs = cells.obs.assign(
        name=cells.obs["type"], label=cells.obs["type"].astype(str), id=codes, flag=codes == 0,
        gaps=cells.obs["type"].where(codes > 0), count=codes.astype("Int64").where(codes > 0),
        day=pd.Timestamp("2024-01-15"), things=[{"a": k} for k in codes])
    for column, value in [("type", "T"), ("label", "T"), ("name_input", "T"), ("id", "0")]:
        found = predsub.cluster(cells, by=column)
        assert f"% '{value}'" in str(found).split("  1: ")[1].splitlines()[0]
        assert list(found.names) == list(cells.obs_names)
    assert predsub.layout(cells).plot(color="type").get_legend() is not None
    with pytest.raises(ValueError, match="tissue"):
        predsub.cluster(cells, by="tissue")


@pytest.mark.parametrize("names", [
    ["same"] * 500, [str(k % 250) for k in range(500)], [str(499 - k) for k in range(500)],
    ["", "a"] * 250], ids=["one", "twice", "numbers", "empty"])
def test_the_rows_stay_in_place_whatever_the_names(predsub, cells, names):
    cells.obs_names = names
    predsub.cluster(cells)
    assert adjusted_rand_score(cells.obs["type"], cells.obs["predsub_cluster"]) > 0.95


def test_a_view_gets_the_results_and_its_parent_does_not(predsub, cells):
    for run, place, key in [(predsub.cluster, "obs", "predsub_cluster"),
                            (predsub.layout, "obsm", "X_predsub_layout")]:
        view = cells[cells.obs["type"] != "T"]
        run(view)
        assert len(getattr(view, place)[key]) == 260 and key not in getattr(cells, place)
        assert f"predsub_{run.__name__}" in set(view.uns) - set(cells.uns)
    assert adjusted_rand_score(view.obs["type"], predsub.cluster(view).group) > 0.95


def test_a_backed_file_is_not_changed(predsub, cells):
    cells.write_h5ad("cells.h5ad")
    backed = anndata.read_h5ad("cells.h5ad", backed="r")
    assert_array_equal(predsub.cluster(backed).group, predsub.cluster(cells).group)
    assert "predsub_cluster" in backed.obs and backed.isbacked
    assert "predsub_cluster" not in anndata.read_h5ad("cells.h5ad").obs
    with pytest.raises(predsub.UsageError, match="to_memory"):
        predsub.cluster(backed[:300])
    assert len(predsub.cluster(backed[:300], attributes=False).group) == 300


def test_a_result_is_written_to_other_cells_by_name(predsub, cells):
    found, some = predsub.cluster(cells, attributes=False), cells[::-2].copy()
    found.write_attributes(some)
    assert_array_equal(some.obs["predsub_cluster"].astype(int), found.group[::-2])
    with pytest.raises(predsub.DataError, match="lacks 250 of the cells"):
        predsub.cluster(some).write_attributes(cells)


def test_other_operations_take_an_anndata(predsub, cells):
    assert predsub.test(cells, cells.copy(), replicates=19).p_value == 1
    outcome = predsub.test(cells, cells, neighbors_key=("neighbors", "few"), attributes=True,
                           replicates=99)
    assert outcome.p_value < 0.05
    assert_array_equal(cells.obs["predsub_test_score"],
                       outcome.to_frame().loc[cells.obs_names, "score"])


def test_mistakes_are_named(predsub, cells):
    cells.obsp["broken"] = cells.obsp["connectivities"] * np.nan
    for source, options, error, says in [
            (anndata.AnnData(cells.X), {}, predsub.DataError, r"run scanpy\.pp\.neighbors"),
            (cells, {"neighbors_key": "many"}, predsub.DataError, "key_added='many'"),
            (cells, {"obsp": "spatial"}, predsub.DataError, "'spatial'.*'few_connectivities'"),
            (cells, {"obsp": "broken"}, predsub.DataError, "not real and finite"),
            (cells, {"obsp": "distances", "neighbors_key": "few"}, predsub.UsageError, "not both"),
            (cells, {"key_added": "k", "attributes": False}, TypeError, "key_added"),
            (cells, {"num_nodes": 3}, TypeError, "is for an edge_index")]:
        with pytest.raises(error, match=says):
            predsub.cluster(source, **options)


@pytest.mark.parametrize("path", ["my cell's.h5ad", "cells.h5"])
def test_the_commands_advice_works_as_printed(predsub, cells, shell, path):
    isolate(cells, [0, 499])
    cells.write_h5ad("cells.h5ad")
    os.rename("cells.h5ad", path)
    error = shell(f'! predsub cluster "{path}" 2>&1')
    shell(error[error.index("python -c"):])
    assert_allclose(matrix_read(predsub, f"{path}.psg"), cells.obsp["connectivities"].toarray())
    assert "% 'NK'" in shell(f'predsub cluster "{path}.psg" --by type --out groups.csv')
    table = pd.read_csv("groups.csv", index_col="name")
    assert list(table.index) == list(cells.obs_names)
    assert_array_equal(table["group"], predsub.cluster(cells).group)
