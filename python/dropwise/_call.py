"""One call of a command, as plain data that can be pickled and run again."""

from __future__ import annotations

import difflib
import os
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from . import _native
from ._errors import InputError, translated
from ._labels import aligned
from ._measured import MEASURING, Measuring
from ._meshes import Mesh
from ._meshio import from_meshio, is_meshio
from ._progress import ProgressBar, is_watched
from ._specs import COMMANDS, Command
from ._tables import Table
from ._values import plain, prepared

OPTIONS = (
    *("cases", "fields", "column", "column_unit", "errors", "threads", "strict"),
    *MEASURING,
)
_MOST_THREADS = 4096


class Outcome(NamedTuple):
    """What the engine returns. Its cases are in the plan's order: listed ones slowest."""

    shape: list[int]
    #: How many cases a table or a study lists, or 1.
    listed: int
    #: One value if all cases agree, else a flat array or a list.
    columns: dict[str, Any]
    #: The columns that repeat a table's, each with the name that it has there.
    labels: list[tuple[str, str]]
    #: The start and the end of each run of cases, with the kinds and texts of its warnings.
    warnings: list[tuple[int, int, list[tuple[str, str]]]]
    #: Each case, its message, and whether its inputs are to blame.
    failures: list[tuple[int, str, bool]]
    notes: list[str]
    doubts: list[str]
    #: The temperature field or the simulated patch of a single case, if that was kept.
    field: _native.Field | _native.Patch | None
    #: The column that measurements are set against.
    compared: str | None = None
    #: The parts of a `FitOutcome`.
    fits: tuple[Any, ...] | None = None


class Call:
    cases: Table | str | None = None
    #: A table of drops or of sites, which its flag names.
    drops: Table | None = None
    #: The flag's index and its mesh, which a pickle of release 0.1.1 holds as a Gmsh file.
    mesh: tuple[int, Mesh | bytes] | None = None
    column: list[str] = []
    column_unit: list[str] = []
    fields: list[str] | None = None
    keeps_errors = False
    threads = 0
    strict = False
    measuring = Measuring()
    #: The labels along the results' last axis, if an input has any.
    index: Any = None

    def __init__(self, command: Command, keywords: dict[str, Any]) -> None:
        self.command = command.name
        self.values: list[tuple[int, Any]] = []
        values: dict[str, Any] = {}
        of_measuring: dict[str, Any] = {}
        for keyword, value in keywords.items():
            if keyword in MEASURING:
                of_measuring[keyword] = value
            elif keyword not in command.flags:
                self._set_option(command, keyword, value)
            elif keyword == "mesh" and (isinstance(value, Mesh) or is_meshio(value)):
                mesh = value if isinstance(value, Mesh) else from_meshio(value)
                self.mesh = command.flags[keyword].index, mesh
            elif keyword in ("drops", "sites") and (table := _side_table(value, keyword)):
                self.drops = table
                values[keyword] = table.name
            else:
                values[keyword] = value

        if of_measuring:
            self.measuring, self.cases = Measuring.read(of_measuring, self.cases, command.name)

        of_cases = self.cases.index if isinstance(self.cases, Table) else None
        values, self.index = aligned(values, of_cases)
        for keyword, value in values.items():
            flag = command.flags[keyword]
            if type(value) in (float, int) and flag.kind == "number" and abs(value) < 1e300:
                self.values.append((flag.index, float(value)))
            elif value is not None and (held := prepared(command.name, flag, value)) is not None:
                self.values.append((flag.index, held))

    def _set_option(self, command: Command, keyword: str, value: Any) -> None:
        if keyword not in OPTIONS:
            raise TypeError(_unknown(command, keyword))
        if value is None:
            return

        if keyword == "cases":
            is_path = isinstance(value, (str, bytes, os.PathLike))
            self.cases = os.fsdecode(value) if is_path else Table.of(value, keyword, command.name)
        elif keyword == "fields":
            names = value.split(",") if isinstance(value, str) else _items(value, keyword)
            self.fields = [str(name).strip() for name in names]
        elif keyword == "errors":
            if str(value) not in ("raise", "keep"):
                raise InputError(f'errors: must be "raise" or "keep", not {value!r}')
            self.keeps_errors = value == "keep"
        elif keyword == "strict":
            if not isinstance(value, (bool, np.bool_)):
                raise InputError(f"strict: must be True or False, not {value!r}")
            self.strict = bool(value)
        elif keyword == "threads":
            if not isinstance(value, (int, np.integer)) or not 1 <= value <= _MOST_THREADS:
                whole = f"a whole number from 1 to {_MOST_THREADS}"
                raise InputError(f"threads: must be {whole}, not `{value}`")
            self.threads = int(value)
        elif isinstance(value, Mapping):
            setattr(self, keyword, [f"{name}={text}" for name, text in value.items()])
        else:
            texts = [value] if isinstance(value, str) else _items(value, keyword)
            setattr(self, keyword, [str(text) for text in texts])

    def for_engine(self) -> tuple[Any, ...]:
        cases = self.cases.for_engine() if isinstance(self.cases, Table) else self.cases
        drops = self.drops and self.drops.for_engine()
        texts = self.column, self.column_unit, *self.measuring
        options = texts, self.fields, self.keeps_errors, self.threads, self.strict
        if self.mesh is None:
            return self.command, self.values, cases, drops, None, *options

        index, mesh = self.mesh
        name = "meshio.Mesh" if isinstance(mesh, bytes) else mesh._name
        held = mesh if isinstance(mesh, bytes) else (mesh._points, mesh._blocks)
        return self.command, [*self.values, (index, name)], cases, drops, (name, held), *options

    def run(self, only: int | None = None) -> Outcome:
        """`only` asks for that case alone, with its field or its patch."""
        bar = ProgressBar() if COMMANDS[self.command].has_patch and is_watched() else None
        try:
            return Outcome._make(_native.run(self.for_engine(), only, bar.show if bar else None))
        except _native.Refusal as refusal:
            raise translated(refusal) from None
        except UnicodeError as error:
            raise InputError(f"a text is not valid Unicode: {error}") from None
        finally:
            if bar:
                bar.clear()


