import pytest
from iapws import IAPWS97


def test_properties_agree_with_iapws_up_to_the_critical_point(dropwise):
    for case in dropwise("fluid --t-sat 273.16..646.5:40"):
        liquid, vapour = (IAPWS97(T=case["t_sat_K"], x=quality) for quality in (0, 1))
        expected = {
            "conductivity_W_mK": liquid.k,
            "vapor_conductivity_W_mK": vapour.k,
            "rho_liquid_kg_m3": liquid.rho,
            "viscosity_Pa_s": liquid.mu,
            "heat_capacity_J_kgK": 1e3 * liquid.cp,
            "latent_heat_J_kg": 1e3 * (vapour.h - liquid.h),
            "expansion_1_K": liquid.alfav,
        }
        assert {key: case[key] for key in expected} == pytest.approx(expected, rel=1e-8)
