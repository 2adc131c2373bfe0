"""Vertices that arrive in a series or depart from it, and --vertices common."""

import numpy as np
import pandas as pd
import pytest

from checks import refused, table_file, warned
from dense_units import positions_of
from harness import adjacency_of, call, run
from moving import FLAGS, QUICK, draw, follow, follow_drawn, still, with_movers


def with_newcomers(groups, kind="plain"):
    """Vertices 10 to 24 arrive in period 8, and 25 to 27 depart in period 12."""
    activity = np.ones(groups.shape)
    activity[:8, 10:25] = activity[12:, 25:28] = 0
    activity[3:6, 28] = 0  # which is only away
    return draw(np.random.default_rng(0), groups, 0.7, 0.1, activity=activity, kind=kind)


def test_arrivals_are_reported_apart_and_explain_the_change():
    edges = with_newcomers(still(16, 60, 2))
    summary, tables = follow_drawn(edges, "--dim", 2, "--replicates", 999,
                                   tables=["turnover", "moves"])
    assert sorted(map(tuple, tables["turnover"].to_numpy()[:, :3])) == [
        *((k, 8, "arrived") for k in range(10, 25)), *((k, 12, "departed") for k in range(25, 28))]
    ends = pd.concat([edges.source, edges.target]).value_counts()
    assert list(tables["turnover"].edges) == list(ends[tables["turnover"].name])
    assert (summary["arrivals"], summary["departures"], summary["vertices"]) == (15, 3, 60)
    first = summary["turnover"][0]
    assert first["period"] == "8" and first["share"] > 0.9 and first["vertices"] > 0
    assert not (tables["moves"].p_adjusted <= 0.05).any()
    text = call("track", "series.csv", "--every", 1, "--replicates", 999).stdout
    assert "is mostly arrivals and departures" in text and "give --vertices common" in text
    common = run("track", "series.csv", "--every", 1, "--vertices", "common", "--replicates", 999)
    assert "8" not in [change["period"] for change in common["changes"]]
    assert (common["vertices"], common["vertices_left_out"], common["arrivals"]) == (42, 18, 15)


def test_the_share_of_a_change_is_that_of_dense_algebra():
    activity = np.ones((12, 60))
    activity[:6, 50:] = 0
    edges = draw(np.random.default_rng(1), with_movers(still(12, 60, 2), [6] * 12), 0.7, 0.1,
                 activity=activity)
    (found,) = follow_drawn(edges, "--dim", 2, "--replicates", 999, tables=[])[0]["turnover"]
    units = np.array([adjacency_of(own[["source", "target"]].to_numpy(), 60).toarray()
                      for _, own in edges.groupby("time")])
    strengths = units.sum((0, 1))
    gains = 1 / np.sqrt(strengths + strengths.mean())
    basis = positions_of(units)[0]

    def square(kept):
        x = units * np.outer(gains * kept, gains * kept) @ basis
        return np.prod([x[6 + half::2].mean(0) - x[half:6:2].mean(0) for half in (0, 1)], 0).sum()

    assert found["share"] == pytest.approx(1 - square(activity[0]) / square(1), abs=1e-3)


@pytest.mark.parametrize("kind", FLAGS)
def test_common_is_the_series_without_those_vertices(kind):
    edges = with_newcomers(with_movers(still(16, 60, 2), [5]), kind)
    flags = [*QUICK, "--dim", 2, "--seed", 1]
    if kind != "two-mode":
        flags += ["--labels", table_file([(k, f"g{k % 2}") for k in range(60)], "name,half")]
    options = dict(kind=kind, tables=["periods", "scores", "moves", "membership"])
    _, common = follow_drawn(edges, *flags, "--vertices", "common", **options)
    passing = edges.source.between(10, 27) | edges.target.between(10, 27)
    _, by_hand = follow_drawn(edges[~passing], *flags, **options)
    for name, table in common.items():
        pd.testing.assert_frame_equal(table, by_hand[name], rtol=1e-4)


def test_a_sparse_series_keeps_vertices_that_miss_periods():
    edges = draw(np.random.default_rng(2), still(30, 100, 2), 0.02, 0.004)
    summary, _ = follow_drawn(edges, *QUICK, "--vertices", "common", "--changes-only", tables=[])
    ends = pd.concat([edges.set_index(end).time for end in ("source", "target")])
    assert ends.groupby(level=0).nunique().max() < 30 and summary["vertices"] >= 98


def test_a_thin_first_period_makes_no_arrivals():
    activity = np.ones((8, 60))
    activity[0] = 0.2
    edges = draw(np.random.default_rng(3), still(8, 60, 2), 0.7, 0.1, activity=activity)
    assert follow_drawn(edges, *QUICK, "--changes-only", tables=[])[0]["arrivals"] == 0


def test_common_may_leave_a_period_without_edges():
    ring = [(k, (k + 1) % 6, t) for t in (0, 1, 3, 4) for k in range(6)]
    path = table_file([*ring, (0, "guest", 2)], "source,target,time")
    summary, tables = follow(path, "--every", 1, "--vertices", "common", tables=["membership"])
    assert warned(summary, "1 period has no edges, such as '2'")
    assert len(tables["membership"]) == 24


def test_common_refuses_to_leave_nothing():
    chain = [(10 * t + k, 10 * t + 10 + k, t) for t in range(8) for k in range(10)]
    flags = ["--every", 1, "--vertices", "common"]
    refused("track", table_file(chain, "source,target,time"), *flags,
            says=["leaves nothing", "from '0' to '7'", "--vertices union"])
    star = [("hub", 10 * t + k, t) for t in range(8) for k in range(10)]
    refused("track", table_file(star, "source,target,time"), *flags,
            says=["leaves 1 vertex", "in 0 periods"])
