"""Reads an AnnData's neighbour graph, and writes results where scanpy looks for them.

anndata is not imported here. A caller who has such an object has already imported it, and pandas.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from ._arrays import Array, from_names, is_instance, to_numpy
from ._graphs import Options, attribute
from ._handles import ArrayHandle, Handle
from ._indexed import set_arcs
from ._library import DataError, UsageError
from ._notices import notify
from ._sources import Given
from ._tables import from_series

if TYPE_CHECKING:
    from ._results import Result


def is_anndata(value: object) -> bool:
    return is_instance(value, "anndata", "AnnData")


def _neighbour_searches(adata: Any) -> dict[str, Any]:
    """The entries of uns that scanpy.pp.neighbors wrote."""
    return {key: entry for key, entry in adata.uns.items()
            if isinstance(entry, Mapping) and "connectivities_key" in entry}


def _graph_key(adata: Any, neighbors_key: str | None, obsp: str | None) -> str:
    """The graph's key in obsp, by the rules of scanpy.tl.leiden."""
    searches = _neighbour_searches(adata)
    if neighbors_key is not None and obsp is not None:
        raise UsageError("give `neighbors_key` or `obsp`, and not both")
    if neighbors_key not in (None, "neighbors", *searches):
        raise DataError(f"uns has no neighbours under {neighbors_key!r}; run "
                        f"scanpy.pp.neighbors(adata, key_added={neighbors_key!r}) first")
    search = searches.get(neighbors_key or "neighbors", {})
    key = str(search.get("connectivities_key", "connectivities")) if obsp is None else obsp
    if key not in adata.obsp:
        others = ", ".join(map(repr, adata.obsp))
        raise DataError(f"this AnnData has no neighbour graph in obsp[{key!r}]; run "
                        "scanpy.pp.neighbors(adata) first"
                        + f", or give `obsp` one of {others}" * bool(others))
    return key


def _entries(matrix: Any) -> tuple[Array, Array, Array]:
    if hasattr(matrix, "tocoo"):
        entries = matrix.tocoo()
        stored = entries.data != 0
        return entries.row[stored], entries.col[stored], entries.data[stored]
    matrix = np.asarray(matrix)
    rows, columns = np.nonzero(matrix)
    return rows, columns, matrix[rows, columns]


def _obs_columns(obs: Any) -> list[ArrayHandle]:
    """The cells' own names are the names, so a column of that title gets another."""
    columns = []
    for index, title in enumerate(map(str, obs.columns)):
        series, title = obs.iloc[:, index], "name_input" if title == "name" else title
        columns.append(attribute(title, series.tolist()) if series.dtype == object
                       else from_series(series, title))
    return columns


def set_anndata(reader: Handle, adata: Any, options: Options) -> Given:
    """Takes `neighbors_key` and `obsp` out of the reading `options`."""
    key = _graph_key(adata, options.pop("neighbors_key", None), options.pop("obsp", None))
    tails, heads, weights = _entries(adata.obsp[key])
    if weights.dtype.kind not in "buif" or not np.isfinite(weights).all():
        raise DataError(f"obsp[{key!r}] has entries that are not real and finite")
    distances = {each.get("distances_key") for each in _neighbour_searches(adata).values()}
    if options.get("weighted") and key in {"distances", *distances}:
        notify(f"obsp[{key!r}] holds distances, and as weights they tie far cells most strongly; "
               "`weighted=False` ignores them")
    set_arcs(reader, adata.n_obs, tails, heads, {"weight": weights.astype(float)},
             [from_names(adata.obs_names), *_obs_columns(adata.obs)], bool(options.get("directed")))
    return Given(row_names=adata.obs_names)


def _rows_of(result: Result, adata: Any) -> Array:
    """The result's row for each cell. Names may repeat if both have them in the same order."""
    cells, names = to_numpy(from_names(adata.obs_names)), result.names
    if np.array_equal(cells, names):
        return np.arange(len(cells))
    row_of = {name: row for row, name in enumerate(names)}
    if len(row_of) < len(names):
        raise DataError("the result's names repeat, so they cannot be matched with obs_names")
    if missing := [cell for cell in cells if cell not in row_of]:
        raise DataError(f"the result lacks {len(missing):,} of the cells, such as {missing[0]!r}")
    return np.array([row_of[cell] for cell in cells], int)


def _categories(groups: Array) -> Any:
    """scanpy wants groups as categories of text. Group 0 is no group, and comes last.

    It is not a missing value, as scanpy.tl.paga fails on those.
    """
    import pandas as pd
    last = groups.max() + 1
    found, codes = np.unique(np.where(groups > 0, groups, last), return_inverse=True)
    titles = ["unassigned" if group == last else str(group) for group in found]
    return pd.Categorical.from_codes(codes, np.array(titles, object))


def write_cells(result: Result, adata: Any, key_added: str | None = None,
                own: bool = False) -> None:
    """Stores a result's columns in obs and obsm, and its options in uns.

    Cells are matched by name, unless the result is of this AnnData's `own` graph.
    """
    rows = np.arange(adata.n_obs) if own else _rows_of(result, adata)
    key = key_added or f"predsub_{result._operation or 'result'}"
    params = {name.replace("-", "_"): value for name, value in result._options.items()}
    for title, column in result.columns.items():
        if title == "group":
            adata.obs[key] = _categories(column[rows])
            adata.uns.pop(f"{key}_colors", None)  # those of an earlier run's groups
        elif title == "predicted":
            import pandas as pd
            adata.obs[key] = pd.Categorical(column[rows])
            adata.uns.pop(f"{key}_colors", None)
        elif column.ndim > 1:
            # As in scanpy.tl.umap, a key that is given gets no "X_".
            name = key_added or f"X_{key}"
            adata.obsm[name if title == "x" else f"{name}_{title}"] = column[rows]
        elif title != "sampled":
            adata.obs[f"{key}_{title}"] = column[rows]
    arrays = {name: np.array(result.summary[name], float)
              for name in ("eigenvalues", "block_matrix") if name in result.summary}
    adata.uns[key] = dict(params=params, **arrays)
