"""The nearest rows by brute force, to check similar against."""

import numpy as np

ROUNDING = 1e-7  # of single precision, in which features are computed


def unit_rows(x):
    lengths = np.linalg.norm(x, axis=1, keepdims=True)
    return x / np.where(lengths > 0, lengths, 1)


def highest(unit, sources, top):
    """Each source's `top` highest cosines with other rows, in falling order. Rows of zeros are left
    out."""
    found, zeros = [], ~unit.any(1)
    for some in np.array_split(sources, 1 + len(sources) // 200):
        cosines = unit[some] @ unit.T
        cosines[np.arange(len(some)), some] = cosines[:, zeros] = -np.inf
        cosines.partition(-top)
        found.append(np.sort(cosines[:, -top:])[:, ::-1])
    return np.vstack(found)


def recall(unit, sources, targets, exact=None):
    """The share of each source's targets that are as near as the last of its exact nearest."""
    exact = highest(unit, sources, targets.shape[1]) if exact is None else exact
    cosines = np.einsum("sd,std->st", unit[sources], unit[targets])
    return ((cosines >= exact[:, -1:] - ROUNDING) & (targets != sources[:, None])).mean(1)
