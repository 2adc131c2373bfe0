"""The default embedding of real graphs, beside the fastest peer. `real speed`, `real kernels` or
`real wide` runs one part."""

import statistics
import time
from functools import cache, partial

import numpy as np
from scipy.sparse.linalg import eigsh
from sklearn.utils.extmath import randomized_svd

import harness
from benchmarks.tools import against, best_times, command_medians, megabytes, seconds, table, timed

GRAPHS = [*(f"large/{name}.txt.gz" for name in ("gowalla", "biogrid-all", "cnr-2000")),
          *(f"graphs/{name}" for name in harness.LARGE_GRAPHS)]
CASES = [(file, dim) for file in GRAPHS for dim in (10, 32)]
KERNELS = ["avx512", "avx2", "portable"]
SEEDS = range(1, 6)


def name_of(file):
    return file.split("/")[1].split(".")[0]


@cache
def prepare(folder, file):
    adjacency = harness.load_graph(harness.DATA / file)
    return adjacency, harness.write_graph(folder / f"{name_of(file)}.txt", adjacency)


def peer_time(adjacency, dim):
    single = adjacency.astype(np.float32)
    elapsed, _ = timed(lambda: eigsh(single, dim, tol=0.01), 3)
    time.sleep(0.3)  # OpenBLAS's threads spin for a while, and would take a core from our run
    return elapsed


def our_time(path, dim, *flags, kernels=KERNELS[0]):
    return command_medians(5, "embed", path, "--dim", dim, *flags,
                           prefix=["env", f"PREDSUB_KERNELS={kernels}"])["compute"]


def speed(folder):
    row = table("The default beside eigsh on float32 at tolerance 0.01", "graph", "d", "eigsh",
                "ours", "ratio", "our ASE", "least fit of 5 seeds", "stray zero rows")
    ratios = []
    for file, dim in CASES:
        adjacency, path = prepare(folder, file)
        exact = eigsh(adjacency, dim, tol=1e-6, return_eigenvectors=False)
        estimates = [harness.embed_binary(path, "--dim", dim, "--seed", seed)[1] for seed in SEEDS]
        fit = min(harness.fit(adjacency, estimate, exact) for estimate in estimates)
        zeros = max(harness.stray_zero_rows(adjacency, x) for x, _ in estimates)
        theirs, ours, ase = best_times(partial(peer_time, adjacency, dim),
                                       partial(our_time, path, dim),
                                       partial(our_time, path, dim, "--method", "ase"))
        ratios.append(theirs / ours)
        row(name_of(file), dim, seconds(theirs), seconds(ours), f"{theirs / ours:.1f}×",
            seconds(ase) + (", missed" if ase < ours else ""),
            f"{fit:.4f}" + (", missed" if fit < 0.998 else ""), zeros)
    print(f"\nGeometric mean: {against(statistics.geometric_mean(ratios), 5)}.",
          f"Least: {against(min(ratios), 2.5)}.")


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
    exact = eigsh(adjacency, 128, tol=1e-4, return_eigenvectors=False)
    single = adjacency.astype(np.float32)
    theirs, ((u, values, v),) = timed(lambda: randomized_svd(single, 128, random_state=1), 1)
    u, values, v = (each.astype(float) for each in (u, values, v.T))
    # The fit of U S V' itself, which need not be symmetric.
    their_fit = (2 * (u * values * (adjacency @ v)).sum() - values @ values) / (exact @ exact)
    fit = harness.fit(adjacency, harness.embed_binary(path, "--dim", 128)[1], exact)
    ours, widest = (command_medians(3, "embed", path, "--dim", dim) for dim in (128, 512))
    row = table("Many dimensions of gowalla", "method", "d", "compute", "fit", "peak memory")
    row("randomized_svd on float32", 128, seconds(theirs), f"{their_fit:.4f}", "")
    row("ours", 128, seconds(ours["compute"]), f"{fit:.4f}", megabytes(ours["peak"]))
    row("ours", 512, seconds(widest["compute"]), "", megabytes(widest["peak"]))
    print(f"\nAt d = 128: {against(theirs / ours['compute'], 5)}.")


def main(folder, arguments):
    if not harness.DATA:
        raise SystemExit("PREDSUB_DATA must name the folder of real graphs")
    for name in arguments or ["speed", "kernels", "wide"]:
        {"speed": speed, "kernels": kernels, "wide": wide}[name](folder)
