"""A DataFrame or a dict of arrays, as a table for the engine."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from . import _native
from ._errors import InputError
from ._labels import aligned
from ._values import has_foreign_unit, quantity_in


@dataclass
class Table:
    name: str
    length: int
    #: An array of floats, or each cell's text with whether it is a number.
    cells: list[tuple[str, Any]]
    #: As they were given, so that labels come back with their types.
    originals: dict[str, Any]
    index: Any

    @staticmethod
    def of(table: Any, keyword: str, command: str) -> Table:
        if hasattr(table, "data_vars"):
            table = table.to_dataframe()
        names, index = getattr(getattr(table, "dtype", None), "names", None), None
        if hasattr(table, "iloc") and hasattr(table, "columns"):
            given, index = list(table.items()), table.index
        elif isinstance(table, Mapping):
            columns, index = aligned({f"{keyword}[{name!r}]": table[name] for name in table})
            given = list(zip(table, columns.values(), strict=True))
        elif names or hasattr(table, "columns"):
            given = [(name, table[name]) for name in names or table.columns]
        else:
            kind = type(table).__name__
            raise InputError(
                f"{keyword}: takes a DataFrame, a dict of arrays or a path, not {kind}"
            )

        given += _inputs_in(index, [name for name, _ in given], keyword, command)
        arrays = [(str(name), _array(column, f"{keyword}[{name!r}]")) for name, column in given]
        lengths = {len(array) for _, array in arrays if array.ndim == 1}
        if len(lengths) > 1 or any(array.ndim > 1 for _, array in arrays):
            raise InputError(f"{keyword}: its columns must be flat, and of one length")

        length = lengths.pop() if lengths else 1
        arrays = [(name, np.broadcast_to(array, length).copy()) for name, array in arrays]
        cells = [(name, _cells(array)) for name, array in arrays]
        return Table(keyword, length, cells, dict(arrays), index)

    @staticmethod
    def joined(table: Table | None, columns: dict[str, Any], command: str) -> Table:
        """A table with more columns. A Series is aligned with the table's index."""
        index = table.index if table else None
        ordered, index = aligned(columns, index)
        for keyword, column in ordered.items():
            shape = _array(column, keyword).shape
            if isinstance(column, (list, tuple)) and column and quantity_in(column[0]) is None:
                shape += np.shape(column[0])
            if len(shape) != 1 or table and shape[0] != table.length:
                wanted = f"one value for each of {table.length} cases" if table else "a flat array"
                raise InputError(f"{keyword}: takes {wanted}, not the shape {shape}")
            if table and keyword in table.originals:
                raise InputError(f"{keyword}: the table has a column of that name; name it instead")

        more = Table.of(ordered, "measured", command)
        if table is None:
            return Table(more.name, more.length, more.cells, more.originals, index)
        cells, originals = table.cells + more.cells, table.originals | more.originals
        return Table(table.name, table.length, cells, originals, table.index)

    def for_engine(self) -> tuple[str, int, list[tuple[str, Any]]]:
        return self.name, self.length, self.cells


def _inputs_in(index: Any, taken: list[Any], keyword: str, command: str) -> list[tuple[str, Any]]:
    """The levels of an index that are named as inputs, as `groupby` and `set_index` leave them."""
    names = [name for name in getattr(index, "names", ()) if isinstance(name, str)]
    inputs = []
    for name in names:
        is_frame = keyword == "drops" and name.lower() in ("frame", "slice", "time")
        if name not in taken and (is_frame or _native.meant_keyword(command, name)):
            inputs.append((name, index.get_level_values(name)))
    return inputs


def _array(column: Any, place: str) -> Any:
    """Quantities become text with their unit, as the flag of a column is not yet known."""
    if (quantity := quantity_in(column)) is not None:
        return _with_unit(quantity)
    if getattr(getattr(column, "dtype", None), "kind", "") in ("m", "M"):
        return np.asarray(column)
    if has_foreign_unit(column):
        raise InputError(f"{place}: only pint's units are read; put the unit in the column's name")

    if isinstance(column, (list, tuple)) and not {float, int} >= set(map(type, column)):
        return np.fromiter(column, dtype=object, count=len(column))
    if np.ma.isMaskedArray(column):
        return np.array(column.tolist(), dtype=object)
    return np.asarray(column)


def _with_unit(quantity: Any) -> Any:
    """A unit that the engine does not know is brought to pint's base units."""
    if not _native.is_unit(f"{quantity.units:~C}"):
        quantity = quantity.to_base_units()
    unit, numbers = f"{quantity.units:~C}", np.ravel(quantity.magnitude).astype(float).tolist()
    texts = ["" if math.isnan(number) else f"{number!r} {unit}" for number in numbers]
    return np.array(texts, dtype=object).reshape(np.shape(quantity.magnitude))


def _cells(array: Any) -> Any:
    if array.dtype.kind == "f":
        return array.astype(float)
    return [_cell(item) for item in (array if array.dtype.kind in "mM" else array.tolist())]


def cell_text(item: Any) -> str:
    """A number or a quantity, as a table's cell would hold it."""
    return _cell(item)[0]


def _cell(item: Any) -> tuple[str, bool]:
    if item is None or type(item).__name__ in ("NAType", "NaTType"):
        return "", False
    if quantity_in(item) is not None:
        return str(_with_unit(item)), False
    if isinstance(item, (np.datetime64, np.timedelta64)):
        return "" if np.isnat(item) else str(item), False
    if isinstance(item, Real) and not isinstance(item, bool):
        return ("", False) if math.isnan(item) else (str(item), True)
    return item.decode(errors="replace") if isinstance(item, bytes) else str(item), False
