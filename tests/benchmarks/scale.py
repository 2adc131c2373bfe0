"""Streaming and MPI. `scale paper`, `sparse` or `names` runs one part; the inputs are deleted."""

import shutil
import subprocess

import numpy as np

import harness
from benchmarks.tools import against, command_medians, megabytes, seconds, sized, table

VERTICES, SIZE = sized((100000, 17569), (2500, 1000))
PAPER = ["--dim", 10, "--size", SIZE, "--sampling", "uniform", "--refine", 0]


def report_slowdown(held, streamed):
    print(f"\nWith default refinement, streaming takes {streamed / held:.1f}× the time in memory",
          f"(target at most 2×{'' if streamed <= 2 * held else ', missed'}).")


def paper(folder):
    path, truth = harness.generate(folder, "paper", "--vertices", VERTICES, "--dim", 10,
                                   "--rho", 0.04)
    out = folder / "x.csv"
    row = table(f"The paper's largest graph: n = {VERTICES:,}, ρ = 0.04, d = 10", "run", "edges",
                "passes", "time", "peak memory", "error")
    times = []
    for name, flags in [(f"in memory, m = {SIZE:,}", PAPER), ("streamed", [*PAPER, "--stream"]),
                        ("in memory, default m and refinement", ["--dim", 10]),
                        ("streamed", ["--dim", 10, "--stream"])]:
        run = command_medians(3, "embed", path, *flags, out=out)
        times.append(run["wall"])
        estimate = harness.positions(harness.read_table(out)), harness.signs(run)
        row(name, f"{run['edges']:,}", run.get("passes", 1), seconds(run["wall"]),
            megabytes(run["peak"]), f"{harness.relative_error(estimate, truth):.3f}")
    report_slowdown(*times[2:])

    row = table("Single-threaded ranks on that graph", "run", "one rank", "two ranks", "ratio")
    for name, flags in [(f"m = {SIZE:,}", PAPER), ("default m and refinement", ["--dim", 10])]:
        one, two = (command_medians(3, "embed", path, "--stream", "--threads", 1, *flags,
                                    prefix=harness.mpirun(ranks))["wall"] for ranks in (1, 2))
        row(name, seconds(one), seconds(two), against(one / two, 1.6))
    path.unlink()


def blocks_found(x):
    """The share of vertices that lie nearest to the centre of their own block."""
    x = x / np.maximum(np.linalg.norm(x, axis=1, keepdims=True), 1e-300)
    centres = x.reshape(4, -1, x.shape[1]).mean(1)
    return ((x @ centres.T).argmax(1) == np.arange(len(x)) * 4 // len(x)).mean()


def sparse(folder):
    path, out = folder / "sparse.txt", folder / "x.npy"
    most = 10**9 if shutil.disk_usage(folder).free > 20e9 else 3 * 10**8
    row = table("Sparse graphs of four blocks, streamed with d = 4", "vertices", "edges", "file",
                "m", "passes", "time", "peak memory", "in the right block")
    for vertices, edges in sized([(10**6, 3 * 10**7), (10**6, 3 * 10**8), (10**7, most)],
                                 [(4000, 10**5)]):
        write_blocks(path, vertices, edges)
        run = harness.measure("embed", path, "--stream", "--dim", 4, "--out", out)
        row(f"{run['vertices']:,}", f"{run['edges']:,}", megabytes(path.stat().st_size),
            f"{run['size']:,}", run["passes"], seconds(run["wall"]), megabytes(run["peak"]),
            f"{blocks_found(np.load(out)):.2%}")


def write_blocks(path, *arguments):
    with open(path, "w") as file:
        subprocess.run([harness.BUILD / "tests" / "write-blocks", *map(str, arguments)],
                       stdout=file, check=True)
    return path


def names(folder):
    vertices, rows = sized((10**6, 10**8), (4000, 10**5))
    path, out = write_blocks(folder / "names.csv", vertices, rows, "names"), folder / "x.npy"
    row = table(f"{rows / 1e6:g} million rows of text names in random order, "
                f"{megabytes(path.stat().st_size)}, d = 4", "run", "passes", "time",
                "of that, reading", "peak memory", "in the right block")
    times = []
    for name, flags in [("in memory", []), ("streamed", ["--stream"])]:
        run = command_medians(1, "embed", path, "--dim", 4, *flags, out=out)
        times.append(run["wall"])
        row(name, run.get("passes", 1), seconds(run["wall"]), seconds(run["read"]),
            megabytes(run["peak"]), f"{blocks_found(np.load(out)):.2%}")
    report_slowdown(*times)
    path.unlink()


def main(folder, arguments):
    for name in arguments or ["paper", "sparse", "names"]:
        {"paper": paper, "sparse": sparse, "names": names}[name](folder)
