"""The default embedding of real graphs, beside the fastest peer. `real speed`, `aside`,
`automatic`, `large`, `kernels` or `wide` runs one part."""

import statistics
from functools import cache, partial
from itertools import product

import numpy as np
import scipy.sparse as sp
from scipy.sparse.linalg import eigsh
from sklearn.utils.extmath import randomized_svd

import harness
from benchmarks.graphs import heavy_tailed
from benchmarks.tools import (TOY_GRAPH, against, best_times, command_medians, data_file,
                              let_threads_rest, megabytes, name_of, need_data, run_parts,
                              sanremo_file, seconds, sized, table, timed)

LARGEST = sized([f"large/{name}.txt.gz" for name in ("gowalla", "biogrid-all", "cnr-2000")],
                [TOY_GRAPH])
GRAPHS = LARGEST + sized([f"graphs/{name}" for name in harness.LARGE_GRAPHS], [])
ASIDE = sized(["labelled/pubmed.txt.gz", "attributed/photo.txt.gz", "attributed/actor.txt.gz"],
              ["attributed/citeseer.txt.gz"])
DIMS = sized((10, 32), (4,))
CASES = list(product(GRAPHS, DIMS))
KERNELS = ["avx512", "avx2", "portable"]
SEEDS = sized(range(1, 6), [1])


@cache
def prepare(folder, file):
    adjacency = harness.load_graph(harness.DATA / file)
    return adjacency, harness.write_graph(folder / f"{name_of(file)}.txt", adjacency)


def peer_time(adjacency, dim):
    single = adjacency.astype(np.float32)
    elapsed, _ = timed(lambda: eigsh(single, dim, tol=0.01), 3)
    let_threads_rest()
    return elapsed


def our_time(path, dim, *flags, kernels=KERNELS[0], repeats=5):
    return command_medians(repeats, "embed", path, "--dim", dim, *flags,
                           prefix=["env", f"PREDSUB_KERNELS={kernels}"])["compute"]


def subsample_of(summary):
    return f"{summary['size']:,} " + ("hubs" if summary.get("on_hubs") else "drawn")


def compare_with_peer(title, graphs):
    """Prints the table for some names, matrices and paths."""
    row = table(title, "graph", "d", "subsample", "eigsh", "ours", "ratio", "our ASE",
                f"least fit of {len(SEEDS)} seeds", "stray zero rows")
    ratios = []
    for (name, adjacency, path), dim in product(graphs, DIMS):
        exact = eigsh(adjacency, dim, tol=1e-6, return_eigenvectors=False)
        runs = [harness.embed_binary(path, "--dim", dim, "--seed", seed) for seed in SEEDS]
        fit = min(harness.fit(adjacency, estimate, exact) for _, estimate in runs)
        zeros = max(harness.stray_zero_rows(adjacency, x) for _, (x, _) in runs)
        theirs, ours = best_times(partial(peer_time, adjacency, dim), partial(our_time, path, dim))
        ratios.append(theirs / ours)
        row(name, dim, subsample_of(runs[0][0]), seconds(theirs), seconds(ours),
            f"{theirs / ours:.1f}×", seconds(our_time(path, dim, "--method", "ase", repeats=3)),
            f"{fit:.4f}" + (", missed" if fit < 0.998 else ""), zeros)
    print(f"\nGeometric mean: {against(statistics.geometric_mean(ratios), 8)}.",
          f"Least: {against(min(ratios), 4)}.")


def speed(folder):
    compare_with_peer("The default beside eigsh on float32 at tolerance 0.01",
                      [(name_of(file), *prepare(folder, file)) for file in GRAPHS])


def aside(folder):
    path = data_file("two-mode/gowalla-train.csv.gz", folder, "$1 < 500 && $2 < 1000")
    users, items = harness.load_numbers(path, (0, 1)).T
    visits = np.c_[users, users.max() + 1 + items]
    graphs = {
        "gowalla's visits": harness.adjacency_of(visits, visits.max() + 1),
        "sanremo2016": harness.load_graph(sanremo_file(folder), (1, 2)),
        **{name_of(file): harness.load_graph(harness.DATA / file) for file in ASIDE}}
    compare_with_peer("The same on graphs that had no part in choosing the defaults",
                      [(name, each, harness.write_graph(folder / f"aside-{k}.txt", each))
                       for k, (name, each) in enumerate(graphs.items())])


