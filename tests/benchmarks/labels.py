"""classify beside the usual recipes, and next week's features. Arguments name the parts."""

import numpy as np
import pandas as pd
from sklearn.linear_model import LogisticRegression

import blocks
import classified
import harness
from benchmarks.real import LARGEST
from benchmarks.tools import (best_times, command_medians, megabytes, name_of, need_data, run_parts,
                              seconds, sized, table)


def _cells(recipes, ours):
    lead = ours - max(recipes)
    return [*(f"{each:.1f}" for each in recipes), *[""] * (3 - len(recipes)), f"{ours:.1f}",
            f"{lead:+.1f}" + (", missed" if lead < -1 else "")]


def published(folder):
    seeds = range(1, sized(6, 2))
    row = table(f"Accuracy on the published splits, over {len(seeds)} seeds (targets: 82.5 on "
                "cora, 71.5 on citeseer)", "graph", "spreading", "attributes alone", "SGC",
                "classify", "lead (target -1)", "least and most")
    for name in sized(classified.WITH_ATTRIBUTES, ["cora"]):
        task = classified.load(name, folder)
        arguments, (train, test) = classified.write_task(task, folder), task.published
        ours = [classified.accuracy(classified.classify(
            arguments, task.truth, train, folder, "--seed", seed)[2][test], task.truth[test])
            for seed in seeds]
        row(name, *_cells(classified.recipes(task, train, test), np.mean(ours)),
            f"{min(ours):.1f}, {max(ours):.1f}")


def _try_split(task, arguments, folder, seed):
    """Our accuracy, the sets' coverage, the mean probability less the share that is right, and the
    recipes' accuracies."""
    train, test = task.split(seed)
    _, answers, probabilities = classified.classify(arguments, task.truth, train, folder)
    answers, truth = answers.iloc[test], task.truth[test]
    named = classified.as_matrix(answers.predicted, truth.shape[1])
    right = ((named & truth).sum(1) / named.sum(1)).mean()
    return [classified.accuracy(probabilities[test], truth),
            100 * classified.coverage(answers, truth), 100 * (answers.probability.mean() - right),
            *classified.recipes(task, train, test)]


def splits(folder):
    for title, names in [("the defaults were chosen on", classified.SEEN),
                         ("were set aside", classified.SET_ASIDE)]:
        row = table(f"Random splits of the graphs that {title}", "graph", "labels", "splits",
                    "spreading", "attributes alone", "SGC", "classify", "lead (target -1)",
                    "sets cover (target 88 to 93)", "probability less accuracy")
        leads = []
        for name in sized(names, ["polblogs"]):
            task = classified.load(name, folder)
            arguments, count = classified.write_task(task, folder), len(task.split(0)[0])
            repeats = sized(20 if count < 400 else 3, 1)
            ours, covered, gap, *recipes = np.mean(
                [_try_split(task, arguments, folder, seed) for seed in range(repeats)], 0)
            leads.append(ours - max(recipes))
            row(name, f"{count:,}", repeats, *_cells(recipes, ours), f"{covered:.1f}",
                f"{gap:+.1f}")
        print(f"\nMean lead: {np.mean(leads):+.1f} (target 1). Median: {np.median(leads):+.1f}.")


def speed(folder):
    vertices, rng = sized(1_000_000, 2000), np.random.default_rng(0)
    row = table(f"{vertices:,} vertices in 10 blocks, with 128 attributes from .npy: computing",
                "mean degree", "labels", "features", "classify", "ratio (target 3)", "peak memory")
    for degree in sized((6, 20), (6,)):
        adjacency, labels = blocks.draw(rng, blocks.planted(10, 0.6), [vertices // 10] * 10, degree)
        order = rng.permutation(vertices)
        adjacency, labels, store = adjacency[order][:, order], labels[order], folder / "graph.psg"
        harness.run("convert", harness.write_graph(folder / "graph.txt", adjacency), "--out", store)
        np.save(folder / "x.npy", rng.normal(0, 0.1, (10, 128)).astype(np.float32)[labels]
                + rng.standard_normal((vertices, 128), np.float32))
        for count in sized((1000, 100_000), (100,)):
            pd.Series(labels[:count]).to_csv(folder / "known.csv", header=False)
            features = command_medians(1, "embed", store, "--kind", "features")["compute"]
            ours = command_medians(1, "classify", store, "--labels", folder / "known.csv",
                                   "--attributes", folder / "x.npy")
            ratio = ours["compute"] / features
            row(degree, f"{count:,}", seconds(features), seconds(ours["compute"]),
                f"{ratio:.1f}" + (", missed" if ratio >= 3 else ""), megabytes(ours["peak"]))


def _features(path, *flags):
    summary, (x, _) = harness.embed_binary(path, *flags)
    return summary, x


def weeks(folder):
    count = sized(10, 2)
    row = table("A logistic regression on the features of the first week, as each week adds 2 % of "
                "the edges: its accuracy", "graph", "first week", "next week, new fit",
                "next week, --from", "loss (target 1)", f"after {count} weeks, --from",
                "then, trained again on those", "then, trained on a new fit")
    model, path = folder / "week.model", folder / "week.txt"
    for name in sized(["cora", "pubmed", "facebook", "photo", "email-eu-core"], ["cora"]):
        task = classified.load(name, folder)
        labels, (train, test) = task.truth.argmax(1), task.split(0, len(task.truth) // 5)

        def week(number, *flags):
            rng = np.random.default_rng(0)
            graph = harness.hold_out(task.adjacency, rng, 1 - 1.02 ** (number - count))[0]
            return _features(harness.write_graph(path, graph), "--kind", "features", *flags)[1]

        def learn(x):
            return LogisticRegression(C=10, max_iter=1000).fit(x[train], labels[train])

        def score(classifier, x):
            return 100 * classifier.score(x[test], labels[test])

        first = learn(x := week(0, "--save", model))
        before, fresh = score(first, x), score(first, week(1))
        later = [score(first, x := week(number, "--from", model, "--save", model))
                 for number in range(1, count + 1)]
        again, new = score(learn(x), x), score(learn(x := week(count)), x)
        row(name, *(f"{each:.1f}" for each in (before, fresh, later[0], before - later[0],
                                               later[-1], again, new)))


def refit(folder):
    row = table("After 2 % more edges: a new fit, and embed --from", "graph", "kind",
                "computing: new", "--from", "ratio (target below 1)",
                "with reading and saving: new", "--from")
    model, old, new = folder / "old.model", folder / "old.txt", folder / "new.txt"
    for file in LARGEST:
        adjacency = harness.load_graph(harness.DATA / file)
        harness.write_graph(old, harness.hold_out(adjacency, np.random.default_rng(0), 0.02)[0])
        harness.write_graph(new, adjacency)
        for kind in "features", "adjacency":
            harness.run("embed", old, "--kind", kind, "--save", model)
            runs = [["embed", new, "--kind", kind], ["embed", new, "--from", model]]
            fresh, again = best_times(*(lambda run=run: command_medians(1, *run)["compute"]
                                        for run in runs))
            walls = [command_medians(1, *run, "--save", folder / f"new-{kind}{k}.model")["wall"]
                     for k, run in enumerate(runs)]
            for saved in folder.glob("new-*.model"):
                saved.unlink()
            row(name_of(file), kind, seconds(fresh), seconds(again), f"{again / fresh:.2f}",
                *map(seconds, walls))


def main(folder, arguments):
    need_data("benchmark")
    run_parts((published, splits, speed, weeks, refit), folder, arguments)
