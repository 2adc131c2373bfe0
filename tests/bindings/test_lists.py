"""Lists of graphs, events and series from Python, R and introspection, against the command."""

import json

import igraph
import numpy as np
import pandas as pd
import pytest

from dependent import block_series, coin_splits, team_events, write_groups, write_layers
from harness import BINDINGS, TYPELIB, adjacency_of, run, shell

pytestmark = [pytest.mark.needs("python"), pytest.mark.filterwarnings("ignore::UserWarning")]

GROUPS, SUBJECTS = list("aaaaaabbbbbb"), [1, 2, 3, 4, 5, 6] * 2


@pytest.fixture
def graphs():
    graphs = list(block_series(np.random.default_rng(0), 12, 40, moved=2, at=6, within=0.5))
    write_layers("all.txt", graphs)
    write_groups("groups.csv", range(12), group=GROUPS, subject=SUBJECTS)
    return graphs


def test_python_takes_any_list_of_graphs(predsub, graphs):
    expected = run("compare", "all.txt", "--groups", "groups.csv", "--replicates", 199)
    matrices = [adjacency_of(edges, 40) for edges in graphs]
    for source, groups in [
            (matrices, GROUPS), (np.array([each.toarray() for each in matrices]), np.array(GROUPS)),
            ((igraph.Graph(40, edges.tolist()) for edges in graphs), pd.Series(GROUPS)),
            ({f"s{k}": edges.tolist() for k, edges in reversed(list(enumerate(graphs)))},
             {f"s{k}": group for k, group in enumerate(GROUPS)}),
            (dict(enumerate(matrices)), pd.Series(GROUPS)),
            (matrices, pd.DataFrame({"kind": GROUPS})),
            (pd.read_csv("all.txt", sep=" "), pd.read_csv("groups.csv")),
            ("all.txt", "groups.csv")]:
        result = predsub.compare(source, groups=groups, replicates=199)
        assert result.statistic == pytest.approx(expected["statistic"])
        assert np.allclose(result.second.distance, expected["distances"])
    shuffled = predsub.compare(dict(enumerate(matrices)), groups=pd.Series(GROUPS)[::-1])
    assert {each["name"]: each["group"] for each in shuffled.graphs}["0"] == "a"
    paired = run("compare", "all.txt", "--groups", "groups.csv", "--blocks", "subject")
    assert predsub.compare(*matrices, groups=GROUPS, blocks=SUBJECTS).p_value == paired["p_value"]


def test_python_tracks_and_exchanges_events(predsub, graphs):
    frame = pd.read_csv("all.txt", sep=" ")
    frame["when"] = pd.Timestamp("2024-01-01") + pd.to_timedelta(frame.pop("layer"), "D")
    result = predsub.track(frame, every="day", out_vertices=True)
    assert result.p_value == run("track", "all.txt")["p_value"]
    assert result.period[result.change == 1] == ["2024-01-07"] and len(result.second.x) == 480
    predsub.track("all.txt", layer=(3, 1, 2), out_vertices="paths.csv")
    assert list(pd.read_csv("paths.csv").period[:3]) == [3, 1, 2]
    with pytest.raises(predsub.UsageError, match="one file"):
        predsub.track([frame, frame], every="day")
    coin_splits(team_events(500, 40))(0, "a.txt", "b.txt")
    frames = [pd.read_csv(name, sep=" ") for name in ("a.txt", "b.txt")]
    assert predsub.test(*frames, unit="day").statistic == run("test", "a.txt", "b.txt", "--unit",
                                                              "day")["statistic"]


def test_an_operation_refuses_a_graph_that_was_read_for_another(predsub, graphs):
    from predsub._library import Gio, GLib, PredSub
    reader, track, embed = PredSub.Reader.new(), *map(PredSub.Operation.new, ("track", "embed"))
    reader.prepare(track, 1)
    embed.set_property("graph", reader.read("all.txt", None))
    with pytest.raises(GLib.Error, match="'split'"):
        embed.run(None)
    strangers = Gio.ListStore.new(PredSub.Reader)
    strangers.append(reader)
    track.set_property("graphs", strangers)
    with pytest.raises(GLib.Error, match="list of graphs"):
        track.run(None)


R_SCRIPT = """
library(predsub)
rows <- read.table("all.txt", header = TRUE)
frames <- lapply(split(rows, rows$layer), function(part) part[-1])
groups <- read.csv("groups.csv")
cube <- sapply(frames, simplify = "array", function(edges) {
  cells <- matrix(0, 40, 40, dimnames = list(0:39, 0:39))
  replace(cells, rbind(as.matrix(edges), as.matrix(edges[2:1])) + 1, 1)
})
first <- predsub_compare(frames, groups$group, seed = 1)
p <- function(result) result$summary$p_value
cat(sprintf("[%s]", toString(c(
  p(first), p(predsub_compare(rows, groups, seed = 1)),
  p(predsub_compare(cube, "groups.csv", seed = 1)),
  p(predsub_compare(unname(frames), groups$group, blocks = groups$subject, seed = 1)),
  p(predsub_track(frames, seed = 1)), first$second$distance2[1],
  nrow(predsub_track("all.txt", out_vertices = TRUE)$second)
))))
"""


@pytest.mark.needs("r")
def test_r_takes_any_list_of_graphs(graphs):
    with open("lists.R", "w") as file:
        file.write(R_SCRIPT)
    plain, paired = (run("compare", "all.txt", "--groups", "groups.csv", *flags)
                     for flags in ([], ["--blocks", "subject"]))
    assert json.loads(shell("Rscript lists.R", **BINDINGS, **TYPELIB)) == pytest.approx(
        [plain["p_value"]] * 3 + [paired["p_value"], run("track", "all.txt")["p_value"],
                                  plain["distances"][0][1], 480])
