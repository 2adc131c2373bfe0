"""Embedding beside its peers: time, accuracy and memory. An argument names a picture to draw.
`embed algorithm1` times only Algorithm 1 on the paper's model, beside scipy."""

import subprocess
import sys
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.sparse.linalg import eigsh

import harness
from benchmarks import floor, peers
from benchmarks.tools import (ROUNDS, TOY_GRAPH, against, best_times, command_medians, megabytes,
                              name_of, seconds, size_for, sized, table, timed)
from trials import PAPER

PYTHON = [sys.executable, "-m", "benchmarks.rival"]
R = ["Rscript", Path(__file__).with_name("rival.R")]
RIVALS = {
    "scipy eigsh": [*PYTHON, "ase"],
    "scipy eigsh, tolerance 0.01": [*PYTHON, "rough"],
    "scikit-learn randomized SVD": [*PYTHON, "randomized"],
    "RSpectra": [*R, "ase"],
    "igraph": [*R, "igraph"],
    "Algorithm 1 on scipy": [*PYTHON, "predsub"],
    "Algorithm 1 on RSpectra": [*R, "predsub"],
}
PATIENCE = 60  # seconds for a peer, with its reading
VERTICES, SIZE = sized((60000, 10858), (3000, 1000))  # of the paper's model, and its subsample
SAME = 0.001  # the loss of fit that still counts as equal accuracy


class Outcome(NamedTuple):
    time: float
    loss: float
    peak: float


def run_rival(command, path, dim, size, judge):
    """Its outcome, or why there is none."""
    out = path.with_suffix(".bin")
    limited = ["/usr/bin/time", "-f", "%M", "timeout", str(PATIENCE), *command]
    done = subprocess.run([*limited, path, str(dim), str(size), out], capture_output=True,
                          text=True, cwd=harness.ROOT / "tests")  # where Python finds the rival
    if done.returncode == 124:
        return f"stopped after {PATIENCE} s"
    if "failed to converge" in done.stderr:
        return "did not converge"
    assert done.returncode == 0, done.stderr
    sign, x = np.split(np.fromfile(out), [dim])
    assert np.isfinite(x).all()
    return Outcome(float(done.stdout), judge((x.reshape(dim, -1).T, sign)),
                   1024 * int(done.stderr.split()[-1]))


def run_ours(flags, path, judge):
    ours = command_medians(9, "embed", path, *flags)
    return Outcome(ours["compute"], judge(harness.embed(path, path.with_suffix(".csv"), *flags)[1]),
                   ours["peak"])


def compare(title, loss, path, dim, size, judge, rivals):
    own = {"our Algorithm 1": [*PAPER, "--size", size], "our default PredSub": [],
           "our ASE": ["--method", "ase"],
           "our ASE, tolerance 0.01": ["--method", "ase", "--tol", 0.01]}
    runs = {name: partial(run_ours, ["--dim", dim, *flags], path, judge)
            for name, flags in own.items()}
    runs |= {name: partial(run_rival, RIVALS[name], path, dim, size, judge) for name in rivals}
    found = {name: run() for name, run in runs.items()}
    for name in list(runs) * sized(ROUNDS - 1, 0):
        if isinstance(found[name], Outcome) and found[name].time < 1:
            found[name] = min(found[name], runs[name]())
    row = table(f"{title}, d = {dim}, m = {size:,}", "method", "compute", loss, "peak memory")
    for name, outcome in found.items():
        if isinstance(outcome, Outcome):
            row(name, seconds(outcome.time), f"{outcome.loss:.4f}", megabytes(outcome.peak))
        else:
            row(name, outcome, "", "")
    return {name: outcome for name, outcome in found.items() if isinstance(outcome, Outcome)}


def best_ratio(slower, faster):
    return np.divide(*best_times(slower, faster))


def draw_paper_model(folder):
    """Its file, the subsample's size, the flags of Algorithm 1, and the error of an estimate."""
    path, truth = harness.generate(folder, "paper", "--vertices", VERTICES, "--dim", 5)
    return (path, SIZE, ["--dim", 5, "--size", SIZE, *PAPER],
            lambda estimate: harness.relative_error(estimate, truth))


