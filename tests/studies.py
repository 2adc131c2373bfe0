"""Small graphs whose truth is plain, for the tests of tables."""

import numpy as np


def two_blocks(seed, between=0.03, size=30):
    """The edges of two blocks, as pairs of numbers."""
    block = np.arange(2 * size) // size
    chance = np.where(block[:, None] == block, 0.5, between)
    return np.argwhere(np.triu(np.random.default_rng(seed).random(chance.shape) < chance, 1))


def shocked_series():
    """Twelve graphs. In the last six the two blocks mix far more."""
    return [two_blocks(seed, 0.03 if seed < 6 else 0.3) for seed in range(12)]


def messages(seed, count=300, people=40):
    """Rows of (sender, receiver, event, day), where each event has three receivers."""
    rng = np.random.default_rng(seed)
    return [(f"p{members[0]}", f"p{other}", f"m{event}", event * 12 // count)
            for event in range(count) for members in [rng.choice(people, 4, replace=False)]
            for other in members[1:]]
