"""compare with covariates and unequal scatter: its level, its power and its growth in time.
Arguments name the parts."""

import numpy as np

import harness
from benchmarks.tools import best_times, run_parts, seconds, sized, table
from cohorts import Atlas, Study, confounded, edge_regression, findings, run_studies, scattered
from trials import band, rejections

ATLAS = Atlas(sized(32, 12))
# The last two kinds of noise had no part in choosing the method.
NOISES = sized(["normal", "log-normal", "counts", "binary", "at six vertices", "shared by edges",
                "heavy tails", "correlations"], ["correlations"])
TRIALS = sized(400, 1)


def flags_for(predictor):
    return ["--by" if predictor == "diagnosis" else "--trend", "score", "--adjust", "motion"]


def level(folder):
    row = table(f"False findings in {TRIALS} studies of 60 subjects with a confounder; the band is "
                f"{band(TRIALS)}", "predictor", "noise", "the test", "any vertex", "any edge",
                "edge regression: largest", "sum")
    for predictor in ("score", "uneven score", "diagnosis"):
        for noise in NOISES:
            found = run_studies(lambda rng: confounded(rng, ATLAS, noise, predictor=predictor),
                                folder, TRIALS, *flags_for(predictor), beside=edge_regression)
            row(predictor, noise, *findings(found),
                *(sum(each[peer] <= 0.05 for each in found) for peer in ("largest", "sum")))


def scatter(folder):
    row = table(f"False findings in {TRIALS} studies whose groups differ only in scatter; the band "
                f"is {band(TRIALS)}", "sizes", "scatter", "noise", "the test", "any vertex",
                "any edge")
    for sizes, scales in [((8, 32), (1.6, 0.8)), ((8, 32), (0.6, 1.2)), ((20, 20), (1.6, 0.8))]:
        for noise in NOISES[1::2] or NOISES:
            found = run_studies(lambda rng: scattered(rng, ATLAS, noise, sizes, scales), folder,
                                TRIALS)
            row("{} and {}".format(*sizes), "{} and {}".format(*scales), noise, *findings(found))


def power(folder):
    """The predictor is the score, for which the peer holds its level."""
    trials = sized(200, 1)
    row = table(f"Effects found in {trials} studies of 60 subjects with a confounder", "noise",
                "effect on", "the test", "edge regression: largest", "sum", "any edge")
    effects = {"a block": 1, "a vertex": 1.1, "three edges": 3, "a tenth of the edges": 1.1}
    for noise, unequal, size in [("normal", False, 0.16), ("normal", True, 0.16),
                                 ("counts", True, 0.3), ("binary", True, 0.5),
                                 ("correlations", True, 0.09)]:
        for where, effect in sized(effects, {"a block": 1}).items():
            found = run_studies(lambda rng: confounded(rng, ATLAS, noise, effect=size * effect,
                                                       where=where, unequal=unequal),
                                folder, trials, *flags_for("score"), beside=edge_regression)
            row(noise + ("" if unequal else ", equal"), where, rejections(found),
                *(sum(each[peer] <= 0.05 for each in found) for peer in ("largest", "sum")),
                findings(found)[2])


def growth(folder):
    counts, atlas = sized((400, 4000), (12, 24)), Atlas(sized(100, 12))
    rng = np.random.default_rng(0)
    row = table(f"compare on graphs of {atlas.vertices} vertices, with 999 replicates", "design",
                *(f"{count:,} graphs" for count in counts), "ratio", "of computing alone")
    files = []
    for count in counts:
        study = confounded(rng, atlas, "binary", count)
        columns = {"half": np.arange(count) % 2, "third": np.arange(count) % 3 == 0, **study.table}
        files.append(Study(atlas, study.weights, columns).write(folder, f"study{count}"))
    for design in ["--by half", "--by third", "--trend score --adjust motion"]:
        for dim in (["--dim", 4], []):
            runs = [[], []]

            def timing(k):
                runs[k].append(harness.measure("compare", *files[k], *design.split(), *dim,
                                               "--replicates", 999, "--test-edges"))
                return runs[k][-1]["wall"]

            few, many = best_times(lambda: timing(0), lambda: timing(1), rounds=2)
            computing = [min(each["seconds"]["compute"] for each in own) for own in runs]
            row(f"{design}, d = {runs[0][0]['dim']} and {runs[1][0]['dim']}", seconds(few),
                seconds(many), f"{many / few:.1f}×", f"{computing[1] / computing[0]:.1f}×")


def main(folder, arguments):
    run_parts((level, scatter, power, growth), folder, arguments)
