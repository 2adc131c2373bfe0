"""The least time for each phase: the bytes that it must touch once, over the memory's bandwidth."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

from benchmarks.tools import command_medians, megabytes, seconds, sized, table, timed


def bandwidth():
    """Bytes read and written in a second, by two threads that copy."""
    source, target = np.ones((2, 2, sized(1 << 24, 1 << 16)))
    with ThreadPoolExecutor(2) as pool:
        time, _ = timed(lambda: list(pool.map(np.copyto, target, source)), 9)
    return 2 * source.nbytes / time


def report(path, flags, out):
    """Prints the table for Algorithm 1 on a file."""
    run, speed = command_medians(9, "embed", path, *flags, out=out), bandwidth()
    lists, share = 8 * run["edges"], run["size"] / run["vertices"]
    positions = 8 * run["vertices"] * run["dim"]
    row = table(f"The floor of Algorithm 1, at {speed / 1e9:.0f} GB/s", "phase", "must touch",
                "bytes", "floor", "ours")
    for phase, what, size in [
        ("read", "the file; the adjacency lists", path.stat().st_size + lists),
        ("compute", "the subsample's lists twice; the subgraph twice; X",
         2 * lists * share + 2 * lists * share**2 + positions),
        ("write", "X; the CSV", positions + out.stat().st_size),
    ]:
        row(phase, what, megabytes(size), seconds(size / speed), seconds(run[phase]))
