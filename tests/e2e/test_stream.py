"""embed --stream gives what the run in memory gives, or says why it cannot."""

import os
import re
import resource
import subprocess
import threading
from pathlib import Path

import numpy as np
import pytest

from checks import text_file, warned
from harness import COMMAND, call, measure, read_table, run
from lists import KINDS, assert_same_embedding, rows_of, write_rows


def compare(files, whole, *flags):
    expected = run("embed", whole, "--out", "held.csv", *flags)
    summary = run("embed", "--stream", *files, "--out", "streamed.csv", *flags)
    assert_same_embedding(summary, "streamed.csv", expected, "held.csv")
    assert [each for each in summary["warnings"] if "scratch" not in each] == expected["warnings"]
    return summary


@pytest.mark.parametrize("reading", [
    ["--weighted"], pytest.param([], marks=pytest.mark.heavy),
    pytest.param(["--directed"], marks=pytest.mark.heavy),
    pytest.param(["--weighted", "--directed"], marks=pytest.mark.heavy),
], ids=" ".join)
@pytest.mark.parametrize("kind", KINDS)
def test_any_order_and_any_repeats(kind, reading):
    path = write_rows("g.csv", rows_of(kind))
    summary = compare([path], path, "--size", 900, *reading)
    proved = kind in KINDS[:3] or (kind == "one stray" and "--directed" in reading)
    assert any("scratch" in each for each in summary["warnings"]) != proved


@pytest.mark.parametrize("flags, passes", [
    ("--size 900 --sampling uniform --refine 0", 3),
    ("--size 900 --sampling degree --refine 0", 4),
    ("--size 900 --sampling top --refine 2", 7),
])
def test_passes_are_counted(flags, passes):
    path = write_rows("g.csv", rows_of("sorted"))
    assert compare([path], path, "--dim", 3, *flags.split())["passes"] == passes


def test_the_default_reads_its_input_twice_and_then_a_copy():
    """The solver takes about 25 products here; rounding may move that by one or two."""
    text = call("embed", "--stream", write_rows("g.csv", rows_of("sorted")), "--dim", 3).stdout
    passes, over_copy = map(int, re.search(r"in (\d+) passes.*?(\d+) of them", text).groups())
    assert passes - over_copy == 2 and over_copy <= 28


@pytest.mark.parametrize("flags", [
    "--method ase", "--method ase --directed --dim 3 --tol 1e-10", "--diagonal --size 900",
    "--diagonal --method ase --weighted", "--diagonal --size 900 --refine 0 --directed",
    "--size 900 --tol 1e-9", "--size 2500 --refine 0",
])
def test_every_estimator_streams(flags):
    path = write_rows("g.csv", rows_of("sorted"))
    compare([path], path, *flags.split())


def test_without_room_for_a_copy_every_pass_reads_the_input():
    path = write_rows("g.csv", rows_of("sorted"))
    expected = run("embed", path, "--size", 900, "--out", "held.csv")
    summary = run("embed", "--stream", path, "--size", 900, "--out", "x.csv",
                  env={**os.environ, "TMPDIR": "missing"})
    assert_same_embedding(summary, "x.csv", expected, "held.csv")
    assert warned(summary, "TMPDIR")


@pytest.mark.heavy
def test_an_automatic_size_does_not_load_a_stream_whole():
    """This graph is too small for a subsample to pay, so it gets ASE."""
    run("generate", "--vertices", 7000, "--blocks", 2, "--within", 0.9, "--between", 0.5,
        "--out", "g.txt")
    held, streamed = (measure("embed", "g.txt", "--dim", 2, "--threads", 2, *flags)
                      for flags in ([], ["--stream"]))
    assert streamed["method"] == "ase"
    assert streamed["eigenvalues"] == pytest.approx(held["eigenvalues"], rel=1e-10)
    assert streamed["peak"] < 8 * streamed["edges"] < held["peak"]


