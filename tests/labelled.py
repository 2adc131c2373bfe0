"""Real graphs with known groups, and the scores of features and communities on them."""

import warnings

import igraph
import numpy as np
import pandas as pd
import scipy.sparse as sp
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import f1_score
from sklearn.preprocessing import normalize

import harness

FOR_FEATURES = ["cora", "ppi", "wikipedia-pos", "blogcatalog", "facebook"]
# No default of the features or of the map was chosen on these.
SET_ASIDE = ["citeseer", "photo", "pubmed", "lyon-school"]
FOR_COMMUNITIES = ["cora", "facebook", "email-eu-core", "lyon-school", "polblogs", "football"]
# The defaults of cluster were chosen on the first list. The second was set aside until then.
COMMUNITIES_SEEN = ["cora", "email-eu-core", "polblogs", "football", "pubmed", "actor", "ppi"]
COMMUNITIES_SET_ASIDE = ["facebook", "lyon-school", "citeseer", "photo", "blogcatalog",
                         "wikipedia-pos"]
ATTRIBUTED = ["actor", "citeseer", "photo"]
GML = {"polblogs": "graphs/polblogs.gml.gz", "football": "formats/football.gml"}


def _from_gml(path, folder):
    harness.shell(f"zcat -f '{path}' > graph.gml", folder)
    with warnings.catch_warnings(action="ignore"):  # of ampersands in the names
        graph = igraph.Graph.Read_GML(str(folder / "graph.gml"))
    return np.array(graph.get_edgelist()), pd.DataFrame(enumerate(graph.vs["value"]))


def load(name, folder):
    """The simple graph, and a matrix with a column for each label."""
    if name in GML:
        pairs, labels = _from_gml(harness.DATA / GML[name], folder)
    elif name == "facebook":
        pairs = harness.load_numbers(harness.DATA / "graphs" / "facebook_edges.csv.gz", (0, 1))
        labels = pd.read_csv(harness.DATA / "graphs" / "facebook_target.csv.gz").iloc[:, [0, 3]]
    elif name in ATTRIBUTED:
        place = harness.DATA / "attributed"
        pairs = harness.load_numbers(place / f"{name}.txt.gz", (0, 1))
        labels = pd.read_csv(place / f"{name}-labels.csv.gz")[["name", "label"]]
    else:
        place = harness.DATA / ("series" if name == "lyon-school" else "labelled")
        pairs = harness.load_numbers(place / f"{name}.txt.gz", (0, 1))
        labels = pd.read_csv(place / f"{name}-labels.txt.gz", sep=r"\s+", header=None)
    names = np.unique(np.r_[pairs.ravel(), labels.iloc[:, 0]])
    members = np.searchsorted(names, labels.iloc[:, 0]), pd.factorize(labels.iloc[:, 1])[0]
    table = sp.coo_matrix((np.ones(len(labels)), members), (len(names), members[1].max() + 1))
    return harness.adjacency_of(np.searchsorted(names, pairs), len(names)), table.toarray() > 0


def largest_component(adjacency, labels):
    """The same for the largest component, with each vertex's label as a number."""
    component = connected_components(adjacency)[1]
    kept = component == np.bincount(component).argmax()
    return adjacency[kept][:, kept], labels[kept].argmax(1)


def nearest_in_plane(x, count=10):
    return cKDTree(x).query(x, count + 1)[1][:, 1:]


def vote(x, labels):
    """The share of the vertices that have the commonest label of their ten nearest on a map."""
    return float(labels[np.arange(len(x)), labels[nearest_in_plane(x)].sum(1).argmax(1)].mean())


def micro_f1(x, labels, splits=5):
    """One-against-rest logistic regression on a tenth of the vertices, with rows of length 1. Each
    of the others gets as many labels as it has. The mean over some splits, in per cent."""
    x, scores = normalize(x), []
    for seed in range(splits):
        train, test = np.split(np.random.default_rng(seed).permutation(len(x)), [len(x) // 10])
        odds = np.full(labels[test].shape, -np.inf)
        for k in np.flatnonzero(labels[train].any(0) & ~labels[train].all(0)):
            fitted = LogisticRegression(solver="liblinear").fit(x[train], labels[train, k])
            odds[:, k] = fitted.decision_function(x[test])
        given = (-odds).argsort(1).argsort(1) < labels[test].sum(1, keepdims=True)
        scores.append(f1_score(labels[test], given, average="micro"))
    return 100 * float(np.mean(scores))
