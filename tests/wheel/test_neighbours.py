"""The wheel in one process with other copies of BLAS, OpenMP and GLib."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from harness import NEWEST_PYTHON, WHEEL_PACKAGE

OURS = """
import hashlib, predsub
def ours():
    graph = predsub.generate(vertices=20000, blocks=4, within=0.004, between=0.0005).graph
    results = [predsub.embed(graph, threads=2).x, predsub.cluster(graph, threads=2).confidence]
    print("ours", hashlib.sha256(b"".join(each.tobytes() for each in results)).hexdigest())
ours()
"""
SCIENCE = """
import numpy, scipy.linalg, pandas, sklearn.cluster, igraph, threadpoolctl, torch
def theirs():
    x = numpy.random.default_rng(1).random((600, 600))
    assert numpy.allclose(scipy.linalg.inv(x) @ x, numpy.eye(600))
    assert numpy.allclose((torch.tensor(x) @ torch.tensor(x)).sum(0), (x @ x).sum(0))
    assert len(set(sklearn.cluster.KMeans(3).fit_predict(pandas.DataFrame(x)))) == 3
    assert igraph.Graph.Full(30).eigenvector_centrality(return_eigenvalue=True)[1] > 28.9
    print("theirs", torch.get_num_threads(),
          sorted((each["prefix"], each["num_threads"]) for each in threadpoolctl.threadpool_info()))
theirs()
"""
DESKTOP = """
from gi.repository import Gio, GObject
def theirs():
    store = Gio.ListStore.new(GObject.Object)
    store.append(Gio.Cancellable())
    print("theirs", store.get_item(0).is_cancelled())
theirs()
"""
SYSTEM = re.compile(r"/(ld-linux|lib(c|m|z|gcc_s|pthread|dl)\.so)|linux-vdso|/python[\d.]*$")


def lines(python, script, **environment):
    done = subprocess.run([python, "-c", script], capture_output=True, text=True, env={
        "PYTHONPATH": str(WHEEL_PACKAGE), "G_DEBUG": "fatal-warnings", **environment})
    assert done.returncode == 0, done.stderr
    return set(done.stdout.splitlines())


@pytest.mark.parametrize("first", ["ours", "theirs"])
@pytest.mark.parametrize("python, others", [(NEWEST_PYTHON, SCIENCE), (sys.executable, DESKTOP)],
                         ids=["science", "desktop"])
def test_each_side_works_as_if_alone_and_binds_nothing_of_the_other(python, others, first):
    script = (OURS + others if first == "ours" else others + OURS) + "ours(); theirs()"
    together = lines(python, script, LD_DEBUG="bindings", LD_DEBUG_OUTPUT="log")
    assert together == lines(python, OURS) | lines(python, others) and len(together) == 2
    pairs = {pair for log in Path().glob("log.*") for pair in re.findall(
        r"binding file (\S+) \[0\] to (\S+) \[0\]", log.read_text())}
    own = {pair for pair in pairs if any(str(WHEEL_PACKAGE) in path for path in pair)}
    assert any("libpredsub-gomp" in to for _, to in own)
    assert not [pair for pair in own
                if not all(str(WHEEL_PACKAGE) in path or SYSTEM.search(path) for path in pair)]


def test_introspection_says_what_it_needs():
    script = """
import predsub
try:
    predsub.embed([(0, 1), (1, 2)]).native
except ImportError as error:
    print(error)"""
    assert "install PredSub from its source" in lines(sys.executable, script).pop()
