"""The estimators against numpy, the paper's Table 1 and known eigenvalues."""

import os
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.sparse.linalg import eigsh

import harness
from checks import embedded, text_file, warned
from harness import embed, fit, generate, load_graph, relative_error, run


def test_predsub_is_algorithm_1(blocks):
    flags = ["--dim", 4, "--size", 1500, "--sampling", "uniform", "--refine", 0, "--tol", 1e-10]
    summary, table = embedded(blocks[0], *flags)
    adjacency, inside = load_graph(blocks[0]), np.flatnonzero(table.sampled)
    values, vectors = eigsh(adjacency[inside][:, inside], 4)
    order = np.lexsort((-abs(values), values < 0))
    known = (vectors * np.sqrt(abs(values)))[:, order]
    x = adjacency[:, inside] @ known @ np.linalg.inv(known.T @ known) * np.sign(values[order])
    x[inside] = known
    ours = harness.positions(table)
    assert_allclose(summary["eigenvalues"], values[order], rtol=1e-12)
    assert_allclose(ours, x * np.sign((x * ours).sum(0)), atol=1e-7)
    assert summary["unreached"] == (~ours.any(1)).sum() >= (adjacency[:, inside].sum(1) == 0).sum()


def test_refinement_approaches_the_ase(blocks):
    adjacency = load_graph(blocks[0])
    values = eigsh(adjacency, 3)[0]
    fits = [fit(adjacency, embed(blocks[0], "x.csv", "--dim", 3, "--refine", passes)[1], values)
            for passes in (0, 1, 2, 20)]
    assert fits == sorted(fits)
    assert fits[-1] == pytest.approx(1, abs=1e-9)


def test_estss_matches_a_plain_version():
    path, truth = generate(".", "g", "--vertices", 900, "--blocks", 2, "--within", 0.3)
    overlap = text_file("".join(f"{v}\n" for v in range(900) if v % 450 >= 2), "s.txt")
    flags = ["--method", "estss", "--dim", 2, "--tol", 1e-10]
    _, ours = embed(path, "x.csv", *flags, "--subsample", overlap, "--parts", 4)
    # Four parts of one vertex each: only which comes first is left to chance.
    adjacency, rest = load_graph(path), [0, 1, 450, 451]
    shared = np.setdiff1d(np.arange(900), rest)
    pieces = []
    for vertex in rest:
        members = np.r_[shared, vertex]
        values, vectors = eigsh(adjacency[members][:, members], 2, which="LA")
        pieces.append(vectors * np.sqrt(values))
    errors = []
    for first in pieces:
        x = np.zeros((900, 2))
        x[shared] = first[:-1]
        for vertex, piece in zip(rest, pieces):
            left, _, right = np.linalg.svd(piece[:-1].T @ first[:-1])
            x[vertex] = piece[-1] @ left @ right
        errors.append(abs(harness.dense(ours) - x @ x.T).max())
    assert min(errors) < 1e-8
    summary, ours = embed(path, "x.csv", *flags, "--size", 450, "--parts", 5)
    assert summary["size"] == 450
    assert relative_error(ours, truth) < 0.2


def test_output_depends_on_the_seed_and_not_on_threads(blocks):
    def output(*flags):
        run("embed", blocks[0], "--dim", 5, "--out", "x.csv", *flags)
        return Path("x.csv").read_bytes()

    assert output("--threads", 1) == output("--threads", 2) == output("--threads", 5)
    assert output("--seed", 2) != output()


@pytest.mark.parametrize("flags, slack", [([], 1e-4), (["--method", "ase"], 1e-8),
                                          (["--refine", 0], 1e-8)])
@pytest.mark.parametrize("kernels", ["portable", "avx2"])
def test_every_set_of_kernels_gives_the_same_embedding(blocks, kernels, flags, slack):
    _, best = embedded(blocks[0], *flags)
    run("embed", blocks[0], "--out", "y.csv", *flags,
        env={**os.environ, "PREDSUB_KERNELS": kernels})
    assert_allclose(harness.read_table("y.csv"), best, atol=slack)


def test_automatic_choices_are_reported(blocks):
    summary = run("embed", blocks[0])
    assert (summary["dim"], summary["size"]) == (3, np.ceil(np.log(9001) ** 3.75))
    clear = np.abs(summary["spectrum"]) > summary["noise_levels"]
    assert list(np.flatnonzero(clear)) == [0, 1, 2] and not summary["dim_capped"]
    capped = run("embed", blocks[0], "--max-dim", 2)
    assert capped["dim"] == 2 and capped["dim_capped"] and warned(capped, "--max-dim")


