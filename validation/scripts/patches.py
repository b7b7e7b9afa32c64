"""A patch's heat flux by the plain simulator on the spectral q_d, in the limit of no step."""

from __future__ import annotations

import math
import statistics
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import peer_drops
import surfaces

RUNS = 16
#: In units of r_e/G(r_e). The bias is in proportion to the step, so this and twice it remove that.
STEP = 0.01


def results(row: dict[str, str]) -> dict[str, float]:
    pressure, delta_t = float(row["pressure_Pa"]), float(row["delta_t_K"])
    wall = float(row["site_density_m2"]), float(row["coating_resistance_m2K_W"])
    surface = surfaces.Surface(pressure, delta_t, float(row["angle_deg"]), 1.0, *wall)
    conductance = surface.exact_conductance(3 * float(row["r_max_m"]))

    def heat_rate(radius: float) -> float:
        return float(conductance(radius) * delta_t * (1 - surface.r_min / radius))

    patch = peer_drops.Patch(row, surface.r_min, surface.heat_per_volume, heat_rate)
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor() as pool:
        program = peer_drops.build(Path(folder))

        def extrapolated(seed: int) -> list[float]:
            fine, coarse = (patch.run(program, step, seed) for step in (STEP, 2 * STEP))
            return [2 * a - b for a, b in zip(fine, coarse, strict=True)]

        fluxes, wetted = zip(*pool.map(extrapolated, range(1, RUNS + 1)), strict=True)

    spread = statistics.stdev(fluxes) / statistics.mean(fluxes)
    return {
        "heat_flux_W_m2": statistics.mean(fluxes),
        "standard_error": spread / math.sqrt(RUNS),
        "spread_of_one_run": spread,
        "wetted": statistics.mean(wetted),
    }
