"""Result files, and what happens when they cannot be written."""

import fcntl
import json
import os
import resource
import subprocess
from pathlib import Path

import networkx as nx
import numpy as np
import openpyxl
import pytest
import pandas as pd

from checks import embedded, refused, text_file, warned
from harness import COMMAND, call, positions, run, shell

NAMES = ['a"b,c', "=1+1", "</script>", "007", "NA", "Zoë & co\\", "12345678901234567890"]


def test_every_format_has_the_same_names_and_numbers():
    quoted = ['"{}"'.format(name.replace('"', '""')) for name in NAMES]
    path = text_file("".join(f"{a},{b}\n" for a, b in zip(quoted, quoted[1:])))
    outs = [word for kind in ("tsv.gz", "npy", "json", "gml", "graphml", "xlsx")
            for word in ("--out", f"x.{kind}")]
    summary, table = embedded(path, "--dim", 2, *outs)
    assert sorted(table.index) == sorted(NAMES) and warned(summary, ".xlsx")
    right = dict(table.x2)

    assert np.array_equal(np.load("x.npy"), positions(table))
    tsv = pd.read_csv("x.tsv.gz", sep="\t", dtype=str, keep_default_na=False)
    assert dict(zip(tsv.name, map(float, tsv.x2))) == right
    document = json.loads(Path("x.json").read_text())
    assert {row["name"]: row["x2"] for row in document["rows"]} == right
    assert document["eigenvalues"] == summary["eigenvalues"]
    assert nx.get_node_attributes(nx.read_gml("x.gml"), "x2") == right
    assert nx.get_node_attributes(nx.read_graphml("x.graphml"), "x2") == right
    rows = list(openpyxl.load_workbook("x.xlsx").active.rows)
    assert {row[0].value: row[2].value for row in rows[1:]} == right
    assert {row[0].data_type for row in rows} == {"s"}
    for again in ("x.gml", "x.graphml"):
        assert dict(embedded(again, "--dim", 2)[1].x2) == right


def test_a_full_disk_is_an_error_and_loses_nothing(blocks):
    refused("embed", blocks[0], "--out", "/dev/full", says="No space left")
    Path("x.csv").write_text("precious")
    refused("embed", blocks[0], "--out", "x.csv", says=["x.csv", "too large"],
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000)))
    assert os.listdir() == ["x.csv"] and Path("x.csv").read_text() == "precious"


def test_a_closed_pipe_is_an_error(blocks):
    for flags in (["--out", "-"], ["--json"]):
        reading, writing = os.pipe()
        os.close(reading)
        done = subprocess.run([COMMAND, "embed", blocks[0], *flags], stdout=writing,
                              stderr=subprocess.PIPE, text=True)
        os.close(writing)
        assert done.returncode == 1 and "Broken pipe" in done.stderr


def test_a_full_pipe_that_does_not_block_is_waited_for(blocks):
    expected = call("embed", blocks[0], "--dim", 8, "--out", "-").stdout
    reading, writing = os.pipe()
    os.set_blocking(writing, False)
    capacity = fcntl.fcntl(writing, fcntl.F_SETPIPE_SZ, 4096)
    with subprocess.Popen([COMMAND, "embed", blocks[0], "--dim", "8", "--out", "-"],
                          stdout=writing, stderr=subprocess.DEVNULL) as process:
        os.close(writing)
        with open(reading) as pipe:
            assert pipe.read() == expected and len(expected) > 10 * capacity
    assert process.returncode == 0


def test_replacing_keeps_links_and_permissions():
    Path("real.csv").write_text("old")
    os.chmod("real.csv", 0o600)
    os.symlink("real.csv", "link.csv")
    run("embed", text_file("a b\n"), "--out", "link.csv")
    assert Path("link.csv").is_symlink() and Path("real.csv").read_text().startswith("name,")
    assert os.stat("real.csv").st_mode & 0o777 == 0o600


def test_what_xml_cannot_hold_is_refused():
    done = call("embed", text_file("a\x01 b\n"), "--out", "g.graphml")
    assert done.returncode == 1 and "control character" in done.stderr
    assert os.listdir() == ["graph.txt"]


@pytest.mark.parametrize("text, nameless", [("0 1\n1 2\n", False), ("1 2\n2 3\n", True)])
def test_npy_warns_where_rows_are_not_the_names(text, nameless):
    summary = run("embed", text_file(text), "--dim", 1, "--out", "x.npy")
    assert ("holds no names" in str(summary["warnings"])) == nameless


@pytest.mark.parametrize("out", ["/dev/fd/1", "/proc/self/fd/1", "/dev/fd/3 3>&1", "link"])
def test_a_descriptor_is_appended_to(out):
    os.symlink("/dev/stdout", "link")
    text_file("precious\n", "log")
    shell(f"{COMMAND} embed {text_file('a b')} --dim 1 >> log --out {out}")
    assert Path("log").read_text().startswith("precious\nname,x1")


@pytest.mark.parametrize("words", ["- -o in.csv < in.csv", "/dev/stdin -o in.csv < in.csv",
                                   "in.csv -o - >> in.csv", "in.csv -o /dev/fd/3 3>> in.csv"])
def test_a_redirected_input_is_not_overwritten(words):
    text_file("a,b\n", "in.csv")
    assert "overwrite the input" in shell(f"({COMMAND} embed {words}) 2>&1 || true")
    assert Path("in.csv").read_text() == "a,b\n"


def test_a_link_to_nothing_stays_a_link():
    os.symlink("real.csv", "link.csv")
    run("embed", text_file("a b\n"), "--out", "link.csv")
    assert Path("link.csv").is_symlink() and Path("real.csv").read_text().startswith("name,")
