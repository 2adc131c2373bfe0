"""What operations give back. Each keeps the library's own object as `native`."""

from __future__ import annotations

import json
import os
from functools import cached_property
from typing import Any, Union

import numpy as np

from ._arrays import Array, from_names, to_numpy
from ._library import DataError, PredSub, in_keywords, translated
from ._operations import execute
from ._tables import is_instance

Path = Union[str, "os.PathLike[str]"]


class Graph:
    """A graph held by the library, which any operation takes with no conversion."""

    def __init__(self, native: Any) -> None:
        self.native = native

    @cached_property
    def names(self) -> Array:
        return to_numpy(self.native.get_names())

    @cached_property
    def edges(self) -> Array:
        """A row for each edge, with the indices of its ends in `names`."""
        with translated():
            return to_numpy(self.native.list_edges()[0])

    def __repr__(self) -> str:
        return (f"<predsub.Graph: {self.native.get_vertex_count():,} vertices, "
                f"{self.native.get_edge_count():,} edges>")


class Result:
    """A table, a summary and warnings. Columns and summary values are attributes too."""

    def __init__(self, native: Any) -> None:
        self.native = native
        self.summary: dict[str, Any] = json.loads(native.to_json())
        self.warnings: list[str] = [in_keywords(text) for text in native.get_warnings()]
        self.columns: dict[str, Array] = {
            array.get_name(): to_numpy(array) for array in native.get_columns()}

    @cached_property
    def graph(self) -> Graph:
        """The graph whose vertices are the table's rows."""
        if not self.native.get_graph():
            raise AttributeError("this result is not about vertices")
        return Graph(self.native.get_graph())

    @property
    def names(self) -> Array:
        return self.graph.names

    @cached_property
    def second(self) -> Result:
        """The table that an option such as `out_vertices=True` asked for."""
        if not self.native.get_second():
            raise AttributeError("this result has no second table")
        return Result(self.native.get_second())

    def __getattr__(self, name: str) -> Any:
        for place in ("columns", "summary"):
            if name in self.__dict__.get(place, ()):
                return self.__dict__[place][name]
        raise AttributeError(f"this result has no {name!r}")

    def __repr__(self) -> str:
        return f"<predsub.{type(self).__name__}>\n{self.native.get_text().rstrip()}"

    def write(self, path: Path) -> None:
        """Writes what the command's --out would, in the format of the extension."""
        part = self.native.get_output()
        with translated():
            self.native.write(PredSub.Output.VERTICES if part == PredSub.Output.MODEL else part,
                              os.fspath(path), None)

    def _rows_of(self, graph: Any, is_igraph: bool) -> Array:
        """The row of each of the graph's vertices, or -1. They are named as they were when read."""
        def values(title: str | None) -> list[Any] | None:
            if is_igraph:
                return list(graph.vs[title]) if title in graph.vs.attributes() else None
            found = [own.get(title) for own in graph.nodes.values()]
            return found if any(value is not None for value in found) else None

        read = [each["names"] for each in self.summary.get("read", []) if "names_given" in each]
        title = self.summary.get("matched_by", read[0] if read else None)
        keys = values(title) or (values("name") if is_igraph or title == "label" else None) or (
            range(graph.vcount()) if is_igraph else graph)
        theirs, rows = to_numpy(from_names(keys)), np.arange(len(self.names))
        if np.array_equal(theirs, self.names):
            return rows
        row_of = dict(zip(self.names, rows))
        if len(row_of) < len(rows) and "side" in self.columns:
            raise DataError("the two sides share names, so these cannot tell the vertices apart")
        return np.array([row_of.get(name, -1) for name in theirs], int)

    def write_attributes(self, graph: Any) -> None:
        """Sets x1, x2 and the other columns on an igraph or networkx graph, matching by name."""
        is_igraph = is_instance(graph, "igraph", "Graph")
        if not is_igraph and not is_instance(graph, "networkx", "Graph"):
            raise TypeError("attributes can be set on an igraph or networkx graph")
        rows = self._rows_of(graph, is_igraph)
        if not (rows >= 0).any():
            raise DataError("the graph has none of the result's vertices")
        for name, array in self.columns.items():
            for index, column in enumerate(array.reshape(len(array), -1).T):
                title = f"{name}{index + 1}" if array.ndim > 1 else name
                values = np.where(rows >= 0, column[rows].astype(object), np.array(None)).tolist()
                if is_igraph:
                    graph.vs[title] = values
                else:
                    graph.add_nodes_from((key, {title: value}) for key, value in zip(graph, values))


class Embedding(Result):
    """Positions `x`, which numpy takes this object for, and `y` too if the graph is directed.

    The estimate of P is (x * signs) @ x.T, or x @ y.T.
    """

    x: Array
    sampled: Array

    def __init__(self, native: Any) -> None:
        super().__init__(native)
        self.eigenvalues: Array = np.array(self.summary["eigenvalues"], float)
        self.signs: Array = np.repeat([1.0, -1.0], [self.positive, self.negative])

    @property
    def model(self) -> Model:
        if not self.native.get_model():
            raise AttributeError("predicted positions have no model of their own")
        return Model(self.native.get_model())

    @property
    def shape(self) -> tuple[int, ...]:
        return self.x.shape

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.x, dtype) if copy else np.asarray(self.x, dtype)

    def __len__(self) -> int:
        return len(self.x)

    def __getitem__(self, index: Any) -> Any:
        return self.x[index]


class Comparison(Result):
    """The outcome of a two-sample test. `score` and `p_adjusted` follow `names`."""

    statistic: float
    p_value: float
    score: Array
    p_adjusted: Array

    def __init__(self, native: Any) -> None:
        super().__init__(native)
        self.null_sample: Array = to_numpy(native.find_array("null_sample"))
        self.order: Array = to_numpy(native.find_array("order"))  # the most changed first


class Model:
    """A fitted embedding with its graph."""

    def __init__(self, native: Any) -> None:
        self.native = native

    @classmethod
    def load(cls, path: Path) -> Model:
        with translated():
            return cls(PredSub.Model.load(os.fspath(path)))

    def save(self, path: Path) -> None:
        with translated():
            self.native.save(os.fspath(path), None)

    def predict(self, edges: Any, **options: Any) -> Embedding:
        """Places the vertices of `edges` that the model lacks, from their edges to its own."""
        return Embedding(execute("predict", (self, edges), options))

    def links(self, pairs: Any = None, **options: Any) -> Result:
        """Scores pairs of names, or with none finds each vertex's `top` missing edges."""
        return Result(execute("links", (self, pairs), options))

    def generate(self, **options: Any) -> Result:
        """Draws a graph, which is the result's `graph`."""
        return Result(execute("generate", (self,), options))

    def __repr__(self) -> str:
        x = self.native.find_array("x")
        return f"<predsub.Model: {x.get_rows():,} vertices in {x.get_columns()} dimensions>"
