"""Runs every benchmark at a toy size, and checks its tables. All run in this one process, as
importing their peers takes longer than most of them do."""

import re
from pathlib import Path

import pytest

from benchmarks.__main__ import NAMES, main
from benchmarks.tools import sized, toy_mode

NEED_DATA = {"real", "dimension", "level", "paper", "events", "groups", "series", "features",
             "communities", "links", "labels", "similar", "layout", "wheel", "moves"}
NEED_FEATURE = {"paper": ["python"], "handover": ["python", "pypi"], "files": ["pypi"],
                "explorer": ["explorer"], "scale": ["mpi"], "wheel": ["python"]}


def check_tables(output):
    sections = output.split("\n### ")[1:]
    assert sections, output
    for section in sections:
        lines = [line.split("|")[1:-1] for line in section.splitlines() if line.startswith("|")]
        assert len(lines) > 2, f"a table has no rows: {section}"
        header, rule, *rows = lines
        assert rule == ["---"] * len(header), section
        for row in rows:
            assert len(row) == len(header), f"{row} does not fit under {header}"
    assert not re.search(r"\b(nan|inf|None)\b", output), output


def marked(name):
    marks = [pytest.mark.needs(*NEED_FEATURE[name])] if name in NEED_FEATURE else []
    return pytest.param(name, marks=marks)


@pytest.mark.parametrize("name", map(marked, NAMES))
def test_a_benchmark_runs_and_prints_whole_tables(name, request, capsys):
    if name in NEED_DATA:
        request.getfixturevalue("data")
    # Without arguments a benchmark runs all its parts, but embed has two that must be asked for.
    for arguments in [["picture.png"], ["algorithm1"]] if name == "embed" else [[]]:
        main([name, *arguments, "--toy"])
        check_tables(capsys.readouterr().out)
    if name == "embed":
        assert Path("picture.png").read_bytes().startswith(b"\x89PNG")


def test_only_the_switch_gives_toy_sizes(monkeypatch):
    monkeypatch.setenv("PREDSUB_TOY", "1")
    for wanted, size in [(False, "full"), (True, "toy")]:
        with toy_mode(wanted):
            assert sized("full", "toy") == size
    assert sized("full", "toy") == "full"
