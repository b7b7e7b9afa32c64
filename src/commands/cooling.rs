//! The flags that set a wall's temperature: directly, as a difference, or through a coolant.

use super::block::Inputs;
use super::common::{COLDEST, WALL};
use super::fault::Outcome;
use super::flag::{Domain::Positive, Flag, Kind::Quantity};
use crate::quantity::units::Dimension::{Coefficient, Temperature};
use crate::{Cooling, Error, Fluid, Parameter, Property};

pub(super) static T_COOLANT: Flag =
    Flag::new("t-coolant", "t_coolant_K", Quantity(Temperature, Positive))
        .help("The coolant's temperature, K (or C, F), with {h-coolant} and instead of {delta-t}")
        .rivals(WALL)
        .revealing("delta_t_K t_wall_K u_W_m2K")
        .likely(COLDEST, f64::INFINITY)
        .known_as("coolanttemperature coolanttemp tcool")
        .called("coolant temperature");
pub(super) static H_COOLANT: Flag = Flag::new("h-coolant", "h_coolant_W_m2K", Quantity(Coefficient, Positive))
    .help("The coefficient from the coolant to the condensing surface, wall included, W/m2K of that surface")
    .needs("t-coolant")
    .called("coolant's h");

/// The coolant, if there is one. Otherwise the wall's own temperature must be given.
pub(super) fn coolant(inputs: Inputs, fluid: &Fluid) -> Outcome<Option<Cooling>> {
    let Some(temperature) = inputs.number(&T_COOLANT) else {
        return inputs.forbid(&[&H_COOLANT], "applies only with {t-coolant}").map(|()| None);
    };
    let missing = || H_COOLANT.refuse("a coolant needs its coefficient, as in 20kW/m2K");
    let coefficient = inputs.number(&H_COOLANT).ok_or_else(missing)?;

    let difference = fluid.get(Property::SaturationTemperature)? - temperature;
    if is_meant_in_celsius(temperature, difference) {
        let reason =
            format!("a coolant at {temperature} K is {difference:.0} K colder than the vapour");
        return Err(T_COOLANT.blame_temperature(temperature, Error::Input(reason)));
    }
    Ok(Some(Cooling::coolant(temperature, coefficient)))
}

/// A drop can be solved on a wall at 25 K, though 25 °C was meant.
fn is_meant_in_celsius(kelvin: f64, below_saturation: f64) -> bool {
    kelvin < COLDEST && below_saturation > kelvin
}

/// A wall's temperature, from whichever of its two flags was given.
#[derive(Clone, Copy)]
pub(super) struct Wall {
    /// T_sat − T_wall for a cold wall, and T_wall − T_sat for a hot one.
    pub delta_t: f64,
    /// The wall's temperature in K, if it was given as such.
    given: Option<f64>,
    /// The sign of T_wall − T_sat.
    sign: f64,
}

/// The flag for the wall's temperature, and that for its difference from saturation.
type WallFlags = [&'static Flag; 2];

impl Wall {
    #[inline(always)]
    pub fn cold(inputs: Inputs, flags: WallFlags, fluid: &Fluid) -> Outcome<Self> {
        Self::read(inputs, flags, fluid, -1.0)
    }

    pub fn hot(inputs: Inputs, flags: WallFlags, fluid: &Fluid) -> Outcome<Self> {
        Self::read(inputs, flags, fluid, 1.0)
    }

    #[inline(always)]
    fn read(
        inputs: Inputs,
        [t_wall, delta_t]: WallFlags,
        fluid: &Fluid,
        sign: f64,
    ) -> Outcome<Self> {
        if let Some(delta_t) = inputs.number(delta_t) {
            return Ok(Self { delta_t, given: None, sign });
        }

        let missing = || {
            Error::Input(inputs.spell("give the wall's temperature, with {t-wall} or {delta-t}"))
        };
        let given = inputs.number(t_wall).ok_or_else(missing)?;
        let delta_t = sign * (given - fluid.get(Property::SaturationTemperature)?);
        Ok(Self { delta_t, given: Some(given), sign })
    }

    #[inline(always)]
    pub fn refuse_celsius(self, inputs: Inputs) -> Outcome<Self> {
        let Some(t_wall) = self.given.filter(|&t_wall| is_meant_in_celsius(t_wall, self.delta_t))
        else {
            return Ok(self);
        };
        let advice = inputs.spell("give such a ΔT with {delta-t}");
        let reason = format!(
            "a wall at {t_wall} K is {:.0} K colder than the vapour; {advice}",
            self.delta_t
        );
        Err(Parameter::Wall.refuse(reason).into())
    }

    pub fn cooling(&self) -> Cooling {
        self.given.map_or(Cooling::subcooling(self.delta_t), Cooling::wall)
    }

    /// The wall's temperature, which is unknown for a difference from a fluid without T_sat.
    pub fn temperature(&self, fluid: &Fluid) -> Option<f64> {
        self.given.or_else(|| {
            Some(fluid.get(Property::SaturationTemperature).ok()? + self.sign * self.delta_t)
        })
    }
}
