"""similar beside the features that it searches, and beside faiss. Arguments name the parts."""

import numpy as np
import pandas as pd
import scipy.sparse as sp

import cosines
import harness
from benchmarks import pypi_peers
from benchmarks.tools import (TOY_GRAPH, best_times, megabytes, name_of, need_data, run_parts,
                              seconds, sized, table)

SEEN = sized(["large/gowalla.txt.gz", "graphs/facebook_edges.csv.gz", "graphs/email-Enron.txt.gz",
              "graphs/blogcatalog.csv.gz"], [TOY_GRAPH])
SET_ASIDE = sized(["large/biogrid-all.txt.gz", "large/cnr-2000.txt.gz", "labelled/pubmed.txt.gz",
                   "labelled/cytometry.txt.gz"], [TOY_GRAPH])
COLUMNS = ["graph", "vertices", "recall", "its own estimate", "features", "search",
           "search ÷ features", "both in one run", "peak memory"]


class Case:
    """A graph's features, and the exact nearest of a sample of its vertices."""

    def __init__(self, path, folder):
        self.path, self.model, self.out = path, folder / "features.model", folder / "similar.csv"
        harness.run("embed", path, "--kind", "features", "--save", self.model,
                    "--out", folder / "x.npy")
        harness.run("convert", path, "--out", folder / "g.psg", "--out-vertices", folder / "v.csv")
        self.names = harness.read_table(folder / "v.csv").index
        self.unit = cosines.unit_rows(np.load(folder / "x.npy"))
        self.sample = np.random.default_rng(0).permutation(np.flatnonzero(self.unit.any(1)))
        self.sample = self.sample[:sized(2000, 200)]
        self.exact = cosines.highest(self.unit, self.sample, 10)

    def recall(self, targets):
        return cosines.recall(self.unit, self.sample, targets, self.exact).mean()

    def search(self):
        """The summary of a run on the graph, and its true recall."""
        summary = harness.measure("similar", self.path, "--out", self.out)
        rows = pd.read_csv(self.out, dtype=str, usecols=["source", "target"]).set_index("source")
        targets = rows.target[rows.index.isin(self.names[self.sample])][self.names[self.sample]]
        return summary, self.recall(self.names.get_indexer(targets).reshape(-1, 10))


def computing(*arguments):
    return lambda: harness.run(*arguments)["seconds"]["compute"]


def compare(row, name, path, folder, rounds=5):
    case = Case(path, folder)
    summary, recall = case.search()
    features, search, both = best_times(computing("embed", path, "--kind", "features"),
                                        computing("similar", case.model),
                                        computing("similar", path), rounds=rounds)
    missed = ", missed" if search > features else ""
    row(name, f"{summary['vertices']:,}",
        f"{recall:.3f} (target 0.95{', missed' if recall < 0.95 else ''})",
        "exact" if summary["exact"] else f"{summary['recall']:.3f}", seconds(features),
        seconds(search),
        f"{search / features:.2f}" + (f" (target 1{missed})" if name == "gowalla" else ""),
        seconds(both), megabytes(summary["peak"]))


def real(folder):
    for title, files in [("Graphs on which the defaults were chosen", SEEN),
                         ("Graphs that were set aside", SET_ASIDE)]:
        row = table(title, *COLUMNS)
        for file in files:
            compare(row, name_of(file), harness.DATA / file, folder)


def scale(folder):
    row = table("Random graphs with a mean degree of 10", *COLUMNS)
    rng = np.random.default_rng(0)
    for name, inside in [("blocks of 2,000", 0.8), ("no structure", 0)]:
        for vertices in sized([50000, 200000, 800000], [2000]):
            u, v = rng.integers(vertices, size=(2, 5 * vertices))
            v = np.where(rng.random(len(u)) < inside, u - u % 2000 + v % 2000, v)
            path = harness.write_graph(folder / "g.txt",
                                       harness.adjacency_of(np.c_[u, v], vertices))
            compare(row, name, path, folder, rounds=1)


def strongest(folder):
    peers = pypi_peers.available(pypi_peers.SEARCHES)
    row = table("The recall and the time, beside the strongest peers", "graph", "ours", *peers)
    for file in [SEEN[0], SET_ASIDE[0]]:
        case = Case(harness.DATA / file, folder)
        runs = [(*best_times(computing("similar", case.model)), case.search()[1])]
        for peer in peers:
            elapsed, (targets,) = pypi_peers.run(peer, folder, sp.csr_matrix((1, 1)), case.unit)
            runs.append((elapsed, case.recall(targets[case.sample])))
        row(name_of(file), *(f"{recall:.3f}, {seconds(elapsed)}" for elapsed, recall in runs))


def main(folder, arguments):
    need_data("benchmark")
    run_parts((real, scale, strongest), folder, arguments)
