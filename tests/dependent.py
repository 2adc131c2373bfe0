"""Data whose edges are not independent, with a known truth: events, groups of graphs and series.
Every trial is seeded by its number. The studies in benchmarks/ run many, and the tests a few."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import scipy.sparse as sp
from scipy.stats import binom

from harness import load_numbers, run
from trials import line_writer

DAY = 86400
MONDAY = 1704067200  # 1 January 2024


class Events:
    """Rows of `event vertex time`, whose events are numbered from 0."""

    def __init__(self, event, vertex, time):
        self.event, self.vertex = pd.factorize(event)[0], np.asarray(vertex)
        self.count = self.event.max() + 1
        self.time = pd.Series(np.asarray(time)).groupby(self.event).first().to_numpy()
        rows = zip(self.event.tolist(), self.vertex.tolist(), self.time[self.event].tolist())
        self.lines = np.array([f"{e} {v} {t}\n" for e, v, t in rows], object)

    @classmethod
    def load(cls, path):
        table = pd.read_csv(path, sep=" ")
        return cls(table.event, table.vertex, table.time)

    def write(self, path, chosen):
        """Writes the events that a mask picks."""
        Path(path).write_text("event vertex time\n" + "".join(self.lines[chosen[self.event]]))

    def incidence(self):
        return sp.csr_matrix((np.ones(len(self.event)), (self.event, self.vertex)))

    def write_edges(self, path, chosen):
        """Writes only the pairs that those events join."""
        members = self.incidence()[chosen]
        line_writer(np.column_stack(sp.triu(members.T @ members, 1).nonzero()))(path, slice(None))


def team_events(count, vertices, teams=4, days=56):
    """Meetings of 2 to 25 people, mostly of one team, of whom some are far more active. Their times
    are independent."""
    rng = np.random.default_rng([count, vertices])  # a stream that no trial has
    sizes = np.minimum(1 + rng.geometric(0.55, count), 25)
    event = np.repeat(np.arange(count), sizes)
    team = np.where(rng.random(len(event)) < 0.85, rng.integers(teams, size=count)[event],
                    rng.integers(teams, size=len(event)))
    vertex = (rng.random(len(event)) ** 2 * (vertices // teams)).astype(int) * teams + team
    rows = pd.DataFrame({"event": event, "vertex": vertex}).drop_duplicates()
    times = MONDAY + rng.integers(days * DAY, size=count)
    return Events(rows.event, rows.vertex, times[rows.event])


def coin_splits(events, share=0.5, sorted_share=0.0, length=None, edges=False):
    """Each event goes to the first graph with probability `share`; or each period of `length` does.
    A share of the events goes by time instead: the earlier half to the first graph."""
    unit = np.arange(events.count) if length is None else pd.factorize(
        (events.time - MONDAY) // length)[0]
    early = events.time < np.median(events.time)
    write = events.write_edges if edges else events.write

    def make(trial, a, b):
        rng = np.random.default_rng(trial)
        first = (rng.random(unit.max() + 1) < share)[unit]
        first = np.where(rng.random(events.count) < sorted_share, early, first)
        write(a, first)
        write(b, ~first)

    return make


def block_series(rng, periods=50, vertices=400, moved=0, at=None, keep=0.0, thinned=1.0,
                 within=0.1, between=0.025, sudden=False):
    """Yields the edges of four blocks in each period. From period `at` on, the first `moved`
    vertices lie in the next block, and all probabilities are `thinned` times as large. A pair keeps
    its state with probability `keep`, which may be an array, and is otherwise drawn afresh. If
    the move is `sudden`, all the pairs of the moved vertices are drawn afresh as they move."""
    pairs, block = np.column_stack(np.triu_indices(vertices, 1)), np.arange(vertices) % 4
    scale, present = 1.0, None
    for period in range(periods):
        if period == at:
            block[:moved] = (block[:moved] + 1) % 4
            scale = thinned
        if period in (0, at):
            p = scale * np.where(block[pairs[:, 0]] == block[pairs[:, 1]], within, between)
        fresh = rng.random(len(pairs)) < p
        kept = rng.random(len(pairs)) < keep if period > 0 and np.any(keep) else False
        if sudden and period == at:
            kept &= pairs[:, 0] >= moved
        present = np.where(kept, present, fresh) if period > 0 else fresh
        yield pairs[present]


def model_series(rng, periods=50, vertices=200, keep=0.0, volume=1.0, contrast=4.0, moved=0,
                 degree=12, hubs=0.0, weights=0.0):
    """Yields the edges of four blocks whose model follows time at once, however long edges last.
    These are numbers, or arrays with one for each period: `volume` multiplies all probabilities,
    `contrast` is that within a block over that between, and the first `moved` vertices lie in the
    next block. `hubs` and `weights` are the standard deviations of the logarithms of the vertices'
    propensities and of the weights. A pair keeps its random draws with probability `keep`."""
    pairs = np.column_stack(np.triu_indices(vertices, 1))
    propensity = np.exp(hubs * rng.standard_normal(vertices))
    base = (propensity / propensity.mean())[pairs].prod(1) * degree / vertices
    draws, sizes, last = np.zeros(len(pairs)), np.zeros(len(pairs)), None
    for period, (scale, ratio, count) in enumerate(zip(*(
            np.broadcast_to(each, periods) for each in (volume, contrast, moved)))):
        if (ratio, count) != last:
            block = (np.arange(vertices) + (np.arange(vertices) < count)) % 4
            p = base * np.where(np.equal(*block[pairs.T]), ratio, 1) * 4 / (ratio + 3)
            last = ratio, count
        fresh = rng.random(len(pairs)) >= (keep if period else 0)
        draws[fresh] = rng.random(fresh.sum())
        present = draws < scale * p
        if weights:
            sizes[fresh] = np.exp(weights * rng.standard_normal(fresh.sum()))
        yield np.c_[pairs[present], sizes[present]] if weights else pairs[present]


def flight_series(rng, weighted, airports=150, months=36, shock=15):
    """Yields monthly routes between airports of uneven size, in two hemispheres whose seasons are
    opposite. At the shock, traffic falls by an uneven share, and then it slowly recovers. That
    share is set so that the step is twice the largest usual one."""
    pairs = np.column_stack(np.triu_indices(airports, 1))
    size, region = np.exp(0.8 * rng.standard_normal(airports)), np.arange(airports) % 5
    rate = (size[pairs].prod(1) * np.where(np.equal(*region[pairs.T]), 6, 1)
            * np.exp(0.5 * rng.standard_normal(len(pairs))))
    swing = (np.where(region < 3, 1, -1) * rng.uniform(0, 0.4, airports))[pairs].sum(1)
    harm = rng.uniform(0.5, 1.5, airports)[pairs].mean(1)
    noise = [0.1 * rng.standard_normal(len(pairs))]
    for _ in range(months - 1):
        noise.append(0.9 * noise[-1] + 0.044 * rng.standard_normal(len(pairs)))

    def flights(month, depth):
        loss = depth * harm * 0.9 ** (month - shock) * (month >= shock)
        count = rate * np.exp(swing * np.sin(month * np.pi / 6) + noise[month] - loss)
        return np.where(count < 5, 0, np.round(count) if weighted else 1)

    def step(month, depth):
        return np.linalg.norm(flights(month, depth) - flights(month - 1, depth))

    usual = max(step(month, 0) for month in range(1, months))
    depth = next(each for each in np.arange(0.05, 9, 0.05) if step(shock, each) >= 2 * usual)
    for month in range(months):
        count = flights(month, depth)
        yield np.c_[pairs, count][count > 0, :3 if weighted else 2]


def write_layers(path, graphs):
    """One file with a layer for each list of edges, numbered from 0. A third column of the
    lists holds weights."""
    graphs = list(graphs)
    with open(path, "w") as file:
        file.write(f"layer source target{' weight' * (graphs[0].shape[1] - 2)}\n")
        for layer, edges in enumerate(graphs):
            line = f"{layer} %d %d{' %g' * (edges.shape[1] - 2)}\n"
            file.write(line * len(edges) % tuple(edges.ravel().tolist()))
    return path


def write_groups(path, names, **columns):
    pd.DataFrame({"graph": names, **columns}).to_csv(path, index=False)
    return path


def in_parallel(one, trials):
    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(one, range(trials)))


def run_series(make, folder, trials, *flags, operation="track"):
    """The summaries on the lists of graphs that `make` gives for each random generator."""
    def one(trial):
        path = write_layers(Path(folder) / f"{trial}.txt", make(np.random.default_rng(trial)))
        summary = run(operation, path, "--seed", trial, "--threads", 1, *flags,
                      *["--changes-only"] * (operation == "track"))
        path.unlink()
        return summary

    return in_parallel(one, trials)


def run_groups(make, groups, folder, trials, *flags, **columns):
    """The same for `compare`, with a group for each graph."""
    table = write_groups(Path(folder) / "groups.csv", range(len(groups)), group=groups, **columns)
    return run_series(make, folder, trials, "--groups", table, *flags, operation="compare")


def halves_of_a_strain(data, folder, trials):
    """The summaries of `compare` on four mice against four others of their strain."""
    mice = pd.read_csv(data / "mice-participants.csv").groupby("genotype").participant_id
    edges, strains = pd.read_csv(data / "mice.csv.gz"), [list(names) for _, names in mice]
    for strain, names in enumerate(strains):
        edges[edges.layer.isin(names)].to_csv(Path(folder) / f"strain{strain}.csv", index=False)

    def one(trial):
        table = write_groups(Path(folder) / f"halves{trial}.csv", strains[trial % 4],
                             half=np.random.default_rng(trial).permutation(8) // 4)
        return run("compare", Path(folder) / f"strain{trial % 4}.csv", "--weighted", "--groups",
                   table, "--replicates", 999, "--seed", trial, "--threads", 1)

    return in_parallel(one, trials)


def reality_weeks(source, path):
    """Reality Mining with dates: its frames are four hours each, from 14 September 2004."""
    table = pd.DataFrame(load_numbers(source, (0, 1, 2)), columns=["source", "target", "time"])
    table["time"] = pd.Timestamp("2004-09-14") + pd.to_timedelta(4 * (table.time - 1), "h")
    table.to_csv(path, index=False)
    return path


def block_effect(vertices, moved, within=0.1, between=0.025, normalised=True):
    """The effect size between two block models, in the four leading dimensions of their mean.
    `normalised` is for the basis of events and graphs, and not that of edges."""
    blocks = [np.arange(vertices) % 4, (np.arange(vertices) + (np.arange(vertices) < moved)) % 4]
    first, second = (np.where(block[:, None] == block, within, between) * (1 - np.eye(vertices))
                     for block in blocks)
    mean = (first + second) / 2
    gains = 1 / np.sqrt(mean.sum(1) + mean.sum(1).mean()) if normalised else np.ones(vertices)
    values, vectors = np.linalg.eigh(mean * gains * gains[:, None])
    basis = vectors[:, -4:] * (np.minimum(1, values[-4:] / values[-2]) if normalised else 1)
    difference, size = (np.linalg.norm(each * gains * gains[:, None] @ basis)
                        for each in (first - second, mean))
    return difference / size


def at_least(trials, chance):
    """The successes that this chance gives 999 times in 1,000."""
    return binom.ppf(0.001, trials, chance)


def covers(summaries, truth):
    intervals = [each["effect_interval"] for each in summaries]
    return sum(low <= truth <= high for low, high in intervals)


def alarms(summaries):
    return sum(len(summary["changes"]) > 0 for summary in summaries)


def any_alarms(summaries):
    return sum(bool(summary["changes"] or summary["odd_periods"]) for summary in summaries)


def odd_at(summaries, period):
    return sum(str(period) in [odd["period"] for odd in summary["odd_periods"]]
               for summary in summaries)


def drifting(summaries):
    return sum(summary["drifts"] for summary in summaries)


def placed(summaries, period):
    """How many have their strongest change exactly there."""
    return sum([change["period"] for change in summary["changes"][:1]] == [str(period)]
               for summary in summaries)


def distrusted(summaries):
    return sum(not summary["trusted"] for summary in summaries)


def with_changed_vertices(summaries):
    return sum(summary["changed"] > 0 for summary in summaries)
