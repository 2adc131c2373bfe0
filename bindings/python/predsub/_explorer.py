"""The explorer's page for a result.

The explorer is a separate program. The result's graphs are written to files, and it runs on those.
"""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import webbrowser
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ._arrays import from_columns, from_values, to_numpy, view
from ._library import Error, PredSub, UsageError, translated
from ._places import program

if TYPE_CHECKING:
    from ._results import Result

_LIST_OPERATIONS = ("compare", "track")


class Page:
    """A page that needs no server. A notebook shows it in place."""

    def __init__(self, html: str, height: int) -> None:
        self.html, self.height = html, height

    def _repr_html_(self) -> str:
        return (f'<iframe srcdoc="{escape(self.html)}" title="PredSub explorer" '
                f'style="width: 100%; height: {self.height}px; border: 0"></iframe>')

    def __repr__(self) -> str:
        return "<predsub explorer page>"


def _write(graph: Any, columns: list[Any], part: Any, path: Path) -> str:
    result = PredSub.Result()
    result.set_graph(graph)
    for column in columns:
        result.add_column(column)
    result.write(part, str(path), None)
    return path.name


def _kept_graphs(result: Result, like: Any) -> dict[str, Any]:
    """The graphs that compare or track kept, under distinct keys that can serve as file names."""
    titles, counts, ends, weights = (result.native.find_array(f"kept_{name}")
                                     for name in ("titles", "counts", "ends", "weights"))
    names, sides, graphs = like.get_names(), like.get_sides(), {}
    stops = np.cumsum(to_numpy(counts)).astype(int)
    for title, start, stop in zip(to_numpy(titles), [0, *stops], stops):
        edges = from_columns(np.int32, *view(ends)[start:stop].T)
        own = weights and from_columns(np.float64, view(weights)[start:stop])
        name = title.replace(os.sep, "_") or "_"
        while name in graphs:
            name += "_"
        graphs[name] = (PredSub.Graph.new_bipartite(sides, edges, own, names) if sides else
                        PredSub.Graph.new(names.get_rows(), edges, own, names, like.is_directed()))
    return graphs


def _graphs_of(result: Result, vertices: Any) -> dict[str, Any]:
    if result._operation in _LIST_OPERATIONS:
        if not result.native.find_array("kept_ends"):
            raise UsageError(f"the explorer needs the edges; give {result._operation} "
                             "`keep_edges=True`")
        return _kept_graphs(result, vertices)
    if result._operation not in ("embed", "cluster", "layout", "test", "links", "generate"):
        raise UsageError("the explorer shows graphs, and this result is of "
                         + ("no edges" if result._operation == "predict" else "other data"))
    graphs = [each.native for each in result._inputs] or [vertices]
    if result.summary.get("unit", "edge") != "edge" or any(
            graph.is_streamed() or graph.get_edge_count() == 0 for graph in graphs):
        raise UsageError("the explorer needs the edges, which this result does not hold; run "
                         "`predsub explore` on the files")
    return dict(zip("ab" if len(graphs) > 1 else ["graph"], graphs))


def _options_of(result: Result, files: list[str]) -> dict[str, Any]:
    """The explorer's options that repeat the result, once its graphs are in these files."""
    if result._operation == "cluster":
        return {"communities": "group"}
    if result._operation == "layout":
        return {name: value for name, value in result._options.items() if name != "size"}
    if result._operation not in ("embed", "test", *_LIST_OPERATIONS):
        return {}
    options = {name: value for name, value in result._options.items() if name not in (
        "groups", "by", "blocks", "every", "keep-edges", "out-graphs", "out-vertices")}
    if result._operation == "track":
        options["series"] = True
    if result._operation == "compare":
        columns = {"graph": files, "group": [each["group"] for each in result.summary["graphs"]]}
        if "blocks" in result.summary:
            if not result.native.get_second():
                raise UsageError("the explorer needs each graph's block; give `out_graphs=True`")
            columns["block"], options["blocks"] = list(result.second.block), "block"
        options["groups"] = ["\t".join(row) for row in [columns, *zip(*columns.values())]]
    return options


def _arguments_for(result: Result, folder: Path) -> list[str]:
    """Writes the explorer's input files into `folder`, and returns its command-line arguments."""
    second = result.native.get_second()
    vertices = result.native.get_graph() or (second and second.get_graph())
    graphs = _graphs_of(result, vertices)
    (folder / "graphs").mkdir()
    files = ["graphs/" + _write(graph, [], PredSub.Output.GRAPH, folder / "graphs" / f"{name}.csv")
             for name, graph in graphs.items()]
    first = next(iter(graphs.values()))
    arguments = files + [flag for flag, wanted in [("--weighted", first.is_weighted()),
                                                   ("--directed", first.is_directed()),
                                                   ("--bipartite", first.get_sides())] if wanted]
    columns = [each for each in result.native.get_columns()
               if each.get_name() in ("group", "confidence", "block")]
    if vertices and (columns or vertices.get_labels()):
        if sides := vertices.get_sides():
            columns.append(from_values(np.where(to_numpy(sides), "right", "left"), "side"))
        arguments += ["--labels",
                      _write(vertices, columns, PredSub.Output.VERTICES, folder / "labels.csv")]
    for name, value in _options_of(result, files).items():
        if isinstance(value, list):
            (folder / f"{name}.txt").write_text("\n".join(value), "utf-8")
        arguments += [f"--{name}", *([] if value is True else
                                     [f"{name}.txt"] if isinstance(value, list) else [str(value)])]
    return arguments


def _in_notebook() -> bool:
    shell = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
    return hasattr(shell, "kernel")


def explore(result: Result, path: str | os.PathLike[str] | None, height: int) -> Page:
    with tempfile.TemporaryDirectory() as folder, translated():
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
