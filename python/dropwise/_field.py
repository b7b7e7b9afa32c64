"""A temperature field as arrays."""

from __future__ import annotations

import os
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import InputError, translated


class Field:
    """The r-z section, cut into triangles small enough for linear interpolation.

    Attributes
    ----------
    points : (n, 2), r and z in m. A point between two regions is there once for each.
    triangles : (m, 3), indices of points, anticlockwise.
    region : (m,), the number of each triangle's region.
    temperature : (n,), K.
    heat_flux : (n, 2), W/m².
    velocity : (n, 2), m/s, or None without `inner_flow`.
    """

    __module__ = "dropwise"

    def __init__(self, native: _native.Field, recipe: tuple[Any, ...]) -> None:
        self._native = native
        self._recipe = recipe
        arrays = native.arrays()
        self.points: NDArray[np.float64] = arrays["points"].reshape(-1, 2)
        self.triangles: NDArray[np.int64] = arrays["triangles"].reshape(-1, 3)
        self.region: NDArray[np.int64] = arrays["region"]
        self.temperature: NDArray[np.float64] = arrays["temperature"]
        self.heat_flux: NDArray[np.float64] = arrays["heat_flux"].reshape(-1, 2)
        velocity = arrays["velocity"].reshape(-1, 2)
        self.velocity: NDArray[np.float64] | None = velocity if velocity.size else None

    def plot(self, ax: Any = None, *, levels: int = 15, **contour_options: Any) -> Any:
        """Draws the temperature with matplotlib's `tricontourf`, and returns the axes."""
        import matplotlib.pyplot

        ax = ax or matplotlib.pyplot.subplots()[1]
        size = np.ptp(self.points, axis=0).max()
        units = [(1.0, "m"), (1e-3, "mm"), (1e-6, "µm")]
        scale, unit = next((entry for entry in units if size >= entry[0]), (1e-9, "nm"))

        r, z = self.points.T / scale
        options = {"cmap": "coolwarm", "levels": levels, **contour_options}
        bands = ax.tricontourf(r, z, self.triangles, self.temperature, **options)
        ax.figure.colorbar(bands, ax=ax, label="T (K)").formatter.set_useOffset(False)
        ax.set(xlabel=f"r ({unit})", ylabel=f"z ({unit})", aspect="equal")
        return ax

    def save(self, path: str | os.PathLike[str], *, revolve: int | None = None) -> None:
        """Writes `.vtu` or `.vtk` for ParaView, or a picture as `.svg`.

        `revolve` makes a VTK file a 3-D body of that many sectors, from 3 to 720.
        """
        if revolve is not None and not 3 <= revolve <= 720:
            raise InputError(f"revolve: must be a whole number from 3 to 720, not `{revolve}`")
        try:
            self._native.save(os.fsdecode(path), revolve)
        except _native.Refusal as refusal:
            raise translated(refusal) from None

    def __reduce__(self) -> tuple[Any, ...]:
        return self._recipe

    def __repr__(self) -> str:
        span = f"{self.temperature.min():.6g} K to {self.temperature.max():.6g} K"
        return f"<Field of {len(self.points)} points and {len(self.triangles)} triangles, {span}>"

    def _repr_svg_(self) -> str:
        return self._native.picture()
