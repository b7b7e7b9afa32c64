//! A wall's temperature, from `--t-wall` or `--delta-t`.

use super::block::Inputs;
use super::common::{COLDEST, with_celsius_hint};
use super::fault::{Fault, Outcome};
use super::flag::Flag;
use crate::error::Error;
use crate::fluid::{Fluid, Property};

pub(super) struct WallTemperature {
    /// From saturation.
    pub difference: f64,
    /// In K, if it was given as such.
    pub given: Option<f64>,
    /// The one of the two that was given.
    flag: &'static Flag,
}

impl WallTemperature {
    /// `sign` is 1 for a hot wall and −1 for a cold one.
    #[inline]
    pub fn read(
        inputs: Inputs,
        [wall, delta_t]: [&'static Flag; 2],
        fluid: &Fluid,
        sign: f64,
    ) -> Outcome<Self> {
        // The two flags exclude each other.
        if let Some(difference) = inputs.number(delta_t) {
            return Ok(Self { difference, given: None, flag: delta_t });
        }

        let missing = || {
            Error::Input(inputs.spell("give the wall's temperature, with {t-wall} or {delta-t}"))
        };
        let given = inputs.number(wall).ok_or_else(missing)?;
        let difference = sign * (given - fluid.get(Property::SaturationTemperature)?);
        Ok(Self { difference, given: Some(given), flag: wall })
    }

    pub fn blame(&self, error: Error) -> Fault {
        with_celsius_hint(self.flag, self.given.unwrap_or(f64::INFINITY), error)
    }

    /// A drop can be solved on a wall at 25 K, though 25 °C was meant.
    #[inline]
    pub fn check_cold(&self, inputs: Inputs) -> Outcome<()> {
        match (self.given, self.difference) {
            (Some(t_wall), delta_t) if t_wall < COLDEST && delta_t > t_wall => {
                Err(self.blame(Error::Input(format!(
                    "a wall at {t_wall} K is {delta_t:.0} K colder than the vapour; give such a ΔT with {}", inputs.spell("{delta-t}")
                ))))
            }
            _ => Ok(()),
        }
    }
}

/// T_s of a cooled wall: as it was given, or else from ΔT, which is negative for a hot wall.
pub(super) fn cooled_wall(given: Option<f64>, fluid: &Fluid, delta_t: f64) -> Option<f64> {
    given.or_else(|| Some(fluid.get(Property::SaturationTemperature).ok()? - delta_t))
}
