"""Who changed when: the tables `moves` and `membership` of track. Arguments name the parts."""

import random
from collections import Counter

import igraph
import numpy as np
import pandas as pd
from sklearn.metrics import adjusted_rand_score

import harness
from benchmarks.tools import (best_times, data_file, megabytes, need_data, run_parts,
                              seconds, sized, table)
from benchmarks.units import block_edges
from dependent import in_parallel
from moving import (FLAGS, QUICK, SETTINGS, accuracy, as_matrix, draw, drawn_model, follow,
                    follow_drawn, still, stories, switches, trials_of, with_movers)

# Years in which a country's government or alliance changed. The second list was written down with
# the first, and was not looked at until the method was fixed.
REALIGNMENTS = {
    "Chile": [1974], "Nicaragua": [1979], "Hungary": [1990], "Poland": [1990],
    "Czechoslovakia": [1990], "Iran": [1979], "Grenada": [1979, 1983], "Venezuela": [2001, 2004],
    "Afghanistan": [1979, 2002], "Bolivia": [2006], "Laos": [1975], "Cyprus": [2004],
    "Spain": [1986]}
HELD_OUT = {
    "Bulgaria": [1990], "Romania": [1990], "Albania": [1991], "Russia": [1991], "Ukraine": [1991],
    "Belarus": [1991], "Mongolia": [1990], "Argentina": [1990], "Portugal": [1974], "Iraq": [2003],
    "Seychelles": [1977], "Ethiopia": [1976], "Nicaragua": [1990, 2007]}


def some(choices, *toy_names):
    return {name: choices[name] for name in sized(choices, toy_names)}.items()


def percent(values):
    return f"{100 * np.mean(values):.0f} %"


def level(folder):
    trials = sized(200, 1)
    row = table(f"Nobody moves: {trials} series of 30 periods on 200 vertices", "series",
                "p-values are given", "any adjusted p of 0.05 or less")
    for name, model in some(SETTINGS, "sparse"):
        least = np.array([found.p_adjusted.min()
                          for found in trials_of(still(), folder, trials, "moves", **model)])
        row(name, (least <= 1).sum(), (least <= 0.05).sum())


def unit_length_scores(path, *flags):
    """The simple rival: each position is scaled to length 1, and the three periods before a date
    are compared with the three after. Returns each vertex's best date, the highest first."""
    paths = follow(path, *flags, "--changes-only", *QUICK, tables=["vertices"])[1]["vertices"]
    names, periods = paths.name.unique(), paths.period.unique()
    x = paths.filter(regex=r"^[xy]\d+$").to_numpy().reshape(len(names), len(periods), -1)
    length = np.linalg.norm(x, axis=2, keepdims=True)
    x, scores = x / np.maximum(length, 1e-300), np.zeros(x.shape[:2])
    for t in range(3, len(periods) - 2):
        shift = x[:, t:t + 3].mean(1) - x[:, t - 3:t].mean(1)
        scores[:, t] = np.linalg.norm(shift, axis=1) * (length[:, t - 3:t + 3, 0] > 0).all(1)
    best = pd.DataFrame({"name": names, "period": periods[scores.argmax(1)],
                         "score": scores.max(1)})
    return best.sort_values("score", ascending=False)


