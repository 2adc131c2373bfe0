"""links: the hidden edges that it finds, its calibration and speed. Arguments name the parts."""

import random

import igraph
import numpy as np
import pandas as pd
import scipy.sparse as sp

import harness
import labelled
from benchmarks.real import LARGEST
from benchmarks.tools import (best_times, command_medians, name_of, need_data, run_parts, seconds,
                              sized, table)
from missing import Trial

METHODS = ["model", "blend"]


def real_graphs(folder):
    names = dict.fromkeys(labelled.FOR_FEATURES + labelled.FOR_COMMUNITIES)
    for name in sized(names, ["football"]):
        yield name, labelled.load(name, folder)[0]
    for file in sized([*LARGEST, "graphs/email-Enron.txt.gz", "formats/CA-GrQc.txt.gz"], LARGEST):
        yield name_of(file), harness.load_graph(harness.DATA / file)


def quality(folder):
    row = table("Hidden edges among the top 10 of up to 2,000 sources that lost one; and among the "
                "top 10 of all vertices, over the sum of their probabilities", "graph", "P̂",
                "Adamic–Adar", "blend", "gain (target 5 %)", "found over expected")
    for name, adjacency in real_graphs(folder):
        repeats = max(1, 2000 // adjacency.shape[0])  # a small graph hides too few edges at once
        found, expected = np.zeros(3, int), np.zeros(2)
        for seed in range(sized(repeats, 1)):
            trial = Trial(adjacency, folder, sized(2000, 100), seed=seed)
            links = trial.links("--method", "blend")[1]
            found += [trial.top("model").hidden.sum(), trial.found_by_adamic_adar(),
                      links.hidden[links.source.isin(trial.sources)].sum()]
            expected += [links.hidden.sum(), links.probability.sum()]
        gain = 100 * (found[2] / found[:2].max() - 1)
        row(name, *(f"{count:,}" for count in found),
            f"{gain:.0f} %" + (", missed" if gain < 5 else ""), f"{expected[0] / expected[1]:.2f}")


def pairs(folder):
    adjacency = harness.load_graph(harness.DATA / LARGEST[-1])
    path, model = harness.write_graph(folder / "graph.txt", adjacency), folder / "graph.model"
    harness.run("embed", path, "--save", model)
    count = adjacency.nnz // 2
    ends = np.random.default_rng(0).integers(adjacency.shape[0], size=(count, 2))
    pd.DataFrame(ends).to_csv(folder / "pairs.txt", sep=" ", header=False, index=False)
    runs = {"embed": ["embed", path],
            **{f"links --method {each}": ["links", model, folder / "pairs.txt", "--method", each]
               for each in METHODS}}
    row = table(f"{count:,} random pairs of {name_of(LARGEST[-1])}, beside embedding as many "
                "edges, from file to CSV", "run", "reading", "computing", "writing", "in all",
                "ratio (target 1)")
    found = {name: command_medians(5, *arguments, out=folder / "out.csv")
             for name, arguments in runs.items()}
    for name, each in found.items():
        row(name, *(seconds(each[key]) for key in ("read", "compute", "write", "wall")),
            f"{each['wall'] / found['embed']['wall']:.1f}")


def hubs(vertices, path):
    random.seed(1)
    igraph.Graph.Barabasi(vertices, 5).write_edgelist(str(path))


def blocks(spread):
    def make(vertices, path):
        harness.run("generate", "--vertices", vertices, "--blocks", 32,
                    "--within", sized(480, 100) / vertices, "--between", 5 / vertices,
                    "--degree-spread", spread, "--out", path)
    return make


def friends(vertices, path):
    """The part of gowalla that a search from its first vertex reaches first."""
    adjacency = harness.load_graph(harness.DATA / LARGEST[0])
    kept = sp.csgraph.breadth_first_order(adjacency, 0, return_predecessors=False)[:vertices]
    harness.write_graph(path, adjacency[kept][:, kept])


def top(folder):
    sizes = sized((19000, 190000), (150, 300))
    row = table(f"The top 10 of all vertices at d = 32: computing, at {sizes[0]:,} and "
                f"{sizes[1]:,} vertices", "graph", "method", "small", "large",
                "ratio (target at most 13)")
    for name, make in [("gowalla", friends), ("preferential attachment", hubs),
                       ("32 blocks, degree-corrected", blocks(1)), ("32 even blocks", blocks(0))]:
        models = [folder / "small.model", folder / "large.model"]
        for vertices, model in zip(sizes, models):
            make(vertices, folder / "graph.txt")
            harness.run("embed", folder / "graph.txt", "--dim", 32, "--save", model)
        for method in METHODS:
            small, large = best_times(*(
                lambda path=path: command_medians(1, "links", path, "--method", method)["compute"]
                for path in models))
            row(name, method, seconds(small), seconds(large),
                f"{large / small:.1f}" + (", missed" if large > 13 * small else ""))


def main(folder, arguments):
    need_data("benchmark")
    run_parts((quality, pairs, top), folder, arguments)
