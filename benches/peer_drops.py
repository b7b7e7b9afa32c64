"""Builds and runs `stepped_drops.cpp`, the plain simulator, on the rows of validation/patch.csv."""

from __future__ import annotations

import json
import math
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

SOURCE = Path(__file__).with_name("stepped_drops.cpp")
#: Each of its arguments, by the column that gives it.
ARGUMENTS = {
    "angle_deg": "angle",
    "site_density_m2": "site_density",
    "side_m": "side",
    "r_max_m": "r_max",
    "slide_m": "slide",
    "drain": "drain",
    "settle_s": "settle",
    "time_s": "time",
}


def build(folder: Path) -> Path:
    program = folder / "stepped_drops"
    subprocess.run(["c++", "-O3", "-march=native", "-o", program, SOURCE], check=True)
    return program


@dataclass
class Patch:
    """One row, with its single-drop law. All is in SI units."""

    row: dict[str, str]
    r_min: float
    #: The liquid's density times its latent heat.
    heat_per_volume: float
    heat_rate: Callable[[float], float]

    def __post_init__(self) -> None:
        self.angle = math.radians(float(self.row["angle_deg"]))
        radii = np.geomspace(1.9 * self.r_min, 3 * float(self.row["r_max_m"]), 600)
        self.law = "".join(f"{radius} {self.speed(radius)}\n" for radius in radii)

    def speed(self, radius: float) -> float:
        cos = math.cos(self.angle)
        volume_slope = math.pi * (1 - cos) ** 2 * (2 + cos) * radius**2
        return self.heat_rate(radius) / (self.heat_per_volume * volume_slope)

    def run(self, program: Path, step: float, seed: int = 1) -> tuple[float, float]:
        """The heat flux and the wetted share of one run. `step` is in units of r_e/G(r_e)."""
        width = math.sin(min(self.angle, math.pi / 2))
        r_e = 0.5 / (width * math.sqrt(float(self.row["site_density_m2"])))
        words = [f"{name}={self.row[column]}" for column, name in ARGUMENTS.items()]
        words += [f"nucleus={2 * self.r_min}", f"step={step * r_e / self.speed(r_e)}"]
        if float(self.row["jump_radius_m"]):
            words.append(f"jump_radius={self.row['jump_radius_m']}")

        command = [str(program), *words, f"seed={seed}"]
        done = subprocess.run(command, input=self.law, capture_output=True, text=True, check=True)
        means = json.loads(done.stdout)
        return self.heat_per_volume * means["depth_rate"], means["wetted"]
