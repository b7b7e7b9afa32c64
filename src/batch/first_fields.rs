//! The fields of the first release, which its journals and its users' labels depend on.

use crate::cases::Plan;

/// Each command of that release, with its fields and those that it plotted. Never change these.
const COMMANDS: [(&str, &str, &str); 6] = [
    (
        "drop",
        "radius_m base_radius_m angle_deg height_m volume_m3 pressure_Pa t_sat_K delta_t_K \
         delta_t_curvature_K delta_t_cond_K delta_t_layers_K conductivity_W_mK \
         h_interface_W_m2K biot bond q_W q_substrate_W q_interface_W q_underside_W shape_factor \
         relative_error error_kind q_carey_9_28_W q_carey_W q_kim_kim_W h_base_W_m2K \
         h_rose_W_m2K unknowns iterations wall_radius_m mesh_summary mesh fluid interface \
         accommodation coating_resistance_m2K_W shape gravity_m_s2 layer tol order mesh_size_m \
         mesh_unit_m axis preconditioner",
        "q_W q_carey_9_28_W q_carey_W q_kim_kim_W",
    ),
    (
        "solve",
        "heat_in_W imbalance probes t_min_K t_max_K volume_m3 relative_error error_kind \
         unknowns iterations mesh_summary mesh conductivity source temperature convection flux \
         probe tol order mesh_unit_m axis preconditioner",
        "heat_in_W",
    ),
    (
        "surface",
        "pressure_Pa t_sat_K delta_t_K heat_flux_W_m2 h_W_m2K r_min_m r_e_m r_max_m \
         h_kim_kim_W_m2K h_carey_W_m2K h_rose_W_m2K h_griffith_W_m2K h_film_W_m2K angle_deg \
         hysteresis_deg site_density_m2 coating_resistance_m2K_W accommodation \
         h_interface_W_m2K length_m fluid",
        "h_W_m2K h_kim_kim_W_m2K h_carey_W_m2K h_rose_W_m2K h_griffith_W_m2K h_film_W_m2K",
    ),
    (
        "fluid",
        "pressure_Pa t_sat_K rho_liquid_kg_m3 rho_vapor_kg_m3 latent_heat_J_kg \
         conductivity_W_mK viscosity_Pa_s heat_capacity_J_kgK surface_tension_N_m expansion_1_K \
         molar_mass_kg_mol vapor_conductivity_W_mK vapor_viscosity_Pa_s \
         vapor_heat_capacity_J_kgK h_interface_W_m2K fluid",
        "conductivity_W_mK vapor_conductivity_W_mK",
    ),
    (
        "film",
        "pressure_Pa t_sat_K delta_t_K h_W_m2K q_W condensate_kg_s reynolds regime thickness_m \
         asymptotic_thickness_m enhancement profile geometry t_wall_K length_m width_m \
         diameter_m tilt_deg t_vapor_K subcooling_factor regime_model t_radiator_K \
         profile_stations rows columns row_model fin_radius_m fin_thickness_m fin_pitch_m fluid",
        "h_W_m2K",
    ),
    (
        "boil",
        "pressure_Pa t_sat_K delta_t_K heat_flux_W_m2 h_W_m2K q_W evaporation_kg_s regime \
         critical_flux_W_m2 critical_delta_t_K minimum_flux_W_m2 minimum_delta_t_K geometry \
         t_wall_K diameter_m length_m csf prandtl_exponent emissivity fluid",
        "heat_flux_W_m2 critical_flux_W_m2 minimum_flux_W_m2",
    ),
];

/// The fields that `simulate` came with. A label gives way to these, as to the first release's.
const SIMULATE: (&str, &str, &str) = (
    "simulate",
    "pressure_Pa t_sat_K delta_t_K t_wall_K heat_flux_W_m2 h_W_m2K relative_error error_kind \
     h_surface_W_m2K wetted drop_density_m2 site_count departures jumps side_m r_max_m time_s settle_s \
     slide_m site_density_m2 angle_deg hysteresis_deg coating_resistance_m2K_W accommodation \
     h_interface_W_m2K fluid runs seed sites jump_radius_m jump_ratio drain law snapshot_count",
    "h_W_m2K h_surface_W_m2K",
);

/// The fields that the command had in the first release, and the ones that it plotted.
pub(super) fn released(plan: &Plan) -> [Vec<&'static str>; 2] {
    let command =
        COMMANDS.iter().chain([&SIMULATE]).find(|command| command.0 == plan.command.spec().name);
    let (_, fields, plotted) = command.copied().unwrap_or_default();
    [fields, plotted].map(|names| names.split(' ').collect())
}
