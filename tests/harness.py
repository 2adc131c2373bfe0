"""Running the command and checking its answers with numpy, for tests and benchmarks alike."""

import json
import os
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
import scipy.sparse as sp
from scipy.sparse.csgraph import connected_components

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("PREDSUB_BUILD", ROOT / "build"))
COMMAND = os.environ.get("PREDSUB_COMMAND") or str(BUILD / "plugin" / "cli" / "predsub")
PYPI_PYTHON = BUILD / "pypi" / "bin" / "python"  # with tests/requirements.txt, by ./dev
WHEEL_PACKAGE = ROOT / "build-wheel" / "package"  # where ./dev has installed the wheel
NEWEST_PYTHON = ROOT / "build-tools" / "newest" / "bin" / "python"  # with PyTorch and others
INPUTS = ROOT / "tests" / "inputs"
DATA = Path(os.environ["PREDSUB_DATA"]).resolve() if os.environ.get("PREDSUB_DATA") else None
BINDINGS = {
    "PYTHONPATH": str(BUILD / "bindings" / "python"),
    "R_LIBS": str(BUILD / "bindings" / "r" / "library"),
}
TYPELIB = {"GI_TYPELIB_PATH": str(BUILD / "bindings"), "LD_LIBRARY_PATH": str(BUILD / "plugin")}

LARGE_GRAPHS = ["facebook_edges.csv.gz", "blogcatalog.csv.gz", "email-Enron.txt.gz"]


def call(*arguments, **options):
    """Runs the command, whatever comes of it."""
    options.setdefault("text", not isinstance(options.get("input"), bytes))
    return subprocess.run([COMMAND, *map(str, arguments)], capture_output=True, **options)


def run(*arguments, **options):
    """Runs a command that must succeed, and returns its JSON summary."""
    done = call(*arguments, "--json", **options)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def mpirun(ranks):
    """The start of a command that runs on this machine's loopback alone."""
    return ["mpirun", "-n", str(ranks), "--allow-run-as-root", "--oversubscribe",
            "--mca", "pml", "ob1", "--mca", "btl", "self,tcp", "--mca", "btl_tcp_if_include", "lo",
            "--mca", "oob_tcp_if_include", "lo", "--mca", "plm", "isolated"]


def shell(script, cwd=None, **environment):
    """The output of a bash script that must succeed."""
    done = subprocess.run(["bash", "-euo", "pipefail", "-c", script], cwd=cwd, text=True,
                          capture_output=True, env={**os.environ, **environment})
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def measure(*arguments, prefix=(), program=COMMAND):
    """The summary of a run, with its wall time in seconds and its peak memory in bytes."""
    with tempfile.NamedTemporaryFile("r") as report:
        timer = ["/usr/bin/time", "-f", "%M", "-o", report.name]
        command = [*timer, *prefix, program, *map(str, arguments), "--json", "--quiet"]
        start = time.perf_counter()
        done = subprocess.run(command, capture_output=True, text=True)
        wall = time.perf_counter() - start
        assert done.returncode == 0, done.stderr
        return {**json.loads(done.stdout), "wall": wall, "peak": int(report.read()) * 1024}


def read_table(path):
    """A result table, with names as text and numbers read exactly."""
    text = {"name": str, "source": str, "target": str}
    table = pd.read_csv(path, dtype=text, keep_default_na=False, float_precision="round_trip")
    return table.set_index("name") if "name" in table else table


def positions(table, prefix="x"):
    return table.filter(regex=rf"^{prefix}\d+$").to_numpy(float)


def signs(summary):
    return np.repeat([1.0, -1.0], [summary["positive"], summary["negative"]])


def embed(graph, out, *arguments):
    """The summary, and the estimate as a pair of positions and signs."""
    summary = run("embed", graph, "--out", out, *arguments)
    return summary, (positions(read_table(out)), signs(summary))


def embed_binary(graph, *arguments):
    """The same through a .npy file beside the graph, which is quicker for a large one."""
    out = Path(graph).with_suffix(".npy")
    summary = run("embed", graph, "--out", out, *arguments)
    return summary, (np.load(out), signs(summary))


