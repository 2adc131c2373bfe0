"""Fast spectral embedding and two-sample tests for large networks.

A graph is an igraph or networkx graph, a scipy or numpy matrix, a data frame or an Arrow table, an
array or a list with a row for each edge, an AnnData, a graph of PyTorch Geometric, or a path.
Keywords are the command's flags with underscores.

predsub.estimators has estimators for scikit-learn, and predsub.compat those of graspologic.
"""

from __future__ import annotations

import os
import warnings
from typing import Any, TypeVar

import numpy as np

from . import _c, _library
from ._anndata import is_anndata, write_cells
from ._arrays import is_instance
from ._handles import take_json
from ._library import DataError, Error, Notice, UsageError
from ._lists import names_columns, with_blocks
from ._operations import execute
from ._results import Comparison, Embedding, Graph, Model, Result
from ._running import describe, list_operations, new_operation
from ._signatures import with_options
from ._table import Table
from ._vertex_data import as_labels

__version__: str = _c.get_version().decode()
__all__ = ["Comparison", "DataError", "Embedding", "Error", "Graph", "Model", "Notice", "Result",
           "Table", "UsageError", "classify", "cluster", "compare", "convert", "embed", "generate",
           "layout", "links", "operations", "options", "predict", "run", "similar", "test", "track"]
_Kind = TypeVar("_Kind", bound=Result)


def _of_one_graph(kind: type[_Kind], operation: str, graph: Any, options: dict[str, Any],
                  attributes: bool | None, key_added: str | None) -> _Kind:
    """Runs an operation. As in scanpy, an AnnData gets the result unless that is declined."""
    cells = is_anndata(graph) and (attributes is None or bool(attributes))
    if key_added is not None and not (cells and isinstance(key_added, str) and key_added):
        raise TypeError("key_added is a name for the results that are written into an AnnData")
    if cells and graph.is_view and graph.isbacked:
        raise UsageError("a view of a backed AnnData cannot take results; give its to_memory(), or "
                         "attributes=False")
    result = kind(execute(operation, (graph,), options))
    if cells:
        write_cells(result, graph, key_added, own=True)
    elif attributes:
        result.write_attributes(graph)
    return result


@with_options("embed")
def embed(graph: Any, dim: int | str = "auto", *, attributes: Any = None,
          key_added: str | None = None, **options: Any) -> Embedding:
    """Gives every vertex a position. With `attributes=True`, the graph gets x1, x2 and so on.

    An AnnData gets them by default, in obsm["X_predsub_embed"] or obsm[key_added]. A table, a
    matrix or a path as `attributes` is what else is known of the vertices, for `kind="features"`.
    """
    if attributes is not None and not isinstance(attributes, (int, np.integer, np.bool_)):
        attributes, options = None, {"attributes": attributes, **options}
    return _of_one_graph(Embedding, "embed", graph, {"dim": dim, **options}, attributes, key_added)


@with_options("classify")
def classify(graph: Any, labels: Any = None, *, key_added: str | None = None,
             **options: Any) -> Result:
    """Predicts the labels of all vertices, as `predicted`, with a `probability` and a `set`.

    `labels` is a table, a series or a dictionary by name. It may also be a label for each vertex,
    with None or NaN for the unknown. A set stands for several labels. Without `labels`, `by` names
    an attribute of the graph. An AnnData gets them in obs["predsub_classify"] or obs[key_added].
    """
    return _of_one_graph(Result, "classify", graph, {"labels": as_labels(labels, graph), **options},
                         None, key_added)


@with_options("cluster")
def cluster(graph: Any, groups: int | str = "auto", *, attributes: bool | None = None,
            key_added: str | None = None, **options: Any) -> Result:
    """Finds communities. With `attributes`, the graph gets each vertex's group and confidence.

    An AnnData gets them by default, in obs["predsub_cluster"] or obs[key_added].
    """
    return _of_one_graph(Result, "cluster", graph, {"groups": groups, **options}, attributes,
                         key_added)


@with_options("layout")
def layout(graph: Any, *, attributes: bool | None = None, key_added: str | None = None,
           **options: Any) -> Result:
    """Makes a map, whose points are `x`. With `attributes`, the graph gets them as x1 and x2.

    An AnnData gets them by default, in obsm["X_predsub_layout"] or obsm[key_added].
    """
    return _of_one_graph(Result, "layout", graph, options, attributes, key_added)


