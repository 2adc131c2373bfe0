"""Level, power and warnings of the tests on events. Arguments name the parts to run."""

import numpy as np

import harness
from benchmarks.level import cell
from benchmarks.tools import TOY_GRAPH, data_file, name_of, need_data, run_parts, sized, table
from dependent import DAY, Events, coin_splits, distrusted, team_events, with_changed_vertices
from trials import band, moved_pairs, paper_pairs, rejections, run_trials, thinned_pairs

TRIALS = sized(400, 1)
QUICK = ["--replicates", 99]  # the level does not depend on their number


def event_sets():
    for path in sorted((harness.DATA / "events").glob(sized("*.txt.gz", "email-Enron.txt.gz"))):
        yield path.name.split(".")[0], Events.load(path)
    yield "teams", team_events(*sized((5000, 400), (1000, 100)))


def level(folder):
    low, high = band(TRIALS)
    row = table(f"Coin splits: rejections in {TRIALS} trials, band {low} to {high}",
                "events", "split", "the test", "any vertex", "distrusted")
    for name, events in event_sets():
        for split, share, flags in [("1:1", 0.5, []), ("1:3, --scaled", 0.25, ["--scaled"])]:
            [found] = run_trials(coin_splits(events, share), folder, TRIALS, QUICK + flags)
            row(name, split, cell(found), with_changed_vertices(found), distrusted(found))


def periods(folder):
    events = Events.load(data_file("events/email-Eu.txt.gz", folder, "$1 % 100 == 0"))
    trials = sized(200, 1)
    row = table(f"email-Eu by periods: rejections in {trials} trials, band {band(trials)}",
                "what the coin splits", "flags", "the test", "any vertex", "distrusted")
    for split, share, length, flags in [
            ("days", 0.5, DAY, ["--unit", "event"]), ("days", 0.5, DAY, ["--unit", "day"]),
            ("weeks, 1:3", 0.25, 7 * DAY, ["--unit", "week", "--scaled"]),
            ("events", 0.5, None, ["--unit", "day"]),
            ("events, 1:3", 0.25, None, ["--unit", "hour", "--scaled"])]:
        [found] = run_trials(coin_splits(events, share, length=length), folder, trials,
                             QUICK + flags)
        row(split, " ".join(flags), rejections(found), with_changed_vertices(found),
            distrusted(found))


def power(folder):
    events = Events.load(harness.DATA / "events" / "email-Enron.txt.gz")
    row = table(f"email-Enron, {TRIALS} trials", "events sorted by time", "power", "target")
    for share in (0.05, 0.1, 0.15):
        [found] = run_trials(coin_splits(events, sorted_share=share), folder, TRIALS, [])
        row(share, rejections(found) / TRIALS, 0.8 if share == 0.1 else "")


def warnings(folder):
    trials, vertices = sized((100, 2000), (1, 400))
    row = table(f"The warning of bundles, given only edges, {trials} trials", "pairs", "edges are",
                "warned", "rejected")
    cases = [(name, "bundled", coin_splits(events, edges=True)) for name, events in event_sets()]
    for file in sized([f"graphs/{name}" for name in harness.LARGE_GRAPHS], [TOY_GRAPH]):
        name, path = name_of(file), harness.DATA / file
        cases += [(f"{name}, halves", "independent", thinned_pairs(path)),
                  (f"{name}, 70 % and 30 %", "independent", thinned_pairs(path, (0.7, 0.3)))]
    cases += [(f"the paper's, ε = {epsilon}", "independent",
               paper_pairs(vertices, 5, 0.05, epsilon)) for epsilon in (0, 0.1)]
    cases += [("blocks, a tenth moved", "independent",
               moved_pairs(np.arange(vertices // 10), vertices))]
    for name, kind, make in cases:
        [found] = run_trials(make, folder, trials, ["--replicates", 19])
        row(name, kind, distrusted(found), rejections(found))


def main(folder, arguments):
    need_data("study")
    run_parts((level, periods, power, warnings), folder, arguments)
