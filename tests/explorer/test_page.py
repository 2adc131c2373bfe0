"""Runs the browser tests, each file in a Chromium of its own."""

import os
import re
import subprocess
from pathlib import Path

import pytest

from harness import BUILD, DATA


@pytest.mark.parametrize("script", sorted(Path(__file__).parent.glob("*.test.mjs")),
                         ids=lambda path: path.name)
def test_the_page_in_chromium(script, request):
    if script.name.startswith("real"):
        request.getfixturevalue("data")
    environment = {**os.environ, "PREDSUB_BUILD": str(BUILD), "PREDSUB_DATA": str(DATA or "")}
    done = subprocess.run(["node", script], env=environment, capture_output=True, text=True,
                          timeout=600)
    assert done.returncode == 0 and re.search(r"\bpass [1-9]", done.stdout), done.stdout
