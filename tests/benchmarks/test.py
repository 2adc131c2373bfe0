"""The tests' speed beside the authors' procedure in numpy, and their memory."""

import numpy as np

import harness
from benchmarks import peers
from benchmarks.tools import against, best_times, command_medians, megabytes, seconds, table, timed
from trials import PAPER, paper_pairs

DIM, SIZE, REPLICATES = 10, 7223, 100


def speed(a, b):
    paper_pairs(20000, DIM, 0.01)(1, a, b)
    rng = np.random.default_rng(1)
    model = peers.pooled_model(*(peers.predsub(peers.read_edges(path), DIM, SIZE, rng)
                                 for path in (a, b)))
    given, found = ["test", a, b, "--dim", DIM, "--size", SIZE], {}

    def time_theirs():
        time, found["theirs"] = timed(lambda: peers.bootstrap_replicate(model, DIM, SIZE, rng), 5)
        return time

    def time_ours():
        run = command_medians(3, *given, *PAPER, "--method", "predsub", "--null", "bootstrap",
                              "--replicates", REPLICATES)
        found["ours"] = run["null_sample"]
        return run["compute"] / REPLICATES

    theirs, each = best_times(time_theirs, time_ours)
    row = table("A bootstrap replicate of PredSubTest, n = 20,000, m = 7,223, d = 10", "ours",
                "mean statistic", "numpy", "mean statistic", "ratio")
    row(seconds(each), f"{np.mean(found['ours']):.1f}", seconds(theirs),
        f"{np.mean(found['theirs']):.1f}", against(theirs / each, 60))

    row = table("The default test's 999 replicates there", "options", "ours",
                "one numpy replicate over that")
    for name, arguments in [("--dim 10 --size 7223", given), ("none", given[:3])]:
        whole = command_medians(3, *arguments)["compute"]
        row(name, seconds(whole), against(theirs / whole, 1))


def write_sparse_pair(a, b, vertices=100000, edges=500000):
    """Two graphs with heavy-tailed degrees and 60 communities, which fill the dimension's cap."""
    rng = np.random.default_rng(1)
    pull = np.cumsum(rng.pareto(2.5, vertices) + 1)
    for path in (a, b):
        first = rng.random(edges)
        near = (np.floor(first * 60) + rng.random(edges)) / 60
        second = np.where(rng.random(edges) < 0.9, near, rng.random(edges))
        pairs = np.searchsorted(pull, np.c_[first, second] * pull[-1])
        harness.write_graph(path, harness.adjacency_of(pairs, vertices))


def memory(a, b):
    row = table("Memory and time, from the files", "graphs", "options", "d", "time", "peak memory")
    write_sparse_pair(a, b)
    few = ["--dim", DIM, "--replicates", 19, "--method"]
    cases = [("100,000 vertices, 500,000 edges each", [a, b], flags) for flags in
             ([], ["--dim", DIM], [*few, "predsub"], [*few, "ase", "--null", "bootstrap"])]
    if harness.DATA:
        layers = [harness.DATA / "pairs" / "sanremo2016_multiplex.edges.gz", "--layer", 1,
                  "--layer", 2, "--vertices", "common"]
        cases += [("Sanremo retweets and mentions", layers, flags) for flags in
                  ([], ["--dim", DIM, "--method", "predsub", "--null", "bootstrap", *PAPER])]
    for name, graphs, flags in cases:
        ours = command_medians(1, "test", *graphs, *flags)
        row(name, " ".join(map(str, flags)) or "none", ours["dim"], seconds(ours["wall"]),
            megabytes(ours["peak"]))


def main(folder, arguments):
    speed(folder / "a.txt", folder / "b.txt")
    memory(folder / "a.txt", folder / "b.txt")
