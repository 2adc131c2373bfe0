"""The explorer with a million points, in headless Chromium without a GPU."""

import json
import subprocess

import harness
from benchmarks.tools import is_toy, seconds, sized, table


def main(folder, arguments):
    path = folder / "million.txt"
    vertices, within, between = sized((1000000, 8e-5, 3e-6), (1000, 8e-2, 3e-3))
    harness.run("generate", "--vertices", vertices, "--blocks", 5, "--within", within,
                "--between", between, "--out", path)
    if is_toy():
        with open(path, "a") as file:
            file.write("0 123456\n")  # the vertex that pace.mjs searches for
    pace = json.loads(subprocess.check_output(
        ["node", harness.ROOT / "tests" / "explorer" / "pace.mjs", path, "--dim", "5"]))
    row = table("The explorer", "points drawn", "address printed", "first drawn (target 3 s)",
                "frames a second while panning (target 30)", "a community shown", "a vertex found")
    row(f"{pace['points']:,}", seconds(pace["served"]), seconds(pace["firstDrawn"]),
        f"{pace['framesPerSecond']:.0f}", seconds(pace["community"]), seconds(pace["vertex"]))
