"""Which source each built-in fluid's properties come from: CoolProp, or else REFPROP.

REFPROP's values are those of the fits to it in the `thermo` package. Where the two sources differ
by over 5 %, REFPROP's is taken, unless CoolProp has a reference equation for that fluid that is
no older. checks/test_fluid_sources.py holds every fluid to that rule.
"""

from __future__ import annotations

import math
from functools import cache
from typing import Any

import CoolProp.CoolProp as coolprop
import numpy as np
import thermo
from numpy.typing import NDArray

# By the keys of `dropwise fluid`.
FROM_REFPROP = {
    "viscosity_Pa_s": "Cyclopentane Isopentane n-Pentane R11 R14 R22 R116 R143a R227EA R236FA",
    "conductivity_W_mK": "R32 R143a R236FA",
    "heat_capacity_J_kgK": "R13 R161",
    "surface_tension_N_m": "Ethanol R1234ze(E)",
    "vapor_viscosity_Pa_s": "R22 R152A",
    "vapor_conductivity_W_mK": "R22 R32 R116 R236EA",
}
# The class in `thermo`, and CoolProp's method.
PROPERTIES = {
    "viscosity_Pa_s": (thermo.ViscosityLiquid, "viscosity"),
    "conductivity_W_mK": (thermo.ThermalConductivityLiquid, "conductivity"),
    "heat_capacity_J_kgK": (thermo.HeatCapacityLiquid, "cpmolar"),
    "surface_tension_N_m": (thermo.SurfaceTension, "surface_tension"),
    "vapor_viscosity_Pa_s": (thermo.ViscosityGas, "viscosity"),
    "vapor_conductivity_W_mK": (thermo.ThermalConductivityGas, "conductivity"),
}
# What `thermo` calls its fit to REFPROP. Those to the equation of state have a name of their own.
REFPROP = dict.fromkeys(PROPERTIES, "REFPROP_FIT") | {"heat_capacity_J_kgK": "HEOS_FIT"}
# In kg/m³. The fits for the vapour are those of the dilute gas.
DILUTE = 1e-3
# Shares of the critical temperature. The fits of the surface tension swing wildly near their ends,
# and a factor that stopped changing at once would put a kink in its property.
TENSION_FITTED_TO, LEVELLING_OFF = 0.93, 0.03


def keys_from_refprop(fluid: str) -> list[str]:
    return [key for key, fluids in FROM_REFPROP.items() if fluid in fluids.split()]


@cache
def correlations(fluid: str, key: str) -> Any:
    return PROPERTIES[key][0](CASRN=coolprop.get_fluid_param_string(fluid, "CAS"))


@cache
def spare_state(fluid: str) -> coolprop.AbstractState:
    return coolprop.AbstractState("HEOS", fluid)


def refprop_over_coolprop(fluid: str, key: str, temperature: float) -> float:
    """For the saturated liquid or the dilute gas. It is NaN in one of CoolProp's gaps."""
    state = spare_state(fluid)
    try:
        if key.startswith("vapor"):
            state.specify_phase(coolprop.iphase_gas)
            state.update(coolprop.DmassT_INPUTS, DILUTE, temperature)
        else:
            state.unspecify_phase()
            state.update(coolprop.QT_INPUTS, 0, temperature)
        by_coolprop = getattr(state, PROPERTIES[key][1])()
    except ValueError:
        return np.nan
    return float(correlations(fluid, key).calculate(temperature, REFPROP[key]) / by_coolprop)


@cache
def dilute_ratios(fluid: str, key: str) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Temperatures outside CoolProp's gaps, and the ratio at each."""
    coldest, hottest = correlations(fluid, key).T_limits[REFPROP[key]]
    temperatures = np.linspace(coldest, hottest, 2000)
    ratios = np.array([refprop_over_coolprop(fluid, key, t) for t in temperatures])
    known = np.isfinite(ratios)
    return temperatures[known], ratios[known]


def factor(fluid: str, key: str, temperature: float) -> float:
    """What CoolProp's value is multiplied by.

    A factor keeps CoolProp's effects of density and of the critical point, which the fits to
    REFPROP leave out. It levels off at the end of a fit's range.
    """
    if key not in keys_from_refprop(fluid):
        return 1.0
    if key.startswith("vapor"):
        return float(np.interp(temperature, *dilute_ratios(fluid, key)))

    hottest = correlations(fluid, key).T_limits[REFPROP[key]][1]
    critical = spare_state(fluid).T_critical()
    if key == "surface_tension_N_m":
        hottest = min(hottest, TENSION_FITTED_TO * critical)

    span = LEVELLING_OFF * critical
    if temperature > hottest - span:
        temperature = hottest - span + span * math.tanh((temperature - hottest + span) / span)
    return refprop_over_coolprop(fluid, key, temperature)
