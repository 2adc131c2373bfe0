"""Delimited edge lists."""

import gzip

import numpy as np
import pytest
from scipy.sparse.linalg import eigsh

from checks import edges_read, embedded, refused, text_file, warned
from harness import adjacency_of, run

PATH = [("1", "2"), ("2", "3"), ("3", "4")]


def edges_of(content, *flags):
    return edges_read(text_file(content), *flags)


@pytest.mark.parametrize("content", [
    "1 2\n2 3\n3 4",
    "1\t2\r\n2\t3\r\n3\t4\r\n",
    "1 2\r2 3\r3 4\r",
    "  1   2\n2\t3\n\n3 4  # last\n",
    "# a comment\n% another\n1,2\n2, 3\n3 ,4\n,\n",
    "source;target\n1;2\n2;3\n3;4\n",
    "sep=;\n1;2\n2;3\n3;4\n",
    "Target|Id|Source\n2|0|1\n3|1|2\n4|2|3\n",
    '"","from","to"\n"1","1","2"\n"2","2","3"\n"3","3","4"\n',
    '"from" "to"\n"1" 1 2\n"2" 2 3\n"3" 3 4\n',
    ",0,1\n0,1,2\n1,2,3\n2,3,4\n",
    "1 2 {}\n2 3 {'weight': 2, 'kind': 'a'}\n3 4 {}\n",
    "1 2\n2 3 0.5\n3 4\n",
    "1 2 1,5\n2 3 2,5\n3 4 0,5\n",
    "1;2;1,5\n2;3;2,5\n3;4;0,5\n",
    "My network, 2020\n\nfrom,to,weight\n1,2,1\n2,3,1\n3,4,1\n",
    "Edges of a small path\n1 2\n2 3\n3 4\n",
    "u,v\n1,2\n2,3\nu,v\n3,4\n",
    "left,right\n1,2\n2,3\n3,4\n",
    "\ufeff1,2\n2,3\n3,4\n",
    "1,2\n2,3\n3,4\n".encode("utf-16"),
    "1,2\n2,3\n3,4\n".encode("utf-16-be"),
    gzip.compress(b"1 2\n2 ") + gzip.compress(b"3\n3 4\n"),
])
def test_spellings_of_one_path(content):
    assert edges_of(content)[0] == PATH


@pytest.mark.parametrize("content, edges", [
    ("1 404647567\n", [("1", "404647567")]),
    ("# header\na b\nc#1 d\n", [("a", "b"), ("c#1", "d")]),
    ("7 007\n", [("007", "7")]),
    ("u v\nv w\n", [("u", "v"), ("v", "w")]),
    ("Ann Lee,Bo Li\nBo Li,Cy\n", [("Ann Lee", "Bo Li"), ("Bo Li", "Cy")]),
    ('"Lee, Ann" "Bo ""B"" Li"\n', [('Bo "B" Li', "Lee, Ann")]),
    ("Zoë,Åke\n".encode("latin-1"), [("Zoë", "Åke")]),
])
def test_names(content, edges):
    assert edges_of(content)[0] == edges


def test_awkward_names_stay_text_in_csv_and_graphml():
    names = ['a"b,c', "=1+1", "</script>", "007", "NA", "a&x", "two\nlines", "#tag", "1e5"]
    content = "".join('hub,"{}"\n'.format(name.replace('"', '""')) for name in names)
    edges, _ = edges_of(content)
    assert {name for edge in edges for name in edge} == {"hub", *names}
    for path in ("graph.txt", "g.graphml"):
        assert set(embedded(path)[1].index) == {"hub", *names}


def test_flags_settle_the_layout():
    assert edges_of("x,1,2\nx,2,3\nx,3,4\n", "--columns", "2,3")[0] == PATH
    assert edges_of("k,p,q\nx,1,2\nx,2,3\nx,3,4\n", "--columns", "p,Q")[0] == PATH
    assert edges_of("4 3\n1:2\n2:3\n3:4\n", "--skip", 1, "--separator", ":")[0] == PATH
    assert edges_of("p,q\na,b\n", "--header", "yes")[0] == [("a", "b")]
    assert edges_of("from,to\n", "--header", "no")[0] == [("from", "to")]
    assert edges_of("#a,#b\n", "--comments", "none")[0] == [("#a", "#b")]
    assert edges_of("Я,Ю\n".encode("cp1251"), "--encoding", "cp1251")[0] == [("Ю", "Я")]


