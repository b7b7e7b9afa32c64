//! The heat balance of a condenser, for drops and films alike.
//!
//! Heat passes from the vapour through any gas, through the condensate, and then to the coolant. These
//! resistances are in series: one flux crosses them, and their falls in temperature add up to
//! T_sat − T_coolant. The flux follows from the condensate's own fall, so that is the one unknown.

mod interface;
mod search;
mod series;

use crate::error::{Parameter, Result};
use crate::fluid::{Fluid, Property};
use crate::gas::{Body, Gas, GasLayer, Mixture, layer_warnings, unused_speed};
use crate::warning::Warning;
use interface::{GasBalance, balance_with_gas};
pub(crate) use series::Load;
use series::Series;

/// A greater imbalance lies at a step between two correlations.
const BALANCED_WITHIN: f64 = 1e-5;

/// What keeps a condensing wall cold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cooling(Sink);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Sink {
    Subcooling(f64),
    Wall(f64),
    Coolant { temperature: f64, coefficient: f64 },
}

/// Where the fall in temperature from T_sat to the coolant, or else to the wall, takes place. The
/// three shares add up to 1.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct FallShares {
    /// The share of the gas's layer.
    pub gas: f64,
    /// The share of the drops or the film, with any coating.
    pub condensate: f64,
    /// The share of the wall and the coolant, if there is one.
    pub coolant: Option<f64>,
}

/// The temperatures at which the wall's cooling takes what condenses.
#[derive(Clone)]
pub(crate) struct HeatBalance {
    /// T_sat − T_wall.
    pub delta_t: f64,
    /// T_i − T_wall. In a pure vapour it is all of ΔT.
    pub condensate_fall: f64,
    /// A fluid without T_sat leaves it unknown.
    pub wall_temperature: Option<f64>,
    /// The layer, if a gas was given, be its fraction 0.
    pub gas: Option<GasLayer>,
    /// The fluid at T_i, unless the vapour is pure.
    interface: Option<Box<Fluid>>,
    /// Wherever the model of the gas is stretched.
    pub warnings: Vec<Warning>,
    series: Series,
}

impl Cooling {
    /// A wall that is held this many K below saturation.
    pub fn subcooling(delta_t: f64) -> Self {
        Self(Sink::Subcooling(delta_t))
    }

    /// A wall that is held at this temperature, in K.
    pub fn wall(temperature: f64) -> Self {
        Self(Sink::Wall(temperature))
    }

    /// A coolant at a temperature in K. Its coefficient includes the wall, and is in W/(m²·K) of the
    /// condensing surface.
    pub fn coolant(temperature: f64, coefficient: f64) -> Self {
        Self(Sink::Coolant { temperature, coefficient })
    }

    /// `load` gives what the condensate passes under a saturated fluid, at a ΔT across it. It may
    /// refuse one outside its model.
    pub(crate) fn balance(
        self,
        vapor: &Fluid,
        gas: Option<(Gas, Body)>,
        load: impl Fn(&Fluid, f64) -> Result<Load>,
    ) -> Result<HeatBalance> {
        let series = self.series(vapor)?;
        let mixture = match gas {
            Some((gas, body)) => Mixture::new(gas, body, vapor)?,
            None => None,
        };

        let Some(mixture) = mixture else {
            let delta_t = series.solve(|delta_t| Ok(load(vapor, delta_t)?.heat_flux))?;
            return Ok(HeatBalance {
                delta_t,
                condensate_fall: delta_t,
                wall_temperature: self.wall_temperature(vapor, delta_t),
                gas: gas.and_then(|_| GasLayer::absent(vapor)),
                interface: None,
                warnings: Vec::from_iter(gas.and_then(|(gas, _)| unused_speed(gas))),
                series,
            });
        };

        check_subcooling(series.overall_difference)?;
        vapor
            .check_wall(series.overall_difference)
            .map_err(|error| Parameter::Wall.blame(error))?;
        let GasBalance { fluid, gas_fall, condensate_fall, delta_t } =
            balance_with_gas(vapor, &mixture, series, &load)?;
        Ok(HeatBalance {
            delta_t,
            condensate_fall,
            wall_temperature: self.wall_temperature(vapor, delta_t),
            gas: Some(mixture.layer(gas_fall)?),
            interface: Some(Box::new(fluid)),
            warnings: layer_warnings(&mixture, vapor, gas_fall, delta_t)?,
            series,
        })
    }

    fn series(self, vapor: &Fluid) -> Result<Series> {
        let t_sat = || vapor.get(Property::SaturationTemperature);
        match self.0 {
            Sink::Subcooling(delta_t) => Ok(Series::to_wall(delta_t)),
            Sink::Wall(temperature) => Ok(Series::to_wall(t_sat()? - temperature)),
            Sink::Coolant { temperature, coefficient } => {
                Series::to_coolant(t_sat()?, temperature, coefficient)
            }
        }
    }

    fn wall_temperature(self, vapor: &Fluid, delta_t: f64) -> Option<f64> {
        match self.0 {
            Sink::Wall(temperature) => Some(temperature),
            _ => Some(vapor.get(Property::SaturationTemperature).ok()? - delta_t),
        }
    }
}

pub(crate) fn check_subcooling(delta_t: f64) -> Result<()> {
    if delta_t <= 0.0 {
        return Err(
            Parameter::Wall.refuse("the wall must be colder than the vapour for it to condense")
        );
    }
    Ok(())
}

impl HeatBalance {
    pub fn has_coolant(&self) -> bool {
        self.series.has_coolant()
    }

    /// A gas fraction of 0 leaves the vapour pure.
    pub fn is_pure(&self) -> bool {
        self.interface.is_none()
    }

    /// The layer, unless the vapour is pure.
    pub fn resisting_layer(&self) -> Option<GasLayer> {
        self.gas.filter(|_| !self.is_pure())
    }

    /// The saturated fluid that the condensate sees.
    pub fn fluid_at_interface<'a>(&'a self, vapor: &'a Fluid) -> &'a Fluid {
        self.interface.as_deref().unwrap_or(vapor)
    }

    /// U, the flux over T_sat − T_coolant.
    pub fn overall_coefficient(&self, flux: f64) -> Option<f64> {
        self.has_coolant().then(|| flux / self.series.overall_difference)
    }

    pub fn shares(&self) -> FallShares {
        let whole = self.series.overall_difference;
        FallShares {
            gas: (self.delta_t - self.condensate_fall) / whole,
            condensate: self.condensate_fall / whole,
            coolant: self.has_coolant().then(|| 1.0 - self.delta_t / whole),
        }
    }

    /// A flux that jumps between two regimes may pass the balance without ever meeting it. `flux_at`
    /// gives the condensate's at a ΔT across it.
    pub fn step_warning(&self, flux: f64, flux_at: impl Fn(f64) -> Result<f64>) -> Option<Warning> {
        let (gap, other) = if !self.is_pure() {
            // The gas's own flux is too steep a function of T_i to compare with, where gas is scarce.
            let [below, above] = [-1e-9, 1e-9].map(|step| self.condensate_fall * (1.0 + step));
            (flux_at(above).ok()? - flux_at(below).ok()?, "the other regime's")
        } else if self.has_coolant() {
            (self.series.imbalance(flux, self.delta_t), "the coolant's")
        } else {
            return None;
        };

        let share = (gap / flux).abs();
        (share > BALANCED_WITHIN).then(|| {
            let message = format!(
                "the wall's temperature lies at the step between two regimes, so {other} flux differs from this one by {:.1} %",
                100.0 * share
            );
            Warning::new("regime-step", message)
        })
    }
}
