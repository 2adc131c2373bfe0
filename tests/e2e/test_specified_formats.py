"""Formats that have a specification are read as it says, and are refused when they are damaged."""

import datetime
import json
import zipfile

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest

from checks import refused, text_file, warned
from harness import run


def read(path, *flags):
    """The names, the weight of each edge or arc, and the summary."""
    summary = run("convert", path, *flags, "--out", "out.graphml")
    graph = nx.read_graphml("out.graphml")
    names = nx.get_node_attributes(graph, "name")
    order = tuple if "--directed" in flags else sorted
    edges = {"-".join(order([names[u], names[v]])): data.get("weight", 1)
             for u, v, data in graph.edges(data=True)}
    return sorted(names.values()), edges, summary


def ones(*edges):
    return dict.fromkeys(edges, 1)


def links(*pairs):
    return [{"source": u, "target": v} for u, v in pairs]


MATRIX = "0 1 1\n1 0 0\n1 0 0\n"
DL = [
    ("dl labels embedded format edgelist\ndata:\nAnn Bo\nann Cy\n", "", ones("Ann-Bo", "Ann-Cy")),
    ("dl n=3\nlabels embedded\ndata:\né b c\nÉ 0 1 1\nB 1 0 0\nC 1 0 0\n", "", ones("b-é", "c-é")),
    ("dl n=3\nlabels:\nNM23,A,a\ndata:\n" + MATRIX, "", ones("A-NM23", "NM23-a")),
    ("DL\nN=3\nLABELS:\nOn data: x\nb\nc\nDATA:\n" + MATRIX, "",
     ones("On data: x-b", "On data: x-c")),
    ("dl nc 3 nr 2 row labels: a b col labels: x y z data: 1 0 1 0 1 1", "--bipartite",
     ones("a-x", "a-z", "b-y", "b-z")),
    ("dl n=3 format=nodelist1b\ndata:\n2 2 3\n0\n1 2\n", "--directed", ones("1-2", "1-3", "3-2")),
]
PAJEK = [
    ('A title\n*Vertices 3\n1 "&#268;eh"\n2 "say \\"hi\\" x" 0.1 0.2\n3 "c"\n*Edges\n1 2\n1 3\n',
     "", ones('say "hi" x-Čeh', "c-Čeh")),
    ("*Vertices 3\n*Arcslist\n1 2 -3\n2 3\n", "--directed --weighted",
     {"1-2": 1, "1-3": -1, "2-3": 1}),
    ('*Vertices 3\n0 "a"\n1 "b"\n2 "x"\n*Bipartite 2\n0 2 4\n2 1 5\n', "--bipartite --weighted",
     {"a-x": 4, "b-x": 5}),
    ("*Vertices 3\n*Intra\n1 1 2 7\n2 2 3 8\n*Inter\n1 2 2 1\n", "--layer 2 --weighted",
     {"2-3": 8}),
]
FLOW = "p min 3 2\nn 1 4\na 1 2 0 4 7\na 2 3 1 2 9\n"
OTHERS = [
    (FLOW, "--weighted", {"1-2": 4, "2-3": 2}),
    (FLOW, "--weighted --columns weight=cost", {"1-2": 7, "2-3": 9}),
    ('<gexf><graph><attributes class="edge"><attribute id="weight" title="Weight" type="double">'
     '<default>6</default></attribute></attributes><edge source="a" target="c"/>'
     '<node id="a"/><node id="b"/><node id="c"/><edge source="a" target="b" '
     'weight="1"><attvalue for="weight" value="0" start="1"/><attvalue for="weight" value="5" '
     'start="2"/></edge><edge source="b" target="c" weight="3"/></graph></gexf>', "--weighted",
     {"a-b": 5, "b-c": 3, "a-c": 6}),
    ('<graphml><graph><edge source="a" target="b"><data key="weight">3</data></edge></graph>'
     '</graphml>', "--weighted", {"a-b": 3}),
]
RECORDS = [{"origin": u, "destination": v, "n": n, "sent": {"year": 2000 + n}}
           for n, (u, v) in enumerate(["ab", "ac", "bc", "cd"], 1)]
