"""Runs under mpirun, on loopback, against runs in one process."""

import json
import os
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest

from benchmarks.graphs import heavy_tailed
from dependent import block_series, coin_splits, team_events, write_groups, write_layers
from harness import COMMAND, mpirun, positions, read_table, run
from lists import assert_same_embedding, rows_of, write_rows
from trials import paper_pairs

LARGE = {"vertices": 20000, "edges": 900000}  # of several blocks, so that ranks split the file


def launch(ranks, *words):
    return subprocess.run([*mpirun(ranks), COMMAND, *map(str, words)], capture_output=True,
                          text=True, timeout=120)


def summary_of(ranks, *words):
    done = launch(ranks, *words, "--json")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def test_ranks_gather_the_block_of_the_hubs():
    pairs = np.c_[heavy_tailed(60_000, 500_000, 1, blocks=3).nonzero()]
    np.savetxt("g.txt", np.c_[pairs, 1 + pairs[:, 0] % 2], "%d")
    assert Path("g.txt").stat().st_size > 2 * 2**22
    words = ["embed", "g.txt", "--dim", 3, "--directed", "--weighted"]
    expected = run(*words, "--out", "held.csv")
    summary = summary_of(3, *words, "--stream", "--out", "x.csv")
    assert summary["on_hubs"] and summary["passes"] <= 5
    held, shared = (positions(read_table(path)) for path in ("held.csv", "x.csv"))
    assert summary["size"] == expected["size"]
    assert np.linalg.norm(shared - held) < 1e-3 * np.linalg.norm(held)


@pytest.mark.parametrize("kind, reading", [("sorted", []), ("mirrored", ["--weighted"]),
                                           ("repeated", ["--weighted"]), ("names", ["--directed"])])
def test_ranks_share_one_file(kind, reading):
    path = write_rows("g.csv", rows_of(kind, **LARGE))
    assert Path(path).stat().st_size > 2 * 2**22
    words = ["embed", path, "--size", 3000, *reading]
    expected = run(*words, "--out", "held.csv")
    for ranks in (1, 2, 3) if kind == "sorted" else [3]:
        summary = summary_of(ranks, *words, "--stream", "--out", "x.csv")
        assert_same_embedding(summary, "x.csv", expected, "held.csv")
        assert [each for each in summary["warnings"] if "scratch" not in each] \
            == expected["warnings"]


