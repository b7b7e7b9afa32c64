"""The similarity solutions for vapour that diffuses through gas to a plate, by SciPy's collocation.

The properties are constant. f is the stream function, and φ = (W − W_bulk)/(W_i − W_bulk). The wall
takes in the vapour but not the gas, which ties the suction f(0) to B = W_i/W_bulk − 1.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import solve_bvp
from scipy.optimize import brentq

Array = NDArray[np.float64]

# Doubling this end of η moves no result by 1e-7.
FAR = 40.0


def still_plate(schmidt: float, driving: float) -> float:
    """The mean Sherwood number m L/(ρ D), over Ra^¼."""

    def slopes(_: Array, state: Array) -> Array:
        f, speed, shear, phi, gradient = state
        momentum = -3 * f * shear + 2 * speed**2 - phi
        return np.array([speed, shear, momentum, gradient, -3 * schmidt * f * gradient])

    suction = find_suction(slopes, far_speed=0.0, convection=3 * schmidt, driving=driving)
    return float(4 * schmidt * suction / (4 * schmidt) ** 0.25)


def forced_plate(schmidt: float, driving: float) -> float:
    """The mean Sherwood number m L/(ρ D), over √Re."""

    def slopes(_: Array, state: Array) -> Array:
        f, speed, shear, _phi, gradient = state
        return np.array([speed, shear, -f * shear / 2, gradient, -schmidt * f * gradient / 2])

    return schmidt * find_suction(slopes, far_speed=1.0, convection=schmidt / 2, driving=driving)


def find_suction(
    slopes: Callable[[Array, Array], Array], far_speed: float, convection: float, driving: float
) -> float:
    """The f(0) at which no gas crosses the wall: convection · f(0) = −φ′(0) B/(1 + B)."""
    eta = FAR * np.linspace(0, 1, 200) ** 3
    decay = np.exp(-eta)

    def gas_through_wall(suction: float) -> float:
        def ends(wall: Array, far: Array) -> Array:
            return np.array([wall[0] - suction, wall[1], wall[3] - 1, far[1] - far_speed, far[3]])

        speed = far_speed * (1 - decay) + (1 - far_speed) * eta * decay / 2
        stream = suction + far_speed * eta + (1 - far_speed) * (1 - decay) / 2
        guess = np.array([stream, speed, np.gradient(speed, eta), decay, -decay])
        solved = solve_bvp(slopes, ends, eta, guess, tol=1e-8, max_nodes=100_000)
        if not solved.success:
            raise RuntimeError(solved.message)
        return float(convection * suction + solved.y[4, 0] * driving / (1 + driving))

    most = 1.0
    while gas_through_wall(most) < 0:
        most *= 2
    return float(brentq(gas_through_wall, 0.0, most, xtol=1e-12))
