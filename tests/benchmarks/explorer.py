"""The explorer with a million points, in headless Chromium without a GPU."""

import json
import subprocess

import harness
from benchmarks.tools import seconds, table


def main(folder, arguments):
    path = folder / "million.txt"
    harness.run("generate", "--vertices", 1000000, "--blocks", 5, "--within", 8e-5,
                "--between", 3e-6, "--out", path)
    pace = json.loads(subprocess.check_output(
        ["node", harness.ROOT / "tests" / "explorer" / "pace.mjs", path, "--dim", "5"]))
    row = table("The explorer", "points drawn", "address printed", "first drawn (target 3 s)",
                "frames a second while panning (target 30)", "a community shown", "a vertex found")
    row(f"{pace['points']:,}", seconds(pace["served"]), seconds(pace["firstDrawn"]),
        f"{pace['framesPerSecond']:.0f}", seconds(pace["community"]), seconds(pace["vertex"]))
