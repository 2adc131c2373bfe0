"""Hiding edges, and counting how many each rule finds again."""

import networkx as nx
import numpy as np
import scipy.sparse as sp

import harness

TOP = 10


def scored(*arguments):
    """The summary and the table of a run of links."""
    return harness.run("links", *arguments, "--out", "l.csv"), harness.read_table("l.csv")


def clustered_graph(size=1500):
    return nx.to_scipy_sparse_array(nx.powerlaw_cluster_graph(size, 5, 0.6, seed=1), dtype=float)


def adamic_adar(graph, sources):
    """Each source's best links by that rule, as pairs. Ties fall at random."""
    shares = sp.diags(1 / np.log(np.maximum(graph.sum(1).A1, 2)))
    rng, pairs = np.random.default_rng(0), []
    for source in sources:
        scores = graph[source] @ shares @ graph
        new = (scores.indices != source) & ~np.isin(scores.indices, graph[source].indices)
        order = np.lexsort((rng.random(new.sum()), -scores.data[new]))[:TOP]
        pairs += [(source, target) for target in scores.indices[new][order]]
    return np.array(pairs).reshape(-1, 2)


class Trial:
    """A graph without a tenth of its edges, and some sources that lost one. Its weights, if any,
    count only in a run that is given --weighted."""

    def __init__(self, adjacency, folder, sources=2000, seed=0):
        rng = np.random.default_rng(seed)
        self.rest, edges, _ = harness.hold_out(adjacency, rng)
        self.hidden = harness.adjacency_of(edges, adjacency.shape[0])
        self.sources = rng.permutation(np.unique(edges))[:sources]
        self.folder = folder
        self.graph = harness.write_graph(folder / "rest.txt", self.rest,
                                         weighted=(self.rest.data != 1).any())
        np.savetxt(folder / "sources.txt", self.sources, "%d")

    def links(self, *arguments):
        """The summary, and the table with a column that says which pairs are hidden edges."""
        summary = harness.run("links", self.graph, *arguments, "--out", self.folder / "links.csv")
        table = harness.read_table(self.folder / "links.csv").astype({"source": int, "target": int})
        return summary, table.assign(hidden=self.hidden[table.source, table.target].A1 > 0)

    def top(self, method, *flags):
        return self.links("--method", method, "--sources", self.folder / "sources.txt", *flags)[1]

    def found_by_adamic_adar(self):
        return int(self.hidden[tuple(adamic_adar(self.rest, self.sources).T)].sum())
