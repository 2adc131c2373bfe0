"""Lists of graphs, and their groups and blocks."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from typing import Any

from ._arrays import is_instance
from ._arrow import is_arrow, is_parquet
from ._graphs import Options
from ._library import UsageError
from ._stacks import is_stack, matrices_of
from ._tables import is_row, ready_table


def titled(source: Any, reading: Options) -> list[tuple[str, Any]]:
    """Each graph with its title: its key, its path, or else its index."""
    if is_arrow(source) or is_parquet(source):  # once, as several graphs may come from it
        source = ready_table(source)
    if isinstance(source, Iterator):
        source = list(source)
    if isinstance(source, Mapping):
        return [(str(key), graph) for key, graph in source.items()]
    if is_stack(source):
        source = matrices_of(source, reading)
    elif not isinstance(source, (list, tuple)) or any(map(is_row, source[:1])):
        # A tuple, as in layer=(1, 2, 3), takes several graphs from the one source.
        for name in ("layer", "window", "sheet", "member"):
            if isinstance(reading.get(name), tuple):
                return [(str(value), source) for value in reading[name]]
        source = [source]
    return [(os.fspath(graph) if isinstance(graph, (str, os.PathLike)) else str(index), graph)
            for index, graph in enumerate(source)]


def _labelled(values: Any, keys: set[str]) -> dict[str, Any] | None:
    """A mapping, or a series that is labelled by names or by the graphs' keys; else None."""
    if is_instance(values, "pandas", "Series") and (
            values.index.inferred_type != "integer" or keys and keys <= set(map(str,
                                                                                values.index))):
        values = values.to_dict()
    if not isinstance(values, Mapping):
        return None
    return {str(key): value for key, value in values.items()}


def _is_table(groups: Any) -> bool:
    return len(getattr(groups, "shape", ())) > 1 or isinstance(groups, (str, os.PathLike))


def names_columns(blocks: Any, groups: Any) -> bool:
    """Whether `blocks` lists titles of the table `groups`, and not a block for each graph."""
    return (_is_table(groups) and isinstance(blocks, (list, tuple))
            and all(isinstance(each, str) for each in blocks) and len(set(blocks)) == len(blocks))


def with_blocks(groups: Any, blocks: Any, graphs: Any) -> list[tuple[Any, ...]]:
    """The rows of a table with the group and the block of each graph.

    If `groups` or `blocks` has labels, its values are matched to the graphs by those, and otherwise
    by position.
    """
    keys = list(map(str, graphs)) if isinstance(graphs, Mapping) else []
    if _is_table(groups):
        raise UsageError("with a table as `groups`, `blocks` names one of its columns, or several")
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