def large(folder):
    """The peer takes minutes, so it runs once, and its eigenvalues stand for the exact ones."""
    adjacency = heavy_tailed(*sized((3_000_000, 30_000_000), (5000, 50_000)), 1)
    path = folder / "large.psg"
    sp.save_npz(folder / "large.npz", adjacency, compressed=False)
    harness.run("convert", folder / "large.npz", "--out", path)
    single = adjacency.astype(np.float32)
    row = table(f"Heavy-tailed blocks with {adjacency.nnz // 2:,} edges",
                "d", "subsample", "eigsh", "ours", "ratio", "fit")
    for dim, target in zip(DIMS, (8, 30)):
        theirs, ((values, _),) = timed(partial(eigsh, single, dim, tol=0.01), 1)
        summary, estimate = harness.embed_binary(path, "--dim", dim)
        ours = our_time(path, dim, repeats=3)
        row(dim, subsample_of(summary), seconds(theirs), seconds(ours),
            against(theirs / ours, target),
            f"{harness.fit(adjacency, estimate, values.astype(float)):.4f}")
    compare_with_given([("heavy-tailed blocks", path)], 1)


def compare_with_given(graphs, repeats):
    row = table("An automatic d beside giving the same d; it should cost at most 1.5 times as much",
                "graph", "d", "given", "automatic", "ratio")
    for name, path in graphs:
        dim = harness.run("embed", path)["dim"]
        given, automatic = best_times(*(partial(our_time, path, each, repeats=repeats)
                                        for each in (dim, "auto")))
        row(name, dim, seconds(given), seconds(automatic),
            f"{automatic / given:.2f}" + (", missed" if automatic > 1.5 * given else ""))


def automatic(folder):
    compare_with_given([(name_of(file), prepare(folder, file)[1]) for file in GRAPHS], 3)


def kernels(folder):
    ratios = []
    for file, dim in CASES:
        adjacency, path = prepare(folder, file)
        theirs, *ours = best_times(partial(peer_time, adjacency, dim),
                                   *(partial(our_time, path, dim, kernels=k) for k in KERNELS))
        ratios.append(theirs / np.array(ours))
    row = table("The same ratios for each set of kernels (a set that the processor lacks gives way "
                "to the next)", "PREDSUB_KERNELS", "geometric mean", "least")
    for name, each in zip(KERNELS, np.transpose(ratios)):
        row(name, f"{statistics.geometric_mean(each):.1f}×", f"{each.min():.1f}×")


def wide(folder):
    adjacency, path = prepare(folder, GRAPHS[0])
    many, most = sized((128, 512), (16, 48))
    exact = eigsh(adjacency, many, tol=1e-4, return_eigenvectors=False)
    single = adjacency.astype(np.float32)
    theirs, ((u, values, v),) = timed(lambda: randomized_svd(single, many, random_state=1), 1)
    u, values, v = (each.astype(float) for each in (u, values, v.T))
    # The fit of U S V' itself, which need not be symmetric.
    their_fit = (2 * (u * values * (adjacency @ v)).sum() - values @ values) / (exact @ exact)
    fit = harness.fit(adjacency, harness.embed_binary(path, "--dim", many)[1], exact)
    ours, widest = (command_medians(3, "embed", path, "--dim", dim) for dim in (many, most))
    row = table("Many dimensions of gowalla", "method", "d", "compute", "fit", "peak memory")
    row("randomized_svd on float32", many, seconds(theirs), f"{their_fit:.4f}", "")
    row("ours", many, seconds(ours["compute"]), f"{fit:.4f}", megabytes(ours["peak"]))
    row("ours", most, seconds(widest["compute"]), "", megabytes(widest["peak"]))
    print(f"\nAt d = {many}: {against(theirs / ours['compute'], 5)}.")


def main(folder, arguments):
    need_data("benchmark")
    run_parts([speed, aside, automatic, large, kernels, wide], folder, arguments)