def test_the_subsample_grows_in_a_sparse_graph():
    flags = ["--vertices", 50000, "--blocks", 2, "--within", 0.0011, "--between", 0.0001]
    summary = run("embed", generate(".", "g", *flags)[0])
    assert summary["method"] == "predsub" and summary["dim"] == 2
    assert summary["size"] > 1.5 * np.log(50000) ** 3.75


@pytest.mark.heavy
def test_table_1():
    path, truth = generate(".", "paper", "--vertices", 60000, "--dim", 5, "--rho", 0.01)
    paper = ["--dim", 5, "--positive", int((truth[1] > 0).sum()), "--sampling", "uniform",
             "--refine", 0]
    for flags, error in [(["--size", 5962], 0.35), (["--size", 10858], 0.29),
                         (["--size", 19774], 0.25), (["--method", "ase"], 0.25)]:
        ours = relative_error(embed(path, "x.csv", *paper, *flags)[1], truth)
        assert ours == pytest.approx(error, abs=0.02)
    assert relative_error(embed(path, "x.csv")[1], truth) <= 0.12
    path.unlink()


@pytest.mark.heavy
def test_the_defaults_keep_a_dimension_that_only_the_whole_graph_shows():
    path, truth = generate(".", "g", "--vertices", 30000, "--blocks", 2, "--within", 0.0063,
                           "--between", 0.0043)
    assert run("embed", path, "--refine", 0)["dim"] == 1
    summary, ours = embed(path, "x.csv")
    exact = embed(path, "x.csv", "--method", "ase", "--dim", 2)[1]
    assert (summary["method"], summary["dim"]) == ("predsub", 2)
    assert relative_error(ours, truth) < 1.01 * relative_error(exact, truth)


def clear_block_model(rng):
    """Sizes and probabilities whose weakest eigenvalue is 1.5 times the noise edge or more."""
    while True:
        count, vertices = rng.integers(2, 9), np.exp(rng.uniform(np.log(300), np.log(20000)))
        sizes = (rng.dirichlet([8] * count) * vertices).astype(int) + 1
        strong = min(0.9, rng.uniform(30, 300) / vertices * rng.choice([1, count / 2]))
        weak, kinds = strong * rng.uniform(0, 0.3), np.eye(count) * rng.uniform(0.7, 1, count)
        matrix = weak + (strong - weak) * (kinds if rng.random() < 0.5 else kinds == 0)
        values = np.linalg.eigvalsh(matrix * np.sqrt(np.outer(sizes, sizes)))
        edge = 2 * np.sqrt((matrix * (1 - matrix) @ sizes).max())
        if abs(values).min() > 1.5 * edge and sizes @ matrix @ sizes < 3e6:
            return sizes, matrix, (values < 0).any()


@pytest.mark.heavy
def test_automatic_dimension_is_right_in_95_of_100_block_models():
    rng, right, disassortative = np.random.default_rng(0), 0, 0
    for seed in range(100):
        sizes, matrix, negative = clear_block_model(rng)
        run("generate", "--sizes", ",".join(map(str, sizes)), "--seed", seed, "--out", "g.txt",
            "--matrix", ",".join(map(str, matrix.ravel())))
        right += run("embed", "g.txt")["dim"] == len(sizes)
        disassortative += negative
    print(f"right in {right}; {disassortative} were disassortative")
    assert right >= 95 and disassortative >= 15


@pytest.mark.parametrize("name, vertices, edges, values", [
    ("facebook_edges.csv.gz", 22470, 170823, [105.0253, 68.5040, 65.8117, 60.9397, 60.5894]),
    ("blogcatalog.csv.gz", 10312, 333983, [324.0724, 126.2015, 79.0142, -148.5440, -76.2068]),
    ("email-Enron.txt.gz", 36692, 183831, [118.4177, 74.5387, 66.8779, 63.8882, 61.5709]),
    ("polblogs.gml.gz", 1490, 16715, [74.0820, 59.9409, 23.9958, -29.3661, -24.4662]),
])
def test_real_graphs_have_their_counts_and_eigenvalues(data, name, vertices, edges, values):
    summary = run("embed", data / "graphs" / name, "--method", "ase", "--dim", 5)
    assert (summary["vertices"], summary["edges"]) == (vertices, edges)
    assert_allclose(summary["eigenvalues"], values, atol=1e-4)


def test_refined_dimensions_that_are_noise_get_a_warning():
    run("generate", "--vertices", 8000, "--blocks", 2, "--within", 0.02, "--between", 0.004,
        "--out", "g.txt")
    clear, noisy = (run("embed", "g.txt", "--dim", dim, "--size", 3000) for dim in (2, 4))
    assert clear["refine"] > 0 and clear["warnings"] == []
    assert noisy["refine"] > 0 and "2 dimensions are among noise" in str(noisy["warnings"])
