"""Damaged and overgrown files, full pipes, and weights of extreme size."""

import bz2
import fcntl
import gzip
import json
import lzma
import os
import select
import signal
import struct
import subprocess
import termios
import time
from pathlib import Path

import numpy as np
import pytest
import scipy.io
from numpy.testing import assert_allclose

from checks import edges_read, pairs_of, refused, table_file, text_file
from harness import COMMAND, run
from test_containers import zipped, zstd

HALVES = ["".join(f"{k} {k * k % 97 + 200}\n" for k in range(start, start + 99)).encode()
          for start in (0, 99)]


def lz4(content):
    return subprocess.check_output(["lz4", "-c"], input=content)


def flipped(content, at):
    return content[:at] + bytes([content[at] ^ 4]) + content[at + 1:]


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress, zstd, lz4])
def test_damage_to_a_later_stream(pack):
    first, second = map(pack, HALVES)
    assert run("embed", text_file(first + second + bytes(8)))["edges"] == 198
    refused("embed", text_file(first + second[:-2]), says="truncated")
    refused("embed", text_file(first + flipped(second, len(second) - 5)), says="damaged")


def test_damage_to_a_matlab_file():
    matrix = np.random.default_rng(0).random((30, 30))
    scipy.io.savemat("a.mat", {"A": matrix}, do_compression=True)
    text_file(flipped(Path("a.mat").read_bytes(), 3000), "flipped.mat")
    scipy.io.savemat("a.mat", {"S": {"A": matrix}})
    content = Path("a.mat").read_bytes()
    text_file(content.replace(struct.pack("<II", 30, 30), struct.pack("<II", 31, 31)), "size.mat")
    text_file(content + content[128:132], "cut.mat")
    for name in ("flipped.mat", "size.mat", "cut.mat"):
        with pytest.raises(Exception):
            scipy.io.loadmat(name)
        refused("embed", name, says="damaged")


def test_a_host_that_ignores_its_children():
    def ignore():
        signal.signal(signal.SIGCHLD, signal.SIG_IGN)

    scipy.io.savemat("a.mat", {"A": 1 - np.eye(4)})
    assert run("embed", "a.mat", preexec_fn=ignore)["edges"] == 6
    refused("embed", text_file(Path("a.mat").read_bytes()[:-9]), says="damaged", preexec_fn=ignore)


@pytest.mark.heavy
@pytest.mark.parametrize("outer", [gzip.compress, lambda content: zipped({"g.gz": content})])
def test_one_limit_covers_all_layers(outer):
    comments = gzip.compress((b"#" * 1023 + b"\n") * 1024)
    refused("embed", text_file(outer(gzip.compress(HALVES[0]) + comments * 300)), says="500 times")


def test_members_whose_names_are_not_utf8():
    content = zipped({"AAAA.csv": b"a b\n", "BBBB.csv": b"c d\n"})
    for plain, name in ((b"AAAA", "Март"), (b"BBBB", "Июнь")):
        content = content.replace(plain, name.encode("cp866"))
    shown = "Июнь.csv".encode("cp866").decode("cp437")
    refused("embed", text_file(content), says=[shown, "--member 1"])
    for member in (2, shown):
        assert edges_read("graph.txt", "--member", member)[0] == pairs_of(["cd"])


def start_and_fill(arguments, blocking):
    """Starts the command on a small pipe, and waits until that is full."""
    reading, writing = os.pipe()
    fcntl.fcntl(writing, fcntl.F_SETPIPE_SZ, 4096)
    os.set_blocking(writing, blocking)
    process = subprocess.Popen([COMMAND, *map(str, arguments), "--quiet"], stdout=writing,
                               stderr=writing)
    while process.poll() is None and select.select([], [writing], [], 0)[1]:
        time.sleep(0.01)
    os.close(writing)
    return process, open(reading)


def long_summary():
    return ["test", text_file(HALVES[0], "a.txt"), text_file(b"".join(HALVES), "b.txt"),
            "--vertices", "union", "--json"]


def test_a_summary_waits_for_a_pipe_that_does_not_block():
    process, pipe = start_and_fill(long_summary(), blocking=False)
    with process, pipe:
        assert len(json.load(pipe)["null_sample"]) == 999 and process.wait() == 0


@pytest.mark.parametrize("arguments", [
    long_summary, lambda: ["generate", "--vertices", 999, "--within", 0.1, "--out", "-"]])
def test_one_interrupt_ends_the_wait_for_a_full_pipe(arguments):
    process, pipe = start_and_fill(arguments(), blocking=True)
    with process, pipe:
        process.send_signal(signal.SIGINT)
        assert process.wait(20) == -signal.SIGINT


def test_two_graphs_wait_for_input_that_does_not_block():
    reading, writing = os.pipe()
    os.set_blocking(reading, False)
    with subprocess.Popen([COMMAND, "test", "-", "-", "--json"], stdin=reading,
                          stdout=subprocess.PIPE) as process:
        os.write(writing, HALVES[0])
        while process.poll() is None and any(fcntl.ioctl(reading, termios.FIONREAD, bytes(4))):
            time.sleep(0.01)
        os.write(writing, HALVES[1])
        os.close(writing)
        assert json.load(process.stdout)["edges_b"] == 198
    os.close(reading)


def weighted(scale, seed=0):
    matrix = np.triu(np.random.default_rng(seed).random((9, 9)), 1) * scale
    return table_file([(u, v, matrix[u, v]) for u, v in np.argwhere(matrix)], "from,to,weight",
                      f"{seed}.csv"), matrix + matrix.T


@pytest.mark.parametrize("scale", [1e-149, 1e149])
def test_weights_at_the_limits(scale):
    path, matrix = weighted(scale)
    assert_allclose(run("embed", path, "--weighted", "--dim", 1)["eigenvalues"],
                    np.linalg.eigvalsh(matrix)[-1:])


@pytest.mark.parametrize("command, graphs, scale", [
    ("embed", 1, 1e-170), ("test", 2, 1e-100), ("track", 4, 1e-100), ("cluster", 1, 1e170)])
def test_weights_beyond_the_limits(command, graphs, scale):
    refused(command, *(weighted(scale, seed)[0] for seed in range(graphs)), "--weighted",
            says="between 1e-70 and 1e+70")


def test_one_input_beyond_the_limits():
    paths = [weighted(scale, seed)[0] for seed, scale in enumerate([1, 1, 1e-170, 1])]
    refused("track", *paths, "--weighted", "--scaled", says=["the graph '2'", "1e-70"])
    run("embed", paths[0], "--weighted", "--kind", "features", "--dim", 2, "--save", "a.model")
    refused("predict", "a.model", text_file("from to weight\nnew 1 1e-170\n"), says="1e-70")
