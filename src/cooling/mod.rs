//! The heat balance of a condenser, for drops and films alike.
//!
//! Heat passes from the vapour through the condensate, and then to the coolant. These resistances
//! are in series: one flux crosses them, and their falls in temperature add up to T_sat − T_coolant.
//! Only the condensate's depends on the flux, so the one unknown is ΔT = T_sat − T_wall.

use crate::error::{Parameter, Result, positive};
use crate::fluid::{Fluid, Property};
use crate::root::find_root;
use crate::warning::Warning;
use std::f64::consts::LN_2;

/// The search for ΔT spans this many powers of two below T_sat − T_coolant.
const OCTAVES: i32 = 60;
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

/// The temperatures at which the wall's cooling takes what condenses.
#[derive(Clone, Copy)]
pub(crate) struct HeatBalance {
    pub delta_t: f64,
    /// A fluid without T_sat leaves it unknown.
    pub wall_temperature: Option<f64>,
    pub coolant: Option<Series>,
}

/// The condensate in series with a coolant.
#[derive(Clone, Copy)]
pub(crate) struct Series {
    /// T_sat − T_coolant.
    overall_difference: f64,
    coolant_coefficient: f64,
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

    /// `flux` gives the condensate's heat flux at a ΔT, and may refuse one outside its model.
    pub(crate) fn balance(
        self,
        fluid: &Fluid,
        flux: impl Fn(f64) -> Result<f64>,
    ) -> Result<HeatBalance> {
        let t_sat = fluid.get(Property::SaturationTemperature);
        let (delta_t, coolant) = match self.0 {
            Sink::Subcooling(delta_t) => (delta_t, None),
            Sink::Wall(temperature) => {
                let delta_t = t_sat? - temperature;
                return Ok(HeatBalance {
                    delta_t,
                    wall_temperature: Some(temperature),
                    coolant: None,
                });
            }
            Sink::Coolant { temperature, coefficient } => {
                let series = Series::new(t_sat.clone()?, temperature, coefficient)?;
                (series.solve(flux)?, Some(series))
            }
        };
        Ok(HeatBalance {
            delta_t,
            wall_temperature: t_sat.ok().map(|t_sat| t_sat - delta_t),
            coolant,
        })
    }
}

impl HeatBalance {
    /// U, the flux over T_sat − T_coolant.
    pub fn overall_coefficient(&self, flux: f64) -> Option<f64> {
        Some(flux / self.coolant?.overall_difference)
    }

    /// A flux that jumps between two regimes may pass the coolant's without ever equalling it.
    pub fn step_warning(&self, flux: f64) -> Option<Warning> {
        let share = (self.coolant?.imbalance(flux, self.delta_t) / flux).abs();
        (share > BALANCED_WITHIN).then(|| {
            let message = format!(
                "the wall's temperature lies at the step between two regimes, so the coolant's flux differs from this one by {:.1} %",
                100.0 * share
            );
            Warning::new("regime-step", message)
        })
    }
}

impl Series {
    fn new(t_sat: f64, t_coolant: f64, coolant_coefficient: f64) -> Result<Self> {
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

    /// The flux through the condensate, less what the coolant takes with the rest of the difference.
    fn imbalance(self, flux: f64, delta_t: f64) -> f64 {
        flux - self.coolant_coefficient * (self.overall_difference - delta_t)
    }

    fn solve(self, flux: impl Fn(f64) -> Result<f64>) -> Result<f64> {
        let imbalance =
            |log_delta_t: f64| Ok(self.imbalance(flux(log_delta_t.exp())?, log_delta_t.exp()));
        let ends = self.bracket(&imbalance)?;
        let root = find_root(ends, 1e-12, |log_delta_t| imbalance(log_delta_t).unwrap_or(f64::NAN));
        root.map(f64::exp).ok_or_else(|| {
            Parameter::CoolantTemperature.refuse("no wall temperature balances the coolant")
        })
    }

    /// Two values of ln ΔT with the balance between them.
    fn bracket(self, imbalance: &impl Fn(f64) -> Result<f64>) -> Result<[f64; 2]> {
        let top = self.overall_difference.ln();
        let mut tries = (0..OCTAVES).map(|k| top - LN_2 * f64::from(k));
        let Some((mut known, first)) = tries.find_map(|log| Some((log, imbalance(log).ok()?)))
        else {
            return Err(imbalance(top).expect_err("it was tried"));
        };

        // Where the model refuses, the steps shrink towards its limit.
        let (mut step, mut refusal) = (if first > 0.0 { -LN_2 } else { LN_2 }, String::new());
        for _ in 0..2 * OCTAVES {
            match imbalance(known + step) {
                Ok(next) if (next > 0.0) != (first > 0.0) => return Ok([known, known + step]),
                Ok(_) => known += step,
                Err(error) => (step, refusal) = (0.5 * step, format!(", where {error}")),
            }
            if step.abs() < 1e-6 {
                break;
            }
        }

        let side = if first > 0.0 { "below" } else { "above" };
        let reason = format!("this coolant would hold ΔT {side} {:.3e} K{refusal}", known.exp());
        Err(Parameter::CoolantCoefficient.refuse(reason))
    }
}
