"""--attributes: the forms that it takes, and features that are made of it and of the graph."""

import gzip
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse as sp
from sklearn.linear_model import LogisticRegression

import blocks
import harness
from checks import embedded, refused, table_file, text_file, warned, write_matrix
from harness import positions, read_table, run, write_graph

COUNT = 600
FEATURES = ("--kind", "features")


@pytest.fixture
def noise():
    """A graph without structure, on the vertices 0 to COUNT - 1."""
    adjacency = blocks.draw(np.random.default_rng(0), [[1]], [COUNT], 14, 0)[0]
    return write_graph("graph.txt", adjacency)


@pytest.fixture
def rng():
    return np.random.default_rng(1)


def features(graph, attributes, *flags):
    summary, table = embedded(graph, *FEATURES, "--attributes", attributes, *flags)
    return summary, positions(table.sort_index(key=lambda names: names.astype(int)))


def accuracy(graph, attributes, labels):
    """Of classify, which is given the first third of the labels."""
    known = table_file(enumerate(labels[:COUNT // 3]), name="known.csv")
    run("classify", graph, "--labels", known, "--attributes", attributes, "--out", "out.csv")
    predicted = read_table("out.csv").predicted[map(str, range(COUNT // 3, COUNT))]
    return (predicted.to_numpy() == labels[COUNT // 3:]).mean()


def write_forms(matrix):
    """The same matrix in each format."""
    np.save("x.npy", matrix)
    np.save("fortran.npy", np.asfortranarray(matrix.astype(">f8")))
    np.save("single.npy", matrix.astype(np.float32))
    np.savez("dense.npz", x=matrix)
    for layout in "csr", "csc", "coo":
        sp.save_npz(f"{layout}.npz", sp.csr_matrix(matrix).asformat(layout))
    scipy.io.mmwrite("x.mtx", sp.coo_matrix(matrix))
    scipy.io.mmwrite("array.mtx", matrix)
    frame = pd.DataFrame(matrix).rename_axis("name")
    frame.to_csv("x.csv")
    frame[::-1].to_csv("reversed.tsv.gz", sep="\t", header=False)
    frame.to_csv("german.csv", sep=";", decimal=",")
    frame.sample(frac=1, random_state=0).reset_index().to_csv("indexed.csv")
    Path("x.csv").rename("table.csv")
    return ["x.npy", "fortran.npy", "single.npy", "dense.npz", "csr.npz", "csc.npz", "coo.npz",
            "x.mtx", "array.mtx", "table.csv", "reversed.tsv.gz", "german.csv", "indexed.csv"]


def test_the_format_does_not_matter(noise, rng):
    matrix = np.c_[rng.poisson(0.2, (COUNT, 12)), rng.integers(-800, 800, (COUNT, 3)) / 8]
    matrix[rng.random(matrix.shape) < 0.02] = np.nan
    matrix[-1] = 0
    found = [features(noise, path) for path in write_forms(matrix)]
    for summary, x in found:
        assert (summary["attributes"], summary["described"]) == (15, COUNT)
        np.testing.assert_allclose(x, found[0][1], atol=1e-5)


def test_units_do_not_matter(noise, rng):
    matrix = np.c_[rng.normal(size=(COUNT, 2)), rng.poisson(0.3, COUNT)]
    np.save("a.npy", matrix)
    np.save("b.npy", matrix * [1e200, 1e-200, 1e9] + [3e200, 0, 0])
    np.testing.assert_allclose(features(noise, "b.npy")[1], features(noise, "a.npy")[1], atol=1e-4)


def test_components_are_the_principal_ones(rng):
    """Vertices without edges have only their own components, which numpy's SVD must give too."""
    topics = rng.random((6, 300)) ** 6
    words = rng.random((COUNT, 300)) < topics[rng.integers(6, size=COUNT)]
    words = words[:, words.sum(0) > 1]
    np.save("x.npy", words)
    summary, x = features(text_file("0 1\n1 2\n2 3\n3 4\n"), "x.npy", "--dim", 10)
    assert summary["attribute_dim"] == 5 and summary["vertices"] == COUNT
    weighted = words * (1 + np.log((1 + COUNT) / (1 + words.sum(0))))
    weighted /= np.linalg.norm(weighted, axis=1, keepdims=True)
    u, values, _ = np.linalg.svd(weighted - weighted.mean(0), full_matrices=False)
    exact = u[5:, :5] * values[:5] ** 2
    exact /= np.linalg.norm(exact, axis=1, keepdims=True)
    ours, exact = x[5:, 5:] - x[5:, 5:].mean(0), exact - exact.mean(0)
    np.testing.assert_allclose(ours @ ours.T, exact @ exact.T, atol=0.01)


def test_a_table_of_mixed_columns_with_gaps(noise, rng):
    """The label is 1 in the middle of a skewed measure, and otherwise follows a category."""
    income, town = rng.lognormal(10, 2, COUNT), rng.choice(["Ely", "Rye", "Hay"], COUNT)
    labels = np.where(abs(np.log(income) - 10) < 0.6, 1, np.where(town == "Ely", 2, 0))
    frame = pd.DataFrame({"income": income.astype(object), "town": town, "same": 1,
                          "email": [f"{k}@example.org" for k in range(COUNT)],
                          "height": np.where(rng.random(COUNT) < 0.3, np.nan, rng.random(COUNT))})
    frame.loc[[3, 4], "income"], frame.loc[[5, 6], "town"] = "n.d.", "NA"
    frame.to_csv("people.csv", index_label="person")
    assert accuracy(noise, "people.csv", labels) > 0.88
    summary = features(noise, "people.csv")[0]
    assert summary["attributes"] == 5 and warned(summary, "'same' and 'email'")
    assert warned(summary, "such as 'n.d.'")


def test_dates_are_measures_and_amounts_with_units_are_noted(noise, rng):
    days = rng.integers(3000, size=COUNT)
    frame = pd.DataFrame({"joined": pd.Timestamp("2015-01-01") + pd.to_timedelta(days, "D"),
                          "spent": [f"${each}" for each in rng.integers(2000, size=COUNT)]})
    frame.assign(id=frame.index).to_csv("members.csv", index=False)
    assert accuracy(noise, "members.csv", (days > 1500).astype(int)) > 0.95
    assert warned(features(noise, "members.csv")[0], "'spent' for categories")


def test_the_model_decides_the_types_of_new_rows(noise, rng):
    frame = pd.DataFrame({"zone": rng.choice(["02", "12", "A3"], COUNT), "mass": rng.random(COUNT),
                          "flag": rng.random(COUNT) < 0.5})
    frame.to_csv("old.csv", index_label="name")
    run("embed", noise, *FEATURES, "--attributes", "old.csv", "--save", "m")

    def place(*rows):
        run("predict", "m", text_file("new 1\n", "new.txt"), "--out", "p.csv", "--attributes",
            table_file(rows, "name,zone,mass,flag"))
        return positions(read_table("p.csv").loc[["new"]])

    alone = [place(("new", zone, 0.5, "TRUE")) for zone in ("02", "12", "")]
    assert all(abs(each - alone[2]).max() > 0.05 for each in alone[:2])
    for zone, each in zip(("02", "12"), alone):
        np.testing.assert_array_equal(place(("new", zone, 0.5, 1), ("other", "A3", "", 0)), each)
    refused("predict", "m", "new.txt", "--attributes",
            table_file([("new", "A3", "5 kg", "True")], "name,zone,mass,flag"), says="'5 kg'")


def test_a_gap_may_be_the_evidence(noise, rng):
    labels = rng.integers(2, size=COUNT)
    np.save("x.npy", np.where(labels, np.nan, rng.normal(size=COUNT)))
    assert accuracy(noise, "x.npy", labels) > 0.99


def test_words_may_be_rows_or_be_joined(noise, rng):
    rows = [(v, f"w{word}") for v in range(COUNT) for word in rng.choice(20, 3, replace=False)]
    table_file(rows, "name,word", "rows.csv")
    table_file([(*row, 7) for row in rows], "name,word,count", "counted.csv")
    pd.read_csv("rows.csv").groupby("name").word.agg("|".join).to_csv("joined.csv")
    summary, x = features(noise, "rows.csv")
    assert summary["attributes"] == 20 and warned(summary, "several rows")
    for path in "counted.csv", "joined.csv":
        np.testing.assert_allclose(features(noise, path)[1], x, atol=1e-5)


def test_the_labels_are_not_their_own_evidence(noise, rng):
    labels = np.where(np.arange(COUNT) < 200, rng.choice(["a", "b"], COUNT), "")
    pd.DataFrame({"kind": labels, "size": rng.random(COUNT)}).to_csv("all.csv", index_label="name")
    summary = run("classify", noise, "--labels", "all.csv", "--by", "kind",
                  "--attributes", "all.csv")
    assert warned(summary, "holds the labels") and not summary["beats_guessing"]


def test_vertices_without_edges_are_labelled_by_their_attributes(rng):
    labels = rng.integers(2, size=COUNT)
    np.save("x.npy", labels[:, None] + rng.normal(0, 0.1, (COUNT, 2)))
    assert accuracy(table_file((v, v + 1) for v in range(50)), "x.npy", labels) > 0.99


def test_rows_follow_a_graph_that_counts_from_one(rng):
    np.save("x.npy", rng.normal(size=(100, 3)))
    first, second = (features(table_file((v + shift, v + shift + 1) for v in range(99)), "x.npy")
                     for shift in (0, 1))
    assert warned(second[0], "given to vertex 1") and not first[0]["warnings"]
    np.testing.assert_array_equal(first[1], second[1])


def test_features_of_both_beat_those_of_either(rng):
    adjacency, labels = blocks.draw(rng, blocks.planted(4, 0.45), [500] * 4, 6, 0.4)
    own = 0.25 * rng.normal(size=(4, 30))[labels] + rng.normal(size=(2000, 30))
    np.save("own.npy", own)
    graph, (train, test) = write_graph("g.txt", adjacency), np.split(rng.permutation(2000), [300])
    alone, plain, both = (
        LogisticRegression().fit(x[train], labels[train]).score(x[test], labels[test])
        for x in (own, positions(embedded(graph, *FEATURES)[1]), features(graph, "own.npy")[1]))
    assert both > max(alone, plain) + 0.1


@pytest.mark.parametrize("flags", [(), ("--weighted", "--directed"), ("--dim", 8),
                                   ("--weighted", "--transform", "rank")])
def test_a_twin_is_placed_on_its_vertex(rng, flags):
    matrix = (rng.random((200, 200)) < 0.05) * rng.integers(1, 9, (200, 200)) * (1 - np.eye(200))
    graph = write_matrix("g.txt", matrix, "--directed" in flags)
    frame = pd.DataFrame({"age": rng.normal(50, 9, 200), "town": rng.choice(list("abc"), 200),
                          "weight": np.where(rng.random(200) < 0.2, np.nan, rng.random(200))})
    frame.to_csv("old.csv", index_label="name")
    table = embedded(graph, *FEATURES, "--attributes", "old.csv", "--save", "m", *flags)[1]
    edges = pd.read_csv(graph, sep=" ", dtype=str)
    twins = [edges[(edges["from"] == v) | (edges.to == v)].replace({"from": {v: f"twin{v}"},
                                                                    "to": {v: f"twin{v}"}})
             for v in ("7", "8")]
    pd.concat(twins).to_csv("new.csv", index=False)
    frame.loc[[8, 7], ::-1].rename("twin{}".format).to_csv("twins.csv", index_label="name")
    run("predict", "m", "new.csv", "--attributes", "twins.csv", "--out", "placed.csv")
    placed = read_table("placed.csv").loc[["twin7", "twin8"]]
    for side in "xy":
        np.testing.assert_allclose(positions(placed, side), positions(table.loc[["7", "8"]], side),
                                   atol=1e-5)


def test_one_matrix_serves_the_fit_and_the_newcomers(rng):
    """The newcomers' rows make them vertices of the model, and yet they are placed."""
    sp.save_npz("x.npz", sp.csr_matrix(rng.random((120, 200)) < 0.1))
    graph = table_file((u, v) for u in range(100) for v in rng.choice(100, 4))
    table = embedded(graph, *FEATURES, "--attributes", "x.npz", "--save", "m")[1]
    summary = run("predict", "m", text_file("110 3\n110 4\n"), "--attributes", "x.npz", "--out",
                  "p.csv", "--save", "more")
    assert list(read_table("p.csv").index) == ["110"] and summary["edges"] == 2
    assert not positions(table.loc[["110"]])[0, :20].any()
    assert positions(read_table("p.csv"))[0, :20].all()
    assert run("similar", "more", "--sources", text_file("110\n"))["vertices"] == 120


def test_bad_attributes_are_refused(noise, rng):
    def fails(path, says, *flags, status=1):
        refused("embed", noise, *FEATURES, "--attributes", path, *flags, says=says, status=status)

    np.save("good.npy", rng.normal(size=(COUNT, 3)))
    np.save("words.npy", np.array([["a"], ["b"]]))
    fails("absent.csv", "absent.csv")
    fails("words.npy", "must hold numbers")
    fails(text_file(Path("good.npy").read_bytes()[:999], "cut.npy"), "truncated")
    fails(text_file(gzip.compress(b"name,a\n0,1\n1,2\n")[:-9], "cut.gz"), "cut.gz")
    fails(table_file([("x", 1), ("y", 2)], "name,a"), ["none of the graph's vertices", "'x'"])
    fails(table_file([(0, 1, 1), (0, 2, 2), *((v, v, v) for v in range(1, 9))], "name,a,b"),
          "two rows for '0'")
    fails(table_file([(v, v, v) for v in range(9)], "name,a,a"), "two columns titled 'a'")
    fails(table_file([(v, 5) for v in range(9)], "name,a"), "tells vertices apart")
    fails(table_file([(v,) for v in range(9)], "name"), "at least one other")
    fails(table_file([(0, 1), (1, 2), (2, 3), (3, "a", "b")], "name,a"), "line 5")
    fails("good.npy", "in memory", "--stream", status=2)
    fails("good.npy", "at least 2", "--dim", 1, status=2)
    refused("embed", noise, "--attributes", "good.npy", says="--kind features", status=2)
    run("embed", noise, *FEATURES, "--attributes", "good.npy", "--save", "with")
    run("embed", noise, *FEATURES, "--save", "without")
    new = text_file("new 1\n", "new.txt")
    refused("predict", "with", new, says="fitted with attributes", status=2)
    refused("predict", "without", new, "--attributes", "good.npy", says="without", status=2)
    refused("predict", "with", new, "--attributes", table_file([("new", 1, 2)], "name,0,1"),
            says="lacks the model's column '2'")


def test_the_version_4_fixture_opens():
    """The karate club with each member's club and degree: embed --kind features --attributes."""
    model = harness.ROOT / "tests" / "fixtures" / "version-4-attributes.model"
    attributes = table_file([("new", "Officer", 2)], "name,club,degree")
    run("predict", model, text_file("new 32\nnew 33\n"), "--attributes", attributes,
        "--save", "more")
    run("similar", "more", "--sources", text_file("new\n"), "--top", 5, "--out", "like.csv")
    # Those five have the same club and the same two friends.
    assert set(read_table("like.csv").target) == {"14", "15", "18", "20", "22"}
