"""The tests on units, by dense algebra. A collection is an array with a matrix for each unit. In
two dimensions both columns of the basis count in full, so all of it can be computed here."""

import numpy as np


def positions_of(units):
    """The shared basis, and each unit's positions in it. A directed graph is given as its dilation.
    """
    pooled = units.sum(0)
    strengths = pooled.sum(1)
    gains = 1 / np.sqrt(strengths + strengths[strengths > 0].mean())
    values, vectors = np.linalg.eigh(pooled * gains * gains[:, None])
    symmetric_spectrum = np.allclose(values, -values[::-1])
    basis = vectors[:, np.argsort(-(values if symmetric_spectrum else abs(values)))[:2]]
    return basis, units * gains * gains[:, None] @ basis


def dilation(matrices):
    rows, columns = matrices.shape[1:]
    whole = np.zeros((len(matrices), rows + columns, rows + columns))
    whole[:, :rows, rows:] = matrices
    return whole + whole.transpose(0, 2, 1)


def contrasts_of(groups, blocks=None):
    """Signs less their block's mean: one column for two groups, and otherwise one for each."""
    groups = np.asarray(groups)
    blocks = np.zeros(len(groups)) if blocks is None else np.asarray(blocks)
    signs = np.where(groups[:, None] == np.unique(groups), 1.0, -1.0)
    same = blocks[:, None] == blocks
    centred = signs - same @ signs / same.sum(1)[:, None]
    return centred[:, :1] if signs.shape[1] == 2 else centred / np.sqrt((signs > 0).sum(0))


def expected_squares(positions, contrasts, blocks=None):
    """The mean of |Z_i|^2 under shuffles within blocks that are alike."""
    blocks = np.zeros(len(positions)) if blocks is None else np.asarray(blocks)
    scatter = sum(positions[blocks == b].var(0).sum(1) * (blocks == b).sum() for b in set(blocks))
    return scatter * (contrasts ** 2).sum() / (len(blocks) - len(set(blocks)))


def statistics(basis, positions, contrasts, expected):
    """The components communities, diffuse and local, and each row's score."""
    z = np.einsum("uc,uid->cid", contrasts, positions)
    squares, active = (z ** 2).sum((0, 2)), expected > 0
    scores = np.divide(squares, expected, out=np.zeros(len(squares)), where=active)
    diffuse = (squares / (expected + 0.1 * expected[active].mean())).sum()
    return np.array([((basis.T @ z) ** 2).sum(), diffuse, scores.max()]), scores


def components_of(summary, key="statistic"):
    return [summary["components"][name][key] for name in ("communities", "diffuse", "local")]


def relative_distances(positions):
    flat = positions.reshape(len(positions), -1)
    return np.linalg.norm(flat[:, None] - flat, axis=2) / np.linalg.norm(flat.mean(0))
