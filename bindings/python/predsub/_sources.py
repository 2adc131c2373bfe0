"""Hands the reader a graph that is a table, an array or a list of rows.

This says what the thing was. The reader decides what follows from that.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from . import _c
from ._arrays import Array, from_columns, from_names, from_numbers, from_values, is_instance, lend
from ._arrays import name_of
from ._handles import ArrayHandle, Handle, new_table
from ._library import DataError
from ._stacks import is_stack
from ._table import Table
from ._tables import frame_columns, from_series, records_of

FRAME, ARRAY, LISTS, TUPLES = range(4)  # PredsubTableForm
TEXT = object()  # stands for a column of the caller's that is all text


class Given(NamedTuple):
    """The caller's own values, from which its ids are recovered. Keep it until the reading ends."""

    columns: Sequence[Any] = ()
    row_names: Any = None
    titles: Any = None
    lent: Array | None = None  # a matrix that the reader has not copied


def set_entries(reader: Handle, shape: tuple[int, ...], places: tuple[Array, ...], values: Array,
                names: tuple[Any, Any] = (None, None)) -> None:
    if values.dtype.kind not in "buif":
        raise DataError(f"a matrix needs real and finite entries, and has some of {values.dtype}")
    _c.reader_set_matrix(reader, *shape, from_columns(np.int32, *places),
                         from_columns(np.float64, values),
                         *(None if each is None else from_names(each) for each in names), 0)


def _set_columns(reader: Handle, form: int, columns: Sequence[Any], titles: Iterable[Any] = (),
                 row_names: Any = None) -> Given:
    names = list(map(name_of, titles)) or [""] * len(columns)
    index = None if row_names is None else from_values(row_names)
    _c.reader_set_frame(reader, new_table(list(map(from_values, columns, names))), form, index, 0)
    return Given(columns, row_names)


def _row_names(index: Any) -> ArrayHandle | None:
    """None for pandas's own numbering."""
    if is_instance(index, "pandas", "RangeIndex") and index.name is None and (
            index.start, index.step) == (0, 1):
        return None
    return from_series(index, "" if index.name is None else name_of(index.name))


def _set_frame(reader: Handle, frame: Any, options: Mapping[str, Any]) -> Given:
    if frame.index.nlevels > 1:  # as from groupby(["from", "to"])
        frame = frame.reset_index()
    numeric = all(dtype.kind in "buif" for dtype in frame.dtypes)
    if frame.index.name and frame.columns.name and numeric and "columns" not in options:
        matrix = frame.to_numpy(float, na_value=np.nan)  # a crosstab, which names both its axes
        set_entries(reader, matrix.shape, places := np.nonzero(matrix), matrix[places],
                    (frame.index, frame.columns))
        return Given((), frame.index, frame.columns)
    titled = list(frame.columns) != list(range(frame.shape[1]))
    _c.reader_set_frame(reader, new_table(frame_columns(frame, titled)), FRAME,
                        _row_names(frame.index), 0)
    return Given([frame.iloc[:, k] for k in range(frame.shape[1])], frame.index, frame.columns)


def _set_numbers(reader: Handle, form: int, matrix: Array) -> bool:
    """Gives an array as one matrix, unless it holds text or long ids."""
    whole = (lend(matrix) or from_numbers(matrix)) if matrix.size else None
    if whole:
        _c.reader_set_frame(reader, new_table([whole]), form, None, 0)
    return whole is not None


def _columns_of(rows: Any, width: int) -> list[Any]:
    """Two long rows are the sources and the targets. The reader has this rule too, for numbers."""
    if len(rows) == 2 and width > 3:
        return list(rows)
    return list(rows.T) if isinstance(rows, np.ndarray) else list(zip(*rows)) or [[], []]


def _set_array(reader: Handle, array: Array) -> Given:
    if array.dtype.kind == "c":
        raise DataError(f"a matrix needs real and finite entries, and has some of {array.dtype}")
    if _set_numbers(reader, ARRAY, array):
        return Given(lent=array)
    return _set_columns(reader, ARRAY, _columns_of(array, array.shape[1]))


def _set_named_tuples(reader: Handle, rows: list[Any]) -> Given:
    titles, columns = rows[0]._fields, list(zip(*rows))
    if titles[0] == "Index":  # as from pandas's itertuples()
        return _set_columns(reader, TUPLES, columns[1:], titles[1:], columns[0])
    return _set_columns(reader, TUPLES, columns, titles)


def _set_rows(reader: Handle, rows: list[Any]) -> Given:
    """Each column keeps its own type, where numpy would round long ids beside a float."""
    if rows and all(isinstance(row, Mapping) for row in rows):
        records = records_of(rows)
        return _set_columns(reader, FRAME, list(records.values()), records)
    if any(isinstance(row, (str, bytes)) or not hasattr(row, "__len__") for row in rows):
        raise TypeError("a graph as a list has a row for each edge, such as (source, target)")
    widths = set(map(len, rows)) or {2}
    if len(widths) > 1:
        raise DataError(f"the rows have from {min(widths)} to {max(widths)} items; give each two "
                        "ends, and all or none a weight")
    width = widths.pop()
    if rows and width > 2 and isinstance(rows[0][-1], Mapping):  # NetworkX's edges(data=True)
        data = records_of([{"weight": 1, **row[-1]} for row in rows])
        return _set_columns(reader, FRAME, [*list(zip(*rows))[:2], *data.values()],
                            ["source", "target", *data])
    if rows and hasattr(rows[0], "_fields"):
        return _set_named_tuples(reader, rows)
    form = TUPLES if all(isinstance(row, tuple) for row in rows) else LISTS
    if form == LISTS and width > 3:
        array = np.asarray(rows)
        exact = array.dtype.kind != "f" or not (abs(array) > 2 ** 53).any()
        if exact and _set_numbers(reader, form, array):
            return Given(lent=array)
    return _set_columns(reader, form, _columns_of(rows, width))


def set_table(reader: Handle, source: Any, options: Mapping[str, Any]) -> Given:
    if isinstance(source, Table):
        _c.reader_set_frame(reader, source._handle, FRAME, None, 0)
        return Given([TEXT if text else () for text in source._texts])
    if is_instance(source, "pandas", "Series") and source.index.nlevels > 1:
        source = source.to_frame(source.name or "weight")
    if is_instance(source, "pandas", "DataFrame"):
        return _set_frame(reader, source, options)
    if titles := getattr(getattr(source, "dtype", None), "names", None):
        return _set_columns(reader, FRAME, [source[title] for title in titles], titles)
    if is_stack(source):
        raise TypeError("this array is a stack of matrices; give one of them, or read them all "
                        "with compare or track")
    if hasattr(source, "__array__") and (array := np.asarray(source)).ndim == 2:
        return _set_array(reader, array)
    if type(source).__name__.endswith("MultiEdgeView"):  # its third item is a key
        return _set_rows(reader, [row[:2] for row in source])
    if isinstance(source, Iterable) and not isinstance(source, (Mapping, bytes)) or (
            type(source).__name__.endswith("EdgeView")):
        return _set_rows(reader, list(source))
    if is_instance(source, "polars", "LazyFrame"):
        raise TypeError("a LazyFrame holds no rows yet; give its collect()")
    raise TypeError("a graph is an igraph or networkx graph, a matrix, a table with a row for each "
                    f"edge, or a path; not this {type(source).__name__}")
