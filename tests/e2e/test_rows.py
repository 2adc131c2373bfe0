"""Rows that are more than an edge, or less: lists, titles, remarks, totals and gaps."""

import itertools

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest

from checks import notices, refused, table_file, text_file, warned
from harness import read_table, run
from tables import PEOPLE, advice_for, assert_read, edges_among

EDGES = edges_among(PEOPLE, 30)
MATRIX = nx.to_pandas_adjacency(nx.Graph(EDGES), PEOPLE) * (1 + np.arange(144).reshape(12, 12) % 7)


def choices_among(names, filler=""):
    """Rows of a name and five choices, of which few make the last, and their edges."""
    rng = np.random.default_rng(1)
    chosen = [[name, *rng.choice([each for each in names if each != name],
                                 5 if k == 3 else rng.integers(4), False)]
              for k, name in enumerate(names)]
    return ([row + [filler] * (6 - len(row)) for row in chosen],
            [(row[0], other) for row in chosen for other in row[1:]])


@pytest.mark.parametrize("names, filler, titles", [
    (range(1, 21), "", "Nomination1,Nomination2,Nomination3,Nomination4,Nomination5"),
    (range(1, 21), 0, "nom_a,nom_b,nom_c,nom_d,nom_e"),
    (PEOPLE, "NA", "First choice,Second choice,Third choice,4th choice,5th choice"),
])
def test_all_choices_are_read(names, filler, titles):
    rows, edges = choices_among(names, filler)
    assert assert_read(table_file(rows, f"id,{titles}"), edges)["vertices"] == len(names)


def test_choices_below_a_caption_and_before_the_names():
    rows, edges = choices_among(range(1, 21))
    assert_read(table_file(rows, "Class 7b,,,,,\n,,,,,\nid,f1,f2,f3,f4,f5"), edges)
    assert_read(table_file([(*row[1:], row[0]) for row in rows], "f1,f2,f3,f4,f5,id"), edges)


def test_choices_among_other_answers_in_two_waves():
    rows, edges = choices_among(PEOPLE)
    rows = [(f"2020-0{wave}-01", "7b", *row, 3, 4) for wave in (1, 2) for row in rows]
    path = table_file(rows, "Timestamp,Class,Your name,f1,f2,f3,f4,f5,Grade 1,Grade 2")
    assert_read(path, edges)


def baskets_among(names):
    rng = np.random.default_rng(1)
    rows = [sorted(rng.choice(names, rng.integers(1, 6), False)) for _ in range(25)]
    return rows, [pair for row in rows for pair in itertools.combinations(row, 2)]


@pytest.mark.parametrize("names, header, separator", [
    (PEOPLE, None, ","), (PEOPLE, "item1,item2,item3,item4,item5", ","), (range(1, 40), None, " "),
])
def test_baskets_join_all_in_a_row(names, header, separator):
    rows, edges = baskets_among(names)
    summary = assert_read(table_file(rows, header, separator=separator), edges)
    assert warned(summary, "basket") and summary["read"][0]["events"] == 25


