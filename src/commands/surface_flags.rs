//! The flags that describe a surface, for `surface` and `simulate`.

use super::block::Inputs;
use super::common::{self, *};
use super::fault::Outcome;
use super::flag::{Domain::*, Flag, Kind::*};
use crate::correlations::dropwise::departure_radius;
use crate::quantity::units::Dimension::*;
use crate::{Fluid, Surface, Warning};

pub(super) static DELTA_T: Flag =
    Flag::new("delta-t", "delta_t_K", Quantity(TemperatureDifference, Positive))
        .help("T_sat - T_s, K; this, {t-wall} or {t-coolant} is required")
        .rivals(WALL)
        .known_as(SUBCOOLING_NAMES)
        .called("ΔT");
pub(super) static HYSTERESIS: Flag =
    Flag::new("hysteresis", "hysteresis_deg", Quantity(Angle, Between(0.0, 180.0)))
        .help("Advancing less receding contact angle, degrees")
        .default("10")
        .known_as("cah cahysteresis anglehysteresis contactanglehysteresis");
pub(super) static SITE_DENSITY: Flag =
    Flag::new("site-density", "site_density_m2", Quantity(AreaDensity, Positive))
        .help("Nucleation sites per m2")
        .default("2.5e11");
pub(super) static R_MAX: Flag = Flag::new("r-max", "r_max_m", LENGTH)
    .help("Radius at which drops depart, m [default: from the hysteresis]")
    .called("r_max");

/// `r_max` is the command's own flag for that.
pub(super) fn describe(inputs: Inputs, r_max: &Flag) -> Outcome<Surface> {
    let surface = Surface::new(inputs.required(&ANGLE)?.to_radians())
        .hysteresis(inputs.required(&HYSTERESIS)?.to_radians())
        .site_density(inputs.required(&SITE_DENSITY)?)
        .conditions(common::conditions(inputs)?)
        .inner_flow(has_flow(inputs));
    Ok(inputs.apply(r_max, surface, Surface::largest_radius))
}

pub(super) fn unused_hysteresis(inputs: Inputs, r_max: &Flag, fluid: &Fluid) -> Option<Warning> {
    // Older results that are read back give both flags, which then agree.
    let given = inputs.number(r_max).filter(|_| inputs.is_given(&HYSTERESIS))?;
    let [angle, hysteresis] =
        [inputs.number(&ANGLE)?, inputs.number(&HYSTERESIS)?].map(f64::to_radians);
    let agrees = departure_radius(fluid, angle, hysteresis)
        .is_ok_and(|radius| (radius / given - 1.0).abs() < 1e-6);
    let message = "{hysteresis} is ignored, as {r-max} replaces the radius that it would give";
    (!agrees).then(|| Warning::new("unused-hysteresis", inputs.spell(message)))
}
