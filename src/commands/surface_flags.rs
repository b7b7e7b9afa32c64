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
        .rivals(PINNING)
        .known_as("cah cahysteresis anglehysteresis contactanglehysteresis");
pub(super) static ADVANCING: Flag =
    Flag::new("advancing", "advancing_deg", Quantity(Angle, Between(1.0, 180.0)))
        .help("Advancing contact angle, degrees. Growing drops have it, so it is the default of {angle}")
        .known_as(
            "adv aca θa θadv θadvancing thetaa thetaadv thetaadvancing \
             advangle advca advwca advcontactangle advancingangle advancingca advancingwca advancingcontactangle \
             angleadv caadv wcaadv contactangleadv angleadvancing caadvancing wcaadvancing contactangleadvancing",
        )
        .called("advancing angle");
pub(super) static RECEDING: Flag =
    Flag::new("receding", "receding_deg", Quantity(Angle, Between(0.0, 180.0)))
        .help("With {advancing}: receding contact angle, degrees, instead of {hysteresis}")
        .rivals(PINNING)
        .needs("advancing")
        .known_as(
            "rec rca θr θrec θreceding thetar thetarec thetareceding \
             recangle recca recwca reccontactangle recedingangle recedingca recedingwca recedingcontactangle \
             anglerec carec wcarec contactanglerec anglereceding careceding wcareceding contactanglereceding",
        )
        .called("receding angle");
pub(super) static SITE_DENSITY: Flag =
    Flag::new("site-density", "site_density_m2", Quantity(AreaDensity, Positive))
        .help("Nucleation sites per m2")
        .default("2.5e11");
pub(super) static R_MAX: Flag = Flag::new("r-max", "r_max_m", LENGTH)
    .help("Radius at which drops depart, m [default: from the hysteresis]")
    .called("r_max");

/// A surface's angles in degrees, as they were given or follow from the others.
#[derive(Clone, Copy)]
pub(super) struct Angles {
    /// The drops' own.
    pub contact: f64,
    pub hysteresis: f64,
    /// It is known only beside the advancing angle.
    pub receding: Option<f64>,
}

pub(super) fn angles(inputs: Inputs) -> Outcome<Angles> {
    let angle = inputs.required(&ANGLE)?;
    let Some(advancing) = inputs.number(&ADVANCING) else {
        inputs.forbid(&[&RECEDING], "applies only with {advancing}")?;
        let hysteresis = inputs.required(&HYSTERESIS)?;
        return Ok(Angles { contact: angle, hysteresis, receding: None });
    };

    let contact = if inputs.is_given(&ANGLE) { angle } else { advancing };
    if let Some(receding) = inputs.number(&RECEDING) {
        return Ok(Angles { contact, hysteresis: advancing - receding, receding: Some(receding) });
    }
    let hysteresis = inputs.required(&HYSTERESIS)?;
    if hysteresis > advancing {
        let reason = format!("{hysteresis}° would put the receding angle below 0°");
        return Err(HYSTERESIS.refuse(reason));
    }
    Ok(Angles { contact, hysteresis, receding: Some(advancing - hysteresis) })
}

/// `r_max` is the command's own flag for that.
pub(super) fn describe(inputs: Inputs, r_max: &Flag) -> Outcome<Surface> {
    let Angles { contact, hysteresis, receding } = angles(inputs)?;
    let surface = Surface::new(contact.to_radians());
    let surface = match inputs.number(&ADVANCING).zip(receding) {
        Some((advancing, receding)) => {
            surface.advancing_and_receding(advancing.to_radians(), receding.to_radians())
        }
        None => surface.hysteresis(hysteresis.to_radians()),
    };

    let surface = surface
        .site_density(inputs.required(&SITE_DENSITY)?)
        .conditions(common::conditions(inputs)?)
        .inner_flow(has_flow(inputs));
    Ok(inputs.apply(r_max, surface, Surface::largest_radius))
}

pub(super) fn unused_hysteresis(inputs: Inputs, r_max: &Flag, fluid: &Fluid) -> Option<Warning> {
    if inputs.is_given(r_max) && inputs.is_given(&RECEDING) {
        let message = "{receding} is ignored, as {r-max} replaces the radius that it would give";
        return Some(Warning::new("unused-hysteresis", inputs.spell(message)));
    }

    // Older results that are read back give both flags, which then agree.
    let given = inputs.number(r_max).filter(|_| inputs.is_given(&HYSTERESIS))?;
    let [angle, hysteresis] =
        [inputs.number(&ANGLE)?, inputs.number(&HYSTERESIS)?].map(f64::to_radians);
    let agrees = departure_radius(fluid, angle, hysteresis)
        .is_ok_and(|radius| (radius / given - 1.0).abs() < 1e-6);
    let message = "{hysteresis} is ignored, as {r-max} replaces the radius that it would give";
    (!agrees).then(|| Warning::new("unused-hysteresis", inputs.spell(message)))
}
