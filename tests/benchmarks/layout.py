"""layout beside t-SNE and UMAP, and on large graphs. Arguments name the parts."""

import numpy as np
from sklearn.manifold import TSNE

import harness
import labelled
from benchmarks import pypi_peers
from benchmarks.tools import (TOY_GRAPH, against, command_medians, let_threads_rest, megabytes,
                              need_data, run_parts, seconds, sized, table, timed)

GRAPHS = sized(["cora", "facebook", "email-eu-core", "polblogs", "ppi"], ["football"])
TARGETS = {"cora": 0.78, "facebook": 0.88}


def map_of(path, *flags):
    harness.run("layout", path, "--out", path.with_suffix(".npy"), *flags)
    return np.load(path.with_suffix(".npy"))


def edges_kept(x, adjacency):
    """The neighbours among a vertex's ten nearest, as a share of the most that there can be."""
    nearest, degrees = labelled.nearest_in_plane(x), np.diff(adjacency.indptr)
    found = adjacency[np.arange(len(x))[:, None], nearest].sum(1).A1
    return (found[degrees > 0] / np.minimum(10, degrees[degrees > 0])).mean()


def quality(folder):
    row = table("The vote of the ten nearest, the edges kept, and the time", "graph",
                "t-SNE's vote", "our vote", "t-SNE's edges", "our edges", "t-SNE's time",
                "our time", "ratio", "correlation of two seeds")
    for name in GRAPHS:
        adjacency, labels = labelled.load(name, folder)
        path = harness.write_graph(folder / f"{name}.txt", adjacency)
        features = harness.embed_binary(path, "--kind", "features", "--dim", 64)[1][0]
        elapsed, (theirs,) = timed(lambda: TSNE(random_state=0, n_jobs=-1).fit_transform(
            features.astype(np.float32)), 1)
        let_threads_rest()
        own, ours = command_medians(3, "layout", path)["compute"], map_of(path)
        target = f" (target {TARGETS[name]})" if name in TARGETS else ""
        row(name, f"{labelled.vote(theirs, labels):.3f}",
            f"{labelled.vote(ours, labels):.3f}{target}",
            *(f"{edges_kept(x, adjacency):.2f}" for x in (theirs, ours)), seconds(elapsed),
            seconds(own), against(elapsed / own, 20),
            f"{np.corrcoef(ours.ravel(), map_of(path, '--seed', 2).ravel())[0, 1]:.3f}")


def largest_component(name, folder):
    """openTSNE's spectral start fails on a graph with isolated vertices."""
    adjacency, labels = labelled.load(name, folder)
    adjacency, numbers = labelled.largest_component(adjacency, labels)
    return adjacency, np.eye(labels.shape[1], dtype=labels.dtype)[numbers]


def beside_peers(folder, names, title):
    peers = pypi_peers.available(pypi_peers.MAPS)
    row = table(f"The vote, the edges kept and the time, on the largest components of {title}",
                "graph", "ours", *peers)
    for name in names:
        adjacency, labels = largest_component(name, folder)
        path = harness.write_graph(folder / f"{name}.txt", adjacency)
        features = harness.embed_binary(path, "--kind", "features", "--dim", 64)[1][0]
        runs = [(command_medians(3, "layout", path)["compute"], [map_of(path)]),
                *(pypi_peers.run(peer, folder, adjacency, features) for peer in peers)]
        row(name, *(f"{labelled.vote(x, labels):.3f}, {edges_kept(x, adjacency):.2f}, "
                    f"{seconds(elapsed)}" for elapsed, (x,) in runs))


def strongest(folder):
    beside_peers(folder, GRAPHS, "graphs that the defaults were chosen on")


def aside(folder):
    beside_peers(folder, sized(labelled.SET_ASIDE, GRAPHS), "graphs that were set aside")


def scale(folder):
    million = folder / "million.txt"
    vertices, within, between = sized((1000000, 8e-5, 3e-6), (500, 8e-2, 3e-3))
    harness.run("generate", "--vertices", vertices, "--blocks", 5, "--within", within,
                "--between", between, "--out", million)
    gowalla = harness.DATA / "large" / "gowalla.txt.gz"
    row = table("Large graphs", "graph", "vertices", "laid out first", "time", "peak memory")
    real = sized([(gowalla, ["--size", 200000]), (gowalla, []),
                  (harness.DATA / "large" / "cnr-2000.txt.gz", [])],
                 [(harness.DATA / TOY_GRAPH, ["--size", 500])])
    for path, flags in [*real, (million, [])]:
        run = command_medians(1, "layout", path, *flags)
        row(path.name.split(".")[0], f"{run['vertices']:,}", f"{run['size']:,}",
            seconds(run["compute"]), megabytes(run["peak"]))


def main(folder, arguments):
    need_data("benchmark")
    run_parts((quality, strongest, aside, scale), folder, arguments)
