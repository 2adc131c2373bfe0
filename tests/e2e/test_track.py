"""A series of graphs."""

import numpy as np
import pandas as pd
import pytest

from checks import refused, table_file, text_file, warned
from dense_units import positions_of, relative_distances
from dependent import block_series, reality_weeks, team_events, write_layers
from harness import adjacency_of, call, run

QUICK = ["--replicates", 999]


def tracked(*arguments):
    """The summary, and the table of periods."""
    return (run("track", *arguments, "--out", "periods.csv"),
            pd.read_csv("periods.csv", dtype={"period": str}))


def starts(summary):
    return [change["period"] for change in summary["changes"]]


@pytest.mark.parametrize("within", [0.5, 0.02], ids=["dense", "few vertices in each"])
def test_steps_and_paths_are_those_of_dense_algebra(within):
    graphs = list(block_series(np.random.default_rng(0), 40, 40, within=within, between=within / 9))
    graphs = [edges for edges in graphs if len(edges)]
    summary, table = tracked(write_layers("all.txt", graphs), "--dim", 2, "--out-vertices", "x.csv")
    _, positions = positions_of(np.array([adjacency_of(edges, 40).toarray() for edges in graphs]))
    assert list(table.edges) == list(map(len, graphs)) and np.isnan(table.step[0])
    assert np.allclose(table.step[1:], np.diag(relative_distances(positions), 1))
    paths = pd.read_csv("x.csv")
    found, expected = paths[["x1", "x2"]].to_numpy(), positions[paths.period, paths.name]
    assert len(paths) == summary["vertices"] * len(graphs)
    assert np.allclose(found * np.sign((found * expected).sum(0)), expected)


@pytest.mark.parametrize("periods", [2, 4, 8])
def test_the_automatic_dimension_of_a_short_series_is_its_number_of_blocks(periods):
    graphs = block_series(np.random.default_rng(periods), periods, 1000)
    assert run("track", write_layers("all.txt", graphs), "--replicates", 9)["dim"] == 4


def test_changes_are_ranked_and_explained():
    rng = np.random.default_rng(1)
    graphs = [*block_series(rng, 26, 200, moved=8, at=12, within=0.3),
              *block_series(rng, 10, 200, moved=60, at=0, within=0.3)]
    table_file([(k, f"block {k % 4}") for k in range(200)], "name,block", "labels.csv")
    summary, table = tracked(write_layers("all.txt", graphs), "--labels", "labels.csv",
                             "--out-vertices", "x.csv", *QUICK)
    assert dict(table.change[table.change > 0]) == {26: 1, 12: 2} and summary["trusted"]
    assert (table.p_adjusted[[12, 26]] < 0.01).all() and (table.p_adjusted == 1).sum() == 34
    strong, weak = summary["changes"]
    assert weak["stretch"] == ["0", "25"] and weak["effect_interval"][1] < strong["effect_size"]
    assert {each["name"] for each in weak["most_changed"][:8]} == set(map(str, range(8)))
    assert any(each["change"] == "lost" and each["groups"] == ["block 0"] * 2
               and each["p_adjusted"] < 0.05 for each in strong["ties"])
    scores = pd.read_csv("x.csv").dropna()
    assert set(scores.period) == {12, 26} and set(scores.block) == {f"block {k}" for k in range(4)}


def test_a_passing_change_has_both_its_ends():
    rng = np.random.default_rng(2)
    usual = list(block_series(rng, 35, 200))
    graphs = usual[:20] + list(block_series(rng, 5, 200, moved=60, at=0)) + usual[20:]
    assert sorted(starts(run("track", write_layers("all.txt", graphs), *QUICK))) == ["20", "25"]


def test_scaled_looks_past_volume():
    rng = np.random.default_rng(3)
    graphs = [*block_series(rng, 30, 200, at=15, thinned=0.4),
              *block_series(rng, 15, 200, moved=50, at=0, thinned=0.4)]
    path = write_layers("all.txt", graphs)
    assert starts(run("track", path, *QUICK)) == ["15", "30"]
    assert starts(run("track", path, "--scaled", *QUICK)) == ["30"]


TIMES = ["2023-12-31 23:59", "2024-01-01 00:00", "2024-01-07 12:00", "2024-03-02 08:30"]


