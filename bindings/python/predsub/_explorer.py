"""The explorer's page for a result. The explorer is a program, which computes it from files."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import webbrowser
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._library import Error, PredSub, UsageError, translated
from ._places import program

if TYPE_CHECKING:
    from ._results import Result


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
    with translated():
        result.write(part, str(path), None)
    return path.name


def _graphs_of(result: Result) -> list[Any]:
    if result._operation not in ("embed", "cluster", "test", "links", "generate"):
        raise UsageError("the explorer shows one graph or two, and this result is of "
                         + ("no edges" if result._operation == "predict" else "other data"))
    graphs = [each.native for each in result._inputs] or [result.native.get_graph()]
    if result.summary.get("unit", "edge") != "edge" or any(
            graph.is_streamed() or graph.get_edge_count() == 0 for graph in graphs):
        raise UsageError("the explorer needs the edges, which this result does not hold; run "
                         "`predsub explore` on the files")
    return graphs


def _words_for(result: Result, folder: Path) -> list[str]:
    graphs = _graphs_of(result)
    words = [_write(graph, [], PredSub.Output.GRAPH, folder / f"{name}.csv")
             for name, graph in zip("ab" if len(graphs) > 1 else ["graph"], graphs)]
    first = graphs[0]
    words += [flag for flag, wanted in [("--weighted", first.is_weighted()),
                                        ("--directed", first.is_directed()),
                                        ("--bipartite", first.get_sides())] if wanted]
    graph = result.native.get_graph()
    columns = [each for each in result.native.get_columns()
               if each.get_name() in ("group", "confidence", "block")]
    if graph and (columns or graph.get_labels()):
        columns += filter(None, [result.native.find_array("side")])
        words += ["--labels",
                  _write(graph, columns, PredSub.Output.VERTICES, folder / "labels.csv")]
    options = result._options if result._operation in ("embed", "test") else {}
    if result._operation == "cluster":
        options = {"kind": "features"}
    for name, value in options.items():
        if isinstance(value, list):
            (folder / f"{name}.txt").write_text("\n".join(value), "utf-8")
        words += [f"--{name}", *([] if value is True else
                                 [f"{name}.txt"] if isinstance(value, list) else [str(value)])]
    return words


def _in_notebook() -> bool:
    shell = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
    return hasattr(shell, "kernel")


def explore(result: Result, path: str | os.PathLike[str] | None, height: int) -> Page:
    with tempfile.TemporaryDirectory() as folder:
        command = [program("predsub-explore"), *_words_for(result, Path(folder)), "--quiet",
                   "--out",
                   "page.html"]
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
