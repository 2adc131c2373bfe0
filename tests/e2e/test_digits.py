"""The digits that results are written with, and writing them on several threads."""

import gzip
import json
from pathlib import Path

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest

from checks import graph_file, text_file, warned
from harness import call, positions, read_table, run


def shortest(numbers):
    """The doubles that the shortest digits of the nearest floats stand for, by numpy."""
    return np.float32(numbers).astype(str).astype(float)


@pytest.fixture(scope="module")
def graph(tmp_path_factory):
    """Large enough to be subsampled and refined."""
    path = tmp_path_factory.mktemp("digits") / "graph.txt"
    return graph_file(nx.barabasi_albert_graph(9001, 1, seed=1), path)


@pytest.mark.parametrize("words", ["embed --dim 4", "embed --dim 4 --directed", "layout",
                                   "embed --dim 4 --kind laplacian", "cluster",
                                   "embed --dim 4 --kind features"])
def test_single_precision_gets_the_shortest_digits_of_a_float(graph, words):
    operation, *flags = words.split()
    run(operation, graph, *flags, "--out", "x.csv", "--out", "x.npy")
    written, held = read_table("x.csv").filter(regex=r"^([xy]\d+|confidence)$"), np.load("x.npy")
    assert held.dtype == np.float64 and np.array_equal(written, shortest(held))


def test_every_text_format_has_those_digits(graph):
    kinds = ["npy", "tsv", "json", "emb", "gml", "graphml", "xlsx"]
    run("embed", graph, "--dim", 2, *(f"--out=x.{kind}" for kind in kinds))
    right = list(shortest(np.load("x.npy")[:, 1]))
    assert right != list(np.load("x.npy")[:, 1])
    assert list(pd.read_csv("x.tsv", sep="\t", float_precision="round_trip").x2) == right
    assert [row["x2"] for row in json.loads(Path("x.json").read_text())["rows"]] == right
    assert list(np.loadtxt("x.emb", skiprows=1)[:, 2]) == right
    for copy in nx.read_gml("x.gml"), nx.read_graphml("x.graphml"):
        assert list(nx.get_node_attributes(copy, "x2").values()) == right
    assert [row[2] for row in openpyxl.load_workbook("x.xlsx").active.values][1:] == right


@pytest.mark.parametrize("flags", ["--tol 1e-6", "--method ase --tol 1e-10"])
def test_double_precision_keeps_all_digits(graph, flags):
    run("embed", graph, "--dim", 4, *flags.split(), "--out", "x.csv", "--out", "x.npy")
    assert np.array_equal(positions(read_table("x.csv")), np.load("x.npy"))


@pytest.mark.parametrize("flags, digits", [([], shortest), (["--tol", 1e-6], np.float64)])
def test_a_model_places_vertices_with_the_digits_that_it_holds(graph, flags, digits):
    run("embed", graph, "--dim", 4, *flags, "--save", "graph.model")
    run("predict", "graph.model", text_file("new 0\nnew 1\nnew 2\n"), "-o", "x.csv", "-o", "x.npy")
    assert np.array_equal(positions(read_table("x.csv")), digits(np.load("x.npy")))


def test_the_bytes_do_not_depend_on_the_threads(blocks):
    kinds = ["csv", "csv.gz", "emb", "gml", "graphml"]
    for threads in 1, 3:
        run("embed", blocks[0], "--dim", 16, "--threads", threads,
            *(f"--out={threads}.{kind}" for kind in kinds))
    for kind in kinds:
        assert Path(f"1.{kind}").read_bytes() == Path(f"3.{kind}").read_bytes()
    assert gzip.decompress(Path("3.csv.gz").read_bytes()) == Path("3.csv").read_bytes()
    assert list(read_table("3.csv").index) == list(map(str, range(9001)))


def test_the_first_faulty_name_is_the_one_that_is_reported():
    odd = {12000: "=1\x01", 30000: "=2\x01"}
    names = [odd.get(k, f"v{k}") for k in range(40000)]
    path = text_file(f"*Vertices {len(names)}\n" +
                     "".join(f'{k + 1} "{name}"\n' for k, name in enumerate(names)) +
                     "*Edges\n1 2\n", "graph.net")
    assert warned(run("embed", path, "--dim", 1, "--threads", 4, "--out", "x.csv"), "=1")
    done = call("embed", path, "--dim", 1, "--threads", 4, "--out", "x.graphml")
    assert done.returncode == 1 and "=1" in done.stderr and not Path("x.graphml").exists()


def test_rows_that_outgrow_the_buffers_are_compressed_whole():
    rng = np.random.default_rng(1)
    names = sorted("v" + rng.bytes(100).hex() for _ in range(12000))
    path = text_file("".join(f"{names[0]} {name}\n" for name in names[1:]))
    run("embed", path, "--format", "edges", "--dim", 1, "--out", "x.csv.gz")
    assert list(read_table("x.csv.gz").index) == names