@pytest.mark.parametrize("times, flags, periods, edges", [
    (TIMES, ["month"], ["2023-12", "2024-01", "2024-02", "2024-03"], [1, 2, 0, 1]),
    (TIMES, ["year"], ["2023", "2024"], [1, 3]),
    (TIMES[:3], ["week"], ["2023-12-25", "2024-01-01"], [1, 2]),
    (TIMES[:2], ["hour"], ["2023-12-31T23:00:00Z", "2024-01-01"], [1, 1]),
    (TIMES, ["2 quarters"], ["2023-07", "2024-01"], [1, 3]),
    ([1704067200000, 1704153599000, 1704153600000], ["day"], ["2024-01-01", "2024-01-02"], [2, 1]),
    ([20240101, 20240131, 20240201], ["month"], ["2024-01", "2024-02"], [2, 1]),
    ([1, 5, 6, 11], ["5"], ["1", "6", "11"], [2, 1, 1]),
    ([1998, 2001, 2004], ["5"], ["1995", "2000"], [1, 2]),
    ([1998, 2001, 2004], ["5", "--window", "1997.."], ["1997", "2002"], [2, 1]),
    (TIMES[1:], ["40 days", "--window", "2023-12-30.."], ["2023-12-30", "2024-02-08"], [2, 1]),
    ([0.1, 0.2, 0.3], ["0.1"], ["0.1", "0.2", "0.3"], [1, 1, 1]),
    ([0, 3599, 3600], ["hour"], ["0", "3600"], [2, 1])])
def test_a_list_is_cut_into_periods(times, flags, periods, edges):
    rows = [("hub", f"v{k}", time) for k, time in enumerate(times)][::-1]
    summary, table = tracked(table_file(rows, "from,to,time"), "--every", *flags)
    assert (list(table.period), list(table.edges)) == (periods, edges)
    assert warned(summary, "at least 8") and warned(summary, "no edges") == (0 in edges)
    assert warned(summary, "taken for seconds") == (times[0] == 0)


@pytest.mark.parametrize("names, order", [(["w10", "w9", "w1"], ["w1", "w9", "w10"]),
                                          (["1.5", "0.25", "-1", "0.5"],
                                           ["-1", "0.25", "0.5", "1.5"]),
                                          (["02/01/2021", "15/08/2020", "01/09/2020"],
                                           ["15/08/2020", "01/09/2020", "02/01/2021"]),
                                          (["Q4 2019", "Q1 2020"],) * 2,
                                          (["12/2020", "01/2021"],) * 2,
                                          (["May", "June", "July"],) * 2])
def test_layers_go_by_their_numbers_or_else_as_they_come(names, order):
    rows = [(name, f"v{k}", f"v{k + 1}") for name in names for k in range(4)]
    assert list(tracked(table_file(rows, "layer,from,to"))[1].period) == order


def test_files_windows_and_periods_of_events_give_the_same():
    events = team_events(600, 60, days=3)
    events.write("all.txt", np.ones(events.count, bool))
    days = pd.to_datetime(events.time, unit="s").day
    for day in (1, 2, 3):
        events.write(f"day{day}.txt", days == day)
    cut = tracked("all.txt", "--every", "day", "--weighted")[1]
    files = tracked("day1.txt", "day2.txt", "day3.txt", "--weighted")[1]
    windows = tracked("all.txt", "--weighted", *(word for day in (1, 2, 3) for word in (
        "--window", f"2024-01-0{day}..2024-01-0{day + 1}")))[1]
    assert list(files.period) == ["day1", "day2", "day3"] and cut.edges.min() > 100
    for other in (files, windows):
        assert np.allclose(other[["edges", "step"]], cut[["edges", "step"]], equal_nan=True)
    assert warned(run("track", "day2.txt", "day1.txt"), "has 'day2' before 'day1'")


def test_what_is_no_series_is_refused():
    dated = table_file([("a", "b", TIMES[0]), ("b", "c", TIMES[3])], "from,to,time")
    refused("track", dated, says=["--every", "--columns layer=N"])
    refused("track", dated, "--every", "fortnight", says="'fortnight'", status=2)
    refused("track", dated, "--every", 7, says="'7 days'", status=2)
    refused("track", dated, "--every", "minute", says=["4,000", "longer --every"])
    refused("track", dated, dated, "--every", "day", says="one file", status=2)
    refused("track", text_file("a b\n"), "--every", "day", says="--columns time=N")
    refused("track", text_file("a b 3\nb c 4\n"), "--every", "month", says="--times")


