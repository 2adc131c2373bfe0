"""Tables of pyarrow, polars and DuckDB go in, and ours go out to them."""

import datetime
import decimal
import gc
import pickle
import uuid

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet
import pytest
from numpy.testing import assert_allclose

from checks import pairs_of, table_file
from studies import messages, shocked_series, two_blocks

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

LONG = "a name that is too long for a view"
EDGES = pa.table({"weight": [2.0, 3, 1, 4, 0], "to": ["b", "c", "c", LONG, "b"],
                  "from": ["a", "b", "a", "c", LONG]})
MATRIX = np.array([[0, 0, 2, 1], [0, 0, 0, 4], [2, 0, 0, 3], [1, 4, 3, 0]])


def edges_of(result):
    return pairs_of(result.names[result.graph.edges])


def with_column(table, name, column):
    return table.set_column(table.schema.get_field_index(name), name, column)


def as_parquet(table):
    pyarrow.parquet.write_table(table, "edges.parquet")
    return "edges.parquet"


FORMS = {
    "pyarrow": lambda: EDGES,
    "a batch": lambda: EDGES.to_batches()[0],
    "a reader": lambda: EDGES.to_reader(2),
    "chunks": lambda: pa.concat_tables([EDGES[:1], EDGES[:0], EDGES[1:]]),
    "a slice": lambda: pa.concat_tables([EDGES, EDGES]).combine_chunks()[5:],
    "large text": lambda: with_column(EDGES, "to", EDGES["to"].cast(pa.large_string())),
    "a dictionary": lambda: with_column(EDGES, "to", EDGES["to"].dictionary_encode()),
    "halves": lambda: with_column(EDGES, "weight", EDGES["weight"].cast(pa.float16())),
    "a list beside": lambda: EDGES.append_column("tags", pa.array([[1], [], None, [2, 3], []])),
    "polars": lambda: pl.DataFrame(EDGES),
    "categories": lambda: pl.DataFrame(EDGES).cast({"from": pl.Categorical, "weight": pl.UInt8}),
    "duckdb": lambda: duckdb.from_arrow(EDGES),
    "sums": lambda: duckdb.from_arrow(EDGES).aggregate('"from", "to", sum(weight::int) as weight'),
    "decimals": lambda: duckdb.from_arrow(EDGES).select('"from", "to", weight::decimal(5, 2) as w'),
    "pandas": lambda: EDGES.to_pandas(),
    "pandas on Arrow": lambda: EDGES.to_pandas(types_mapper=pd.ArrowDtype),
    "parquet": lambda: as_parquet(EDGES),
}


@pytest.mark.parametrize("form", FORMS)
def test_forms_of_one_weighted_graph(predsub, form):
    result = predsub.embed(FORMS[form](), 4, weighted=True)
    assert list(result.names) == ["a", LONG, "b", "c"]
    assert_allclose(result.x * result.signs @ result.x.T, MATRIX, atol=1e-9)


@pytest.mark.parametrize("make", [pa.table, pl.DataFrame, lambda d: duckdb.from_arrow(pa.table(d))])
@pytest.mark.parametrize("ids", [[2 ** 62 + k for k in range(4)], [2 ** 40 + k for k in range(4)],
                                 [-3, -2, 0, 7], ["1", "2", "3", "4"], ["007", "7", "NA", "é"]])
def test_titles_and_ids_stay_exact(predsub, make, ids):
    result = predsub.embed(make({"weight": [0.5] * 4, "source": [*ids[:3], None],
                                 "target": [*ids[1:], ids[0]]}), 1, weighted=True)
    assert edges_of(result) == pairs_of(zip(ids, ids[1:]))
    assert set(result.to_frame().index) == set(ids)


@pytest.mark.parametrize("make", [pa.table, pl.DataFrame,
                                  lambda data: pd.DataFrame(data).convert_dtypes()])
def test_a_false_weight_is_no_edge(predsub, make):
    table = make({"source": [1, 2, 3], "target": [2, 3, 4], "weight": [True, False, None]})
    assert edges_of(predsub.embed(table, 1)) == pairs_of(["12", "34"])


def test_every_type_comes_through_as_a_label(predsub):
    key, moment = uuid.UUID(int=2 ** 100 + 11), datetime.datetime(1969, 12, 31, 23, 59, 58, 250000)
    given = {"flag": ([True, False], [True, False]), "gap": ([7, None], [7, None]),
             "long": ([2 ** 63 - 1, 1], [str(2 ** 63 - 1), "1"]),
             "day": ([datetime.date(2024, 2, 29), None], ["2024-02-29", None]),
             "moment": ([moment, None], ["1969-12-31T23:59:58.250000", None]),
             "span": ([datetime.timedelta(minutes=1.5), None], [90, None]),
             "price": ([decimal.Decimal("-1.25"), None], [-1.25, None]),
             "key": (pa.array([key.bytes, None], pa.binary(16)), [str(key), None]),
             "raw": ([b"a\0\xff", b"b"], ["a??", "b"]), "none": ([None, None], [None, None])}
    labels = pa.table({"name": ["a", "b"], **{title: pair[0] for title, pair in given.items()},
                       "v": pa.array([[1, 2], None], pa.list_(pa.int8(), 2)), "l": [[1], [2, 3]]})
    with pytest.warns(predsub.Notice, match="left the column 'l' empty"):
        result = predsub.embed([("a", "b")], 1, labels=labels)
    table = pa.table(result).to_pydict()
    assert {title: table[title] for title in given} == {
        title: pair[1] for title, pair in given.items()}
    assert (table["v1"], table["v2"]) == ([1, None], [2, None])


