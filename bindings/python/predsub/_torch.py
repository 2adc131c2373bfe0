"""Passes PyTorch's tensors and PyTorch Geometric's graphs to the library. Neither is imported."""

from __future__ import annotations

from collections.abc import Iterable
from numbers import Integral
from typing import Any

import numpy as np

from ._arrays import Array, from_values, is_instance
from ._graphs import Options
from ._handles import Handle
from ._indexed import set_arcs
from ._library import DataError, UsageError
from ._notices import notify
from ._sources import Given, set_entries, set_table

# Options that say that a tensor is a table or a matrix, and so no edge_index.
_OF_TABLES = ("format", "columns", "bipartite")
_MOST_IMPLIED_NODES = 10 ** 7  # or ten for each edge; larger numbers are taken for names


def is_tensor(value: object) -> bool:
    return is_instance(value, "torch", "Tensor")


def is_torch_graph(value: object) -> bool:
    return is_tensor(value) or any(is_instance(value, "torch_geometric.data", name)
                                   for name in ("Data", "HeteroData", "TemporalData"))


def _is_sparse(value: Any) -> bool:
    return is_tensor(value) and str(value.layout) != "torch.strided"


def is_edge_index(value: Any) -> bool:
    """Whether this is a dense tensor of integers with two rows."""
    return (is_tensor(value) and not _is_sparse(value) and value.ndim == 2 and len(value) == 2
            and "int" in str(value.dtype))


def plain(value: Any) -> Any:
    """A dense tensor as an array, whatever its device and its gradient. Anything else stays."""
    if not is_tensor(value) or _is_sparse(value):
        return value
    tensor = (value.as_tensor() if hasattr(value, "as_tensor") else value).detach().cpu()
    narrow = tensor.is_floating_point() and tensor.element_size() < 4  # numpy lacks most of those
    return (tensor.float() if narrow else tensor).numpy()


def _entries(tensor: Any) -> tuple[Array, Array, Array]:
    """The rows, columns and values of a sparse tensor."""
    if tensor.ndim != 2 or tensor.dense_dim() > 0:
        raise DataError("a sparse tensor must be a matrix with one number in each entry, and this "
                        f"has shape {tuple(tensor.shape)}")
    entries = tensor.detach().cpu().to_sparse_coo().coalesce()
    rows, columns = plain(entries.indices())
    return rows, columns, plain(entries.values())


def _ends(edge_index: Any) -> Array:
    ends = np.asarray(plain(edge_index))
    if ends.ndim != 2 or len(ends) != 2 or ends.dtype.kind not in "iu":
        raise DataError(f"an edge_index has two rows of integers, and this has shape {ends.shape} "
                        f"and type {ends.dtype}")
    return ends


def _column(value: Any, length: int) -> Array | None:
    """The values, if they are one for each of `length` nodes or edges."""
    if _is_sparse(value) or tuple(np.shape(value)) not in ((length,), (length, 1)):
        return None
    return np.asarray(plain(value)).reshape(length)


def _attributes(data: Any, titles: Iterable[str], length: int) -> dict[str, Array]:
    """Those of a Data object that have one value for each node or edge. Features are left out."""
    arrays = {title: data[title] for title in titles
              if is_tensor(data[title]) or isinstance(data[title], np.ndarray)}
    return {title: column for title, value in arrays.items()
            if (column := _column(value, length)) is not None}


def _set_edge_index(reader: Handle, ends: Array, count: Any, weights: Any, options: Options,
                    data: Any = None) -> None:
    least, most = (int(ends.min()), int(ends.max())) if ends.size else (0, -1)
    count = most + 1 if count is None else count
    if not isinstance(count, Integral) or not 0 <= int(count) < 2 ** 31:
        raise UsageError(f"`num_nodes` must be a whole number from 0 and below 2^31, not {count!r}")
    if least < 0 or most >= int(count):
        raise DataError(f"the edge_index holds the node {least if least < 0 else most}, and the "
                        f"nodes are 0 to {int(count) - 1}")
    of_nodes, of_arcs = {}, {}
    if data is not None:
        of_nodes = _attributes(data, data.node_attrs(), int(count))
        of_arcs = _attributes(data, (title for title in data.edge_attrs()
                                     if title not in ("edge_index", "edge_weight")), ends.shape[1])
    if weights is not None:
        if (column := _column(weights, ends.shape[1])) is None or column.dtype.kind not in "buif":
            raise DataError(f"`edge_weight` needs one number for each of the {ends.shape[1]} "
                            "columns of the edge_index")
        of_arcs["weight"] = column.astype(float)
    if of_nodes:  # the numbers are the names, whatever the attributes are called
        of_nodes = {"name": np.arange(int(count)), **{
            title + "_input" * (title == "name"): values for title, values in of_nodes.items()}}
    set_arcs(reader, int(count), ends[0], ends[1], of_arcs,
             [from_values(values, title) for title, values in of_nodes.items()],
             bool(options.get("directed")))


def _set_data(reader: Handle, data: Any, count: Any, weights: Any, options: Options) -> None:
    if not is_instance(data, "torch_geometric.data", "Data"):
        raise TypeError(f"a {type(data).__name__} is not one graph; give its to_homogeneous(), or "
                        "one edge_index")
    own = data.edge_weight
    if data.edge_index is not None:
        ends = _ends(data.edge_index)
    elif _is_sparse(transposed := getattr(data, "adj_t", None)):
        heads, tails, own = _entries(transposed)
        ends = np.array([tails, heads])
    else:
        raise DataError("this Data has no edge_index, and no sparse tensor as its adj_t")
    _set_edge_index(reader, ends, data.num_nodes if count is None else count,
                    own if weights is None else weights, options, data)


def _holds_node_numbers(tensor: Any) -> bool:
    """Whether a tensor is an edge_index, and not two rows of arbitrary ids."""
    if not is_edge_index(tensor):
        return False
    ends = plain(tensor)
    if not ends.size or (ends.min() >= 0 and ends.max() < max(_MOST_IMPLIED_NODES, 5 * ends.size)):
        return True
    notify(f"the tensor's values run from {ends.min()} to {ends.max()}, so they were taken for "
           "names, and rows follow `names`; with `num_nodes`, row k is node k")
    return False


def set_torch(reader: Handle, source: Any, options: Options) -> Given:
    """Takes `num_nodes` and `edge_weight` out of the reading `options`.

    With either of those, a numpy array is an edge_index too.
    """
    count, weights = (plain(options.pop(name, None)) for name in ("num_nodes", "edge_weight"))
    count = count.item() if isinstance(count, np.ndarray) and count.size == 1 else count
    if is_torch_graph(source) and not is_tensor(source):
        _set_data(reader, source, count, weights, options)
        return Given()
    if count is None and is_instance(source, "torch_geometric", "EdgeIndex"):
        count = max(filter(None, source.sparse_size()), default=None)
    described = count is not None or weights is not None
    if _is_sparse(source):
        if described:
            raise UsageError("`num_nodes` and `edge_weight` are for an edge_index; a sparse tensor "
                             "has its own size and values")
        rows, columns, values = _entries(source)
        set_entries(reader, tuple(source.shape), (rows, columns), values)
    elif described or not any(map(options.get, _OF_TABLES)) and _holds_node_numbers(source):
        _set_edge_index(reader, _ends(source), count, weights, options)
    else:
        return set_table(reader, plain(source), options)
    return Given()
