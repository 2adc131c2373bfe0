"""Short forms that the end-to-end tests share."""

from pathlib import Path

import networkx as nx
import numpy as np

from harness import call, dense, positions, read_table, run, signs, write_graph

# For a large graph of which only the reading matters.
QUICKLY = ("--dim", 1, "--size", 1000, "--refine", 0)


def text_file(content, name="graph.txt"):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return name


def graph_file(graph, name="graph.txt"):
    return write_graph(name, nx.to_scipy_sparse_array(graph, weight=None))


def embedded(path, *arguments):
    """The summary and the table of an embedding."""
    return run("embed", path, "--out", "x.csv", *arguments), read_table("x.csv")


def estimate_of(summary, table):
    """The dense estimate of an embedding, directed or not."""
    if "y1" in table:
        return positions(table) @ positions(table, "y").T
    return dense((positions(table), signs(summary)))


def matrix_of(path, *arguments, dim=4, **options):
    """The adjacency matrix as it was read, from an embedding of full rank."""
    summary = run("embed", path, "--dim", dim, "--out", "x.csv", *arguments, **options)
    return estimate_of(summary, read_table("x.csv"))


def edges_read(path, *flags, **options):
    """The edges by name, each as a sorted pair, with the summary. They come by way of GraphML."""
    summary = run("embed", path, "--dim", 1, "--out", "g.graphml", *flags, **options)
    graph = nx.read_graphml("g.graphml")
    names = nx.get_node_attributes(graph, "name")
    return sorted({tuple(sorted((names[u], names[v]))) for u, v in graph.edges()}), summary


def pairs_of(edges):
    """Edges in the form of edges_read."""
    return sorted({tuple(sorted((str(edge[0]), str(edge[1])))) for edge in edges})


def table_file(rows, header=None, name="table.csv", separator=","):
    lines = [header] * bool(header) + [separator.join(map(str, row)) for row in rows]
    return text_file("".join(line + "\n" for line in lines), name)


def notices(summary):
    """The warnings that are about reading, and not about the embedding."""
    return [each for each in summary["warnings"]
            if not any(word in each for word in ("too small", "unreached", "hubs", "noise"))]


def write_matrix(path, matrix, directed=False):
    """The nonzero entries as an edge list with weights."""
    rows, columns = np.nonzero(matrix if directed else np.triu(matrix))
    np.savetxt(path, np.c_[rows, columns, matrix[rows, columns]], "%g", header="from to weight",
               comments="")
    return path


def refused(*arguments, says, status=1, **options):
    """Asserts a clean failure whose message has each of the words."""
    done = call(*arguments, **options)
    assert done.returncode == status, done.stderr
    assert not done.stdout
    for word in [says] if isinstance(says, str) else says:
        assert word in str(done.stderr)


def warned(summary, word):
    return any(word in warning for warning in summary["warnings"])