def power(folder):
    trials, dates = sized(20, 1), 8 + 2 * np.arange(8)
    row = table(f"Eight of 200 vertices move, each at its own date: {trials} series", "series",
                "among the first eight", "and dated within a period", "significant",
                "series with a false one", "the same two, by unit length")

    def placed(ranked):
        top = ranked.drop_duplicates("name").head(len(dates))
        movers = top[top.name < len(dates)]
        return np.array([len(movers), (abs(movers.period - dates[movers.name]) <= 1).sum()]) / 8

    for name, model in some(SETTINGS, "sparse"):
        def one(trial):
            rng, path = np.random.default_rng(trial), folder / f"{trial}.csv"
            edges = draw(rng, with_movers(still(), dates), **drawn_model(model, rng))
            flags = ["--every", 1, "--threads", 1, *FLAGS[model.get("kind", "plain")]]
            edges.to_csv(path, index=False)
            ours = follow(path, *flags, *QUICK, "--changes-only", tables=["moves"])[1]["moves"]
            clear = ours.name[ours.p_adjusted <= 0.05].unique()
            return [*placed(ours), (clear < 8).sum() / 8, (clear >= 8).any(),
                    *placed(unit_length_scores(path, *flags))]

        found = np.array(in_parallel(one, trials)).T
        row(name, *map(percent, found[:3]), int(found[3].sum()), ", ".join(map(percent, found[4:])))


def realignments(folder):
    path = data_file("series/un-votes.csv.gz", folder, "$NF >= 1985 && $NF < 1995")
    moves = follow(path, "--every", 1, *QUICK, tables=["moves"])[1]["moves"]
    rival = unit_length_scores(path, "--every", 1).set_index("name").period
    for title, known in [("used in choosing the method", REALIGNMENTS), ("set aside", HELD_OUT)]:
        row = table(f"Realignments in the UN's votes, {title}", "country", "known",
                    "its dates, the clearest first", "by unit length")
        hits = np.zeros(3, int)
        for country, years in known.items():
            dates = list(moves.period[moves.name == country])
            other = [rival[country]] if country in rival else []
            hits += [any(abs(date - year) <= 2 for date in some_dates for year in years)
                     for some_dates in (dates[:1], dates, other)]
            row(country, *(", ".join(map(str, each)) for each in (years, dates, other)))
        row("within two years", len(known), f"{hits[0]} first; {hits[1]} at all", hits[2])


def leiden_by_period(edges, shape):
    """The peer. Each period is divided alone, and a group takes the number of the group in the
    period before that it overlaps most by Jaccard's index."""
    random.seed(0)
    found, count = np.zeros(shape, int), 0
    latest = np.zeros(shape[1], int)  # a vertex without an edge keeps its group
    for period, own in edges.groupby("time"):
        graph = igraph.Graph(shape[1], own[["source", "target"]].to_numpy().tolist())
        labels = np.array(graph.community_leiden(
            "modularity", weights=own.get("weight"), n_iterations=-1).membership)
        active = np.array(graph.degree()) > 0
        sizes, earlier = Counter(labels[active]), Counter(latest[active])
        shared = Counter(zip(labels[active], latest[active]))
        numbers = {}
        for (new, old), _ in sorted(shared.items(), key=lambda each: -each[1] / (
                sizes[each[0][0]] + earlier[each[0][1]] - each[1])):
            if old > 0 and new not in numbers and old not in numbers.values():
                numbers[new] = old
        for new in sizes.keys() - numbers.keys():
            numbers[new] = count = count + 1
        latest[active] = [numbers[label] for label in labels[active]]
        found[period] = latest
    return found


def agreement(found, truth):
    """The mean adjusted Rand index of the periods, which takes no notice of the numbers."""
    return np.mean([adjusted_rand_score(own[own > 0], labels[own > 0])
                    for labels, own in zip(found, truth)])


