"""cluster beside Leiden and other peers, and on block models. Arguments name the parts."""

import random
from functools import partial

import igraph
import numpy as np
import scipy.sparse as sp
from sklearn.metrics import adjusted_mutual_info_score

import blocks
import harness
import labelled
from benchmarks import pypi_peers
from benchmarks.real import LARGEST, prepare
from benchmarks.tools import (against, best_times, command_medians, megabytes, name_of, need_data,
                              run_parts, seconds, sized, table, timed)

SEEDS = sized(range(1, 6), [1])


def as_igraph(adjacency):
    return igraph.Graph(adjacency.shape[0], np.transpose(sp.triu(adjacency).nonzero()).tolist())


def leiden(graph, seed=1):
    random.seed(seed)
    return graph.community_leiden("modularity")


def groups_of(path, *flags):
    harness.run("cluster", path, "--out", path.with_suffix(".csv"), *flags)
    return harness.read_table(path.with_suffix(".csv")).group.to_numpy()


def quality(folder):
    row = table(f"Adjusted mutual information in the largest component, over {len(SEEDS)} seeds",
                "graph", "true K", "K given", "K chosen", "that K", "Leiden", "its K")
    means = []
    for name in sized(labelled.FOR_COMMUNITIES, ["email-eu-core", "football"]):
        adjacency, truth = labelled.largest_component(*labelled.load(name, folder))
        path, count = harness.write_graph(folder / "graph.txt", adjacency), len(set(truth))
        found = [[groups_of(path, "--groups", count, "--seed", seed) for seed in SEEDS],
                 [groups_of(path, "--seed", seed) for seed in SEEDS],
                 [leiden(as_igraph(adjacency), seed).membership for seed in SEEDS]]
        means.append([np.mean([adjusted_mutual_info_score(truth, each) for each in runs])
                      for runs in found])
        given, chosen, theirs = (f"{score:.2f}" for score in means[-1])
        sizes = [f"{np.median([len(set(each)) for each in runs]):.0f}" for runs in found]
        row(name, count, given, chosen, sizes[1], theirs, sizes[2])
    given, chosen, theirs = np.mean(means, 0)
    row("mean", "", f"{given:.3f} (target 0.65)", f"{chosen:.3f}", "", f"{theirs:.3f}", "")


def speed(folder):
    row = table("K chosen, beside Leiden with igraph's defaults", "graph", "Leiden", "ours",
                "ratio", "peak memory", "its modularity", "ours", "its K", "ours")
    for file in LARGEST:
        adjacency, path = prepare(folder, file)
        theirs, ours = partial(leiden, as_igraph(adjacency)), partial(command_medians, 3, "cluster",
                                                                      path)
        slow, fast = best_times(lambda: timed(theirs, 3)[0], lambda: ours()["compute"])
        rival, own = theirs(), ours()
        row(name_of(file), seconds(slow), seconds(fast), against(slow / fast, 1),
            megabytes(own["peak"]), f"{rival.modularity:.3f}", f"{own['modularity']:.3f}",
            len(rival), own["groups"])


def strongest(folder):
    """Every peer chooses its own number of groups."""
    peers = pypi_peers.available(pypi_peers.COMMUNITIES)
    row = table("Adjusted mutual information beside the strongest peers", "graph", "ours", *peers)
    means = []
    for name in sized(labelled.FOR_COMMUNITIES, ["football"]):
        adjacency, truth = labelled.largest_component(*labelled.load(name, folder))
        path = harness.write_graph(folder / "graph.txt", adjacency)
        found = [[groups_of(path, "--seed", seed) for seed in SEEDS],
                 *(pypi_peers.run(peer, folder, adjacency, seeds=SEEDS)[1] for peer in peers)]
        means.append([np.mean([adjusted_mutual_info_score(truth, each) for each in runs])
                      for runs in found])
        row(name, *(f"{score:.2f}" for score in means[-1]))
    row("mean", *(f"{score:.3f}" for score in np.mean(means, 0)))
    row = table("Time and modularity beside the strongest peers", "graph", "ours", *peers)
    for file in LARGEST:
        adjacency, path = prepare(folder, file)
        graph, own = as_igraph(adjacency), command_medians(3, "cluster", path)
        theirs = [pypi_peers.run(peer, folder, adjacency, seeds=SEEDS[:3]) for peer in peers]
        row(name_of(file), f"{seconds(own['compute'])}, {own['modularity']:.3f}",
            *(f"{seconds(elapsed)}, {graph.modularity(groups[0].tolist()):.3f}"
              for elapsed, groups in theirs))


def number(folder):
    def weaker(rng):
        groups = int(rng.integers(2, 11))
        return blocks.draw(rng, blocks.planted(groups, 0.25), rng.integers(100, 500, groups), 8)

    def opposed(rng):
        groups = int(rng.integers(2, 5))
        return blocks.draw(rng, 1.05 - np.eye(groups), rng.integers(200, 400, groups), 30)

    count = sized(100, 1)
    row = table(f"K is right, in {count} graphs", "graphs", "right", "target")
    for name, make, target in [("clear degree-corrected blocks", blocks.clear_model, 90),
                               ("weaker ones", weaker, ""), ("disassortative ones", opposed, ""),
                               ("random graphs", blocks.random_graph, 100)]:
        drawn = (make(np.random.default_rng(seed)) for seed in range(count))
        row(name, sum(harness.run("cluster", harness.write_graph(folder / "g.txt", adjacency))
                      ["groups"] == truth.max() + 1 for adjacency, truth in drawn), target)


def main(folder, arguments):
    need_data("benchmark")
    run_parts((quality, speed, strongest, number), folder, arguments)
