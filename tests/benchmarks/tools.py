"""Timing and printing for the benchmarks."""

import importlib
import math
import statistics
import sys
import time

import harness

ROUNDS = 3  # machines have slow spells, so rivals take turns, and each keeps its best median


def timed(function, repeats):
    """The median seconds of some calls, and what each returned."""
    times, results = [], []
    for _ in range(repeats):
        start = time.perf_counter()
        results.append(function())
        times.append(time.perf_counter() - start)
    return statistics.median(times), results


def patiently(function):
    """The median seconds of nine calls, or of as many as start within 3 s, and the last result."""
    times = []
    while len(times) < 9 and sum(times) < 3:
        elapsed, (result,) = timed(function, 1)
        times.append(elapsed)
    return statistics.median(times), result


def best_times(*rivals):
    """The least seconds that each of some functions reports, when they take turns."""
    return [min(times) for times in zip(*([rival() for rival in rivals] for _ in range(ROUNDS)))]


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
    for _ in range(repeats):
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