JSON = [
    (json.dumps(RECORDS), "", ones("a-b", "a-c", "b-c", "c-d")),
    ("\n".join(map(json.dumps, RECORDS)),
     "--columns source=destination,target=origin,weight=n,time=sent.year --window 2003.. "
     "--weighted --directed", {"c-b": 3, "d-c": 4}),
    ('[["a", "b", 2], ["b", "c", 3], ["c", null, 4]]', "--weighted", {"a-b": 2, "b-c": 3}),
    ('[["a", "b", {"weight": 2}]]', "--weighted", {"a-b": 2}),
    ('[{"source": "a", "target": "b", "cc": "c"}]', "--columns source,cc", ones("a-c")),
    ('{"links": [{"source": "x", "from": "a", "to": "b"}]}', "", ones("a-b")),
    (json.dumps({"options": {"type": "mixed"}, "nodes": [{"key": name} for name in "abc"],
                 "edges": [*links("ab"), {"source": "b", "target": "c", "undirected": True}]}),
     "--directed", ones("a-b", "b-c", "c-b")),
    (json.dumps({"options": {"type": "undirected"}, "edges": links("ab")}), "--directed",
     ones("a-b", "b-a")),
]


@pytest.mark.parametrize("text, flags, edges", DL + PAJEK + OTHERS + JSON,
                         ids=lambda value: str(value)[:16])
def test_edges_are_read_as_the_format_says(text, flags, edges):
    assert read(text_file(text), *flags.split())[1] == edges


@pytest.mark.parametrize("key", ["name", "Id"])
def test_a_link_to_no_node_adds_one_vertex(key):
    text = json.dumps({"nodes": [{key: name} for name in "abc"], "links": links("ab", "b1", "bz")})
    names, edges, summary = read(text_file(text))
    assert edges == ones("a-b", "1-b", "b-z") and len(names) == 5
    assert warned(summary, "added 2 vertices")


def test_networkx_exports_tuples_to_cytoscape():
    grid = nx.grid_2d_graph(2, 3)
    names, edges, _ = read(text_file(json.dumps(nx.cytoscape_data(grid))))
    assert names == sorted(map(str, grid)) and edges == ones(*(f"{u}-{v}" for u, v in grid.edges))


def metis(graph):
    rows = [" ".join(str(v + 1) for v in graph[u]) for u in range(len(graph))]
    return "\n".join([f"{len(graph)} {graph.size()}", *rows]) + "\n"


KARATE = metis(nx.karate_club_graph())


@pytest.mark.parametrize("name, text, says", [
    ("g.graph", metis(nx.cycle_graph(5))[:-4], "promises 5 edges"),
    ("g.graph", KARATE[:20], "promises 78 edges"),
    ("g.txt", KARATE[:201], "promises 78 edges"),
    ("g.txt", KARATE.replace("\n1 6 7", "\n1 6 8").replace("\n1 7 11\n", "\n1 7 12\n"), "one of"),
    ("g.col", "c a graph\nc that was cut", 'before the line "p"'),
    ("g.gr", "p sp 3 2\na 1 2 5\n", "ends after 1"),
    ("g.txt", "p cnf 3 1\n1 2 -3 0\n", "formula"),
    ("g.gml", 'Creator "Ann on', "quote"),
    ("g.dl", "dl n", '"data:"'),
    ("g.dl", "dl n=3 nm=2 format=edgelist1\ndata:\n1 2\n", "nm promises"),
    ("g.dl", "dl n=3 format=blockmatrix\ndata:\n", "'blockmatrix'"),
    ("g.net", '*Vertices 3\n1 "a"\n2 "b', "truncated"),
    ("g.tgf", "1 Ann\n2 Bo\n3 Cy\n", '"#"'),
    ("g.tgf", "1 Ann\n10 Bo\n1", "two nodes"),
    ("g.lgl", "# a\nb\nc\n# b\nc\nd e f\n", "line 6"),
    ("g.mtx", "4 4 3\n2 1\n3 2\n4", "an entry has"),
    ("g.gdf", "nodedef>name\na\nb\nedgedef>node1,node2\na,", "no target"),
    ("g.txt", '<?xml version="1.0"?>\n<grap', "truncated"),
    ("g.txt", '<graphml><graph><node id="a"/><edge ', "truncated"),
    ("g.txt", '{"a": 1, "b": 2}\n{"a": 2, "b"', "truncated"),
    ("g.txt", repr({"links": links("ab")}), "json.dump"),
    ("g.txt", "{0: [1, 2], 1: [0]}", "json.dump"),
    ("g.txt", '[{"name": "a", "size": 3, "imports": ["b"]}]', "'imports'"),
    ("g.txt", "[[1, 2, 3], [0], [0, 3], [0, 2]]", "differ in length"),
], ids=lambda value: str(value)[:16])
def test_damage_gets_the_error_of_the_format(name, text, says):
    refused("embed", text_file(text, name), *["--layer", 1] * ("nm=" in text), says=says)


