"""Reading events, and tests that exchange whole events or periods."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest

from checks import edges_read, matrix_of, refused, table_file, text_file, warned
from dense_units import (components_of, contrasts_of, dilation, expected_squares, positions_of,
                         statistics)
from dependent import DAY, MONDAY, coin_splits, team_events
from harness import call, read_table, run

PAPERS = [("p1", "a"), ("p1", "b"), ("p2", "b"), ("p1", "c"), ("p2", "c"), ("p3", "d"), ("p2", "b")]
PAIRS = [("a", "b"), ("a", "c"), ("b", "c")]


@pytest.mark.parametrize("header, order, flags", [
    (None, 1, "--format members"), ("event,vertex", 1, ""), ("Member ID,Event", -1, ""),
    ("paper,author", 1, "--format members"), ("author,paper", -1, "--format members"),
    ("who,what", -1, "--columns event=what,vertex=who"),
    (None, -1, "--format members --columns 2,1")])
def test_an_event_joins_all_pairs_of_its_members(header, order, flags):
    path = table_file([row[::order] for row in PAPERS], header)
    edges, summary = edges_read(path, *flags.split())
    assert edges == PAIRS and summary["vertices"] == 4
    assert summary["read"][0]["format"] == "members" and summary["read"][0]["events"] == 3


def test_a_pair_weighs_its_number_of_events():
    found = matrix_of(table_file(PAPERS, "event,vertex"), "--weighted", dim=3)
    assert np.allclose(found[:3, :3], [[0, 1, 1], [1, 0, 2], [1, 2, 0]])
    path = table_file([(*row, 5) for row in PAPERS], "event,vertex,weight")
    assert warned(run("embed", path, "--weighted"), "ignored the weights in column 3")


def test_events_may_be_vertices_of_their_own():
    summary = run("embed", table_file(PAPERS), "--format", "members", "--bipartite", "--dim", 1)
    assert (summary["left"], summary["right"], summary["edges"]) == (3, 4, 6)


def test_members_are_refused_where_they_make_no_graph():
    path = table_file(PAPERS, "event,vertex")
    refused("embed", path, "--directed", says="no direction", status=2)
    refused("embed", path, "--stream", says="--bipartite", status=2)
    refused("embed", table_file(enumerate("abab")), "--format", "members", says="two members")


def test_a_huge_event_is_tested_and_never_expanded():
    """Its 15,000 members make over 100 million pairs."""
    rows = [(0, k) for k in range(15000)] + [(1 + k // 2, k % 700) for k in range(4000)]
    path = table_file(rows, "event,vertex")
    refused("embed", path, says=["112,494,500 pairs", "100,000,000", "15,000 members"])
    assert run("test", path, path, "--dim", 2, "--replicates", 19)["events_a"] == 2001


@pytest.fixture
def small():
    """Events on 40 vertices, the matrix of each, and which are in a.txt and not in b.txt."""
    events = team_events(300, 40, days=12)
    first = np.random.default_rng(0).random(events.count) < 0.4
    events.write("a.txt", first)
    events.write("b.txt", ~first)
    members = events.incidence().toarray()
    joining = members.sum(1) > 1
    matrices = members[:, :, None] * members[:, None] * (1 - np.eye(40))
    return (events, matrices[joining] / (members.sum(1)[joining] - 1)[:, None, None],
            first[joining], events.time[joining])


def assert_as_dense(summary, basis, positions, contrasts, expected):
    components, scores = statistics(basis, positions, contrasts, expected)
    assert np.allclose(components_of(summary), components, rtol=1e-8)
    assert np.allclose(read_table("v.csv").score[list(map(str, range(40)))], scores, rtol=1e-8)


FLAGS = ["--dim", 2, "--replicates", 19, "--out", "v.csv"]


@pytest.mark.parametrize("kernels", ["portable", "avx2", "avx512"])
@pytest.mark.parametrize("scaled", [False, True])
def test_single_events_give_the_dense_statistics(small, scaled, kernels, monkeypatch):
    monkeypatch.setenv("PREDSUB_KERNELS", kernels)
    _, matrices, first, _ = small
    basis, positions = positions_of(matrices)
    contrasts = contrasts_of(~first) if scaled else np.where(first, 1.0, -1.0)[:, None]
    expected = expected_squares(positions, contrasts) if scaled else (positions ** 2).sum((0, 2))
    summary = run("test", "a.txt", "b.txt", *FLAGS, *["--scaled"] * scaled)
    assert (summary["unit"], summary["events_a"]) == ("event", first.sum())
    assert_as_dense(summary, basis, positions, contrasts, expected)


def test_shared_days_are_swapped_within_each(small):
    _, matrices, first, times = small
    days = (times - MONDAY) // DAY
    basis, positions = positions_of(matrices)
    differences = np.array([positions[(days == day) & first].sum(0)
                            - positions[(days == day) & ~first].sum(0) for day in range(12)])
    summary = run("test", "a.txt", "b.txt", "--unit", "day", *FLAGS)
    assert_as_dense(summary, basis, differences, np.ones((12, 1)), (differences ** 2).sum((0, 2)))


@pytest.mark.parametrize("scaled", [False, True])
def test_the_days_of_two_windows_are_shuffled(small, scaled):
    events, matrices, _, times = small
    events.write("all.txt", np.ones(events.count, bool))
    days = np.array([matrices[(times - MONDAY) // DAY == day].sum(0) for day in range(12)])
    volumes = days.sum((1, 2))[:, None, None]
    basis, positions = positions_of(days / volumes * volumes.mean() if scaled else days)
    contrasts = contrasts_of(np.arange(12) >= 4)
    summary = run("test", "all.txt", "--window", "..2024-01-05", "--window", "2024-01-05..",
                  "--unit", "day", *FLAGS, *["--scaled"] * scaled)
    assert (summary["units_a"], summary["units_b"]) == (4, 8)
    assert summary["least_p_value"] == 1 / 20
    assert_as_dense(summary, basis, positions, contrasts, expected_squares(positions, contrasts))


def test_rows_with_an_event_are_the_same_as_its_members(small):
    for name in "ab":
        groups = pd.read_csv(f"{name}.txt", sep=" ").groupby("event").vertex
        rows = [(*pair, event) for event, members in groups for pair in combinations(members, 2)]
        table_file(rows[::-1], "from,to,paper", f"{name}.csv")
    members = run("test", "a.txt", "b.txt", "--dim", 2)
    rows = run("test", "a.csv", "b.csv", "--columns", "event=paper", "--dim", 2)
    assert rows["unit"] == "event" and rows["p_value"] == members["p_value"]
    assert np.allclose(components_of(rows), components_of(members))


def test_weighted_arcs_with_one_sender_and_time_are_an_event():
    rng, matrices = np.random.default_rng(1), np.zeros((120, 20, 20))
    for side in range(2):
        rows = []
        for time in range(60 * side, 60 * side + 60):
            sender, *heads = rng.choice(20, 2 + time % 3, replace=False)
            weights = rng.integers(1, 5, len(heads))
            matrices[time, sender, heads] = weights * (len(heads) + 1) / (2 * len(heads))
            rows += [(sender, head, weight, time) for head, weight in zip(heads, weights)]
        table_file(rng.permutation(rows), "from,to,weight,time", f"{side}.csv")
    summary = run("test", "0.csv", "1.csv", "--unit", "event", "--directed", "--weighted", *FLAGS)
    basis, positions = positions_of(dilation(matrices))
    components, scores = statistics(basis, positions, np.repeat([[1.0], [-1.0]], 60, 0),
                                    (positions ** 2).sum((0, 2)))
    assert summary["events_a"] == 60 and np.allclose(components_of(summary)[1:], components[1:])
    assert np.allclose(read_table("v.csv").score[list(map(str, range(20)))],
                       scores.reshape(2, 20).max(0))


def test_a_column_of_kinds_is_no_column_of_events():
    rows = [(k % 30, (7 * k + k // 30) % 31, ["like", "reply"][k % 2]) for k in range(300)]
    summary = run("test", *[table_file(rows, "source,target,event")] * 2)
    assert summary["unit"] == "edge" and warned(summary, "--columns event=3")


def test_a_large_basis_is_that_of_dense_algebra():
    """Beyond 300 vertices the eigensolver iterates, in single precision and to a loose fit."""
    events = team_events(8000, 400, teams=2)
    coin_splits(events)(0, "a.txt", "b.txt")
    members = events.incidence().toarray()
    sizes, first = members.sum(1), np.random.default_rng(0).random(events.count) < 0.5
    weights = np.divide(1, sizes - 1, out=np.zeros(len(sizes)), where=sizes > 1)
    halves = np.array([members.T * (weights * side) @ members * (1 - np.eye(400))
                       for side in (first, ~first)])
    basis, positions = positions_of(halves)
    expected = ((basis.T @ (positions[0] - positions[1])) ** 2).sum()
    found = components_of(run("test", "a.txt", "b.txt", "--dim", 2, "--replicates", 9))[0]
    assert found == pytest.approx(expected, rel=0.1)  # the solver's tolerance


def test_threads_and_the_order_of_rows_do_not_matter():
    coin_splits(team_events(3000, 600), 0.3)(0, "a.txt", "b.txt")
    first = call("test", "a.txt", "b.txt", "--scaled", "--threads", 1, "--out", "-").stdout
    pd.read_csv("a.txt", sep=" ").sample(frac=1, random_state=0).to_csv("a.txt", index=False)
    assert first.count("\n") > 500
    assert call("test", "a.txt", "b.txt", "--scaled", "--threads", 3, "--out", "-").stdout == first


def test_too_few_units_are_said_to_be(small):
    small[0].write("all.txt", np.ones(small[0].count, bool))
    summary = run("test", "all.txt", "--window", "..2024-01-04", "--window",
                  "2024-01-04..2024-01-07", "--unit", "day")
    assert summary["least_p_value"] == pytest.approx(0.1) and warned(summary, "4 days in each")
    assert warned(run("test", "a.txt", "b.txt", "--unit", "week"), "at least 6 weeks")


def test_units_need_what_they_are_made_of(small):
    plain = text_file("a b\nb c\n")
    refused("test", plain, plain, "--unit", "event", says=["--columns event=N", "--format members"])
    refused("test", plain, plain, "--unit", "day", says="--columns time=N")
    refused("test", "a.txt", "b.txt", "--unit", "day", "--method", "ase", says="--unit edge",
            status=2)
    assert run("test", "a.txt", "b.txt", "--method", "ase", "--replicates", 9)["unit"] == "edge"
    faulty = table_file([("a", "b", "2024-01-01"), ("b", "c", "soon")], "from,to,date")
    refused("test", faulty, faulty, "--unit", "day", says=["line 3", "'soon'"])
    assert warned(run("test", faulty, faulty), "1 row has no time")
    assert warned(run("test", "a.txt", text_file("1 2\n2 3\n")), "only one of the graphs")


def test_it_says_which_groups_gained_and_lost_ties():
    rng, labels = np.random.default_rng(2), np.repeat(["east", "north", "west"], 30)
    table_file(enumerate(labels), "name,region", "labels.csv")
    chance = np.full((3, 3), 0.2)
    counts = []
    for name in "ab":
        upper = np.triu(rng.random((90, 90)) < np.kron(chance, np.ones((30, 30))), 1)
        table_file(np.argwhere(upper), name=f"{name}.csv")
        counts.append(upper.reshape(3, 30, 3, 30).sum((1, 3)))
        chance[0, 2], chance[1, 1] = 0.4, 0.05
    done = call("test", "a.csv", "b.csv", "--labels", "labels.csv")
    assert "gained, by region: between 'east' and 'west'" in done.stdout
    assert "lost, by region: within 'north'" in done.stdout
    ties = run("test", "a.csv", "b.csv", "--labels", "labels.csv")["ties"]
    assert len(ties) == 6 and [each["p_adjusted"] for each in ties[:2]] == [0.001] * 2
    for each in ties:
        cell = tuple(np.searchsorted(labels[::30], each["groups"]))
        assert each["ties"] == [counts[0][cell], counts[1][cell]]
    refused("test", "a.csv", "b.csv", "--labels", "labels.csv", "--ties-by", "x", says="'region'")
