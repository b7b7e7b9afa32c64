"""What a fit has found: the values, their standard errors and their covariance."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _display

#: Of more fits, only this many are shown.
_MOST_SHOWN = 20


class FitOutcome(NamedTuple):
    """What the engine returns of a call's fits."""

    keywords: list[str]
    #: The header of the column that the rows are grouped by.
    by_column: str | None
    is_each_case: bool
    #: The parts of a `GroupOutcome` for each group that has values.
    groups: list[tuple[Any, ...]]


class GroupOutcome(NamedTuple):
    first_case: int
    label: str | None
    values: list[float]
    covariance: list[list[float]]
    correlation: list[list[float]]
    rms: float | None
    measurements: int
    #: Each value with its error and its unit, as text.
    shown: list[str]
    warnings: list[str]


class _ByKeyword(dict[str, float]):
    """It also answers to the command line's spelling of a name."""

    def __missing__(self, name: str) -> float:
        flag, dot, rest = str(name).partition(".")
        keyword = flag.replace("-", "_") + dot + rest
        if keyword not in self:
            raise KeyError(name)
        return self[keyword]


class Fit:
    """The values that bring the model nearest to the measurements.

    `dw.surface(delta_t=5, **fit.values)` computes other cases with them.
    """

    __module__ = "dropwise"

    def __init__(self, keywords: list[str], outcome: GroupOutcome) -> None:
        self._keywords = keywords
        self._outcome = outcome

    @property
    def values(self) -> dict[str, float]:
        """For each fitted keyword, its value in SI units, or in degrees."""
        return _ByKeyword(zip(self._keywords, self._outcome.values, strict=True))

    @property
    def errors(self) -> dict[str, float]:
        """One standard deviation of each value. It is NaN where the data give none."""
        errors = np.sqrt(np.diag(self.covariance)).tolist()
        return _ByKeyword(zip(self._keywords, errors, strict=True))

    @property
    def covariance(self) -> NDArray[np.float64]:
        """Its rows and columns are in the order of `values`."""
        return np.array(self._outcome.covariance)

    @property
    def correlation(self) -> NDArray[np.float64]:
        """Its rows and columns are in the order of `values`."""
        return np.array(self._outcome.correlation)

    @property
    def rms(self) -> float:
        """The root mean square of ln(model/measured)."""
        return math.nan if self._outcome.rms is None else self._outcome.rms

    @property
    def warnings(self) -> tuple[str, ...]:
        """Why the values may not be what they seem."""
        return tuple(self._outcome.warnings)

    def __repr__(self) -> str:
        return _display.as_text(self._summary())

    def _repr_html_(self) -> str:
        return _display.as_html(self._summary())

    def _summary(self) -> _display.Summary:
        count, names = self._outcome.measurements, self._keywords
        title = f"fit to {count} measurement{'s' * (count > 1)}, rms {_per_cent(self.rms)}"
        rows = [[name, shown] for name, shown in zip(names, self._outcome.shown, strict=True)]
        remarks = []
        for second, correlations in enumerate(self._outcome.correlation):
            for first, correlation in enumerate(correlations[:second]):
                if not math.isnan(correlation):
                    pair = f"{names[first]} and {names[second]}"
                    remarks.append(f"correlation of {pair}: {correlation:.3f}")
        return _display.Summary(title, rows, False, remarks + _as_remarks([self]))


class Fits(dict[Any, Fit]):
    """A `Fit` for each group that has one."""

    __module__ = "dropwise"

    def __repr__(self) -> str:
        return _display.as_text(self._summary())

    def _repr_html_(self) -> str:
        return _display.as_html(self._summary())

    def _summary(self) -> _display.Summary:
        shown = dict(list(self.items())[:_MOST_SHOWN])
        keywords = next((fit._keywords for fit in shown.values()), [])
        rows = [["", *keywords, "rms"]]
        for key, fit in shown.items():
            name = "".join(filter(str.isprintable, str(key)))
            rows.append([name, *fit._outcome.shown, _per_cent(fit.rms)])
        if len(self) > len(shown):
            rows.append(["…"] * len(rows[0]))
        return _display.Summary(f"{len(self)} fits", rows, True, _as_remarks(list(shown.values())))


def _per_cent(share: float) -> str:
    return "-" if math.isnan(share) else f"{100 * share:.2f} %"


def _as_remarks(fits: list[Fit]) -> list[str]:
    return [f"warning: {warning}" for fit in fits for warning in fit.warnings]
