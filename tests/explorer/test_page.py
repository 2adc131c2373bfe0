"""Runs the browser tests: each file in a Chromium of its own, and the main ones in Firefox too."""

import os
import re
import subprocess
from pathlib import Path

import pytest

from harness import BUILD, DATA

HERE = Path(__file__).parent

# How the names of those tests start. Their files are in firefox.mjs.
MAIN = ["a community shows", "a number never reads", "a slip destroys", "a series has whole times",
        "the wait for links"]


def passed(browser, *arguments):
    """The number of tests that passed. None may fail."""
    environment = {**os.environ, "PREDSUB_BUILD": str(BUILD), "PREDSUB_DATA": str(DATA or ""),
                   "PREDSUB_BROWSER": browser}
    done = subprocess.run(["node", *arguments], env=environment, capture_output=True, text=True,
                          timeout=600)
    assert done.returncode == 0, done.stdout + done.stderr
    return int(re.search(r"\bpass (\d+)", done.stdout)[1])


@pytest.mark.parametrize("script", sorted(HERE.glob("*.test.mjs")), ids=lambda path: path.name)
def test_the_page_in_chromium(script, request):
    if script.name.startswith("real"):
        request.getfixturevalue("data")
    assert passed("chromium", script) > 0


def test_the_main_tests_in_firefox():
    patterns = [f"--test-name-pattern=^{start}" for start in MAIN]
    assert passed("firefox", *patterns, HERE / "firefox.mjs") == len(MAIN)
