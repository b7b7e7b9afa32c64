"""Fits the built-in fluids to CoolProp, and writes src/fluid/built_in/fits.rs.

Run it with the packages of checks/requirements.txt. fluid_sources.py says which properties are
REFPROP's instead. src/fluid/built_in/fit.rs evaluates the series, and defines their variables.
"""

from __future__ import annotations

import textwrap
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import CoolProp
import CoolProp.CoolProp as coolprop
import numpy as np
import thermo
from fluid_sources import factor, keys_from_refprop
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

Array = NDArray[np.float64]

TARGET = Path(__file__).resolve().parent.parent / "src" / "fluid" / "built_in" / "fits.rs"
FLUIDS = """
    Ammonia Argon Benzene CarbonDioxide CycloHexane Cyclopentane Ethane Ethanol EthylBenzene
    Ethylene HeavyWater Helium Hydrogen IsoButane Isopentane Methane Methanol Nitrogen Oxygen
    ParaHydrogen Propylene SulfurHexafluoride Toluene Xenon m-Xylene o-Xylene p-Xylene n-Propane
    n-Butane n-Pentane n-Hexane n-Heptane n-Octane n-Nonane n-Decane n-Undecane n-Dodecane R11 R12
    R13 R14 R22 R23 R32 R116 R123 R125 R134a R143a R152A R161 R227EA R236EA R236FA R245fa R1132a
    R1234yf R1234ze(E)
"""

# These must agree with fit.rs.
UNIT = 1e-7
CHECKED_TO, FITTED_TO = 0.95, 0.99
MOST_SUPERHEAT = 200.0
EXPANSION_SHIFT = 1e-3

# In Pa. No range starts lower, as nothing condenses there as a continuum.
LEAST_PRESSURE = 1.0
# In K. Below these, CoolProp's vapour conductivity or viscosity falls to zero and past it.
RAISED_LIMITS = {"R152A": 200.0, "R1234yf": 200.0}
# Ranges of T_sat, in K, beside a gap, in which those two jump by up to 0.3 %. They are bridged too.
SPIKES = {"R12": (179.5, 183.5), "R32": (233.0, 234.5), "R227EA": (249.0, 250.5)}
# In the order of `saturated`. The pressure gives T_sat, the surface tension is differentiated, and
# the expansion is shifted, so those fits are closer.
TOLERANCES = [2e-6, *5 * [5e-5], 1e-6, 5e-6, *4 * [5e-5]]
VAPOUR, TRANSPORT = slice(8, 12), slice(9, 11)
SUPERHEAT_TOLERANCE = 4e-3
# What a bridge weighs in a fit, and what a state beyond the checked range does.
BRIDGE_WEIGHT, UNCHECKED_WEIGHT = 0.02, 0.1


@dataclass
class Fluid:
    name: str
    triple: float
    lowest: float
    critical: float

    @staticmethod
    def named(name: str) -> Fluid:
        state = coolprop.AbstractState("HEOS", name)
        lowest = triple = state.Ttriple()
        state.update(coolprop.QT_INPUTS, 0, triple)
        if state.p() < LEAST_PRESSURE:
            state.update(coolprop.PQ_INPUTS, LEAST_PRESSURE, 0)
            lowest = float(np.ceil(state.T()))
        return Fluid(name, triple, RAISED_LIMITS.get(name, lowest), state.T_critical())

    def temperatures(self, x: Array) -> Array:
        first, last = np.log(self.critical / self.lowest - 1), np.log(1 / FITTED_TO - 1)
        exact = self.critical / (1 + np.exp(first + 0.5 * (x + 1) * (last - first)))
        return np.asarray(np.maximum(exact, self.lowest))

    def superheats(self, t_sat: float, y: Array) -> Array:
        scale = t_sat * (1 - t_sat / self.critical)
        return np.asarray(scale * np.expm1(0.5 * (y + 1) * np.log1p(MOST_SUPERHEAT / scale)))


def attempt(get: Callable[[], float]) -> float:
    try:
        return get()
    except ValueError:
        return np.nan


def vapour(state: coolprop.AbstractState) -> list[float]:
    name, temperature = state.name(), state.T()
    return [
        state.rhomass(),
        attempt(state.conductivity) * factor(name, "vapor_conductivity_W_mK", temperature),
        attempt(state.viscosity) * factor(name, "vapor_viscosity_Pa_s", temperature),
        state.cpmass(),
    ]


