"""The built-in fluids against sources other than CoolProp: REFPROP, the VDI Heat Atlas and Perry.

The `thermo` package has all three. docs/fluids.md has the rule that these tests hold.
"""

import CoolProp.CoolProp as coolprop
import numpy as np
import pytest
import thermo
from fluid_sources import DILUTE, PROPERTIES, REFPROP, keys_from_refprop

HANDBOOKS = ["VDI_PPDS", "DIPPR_PERRY_8E"]
WITHOUT_SECOND_SOURCE = ["ParaHydrogen", "R1132a"]
# These are over 5 % from REFPROP, but CoolProp has a reference equation for them that is no older.
KEPT = {
    "viscosity_Pa_s": "Ethylene Helium Methane R161 R32 Xenon",
    "conductivity_W_mK": "",
    "heat_capacity_J_kgK": "Helium R1234yf",
    "surface_tension_N_m": "",
    "vapor_viscosity_Pa_s": "Ethylene Helium n-Undecane",
    "vapor_conductivity_W_mK": "Helium Hydrogen",
}
# The class in `thermo` of each property that is always CoolProp's, and its value from a case.
THERMODYNAMIC = {
    "pressure": (thermo.VaporPressure, lambda c: c["pressure_Pa"]),
    "volume": (thermo.VolumeLiquid, lambda c: c["molar_mass_kg_mol"] / c["rho_liquid_kg_m3"]),
    "latent heat": (
        thermo.EnthalpyVaporization,
        lambda c: c["molar_mass_kg_mol"] * c["latent_heat_J_kg"],
    ),
}


@pytest.fixture
def states(dropwise, fluids):
    """By each fluid's name, its cases from 500 Pa to 0.9 of its critical temperature."""
    found = {}
    for fluid in fluids:
        name, ends = fluid["fluid"], f"{fluid['t_min_K']}..{0.9 * fluid['t_critical_K']}"
        if name not in WITHOUT_SECOND_SOURCE:
            cases = dropwise(f"fluid --fluid '{name}' --t-sat {ends}:60")
            found[name] = [case for case in cases if case["pressure_Pa"] >= 500]
    return found


def deviations(kind, name, source, cases, value_of):
    """At the states that the source covers, which may be none."""
    sources = kind(CASRN=coolprop.get_fluid_param_string(name, "CAS"))
    low, high = sources.T_limits.get(source, (0, 0))
    covered = [case for case in cases if low <= case["t_sat_K"] <= high]
    return np.abs([value_of(c) / sources.calculate(c["t_sat_K"], source) - 1 for c in covered])


def property_deviations(name, key, source, cases):
    def value_of(case):
        if key == "heat_capacity_J_kgK":
            return case[key] * case["molar_mass_kg_mol"]
        return case[key] * (dilute_share(name, key, case) if key.startswith("vapor") else 1)

    found = deviations(PROPERTIES[key][0], name, source, cases, value_of)
    return found[np.isfinite(found)]


def dilute_share(name, key, case):
    """The other sources have only the dilute gas, so the effect of density is taken off."""
    output = "V" if key == "vapor_viscosity_Pa_s" else "L"
    try:
        dilute = coolprop.PropsSI(output, "T", case["t_sat_K"], "D|gas", DILUTE, name)
        return dilute / coolprop.PropsSI(output, "T", case["t_sat_K"], "Q", 1, name)
    except ValueError:
        return np.nan


@pytest.mark.parametrize("key", PROPERTIES)
def test_each_property_is_near_refprop_or_has_a_reference_equation(states, key):
    beyond = {}
    for name, cases in states.items():
        worst = property_deviations(name, key, REFPROP[key], cases).max()
        if worst > (0.01 if key in keys_from_refprop(name) else 0.05):
            beyond[name] = worst
    assert sorted(beyond) == KEPT[key].split(), beyond


# The handbooks in `thermo` have no heat capacities.
@pytest.mark.parametrize("key", [key for key in PROPERTIES if key != "heat_capacity_J_kgK"])
def test_no_replacement_goes_against_the_handbooks(states, key):
    for name, cases in states.items():
        if key not in keys_from_refprop(name):
            continue
        state, quality = coolprop.AbstractState("HEOS", name), int(key.startswith("vapor"))
        by_coolprop = []
        for case in cases:
            state.update(coolprop.QT_INPUTS, quality, case["t_sat_K"])
            try:
                by_coolprop.append(case | {key: getattr(state, PROPERTIES[key][1])()})
            except ValueError:
                continue

        for source in HANDBOOKS:
            now, before = (property_deviations(name, key, source, c) for c in (cases, by_coolprop))
            # A handbook that is far from both, as for R14, cannot choose between them.
            if now.size and np.median(before) < 0.1:
                assert np.median(now) <= np.median(before) + 0.01, (name, source)


@pytest.mark.parametrize("quantity", THERMODYNAMIC)
def test_each_equation_of_state_agrees_with_refprop_and_a_handbook(states, quantity):
    kind, value_of = THERMODYNAMIC[quantity]
    misses = []
    for name, cases in states.items():
        refprop, *books = (
            deviations(kind, name, source, cases, value_of) for source in ["HEOS_FIT", *HANDBOOKS]
        )
        nearest_book = min((np.median(book) for book in books if book.size), default=0)
        if not (refprop.max() < 0.05 and nearest_book < 0.03):
            misses.append((name, refprop.max(), nearest_book))
    assert not misses
