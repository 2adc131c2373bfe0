"""What makes the Python package at home: signatures, pickles, data frames and pictures."""

import base64
import gzip
import inspect
import json
import pickle
import re
import sys
import sysconfig
import typing
from pathlib import Path

import igraph
import joblib
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_array_equal

from checks import text_file
from harness import BINDINGS, ROOT, shell

pytestmark = [pytest.mark.needs("python"), pytest.mark.filterwarnings("ignore::UserWarning")]
OPERATIONS = ["embed", "cluster", "layout", "test", "compare", "track", "predict", "links",
              "generate"]


@pytest.fixture(scope="module")
def results(predsub):
    graphs = [predsub.generate(vertices=80, blocks=2, within=0.2 + 0.3 * (k > 4), seed=k).graph
              for k in range(10)]
    club = nx.karate_club_graph()
    embedding = predsub.embed(club, 3, weighted=True)
    return {"embed": embedding, "cluster": predsub.cluster(club), "layout": predsub.layout(club),
            "test": predsub.test(graphs[0], graphs[9], replicates=99),
            "compare": predsub.compare(graphs, groups=[0] * 5 + [1] * 5),
            "track": predsub.track(graphs, out_vertices=True),
            "predict": predsub.predict(embedding.model, [("new", 0, 2)]),
            "links": predsub.links(embedding.model, top=1),
            "generate": predsub.generate(vertices=50, blocks=2, within=0.3, directed=True)}


@pytest.mark.parametrize("name", OPERATIONS)
def test_every_option_is_in_the_signature_the_hints_and_the_docstring(predsub, name):
    function = getattr(predsub, name)
    parameters, hints = inspect.signature(function).parameters, typing.get_type_hints(function)
    assert not any(each.kind == each.VAR_KEYWORD for each in parameters.values())
    for option in predsub.options(name):
        assert option in parameters and option in hints and f"\n{option} : " in function.__doc__
    assert issubclass(hints["return"], predsub.Result)


def test_the_defaults_in_a_signature_are_the_real_ones(predsub):
    parameters = inspect.signature(predsub.embed).parameters
    defaults = {name: each.default for name, each in parameters.items()
                if each.default is not each.empty}
    for graph in (text_file("a b\nb c\nc a\nc d\n"), nx.karate_club_graph()):
        assert_array_equal(predsub.embed(graph, **defaults).x,
                           predsub.embed(graph, stream=np.False_).x)


def test_labelled_blocks_are_matched_by_their_labels(predsub):
    graphs = {key: nx.gnp_random_graph(30, 0.3, seed=ord(key)) for key in "abcdef"}
    blocks = pd.Series([0, 0, 1, 1, 2, 2], list("adbecf"))
    for groups in ([0, 0, 0, 1, 1, 1], dict(zip("fedcba", [1, 1, 1, 0, 0, 0]))):
        for form in (blocks, blocks.to_dict()):
            table = predsub.compare(graphs, groups=groups, blocks=form).second.to_frame()
            assert dict(zip(table.graph, table.block.astype(int))) == blocks.to_dict()


def test_the_stub_is_current_and_catches_a_wrong_keyword(predsub):
    stub = ROOT / "bindings/python/predsub/__init__.pyi"
    assert shell(f"{sys.executable} {ROOT}/tools/write_stub.py", **BINDINGS) == stub.read_text()
    text_file("import predsub\npredsub.embed([], kind='features', seed=1)\n"
              "predsub.embed([], sead=1)\n", "use.py")
    errors = shell("mypy --follow-imports silent --ignore-missing-imports use.py || true",
                   MYPYPATH=BINDINGS["PYTHONPATH"])
    assert errors.count("error:") == 1 and 'argument "sead"' in errors


