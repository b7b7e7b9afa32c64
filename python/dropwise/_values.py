"""Brings a keyword's value into one of the forms that the engine takes.

Those are an element (a float, a text, or a tuple of texts for a flag that repeats), an array of
floats, and a list of distinct elements with an array of codes.
"""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import InputError, translated
from ._specs import Flag


def quantity_in(value: Any) -> Any:
    """The pint quantity that a value is or holds, if any. The second is pint-pandas's."""
    if type(value).__module__.startswith("xarray"):
        value = value.data
    for candidate in (value, getattr(getattr(value, "array", None), "quantity", None)):
        if hasattr(candidate, "m_as") and hasattr(candidate, "units"):
            return candidate
    return None


def has_foreign_unit(value: Any) -> bool:
    """As astropy's, unyt's and xarray's arrays have."""
    is_table = hasattr(value, "iloc")
    return not is_table and (hasattr(value, "unit") or hasattr(value, "units"))


def _magnitude(quantity: Any, keyword: str, unit: str) -> Any:
    # pint would take these two for absolute temperatures and for radians.
    stated = str(quantity.units)
    if unit == "K" and ("delta_" in stated or "Δ" in stated):
        raise InputError(f"{keyword}: is a temperature, but `{stated}` is a difference")
    if unit == "degree" and quantity.unitless:
        raise InputError(f"{keyword}: is an angle, so its quantity needs degrees or radians")

    try:
        return quantity.m_as(unit)
    except TypeError as error:
        raise InputError(f"{keyword}: {error}") from None


def plain(value: Any, keyword: str, unit: str | None) -> NDArray[Any]:
    """An array of floats in the unit, or of floats, texts and None. Text flags have no unit."""
    if type(value) is not np.ndarray:
        if isinstance(value, (list, tuple)) and not {float, int} >= set(map(type, value)):
            return _stacked([plain(item, keyword, unit) for item in value], keyword)
        if unit is not None and (quantity := quantity_in(value)) is not None:
            value = _magnitude(quantity, keyword, unit)
        elif has_foreign_unit(value):
            raise InputError(
                f"{keyword}: only pint's units are converted; give numbers in SI units"
            )
        if np.ma.isMaskedArray(value) and value.dtype.kind in "fiu":
            value = np.ma.filled(value.astype(float), np.nan)

    array = np.asarray(value)
    if array.dtype.kind in "fiu":
        return array.astype(float, copy=False)
    if array.dtype.kind not in "OUSTb":
        raise InputError(f"{keyword}: takes real numbers or text, not {array.dtype}")

    items = [_item(item, keyword, unit) for item in array.ravel().tolist()]
    kind = float if all(type(item) is float for item in items) else object
    return np.array(items, dtype=kind).reshape(array.shape)


def _stacked(parts: list[NDArray[Any]], keyword: str) -> NDArray[Any]:
    if len({part.shape for part in parts}) > 1:
        raise InputError(f"{keyword}: its rows differ in length")
    return np.stack(parts)


def _item(item: Any, keyword: str, unit: str | None) -> float | str | None:
    if item is None or type(item).__name__ == "NAType":
        return None
    if isinstance(item, (str, bytes, os.PathLike)):
        return os.fsdecode(item)
    if isinstance(item, (bool, np.bool_)):
        return "on" if item else "off"
    if unit is not None and quantity_in(item) is not None:
        item = _magnitude(item, keyword, unit)

    try:
        if not has_foreign_unit(item) and not isinstance(item, np.complexfloating):
            return float(item)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{keyword}: takes numbers or text, not {type(item).__name__}")


def _coded(elements: list[Any], shape: tuple[int, ...]) -> Any:
    if not shape:
        return elements[0]
    codes: dict[Any, int] = {}
    array = np.array(
        [codes.setdefault(element, len(codes)) for element in elements], dtype=np.uint32
    )
    return [list(codes), array.reshape(shape)]


def prepared(command: str, flag: Flag, value: Any) -> Any:
    """None leaves the flag out."""
    if flag.kind == "entries":
        return _entries(flag, value)

    if isinstance(value, str):
        if "," not in value and ".." not in value:
            return value
        try:
            listed = _native.expand(command, flag.index, value)
        except _native.Refusal as refusal:
            raise translated(refusal) from None
        value = value if listed is None else listed

    array = plain(value, flag.keyword, flag.units[0] if flag.units else None)
    if array.dtype == float and array.ndim:
        # The result keeps it, to find a case's field later.
        return array.copy()
    return _coded(array.ravel().tolist(), array.shape)


def _entries(flag: Flag, value: Any) -> Any:
    entries = []
    for name, parts in _named_parts(flag, value):
        if isinstance(parts, str):
            entries.append((name, [np.array(parts, dtype=object)]))
            continue
        if len(flag.units) == 1:
            parts = [parts]
        elif _length(parts) != len(flag.units):
            raise InputError(f"{flag.keyword}: {parts!r} is not of the form {flag.syntax}")
        pairs = zip(parts, flag.units, strict=True)
        entries.append((name, [_texts(part, flag.keyword, unit) for part, unit in pairs]))

    try:
        shape = np.broadcast_shapes(*(part.shape for _, parts in entries for part in parts))
    except ValueError:
        raise InputError(f"{flag.keyword}: its arrays do not broadcast together") from None

    def element(index: tuple[int, ...]) -> tuple[str, ...]:
        return tuple(
            name + ",".join(np.broadcast_to(part, shape)[index] for part in parts)
            for name, parts in entries
        )

    return _coded([element(index) for index in np.ndindex(shape)], shape) if entries else None


def _length(parts: Any) -> int:
    is_sequence = isinstance(parts, (list, tuple)) or getattr(parts, "ndim", 0) > 0
    return len(parts) if is_sequence else 0


def _named_parts(flag: Flag, value: Any) -> list[tuple[str, Any]]:
    """Each entry's `NAME=`, if it has one, and the rest of it."""
    if isinstance(value, Mapping):
        return [("" if name is None else f"{name}=", parts) for name, parts in value.items()]
    if isinstance(value, str):
        return [("", text) for text in value.split(";")]

    def is_entry(item: Any) -> bool:
        if isinstance(item, str):
            return "," in item or "=" in item
        return len(flag.units) > 1 and _length(item) > 0

    is_sequence = isinstance(value, (list, tuple)) or getattr(value, "ndim", 0) == 2
    if is_sequence and all(map(is_entry, value)):
        return [("", item) for item in value]
    return [("", value)]


def _texts(part: Any, keyword: str, unit: str) -> NDArray[Any]:
    # A bare length would take the unit of the next, as in `1,2um`.
    suffix = "m" if unit == "m" else ""
    array = plain(part, keyword, unit)
    items = array.ravel().tolist()
    texts = [item if isinstance(item, str) else f"{item!r}{suffix}" for item in items]
    return np.array(texts, dtype=object).reshape(array.shape)
