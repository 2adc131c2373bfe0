"""track: the changes that it finds, and its false alarms. Arguments name the parts."""

from datetime import date
from functools import partial

import numpy as np

import harness
from benchmarks.tools import need_data, run_parts, sized, table
from dependent import alarms, block_series, distrusted, placed, reality_weeks, run_series
from trials import band

QUICK = ["--replicates", 999]
VERTICES = sized(400, 80)
PAIRS = VERTICES * (VERTICES - 1) // 2
draw_series = partial(block_series, vertices=VERTICES)


def reality(folder):
    row = table("Reality Mining by week", "flags", "changes, the strongest first")
    path = harness.DATA / "series" / "reality-mining.txt.gz"
    for flags in ([], ["--weighted"], ["--scaled"]):
        found = harness.run("track", reality_weeks(path, folder / "dated.csv"), "--every", "week",
                            *flags)
        row(" ".join(flags), ", ".join(
            f"{date.fromisoformat(change['period']):%-d %B} ({change['p_adjusted']:.2g})"
            for change in found["changes"]))


def planted(folder):
    trials = sized(100, 1)
    row = table(f"50 block models of {VERTICES} vertices, of which 20 move in period 30: "
                f"{trials} trials", "share of the edges that last", "placed exactly",
                "with a second change", "distrusted")
    for keep in (0, 0.3, 0.5):
        found = run_series(lambda rng: draw_series(rng, moved=20, at=30, keep=keep), folder, trials,
                           *QUICK)
        row(keep, placed(found, 30), sum(len(each["changes"]) > 1 for each in found),
            distrusted(found))


def shuffled(folder):
    weeks = harness.load_numbers(harness.DATA / "series" / "reality-mining.txt.gz", (0, 1, 2))
    weeks = [weeks[(weeks[:, 2] - 1) // 42 == week, :2] for week in range(34)]

    def in_any_order(rng, graphs):
        return [graphs[k] for k in rng.permutation(len(graphs))]

    trials = sized(400, 1)
    row = table(f"No change: alarms in {trials} trials, band {band(trials)}", "series", "flags",
                "alarms")
    for name, make, flags in [
            ("the planted series, shuffled",
             lambda rng: in_any_order(rng, list(draw_series(rng, moved=20, at=30))), []),
            ("Reality Mining, shuffled", lambda rng: in_any_order(rng, weeks), []),
            ("Reality Mining, shuffled", lambda rng: in_any_order(rng, weeks), ["--scaled"]),
            ("blocks whose volume falls to a third",
             lambda rng: draw_series(rng, at=35, thinned=1 / 3), ["--scaled"])]:
        row(name, " ".join(flags), alarms(run_series(make, folder, trials, *QUICK, *flags)))


def lasting(folder):
    trials = sized(100, 1)
    row = table(f"Stationary series of 50 periods whose edges last: {trials} trials",
                "a pair keeps its state with probability", "lasting seen", "alarms",
                "alarms that are trusted")
    mixed = np.arange(PAIRS) % 2
    for name, keep in [("0.2", 0.2), ("0.5", 0.5), ("0.8", 0.8), ("0.95", 0.95),
                       ("0 or 0.8, half each", 0.8 * mixed),
                       ("0 or 0.95, half each", 0.95 * mixed)]:
        found = run_series(lambda rng: draw_series(rng, keep=keep), folder, trials, *QUICK)
        row(name, sum(each["lasting_edges"] != "not seen" for each in found), alarms(found),
            alarms([each for each in found if each["trusted"]]))


def main(folder, arguments):
    need_data("study")
    run_parts((reality, planted, shuffled, lasting), folder, arguments)
