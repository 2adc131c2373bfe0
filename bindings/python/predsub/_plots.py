"""A first picture of each operation's result, on matplotlib."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Callable

import numpy as np

from . import _c
from ._arrays import Array, name_of, to_numpy
from ._edge_plot import edge_matrix
from ._handles import arrays_at
from ._library import UsageError
from ._series_plot import steps

if TYPE_CHECKING:
    from ._results import Result

Style = dict[str, Any]
_MOST_COLOURS = 20


def _legend_order(name: str) -> tuple[float, str]:
    """A sort key that puts whole numbers first and by value, and then other text."""
    return (len(name) if name.isdigit() else np.inf), name


def _scatter(ax: Any, x: Array, colours: Any, style: Style, quantity: str | None = None) -> None:
    """Plots the first two columns of `x`.

    If `colours` has up to _MOST_COLOURS distinct values, each gets a colour. Beyond that, numbers
    get a colour scale, and text is ignored. The values of a named `quantity` always get a scale.
    """
    points = np.c_[x, np.zeros(len(x))][:, :2]
    style = {"s": float(np.clip(8000 / len(x), 1, 40)), "linewidths": 0,
             "rasterized": len(x) > 5000, **style}
    if colours is not None and len(colours := np.asarray(colours)) != len(x):
        raise UsageError(f"`color` needs a value for each of the {len(x)} points")
    kinds = [] if colours is None else sorted(set(map(name_of, colours)), key=_legend_order)
    if 0 < len(kinds) <= _MOST_COLOURS and not quantity:
        from matplotlib import colormaps
        palette = colormaps["tab10" if len(kinds) <= 10 else "tab20"]
        names = np.array(list(map(name_of, colours)))
        for index, kind in enumerate(kinds):
            ax.scatter(*points[names == kind].T,
                       **{"color": palette(index), "label": kind, **style})
        ax.legend(markerscale=max(1, (20 / style["s"]) ** 0.5))
    elif kinds and colours.dtype.kind in "iuf":
        ax.figure.colorbar(ax.scatter(*points.T, c=colours, **style), ax=ax, label=quantity)
    else:
        ax.scatter(*points.T, **style)
    ax.set(xlabel="x1", ylabel="x2" if x.shape[1] > 1 else "")


def _colours(result: Result, color: Any) -> Any:
    if color is None:
        return result.columns.get("block", result.columns.get("side"))
    if not isinstance(color, str):
        return color
    graph = _c.result_get_graph(result._handle)
    known = {each.name: each for each in arrays_at(_c.graph_get_attributes(graph))} if graph else {}
    if color not in result.columns and color not in known:
        raise UsageError(f"there is no column {color!r} to colour by; there is "
                         + ", ".join([*result.columns, *known]))
    return result.columns[color] if color in result.columns else to_numpy(known[color])


def _positions(result: Result, ax: Any, color: Any, style: Style) -> None:
    _scatter(ax, result.x, _colours(result, color), style)
    ax.set_title("The vertices in the first two dimensions")


def _map(result: Result, ax: Any, color: Any, style: Style) -> None:
    _scatter(ax, result.x, _colours(result, color), style)
    ax.set(xlabel="", ylabel="", xticks=[], yticks=[], aspect="equal", title="A map of the graph")


def _blocks(result: Result, ax: Any, color: Any, style: Style) -> None:
    from matplotlib.colors import PowerNorm
    from matplotlib.ticker import MaxNLocator
    edge = len(result.block_matrix) + 0.5
    image = ax.imshow(result.block_matrix, **{"extent": (0.5, edge, edge, 0.5), "cmap": "Blues",
                                              "norm": PowerNorm(0.5, vmin=0), **style})
    ax.figure.colorbar(image, ax=ax, label="ties for each pair of vertices")
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    ax.set(xlabel="to group", ylabel="from group", title="The block matrix")


def _doubt(result: Result) -> str:
    return "" if result.summary.get("trusted", True) else ", which cannot be trusted"


def _null(result: Result, ax: Any, color: Any, style: Style) -> None:
    ax.hist(result.null_sample, **{"bins": 30, "color": "0.7" if color is None else color,
                                   "label": "if nothing differed", **style})
    ax.axvline(result.statistic, color="C3", label="observed")
    ax.legend(frameon=False)
    ax.set(xlabel="statistic", ylabel="replicates",
           title=f"p = {result.p_value:.3g}{_doubt(result)}")


def _graphs(result: Result, ax: Any, color: Any, style: Style) -> None:
    if "graphs" not in result.tables:
        raise UsageError("the picture needs each graph's coordinates; give `out_graphs=True`")
    trend = result.summary.get("trend")
    colours = _colours(result.second, ("trend" if trend else "group") if color is None else color)
    _scatter(ax, result.second.x, colours, style, trend if color is None else None)
    ax.set_title(f"Each graph as a point (p = {result.p_value:.3g}{_doubt(result)})")


def _edges(result: Result, ax: Any, color: Any, style: Style) -> None:
    if "edges" not in result.tables:
        raise UsageError("this result has no table of edges; `compare` gives one, and "
                         "`test_edges=True` asks for it")
    # Communities that nobody asked for would scramble the order of an atlas.
    if color is None and (result.summary.get("ties_by") != "community"
                          or "community" in result.columns):
        color = result.summary.get("ties_by")
    edge_matrix(result, ax, None if color is None else _colours(result, color), style)


def _scores(result: Result, ax: Any, color: Any, style: Style) -> None:
    title = next(each for each in ("probability", "score", "similarity") if each in result.columns)
    values = result.columns[title]
    ax.hist(values[np.isfinite(values)], **{"bins": 40, "log": True, "color": color, **style})
    ax.set(xlabel=title, ylabel="pairs", title="The scores of the pairs")


def _predictions(result: Result, ax: Any, color: Any, style: Style) -> None:
    """A bar for each of the commonest predictions, cut by how sure they are."""
    unknown = ~result.known & np.isfinite(result.probability)
    predicted, probability = result.columns["predicted"][unknown], result.probability[unknown]
    names, counts = np.unique(predicted, return_counts=True)
    names = names[np.argsort(-counts, kind="stable")[:_MOST_COLOURS]]
    left = np.zeros(len(names), int)
    for low, high, shade, label in [(0.9, np.inf, "#08519c", "0.9 or more"),
                                    (0.6, 0.9, "#6baed6", "0.6 to 0.9"),
                                    (0, 0.6, "#c6dbef", "below 0.6")]:
        within = predicted[(probability >= low) & (probability < high)]
        widths = np.array([np.sum(within == name) for name in names], int)
        ax.barh(np.arange(len(names)), widths, left=left,
                **{"color": shade, "label": label, **style})
        left = left + widths
    ax.set_yticks(np.arange(len(names)), names)
    ax.invert_yaxis()
    ax.legend(title="probability", loc="lower right")
    doubt = "" if result.sets_trusted else "\n(the probabilities cannot be trusted)"
    ax.set(xlabel="vertices that had no label", title="The predicted labels" + doubt)


# The first entry that fits a result draws it. A key is the view that its operation declares, or the
# name of one of its columns or arrays.
_PICTURES: dict[str, Callable[[Result, Any, Any, Style], None]] = {
    "pair": _null, "groups": _graphs, "apart": _map, "confidence": _blocks, "step": steps,
    "target": _scores, "predicted": _predictions, "x": _positions}


def plot(result: Result, ax: Any, color: Any, table: str | None, style: Style) -> Any:
    if table not in (None, "edges"):
        raise UsageError(f"only the table 'edges' has a picture of its own, and not {table!r}")
    view = result._description()["view"]
    fitting = [name for name in _PICTURES
               if name == view or _c.result_find_array(result._handle, name.encode())]
    if not fitting:
        raise UsageError("this result has no picture of its own; plot `to_frame()`")
    if ax is None:
        from matplotlib import pyplot
        ax = pyplot.subplots(layout="constrained")[1]
    (_edges if table else _PICTURES[fitting[0]])(result, ax, color, style)
    return ax
