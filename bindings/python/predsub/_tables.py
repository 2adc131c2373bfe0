"""Data frames, Arrow tables, mappings and lists as the library's tables.

This only converts. What a table's columns mean is for the library to decide.
"""

from __future__ import annotations

import sys
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from . import _arrow, _c
from ._arrays import as_texts, from_texts, from_values, is_instance, name_of
from ._handles import ArrayHandle, Handle, arrays_at, new_table
from ._introspection import find_handle
from ._table import Table


def ready_table(value: Any) -> Any:
    """A Table in place of a result, an Arrow table or a Parquet file. Anything else stays."""
    if _arrow.is_parquet(value):
        value = _arrow.read_parquet(value)
    if getattr(type(value), "_kind", None) == "PredsubResult":
        return next(iter(value.tables.values()))
    if isinstance(value, Table) or is_pandas(value):
        return value
    if handle := find_handle(value, Table._kind):
        return Table(handle)
    if not _arrow.is_arrow(value):
        return value
    handle, texts = _arrow.from_arrow(value)
    table = Table(handle)
    table._texts = texts
    return table


def is_pandas(value: object) -> bool:
    return any(is_instance(value, "pandas", name) for name in ("DataFrame", "Series"))


def _through_arrow(series: Any, title: str) -> ArrayHandle | None:
    """A column of one of pandas's own types, by way of pyarrow if that is loaded and takes it."""
    pyarrow = sys.modules.get("pyarrow")
    if not pyarrow or not hasattr(pyarrow.Table, "__arrow_c_stream__"):
        return None
    try:
        column = pyarrow.array(series)
    except (pyarrow.ArrowException, OverflowError, TypeError):
        return None
    kind = getattr(column.type, "value_type", column.type)
    if pyarrow.types.is_nested(column.type) or isinstance(kind, pyarrow.BaseExtensionType):
        return None
    table = _arrow.from_arrow(pyarrow.table({title: column}))[0]
    return arrays_at(_c.table_get_columns(table))[0]


def from_series(series: Any, title: str) -> ArrayHandle:
    """A pandas series or index as a column."""
    if getattr(series.dtype, "tz", None):
        series = getattr(series, "dt", series).tz_convert(None)
    if isinstance(series.dtype, np.dtype):
        return from_values(series.to_numpy(), title)
    return _through_arrow(series, title) or from_values(series.tolist(), title)


def frame_columns(frame: Any, titled: bool = True) -> list[ArrayHandle]:
    return [from_series(frame.iloc[:, k], name_of(title) if titled else "")
            for k, title in enumerate(frame.columns)]


def is_row(item: Any) -> bool:
    """Whether an item of a list is a row of plain values, and not a graph or a single value."""
    return isinstance(item, (tuple, list, np.ndarray)) and len(item) > 0 and all(
        np.isscalar(field) or field is None for field in item)


def records_of(rows: list[Mapping[Any, Any]]) -> dict[Any, list[Any]]:
    """The columns of a list of mappings, by their keys."""
    titles = dict.fromkeys(title for row in rows for title in row)
    return {title: [row.get(title) for row in rows] for title in titles}


def _titled(columns: Mapping[Any, Iterable[Any]]) -> Handle:
    return new_table([from_values(values, name_of(title)) for title, values in columns.items()])


def _of_cells(columns: Iterable[Iterable[Any]]) -> Handle:
    """Text without titles, in which the library looks for a header as in a file."""
    return new_table([from_texts(as_texts(values), "") for values in columns])


def _of_frame(frame: Any, numbers_name_rows: bool) -> Handle:
    """The index is a first column, unless it only numbers the rows."""
    if any(name is not None for name in frame.index.names) or frame.index.nlevels > 1:
        return new_table(frame_columns(frame.reset_index(allow_duplicates=True)))
    named = numbers_name_rows or frame.index.inferred_type != "integer"
    return new_table([from_series(frame.index, "")] * named + frame_columns(frame))


def option_table(value: Any, of_vertices: bool) -> Handle:
    """The table for an option such as `labels` or `groups`.

    In a table `of_vertices`, the rows' numbers may be the vertices' names. Other tables are matched
    by position if nothing names their rows.
    """
    value = ready_table(value)
    if isinstance(value, Table):
        return value._handle
    if is_instance(value, "pandas", "Series"):
        if of_vertices:
            value = value.to_frame("label" if value.name is None else value.name)
        elif value.index.inferred_type != "integer":
            value = value.to_dict()
    if is_instance(value, "pandas", "DataFrame"):
        return _of_frame(value, of_vertices)
    if isinstance(value, Mapping):
        if value and all(isinstance(each, (list, np.ndarray)) for each in value.values()):
            return _titled(value)
        return (_titled({"name": map(name_of, value), "label": value.values()}) if of_vertices
                else _of_cells([value.keys(), value.values()]))
    rows = list(value)
    if rows and all(isinstance(row, Mapping) for row in rows):
        return _titled(records_of(rows))
    if any(map(is_row, rows[:1])):
        return _of_cells(zip(*rows))
    return _titled({"": range(len(rows)), "label": rows}) if of_vertices else _of_cells([rows])