def test_ranks_share_a_store():
    path = write_rows("g.csv", rows_of("mirrored", vertices=5000, edges=200000))
    assert "only the first rank" in summary_of(2, "convert", path, "--weighted", "--stream",
                                               "--out", "g.psg")["warnings"][-1]
    for more in ([], ["--refine", 0, "--sampling", "uniform"]):
        expected = run("embed", path, "--weighted", "--size", 2000, *more, "--out", "held.csv")
        summary = summary_of(3, "embed", "g.psg", "--size", 2000, *more, "--stream", "-o", "x.csv")
        assert_same_embedding(summary, "x.csv", expected, "held.csv")
    whole = bytearray(Path("g.psg").read_bytes())
    whole[len(whole) * 9 // 10] ^= 1  # a weight in the last rank's share
    Path("g.psg").write_bytes(whole)
    done = launch(3, "embed", "g.psg", "--stream", "--out", "y.csv")
    assert done.returncode and "rank 2: g.psg: the store is damaged" in done.stderr
    assert not Path("y.csv").exists()


def test_ranks_share_the_laplacian_features_and_communities():
    path = write_rows("g.csv", rows_of("sorted", **LARGE))
    for words in (["embed", path, "--kind", "laplacian", "--dim", 2],
                  ["embed", path, "--kind", "features", "--dim", 8], ["cluster", path]):
        run(*words, "--out", "held.csv")
        summary_of(3, *words, "--stream", "--out", "x.csv")
        held, shared = read_table("held.csv")[:500], read_table("x.csv")[:500]
        if "group" in held:
            assert len(set(zip(shared.group, held.group))) == 2
            assert set(shared.group) == set(held.group) == {1, 2}
        else:
            x, y = positions(held), positions(shared)
            assert abs(x @ x.T - y @ y.T).max() < 0.01 * (x @ x.T).max()


@pytest.mark.parametrize("count", [1, 4])
def test_ranks_share_gzipped_files_however_few(count):
    rows = rows_of("sorted")
    files = [write_rows(f"{k}.csv.gz", part) for k, part in enumerate(np.array_split(rows, count))]
    expected = run("embed", write_rows("g.csv", rows), "--size", 900, "--out", "held.csv")
    summary = summary_of(3, "embed", "--stream", *files, "--size", 900, "--out", "x.csv")
    assert_same_embedding(summary, "x.csv", expected, "held.csv")


@pytest.mark.parametrize("flags", ["", "--method predsub --null bootstrap --replicates 20",
                                   "--method ase --replicates 20"])
def test_a_test_is_exactly_the_same(flags):
    paper_pairs(600, 2, 0.2, 0.01)(1, "a.txt", "b.txt")
    words = ["test", "a.txt", "b.txt", "--dim", 2, "--size", 200, *flags.split()]
    expected = run(*words, "--out", "one.csv")
    for ranks in [3] if flags else (1, 2, 3):
        summary = summary_of(ranks, *words, "--out", "many.csv")
        assert {**summary, "seconds": 0} == {**expected, "seconds": 0}
        assert Path("many.csv").read_bytes() == Path("one.csv").read_bytes()


def test_a_fault_in_the_last_range_ends_the_job_with_its_line():
    rows = rows_of("sorted", **LARGE)
    with open(write_rows("g.csv", rows), "a") as file:
        file.write("7\n")
    done = launch(3, "embed", "--stream", "g.csv", "--out", "x.csv")
    assert done.returncode == 1 and f"rank 2: g.csv: line {len(rows) + 2}:" in done.stderr
    assert os.listdir() == ["g.csv"]


def test_a_killed_rank_ends_the_job():
    path = write_rows("g.csv", rows_of("sorted", **LARGE))
    job = subprocess.Popen([*mpirun(2), COMMAND, "embed", "--stream", path, "--size", "3000",
                            "--refine", "1000", "--out", "x.csv"],
                           stderr=subprocess.PIPE, text=True)
    ranks = []
    while len(ranks) < 2:
        assert job.poll() is None, job.stderr.read()
        time.sleep(0.05)
        ranks = [rank for thread in Path(f"/proc/{job.pid}/task").iterdir()
                 for rank in (thread / "children").read_text().split()]
    time.sleep(1)
    os.kill(int(ranks[-1]), signal.SIGKILL)
    assert "Killed" in job.communicate(timeout=60)[1] and job.returncode != 0
    assert os.listdir() == ["g.csv"]


def test_work_that_is_not_shared_is_reported():
    summary = summary_of(2, "embed", write_rows("g.csv", rows_of("sorted")))
    assert "only the first rank worked" in summary["warnings"][-1]


def test_the_plain_command_does_not_link_mpi():
    assert "libmpi" not in subprocess.check_output(["ldd", COMMAND], text=True)
    assert "libmpi" in subprocess.check_output(["ldd", COMMAND + "-mpi"], text=True)


def test_ranks_share_a_two_mode_list_and_its_tally():
    rows = np.random.default_rng(1).integers(1, [20000, 5000, 100], (900000, 3)).astype(str)
    rows[::100000, 1] = "NA"
    path = write_rows("g.csv", rows, "user,film,time\n")
    words = ["embed", path, "--bipartite", "--window", "10..", "--dim", 1, "--size", 9000]
    expected = run(*words, "--out", "held.csv")
    summary = summary_of(3, *words, "--stream", "--out", "x.csv")
    assert_same_embedding(summary, "x.csv", expected, "held.csv")
    assert summary["read"] == expected["read"]
    assert set(expected["warnings"]) <= set(summary["warnings"])


@pytest.mark.parametrize("words", ["test a.txt b.txt --scaled", "track all.txt",
                                   "compare all.txt --groups groups.csv",
                                   "compare all.txt --groups groups.csv --adjust age"])
def test_ranks_share_the_replicates_of_units(words):
    coin_splits(team_events(2000, 300), 0.3)(0, "a.txt", "b.txt")
    write_layers("all.txt", block_series(np.random.default_rng(0), 15, 240, moved=20, at=8))
    write_groups("groups.csv", range(15), group=np.arange(15) // 5, age=np.arange(15) % 7)
    expected = run(*words.split(), "--replicates", 499, "--out", "one.csv")
    summary = summary_of(3, *words.split(), "--replicates", 499, "--out", "many.csv")
    assert {**summary, "seconds": 0} == {**expected, "seconds": 0}
    assert Path("many.csv").read_bytes() == Path("one.csv").read_bytes()
