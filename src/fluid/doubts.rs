//! Warnings of states in which a fluid's properties are doubtful.

use super::built_in::MOST_SUPERHEAT;
use super::property::Property::*;
use super::source::Source;
use super::{Fluid, ZERO_CELSIUS, water};
use crate::error::{Result, require};
use crate::warning::Warning;

/// A pressure of fewer Pa than this was probably meant in another unit.
const RAREFIED_BELOW: f64 = 500.0;

/// Checks the temperature of a wall that is `delta_t` below saturation.
#[inline]
pub(crate) fn check_above_absolute_zero(t_sat: f64, delta_t: f64) -> Result<()> {
    require!(
        delta_t < t_sat,
        "a ΔT of {delta_t} K puts the wall below absolute zero, as T_sat is {t_sat:.2} K"
    );
    Ok(())
}

impl Fluid {
    /// Warns of a state near the critical point, or at a pressure so low that its unit was mistaken.
    pub fn warning(&self) -> Option<Warning> {
        let (t_sat, pressure) = (self.get(SaturationTemperature).ok()?, self.get(Pressure).ok()?);
        match self.source {
            Source::Water if t_sat > water::NEAR_CRITICAL => {
                let message = "this close to the critical point, water's latent heat, conductivity and heat capacity are inexact";
                Some(Warning::new("near-critical", message))
            }
            Source::Fitted(fit) if t_sat > fit.checked_to() => {
                let message = format!(
                    "{}'s properties are checked only up to {:.1} K, 0.95 of its critical temperature",
                    fit.name,
                    fit.checked_to()
                );
                Some(Warning::new("near-critical", message))
            }
            Source::Fitted(fit) if pressure < RAREFIED_BELOW => {
                let message = format!(
                    "{} is at only {pressure:.0} Pa and {t_sat:.1} K, where its vapour is rarefied; a bare number is in Pa or K",
                    fit.name
                );
                Some(Warning::new("low-pressure", message))
            }
            _ => None,
        }
    }

    /// Warns where the vapour's conductivity and viscosity are doubtful, some K above saturation.
    pub fn vapor_warning(&self, superheat: f64) -> Option<Warning> {
        let t_sat = self.get(SaturationTemperature).ok()?;
        match self.source {
            Source::Water if t_sat + superheat > water::HOTTEST_TRANSPORT => {
                let message = format!(
                    "the vapour film is above {} K, where IAPWS's conductivity and viscosity end, so they are extrapolated",
                    water::HOTTEST_TRANSPORT
                );
                Some(Warning::new("steam-range", message))
            }
            Source::Fitted(fit) if superheat > MOST_SUPERHEAT => {
                let message = format!(
                    "the vapour film is over {MOST_SUPERHEAT} K above saturation, where {}'s properties are extrapolated",
                    fit.name
                );
                Some(Warning::new("vapor-range", message))
            }
            Source::Fitted(fit) if t_sat < fit.bridged_below => {
                let message = format!(
                    "below {} K, CoolProp has gaps in {}'s vapour conductivity or viscosity, which are bridged",
                    fit.bridged_below, fit.name
                );
                Some(Warning::new("vapor-bridged", message))
            }
            Source::Table(_) if superheat > 0.0 => {
                let message = "a saturation table has no superheated vapour, so the vapour film has the properties of saturation";
                Some(Warning::new("saturated-vapor", message))
            }
            _ => None,
        }
    }

    /// A wall temperature `delta_t` below saturation must exist, and should not freeze the liquid.
    #[inline(always)]
    pub(crate) fn check_wall(&self, delta_t: f64) -> Result<Option<Warning>> {
        let Ok(t_sat) = self.get(SaturationTemperature) else { return Ok(None) };
        check_above_absolute_zero(t_sat, delta_t)?;

        let t_wall = t_sat - delta_t + 1e-9;
        Ok(match self.source {
            Source::Water if t_wall < ZERO_CELSIUS => {
                let message = "the wall is below 0 °C, so the condensate would freeze";
                Some(Warning::new("freezing", message))
            }
            Source::Fitted(fit) if t_wall < fit.triple => Some(frozen_below(fit.name, fit.triple)),
            _ => None,
        })
    }
}

#[cold]
fn frozen_below(name: &str, triple: f64) -> Warning {
    let message = format!(
        "the wall is below {name}'s triple point ({triple} K), so the condensate would not stay an ordinary liquid"
    );
    Warning::new("freezing", message)
}
