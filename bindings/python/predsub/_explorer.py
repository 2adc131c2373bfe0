"""The explorer's page for a result.

The explorer is a separate program. The result's graphs are written to files, and it runs on those.
"""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import webbrowser
from collections.abc import Callable
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _c
from ._arrays import from_columns, from_values, to_numpy
from ._handles import GRAPH, VERTICES, ArrayHandle, Handle, arrays_at, c_text, new_graph, new_result
from ._library import Error, UsageError
from ._places import program

if TYPE_CHECKING:
    from ._results import Result

_VIEWS_OF_LISTS = ("groups", "series")


class Page:
    """A page that needs no server. A notebook shows it in place."""

    def __init__(self, html: str, height: int) -> None:
        self.html, self.height = html, height

    def _repr_html_(self) -> str:
        return (f'<iframe srcdoc="{escape(self.html)}" title="PredSub explorer" '
                f'style="width: 100%; height: {self.height}px; border: 0"></iframe>')

    def __repr__(self) -> str:
        return "<predsub explorer page>"


def _write(graph: Handle, columns: list[ArrayHandle], part: int, path: Path) -> str:
    result = new_result()
    _c.result_set_graph(result, graph)
    for column in columns:
        _c.result_add_column(result, column)
    _c.result_write(result, part, c_text(path), None)
    return path.name


def _kept_graphs(result: Result, like: Handle) -> dict[str, Handle]:
    """The graphs that `keep_edges` kept, under distinct keys that can serve as file names."""
    titles, counts, ends, weights = (_c.result_find_array(result._handle, b"kept_" + name)
                                     for name in (b"titles", b"counts", b"ends", b"weights"))
    names = ArrayHandle.share(_c.graph_get_names(like))
    sides, graphs = ArrayHandle.share_any(_c.graph_get_sides(like)), dict[str, Handle]()
    stops, pairs = np.cumsum(to_numpy(counts)).astype(int), to_numpy(ends)
    values = to_numpy(weights) if weights else None
    for title, start, stop in zip(to_numpy(titles), [0, *stops], stops):
        name = title.replace(os.sep, "_") or "_"
        while name in graphs:
            name += "_"
        graphs[name] = new_graph(
            from_columns(np.int32, *pairs[start:stop].T),
            None if values is None else from_columns(np.float64, values[start:stop]), names, sides,
            _c.graph_is_directed(like))
    return graphs


def _vertices_of(result: Result) -> Handle | None:
    """The graph of the main table, or else that of the first table that has one."""
    own = _c.result_get_graph(result._handle)
    return Handle.share_any(own or next(filter(None, (
        _c.table_get_graph(table._handle) for table in result.tables.values())), None))


def _graphs_of(result: Result, view: str | None, vertices: Handle | None) -> dict[str, Handle]:
    if view in _VIEWS_OF_LISTS:
        if not vertices or not _c.result_find_array(result._handle, b"kept_ends"):
            raise UsageError(f"the explorer needs the edges; give {result._operation} "
                             "`keep_edges=True`")
        return _kept_graphs(result, vertices)
    graphs = [each._handle for each in result._inputs] or ([vertices] if vertices else [])
    if not graphs:
        raise UsageError("the explorer shows graphs, and this result is of other data")
    if result.summary.get("unit", "edge") != "edge" or any(
            _c.graph_is_streamed(graph) or _c.graph_get_edge_count(graph) == 0 for graph in graphs):
        raise UsageError("the explorer needs the edges, and this result holds no edges; run "
                         "`predsub explore` on the files")
    return dict(zip("ab" if len(graphs) > 1 else ["graph"], graphs))


def _stem(path: str) -> str:
    """The name of a file without its folders and extensions."""
    name = Path(path).name
    while (suffix := Path(name).suffix)[1:].isalpha():
        name = name.removesuffix(suffix)
    return name


def _design_of(result: Result, files: list[str]) -> list[str]:
    """The lines of the result's own table of graphs, which names these files in place of its own.

    A table that names its graphs in another way, as by the start of their names, stays as it is.
    """
    rows = [line.split("\t") for line in result._options["groups"]]
    titles = [each["name"] for each in result.summary["graphs"]]
    # As in compare, a column of row numbers from pandas or R is the last to be taken for the names.
    columns = sorted(enumerate(zip(*rows)), key=lambda each: each[1][0] in ("", "Unnamed: 0"))
    forms: list[Callable[[str], str]] = [str, _stem]
    for form in forms:
        file_of = dict(zip(map(form, titles), files))
        for key, cells in columns:
            if len(file_of) == len(files) and set(file_of) <= set(map(form, cells)):
                return ["\t".join([*row[:key], file_of.get(form(row[key]), row[key]),
                                   *row[key + 1:]])
                        for row in rows if row is rows[0] or form(row[key]) in file_of]
    return list(result._options["groups"])