@pytest.mark.heavy
def test_the_window_of_terms_moves_through_a_large_series():
    """At 128 dimensions these terms pass the 128 MB that are held at once; at 4 they do not."""
    rng = np.random.default_rng(4)
    pairs = [rng.integers(4000, size=(6000, 2)) for _ in range(36)]
    path = write_layers("all.txt", [np.c_[a, b // 2 * 2 + (a + (k >= 18) * (a < 400)) % 2]
                                    for k, (a, b) in enumerate(map(np.transpose, pairs))])
    flags = ["--dim", 128, "--replicates", 39, "--out", "-"]
    table = call("track", path, *flags, "--threads", 2, "--out-vertices", "x.npy").stdout
    periods, positions = [line.split(",") for line in table.splitlines()[1:]], np.load("x.npy")
    flat = positions[:, :128].reshape(4000, 36, 128).transpose(1, 0, 2).reshape(36, -1)
    assert np.allclose([float(row[2]) for row in periods[1:]],
                       np.linalg.norm(np.diff(flat, axis=0), axis=1) / np.linalg.norm(flat.mean(0)))
    assert (flat.reshape(36, 4000, 128).any(2).sum(1) > 3700).all() and periods[18][3] == "1"


@pytest.mark.heavy
def test_reality_mining_has_its_sponsor_week_and_its_finals(data):
    path = reality_weeks(data / "series" / "reality-mining.txt.gz", "dated.csv")
    summary = run("track", path, "--every", "week")
    assert summary["drifts"] and summary["divides"] == ["2004-12-13", "2004-10-18"]
    assert summary["trusted"] and warned(summary, "the edges last")


@pytest.mark.parametrize("text", [
    "DL N=3 NM=2 FORMAT=FULLMATRIX\nMATRIX LABELS:\nspring\nautumn\nDATA:\n"
    "0 1 0\n1 0 0\n0 0 0\n0 1 1\n1 0 1\n1 1 0\n",
    '*Vertices 3\n*Edges :1 "spring"\n1 2\n*Edges :2 "autumn"\n1 2\n2 3\n1 3\n',
    '<graphml><graph id="spring"><node id="a"/><node id="b"/><edge source="a" target="b"/></graph>'
    '<graph id="autumn"><node id="c"/><node id="b"/><node id="a"/><edge source="a" target="b"/>'
    '<edge source="a" target="c"/><edge source="c" target="b"/></graph></graphml>'],
    ids=["dl", "pajek", "graphml"])
def test_a_file_of_several_graphs_is_a_series(text):
    summary, table = tracked(text_file(text))
    assert (list(table.period), list(table.edges)) == (["spring", "autumn"], [1, 3])
    assert summary["vertices"] == 3


def test_the_shortest_series_is_checked_for_edges_that_last():
    graphs = block_series(np.random.default_rng(5), 8, 200, keep=0.8)
    summary = run("track", write_layers("all.txt", graphs))
    assert warned(summary, "the edges last") and not (summary["changes"] and summary["trusted"])


@pytest.mark.heavy
def test_where_edges_last_the_ties_are_still_the_mean_counts():
    rng, side = np.random.default_rng(0), np.arange(200) // 100
    state, counts = np.zeros((200, 200), bool), []
    with open("all.txt", "w") as file:
        for period in range(40):
            rates = np.where(side[:, None] == side, 0.1, 0.01 if period < 20 else 0.06)
            fresh = rng.random(state.shape) < (0.5 if period else 1)
            state = np.triu(np.where(fresh, rng.random(state.shape) < rates, state), 1)
            counts.append(state[:100, 100:].sum())
            file.writelines(f"{u} {v} {period}\n" for u, v in np.argwhere(state))
    summary = run("track", "all.txt", "--every", 1,
                  "--labels", table_file(enumerate(side), "id,side"))
    change = summary["changes"][0]
    first, begin, last = map(int, [change["stretch"][0], change["period"], change["stretch"][1]])
    assert summary["lasting_edges"].endswith("allowed for") and begin == 20
    assert change["ties"][0]["ties"] == pytest.approx(
        [np.mean(counts[first:begin]), np.mean(counts[begin:last + 1])])


def test_an_event_across_periods_is_noticed():
    rows = [(1, "a", 1), (1, "b", 1), (1, "c", 2), (2, "a", 2), (2, "b", 2)]
    summary = run("track", table_file(rows, "event,vertex,t"), "--every", 1)
    assert warned(summary, "1 event has rows in several periods")


def tracked_weights(weights):
    """For three cliques of ten, with a row of 135 weights for each period."""
    pairs = [(a, b) for a in range(30) for b in range(a) if a // 10 == b // 10]
    table_file([(*pair, weight, time) for time, row in enumerate(weights)
                for pair, weight in zip(pairs, row)], "source,target,weight,time", "all.csv")
    return tracked("all.csv", "--every", 1, "--weighted", "--changes-only", *QUICK)


def test_a_collapse_has_a_size_though_the_steps_around_it_are_large():
    """From 0.6 to 0.1 is 143 % of their mean."""
    rng = np.random.default_rng(0)
    volume = np.r_[np.ones(14), 0.6, 0.1, 0.13, 0.25, 0.4 + 0.03 * np.arange(18)]
    weights = 100 * np.exp(rng.normal(0, 0.03, (36, 135)).cumsum(0)) * volume[:, None]
    summary, _ = tracked_weights(weights)
    (change,) = [each for each in summary["changes"] if each["stretch"] == ["14", "15"]]
    low, high = change["effect_interval"]
    assert change["effect_size"] == pytest.approx(1 / 0.7, abs=0.05) and 1 < low < 1 / 0.7 < high


def test_a_graph_and_its_negative_are_twice_their_size_apart():
    summary, table = tracked_weights(np.repeat([1, -1], 6)[:, None] * np.ones(135))
    (change,) = summary["changes"]
    assert change["period"] == "6" and change["effect_size"] == pytest.approx(2)
    assert np.allclose(table.step[1:], 2 * (np.arange(1, 12) == 6))
