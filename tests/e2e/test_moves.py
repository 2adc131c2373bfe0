"""The table `moves` of track: each vertex's own dates."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import binom

from checks import warned
from dense_units import positions_of
from harness import adjacency_of, call, run
from moving import (QUICK, draw, drifting, follow, follow_drawn, still, trials_of, uneven,
                    with_movers)

DENSE = dict(within=0.7, between=0.05)


def moves_of(edges, *flags, **options):
    summary, tables = follow_drawn(edges, *QUICK, "--changes-only", *flags, tables=["moves"],
                                   **options)
    return summary, tables["moves"]


def dates(moves):
    """The significant moves, as pairs of a vertex and a period."""
    return sorted(map(tuple, moves[moves.p_adjusted <= 0.05][["name", "period"]].to_numpy()))


@pytest.mark.parametrize("kind", ["plain", "weighted", "directed", "two-mode"])
def test_each_vertex_has_its_own_dates(kind):
    groups = with_movers(still(18, 120, 2), [5, 9, 13])
    groups[12:, 0] = 0  # and back
    summary, moves = moves_of(draw(np.random.default_rng(0), groups, kind=kind, **DENSE), kind=kind)
    assert dates(moves) == [(0, 5), (0, 12), (1, 9), (2, 13)] and summary["clear_moves"] == 4
    assert list(moves.columns[:4]) == ["name", "period", "score", "p_adjusted"]
    assert moves.score.is_monotonic_decreasing and moves.p_adjusted.is_monotonic_increasing
    assert [each["name"] for each in summary["moves"]] == list(moves.name[:4].astype(str))
    assert ((moves.first_period < moves.period) & (moves.period <= moves.last_period)).all()
    sides = {"directed": {"out", "in"}, "two-mode": {"left", "right"}}
    assert set(moves.get("side", [])) == sides.get(kind, set())


def test_the_distance_is_that_between_the_partners_mean_directions():
    edges = draw(np.random.default_rng(1), with_movers(still(12, 80, 2), [6]), **DENSE)
    move = moves_of(edges, "--dim", 2)[1].iloc[0]
    units = np.array([adjacency_of(own[["source", "target"]].to_numpy(), 80).toarray()
                      for _, own in edges.groupby("time")])
    basis = positions_of(units)[0]
    directions = basis / np.linalg.norm(basis, axis=1, keepdims=True)
    before, after = (np.average(directions, 0, part[:, 0].sum(0)) for part in
                     (units[int(move.first_period):6], units[6:int(move.last_period) + 1]))
    assert (move["name"], move.period) == (0, 6)
    assert move.distance == pytest.approx(np.linalg.norm(after - before), rel=0.02)


def test_only_the_vertex_that_changes_its_clique_has_moved():
    edges = draw(np.random.default_rng(0), with_movers(still(10, 40, 2), [4]), 1, 0)
    assert dates(moves_of(edges)[1]) == [(0, 4)]
    assert moves_of(draw(np.random.default_rng(0), still(10, 40, 2), 1, 0))[1].empty


def test_being_busy_absent_new_or_odd_for_a_period_is_no_move():
    groups, activity = still(20, 90, 3), np.ones((20, 90))
    activity[10:, 0:45:3] = 1.8
    activity[5:12, 1:45:3] = activity[:8, 2:45:3] = activity[15:, 47::6] = 0
    groups[9, 87] = 1
    edges = draw(np.random.default_rng(2), groups, 0.3, 0.08, activity=activity)
    summary, moves = moves_of(edges)
    assert summary["moves_tested"] and not dates(moves) and summary["moves"] == []
    assert "No vertex's move stands out" in call("track", "series.csv", "--every", 1).stdout


def test_turning_from_trust_to_distrust_is_a_move():
    edges = draw(np.random.default_rng(3), still(12, 60, 2), **DENSE)
    edges["weight"] = np.where((edges.source == 0) & (edges.time >= 7), -1, 1)
    assert dates(moves_of(edges, kind="weighted")[1]) == [(0, 7)]


def test_ties_that_vary_together_have_a_ranking_and_no_p_values():
    edges = draw(np.random.default_rng(4), with_movers(still(16, 90, 3), [8]), 0.5, 0.05,
                 jitter=0.5)
    summary, moves = moves_of(edges)
    assert not summary["moves_tested"] and summary["dispersion"] > 1.5
    assert moves.p_adjusted.isna().all() and (moves.name[0], moves.period[0]) == (0, 8)
    text = call("track", "series.csv", "--every", 1, *QUICK).stdout
    assert "'0' in '8' (score" in text and "They have no p-values" in text


def test_two_periods_are_enough_and_threads_change_nothing():
    edges = draw(np.random.default_rng(5), with_movers(still(2, 200, 2), [1]), **DENSE)
    one, two = (follow_drawn(edges, *QUICK, "--threads", threads)[1] for threads in (1, 2))
    assert dates(one["moves"]) == [(0, 1)]
    assert all(one[name].equals(two[name]) for name in one)


def test_changes_only_leaves_out_what_was_not_asked_for():
    summary, _ = moves_of(draw(np.random.default_rng(0), still(4, 30, 2), **DENSE))
    assert "moves" in summary and "membership" not in summary and not warned(summary, "large")
    assert "moves" not in run("track", "series.csv", "--every", 1, "--changes-only")


@pytest.mark.heavy
def test_a_large_series_says_how_to_get_the_tables():
    ends = np.arange(110000)
    pd.DataFrame({"source": ends, "target": ends // 7, "time": ends % 100}).to_csv(
        "large.csv", index=False)
    flags = ["--every", 1, "--dim", 2, "--alpha", 0, *QUICK]
    summary = run("track", "large.csv", *flags)
    assert warned(summary, "--moves asks") and warned(summary, "--membership asks")
    summary, _ = follow("large.csv", *flags, tables=["moves"])
    assert summary["clear_moves"] == 0 and not warned(summary, "--moves asks")


@pytest.mark.heavy
@pytest.mark.parametrize("model", [
    DENSE, dict(activity=lambda rng: uneven(rng, 100), within=0.1, between=0.02),
    dict(activity=lambda rng: drifting(rng, 16), keep=0.8)], ids=["dense", "uneven", "lasting"])
def test_the_family_wise_level(model, tmp_path):
    trials = 30
    found = trials_of(still(16, 100, 2), tmp_path, trials, "moves", **model)
    least = np.array([moves.p_adjusted.min() for moves in found])
    assert not np.isnan(least).any()
    for level in (0.05, 0.5):
        assert (least <= level).sum() <= binom.ppf(0.995, trials, level)


@pytest.mark.heavy
def test_vertices_with_few_edges_do_not_lead_by_noise():
    rng = np.random.default_rng(6)
    activity = uneven(rng, 600) / 2
    activity[:6] = 2
    edges = draw(rng, with_movers(still(24, 600), [12] * 6), 0.06, 0.008, activity=activity)
    assert set(moves_of(edges)[1].name[:6]) == set(range(6))


@pytest.mark.heavy
@pytest.mark.parametrize("sudden, late", [(True, 0), (False, 2)], ids=["at once", "as ties end"])
def test_moves_are_dated_though_edges_last(sudden, late):
    edges = draw(np.random.default_rng(7), with_movers(still(40, 200), [15] * 10), 0.5, 0.05,
                 keep=0.85, sudden=sudden)
    top = moves_of(edges)[1][:10]
    assert set(top.name) == set(range(10)) and top.period.between(15, 15 + late).sum() >= 9


@pytest.mark.heavy
def test_realignments_in_the_united_nations(data):
    _, tables = follow(data / "series/un-votes.csv.gz", "--every", 1, *QUICK, tables=["moves"])
    top = tables["moves"].drop_duplicates("name").set_index("name").period
    for country, year in [("Chile", 1974), ("Nicaragua", 1979), ("Hungary", 1990)]:
        assert abs(top[country] - year) <= 2


def test_a_longer_series_without_noise_does_not_hide_a_swap():
    """The ties change once, so the other 34 dates are no further tests."""
    groups = np.tile(np.arange(30) // 10, (36, 1))
    groups[18:, 8:12] = 1, 1, 0, 0
    moves = moves_of(draw(np.random.default_rng(0), groups, 1, 0))[1]
    assert dates(moves) == [(vertex, 18) for vertex in range(8, 12)]
    assert (moves.p_adjusted[:4] < 0.01).all()
