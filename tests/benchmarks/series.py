"""track: what it finds in a series, its false alarms, and its cost. Arguments name the parts."""

from functools import partial

import numpy as np
import pandas as pd

import harness
from benchmarks.tools import (best_times, command_medians, need_data, run_parts, seconds, sized,
                              table)
from dependent import (alarms, any_alarms, block_series, distrusted, drifting, flight_series,
                       model_series, odd_at, placed, reality_weeks, run_series, write_layers)
from trials import band

QUICK = ["--replicates", 999, "--ties-by", "none"]
VERTICES = sized(400, 80)
HALF = np.arange(VERTICES * (VERTICES - 1) // 2) % 2
LASTING = {"0.2": 0.2, "0.5": 0.5, "0.8": 0.8, "0.95": 0.95, "0 or 0.8, half each": 0.8 * HALF,
           "0 or 0.95, half each": 0.95 * HALF}
draw_series = partial(block_series, vertices=VERTICES)
model = partial(model_series, vertices=sized(200, 60))
TIME, DAY = np.arange(50), np.arange(70)
WEEKS = {"periods": 70, "volume": np.where(DAY % 7 < 5, 1, 0.3)}


def real(folder):
    row = table("Real series", "series", "flags", "the first line", "changes", "divides at")
    series = harness.DATA / "series"
    trades = pd.read_csv(series / "bitcoin-otc.csv.gz")
    trades[trades.rating < 0].to_csv(folder / "negative.csv", index=False)
    cases = [(series / "bitcoin-otc.csv.gz", "month", flags) for flags in (
        [], ["--scaled"], ["--directed"], ["--weighted"], ["--weighted", "--scaled"])]
    cases += [(folder / "negative.csv", "month", flags)
              for flags in ([], ["--scaled"], ["--weighted"])]
    reality = reality_weeks(series / "reality-mining.txt.gz", folder / "reality.csv")
    email = harness.DATA / "pairs" / "email-Eu-core-temporal.txt.gz"
    cases += [(series / "un-votes.csv.gz", "1", []), (series / "lyon-school.txt.gz", "hour", []),
              *((reality, every, []) for every in ("4 hours", "day", "week")), (email, "day", []),
              (email, "hour", ["--window", "0..14000000"])]
    for path, every, flags in sized(cases, cases[5:6]):
        found = harness.run("track", path, "--every", every, *flags, *QUICK)
        row(path.name, " ".join(["--every", every, *flags]), found["verdict"],
            ", ".join(change["period"] for change in found["changes"]),
            ", ".join(found["divides"]))


def planted(folder):
    trials = sized(100, 1)
    row = table(f"50 block models of {VERTICES} vertices, of which 5 % move in period 30: "
                f"{trials} trials", "a pair keeps its state with probability", "the move",
                "placed exactly", "with a second change", "distrusted")
    for name, keep, sudden in [("0", 0, True), *((*each, True) for each in LASTING.items()),
                               ("0.5", 0.5, False), ("0.8", 0.8, False)]:
        found = run_series(partial(draw_series, moved=VERTICES // 20, at=30, keep=keep,
                                   sudden=sudden), folder, trials, *QUICK)
        row(name, "sudden" if sudden else "as the edges are renewed", placed(found, 30),
            sum(len(each["changes"]) > 1 for each in found), distrusted(found))


def shocks(folder):
    trials = sized(100, 1)
    row = table(f"Other events: {trials} trials", "series", "placed exactly", "odd there",
                "with another change", "with a rhythm", "with a drift")
    flights = partial(flight_series, airports=sized(150, 60))
    for name, make, at, flags in [
            ("1 % of the vertices move", partial(model, moved=2 * (TIME >= 30)), 30, []),
            ("flights", partial(flights, weighted=False), 15, []),
            ("flights, weighted", partial(flights, weighted=True), 15, ["--weighted"]),
            ("5 % move, volume triples", partial(model, moved=10 * (TIME >= 30),
                                                 volume=1 + TIME / 25), 30, []),
            ("5 % move, weekends", partial(model, moved=10 * (DAY >= 38), **WEEKS), 38, []),
            ("the same, edges last (0.8)", partial(model, moved=10 * (DAY >= 38), keep=0.8,
                                                   **WEEKS), 38, []),
            ("15 % move and return", partial(model, moved=30 * (TIME == 30)), 30, []),
            ("5 % move and return, edges last (0.9)",
             partial(model, moved=10 * (TIME == 30), keep=0.9), 30, [])]:
        found = run_series(make, folder, trials, *QUICK, *flags)
        row(name, placed(found, at), odd_at(found, at),
            sum(any(change["period"] != str(at) for change in each["changes"]) for each in found),
            sum(each["cycle"] > 0 for each in found), drifting(found))


def false_alarms(title, cases, folder, trials):
    row = table(f"{title}: {trials} trials, band {band(trials)}", "series", "a change",
                "a change or an odd period", "lasting seen", "drifts", "distrusted")
    for name, make, *flags in cases:
        found = run_series(make, folder, trials, *QUICK, *flags)
        row(" ".join([name, *flags]), alarms(found), any_alarms(found),
            sum(each["lasting_edges"] != "not seen" for each in found), drifting(found),
            distrusted(found))


def shuffled(folder):
    weeks = harness.load_numbers(harness.DATA / "series" / "reality-mining.txt.gz", (0, 1, 2))
    weeks = [weeks[(weeks[:, 2] - 1) // 42 == week, :2] for week in range(34)]
    weeks = [np.unique(edges, axis=0) for edges in weeks]

    def in_any_order(rng, graphs):
        return [graphs[k] for k in rng.permutation(len(graphs))]

    false_alarms("Independent periods", [
        ("the planted series, shuffled",
         lambda rng: in_any_order(rng, list(draw_series(rng, moved=20, at=30)))),
        ("Reality Mining, shuffled", partial(in_any_order, graphs=weeks)),
        ("Reality Mining, shuffled", partial(in_any_order, graphs=weeks), "--scaled"),
        ("blocks whose volume falls to a third", partial(draw_series, at=35, thinned=1 / 3),
         "--scaled")], folder, sized(400, 1))


def lasting(folder):
    false_alarms("50 periods, in which a pair keeps its state with some probability",
                 [(name, partial(draw_series, keep=keep)) for name, keep in LASTING.items()],
                 folder, sized(400, 1))


def varied(folder):
    false_alarms("Other series without a change, with how long their edges last", [
        ("12 periods (0.7)", partial(model, periods=12, keep=0.7)),
        ("600 periods of 40 vertices (0.6)",
         partial(model, periods=600, vertices=40, degree=6, keep=0.6)),
        ("mean degree 2 (0.5)", partial(model, degree=2, keep=0.5)),
        ("hubs (0.6)", partial(model, hubs=1, keep=0.6)),
        ("lognormal weights (0)", partial(model, weights=1), "--weighted"),
        ("lognormal weights (0.7)", partial(model, weights=1, keep=0.7), "--weighted"),
        ("volume grows elevenfold (0.8)", partial(model, volume=0.3 * 1.05 ** TIME, keep=0.8)),
        ("volume is a random walk (0)",
         lambda rng: model(rng, volume=np.exp(0.05 * rng.standard_normal(50).cumsum()))),
        ("one vertex moves in each period (0)", partial(model, moved=TIME)),
        ("volume falls to a third at once (0.9)",
         partial(model, volume=np.where(TIME < 30, 1, 1 / 3), keep=0.9), "--scaled"),
        ("weekends (0.8)", partial(model, keep=0.8, **WEEKS)),
        ("weekends, volume grows (0)",
         partial(model, periods=70, volume=WEEKS["volume"] * (1 + DAY / 50)))],
        folder, sized(100, 1))


def cost(folder):
    lengths = sized((400, 4000), (40, 600))
    row = table(f"Seconds of computing for {lengths[0]} and {lengths[1]} periods of 100 vertices",
                "series", "short", "long", "ratio (target: at most 20)", "with reading", "changes")
    for name, changes, keep in [("no change", 0, 0), ("three changes", 3, 0),
                                ("edges last (0.8)", 0, 0.8), ("both", 3, 0.8)]:
        paths = [write_layers(folder / f"{count}.txt", model_series(
            np.random.default_rng(0), count, sized(100, 30), keep,
            moved=10 * (np.arange(count) * (changes + 1) // count))) for count in lengths]
        runs = [[], []]

        def compute(k):
            runs[k].append(command_medians(1, "track", paths[k], "--replicates", 999))
            return runs[k][-1]["compute"]

        short, long = best_times(partial(compute, 0), partial(compute, 1), rounds=2)
        walls = [min(each["wall"] for each in found) for found in runs]
        row(name, seconds(short), seconds(long), f"{long / short:.1f}",
            f"{walls[1] / walls[0]:.1f}", " and ".join(str(len(f[0]["changes"])) for f in runs))


def main(folder, arguments):
    need_data("study")
    run_parts((real, planted, shocks, shuffled, lasting, varied, cost), folder, arguments)
