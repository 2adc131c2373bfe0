"""cluster beside Leiden and other peers, and on block models. Arguments name the parts."""

import random
from functools import partial

import igraph
import numpy as np
import pandas as pd
import scipy.sparse as sp
from sklearn.metrics import adjusted_mutual_info_score

import blocks
import harness
import labelled
from benchmarks import pypi_peers
from benchmarks.real import LARGEST, prepare
from benchmarks.tools import (against, best_times, command_medians, megabytes, name_of, need_data,
                              run_parts, seconds, sized, table, timed)
from divisions import in_pieces

SEEDS = sized(range(1, 6), [1])
SEEN = sized(labelled.COMMUNITIES_SEEN, ["football"])
SET_ASIDE = sized(labelled.COMMUNITIES_SET_ASIDE, ["lyon-school"])
MODULARITY = ["--resolution", 1]
MOST_SCORED = 500  # groups; a finer level takes long to score, and is left out


def as_igraph(adjacency):
    return igraph.Graph(adjacency.shape[0], np.transpose(sp.triu(adjacency).nonzero()).tolist())


def leiden(graph, seed=1):
    random.seed(seed)
    return graph.community_leiden("modularity")


def groups_of(path, *flags):
    harness.run("cluster", path, "--out", path.with_suffix(".csv"), *flags)
    return harness.read_table(path.with_suffix(".csv")).group.to_numpy()


def known_groups(name, folder):
    """A graph's largest component, its file, its number of groups, and the score of a division."""
    adjacency, labels = labelled.load(name, folder)
    # An extra first column stands for no label. A vertex with several has its first.
    adjacency, truth = labelled.largest_component(adjacency, np.c_[~labels.any(1), labels])
    return (adjacency, harness.write_graph(folder / "graph.txt", adjacency),
            len(set(truth) - {0}),
            lambda groups: adjusted_mutual_info_score(truth[truth > 0],
                                                      np.asarray(groups)[truth > 0]))


def scores_of(name, folder):
    """Means over the seeds, in the order of the columns of `quality`."""
    adjacency, path, count, score = known_groups(name, folder)
    runs = []
    for seed in SEEDS:
        chosen = groups_of(path, "--seed", seed, "--table", f"levels={folder / 'levels.csv'}")
        levels = harness.read_table(folder / "levels.csv")
        theirs = leiden(as_igraph(adjacency), seed)
        runs.append([score(chosen), max(score(groups) for _, groups in levels.items()
                                        if groups.max() <= MOST_SCORED),
                     score(groups_of(path, "--groups", count, "--seed", seed)),
                     score(theirs.membership), count, chosen.max(), len(theirs),
                     in_pieces(adjacency, chosen)])
    return np.mean(runs, 0)


def quality(folder):
    row = table(f"Adjusted mutual information in the largest component, over {len(SEEDS)} seeds",
                "graph", "default", "best level", "K given", "Leiden", "true K", "our K", "its K",
                "ours in pieces")
    scores = {}
    for title, names in [("seen", SEEN), ("set aside", SET_ASIDE)]:
        for name in names:
            found = scores[name] = scores_of(name, folder)
            row(name, *(f"{each:.2f}" for each in found[:4]),
                *(f"{each:.0f}" for each in found[4:7]), f"{found[7]:g}")
        means = np.mean([scores[name][:4] for name in names], 0)
        row(f"mean, {title}", *(f"{each:.3f}" for each in means), *[""] * 4)
    given = np.mean([scores[name][2] for name in labelled.FOR_COMMUNITIES if name in scores])
    print("\nTargets: the default no lower than Leiden, and the best level 0.02 above it. With K "
          f"given, the mean of {', '.join(labelled.FOR_COMMUNITIES)} is {given:.3f} "
          "(target 0.667).")


def plain(folder):
    row = table("Where the truth is plain, by default", "graph", "true K", "ours", "score",
                "Leiden's", "target")
    adjacency, truth = blocks.many_groups(np.random.default_rng(0), sized(300, 10))
    planted = (adjacency, harness.write_graph(folder / "planted.txt", adjacency), truth.max() + 1,
               partial(adjusted_mutual_info_score, truth))
    for name, (adjacency, path, count, score) in [("planted", planted), (
            "cytometry", known_groups(sized("cytometry", "football"), folder))]:
        groups = groups_of(path)
        row(name, count, groups.max(), f"{score(groups):.3f}",
            f"{score(leiden(as_igraph(adjacency)).membership):.3f}", 0.97)


def compute_time(path, *flags):
    return command_medians(5, "cluster", path, *flags)["compute"]


