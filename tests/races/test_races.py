"""The command with three threads, under ThreadSanitizer. Any report fails a test.

Most parallel regions use one thread until their work reaches 32,768 units: see ps_threads_for. The
unit is a vertex in some regions and an edge in others. So each input is just past that size in one
respect, and otherwise small, because the sanitizer makes the command many times slower.
"""

import gzip
import json
import os
import subprocess

import numpy as np
import pytest

import harness

THREADS = 3
MANY = 33_600
ENVIRONMENT = {
    **os.environ,
    "OMP_NUM_THREADS": str(THREADS),
    # ThreadSanitizer does not see loads and stores of more than 16 bytes, as those of AVX are.
    "PREDSUB_KERNELS": "portable",
}


def call(program, *arguments):
    return subprocess.run([harness.BUILD / "tests" / "races" / program, *arguments],
                          env=ENVIRONMENT, capture_output=True, text=True)


def check(command, threads=THREADS):
    """The summary of a command that must succeed without a report."""
    done = call("predsub", *command.split(), "--threads", str(threads), "--json")
    assert done.returncode == 0 and "ThreadSanitizer" not in done.stderr, done.stderr
    return json.loads(done.stdout)


def draw(vertices, edges, seed, spread=0.0):
    """Pairs that mostly lie within one of three blocks, and in which every vertex occurs. A larger
    `spread` makes hubs."""
    rng = np.random.default_rng(seed)
    weights = rng.lognormal(0, spread, vertices // 3)
    tails, heads = 3 * rng.choice(len(weights), (2, edges), p=weights / weights.sum())
    tails += rng.integers(3, size=edges)
    tails[:vertices] = rng.permutation(vertices)
    heads += np.where(rng.random(edges) < 0.9, tails % 3, rng.integers(3, size=edges))
    return np.c_[tails, heads]


@pytest.fixture(scope="session")
def inputs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("inputs")
    rng = np.random.default_rng(0)

    def write(name, rows, form="{} {}", titles=None):
        lines = [form.format(*row) for row in rows.tolist()]
        text = "\n".join([titles, *lines] if titles else lines).encode() + b"\n"
        (folder / name).write_bytes(gzip.compress(text, 1) if name.endswith(".gz") else text)

    # Many edges among few vertices.
    dense = draw(1500, MANY + 4000, 1)
    write("dense.txt", dense)
    write("dense-b.txt", draw(1500, MANY + 4000, 2))
    write("shuffled.txt", rng.permutation(1500)[dense])
    write("dense-pairs.txt", rng.integers(1500, size=(3000, 2)))
    write("weighted.txt", np.c_[dense, rng.integers(1, 9, len(dense))], "{} {} {}.5")
    layers = np.c_[rng.integers(6, size=MANY), draw(1500, MANY, 3)]
    write("times.csv", layers, "{1},{2},2024-01-1{0}", "source,target,time")
    write("labels.csv", np.c_[range(1500), np.arange(1500) % 9], "{},kind{}", "name,kind")
    for name in "events.csv", "events-b.csv":
        events = np.arange(MANY // 2).repeat(3)
        members = 3 * rng.integers(500, size=len(events)) + events % 3
        write(name, np.c_[events, members], "{},{}", "event,member")
    # Enough vertices for the regions whose work counts the columns too.
    write("middling.txt", draw(9000, MANY + 4000, 4))
    # Many vertices, with few edges each.
    hubs = draw(MANY, 2 * MANY, 5, spread=2)
    write("hubs.txt", hubs)
    write("gaps.txt", 3 * hubs + 1)
    write("names.csv", hubs, "v{},v{}", "source,target")
    write("quoted.csv.gz", hubs, '"v ""{}""","v ""{}"""', "source,target")
    write("pairs.csv", rng.integers(MANY, size=(MANY, 2)), "v{},v{}", "source,target")
    write("new.csv", np.c_[np.arange(MANY) // 4, hubs[:MANY, 1]], "new{},v{}", "source,target")
    write("sources.txt", np.c_[range(100)], "v{}")
    for k in range(4):
        write(f"g{k}.txt", draw(MANY, MANY, 6 + k))
    write("groups.csv", np.c_[range(4), np.arange(4) % 2], "g{},{}", "graph,group")
    write("matching.txt", np.arange(8 * MANY).reshape(-1, 2))
    return folder


@pytest.fixture(autouse=True)
def among_inputs(in_scratch_folder, inputs):
    for path in inputs.iterdir():
        os.symlink(path, path.name)


@pytest.mark.parametrize("way, races", [("store", True), ("memset", True), ("locked", False)])
def test_the_check_reports_races_and_only_races(way, races):
    done = call("racy", way)
    assert ("ThreadSanitizer: data race" in done.stderr) == races, done.stderr
    assert (done.returncode != 0) == races, done.stderr


@pytest.mark.parametrize("command", [
    "convert gaps.txt --out out.csv",
    "convert quoted.csv.gz --out out.csv.gz",
    "generate --vertices 3000 --blocks 3 --within 0.02 --out out.txt",
    "generate --vertices 3000 --rho 0.02 --out out.txt",
    "embed hubs.txt --dim 3 --method ase",
    "embed dense.txt --dim 3 --sampling degree --size 1100",
    "embed dense.txt --max-dim 4 --method ase",
    "embed dense.txt --dim 3 --method ase --tol 1e-6",
    "embed dense.txt --dim 3 --sampling uniform --size 1100 --refine 0",
    "embed dense.txt --dim 3 --method estss --parts 3",
    "embed middling.txt --dim 3 --kind laplacian",
    "embed middling.txt --dim 16 --kind features",
    "embed middling.txt --dim 3 --kind features --method ase",
    "embed weighted.txt --dim 3 --weighted --transform rank",
    "embed weighted.txt --dim 3 --weighted --directed",
    "embed dense.txt --dim 3 --stream",
    "embed dense.txt --dim 8 --stream --sampling uniform --size 500 --refine 0",
    "embed middling.txt --dim 16 --stream --kind features",
    "cluster hubs.txt --groups 3",
    "cluster middling.txt --groups 9",
    "cluster middling.txt",
    "cluster weighted.txt --weighted --directed --resolution 2",
    "layout hubs.txt --size 400",
    "test dense.txt dense-b.txt --dim 3 --replicates 3 --method predsub",
    "test dense.txt dense-b.txt --dim 3 --replicates 3 --method ase --null bootstrap",
    "test dense.txt shuffled.txt --dim 3 --replicates 199 --labels labels.csv",
    "test events.csv events-b.csv --unit event --dim 3 --replicates 199",
    "compare g0.txt g1.txt g2.txt g3.txt --groups groups.csv --dim 2 --ties-by none",
    "compare g0.txt g1.txt g2.txt g3.txt --groups groups.csv --trend group --dim 2 --ties-by none "
    "--replicates 299",
    "track times.csv --every day --dim 3 --replicates 199 --labels labels.csv",
])
def test_command(command):
    check(command)


@pytest.mark.parametrize("options", ["--max-dim 4 --out out.csv", "--dim 3 --directed"])
def test_embed_on_hubs(options):
    assert check(f"embed hubs.txt {options}")["on_hubs"]


def test_threads_are_spread_over_processors():
    """That region runs only if there is a processor for each thread."""
    check("convert dense.txt", threads=2)


def test_store():
    check("convert hubs.txt --out graph.psg")
    check("embed graph.psg --dim 3")
    check("embed graph.psg --dim 3 --size 2000 --refine 0")
    check("embed graph.psg --dim 3 --size 2000 --refine 0 --stream")


def test_store_of_very_many_vertices():
    """Checking the offsets is so cheap that it needs eight times the usual number."""
    check("convert matching.txt --out graph.psg")
    check("convert graph.psg")


def test_links_and_predict():
    check("embed names.csv --dim 3 --save model")
    check("links model pairs.csv --out out.csv")
    check("links model --sources sources.txt")
    check("predict model new.csv")


def test_blended_links():
    check("embed dense.txt --dim 3 --save model")
    check("links model --method blend --top 2")
    check("links model dense-pairs.txt --method blend")


def test_classify_and_refit():
    rng = np.random.default_rng(0)
    np.save("measures.npy", rng.normal(size=(9000, 3)))
    np.save("words.npy", rng.random((9000, 40)) < 0.1)
    check("classify middling.txt --labels labels.csv --attributes measures.npy")
    check("embed middling.txt --kind features --dim 32 --attributes words.npy --save features")
    check("embed middling.txt --from features --attributes words.npy")
    check("embed hubs.txt --dim 3 --save positions")
    check("embed hubs.txt --from positions")
