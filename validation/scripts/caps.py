"""A spherical cap's shape factor, by spectral elements in toroidal coordinates.

With r = sinh α/d, z = sin β/d and d = cosh α − cos β, a cap of base radius 1 is the strip
0 ≤ α < ∞, π − θ ≤ β ≤ π. Its interface is the side β = π − θ, its base the side β = π, and its
contact line lies at α = ∞. The map is conformal and scales lengths by 1/d, so the weak form is
∫ r ∇T·∇v dα dβ, with Bi ∫ (r/d) T v dα on a side that has a coefficient.
"""

from __future__ import annotations

import math
from functools import cache

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import splu

Array = NDArray[np.float64]

DEGREE = 10
# The energy beyond α falls at least as Bi e^−α, so this leaves out under 1e-13 up to Bi = 1e8.
LAST_ALPHA = 48.0
WIDEST_CELL = 2.0


class Line:
    """Continuous polynomials on the cells between some breaks, sampled at their Gauss points."""

    def __init__(self, breaks: list[float]) -> None:
        inner_nodes = legendre.Legendre.basis(DEGREE).deriv().roots()
        to_nodal = np.linalg.inv(legendre.legvander([-1, *inner_nodes, 1], DEGREE))
        points, weights = legendre.leggauss(DEGREE + 4)
        self.values = legendre.legval(points, to_nodal).T
        self.slopes = legendre.legval(points, legendre.legder(to_nodal)).T

        # These have a row for each cell.
        self.half_widths = 0.5 * np.diff(breaks)[:, None]
        self.points = np.array(breaks[:-1])[:, None] + self.half_widths * (points + 1)
        self.weights = self.half_widths * weights
        self.nodes = DEGREE * np.arange(len(breaks) - 1)[:, None] + np.arange(DEGREE + 1)
        self.size = DEGREE * (len(breaks) - 1) + 1


def graded(start: float, end: float, first_width: float) -> list[float]:
    """Breaks whose cells double in width from the start."""
    breaks, width = [start], min(first_width, 0.5 * WIDEST_CELL)
    while breaks[-1] + 1.25 * width < end:
        breaks.append(breaks[-1] + width)
        width = min(2 * width, WIDEST_CELL)
    return [*breaks, end]


def denominator(alpha: Array, beta: Array | float) -> Array:
    """cosh α − cos β, in a form that keeps its digits where both are near 1."""
    return np.asarray(2 * np.sinh(alpha / 2) ** 2 + 2 * np.sin(beta / 2) ** 2)


def assemble(blocks: Array, nodes: NDArray[np.int64], size: int) -> sparse.csc_array:
    rows, columns = np.broadcast_arrays(nodes[:, :, None], nodes[:, None, :])
    return sparse.csc_array((blocks.ravel(), (rows.ravel(), columns.ravel())), (size, size))


class Strip:
    """One cap's cells and stiffness matrix. Nodes are numbered along β first."""

    def __init__(self, degrees: float) -> None:
        # The map has a pole at α = β = 0, which a high angle brings near the apex.
        self.interface_beta = math.pi - math.radians(degrees)
        self.along = Line(graded(0, LAST_ALPHA, 0.5 * self.interface_beta))
        self.across = Line(graded(self.interface_beta, math.pi, 0.5 * self.interface_beta))
        self.size = self.along.size * self.across.size

        along, across = self.along, self.across
        nodes = across.size * along.nodes[:, None, :, None] + across.nodes[None, :, None, :]
        self.nodes = nodes.reshape(-1, (DEGREE + 1) ** 2)

        alpha, beta = along.points[:, None, :, None], across.points[None, :, None, :]
        measure = np.sinh(alpha) / denominator(alpha, beta)
        measure *= along.weights[:, None, :, None] * across.weights[None, :, None, :]
        by_alpha = measure / along.half_widths[:, None, :, None] ** 2
        by_beta = measure / across.half_widths[None, :, None, :] ** 2

        # For each direction: its weight at each cell's points, and the basis's slope there.
        cells = len(self.nodes)
        self.derivatives = [
            (by_alpha.reshape(cells, -1), np.kron(along.slopes, across.values)),
            (by_beta.reshape(cells, -1), np.kron(along.values, across.slopes)),
        ]
        blocks = [(slopes.T * weights[:, None, :]) @ slopes for weights, slopes in self.derivatives]
        self.stiffness = assemble(blocks[0] + blocks[1], self.nodes, self.size)

    def side(self, is_base: bool) -> tuple[NDArray[np.int64], Array]:
        """Its nodes, and r ds at its points, with a row for each cell."""
        beta, place = (math.pi, self.across.size - 1) if is_base else (self.interface_beta, 0)
        alpha = self.along.points
        measure = self.along.weights * np.sinh(alpha) / denominator(alpha, beta) ** 2
        return self.across.size * self.along.nodes + place, measure

    def side_matrix(self, is_base: bool) -> sparse.csc_array:
        (nodes, measure), values = self.side(is_base), self.along.values
        return assemble((values.T * measure[:, None, :]) @ values, nodes, self.size)

    def side_square(self, field: Array, is_base: bool) -> float:
        nodes, measure = self.side(is_base)
        return float(np.sum(measure * (field[nodes] @ self.along.values.T) ** 2))

    def gradient_square(self, field: Array) -> float:
        in_cells = field[self.nodes]
        return sum(np.sum(w * (in_cells @ slopes.T) ** 2) for w, slopes in self.derivatives)


@cache
def strip(degrees: float) -> Strip:
    return Strip(degrees)


def shape_factor(degrees: float, biot: float, biot_coating: float = math.inf) -> float:
    cap = strip(degrees)
    interface = biot * cap.side_matrix(is_base=False)
    matrix, is_free = cap.stiffness + interface, np.ones(cap.size, bool)
    if math.isinf(biot_coating):
        is_free[cap.side(is_base=True)[0]] = False
    else:
        matrix += biot_coating * cap.side_matrix(is_base=True)

    temperature, load = np.zeros(cap.size), interface @ np.ones(cap.size)
    factors = splu(matrix[is_free][:, is_free], "MMD_AT_PLUS_A", diag_pivot_thresh=0)
    temperature[is_free] = factors.solve(load[is_free])

    # The energy is a sum of squares, so an error in T enters it only in second order.
    energy = cap.gradient_square(temperature) + biot * cap.side_square(1 - temperature, False)
    if not math.isinf(biot_coating):
        energy += biot_coating * cap.side_square(temperature, is_base=True)
    return math.tau * energy
