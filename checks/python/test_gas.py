"""Gas, two angles and pillars, as keywords."""

import dropwise as dw
import numpy as np
import pint
import pytest


def test_an_array_of_gas_fractions_meets_an_independent_balance():
    with pytest.warns(dw.ModelWarning, match="past Re = 30"):
        result = dw.film(
            geometry="plate", regime="laminar", length=0.1, delta_t=10, gas_fraction=[0, 0.005]
        )
    assert result.h_W_m2K[1] == pytest.approx(4600.108, rel=3e-3)
    assert result.t_interface_K[1] == pytest.approx(366.144, abs=0.002)
    assert np.all(result.h_pure_W_m2K == result.h_W_m2K[0])


def test_humid_air_warns_and_a_missing_diffusivity_names_its_keyword():
    with pytest.warns(dw.ModelWarning, match="sensible"):
        dw.surface(t_sat="20C", total_pressure="1atm", t_wall="5C", tube_diameter="2cm")
    with pytest.raises(ValueError, match="with diffusivity"):
        dw.surface(fluid="ethanol", delta_t=5, gas_fraction="1%")


def test_two_angles_meet_an_independent_flux():
    result = dw.surface(pressure=12e3, delta_t=4, advancing=118, receding=96)
    assert result.heat_flux_W_m2 == pytest.approx(510099.5, rel=1e-4)


def test_pillars_are_a_resistance_under_a_drop_and_under_a_law():
    # Suspended drops have (H/k)/φ.
    state, pillars = {"angle": 160, "pressure": 3e3}, (6e-6, 0.02, 150)
    coated = dw.drop(radius=8e-6, delta_t=1, coating_resistance=2e-6, **state)
    drop = dw.drop(radius=8e-6, delta_t=1, pillars=pillars, **state)

    assert drop.q_W == pytest.approx(coated.q_W, rel=1e-9)
    assert dw.heat_rate_law(pillars=pillars, **state)(8e-6, 1) == pytest.approx(drop.q_W, rel=1e-9)
    with pytest.raises(dw.InputError, match="single values"):
        dw.heat_rate_law(pillars=([3e-6, 6e-6], 0.02, 150), **state)


def test_the_gas_takes_pints_quantities():
    units = pint.get_application_registry()
    state = {"geometry": "tube", "diameter": 0.02, "delta_t": 5, "fields": ["h_W_m2K"]}
    plain = dw.film(
        gas_fraction=0.01, vapor_speed=0.5, gas_molar_mass=0.044, diffusivity=2e-5, **state
    )
    converted = dw.film(
        gas_fraction=1 * units.percent,
        vapor_speed=50 * units("cm/s"),
        gas_molar_mass=44 * units("g/mol"),
        diffusivity=0.2 * units("cm**2/s"),
        **state,
    )
    assert converted.h_W_m2K == pytest.approx(plain.h_W_m2K, rel=1e-9)
