"""links: the hidden edges that it finds, its calibration and speed. Arguments name the parts."""

import random

import igraph
import numpy as np
import pandas as pd
import scipy.sparse as sp

import harness
import labelled
import ratings
from benchmarks.real import ASIDE, LARGEST
from benchmarks.tools import (best_times, command_medians, data_file, is_toy, name_of, need_data,
                              run_parts, sanremo_file, seconds, sized, table)
from checks import warned
from missing import Trial

METHODS = ["model", "blend"]


def real_graphs(folder):
    names = dict.fromkeys(labelled.FOR_FEATURES + labelled.FOR_COMMUNITIES)
    for name in sized(names, ["football"]):
        yield name, labelled.load(name, folder)[0]
    for file in sized([*LARGEST, "graphs/email-Enron.txt.gz", "formats/CA-GrQc.txt.gz", *ASIDE],
                      LARGEST):
        yield name_of(file), harness.load_graph(harness.DATA / file)


def quality(folder):
    row = table("Hidden edges among the top 10 of up to 2,000 sources that lost one; and among the "
                "top 10 of all vertices, over the sum of their probabilities", "graph", "P̂",
                "Adamic–Adar", "blend", "gain (target 5 %)", "found over expected",
                "note on P̂", "blend's time")
    for name, adjacency in real_graphs(folder):
        repeats = max(1, 2000 // adjacency.shape[0])  # a small graph hides too few edges at once
        found, expected = np.zeros(3, int), np.zeros(2)
        for seed in range(sized(repeats, 1)):
            trial = Trial(adjacency, folder, sized(2000, 100), seed=seed)
            summary, links = trial.links()
            alone, by_model = trial.links("--method", "model", "--sources", folder / "sources.txt")
            found += [by_model.hidden.sum(), trial.found_by_adamic_adar(),
                      links.hidden[links.source.isin(trial.sources)].sum()]
            expected += [links.hidden.sum(), links.probability.sum()]
        gain = 100 * (found[2] / found[:2].max() - 1)
        row(name, *(f"{count:,}" for count in found),
            f"{gain:.0f} %" + (", missed" if gain < 5 else ""), f"{expected[0] / expected[1]:.2f}",
            "yes" if warned(alone, "--method blend") else "no",
            seconds(summary["seconds"]["compute"]))


def dense_ratings():
    yield "made up", ratings.made_up(*sized((1000, 1700), (100, 170)))
    if is_toy():
        return
    yield "made up, large", ratings.made_up(6000, 3700, 0.045)
    yield "core of gowalla", ratings.dense_core(sum(ratings.gowalla()), 1000, 1700)
    for name in ("blogcatalog", "wikipedia-pos"):
        adjacency = harness.load_graph(harness.DATA / "labelled" / f"{name}.txt.gz")
        yield f"core of {name}", ratings.dense_core(adjacency[::2][:, 1::2], 1000, 1700)
    members = harness.load_numbers(harness.DATA / "events" / "NDC-substances.txt.gz", (0, 1))
    yield "core of NDC-substances", ratings.dense_core(ratings.matrix_of(members), 1700, 1000)


def recommendations(folder):
    row = table(f"Recall@{ratings.TOP} of hidden items, in the mean over users", "data",
                "users × items", "GF-CF", "EASE, best penalty", "blend", "target", "blend's time")

    def compare(name, seen, hidden, target=None):
        ease = None if target else ratings.by_ease(seen, hidden)
        blend, summary = ratings.by_blend(seen, hidden, folder)
        row(name, "{:,} × {:,}".format(*seen.shape), f"{ratings.by_gf_cf(seen, hidden):.4f}",
            "too large" if target else f"{ease:.4f}", f"{blend:.4f}",
            f"{target or 'EASE'}" + (", missed" if blend < (target or ease) else ""),
            seconds(summary["seconds"]["compute"]))

    for name, matrix in dense_ratings():
        compare(name, *ratings.split(matrix))
    if not is_toy():
        compare("gowalla, published split", *ratings.gowalla(), target=0.185)


def summed(path, columns):
    """An edge list of numbers, with the sum of the weights of each pair."""
    rows = harness.load_numbers(path, columns)
    names, ends = np.unique(rows[:, :2], return_inverse=True)
    half = sp.csr_matrix((rows[:, 2].astype(float), ends.reshape(-1, 2).T), (len(names),) * 2)
    upper = sp.triu(half + half.T, 1)
    return (upper + upper.T).tocsr()


def weighted_graphs(folder):
    yield "sanremo", summed(sanremo_file(folder), (1, 2, 3))
    yield "bitcoin-otc", summed(data_file("series/bitcoin-otc.csv.gz", folder,
                                          "$1 < 200 && $2 < 200"), (0, 1, 2))
    for file in sized(["series/lyon-school.txt.gz", "pairs/email-Eu-core-temporal.txt.gz"], []):
        yield name_of(file), harness.load_graph(harness.DATA / file, counts=True)


def weights(folder):
    row = table("Hidden edges among the blend's top 10 of all vertices, over 5 trials", "graph",
                "without weights", "with them", "gain", "with them shuffled")
    for name, adjacency in weighted_graphs(folder):
        found = np.zeros(3, int)
        for seed in range(sized(5, 1)):
            trial = Trial(adjacency, folder, seed=seed)
            found[:2] += [trial.links(*flags)[1].hidden.sum() for flags in ([], ["--weighted"])]
            upper = sp.triu(trial.rest, 1)
            np.random.default_rng(seed).shuffle(upper.data)
            harness.write_graph(trial.graph, upper, weighted=True)
            found[2] += trial.links("--weighted")[1].hidden.sum()
        row(name, f"{found[0]:,}", f"{found[1]:,}", f"{100 * (found[1] / found[0] - 1):.1f} %",
            f"{found[2]:,}")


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
    run_parts((quality, recommendations, weights, pairs, top), folder, arguments)
