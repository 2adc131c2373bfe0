"""What operations give back. Each keeps the library's own object as `native`."""

from __future__ import annotations

import json
import os
import warnings
from functools import cached_property
from typing import Any, TypeVar, Union

import numpy as np

from . import _explorer, _frames, _pickling, _plots
from ._arrays import Array, from_names, to_numpy
from ._library import DataError, Notice, PredSub, in_keywords, translated
from ._operations import Run, execute
from ._signatures import with_options
from ._tables import is_instance

Path = Union[str, "os.PathLike[str]"]
# The attributes that are not pickled, as they are rebuilt from the library's object.
_REBUILT = {"columns", "warnings", "graph", "second", "eigenvalues", "signs", "null_sample",
            "order"}
Part = TypeVar("Part", "Graph", "Model", "Result")


class Graph:
    """A graph held by the library, which any operation takes with no conversion."""

    def __init__(self, native: Any) -> None:
        self.native = native
        self._ids: dict[str, Any] = {}

    def __getstate__(self) -> dict[str, Any]:
        return {"native": _pickling.pack_graph(self.native), "_ids": self._ids}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.native, self._ids = _pickling.unpack_graph(state["native"]), state["_ids"]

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
        run = native if isinstance(native, Run) else Run(native)
        self.native = run.native
        self.summary: dict[str, Any] = json.loads(self.native.to_json())
        self.warnings: list[str] = [in_keywords(text) for text in self.native.get_warnings()]
        self.columns: dict[str, Array] = {
            array.get_name(): to_numpy(array) for array in self.native.get_columns()}
        self._operation, self._options, self._ids = run.operation, run.options, run.ids
        self._inputs = [Graph(graph) for graph in run.graphs]
        self._output = int(self.native.get_output())

    def __getstate__(self) -> dict[str, Any]:
        return {**{name: value for name, value in self.__dict__.items() if name not in _REBUILT},
                "native": _pickling.pack_result(self.native)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        type(self).__init__(self, _pickling.unpack_result(state["native"]))
        self.__dict__.update({**state, "native": self.native})

    def _with_ids(self, part: Part) -> Part:
        part._ids = self._ids
        return part

    @cached_property
    def graph(self) -> Graph:
        """The graph whose vertices are the table's rows."""
        if not self.native.get_graph():
            raise AttributeError("this result is not about vertices")
        return self._with_ids(Graph(self.native.get_graph()))

    @property
    def names(self) -> Array:
        return self.graph.names

    @cached_property
    def second(self) -> Result:
        """The table that an option such as `out_vertices=True` asked for."""
        if not self.native.get_second():
            raise AttributeError("this result has no second table")
        second = self._with_ids(Result(self.native.get_second()))
        second._output = int(PredSub.Output.ROWS)
        return second

    def __getattr__(self, name: str) -> Any:
        for place in ("columns", "summary"):
            if name in self.__dict__.get(place, ()):
                return self.__dict__[place][name]
        raise AttributeError(f"this result has no {name!r}")

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self.columns, *self.summary})

    def __repr__(self) -> str:
        return f"<predsub.{type(self).__name__}>\n{self.native.get_text().rstrip()}"

    def _repr_html_(self) -> str:
        return _frames.to_html(self)

    def to_frame(self) -> Any:
        """The table as a pandas data frame, with the caller's own ids in place of `names`.

        A table of vertices is indexed by them, and for two modes by the side too.
        """
        return _frames.to_frame(self)

    def plot(self, ax: Any = None, color: Any = None, **style: Any) -> Any:
        """Draws the result with matplotlib, and returns the axes.

        Where it shows points, `color` is a value for each, or the name of a column or attribute.
        Other keywords go to matplotlib.
        """
        return _plots.plot(self, ax, color, style)

    def explore(self, path: Path | None = None, height: int = 700) -> _explorer.Page:
        """Shows the graph or the graphs in the explorer: in a notebook, or else in a browser.

        With `path`, it saves the page there instead. `height` is in pixels, for a notebook. A
        result of `compare` or `track` must have been made with `keep_edges=True`.
        """
        return _explorer.explore(self, path, height)

    def write(self, path: Path) -> None:
        """Writes what the command's --out would, in the format of the extension."""
        part = PredSub.Output(self._output)
        with translated():
            self.native.write(PredSub.Output.VERTICES if part == PredSub.Output.MODEL else part,
                              os.fspath(path), None)
        if part == PredSub.Output.GRAPH:  # the format may lack a part of the graph
            for text in self.native.get_warnings()[len(self.warnings):]:
                self.warnings.append(in_keywords(text))
                warnings.warn(self.warnings[-1], Notice, stacklevel=2)

    def _rows_of(self, graph: Any, is_igraph: bool) -> Array:
        """The result's row for each vertex of the graph, or -1.

        Vertices are matched by the attribute that named them when the graph was read.
        """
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
        return self._with_ids(Model(self.native.get_model()))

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
        self.null_sample: Array = to_numpy(self.native.find_array("null_sample"))
        self.order: Array = to_numpy(self.native.find_array("order"))  # the most changed first


class Model:
    """A fitted embedding with its graph."""

    def __init__(self, native: Any) -> None:
        self.native = native
        self._ids: dict[str, Any] = {}

    def __getstate__(self) -> dict[str, Any]:
        return {"native": _pickling.pack_model(self.native), "_ids": self._ids}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.native, self._ids = _pickling.unpack_model(state["native"]), state["_ids"]

    @classmethod
    def load(cls, path: Path) -> Model:
        with translated():
            return cls(PredSub.Model.load(os.fspath(path)))

    def save(self, path: Path) -> None:
        with translated():
            self.native.save(os.fspath(path), None)

    @with_options("predict")
    def predict(self, edges: Any, **options: Any) -> Embedding:
        """Places the vertices of `edges` that the model lacks, from their edges to its own."""
        return Embedding(execute("predict", (self, edges), options))

    @with_options("links")
    def links(self, pairs: Any = None, **options: Any) -> Result:
        """Scores pairs of names, or with none finds each vertex's `top` missing edges."""
        return Result(execute("links", (self, pairs), options))

    @with_options("generate")
    def generate(self, **options: Any) -> Result:
        """Draws a graph, which is the result's `graph`."""
        return Result(execute("generate", (self,), options))

    def __repr__(self) -> str:
        x = self.native.find_array("x")
        return f"<predsub.Model: {x.get_rows():,} vertices in {x.get_columns()} dimensions>"
