"""Small graphs for tables of many layouts, and what the command makes of such a table."""

import re
import shlex

import networkx as nx
import numpy as np

from checks import edges_read, pairs_of
from harness import call

PEOPLE = "Alice Bob Carol Dave Erin Frank Grace Heidi Ivan Judy Karl Lena".split()


def edges_among(names, count, seed=1):
    graph = nx.gnm_random_graph(len(names), count, seed)
    edges = np.random.default_rng(seed).permutation(graph.edges)
    return [(names[u], names[v]) for u, v in edges]


def assert_read(path, edges, *flags):
    read, summary = edges_read(path, *flags)
    assert read == pairs_of(edges)
    return summary


def advice_for(path, *flags):
    """The flags that a refusal offers, the likeliest first, each with its counts."""
    done = call("embed", path, *flags)
    assert done.returncode == 1, done.stdout
    offers = re.findall(r"((?: --[a-z]+(?: [^- (][^ ]*)?)+)(?: \(.*?\))? (?:gives|there are) "
                        r"(\d+) vertices and (\d+) edges", str(done.stderr))
    return [(shlex.split(words), int(vertices), int(edges)) for words, vertices, edges in offers]
