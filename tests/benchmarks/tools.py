"""Timing, printing and toy sizes for the benchmarks."""

import importlib
import math
import os
import statistics
import sys
import time
from contextlib import contextmanager

import harness

ROUNDS = 3  # machines have slow spells, so rivals take turns, and each keeps its best median
TOY = "PREDSUB_TOY"  # in the environment, so that peers in other processes see it too
TOY_GRAPH = "labelled/cora.txt.gz"  # stands in for the large real graphs


@contextmanager
def toy_mode(wanted):
    """Turns toy sizes on or off. Import a benchmark inside it, as its constants depend on it."""
    os.environ[TOY] = "1" if wanted else ""
    if wanted:
        print("A toy run: small inputs stand in for those that the tables name, and nothing is "
              "repeated. The figures mean nothing.")
    try:
        yield
    finally:
        del os.environ[TOY]


def is_toy():
    return bool(os.environ.get(TOY))


def sized(full, toy):
    """The first in a full run, and the second in a toy run."""
    return toy if is_toy() else full


def data_file(file, folder, toy_rows):
    """The path of a gzipped file of real data. A toy run gets a copy in the folder, with the first
    line and the rows that meet `toy_rows`, which is a condition in awk."""
    if not is_toy():
        return harness.DATA / file
    copy = folder / (harness.DATA / file).name
    harness.shell("""zcat "$FROM" | awk -F '[ ,]' "NR == 1 || ($ROWS)" | gzip -1 > "$TO" """,
                  FROM=str(harness.DATA / file), ROWS=toy_rows, TO=str(copy))
    return copy


def name_of(file):
    return file.split("/")[1].split(".")[0]


def sanremo_file(folder):
    return data_file("pairs/sanremo2016_multiplex.edges.gz", folder, "$2 < 1500 && $3 < 1500")


def leave_out(peer):
    """Says that a toy run goes without a peer, as it never fetches or builds one."""
    print(f"\nLeft out: {peer}, which is not on this machine.")


def let_threads_rest():
    """A peer's threads spin for a while after it ends, and would take a core from our run."""
    time.sleep(sized(0.3, 0))


def timed(function, repeats):
    """The median seconds of some calls, and what each returned."""
    times, results = [], []
    for _ in range(sized(repeats, 1)):
        start = time.perf_counter()
        results.append(function())
        times.append(time.perf_counter() - start)
    return statistics.median(times), results


def patiently(function):
    """The median seconds of nine calls, or of as many as start within 3 s, and the last result."""
    times = []
    while len(times) < sized(9, 1) and sum(times) < 3:
        elapsed, (result,) = timed(function, 1)
        times.append(elapsed)
    return statistics.median(times), result


def best_times(*rivals, rounds=ROUNDS):
    """The least seconds that each of some functions reports, when they take turns."""
    turns = [[rival() for rival in rivals] for _ in range(sized(rounds, 1))]
    return [min(times) for times in zip(*turns)]


def package(name="predsub"):
    """A module of the build's Python package."""
    sys.path.insert(0, harness.BINDINGS["PYTHONPATH"])
    return importlib.import_module(name)


def size_for(vertices, b):
    """The paper's m."""
    return math.ceil(math.log(vertices) ** (4 + b))


def command_medians(repeats, *arguments, out=None, **options):
    """A command's summary, with the medians of its times and peak memory over some runs."""
    runs = []
    for _ in range(sized(repeats, 1)):
        if out:  # replacing a file waits for the disk, which no peer does
            out.unlink(missing_ok=True)
        runs.append(harness.measure(*arguments, *(["--out", out] if out else []), **options))
    runs = [{**run, **run["seconds"]} for run in runs]
    keys = ("read", "compute", "write", "wall", "peak")
    return {**runs[0], **{key: statistics.median(run[key] for run in runs) for key in keys}}


def table(title, *columns):
    """Starts a Markdown table, and returns the function that prints a row of it."""
    def row(*cells):
        print("|", " | ".join(map(str, cells)), "|", flush=True)

    print(f"\n### {title}\n")
    row(*columns)
    print("|" + "---|" * len(columns))
    return row


def seconds(value):
    return f"{value * 1000:.3g} ms" if value < 0.9995 else f"{value:.3g} s"


def megabytes(value):
    return f"{value / 1e6:,.0f} MB"


def against(ratio, target):
    return f"{ratio:.1f}× (target {target:g}×{'' if ratio >= target else ', missed'})"


def need_data(kind):
    """Ends a "benchmark" or a "study" that lacks the real graphs."""
    if harness.DATA is None:
        raise SystemExit(f"this {kind} needs the real graphs; set PREDSUB_DATA")


def run_parts(parts, folder, arguments):
    """Runs the functions that the arguments name, or all of them."""
    for part in parts:
        if not arguments or part.__name__ in arguments:
            part(folder)
