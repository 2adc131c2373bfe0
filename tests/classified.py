"""Predicting labels with the command and with the usual recipes, and scoring the predictions."""

from typing import NamedTuple

import numpy as np
import pandas as pd
import scipy.sparse as sp
from sklearn.feature_extraction.text import TfidfTransformer
from sklearn.linear_model import LogisticRegression

import harness
import labelled

WITH_ATTRIBUTES = ["cora", "citeseer", "actor", "photo"]
# The defaults of classify were chosen on the first list. The second was set aside until then.
SEEN = ["cora", "citeseer", "actor", "pubmed", "email-eu-core", "polblogs", "ppi"]
SET_ASIDE = ["photo", "facebook", "cytometry", "blogcatalog", "wikipedia-pos", "lyon-school",
             "football"]


class Task(NamedTuple):
    adjacency: sp.csr_matrix
    truth: np.ndarray  # a column for each label; a row of False is unknown
    attributes: sp.csr_matrix | None = None
    published: tuple | None = None  # the vertices to train on, and those to test on

    def split(self, seed, count=None):
        """By default as many to train on as the published split has, or else a tenth."""
        known = np.random.default_rng(seed).permutation(np.flatnonzero(self.truth.any(1)))
        usual = len(self.published[0]) if self.published else max(len(known) // 10, 40)
        return np.split(known, [count or usual])


def load(name, folder):
    if name not in WITH_ATTRIBUTES:
        return Task(*labelled.load(name, folder))
    place = harness.DATA / "attributed"
    attributes = sp.load_npz(place / f"{name}-attributes.npz").astype(float)
    table = pd.read_csv(place / f"{name}-labels.csv.gz")
    truth = np.zeros((attributes.shape[0], table.label.max() + 1), bool)
    truth[table.name, table.label] = True
    pairs = harness.load_numbers(place / f"{name}.txt.gz", (0, 1))
    published = tuple(table.name[table.split == part].to_numpy() for part in ("train", "test"))
    return Task(harness.adjacency_of(pairs, len(truth)), truth, attributes, published)


def write_task(task, folder):
    """The arguments that give the command the graph and its attributes."""
    arguments = [harness.write_graph(folder / "task.txt", task.adjacency)]
    if task.attributes is not None:
        sp.save_npz(folder / "attributes.npz", sp.csr_matrix(task.attributes))
        arguments += ["--attributes", folder / "attributes.npz"]
    return arguments


def read_answers(path):
    """The table of classify, for vertices and labels that are numbers."""
    return pd.read_csv(path, dtype={"predicted": str, "set": str}, index_col="name").sort_index()


def classify(arguments, truth, train, folder, *flags):
    """The summary, the table of vertices, and a matrix of probabilities like `truth`."""
    rows, columns = np.nonzero(truth[train])
    pd.DataFrame({"name": train[rows], "label": columns}).to_csv(folder / "known.csv", index=False)
    summary = harness.run("classify", *arguments, "--labels", folder / "known.csv", "--out",
                          folder / "answers.csv", "--out-probabilities", folder / "p.csv", *flags)
    probabilities = pd.read_csv(folder / "p.csv", index_col="name").sort_index().reindex(
        columns=list(map(str, range(truth.shape[1]))), fill_value=0)
    return summary, read_answers(folder / "answers.csv"), probabilities.to_numpy()


def accuracy(scores, truth):
    """In per cent. A vertex with k labels is asked for its k best, which is the usual micro-F1.
    Ties fall at random."""
    order = np.lexsort((np.random.default_rng(0).random(scores.shape), -scores))
    given = order.argsort(1) < truth.sum(1, keepdims=True)
    return 100 * float((given & truth).sum() / truth.sum())


def as_matrix(column, classes):
    """Labels that are joined by |, with a column for each."""
    titles = list(map(str, range(classes)))
    return column.str.get_dummies("|").reindex(columns=titles, fill_value=0).to_numpy(bool)


def coverage(answers, truth):
    """The share of the vertices whose set holds all their labels."""
    return float((as_matrix(answers.set, truth.shape[1]) >= truth).all(1).mean())


def normalised(adjacency):
    roots = sp.diags(np.maximum(adjacency.sum(1).A1, 1e-9) ** -0.5)
    return roots @ adjacency @ roots


def spread(adjacency, truth, train, alpha=0.9):
    """Label spreading (Zhou and others 2004), by 30 steps."""
    start, step = np.zeros(truth.shape), normalised(adjacency)
    start[train] = truth[train]
    scores = start
    for _ in range(30):
        scores = alpha * (step @ scores) + (1 - alpha) * start
    return scores


def recipes(task, train, test):
    """The accuracy of label spreading, and with attributes that of a logistic regression on them
    alone and of SGC (Wu and others 2019). Each gets the setting that is best on the test itself."""
    found = [max(accuracy(spread(task.adjacency, task.truth, train, alpha)[test], task.truth[test])
                 for alpha in (0.5, 0.9, 0.99))]
    if task.attributes is None:
        return found
    words = TfidfTransformer().fit_transform(task.attributes)
    step, labels = normalised(task.adjacency + sp.eye(len(task.truth))), task.truth.argmax(1)
    for x in words, step @ (step @ words):
        found.append(max(100 * LogisticRegression(C=strength, max_iter=1000).fit(
            x[train], labels[train]).score(x[test], labels[test]) for strength in (1, 10, 100)))
    return found
