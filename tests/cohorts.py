"""Simulated studies with a graph for each subject, and the linear algebra that checks them."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from dependent import in_parallel, write_groups
from harness import run


class Atlas:
    """The pairs of some vertices in four blocks. A graph is a weight for each pair."""

    def __init__(self, vertices):
        self.vertices = vertices
        self.ends = np.array(np.triu_indices(vertices, 1))
        self.blocks = self.ends % 4
        self.mean = np.where(self.blocks[0] == self.blocks[1], 0.45, 0.15)
        self.confounded = (self.blocks.sum(0) == 1) | (self.ends[0] < 3)

    def pattern(self, name):
        """The pairs that an effect of this name touches, with their signs."""
        rng, within = np.random.default_rng(0), self.blocks[0] == self.blocks[1]
        draw = rng.permutation(len(self.mean))
        return 1.0 * {"a block": within & (self.blocks[0] == 2),
                      "a vertex": (self.ends == 10).any(0), "three edges": draw < 3,
                      "a tenth of the edges": (draw < len(draw) / 10) * (draw % 2 * 2 - 1)}[name]

    def by_block(self, rng, count):
        """A random effect of each subject on each pair of blocks."""
        cells = rng.normal(size=(count, 4, 4))
        return cells[:, self.blocks.min(0), self.blocks.max(0)]

    def by_vertex(self, rng, count):
        return rng.normal(size=(count, self.vertices))[:, self.ends].sum(1) / np.sqrt(2)

    def draw(self, rng, noise, mean, scale):
        """Graphs with these means, or a linear function of them. `scale` is near 1, and sets how
        much each subject scatters."""
        count, scale = len(scale), scale[:, None]
        normal = rng.normal(size=mean.shape)
        if noise == "normal":
            return 3 + 4 * mean + 0.5 * scale * normal
        if noise == "log-normal":
            return mean * np.exp(scale * normal / 2 - scale ** 2 / 8)
        if noise == "counts":
            return rng.poisson(8 * mean * rng.gamma(2 / scale ** 2, scale ** 2 / 2, mean.shape))
        if noise == "binary":
            own = np.clip(0.2 * scale * self.by_vertex(rng, count), -0.9, 0.9)
            return 1.0 * (rng.random(mean.shape) < mean * (1 + own))
        if noise == "at six vertices":
            return 3 + 4 * mean + 0.5 * np.where(self.ends[0] < 6, scale, 1) * normal
        if noise == "shared by edges":
            shared = 0.15 * self.by_block(rng, count) + 0.1 * self.by_vertex(rng, count)
            volume = 1 + 0.05 * scale * rng.normal(size=(count, 1))
            return (3 + 4 * mean) * volume + scale * shared + 0.5 * normal
        if noise == "heavy tails":
            return 3 + 4 * mean + 0.3 * scale * rng.standard_t(3, mean.shape)
        assert noise == "correlations", noise
        return 4 * mean + [self.sampling_error(rng, 80 / each ** 2) for each in scale[:, 0]]

    def sampling_error(self, rng, length):
        """What a scan of this length adds to the covariances of the vertices' signals."""
        length = max(2, round(length))
        signals = rng.normal(size=(length, self.vertices))
        signals += rng.normal(size=(length, 4))[:, np.arange(self.vertices) % 4]
        truth = 1.0 * (self.blocks[0] == self.blocks[1])
        return (signals.T @ signals / length)[tuple(self.ends)] - truth


@dataclass
class Study:
    atlas: Atlas
    weights: np.ndarray  # a row for each graph
    table: dict  # the columns of --groups

    def write(self, folder, name="study"):
        """Writes the graphs and their table, and returns the arguments that name them."""
        (graph, pair), path = np.nonzero(self.weights), Path(folder) / f"{name}.npy"
        np.save(path, np.c_[self.atlas.ends.T[pair], self.weights[graph, pair], graph])
        groups = write_groups(Path(folder) / f"{name}-groups.csv", range(len(self.weights)),
                              **self.table)
        return [path, "--weighted", "--columns", "source=1,target=2,weight=3,layer=4", "--groups",
                groups]


def residuals(values, *columns):
    """What a constant and these columns leave of the values, by least squares."""
    design = np.column_stack([np.ones(len(values)), *columns])
    return values - design @ np.linalg.lstsq(design, values, rcond=None)[0]


def confounded(rng, atlas, noise, count=60, predictor="score", effect=0.0, where="a block",
               unequal=True):
    """Head motion is skewed, and correlates 0.9 with a score. It raises some edges, and the noise
    of all. An `uneven score` also scatters more where motion is high. A `diagnosis` is given to the
    highest three tenths of the scores."""
    motion = rng.gamma(2, 0.5, count)
    spread = np.sqrt(0.15 + 0.85 * motion ** 2 / 1.5) if predictor == "uneven score" else 1
    score = 0.9 * (motion - 1) * np.sqrt(2) + np.sqrt(0.19) * spread * rng.normal(size=count)
    if predictor == "diagnosis":
        score = 1.0 * (score > np.quantile(score, 0.7))
    own = residuals(score, motion)
    mean = (atlas.mean + 0.04 * motion[:, None] * atlas.confounded
            + effect * own[:, None] / np.linalg.norm(own) * atlas.pattern(where))
    scale = 0.4 + 0.6 * motion if unequal else np.ones(count)
    return Study(atlas, atlas.draw(rng, noise, np.maximum(mean, 0.005), scale),
                 {"score": score, "motion": motion})


def scattered(rng, atlas, noise, sizes, scales):
    """Groups with one mean, which scatter by these scales."""
    mean = np.tile(atlas.mean, (sum(sizes), 1))
    return Study(atlas, atlas.draw(rng, noise, mean, np.repeat(scales, sizes)),
                 {"group": np.repeat(list("abcd")[:len(sizes)], sizes)})


def run_studies(make, folder, trials, *flags, replicates=499, beside=None):
    """The summaries of `compare` on the study that `make` gives for each random generator.
    `beside` gives more keys for a study."""
    def one(trial):
        rng = np.random.default_rng(trial)
        study = make(rng)
        arguments = study.write(folder, f"study{trial}")
        summary = run("compare", *arguments, *flags, "--replicates", replicates, "--seed", trial,
                      "--threads", 1, "--ties-by", "none")
        arguments[0].unlink()
        return summary | (beside(rng, study) if beside else {})

    return in_parallel(one, trials)


def findings(summaries):
    """In how many studies the test rejected, a vertex was named, and an edge was named."""
    return [sum(each["p_value"] <= 0.05 for each in summaries),
            *(sum(each[key] > 0 for each in summaries) for key in ("changed", "changed_edges"))]


def edge_regression(rng, study, replicates=499):
    """Freedman and Lane's permutation regression of every edge on the score, beside motion. Gives
    the p-values of the largest and of the sum of the squared t statistics."""
    motion, rest = study.table["motion"], residuals(study.weights, study.table["motion"])
    rest = rest[:, (rest ** 2).sum(0) > 1e-12]
    axes = np.linalg.qr(np.column_stack([np.ones(len(rest)), motion, study.table["score"]]))[0]
    orders = np.array([np.arange(len(rest)), *(rng.permutation(len(rest))
                                               for _ in range(replicates))])
    by_motion, by_score = ((axes[orders, k] @ rest) ** 2 for k in (1, 2))
    squares = by_score / ((rest ** 2).sum(0) - by_motion - by_score)
    return {name: (values >= values[0]).mean()
            for name, values in [("largest", squares.max(1)), ("sum", squares.sum(1))]}
