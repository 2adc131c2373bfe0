"""Sudden shifts, odd periods, drift and rhythms in a series, and series that are long."""

from functools import partial

import numpy as np
import pandas as pd
import pytest

from checks import table_file, warned
from dependent import (DAY, MONDAY, any_alarms, at_least, block_series, drifting, flight_series,
                       model_series, placed, reality_weeks, run_series, write_layers)
from harness import call, run
from trials import band

QUICK = ["--replicates", 199]
FAST = [*QUICK, "--dim", 4, "--ties-by", "none"]
small = partial(model_series, vertices=60, contrast=12)


def tracked(graphs, *flags):
    return run("track", write_layers("all.txt", graphs), *flags)


def by_day(graphs, *flags):
    rows = [(a, b, MONDAY + day * DAY) for day, edges in enumerate(graphs) for a, b in edges]
    return run("track", table_file(rows, "from,to,time"), "--every", "day", *flags)


def periods_of(summary, key="changes"):
    return [each["period"] for each in summary[key]]


def test_an_odd_period_is_not_two_changes():
    graphs = list(small(np.random.default_rng(0), 30, keep=0.7, moved=8 * (np.arange(30) == 12)))
    labels = table_file([(k, k % 4) for k in range(60)], "name,block", "labels.csv")
    summary = tracked(graphs, *QUICK, "--labels", labels, "--out", "periods.csv",
                      "--table", "odd=odd.csv")
    (odd,), periods, table = summary["odd_periods"], *map(pd.read_csv, ["periods.csv", "odd.csv"])
    assert not summary["changes"] and "1 period is odd: '12'" in summary["verdict"]
    assert list(periods.columns[-2:]) == ["odd", "p_odd"] and list(periods.odd).index(1) == 12
    assert periods.p_odd[12] == table.p_adjusted[0] == odd["p_adjusted"] <= 0.01
    assert len(set(table.vertices[0].split("; ")) & set(map(str, range(8)))) >= 7
    assert odd["changed"] >= 4 and 0 < odd["effect_interval"][0] < odd["effect_size"]
    for tie in odd["ties"]:
        counts = [(np.sort(edges % 4) == sorted(map(int, tie["groups"]))).all(1).sum()
                  for edges in graphs[11:14]]
        assert tie["ties"] == pytest.approx([(counts[0] + counts[2]) / 2, counts[1]])


def test_a_short_series_does_not_deny_what_it_cannot_judge():
    rng = np.random.default_rng(0)
    graphs = list(small(rng, 16))
    graphs[8] = np.vstack([graphs[8], 4 * rng.integers(15, size=(120, 2)) + [0, 1]])
    labels = table_file([(k, "abcd"[k % 4]) for k in range(60)], "name,block", "labels.csv")
    words = ["track", write_layers("all.txt", graphs), *QUICK, "--labels", labels]
    (odd,) = run(*words, "--table", "ties=ties.csv")["odd_periods"]
    first, text = pd.read_csv("ties.csv").iloc[0], call(*words).stdout
    assert list(first[:4]) == [8, "a", "b", "gained"]
    assert first.p_adjusted == pytest.approx(odd["least_p_value"]) and first.p_adjusted > 0.05
    assert "The clearest change is between 'a' and 'b' (+" in text
    assert "Single vertices cannot be judged" in text and "significantly" not in text


def test_an_end_that_is_partly_outside_the_data_is_not_odd():
    graphs = list(small(np.random.default_rng(1), 24, volume=np.r_[np.ones(23), 0.2]))
    cut = by_day(graphs, *FAST)
    assert not any_alarms([cut]) and warned(cut, "the last period, '2024-01-24', has few edges")
    assert periods_of(tracked(graphs, *FAST), "odd_periods") == ["23"]


def test_a_shift_in_a_drift_has_the_effect_of_its_step():
    """Volume grows by 2 % a period, and at once by half more: 1.53 against 1, or 42 %."""
    time = np.arange(40)
    summary = tracked(small(np.random.default_rng(2), 40, keep=0.9,
                            volume=0.4 * 1.02 ** time * np.where(time < 20, 1, 1.5)), *FAST)
    (change,) = summary["changes"]
    assert summary["drifts"] and summary["trusted"] and change["stretch"] == ["19", "20"]
    assert change["effect_size"] == pytest.approx(0.42, abs=0.1)


def test_a_drift_is_said_and_not_cut():
    summary = tracked(small(np.random.default_rng(3), 30, moved=np.arange(30)), *FAST)
    assert summary["verdict"].startswith("The series drifts") and not summary["changes"]
    assert 10 <= int(summary["divides"][0]) <= 20


