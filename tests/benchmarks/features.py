"""embed --kind features beside ProNE, its first stage and the release. Arguments name the parts."""

import time
from functools import partial

import numpy as np
import scipy.sparse as sp
from scipy.special import iv
from sklearn.preprocessing import normalize
from sklearn.utils.extmath import randomized_svd

import harness
import labelled
from benchmarks.files import release_command
from benchmarks.graphs import heavy_tailed
from benchmarks.real import GRAPHS, name_of, prepare
from benchmarks.tools import (against, best_times, command_medians, megabytes, need_data, run_parts,
                              seconds, table, timed)

DIM = 128
# What the code of ProNE's authors scores. The bar is the higher of this and of `prone` below.
PUBLISHED = dict(zip(labelled.FOR_FEATURES, [63.3, 17.9, 46.7, 36.8, 84.3]))


def prone(adjacency, order=10, mu=0.2, theta=0.5):
    """Zhang, Dong, Wang, Tang and Ding 2019: the SVD of the steps of a random walk, in logarithms
    over their background, and then a band-pass filter as a Chebyshev series."""
    steps = normalize(adjacency, "l1")
    background = steps.sum(0).A1 ** 0.75
    steps.data = np.log(steps.data * background.sum() / background[steps.indices])
    u, values, _ = randomized_svd(steps, DIM, n_iter=5, random_state=1)
    start = normalize(u * np.sqrt(values))
    looped = adjacency + sp.identity(len(start))
    shifted = (1 - mu) * sp.identity(len(start)) - normalize(looped, "l1")

    def band(x):
        return shifted @ (shifted @ x) / 2 - x

    before, term = start, band(start)
    filtered = iv(0, theta) * start
    for k in range(1, order):
        filtered += 2 * (-1) ** k * iv(k, theta) * term
        before, term = term, 2 * band(term) - before
    u, values, _ = np.linalg.svd(looped @ (start - filtered), full_matrices=False)
    return u * np.sqrt(values)


def quality(folder):
    row = table(f"Micro-F1 at d = {DIM}, over 10 splits", "graph", "adjacency", "laplacian",
                "ProNE, here", "ProNE, its authors' code", "features", "lead")
    leads = []
    for name in labelled.FOR_FEATURES:
        adjacency, labels = labelled.load(name, folder)
        path = harness.write_graph(folder / f"{name}.txt", adjacency)
        plain, laplacian, ours = (
            labelled.micro_f1(harness.embed_binary(path, "--kind", kind, "--dim", DIM)[1][0],
                              labels, 10) for kind in ("adjacency", "laplacian", "features"))
        theirs = labelled.micro_f1(prone(adjacency), labels, 10)
        leads.append(ours - max(theirs, PUBLISHED[name]))
        row(name, *(f"{score:.1f}" for score in (plain, laplacian, theirs, PUBLISHED[name], ours)),
            f"{leads[-1]:+.1f}")
    print(f"\nMean lead: {np.mean(leads):+.1f} (target 2). Least: {min(leads):+.1f} (target -0.5).")


def peer_time(single):
    elapsed, _ = timed(lambda: randomized_svd(single, DIM, n_iter=5, random_state=1), 1)
    time.sleep(0.3)  # OpenBLAS's threads spin for a while, and would take a core from our run
    return elapsed


def speed(folder):
    row = table("Beside randomized_svd on float32 with 5 iterations", "graph", "randomized_svd",
                "features", "ratio", "peak memory")
    for file in ["graphs/facebook_edges.csv.gz", *GRAPHS[:3]]:
        adjacency, path = prepare(folder, file)
        ours = partial(command_medians, 3, "embed", path, "--kind", "features")
        theirs, own = best_times(partial(peer_time, adjacency.astype(np.float32)),
                                 lambda: ours()["compute"])
        row(name_of(file), seconds(theirs), seconds(own), against(theirs / own, 5),
            megabytes(ours()["peak"]))


def scores(folder):
    programs = [release_command(), harness.COMMAND]
    row = table("Micro-F1 beside the release, over 3 seeds of 5 splits", "graph", "the release",
                "ours")

    def score(program, path, labels, seed):
        harness.measure("embed", path, "--kind", "features", "--seed", seed, "--out",
                        folder / "x.npy", program=program)
        return labelled.micro_f1(np.load(folder / "x.npy"), labels)

    found = []
    for name in labelled.FOR_FEATURES:
        adjacency, labels = labelled.load(name, folder)
        path = harness.write_graph(folder / f"{name}.txt", adjacency)
        found.append([np.mean([score(program, path, labels, seed) for seed in (1, 2, 3)])
                      for program in programs])
        row(name, *(f"{each:.1f}" for each in found[-1]))
    row("mean", *(f"{each:.1f}" for each in np.mean(found, axis=0)))


def beside_release(path, release):
    """One run each, as a run is long enough to even out the machine's slow spells."""
    runs = {"the release": (release, []), "ours": (harness.COMMAND, []),
            "ours, with --save": (harness.COMMAND, ["--save", "/dev/null"])}
    row = table("A million vertices with heavy-tailed degrees", "program", "compute",
                "peak memory", "bytes for each number")
    times, sizes = [], []
    for name, (program, flags) in runs.items():
        run = harness.measure("embed", path, "--kind", "features", "--out",
                              path.with_suffix(".npy"), *flags, program=program)
        times.append(run["seconds"]["compute"])
        sizes.append(run["peak"] / run["vertices"] / run["dim"])
        row(name, seconds(times[-1]), megabytes(run["peak"]), f"{sizes[-1]:.1f}")
    print(f"\nAgainst the release: {against(times[0] / times[1], 2)}. Bytes for each number: "
          f"{sizes[1]:.1f} (target 13{'' if sizes[1] <= 13 else ', missed'}).")


def large(folder):
    beside_release(harness.write_graph(folder / "large.txt", heavy_tailed(10**6, 9 * 10**6, 1)),
                   release_command())


def main(folder, arguments):
    need_data("benchmark")
    run_parts((quality, speed, scores, large), folder, arguments)
