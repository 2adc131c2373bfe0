"""The automatic dimension on real graphs, judged by edges that the command never sees."""

import numpy as np
import scipy.sparse as sp

import harness
from benchmarks.real import GRAPHS
from benchmarks.tools import name_of, sanremo_file, sized, table

FIXED = sized((4, 8, 16, 32), (4,))
LABELLED = [f"labelled/{name}.txt.gz" for name in ("cora", "ppi", "wikipedia-pos", "email-eu-core")]
REPEATED = ["pairs/email-Eu-core-temporal.txt.gz", "series/lyon-school.txt.gz",
            "series/reality-mining.txt.gz"]
EVENTS = [f"events/{name}.txt.gz" for name in ("email-Enron", "email-Eu", "NDC-substances")]


def shared_events(path):
    """The graph whose weights count the events that two vertices share."""
    rows = harness.load_numbers(path, (0, 1))
    members = sp.csr_matrix((np.ones(len(rows)), rows.T))
    upper = sp.triu(members.T @ members, 1)
    return upper + upper.T


def real_graphs(folder):
    """Names, graphs, and whether they have weights."""
    for file in sized([*GRAPHS, *LABELLED, "formats/CA-GrQc.txt.gz"], GRAPHS):
        yield name_of(file), harness.load_graph(harness.DATA / file), False
    yield "sanremo2016", harness.load_graph(sanremo_file(folder), (1, 2)), False
    for file in sized(REPEATED, REPEATED[-1:]):
        yield f"{name_of(file)}, counts", harness.load_graph(harness.DATA / file, counts=True), True
    for file in sized(EVENTS, EVENTS[:1]):
        yield f"{name_of(file)}, shared events", shared_events(harness.DATA / file), True


def held_out(folder):
    row = table("AUC of a tenth of the edges, held out, against their ends paired at random",
                "graph", "automatic d", "its AUC", *(f"d = {dim}" for dim in FIXED))
    for name, adjacency, weighted in real_graphs(folder):
        kept, edges, others = harness.hold_out(adjacency, np.random.default_rng(1))
        path = harness.write_graph(folder / "kept.txt", kept, weighted)
        runs = [harness.embed_binary(path, "--dim", dim, *["--weighted"] * weighted)
                for dim in ("auto", *FIXED)]
        own, *fixed = (harness.auc(estimate, edges, others) for _, estimate in runs)
        row(name, runs[0][0]["dim"], f"{own:.3f}" + (", missed" if own < max(fixed) - 0.02 else ""),
            *(f"{each:.3f}" for each in fixed))


def main(folder, arguments):
    if not harness.DATA:
        raise SystemExit("PREDSUB_DATA must name the folder of real graphs")
    held_out(folder)
