"""What a table means is decided by evidence: each kind of layout, at several sizes."""

import itertools

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from checks import QUICKLY, edges_read, notices, pairs_of, refused, table_file, text_file, warned
from harness import call, run
from tables import PEOPLE, assert_read, edges_among

GRAPHS = {"people": edges_among(PEOPLE, 30), "numbers": edges_among(range(101, 141), 200),
          "codes": edges_among([f"G{k}" for k in range(3000)], 9000)}
graphs = pytest.mark.parametrize("edges", GRAPHS.values(), ids=GRAPHS)


@graphs
@pytest.mark.parametrize("header", [
    "user,friend", "TF,Target", "parent,child", "Var1,Var2", "Origen,Destino", "Quelle,Ziel",
    "Employer,Employee", "follower_id,followed_id", "Predator,Prey", "Expéditeur,Destinataire",
])
def test_headers_are_known_by_their_words(edges, header):
    assert notices(assert_read(table_file(edges, header), edges)) == []


@graphs
def test_a_header_is_known_by_its_looks(edges):
    assert_read(table_file(edges, "zorp,quux"), edges)


@pytest.mark.parametrize("first, names", [
    (("Yann", "Zoe"), PEOPLE), (("x", "y"), "abcdefghijkl"),
    (("user90", "user91"), [f"user{k}" for k in range(12)]),
])
def test_a_separate_first_edge_is_no_header(first, names):
    edges = [first, *edges_among(names, 30)]
    assert_read(table_file(edges), edges)


