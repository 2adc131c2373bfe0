"""compare with a trend, covariates and subjects, and its table of edges."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import pdist, squareform
from scipy.stats import binom

from checks import refused, warned
from cohorts import (Atlas, Study, confounded, edge_regression, findings, residuals, run_studies,
                     scattered)
from harness import call, run
from trials import band, rejections

ATLAS = Atlas(12)
QUICKLY = ("--dim", 2, "--replicates", 199)


def study_of(count=24, **columns):
    """A study in which nothing matters but motion."""
    study = confounded(np.random.default_rng(0), ATLAS, "normal", count)
    study.table.update(columns)
    return study


def compared(study, *flags):
    """The summary, and the table of edges in the order of the atlas."""
    summary = run("compare", *study.write("."), *QUICKLY, *flags, "--table", "edges=edges.csv")
    edges = pd.read_csv("edges.csv")
    assert edges.p_adjusted.is_monotonic_increasing
    ends = np.sort(edges[["source", "target"]], axis=1)
    return summary, edges.iloc[np.lexsort(ends.T[::-1])].reset_index(drop=True)


def slopes(weights, *columns):
    """The least-squares coefficient of each column for each edge."""
    return np.linalg.lstsq(np.column_stack([*columns, np.ones(len(weights))]), weights,
                           rcond=None)[0]


def test_effects_on_edges_and_ties_are_those_of_least_squares():
    site, cage = np.arange(24) % 3, np.arange(24) // 12
    study = study_of(site=site * 7, cage=cage, kind=np.where(np.arange(24) % 4, "b", "a"))
    score, motion = study.table["score"], study.table["motion"]
    pd.DataFrame({"name": range(12), "lobe": ["x", "y"] * 6}).to_csv("lobes.csv", index=False)
    flags = ["--adjust", "motion, factor:site", "--blocks", "cage", "--labels", "lobes.csv",
             "--table", "ties=ties.csv"]
    within_x = (ATLAS.ends % 2 == 0).all(0)
    for option, predictor, step in [(["--trend", "score"], score, score.std(ddof=1)),
                                    (["--by", "kind"], study.table["kind"] == "b", 1)]:
        summary, edges = compared(study, *option, *flags)
        expected = slopes(study.weights, predictor, motion, site == 1, site == 2, cage)[0]
        assert list(edges.columns[:4]) == ["source", "target", "effect", "p_adjusted"]
        assert np.allclose(edges.effect, expected)
        ties = pd.read_csv("ties.csv").set_index(["from", "to"]).loc["x", "x"]
        assert ties.ties_b - ties.ties_a == pytest.approx(step * expected[within_x].sum())
        rest, whole = (residuals(1.0 * predictor, *more, cage)
                       for more in ([motion, site == 1, site == 2], []))
        assert summary["explained_share"] == pytest.approx(1 - rest @ rest / (whole @ whole))
        assert summary["adjusted_for"] == ["motion", "site"] and summary["blocks"] == 2


def test_the_p_values_of_edges_are_those_of_all_arrangements():
    study = scattered(np.random.default_rng(0), ATLAS, "normal", (5, 5), (1, 1))
    study.weights[5:, :3] += [1, 1.5, 2]
    _, edges = compared(study, "--replicates", 9999)
    rest = residuals(study.weights)
    scores = np.array([3.6 * rest[list(half)].sum(0) ** 2 / (rest ** 2).sum(0)
                       for half in combinations(range(10), 5)])
    assert np.allclose(edges.score, scores[0])
    exact = (scores.max(1)[:, None] >= scores[0] * (1 - 1e-9)).mean(0)
    low, high = binom.interval(0.99999, 9999, exact)
    assert (edges.p_adjusted * 10000).between(low, high + 2).all() and exact.min() < 0.05


def test_a_score_is_lowered_where_the_smaller_group_is_noisier():
    """The effect is large, so that no subject is weighted."""
    study = scattered(np.random.default_rng(0), ATLAS, "at six vertices", (5, 15), (3, 1))
    study.weights[:5] += 4 * ATLAS.pattern("a block") + 4 * ATLAS.confounded
    _, edges = compared(study)
    first, second = study.weights[:5], study.weights[5:]
    pooled = (4 * first.var(0, ddof=1) + 14 * second.var(0, ddof=1)) / 18 * (1 / 5 + 1 / 15)
    welch = first.var(0, ddof=1) / 5 + second.var(0, ddof=1) / 15
    squares = (first.mean(0) - second.mean(0)) ** 2 / np.maximum(pooled, welch)
    assert np.allclose(edges.score, 19 * squares / (squares + 18))
    assert (welch > pooled).any() and (welch < pooled).any()


def test_a_confounder_is_found_unless_it_is_held_fixed():
    study = study_of(40)
    study.weights += 3 * study.table["motion"][:, None] * ATLAS.pattern("a vertex")
    plain, _ = compared(study, "--trend", "score")
    adjusted, _ = compared(study, "--trend", "score", "--adjust", "motion")
    assert plain["verdict"].startswith("The graphs change with score (p = 0.005")
    assert plain["most_changed"][0]["name"] == "10" and plain["changed_edges"] >= 11
    assert adjusted["p_value"] > 0.01 and "adjusted for motion" in adjusted["verdict"]
    assert adjusted["effect_interval"][0] < plain["effect_size"] / 5


def test_the_effect_size_of_a_trend_is_that_of_one_standard_deviation():
    """Every weight grows by a tenth of its mean with each standard deviation."""
    score = np.arange(12.0) ** 2
    growth = 1 + 0.1 * (score - score.mean()) / score.std(ddof=1)
    summary, edges = compared(Study(ATLAS, growth[:, None] * ATLAS.mean, {"score": score}),
                              "--trend", "score")
    assert summary["effect_size"] == pytest.approx(0.1)
    assert summary["trend_deviation"] == pytest.approx(score.std(ddof=1))
    assert (edges.p_adjusted == 0.005).all()


def test_a_subject_with_several_graphs_counts_once():
    once = scattered(np.random.default_rng(0), ATLAS, "shared by edges", (3, 4), (1, 1))
    who = np.repeat(range(7), [4, 1, 3, 2, 5, 2, 3])
    columns = {"group": once.table["group"][who], "subject": who, "site": who % 2}
    often = Study(ATLAS, once.weights[who], columns)
    summary, edges = compared(often, "--blocks", "subject")
    assert summary["subjects"] == 7 and summary["least_p_value"] == pytest.approx(1 / 35)
    assert np.allclose(edges.effect, once.weights[3:].mean(0) - once.weights[:3].mean(0))
    assert warned(compared(often)[0], "--blocks subject")
    # Each site numbers its own subjects.
    often.table["subject"] = who // 2
    nested, _ = compared(often, "--blocks", "site,subject")
    assert (nested["subjects"], nested["blocks"]) == (7, 2)
    assert nested["least_p_value"] == pytest.approx(1 / 18)


@pytest.mark.parametrize("scans", [1, 2])
@pytest.mark.parametrize("tested", ["--by group", "--trend level"])
def test_a_column_that_varies_within_subjects_does_not_multiply_them(scans, tested):
    who = np.arange(24) // 4
    study = study_of(group=who % 2, level=who ** 2, subject=who, session=np.arange(24) % 4 // scans)
    alone, crossed = (compared(study, *tested.split(), "--blocks", blocks)[0]
                      for blocks in ("subject", "subject,session"))
    assert crossed["subjects"] == 6 and crossed["components"] == alone["components"]
    assert warned(crossed, "'session' varies within the subjects")


def test_groups_that_share_no_block_are_not_compared():
    study = study_of(kind=np.repeat(list("abcd"), 6), site=np.arange(24) // 12)
    study.weights[12:] += 50
    study.weights[6:12] += 2
    summary, edges = compared(study, "--by", "kind", "--blocks", "site")
    sizes = [pair["effect_size"] for pair in summary["pairs"]]
    assert sizes[1:5] == [None] * 4 and not warned(summary, "too few")
    assert summary["effect_size"] == pytest.approx(np.hypot(sizes[0], sizes[5]) / np.sqrt(2))
    assert set(edges.group_a + edges.group_b) <= {"ab", "ba", "cd", "dc"}


def test_an_even_trend_of_four_cannot_be_told_from_its_reverse():
    summary, _ = compared(study_of(4, day=[f"2026-03-0{k}" for k in range(1, 5)]), "--trend", "day")
    assert summary["least_p_value"] == pytest.approx(1 / 12) and warned(summary, "too few graphs")


def test_the_graphs_of_a_visit_are_exchanged_together():
    study = study_of(visit=np.arange(24) // 2 % 2, subject=np.arange(24) // 4)
    summary, _ = compared(study, "--by", "visit", "--blocks", "subject,visit")
    assert summary["blocks"] == 6 and summary["least_p_value"] == pytest.approx(1 / 32)
    study.table["visit"][4:] = np.arange(20) // 12
    summary, _ = compared(study, "--by", "visit", "--blocks", "subject")
    assert warned(summary, "in 5 of the 6 blocks")


def test_several_columns_of_blocks_are_crossed():
    site, sex = np.arange(24) % 2, np.arange(24) // 2 % 3
    study = study_of(kind=np.arange(24) // 12, site=site, sex=sex, both=site + 2 * sex)
    crossed, joined = (compared(study, "--by", "kind", "--blocks", blocks)[0]
                       for blocks in ("site,sex", "both"))
    assert crossed["blocks"] == 6 and crossed["components"] == joined["components"]


def test_rows_with_gaps_are_left_out_and_counted():
    whole = study_of(site=["x", "y"] * 12)
    gappy = Study(ATLAS, whole.weights, {name: list(each) for name, each in whole.table.items()})
    gappy.table["score"][-1], gappy.table["site"][-2] = "NA", ""
    gappy.table["motion"][-4:-2] = "#N/A", "n/a"
    flags = ["--trend", "score", "--adjust", "motion", "--blocks", "site"]
    summary, edges = compared(gappy, *flags)
    rest = Study(ATLAS, whole.weights[:20], {name: each[:20] for name, each in whole.table.items()})
    assert summary["graphs_with_gaps"] == 4 and edges.equals(compared(rest, *flags)[1])
    assert warned(summary, "4 graphs with a gap in --groups (1 in 'score', 2 in 'motion' and 1 in")


def test_each_pair_of_groups_has_its_own_vertices():
    study = scattered(np.random.default_rng(0), Atlas(16), "normal", (8, 9, 8), (1, 1, 1))
    study.weights[17:] += 3 * study.atlas.pattern("a vertex")
    summary, edges = compared(study, "--table", "pair_vertices=own.csv", "--replicates", 999)
    own = pd.read_csv("own.csv").groupby(["group_a", "group_b"])
    assert own.size().tolist() == [16] * 3 and own.name.first().tolist()[1:] == [10, 10]
    assert own.p_adjusted.min().gt(0.005).tolist() == [True, False, False]
    assert [pair["most_changed"][0]["name"] for pair in summary["pairs"][1:]] == ["10", "10"]
    means = pd.DataFrame(study.weights).groupby(study.table["group"]).mean()
    assert np.allclose(edges.effect, means.max() - means.min())
    assert (edges.group_a == means.idxmin()).all() and (edges.group_b == means.idxmax()).all()


@pytest.mark.parametrize("kind", ["--directed", "--bipartite"])
def test_arcs_and_edges_of_two_modes_keep_their_ends(kind):
    study = study_of()
    plain = compared(study, "--trend", "score")[1]
    for ends in (ATLAS.ends, ATLAS.ends[::-1]):
        study.atlas = Atlas(12)
        study.atlas.ends = ends
        edges = compared(study, "--trend", "score", kind)[1]
        assert (edges[["source", "target"]].values == ends.T).all()
        assert np.allclose(edges.effect, plain.effect)


def test_threads_give_the_same():
    flags = [*study_of(40).write("."), "--trend", "score", "--adjust", "motion", "--replicates",
             599, "--out", "-"]
    assert call("compare", *flags, "--threads", 1).stdout == call("compare", *flags, "--threads",
                                                                  3).stdout


@pytest.mark.parametrize("count", [12, pytest.param(700, marks=pytest.mark.heavy)])
def test_the_coordinates_are_principal_ones(count):
    study = scattered(np.random.default_rng(0), ATLAS, "normal", (count // 2,) * 2, (1, 1))
    summary = run("compare", *study.write("."), "--dim", 2, "--replicates", 9, "--coordinates", 30,
                  "--out-graphs", "graphs.csv")
    table = pd.read_csv("graphs.csv")
    points = table.filter(regex=r"^x\d+$").values
    assert points.shape == (count, min(30, count - 1))
    assert len(summary["graphs"][0]["coordinates"]) == 3
    # Twelve vertices in two dimensions leave the graphs only 24.
    assert np.allclose(squareform(pdist(points)), table.filter(like="distance"), atol=1e-6)
    assert np.allclose(points.T @ points / (points ** 2).sum(),
                       np.diag(summary["coordinate_shares"]))


def test_faulty_designs_are_refused_by_name():
    half = np.arange(24) // 12
    study = study_of(kind=np.array(list("ab"))[half], site=np.repeat(list("wxyz"), 6),
                     sex=["f", "m"] * 12, same=3, age=["89+", *range(20, 43)], id=range(24),
                     third=np.arange(24) // 8, seat=(np.arange(24) + np.arange(24) // 8) % 8,
                     late=np.arange(24) >= 16,
                     weight=[f"{k},5" for k in range(24)])
    study.table["double"] = (2 * study.table["score"] + study.table["motion"]).round(6)
    for flags, says in [
            ("--by kind --adjust sex,site,motion", "'kind' is explained in full by 'site', so"),
            ("--trend score --adjust sex,double,motion", "by 'double' and 'motion'"),
            ("--trend score --adjust score", "'score' is explained in full by 'score'"),
            ("--by third --adjust late", "a group of 'third' is explained in full by 'late'"),
            ("--by sex --blocks third,seat", "third and seat together leave each graph alone"),
            ("--trend site", "--by compares categories"),
            ("--trend same", "'same' is 3 for all"),
            ("--trend score --adjust age", "also '89+'"),
            ("--trend score --adjust weight", "also '0,5'"),
            ("--trend score --adjust factor:id", "24 graphs are too few"),
            ("--trend score --adjust motion,height", "--adjust names 'height'"),
            ("--by score", "--trend score tests it as a quantity")]:
        refused("compare", *study.write("."), *flags.split(), says=says)
    refused("compare", *study.write("."), "--by", "kind", "--trend", "score", says="give one",
            status=2)


def test_columns_that_may_be_misread_get_a_note():
    study = study_of(dose=np.arange(24) % 4, site=1 + np.arange(24) // 8, same="x",
                     iq=[-9999, *range(90, 113)], id=range(24))
    assert warned(compared(study, "--by", "dose")[0], "4 groups without an order; --trend dose")
    summary, _ = compared(study, "--trend", "dose", "--adjust", "site,iq,same", "--blocks", "id")
    for note in ["write factor:site", "'iq' is -9999 for 1 graph", "'same' is the same for all",
                 "'id' leaves each graph alone"]:
        assert warned(summary, note), note


@pytest.mark.heavy
@pytest.mark.parametrize("predictor, noise", [("uneven score", "log-normal"),
                                              ("diagnosis", "normal")])
def test_the_level_holds_where_that_of_a_plain_regression_does_not(predictor, noise, tmp_path):
    found = run_studies(lambda rng: confounded(rng, Atlas(16), noise, predictor=predictor),
                        tmp_path, 100, "--by" if predictor == "diagnosis" else "--trend", "score",
                        "--adjust", "motion", replicates=199, beside=edge_regression)
    most = band(100, confidence=0.999)[1]
    assert max(findings(found)) <= most < sum(each["sum"] <= 0.05 for each in found)


@pytest.mark.heavy
@pytest.mark.parametrize("sizes, scales", [((6, 18), (2, 0.7)), ((12, 12), (2, 0.7))])
def test_groups_that_differ_only_in_scatter_are_not_found_to_differ(sizes, scales, tmp_path):
    found = run_studies(lambda rng: scattered(rng, Atlas(16), "normal", sizes, scales), tmp_path,
                        100, replicates=199)
    assert max(findings(found)) <= band(100, confidence=0.999)[1]
    assert all(each["scatter_differs"] for each in found)


@pytest.mark.heavy
def test_an_edge_that_matches_small_groups_by_chance_is_not_named(tmp_path):
    def study(rng):
        atlas, group = Atlas(60), np.arange(10) % 2
        return Study(atlas, 1.0 * (rng.random((10, len(atlas.mean))) < 0.5),
                     {"group": group, "age": group + rng.normal(size=10)})

    found = run_studies(study, tmp_path, 30, "--adjust", "age", "--dim", 2, replicates=99)
    assert max(findings(found)) <= band(30, confidence=0.999)[1]


@pytest.mark.heavy
def test_the_power_is_above_that_of_a_regression_on_all_edges(tmp_path):
    found = run_studies(lambda rng: confounded(rng, Atlas(24), "counts", effect=0.35), tmp_path, 40,
                        "--trend", "score", "--adjust", "motion", replicates=199,
                        beside=edge_regression)
    assert rejections(found) > max(sum(each[peer] <= 0.05 for each in found)
                                   for peer in ("largest", "sum"))
