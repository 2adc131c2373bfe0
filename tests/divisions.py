"""Running cluster, and judging the groups that it finds."""

import numpy as np
import scipy.sparse as sp
from scipy.sparse.csgraph import connected_components
from sklearn.metrics import adjusted_rand_score

from harness import read_table, run


def clustered(path, *flags):
    return run("cluster", path, "--out", "c.csv", *flags), read_table("c.csv")


def agreement(truth, table):
    return adjusted_rand_score(truth[table.index.astype(int)], table.group)


def in_pieces(adjacency, groups):
    """How many of the groups are not connected. Group 0 is none."""
    groups, edges = np.asarray(groups), sp.coo_matrix(adjacency)
    within = groups[edges.row] == groups[edges.col]
    pieces = connected_components(
        sp.coo_matrix((edges.data[within], (edges.row[within], edges.col[within])), edges.shape))[1]
    owners = groups[np.unique(pieces, return_index=True)[1]]
    return int((np.bincount(owners)[1:] > 1).sum())
