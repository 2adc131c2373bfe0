"""Runs one benchmark or study in a scratch folder, and prints its tables as Markdown.
With --toy it runs once on tiny inputs, which shows only that it still works."""

import importlib
import sys
import tempfile
from pathlib import Path

from benchmarks.tools import toy_mode

NAMES = ["real", "dimension", "embed", "test", "level", "power", "paper", "handover", "explorer",
         "scale", "events", "groups", "covariates", "series", "moves", "units", "features",
         "communities", "links", "labels", "similar", "layout", "store", "files", "wheel"]


def main(words):
    arguments = [word for word in words if word != "--toy"]
    if not arguments or arguments[0] not in NAMES:
        sys.exit(f"usage: ./dev bench {'|'.join(NAMES)} [--toy]")
    with toy_mode("--toy" in words), tempfile.TemporaryDirectory(prefix="predsub-") as folder:
        importlib.import_module(f"benchmarks.{arguments[0]}").main(Path(folder), arguments[1:])


if __name__ == "__main__":
    main(sys.argv[1:])
