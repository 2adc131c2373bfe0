"""Runs the examples of the manual. Run as a program, it renews their output and their pictures.

A page's blocks run in order, in one folder that starts with the guide's data. A `text` block is the
output of the example before it. Blocks marked `console` build, install or need a cluster;
tests/hosts covers the first two. Blocks marked `py` need packages from PyPI, and tests/tools runs
them.
"""

import re
import shutil
import sys
import tempfile
from pathlib import Path

from harness import BINDINGS, COMMAND, ROOT, TYPELIB, shell

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
RUNNERS = {"sh": "bash -euo pipefail", "python": sys.executable, "r": "Rscript", "js": "gjs -m"}
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.S | re.M)


def has_examples(page):
    return any(language in RUNNERS for language, _ in BLOCK.findall(page.read_text()))


def make_data(folder):
    shell(f"{sys.executable} {ROOT}/examples/make_data.py {folder}")


def run_examples(page, folder):
    """The page as it would be with what its examples print now."""
    printed = None

    def run(block):
        nonlocal printed
        language, code = block.groups()
        assert language in {*RUNNERS, "c", "console", "py", "text"}, language
        if language == "text" and printed is not None:
            return f"```text\n{printed}```"
        printed = None
        if language in RUNNERS:
            Path(folder, f"example.{language}").write_text(code)
            printed = shell(f"PATH={Path(COMMAND).parent}:$PATH {RUNNERS[language]} "
                            f"example.{language}", folder, **BINDINGS, **TYPELIB)
        return block[0]

    return BLOCK.sub(run, page.read_text())


def renew(page, data):
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(data, folder, dirs_exist_ok=True)
        page.write_text(text := run_examples(page, folder))
        for picture in Path(folder).glob("*.png"):
            if f"]({picture.name})" in text:
                shutil.copy(picture, page.parent)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as made:
        make_data(made)
        for each in filter(has_examples, PAGES):
            if not sys.argv[1:] or each.stem in sys.argv[1:]:
                renew(each, made)
