"""The store beside its text. `store opening` or `store billion` runs one part.

`store billion EDGES` rehearses the second with fewer edges. At full size it needs 45 GB of disk.
"""

import shutil
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import scipy.sparse as sp

import harness
from benchmarks.graphs import heavy_tailed
from benchmarks.scale import blocks_found, write_blocks
from benchmarks.tools import (TOY_GRAPH, against, best_times, command_medians, megabytes, seconds,
                              sized, table)

QUICK = ["--dim", 2, "--size", 2000, "--refine", 0]  # an embedding that adds little to the reading


def compare_opening(row: Any, name: str, text: Path, store: Path, *flags: str) -> None:
    """`convert` without --out reads a graph and no more. For a store, it checks every list."""
    def reading(*words: Any) -> Any:
        return lambda: command_medians(3, *words)["read"]

    def checking() -> Any:
        run = command_medians(3, "convert", store)
        return run["read"] + run["compute"]

    edges = harness.run("convert", text, *flags, "--out", store)["edges"]
    parsed, opened, checked = best_times(reading("embed", text, *flags, *QUICK),
                                         reading("embed", store, *QUICK), checking)
    row(name, f"{edges:,}", seconds(parsed), seconds(opened), against(parsed / opened, 10),
        seconds(checked), f"{parsed / checked:.1f}×")


def opening(folder: Path) -> None:
    row = table("Opening a store", "text", "edges", "reading the text", "opening the store",
                "ratio", "and checking every list", "ratio")
    text, store = folder / "graph.txt", folder / "graph.psg"
    size = sized((10**6, 10**7), (3000, 30000))  # vertices and edges
    upper, rng = sp.triu(heavy_tailed(*size, 1), 1).tocoo(), np.random.default_rng(1)
    edges = pd.DataFrame({"u": upper.row, "v": upper.col})
    edges.to_csv(text, sep=" ", header=False, index=False)
    compare_opening(row, "heavy-tailed, sorted numbers", text, store)
    edges.assign(weight=rng.integers(1, 1000, len(edges)) / 10).sample(frac=1, random_state=1) \
        .to_csv(text, sep=" ", header=False, index=False)
    compare_opening(row, "the same, shuffled and weighted", text, store, "--weighted")
    compare_opening(row, "text names in random order", write_blocks(text, *size, "names"), store)
    if harness.DATA:
        gzipped = harness.DATA / sized("large/gowalla.txt.gz", TOY_GRAPH)
        compare_opening(row, "gowalla, gzipped", gzipped, store)


def compare_embedding(text: Path, store: Path, out: Path) -> None:
    row = table("Embedding four blocks with d = 4", "from", "edges", "file", "passes", "time",
                "peak memory", "in the right block", "as fast as from text")
    runs = []
    for name, path, flags in [("the store", store, []),
                              ("the store, streamed", store, ["--stream"]),
                              ("text, streamed", text, ["--stream"])]:
        with open(path, "rb") as file:  # into the page cache, as far as it fits
            while file.read(1 << 24):
                pass
        run = command_medians(1, "embed", path, "--dim", 4, *flags, out=out)
        runs.append((name, path, run, blocks_found(np.load(out))))
    for name, path, run, found in runs:
        row(name, f"{run['edges']:,}", megabytes(path.stat().st_size), run.get("passes", ""),
            seconds(run["wall"]), megabytes(run["peak"]), f"{found:.2%}",
            against(runs[-1][2]["wall"] / run["wall"], 4) if path == store else "")


def billion(folder: Path, edges: int) -> None:
    if shutil.disk_usage(folder).free < 45 * edges:
        raise SystemExit(f"this needs {megabytes(45 * edges)} of disk; name fewer edges")
    text, store = write_blocks(folder / "blocks.txt", edges // 100, edges), folder / "blocks.psg"
    run = harness.measure("convert", text, "--stream", "--out", store)
    print(f"\nconvert --stream took {seconds(run['wall'])} and {megabytes(run['peak'])}.")
    compare_embedding(text, store, folder / "x.npy")


def main(folder: Path, arguments: list[str]) -> None:
    if not arguments or "opening" in arguments:
        opening(folder)
    if not arguments or "billion" in arguments:
        given = (int(float(each)) for each in arguments if each[0].isdigit())
        billion(folder, next(given, sized(10**9, 3 * 10**5)))
