"""The tables `membership` and `events` of track."""

import numpy as np
import pandas as pd
import pytest

from harness import call
from moving import (QUICK, SETTINGS, accuracy, as_matrix, draw, drawn_model, follow_drawn, still,
                    stories, switches)


def followed(edges, shape, **options):
    """The summary, the labels as periods by vertices, and the events."""
    summary, tables = follow_drawn(edges, *QUICK, "--changes-only",
                                   tables=["membership", "events"], **options)
    return summary, as_matrix(tables["membership"], shape), tables["events"]


def listed(events):
    return list(zip(events.period, events.change))


def text():
    return call("track", "series.csv", "--every", 1, *QUICK).stdout


PHRASES = {"nothing changes": "None split or merged, and no vertex changed its group.",
           "six vertices move": "In '3', group 2 gained from group 1: '0'.",
           "a group splits": "In '5', group 5 split from group 1, with",
           "two groups merge": "merged into group",
           "two merge, and part again": "4 groups, 3 to 4 at a time",
           "a group is born from all": "In '5', group 5 was born, with"}


@pytest.mark.parametrize("story", PHRASES)
def test_what_becomes_of_separate_cliques(story):
    truth, expected = stories(12, 60)[story]
    summary, found, events = followed(draw(np.random.default_rng(0), truth, 1, 0), truth.shape)
    assert accuracy(found, truth) == 1 or story == "two groups merge"  # either number may go on
    assert switches(found) == switches(truth + 1) and sorted(listed(events)) == sorted(expected)
    assert summary["membership"]["groups"] == truth.max() + 1
    assert summary["membership"]["split"] == (events.change == "split").sum()
    assert PHRASES[story] in text()


@pytest.mark.parametrize("kind", ["weighted", "directed", "two-mode"])
def test_other_kinds_of_graph(kind):
    truth = still(12, 80, 2)
    truth[7:, ::6] = 2
    edges = draw(np.random.default_rng(1), truth, 0.6, 0.03, kind=kind)
    _, found, events = followed(edges, truth.shape, kind=kind)
    assert accuracy(found, truth) == 1
    assert events.iloc[:, :5].to_numpy().tolist() == [[7, "split", found[0, 0], 3, 14]]
    assert set(events.leaders[0].split("|")) < set(map(str, range(0, 80, 6)))


def test_groups_are_born_and_die_as_their_members_arrive_and_depart():
    truth, activity = still(12, 60, 3), np.ones((12, 60))
    activity[:4, 1::3] = activity[9:, 2::3] = activity[5:7, 0] = 0
    edges = draw(np.random.default_rng(2), truth, 0.7, 0.03, activity=activity)
    _, found, events = followed(edges, truth.shape)
    assert events.iloc[:, :5].to_numpy().tolist() == [
        [4, "born", 0, 3, 20], [9, "died", found[0, 2], 0, 20]]
    assert not found[:4, 1::3].any() and not found[9:, 2::3].any() and found[:, 0].all()
    assert "died; it had" in text()


def test_many_small_groups():
    truth = still(8, 200, 40)
    truth[4:, 0:9] = np.arange(11, 20)
    _, found, events = followed(draw(np.random.default_rng(0), truth, 1, 0), truth.shape)
    assert accuracy(found, truth) == 1 and listed(events) == 9 * [(4, "moved")]
    assert "the largest of the 9 events" in text()


@pytest.mark.parametrize("keep", [0, 0.95])
def test_a_series_without_structure_says_so(keep):
    edges = draw(np.random.default_rng(3), still(8, 80), 0.1, 0.1, keep=keep)
    summary, found, events = followed(edges, (8, 80))
    assert summary["membership"]["groups"] == 1 and events.empty and (found == 1).all()
    assert "There are no communities to follow" in text()


def test_negative_ties_make_no_community():
    edges = draw(np.random.default_rng(4), still(4, 20, 2), 1, 0).assign(weight=-1.5)
    summary, found, _ = followed(edges, (4, 20), kind="weighted")
    assert summary["membership"]["groups"] == 0 and not found.any()


def test_a_vertex_between_two_groups_stays_in_one():
    rng, truth = np.random.default_rng(5), still(30, 60, 2)
    edges = draw(rng, truth, 0.5, 0.01)
    shared = draw(rng, truth, 0.25, 0.25)
    edges = pd.concat([edges[edges.source >= 4], shared[shared.source < 4]])
    assert switches(followed(edges, truth.shape)[1]) == 0


@pytest.mark.heavy
@pytest.mark.parametrize("setting", SETTINGS)
def test_noise_changes_nothing(setting):
    rng, model = np.random.default_rng(6), SETTINGS[setting]
    summary, found, events = followed(draw(rng, still(), **drawn_model(model, rng)), still().shape,
                                      kind=model.get("kind", "plain"))
    assert summary["membership"]["groups"] == 4 and len(events) <= 1
    assert accuracy(found[found > 0], still()[found > 0]) >= 0.98


@pytest.mark.heavy
@pytest.mark.parametrize("story", list(stories())[2:])
def test_events_are_dated_in_a_noisy_series_whose_edges_last(story):
    truth, expected = stories()[story]
    _, _, events = followed(draw(np.random.default_rng(7), truth, keep=0.8), truth.shape)
    assert listed(events[events.change != "moved"]) == [
        event for event in expected if event[1] != "moved"]


@pytest.mark.heavy
def test_small_groups_are_followed_beside_large_ones():
    truth = np.tile(np.repeat(range(6), [200, 100, 50, 25, 15, 10]), (30, 1))
    truth[10:, :80], truth[20:, 375:390] = 6, 3
    _, found, events = followed(draw(np.random.default_rng(8), truth, 0.25, 0.01), truth.shape)
    assert listed(events) == [(10, "split"), (20, "merged")] and accuracy(found, truth) > 0.999


@pytest.mark.heavy
def test_a_short_episode_in_a_long_series():
    truth = still(300, 100)
    truth[130:138, 1::4] = 0
    _, found, events = followed(draw(np.random.default_rng(9), truth, 0.3), truth.shape)
    assert listed(events) == [(130, "merged"), (138, "split")] and (found[0] == found[-1]).all()


def test_a_group_that_is_away_while_others_change_stays_as_it_was():
    truth, activity = still(16, 60), np.ones((16, 60))
    truth[6:10, 1::4], activity[2:14, 3::4] = 0, 0
    edges = draw(np.random.default_rng(0), truth, 1, 0, activity=activity)
    _, found, events = followed(edges, truth.shape)
    assert listed(events) == [(6, "merged"), (10, "split")] and (found[:, 3] == found[0, 3]).all()