def algorithm1(folder):
    path, size, flags, judge = draw_paper_model(folder)
    turns = [(run_rival(RIVALS["Algorithm 1 on scipy"], path, 5, size, judge),
              run_ours(flags, path, judge)) for _ in range(sized(ROUNDS, 1))]
    theirs, ours = map(min, zip(*turns))
    row = table("Algorithm 1 on the paper's model", "program", "compute", "error")
    for name, outcome in ("scipy", theirs), ("ours", ours):
        row(name, seconds(outcome.time), f"{outcome.loss:.4f}")
    print("\nAgainst scipy:", against(theirs.time / ours.time, 25))


def paper_model(folder):
    path, size, flags, judge = draw_paper_model(folder)
    found = compare(f"The paper's model, n = {VERTICES:,}, ρ = 0.01", "error", path, 5, size, judge,
                    RIVALS)
    out, rng = folder / "x.csv", np.random.default_rng(1)
    floor.report(path, flags, out)
    ratios = [(f"Algorithm 1 against {name}", found[f"Algorithm 1 on {name}"].time
               / found["our Algorithm 1"].time, target)
              for name, target in [("scipy", 25), ("RSpectra", 50)]]
    ratios += [("ASE against scipy", found["scipy eigsh"].time / found["our ASE"].time, 5),
               ("file to CSV against pandas and scipy",
                best_ratio(lambda: timed(lambda: peers.file_to_csv(path, out, 5, size, rng), 3)[0],
                           lambda: command_medians(9, "embed", path, *flags, out=out)["wall"]), 8)]

    def compute(options, threads):
        return command_medians(9, "embed", path, *options, "--threads", threads)["compute"]

    for name, options in [("Algorithm 1", flags), ("ASE", ["--dim", 5, "--method", "ase"])]:
        ratios.append((f"{name}, two threads against one",
                       best_ratio(partial(compute, options, 1), partial(compute, options, 2)), 1.7))
    return found, ratios


def real_graph(folder, file):
    adjacency = harness.load_graph(harness.DATA / file)
    path = harness.write_graph(folder / "real.txt", adjacency)
    exact, name = eigsh(adjacency, 10, return_eigenvectors=False), name_of(file)
    # Starting a peer takes most of a toy run, and each has already run on the paper's model.
    rivals = sized(RIVALS, ["scipy eigsh"])
    found = compare(name, "1 − fit", path, 10, size_for(adjacency.shape[0], -0.25),
                    lambda estimate: max(0, 1 - harness.fit(adjacency, estimate, exact)), rivals)
    finished, ratios = [rival for rival in rivals if rival in found], []
    for ours, target in [("our ASE", 3), ("our ASE, tolerance 0.01", 3),
                         ("our default PredSub", 8)]:
        best = min((rival for rival in finished if found[rival].loss <= found[ours].loss + SAME),
                   key=lambda rival: found[rival].time)
        ratios.append((f"{name}: {ours} against {best}", found[best].time / found[ours].time,
                       target))
    return found, ratios


def draw(panels, path):
    from matplotlib.figure import Figure
    figure, marks = Figure((11, 4.8), layout="constrained"), {}
    for axes, (title, loss, found) in zip(figure.subplots(1, len(panels), squeeze=False)[0],
                                          panels):
        for name, outcome in found.items():
            mark = marks.setdefault(name, "osDd^v<>PX*h"[len(marks)])
            axes.plot(outcome.time, outcome.loss, mark, label=name, markersize=9, alpha=0.85,
                      color="#0072b2" if name.startswith("our") else "#e69f00", mec="white")
        axes.set(title=title, xscale="log", xlabel="compute, in seconds", ylabel=loss)
        axes.grid(alpha=0.3)
    figure.legend(*figure.axes[-1].get_legend_handles_labels(), loc="center left",
                  bbox_to_anchor=(1, 0.5), frameon=False)
    figure.savefig(path, dpi=90, bbox_inches="tight")


def main(folder, arguments):
    if arguments == ["algorithm1"]:
        return algorithm1(folder)
    found, ratios = paper_model(folder)
    panels = [("The paper's model, 9 million edges", "relative error of the estimate of P", found)]
    files = sized([f"graphs/{name}" for name in harness.LARGE_GRAPHS], [TOY_GRAPH])
    for file in files if harness.DATA else []:
        found, more = real_graph(folder, file)
        ratios += more
        panels.append((name_of(file), "1 − fit", found))
    row = table("Ratios", "what", "ratio")
    for name, ratio, target in ratios:
        row(name, against(ratio, target))
    if arguments:
        draw(panels[:2], arguments[0])
