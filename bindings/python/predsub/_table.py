"""The one kind of table that goes in and comes out."""

from __future__ import annotations

from functools import cached_property
from typing import Any, Callable

from . import _arrow, _c, _frames, _pickling
from ._arrays import Array, to_numpy
from ._handles import Path, arrays_at, c_text
from ._introspection import Wrapper


class Table(Wrapper):
    """Named columns, as a result's `tables` has them. Columns are attributes and items too.

    polars.DataFrame, pyarrow.table and DuckDB take a table as it is, through Arrow.
    """

    _kind = "PredsubTable"

    def __init__(self, native: Any) -> None:
        super().__init__(native)
        self._texts: list[bool] = []  # for each column of an input, whether the caller gave text
        # Gives the method that raises its result's new warnings, while that result lives.
        self._warner: Callable[[], Callable[[], None] | None] = lambda: None

    def __getstate__(self) -> dict[str, Any]:
        return {"native": _pickling.Packer().table(self._handle), "_ids": self._ids}

    def __setstate__(self, state: dict[str, Any]) -> None:
        Table.__init__(self, _pickling.Unpacker().table(state["native"]))
        self._ids = state["_ids"]

    @cached_property
    def columns(self) -> dict[str, Array]:
        """The columns by name. A matrix such as `x` is one entry."""
        return {each.name: to_numpy(each) for each in arrays_at(_c.table_get_columns(self._handle))}

    def _titles(self) -> list[str]:
        """The keys of `columns`, without the cost of converting the values."""
        return [each.name for each in arrays_at(_c.table_get_columns(self._handle))]

    def __len__(self) -> int:
        return int(_c.table_get_rows(self._handle))

    def __getitem__(self, name: str) -> Array:
        return self.columns[name]

    def __getattr__(self, name: str) -> Array:
        if name.startswith("_") or name not in self._titles():
            raise AttributeError(f"this table has no column {name!r}")
        return self.columns[name]

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self._titles()})

    def __repr__(self) -> str:
        titles = ", ".join(self._titles())
        return f"<predsub.Table: {len(self):,} {'row' if len(self) == 1 else 'rows'} of {titles}>"

    def _repr_html_(self) -> str:
        return _frames.table_html(self.columns)

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return _arrow.to_arrow(self._handle)

    def to_frame(self) -> Any:
        """A pandas data frame, with the caller's own ids in place of the names of vertices."""
        return _frames.rows_frame(self.columns, self._ids)

    def write(self, path: Path) -> None:
        """Writes what the command's --table would, in the format of the extension."""
        _c.table_write(self._handle, c_text(path), None)
        warn = self._warner()
        if warn:
            warn()
