"""Compression, archives and workbooks, with their limits."""

import bz2
import datetime
import gzip
import io
import lzma
import os
import subprocess
import tarfile
import zipfile
from pathlib import Path

import networkx as nx
import openpyxl
import pandas as pd
import pytest

import samples
from checks import QUICKLY, edges_read, embedded, pairs_of, refused, text_file
from harness import run

PATH = pairs_of(["ab", "bc", "cd"])
LIST = b"a b\nb c\nc d\n"


def zipped(members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return out.getvalue()


def tarred(members, mode="w"):
    out = io.BytesIO()
    with tarfile.open(fileobj=out, mode=mode) as archive:
        for name, content in members.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return out.getvalue()


def zstd(content):
    return subprocess.run(["zstd", "-c"], input=content, capture_output=True, check=True).stdout


def workbook(**sheets):
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(list(row))
    book.save(out)
    return out.getvalue()


PACKERS = {
    "bz2": bz2.compress, "xz": lzma.compress, "zst": zstd,
    "zip": lambda content: zipped({"Données/gräph": content}),
    "tar": lambda content: tarred({"./g": content}),
    "tar.xz": lambda content: tarred({"g": content}, "w:xz"),
    "gz in zip": lambda content: zipped({"g.gz": gzip.compress(content)}),
    "zip in gz": lambda content: gzip.compress(zipped({"g": content})),
}


@pytest.mark.parametrize("packer", PACKERS)
def test_any_packing_around_any_format(packer):
    for content in (LIST, samples.GRAPHML.encode("utf-16"), workbook(one=PATH)):
        packed = PACKERS[packer](content)
        assert edges_read(text_file(packed))[0] == PATH
        assert edges_read("-", input=packed)[0] == PATH
    assert run("embed", text_file(PACKERS[packer](LIST)), "--stream")["edges"] == 3


@pytest.mark.parametrize("packer", PACKERS)
def test_a_truncated_file_is_refused(packer):
    packed = PACKERS[packer]("".join(f"{k} {k * k % 9973}\n" for k in range(99999)).encode())
    assert run("embed", text_file(packed), *QUICKLY)["vertices"] == 99999
    refused("embed", text_file(packed[:len(packed) // 2]), says="truncated")


@pytest.mark.parametrize("members, chosen", [
    (["README.txt", "__MACOSX/._g.txt", ".DS_Store", "g.txt"], "g.txt"),
    (["k/README.k", "k/meta.k", "k/out.k", "k/ent.k.name"], "k/out.k"),
    (["about.txt", "g.edges", "readme.html"], "g.edges"),
    (["target.csv", "features.json", "site_edges.csv", "citing.txt"], "site_edges.csv"),
])
def test_the_graph_is_found_among_other_members(members, chosen):
    for pack in (zipped, tarred):
        path = text_file(pack({name: LIST if name == chosen else b"x y\n" for name in members}))
        read, summary = edges_read(path)
        assert read == PATH and summary["read"][0]["member"] == chosen


def test_several_graphs_in_an_archive_are_asked_about():
    path = text_file(zipped({"in/2019.csv": LIST, "in/2020.csv": LIST + b"a d\n"}))
    refused("embed", path, says=["'in/2019.csv' and 'in/2020.csv'", "--member"])
    refused("embed", path, "--member", "2021", says="'in/2019.csv'")
    summary = run("test", path, "--member", "2019", "--member", "in/2020.csv")
    assert (summary["edges_a"], summary["edges_b"]) == (3, 4)
    refused("embed", text_file(LIST), "--member", "x", says="--member is for", status=2)
    many = text_file(zipped({f"{year}.csv": LIST for year in range(2001, 2021)}))
    refused("embed", many, says="'2012.csv' and 8 more; choose")


def test_nothing_is_extracted():
    edges_read(text_file(tarred({"../escaped": LIST})))
    assert sorted(os.listdir()) == ["g.graphml", "graph.txt"] and not Path("../escaped").exists()


def nested(times):
    return LIST if times == 0 else zipped({"g": nested(times - 1)})


@pytest.mark.heavy
@pytest.mark.parametrize("make, says", [
    (lambda: zipped({"g": b"1 2\n" * (70 << 20)}), "500 times"),
    (lambda: zstd(b"1 2\n" * (1 << 20)) * 100, "500 times"),
    (lambda: zipped({str(k): b"" for k in range(10001)}), "10,000 entries"),
    (lambda: nested(8), "limit of 6"),
    (lambda: workbook(one=[["x" * 30000] * 2] * 5000), "500 times"),
])
def test_limits(make, says):
    refused("embed", text_file(make()), says=says, timeout=60)


def with_sheet(content):
    with zipfile.ZipFile(io.BytesIO(workbook(one=PATH))) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    sheet = f"<worksheet><sheetData>{content}</sheetData></worksheet>"
    return text_file(zipped(parts | {"xl/worksheets/sheet1.xml": sheet}))


def test_a_sheet_is_read_as_its_csv_would_be():
    rows = [[None, "Who knows whom"], [], [None, "Person", "Friend", "Met", "Weight"],
            [None, "007", "Lee, Ann", datetime.datetime(2024, 1, 15, 9, 5), 0.1 + 0.2],
            [None, 100000, 'the "other"', datetime.date(2024, 2, 29), 2],
            [None, "x", "late", datetime.date(2024, 3, 1), 1]]
    read, summary = edges_read(text_file(workbook(Sheet1=rows, Sheet2=[])), "--weighted",
                               "--window", "..2024-03-01")
    assert read == pairs_of([("007", "Lee, Ann"), ("100000", 'the "other"')])
    assert summary["read"][0]["times_kept"] == ["2024-01-15T09:05:00Z", "2024-02-29"]
    assert (summary["read"][0]["sheet"], summary["eigenvalues"]) == ("Sheet1", [pytest.approx(2)])


def test_a_matrix_in_a_sheet():
    graph = nx.les_miserables_graph()
    nx.to_pandas_adjacency(graph).replace(0, None).to_excel("m.xlsx", startrow=2, startcol=1)
    assert edges_read("m.xlsx")[0] == pairs_of(graph.edges)


def test_rich_inline_and_escaped_text():
    text = ("<c t='inlineStr'><is><r><t>a</t></r><r><t>_x005F_x0041_</t></r>"
            "<rPh><t>no</t></rPh></is></c>")
    read, _ = edges_read(with_sheet(f"<row>{text}<c><f>1+1</f><v>2.0E0</v></c></row>"))
    assert read == [("2", "a_x0041_")]


@pytest.mark.parametrize("content, says", [
    ("<row r='1048577'><c><v>1</v></c></row>", "limit of 1,048,576 rows"),
    ("<row><c r='XFE1'><v>1</v></c></row>", "16,384 columns"),
    ("<row><c t='s'><v>99</v></c></row>", "lacks"),
    ("<row><c><f>1+1</f></c></row>", "no values"),
    ("<row><c r='A1'><v>1</v></c><c r='XFD1'><v>1</v></c></row>"
     + "<row><c><v>1</v></c></row>" * 20000, "500 times"),
], ids=lambda value: value[:12])
def test_faults_of_a_sheet(content, says):
    refused("embed", with_sheet(content), says=says)


def test_sheets_are_chosen_by_name():
    nodes = [("name", "kind"), ("a", "first")]
    path = text_file(workbook(Nodes=nodes, Edges=PATH), "book.xlsx")
    assert embedded(path, "--labels", path)[1].kind["a"] == "first"
    path = text_file(workbook(May=PATH, June=PATH[:2]))
    refused("embed", path, says=["'May' and 'June'", "--sheet"])
    summary = run("test", path, "--sheet", "june", "--sheet", 1)
    assert (summary["edges_a"], summary["edges_b"]) == (2, 3)


def test_the_written_workbook_keeps_what_a_spreadsheet_would_change():
    names = ["_x0041_", "bell\x07", "_x005F_", "two\rlines", "x" * 32767]
    path = text_file("".join(f'"{name}",hub\n' for name in names))
    run("embed", path, "--out", "x.xlsx")
    sheet = zipfile.ZipFile("x.xlsx").read("xl/sheet.xml").decode()
    assert ">_x005F_x0041_<" in sheet and ">bell_x0007_<" in sheet
    assert len(pd.read_excel("x.xlsx")) == 6
    _, table = embedded(path, "--labels", "x.xlsx")
    assert list(table.x1_input) == list(table.x1)
    for name in ("x" * 32768, "\U0001F600" * 16384):
        refused("embed", text_file(f"{name} hub\n"), "--out", "long.xlsx", says="32,767")
    assert not Path("long.xlsx").exists()
