"""Reading and writing text. `files release` or `files names` runs one part."""

import json
import subprocess
import sys
import tarfile
import time

import numpy as np
import scipy.sparse as sp

import harness
from benchmarks.graphs import heavy_tailed
from benchmarks.tools import (ROUNDS, against, best_times, is_toy, leave_out, megabytes, run_parts,
                              seconds, sized, table)

RELEASE = "f7721a3"
EDGES, NAMED_ROWS = sized((10**7, 5 * 10**6), (30000, 30000))


def release_command():
    """The command of the last release, which is built from the history once. A toy run
    builds nothing, and gets None unless the command is there."""
    source = harness.BUILD / f"release-{RELEASE}"
    build = source / "build"
    command = build / "plugin" / "cli" / "predsub"
    if is_toy():
        return command if command.exists() else None
    if not (build / "build.ninja").exists():
        print(f"building the release in {source}", file=sys.stderr)
        source.mkdir(exist_ok=True)
        archive = source / "source.tar"
        if subprocess.call(["git", "-C", harness.ROOT, "archive", "-o", archive, RELEASE]) != 0:
            raise SystemExit(f"this benchmark needs a clone whose history has the commit {RELEASE}")
        with tarfile.open(archive) as files:
            files.extractall(source)
        subprocess.run(["meson", "setup", build, source, "-Dauto_features=disabled"],
                       stdout=subprocess.DEVNULL, check=True)
    subprocess.run(["ninja", "-C", build], stdout=subprocess.DEVNULL, check=True)
    return command


def release_and_ours():
    """The commands to compare, by name."""
    if command := release_command():
        return {"the release": command, "ours": harness.COMMAND}
    leave_out(f"a build of the release {RELEASE}")
    return {"ours": harness.COMMAND}


def write_pairs(path, names, sources, targets, separator, header=b""):
    """Writes the rows of a list. `names` is an array of bytes, which numpy pads with NUL."""
    with open(path, "wb") as file:
        file.write(header)
        for part in np.array_split(np.arange(len(sources)), 20):
            rows = np.rec.fromarrays([names[sources[part]], np.full(len(part), separator),
                                      names[targets[part]], np.full(len(part), b"\n")])
            file.write(rows.tobytes().replace(b"\0", b""))
    return path


def embed_to_csv(command, path, out):
    out.unlink(missing_ok=True)
    start = time.perf_counter()
    done = subprocess.run([command, "embed", path, "--out", out, "--json", "--quiet"],
                          capture_output=True, check=True)
    wall, summary = time.perf_counter() - start, json.loads(done.stdout)
    return {"wall": wall, "dim": summary["dim"], "bytes": out.stat().st_size, **summary["seconds"]}


def release(folder):
    commands = release_and_ours()
    upper = sp.triu(heavy_tailed(EDGES // 10, EDGES, seed=1), 1).tocoo()
    order = np.random.default_rng(1).permutation(upper.nnz)
    path = write_pairs(folder / "edges.txt", np.arange(upper.shape[0]).astype("S8"),
                       upper.row[order], upper.col[order], b" ")
    row = table(f"From text to CSV with no options: {upper.nnz:,} heavy-tailed edges, shuffled",
                "program", "d", "reading", "computing", "writing", "in all", "CSV")
    turns = [[embed_to_csv(command, path, folder / "x.csv") for command in commands.values()]
             for _ in range(sized(ROUNDS, 1))]
    best = [min(runs, key=lambda run: run["wall"]) for runs in zip(*turns)]
    for name, run in zip(commands, best):
        row(name, run["dim"], *(seconds(run[key]) for key in ("read", "compute", "write", "wall")),
            megabytes(run["bytes"]))
    if "the release" in commands:
        print("\nAgainst the release:", against(best[0]["wall"] / best[1]["wall"], 2))


def compare_with_polars(path):
    """The names that both find, polars' fastest way, its seconds and ours."""
    counts = set()

    def polars(way):
        found = json.loads(subprocess.check_output(
            [harness.PYPI_PYTHON, harness.ROOT / "tests/benchmarks/polars_names.py", path, way]))
        counts.add(found["names"])
        return found["seconds"]

    def ours():
        summary = harness.run("embed", path, "--dim", 1, "--size", sized(5000, 500), "--refine", 0)
        counts.add(summary["vertices"])
        return summary["seconds"]["read"]

    way = min(["typed", "cast", "streamed", "joined"], key=polars)
    times = best_times(lambda: polars(way), ours)
    (count,) = counts
    return count, way, *times


def write_names(path, count, letters):
    rng = np.random.default_rng(1)
    words = rng.integers(ord("a"), ord("z") + 1, (count, letters), np.uint8)
    return write_pairs(path, words.view(f"S{letters}").ravel(),
                       *rng.integers(count, size=(2, NAMED_ROWS)), b",", b"source,target\n")


def names(folder):
    row = table(f"{NAMED_ROWS:,} rows of text names in random order", "names", "letters", "file",
                "polars' fastest way", "polars", "ours", "ratio")
    for count in sized((10**4, 10**6), (1000,)):
        for letters in sized((8, 36), (8,)):
            path = write_names(folder / "names.csv", count, letters)
            found, way, theirs, ours = compare_with_polars(path)
            row(f"{found:,}", letters, megabytes(path.stat().st_size), way, seconds(theirs),
                seconds(ours), against(theirs / ours, 1))


def main(folder, arguments):
    run_parts([release, names], folder, arguments)
