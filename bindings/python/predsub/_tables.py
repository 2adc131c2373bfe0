"""Data frames, arrays and lists of rows, handed to the library's reader as typed columns.

The reader decides what the columns mean. This module only tells it what follows from their types.
"""

from __future__ import annotations

import sys
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ._arrays import Array, from_columns, from_names, from_values, name_of
from ._library import DataError

Options = dict[str, Any]
WIDEST_EDGE = 5  # layer, source, target, weight and time
USUAL_EDGE = 3  # source, target and weight


def is_instance(value: object, module: str, name: str) -> bool:
    """isinstance for a class of an optional package, without importing that package."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def set_entries(reader: Any, shape: tuple[int, ...], places: tuple[Array, ...], values: Array,
                names: tuple[Any, Any] = (None, None)) -> None:
    if values.dtype.kind not in "buif" or np.isinf(values).any():
        raise DataError(f"a matrix needs real and finite entries, and has some of {values.dtype} "
                        "that are not")
    reader.set_matrix(*shape, from_columns(np.int32, *places), from_columns(np.float64, values),
                      *(None if each is None else from_names(each) for each in names), 0)


def _set_matrix(reader: Any, matrix: Array, names: tuple[Any, Any] = (None, None)) -> None:
    places = np.nonzero(matrix)
    set_entries(reader, matrix.shape, places, matrix[places], names)


def _set_titled(reader: Any, columns: list[Any], titles: list[str]) -> None:
    """The reader keeps the caller's values as `table`, so that its ids can be given back."""
    reader.table = columns
    reader.set_table([from_values(column, title) for column, title in zip(columns, titles)], 0)


def _set_columns(reader: Any, columns: Iterable[Any], ends_first: bool, options: Options) -> None:
    """With `ends_first`, a row of two or three is known to be (source, target, weight)."""
    table = list(columns)
    if ends_first and 2 <= len(table) <= USUAL_EDGE and not {"format", "layer"} & set(options):
        options.setdefault("columns", "1,2")
    _set_titled(reader, table, [""] * len(table))


def _values_of(series: Any) -> Any:
    if getattr(series.dtype, "tz", None):
        series = series.dt.tz_convert(None)
    return series.to_numpy() if isinstance(series.dtype, np.dtype) else series.tolist()


def _set_frame(reader: Any, frame: Any, options: Options) -> None:
    """Passes a data frame as an adjacency matrix if its axes show that it is one.

    Otherwise it goes as a table. Its index then becomes a first column if it may hold the names of
    a matrix's rows.
    """
    if frame.index.nlevels > 1:  # as from groupby(["from", "to"])
        frame = frame.reset_index()
    rows, width = frame.shape
    titles = [name_of(title) for title in frame.columns]
    numeric = all(dtype.kind in "buif" for dtype in frame.dtypes)
    plain_index = frame.index.dtype.kind in "iu" and frame.index.name is None
    untitled = list(frame.columns) == list(range(width))
    # A crosstab names its axes. Among other frames, only a small one is square by chance.
    labelled_square = rows == width and frame.columns.dtype.kind in "iu" and (
        not untitled or rows > USUAL_EDGE)
    if numeric and "columns" not in options and (
            labelled_square or (frame.index.name and frame.columns.name)):
        _set_matrix(reader, frame.to_numpy(float, na_value=np.nan), (frame.index, frame.columns))
        return
    names_rows = "columns" not in options and not (plain_index and untitled) and (
        (numeric and not plain_index)
        or (rows <= 2 * width and not set(map(name_of, frame.index)).isdisjoint(titles)))
    if untitled and not names_rows:
        titles = [""] * width
    columns = [_values_of(frame.iloc[:, k]) for k in range(width)]
    if names_rows:
        columns, titles = [frame.index.tolist(), *columns], ["", *titles]
    _set_titled(reader, columns, titles)


def _number_vertices(pairs: Array) -> tuple[int, Array, Any]:
    """Numbers the values that occur in `pairs` in ascending order, as the reader does for a file.

    Returns the number of vertices, the pairs as those numbers, and the names. The names are None if
    the values already are 0, 1, 2 and so on.
    """
    whole = pairs.dtype.kind in "iu" and pairs.size > 0
    # Small integers are marked in a table, which avoids a sort. The bound limits its size.
    if whole and 0 <= pairs.min() and (most := int(pairs.max())) < 8 * pairs.size:
        present = np.zeros(most + 1, bool)
        for step in (16, 1):  # in a dense graph, a few of the rows already name every vertex
            present[pairs[::step]] = True
            if present.all():
                return len(present), pairs, None
        return int(present.sum()), (np.cumsum(present) - 1)[pairs], np.flatnonzero(present).tolist()
    names, numbers = np.unique(pairs, return_inverse=True)
    return len(names), numbers.reshape(-1, 2), names.tolist()


def _set_numbered_edges(reader: Any, table: Array, options: Options) -> None:
    """The quick way for rows of (source, target) or (source, target, weight)."""
    vertices, ends, names = _number_vertices(table[:, :2])
    weights = from_columns(np.float64, table[:, 2]) if table.shape[1] == 3 else None
    reader.set_edges(vertices, from_columns(np.int32, ends[:, 0], ends[:, 1]), weights,
                     [] if names is None else [from_names(names)], bool(options.get("directed")), 0)


