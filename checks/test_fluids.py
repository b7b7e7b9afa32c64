"""The built-in fluids against CoolProp, at states that their fits have not seen."""

import os
import random
import subprocess

import CoolProp.CoolProp as coolprop
import pytest
from fluid_sources import factor

LIQUID = {
    "pressure_Pa": "p",
    "rho_liquid_kg_m3": "rhomass",
    "conductivity_W_mK": "conductivity",
    "viscosity_Pa_s": "viscosity",
    "heat_capacity_J_kgK": "cpmass",
    "surface_tension_N_m": "surface_tension",
    "expansion_1_K": "isobaric_expansion_coefficient",
    "molar_mass_kg_mol": "molar_mass",
}
VAPOUR = {
    "rho_vapor_kg_m3": "rhomass",
    "vapor_conductivity_W_mK": "conductivity",
    "vapor_viscosity_Pa_s": "viscosity",
    "vapor_heat_capacity_J_kgK": "cpmass",
}
# Ranges of T_sat in which CoolProp's vapour conductivity or viscosity jumps.
SPIKES = {"R12": (179.5, 183.5), "R32": (233.0, 234.5), "R227EA": (249.0, 250.5)}


def known(state, getters):
    """Without those that CoolProp fails at. test_fluid_sources.py checks the factors."""
    values = {}
    for key, getter in getters.items():
        try:
            values[key] = getattr(state, getter)() * factor(state.name(), key, state.T())
        except ValueError:
            assert key in ("vapor_conductivity_W_mK", "vapor_viscosity_Pa_s")
    return values


def saturated(state, temperature):
    tensions = []
    for shift in (0.0, 1e-3, 2e-3):
        state.update(coolprop.QT_INPUTS, 0, temperature + shift)
        tensions.extend(known(state, {"surface_tension_N_m": "surface_tension"}).values())
    slope = (4 * tensions[1] - 3 * tensions[0] - tensions[2]) / 2e-3

    state.update(coolprop.QT_INPUTS, 0, temperature)
    values, enthalpy = known(state, LIQUID), state.hmass()
    state.update(coolprop.QT_INPUTS, 1, temperature)
    shared = {"latent_heat_J_kg": state.hmass() - enthalpy, "surface_tension_slope_N_mK": slope}
    return values | known(state, VAPOUR) | shared


def random_temperatures(fluid, count):
    generator = random.Random(fluid["fluid"])
    ends = fluid["t_min_K"], 0.95 * fluid["t_critical_K"]
    start, end = SPIKES.get(fluid["fluid"], (0, 0))
    temperatures = [round(generator.uniform(*ends), 6) for _ in range(count)]
    return [temperature for temperature in temperatures if not start < temperature < end]


def test_each_range_starts_at_the_triple_point_or_low_enough(fluids):
    assert len(fluids) == 58
    for fluid in fluids:
        triple, critical = (coolprop.PropsSI(key, fluid["fluid"]) for key in ("Ttriple", "Tcrit"))
        assert triple - 1e-6 <= fluid["t_min_K"] <= max(triple + 1e-6, 0.55 * critical)


def test_saturation_is_within_a_thousandth(dropwise, fluids):
    misses = []
    for fluid in fluids:
        name, state = fluid["fluid"], coolprop.AbstractState("HEOS", fluid["fluid"])
        temperatures = ",".join(map(str, random_temperatures(fluid, 400)))
        for case in dropwise(f"fluid --fluid '{name}' --t-sat {temperatures}"):
            expected = saturated(state, case["t_sat_K"])
            assert len(expected) == 14 or any(
                "bridged" in warning for warning in case["warnings"]
            ), case
            for key, value in expected.items():
                # Heavy water's expansion passes through zero.
                least = 1e-7 if (name, key) == ("HeavyWater", "expansion_1_K") else 0
                if case[key] != pytest.approx(value, rel=1e-3, abs=least):
                    misses.append((name, key, case["t_sat_K"], case[key] / value - 1))
    assert not misses, str(misses[:40])


def test_every_alias_names_its_fluid(dropwise, fluids, tmp_path):
    names = [(alias, f["fluid"]) for f in fluids for alias in coolprop.get_aliases(f["fluid"])]
    rows = (
        f'"{alias.swapcase()}",{0.9 * coolprop.PropsSI("Tcrit", name)}\n' for alias, name in names
    )
    (tmp_path / "names.csv").write_text("fluid,t_sat\n" + "".join(rows))
    found = [case["fluid"] for case in dropwise("fluid --cases names.csv")]
    assert found == [name for _, name in names]


def test_superheated_vapour_is_within_two_per_cent(fluids, root, tmp_path):
    """No command prints these, so a unit test of the library compares them."""
    lines, generator = [], random.Random(1)
    for fluid in fluids:
        state = coolprop.AbstractState("HEOS", fluid["fluid"])
        for t_sat in random_temperatures(fluid, 400):
            state.unspecify_phase()
            state.update(coolprop.QT_INPUTS, 1, t_sat)
            pressure, temperature = state.p(), t_sat + 200 * generator.random() ** 2
            state.specify_phase(coolprop.iphase_gas)
            state.update(coolprop.PT_INPUTS, pressure, temperature)
            for key, value in known(state, VAPOUR).items():
                lines.append(f"{fluid['fluid']} {key} {t_sat} {temperature} {value}\n")
    (tmp_path / "vapour.txt").write_text("".join(lines))

    done = subprocess.run(
        ["cargo", "test", "--locked", "--lib", "vapour_agrees", "--", "--ignored"],
        cwd=root,
        env=os.environ | {"VAPOUR_STATES": str(tmp_path / "vapour.txt")},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0 and "1 passed" in done.stdout, done.stdout + done.stderr
