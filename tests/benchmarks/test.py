"""The tests' speed beside the authors' procedure in numpy, and their memory."""

import numpy as np

import harness
from benchmarks import peers
from benchmarks.tools import (against, best_times, command_medians, megabytes, sanremo_file,
                              seconds, sized, table, timed)
from trials import PAPER, paper_pairs

VERTICES, DIM, SIZE, REPLICATES = sized((20000, 10, 7223, 100), (2000, 3, 1000, 19))


def speed(a, b):
    paper_pairs(VERTICES, DIM, 0.01)(1, a, b)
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
    row = table(f"A bootstrap replicate of PredSubTest, n = {VERTICES:,}, m = {SIZE:,}, d = {DIM}",
                "ours", "mean statistic", "numpy", "mean statistic", "ratio")
    row(seconds(each), f"{np.mean(found['ours']):.1f}", seconds(theirs),
        f"{np.mean(found['theirs']):.1f}", against(theirs / each, 60))

    row = table("The default test's 999 replicates there", "options", "ours",
                "one numpy replicate over that")
    for name, arguments in [(f"--dim {DIM} --size {SIZE}", given), ("none", given[:3])]:
        whole = command_medians(3, *arguments)["compute"]
        row(name, seconds(whole), against(theirs / whole, 1))


def write_sparse_pair(a, b, vertices, edges):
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
    vertices, edges = sized((100000, 500000), (1000, 5000))
    write_sparse_pair(a, b, vertices, edges)
    few = ["--dim", DIM, "--replicates", 19, "--method"]
    cases = [(f"{vertices:,} vertices, {edges:,} edges each", [a, b], flags) for flags in
             ([], ["--dim", DIM], [*few, "predsub"], [*few, "ase", "--null", "bootstrap"])]
    if harness.DATA:
        layers = [sanremo_file(a.parent), "--layer", 1, "--layer", 2, "--vertices", "common"]
        cases += [("Sanremo retweets and mentions", layers, flags) for flags in
                  ([], ["--dim", DIM, "--method", "predsub", "--null", "bootstrap", *PAPER,
                        *sized([], ["--replicates", 19])])]
    for name, graphs, flags in cases:
        ours = command_medians(1, "test", *graphs, *flags)
        row(name, " ".join(map(str, flags)) or "none", ours["dim"], seconds(ours["wall"]),
            megabytes(ours["peak"]))


def main(folder, arguments):
    speed(folder / "a.txt", folder / "b.txt")
    memory(folder / "a.txt", folder / "b.txt")
