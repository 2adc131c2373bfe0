"""Tables as pandas data frames, and as HTML for a notebook."""

from __future__ import annotations

from html import escape
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _c
from ._arrays import Array, to_numpy
from ._handles import arrays_at
from ._ids import RIGHT, Ids, as_ids
from ._library import in_keywords

if TYPE_CHECKING:
    from ._results import Result

Columns = dict[str, Array]
_NAME_COLUMNS = ("name", "source", "target")
_SHOWN_ROWS, _SHOWN_COLUMNS = 5, 10


def flat_columns(columns: Columns, rows: Any = slice(None)) -> Columns:
    """A matrix such as `x` becomes x1, x2 and so on, as in a file."""
    return {f"{name}{index + 1}" if array.ndim > 1 else name: column
            for name, array in columns.items()
            for index, column in enumerate(array[rows].T if array.ndim > 1 else [array[rows]])}


def ids_by_side(names: Array, right: Array | None, own: Ids) -> Array:
    """Each side of a two-mode graph may have its own kind of id."""
    if right is None:
        return as_ids(names, own)
    ids = np.empty(len(names), object)
    for side in (False, True):
        ids[right == side] = as_ids(names[right == side], own, side)
    return ids


def rows_frame(columns: Columns, ids: Ids) -> Any:
    import pandas as pd
    flat, right = flat_columns(columns), columns["side"] == "right" if "side" in columns else None
    if right is None and "target" in flat and any(name.startswith(RIGHT) for name in ids):
        right = np.zeros(len(flat["target"]), bool)  # edges, which go from left to right
    for title in set(_NAME_COLUMNS) & set(flat):
        own = ~right if title == "target" and right is not None else right
        if flat[title].dtype == object:
            flat[title] = ids_by_side(flat[title], own, ids)
    return pd.DataFrame(flat).infer_objects()


def to_frame(result: Result) -> Any:
    import pandas as pd
    graph = _c.result_get_graph(result._handle)
    if not graph:
        return rows_frame(result.columns, result._ids)
    columns, sides = flat_columns(result.columns), result.columns.get("side")
    labels = {each.name: to_numpy(each) for each in arrays_at(_c.graph_get_labels(graph))}
    for title, label in flat_columns(labels).items():
        columns[title + "_input" * (title in columns)] = label
    # From a list pandas infers the type of the ids, and from an array of objects it may not.
    ids = ids_by_side(result.names, None if sides is None else sides == "right", result._ids)
    index = pd.Index(ids.tolist() if ids.dtype == object else ids, name="name", tupleize_cols=False)
    if sides is not None:
        index = pd.MultiIndex.from_arrays([columns.pop("side"), index], names=["side", "name"])
    return pd.DataFrame(columns, index)


def _cell(value: Any) -> str:
    return f"{value:.4g}" if isinstance(value, float) else escape(str(value))


def _rows_html(columns: Columns, count: int) -> str:
    """The first rows of a table that has `count` in all."""
    shown = list(columns)[:_SHOWN_COLUMNS]
    lines = ["<table><thead><tr>", *(f"<th>{escape(title)}</th>" for title in shown),
             "</tr></thead><tbody>"]
    for row in zip(*(columns[title] for title in shown)):
        lines += ["<tr>", *(f"<td>{_cell(value)}</td>" for value in row), "</tr>"]
    lines += [f"</tbody></table><p>{count:,} rows and {len(columns):,} columns in all; "
              "<code>to_frame()</code> has them.</p>"]
    return "".join(lines)


def table_html(columns: Columns) -> str:
    return _rows_html(flat_columns(columns, slice(_SHOWN_ROWS)),
                      len(next(iter(columns.values()), ())))


def to_html(result: Result) -> str:
    """The text, the notices and the first rows. It needs no pandas."""
    count = len(next(iter(result.columns.values()), ()))
    order = _c.result_find_array(result._handle, b"order")
    rows = to_numpy(order)[:_SHOWN_ROWS] if order else np.arange(min(count, _SHOWN_ROWS))
    columns = flat_columns(result.columns, rows)
    if graph := _c.result_get_graph(result._handle):
        names = [_c.array_get_text(_c.graph_get_names(graph), row).decode() for row in rows]
        columns = {"name": np.array(names, object), **columns}
    text = _c.result_get_text(result._handle).decode()
    return "".join([f"<pre>{escape(in_keywords(text).rstrip())}</pre>",
                    *(f"<p><b>Note:</b> {escape(each)}</p>" for each in result.warnings),
                    _rows_html(columns, count)])
