"""A surface's heat flux, by SciPy's integrators, with water from the `iapws` package.

docs/models.md describes the model.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import caps
import iapws
import numpy as np
from numpy.polynomial import Chebyshev
from scipy.integrate import quad, solve_ivp

GRAVITY = 9.80665
STEAM_GAS_CONSTANT = 8.314462618 / 0.018015268

# q_d/(ΔT − ΔT_curv) for a radius.
Conductance = Callable[[float], float]


@dataclass
class Surface:
    """In SI units, with angles in degrees."""

    pressure: float
    delta_t: float
    degrees: float
    hysteresis: float
    site_density: float
    coating: float

    def __post_init__(self) -> None:
        liquid, vapour = (iapws.IAPWS97(P=1e-6 * self.pressure, x=quality) for quality in (0, 1))
        latent_heat, t_sat = 1e3 * (vapour.h - liquid.h), liquid.T
        speed = math.sqrt(math.tau * STEAM_GAS_CONSTANT * t_sat)
        self.h_interface = 2 * vapour.rho * latent_heat**2 / (t_sat * speed)
        self.conductivity = liquid.k
        self.heat_per_volume = liquid.rho * latent_heat
        self.r_min = 2 * liquid.sigma * t_sat / (liquid.rho * latent_heat * self.delta_t)

        self.angle, half = math.radians(self.degrees), math.radians(self.hysteresis / 2)
        pinning = 6 * (math.cos(self.angle - half) - math.cos(self.angle + half)) * liquid.sigma
        volume = math.pi * (2 - 3 * math.cos(self.angle) + math.cos(self.angle) ** 3)
        self.r_max = math.sqrt(pinning * math.sin(self.angle) / (volume * liquid.rho * GRAVITY))

    def kim_kim_flux(self) -> float:
        sin, cos = math.sin(self.angle), math.cos(self.angle)

        def conductance(radius: float) -> float:
            in_liquid = radius * self.angle / (4 * self.conductivity * sin)
            at_interface = 1 / (2 * self.h_interface * (1 - cos))
            return float(math.pi * radius**2 / (self.coating / sin**2 + in_liquid + at_interface))

        return self.flux(conductance, width=1.0)

    def exact_flux(self) -> float:
        width = math.sin(self.angle) if self.degrees < 90 else 1.0
        return self.flux(self.exact_conductance(self.r_max), width)

    def exact_conductance(self, largest_radius: float) -> Conductance:
        sin = math.sin(self.angle)

        def log_conductance(log_radius: float) -> float:
            base = math.exp(log_radius) * sin
            coating = base / (self.conductivity * self.coating) if self.coating else math.inf
            biot = self.h_interface * base / self.conductivity
            return math.log(
                caps.shape_factor(self.degrees, biot, coating) * self.conductivity * base
            )

        ends = [math.log(self.r_min), math.log(largest_radius)]
        series = Chebyshev.interpolate(np.vectorize(log_conductance), 24, ends)
        return lambda radius: math.exp(series(math.log(radius)))

    def flux(self, conductance: Conductance, width: float) -> float:
        """`width` is a drop's half-width, seen from above, over its radius."""
        r_min, r_max, r_e = self.r_min, self.r_max, 1 / (width * math.sqrt(4 * self.site_density))

        def heat_rate(radius: float) -> float:
            return float(conductance(radius) * self.delta_t * (1 - r_min / radius))

        def growth(radius: float) -> float:
            """Without its constant factor, which cancels."""
            return heat_rate(radius) / radius**2

        def large_drops(radius: float) -> float:
            return float(
                (radius / r_max) ** (-2 / 3) / (3 * math.pi * (width * radius) ** 2 * r_max)
            )

        def large_flux(log_radius: float) -> float:
            radius = math.exp(log_radius)
            return heat_rate(radius) * large_drops(radius) * radius

        step = 1e-4
        slope = math.log(growth(r_e * math.exp(step)) / growth(r_e * math.exp(-step))) / (2 * step)
        sweeping = growth(r_e) / r_e * (8 / 3 - slope)

        def small_drops(log_excess: float, state: list[float]) -> list[float]:
            """The slopes of G n and of the flux, against ln(r − r_min)."""
            excess = math.exp(log_excess)
            radius = r_min + excess
            count = state[0] * excess / growth(radius)
            return [-sweeping * count, -heat_rate(radius) * count]

        start = [growth(r_e) * large_drops(r_e), 0.0]
        span = [math.log(r_e - r_min), math.log(1e-9 * r_min)]
        small = solve_ivp(small_drops, span, start, "DOP853", rtol=1e-9, atol=1e-6).y[1, -1]
        return float(small + quad(large_flux, math.log(r_e), math.log(r_max), epsrel=1e-10)[0])
