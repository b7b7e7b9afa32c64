"""Boiling and films against the `ht` package, another implementation of their correlations."""

import ht
import pytest

GRAVITY = 9.80665
CONVECTION = {
    "sphere": ht.Nu_sphere_Churchill,
    "cylinder": ht.Nu_horizontal_cylinder_Churchill_Chu,
    "plate": ht.Nu_horizontal_plate_McAdams,
}


@pytest.fixture(params=["water", "R134a", "nitrogen"])
def fluid(request, dropwise):
    return dropwise(f"fluid --fluid {request.param}")[0]


@pytest.mark.parametrize("heater", CONVECTION)
def test_natural_convection_from_laminar_to_turbulent(dropwise, fluid, heater):
    viscosity, conductivity = fluid["viscosity_Pa_s"], fluid["conductivity_W_mK"]
    prandtl = viscosity * fluid["heat_capacity_J_kgK"] / conductivity
    buoyancy = GRAVITY * fluid["expansion_1_K"] * (fluid["rho_liquid_kg_m3"] / viscosity) ** 2

    run = f"boil {heater} --fluid {fluid['fluid']} --diameter 1mm..3m:12log --delta-t 0.2"
    for case in dropwise(run):
        length = case["diameter_m"] / (4 if heater == "plate" else 1)
        nusselt = CONVECTION[heater](prandtl, buoyancy * 0.2 * length**3)
        assert case["h_W_m2K"] == pytest.approx(nusselt * conductivity / length, rel=1e-9)


def test_nucleate_boiling_and_the_critical_flux(dropwise, fluid):
    run = f"boil plate --fluid {fluid['fluid']} --csf 0.008 --prandtl-exponent 1.3"
    delta_t = 0.7 * dropwise(f"{run} --delta-t 1")[0]["critical_delta_t_K"]
    case = dropwise(f"{run} --delta-t {delta_t}")[0]
    shared = {
        "rhol": fluid["rho_liquid_kg_m3"],
        "rhog": fluid["rho_vapor_kg_m3"],
        "Hvap": fluid["latent_heat_J_kg"],
        "sigma": fluid["surface_tension_N_m"],
    }
    liquid = {
        "mul": fluid["viscosity_Pa_s"],
        "kl": fluid["conductivity_W_mK"],
        "Cpl": fluid["heat_capacity_J_kgK"],
    }
    nucleate = ht.Rohsenow(Te=delta_t, Csf=0.008, n=1.3, **shared, **liquid)
    assert case["h_W_m2K"] == pytest.approx(nucleate, rel=1e-9)
    assert case["critical_flux_W_m2"] == pytest.approx(ht.Zuber(K=0.149, **shared), rel=1e-9)


def test_nusselts_film_on_a_tilted_plate(dropwise, fluid):
    name, t_sat = fluid["fluid"], fluid["t_sat_K"]
    liquid = dropwise(f"fluid --fluid {name} --t-sat {t_sat - 2}")[0]
    run = f"film plate --fluid {name} --delta-t 4 --length 2cm --tilt 30 --regime laminar"
    expected = ht.Nusselt_laminar(
        Tsat=t_sat,
        Tw=t_sat - 4,
        rhog=fluid["rho_vapor_kg_m3"],
        rhol=liquid["rho_liquid_kg_m3"],
        kl=liquid["conductivity_W_mK"],
        mul=liquid["viscosity_Pa_s"],
        Hvap=fluid["latent_heat_J_kg"],
        L=0.02,
        angle=60,
    )
    # ht rounds the constant.
    case = dropwise(f"{run} --subcooling-factor 0")[0]
    assert case["h_W_m2K"] == pytest.approx(expected, rel=3e-4)