def saturated(state: coolprop.AbstractState, temperature: float) -> list[float]:
    """In the order of `SATURATED` in fit.rs."""
    state.update(coolprop.QT_INPUTS, 1, temperature)
    of_vapour, enthalpy = vapour(state), state.hmass()

    state.update(coolprop.QT_INPUTS, 0, temperature)
    return [
        state.p(),
        state.rhomass(),
        enthalpy - state.hmass(),
        state.conductivity() * factor(state.name(), "conductivity_W_mK", temperature),
        state.viscosity() * factor(state.name(), "viscosity_Pa_s", temperature),
        state.cpmass() * factor(state.name(), "heat_capacity_J_kgK", temperature),
        state.surface_tension() * factor(state.name(), "surface_tension_N_m", temperature),
        state.isobaric_expansion_coefficient() + EXPANSION_SHIFT,
        *of_vapour,
    ]


def bridged(temperatures: Array, logs: Array) -> Array:
    """Fills each gap with a power law in T: between its two sides, or on from its upper one."""
    known = np.isfinite(logs)
    at, values = np.log(temperatures[known]), logs[known]
    filled = np.interp(np.log(temperatures), at, values)

    slope = (np.interp(at[0] + 0.05, at, values) - values[0]) / 0.05
    return np.asarray(filled + slope * np.minimum(np.log(temperatures) - at[0], 0))


def least_squares(basis: Array, values: Array, weights: Array) -> Array:
    solution = np.linalg.lstsq(basis * weights[:, None], values * weights, rcond=None)[0]
    return np.asarray(np.round(solution / UNIT) * UNIT)


def fit_saturated(fluid: Fluid) -> tuple[list[Array], float, list[float]]:
    """The series, the temperature below which CoolProp has gaps, and each series' error."""
    state, x = coolprop.AbstractState("HEOS", fluid.name), np.linspace(-1, 1, 4000)
    temperatures = fluid.temperatures(x)
    table = np.log([saturated(state, temperature) for temperature in temperatures])
    start, end = SPIKES.get(fluid.name, (0, 0))
    table[(start < temperatures) & (temperatures < end), TRANSPORT] = np.nan

    all_series, errors = [], []
    for logs, tolerance in zip(table.T, TOLERANCES, strict=True):
        weights = np.where(temperatures > CHECKED_TO * fluid.critical, UNCHECKED_WEIGHT, 1.0)
        weights[np.isnan(logs)] = BRIDGE_WEIGHT
        values = bridged(temperatures, logs)

        # At a kink, more terms gain little, so a fit that is merely good is kept.
        for degree in range(4, 65, 2):
            basis = np.asarray(chebyshev.chebvander(x, degree), np.float64)
            series = least_squares(basis, values, weights)
            error = float(np.max(np.abs(basis @ series - values) * weights))
            if error < (tolerance if degree < 32 else 6 * tolerance):
                break
        all_series.append(series)
        errors.append(error)

    # Narrow gaps slip between the samples, so some room is left.
    gaps = temperatures[np.isnan(table).any(axis=1)]
    return all_series, 10 * float(np.ceil(gaps.max() / 10 + 0.7)) if gaps.size else 0.0, errors


def fit_superheated(fluid: Fluid, at_saturation: list[Array]) -> tuple[list[Array], list[float]]:
    """Each is a matrix by the degrees in y and x, for the logarithm of a ratio to saturation."""
    state = coolprop.AbstractState("HEOS", fluid.name)
    state.specify_phase(coolprop.iphase_gas)
    x, y = np.linspace(-1, 1, 100), np.linspace(-1, 1, 61)

    ratios, weights = np.zeros((4, x.size, y.size)), np.ones((4, x.size, y.size))
    for row, t_sat in enumerate(fluid.temperatures(x)):
        pressure = np.exp(chebyshev.chebval(x[row], at_saturation[0]))
        temperatures = t_sat + fluid.superheats(t_sat, y)
        table = [[np.exp(chebyshev.chebval(x[row], series)) for series in at_saturation[VAPOUR]]]
        for temperature in temperatures[1:]:
            state.update(coolprop.PT_INPUTS, pressure, temperature)
            table.append(vapour(state))

        for place, logs in enumerate(np.log(table).T):
            ratios[place, row] = bridged(temperatures, logs) - logs[0]
            weights[place, row, np.isnan(logs)] = 5 * BRIDGE_WEIGHT
            weights[place, row, np.flatnonzero(np.isfinite(logs))[-1] + 1 :] = 0
        if t_sat > CHECKED_TO * fluid.critical:
            weights[:, row] *= 3 * UNCHECKED_WEIGHT

    xs, ys = (grid.ravel() for grid in np.meshgrid(x, y, indexing="ij"))
    degrees = [(i, j) for i in range(1, 18, 2) for j in range(1, 18, 2)]
    matrices, errors = [], []
    for values, weight in zip(ratios.reshape(4, -1), weights.reshape(4, -1), strict=True):
        for in_y, in_x in sorted(degrees, key=lambda pair: (pair[0] + 1) * (pair[1] + 1)):
            basis = np.asarray(chebyshev.chebvander2d(ys, xs, [in_y, in_x]), np.float64)
            basis *= 0.5 * (ys[:, None] + 1)
            series = least_squares(basis, values, weight)
            error = float(np.max(np.abs(basis @ series - values) * weight))
            if error < SUPERHEAT_TOLERANCE * (1 if series.size < 100 else 2.5):
                break
        matrices.append(series.reshape(in_y + 1, in_x + 1))
        errors.append(error)
    return matrices, errors


