"""Handing a graph over from Python, beside reading the same edges from a file of text."""

import subprocess
import sys
from functools import partial

import numpy as np

import harness
from benchmarks.tools import against, best_times, package, seconds, sized, table, timed

VERTICES, EDGES = sized(1_000_000, 1000), sized(10_000_000, 10_000)


def reading_time(source):
    """The seconds until the library holds the graph, with the ids that Python keeps."""
    read = package("predsub._reading").read_graph
    operation = package("predsub._running").new_operation("embed")
    return timed(lambda: bool(read(source, {}, None, operation, 1, {})), 1)[0]


def frames_of(edges):
    import duckdb
    arrow = edges.to_arrow()
    yield "polars", edges
    yield "pyarrow", arrow
    yield "pandas", edges.to_pandas()
    if not edges.dtypes[0].is_numeric():
        yield "pandas, of Python's strings", edges.to_pandas().astype(object)
    connection = duckdb.connect()
    connection.execute("create table edges as select * from arrow")
    yield "DuckDB", connection.table("edges")


def graphs_of(ends):
    import igraph
    import scipy.sparse as sp
    yield "NumPy array of edges", ends
    yield "python-igraph", igraph.Graph(VERTICES, zip(*ends.T.tolist()))
    upper = sp.csr_array((np.ones(len(ends)), ends.T), (VERTICES, VERTICES))
    yield "scipy CSR", (upper + upper.T > 0).astype(float)


def compare(title, sources, path):
    row = table(title, "from", "time", "against text")
    names, sources = zip(*sources)
    text, *times = best_times(*(partial(reading_time, each) for each in (path, *sources)),
                              rounds=5)
    row("a CSV file", seconds(text), "")
    for name, ours in zip(names, times):
        row(name, seconds(ours), against(text / ours, 1))


def measure(path):
    import polars as pl
    ends = np.random.default_rng(1).integers(VERTICES, size=(EDGES, 2))
    ends = ends[ends[:, 0] != ends[:, 1]]
    numbers = pl.DataFrame(ends, ["source", "target"])
    numbers.write_csv(path)
    compare("Edges between numbers", [*frames_of(numbers), *graphs_of(ends)], path)
    names = numbers.select(("user" + pl.col(end).cast(str)).alias(end) for end in numbers.columns)
    names.write_csv(path)
    compare("Edges between names", frames_of(names), path)


def main(folder, arguments):
    """Debian lacks polars, pyarrow and DuckDB, so another interpreter does the measuring."""
    print(subprocess.run([harness.PYPI_PYTHON, "-m", __name__, folder / "edges.csv"], check=True,
                         cwd=harness.ROOT / "tests", stdout=subprocess.PIPE, text=True).stdout)


if __name__ == "__main__":
    measure(sys.argv[1])
