"""Large synthetic graphs whose degrees are as uneven as those of real ones."""

import numpy as np
import scipy.sparse as sp


def heavy_tailed(vertices, edges, seed, blocks=20, within=0.7, exponent=2.5):
    """The adjacency matrix of a degree-corrected block model, with its vertices in random order.

    Expected degrees follow a power law of the given exponent, up to sqrt(2 edges). The share
    `within` of the edges is drawn inside a block. Repeats are dropped, so a few edges are lacking.
    """
    rng = np.random.default_rng(seed)
    pull = rng.pareto(exponent - 1, vertices) + 1
    pull = np.minimum(pull, pull.sum() / np.sqrt(2 * edges))
    size = -(-vertices // blocks)
    # Each vertex gets tickets in proportion to its pull, so that an end is one random look-up.
    counts = rng.poisson(pull * (4 * edges / pull.sum())) + 1
    tickets = np.repeat(np.arange(vertices, dtype=np.int32), counts)
    starts = np.searchsorted(tickets, np.arange(blocks + 1) * size)
    first = tickets[rng.integers(0, len(tickets), edges)]
    inside = rng.random(edges) < within
    second = tickets[rng.integers(np.where(inside, starts[first // size], 0),
                                  np.where(inside, starts[first // size + 1], len(tickets)))]
    name = rng.permutation(vertices).astype(np.int32)
    first, second = name[first[first != second]], name[second[first != second]]
    drawn = sp.csr_matrix((np.ones(len(first)), (first, second)), (vertices, vertices))
    adjacency = drawn + drawn.T
    adjacency.data[:] = 1
    return adjacency
