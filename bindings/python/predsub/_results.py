"""What operations give back. With PyGObject, each offers the library's own object as `native`."""

from __future__ import annotations

import warnings
import weakref
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from . import _anndata, _arrow, _c, _explorer, _export, _frames, _pickling, _plots
from ._arrays import Array, to_numpy
from ._handles import MODEL, ROWS, VERTICES, ArrayHandle, Handle, Path, arrays_at, c_text
from ._handles import strings_at, take_json
from ._introspection import Wrapper
from ._library import Notice, in_keywords
from ._operations import Run, execute
from ._running import describe, list_operations, new_operation
from ._signatures import with_options
from ._table import Table

# The attributes that are not pickled, as they are rebuilt from the library's object.
_REBUILT = {"_handle", "columns", "warnings", "graph", "second", "tables", "eigenvalues", "signs",
            "null_sample", "order"}
Part = TypeVar("Part", bound=Wrapper)


class Graph(Wrapper):
    """A graph held by the library, which any operation takes with no conversion."""

    _kind = "PredsubGraph"
    _result: Handle | None = None  # that the graph came from
    _parts: _export.Parts | None = None  # its attributes, if it was unpickled with some of edges

    def __getstate__(self) -> dict[str, Any]:
        return {"native": _pickling.Packer().graph(self._handle.address), "_ids": self._ids,
                "parts": self._kept_parts()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        Graph.__init__(self, _pickling.Unpacker().graph(state["native"]))
        self._ids = state["_ids"]
        self._parts = _export.Parts(*state["parts"]) if state.get("parts") else None

    def _all_parts(self) -> _export.Parts:
        parts = _export.parts_of(self._handle, self._result)
        return self._parts._replace(vertices=parts.vertices) if self._parts else parts

    def _kept_parts(self) -> tuple[Any, ...] | None:
        """What a pickle of the library's graph would lose: the attributes of its edges."""
        if _c.graph_is_streamed(self._handle):
            return None
        parts = self._parts or _export.parts_of(self._handle, None)
        plain = set(parts.edges) <= ({"weight"} if _c.graph_is_weighted(self._handle) else set())
        return None if plain and not parts.whole else tuple(parts._replace(vertices={}))

    @cached_property
    def names(self) -> Array:
        return to_numpy(_c.graph_get_names(self._handle))

    @cached_property
    def edges(self) -> Array:
        """A row for each edge, with the indices of its ends in `names`."""
        return to_numpy(ArrayHandle(_c.graph_list_edges(self._handle, None)))

    def to_igraph(self) -> Any:
        """A new igraph graph with all the attributes, and the columns of the graph's result.

        A graph that came with attributes has its edges as they came, with their directions, loops
        and repeats.
        """
        return _export.to_igraph(self._all_parts())

    def to_networkx(self) -> Any:
        """The same as a NetworkX graph, whose nodes are the caller's own ids."""
        sides = _c.graph_get_sides(self._handle)
        return _export.to_networkx(self._all_parts(), to_numpy(sides) if sides else None, self._ids)

    def __repr__(self) -> str:
        return (f"<predsub.Graph: {_c.graph_get_vertex_count(self._handle):,} vertices, "
                f"{_c.graph_get_edge_count(self._handle):,} edges>")


class Result(Wrapper):
    """Tables, a summary and warnings. Main columns and summary values are attributes too."""

    _kind = "PredsubResult"
    _graph_parts: tuple[Any, ...] | None = None  # see Graph._kept_parts

    def __init__(self, native: Any) -> None:
        run = native if isinstance(native, Run) else Run(native)
        super().__init__(run.native)
        self.summary: dict[str, Any] = take_json(_c.result_to_json(self._handle))
        self.warnings: list[str] = self._list_warnings()
        self.columns: dict[str, Array] = {
            array.name: to_numpy(array) for array in arrays_at(_c.result_get_columns(self._handle))}
        self._operation, self._options, self._ids = run.operation, run.options, run.ids
        self._inputs = [Graph(graph) for graph in run.graphs]
        self._output = int(_c.result_get_output(self._handle))

    def __getstate__(self) -> dict[str, Any]:
        parts = self.graph._kept_parts() if _c.result_get_graph(self._handle) else None
        return {**{name: value for name, value in self.__dict__.items() if name not in _REBUILT},
                "native": _pickling.Packer().result(self._handle), "_graph_parts": parts}

    def __setstate__(self, state: dict[str, Any]) -> None:
        type(self).__init__(self, _pickling.Unpacker().result(state["native"]))
        self.__dict__.update({name: value for name, value in state.items() if name != "native"})
        if "tables" not in state["native"]:
            _pickling.name_old_tables(self._handle, self._description())

    def _description(self) -> dict[str, Any]:
        """What the operation declares, if its module is loaded."""
        if self._operation in list_operations():
            return describe(new_operation(self._operation))
        return {"view": None, "tables": [], "options": {}}

    def _list_warnings(self) -> list[str]:
        return list(map(in_keywords, strings_at(_c.result_get_warnings(self._handle))))

    def _with_ids(self, part: Part) -> Part:
        part._ids = self._ids
        return part

    @cached_property
    def graph(self) -> Graph:
        """The graph whose vertices are the rows of the main table."""
        if not (own := Handle.share_any(_c.result_get_graph(self._handle))):
            raise AttributeError("this result is not about vertices")
        graph = self._with_ids(Graph(own))
        graph._result = self._handle
        graph._parts = _export.Parts(*self._graph_parts) if self._graph_parts else None
        return graph

    @property
    def names(self) -> Array:
        return self.graph.names

    @cached_property
    def tables(self) -> dict[str, Table]:
        """Every table by its name. The main one comes first, and is as a file has it."""
        tables = {name: Table(Handle(_c.result_get_table(self._handle, c_text(name))))
                  for name in strings_at(_c.result_list_tables(self._handle), take=True)}
        for table in tables.values():
            self._with_ids(table)._warner = weakref.WeakMethod(self._warn_of_writing)
        return tables

    @cached_property
    def second(self) -> Result:
        """The table that an option such as `out_vertices=True` asked for. `tables` has it too."""
        if not (own := Handle.share_any(_c.result_get_second(self._handle))):
            raise AttributeError("this result has no second table")
        second = self._with_ids(Result(own))
        second._output = ROWS
        return second

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return _arrow.to_arrow(next(iter(self.tables.values()))._handle)

    def __getattr__(self, name: str) -> Any:
        for place in ("columns", "summary"):
            if name in self.__dict__.get(place, ()):
                return self.__dict__[place][name]
        raise AttributeError(f"this result has no {name!r}")

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self.columns, *self.summary})

    def __repr__(self) -> str:
        text = _c.result_get_text(self._handle).decode()
        return f"<predsub.{type(self).__name__}>\n{text.rstrip()}"

    def _repr_html_(self) -> str:
        return _frames.to_html(self)

    def to_frame(self) -> Any:
        """The main table as a pandas data frame, with the caller's own ids in place of `names`.

        A table of vertices is indexed by them, and for two modes by the side too.
        """
        return _frames.to_frame(self)

    def plot(self, ax: Any = None, color: Any = None, *, table: str | None = None,
             **style: Any) -> Any:
        """Draws the result with matplotlib, and returns the axes.

        Where it shows points, `color` is a value for each, or the name of a column or attribute.
        `table="edges"` draws the edges of `compare` as a matrix, with the vertices grouped by
        `color`. Other keywords go to matplotlib.
        """
        return _plots.plot(self, ax, color, table, style)

    def explore(self, path: Path | None = None, height: int = 700) -> _explorer.Page:
        """Shows the graph or the graphs in the explorer: in a notebook, or else in a browser.

        With `path`, it saves the page there instead. `height` is in pixels, for a notebook. A
        result of `compare` or `track` must have been made with `keep_edges=True`.
        """
        return _explorer.explore(self, path, height)

    def write(self, path: Path) -> None:
        """Writes what the command's --out would, in the format of the extension."""
        _c.result_write(self._handle, VERTICES if self._output == MODEL else self._output,
                        c_text(path), None)
        self._warn_of_writing()

    def _warn_of_writing(self) -> None:
        """The format may lack a part, or a spreadsheet may misread a name."""
        for text in self._list_warnings()[len(self.warnings):]:
            self.warnings.append(text)
            warnings.warn(text, Notice, stacklevel=3)

    def write_attributes(self, graph: Any) -> None:
        """Sets x1, x2 and the other columns on an igraph or networkx graph, matching by name.

        An AnnData gets them in its obs and obsm.
        """
        if _anndata.is_anndata(graph):
            _anndata.write_cells(self, graph)
        else:
            _export.write_attributes(self, graph)

    def to_igraph(self) -> Any:
        """The graph as a new igraph graph, with its attributes and the result's columns."""
        return self.graph.to_igraph()

    def to_networkx(self) -> Any:
        """The same as a NetworkX graph."""
        return self.graph.to_networkx()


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
        if not (model := Handle.share_any(_c.result_get_model(self._handle))):
            raise AttributeError("predicted positions have a model only with `extend=True`")
        return self._with_ids(Model(model))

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
        self.null_sample: Array = to_numpy(_c.result_find_array(self._handle, b"null_sample"))
        # The vertices that changed most come first.
        self.order: Array = to_numpy(_c.result_find_array(self._handle, b"order"))


