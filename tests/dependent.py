"""Data whose edges are not independent, with a known truth: events, groups of graphs and series.
Every trial is seeded by its number. The studies in benchmarks/ run many, and the tests a few."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import scipy.sparse as sp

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
                 within=0.1, between=0.025):
    """Yields the edges of four blocks in each period. From period `at` on, the first `moved`
    vertices lie in the next block, and all probabilities are `thinned` times as large. A pair keeps
    its state with probability `keep`, which may be an array, and is otherwise drawn afresh."""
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
        present = np.where(kept, present, fresh) if period > 0 else fresh
        yield pairs[present]


def write_layers(path, graphs):
    """One file with a layer for each list of edges, numbered from 0."""
    with open(path, "w") as file:
        file.write("layer source target\n")
        for layer, edges in enumerate(graphs):
            file.writelines(f"{layer} {a} {b}\n" for a, b in edges.tolist())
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
        summary = run(operation, path, "--seed", trial, "--threads", 1, *flags)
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


def covers(summaries, truth):
    intervals = [each["effect_interval"] for each in summaries]
    return sum(low <= truth <= high for low, high in intervals)


def alarms(summaries):
    return sum(len(summary["changes"]) > 0 for summary in summaries)


def placed(summaries, period):
    """How many have their strongest change exactly there."""
    return sum([change["period"] for change in summary["changes"][:1]] == [str(period)]
               for summary in summaries)


def distrusted(summaries):
    return sum(not summary["trusted"] for summary in summaries)


def with_changed_vertices(summaries):
    return sum(summary["changed"] > 0 for summary in summaries)
