"""A result's table as a pandas data frame, and as HTML for a notebook."""

from __future__ import annotations

from html import escape
from typing import TYPE_CHECKING, Any

import numpy as np

from ._arrays import Array, to_numpy
from ._ids import Ids, as_ids
from ._library import in_keywords

if TYPE_CHECKING:
    from ._results import Result

_NAME_COLUMNS = ("name", "source", "target")
_SHOWN_ROWS, _SHOWN_COLUMNS = 5, 10


def flat_columns(result: Result, rows: Any = slice(None)) -> dict[str, Array]:
    """A matrix such as `x` becomes x1, x2 and so on, as in a file."""
    return {f"{name}{index + 1}" if array.ndim > 1 else name: column
            for name, array in result.columns.items()
            for index, column in enumerate(array[rows].T if array.ndim > 1 else [array[rows]])}


def _ids_by_side(names: Array, right: Array | None, own: Ids) -> Array:
    """Each side of a two-mode graph may have its own kind of id."""
    if right is None:
        return as_ids(names, own)
    ids = np.empty(len(names), object)
    for side in (False, True):
        ids[right == side] = as_ids(names[right == side], own, side)
    return ids


def to_frame(result: Result) -> Any:
    import pandas as pd
    columns, sides = flat_columns(result), result.columns.get("side")
    right = None if sides is None else sides == "right"
    for title in set(_NAME_COLUMNS) & set(columns):
        own = ~right if title == "target" and right is not None else right
        columns[title] = _ids_by_side(columns[title], own, result._ids)
    if not result.native.get_graph():
        return pd.DataFrame(columns).infer_objects()
    for label in result.native.get_graph().get_labels():
        title = label.get_name()
        columns[title + "_input" * (title in columns)] = to_numpy(label)
    # From a list pandas infers the type of the ids, and from an array of objects it may not.
    ids = _ids_by_side(result.names, right, result._ids)
    index = pd.Index(ids.tolist() if ids.dtype == object else ids, name="name", tupleize_cols=False)
    if sides is not None:
        index = pd.MultiIndex.from_arrays([columns.pop("side"), index], names=["side", "name"])
    return pd.DataFrame(columns, index)


def _cell(value: Any) -> str:
    return f"{value:.4g}" if isinstance(value, float) else escape(str(value))


def to_html(result: Result) -> str:
    """The text, the notices and the first rows. It needs no pandas."""
    count = len(next(iter(result.columns.values()), ()))
    order = result.native.find_array("order")
    rows = to_numpy(order)[:_SHOWN_ROWS] if order else np.arange(min(count, _SHOWN_ROWS))
    columns = flat_columns(result, rows)
    if result.native.get_graph():
        names = result.native.get_graph().get_names()
        columns = {"name": np.array([names.get_text(row) for row in rows], object), **columns}
    shown = list(columns)[:_SHOWN_COLUMNS]
    lines = [f"<pre>{escape(in_keywords(result.native.get_text()).rstrip())}</pre>",
             *(f"<p><b>Note:</b> {escape(each)}</p>" for each in result.warnings),
             "<table><thead><tr>", *(f"<th>{escape(title)}</th>" for title in shown),
             "</tr></thead><tbody>"]
    for row in range(len(rows)):
        lines += ["<tr>", *(f"<td>{_cell(columns[title][row])}</td>" for title in shown), "</tr>"]
    lines += [f"</tbody></table><p>{count:,} rows and {len(columns):,} columns in all; "
              "<code>to_frame()</code> has them.</p>"]
    return "".join(lines)