@with_options("test")
def test(a: Any, b: Any, *, attributes: bool = False, **options: Any) -> Comparison:
    """Tests whether two graphs differ. With `attributes`, both get score and p_adjusted."""
    result = Comparison(execute("test", (a, b), options))
    for graph in (a, b) if attributes else ():
        result.write_attributes(graph)
    return result


setattr(test, "__test__", False)  # so that pytest does not collect it as a test


@with_options("compare")
def compare(graphs: Any, /, *more: Any, groups: Any, blocks: Any = None, **options: Any) -> Result:
    """Tests whether graphs differ between groups or along a trend, and finds where.

    `graphs` is a list or a dictionary of graphs, a three-dimensional array, or one table with
    layers. `groups` is a group for each graph, a dictionary from their keys, paths or layers, or a
    table with those in its first column. `trend`, `adjust` and `blocks` name columns of that table,
    and the last two may be lists. `blocks` may instead be a block for each graph. The table
    "graphs" has each graph's coordinates `x`, and its `distance` to the others.
    """
    if isinstance(graphs, dict) and is_instance(groups, "pandas", "Series") and (
            set(graphs) <= set(groups.index)):
        groups = groups.to_dict()
    if blocks is not None and not np.isscalar(blocks) and not names_columns(blocks, groups):
        groups, blocks = with_blocks(groups, blocks, graphs), "block"
    return Result(execute("compare", (graphs, *more),
                          {"groups": groups, "blocks": blocks, "out_graphs": True, **options}))


@with_options("track")
def track(graphs: Any, /, *more: Any, **options: Any) -> Result:
    """Finds when a series of graphs changes, and where.

    `graphs` is a list or a dictionary of graphs in their order, a three-dimensional array, one
    table with layers, or one with times that `every` cuts. With `out_vertices=True`, the table
    "vertices" has each vertex's position in each period.
    """
    return Result(execute("track", (graphs, *more), options))


@with_options("predict")
def predict(model: Model | str | os.PathLike[str], edges: Any, **options: Any) -> Embedding:
    """Places the vertices of `edges` that a model lacks, from their edges to its own."""
    return Embedding(execute("predict", (model, edges), options))


@with_options("links")
def links(model: Any, pairs: Any = None, **options: Any) -> Result:
    """Finds the likeliest missing edges of a graph or a model, or scores the given pairs.

    For a graph the method is "blend", unless `method` is given.
    """
    return Result(execute("links", (model, pairs), options))


@with_options("similar")
def similar(graph: Any, /, **options: Any) -> Result:
    """Finds each vertex's `top` nearest, by the features of a graph or the positions of a model."""
    return Result(execute("similar", (graph,), options))


@with_options("generate")
def generate(fitted: Model | str | os.PathLike[str] | None = None, **options: Any) -> Result:
    """Draws from the paper's model, a block model or a fitted one. It gives `graph` and `x`."""
    return Result(execute("generate", () if fitted is None else (fitted,), options))


@with_options("convert")
def convert(graph: Any, out: str | os.PathLike[str] | None = None, **options: Any) -> Result:
    """Writes a graph as it was read to `out`, in the format of its extension. .psg is a store.

    The result's `graph` can be given to any operation, and its `write` writes further files.
    """
    result = Result(execute("convert", (graph,), options))
    if out is not None:
        result.write(out)
    return result


def run(operation: str, /, *inputs: Any, **options: Any) -> Result:
    """Runs an operation of any module. Each is also a function of this package."""
    return Result(execute(operation, inputs, options))


def operations() -> list[str]:
    """The operations of the loaded modules. A module that was refused gives a warning."""
    for problem in take_json(_c.describe_modules())["problems"]:
        warnings.warn(problem, Notice, stacklevel=2)
    return list_operations()


def options(operation: str) -> dict[str, dict[str, Any]]:
    """An operation's keywords, each with its type, range, default and help."""
    return dict(describe(new_operation(operation))["options"])


def __getattr__(name: str) -> Any:
    if name == "AdjacencySpectralEmbed":  # on demand, as it needs scikit-learn
        from .estimator import AdjacencySpectralEmbed
        return AdjacencySpectralEmbed
    if name == "PredSub":  # on demand, as it needs PyGObject
        return _library.PredSub
    if name in list_operations():
        def function(*inputs: Any, **options: Any) -> Result:
            return run(name, *inputs, **options)
        function.__name__ = function.__qualname__ = name
        return with_options(name)(function)
    raise AttributeError(f"module 'predsub' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *list_operations()})
