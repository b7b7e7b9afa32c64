"""Lines up Series, DataFrames and DataArrays by their labels, as the engine goes by position."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ._errors import InputError

_PLAIN = {float, int, str, bool, type(None), np.ndarray}
#: What stands for the axes of pandas, which have no names of their own. The last is a Series's.
_PANDAS_AXES = ("<rows>", "<index>")


def is_data_array(value: Any) -> bool:
    return hasattr(value, "dims") and hasattr(value, "isel") and hasattr(value, "variable")


def _is_labelled(value: Any) -> bool:
    return hasattr(value, "iloc") or is_data_array(value)


def _mapped(value: Any, change: Callable[[Any], Any]) -> Any:
    """Changes each labelled array within a value, as `layer` and `conductivity` may nest them."""
    if type(value) in _PLAIN:
        return value
    if _is_labelled(value):
        return change(value)
    if isinstance(value, Mapping):
        return {key: _mapped(item, change) for key, item in value.items()}
    if isinstance(value, (list, tuple)) and not set(map(type, value)) <= _PLAIN:
        return [_mapped(item, change) for item in value]
    return value


class _Axes:
    """The labels along each axis, as the first value with that axis has them."""

    def __init__(self) -> None:
        #: By the axis's name: the keyword, the length, and the labels if there are any.
        self.known: dict[Any, tuple[str, int, Any]] = {}

    def order(self, keyword: str, axis: Any, length: int, labels: Any) -> Any:
        """The positions that bring a value into line along an axis, or None if it is in line."""
        first, first_length, wanted = self.known.setdefault(axis, (keyword, length, labels))
        if wanted is None and length == first_length:
            self.known[axis] = first, length, labels
        if length == first_length and (wanted is None or labels is None or labels.equals(wanted)):
            return None

        if length == first_length and labels.is_unique and wanted.is_unique:
            positions = labels.get_indexer(wanted)
            if positions.min() >= 0:
                return positions
        along = "" if axis in _PANDAS_AXES else f" along `{axis}`"
        raise InputError(
            f"{keyword}: its labels{along} differ from those of {first}, so the two cannot be "
            "aligned; give them the same labels, or pass .values to combine them by position"
        )

    def of_series(self, keyword: str, index: Any) -> Any:
        """The axis of a Series, which must be one of the DataArrays' if there are any."""
        named = {axis: entry[2] for axis, entry in self.known.items() if axis not in _PANDAS_AXES}
        if not named:
            return _PANDAS_AXES[-1]
        alike = [
            axis
            for axis, labels in named.items()
            if labels is not None and set(labels) == set(index)
        ]
        if index.name in named or len(alike) == 1:
            return index.name if index.name in named else alike[0]
        raise InputError(
            f"{keyword}: its index is none of the dimensions {', '.join(map(str, named))}; "
            "give it the name of one, or pass .values to combine them by position"
        )


def aligned(values: dict[str, Any], index: Any = None) -> tuple[dict[str, Any], Any]:
    """The values in a common order, and the labels of their last axis if it has any.

    `index` is that of a table of cases, whose order the values then take.
    """
    found: list[tuple[str, Any]] = []
    for keyword, value in values.items():
        if type(value) not in _PLAIN:
            _mapped(value, lambda array, keyword=keyword: found.append((keyword, array)))  # type: ignore[misc]
    if not found:
        return values, index

    axes, last = _find_axes(found, index)
    dimensions = [axis for axis in axes.known if axis != last] + ([] if last is None else [last])

    def in_line(keyword: str, array: Any) -> Any:
        if not is_data_array(array):
            names = [_PANDAS_AXES[0], last][-array.ndim :]
            for place, (axis, labels) in enumerate(zip(names, array.axes, strict=True)):
                if (order := axes.order(keyword, axis, len(labels), labels)) is not None:
                    array = array.take(order, axis=place)
            return array

        for axis in array.dims:
            order = axes.order(keyword, axis, array.sizes[axis], array.indexes.get(axis))
            array = array if order is None else array.isel({axis: order})
        missing = [axis for axis in dimensions if axis not in array.dims]
        if not array.dims:
            return array
        return array.drop_vars(missing, errors="ignore").expand_dims(missing).transpose(*dimensions)

    def in_order(keyword: str, value: Any) -> Any:
        return _mapped(value, lambda array: in_line(keyword, array))

    ordered = {keyword: in_order(keyword, value) for keyword, value in values.items()}
    return ordered, axes.known[dimensions[-1]][2] if dimensions else None


def _find_axes(found: list[tuple[str, Any]], index: Any) -> tuple[_Axes, Any]:
    """The axes of some arrays, and the one that any Series among them run along."""
    axes, last = _Axes(), None
    for keyword, array in found:
        for axis in array.dims if is_data_array(array) else ():
            axes.order(keyword, axis, array.sizes[axis], array.indexes.get(axis))

    indexes = [(keyword, array.axes[-1]) for keyword, array in found if not is_data_array(array)]
    for keyword, labels in indexes if index is None else [("cases", index), *indexes]:
        axis = axes.of_series(keyword, labels)
        if last not in (None, axis):
            raise InputError(
                f"{keyword}: it runs along `{axis}`, but another Series along `{last}`"
            )
        if keyword == "cases":
            axes.known[axis] = keyword, len(labels), labels
        axes.order(keyword, last := axis, len(labels), labels)
    return axes, last
