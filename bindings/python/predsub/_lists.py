"""Lists of graphs, and the tables that put them in groups."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from typing import Any, Iterable

import numpy as np

from ._arrays import from_values, to_numpy
from ._library import UsageError
from ._tables import Options, is_instance


def _is_row(item: Any) -> bool:
    """Whether an item of a list is an edge, so that the list is one graph."""
    return isinstance(item, (tuple, list, np.ndarray)) and len(item) > 0 and all(
        np.isscalar(field) for field in item)


def titled(source: Any, reading: Options) -> list[tuple[str, Any]]:
    """Each graph with its title: its key, its path, or else its index."""
    if isinstance(source, Iterator):
        source = list(source)
    if isinstance(source, Mapping):
        return [(str(key), graph) for key, graph in source.items()]
    several = isinstance(source, (list, tuple)) and not any(map(_is_row, source[:1]))
    if not several and getattr(source, "ndim", 0) != 3:
        # A tuple, as in layer=(1, 2, 3), takes several graphs from the one source.
        for name in ("layer", "window", "sheet", "member"):
            if isinstance(reading.get(name), tuple):
                return [(str(value), source) for value in reading[name]]
        source = [source]
    return [(os.fspath(graph) if isinstance(graph, (str, os.PathLike)) else str(index), graph)
            for index, graph in enumerate(source)]


def _cells(values: Iterable[Any]) -> list[str]:
    texts = to_numpy(from_values(list(values), "cells")).tolist()
    return [text.replace("\t", " ") for text in texts]


def rows_of(table: Any) -> list[str]:
    """A frame, a mapping from names, or a value for each graph, as rows with tabs in them."""
    if is_instance(table, "pandas", "Series") and table.index.inferred_type != "integer":
        table = table.to_dict()
    if isinstance(table, Mapping):
        columns: list[Any] = [table.keys(), table.values()]
    elif is_instance(table, "pandas", "DataFrame"):
        if table.index.name is not None or table.index.inferred_type != "integer":
            table = table.reset_index()
        columns = [[title, *values] for title, values in table.items()]
    else:
        table = list(table)
        columns = list(zip(*table)) if any(map(_is_row, table[:1])) else [table]
    return ["\t".join(row) for row in zip(*map(_cells, columns))]


def _labelled(values: Any, keys: set[str]) -> dict[str, Any] | None:
    """A mapping, or a series that is labelled by names or by the graphs' keys; else None."""
    if is_instance(values, "pandas", "Series") and (
            values.index.inferred_type != "integer" or keys and keys <= set(map(str,
                                                                                values.index))):
        values = values.to_dict()
    if not isinstance(values, Mapping):
        return None
    return {str(key): value for key, value in values.items()}


def with_blocks(groups: Any, blocks: Any, graphs: Any) -> list[tuple[Any, ...]]:
    """The rows of a table with the group and the block of each graph.

    If `groups` or `blocks` has labels, its values are matched to the graphs by those, and otherwise
    by position.
    """
    keys = list(map(str, graphs)) if isinstance(graphs, Mapping) else []
    if is_instance(groups, "pandas", "DataFrame") or isinstance(groups, (str, os.PathLike)):
        raise UsageError("with a table as `groups`, `blocks` names one of its columns")
    if len(blocks) != len(groups):
        raise UsageError("`groups` and `blocks` must each have a value for each graph")
    labelled = [_labelled(each, set(keys)) for each in (groups, blocks)]
    if not any(labelled):
        return [("", "group", "block"), *zip([""] * len(groups), groups, blocks)]
    names = list(labelled[0] or keys or map(str, range(len(groups))))
    if any(each and not set(names) <= set(each) for each in labelled):
        raise UsageError("`groups` and `blocks` must be labelled by the same graphs")
    columns = [[own[name] for name in names] if own else list(values)
               for own, values in zip(labelled, (groups, blocks))]
    return [("", "group", "block"), *zip(names, *columns)]
