"""q_d as a function of the radius, for simulations of many drops."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any

import numpy as np

from . import _native
from ._errors import InputError, translated
from ._labels import aligned
from ._specs import COMMANDS
from ._values import plain

_SINGLE = (float, int, np.float64)


class HeatRateLaw:
    """Made by `heat_rate_law`. `law(radius, delta_t)` is q_d in W, with the bits of `drop`'s.

    The true q_d of each drop lies between that and (1 − `tol`) times it. Below r_min a drop
    evaporates, and q_d is negative.
    """

    __module__ = "dropwise"

    def __init__(
        self, terms: Sequence[float], notes: Sequence[str] = (), t_sat: float | None = None
    ) -> None:
        self._terms = tuple(terms)
        # It limits delta_t. A law that release 0.1.1 pickled has none.
        self._t_sat = t_sat
        #: How a fluid's table was read.
        self.notes = list(notes)
        self._start()

    def _start(self) -> None:
        try:
            self._native, self._process = _native.Law(self._terms, self._t_sat), os.getpid()
        except _native.Refusal as refusal:
            raise translated(refusal) from None

    @property
    def tol(self) -> float:
        """The bound on each value's relative error."""
        return self._terms[-1]

    def __call__(self, radius: Any, delta_t: Any) -> Any:
        """For radii of curvature in m, and T_sat − T_s in K. The two broadcast."""
        # A thread of the parent may have been half-way through a solve.
        if self._process != os.getpid():
            self._start()

        shape: tuple[int, ...] = ()
        try:
            if type(radius) in _SINGLE and type(delta_t) in _SINGLE:
                return self._native.one(radius, delta_t)

            given, _ = aligned({"radius": radius, "delta_t": delta_t})
            radii, delta_ts = (_numbers(keyword, value) for keyword, value in given.items())
            shape = _common_shape(radii, delta_ts)
            if delta_ts.size != 1:
                delta_ts = np.broadcast_to(delta_ts, shape)
            heat_rates = np.empty(shape)
            radii, delta_ts = _flat(np.broadcast_to(radii, shape)), _flat(delta_ts)
            self._native.fill(radii, delta_ts, heat_rates.reshape(-1))
            return heat_rates if shape else float(heat_rates)
        except _native.Refusal as refusal:
            index = np.unravel_index(refusal.args[2], shape) if shape and refusal.args[2:] else ()
            raise translated(refusal, f"case {list(map(int, index))}: " if index else "") from None

    def __reduce__(self) -> tuple[Any, ...]:
        return HeatRateLaw, (self._terms, self.notes, self._t_sat)

    def __repr__(self) -> str:
        angle, conductivity, h_interface, coating, _, tol = self._terms
        return (
            f"<HeatRateLaw: angle {angle:g}°, conductivity {conductivity:.4g} W/mK, "
            f"h_interface {h_interface:.4g} W/m²K, coating {coating:g} m²K/W, tol {tol:g}>"
        )


def _numbers(keyword: str, value: Any) -> Any:
    flag = COMMANDS["drop"].flags[keyword]
    array = plain(value, keyword, flag.units[0])
    if array.dtype == float:
        return array

    numbers = [
        _native.expand("drop", flag.index, item) if isinstance(item, str) else item
        for item in array.ravel().tolist()
    ]
    return np.array(numbers, dtype=float).reshape(array.shape or np.shape(numbers[0]))


def _common_shape(radii: Any, delta_ts: Any) -> tuple[int, ...]:
    try:
        return tuple(np.broadcast_shapes(radii.shape, delta_ts.shape))
    except ValueError:
        shapes = f"{radii.shape} and {delta_ts.shape}"
        raise InputError(f"radius and delta_t have the shapes {shapes}") from None


def _flat(array: Any) -> Any:
    return np.require(array, requirements=["C", "ALIGNED"]).reshape(-1)
