"""Handing a graph of 9 million edges over from Python, beside the command's reading it as text."""

import igraph
import numpy as np

import harness
from benchmarks import peers
from benchmarks.tools import against, command_medians, package, seconds, table, timed


def main(folder, arguments):
    convert = package("predsub._operations")._graph
    operation = package().PredSub.Operation.new("embed")
    path, _ = harness.generate(folder, "paper", "--vertices", 60000)
    text = command_medians(9, "embed", path)["read"]
    matrix = peers.read_edges(path)
    edges = np.column_stack(peers.sp.triu(matrix).nonzero())
    row = table("From Python to the library", "graph", "time", "the command's reading", "ratio")
    for name, graph in [("python-igraph", igraph.Graph(60000, edges.tolist())),
                        ("scipy CSR", matrix),
                        ("edge array", edges)]:
        ours, _ = timed(lambda: bool(convert(graph, {}, None, operation, 1, {})), 9)
        row(name, seconds(ours), seconds(text), against(text / ours, 1))