@pytest.mark.parametrize("weekend", [0.3, 0], ids=["quiet", "empty"])
def test_a_change_is_found_on_top_of_weekends(weekend):
    day = np.arange(56)
    summary = by_day(small(np.random.default_rng(4), 56, volume=np.where(day % 7 < 5, 1, weekend),
                           moved=8 * (day >= 30)), *FAST)
    assert (summary["rhythm"], summary["cycle"]) == ("weekly", 7)
    assert periods_of(summary) == ["2024-01-31"] and not summary["odd_periods"]
    assert "It has a weekly rhythm" in summary["verdict"] and not summary["drifts"]


def test_a_rhythm_is_named_from_the_titles_or_else_counted():
    """A cycle without a name needs three repeats."""
    graphs = list(small(np.random.default_rng(5), 48, moved=20 * (np.arange(48) % 12 < 3)))
    rows = [(f"{2020 + k // 12}-{k % 12 + 1:02}", *edge) for k in range(28) for edge in graphs[k]]
    named, counted = run("track", table_file(rows, "layer,from,to"), *FAST), tracked(graphs, *FAST)
    assert (named["rhythm"], counted["rhythm"], counted["cycle"]) == ("yearly", "other", 12)
    assert not any_alarms([named, counted])


def test_one_heavy_edge_is_no_shift():
    graphs = [np.c_[edges, np.ones(len(edges))]
              for edges in small(np.random.default_rng(6), 30, keep=0.9)]
    graphs[15:] = [np.r_[edges, [[0, 60, 6]]] for edges in graphs[15:]]
    assert not any_alarms([tracked(graphs, "--weighted", *FAST)])


def test_scaled_looks_past_a_sudden_loss_of_lasting_edges():
    graphs = list(small(np.random.default_rng(11), 30, keep=0.9, volume=np.repeat([1, 0.4], 15)))
    assert periods_of(tracked(graphs, *FAST)) == ["15"]
    assert not any_alarms([tracked(graphs, "--scaled", *FAST)])


def test_too_many_odd_periods_are_not_trusted():
    moved = 20 * np.isin(np.arange(48), [4, 11, 23, 28, 41])
    summary = tracked(small(np.random.default_rng(7), 48, keep=0.7, moved=moved), *FAST)
    assert not summary["trusted"] and "cannot be trusted" in summary["verdict"]
    assert summary["lasting_edges"] == "partly allowed for"


@pytest.mark.parametrize("periods, odd", [(8, [4]), (11, [3, 8]), (20, [3, 8, 15]),
                                          (36, [1, 5, 7, 11, 16, 20, 26, 29, 33])])
def test_blatant_odd_periods_do_not_hide_one_another(periods, odd):
    moved = 30 * np.isin(np.arange(periods), odd)
    summary = tracked(small(np.random.default_rng(12), periods, degree=18, moved=moved), *FAST)
    assert sorted(map(int, periods_of(summary, "odd_periods"))) == odd and not summary["changes"]
    assert summary["trusted"] == (len(odd) < 5)


def test_blatant_shifts_do_not_hide_one_another():
    shifts = [4, 9, 15, 19, 26, 32]
    moved = 10 * np.searchsorted(shifts, np.arange(36), "right")
    summary = tracked(small(np.random.default_rng(13), 36, keep=0.9, moved=moved), *FAST)
    assert sorted(map(int, periods_of(summary))) == shifts


def test_an_odd_period_among_few_is_found_or_they_are_said_to_be_too_few():
    usual, odd = small(np.random.default_rng(8), 2, moved=[0, 20])
    seven, eight = (tracked([usual] * 4 + [odd] + [usual] * after, *FAST) for after in (2, 3))
    assert warned(seven, "too few to look for odd ones") and not any_alarms([seven])
    assert periods_of(eight, "odd_periods") == ["4"] and not warned(eight, "too few")


def drifting_weights(rng, volume, moved=0):
    """Lasting edges of very uneven weight. From period 15 on, the weights are `volume` times as
    large, and those of the first `moved` vertices are tripled."""
    edges = next(small(rng, 1, hubs=1, weights=1))
    weights = 100 * edges[:, 2] * np.exp(0.03 * rng.standard_normal((30, len(edges))).cumsum(0))
    weights[15:] *= volume * np.where(edges[:, 0] < moved, 3, 1)
    return [np.c_[edges[:, :2], np.ceil(each)] for each in weights]


@pytest.mark.heavy
@pytest.mark.parametrize("volume", [1, 0.1])
def test_scaled_weights_that_drift_hold_the_level(volume, tmp_path):
    flags = [*QUICK, "--weighted", "--scaled"]
    found = run_series(partial(drifting_weights, volume=volume), tmp_path, 40, *flags)
    assert any_alarms(found) <= band(40)[1]
    found = run_series(partial(drifting_weights, volume=volume, moved=10), tmp_path, 6, *flags)
    assert placed(found, 15) >= at_least(6, 0.95)


