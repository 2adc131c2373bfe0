"""Block models drawn by numpy, for judging communities without our own generator."""

import numpy as np
import scipy.sparse as sp


def draw(rng, rates, sizes, degree=20, spread=0.8, directed=False):
    """A degree-corrected block model with the given relative rates, and each vertex's block."""
    blocks = np.repeat(np.arange(len(sizes)), sizes)
    pulls = rng.lognormal(0, spread, len(blocks))
    totals = np.bincount(blocks, pulls)
    cells = np.outer(totals, totals) * np.asarray(rates, float)
    count = rng.poisson(degree * len(blocks) / (1 if directed else 2))
    ends = np.divmod(rng.choice(cells.size, count, p=cells.ravel() / cells.sum()), len(sizes))
    before, running = np.r_[0, totals.cumsum()], pulls.cumsum()
    tails, heads = (np.searchsorted(running, before[end] + rng.random(count) * totals[end])
                    for end in ends)
    kept = tails != heads
    arcs = sp.csr_matrix((np.ones(kept.sum()), (tails[kept], heads[kept])), (len(blocks),) * 2)
    return ((arcs if directed else arcs + arcs.T) > 0).astype(float), blocks


def planted(groups, outside=0.2):
    """Rates under which about that share of the edges runs between blocks."""
    return np.where(np.eye(groups), 1 - outside, outside / max(groups - 1, 1))


def clear_model(rng):
    """2 to 10 blocks of 200 to 400 vertices."""
    groups = int(rng.integers(2, 11))
    return draw(rng, planted(groups), rng.integers(200, 400, groups))


def weak_model(rng):
    """2 to 10 sparse blocks of 100 to 500 vertices, with a quarter of the edges between them."""
    groups = int(rng.integers(2, 11))
    return draw(rng, planted(groups, 0.25), rng.integers(100, 500, groups), 8)


def many_groups(rng, groups=300):
    """Blocks of about 100 vertices, with half of the edges between them."""
    return draw(rng, planted(groups, 0.5), rng.integers(50, 150, groups), 20, 0.5)


def random_graph(rng):
    """One block of 100 to 20,000 vertices, sparse or dense, with even degrees or with hubs."""
    return draw(rng, [[1]], [int(10 ** rng.uniform(2, 4.3))], rng.choice([3, 5, 10, 30]),
                rng.choice([0, 1]))
