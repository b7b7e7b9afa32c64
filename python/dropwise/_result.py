"""A command's results, as arrays of the inputs' broadcast shape."""

from __future__ import annotations

import math
import os
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _display, _native
from ._call import Call, Outcome
from ._errors import InputError, SolveError, translated, warn
from ._field import Field
from ._fit import Fit, FitOutcome, Fits, GroupOutcome
from ._specs import COMMANDS
from ._tables import Table

# These may differ in another release without any result having changed.
_HOW_IT_WAS_SOLVED = ("relative_error", "imbalance", "unknowns", "iterations")
# Twice the widest default tolerance.
_SAME_WITHIN = 2e-4


class Result:
    """Each field of the command line's CSV is an attribute, and an item: `r.q_W`, `r["q_W"]`.

    A field is a float or a text if all inputs were single values, and else an array. A number that
    does not apply is NaN, and such a text is None. `keys()` lists the columns.
    """

    __module__ = "dropwise"
    # The release that computed it. The pickles of 0.1.1 do not say.
    _version = "0.1.1"

    def __init__(self, call: Call, outcome: Outcome) -> None:
        self._version = _native.VERSION
        self._call = call
        self._outcome = outcome
        self._arrays: dict[str, Any] = {}

    def _check(self) -> None:
        """Raises for the first bad case, unless those are kept, and warns once of each kind."""
        outcome = self._outcome
        doubts = [("table", doubt) for doubt in outcome.doubts]
        if outcome.failures and not self._call.keeps_errors:
            warn(doubts, stacklevel=3)
            case, message, is_bad_input = outcome.failures[0]
            place = f"case {list(self._index_of(case))}: " if outcome.shape else ""
            raise (InputError if is_bad_input else SolveError)(place + message)

        kinds: dict[str, str] = {}
        for _, _, warnings in outcome.warnings:
            for kind, message in warnings:
                kinds.setdefault(kind, message)
        warn([*doubts, *kinds.items()], stacklevel=3)

    @property
    def shape(self) -> tuple[int, ...]:
        """That of each field."""
        return tuple(self._outcome.shape)

    @property
    def notes(self) -> list[str]:
        """How the tables were read, what was fitted, and how well any measurements agree."""
        return list(self._outcome.notes)

    @property
    def warnings(self) -> Any:
        """A tuple of texts for each case."""
        flat = np.empty(math.prod(self.shape), dtype=object)
        flat.fill(())
        for start, end, warnings in self._outcome.warnings:
            flat[start:end].fill(tuple(message for _, message in warnings))
        return self._shaped(flat)

    @property
    def error(self) -> Any:
        """For each case, why it failed, or None. Only `errors="keep"` leaves any."""
        flat = np.full(math.prod(self.shape), None, dtype=object)
        for case, message, _ in self._outcome.failures:
            flat[case] = message
        return self._shaped(flat)

    @property
    def fit(self) -> Any:
        """What `fit` has found, as a `Fit`.

        With `fit_by`, or if arrays make several fits, it is a dict of them. Its keys are the
        groups' labels, or the cases' indices.
        """
        if self._outcome.fits is None:
            # A table's column may be called `fit` too, which `__getattr__` then finds.
            raise AttributeError("fit")

        fits, found = FitOutcome._make(self._outcome.fits), Fits()
        for group in map(GroupOutcome._make, fits.groups):
            found[self._key_of(fits, group)] = Fit(fits.keywords, group)
        return found.get((), found)

    def _key_of(self, fits: FitOutcome, group: GroupOutcome) -> Any:
        """The group's label, if it has one, and its index along the axes that it does not span."""
        key: list[Any] = list(self._index_of(group.first_case)) if self.shape else []
        if not fits.is_each_case and self._outcome.listed > 1:
            key.pop()
        elif not fits.is_each_case and self.shape == (1,):
            key.clear()

        table = self._call.cases
        if isinstance(table, Table) and fits.by_column in table.originals:
            row = group.first_case // (math.prod(self.shape) // table.length)
            key.append(table.originals[fits.by_column][row : row + 1].tolist()[0])
        elif group.label is not None:
            key.append(group.label)
        return key[0] if len(key) == 1 else tuple(key)

    def keys(self) -> list[str]:
        """The columns of the command line's CSV, in which a nested field has one for each part."""
        return [*self._outcome.columns, "warnings", "error"]

    def __iter__(self) -> Iterator[str]:
        return iter(self.keys())

    def __getitem__(self, name: str) -> Any:
        if name in ("warnings", "error"):
            return getattr(self, name)
        if name in self._outcome.columns:
            return self._column(name)
        if name == "fit" and self._outcome.fits is not None:
            return self.fit

        heading = COMMANDS[self._call.command].fields.get(name)
        parts = [column for column in self._outcome.columns if column.startswith(f"{name}.")]
        if not heading or heading.holds not in ("list", "dict") or self._call.fields and not parts:
            raise KeyError(name)
        by_path = {column[len(name) + 1 :]: self._column(column) for column in parts}
        return by_path if heading.holds == "dict" else _nested(by_path)

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            if name.startswith("_"):
                raise AttributeError(name)
            try:
                return self[name]
            except KeyError:
                left_out = ", or `fields` left it out" if self._call.fields else ""
                raise AttributeError(f"the result has no field {name!r}{left_out}") from None

    def __dir__(self) -> list[str]:
        fields = {name.split(".")[0] for name in self._outcome.columns}
        members = set(super().__dir__()) - (set() if self._outcome.fits else {"fit"})
        return sorted({*members, *filter(str.isidentifier, fields)})

    def _column(self, name: str) -> Any:
        values = self._outcome.columns[name]
        if not self._outcome.shape:
            return values

        if name not in self._arrays:
            size, table = math.prod(self.shape), self._call.cases
            original = dict(self._outcome.labels).get(name)
            if isinstance(table, Table) and original in table.originals:
                values = np.repeat(table.originals[original], size // table.length)
            elif not isinstance(values, np.ndarray):
                is_text = values is None or isinstance(values, (str, list))
                values = np.full(size, values, dtype=object if is_text else None)
            self._arrays[name] = self._shaped(values)
        return self._arrays[name]

    def _shaped(self, flat: Any) -> Any:
        if not self.shape:
            return flat[0]
        return flat.reshape(self._outcome.listed, -1 if flat.size else 0).T.reshape(self.shape)

    def _index_of(self, case: int) -> tuple[int, ...]:
        row, repeat = divmod(case, math.prod(self.shape) // self._outcome.listed)
        return tuple(map(int, np.unravel_index(repeat * self._outcome.listed + row, self.shape)))

    def to_pandas(self) -> Any:
        """A DataFrame of the cases, with the CSV's columns and any input's index that fits."""
        import pandas

        def flat(name: str) -> Any:
            return self[name].ravel() if self.shape else [self[name]]

        columns = {name: flat(name) for name in self.keys()}
        columns["warnings"] = [" | ".join(of_case) for of_case in columns["warnings"]]
        table, size = self._call.cases, math.prod(self.shape)
        index = table.index if isinstance(table, Table) else None
        index = self._call.index if index is None else index
        if index is not None and len(index) != size:
            index = None
        return pandas.DataFrame({"case": np.arange(1, size + 1), **columns}, index=index)

    def field(self, *index: Any) -> Field:
        """The temperature field of the case at an index, which a single case does not need.

        Unless it is a single case on a mesh, it is solved again.
        """
        if not COMMANDS[self._call.command].has_field:
            raise InputError(f"{self._call.command}() solves no temperature field")
        return Field(self._detail(index), (self.field, index))

    def history(self, *index: Any) -> dict[str, Any]:
        """A simulation's first run against time, as an array for each column.

        A single case needs no index. One of several cases is simulated again.
        """
        return self._patch(index).history()

    def snapshots(self, *index: Any) -> dict[str, Any]:
        """That run's drops at `snapshot_count` times, as an array for each column.

        `surface` takes them as its `drops`. The index is as for `history`.
        """
        return self._patch(index).snapshots()

    def save(self, path: str | os.PathLike[str], *index: Any) -> None:
        """Draws a simulation's last snapshot as `.svg`, or writes all as `.vtu` or `.vtk`.

        The VTK files are numbered, and get an index that ParaView plays.
        """
        try:
            self._patch(index).save(os.fsdecode(path))
        except _native.Refusal as refusal:
            raise translated(refusal) from None

    def _patch(self, index: tuple[Any, ...]) -> _native.Patch:
        if not COMMANDS[self._call.command].has_patch:
            raise InputError(f"{self._call.command}() follows no drops; simulate() does")
        patch: _native.Patch = self._detail(index)
        return patch

    def _detail(self, index: tuple[Any, ...]) -> Any:
        """The engine's temperature field or patch, of the case at an index."""
        cases = self._shaped(np.arange(math.prod(self.shape)))
        index = index[0] if len(index) == 1 and isinstance(index[0], tuple) else index
        chosen = np.ravel(cases[index] if index else cases)
        if chosen.size != 1:
            raise InputError(f"the result has the shape {self.shape}; give one case's index")
        return self._outcome.field or self._solve_again(int(chosen[0]))

    def _solve_again(self, case: int) -> Any:
        again = self._call.run(only=case)
        if again.failures:
            _, message, is_bad_input = again.failures[0]
            raise (InputError if is_bad_input else SolveError)(message)

        for name, now in again.columns.items():
            then = self._outcome.columns.get(name, now)
            then = then[case] if isinstance(then, (np.ndarray, list)) else then
            if not isinstance(now, float) or now == then or math.isnan(now):
                continue

            change = f"{name} is now {now}, not {then}"
            if self._version == _native.VERSION:
                raise InputError(f"an input file has changed, as {change}")
            if name not in _HOW_IT_WAS_SOLVED and not math.isclose(now, then, rel_tol=_SAME_WITHIN):
                causes = (
                    f"dropwise {self._version} has been corrected, or an input file has changed"
                )
                warn([("corrected", f"the field is solved again, and {change}: {causes}")], 4)
                break
        return again.field

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_outcome": self._outcome._replace(field=None), "_arrays": {}}

    def __repr__(self) -> str:
        return _display.as_text(self._summary())

    def _repr_html_(self) -> str:
        return _display.as_html(self._summary())

    def _summary(self) -> _display.Summary:
        remarks, failures = self.notes, self._outcome.failures
        if failures:
            remarks.append(f"{len(failures)} failed; the first: {failures[0][1]}")
        return _display.summarise(self._call, self._outcome, self._column, remarks)


def _nested(by_path: dict[str, Any]) -> Any:
    """Lists and dicts, from paths such as `0.r_m`."""
    if "" in by_path:
        return by_path[""]
    groups: dict[str, dict[str, Any]] = {}
    for path, value in by_path.items():
        head, _, rest = path.partition(".")
        groups.setdefault(head, {})[rest] = value

    if list(groups) == [str(place) for place in range(len(groups))]:
        return [_nested(group) for group in groups.values()]
    return {int(head) if head.isdigit() else head: _nested(group) for head, group in groups.items()}
