"""The table of edges of `compare`, as a matrix."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ._arrays import Array, name_of
from ._library import UsageError

if TYPE_CHECKING:
    from ._results import Result

# A picture has no pixels for more vertices, and no room for more names.
_MOST_VERTICES, _MOST_NAMES = 500, 40
_PALE = 0.25  # the opacity of an edge that is not significant


def _number(name: str) -> float:
    """A sort key that puts whole numbers first, by their values."""
    return int(name) if name.isdecimal() else np.inf


def _axis(result: Result, side: str | None, ends: Array, groups: Any) -> Array:
    """The vertices along one axis, group by group. If they are too many, it has the first of
    `ends`, which are those of the clearest edges."""
    shown = np.ones(len(result.names), bool) if side is None else result.columns["side"] == side
    if shown.sum() > _MOST_VERTICES:
        first = np.sort(np.unique(ends, return_index=True)[1])[:_MOST_VERTICES]
        shown &= np.isin(result.names, ends[first])
    vertices: list[int] = np.flatnonzero(shown).tolist()
    vertices.sort(key=lambda k: _number(str(result.names[k])))
    if groups is not None:
        vertices.sort(key=lambda k: (_number(groups[k]), groups[k]))
    return np.array(vertices, int)


def _places(names: Array, ends: Array) -> Array:
    place = {name: k for k, name in enumerate(names)}
    return np.array([place.get(name, -1) for name in ends], int)


def _label_axis(axis: Any, draw_line: Any, names: Array, groups: Array | None) -> None:
    starts = np.zeros(0, int) if groups is None else np.flatnonzero(groups[1:] != groups[:-1]) + 1
    grouped = groups is not None and len(starts) < _MOST_NAMES
    if grouped:
        for start in starts:
            draw_line(start - 0.5, color="0.3", linewidth=0.5)
    if len(names) <= _MOST_NAMES:
        axis.set_ticks(np.arange(len(names)), names, fontsize="x-small")
    elif grouped and groups is not None:
        bounds = np.r_[0, starts, len(names)]
        axis.set_ticks((bounds[:-1] + bounds[1:] - 1) / 2, groups[bounds[:-1]])
    else:
        axis.set_ticks([])


def _effect_label(summary: dict[str, Any]) -> str:
    groups = [each["name"] for each in summary["groups"]]
    if "trend" in summary:
        return f"change for each unit of {summary['trend']}"
    return "highest group less lowest" if len(groups) > 2 else "{1} less {0}".format(*groups)


def edge_matrix(result: Result, ax: Any, groups: Any, style: dict[str, Any]) -> None:
    """`groups` has a value for each vertex, or is None."""
    edges, summary = result.tables["edges"], result.summary
    if groups is not None:
        if len(groups) != len(result.names):
            raise UsageError(f"`color` needs a value for each of the {len(result.names)} vertices")
        groups = np.array(list(map(name_of, groups)))
    ends = np.c_[edges["source"], edges["target"]]
    two_mode = "left" in summary
    rows, columns = ([_axis(result, side, ends[:, k], groups)
                      for k, side in enumerate(("left", "right"))] if two_mode
                     else 2 * [_axis(result, None, ends.ravel(), groups)])
    row = _places(result.names[rows], ends[:, 0])
    column = _places(result.names[columns], ends[:, 1])
    kept, significant = (row >= 0) & (column >= 0), edges["p_adjusted"] <= summary["alpha"]
    effects, opacity = np.zeros((2, len(rows), len(columns)))
    mirrored = not two_mode and not summary.get("directed")
    for cells in [(row[kept], column[kept]), (column[kept], row[kept])][:1 + mirrored]:
        effects[cells] = edges["effect"][kept]
        opacity[cells] = np.where(significant[kept], 1, _PALE)
    # A few heavy edges must not wash out the rest.
    sizes = np.abs(edges["effect"][significant if significant.any() else slice(None)])
    limit = (np.quantile(sizes, 0.9) if len(sizes) else 0) or 1
    signed = len(summary["groups"]) <= 2
    image = ax.imshow(effects, **{"cmap": "RdBu_r" if signed else "Reds", "vmax": limit,
                                  "vmin": -limit * signed, "alpha": opacity,
                                  "interpolation": "nearest", **style})
    ax.figure.colorbar(image, ax=ax, label=_effect_label(summary),
                       extend="both" if signed else "max")
    for axis, line, own in [(ax.yaxis, ax.axhline, rows), (ax.xaxis, ax.axvline, columns)]:
        _label_axis(axis, line, result.names[own], None if groups is None else groups[own])
    ax.tick_params("x", rotation=90)
    ax.set_title(f"{significant.sum():,} of {len(ends):,} edges are significant; the rest are pale"
                 + ("" if kept.all() else "\n(only the vertices of the clearest edges are shown)"),
                 fontsize="medium")
