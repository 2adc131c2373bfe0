"""Runs one benchmark or study in a scratch folder, and prints its tables as Markdown."""

import importlib
import sys
import tempfile
from pathlib import Path

NAMES = ["real", "dimension", "embed", "test", "level", "power", "paper", "handover", "explorer",
         "scale", "events", "groups", "series", "units", "features", "communities", "links",
         "layout", "store", "files"]

if len(sys.argv) < 2 or sys.argv[1] not in NAMES:
    sys.exit(f"usage: ./dev bench {'|'.join(NAMES)}")
with tempfile.TemporaryDirectory(prefix="predsub-") as folder:
    importlib.import_module(f"benchmarks.{sys.argv[1]}").main(Path(folder), sys.argv[2:])
