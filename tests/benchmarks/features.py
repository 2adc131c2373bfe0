"""embed --kind features beside ProNE, its first stage and the release. Arguments name the parts."""

from functools import partial

import numpy as np
import scipy.sparse as sp
from scipy.special import iv
from sklearn.preprocessing import normalize
from sklearn.utils.extmath import randomized_svd

import harness
import labelled
from benchmarks.files import release_and_ours
from benchmarks.graphs import heavy_tailed
from benchmarks.real import LARGEST, prepare
from benchmarks.tools import (against, best_times, command_medians, let_threads_rest, megabytes,
                              name_of, need_data, run_parts, seconds, sized, table, timed)

DIM = sized(128, 16)
LABELLED = sized(labelled.FOR_FEATURES, ["cora"])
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
    splits = sized(10, 1)
    row = table(f"Micro-F1 at d = {DIM}, over {splits} splits", "graph", "adjacency", "laplacian",
                "ProNE, here", "ProNE, its authors' code", "features", "lead")
    leads = []
    for name in LABELLED:
        adjacency, labels = labelled.load(name, folder)
        path = harness.write_graph(folder / f"{name}.txt", adjacency)
        plain, laplacian, ours = (
            labelled.micro_f1(harness.embed_binary(path, "--kind", kind, "--dim", DIM)[1][0],
                              labels, splits) for kind in ("adjacency", "laplacian", "features"))
        theirs = labelled.micro_f1(prone(adjacency), labels, splits)
        leads.append(ours - max(theirs, PUBLISHED[name]))
        row(name, *(f"{score:.1f}" for score in (plain, laplacian, theirs, PUBLISHED[name], ours)),
            f"{leads[-1]:+.1f}")
    print(f"\nMean lead: {np.mean(leads):+.1f} (target 2). Least: {min(leads):+.1f} (target -0.5).")


def aside(folder):
    splits = sized(10, 1)
    row = table("Micro-F1 on graphs that no default was chosen on", "graph", "ProNE", "features",
                "lead")
    for name in sized(labelled.SET_ASIDE, ["cora"]):
        adjacency, labels = labelled.load(name, folder)
        path = harness.write_graph(folder / f"{name}.txt", adjacency)
        features = harness.embed_binary(path, "--kind", "features", "--dim", DIM)[1][0]
        theirs, ours = (labelled.micro_f1(x, labels, splits) for x in (prone(adjacency), features))
        row(name, f"{theirs:.1f}", f"{ours:.1f}", f"{ours - theirs:+.1f}")


def peer_time(single):
    elapsed, _ = timed(lambda: randomized_svd(single, DIM, n_iter=5, random_state=1), 1)
    let_threads_rest()
    return elapsed


def speed(folder):
    row = table("Beside randomized_svd on float32 with 5 iterations", "graph", "randomized_svd",
                "features", "ratio", "peak memory")
    for file in sized(["graphs/facebook_edges.csv.gz", *LARGEST], LARGEST):
        adjacency, path = prepare(folder, file)
        ours = partial(command_medians, 3, "embed", path, "--kind", "features")
        theirs, own = best_times(partial(peer_time, adjacency.astype(np.float32)),
                                 lambda: ours()["compute"])
        row(name_of(file), seconds(theirs), seconds(own), against(theirs / own, 5),
            megabytes(ours()["peak"]))


def scores(folder):
    programs = release_and_ours()
    seeds, splits = sized(((1, 2, 3), 5), ((1,), 1))
    row = table(f"Micro-F1 beside the release, over {len(seeds)} seeds of {splits} splits", "graph",
                *programs)

    def score(program, path, labels, seed):
        harness.measure("embed", path, "--kind", "features", "--seed", seed, "--out",
                        folder / "x.npy", program=program)
        return labelled.micro_f1(np.load(folder / "x.npy"), labels, splits)

    found = []
    for name in LABELLED:
        adjacency, labels = labelled.load(name, folder)
        path = harness.write_graph(folder / f"{name}.txt", adjacency)
        found.append([np.mean([score(program, path, labels, seed) for seed in seeds])
                      for program in programs.values()])
        row(name, *(f"{each:.1f}" for each in found[-1]))
    row("mean", *(f"{each:.1f}" for each in np.mean(found, axis=0)))


def beside_release(path, programs):
    """One run each, as a run is long enough to even out the machine's slow spells."""
    runs = {**{name: (program, []) for name, program in programs.items()},
            "ours, with --save": (harness.COMMAND, ["--save", "/dev/null"])}
    row = table("A million vertices with heavy-tailed degrees", "program", "compute",
                "peak memory", "bytes for each number")
    times, sizes = {}, {}
    for name, (program, flags) in runs.items():
        run = harness.measure("embed", path, "--kind", "features", "--out",
                              path.with_suffix(".npy"), *flags, program=program)
        times[name] = run["seconds"]["compute"]
        sizes[name] = run["peak"] / run["vertices"] / run["dim"]
        row(name, seconds(times[name]), megabytes(run["peak"]), f"{sizes[name]:.1f}")
    print()
    if "the release" in times:
        print(f"Against the release: {against(times['the release'] / times['ours'], 2)}.", end=" ")
    print(f"Bytes for each number: {sizes['ours']:.1f}",
          f"(target 13{'' if sizes['ours'] <= 13 else ', missed'}).")


def large(folder):
    vertices = sized(10**6, 1000)
    path = harness.write_graph(folder / "large.txt", heavy_tailed(vertices, 9 * vertices, 1))
    beside_release(path, release_and_ours())


def main(folder, arguments):
    need_data("benchmark")
    run_parts((quality, aside, speed, scores, large), folder, arguments)
