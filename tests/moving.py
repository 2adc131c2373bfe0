"""Series in which vertices move and groups change, with the truth beside them."""

from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from scipy.optimize import linear_sum_assignment

from dependent import in_parallel
from harness import run

QUICK = ["--replicates", 19, "--ties-by", "none"]  # the search for change points is not studied


def still(periods=30, vertices=200, groups=4):
    """Each vertex's group in each period, when nothing changes."""
    return np.tile(np.arange(vertices) % groups, (periods, 1))


def with_movers(groups, dates):
    """Vertex k goes to the next group in period dates[k]."""
    groups, count = groups.copy(), groups.max() + 1
    for vertex, date in enumerate(dates):
        groups[date:, vertex] = (groups[date:, vertex] + 1) % count
    return groups


def draw(rng, groups, within=0.2, between=0.03, keep=0.0, activity=1.0, kind="plain", sudden=True,
         jitter=0.0):
    """An edge list with a column of times, from a block model in each period.

    A pair keeps its state with probability `keep`, unless the change is `sudden` and the pair has
    just entered or left a group. `activity` multiplies a vertex's probabilities, and may vary by
    period. With `jitter`, each vertex's taste for each group varies from period to period, so that
    pairs are not independent. The kinds are plain, weighted, directed and two-mode."""
    periods, vertices = groups.shape
    activity = np.broadcast_to(activity, groups.shape)
    a, b = np.nonzero(~np.eye(vertices, dtype=bool)) if kind == "directed" else np.triu_indices(
        vertices, 1)
    if kind == "two-mode":
        across = (a < vertices // 2) & (b >= vertices // 2)
        a, b = a[across], b[across]
    frames, chance, together = [], 1.0, None
    for period, (group, busy) in enumerate(zip(groups, activity)):
        before, together = together, group[a] == group[b]
        p = np.where(together, within, between)
        if jitter:
            taste = np.exp(jitter * rng.normal(size=(vertices, groups.max() + 1)) - jitter ** 2 / 2)
            p = p * taste[a, group[b]] * taste[b, group[a]]
        kept = rng.random(len(a)) < keep if period > 0 and np.any(keep) else np.zeros(len(a), bool)
        if sudden and period > 0:
            kept &= before == together
        chance = np.where(kept, chance, rng.random(len(a)))
        present = chance < p * busy[a] * busy[b]
        frames.append(pd.DataFrame({"source": a[present], "target": b[present], "time": period}))
    edges = pd.concat(frames)
    if kind == "weighted":
        edges["weight"] = np.round(rng.lognormal(size=len(edges)), 3) + 0.001
    return edges


FLAGS = {"plain": [], "weighted": ["--weighted"], "directed": ["--directed"],
         "two-mode": ["--bipartite"]}


def follow(path, *flags, tables=("moves", "membership", "events")):
    """The summary of `track`, and those tables."""
    with TemporaryDirectory() as folder:
        files = {name: Path(folder) / f"{name}.csv" for name in tables}
        summary = run("track", path, *flags, *(f"--table={key}={at}" for key, at in files.items()))
        return summary, {name: pd.read_csv(at) for name, at in files.items()}


def follow_drawn(edges, *flags, kind="plain", path="series.csv", **options):
    edges.to_csv(path, index=False)
    return follow(path, "--every", 1, *FLAGS[kind], *flags, **options)


def drawn_model(model, rng):
    """The arguments of `draw`, from some that may be functions of the generator."""
    return {key: value(rng) if callable(value) else value for key, value in model.items()}


def trials_of(groups, folder, trials, table, **model):
    """One table of each of many series."""
    def one(trial):
        rng, path = np.random.default_rng(trial), Path(folder) / f"{trial}.csv"
        edges = draw(rng, groups, **drawn_model(model, rng))
        _, tables = follow_drawn(edges, *QUICK, "--seed", trial, "--threads", 1, "--changes-only",
                                 kind=model.get("kind", "plain"), path=path, tables=[table])
        path.unlink()
        return tables[table]

    return in_parallel(one, trials)


def as_matrix(membership, shape):
    """The table `membership` as periods by vertices, with 0 for a row that it lacks."""
    found = np.zeros(shape, int)
    found[membership.period, membership.name] = membership.group
    return found


def uneven(rng, vertices=200):
    """Activities with a heavy tail, and a mean near 1."""
    return np.minimum(0.4 + rng.pareto(2.5, vertices), 4)


def steps(rng, periods=30, vertices=200):
    """Half of one group gets three times as busy, and half of another is absent for a while."""
    activity = np.ones((periods, vertices))
    activity[periods // 2:, 0:vertices // 2:4] = 3
    activity[periods // 4:periods // 2, 1:vertices // 2:4] = 0
    return 0.7 * activity


def joining(rng, periods=30, vertices=200):
    """Half of one group arrives late, and half of another departs early."""
    activity = np.ones((periods, vertices))
    activity[:periods // 3, 0:vertices // 2:4] = 0
    activity[2 * periods // 3:, 1:vertices // 2:4] = 0
    return activity


def drifting(rng, periods=30):
    """The volume grows sixfold."""
    return np.sqrt(np.geomspace(1 / 3, 2, periods))[:, None]


# Ways in which a series of 30 periods on 200 vertices can vary while nobody moves.
SETTINGS = {
    "independent periods": {},
    "sparse": dict(within=0.04, between=0.006),
    "dense": dict(within=0.7, between=0.02),
    "uneven degrees": dict(activity=uneven, within=0.1, between=0.015),
    "pairs keep their state, 0.8": dict(keep=0.8),
    "pairs keep their state, 0.95": dict(keep=0.95),
    "half of the pairs keep it, 0.95": dict(keep=0.95 * (np.arange(19900) % 2)),
    "volume drifts, and pairs keep it, 0.8": dict(activity=drifting, keep=0.8),
    "some get busier, or are absent": dict(activity=steps),
    "some arrive, or depart": dict(activity=joining),
    "activity varies by period": dict(activity=lambda rng: rng.gamma(4, 1 / 4, (30, 200))),
    "weighted": dict(kind="weighted"),
    "directed": dict(kind="directed"),
    "two-mode": dict(kind="two-mode", within=0.3, between=0.05),
    "ties vary together": dict(jitter=0.5),
}


def stories(periods=30, vertices=200):
    """Series of four groups by name: the groups, and the events that the table should have, as
    pairs of a period and a change."""
    base, at, end = still(periods, vertices), 2 * periods // 5 + 1, 3 * periods // 5
    late, index = np.arange(periods)[:, None] >= at, np.arange(vertices)
    brief = late & (np.arange(periods)[:, None] < end)
    dates = np.linspace(periods // 4, 3 * periods // 4, 6).astype(int)
    return {
        "nothing changes": (base, []),
        "six vertices move": (with_movers(base, dates), [(date, "moved") for date in dates]),
        "a group splits": (np.where(late & (base == 0) & (index % 20 < 8), 4, base),
                           [(at, "split")]),
        "two groups merge": (np.where(late & (base == 1), 0, base), [(at, "merged")]),
        "two merge, and part again": (np.where(brief & (base == 1), 0, base),
                                      [(at, "merged"), (end, "split")]),
        "a group is born from all": (np.where(late & (index % 5 == 0), 4, base),
                                     [(at, "born")] + 4 * [(at, "moved")]),
    }


def accuracy(found, truth):
    """The share of labels that are right, under the best single matching of the numbers."""
    counts = pd.crosstab(found.ravel(), truth.ravel()).drop(0, errors="ignore").to_numpy()
    return counts[linear_sum_assignment(counts, maximize=True)].sum() / truth.size


def switches(found):
    """How often a vertex goes from one group to another."""
    return int(((found[1:] != found[:-1]) & (found[1:] > 0) & (found[:-1] > 0)).sum())