def test_numpy_values_are_options(predsub):
    plain = predsub.generate(sizes=[30, 20], matrix=[0.5, 0.125, 0.125, 0.25], seed=3,
                             directed=True)
    drawn = predsub.generate(sizes=np.array([30, 20]), seed=np.uint8(3), directed=np.True_,
                             matrix=np.array([[0.5, 0.125], [0.125, 0.25]], np.float32))
    assert_array_equal(drawn.graph.edges, plain.graph.edges)
    x = predsub.embed(drawn.graph.edges, np.array(2), subsample=np.arange(0, 50, 2),
                      tol=np.float32(1e-8), weighted=np.False_, kind=np.str_("laplacian"))
    assert x.shape == (50, 2) and x.sampled.sum() == 25


def native_parts(result):
    """The library's own summary, but for its times, and the arrays that are not columns."""
    return (json.loads(result.native.to_json()) | {"seconds": None},
            {each.get_name(): each.get_bytes().get_data() for each in result.native.get_arrays()})


def test_a_pickled_map_keeps_the_vertices_that_lie_apart(predsub):
    copy = pickle.loads(pickle.dumps(predsub.layout([*nx.karate_club_graph().edges, (40, 41)])))
    assert native_parts(copy)[1]["apart"] == bytes(34 * [0] + 2 * [1])


@pytest.mark.parametrize("name", OPERATIONS)
def test_a_result_pickles_whole(results, name):
    own = results[name]
    copy = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(own))))
    assert type(copy) is type(own) and copy.summary == own.summary and repr(copy) == repr(own)
    pd.testing.assert_frame_equal(copy.to_frame(), own.to_frame())
    for each, path in [(own, "own.csv"), (copy, "copy.csv")]:
        each.write(path)
    assert Path("own.csv").read_bytes() == Path("copy.csv").read_bytes()
    assert native_parts(copy) == native_parts(own)
    if name in ("compare", "track"):
        pd.testing.assert_frame_equal(copy.second.to_frame(), own.second.to_frame())


def test_a_stored_pickle_opens(predsub):
    """Of predsub.embed(nx.karate_club_graph(), 3), with protocol 4."""
    result = pickle.loads((ROOT / "tests/fixtures/version-1.pickle").read_bytes())
    adjacency = nx.to_numpy_array(nx.karate_club_graph(), weight=None)
    assert adjacency @ result.x == pytest.approx(result.x * result.eigenvalues, abs=1e-7)
    assert list(result.to_frame().index) == list(range(34)) and len(result.graph.edges) == 78
    assert result.model.links(top=1).pairs == 34


def test_stored_studies_open_with_their_tables(predsub):
    """From release f7721a3: 12 graphs on 20 vertices, of which the last six are denser."""
    stored = pickle.loads(gzip.decompress(
        (ROOT / "tests/fixtures/version-1-studies.pickle.gz").read_bytes()))
    assert list(stored["track"].period[stored["track"].change > 0]) == ["6"]
    assert list(stored["track"].tables) == ["periods", "scores"]
    assert len(stored["paths"].tables["vertices"]) == len(stored["paths"].second.x) == 12 * 20
    assert list(stored["compare"].tables["graphs"].group) == [*"a" * 6, *"b" * 6]
    assert [len(stored[name].names) for name in ("test", "cluster", "layout")] == [20, 34, 34]
    assert len(stored["links"].tables["links"]) == 34 and len(stored["graph"].edges) == 38


