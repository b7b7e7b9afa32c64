//! A wall whose temperature follows from its coolant's.

use super::block::Inputs;
use super::common::{COLDEST, WALL, with_celsius_hint};
use super::fault::{Fault, Outcome};
use super::flag::{Domain::Positive, Flag, Kind::Quantity};
use crate::error::Error;
use crate::fluid::{Fluid, Property};
use crate::quantity::units::Dimension::{Coefficient, Temperature};
use crate::root::find_root;
use crate::warning::Warning;

pub(super) static T_COOLANT: Flag = Flag::new(
    "t-coolant",
    "t_coolant_K",
    Quantity(Temperature, Positive),
    "The coolant's temperature, K (or C, F), with {h-coolant} and instead of {delta-t}",
)
.rivals(WALL)
.revealing("delta_t_K t_wall_K u_W_m2K")
.added_later()
.likely(COLDEST, f64::INFINITY)
.known_as("coolanttemperature coolanttemp tcool")
.called("coolant temperature");
pub(super) static H_COOLANT: Flag = Flag::new(
    "h-coolant",
    "h_coolant_W_m2K",
    Quantity(Coefficient, Positive),
    "The coefficient from the coolant to the condensing surface, wall included, W/m2K of that surface",
)
.added_later()
.needs("t-coolant").called("coolant's h");

/// The search for ΔT spans this many powers of two below T_sat − T_coolant.
const OCTAVES: i32 = 60;
/// A greater imbalance lies at a step between two correlations.
const BALANCED_WITHIN: f64 = 1e-5;

#[derive(Clone, Copy)]
pub(super) struct Coolant {
    /// T_sat − T_coolant.
    span: f64,
    coefficient: f64,
}

impl Coolant {
    /// `None` if the wall's own temperature is given.
    pub fn of(inputs: Inputs, fluid: &Fluid) -> Outcome<Option<Self>> {
        let Some(temperature) = inputs.number(&T_COOLANT) else {
            return inputs.forbid(&[&H_COOLANT], "applies only with {t-coolant}").map(|()| None);
        };
        let coefficient = inputs
            .number(&H_COOLANT)
            .ok_or_else(|| H_COOLANT.refuse("a coolant needs its coefficient, as in 20kW/m2K"))?;

        let t_sat = fluid.get(Property::SaturationTemperature)?;
        let span = t_sat - temperature;
        if span <= 0.0 {
            return Err(T_COOLANT.refuse(format!(
                "the coolant, at {temperature} K, must be colder than T_sat, {t_sat:.2} K, for the vapour to condense"
            )));
        }
        if temperature < COLDEST && span > temperature {
            let reason =
                format!("a coolant at {temperature} K is {span:.0} K colder than the vapour");
            return Err(with_celsius_hint(&T_COOLANT, temperature, Error::Input(reason)));
        }
        Ok(Some(Self { span, coefficient }))
    }

    /// The flux over T_sat − T_coolant.
    pub fn overall_coefficient(self, flux: f64) -> f64 {
        flux / self.span
    }

    fn imbalance(self, flux: f64, delta_t: f64) -> f64 {
        flux - self.coefficient * (self.span - delta_t)
    }

    /// The T_sat − T_s at which the coolant takes what condenses. `flux` may refuse a ΔT that is
    /// too small or too large for its model.
    pub fn delta_t(self, flux: impl Fn(f64) -> Outcome<f64>) -> Outcome<f64> {
        let miss = |log: f64| Ok(self.imbalance(flux(log.exp())?, log.exp()));
        let ends = self.bracket(&miss)?;
        let root = find_root(ends, 1e-12, |log| miss(log).unwrap_or(f64::NAN));
        root.map(f64::exp)
            .ok_or_else(|| T_COOLANT.refuse("no wall temperature balances the coolant"))
    }

    /// Two values of ln ΔT with the balance between them.
    fn bracket(self, miss: &impl Fn(f64) -> Outcome<f64>) -> Outcome<[f64; 2]> {
        let (top, octave) = (self.span.ln(), std::f64::consts::LN_2);
        let mut tries = (0..OCTAVES).map(|k| top - octave * f64::from(k));
        let Some((mut known, first)) = tries.find_map(|log| Some((log, miss(log).ok()?))) else {
            return Err(miss(top).expect_err("it was tried"));
        };

        // Where the model refuses, the steps shrink towards its limit.
        let (mut step, mut refusal) = (if first > 0.0 { -octave } else { octave }, None);
        for _ in 0..2 * OCTAVES {
            match miss(known + step) {
                Ok(next) if (next > 0.0) != (first > 0.0) => return Ok([known, known + step]),
                Ok(_) => known += step,
                Err(fault) => (step, refusal) = (0.5 * step, Some(fault)),
            }
            if step.abs() < 1e-6 {
                break;
            }
        }

        let side = if first > 0.0 { "below" } else { "above" };
        let cause = refusal.map(|Fault { error, .. }| format!(", where {error}"));
        Err(H_COOLANT.refuse(format!(
            "this coolant would hold ΔT {side} {:.3e} K{}",
            known.exp(),
            cause.unwrap_or_default()
        )))
    }

    pub fn warning(self, flux: f64, delta_t: f64) -> Option<Warning> {
        let share = (self.imbalance(flux, delta_t) / flux).abs();
        (share > BALANCED_WITHIN).then(|| {
            let message = format!(
                "the wall's temperature lies at the step between two regimes, so the coolant's flux differs from this one by {:.1} %",
                100.0 * share
            );
            Warning::new("regime-step", message)
        })
    }
}