@pytest.mark.parametrize("kind", [pl.Date, pl.Datetime("ns"), pl.Datetime("ms", "Asia/Tokyo")])
def test_times_and_events_mean_what_a_files_do(predsub, kind):
    rows = [(*row[:3], datetime.date(2024, 3, 1 + row[3])) for row in messages(1)]
    path = table_file(rows, "from,to,event,date")
    frame = pl.DataFrame(rows, ["from", "to", "event", "date"], orient="row").cast({"date": kind})
    pd.testing.assert_frame_equal(*(predsub.track(each, every="day").to_frame()
                                    for each in (path, frame)))
    first, second = (predsub.test(each, each, window=("..2024-03-07", "2024-03-07.."))
                     for each in (path, frame))
    assert first.unit == "event" and first.statistic == second.statistic


@pytest.mark.parametrize("suffix", [None, "", "v"])
def test_many_rows_give_the_graph_of_their_text(predsub, suffix):
    """Several blocks of rows on two threads, with zero weights and missing ends among them."""
    rng = np.random.default_rng(1)
    ends = rng.integers(50000, size=(2, 200000)) * rng.choice([1, 10 ** 7], 200000)
    frame = pl.DataFrame({"u": ends[0], "v": ends[1], "w": rng.integers(20, size=200000)})
    if suffix is not None:
        frame = frame.with_columns(pl.col("u", "v").cast(str) + suffix)
    frame = frame.with_columns(pl.when(pl.col("w") != 7).then(pl.col("u")).alias("u"))
    frame.write_csv("edges.csv", null_value="NA")
    for source, out, flags in [("edges.csv", "a.csv", {"missing": "NA"}), (frame, "b.csv", {})]:
        predsub.convert(source, out, weighted=True, threads=2, **flags)
    assert open("a.csv").read() == open("b.csv").read()


def test_rows_beyond_one_batch_are_all_read(predsub):
    count = 2 ** 21 + 5000
    rows = np.arange(count)
    frame = pa.table({"u": rows // 2000, "v": 2000 + rows % 2000, "weight": rows % 5})
    summary = predsub.convert(frame, "graph.psg", weighted=True).summary
    assert summary["edges"] == np.count_nonzero(rows % 5)


def test_a_tall_matrix_is_read_whole(predsub):
    """What a table means is judged from an excerpt of its rows."""
    cells = np.random.default_rng(1).random((40000, 6)) < 0.5
    frame = pd.DataFrame(cells * 1, [f"buyer{k}" for k in range(len(cells))], list("abcdef"))
    assert predsub.convert(frame, "graph.psg", bipartite=True).summary["edges"] == cells.sum()


def test_our_tables_go_out_and_outlive_their_result(predsub):
    graphs = dict(zip("abcdefghijkl", shocked_series()))
    result = predsub.compare(graphs, groups=pl.DataFrame({"graph": list(graphs),
                                                          "arm": [1] * 6 + [2] * 6}))
    pairs = result.tables["pairs"]
    assert duckdb.sql("select group_a, group_b, p_value from pairs").fetchall() == [
        ("1", "2", result.summary["pairs"][0]["p_value"])]
    for table in result.tables.values():
        assert pl.DataFrame(table).to_dicts() == pa.table(table).to_pylist()
        assert pa.table(table).column_names == list(table.to_frame())
        pa.table(table).validate(full=True)
    expected, stream = result.tables["graphs"].x[:, 1].tolist(), result.tables["graphs"]
    column, unread = pa.table(stream)["x2"], stream.__arrow_c_stream__()
    del result, pairs, table, stream, unread
    gc.collect()
    assert column.to_pylist() == expected


def test_a_missing_value_is_a_null(predsub):
    assert pl.DataFrame(predsub.track(shocked_series()))["step"].null_count() == 1


def test_a_result_and_a_parquet_file_serve_as_labels(predsub):
    found = predsub.cluster(two_blocks(1))
    pyarrow.parquet.write_table(pa.table(found), "groups.parquet")
    for labels in (found, pickle.loads(pickle.dumps(found.tables["vertices"])), "groups.parquet",
                   found.to_frame(), found.to_frame().group, pa.table(found).to_reader()):
        result = predsub.test(two_blocks(2), two_blocks(3, 0.3), labels=labels, ties_by="group")
        assert list(result.tables["ties"].to_frame().iloc[0])[:3] == ["1", "2", "gained"]


def test_one_stream_gives_several_graphs(predsub):
    rows = pa.table(list(zip(*[(*edge, k) for k, edges in enumerate(shocked_series())
                               for edge in edges])), ["from", "to", "layer"])
    assert predsub.track(rows.to_reader(500)).tables["changes"].period.tolist() == ["6"]


def test_a_failing_stream_gives_its_reason(predsub):
    def batches():
        yield EDGES.to_batches()[0]
        raise OSError("the disk is on fire")

    with pytest.raises(predsub.DataError, match="the disk is on fire"):
        predsub.embed(pa.RecordBatchReader.from_batches(EDGES.schema, batches()))
    with pytest.raises(predsub.DataError, match="no vertices"):
        predsub.embed(EDGES[:0])


def test_a_table_without_usable_rows_is_refused_with_the_cause(predsub):
    with pytest.raises(predsub.DataError, match="'s' is neither numbers nor text"):
        predsub.embed(pa.table({"s": [[1], [2]], "t": [[2], [3]]}))
    with pytest.raises(TypeError, match="collect"):
        predsub.embed(pl.LazyFrame({"s": [1], "t": [2]}))


def test_looking_for_an_attribute_converts_no_column(predsub):
    table = predsub.embed([(1, 2), (2, 3)], 1).tables["vertices"]
    assert not hasattr(table, "tocsr") and "columns" not in vars(table)
