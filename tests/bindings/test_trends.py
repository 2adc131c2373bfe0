"""Trends and covariates from Python and R, and the picture of the edges."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

from cohorts import Atlas, confounded
from harness import BINDINGS, TYPELIB, shell
from test_results import payload_of

pytestmark = [pytest.mark.needs("python"), pytest.mark.filterwarnings("ignore::UserWarning")]

ATLAS = Atlas(16)
OPTIONS = {"trend": "score", "weighted": True, "replicates": 199, "seed": 1}


@pytest.fixture
def study():
    """The edges and the table of a study in which one block's edges grow with the score."""
    made = confounded(np.random.default_rng(0), ATLAS, "normal", 40, effect=8)
    graph, pair = np.nonzero(made.weights)
    edges = pd.DataFrame({"layer": graph, "source": ATLAS.ends[0][pair],
                          "target": ATLAS.ends[1][pair], "weight": made.weights[graph, pair]})
    table = pd.DataFrame({"graph": range(40), **made.table, "age": np.arange(40) % 7 + 20,
                          "site": list("xy") * 20, "sex": list("ffmm") * 10})
    table.loc[0, "age"] = np.nan
    edges.to_csv("edges.csv", index=False)
    table.to_csv("table.csv", index=False)
    return edges, table


def test_python_takes_lists_of_columns(predsub, study):
    edges, table = study
    listed = predsub.compare(edges, groups=table, adjust=["motion", "age"], blocks=["site", "sex"],
                             **OPTIONS)
    joined = predsub.compare("edges.csv", groups="table.csv", adjust="motion,age",
                             blocks="site,sex", **OPTIONS)
    assert (listed.blocks, listed.graphs_with_gaps) == (4, 1)
    assert np.allclose(listed.score, joined.score)
    assert listed.plot(Figure().subplots()).figure.axes[1].get_ylabel() == "score"


@pytest.mark.needs("explorer")
def test_the_explorer_repeats_a_trend_with_its_covariates(predsub, study):
    result = predsub.compare(study[0], groups=study[1], adjust=["motion", "age"], blocks="site",
                             keep_edges=True, **OPTIONS)
    shown = payload_of(result.explore("page.html"), "result")[0]["summary"]
    for key in "trend", "adjusted_for", "blocks", "p_value", "changed_edges":
        assert shown[key] == result.summary[key]
    assert shown["effect_size"] == pytest.approx(result.effect_size)


@pytest.mark.parametrize("kind", [{}, {"directed": True}, {"bipartite": True}])
def test_the_picture_of_the_edges_shows_the_block_that_changed(predsub, study, kind):
    result = predsub.compare(study[0], groups=study[1], adjust="motion", **OPTIONS, **kind)
    ax = result.plot(Figure().subplots(), color=result.names.astype(int) % 4, table="edges")
    rows, columns = ([int(each.get_text()) for each in ticks]
                     for ticks in (ax.get_yticklabels(), ax.get_xticklabels()))
    assert [row % 4 for row in rows] == sorted(row % 4 for row in rows)
    strong = np.argwhere((ax.images[0].get_alpha() == 1) & (ax.images[0].get_array() > 1))
    expected = set(map(tuple, ATLAS.ends.T[ATLAS.pattern("a block") > 0]))
    assert {(rows[i], columns[j]) for i, j in strong} == (
        expected if kind else expected | {pair[::-1] for pair in expected})
    ax.figure.savefig("edges.png")


@pytest.mark.needs("r")
def test_r_takes_vectors_of_columns_and_draws(predsub, study):
    Path("study.R").write_text("""
        library(predsub)
        found <- predsub_compare(read.csv("edges.csv"), read.csv("table.csv"), trend = "score",
          adjust = c("motion", "age"), blocks = c("site", "sex"), weighted = TRUE, replicates = 199,
          seed = 1)
        pdf("study.pdf")
        plot(found)
        plot(found, table = "edges")
        invisible(dev.off())
        cat(sprintf("[%s]", toString(c(found$summary$blocks, found$tables$edges$effect[1]))))""")
    expected = predsub.compare(study[0], groups=study[1], adjust="motion,age", blocks="site,sex",
                               **OPTIONS)
    assert json.loads(shell("Rscript study.R", **BINDINGS, **TYPELIB)) == pytest.approx(
        [4, expected.tables["edges"].effect[0]])
