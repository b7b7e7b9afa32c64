"""Computes the results in one of the tables of validation/, without dropwise, and prints it.

Usage: make_table.py cap|coated|sessile|wall|flow|surface|patch|gas < TABLE

The table gives the cases. Its results may be empty, as they are in a new row.
Run it with the packages of checks/requirements.txt.
"""

from __future__ import annotations

import csv
import math
import sys
from collections.abc import Callable
from pathlib import Path

# The benchmarks' programs serve here too.
sys.path.append(str(Path(__file__).resolve().parents[2] / "benches"))

import caps  # noqa: E402
import flows  # noqa: E402
import gas_layers  # noqa: E402
import patches  # noqa: E402
import sessile  # noqa: E402
import surfaces  # noqa: E402
import walls  # noqa: E402

Row = dict[str, str]
Results = dict[str, float]


def numbers(row: Row, columns: str) -> list[float]:
    """Only `biot_coating` may be empty or missing, which means no coating."""
    return [float(row.get(column) or math.inf) for column in columns.split()]


def cap(row: Row) -> Results:
    return {"shape_factor": caps.shape_factor(*numbers(row, "angle_deg biot biot_coating"))}


def sessile_drop(row: Row) -> Results:
    height, volume, shape_factor = sessile.drop(*numbers(row, "angle_deg bond biot"))
    return {"height": height, "volume": volume, "shape_factor": shape_factor}


def wall(row: Row) -> Results:
    degrees, biot, radius = numbers(row, "angle_deg biot wall_radius")
    return {"shape_factor": walls.shape_factor(degrees, biot, row["layers"], radius)}


def flow(row: Row) -> Results:
    degrees, biot, coating = numbers(row, "angle_deg biot biot_coating")
    results = flows.drop(degrees, biot, coating, numbers(row, "marangoni prandtl rayleigh"))
    return {"shape_factor": results[0], "axis_velocity": results[1]}


def surface(row: Row) -> Results:
    state = numbers(row, "pressure_Pa delta_t_K angle_deg hysteresis_deg")
    wall = numbers(row, "site_density_m2 coating_resistance_m2K_W")
    model = surfaces.Surface(*state, *wall)
    return {"heat_flux_W_m2": model.exact_flux(), "kim_kim_W_m2": model.kim_kim_flux()}


def gas(row: Row) -> Results:
    solve = {"still": gas_layers.still_plate, "stream": gas_layers.forced_plate}[row["vapor"]]
    return {"sherwood": solve(*numbers(row, "schmidt driving"))}


SOLVERS: dict[str, Callable[[Row], Results]] = {
    "cap": cap,
    "coated": cap,
    "sessile": sessile_drop,
    "wall": wall,
    "flow": flow,
    "surface": surface,
    "patch": patches.results,
    "gas": gas,
}


def main(name: str) -> None:
    rows = list(csv.DictReader(sys.stdin))
    writer = csv.DictWriter(sys.stdout, list(rows[0]), lineterminator="\n")
    writer.writeheader()
    for row in rows:
        results = SOLVERS[name](row)
        writer.writerow(row | {column: f"{value:.12g}" for column, value in results.items()})


if __name__ == "__main__":
    if len(sys.argv) != 2 or sys.argv[1] not in SOLVERS:
        raise SystemExit(__doc__)
    main(sys.argv[1])