CHAIN = "".join(f"{k} {k + 1}\n" for k in range(1, 20))


@pytest.mark.parametrize("content, notice", [
    ("1 2\n2 1\n1 2\n", "merged 2 repeated"),
    ("1 2 5\n2 3 7\n", "ignored"),
    ("source,target\n#a,b\nb,c\n", "--comments none"),
    ("a b\n#c d\n", "--comments none"),
    (CHAIN + "Total 19\n", "'Total'"),
    ("20 19\n" + CHAIN, "--header no"),
    ("20 19\n0 1\n" + CHAIN.removesuffix("19 20\n"), "--header yes"),
    ("hither yon\n" + CHAIN.replace(" ", "x ").replace("\n", "x\n"), "--header no"),
    ("Zed Yan\n" + "".join(f"Ann B{'o' * k}\n" for k in range(1, 12)), "--header yes"),
])
def test_assumptions_are_noted(content, notice):
    assert warned(edges_of(content)[1], notice)


@pytest.mark.parametrize("content, says", [
    ("1 2\n2 3\n4\n", ["graph.txt", "line 3", "1 field"]),
    ("a,b\nb,c\nc,\n", ["line 3", "missing"]),
    ("a,b\nb,c\nLee, Ann,c\n", ["line 3", "3 fields", "quotes"]),
    ("New York Boston\nSan Diego Austin\n", ["line 1", "--columns"]),
    ('a,b\nb,"c\nc,d\n', ["line 2", "never closed"]),
    ("é ü\nñ ß\n".encode() + b"a \xff\n", ["line 3", "--encoding"]),
    (b"\x00\x01\x02\x00\x00\x07\xff", "binary"),
    (b"PK\x03\x04", "zip"),
    ('{"nodes": []}', "JSON"),
    (gzip.compress(CHAIN.encode())[:-9], "truncated"),
    ("a " + "b" * 5000000, ["line 1", "4 MiB"]),
], ids=lambda value: str(value)[:20])
def test_faults_are_named(content, says):
    refused("embed", text_file(content), says=says)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_many_blocks_with_odd_rows_among_them(encoding):
    pairs = np.random.default_rng(1).integers(0, 3000, (900000, 2)) * 977
    lines = [f"{a} {b}\n" for a, b in pairs.tolist()]
    for at in range(7, len(lines), 100003):
        lines[at] = f"# note\n {lines[at]}"
    summary = run("embed", text_file("".join(lines).encode(encoding)), "--dim", 1)
    low, high = pairs.min(1), pairs.max(1)
    assert summary["edges"] == len(np.unique((low << 32 | high)[low != high]))
    lines[-2] = "5\n"
    refused("embed", text_file("".join(lines).encode(encoding)), says="line 900008:")


def test_names_beyond_the_cache_keep_their_edges_and_their_lines():
    """So many names are looked up in batches. Among them are quoted, long and numeric ones."""
    rng = np.random.default_rng(1)
    names = [f'"v, {k}"' if k % 3 else str(k) for k in range(40000)] + ["x" * 300000]
    pairs = np.vstack([rng.integers(40000, size=(90000, 2)), [[5, 40000], [40000, 7]]])
    rows = [f"{names[u]},{names[v]},{u + v}\n".encode() for u, v in pairs]
    path = text_file(b"".join(rows), "g.csv")
    expected = adjacency_of(pairs, len(names), counts=True).tocoo()
    expected.data *= expected.row + expected.col
    for flags in ([], ["--stream"]):
        summary = run("embed", path, "--weighted", "--method", "ase", "--dim", 1, "--tol", 1e-9,
                      *flags)
        assert summary["edges"] == expected.nnz // 2
        assert summary["eigenvalues"] == pytest.approx(eigsh(expected, 1, which="LA")[0])
    rows[80000] = b"lonely\n"
    refused("embed", text_file(b"".join(rows), "g.csv"), says="line 80001")
