"""An option means something because it was given, and one without effect gets a note."""

import networkx as nx
import pytest

from checks import graph_file, refused, table_file
from harness import run
from studies import two_blocks


def unused(summary):
    return [each.split()[0] for each in summary["warnings"] if "has no effect" in each]


def test_the_default_cap_holds_for_features_if_it_is_given():
    graph = graph_file(nx.gnm_random_graph(2000, 12000, 1))
    dims = [run("embed", graph, "--kind", "features", *flags)["dim"]
            for flags in ([], ["--max-dim", 32], ["--max-dim", 31])]
    assert dims == [128, 32, 31]


@pytest.mark.parametrize("flags, model, ignored", [
    (["--within", 0.01], "blocks", []), (["--within", 0.02], "blocks", []),
    (["--between", 0.002], "blocks", []), ([], "paper", []),
    (["--blocks", "auto", "--directed=false"], "paper", []),
    (["--within", 0.01, "--dim", 3], "paper", ["--within"]),
    (["--blocks", 2, "--dim", 5], "blocks", ["--dim"]),
    (["--matrix", "0.1,0,0,0.1", "--within", 0.3], "blocks", ["--within"]),
])
def test_any_option_of_a_block_model_draws_one(flags, model, ignored):
    summary = run("generate", "--vertices", 200, *flags)
    assert (summary["model"], unused(summary)) == (model, ignored)


def test_an_option_of_another_model_is_still_refused():
    refused("generate", "--blocks", 2, "--dim", 3, status=2, says="--dim does not belong")


@pytest.mark.parametrize("operation, flags, ignored", [
    ("embed", ["--method", "ase"], ["--size", 20]),
    ("embed", ["--method", "ase"], ["--sampling", "degree"]),
    ("embed", ["--method", "ase"], ["--refine", 2]),
    ("embed", ["--dim", 2], ["--max-dim", 32]),
    ("embed", [], ["--parts", 4]),
    ("embed", ["--subsample", "some.txt", "--dim", 2], ["--sampling", "top"]),
    ("cluster", ["--groups", 2], ["--max-groups", 3]),
    ("test", ["b.csv", "--method", "ase", "--replicates", 19], ["--size", 20]),
    ("test", ["b.csv"], ["--norm", "frobenius"]),
    ("track", ["b.csv", "--dim", 2], ["--max-dim", 5]),
])
def test_an_option_without_effect_gets_a_note_and_changes_nothing(operation, flags, ignored):
    first = table_file(two_blocks(1), name="a.csv")
    table_file(two_blocks(2), name="b.csv")
    table_file([[v] for v in range(0, 60, 2)], name="some.txt")
    assert unused(run(operation, first, *flags, "--out", "plain.csv")) == []
    assert unused(run(operation, first, *flags, *ignored, "--out", "given.csv")) == ignored[:1]
    assert open("plain.csv").read() == open("given.csv").read()


def test_a_flag_for_text_gets_a_note_on_another_format():
    nx.write_graphml(nx.karate_club_graph(), "club.graphml")
    assert unused(run("embed", "club.graphml", "--separator", ";")) == ["--separator"]