def test_baskets_with_ids_and_times():
    rows, edges = baskets_among(PEOPLE)
    path = table_file([(f"p{k}", 2000 + k // 10, *row) for k, row in enumerate(rows)],
                      "paper,year,author1,author2,author3,author4,author5")
    assert [offer[0] for offer in advice_for(path)] == [
        ["--format", "baskets"], ["--bipartite", "--format", "adjlist"]]
    early = [pair for row in rows[:10] for pair in itertools.combinations(row, 2)]
    assert_read(path, early, "--format", "baskets", "--window", "..2001")
    run("convert", path, "--format", "baskets", "--out", "g.psg")
    assert_read("g.psg", early, "--window", "..2001")
    path = table_file((f"t{k}", *row) for k, row in enumerate(rows))
    assert_read(path, edges, "--format", "baskets")
    refused("embed", path, "--format", "baskets", "--stream", says="baskets", status=2)


@pytest.mark.parametrize("text, edges", [
    ("gene1 type1 gene2\ngene2 type2 gene3 gene4\n",
     [("gene1", "gene2"), ("gene2", "gene3"), ("gene2", "gene4")]),
    ("1,2-diol pp 2,3-diol\n2,3-diol pp b\n", [("1,2-diol", "2,3-diol"), ("2,3-diol", "b")]),
    ("# made by hand\na:\tpp\tb\n#b\tpp\tb\n%x\tpp\tb\n", [("a:", "b"), ("#b", "b"), ("%x", "b")]),
    ("source\tinteraction\ttarget\na\tpp\tb\n", ["ab"]),
    ("a one,pp,b\nb,pp,c\nc,pd,a one\n", [("a one", "b"), "bc", ("a one", "c")]),
], ids=["no header", "commas", "marks", "header", "CSV"])
def test_sif_keeps_to_its_own_rules(text, edges):
    assert_read(text_file(text, "g.sif"), edges)


@pytest.mark.parametrize("header, flags", [
    ("Moved from,Moved to,Y2001\nMoved from,Moved to,persons", []),
    ("Moved from,Moved to,Y2001\nMoved from,Moved to,persons", ["--header", "yes"]),
    ("exporter,importer,value\n,,USD", []),
    ("Q1,Q2,Q3\nWho are you?,Whom do you ask?,How often?\nQID1,QID2,QID3", []),
])
def test_further_rows_of_titles_are_no_edges(header, flags):
    path = table_file([(*edge, 2) for edge in EDGES], header)
    assert warned(assert_read(path, EDGES, *flags), "for further titles")


def test_a_second_header_above_names():
    assert_read(table_file(EDGES, "source,target\nSender,Receiver"), EDGES)


@pytest.mark.parametrize("rows, columns, path", [
    (True, True, "m.xlsx"), (True, True, "m.csv"), (True, False, "m.csv"), (False, True, "m.csv"),
])
def test_a_matrix_under_bands(rows, columns, path):
    bands = pd.MultiIndex.from_tuples([(f"team {k // 4}", name) for k, name in enumerate(PEOPLE)],
                                      names=["team", "who"])
    frame = pd.DataFrame(MATRIX.values, bands if rows else PEOPLE, bands if columns else PEOPLE)
    (frame.to_excel if path.endswith("xlsx") else frame.to_csv)(path)
    assert_read(path, EDGES)


def test_names_that_repeat_in_each_band_are_joined_to_it():
    bands = pd.MultiIndex.from_product([["East", "West", "Mid"], ["farm", "mine", "shop", "bank"]])
    pd.DataFrame(MATRIX.values, bands, bands).to_excel("m.xlsx")
    names = dict(zip(PEOPLE, map(" ".join, bands)))
    assert_read("m.xlsx", [(names[u], names[v]) for u, v in EDGES])


@pytest.mark.parametrize("place", [0, 12])
def test_totals_are_known_by_their_sums(place):
    table = MATRIX.copy()
    table.insert(place, "Outflow", table.sum(axis=1))
    rows = [table.iloc[:place], table.sum().to_frame("Inflow").T, table.iloc[place:]]
    pd.concat(rows).to_csv("m.csv")
    assert warned(assert_read("m.csv", EDGES), "'Inflow', which holds totals")


def test_a_hub_is_no_total():
    graph = nx.relabel_nodes(nx.wheel_graph(8), dict(enumerate(PEOPLE)))
    nx.to_pandas_adjacency(graph).to_csv("m.csv")
    assert_read("m.csv", graph.edges)


@pytest.mark.parametrize("mark, named", [("Inf", False), ("-", False), ("x", True)])
def test_the_diagonal_may_hold_a_mark(mark, named):
    matrix = (MATRIX + MATRIX.T) / 2
    matrix.mask(np.eye(12, dtype=bool), mark).to_csv("m.csv", header=named, index=named)
    summary = run("embed", "m.csv", "--weighted", "--dim", 1)
    assert summary["eigenvalues"] == [pytest.approx(np.linalg.eigvalsh(matrix)[-1])]


def test_inf_off_the_diagonal_is_refused_at_its_line():
    refused("embed", text_file("0,inf,1,1\ninf,0,1,0\n1,1,0,0\n1,0,0,0\n"), "--format", "matrix",
            says=["line 1", "'inf'"])


@pytest.mark.parametrize("frame, cell", [
    *((pd.DataFrame(EDGES, columns=["from", "to"]).set_index("from"), cell)
      for cell in ("C5", "E5", "A34")),
    *((MATRIX, cell) for cell in ("N5", "P1", "A16")),
])
def test_a_remark_beside_or_below_a_table(frame, cell):
    frame.to_excel("t.xlsx")
    book = openpyxl.load_workbook("t.xlsx")
    book.active[cell] = "check this"
    book.save("t.xlsx")
    summary = assert_read("t.xlsx", EDGES)
    assert summary["vertices"] == 12 and warned(summary, "beside")


def test_the_marks_of_programs_are_no_vertices():
    marks = [("NULL", "Bob"), ("Bob", "#N/A"), ("#N/A", "Erin"), ("N/A", "Erin")]
    path = table_file(EDGES + marks, "from,to")
    assert warned(assert_read(path, EDGES), "4 rows with a missing end")
    assert_read(path, EDGES + marks, "--missing", "none")


def test_such_marks_in_quotes_get_advice_that_works():
    rows = EDGES + [("NULL", "Bob"), ("Bob", "#N/A")]
    path = table_file([[f'"{name}"' for name in row] for row in rows], "from,to")
    assert warned(assert_read(path, rows), "--missing 'NULL,#N/A'")
    assert_read(path, EDGES, "--missing", "NULL,#N/A")


def test_a_missing_event_joins_nobody():
    path = text_file("event,member\n1,a\n1,b\n2,b\n2,c\nNA,d\nNA,e\nNULL,f\nNULL,a\n")
    assert warned(assert_read(path, ["ab", "bc"]), "4 rows whose event, layer or time is missing")


@pytest.mark.parametrize("layers, kept", [
    (["d1", "d2", "d3", "NA"], 3), (["EU", "AS", "AF", "NA"], 4),
    (["low", "high", "mid", "None"], 4),
])
def test_a_missing_layer_is_no_period(layers, kept):
    path = table_file([(layer, *edge) for layer in layers for edge in EDGES], "layer,from,to")
    run("track", path, "--replicates", 9, "--out", "periods.csv")
    assert len(read_table("periods.csv")) == kept


def test_events_and_layers_that_look_alike_are_noted():
    rows = [("paper 1", "a"), ("paper 1", "b"), ("paper\u00a01", "c"), ("paper 2", "c")]
    assert warned(run("embed", table_file(rows, "event,member"), "--dim", 1), "different events")
    summary = run("embed", "table.csv", "--dim", 1, "--bipartite")
    assert warned(summary, "different vertices")
    rows = [(layer, *edge) for layer in ("Day 1", "day 1", "Day 2") for edge in EDGES]
    summary = run("track", table_file(rows, "layer,from,to"), "--replicates", 9)
    assert warned(summary, "different layers")


def test_a_clean_matrix_gets_no_such_notice():
    (MATRIX > 0).astype(int).to_csv("m.csv")
    assert notices(assert_read("m.csv", EDGES)) == []


def test_a_few_baskets_are_known_by_their_titles():
    path = text_file("item1,item2,item3\na,b,c\nd,e,f\n")
    assert_read(path, ["ab", "ac", "bc", "de", "df", "ef"])