class Model(Wrapper):
    """A fitted embedding with its graph."""

    _kind = "PredsubModel"

    def __getstate__(self) -> dict[str, Any]:
        return {"native": _pickling.pack_model(self._handle), "_ids": self._ids}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._handle, self._ids = _pickling.unpack_model(state["native"]), state["_ids"]

    @classmethod
    def load(cls, path: Path) -> Model:
        return cls(Handle(_c.model_load(c_text(path))))

    def save(self, path: Path) -> None:
        _c.model_save(self._handle, c_text(path), None)

    def _array(self, name: str) -> Array:
        """One of the arrays that docs/models.md lists."""
        return to_numpy(_c.model_find_array(self._handle, c_text(name)))

    @with_options("predict")
    def predict(self, edges: Any, **options: Any) -> Embedding:
        """Places the vertices of `edges` that the model lacks, from their edges to its own."""
        return Embedding(execute("predict", (self, edges), options))

    @with_options("links")
    def links(self, pairs: Any = None, **options: Any) -> Result:
        """Scores pairs of names, or with none finds each vertex's `top` missing edges."""
        return Result(execute("links", (self, pairs), options))

    @with_options("similar")
    def similar(self, **options: Any) -> Result:
        """Finds each vertex's `top` nearest, or those of the `sources`."""
        return Result(execute("similar", (self,), options))

    @with_options("generate")
    def generate(self, **options: Any) -> Result:
        """Draws a graph, which is the result's `graph`."""
        return Result(execute("generate", (self,), options))

    def __repr__(self) -> str:
        x = _c.model_find_array(self._handle, b"x")
        return (f"<predsub.Model: {_c.array_get_rows(x):,} vertices in "
                f"{_c.array_get_columns(x)} dimensions>")
