"""Runs clang-tidy on the files that have not passed before in their present form.

Usage: tidy.py BUILD_FOLDER FILE...

A pass is remembered in the user's cache folder. Its key covers clang-tidy's version and settings,
the compiler's command, and the content of the file and of every header that it includes.
"""

import hashlib
import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PASSED = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "predsub" / "tidy"
# The analyser's default depth would take several minutes more.
COMMAND = ["clang-tidy", "--quiet", *(f"--extra-arg={each}" for each in (
    "-Xclang", "-analyzer-config", "-Xclang", "max-nodes=30000"))]


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


@cache
def digest_of(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def inputs_by_object(build: Path) -> dict[str, list[Path]]:
    """The source and the headers of each object file, as the last build found them."""
    found = re.findall(r"^(\S+): #deps .*\(VALID\)\n((?: +.+\n)+)",
                       output_of("ninja", "-C", build, "-t", "deps"), re.MULTILINE)
    return {name: [build / line.strip() for line in lines.splitlines()] for name, lines in found}


def keys_by_source(build: Path) -> dict[Path, str]:
    """A source with an object that has not been built gets no key."""
    settings = [output_of("clang-tidy", "--version"), *COMMAND, digest_of(ROOT / ".clang-tidy")]
    inputs = inputs_by_object(build)
    parts: dict[Path, list[str]] = {}
    unbuilt = set()
    for entry in json.loads((build / "compile_commands.json").read_text()):
        source = (build / entry["file"]).resolve()
        if entry["output"] not in inputs:
            unbuilt.add(source)
            continue
        parts.setdefault(source, [*settings]).extend(
            [entry["command"].replace(str(ROOT), ""), *map(digest_of, inputs[entry["output"]])])
    return {source: hashlib.sha256("\n".join(each).encode()).hexdigest()
            for source, each in parts.items() if source not in unbuilt}


def passes(build: Path, keys: dict[Path, str], name: str) -> bool:
    """Checks one file. Given several at once, clang-tidy reports faults that belong to none."""
    key = keys.get(Path(name).resolve())
    if key and (PASSED / key).exists():
        return True
    done = subprocess.run([*COMMAND, "-p", build, name], stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True)
    if done.returncode != 0:
        print(done.stdout, end="", flush=True)
    elif key:
        (PASSED / key).touch()
    return done.returncode == 0


def main() -> int:
    build = Path(sys.argv[1])
    PASSED.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return not all(list(pool.map(partial(passes, build, keys_by_source(build)), sys.argv[2:])))


if __name__ == "__main__":
    sys.exit(main())
