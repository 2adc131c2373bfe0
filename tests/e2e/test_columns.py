"""Which columns are the ends and the weights, whatever other flags say, and the advice in doubt."""

import networkx as nx
import numpy as np
import pytest

from checks import notices, refused, table_file, text_file, warned
from harness import run
from tables import PEOPLE, advice_for, assert_read, edges_among

NAMED, NUMBERED = edges_among(PEOPLE, 30), edges_among(range(1, 21), 150)


def eigenvalue(path, *flags):
    return run("embed", path, "--weighted", "--dim", 1, *flags)["eigenvalues"][0]


def largest(rows):
    """The largest eigenvalue of rows of (source, target, weight), whose weights add up."""
    return np.linalg.eigvalsh(nx.to_numpy_array(nx.MultiGraph(
        [(u, v, {"weight": weight}) for u, v, weight in rows])))[-1]


@pytest.mark.parametrize("start", [1600000000, 1000])
def test_weighted_makes_no_vertex_of_a_time(start):
    rows = NUMBERED + NUMBERED[::3]
    path = table_file([(start + 20 * (k // 2), *row) for k, row in enumerate(rows)], separator=" ")
    assert eigenvalue(path) == pytest.approx(largest((*row, 1) for row in rows))


@pytest.mark.parametrize("row, flags", [
    (lambda k: (1 + k % 3, *NUMBERED[k]), ["--weighted"]),
    (lambda k: (1 + k // 8, *NUMBERED[k]), ["--weighted"]),
    (lambda k: (1 + k % 3, *NUMBERED[k], 0.5), ["--weighted", "--columns", "weight=4"]),
], ids=["layers", "small times", "chosen weights"])
def test_a_flag_for_weights_does_not_choose_ends_that_the_rows_rule_out(row, flags):
    offer, *counts = advice_for(table_file(map(row, range(150))), *flags)[0]
    assert offer[1].startswith("2,3") and counts == [20, 150]


def test_weighted_settles_a_doubt_and_says_so():
    rng = np.random.default_rng(1)
    rows = [(u, v, rng.integers(5, 17)) for u in range(1, 4) for v in range(5, 17)]
    summary = assert_read(table_file(rows), rows, "--weighted")
    assert warned(summary, "took column 3 for the weights")


def test_a_column_of_times_leaves_members_members():
    path = table_file([(1, "a", 2001), (1, "b", 2001), (2, "b", 2002), (2, "c", 2002)],
                      "event,member,sent")
    assert_read(path, ["bc"], "--columns", "time=3", "--window", "2002..")


def test_a_window_makes_no_edge_list_of_a_matrix():
    nx.to_pandas_adjacency(nx.Graph(NAMED)).to_csv("m.csv")
    refused("embed", "m.csv", "--window", "0..2", says="is for edge lists", status=2)


@pytest.mark.parametrize("header, row", [
    (":START_ID(Person),role,:END_ID(Person),:TYPE", lambda k, u, v: (u, f"r{k}", v, "KNOWS")),
    ("Class,Year,Period,Reporter,Partner,Trade Value",
     lambda k, u, v: (f"H{k % 2}", 2000 + k % 3, 2000 + k % 3, u, v, 100 + 7 * k)),
    ("trip,seconds,start station,end station", lambda k, u, v: (k + 50, 61 * k % 97, u, v)),
])
@pytest.mark.parametrize("edges", [NAMED, [(name, "World") for name in PEOPLE]], ids=len)
def test_titles_find_the_ends_of_a_wide_table(edges, header, row):
    assert_read(table_file([row(k, *edge) for k, edge in enumerate(edges)], header), edges)


@pytest.mark.parametrize("edges, between", [
    (NAMED, lambda k: f"note {k}"), (NAMED, lambda k: k % 7), (NUMBERED, lambda k: f"r{k}"),
])
def test_a_second_column_that_shares_no_name_is_doubted(edges, between):
    path = table_file((u, between(k), v) for k, (u, v) in enumerate(edges))
    assert advice_for(path)[0] == (["--columns", "1,3"], len(nx.Graph(edges)), len(edges))


@pytest.mark.parametrize("text, flags", [
    ("a b c\nb c d e\nc a\nd a\na e\n", []),
    ("a,b\nb,c\nc,d,a\nd,e\n", []),
    ("a,b\nb,\nb,c\nc,d\n", []),
    ("0 1 0 1 1 0 1\n1 0 0 1 0 0 1\n1 1 0 0 0 1 0\n", []),
    ("paper,author1,author2,author3\np,a,b,c\nq,b,c,a\nr,c,a,\ns,a,d,b\n", []),
], ids=["words", "ragged", "gap", "wide", "series"])
def test_each_offer_gives_the_counts_that_it_promises(text, flags):
    offers = advice_for(text_file(text), *flags)
    assert offers
    for offer, vertices, edges in offers:
        summary = run("embed", "graph.txt", "--dim", 1, *offer)
        assert (summary["vertices"], summary["edges"]) == (vertices, edges)


def test_an_offer_that_gives_no_graph_is_not_made():
    refused("embed", text_file("from,to\na,a\nb,\nc,c\n"), says="one end of the edge is missing")
    assert advice_for("graph.txt") == []


def test_counts_of_a_sample_are_called_so():
    rows = [(k, f"note {k}", (7 * k + 1) % 6000) for k in range(6000)]
    refused("embed", table_file(rows), "--stream", says=["--columns 1,3", "the first 5,000 rows"])


def test_a_column_of_amounts_is_found_among_other_numbers():
    rows = [(u, v, 1990, 1 + k % 3, 10 + k) for k, (u, v) in enumerate(NAMED)]
    path = table_file(rows, "orig,dest,year,age,flow")
    assert eigenvalue(path) == pytest.approx(largest((*row[:2], row[4]) for row in rows))


def test_numbers_that_could_be_weights_are_not_passed_over():
    rows = [(u, v, 1990, 1 + k % 3, 10 + k) for k, (u, v) in enumerate(NAMED)]
    path = table_file(rows + rows[:5], "orig,dest,year,young,old")
    refused("embed", path, "--weighted", says=["4 ('young'), 5 ('old')", "weight=rows"])
    assert warned(run("embed", path, "--dim", 1), "ignored the numbers in column 4 ('young')")
    assert eigenvalue(path, "--columns", "weight=rows") == pytest.approx(
        largest((*row[:2], 1) for row in rows + rows[:5]))


def test_fractions_before_the_ends_are_weights():
    rows = [(u, v, 0.5 + k % 7) for k, (u, v) in enumerate(NUMBERED)]
    assert eigenvalue(table_file((w, u, v) for u, v, w in rows)) == pytest.approx(largest(rows))


def test_the_weight_of_a_loop_may_be_anything():
    rows = [("a", "a", "Inf"), ("a", "b", 2), ("b", "b", "NA")]
    assert eigenvalue(table_file(rows, "from,to,weight")) == pytest.approx(2)


def test_further_vertices_are_not_passed_over():
    rows = [(u, v, PEOPLE[k % 12]) for k, (u, v) in enumerate(NAMED)]
    assert warned(assert_read(table_file(rows, "from,to,via"), rows), "3 ('via') holds vertices")
    lists = [(f"p{k}", "; ".join(PEOPLE[k:k + 1 + k % 3])) for k in range(9)]
    assert warned(run("embed", table_file(lists, "paper,authors"), "--dim", 1), "hold lists")


def test_two_sides_that_are_each_numbered_from_one():
    rng = np.random.default_rng(1)
    rows = [(buyer, item) for buyer in range(1, 13) for item in 1 + rng.choice(12, 6, False)]
    assert warned(run("embed", table_file(rows, "buyer,Id"), "--dim", 1), "--bipartite")
    assert notices(assert_read(table_file(NUMBERED, "buyer,Id"), NUMBERED)) == []


def test_answers_of_yes_and_no_are_no_ends():
    rng = np.random.default_rng(1)
    rows = [(PEOPLE[k % 3], f"crop {k // 3}", *rng.choice(["yes", "no"], 3)) for k in range(36)]
    assert_read(table_file(rows, "farmer,grows,q1,q2,q3"), rows)


def test_timed_events_weigh_their_rows_beside_other_numbers():
    rows = [(*edge, 1600000000 + k, k % 5, k % 7) for k, edge in enumerate(NAMED + NAMED[:5])]
    summary = run("embed", table_file(rows, "from,to,time,gate,delay"), "--weighted", "--dim", 1)
    assert summary["eigenvalues"] == [pytest.approx(largest((*row[:2], 1) for row in rows))]
    assert warned(summary, "4 ('gate'), 5 ('delay')")


RATINGS = [(1 + k // 4, 1001 + 7 * k % 13, 1 + k % 5) for k in range(40)]


@pytest.mark.parametrize("header", ["id,s,d,y", "rownames,userId,movieId,rating"])
def test_the_numbers_of_the_rows_are_no_end(header):
    path = table_file([(k + 1, *row) for k, row in enumerate(RATINGS)], header)
    assert_read(path, RATINGS, "--bipartite", "--weighted")


def test_an_id_and_its_name_are_no_edge():
    rows = [(item, f"Film {item}", user) for user, item, _ in RATINGS]
    assert advice_for(table_file(rows, "movieId,title,userId"))[0] == (["--columns", "1,3"], 23, 40)


@pytest.mark.parametrize("about", [
    lambda u, v: (f"{u % 3}B", f"{v % 3}B"), lambda u, v: (u % 3, v % 3), lambda u, v: (500 + v,),
], ids=["words", "numbers", "id"])
def test_what_describes_an_end_is_no_weight(about):
    rows = [(1600000000 + k, u, v, *about(u, v)) for k, (u, v) in enumerate(NUMBERED)]
    assert eigenvalue(table_file(rows)) == pytest.approx(largest((*row, 1) for row in NUMBERED))


def test_a_list_of_all_pairs_says_that_its_zeros_became_edges():
    rows = [(u, v, (u + v) % 2, u * v % 2) for u in range(6) for v in range(u)]
    summary = run("embed", table_file(rows, "ego,alter,friend_tie,task_tie"), "--dim", 1)
    assert warned(summary, "3 ('friend_tie')") and warned(summary, "Every pair is listed")


def test_a_layer_between_the_ends():
    rows = [(u, f"r{k % 9}", v) for k, (u, v) in enumerate(NAMED)]
    assert_read(table_file(rows), NAMED[::9], "--layer", "r0")


def test_a_first_row_of_another_length_may_be_a_caption():
    path = table_file([(*edge, 1) for edge in NUMBERED], "0 20 towns.shp ID", separator=" ")
    assert advice_for(path)[0] == (["--skip", "1"], 20, 150)


@pytest.mark.parametrize("name, text, says", [
    ("g.mpx", "#ACTORS\na,x\nb,y\n\n#EDGES\na,b,work\n", "multinet"),
    ("g.gal", "2\n1 1\n2\n", "GeoDa"),
])
def test_files_of_sections_are_no_edge_lists(name, text, says):
    refused("embed", text_file(text, name), says=says)


def test_games_weigh_their_rows_beside_both_scores():
    rows = [(2000 + k % 2, *edge, k % 4, k % 5) for k, edge in enumerate(NAMED)]
    assert eigenvalue(table_file(rows, "year,home,away,home_score,away_score")) == pytest.approx(
        largest((*edge, 1) for edge in NAMED))


def test_untitled_years_are_weights_only_with_a_notice():
    path = table_file([(*edge, 2001 + k % 9) for k, edge in enumerate(NAMED)])
    assert warned(run("embed", path, "--weighted", "--dim", 1), "--columns time=3")