def integers(series: Array) -> str:
    return "&[" + ",".join(str(round(value / UNIT)) for value in series.ravel()) + "]"


def names_of(name: str) -> str:
    """As they are looked up: without case or punctuation, and parted by spaces."""
    names = [name, *coolprop.get_aliases(name)]
    return " ".join(sorted({"".join(filter(str.isalnum, name)).lower() for name in names}))


def entry(name: str) -> str:
    fluid = Fluid.named(name)
    at_saturation, bridged_below, errors = fit_saturated(fluid)
    superheated, vapour_errors = fit_superheated(fluid, at_saturation)
    gaps = f", gaps below {bridged_below:g} K" if bridged_below else ""
    print(f"{name}: {max(errors):.1e} at saturation, {max(vapour_errors):.1e} superheated{gaps}")

    from_refprop = " ".join(keys_from_refprop(name))
    lines = [
        f'name: "{name}", names: "{names_of(name)}", from_refprop: "{from_refprop}",',
        f"molar_mass: {coolprop.PropsSI('M', name)!r}, triple: {round(fluid.triple, 9)!r},"
        f" lowest: {round(fluid.lowest, 9)!r}, critical: {round(fluid.critical, 9)!r},"
        f" bridged_below: {bridged_below!r},",
        "saturated: [",
        *(f"    {integers(series)}," for series in at_saturation),
        "],",
        "superheated: [",
        *(f"    ({matrix.shape[1]}, {integers(matrix)})," for matrix in superheated),
        "],",
    ]
    return "    Fit {\n" + "".join(f"        {line}\n" for line in lines) + "    },\n"


def name_list(constant: str, names: list[str]) -> str:
    text = textwrap.fill(" ".join(map(names_of, names)), 94).replace("\n", " \\\n    ")
    return f'pub(super) const {constant}: &str = "\\\n    {text}";\n'


def main() -> None:
    built_in = FLUIDS.split()
    known = sorted(coolprop.get_global_param_string("fluids_list").split(","))
    blends = [name for name in known if coolprop.get_fluid_param_string(name, "pure") != "true"]
    others = [name for name in known if name not in [*built_in, *blends, "Water"]]

    every_name = " ".join(map(names_of, [*built_in, "Water"])).split()
    if len(set(every_name)) < len(every_name):
        raise SystemExit("two fluids share a name")

    version = CoolProp.__version__
    TARGET.write_text(
        f"//! Written by scripts/fit_fluids.py, from CoolProp {version}. Do not edit.\n"
        "//!\n//! CoolProp is by Bell, Wronski, Quoilin and Lemort, Ind. Eng. Chem. Res. 53 (2014)"
        " 2498,\n//! and is under the MIT licence. It cites the source of each fluid's equations.\n"
        "//! The properties under `from_refprop` follow the fits to NIST's REFPROP in thermo"
        f" {thermo.__version__},\n//! which is by Bell and others, and is under the MIT licence.\n"
        "\nuse super::fit::Fit;\n\n"
        + name_list("WATER", ["Water"])
        + name_list("BLENDS", blends)
        + "/// CoolProp's other pure fluids.\n"
        + name_list("OTHERS", others)
        + f"\n#[rustfmt::skip]\npub(crate) static FITS: [Fit; {len(built_in)}] = [\n"
        + "".join(map(entry, built_in))
        + "];\n"
    )


if __name__ == "__main__":
    main()