def test_models_and_graphs_pickle_so_joblib_works(predsub, results, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", BINDINGS["PYTHONPATH"])
    graph, model = results["generate"].graph, results["embed"].model
    x, top = joblib.Parallel(2)([joblib.delayed(predsub.embed)(graph, 2),
                                 joblib.delayed(predsub.links)(model, top=1)])
    assert_array_equal(x.y, predsub.embed(graph, 2).y)
    assert_array_equal(top.score, results["links"].score)
    assert_array_equal(x.model.links(top=1).score, predsub.embed(graph, 2).model.links(top=1).score)
    for flags in ({"bipartite": True}, {"stream": True}):
        result = predsub.embed(text_file("1 1\n1 2\n2 3\n"), 1, **flags)
        pd.testing.assert_frame_equal(pickle.loads(pickle.dumps(result)).to_frame(),
                                      result.to_frame())


EDGES = [(10, 2), (2, 33), (33, 10), (33, 2 ** 62 + 1)]
TEXT = [(str(u), str(v)) for u, v in EDGES]


@pytest.mark.parametrize("make, ids", [
    (lambda: EDGES, EDGES), (lambda: np.array(EDGES), EDGES), (lambda: nx.Graph(EDGES), EDGES),
    (lambda: pd.DataFrame(EDGES, columns=["from", "to"]).assign(zip="75001"), EDGES),
    (lambda: text_file("".join(f"{u} {v}\n" for u, v in EDGES)), EDGES),
    (lambda: pd.DataFrame(EDGES, list("1234"), ["from", "to"]).assign(a="2", b="33"), EDGES),
    (lambda: np.array(TEXT).T, TEXT), (lambda: nx.Graph(TEXT).edges, TEXT),
    (lambda: TEXT, TEXT), (lambda: pd.DataFrame(TEXT, columns=["from", "to"]), TEXT),
    (lambda: igraph.Graph.TupleList(TEXT), TEXT), (lambda: igraph.Graph.TupleList(EDGES), EDGES),
    (lambda: igraph.Graph.Ring(4), [(0, 1), (2, 3)]), (lambda: 1 - np.eye(4), [(0, 1), (2, 3)]),
    (lambda: nx.grid_2d_graph(2, 2), nx.grid_2d_graph(2, 2).edges),
    (lambda: nx.Graph([(1, "a"), ("a", 2.5), (2.5, "7")]), [(1, "a"), (2.5, "7")]),
    (lambda: text_file("007 8\n8 9\n9 10\n"), [("007", "8"), ("9", "10")]),
])
def test_a_frame_is_indexed_by_the_callers_own_ids(predsub, make, ids):
    result, own = predsub.embed(make(), 2), {end for pair in ids for end in pair}
    frame = result.to_frame()
    assert set(frame.index) == own and all(type(name) is str for name in result.names)
    assert (frame.index.dtype == np.int64) == all(type(each) is int for each in own)
    assert_array_equal(frame[["x1", "x2"]], result.x)
    links = pickle.loads(pickle.dumps(result.model)).links(top=1).to_frame()
    assert set(links.source) | set(links.target) <= own


def test_frames_of_two_modes_and_with_labels(predsub):
    seen = pd.DataFrame({"person": [1, 1, 2], "film": ["up", "jaws", "up"]})
    frame = predsub.embed(seen, 1, bipartite=True).to_frame()
    assert list(frame.index) == [("left", 1), ("left", 2), ("right", "jaws"), ("right", "up")]
    coded = pd.DataFrame({"user": [1, 1, 2], "item": ["1", "3", "1"], "rating": [5, 4, 3]})
    result = predsub.embed(coded, 1, bipartite=True)
    assert list(result.to_frame().index.get_level_values("name")) == [1, 2, "1", "3"]
    assert result.model.links().to_frame()[["source", "target"]].values.tolist() == [[2, "3"]]
    hashes = np.array([[2 ** 64 - 1, 5], [5, 7]], np.uint64)
    assert list(predsub.embed(hashes, 1).to_frame().index) == [5, 7, 2 ** 64 - 1]
    labels = text_file("name,team\n10,a\n2,b\n", "labels.csv")
    assert predsub.cluster(EDGES, labels=labels).to_frame().team.loc[[2, 10]].tolist() == ["b", "a"]


@pytest.mark.parametrize("name", OPERATIONS)
def test_results_complete_show_themselves_and_plot(results, name):
    result = results[name]
    assert {*result.columns, *result.summary, "to_frame"} <= set(dir(result))
    assert f"<th>{result.to_frame().columns[0]}</th>" in result._repr_html_()
    ax = result.plot(Figure().subplots())
    assert ax.has_data() and ax.get_title()
    ax.figure.savefig("plot.png")


def test_a_plot_is_coloured_and_names_are_escaped(predsub, results):
    ax = results["embed"].plot(Figure().subplots(), color=np.arange(34) < 10)
    assert_array_equal(ax.collections[1].get_offsets(), results["embed"].x[:10, :2])
    with pytest.raises(predsub.UsageError, match="sampled"):
        results["embed"].plot(Figure().subplots(), color="nothing")
    assert "&lt;b&gt;" in predsub.embed([("<b>", "c")])._repr_html_()


@pytest.mark.needs("explorer")
def test_explore_saves_opens_or_shows_in_place(predsub, results, monkeypatch):
    for name in ("embed", "cluster", "layout", "test", "links", "generate"):
        page = pickle.loads(pickle.dumps(results[name])).explore("page.html")
        assert Path("page.html").read_text() == page.html and "<script" in page.html
        assert page._repr_html_().startswith('<iframe srcdoc="&lt;')
    opened = []
    monkeypatch.setattr("tempfile.tempdir", str(Path.cwd()))
    monkeypatch.setattr("webbrowser.open", lambda address: opened.append(address) or True)
    page = predsub.embed([(1, "x y"), (2, "x y")], 1, bipartite=True,
                         subsample=[1, "x y"]).explore()
    assert Path(opened[0].removeprefix("file://")).read_text() == page.html
    with pytest.raises(predsub.UsageError, match="keep_edges"):
        results["track"].explore()


def payload_of(page, name):
    """The header of one of a saved page's payloads, and the bytes of its arrays by their roles."""
    data = base64.b64decode(re.search(f'data-payload="{name}">([^<]*)', page.html)[1])
    length = int.from_bytes(data[:4], "little")
    header, start = json.loads(data[4:4 + length]), (4 + length + 7) // 8 * 8
    return header, {each["role"]: data[start + each["offset"]:][:each["size"]]
                    for each in header["arrays"]}


@pytest.mark.needs("explorer")
def test_explore_shows_the_very_communities_groups_and_series_of_the_result(predsub):
    found = predsub.cluster(nx.karate_club_graph(), 5, seed=3)
    sent = payload_of(found.explore("page.html"), "map")[1]["communities"]
    assert_array_equal(np.frombuffer(sent, np.int32), found.group)
    titles = ["z/9", "-8", "7", "6", "5", "4", "3", "2"]
    graphs = {title: predsub.generate(vertices=60, blocks=2, within=0.3 + 0.3 * (k > 3),
                                      seed=k).graph for k, title in enumerate(titles)}
    for result in (predsub.track(graphs, keep_edges=True, scaled=True),
                   predsub.compare(graphs, groups=[*"aaaabbbb"], blocks=[*"wxyzwxyz"],
                                   keep_edges=True)):
        page = pickle.loads(pickle.dumps(result)).explore("page.html")
        assert payload_of(page, "map")[0]["titles"] == ["9", *titles[1:]]
        assert payload_of(page, "result")[0]["summary"]["p_value"] == result.p_value


def test_openblas_built_on_openmp_changes_neither_bytes_nor_threads(blocks):
    folder = Path("/usr/lib", sysconfig.get_config_var("MULTIARCH"), "openblas-openmp")
    if not folder.exists():
        pytest.skip("libopenblas0-openmp is not installed")
    script = text_file(f"""
import ctypes, hashlib, predsub
from predsub._library import PredSub
threads = PredSub.Operation.new("embed").get_thread_count
before, x = threads(), predsub.embed("{blocks[0]}", 90, method="ase", tol=0.01, threads=2).x
blas = ctypes.CDLL("libopenblas.so.0")
blas.openblas_set_num_threads(1)
print(blas.openblas_get_parallel(), hashlib.sha1(x).hexdigest(), before, threads())""", "run.py")
    seen = [shell(f"{sys.executable} {script}", **BINDINGS, LD_LIBRARY_PATH=str(folder),
                  OMP_NUM_THREADS=count, OPENBLAS_NUM_THREADS=count).split() for count in "13"]
    assert seen[0] == ["2", seen[1][1], "1", "1"] and seen[1][2:] == ["3", "3"]


def test_each_table_warns_of_what_a_spreadsheet_would_misread(predsub):
    result = predsub.embed([("=1+1", "b"), ("b", "c")], dim=1)
    with pytest.warns(predsub.Notice, match="for a formula"):
        next(iter(result.tables.values())).write("t.csv")