def _options_of(result: Result, view: str | None, files: list[str]) -> dict[str, Any]:
    """The explorer's options that repeat the result, once its graphs are in these files."""
    if view is None:  # the page then shows the result's communities, or makes its map again
        if "confidence" in result.columns:
            return {"communities": "group"}
        is_map = _c.result_find_array(result._handle, b"apart")
        return {name: value for name, value in result._options.items() if is_map and name != "size"}
    if "attribute_dim" in result.summary or "moved" in result.columns:
        raise UsageError("the explorer embeds the edges again, so it cannot show a result of "
                         "`attributes` or `from_`; use `plot()`")
    options = {name: value for name, value in result._options.items() if name not in (
        "groups", "by", "blocks", "every", "keep-edges", "out-graphs", "out-vertices")}
    if view == "series":
        options["series"] = True
    if {"trend", "adjusted_for", "subjects"} & set(result.summary):
        options.update({name: result._options[name] for name in ("by", "blocks")
                        if name in result._options}, groups=_design_of(result, files))
    elif view == "groups":
        columns = {"graph": files, "group": [each["group"] for each in result.summary["graphs"]]}
        if "blocks" in result.summary:
            if "graphs" not in result.tables:
                raise UsageError("the explorer needs each graph's block; give `out_graphs=True`")
            columns["block"], options["blocks"] = list(result.tables["graphs"].block), "block"
        options["groups"] = ["\t".join(row) for row in [columns, *zip(*columns.values())]]
    return options


def _label_columns(result: Result, vertices: Handle) -> list[ArrayHandle]:
    """The columns that the page can colour by, beside the graph's labels."""
    columns = [each for each in arrays_at(_c.result_get_columns(result._handle))
               if each.name in ("group", "confidence", "block", "predicted", "probability",
                                "known")]
    taken = {"name", "side", *(each.name for each in columns),
             *(each.name for each in arrays_at(_c.graph_get_labels(vertices)))}
    return columns + [each for each in arrays_at(_c.graph_get_attributes(vertices))
                      if each.name not in taken and _c.array_get_columns(each) == 0]


def _arguments_for(result: Result, folder: Path) -> list[str]:
    """Writes the explorer's input files into `folder`, and returns its command-line arguments."""
    view, vertices = result._description()["view"], _vertices_of(result)
    graphs = _graphs_of(result, view, vertices)
    (folder / "graphs").mkdir()
    files = ["graphs/" + _write(graph, [], GRAPH, folder / "graphs" / f"{name}.csv")
             for name, graph in graphs.items()]
    first = next(iter(graphs.values()))
    arguments = files + [flag for flag, holds in [("--weighted", _c.graph_is_weighted),
                                                  ("--directed", _c.graph_is_directed),
                                                  ("--bipartite", _c.graph_get_sides)]
                         if holds(first)]
    columns = _label_columns(result, vertices) if vertices else []
    if vertices and (columns or arrays_at(_c.graph_get_labels(vertices))):
        if sides := _c.graph_get_sides(vertices):
            columns.append(from_values(np.where(to_numpy(sides), "right", "left"), "side"))
        arguments += ["--labels", _write(vertices, columns, VERTICES, folder / "labels.csv")]
    for name, value in _options_of(result, view, files).items():
        if isinstance(value, list):
            (folder / f"{name}.txt").write_text("\n".join(value), "utf-8")
        arguments += [f"--{name}", *([] if value is True else
                                     [f"{name}.txt"] if isinstance(value, list) else [str(value)])]
    return arguments


def _in_notebook() -> bool:
    shell = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
    return hasattr(shell, "kernel")


def explore(result: Result, path: str | os.PathLike[str] | None, height: int) -> Page:
    with tempfile.TemporaryDirectory() as folder:
        command = [program("predsub-explore"), *_arguments_for(result, Path(folder)), "--quiet",
                   "--out", "page.html"]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
        if done.returncode != 0:
            raise Error(done.stderr.strip())
        page = Page(Path(folder, "page.html").read_text("utf-8"), height)
    if path is not None:
        Path(path).write_text(page.html, "utf-8")
    elif not _in_notebook():
        # The browser reads the file later, so it is left for the system to clear away.
        with tempfile.NamedTemporaryFile("w", -1, "utf-8", prefix="predsub-", suffix=".html",
                                         delete=False) as file:
            file.write(page.html)
        if not webbrowser.open(Path(file.name).as_uri()):
            raise Error(f"no browser could be started; the page is in {file.name}")
    return page