def _side_table(value: Any, keyword: str) -> Table | None:
    """The table that a keyword was given, unless that is a name, a path or several of them."""
    if keyword == "sites" and not isinstance(value, Mapping) and not hasattr(value, "columns"):
        value = _place_columns(value)
    if isinstance(value, Mapping) or hasattr(value, "columns"):
        return Table.of(value, keyword, "drop")
    return None


def _place_columns(sites: Any) -> Any:
    """An array of numbers has a row of x and y for each site."""
    if sites is None or isinstance(sites, (str, bytes, os.PathLike)):
        return sites
    places = plain(sites, "sites", "m")
    if places.dtype != float:
        return sites
    if places.ndim != 2 or places.shape[1] != 2:
        raise InputError(f"sites: takes a row of x and y for each, not the shape {places.shape}")
    return {"x_m": places[:, 0], "y_m": places[:, 1]}


def _items(value: Any, keyword: str) -> list[Any]:
    try:
        return list(value)
    except TypeError:
        raise InputError(f"{keyword}: takes text or a list, not {type(value).__name__}") from None


def _unknown(command: Command, keyword: str) -> str:
    message = f"{command.name}() got an unexpected keyword argument {keyword!r}"
    if command.has_patch and keyword in ("history", "snapshots", "vtk", "picture"):
        return f"{message}; use .history(), .snapshots() or .save() on the result"
    if keyword in ("vtk", "picture", "revolve"):
        return f"{message}; use .field().save() on the result"
    if keyword in ("output", "format") or keyword.startswith("plot"):
        return f"{message}; use .to_pandas() on the result"

    near = difflib.get_close_matches(keyword, [*command.flags, *OPTIONS], 1)
    meant = _native.meant_keyword(command.name, keyword) or (near and near[0])
    return f"{message}; did you mean {meant!r}?" if meant else message