def groups(folder):
    trials = sized(10, 1)
    models = {name: SETTINGS[name] for name in sized(
        ["independent periods", "sparse", "uneven degrees", "pairs keep their state, 0.95",
         "ties vary together"], ["sparse"])}
    row = table(f"Four groups on 200 vertices through 30 periods: {trials} series; ours, and Leiden"
                " in each period", "series", "what happens", "labels right", "adjusted Rand index",
                "switches beyond the true ones", "series whose splits, merges and births are exact")
    for name, model in models.items():
        for story, (truth, events) in some(stories(), "a group splits"):
            def one(trial):
                rng = np.random.default_rng(trial)
                edges = draw(rng, truth, **drawn_model(model, rng))
                _, tables = follow_drawn(edges, *QUICK, "--threads", 1, "--changes-only",
                                         path=folder / f"{trial}.csv",
                                         tables=["membership", "events"])
                listed = tables["events"][tables["events"].change != "moved"]
                exact = list(zip(listed.period, listed.change)) == [
                    event for event in events if event[1] != "moved"]
                return edges, as_matrix(tables["membership"], truth.shape), exact

            runs = in_parallel(one, trials)
            scores = np.mean([[(accuracy(found, truth), agreement(found, truth + 1),
                                switches(found) - switches(truth + 1))
                               for found in (ours, leiden_by_period(edges, truth.shape))]
                              for edges, ours, _ in runs], 0).T
            row(name, story, *("{:.3f}; {:.3f}".format(*pair) for pair in scores[:2]),
                "{:.1f}; {:,.0f}".format(*scores[2]), sum(run[2] for run in runs))


def school(folder):
    contacts = pd.read_csv(harness.DATA / "series/lyon-school.txt.gz", sep=" ",
                           names=["source", "target", "time"])
    classes = pd.read_csv(harness.DATA / "series/lyon-school-labels.txt.gz", sep=" ",
                          names=["name", "label"])
    index = pd.Series(range(len(classes)), classes.name)
    label = np.where(classes.label == "Teachers", 0, 1 + pd.factorize(classes.label)[0])
    row = table("The ten classes of lyon-school, for pupils in the periods in which they meet "
                "anyone; ours, and Leiden in each period", "period", "weights", "labels right",
                "adjusted Rand index", "switches")
    for minutes in sized((10, 30, 60, 240), (240,)):
        counted = pd.DataFrame({
            "source": index[contacts.source].values, "target": index[contacts.target].values,
            "time": pd.factorize(contacts.time // (60 * minutes), sort=True)[0]}).value_counts()
        counted = counted.rename("weight").reset_index()
        truth = np.zeros((counted.time.max() + 1, len(label)), int)
        for end in ("source", "target"):
            truth[counted.time, counted[end]] = label[counted[end]]
        for kind, edges in [("plain", counted.drop(columns="weight")), ("weighted", counted)]:
            _, tables = follow_drawn(edges, *QUICK, kind=kind, path=folder / "school.csv")
            both = (as_matrix(tables["membership"], truth.shape),
                    leiden_by_period(edges, truth.shape))
            row(f"{minutes} minutes", "yes" if kind == "weighted" else "no",
                "; ".join(f"{accuracy(each[truth > 0], truth[truth > 0]):.3f}" for each in both),
                "; ".join(f"{agreement(each, truth):.3f}" for each in both),
                "; ".join(f"{switches(each):,}" for each in both))


def cost(folder):
    row = table("What the two tables add to the computing of track", "vertices", "periods",
                "edges in each", "without them", "moves", "membership", "peak memory, with both")
    rng, path = np.random.default_rng(0), folder / "timed.csv"
    for vertices, periods, edges in sized(
            [(200, 400, 1000), (200, 4000, 1000), (20000, 50, 100000)], [(100, 20, 500)]):
        moved = vertices // 20
        pd.concat(pd.DataFrame(block_edges(rng, vertices, edges, moved * (2 * k >= periods)),
                               columns=["source", "target"]).assign(time=k)
                  for k in range(periods)).to_csv(path, index=False)
        command = ["track", path, "--every", 1, "--alpha", 0, *QUICK]
        bare, *more = best_times(*(
            lambda flags=flags: harness.measure(*command, "--changes-only",
                                                *flags)["seconds"]["compute"]
            for flags in ([], ["--moves"], ["--membership"])), rounds=2)
        row(f"{vertices:,}", f"{periods:,}", f"{edges:,}", seconds(bare),
            *(seconds(max(0, each - bare)) for each in more),
            megabytes(harness.measure(*command)["peak"]))


def main(folder, arguments):
    need_data("study")
    run_parts((level, power, realignments, groups, school, cost), folder, arguments)
