"""The strongest peers on PyPI. Each runs in a process of the environment of requirements.txt.

A peer's time leaves out its imports, its conversion of the graph, and a first run on a small input,
in which numba compiles.
"""

import os
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import scipy.sparse as sp

PYTHON = os.environ.get("PREDSUB_PEERS")  # set by ./dev bench, but not for a toy run


def networkit_peer(name, **options):
    def prepare(adjacency, features, seed):
        import networkit
        networkit.setSeed(seed, True)
        graph = networkit.Graph(adjacency.shape[0])
        graph.addEdges(tuple(ends.astype(np.uint64) for ends in sp.triu(adjacency).nonzero()))
        return lambda: getattr(networkit.community, name)(
            graph, **options).run().getPartition().getVector()
    return prepare


def infomap(adjacency, features, seed):
    import infomap
    network = infomap.Infomap(silent=True, two_level=True, seed=seed)
    network.add_nodes(range(adjacency.shape[0]))
    network.add_links(np.transpose(sp.triu(adjacency).nonzero()).tolist())

    def run():
        network.run()
        return [module for _, module in sorted(network.get_modules().items())]
    return run


def tsne_of_features(adjacency, features, seed):
    from openTSNE import TSNE
    return lambda: TSNE(n_jobs=-1, random_state=seed).fit(features)


def tsne_of_graph(adjacency, features, seed):
    """The edges themselves are the affinities, as in Böhm, Berens and Kobak's graph t-SNE."""
    from openTSNE import TSNE, affinity
    walk = sp.diags(1 / np.maximum(1, adjacency.sum(1).A1)) @ adjacency
    return lambda: TSNE(n_jobs=-1, random_state=seed, initialization="spectral").fit(
        affinities=affinity.PrecomputedAffinities((walk + walk.T).tocsr()))


def umap(adjacency, features, seed):
    """Unseeded, as a seed would keep it to one thread."""
    from umap import UMAP
    small = np.random.default_rng(seed).random((300, features.shape[1]), np.float32)
    UMAP(force_approximation_algorithm=len(features) >= 4096).fit(small)
    return lambda: UMAP().fit_transform(features)


def faiss_peer(description, effort):
    """Builds an index and finds the ten nearest of every row. The search has the least effort that
    finds 95 % on a sample, and choosing that is not timed."""
    def prepare(adjacency, features, seed):
        import faiss
        import cosines

        def build():
            cells = int(4 * np.sqrt(len(features)))
            index = faiss.index_factory(features.shape[1], description.format(cells=cells),
                                        faiss.METRIC_INNER_PRODUCT)
            index.train(features)
            index.add(features)
            return index

        def search(index, level, sources):
            faiss.ParameterSpace().set_index_parameter(index, effort, level)
            found = index.search(features[sources], 11)[1]
            return np.take_along_axis(found, np.argsort(found == sources[:, None], kind="stable"),
                                      1)[:, :10]

        sample = np.random.default_rng(seed).choice(len(features), 1000)
        unit, trial, level = cosines.unit_rows(features.astype(float)), build(), 1
        exact = cosines.highest(unit, sample, 10)
        while level < 1000 and cosines.recall(unit, sample, search(trial, level, sample),
                                              exact).mean() < 0.95:
            level += 1 + level // 8
        return lambda: search(build(), level, np.arange(len(features)))
    return prepare


COMMUNITIES = {"NetworKit's PLM": networkit_peer("PLM", refine=True),
               "NetworKit's Leiden": networkit_peer("ParallelLeiden"), "Infomap": infomap}
MAPS = {"openTSNE of the features": tsne_of_features, "openTSNE of the graph": tsne_of_graph,
        "UMAP of the features": umap}
SEARCHES = {"faiss's inverted file": faiss_peer("IVF{cells},Flat", "nprobe"),
            "faiss's HNSW": faiss_peer("HNSW16,Flat", "efSearch")}


def available(peers):
    from benchmarks.tools import leave_out  # which needs more than the peers' environment has
    if not PYTHON:
        leave_out("the environment of the peers from PyPI")
    return list(peers) if PYTHON else []


def run(name, folder, adjacency, features=(), seeds=(1,)):
    """A peer's median seconds, and its result for each seed."""
    sp.save_npz(folder / "adjacency.npz", adjacency, compressed=False)
    np.save(folder / "features.npy", np.asarray(features, np.float32))
    subprocess.run([PYTHON, "-W", "ignore", "-m", __name__, name, folder, *map(str, seeds)],
                   check=True, cwd=Path(__file__).parent.parent, stdout=subprocess.DEVNULL)
    with np.load(folder / "answer.npz") as answer:
        return float(np.median(answer["times"])), answer["results"]


def serve(name, folder, *seeds):
    adjacency = sp.csr_matrix(sp.load_npz(Path(folder) / "adjacency.npz"))
    features, times, results = np.load(Path(folder) / "features.npy"), [], []
    for seed in map(int, seeds):
        work = (COMMUNITIES | MAPS | SEARCHES)[name](adjacency, features, seed)
        start = time.perf_counter()
        results.append(np.asarray(work()))
        times.append(time.perf_counter() - start)
    np.savez(Path(folder) / "answer.npz", times=times, results=results)


if __name__ == "__main__":
    serve(*sys.argv[1:])
