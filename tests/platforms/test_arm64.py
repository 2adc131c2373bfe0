"""The main commands on 64-bit Arm, under qemu. They must find the truth, and agree with x86-64."""

import json
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
from sklearn.metrics import adjusted_rand_score

import harness
from harness import ROOT, positions, read_table, signs

ARM = ROOT / "build-arm64"
QEMU = ["qemu-aarch64", "-L", ARM / "root"]
MODEL = ["--vertices", 600, "--blocks", 3, "--within", 0.2, "--between", 0.01]


def run(*arguments, kernels="neon"):
    done = subprocess.run([*QEMU, ARM / "meson/plugin/cli/predsub", *map(str, arguments), "--json"],
                          capture_output=True, text=True,
                          env={**os.environ, "PREDSUB_KERNELS": kernels})
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def embed(graph, *flags, **options):
    summary = run("embed", graph, "--out", "x.csv", *flags, **options)
    return positions(read_table("x.csv")), signs(summary)


@pytest.fixture(scope="module")
def graph(tmp_path_factory):
    return harness.generate(tmp_path_factory.mktemp("graph"), "graph", *MODEL)[0]


@pytest.fixture(scope="module")
def truth(graph):
    x = positions(read_table(graph.with_name("graph-truth.csv")))
    return np.unique(x, axis=0, return_inverse=True)[1]


def test_a_seed_draws_the_same_graph(graph):
    run("generate", "--out", "own.txt", *MODEL)
    assert Path("own.txt").read_bytes() == graph.read_bytes()


@pytest.mark.parametrize("kernels", ["neon", "portable"])
def test_the_ase_is_numpys(graph, kernels):
    values, vectors = np.linalg.eigh(harness.load_graph(graph).toarray())
    exact = vectors[:, -3:] * np.sqrt(values[-3:]), np.ones(3)
    ours = embed(graph, "--method", "ase", "--dim", 3, kernels=kernels)
    assert harness.relative_error(ours, exact) < 1e-4


@pytest.mark.parametrize("flags", [[], ["--sampling", "uniform", "--size", 3000, "--refine", 0],
                                   ["--stream"], ["--directed"], ["--kind", "features"]])
def test_a_large_embedding_is_that_of_x86(blocks, flags):
    theirs = harness.embed(blocks[0], "theirs.csv", "--dim", 3, *flags)[1]
    assert harness.relative_error(embed(blocks[0], "--dim", 3, "--threads", 2, *flags),
                                  theirs) < 1e-2


def test_communities_and_the_map_show_the_blocks(graph, truth):
    run("cluster", graph, "--out", "groups.csv")
    assert adjusted_rand_score(truth, read_table("groups.csv").group) == 1
    run("layout", graph, "--out", "map.npy")
    x = np.load("map.npy")
    nearest = np.argsort(((x[:, None] - x) ** 2).sum(2), 1)[:, 1]
    assert (truth[nearest] == truth).mean() > 0.99


def test_stores_and_models_cross_between_the_machines(graph, truth):
    harness.run("convert", graph, "--out", "theirs.psg")
    run("convert", graph, "--out", "ours.psg")
    assert Path("ours.psg").read_bytes() == Path("theirs.psg").read_bytes()
    run("embed", "theirs.psg", "--save", "model")
    for runner in (run, harness.run):
        runner("links", "model", "--top", 1, "--out", "links.csv")
        ends = read_table("links.csv")[["source", "target"]].to_numpy(int)
        assert len(ends) == len(truth) and (truth[ends[:, 0]] == truth[ends[:, 1]]).all()


def test_the_tests_find_a_plain_change(graph):
    other = [*MODEL[:-1], 0.1]
    for k in range(10):
        harness.run("generate", "--out", f"{k}.txt", *(MODEL if k < 5 else other), "--seed", k + 2)
    files = [f"{k}.txt" for k in range(10)]
    Path("groups.csv").write_text("graph,group\n" + "".join(
        f"{name},{k // 5}\n" for k, name in enumerate(files)))
    for arguments in (["test", "0.txt", "9.txt"], ["compare", *files, "--groups", "groups.csv"]):
        assert run(*arguments)["p_value"] <= 0.01
    run("track", *files, "--out", "ours.csv")
    assert [each["period"] for each in run("track", *files)["changes"]] == [
        each["period"] for each in harness.run("track", *files)["changes"]] != []


def test_awkward_files_are_read_alike():
    """On Arm a char has no sign, and the parsers take their plain ways."""
    for path in sorted(harness.INPUTS.iterdir()):
        outcomes = [subprocess.run([*start, "convert", path, "--out", "-"], capture_output=True)
                    for start in ([harness.COMMAND], [*QEMU, ARM / "meson/plugin/cli/predsub"])]
        theirs, ours = ((each.returncode, each.stdout, each.stderr) for each in outcomes)
        assert ours == theirs, path.name
