//! What the condensate is in series with on the side of the wall.

use super::search::{Unbalanced, balanced_delta_t};
use crate::error::{Parameter, Result, positive};

/// What the condensate passes at one ΔT across it.
#[derive(Clone, Copy)]
pub(crate) struct Load {
    /// The heat into the wall, in W/m².
    pub heat_flux: f64,
    /// The vapour that condenses, in kg/(m²·s).
    pub mass_flux: f64,
}

/// The way from T_sat down to the coolant. A wall that is held at its temperature is a coolant with
/// an infinite coefficient.
#[derive(Clone, Copy)]
pub(super) struct Series {
    /// T_sat − T_coolant.
    pub overall_difference: f64,
    coolant_coefficient: f64,
}

impl Series {
    pub fn to_wall(delta_t: f64) -> Self {
        Self { overall_difference: delta_t, coolant_coefficient: f64::INFINITY }
    }

    pub fn to_coolant(t_sat: f64, t_coolant: f64, coolant_coefficient: f64) -> Result<Self> {
        positive("the coolant's temperature", t_coolant)
            .map_err(|error| Parameter::CoolantTemperature.blame(error))?;
        positive("the coolant's coefficient", coolant_coefficient)
            .map_err(|error| Parameter::CoolantCoefficient.blame(error))?;
        if t_coolant >= t_sat {
            return Err(Parameter::CoolantTemperature.refuse(format!(
                "the coolant, at {t_coolant} K, must be colder than T_sat, {t_sat:.2} K, for the vapour to condense"
            )));
        }
        Ok(Self { overall_difference: t_sat - t_coolant, coolant_coefficient })
    }

    pub fn has_coolant(self) -> bool {
        self.coolant_coefficient.is_finite()
    }

    /// T_sat − T_wall when the coolant takes a flux.
    pub fn subcooling(self, flux: f64) -> f64 {
        self.overall_difference - flux / self.coolant_coefficient
    }

    /// The flux through the condensate, less what the coolant takes with the rest of the difference.
    pub fn imbalance(self, flux: f64, delta_t: f64) -> f64 {
        flux - self.coolant_coefficient * (self.overall_difference - delta_t)
    }

    /// T_sat − T_wall in a pure vapour, where `flux` gives the condensate's heat flux at a ΔT.
    pub fn solve(self, flux: impl Fn(f64) -> Result<f64>) -> Result<f64> {
        if !self.has_coolant() {
            return Ok(self.overall_difference);
        }

        let imbalance = |delta_t: f64| Ok(self.imbalance(flux(delta_t)?, delta_t));
        balanced_delta_t(self.overall_difference, imbalance).map_err(|cause| match cause {
            Unbalanced::Refused(error) => error,
            Unbalanced::Beyond(limit) => {
                Parameter::CoolantCoefficient.refuse(format!("this coolant would hold ΔT {limit}"))
            }
            Unbalanced::NoRoot => {
                Parameter::CoolantTemperature.refuse("no wall temperature balances the coolant")
            }
        })
    }
}
