"""A result's tables by name, and the one reader of the tables that go in."""

import json
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from checks import graph_file, refused, table_file, text_file, warned
from harness import call, read_table, run
from studies import shocked_series, two_blocks


@pytest.fixture
def series():
    table_file([(v, "ab"[v // 30]) for v in range(60)], "name,half", "halves.csv")
    table_file([(f"g{k:02}", "before" if k < 6 else "after") for k in range(12)], "file,when",
               "groups.csv")
    return [table_file(edges, "from,to", f"g{k:02}.csv")
            for k, edges in enumerate(shocked_series())]


def tables_of(operation):
    text = call(operation, "--help").stdout.split("Tables, for --table:\n")[1].split("\n\n")[0]
    return [line.split()[0] for line in text.splitlines() if line[2] != " "]


def with_tables(operation, *arguments):
    """The summary, and every table that the operation declares."""
    names = tables_of(operation)
    summary = run(operation, *arguments, *(f"--table={name}={name}.tsv" for name in names))
    return summary, {name: pd.read_table(f"{name}.tsv", float_precision="round_trip")
                     for name in names}


def test_the_tables_of_communities_agree_with_the_graph(series):
    summary, tables = with_tables("cluster", series[0], "--labels", "halves.csv", "--out", "x.tsv")
    assert Path("x.tsv").read_bytes() == Path("vertices.tsv").read_bytes()
    group = tables["vertices"].set_index("name").group
    assert list(tables["communities"]["size"]) == [30, 30] == summary["sizes"]
    assert tables["communities"].leaders[0].split("|") == summary["communities"][0]["leaders"]
    assert list(tables["composition"].share) == [1, 1]
    ends = np.sort(group[two_blocks(0).ravel()].to_numpy().reshape(-1, 2))
    blocks = tables["blocks"].set_index(["from", "to"])
    for pair, possible in [((1, 1), 435), ((1, 2), 900), ((2, 2), 435)]:
        edges = (ends == pair).all(1).sum()
        assert_allclose(blocks.loc[pair], [edges, edges / possible])


def test_the_table_of_ties_has_the_change_first(series):
    summary, tables = with_tables("test", series[0], series[-1], "--labels", "halves.csv")
    across = [int((edges[:, 0] // 30 != edges[:, 1] // 30).sum())
              for edges in shocked_series()[::11]]
    assert list(tables["ties"].iloc[0]) == ["a", "b", "gained", *across, 0.001]
    assert list(tables["components"].p_value) == [
        each["p_value"] for each in summary["components"].values()]
    assert list(tables["vertices"].name[:10].astype(str)) == [
        each["name"] for each in summary["most_changed"]]
    _, tables = with_tables("test", series[0], series[1], "--method", "ase", "--replicates", 19)
    assert tables["ties"].empty and "p_adjusted" in tables["ties"]


def test_the_tables_of_groups(series):
    summary, tables = with_tables("compare", *series, "--groups", "groups.csv", "--labels",
                                  "halves.csv")
    assert tables["groups"].to_numpy().tolist() == [["before", 6], ["after", 6]]
    (pair,) = summary["pairs"]
    assert list(tables["pairs"].iloc[0]) == [*pair["groups"], pair["p_value"], pair["p_adjusted"],
                                             pair["effect_size"], *pair["effect_interval"]]
    assert list(tables["ties"].iloc[0][:5]) == ["before", "after", "a", "b", "gained"]
    assert list(tables["graphs"].edges) == list(map(len, shocked_series()))


def test_a_series_gives_its_kept_edges_and_its_positions_together(series):
    summary, tables = with_tables("track", *series, "--keep-edges", "--out-vertices", "v.tsv")
    assert Path("v.tsv").read_bytes() == Path("vertices.tsv").read_bytes()
    assert len(tables["vertices"]) == 60 * 12
    (change,) = tables["changes"].itertuples()
    assert (change.period, change.changed) == ("g06", summary["changes"][0]["changed"])
    assert (tables["scores"].p_adjusted_1 <= 0.05).sum() == change.changed
    kept = tables["kept_edges"]
    assert kept[kept.graph == "g03"].iloc[:, 1:].to_numpy().tolist() == two_blocks(3).tolist()
    assert list(tables["communities"]["size"]) == [30, 30] and set(tables["ties"].period) == {"g06"}


def test_a_workbook_has_every_table_and_still_serves_as_labels(series):
    _, tables = with_tables("cluster", series[0], "--labels", "halves.csv", "--out", "all.xlsx")
    sheets = pd.read_excel("all.xlsx", sheet_name=None)
    assert list(sheets) == ["PredSub", "composition", "communities", "blocks", "levels", "scales",
                            "changes"]
    for name in list(sheets)[1:-1]:
        pd.testing.assert_frame_equal(sheets[name], tables[name], check_dtype=False)
    assert run("cluster", series[1], "--labels", "all.xlsx", "--by", "group")["by"] == "group"


def test_a_wrong_table_is_refused_before_the_run():
    refused("cluster", "absent.csv", "--table", "ties=t.csv", status=2,
            says=["no table 'ties'", "communities, blocks"])
    refused("cluster", "absent.csv", "--table", "t.csv", status=2, says="NAME=FILE")
    refused("cluster", "absent.csv", "--table", "blocks=t.gml", status=2, says="cannot be written")
    refused("cluster", "absent.csv", "--table", "blocks=t.csv", "-o", "t.csv", status=2,
            says="two outputs")
    graph = graph_file(nx.karate_club_graph())
    refused("cluster", graph, "--table", f"blocks={graph}", status=2, says="overwrite")


FORMS = {
    "plain": lambda rows: "key,kind\n" + "".join(f"{key},{kind}\n" for key, kind in rows),
    "a caption": lambda rows: "Table 1\n\n" + FORMS["plain"](rows),
    "comments": lambda rows: "# made by hand, on a Monday, twice\n" + FORMS["plain"](rows).replace(
        "\n", "\n# a remark, with a comma\n", 2),
    "titles in a comment": lambda rows: "# about this\n# " + FORMS["plain"](rows),
    "R's row names": lambda rows: '"kind"\n' + "".join(f'"{key}" "{kind}"\n' for key, kind in rows),
    "R's row names, unquoted": lambda rows: "kind\n" + "".join(f"{a}\t{b}\n" for a, b in rows),
    "pandas's index": lambda rows: ",key,kind\n" + "".join(
        f"{100 + k},{key},{kind}\n" for k, (key, kind) in enumerate(rows)),
    "the key last": lambda rows: "kind;key\n" + "".join(f"{kind};{key}\n" for key, kind in rows),
    "UTF-16": lambda rows: FORMS["plain"](rows).encode("utf-16"),
}


@pytest.mark.parametrize("form", FORMS)
def test_labels_and_groups_take_the_same_files(series, form):
    labels = text_file(FORMS[form]([(v, "ab"[v // 30]) for v in range(60)]), "labels.txt")
    summary = run("cluster", series[0], "--labels", labels, "--out", "x.csv")
    assert list(read_table("x.csv").kind) == [*"a" * 30, *"b" * 30] and not summary["warnings"]
    groups = text_file(FORMS[form]([(f"g{k:02}", "ab"[k // 6]) for k in range(12)]), "groups.txt")
    summary = run("compare", *series, "--groups", groups, "--replicates", 99)
    assert summary["by"] == "kind" and not warned(summary, "--groups")
    assert summary["groups"] == [{"name": "a", "graphs": 6}, {"name": "b", "graphs": 6}]


def test_names_of_labels_may_start_as_comments_do():
    graph = text_file("from,to\n#a,#b\n#b,#c\n#c,#a\n")
    labels = text_file("tag,kind\n#a,x\n#b,y\n#c,x\n", "labels.csv")
    run("embed", graph, "--comments", "none", "--labels", labels, "--out", "x.csv")
    assert list(read_table("x.csv").kind) == [*"xyx"]


def test_the_summary_keeps_its_lists(series):
    """They are released, though tables now hold the same."""
    summary = json.loads(call("track", *series, "--json").stdout)
    assert {"ties", "most_changed", "stretch"} <= set(summary["changes"][0])
