"""The command's contract: streams, statuses, help, signals."""

import os
import pty
import signal
import subprocess
from pathlib import Path

import networkx as nx
import pytest

from checks import graph_file, refused, text_file
from harness import COMMAND, call, run

TRIANGLE = "a b\nb c\nc a\na a\n"


def test_summary_notices_and_json_go_to_their_streams():
    done = call("embed", text_file(TRIANGLE), "--out", "x.csv")
    assert "3 vertices and 3 edges" in done.stdout and "loop" not in done.stdout
    assert "dropped 1 loop" in done.stderr and "\r" not in done.stderr
    summary = run("embed", "graph.txt")
    assert set(summary) >= {"vertices", "edges", "dim", "positive", "negative", "size", "seed",
                            "eigenvalues", "unreached", "warnings", "seconds"}
    assert set(summary["seconds"]) == {"read", "compute", "write"}


def test_pipes():
    done = call("embed", "-", "--out", "-", "--quiet", input=TRIANGLE)
    assert done.stdout.splitlines()[0] == "name,x1,sampled" and not done.stderr
    assert len(done.stdout.splitlines()) == 4


def test_help_comes_from_the_properties():
    assert "embed" in call("--help").stdout and "generate" in call("list").stdout
    text = " ".join(call("embed", "--help").stdout.split())
    for part in ("--method predsub|ase|estss", "--dim auto|D", "(default: degree)", "--threads"):
        assert part in text


@pytest.mark.parametrize("arguments, says", [
    (["frobnicate"], "embed"),
    (["embed"], "GRAPH is missing"),
    (["embed", "graph.txt", "extra"], "'extra'; an output goes after --out"),
    (["embed", "graph.txt", "graph.txt"], "needs --stream"),
    (["test", "graph.txt", "graph.txt", "--stream"], "in memory"),
    (["embed", "graph.txt", "--dims", 2], "did you mean --dim?"),
    (["embed", "graph.txt", "--dim"], "needs a value"),
    (["embed", "graph.txt", "--dim", "-1"], "from 1 to 512"),
    (["embed", "graph.txt", "--dim=1.5"], "whole number"),
    (["embed", "graph.txt", "--tol", "nan"], "--tol"),
    (["embed", "graph.txt", "--dim", 1, "--positive", 2], "--positive"),
    (["embed", "graph.txt", "--out", "x.doc"], ".csv"),
    (["embed", "graph.txt", "--out", "./graph.txt"], "overwrite the input"),
])
def test_bad_usage_exits_with_2(arguments, says):
    text_file(TRIANGLE)
    refused(*arguments, says=says, status=2)
    assert Path("graph.txt").read_text() == TRIANGLE


def test_a_failure_leaves_the_old_output_alone():
    Path("x.csv").write_text("precious")
    refused("embed", "absent.txt", "--out", "x.csv", says=["absent.txt", "No such file"])
    refused("embed", ".", "--out", "x.csv", says="directory")
    refused("embed", text_file(TRIANGLE), "--out", "absent/x.csv", says="absent/x.csv")
    assert Path("x.csv").read_text() == "precious"


def test_a_terminal_gets_a_bar_and_ctrl_c_leaves_nothing():
    path = graph_file(nx.cycle_graph(60000))
    ours, theirs = pty.openpty()
    endless = [COMMAND, "embed", path, "--dim", "5", "--tol", "1e-12", "--out", "x.csv"]
    with subprocess.Popen(endless, stderr=theirs, env={**os.environ, "TERM": "xterm"}) as process:
        os.close(theirs)
        screen = b""
        while b"] finding eigenvectors" not in screen:
            screen += os.read(ours, 1000)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == -signal.SIGINT
    os.close(ours)
    assert os.listdir() == [path]
