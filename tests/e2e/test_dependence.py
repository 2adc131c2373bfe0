"""Quick versions of the studies in benchmarks/: levels on data whose edges are not independent, and
the warnings. In 200 trials a true level of 0.15 stays within the band less than once in 50."""

import numpy as np
import pytest
from scipy.stats import binom

from checks import table_file, warned
from dependent import (DAY, Events, alarms, at_least, block_effect, block_series, coin_splits,
                       covers, distrusted, placed, run_groups, run_series, team_events,
                       with_changed_vertices)
from harness import call, load_numbers, run
from trials import band, moved_pairs, paper_pairs, rejections, run_trials, thinned_pairs

pytestmark = pytest.mark.heavy

LOW, HIGH = band(200)
QUICK = ["--replicates", 39, "--dim", 4]


def test_the_band_would_catch_a_level_of_three_times_as_much():
    assert binom.cdf(HIGH, 200, 0.15) < 0.02


@pytest.mark.parametrize("share, length, flags", [
    (0.5, None, []), (0.25, None, ["--scaled"]), (0.3, DAY, ["--unit", "day"]),
    (0.25, None, ["--unit", "day", "--scaled"])])
def test_coin_splits_hold_the_level(share, length, flags, tmp_path):
    make = coin_splits(team_events(800, 80), share, length=length)
    [found] = run_trials(make, tmp_path, 200, QUICK + flags)
    assert LOW <= rejections(found) <= HIGH and with_changed_vertices(found) <= HIGH
    assert distrusted(found) <= band(200, 0.02)[1]


def test_sorted_e_mails_are_found(data, tmp_path):
    events = Events.load(data / "events" / "email-Enron.txt.gz")
    [found] = run_trials(coin_splits(events, sorted_share=0.1), tmp_path, 30, ["--replicates", 199])
    assert rejections(found) >= at_least(30, 0.8)


def test_edges_from_events_are_distrusted(data, tmp_path):
    make = coin_splits(Events.load(data / "events" / "email-Enron.txt.gz"), edges=True)
    [found] = run_trials(make, tmp_path, 20, ["--replicates", 19])
    assert distrusted(found) >= at_least(20, 0.95) and warned(found[0], "--unit event")
    make(0, "a.txt", "b.txt")
    verdict, *rest = call("test", "a.txt", "b.txt").stdout.splitlines()
    assert "cannot be trusted" in verdict and any("use compare" in line for line in rest)


def test_independent_edges_are_trusted_even_where_they_differ(data, tmp_path):
    graph = data / "labelled" / "email-eu-core.txt.gz"
    found = [summary for make in (thinned_pairs(graph), thinned_pairs(graph, (0.7, 0.3)),
                                  paper_pairs(400, 3, 0.2, 0.1), moved_pairs(np.arange(60), 400))
             for summary in run_trials(make, tmp_path, 15, ["--replicates", 19])[0]]
    assert distrusted(found) <= band(60, 0.02)[1]


def test_times_show_bundles_and_bursts_only_where_they_matter(data):
    path = data / "pairs" / "email-Eu-core-temporal.txt.gz"
    windows = [path, "--window", "0..10000000", "--window", "10000000..20000000", *QUICK]
    assert warned(run("test", *windows, "--directed"), "share their source and time")
    by_event = run("test", *windows, "--unit", "event")
    assert "bursts" in by_event["verdict"] and warned(by_event, "--unit week")
    rows = load_numbers(path, (0, 1, 2))[:60000]
    first = np.random.default_rng(0).random(len(rows)) < 0.3
    halves = [table_file(rows[mask], "from,to,time", f"{k}.csv")
              for k, mask in enumerate((first, ~first))]
    assert run("test", *halves, "--weighted", "--directed", *QUICK)["trusted"]


def small_series(rng, **options):
    return block_series(rng, **{"periods": 24, "vertices": 60, "within": 0.3, **options})


def test_groups_of_like_graphs_hold_the_level(tmp_path):
    found = run_groups(lambda rng: small_series(rng, periods=12), [0, 0, 1, 1, 1, 2] * 2, tmp_path,
                       200, *QUICK)
    assert LOW <= rejections(found) <= HIGH and with_changed_vertices(found) <= HIGH


def test_the_interval_covers_the_effect(tmp_path):
    found = run_groups(lambda rng: block_series(rng, 16, 200, moved=30, at=8), np.arange(16) // 8,
                       tmp_path, 40, "--dim", 4, "--replicates", 499)
    truth = block_effect(200, 30)
    assert covers(found, truth) >= at_least(40, 0.95)
    assert np.median([np.ptp(each["effect_interval"]) for each in found]) < truth / 2


def test_shuffled_periods_hold_the_level(tmp_path):
    def shuffled(rng):
        graphs = list(small_series(rng, moved=15, at=10))
        return [graphs[k] for k in rng.permutation(len(graphs))]

    assert LOW <= alarms(run_series(shuffled, tmp_path, 200, *QUICK)) <= HIGH


def test_a_change_of_volume_holds_the_level_when_scaled(tmp_path):
    found = run_series(lambda rng: small_series(rng, at=8, thinned=0.3, within=0.6, between=0.1),
                       tmp_path, 200, "--scaled", *QUICK)
    assert alarms(found) <= HIGH


@pytest.mark.parametrize("keep", [0, 0.3])
def test_a_planted_change_is_placed(keep, tmp_path):
    found = run_series(lambda rng: block_series(rng, vertices=200, moved=10, at=30, keep=keep,
                                                within=0.2), tmp_path, 12, "--replicates", 199)
    assert placed(found, 30) >= at_least(12, 0.95)


def test_edges_that_last_raise_few_alarms(tmp_path):
    found = run_series(lambda rng: small_series(rng, periods=40, keep=0.7), tmp_path, 60,
                       "--replicates", 199, "--dim", 4)
    assert alarms(found) <= band(60)[1]
    assert sum(warned(each, "the edges last") for each in found) >= at_least(60, 0.95)