def test_shards_in_any_order_with_gzip_and_empty_ones():
    rows = rows_of("sorted")
    files = [write_rows(name, part) for name, part in
             zip(["a.csv", "b.csv.gz", "c.csv"], np.array_split(rows, 3))]
    files += [write_rows("header.csv", rows[:0]), text_file("", "empty.csv")]
    whole = write_rows("g.csv", rows)
    assert compare(files[::-1], whole, "--size", 900, "--refine", 0)["passes"] == 4
    assert warned(run("embed", "--stream", *files, "a.csv"), "repeated")


def test_more_rows_than_one_bucket_holds():
    run("generate", "--vertices", 12000, "--blocks", 2, "--within", 0.03, "--between", 0.005,
        "--out", "g.txt")
    expected = run("embed", "g.txt", "--out", "held.csv", "--size", 2000)
    summary = run("embed", "--stream", "g.txt", "g.txt", "--out", "streamed.csv", "--size", 2000)
    assert 2 * summary["edges"] > 2**21
    assert_same_embedding(summary, "streamed.csv", expected, "held.csv")


def test_threads_do_not_show():
    path = write_rows("g.csv", rows_of("sorted"))
    for threads in (1, 3):
        run("embed", "--stream", path, "--size", 900, "--threads", threads,
            "--out", f"{threads}.csv")
    assert Path("1.csv").read_bytes() == Path("3.csv").read_bytes()


def test_what_cannot_be_streamed_is_refused():
    path = write_rows("g.csv", rows_of("shuffled"))
    os.mkfifo("pipe")
    for words, cause in [(["-"], "read only once"), (["pipe"], "read only once"),
                         (["."], "folder"), ([path, "--method", "estss"], "in memory"),
                         ([path, "--weighted", "--transform", "rank"], "in memory"),
                         ([path, "--out", "x.gml"], ".csv"),
                         ([text_file("graph [ node [ id 1 ] ]", "g.gml")], "edge lists"),
                         ([path, text_file("1,2\n2,3\n3\n", "bad.csv")], "bad.csv: line 3")]:
        done = call("embed", "--stream", *words, input="")
        assert done.returncode in (1, 2) and cause in done.stderr, done.stderr
    assert "--stream" in call("embed", path, path).stderr
    assert "TMPDIR" in call("embed", "--stream", path, env={"TMPDIR": "missing"}).stderr


def test_a_file_that_changes_is_refused():
    path, stop = write_rows("g.csv", rows_of("sorted")), threading.Event()

    def rewrite():  # the same size, and the same rows
        with open(path, "r+b", buffering=0) as file:
            while not stop.wait(0.002):
                os.pwrite(file.fileno(), b"s", 0)

    writer = threading.Thread(target=rewrite)
    writer.start()
    done = call("embed", "--stream", path, "--size", 900, "--refine", 1000, "--out", "x.csv")
    stop.set()
    writer.join()
    assert done.returncode == 1 and "changed" in done.stderr and not Path("x.csv").exists()


def test_a_streamed_model_scores_pairs_and_admits_that_it_has_no_edges():
    path, pairs = write_rows("g.csv", rows_of("sorted")), text_file("5 11\n8 20\n", "pairs.txt")
    for name, flags in [("held", []), ("streamed", ["--stream"])]:
        run("embed", path, "--size", 900, "--save", f"{name}.model", *flags)
        run("links", f"{name}.model", pairs, "--out", f"{name}.csv")
    assert list(read_table("streamed.csv").score) == pytest.approx(read_table("held.csv").score)
    assert "edge" not in read_table("streamed.csv")
    assert "PAIRS" in call("links", "streamed.model").stderr


@pytest.mark.heavy
def test_a_graph_that_does_not_fit_is_sent_to_stream():
    run("generate", "--vertices", 20000, "--dim", 3, "--rho", 0.25, "--out", "g.txt")

    def limited(*flags):
        return subprocess.run(
            [COMMAND, "embed", "g.txt", "--dim", "3", "--size", "2000", "--threads", "1", *flags],
            capture_output=True, text=True, env={"OPENBLAS_NUM_THREADS": "1"},
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (450 << 20, 450 << 20)))

    assert "--stream" in limited().stderr
    assert limited("--stream").returncode == 0
