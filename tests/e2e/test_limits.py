"""Under the system's limits, and when it is interrupted, the command ends soon and says why."""

import resource
import signal
import subprocess
import time
from pathlib import Path

import pytest

from checks import refused, table_file, text_file
from harness import COMMAND, call


def limited(kind, size):
    return {"preexec_fn": lambda: resource.setrlimit(kind, (size, size)), "timeout": 60}


def test_a_limit_on_file_size_is_an_error_and_no_signal():
    path = table_file((f"v{k * k % 5003}", f"v{k % 4999}") for k in range(50000))
    refused("embed", path, "--stream", says=["scratch file", "too large"],
            **limited(resource.RLIMIT_FSIZE, 50000))


@pytest.mark.heavy
@pytest.mark.parametrize("kind", [resource.RLIMIT_AS, resource.RLIMIT_DATA])
@pytest.mark.parametrize("megabytes", [150, 200, 250, 300, 400, 500, 800])
def test_a_limit_on_memory_never_hangs(blocks, kind, megabytes, monkeypatch):
    monkeypatch.delenv("OPENBLAS_NUM_THREADS", raising=False)
    options = limited(kind, megabytes * 1024000)
    version = call("--version", **options)
    if megabytes <= 200 and version.stderr.startswith("OpenBLAS error: Memory"):
        return  # newer releases map 128 MB as they load, and end the process if they cannot
    assert version.stdout.startswith("predsub ")
    done = call("test", blocks[0], blocks[0], "--replicates", 9, "--threads", 2, **options)
    assert done.returncode == 0 or (done.returncode == 1 and "memory" in done.stderr), done.stderr
    assert done.returncode == 0 or megabytes < 800


def reads_of(process):
    return int(Path(f"/proc/{process.pid}/io").read_text().split()[1])


@pytest.mark.heavy
@pytest.mark.parametrize("head, edge, tail", [
    ("graph [ node [ id 1 ]\n", "edge [ source 1 target 1 ]\n", "edge [ source 1 ] ]"),
    ('{"links": [\n', '{"source": 1, "target": 1},\n', "{}]}"),
    ("*Vertices 1\n*Edges\n", "1 1 1 c Red\n" * 3, "1 2"),
    ("dl n=1 format=edgelist1\ndata:\n", "1 1 1\n" * 9, "1 2"),
])
def test_ctrl_c_stops_a_parser_before_it_reaches_a_fault_at_the_end(head, edge, tail):
    path = text_file(head + edge * 3000000 + tail)
    with subprocess.Popen([COMMAND, "embed", path], stderr=subprocess.PIPE, text=True) as process:
        while reads_of(process) < Path(path).stat().st_size:  # these formats are read whole first
            time.sleep(0.002)
        process.send_signal(signal.SIGINT)
        assert "cancelled" in process.communicate(timeout=60)[1]