@pytest.mark.parametrize("name, text, notice", [
    ("g.net", "*Vertices 3\n*Links 3\n1 2\n", "2 lines short"),
    ("g.col", "p edge 3 2\ne 1 2\n", "half"),
    ("g.tgf", "1 a\n2 b\n#\n1 3\n", "such as '3'"),
])
def test_a_possible_cut_gets_a_notice(name, text, notice):
    assert warned(run("embed", text_file(text, name), "--dim", 1), notice)


@pytest.mark.parametrize("name, text, edges", [
    ("g.graph", "3 3\n1 2 2\n1 3 3\n2 3 3\n", 3), ("g.graph", "40 39\n40 38\n39 38\n", 3),
    ("g.txt", "20 4\n5 6\n7 8\n10 16\n11 13\n", 5), ("g.tgf", "1 15\n3 10\n5 12\n", 3),
    ("g.col", "c d\np q\nq c\n", 3),
])
def test_an_edge_list_may_have_any_extension(name, text, edges):
    summary = run("embed", text_file(text, name), "--dim", 1)
    assert (summary["read"][0]["format"], summary["edges"]) == ("edges", edges)


@pytest.mark.parametrize("name, text", [("g.sif", "a pp b c\n"), ("g.adjlist", "a b c\n")])
def test_flags_for_tables_leave_the_extension_its_meaning(name, text):
    assert read(text_file(text, name), "--header", "no")[1] == ones("a-b", "a-c")


@pytest.mark.heavy
def test_long_cdata_is_read_up_to_the_limit():
    def with_cdata(mib):
        return text_file(f'<graphml><desc><![CDATA[{"x" * (mib << 20)}]]></desc>'
                         '<graph><edge source="a" target="b"/></graph></graphml>')
    assert run("embed", with_cdata(11), "--dim", 1)["edges"] == 1
    refused("embed", with_cdata(70), says="64 MiB")


def workbook(rows, formats=()):
    """`formats` are those of the third column, below its title."""
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cell, code in zip(book.active["C"][1:], formats):
        cell.number_format = code
    book.save("book.xlsx")
    return "book.xlsx"


def test_merged_cells_of_pandas():
    frame = pd.DataFrame({"source": list("aaabbc"), "target": list("bcdcdd"),
                          "weight": np.arange(1, 7)})
    frame.set_index(["source", "target"]).to_excel("book.xlsx", startrow=2, startcol=1)
    book = openpyxl.load_workbook("book.xlsx")
    book.active["B1"] = "A caption"
    book.active.merge_cells("B1:D2")
    book.save("book.xlsx")
    assert read("book.xlsx", "--weighted")[1] == {f"{u}-{v}": w for u, v, w in frame.values}


def test_letters_in_a_format_of_numbers_make_no_date():
    formats = ["_-* #,##0.00\\ _R_S_D_-", "0*d", "0.0 dB", "Standard", "[h]:mm"]
    rows = [["a", name, k + 2] for k, name in enumerate("bcdef")]
    path = workbook([["from", "to", "weight"], *rows], formats)
    assert read(path, "--weighted")[1] == {f"{u}-{v}": w for u, v, w in rows}


def test_built_in_formats_of_dates_and_times():
    rows = [["a", "x", datetime.date(2024, 5, 1)], ["b", "x", datetime.time(9, 5)]]
    path = workbook([["from", "to", "at"], *rows], ["mm-dd-yy", "h:mm"])
    assert read(path, "--columns", "3,1", "--header", "yes")[1] == ones("2024-05-01-a",
                                                                        "09:05:00-b")


def test_the_parts_of_a_workbook_are_found_by_their_relationships():
    with zipfile.ZipFile(workbook([["from", "to"], ["a", "b"], ["b", "c"]])) as old:
        parts = {name: old.read(name).decode() for name in old.namelist()}
    with zipfile.ZipFile("moved.xlsx", "w") as new:
        for name, text in parts.items():
            for before, after in [("workbook.xml", "book2.xml"), ("sharedStrings.xml", "s2.xml")]:
                name, text = name.replace(before, after), text.replace(before, after)
            new.writestr(name.replace("sheet1", "Sheet 1"),
                         text.replace("/xl/worksheets/sheet1", "./x/../worksheets/sheet%201"))
    assert read("moved.xlsx")[1] == ones("a-b", "b-c")
