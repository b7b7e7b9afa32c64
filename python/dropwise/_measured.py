"""The keywords for measurements and fits, as the texts of the command line's options."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ._errors import InputError
from ._tables import Table, cell_text

MEASURING = ("measured", "measured_error", "fit", "fit_by")


class Measuring(NamedTuple):
    measured: str | None = None
    measured_error: str | None = None
    fit: tuple[str, ...] = ()
    fit_by: str | None = None

    @staticmethod
    def read(
        keywords: dict[str, Any], cases: Table | str | None, command: str
    ) -> tuple[Measuring, Table | str | None]:
        """Arrays become columns of the table of cases, which is returned with them."""
        field, values = _field_and_values(keywords.get("measured"))
        given = {"measured": values} | {name: keywords.get(name) for name in MEASURING[1::2]}
        arrays = {name: value for name, value in given.items() if _is_array(value)}
        if arrays and isinstance(cases, str):
            raise InputError(
                f"{next(iter(arrays))}: an array cannot join a file's table; name its column"
            )
        if arrays and not isinstance(cases, str):
            cases = Table.joined(cases, arrays, command)

        texts = {
            name: name if name in arrays else _text(value, name, has_table=cases is not None)
            for name, value in given.items()
        }
        measured = field if values is None else f"{field}={texts['measured']}"
        fit = _names(keywords.get("fit"))
        return Measuring(measured, texts["measured_error"], fit, texts["fit_by"]), cases


def _field_and_values(measured: Any) -> tuple[str | None, Any]:
    """Text is passed on whole, as the command line's."""
    if measured is None or isinstance(measured, str):
        return measured, None
    if not isinstance(measured, Mapping) or len(measured) != 1:
        raise InputError('measured: takes one field with its values, as in {"h_W_m2K": "HTC"}')

    [(field, values)] = measured.items()
    return str(field), values


def _is_array(value: Any) -> bool:
    return isinstance(value, (list, tuple)) or np.ndim(getattr(value, "magnitude", value)) > 0


def _text(value: Any, keyword: str, has_table: bool) -> str | None:
    """Beside a table an int is a column's number, but a float is always a value."""
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, (bool, np.bool_)):
        raise InputError(f"{keyword}: takes a column, a number or an array, not {value}")
    if isinstance(value, (int, np.integer)):
        return str(value) if has_table else f"{value}.0"
    return cell_text(value[()] if isinstance(value, np.ndarray) else value) or "nan"


def _names(fit: Any) -> tuple[str, ...]:
    names = [] if fit is None else [fit] if isinstance(fit, str) else fit
    if isinstance(names, Mapping) or not np.iterable(names):
        raise InputError(
            "fit: takes the name of a keyword, or a list of them; a start is that keyword's value"
        )
    return tuple(map(str, names))