LAYOUTS = {
    "time first": (None, lambda k, u, v: (1600000000 + 20 * (k // 3), u, v)),
    "date first": (None, lambda k, u, v: (f"2024-01-{1 + k % 28:02}", u, v)),
    "titled time": ("second_of_day_time,p,q", lambda k, u, v: (k // 2, u, v)),
    "row id": (None, lambda k, u, v: (f"e{k}", u, v)),
    "titled row id": ("key,p,q,note", lambda k, u, v: (50000 + 7 * k, u, v, "ok")),
    "weight first": ("weight,p,q", lambda k, u, v: (1 + k % 4, u, v)),
    "fraction first": (None, lambda k, u, v: (0.5 + k % 7, u, v)),
    "relation": (None, lambda k, u, v: (u, ("likes", "knows")[k % 2], v)),
    "triples": ("s,predicate,o", lambda k, u, v: (u, ("likes", "knows")[k % 2], v)),
    "spells": (None, lambda k, u, v: (1600000000 + k, 1600000005 + k, u, v)),
    "paired titles": ("pmid,Symbol A,Symbol B", lambda k, u, v: (900000 + k * k % 997, u, v)),
    "classes after": (None, lambda k, u, v: (1600000000 + 20 * k, u, v, k % 2, k % 3)),
    "wide": (None, lambda k, u, v: (u, v, k % 3, 0.5, 1600000000 + k, 7, 8)),
}


@graphs
@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_ends_are_found(edges, layout):
    header, row = LAYOUTS[layout]
    path = table_file((row(k, *edge) for k, edge in enumerate(edges)), header)
    summary = assert_read(path, edges)
    streamed = run("embed", path, "--dim", 1, "--stream")
    assert (streamed["edges"], streamed["read"]) == (len(edges), summary["read"])


@pytest.mark.parametrize("extra", [
    lambda rng: [rng.integers(1, 6)], lambda rng: [rng.integers(1, 40)], lambda rng: [rng.random()],
    lambda rng: rng.integers(1, 6, 2), lambda rng: [rng.integers(2), 1500000000],
    lambda rng: rng.integers(2000, 2010, 2), lambda rng: [rng.choice(["friend", "foe"])],
])
@pytest.mark.parametrize("graph", [nx.karate_club_graph(), nx.barabasi_albert_graph(3000, 3, 1),
                                   nx.davis_southern_women_graph()], ids=len)
def test_further_columns_leave_the_first_two_as_ends(graph, extra):
    rng = np.random.default_rng(1)
    assert_read(table_file([*edge, *extra(rng)] for edge in graph.edges), graph.edges)


def test_a_layer_that_outlasts_the_sample_is_asked_about():
    rng = np.random.default_rng(1)
    rows = [(1 + (k >= 400000), k, rng.integers(400000), 1) for k in range(400100)]
    refused("embed", table_file(rows, separator=" "), says=["--layer", "--columns 2,3"])


@pytest.mark.parametrize("graph", [nx.karate_club_graph(), nx.barabasi_albert_graph(9000, 3, 1),
                                   nx.Graph(GRAPHS["people"])], ids=len)
def test_adjacency_lists(graph):
    nx.write_adjlist(graph, "lists.txt")
    assert assert_read("lists.txt", graph.edges)["read"][0]["format"] == "adjlist"
    assert_read(table_file([node, *graph[node]] for node in graph), graph.edges)
    assert_read(table_file(([f"{node}:", *graph[node]] for node in graph), separator=" "),
                graph.edges)
    assert run("embed", "lists.txt", "--stream", "--dim", 1)["edges"] == len(graph.edges)


@pytest.mark.parametrize("names", [PEOPLE, range(1, 41)])
def test_nominations_beside_other_answers(names):
    count = len(names)
    rows = [[name, 20 + k % 9, *(names[(k + step) % count] for step in (1, 3, 4))]
            for k, name in enumerate(names)]
    rows[2][4], rows[5][3:] = "NA", ["", ""]
    edges = [(row[0], friend) for row in rows for friend in row[2:] if friend not in ("", "NA")]
    assert_read(table_file(rows, "name,age,friend1,friend2,friend3"), edges)


def test_sif_with_spaces_in_names_and_a_lone_vertex():
    path = text_file("a one\tpp\tb\tc\nb\tpd\tc\nc\tpp\td\nd\tpp\ta one\ne\n")
    edges = [("a one", "b"), ("a one", "c"), ("c", "d"), ("d", "a one")]
    assert assert_read(path, [*edges, "bc"])["vertices"] == 5
    assert_read(path, edges, "--layer", "pp")


@pytest.mark.parametrize("word", ["NA", "NaN", "None", "NULL", "#N/A"])
@graphs
def test_a_missing_end_is_no_vertex(edges, word):
    path = table_file([*edges, (edges[0][0], word), (edges[1][0], word)], "from,to")
    assert warned(assert_read(path, edges), "2 rows with a missing end")
    assert edges_read(path, "--missing", "none")[1]["edges"] == len(edges) + 2


def test_na_is_a_name_where_the_file_shows_so():
    countries = [("NA", "ZA"), ("ZA", "BW"), ("NA", "AO")]
    assert notices(assert_read(table_file(countries), countries)) == []
    assert_read(text_file('"a","NA"\n"a","b"\n"b",NA\n'), [("a", "NA"), "ab"])
    words = [("null", "void"), ("void", "empty"), ("empty", "null")]
    assert warned(assert_read(table_file(words), words), "--missing null")


def test_other_marks_for_a_missing_end():
    refused("embed", text_file("a,b\nb,\nb,c\n"), says="--missing NA")
    assert_read("graph.txt", ["ab", "bc"], "--missing", "NA")
    assert_read(text_file("1 2\n2 99\n2 3\n3 -\n"), ["12", "23"], "--missing=99,-")


@pytest.mark.parametrize("size", [40, 9000])
@pytest.mark.parametrize("counts", ["{n} {m}", "{n} {n} {m}", "{n}"])
@pytest.mark.parametrize("first", [0, 1])
def test_a_line_of_counts_is_no_edge(size, counts, first):
    edges = np.array(nx.barabasi_albert_graph(size, 2, 1).edges) + first
    path = table_file(edges, counts.format(n=size, m=len(edges)), separator=" ")
    assert assert_read(path, edges)["vertices"] == size


def test_zeros_are_no_edges_where_they_are_weights():
    names, edges = range(1, 13), GRAPHS["numbers"]
    rows = [(u, v, int((u + v) % 3 == 0)) for u, v in itertools.combinations(names, 2)]
    for header in (None, "Var1,Var2,Freq"):
        assert_read(table_file(rows, header), [row for row in rows if row[2]])
    ratings = [(*edge, k % 5) for k, edge in enumerate(edges)]
    for header in (None, "from,to,rating"):
        assert_read(table_file(ratings, header), edges)
    ring = [(k, k + 1, 2) for k in range(500000)] + [(0, 7, "0.0")]
    assert run("embed", table_file(ring, "u,v,weight"), *QUICKLY)["edges"] == 500000


def test_matrices_are_matched_by_name():
    frame = nx.to_pandas_adjacency(nx.Graph(GRAPHS["people"]), dtype=int)
    for table in (frame[sorted(frame)], frame.replace(0, ""), frame.astype(bool),
                  frame.assign(Age=range(30, 42)), frame.assign(Notes=""),
                  pd.concat([frame.index.to_series().str.upper().rename("Code"), frame], axis=1),
                  frame.rename(index=str.lower)):
        table.to_csv("m.csv")
        read, _ = edges_read("m.csv")
        assert pairs_of((u.title(), v.title()) for u, v in read) == pairs_of(GRAPHS["people"])


@pytest.mark.parametrize("margins", [False, True])
def test_a_table_of_senders_by_receivers(margins):
    edges = ["ab", "bc", "ac", "cd", "de"]
    pd.crosstab(*map(list, zip(*edges)), margins=margins).to_csv("m.csv")
    assert assert_read("m.csv", edges)["vertices"] == 5


@pytest.mark.parametrize("text, weight", [
    ('"1,234,567"', 1234567), ('"1.234,5"', 1234.5), ("1 234.5", 1234.5), ("1'234.5", 1234.5),
])
def test_thousands(text, weight):
    summary = run("embed", text_file(f"a,b,{text}\n"), "--weighted", "--separator", ",", "--dim", 1)
    assert summary["eigenvalues"] == [pytest.approx(weight)]


def test_the_advice_on_decimals_works():
    path = text_file('a,b,"1,234"\n')
    refused("embed", path, "--weighted", says="--decimal point")
    for mark, weight in [("point", 1234), ("comma", 1.234)]:
        summary = run("embed", path, "--weighted", "--dim", 1, "--decimal", mark)
        assert summary["eigenvalues"] == [pytest.approx(weight)]


def test_numeric_names_keep_long_ids_apart():
    path = text_file("1234567890123456789.0 07\n1234567890123456788 7.00\n")
    assert_read(path, [("1234567890123456789", 7), ("1234567890123456788", 7)], "--numeric-names")


def test_the_summary_says_what_was_read():
    rows = [(k, "a", f"b{k}", f"2024-0{k}-01", 2) for k in range(1, 5)]
    path = table_file(rows, "id,from,to,sent_at,weight")
    flags = ["--weighted", "--window", "2024-02..2024-04", "--dim", 1]
    read = run("embed", path, *flags)["read"][0]
    assert read["format"] == "edges" and (read["rows"], read["rows_kept"]) == (4, 2)
    assert read["columns"] == {"source": 2, "target": 3, "weight": 5, "time": 4}
    assert read["times_kept"] == ["2024-02-01", "2024-03-01"]
    assert read["times"] == ["2024-01-01", "2024-04-01"]
    assert read["text"] in call("embed", path, *flags).stdout
    assert "B: Read table.csv as an edge list" in call("test", path, path).stdout


@pytest.mark.parametrize("rows, columns", [(-1, None), (None, -1), (None, None)])
@pytest.mark.parametrize("flags", [[], ["--bipartite"]])
def test_totals_are_no_vertex(rows, columns, flags):
    table = pd.crosstab(*map(list, zip(*GRAPHS["people"])), margins=True)
    table.iloc[:rows, :columns].to_csv("m.csv")
    table.iloc[:-1, :-1].to_csv("plain.csv")
    summary, plain = (run("embed", path, "--dim", 2, *flags) for path in ("m.csv", "plain.csv"))
    assert (summary["vertices"], summary["edges"]) == (plain["vertices"], 30)
    assert warned(summary, "totals")


def test_a_matrix_with_its_names_last_is_not_taken_for_edges():
    matrix = nx.to_pandas_adjacency(nx.Graph(GRAPHS["people"]))
    matrix.assign(who=matrix.index).to_csv("m.csv", index=False)
    refused("embed", "m.csv", says="look like a matrix")


def test_titles_of_groups_of_columns_are_skipped():
    rows = [(k, *edge, 1.5) for k, edge in enumerate(GRAPHS["people"])]
    assert_read(table_file(rows, "Details,,,Values\nid,a,b,score"), GRAPHS["people"])