def _is_matrix(table: Array, options: Options) -> bool:
    """Whether an array is an adjacency matrix, and not a list of edges."""
    rows, width = table.shape
    if table.dtype.kind not in "buif" or "columns" in options or "format" in options:
        return options.get("format") == "matrix" and table.dtype.kind in "buif"
    if table.dtype.kind == "b" or rows == width > 2:
        return True
    if not options.get("bipartite"):
        return width > WIDEST_EDGE and rows != 2
    whole = bool((table[:, :2] == np.round(table[:, :2])).all())
    binary = table.size > 4 and bool(np.isin(table, (0, 1)).all())
    return (width > USUAL_EDGE and rows != 2) or binary or not whole


def _may_be_matrix(table: Array) -> bool:
    """Whether three columns may be a narrow adjacency matrix, to judge by the first rows.

    That is so if the first two columns hold only 0 and 1, or are both 0 more than once.
    """
    top = table[:100]
    return table.dtype.kind in "iuf" and table.shape[1] == 3 and len(top) > 3 and bool(
        np.isin(top[:, :2], (0, 1)).all() or (top[:, :2] == 0).all(axis=1).sum() > 1)


def _set_array(reader: Any, table: Array, options: Options) -> None:
    if _is_matrix(table, options):
        _set_matrix(reader, table)
        return
    if table.shape[0] == 2 and table.shape[1] > USUAL_EDGE:  # as PyTorch Geometric's edge_index
        table = table.T
    ends = table[:, :2]
    if table.dtype.kind == "f" and (np.isinf(ends) | (np.abs(ends - np.round(ends)) > 0)).any():
        raise DataError("the ends of the edges must be whole numbers or names; if this is a "
                        "rectangular matrix, give `bipartite`")
    plain = table.dtype.kind in "iuf" and table.shape[1] in (2, 3) and set(options) <= {
        "weighted", "directed", "threads", "labels"}
    ends_first = not (options.get("bipartite") or _may_be_matrix(table))
    if plain and ends_first and not (table.dtype.kind == "f" and np.isnan(table).any()):
        _set_numbered_edges(reader, table, options)
    else:
        _set_columns(reader, table.T, ends_first, options)


def _set_rows(reader: Any, rows: list[Any], options: Options) -> None:
    """Each column keeps its own type, where numpy would round long ids beside a float."""
    if rows and all(isinstance(row, Mapping) for row in rows):
        titles = list(dict.fromkeys(title for row in rows for title in row))
        _set_titled(reader, [[row.get(title) for row in rows] for title in titles],
                    list(map(str, titles)))
        return
    if any(isinstance(row, (str, bytes)) or not hasattr(row, "__len__") for row in rows):
        raise TypeError("a graph as a list has a row for each edge, such as (source, target)")
    widths = set(map(len, rows)) or {2}
    tuples = all(isinstance(row, tuple) for row in rows)
    if len(widths) > 1:
        raise DataError(f"the rows have from {min(widths)} to {max(widths)} items; give each two "
                        "ends, and all or none a weight")
    width = widths.pop()
    if not tuples and width > USUAL_EDGE and (table := np.asarray(rows)).dtype.kind in "buif" and (
            _is_matrix(table, options)):
        _set_matrix(reader, table)
        return
    columns = rows if len(rows) == 2 and width > USUAL_EDGE else list(zip(*rows))
    if rows and width > 2 and isinstance(columns[-1][0], Mapping):  # NetworkX's edges(data=True)
        weights = [data.get("weight", 1) for data in columns[-1]]
        columns = [*columns[:2], weights]
    maybe_matrix = not tuples and (len(rows) == width == 3 or bool(options.get("bipartite")))
    _set_columns(reader, columns or [[], []], not maybe_matrix, options)


def set_table(reader: Any, source: Any, options: Options) -> None:
    """Hands over a table, and adds to `options` what its form implies."""
    if is_instance(source, "pandas", "Series") and source.index.nlevels > 1:
        source = source.to_frame(source.name or "weight")
    if is_instance(source, "pandas", "DataFrame"):
        _set_frame(reader, source, options)
    elif getattr(getattr(source, "dtype", None), "names", None):
        _set_titled(reader, [source[title] for title in source.dtype.names], source.dtype.names)
    elif hasattr(source, "__array__") and (table := np.asarray(source)).ndim == 2:
        _set_array(reader, table, options)
    elif type(source).__name__.endswith("MultiEdgeView"):  # its third item is a key
        _set_rows(reader, [row[:2] for row in source], options)
    elif isinstance(source, Iterable) and not isinstance(source, (Mapping, bytes)) or (
            type(source).__name__.endswith("EdgeView")):
        _set_rows(reader, list(source), options)
    else:
        raise TypeError("a graph is an igraph or networkx graph, a matrix, a table with a row for "
                        f"each edge, or a path; not this {type(source).__name__}")