def beside_leiden(title, graphs):
    row = table(title, "graph", "Leiden", "ours", "ratio", "its modularity", "ours", "all levels",
                "over resolution 1 (target 4×)")
    for name, adjacency, path in graphs:
        graph = as_igraph(adjacency)
        slow, fast, whole = best_times(lambda: timed(partial(leiden, graph), 1)[0],
                                       partial(compute_time, path, *MODULARITY),
                                       partial(compute_time, path))
        theirs = np.mean([leiden(graph, seed).modularity for seed in SEEDS[:3]])
        ours = np.mean([harness.run("cluster", path, *MODULARITY, "--seed", seed)["modularity"]
                        for seed in SEEDS])
        row(name, seconds(slow), seconds(fast), against(slow / fast, 10), f"{theirs:.3f}",
            f"{ours:.3f}", seconds(whole), f"{whole / fast:.1f}×")


def speed(folder):
    beside_leiden("At resolution 1, beside Leiden with igraph's defaults",
                  ((name_of(file), *prepare(folder, file)) for file in LARGEST))
    beside_leiden("The same on the graphs that were set aside",
                  ((name, *known_groups(name, folder)[:2]) for name in SET_ASIDE))


def scaling(folder):
    row = table("Planted groups of 30 vertices, with a mean degree of 20, by default", "edges",
                "true K", "ours", "time", "for each edge", "peak memory", "for each edge")
    for count in sized((1_000, 10_000, 100_000), [100]):
        rng, vertices = np.random.default_rng(0), 30 * count
        tails = rng.integers(vertices, size=13 * vertices, dtype=np.int32)
        heads = np.where(rng.random(len(tails)) < 0.8, tails // 30 * 30 + rng.integers(
            30, size=len(tails), dtype=np.int32), rng.permutation(tails))
        order = rng.permutation(vertices).astype(np.int32)
        pd.DataFrame({"source": order[tails], "target": order[heads]}).to_csv(
            folder / "planted.csv", index=False)
        own = command_medians(1, "cluster", folder / "planted.csv")
        row(f"{own['edges']:,}", f"{count:,}", f"{own['groups']:,}", seconds(own["compute"]),
            f"{1e9 * own['compute'] / own['edges']:.0f} ns", megabytes(own["peak"]),
            f"{own['peak'] / own['edges']:.0f} B")


def strongest(folder):
    """Every peer chooses its own number of groups."""
    peers = pypi_peers.available(pypi_peers.COMMUNITIES)
    row = table("Adjusted mutual information beside the strongest peers", "graph", "ours", *peers)
    for title, names in [("seen", SEEN), ("set aside", SET_ASIDE)]:
        means = []
        for name in names:
            adjacency, path, _, score = known_groups(name, folder)
            found = [[groups_of(path, "--seed", seed) for seed in SEEDS[:3]],
                     *(pypi_peers.run(peer, folder, adjacency, seeds=SEEDS[:3])[1]
                       for peer in peers)]
            means.append([np.mean([score(each) for each in runs]) for runs in found])
            row(name, *(f"{each:.2f}" for each in means[-1]))
        row(f"mean, {title}", *(f"{each:.3f}" for each in np.mean(means, 0)))


def fastest(folder):
    peers = [peer for peer in pypi_peers.available(pypi_peers.COMMUNITIES) if peer != "Infomap"]
    row = table("Time and modularity at resolution 1", "graph", "ours", *peers)
    for file in LARGEST:
        adjacency, path = prepare(folder, file)
        graph, own = as_igraph(adjacency), command_medians(5, "cluster", path, *MODULARITY)
        theirs = [pypi_peers.run(peer, folder, adjacency, seeds=SEEDS[:3]) for peer in peers]
        row(name_of(file), f"{seconds(own['compute'])}, {own['modularity']:.3f}",
            *(f"{seconds(elapsed)}, {graph.modularity(groups[0].tolist()):.3f}"
              for elapsed, groups in theirs))


def number(folder):
    def opposed(rng):
        groups = int(rng.integers(2, 5))
        return blocks.draw(rng, 1.05 - np.eye(groups), rng.integers(200, 400, groups), 30)

    count = sized(100, 1)
    row = table(f"K is right, in {count} graphs", "graphs", "right", "target")
    for name, make, target in [("clear degree-corrected blocks", blocks.clear_model, 90),
                               ("weak, sparse ones", blocks.weak_model, 80),
                               ("disassortative ones", opposed, ""),
                               ("random graphs", blocks.random_graph, 100)]:
        drawn = (make(np.random.default_rng(seed)) for seed in range(count))
        row(name, sum(harness.run("cluster", harness.write_graph(folder / "g.txt", adjacency))
                      ["groups"] == truth.max() + 1 for adjacency, truth in drawn), target)


def main(folder, arguments):
    need_data("benchmark")
    run_parts((quality, plain, number, speed, fastest, scaling, strongest), folder, arguments)