def test_equal_periods_never_differ():
    first, second = small(np.random.default_rng(8), 2, moved=[0, 20])
    same = tracked([first] * 20, *FAST)
    assert same["p_value"] == 1 and not any_alarms([same]) and not same["drifts"]
    assert same["rhythm"] == "none"
    assert periods_of(tracked([first] * 12 + [second] * 8, *FAST)) == ["12"]


def test_a_long_series_has_its_changes_placed_exactly():
    """The first is found in blocks of periods, and the short run in a piece of the series."""
    time = np.arange(600)
    moved = 3 * (time >= 203) + 6 * ((time >= 450) & (time < 455))
    summary = tracked(model_series(np.random.default_rng(9), 600, 24, contrast=30, degree=5,
                                   moved=moved), *FAST)
    assert sorted(periods_of(summary)) == ["203", "450", "455"]


@pytest.mark.heavy
def test_a_sketch_keeps_the_steps_and_finds_a_small_change():
    """300 vertices in 32 dimensions are more numbers than the sketch has."""
    graphs = model_series(np.random.default_rng(10), 520, 300, moved=2 * (np.arange(520) >= 333))
    summary = tracked(graphs, *QUICK, "--dim", 32, "--out", "p.csv", "--out-vertices", "x.npy")
    flat = np.load("x.npy")[:, :32].reshape(300, 520, 32).transpose(1, 0, 2).reshape(520, -1)
    assert np.allclose(pd.read_csv("p.csv").step[1:],
                       np.linalg.norm(np.diff(flat, axis=0), axis=1) / np.linalg.norm(flat.mean(0)))
    assert abs(int(periods_of(summary)[0]) - 333) <= 2


KEEPS = [0.2, 0.5, 0.8, 0.95, *(keep * (np.arange(80 * 79 // 2) % 2) for keep in (0.8, 0.95))]
dense = partial(block_series, vertices=80, periods=40, within=0.6, between=0.1)


@pytest.mark.heavy
def test_edges_that_last_hold_the_level(tmp_path):
    found = run_series(lambda rng: dense(rng, keep=KEEPS[rng.integers(6)]), tmp_path, 120, *QUICK)
    assert any_alarms(found) <= band(120)[1] and all(each["trusted"] for each in found)


@pytest.mark.heavy
@pytest.mark.parametrize("setting", range(6))
def test_a_sudden_move_is_placed_however_long_edges_last(setting, tmp_path):
    found = run_series(partial(dense, keep=KEEPS[setting], moved=4, at=24, sudden=True), tmp_path,
                       6, *QUICK)
    assert placed(found, 24) >= at_least(6, 0.95)


@pytest.mark.heavy
def test_drifting_volume_holds_the_level(tmp_path):
    found = run_series(partial(small, keep=0.5, volume=0.3 * 1.04 ** np.arange(50)), tmp_path, 40,
                       *QUICK)
    assert any_alarms(found) <= band(40)[1] and drifting(found) >= at_least(40, 0.95)


@pytest.mark.heavy
@pytest.mark.parametrize("flags", [[], ["--weighted"]], ids=["routes", "flights"])
def test_a_shock_with_a_slow_recovery_is_placed(flags, tmp_path):
    found = run_series(partial(flight_series, weighted=bool(flags)), tmp_path, 6, *QUICK, *flags)
    assert placed(found, 15) >= at_least(6, 0.95)


@pytest.mark.heavy
@pytest.mark.parametrize("flags", [[], ["--scaled"], ["--weighted"]])
def test_bitcoin_has_its_odd_month(flags, data):
    summary = run("track", data / "series" / "bitcoin-otc.csv.gz", "--every", "month", *flags)
    assert "2013-08" in periods_of(summary, "odd_periods") and summary["trusted"]


@pytest.mark.heavy
def test_real_series_have_their_rhythms_and_drifts(data):
    reality = reality_weeks(data / "series" / "reality-mining.txt.gz", "dated.csv")
    for path, every, rhythm in [(data / "series" / "lyon-school.txt.gz", "hour", "daily"),
                                (reality, "day", "weekly"),
                                (data / "series" / "un-votes.csv.gz", 1, "none")]:
        summary = run("track", path, "--every", every, *QUICK)
        assert summary["rhythm"] == rhythm and summary["trusted"] and len(summary["changes"]) < 3
        assert summary["drifts"] == (rhythm != "daily")


@pytest.mark.heavy
def test_scaled_weights_that_last_hold_the_level(tmp_path):
    found = run_series(partial(model_series, vertices=60, weights=1, keep=0.7), tmp_path, 60,
                       "--weighted", "--scaled", "--dim", 4, "--replicates", 199)
    assert any_alarms(found) <= band(60, confidence=0.999)[1]