def generate(folder, name, *arguments):
    """Draws a graph. Returns its path and its true P as a pair of positions and signs."""
    path, truth = Path(folder) / f"{name}.txt", Path(folder) / f"{name}-truth.csv"
    summary = run("generate", "--out", path, "--out-vertices", truth, *arguments)
    return path, (positions(read_table(truth)), signs(summary))


def dense(estimate):
    x, sign = estimate
    return (x * sign) @ x.T


def inner(a, b):
    """The Frobenius product of two estimates."""
    return float(((a[0].T @ b[0]) ** 2 * np.outer(a[1], b[1])).sum())


def relative_error(estimate, truth):
    square = inner(estimate, estimate) - 2 * inner(estimate, truth) + inner(truth, truth)
    return float(np.sqrt(max(square, 0) / inner(truth, truth)))


def fit(adjacency, estimate, eigenvalues):
    """The share of what the exact ASE explains: (2<A, P> - |P|^2) / sum of eigenvalues^2."""
    x, sign = estimate
    explained = 2 * (x * sign * (adjacency @ x)).sum() - inner(estimate, estimate)
    return float(explained / np.square(eigenvalues).sum())


def stray_zero_rows(adjacency, x):
    """The rows of zeros in components that have other rows."""
    component, reached = connected_components(adjacency)[1], x.any(1)
    return int((np.isin(component, component[reached]) & ~reached).sum())


def hold_out(adjacency, rng, share=0.1):
    """The graph without a share of its edges; those edges; and their ends, paired at random."""
    upper = sp.triu(adjacency, 1).tocoo()
    held = rng.random(upper.nnz) < share
    kept = sp.csr_matrix((upper.data[~held], (upper.row[~held], upper.col[~held])), upper.shape)
    edges = np.c_[upper.row, upper.col][held]
    others = np.vstack([rng.permutation(edges.ravel()).reshape(-1, 2) for _ in range(5)])
    return kept + kept.T, edges, others[others[:, 0] != others[:, 1]]


def auc(estimate, edges, others):
    """The chance that the estimate scores an edge above one of the other pairs; a tie is half."""
    x, sign = estimate
    own, rivals = ((x[pairs[:, 0]] * sign * x[pairs[:, 1]]).sum(1) for pairs in (edges, others))
    below = [np.searchsorted(np.sort(rivals), own, side).mean() for side in ("left", "right")]
    return float(np.mean(below) / len(rivals))


def adjacency_of(pairs, vertices, counts=False):
    """The undirected graph of numbered pairs, without loops."""
    pairs = pairs[pairs[:, 0] != pairs[:, 1]]
    half = sp.coo_matrix((np.ones(len(pairs)), pairs.T), shape=(vertices, vertices)).tocsr()
    whole = half + half.T
    if not counts:
        whole.data[:] = 1
    return whole


def load_numbers(path, columns):
    """Some columns of a table of whole numbers, read by pandas."""
    separator = "," if ".csv" in Path(path).name else r"\s+"
    table = pd.read_csv(path, sep=separator, comment="#", header=None, dtype=str)
    return table[table[0].str.isdigit()][list(columns)].to_numpy(np.int64)


def load_graph(path, columns=(0, 1), counts=False):
    """An edge list of numbers, with its vertices in ascending order. With `counts`, an edge's
    weight is the number of its rows."""
    names, pairs = np.unique(load_numbers(path, columns), return_inverse=True)
    return adjacency_of(pairs.reshape(-1, 2), len(names), counts)


def write_graph(path, adjacency, weighted=False):
    """An edge list of a symmetric matrix, which keeps isolated vertices."""
    upper = sp.triu(sp.csr_matrix(adjacency), 1).tocoo()
    columns = {"u": upper.row, "v": upper.col} | ({"weight": upper.data} if weighted else {})
    pd.DataFrame(columns).to_csv(path, sep=" ", header=False, index=False)
    isolated = np.setdiff1d(np.arange(upper.shape[0]), np.r_[upper.row, upper.col])
    with open(path, "a") as file:
        file.writelines(f"# vertex: {vertex}\n" for vertex in isolated)
    return path
